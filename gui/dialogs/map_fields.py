"""The fields that say how districts are made from map files. The dialog and the guided start share them."""

import threading
from collections.abc import Callable
from dataclasses import fields
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QComboBox, QFormLayout, QHBoxLayout, QLineEdit, QWidget

from gui import asking, look
from gui.fields import FieldError, NumberField, editable_combo, watch
from solver.places.options import MapOptions, MapQuestionError

if TYPE_CHECKING:
    from solver.places.town import Town

_KINDS = "Map files (*.gpkg *.shp *.zip *.geojson *.json *.fgb *.osm *.pbf *.gz *.csv *.txt *.xlsx)"
_ASKED = {  # only when the files leave a doubt
    "unit": "Unit of the heat use", "crs": "Projection", "xy": "Coordinates", "decimal": "Decimal mark",
    "layer": "Layer of buildings", "street_layer": "Layer of streets", "source_layer": "Layer of the plant",
    "area_layer": "Layer of areas", "area_names": "Names of the areas", "use": "Column of use",
    "storeys": "Column of storeys", "floor_area": "Column of floor area", "built": "Column of year built",
    "heating": "Column of heating",
}  # fmt: skip
_TEXTS = [each.name for each in fields(MapOptions) if each.name not in ("buildings", "streets", "total", "districts")]


def _offer(box: QComboBox, items: list[str]) -> None:
    """Replace the list of an editable box, and keep what is typed in it."""
    text = box.currentText()
    with QSignalBlocker(box), QSignalBlocker(box.lineEdit() or box):
        box.clear()
        box.addItems(["", *items])
        box.setEditText(text)


class MapFields(QWidget):
    """A form for the options of a map.

    `fields` has each field by its name in MapOptions, and also `today`, which is how the buildings are heated.
    """

    edited = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.form, self.fields = QFormLayout(self), dict[str, Any]()
        self.form.setContentsMargins(0, 0, 0, 0)
        self._stop = threading.Event()
        for name, words, hint, browse in (
            ("buildings", "B&uildings", "GeoPackage, Shapefile, OSM, CSV…", True),
            ("streets", "S&treets", "unless that file has them too", True),
            ("heat", "&Heat use column", "else it is estimated", False),
            ("total", "Total (&GWh a year)", "to scale to, if known", False),
            ("today", "Heating toda&y", "such as gas=60, oil=40", False),
            ("source", "P&lant at", "click the map; or X,Y or a file", True),
            ("districts", "Number of &districts", "what suits the town", False),
            ("areas", "Or &own areas", "a column, layer or file", True),
            *((name, words, "", False) for name, words in _ASKED.items()),
        ):
            self._add(name, words, hint, browse=browse)
        for name in _ASKED:
            self.form.setRowVisible(self.fields[name], False)
        watch(self, self.edited.emit)
        self.fields["buildings"].textChanged.connect(self._forget_answers)
        self.setFocusProxy(self.fields["buildings"])

    def _add(self, name: str, words: str, hint: str, *, browse: bool) -> None:
        plain = words.replace("&", "")
        if name in ("total", "districts"):
            field: QWidget = NumberField(plain, hint=hint, width=190)
        elif name in ("heat", "areas", *_ASKED):
            field = editable_combo(plain, [], hint)
        else:
            field = look.named(QLineEdit(), plain, placeholderText=hint, minimumWidth=210)
        self.fields[name] = line = field
        if browse:
            row = QHBoxLayout(line := QWidget())
            row.setContentsMargins(0, 0, 0, 0)
            row.addWidget(field, 1)
            row.addWidget(look.named(look.button("Browse…", partial(self._browse, name, plain)), f"Browse for {plain}"))
            line.setFocusProxy(field)
        self.form.addRow(words, line)

    def _browse(self, name: str, words: str) -> None:
        if path := asking.file_to_open(self, f"Choose a file: {words}", _KINDS, "maps"):
            self.put(name, str(path))

    def _forget_answers(self) -> None:
        """Clear and hide the answers to doubts, when another file of buildings is chosen."""
        for name in (name for name in _ASKED if self.form.isRowVisible(self.fields[name])):
            self.put(name, "")
            self.form.setRowVisible(self.fields[name], False)

    def put(self, name: str, text: str) -> None:
        """Set a field's text, as if it were typed."""
        field = self.fields[name]
        field.setEditText(text) if isinstance(field, QComboBox) else field.setText(text)

    def text(self, name: str) -> str:
        """A field's text, without the quotes that Windows puts around a copied path."""
        field = self.fields[name]
        return str(field.currentText() if isinstance(field, QComboBox) else field.text()).strip().strip('"')

    def options(self) -> MapOptions:
        """The options as they are typed. Raises FieldError."""
        if not self.text("buildings"):
            raise FieldError(self.fields["buildings"], "Choose the file of the town's buildings.")
        return MapOptions(
            buildings=Path(self.text("buildings")),
            streets=Path(self.text("streets")) if self.text("streets") else None,
            total=self.fields["total"].value(),
            districts=self.fields["districts"].whole(),
            **{name: self.text(name) for name in _TEXTS},
        )

    def work(self) -> Callable[[], "Town"]:
        """A function that makes the town, to be run on another thread. Any earlier such work is stopped."""
        options = self.options()
        self.stop()
        stop = self._stop = threading.Event()

        def make() -> "Town":
            from solver.places.making import town_of  # which takes seconds to load

            return town_of(options, stop.is_set)

        return make

    def stop(self) -> None:
        """Make the work end after the step that it is at."""
        self._stop.set()

    def offer_columns(self, town: "Town") -> None:
        """Offer the columns of the buildings' file in the lists for heat use and areas."""
        for name in ("heat", "areas"):
            _offer(self.fields[name], list(town.columns))

    def ask(self, question: MapQuestionError) -> QWidget | None:
        """Show the field that settles the question, with its likely answers."""
        field: QWidget | None = self.fields.get(question.option)
        if isinstance(field, QComboBox) and question.answers:
            _offer(field, list(question.answers))
        if field and question.option in _ASKED:
            self.form.setRowVisible(field, True)
        return field
