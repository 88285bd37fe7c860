"""Time zones, and the two nights a year when the clock changes."""

import re
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from zoneinfo import ZoneInfo, available_timezones

from solver.text.cells import CellError
from solver.text.names import fold, nearest

_HOUR = timedelta(hours=1)
_BY_ABBREVIATION = {
    "cet": "Europe/Berlin", "cest": "Europe/Berlin", "mesz": "Europe/Berlin",
    "eet": "Europe/Helsinki", "eest": "Europe/Helsinki", "wet": "Europe/Lisbon", "west": "Europe/Lisbon",
    "bst": "Europe/London",
}  # fmt: skip


def zone_named(name: str) -> tzinfo:
    """The time zone of a name: `Europe/Oslo`, `Oslo`, `CET` (with summer time), `UTC` or `UTC+1` (without)."""
    text = fold(name)
    if fixed := re.fullmatch(r"(?:utc|gmt|z)(?: ?([-+−]) ?(0?\d|1[0-4])(?::?([0-5]\d))?)?", text):
        offset = timedelta(hours=int(fixed[2] or 0), minutes=int(fixed[3] or 0))
        return timezone(offset if fixed[1] == "+" else -offset) if offset else UTC
    if known := _BY_ABBREVIATION.get(text.split("/")[0]):
        return ZoneInfo(known)
    if re.fullmatch(r"[A-Z][a-z]+/[A-Z][A-Za-z_]+", name):
        try:
            return ZoneInfo(name)  # the usual spelling, without listing every zone
        except (KeyError, OSError, ValueError):
            pass
    zones = sorted(available_timezones())
    for zone in zones:
        if text.replace(" ", "_") in (zone.lower(), zone.lower().rpartition("/")[2]):
            return ZoneInfo(zone)
    near = nearest(name, zones, 0.75)
    advice = f'Did you mean "{near}"?' if near else "Write it like Europe/Stockholm, UTC or UTC+1."
    raise CellError(f'"{name}" is not a time zone. {advice}')


def is_clock_change(before: datetime, after: datetime, zone: tzinfo | None) -> bool:
    """Whether two clock times in a row can be one real hour apart although they skip or repeat an hour."""
    if after - before not in (2 * _HOUR, timedelta(0)):
        return False
    if zone is not None:
        real = before.replace(tzinfo=zone).astimezone(UTC) + _HOUR
        if real.astimezone(zone).replace(tzinfo=None) == after:
            return True
    season = (3, 4) if after > before else (9, 10, 11)
    return after.isoweekday() == 7 and after.hour <= 5 and after.month in season
