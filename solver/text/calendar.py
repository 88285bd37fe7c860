"""Months, weekdays and times, as they are written in English, the Nordic languages and German."""

import re
import unicodedata
from collections.abc import Callable
from datetime import datetime, timedelta
from functools import lru_cache

from solver.text.cells import CellError, Value, quoted
from solver.text.formats import MONTHS as MONTHS
from solver.text.names import fold

DAYS_IN_MONTH = (31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)
HOURS_IN_YEAR = (8760, 8784)  # a common year, and a leap year

# Finnish is tried last, so that "mar" is March and "marras" is November.
_MONTH_NAMES = (
    "january januari januar janner jaenner, february februari februar feber, march mars marts marz maerz mrz, april,"
    "may maj mai, june juni, july juli, august augusti agust, september, october oktober, november, december desember"
    " dezember",
    "tammikuu, helmikuu, maaliskuu, huhtikuu, toukokuu, kesakuu, heinakuu, elokuu, syyskuu, lokakuu, marraskuu,"
    "joulukuu",
)
_DAY_NAMES = (
    "monday mandag montag, tuesday tisdag tirsdag dienstag, wednesday onsdag mittwoch, thursday torsdag donnerstag,"
    "friday fredag freitag, saturday lordag lørdag samstag, sunday sondag søndag sonntag",
    "maanantai, tiistai, keskiviikko, torstai, perjantai, lauantai, sunnuntai",
)
_ALL = ("all", "*", "alla", "alle", "kaikki", "all year")
_DASH = r"\s*(?:[-–—−]|\.\.|\bto\b|\btill?\b|\bbis\b)\s*"


@lru_cache(maxsize=1024)
def _by_name(word: str, languages: tuple[str, ...], shortest: int) -> int | None:
    """The number of the only name that starts with this word, in the first language that has just one."""
    plain = "".join(c for c in unicodedata.normalize("NFD", fold(word)) if not unicodedata.combining(c)).rstrip(".")
    for language in languages if len(plain) >= shortest else ():
        found = [n for n, names in enumerate(language.split(","), 1) if any(x.startswith(plain) for x in names.split())]
        if len(found) == 1:
            return found[0]
    return None


def month_named(word: str) -> int | None:
    """The month of a name or its abbreviation. January is 1."""
    return _by_name(word, _MONTH_NAMES, 3)


def weekday_named(word: str) -> int | None:
    """The weekday of a name or its abbreviation. Monday is 1."""
    return _by_name(word, _DAY_NAMES, 2)


def month_of(value: Value) -> int | None:
    """The month, 1 to 12, that a cell names as a word, a number or a date."""
    if isinstance(value, datetime):
        return value.month
    if isinstance(value, float):
        number = value % 100 if 190000 < value < 220000 else value
        return int(number) if number in range(1, 13) else None
    if not isinstance(value, str):
        return None
    text = fold(value)
    if word := re.fullmatch(r"(?:\d{1,4}[-./ ]*)?([^\W\d]+)[-.,/ ']*(?:\d{2}|\d{4})?", text):
        return month_named(word[1])
    for pattern in (
        r"(\d{1,2})(?:[.,]0*)?",
        r"\d{4}[-./m](\d{1,2})(?:[-./]\d{1,2}(?:[ t][\d:]+)?)?",
        r"(\d{1,2})[-./]\d{4}",
        r"\d{1,2}\.(\d{1,2})\.\d{2,4}",
    ):
        if digits := re.fullmatch(pattern, text):
            return month_of(float(digits[1]))
    if parts := re.fullmatch(r"(\d{1,2})[-/](\d{1,2})[-/]\d{2,4}", text):
        # Day and month in either order: a month is written with its first or its last day.
        low, high = sorted(map(float, parts.groups()))
        return month_of(low if high > 12 else high if low == 1 else None)
    return None


def means_all(text: str) -> bool:
    """Whether this is a word for every month, day, hour or period."""
    return fold(text) in _ALL


def _cycle(text: str, length: int, number_of: Callable[[str], int | None], example: str) -> frozenset[int]:
    """The numbers in a list of items and ranges, where a range may run round the end, as Nov-Feb does."""
    if means_all(text):
        return frozenset(range(1, length + 1))
    chosen: set[int] = set()
    for part in filter(str.strip, re.split(r"[,;&+]|\b(?:and|och|og|und|ja)\b", fold(text))):
        ends = [number_of(end.strip()) or 0 for end in re.split(_DASH, part.strip())]
        if len(ends) > 2 or not all(ends):
            raise CellError(f"cannot read {quoted(part.strip())}. Write it like {example}.")
        chosen.update((ends[0] - 1 + step) % length + 1 for step in range((ends[-1] - ends[0]) % length + 1))
    if not chosen:
        raise CellError(f"cannot read {quoted(text)}. Write it like {example}.")
    return frozenset(chosen)


def month_set(text: str) -> frozenset[int]:
    """The months of a text such as `Nov-Feb, Apr`. January is 1."""
    return _cycle(text, 12, month_of, '"Nov-Mar" or "Nov-Feb, Apr"')


def weekday_set(text: str) -> frozenset[int]:
    """The weekdays of a text such as `Mon-Fri, Sun`. Monday is 1."""

    def weekday(word: str) -> int | None:
        return int(word) if word in tuple("1234567") else weekday_named(word)

    return _cycle(text, 7, weekday, '"Mon-Fri" or "Sat, Sun"')


def hour_set(text: str) -> frozenset[int]:
    """The hours that start within ranges of the clock: `06-22` is 6 to 21."""
    if means_all(text):
        return frozenset(range(24))
    chosen: set[int] = set()
    for part in re.split(r"[,;]", fold(text)):
        ends = re.fullmatch(rf"\s*(\d\d?)(?:[:.]00)?{_DASH}(\d\d?)(?:[:.]00)?\s*", part)
        if not ends or max(map(int, ends.groups())) > 24:
            raise CellError(f'cannot read {quoted(part.strip())}. Write whole hours, like "06:00-22:00".')
        first, last = map(int, ends.groups())
        chosen.update((first + step) % 24 for step in range((last - first) % 24 or 24))
    return frozenset(chosen)


def time_of(value: Value) -> datetime:
    """A date and hour by the clock, from a date cell or from text whose day and month cannot be mixed up."""
    if isinstance(value, str):
        text = value.strip()
        try:
            if dotted := re.fullmatch(r"(\d\d?)\.(\d\d?)\.(\d{4})(?:\s+(\d\d?)[:.](\d\d)(?:[:.]\d\d)?)?", text):
                day, month, year, hour, minute = (int(part or 0) for part in dotted.groups())
                value = datetime(year, month, day, hour, minute)
            else:
                value = datetime.fromisoformat(re.sub(r" (\d):", r" 0\1:", text.replace("/", "-"))).replace(tzinfo=None)
        except ValueError:
            pass
    if not isinstance(value, datetime) or not 1900 < value.year < 9000:
        raise CellError(f"found {quoted(value)}, but it must be a date and hour, such as 2024-01-31 13:00.")
    # A column made by adding 1/24 drifts by fractions of a second.
    return (value + timedelta(seconds=30)).replace(second=0, microsecond=0)
