"""From the times written in a file to real ones, counted in seconds of UTC."""

from collections import Counter
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from functools import cache
from zoneinfo import ZoneInfo

import numpy as np
from numpy.typing import NDArray

from solver.series.stamps import DAY
from solver.study.study import Ints

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_USUAL = ("Europe/Berlin", "Europe/Helsinki", "Europe/London", "America/New_York")


def offsets(zone: tzinfo, utc: Ints) -> Ints:
    """Seconds ahead of UTC at each moment. The zone is asked once a day, and once an hour on days when it changes."""

    @cache
    def at(moment: int) -> int:
        ahead = (_EPOCH + timedelta(0, moment)).astimezone(zone).utcoffset()
        return int(ahead.total_seconds()) if ahead else 0

    days = np.unique(utc // DAY * DAY).tolist()
    moments = [day + hour * 3600 for day in days for hour in (range(24) if at(day) != at(day + DAY) else (0,))]
    return np.array([at(moment) for moment in moments], dtype=np.int64)[np.searchsorted(moments, utc, side="right") - 1]


def to_utc(zone: tzinfo, local: Ints) -> tuple[Ints, NDArray[np.bool_]]:
    """Clock times as seconds of UTC, and which of them exist. Of a time shown twice, the first is the earlier."""
    before, after = (local - offsets(zone, local + shift) for shift in (-DAY, DAY))
    fits_before, fits_after = (guess + offsets(zone, guess) == local for guess in (before, after))
    repeated = np.ones(len(local), dtype=bool)
    repeated[np.unique(local, return_index=True)[1]] = False
    return np.where(fits_before & ~(fits_after & repeated), before, after), fits_before | fits_after


def standard_time(zone: tzinfo, year: int) -> tzinfo:
    """The zone's clock in that year without summer time."""
    winter = min(zone.utcoffset(datetime(year, month, 1)) or timedelta() for month in (1, 7))
    return timezone(winter) if winter else UTC


def with_summer_time(fixed: tzinfo, year: int) -> list[tzinfo]:
    """The usual zones that have this fixed clock in winter."""
    return [zone for zone in map(ZoneInfo, _USUAL) if standard_time(zone, year) == fixed]


def calendar_zone(zone: tzinfo, first: int, end: int) -> tzinfo:
    """The clock by which the file holds whole days: a local year is often downloaded with its times in UTC."""
    edges = np.array([first, end], dtype=np.int64)
    clocks = [zone, *map(ZoneInfo, _USUAL)] if zone == UTC else []
    return next((clock for clock in clocks if not np.any((edges + offsets(clock, edges)) % DAY)), zone)


def zone_name(zone: tzinfo) -> str:
    """The zone as a planner would type it, such as Europe/Stockholm."""
    return zone.key if isinstance(zone, ZoneInfo) else str(zone)


def likely_zones(own: tzinfo | None, year: int) -> list[tzinfo]:
    """The zones to try for times that name none: the study's, with and without summer time, then the usual ones."""
    first = own or ZoneInfo(_USUAL[0])
    return [first, standard_time(first, year), *map(ZoneInfo, _USUAL)]


@dataclass(frozen=True)
class ZoneFit:
    """A file's times as they would be in UTC if its clock were this zone's."""

    zone: tzinfo
    utc: Ints
    real: NDArray[np.bool_]  # which of the times exist on that clock


def best_fit(zones: list[tzinfo], local: Ints, known: NDArray[np.bool_], end_steps: int = 0) -> ZoneFit:
    """The first of these clocks under which the rows with values run most evenly.

    A time that marks the end of a step may be the real end, or the start plus a step; the two differ at a change.
    """
    fits = []
    for zone in zones:
        for early in dict.fromkeys((end_steps, 0)):
            utc, real = to_utc(zone, local - early)
            fits.append(ZoneFit(zone, utc - (end_steps - early), real))

    def unevenness(fit: ZoneFit) -> int:
        steps = Counter(np.diff(np.sort(fit.utc[known & fit.real])).tolist())
        days_with_unreal_times = np.unique(local[known & ~fit.real] // DAY)
        return steps.total() - max(steps.values(), default=0) + len(days_with_unreal_times)

    return min(fits, key=unevenness)
