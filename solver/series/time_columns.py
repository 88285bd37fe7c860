"""Which columns of an export hold the date and the time of day."""

import re
from collections.abc import Callable, Sequence
from datetime import date, timedelta
from functools import partial
from typing import TypeAlias

from solver.series.rows import Entry, Rows
from solver.series.signs import plainly_signed
from solver.series.stamps import DAY, Clock, Stamp, clock_of, stamp_of, text_of
from solver.text.calendar import month_of
from solver.text.names import fold
from solver.text.numbers import is_number
from solver.text.units import parse_unit

Row: TypeAlias = list[Entry]
Stamper: TypeAlias = Callable[[Row], Stamp | None]

PART_NAMES = {
    "year": "year yr yyyy y år aar jahr vuosi jaar",
    "month": "month monthofyear monthyear mo mon mm m månad måned monat kk kuukausi maand",
    "day": "day daymonth dayofmonth dom dy dd d dag tag pv päivä",
    "minute": "minute min mi minut",
}
_DAY_OF_YEAR = ("doy", "dayofyear", "dayyear", "yearday", "julianday", "jday", "yday")
_TIME_WORDS = re.compile(
    r"time|tid|zeit|hour|\bhr\b|\bhh?\b|\bhe\b|stunde|timm|\bklo?\b|aika|tunti|period|interval|hora|\bora\b|uur|\bsp\b"
    r"|date|datum|dato|unix|epoch|heure|godz|hodina|position|\bvon\b|\bfrom\b"
)
END_WORDS = re.compile(
    r"(?<![a-z])end|ending|\bhe\b|\bbis\b|\btill?\b|\bto\b|slut|loppu|päätty|t\.o\.m|until|stop|\bfin\b|\btot\b"
)
START_WORDS = re.compile(r"start|begin|anfang|\bvon\b|\bfrom\b|\bfra\b|från|\bvan\b|alku|d[eé]but|fr\.o\.m")
TITLE_ROWS = 400


def cell_at(row: Row, column: int) -> Entry:
    """A row's cell, or an empty text if the row is too short."""
    return row[column] if column < len(row) else ""


def _mostly(found: Sequence[object]) -> bool:
    return sum(map(bool, found)) > 0.7 * len(found)


def numeric(entry: Entry) -> bool:
    """Whether the cell is a number, or text that reads as one."""
    return isinstance(entry, float) or (isinstance(entry, str) and is_number(plainly_signed(entry)))


def whole(entry: Entry) -> str:
    """The text of a year, an hour or the like, which some programs write as 2023.0."""
    return re.sub(r"[.,]0$", "", text_of(entry))


def has_figure(entry: Entry) -> bool:
    """Whether the cell is a number, perhaps with its unit after it."""
    found = re.fullmatch(r"(.*?\d) ?([^\d\s.,:].*)", plainly_signed(entry)) if isinstance(entry, str) else None
    return numeric(entry) or bool(found and is_number(found[1]) and (found[2][0] in "°º" or parse_unit(found[2])))


def _highest(rows: Rows, column: int) -> int:
    return max((int(text) for row in rows if (text := whole(cell_at(row, column))).isdecimal()), default=0)


def _by_day_of_year(year_column: int, day_column: int) -> Stamper:
    def stamper(row: Row) -> Stamp | None:
        year, day = whole(cell_at(row, year_column)), whole(cell_at(row, day_column))
        if not (year.isdecimal() and day.isdecimal() and 1850 < int(year) < 2200 and 0 < int(day) <= 366):
            return None
        real = date(int(year), 1, 1) + timedelta(days=int(day) - 1)
        return Stamp("ymd", (real.year, real.month, real.day), None)

    return stamper


def from_parts(rows: Rows) -> tuple[Stamper, tuple[int, ...], int] | None:
    """Find dates that are written as year, month and day in columns of their own, or as a year and its day.

    Returns a function that reads a row's date, those columns, and the column of minutes (-1 for none). Of two columns
    of days, that of the month is the one that counts less far.
    """
    for index, row in enumerate(rows[:TITLE_ROWS]):
        names = [re.sub(r"[\s_#]", "", fold(text_of(cell))) for cell in row]
        named = {part: [at for at, name in enumerate(names) if name in PART_NAMES[part].split()] for part in PART_NAMES}
        below = rows[index + 1 :: len(rows) // 200 + 1] if named["year"] else []
        found = {part: min(named[part], key=partial(_highest, below), default=-1) for part in named}
        if min(found["year"], found["month"], found["day"]) >= 0 and _highest(below, found["day"]) <= 31:
            break
        running = [at for at, name in enumerate(names) if name in _DAY_OF_YEAR]
        running += [at for at in named["day"] if 31 < _highest(below, at) <= 366]
        if named["year"] and running and not any(stamp_of(cell) for each in below[-2:] for cell in each):
            return _by_day_of_year(found["year"], running[0]), (found["year"], running[0]), found["minute"]
        if min(found["year"], found["month"], found["day"]) >= 0:
            break
    else:
        return None

    def stamper(row: Row) -> Stamp | None:
        year, month, day = (whole(cell_at(row, found[part])) for part in ("year", "month", "day"))
        readable = year.isdecimal() and day.isdecimal()
        return Stamp("ymd", (int(year), month_of(month) or 0, int(day)), None) if readable else None

    return stamper, (found["year"], found["month"], found["day"]), found["minute"]


def names_a_time(label: str) -> bool:
    """Whether a bare number under this header may be a date or a time."""
    return bool(_TIME_WORDS.search(label))


def is_in_utc(label: str, stamps: Sequence[Stamp]) -> bool:
    """Whether a column's times are real ones as they stand: its header says UTC, or each has its offset."""
    return bool(re.search(r"(utc|gmt)(?! ?[-+])", label)) or all(
        stamp.clock and stamp.clock.offset is not None for stamp in stamps
    )


def date_column(sample: Rows, label: Callable[[int], str]) -> tuple[Stamper, tuple[int, ...], int] | None:
    """Find the column of dates, and return it as `from_parts` does. Of several, UTC and starts are preferred."""
    found = []
    for column in range(max(map(len, sample))):
        name = label(column)
        counted = names_a_time(name)
        stamps = [
            stamp
            for row in sample
            if (stamp := stamp_of(cell_at(row, column), counted=counted)) and (stamp.day("dmy") or stamp.day("mdy"))
        ]
        if len(stamps) > 0.7 * len(sample) and len(set(stamps)) > 1 - (len(sample) < 30):
            timed = len({stamp.clock for stamp in stamps}) > 1
            found.append((bool(END_WORDS.search(name)), not is_in_utc(name, stamps), not timed, column, counted))
    if not found:
        return None
    *_, best, counted = min(found)
    return lambda row: stamp_of(cell_at(row, best), counted=counted), (best,), -1


def day_fraction(entry: Entry) -> Clock | None:
    """The time of day in an Excel time that has lost its format: 0.25 is 06:00."""
    if isinstance(entry, float) and 0 <= entry <= 1 and abs(entry * 288 - round(entry * 288)) < 1e-3:
        return Clock(round(entry * 288) * DAY // 288)
    return None


def _counts_on(sample: Rows, column: int) -> bool:
    """Whether a column of whole numbers never starts again, as one of times of day does."""
    rows = {id(row): row for row in sample}.values()  # a row may have been sampled twice
    counts = [int(text) for row in rows if (text := whole(cell_at(row, column))).isdecimal()]
    return len(counts) > 25 and len(set(counts)) == len(counts)


def time_column(sample: Rows, after: tuple[int, ...], label: Callable[[int], str]) -> tuple[int, bool] | None:
    """The column with the time of day, and whether it is a bare number."""
    others = set(range(max(map(len, sample)))) - set(after)
    has_start = any(START_WORDS.search(label(at)) for at in others)

    def doubts(at: int) -> tuple[bool, ...]:
        """Reasons against a column: it holds ends, counts the year's hours, or stands before the date."""
        return has_start and bool(END_WORDS.search(label(at))), _counts_on(sample, at), at < after[0]

    for column in sorted(sorted(others), key=doubts):
        cells = [cell_at(row, column) for row in sample]
        if len(set(cells)) < 2:
            continue
        named = _TIME_WORDS.search(label(column))
        if _mostly([re.fullmatch(r"\d{1,3}[ab*]?", whole(cell).lower()) for cell in cells]):
            if named or (column == max(after) + 1 and not label(column)):
                return column, all(float(text) <= 100 for cell in cells if (text := text_of(cell)).isdecimal())
        elif (named and all(map(day_fraction, cells))) or (
            _mostly([clock_of(cell) for cell in cells]) and (named or not any(map(numeric, cells)))
        ):
            return column, False
    return None
