"""Formats of typical years, rewritten as plain tables: EnergyPlus (EPW), and the German test reference year (TRY)."""

import calendar
import re
from datetime import UTC, timedelta, timezone, tzinfo
from typing import NamedTuple

from solver.errors import refusal
from solver.series.rows import Entry, Rows
from solver.series.stamps import text_of
from solver.series.time_columns import PART_NAMES, TITLE_ROWS, Row, cell_at
from solver.text.names import fold
from solver.text.numbers import readings_of

NOMINAL_LEAP_YEAR = 2000  # has every date, for files that name no year

# Place in the row, name, and the value that stands for no reading; from EnergyPlus's Auxiliary Programs.
_EPW = (
    (6, "Dry bulb temperature (°C)", 99.9),
    (7, "Dew point temperature (°C)", 99.9),
    (8, "Relative humidity (%)", 999),
    (9, "Atmospheric station pressure (Pa)", 999_999),
    (12, "Horizontal infrared radiation (W/m²)", 9999),
    (13, "Global horizontal radiation (W/m²)", 9999),
    (14, "Direct normal radiation (W/m²)", 9999),
    (15, "Diffuse horizontal radiation (W/m²)", 9999),
    (20, "Wind direction (degrees)", 999),
    (21, "Wind speed (m/s)", 999),
    (22, "Total sky cover (tenths)", 99),
)
_TRY_UNITS = {"t": "°C", "p": "hPa", "WG": "m/s", "RF": "%", "x": "g/kg"} | dict.fromkeys("BDAE", "W/m²")
_TRY_NO_WEATHER = ("RW", "HW", "RG", "IS", "MM", "DD", "HH", "IK", "IL")


class WeatherFile(NamedTuple):
    """A weather file as an ordinary table, with its clock and whether it is a typical year."""

    rows: Rows
    zone: tzinfo
    typical: bool
    remarks: tuple[str, ...] = ()


def _number(entry: Entry) -> float | None:
    """A cell as a number, with either decimal mark. These formats never group thousands."""
    return next(iter(readings_of(entry.replace(",", ".") if isinstance(entry, str) else entry)), None)


def _start(year: int, parts: Row, minute: int = 0) -> str:
    """The start of an hour as text, from its month, its day, and its number from 1 to 24, which is when it ends."""
    month, day, hour = (_number(part) for part in parts)
    if month is None or day is None or hour is None or not 1 <= hour <= 24:
        return f"{year} {'/'.join(map(text_of, parts))} 00 ?"  # will be quoted as unreadable
    return f"{year}-{month:02.0f}-{day:02.0f} {hour - 1:02.0f}:{minute:02}"


def _epw(rows: Rows) -> WeatherFile:
    heads = {fold(text_of(row[0])): row for row in rows[:12] if row}
    ahead = _number(cell_at(heads["location"], 8))
    if ahead is None or abs(ahead) > 14:
        raise refusal("The first line of this EPW file, LOCATION, lacks the time zone, which is its ninth field.")
    steps = max(int(_number(cell_at(heads.get("data periods", []), 2)) or 1), 1)
    body = [row for row in rows[1:] if len(row) > 6 and _number(row[0]) is not None]
    years = {int(_number(row[0]) or 0) for row in body}
    year = min(years, default=0)
    leap_day = any((_number(row[1]), _number(row[2])) == (2, 29) for row in body)
    typical = len(years) > 1 or not 1900 < year < 2200 or calendar.isleap(year) != leap_day
    table: Rows = [["Start", *(name for _, name, _ in _EPW)]]
    for index, row in enumerate(body):
        cells = ((cell_at(row, at), missing) for at, _, missing in _EPW)
        values = [cell if (n := _number(cell)) is None else n if n < missing else "" for cell, missing in cells]
        table.append([_start(NOMINAL_LEAP_YEAR if typical else year, row[1:4], index % steps * 60 // steps), *values])
    if [text_of(cell) for cell in heads["location"][1:5]] == ["unknown", "-", "unknown", "ECMWF/ERA"]:
        remark = "This EPW file is from PVGIS, whose hours are in UTC whatever zone its first line names."
        return WeatherFile(table, UTC, typical, (remark,))
    return WeatherFile(table, timezone(timedelta(hours=ahead)) if ahead else UTC, typical)


def _reference_year(titles: Rows, codes: list[str], body: Rows) -> WeatherFile:
    legend = {text_of(row[0]): " ".join(map(text_of, row[1:])) for row in titles if row}
    shown = [at for at, code in enumerate(codes) if code not in _TRY_NO_WEATHER]
    shown.sort(key=lambda at: codes[at] != "t")
    names: Row = ["Start"]
    for code in (codes[at] for at in shown):
        words = re.split(r" ?[\[{(]| in \d", legend.get(code, ""))[0]
        names.append(f"{words} ({_TRY_UNITS[code]})".strip() if code in _TRY_UNITS else words)
    sunlit = [codes.index(code) for code in "BD"] if {"B", "D"} <= set(codes) else []
    table: Rows = [["", *(codes[at] for at in shown)], names]
    if sunlit:  # beam and diffuse light, added up
        table = [[*table[0], "B+D"], [*names, "Globalstrahlung (W/m²)"]]
    for row in (row for row in body if row and _number(row[0]) is not None):
        start = _start(NOMINAL_LEAP_YEAR, [cell_at(row, codes.index(code)) for code in ("MM", "DD", "HH")])
        if len(row) != len(codes):  # which cell is which cannot be known
            table.append([start, *[f"? {' '.join(map(text_of, row))}"] * (len(table[0]) - 1)])
            continue
        sun = [number for at in sunlit if (number := _number(row[at])) is not None]
        table.append([start, *(row[at] for at in shown), *([sum(sun)] if len(sun) == 2 else [])])
    return WeatherFile(table, timezone(timedelta(hours=1)), True)


def weather_file(rows: Rows) -> WeatherFile | None:
    """The rows as a table if they are of a weather format that we know, such as EPW, and else None."""
    firsts = [fold(text_of(row[0])) for row in rows[:12] if row]
    if "location" in firsts and "data periods" in firsts:
        return _epw(rows)
    for index, row in enumerate(rows[:TITLE_ROWS]):
        codes = [text_of(cell) for cell in row if cell != ""]
        if codes[:1] in (["RW"], ["RG"]) and {"MM", "DD", "HH"} <= set(codes):
            return _reference_year(rows[:index], codes, [[c for c in each if c != ""] for each in rows[index + 1 :]])
    return None


def with_nominal_year(rows: Rows) -> Rows:
    """The rows with a column for the year added, if they have month and day but no year. Else empty."""
    for index, row in enumerate(rows[:TITLE_ROWS]):
        names = {fold(text_of(cell)) for cell in row}
        if [bool(names & set(PART_NAMES[part].split())) for part in ("year", "month", "day")] == [False, True, True]:
            below: Rows = [[str(NOMINAL_LEAP_YEAR), *each] if each else [] for each in rows[index + 1 :]]
            return [*rows[:index], [], ["Year", *row], *below]
    return []
