"""Filling a column of a study's Hourly sheet, or its monthly figures, from an export."""

from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path

from solver.errors import refusal
from solver.report.blocks import Heading, Table
from solver.series.export import Export
from solver.series.hour_sheets import hours_sheet
from solver.series.hours import HourlySeries, hourly_series
from solver.series.meanings import column_meant
from solver.series.months import SHEET_OF, MonthlyFigures, fill_months, monthly_figures
from solver.series.options import Options, QuestionError
from solver.series.quantities import check_outdoors, converted, exchange_rate, profile_unit, unit_of
from solver.series.timing import zone_or_refusal
from solver.series.zones import zone_name
from solver.study.declaration import HOURLY, HOURS, PROFILES
from solver.study.settings import currency_of, typed_setting
from solver.study.study import Floats
from solver.study.timeline.hourly import hourly_times
from solver.tables.layout import recognise
from solver.tables.lookalikes import misnamed
from solver.tables.table import Draft
from solver.text.names import fold
from solver.text.units import in_currency, name_with_unit
from solver.workbook.inputs.amend import Amendment
from solver.workbook.inputs.annotated import AnnotatedAmendment
from solver.workbook.inputs.read import open_draft

FILLABLE = tuple(column.name for column in HOURLY.columns if column.kind == "number")


@dataclass(frozen=True, eq=False)
class Import:
    """An import that is ready to be saved."""

    series: HourlySeries
    name: str
    unit: str
    values: Floats  # in that unit
    notes: list[str]
    times: list[datetime]
    months: MonthlyFigures | None = None  # what is written, if not the hours
    unused: bool = False  # the study does not read the sheet that is filled
    stale: tuple[str, ...] = ()  # once it is saved: the formulas that must be calculated again
    hours_title: str = HOURLY.name

    @property
    def sheet(self) -> str:
        """The name of the sheet that the values go into."""
        return self.months.sheet.name if self.months else self.hours_title

    @property
    def celsius(self) -> Floats:
        """The values in °C, if they are temperatures, whatever the header's unit."""
        return converted(self.values, self.unit, "°C", "", Options(""), [])

    @property
    def title(self) -> str:
        """The column's name with its unit."""
        return name_with_unit(self.name, self.unit)


def study_zone(draft: Draft) -> str:
    """The study's Time zone as it is typed, or an empty text."""
    return typed_setting(draft, "Time zone")


def in_segments(draft: Draft) -> bool:
    """Whether the study reads its monthly sheets, and would ignore Hourly."""
    return bool(draft.filled(HOURS)) and fold(typed_setting(draft, "Time resolution")) != "hourly"


def likely_target(exports: list[Export], label: str) -> str:
    """The column of Hourly that a column of the file looks like, to offer first; empty if nothing tells."""
    unit = ""
    with suppress(QuestionError):
        unit = unit_of(*next((each, at) for each in exports for at in each.value_columns() if each.title(at) == label))
    return column_meant(label, unit)


def preview_table(ready: Import) -> Table:
    """The values that would be written, with filled gaps marked."""
    if ready.months:
        return ready.months.table()
    filled = set(ready.series.filled)
    rows = [
        (time, value, "filled in" if hour in filled else "")
        for hour, (time, value) in enumerate(zip(ready.times, ready.values.tolist(), strict=True))
    ]
    return Table("", [Heading("Time"), Heading(ready.name, ready.unit, 2), Heading("Remark")], rows)


def _resolution_notes(draft: Draft, name: str, choice: str) -> list[str]:
    """What to tell a planner who imports hours into a study in segments."""
    if not in_segments(draft):
        return []
    if choice != "hourly":
        return [
            "The study is in segments, and does not read the Hourly sheet. To use these values, set Time resolution "
            "to hourly, or import them as monthly figures."
        ]
    notes = ["Time resolution is set to hourly. The monthly sheets stay as they are, but are no longer read."]
    table, profiles = draft.tables.get(HOURLY), draft.filled(PROFILES)
    used = [
        each
        for each, sheet in SHEET_OF.items()
        if (monthly := draft.filled(sheet)) and (each != "Outdoor temperature" or any(monthly.cells(each)))
    ] + [field.name for field in (profiles.others if profiles else ()) if field.filled]
    if lacking := [each for each in used if each != name and not (table and table.has(each))]:
        notes.append(
            f"Hourly still lacks {', '.join(lacking)}. Import {'them' if lacking[1:] else 'it'} before you solve: a "
            "load or a price that is missing counts as 0."
        )
    if fold(typed_setting(draft, "Heat balance")) == "month":
        notes.append("Heat balance is set to period, as an hourly study needs.")
    return notes


def prepare(
    exports: list[Export], options: Options, draft: Draft, target: str, zone: str = "", *, sheet: str = ""
) -> Import:
    """Work out what an import would write, without saving. The rest of the study need not be valid yet.

    `target` is a column of Hourly, or a profile's name.
    """
    column, name, unit = recognise(target, HOURLY.columns)
    monthly = options.segments == "monthly"
    if not monthly:
        sheet, draft = hours_sheet(draft, sheet)
    table, currency = draft.tables.get(PROFILES if monthly else HOURLY), currency_of(draft)
    present = table.find(name) if table and not (monthly and column) else None
    if (column and name not in FILLABLE) or not name or (monthly and fold(name) == "month"):
        raise refusal(f"Values can be imported as {', '.join(FILLABLE)}, or under a profile's name.")
    if not column and not present and (meant := misnamed(name, unit, HOURLY.columns)):
        raise refusal(
            f'Hourly has no column "{name}". Did you mean "{meant.name}"? A profile needs a clearly different name.'
        )
    if monthly and fold(typed_setting(draft, "Time resolution")) == "hourly":
        raise refusal("The study is hourly, and does not read monthly figures. Import the hours as they are.")
    times, stated = [] if monthly else hourly_times(draft), study_zone(draft)
    if stated and zone and zone_or_refusal(stated) != zone_or_refusal(zone):
        raise refusal(f"The study's Time zone is {stated}, not {zone}.")
    own = zone_or_refusal(stated or zone) if stated or zone else None
    series = hourly_series(exports, options, own, times, name, any_year=monthly)
    times = times or series.times
    when = f" of a typical year, shown as {times[0].year}" if series.typical else f", from {times[0]:%Y-%m-%d %H:%M}"
    notes = [f"{len(series.values):,} hours{when}.", *series.notes]
    unit = "" if monthly and column else present.unit if present else unit
    unit = unit or (column.unit if column else "" if present else profile_unit(series.unit))
    if unit:
        values = converted(series.values, series.unit, unit, currency, options, notes)
    else:  # a profile takes the file's unit, and is converted where it is used
        values, unit = (
            series.values * exchange_rate(options, series.unit),
            "" if present or options.rate else series.unit,
        )
        if present and series.unit:
            notes.append(f'The header "{present.name}" has no unit, so the values stand as they are, in {series.unit}.')
    if name == "Outdoor temperature":
        check_outdoors(values, series.unit)
    name, unit = present.name if present else name, in_currency(unit, currency)
    if monthly:
        return Import(
            series, name, unit, values, notes, times, monthly_figures(draft, name, unit, times, values, notes)
        )
    if not stated:
        notes.append(
            f"The study had no Time zone. It is set to {zone_name(series.zone)}, so that later imports land on "
            "the same hours."
        )
    if present and present.filled:
        notes.append(f"The values that are in {present.name} are replaced.")
    notes += _resolution_notes(draft, name, options.segments)
    unused = in_segments(draft) and options.segments != "hourly"
    return Import(series, name, unit, values, notes, times, unused=unused, hours_title=sheet)


def fill_hours(amendment: Amendment, ready: Import, *, switch: bool = False) -> None:
    """Write the column into the sheet of hours, with the times and the Time zone if the study has none."""
    draft = amendment.draft
    if not hourly_times(draft):
        amendment.fill_column(HOURLY, "Time", "", ready.times)
    amendment.fill_column(HOURLY, ready.name, ready.unit, [float(f"{value:.10g}") for value in ready.values])
    if not study_zone(draft):
        amendment.set("Time zone", zone_name(ready.series.zone))
    if switch or not draft.filled(HOURS):
        amendment.set("Time resolution", "hourly")
    if switch and fold(typed_setting(draft, "Heat balance")) == "month":
        amendment.set("Heat balance", "period")


def save_import(exports: list[Export], options: Options, path: Path, target: str, zone: str = "") -> Import:
    """Import a column into the workbook and save it. Returns what was written."""
    draft, source = open_draft(path)
    ready = prepare(exports, options, draft, target, zone)
    amendment = AnnotatedAmendment(draft, source)
    if ready.months:
        fill_months(amendment, ready.months)
    else:
        amendment = amendment.for_hours(ready.sheet)
        fill_hours(amendment, ready, switch=options.segments == "hourly" and in_segments(draft))
    stale = amendment.save()
    return replace(ready, notes=ready.notes + stale, stale=tuple(stale))
