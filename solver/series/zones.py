"""From the times written in a file to real ones, counted in seconds of UTC."""

import re
from collections import Counter
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from zoneinfo import ZoneInfo

import numpy as np
from numpy.typing import NDArray

from solver.series.export import Export
from solver.series.stamps import DAY, text_of
from solver.study.cells import CellError
from solver.study.clock import zone_named
from solver.study.names import fold
from solver.study.study import Ints

_USUAL = ("Europe/Berlin", "Europe/Helsinki", "Europe/London", "America/New_York")
_OFFSET = r"(?:utc|gmt)(?: ?[-+] ?\d\d?(?::?\d\d)?)?(?![a-z])"


def offsets(zone: tzinfo, utc: Ints) -> Ints:
    """Seconds ahead of UTC at each moment. The zone is asked once a day, and once an hour on days when it changes."""

    def at(moment: int) -> int:
        return int(
            (
                (datetime(1970, 1, 1, tzinfo=UTC) + timedelta(seconds=moment)).astimezone(zone).utcoffset()
                or timedelta()
            ).total_seconds()
        )

    days = np.unique(utc // DAY * DAY).tolist()
    moments = [day + hour * 3600 for day in days for hour in (range(24) if at(day) != at(day + DAY) else (0,))]
    return np.array([at(moment) for moment in moments], dtype=np.int64)[np.searchsorted(moments, utc, side="right") - 1]


def to_utc(zone: tzinfo, local: Ints) -> tuple[Ints, NDArray[np.bool_]]:
    """Also which times exist. Of a time that the clock shows twice, the first in the file is the earlier."""
    before, after = (local - offsets(zone, local + shift) for shift in (-DAY, DAY))
    fits_before, fits_after = (guess + offsets(zone, guess) == local for guess in (before, after))
    repeated = np.ones(len(local), dtype=bool)
    repeated[np.unique(local, return_index=True)[1]] = False
    return np.where(fits_before & ~(fits_after & repeated), before, after), fits_before | fits_after


def standard_time(zone: tzinfo, year: int) -> tzinfo:
    winter = min(zone.utcoffset(datetime(year, month, 1)) or timedelta() for month in (1, 7))
    return timezone(winter) if winter else UTC


def zone_name(zone: tzinfo) -> str:
    return zone.key if isinstance(zone, ZoneInfo) else str(zone)


def stated_zones(export: Export, year: int) -> list[tzinfo]:
    """The clocks that the file's own words allow; none if it does not say."""
    label = export.time_label
    if "mess datum" in label:  # Deutscher Wetterdienst
        return [UTC]
    if re.search("norsk normaltid|svensk normaltid|dansk normaltid", label):
        return [timezone(timedelta(hours=1))]
    beside = [text_of(cell) for cell in export.rows[0] if isinstance(cell, str) and re.fullmatch(_OFFSET, fold(cell))]
    for upper, lower in zip(export.titles, export.titles[1:], strict=False):  # a block of names over values
        beside += [
            text_of(value) for name, value in zip(upper, lower, strict=False) if fold(text_of(name)) == "timezone"
        ]
    titles = " ".join(text_of(cell) for row in export.titles + export.headers[1:] for cell in row)
    for text in (label, *beside, "" if re.search("local|lokal|paikalli", label) else titles):
        try:
            if named := re.search(r"\b(?:Europe|America|Atlantic|Asia|Australia)/\w+", text, re.IGNORECASE):
                zone = zone_named(named[0])
                return [zone, standard_time(zone, year)]
            if short := re.search(r"\b(cest|mesz|eest|bst)\b", fold(text)):
                return [zone_named(short[1])]
            if short := re.search(r"\b(cet|mez|eet)\b", fold(text)):
                zone = zone_named(short[1].replace("mez", "cet"))
                return [zone, standard_time(zone, year)]
            if fixed := re.search(rf"(?<![a-z]){_OFFSET}", fold(text)):
                return [zone_named(fixed[0])]
        except CellError:
            continue
    return []


def likely_zones(own: tzinfo | None, year: int) -> list[tzinfo]:
    """For times that name no clock: the study's own, with and without summer time, and then the usual ones."""
    first = own or ZoneInfo(_USUAL[0])
    return [first, standard_time(first, year), *map(ZoneInfo, _USUAL)]


@dataclass(frozen=True)
class Reading:
    zone: tzinfo
    utc: Ints
    real: NDArray[np.bool_]


def best_reading(zones: list[tzinfo], local: Ints, known: NDArray[np.bool_], end_steps: int = 0) -> Reading:
    """The first of these clocks under which the rows with values run most evenly.

    A time that marks the end of a step may be the real end, or the start plus a step; the two differ at a change.
    """
    readings = []
    for zone in zones:
        for early in dict.fromkeys((end_steps, 0)):
            utc, real = to_utc(zone, local - early)
            readings.append(Reading(zone, utc - (end_steps - early), real))

    def unevenness(reading: Reading) -> int:
        steps = Counter(np.diff(np.sort(reading.utc[known & reading.real])).tolist())
        return (
            steps.total()
            - max(steps.values(), default=0)
            + bool((known & ~reading.real).any()) * len(set((local[known & ~reading.real] // DAY).tolist()))
        )

    return min(readings, key=unevenness)
