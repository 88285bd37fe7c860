"""From a column of an export to one value for each real hour."""

from dataclasses import dataclass, replace
from datetime import datetime, tzinfo

import numpy as np

from solver.errors import refusal
from solver.series.export import Export
from solver.series.meanings import LOADS, follows_the_week, is_consumption
from solver.series.odd_rows import hours_only
from solver.series.one_series import one_series
from solver.series.options import Options, QuestionError
from solver.series.other_years import Laying, by_dates, by_parts, by_weekdays, on_one_year, twelve_months
from solver.series.quantities import is_energy, unit_of
from solver.series.registers import without_register
from solver.series.rival_times import with_agreed_times
from solver.series.selection import rows_with, which_rows
from solver.series.stamps import DAY, HOUR
from solver.series.steps import by_hour, fill_gaps, per_step
from solver.series.timing import clock_times, real_hours, real_times, seconds_of
from solver.series.value_columns import pick_columns
from solver.series.zones import best_fit, calendar_zone, likely_zones, offsets, to_utc, zone_name
from solver.study.study import Floats, Ints
from solver.tables import limits

_YEARS = range(1901, 2200)
_PARTED = (
    "Weather, loads and prices from different years no longer go together: cold days are parted from dear ones, so "
    "the plan may understate what a cold spell costs."
)


@dataclass(frozen=True, eq=False)
class HourlySeries:
    """One column of a download as a value for each hour, with notes on what was done to it."""

    label: str
    unit: str  # the file's; energy per step has become energy per hour
    zone: tzinfo  # whose clock `times` follows
    utc: Ints  # the start of each hour
    values: Floats
    filled: list[int]  # the hours that were made up
    notes: list[str]
    typical: bool = False  # its times are of no real year

    @property
    def times(self) -> list[datetime]:
        """The start of each hour on the series' own clock."""
        return clock_times(self.zone, self.utc)


@dataclass(frozen=True, eq=False)
class _Steps:
    """A column as the file has it, on real times."""

    label: str
    unit: str
    zone: tzinfo
    utc: Ints
    values: Floats
    typical: bool

    @property
    def calendar(self) -> tzinfo:
        return calendar_zone(self.zone, int(self.utc[0] // HOUR * HOUR), int(self.utc[-1] // HOUR * HOUR + HOUR))


def _one_per_time(utc: Ints, values: Floats, zone: tzinfo, export: Export, column: int) -> tuple[Ints, Floats]:
    """The readings in order, without repeats. Different values for one time raise a QuestionError."""
    order = np.lexsort((np.isnan(values), utc))
    utc, values = utc[order], values[order]
    again = np.append(False, np.diff(utc) == 0)
    clashes = np.flatnonzero(again & ~np.isnan(values) & (values != np.roll(values, 1)))
    if len(clashes):
        message = (
            "The file has different values for the same time, first at "
            f"{clock_times(zone, utc[clashes[:1]])[0]:%Y-%m-%d %H:%M}."
        )
        if question := which_rows(export, column):
            raise QuestionError(f"{message} {question}", "where")
        raise QuestionError(
            f"{message} Remove one of them; or, if the clock changed then, name the file's time zone.", "file_zone"
        )
    return utc[~again], values[~again]


def _wanted_hours(utc: Ints, zone: tzinfo, year: int | None) -> Ints:
    """The hours of the year asked for, of the only year that the file covers, or of all it has."""
    hours = np.unique(utc // HOUR * HOUR)
    years, counts = np.unique(
        (hours + offsets(zone, hours)).astype("datetime64[s]").astype("datetime64[Y]").astype(int) + 1970,
        return_counts=True,
    )
    covered = years[counts > 8000].tolist()
    if year is None and not covered and hours[-1] - hours[0] < limits.HOURS * HOUR:
        return np.arange(hours[0], hours[-1] + 1, HOUR)
    if year is None and len(covered) == 1:
        year = covered[0]
    if year not in years.tolist():
        if year and len(covered) == 1:
            raise QuestionError(
                f"The file holds {covered[0]}, not {year}. Download {year} if you can; or are the file's values to be "
                f"laid onto the calendar of {year}?",
                "onto",
                str(year),
            )
        asked = f"has nothing for {year}. It " if year else ""
        held = f"runs from {years[0]} to {years[-1]}" if len(years) > 1 else f"holds {years[0]}"
        raise QuestionError(f"The file {asked}{held}. Which year is meant?", "year")
    assert year is not None
    return _hours_of(year, zone)


def _hours_of(year: int, zone: tzinfo) -> Ints:
    start, end = to_utc(zone, seconds_of([datetime(year, 1, 1), datetime(year + 1, 1, 1)]))[0]
    return np.arange(start, end, HOUR)


def _signed(values: Floats, answer: str, notes: list[str], *, load: bool) -> Floats:
    if answer == "flip":
        notes.append("The sign of every value was changed, as asked.")
        return 0.0 - values
    if load and not answer and np.nansum(values) < 0:
        raise QuestionError(
            f"The values are mostly negative, down to {np.nanmin(values):,.6g}, but a load is positive. Some "
            "publishers write consumption that way. Is the sign to be flipped, or kept?",
            "negative",
            "flip",
            "keep",
        )
    return values


def _steps(
    exports: list[Export], options: Options, own: tzinfo | None, target: str, years: set[int], notes: list[str]
) -> _Steps:
    """Read the wanted column from each sheet that has it, and put the readings on real times."""
    read, tables, units = [], [], []
    for whole, columns in pick_columns(exports, options.column):
        column = columns[0]
        export = with_agreed_times(rows_with(whole, column, options.where), options, notes)
        export, readings = one_series(on_one_year(export, options.dates), columns, options, notes)
        export, values = hours_only(export, column, readings, options, set() if export.typical else years, notes)
        notes += () if options.file_zone else export.remarks
        read.append(real_times(export, values, options, own, notes))
        tables.append((export, columns))
        units.append(readings.unit)
    (export, (column, *other_registers)), zone, ends = tables[0], read[0].zone, read[0].ends
    if ends:
        notes.append("Each time is taken as the end of its step.")
    utc, values = np.concatenate([each.utc for each in read]), np.concatenate([each.values for each in read])
    utc, values = _one_per_time(utc, values, zone, export, column)
    label = export.label(column)
    if other_registers:
        label = without_register(label) or label
    unit = options.unit or (units[0] if len(units[0]) > 1 else "") or unit_of(export, column) or units[0]
    values = _signed(values, options.negative, notes, load=target in LOADS if target else is_consumption(label, unit))
    return _Steps(label, unit, zone, *per_step(utc, values, unit, notes, ends=ends), export.typical)


def _series(steps: _Steps, zone: tzinfo, wanted: Ints, options: Options, notes: list[str]) -> HourlySeries:
    """The readings as a value for each of the `wanted` hours, with short gaps filled."""
    hourly, covered = by_hour(steps.utc, steps.values, wanted, energy=is_energy(steps.unit))
    partial = np.flatnonzero((covered > 0) & (covered < 0.76)).tolist()
    if partial:
        notes.append(f"{len(partial):,} hours lack some of their steps, and follow from those that they have.")
    filled = fill_gaps(hourly, wanted, zone, options.max_gap, notes)
    return HourlySeries(
        steps.label, steps.unit, zone, wanted, hourly, sorted(filled + partial), list(dict.fromkeys(notes))
    )


def _years_named(zone: tzinfo, utc: Ints) -> list[int]:
    """The years that these times fall in, without one that only a few hours spill into."""
    years, counts = np.unique(
        [time.year for time in clock_times(zone, utc[:: len(utc) // 2000 + 1])], return_counts=True
    )
    return [int(year) for year in years[counts > counts.max() / 50]]


def _span(years: list[int]) -> str:
    return str(years[0]) if len(years) == 1 else f"{years[0]} to {years[-1]}"


def _check_same_year(steps: _Steps, zone: tzinfo, wanted: Ints, year: int | None) -> None:
    ours = _years_named(zone, wanted)
    theirs = [year] if year else _years_named(zone, steps.utc)
    overlap = not year and np.isin(steps.utc // HOUR * HOUR, wanted).sum() > len(wanted) / 2
    if not overlap and not set(ours) & set(theirs):
        held = f"{year} was asked for" if year else f"the file holds {_span(theirs)}"
        raise QuestionError(
            f"The Hourly sheet holds {_span(ours)}, but {held}. Download {_span(ours)} if you can; or are the "
            f"file's values to be laid onto the calendar of {ours[0]}?",
            "onto",
            str(ours[0]),
        )


def _pieced(steps: _Steps, onto: int) -> list[Ints]:
    """The two parts of a year's hours, before and after New Year, if the file has every month but no whole year."""
    return [] if steps.typical else twelve_months(steps.utc, steps.calendar, onto)


def _offer_to_piece(steps: _Steps, year: int | None) -> None:
    if parts := _pieced(steps, year or 0):
        first, last = clock_times(steps.calendar, steps.utc[[0, -1]])
        onto = year or clock_times(steps.calendar, max(parts, key=len)[:1])[0].year
        raise QuestionError(
            f"The file runs from {first:%Y-%m-%d} to {last:%Y-%m-%d}, so it has every month but no whole calendar "
            f"year. Are twelve months of it to be laid onto the calendar of {onto}?",
            "onto",
            str(onto),
        )


def _laid(steps: _Steps, zone: tzinfo, wanted: Ints, options: Options, target: str, notes: list[str]) -> HourlySeries:
    """The file's values from another year, or a typical one, laid on the `wanted` hours."""
    onto, own = _years_named(zone, wanted)[0], steps.calendar
    of_study = options.year == options.onto and options.year not in _years_named(own, steps.utc)
    parts = _pieced(steps, options.year or onto)
    year_asked = None if steps.typical or of_study else options.year
    hours = np.concatenate(parts) if parts else _wanted_hours(steps.utc, own, year_asked)
    if not steps.typical and not parts and _years_named(own, hours) == _years_named(zone, wanted):
        return _series(steps, zone, wanted, options, notes)
    weekly = options.keep == "weekdays" if options.keep else follows_the_week(target, steps.label, steps.unit)
    if steps.typical and options.keep == "weekdays":
        raise QuestionError("A typical year has no weekdays. Is it to keep its dates?", "keep", "dates")
    year = _series(steps, own, hours, options, notes)

    def lay(have: Ints, some: Ints) -> Laying:
        name = "the typical year" if steps.typical else _span(_years_named(own, have))
        if weekly and not steps.typical:
            return by_weekdays(have, zone, some, name, onto)
        return by_dates(have, own, some, name, onto)

    laying = by_parts(parts, own, wanted, lay) if parts else lay(hours, wanted)
    filled = sorted({*np.flatnonzero(np.isin(laying.source, year.filled)).tolist(), *laying.made_up})
    said = [*year.notes, *laying.notes, _PARTED]
    return replace(year, zone=zone, utc=wanted, values=year.values[laying.source], filled=filled, notes=said)


def hourly_series(
    exports: list[Export],
    options: Options,
    own: tzinfo | None = None,
    times: list[datetime] | None = None,
    target: str = "",
    *,
    any_year: bool = False,
) -> HourlySeries:
    """Read one column of a download as a value for each hour. Raises QuestionError where it must ask.

    `own` is the study's time zone, `times` the hours that its Hourly sheet has, and `target` the column to fill. With
    `any_year`, a typical year need not be laid on a real one.
    """
    if options.onto is not None and options.onto not in _YEARS:
        raise refusal(f"{options.onto} is not a year to lay values onto. Write it in full, such as 2024.")
    ours = {times[0].year, times[-1].year} if times else set()
    if times and options.onto not in (None, *ours):
        raise QuestionError(
            f"The Hourly sheet holds {times[0].year}, not {options.onto}, and series must be of the same hours. Clear "
            f"the sheet; or is {times[0].year} meant?",
            "onto",
            str(times[0].year),
        )
    notes: list[str] = []
    years = {options.year} if options.year else set() if options.onto else ours
    steps = _steps(exports, options, own, target, years, notes)
    zone = own or steps.zone
    if times:
        local = seconds_of(times)
        if own is None and np.any(np.diff(local) != HOUR):  # the sheet shows by itself which clock it follows
            zone = best_fit(likely_zones(zone, times[0].year), local, np.ones(len(local), dtype=bool)).zone
        wanted = real_hours(times, zone)
        if options.onto or steps.typical:
            return _laid(steps, zone, wanted, options, target, notes)
        if options.max_gap is None and (wanted[0] < steps.utc[0] - DAY or wanted[-1] > steps.utc[-1] + DAY):
            _offer_to_piece(steps, _years_named(zone, wanted)[0])
        _check_same_year(steps, zone, wanted, None if options.year in ours else options.year)
        return _series(steps, zone, wanted, options, notes)
    if own is None and (zone := steps.calendar) != steps.zone:
        notes.append(f"The file holds whole days by the clock of {zone_name(zone)}, so the hours follow that.")
    if onto := options.onto or (options.year if steps.typical else None):
        return _laid(steps, zone, _hours_of(onto, zone), options, target, notes)
    if steps.typical:
        if not any_year:
            raise QuestionError(
                "The file is a typical year, of no real year. Onto which year is it to be laid?", "onto"
            )
        return replace(
            _series(steps, steps.zone, _wanted_hours(steps.utc, steps.zone, None), options, notes), typical=True
        )
    if options.max_gap is None:
        _offer_to_piece(steps, options.year)
    return _series(steps, zone, _wanted_hours(steps.utc, zone, options.year), options, notes)
