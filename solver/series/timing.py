"""The real time at which each row of an export starts."""

from datetime import UTC, datetime, timedelta, timezone, tzinfo
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.errors import refusal
from solver.series.export import Export
from solver.series.options import Options
from solver.series.stamps import DAY, HOUR, date_order
from solver.series.zone_clues import stated_zones
from solver.series.zones import best_fit, likely_zones, offsets, to_utc, zone_name
from solver.study.study import Floats, Ints
from solver.text.cells import CellError
from solver.text.clock import zone_named

EPOCH = datetime(1970, 1, 1)


class Timed(NamedTuple):
    """Readings with their real times in UTC, and whether each time is the end of its step."""

    utc: Ints  # the start of each row's step
    values: Floats
    zone: tzinfo  # the clock that the file follows
    ends: bool  # the file gave the end of each step


def zone_or_refusal(name: str) -> tzinfo:
    """The time zone of this name. Raises StudyError if it is unknown."""
    try:
        return zone_named(name)
    except CellError as error:
        raise refusal(str(error)) from None


def clock_times(zone: tzinfo, utc: Ints) -> list[datetime]:
    """What the zone's clock shows at these seconds since 1970 UTC."""
    return [EPOCH + timedelta(seconds=moment) for moment in (utc + offsets(zone, utc)).tolist()]


def seconds_of(times: list[datetime]) -> Ints:
    """Clock times as seconds since 1970, with no regard to their zone."""
    return np.array([round((time - EPOCH).total_seconds()) for time in times], dtype=np.int64)


def _zone_with(utc: Ints, written: Floats, year: int) -> tzinfo:
    """A clock that has the offsets written in the file."""
    fitting = (
        zone for zone in likely_zones(None, year) if np.ptp(written) and np.array_equal(offsets(zone, utc), written)
    )
    return next(fitting, timezone(timedelta(seconds=int(written.min()))) if written.min() else UTC)


def _day_bounds(zone: tzinfo, days: Ints) -> tuple[Ints, Ints]:
    """When each row's day starts and ends, in UTC."""
    midnights, day_of = np.unique(days, return_inverse=True)
    return to_utc(zone, midnights)[0][day_of], to_utc(zone, midnights + DAY)[0][day_of]


def _counts_short_day(zone: tzinfo, days: Ints, count: Ints) -> bool:
    """Whether hours numbered 1 to 24 run from 1 to 23 on the day that the clock goes forward."""
    start, end = _day_bounds(zone, days)
    return set(count[end - start < DAY].tolist()) == set(range(1, 24))


def _numbered(zones: list[tzinfo], days: Ints, count: Ints, values: Floats) -> tuple[tzinfo, Ints, NDArray[np.bool_]]:
    """Place rows that are numbered from 1 each day, in hours, half hours or quarters.

    Returns the zone that fits best, each row's start in UTC, and which rows count: spare numbers in a short day do not.
    """
    length = HOUR if count.max() <= 25 else HOUR // 2 if count.max() <= 50 else HOUR // 4

    def misfits(zone: tzinfo) -> int:
        start, end = _day_bounds(zone, days)
        known = ~np.isnan(values)
        beyond = known & (start + count * length > end) & (values != 0)
        return int(beyond.sum()) - len(np.unique(days[known & (start + count * length == end)]))

    zone = min(zones, key=misfits)
    start, end = _day_bounds(zone, days)
    utc = start + (count - 1) * length
    return zone, utc, (utc < end) | (np.nan_to_num(values) != 0)


def _prove_their_time(values: Floats) -> NDArray[np.bool_]:
    """Which rows prove that their time exists. A rare zero may only stand in for the hour that spring skips."""
    zero = values == 0
    return np.asarray(~np.isnan(values) & ~(zero & (zero.sum() < len(values) / 2000)))


def _whole_as_ends(local: Ints, step: int, *, by_days: bool) -> bool:
    """Whether the times fill whole hours or days only if each is the end of its step.

    That is so if quarters run from 00:15 to a full hour, or hours from 01:00 to midnight over whole months. With
    `by_days`, whole days are enough: a file that names its clock may instead be days of UTC, shown an hour later.
    """
    edges = [EPOCH + timedelta(seconds=int(moment)) for moment in (local.min() - step, local.max())]
    if any(edge.minute for edge in edges):
        return False
    return step < HOUR or all(edge.hour == 0 and (by_days or edge.day == 1) for edge in edges)


def real_times(export: Export, values: Floats, options: Options, own: tzinfo | None, notes: list[str]) -> Timed:
    """Work out the file's clock, and give each reading its time in UTC."""
    order = date_order(export.stamps, options.dates)
    found = [
        (day, stamp.clock, value)
        for stamp, value in zip(export.stamps, values, strict=True)
        if (day := stamp.day(order)) is not None
    ]
    if len({clock.seconds for _, clock, _ in found if clock}) < 2:
        raise refusal("The file has dates but no times of day. It needs a value for each hour or less.")
    days = np.array([day * DAY for day, _, _ in found], dtype=np.int64)
    seconds = np.array([clock.seconds if clock else 0 for _, clock, _ in found], dtype=np.int64)
    written = np.array([np.nan if clock is None or clock.offset is None else clock.offset for _, clock, _ in found])
    values = np.array([value for _, _, value in found])
    if np.median(np.sign(np.diff(days + seconds))) < 0:  # newest first
        days, seconds, written, values = days[::-1], seconds[::-1], written[::-1], values[::-1]
    closing = np.append(False, (seconds[1:] == 0) & (seconds[:-1] >= DAY - HOUR) & (np.diff(days) == 0))
    if closing.sum() > (seconds == 0).sum() / 2 and not np.isin(days[closing], days[(seconds == 0) & ~closing]).any():
        seconds = np.where(closing, DAY, seconds)  # 00:00 as the last row of its date is 24:00
    local, year = days + seconds, (EPOCH + timedelta(seconds=int(days[len(days) // 2]))).year
    step = int(min(np.median(np.diff(np.unique(local))), HOUR))

    # Hours 1 to 24 end at their number, and so do readings that fill whole hours or days only if they are ends.
    unzoned = np.isnan(written).all() and (options.file_zone or not stated_zones(export, year))
    whole = _whole_as_ends(local, step, by_days=bool(unzoned)) and not export.stamps_starts
    ranged = any(clock and clock.ranged for _, clock, _ in found[:5])
    ends = (
        options.stamps == "end"
        if options.stamps
        else not ranged and (export.stamps_ends or seconds.max() >= DAY or whole)
    )
    if ends and step == HOUR:  # an hour that ends at 00:55 is nearly all of the one that ends at 01:00
        local = (local + HOUR // 2) // HOUR * HOUR if np.median(local % HOUR) else local
    if not np.isnan(written).any() and not options.file_zone:
        utc = local - written.astype(np.int64)
        return Timed(utc - step * ends, values, _zone_with(utc, written, year), bool(ends))

    stated = [zone_or_refusal(options.file_zone)] if options.file_zone else stated_zones(export, year)
    zones = stated or likely_zones(own, year)
    count = seconds // HOUR + (seconds.min() == 0)
    bare = export.counts and not np.any(seconds % HOUR)
    if bare and (count.max() > 24 or any(_counts_short_day(zone, days, count) for zone in zones)):
        zone, utc, real = _numbered(zones, days, count, values)
        ends = bool(seconds.min())
    else:
        fit = best_fit(zones, local, _prove_their_time(values), step * ends)
        zone, utc, real = fit.zone, fit.utc, fit.real
    if np.nan_to_num(values[~real]).any():
        notes.append("Values in the hour that the clock skips in spring were left out.")
    if stated:
        notes.append(f"The file's times are in {zone_name(zone)}.")
    else:
        notes.append(f"The file does not name its time zone. Its times are taken to be in {zone_name(zone)}.")
    return Timed(utc[real], values[real], zone, bool(ends))


def real_hours(times: list[datetime], zone: tzinfo) -> Ints:
    """The start in UTC of each of a sheet's hours. They follow each other, so the first one places them all."""
    return np.asarray(to_utc(zone, seconds_of(times[:1]))[0][0] + HOUR * np.arange(len(times)))
