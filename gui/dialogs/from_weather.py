"""Making a heat load, or solar profiles, from the weather in the open study."""

from collections.abc import Callable
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QCheckBox, QFormLayout, QWidget

from gui.dialogs.previewing import PreviewDialog, Work
from gui.fields import FieldError, NumberField, combo, offer, watch
from solver.report.charts.hours import draw_series
from solver.series.from_weather import (
    MadeLoad,
    full_load_hours,
    prepare_heat_load,
    prepare_solar,
    replaced_notes,
    save_heat_load,
    save_solar,
)
from solver.series.heat_load import Network
from solver.series.solar import SOLAR_POWER, Site
from solver.study.declaration import HOURLY
from solver.study.study import Floats
from solver.study.timeline.hourly import hourly_times
from solver.tables.table import Draft
from solver.text.formats import number


class _WeatherDialog(PreviewDialog):
    """What both dialogs share: a form of numbers that are all needed, and a chart of the year."""

    def __init__(self, parent: QWidget, title: str, study: Path, draft: Draft) -> None:
        super().__init__(parent, title, "&Save in the study", QSize(1100, 560))
        self.study, self.draft = study, draft
        self.fields: dict[str, NumberField] = {}
        self.left = QWidget()
        self.form = QFormLayout(self.left)

    def ask(self, name: str, words: str, value: float | None = None) -> None:
        self.fields[name] = NumberField(words.replace("&", ""), value)
        self.form.addRow(words, self.fields[name])

    def begin(self) -> None:
        self.put_fields(self.left)
        watch(self.left, self.changed)
        next(iter(self.fields.values())).setFocus()
        self.changed()

    def values(self) -> dict[str, float]:
        given = {}
        for name, field in self.fields.items():
            if (value := field.value()) is None:
                raise FieldError(field, f"{field.accessibleName()} is needed.")
            given[name] = value
        return given

    def plot(self, notes: list[str], times: list[datetime], values: Floats, label: str) -> None:
        self.notes.setText("\n\n".join(notes))
        self.chart.show()
        self.chart.show_drawing(lambda figure, theme: draw_series(figure, times, values, [], label, theme))


class HeatLoadDialog(_WeatherDialog):
    """Makes the study's hourly heat load from its weather."""

    def __init__(self, parent: QWidget, study: Path, draft: Draft) -> None:
        super().__init__(parent, "A heat load from the weather", study, draft)
        self.ask("yearly", "&Heat in a year (GWh)")
        self.sold, self.peak = (
            QCheckBox("That is heat s&old: add the losses"),
            QCheckBox("Also set the Heat &peak"),
        )
        self.form.addRow(self.sold)
        self.ask("hot_water", "Hot &water (% of heat sent out)", Network.hot_water)
        self.ask("losses", "&Losses (% of heat sent out)", Network.losses)
        self.ask("rhythm", "Daily &rhythm (% of a gas customer's)", Network.rhythm)
        self.ask("inertia", "Buildings' &inertia (% of the usual)", Network.inertia)
        self.form.addRow(self.peak)
        self.begin()

    def _asked(self) -> tuple[float, Network]:
        given = self.values()
        yearly, network = given.pop("yearly"), Network(**given)
        return network.sent_out(yearly) if self.sold.isChecked() else yearly, network

    def preview(self) -> Work:
        """The work that makes the load without saving it."""
        return partial(prepare_heat_load, self.draft, *self._asked())

    def show_preview(self, result: MadeLoad) -> None:
        """Plot the load, and say how it was made."""
        self.plot([str(result.how), *result.notes], result.times, result.load.mw, "Heat (MW)")

    def proceed(self) -> None:
        """Save the load in the study."""
        self.run(
            lambda: partial(save_heat_load, self.study, *self._asked(), set_peak=self.peak.isChecked()),
            lambda made: self.finish("The heat load is saved in the study.", made.stale),
        )


class SolarDialog(_WeatherDialog):
    """Makes the study's solar profiles from its weather."""

    def __init__(self, parent: QWidget, study: Path, draft: Draft) -> None:
        super().__init__(parent, "Solar profiles from the weather", study, draft)
        self.ask("latitude", "&Latitude (degrees north)")
        self.ask("longitude", "L&ongitude (degrees east)")
        self.column, hours = combo("Irradiance on level ground"), draft.filled(HOURLY)
        offer(self.column, [field.name for field in hours.others] if hours else [], "Irradiance")
        self.form.addRow("&Irradiance on level ground", self.column)
        self.ask("tilt", "&Tilt (degrees)", Site.tilt)
        self.ask("fluid", "&Collectors' mean temperature (°C)", Site.fluid)
        self.begin()

    def _asked(self, make: Callable[..., Any], study: Draft | Path) -> Work:
        return partial(make, study, Site(**self.values()), self.column.currentText() or "Irradiance")

    def preview(self) -> Work:
        """The work that makes the profiles without saving them."""
        work = self._asked(prepare_solar, self.draft)
        return lambda: (work(), hourly_times(self.draft))

    def show_preview(self, result: tuple[dict[str, Floats], list[datetime]]) -> None:
        """Plot the solar power, and give each profile's full-load hours."""
        profiles, times = result
        notes = [
            f"{name}: {number(hours)} full-load hours a year." for name, hours in full_load_hours(profiles).items()
        ]
        notes += replaced_notes(self.draft, *profiles)
        self.plot(notes, times, profiles[SOLAR_POWER], f"{SOLAR_POWER} (share of size)")

    def proceed(self) -> None:
        """Save the profiles in the study."""
        self.run(
            lambda: self._asked(save_solar, self.study),
            lambda made: self.finish(f"{' and '.join(made[0])} are saved in the study.", made[1]),
        )
