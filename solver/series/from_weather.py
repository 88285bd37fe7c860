"""Filling columns of a study's Hourly sheet from the weather that is already there."""

from dataclasses import dataclass, field, replace
from datetime import datetime
from pathlib import Path

import numpy as np

from solver.errors import Place, StudyError, refusal
from solver.series.heat_load import HeatLoad, Network, heat_load
from solver.series.hour_sheets import hours_sheet
from solver.series.solar import Site, solar_profiles
from solver.series.timing import clock_times, real_hours, zone_or_refusal
from solver.study.declaration import HOURLY, SETTINGS
from solver.study.provenance.our_texts import our_name
from solver.study.settings import settings_of
from solver.study.study import Floats
from solver.study.timeline.hourly import hourly_times
from solver.tables.columns import REQUIRED, Column, number
from solver.tables.reader import Reader
from solver.tables.table import Draft
from solver.text.calendar import HOURS_IN_YEAR
from solver.text.language import N_
from solver.text.messages import Message, figure, message
from solver.workbook.inputs.annotated import AnnotatedAmendment
from solver.workbook.inputs.read import open_draft

_BY_WEATHER = N_(
    "It is {gwh} GWh a year, spread by the Outdoor temperature with the BDEW standard load profiles (SigLinDe), "
    "adapted to a network: hot water {water}%, losses {losses}%, rhythm {rhythm}%, inertia {inertia}%."
)
_FROM_IRRADIANCE = N_(
    "It comes from {column} at latitude {latitude} and longitude {longitude}, for a tilt of {tilt}° and collectors at "
    "{fluid} °C."
)


@dataclass(frozen=True, eq=False)
class MadeLoad:
    """A heat load that is ready to be saved."""

    times: list[datetime]
    load: HeatLoad
    how: Message
    notes: list[str]
    stale: list[str] = field(default_factory=list)  # once it is saved: the formulas that must be calculated again


def _weather(draft: Draft, column: Column) -> Floats:
    table = draft.filled(HOURLY)
    if table is None and (unread := draft.tables.get(HOURLY)) and unread.unreadable:
        raise StudyError(unread.problems)
    if table is None or not table.has(column.name):
        text = f'This needs the column "{column.header("")}" with a value for each hour. Import it first.'
        raise refusal(text, Place(draft.tables[HOURLY].title if HOURLY in draft.tables else HOURLY.name))
    reader = Reader(draft)
    values = reader.column(table, replace(column, default=REQUIRED, about="It is needed for each hour."))
    reader.raise_if_failed()
    return np.array(values, dtype=float)


def _opened(path: Path, sheet: str) -> AnnotatedAmendment:
    book = AnnotatedAmendment(*open_draft(path))
    title, draft = hours_sheet(book.draft, sheet)
    if HOURLY not in draft.tables and title != HOURLY.name:
        raise refusal(f'There is no sheet "{title}". Import the Outdoor temperature into it first.')
    return book.for_hours(title)


def replaced_notes(draft: Draft, *columns: str) -> list[str]:
    """A note for each of these columns of Hourly that has values already."""
    filled = [name for name in columns if draft.tables[HOURLY].has(name)]
    return [f"The values that were in {name} are replaced." for name in filled]


def full_load_hours(profiles: dict[str, Floats]) -> dict[str, float]:
    """Each profile's full-load hours: its mean times the hours of a year."""
    return {name: float(values.mean()) * 8760 for name, values in profiles.items()}


def prepare_heat_load(draft: Draft, yearly_gwh: float, network: Network, town_zone: str = "") -> MadeLoad:
    """Make a heat load from the study's Outdoor temperature, without saving it.

    `town_zone` is the clock that people live by, where the study is kept in another, such as UTC.
    """
    outdoor = _weather(draft, HOURLY.column("Outdoor temperature"))
    times, settings = hourly_times(draft), settings_of(draft)
    clock, notes = times, replaced_notes(draft, "Heat")
    if town_zone and settings.time_zone:
        clock = clock_times(zone_or_refusal(town_zone), real_hours(times, zone_or_refusal(settings.time_zone)))
    elif town_zone:
        notes.append("The study has no Time zone, so its hours are taken to follow the town's clock already.")
    load = heat_load(clock, outdoor, yearly_gwh, network, settings.design_outdoor)
    if len(times) not in HOURS_IN_YEAR:
        notes.append(f"These {len(times):,} hours stand for a whole year, so their mean load is the year's.")
    if settings.resolution != "hourly":
        notes.append("The study is in segments. To use the Hourly sheet, set Time resolution to hourly.")
    notes.append(
        f"Suggested Heat peak: {load.peak_mw:,.1f} MW, for a Design outdoor temperature of "
        f"{settings.design_outdoor:g} °C. The coldest hour here has {outdoor.min():.1f} °C."
    )
    shares = {
        "water": network.hot_water,
        "losses": network.losses,
        "rhythm": network.rhythm,
        "inertia": network.inertia,
    }
    how = message(_BY_WEATHER, gwh=figure(yearly_gwh), **{name: figure(share) for name, share in shares.items()})
    return MadeLoad(times, load, how, notes)


def save_heat_load(
    path: Path, yearly_gwh: float, network: Network, town_zone: str = "", *, set_peak: bool = False, sheet: str = ""
) -> MadeLoad:
    """Make the Heat column from the weather, and save it in the workbook."""
    amendment = _opened(path, sheet)
    made = prepare_heat_load(amendment.draft, yearly_gwh, network, town_zone)
    amendment.fill_made_column("Heat", made.load.mw.tolist(), made.how)
    if set_peak:
        size = amendment.header_unit(SETTINGS, "Heat peak")[1]
        amendment.set("Heat peak", float(f"{made.load.peak_mw / size:.4g}"))
    stale = amendment.save()
    return replace(made, notes=made.notes + stale, stale=stale)


def prepare_solar(draft: Draft, site: Site, irradiance: str = "Irradiance") -> dict[str, Floats]:
    """The solar profiles by name, from the study's sunshine and temperature. Nothing is saved."""
    light = _weather(draft, number(irradiance, "W/m²", None, "", low=-20, high=1500))
    outdoor, zone = _weather(draft, HOURLY.column("Outdoor temperature")), settings_of(draft).time_zone
    if not zone:
        raise refusal("To place the sun, the study needs a Time zone, such as Europe/Berlin.", Place(SETTINGS.name))
    if light.max() < 5:
        text = f"{irradiance} is never above {light.max():g} W/m². Is the unit in its header right?"
        raise refusal(text, draft.tables[HOURLY].place(irradiance))
    return solar_profiles(real_hours(hourly_times(draft), zone_or_refusal(zone)), np.maximum(light, 0), outdoor, site)


def save_solar(
    path: Path, site: Site, irradiance: str = "Irradiance", sheet: str = ""
) -> tuple[dict[str, Floats], list[str]]:
    """Fill the profiles Solar heat and Solar power from the column `irradiance`. Returns them, and notes to show."""
    amendment = _opened(path, sheet)
    profiles = prepare_solar(amendment.draft, site, irradiance)
    figures = {name: figure(getattr(site, name)) for name in ("latitude", "longitude", "tilt", "fluid")}
    how = message(_FROM_IRRADIANCE, column=irradiance, **figures)
    for name, values in profiles.items():
        amendment.fill_made_column(name, values.round(4).tolist(), how)
    amendment.texts += [our_name(message(name)) for name in profiles]
    return profiles, amendment.save()
