"""Laying a typical year, or another year, on a study's calendar."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from datetime import datetime, timedelta, tzinfo
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from solver.series.export import Export
from solver.series.options import QuestionError
from solver.series.stamps import DAY, HOUR, Stamp, date_of, date_order
from solver.series.timing import clock_times, seconds_of
from solver.series.weather_files import NOMINAL_LEAP_YEAR
from solver.series.zones import offsets, to_utc
from solver.study.study import Ints
from solver.tables import limits

_WEEK = 7 * DAY


class Laying(NamedTuple):
    """How another year's hours are laid on a calendar."""

    source: Ints  # for each hour wanted, the place of the hour that it takes its value from
    made_up: list[int]
    notes: list[str]


def on_one_year(export: Export, told: str) -> Export:
    """A typical year, whose months are of different years or of none, dated as one year. Others stay as they are."""
    order = date_order(export.stamps, told)
    days = [stamp.day(order) for stamp in export.stamps]
    dates = {day: date_of(day) for day in dict.fromkeys(days) if day is not None}
    months = list(
        dict.fromkeys((each.year, each.month) for day in days[:-1] if day is not None and (each := dates[day]))
    )
    patched = [month for _, month in months] == list(range(1, 13)) and any(a[0] != b[0] for a, b in pairwise(months))
    if not export.typical and not patched:
        return export
    year = NOMINAL_LEAP_YEAR + all((each.month, each.day) != (2, 29) for each in dates.values())
    stamps = [
        stamp if day is None else Stamp("ymd", (year, dates[day].month, dates[day].day), stamp.clock)
        for stamp, day in zip(export.stamps, days, strict=True)
    ]
    return replace(export, stamps=stamps, typical=True)


def _same_dates(have: Ints, wanted: Ints, spare: int = 0) -> tuple[Ints, Ints]:
    """For each time wanted, the time on the same date among those we have; and which fall on a missing leap day."""
    days, count = np.unique(np.append(have, [have[0] - spare, have[-1] + spare]) // DAY, return_counts=True)
    by_date = {(date_of(day).month, date_of(day).day): day for day in days[np.argsort(count, kind="stable")].tolist()}
    asked, day_of = np.unique(wanted // DAY, return_inverse=True)
    dates = [(each.month, each.day) for each in map(date_of, asked.tolist())]
    lacking = np.array([each == (2, 29) and each not in by_date for each in dates])
    dates = [(2, 28) if lacks else each for each, lacks in zip(dates, lacking, strict=True)]
    if not set(dates) <= set(by_date):
        raise _too_short(have)
    return np.array([by_date[each] for each in dates])[day_of] * DAY + wanted % DAY, np.flatnonzero(lacking[day_of])


def _too_short(have: Ints) -> QuestionError:
    first, last = (date_of(int(moment) // DAY) for moment in (have[0], have[-1]))
    return QuestionError(
        f"The file runs only from {first} to {last}, which does not cover the dates to be filled. Download a whole "
        "year; or is another year of the file meant?",
        "year",
    )


def by_dates(utc: Ints, zone: tzinfo, wanted: Ints, name: str, onto: int) -> Laying:
    """Lay a year on the `wanted` hours so that each value keeps its date and hour, as weather must.

    Summer time is not followed, so that the sun keeps its hours. The year's two ends meet.
    """
    ahead = int(offsets(zone, utc[:1])[0])
    same, leap_day = _same_dates(utc + ahead, wanted + ahead)
    source = (same - ahead - utc[0]) // HOUR
    if source.min() < 0 or source.max() >= len(utc):
        raise _too_short(utc + ahead)
    notes = [f"The values of {name} were laid on {onto} by date, as weather is: each keeps its date and hour."]
    had, has = (
        {(each.month, each.day) for each in map(date_of, set(((times + ahead) // DAY).tolist()))}
        for times in (utc, wanted)
    )
    if len(leap_day):
        notes.append("The file has no 29 February, so 28 February is repeated.")
    elif (2, 29) in had and {(2, 28), (3, 1)} <= has and (2, 29) not in has:
        notes.append("The file's 29 February was left out.")
    return Laying(source, leap_day.tolist(), notes)


def by_weekdays(utc: Ints, zone: tzinfo, wanted: Ints, name: str, onto: int) -> Laying:
    """Lay a year on the `wanted` hours so that each day takes the nearest of the same weekday, by the town's clock."""
    have, local = utc + offsets(zone, utc), wanted + offsets(zone, wanted)
    same = _same_dates(have, local, spare=DAY)[0]  # the file's year may be by another clock
    nearest = same + ((local - same) // DAY + 3) % 7 * DAY - 3 * DAY
    nearest += _WEEK * ((nearest < have[0]).astype(np.int64) - (nearest > have[-1]))
    times, time_of = np.unique(nearest, return_inverse=True)
    source = (to_utc(zone, times)[0][time_of] - utc[0]) // HOUR
    if source.min() < 0 or source.max() >= len(utc):
        raise _too_short(have)
    moved = int(np.abs(nearest - same).max()) // DAY
    days = "1 day" if moved == 1 else f"{moved} days"
    how = (
        f"each day takes the nearest day of the same weekday, at most {days} away. Public holidays move with their days"
        if moved
        else "the two years have the same weekdays, so the dates stay too"
    )
    return Laying(source, [], [f"The values of {name} were laid on {onto} by weekday, as prices and loads are: {how}."])


def twelve_months(utc: Ints, zone: tzinfo, near: int) -> list[Ints]:
    """The hours of twelve months, before and after New Year, if the file has no whole calendar year.

    They are its first twelve months, or its last if `near` is a later year than that in which it starts. Empty if the
    file has a whole calendar year, or less than a year.
    """
    first, last = clock_times(zone, np.array([utc.min() + DAY - HOUR, utc.max() + HOUR]))  # of its whole days
    new_year = datetime(first.year + 1, 1, 1)
    holds_a_year = first.timetuple().tm_yday <= 2 or last + timedelta(days=1) >= datetime(first.year + 2, 1, 1)
    if utc.max() - utc.min() < limits.HOURS * HOUR or holds_a_year:
        return []
    edge = last if near > first.year else first
    day = 28 if (edge.month, edge.day) == (2, 29) else edge.day
    bounds = [datetime(first.year, edge.month, day), new_year, datetime(new_year.year, edge.month, day)]
    start, middle, end = to_utc(zone, seconds_of(bounds))[0]
    return [np.arange(start, middle, HOUR), np.arange(middle, end, HOUR)] if start < middle < end else []


def by_parts(parts: list[Ints], zone: tzinfo, wanted: Ints, lay: Callable[[Ints, Ints], Laying]) -> Laying:
    """Twelve months laid as their two parts, so that each date is taken from the year in which the file has it."""
    hours = np.concatenate(parts)
    first, last = clock_times(zone, hours[[0, -1]])
    notes = [f"The file has no whole calendar year, so that from {first:%Y-%m-%d} to {last:%Y-%m-%d} was taken."]
    whole = lay(hours, wanted)
    source, made_up = whole.source.copy(), whole.made_up
    late = np.array([(time.month, time.day) >= (first.month, first.day) for time in clock_times(zone, wanted)])
    for part, own, offset in ((parts[0], late, 0), (parts[1], ~late, len(parts[0]))):
        if own.any() and len(part) * HOUR >= 2 * _WEEK:
            with suppress(QuestionError):  # its edge is by another clock, and lacks an hour
                source[own] = lay(part, wanted[own]).source + offset
    return Laying(source, made_up, notes + whole.notes)
