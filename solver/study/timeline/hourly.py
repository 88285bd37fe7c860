"""The timeline of an hourly study."""

from datetime import datetime, timedelta
from itertools import pairwise

import numpy as np

from solver.errors import Place, Problem, StudyError, warning_at
from solver.study.declaration import HOURLY, PERIOD_RULES, SETTINGS, PeriodRule, Settings
from solver.study.rows import read_rows
from solver.study.settings import currency_of, settings_of
from solver.study.study import Timeline
from solver.study.timeline.holiday_calendars import holidays_in, holidays_lacking
from solver.study.timeline.periods import periods_by_rule
from solver.tables.reader import BAD, Reader
from solver.tables.table import Draft, Table
from solver.text.calendar import HOURS_IN_YEAR
from solver.text.cells import CellError
from solver.text.clock import is_clock_change, zone_named
from solver.text.formats import weekday_name
from solver.text.language import Nn_
from solver.text.messages import counted
from solver.text.names import fold
from solver.warning_kinds import Kind

HOUR = timedelta(hours=1)


def _check_order(reader: Reader, table: Table, times: list[datetime], settings: Settings) -> None:
    """Check that each row is the hour after the one before, but for changes of the clock."""
    try:
        zone = zone_named(settings.time_zone) if settings.time_zone else None
    except CellError:
        zone = None  # reported with the settings
    changes: set[timedelta] = set()
    for index, (before, now) in enumerate(pairwise(times), 1):
        if before is BAD or now is BAD or (step := now - before) == HOUR:
            continue
        if step not in changes and is_clock_change(before, now, zone):
            changes.add(step)
        else:
            text = (
                f"Time goes from {before:%Y-%m-%d %H:%M} to {now:%Y-%m-%d %H:%M}. Hourly needs one row for each "
                "hour, in order."
            )
            reader.report(table, "Time", index, text)


def hourly_times(draft: Draft) -> list[datetime]:
    """The hours that the Hourly sheet has, which may be none yet. Raises StudyError if they are not in order."""
    table = draft.filled(HOURLY)
    if table is None:
        return []
    reader = Reader(draft)
    times = reader.column(table, HOURLY.key)
    _check_order(reader, table, times, settings_of(draft))
    reader.raise_if_failed()
    return times


def period_rules(reader: Reader) -> list[PeriodRule]:
    """The rows of Period rules that can be read."""
    return [PeriodRule(**row.fields()) for row in read_rows(reader, PERIOD_RULES) if row.known(*row.values)]


def periods_of_hours(draft: Draft, times: list[datetime]) -> list[str]:
    """Each hour's period by the sheet Period rules, which must be there. Raises StudyError."""
    reader = Reader(draft, currency_of(draft), list(draft.tables[PERIOD_RULES].problems))
    rules = period_rules(reader)
    if reader.failed or (periods := _ruled_periods(reader, rules, times, settings_of(draft))) is None:
        raise StudyError(reader.problems)
    return periods


def _ruled_periods(
    reader: Reader, rules: list[PeriodRule], times: list[datetime], settings: Settings
) -> list[str] | None:
    """The period of each hour by the Period rules, or None if a problem was reported."""
    table = reader.draft.tables[PERIOD_RULES]
    try:
        holidays = holidays_in(settings.holidays, {time.year for time in times})
    except CellError as error:
        reader.report(reader.draft.tables[SETTINGS], "Holidays", 0, f"Holidays: {error}")
        return None
    index = next((at for at, rule in enumerate(rules) if rule.holidays != "included"), None)
    lacking = [] if index is None else holidays_lacking(settings.holidays, {time.year for time in times})
    for wording in lacking:
        reader.warn(reader.draft.tables[SETTINGS], "Holidays", 0, Kind.HOLIDAYS_LACKING, wording)
    if not holidays and not lacking and index is not None:
        reader.report(
            table, "Holidays", index, "This rule depends on holidays. Name them in the setting Holidays, such as SE."
        )
        return None
    periods = periods_by_rule(rules, times, holidays)
    if "" in periods:
        time = times[periods.index("")]
        text = f"No rule fits {weekday_name(time)} {time:%Y-%m-%d %H:%M}. End with a row that has only a Period."
        reader.problems.append(Problem(table.header, text))
        return None
    return periods


def read_hourly(reader: Reader, settings: Settings, *, buildings: bool) -> tuple[Timeline | None, list[str]]:
    """The timeline, or None if a problem was reported; and the names of the periods."""
    rules = period_rules(reader)
    before = len(reader.problems)
    table = reader.draft.filled(HOURLY)
    if table is None:
        text = "Time resolution is hourly, so the sheet Hourly must be filled in."
        reader.problems.append(Problem(Place("Hourly"), text))
        return None, []
    read = {column.name: reader.column(table, column, gaps=False) for column in HOURLY.columns}
    times, periods = read["Time"], read["Period"]
    _check_order(reader, table, times, settings)
    if rules and BAD not in times and (ruled := _ruled_periods(reader, rules, times, settings)):
        differs = [at for at, typed in enumerate(periods) if typed is BAD or fold(typed) != fold(ruled[at])]
        if periods[0] == "":
            periods = ruled
        elif differs:
            forms = Nn_(
                "Period differs from the Period rules in {count} hour, here. The column is used; fill it again to "
                "follow the rules.",
                "Period differs from the Period rules in {count} hours, first here. The column is used; fill it again "
                "to follow the rules.",
            )
            reader.warn(table, "Period", differs[0], Kind.PERIOD_AGAINST_RULES, counted(forms, len(differs)))
    spellings: dict[str, str] = {}
    periods = [spellings.setdefault(fold(period), period) for period in periods if period is not BAD]
    names = [name for name in spellings.values() if name]

    if not (has_weather := read["Outdoor temperature"][0] is not None):
        if buildings:
            text = 'A study with Buildings or Districts needs the column "Outdoor temperature (°C)".'
            reader.problems.append(Problem(table.header, text))
        read["Outdoor temperature"] = [settings.indoor] * len(times)
    if reader.failed_since(before):
        return None, names

    whole_year = len(times) in HOURS_IN_YEAR
    if not whole_year:
        forms = Nn_(
            "This {count} hour is scaled up to stand for a year, so the result is only a trial.",
            "These {count} hours are scaled up to stand for a year, so the result is only a trial.",
        )
        reader.problems.append(warning_at(table.header, Kind.SHORT_YEAR, counted(forms, len(times))))
    return Timeline(
        month=np.array([time.month for time in times]),
        period=tuple(periods),
        hours=np.full(len(times), 1.0 if whole_year else 8760 / len(times)),
        heat_mw=np.array(read["Heat"]),
        electricity_mw=np.array(read["Electricity"]),
        outdoor=np.array(read["Outdoor temperature"]),
        price=np.array(read["Price"]),
        export_price=np.array(read["Export price"]),
        times=tuple(times),
        has_weather=has_weather,
    ), names
