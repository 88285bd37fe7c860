"""Dates and times of day, in the many ways that publishers write them."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from functools import lru_cache

from solver.series.options import QuestionError
from solver.series.rows import Entry
from solver.text.calendar import month_named, weekday_named

HOUR, DAY = 3600, 86_400  # seconds
_EPOCH = date(1970, 1, 1).toordinal()
_DATES = (
    ("ymd", re.compile(r"(\d{4})[-./](\d\d?)[-./](\d\d?)(?!\d)")),
    ("ymd", re.compile(r"((?:19|20)\d\d)(0[1-9]|1[0-2])([0-3]\d)(?=$|\d\d$|\d{4}$|\d{6}$|\d\d:\d\d|[ tT:_-])")),
    ("dmy", re.compile(r"(\d\d?)\. ?(\d\d?)\. ?(\d{4}|\d\d)(?!\d)\.?")),
    ("either", re.compile(r"(\d\d?)[-/](\d\d?)[-/](\d{4}|\d\d)(?!\d)")),
    ("dmy", re.compile(r"(\d\d?)(?:st|nd|rd|th|:[ae])?[-./ ]*([^\W\d]{3,})[-./, ]*(\d{4}|\d\d)(?!\d)")),
    ("mdy", re.compile(r"([^\W\d]{3,})\.? (\d\d?)(?:st|nd|rd|th)?,? (\d{4})")),
)
_ISO = re.compile(r"(\d{4})-(\d\d)-(\d\d)[ t](\d\d:\d\d(?::\d\d)?(?:z|\+\d\d:\d\d)?)")
_WEEKDAY = re.compile(r"[^\s\d]{2,15} (?:(?:den|der|d\.|the|[-–]) )?(?=\d+\D+\w+[-./, ]|[^\W\d])")  # in any language
_BEFORE_CLOCK = re.compile(r"\(?([^\W\d]{2,})[.,)]*(?: |$)")
_AFTER_CLOCK = re.compile(r",? \(?([^\W\d]{2,})[.)]*$")
_LAST_DATE = re.compile(r"(?:– ?|bis )?(?:\d{4}[-./]\d\d?[-./]\d\d?|\d\d?[-./]\d\d?[-./]\d{4})$")
_YEAR_LAST = re.compile(r"(?:[a-z]{3} )?([a-z]{3} \d\d?) (\d\d:\d\d:\d\d(?: [a-z]{3,4})?) (\d{4})")
_TIME_FIRST = re.compile(r"(\d\d?:\d\d(?::\d\d)?(?: ?[ap]m)?),? (\d+[-./]\d+[-./]\d+)")
_CLOCK = re.compile(
    r"(?:kl\.? ?|klo |h(?:our|e)? ?)?(\d\d?)(?:([ab])(?![m.]))?(?:[:.h]?(\d\d)(?:[:.]?(\d\d)(?:[.,]\d+)?)?)?"
    r" ?([ap]\.?m\.?)? ?(?:uhr|h\b)? ?(?:[ab*]\b|dst)? ?"
    r"(z\b|\(?(?:utc|gmt)\)?(?![-+])|(?:utc|gmt)?[-+]\d\d?(?::?\d\d)?$|\(?(?:cest|cet|mesz|mez|eest|eet|bst|[ecmp][sd]t)\)?)?"
    r"\s*(?:([-–—/]|to |bis |till ).*)?",
)
_NAMED_OFFSETS = {"z": 0, "utc": 0, "gmt": 0, "cet": 1, "mez": 1, "cest": 2, "mesz": 2, "eet": 2, "eest": 3, "bst": 1}
_NAMED_OFFSETS |= {"est": -5, "edt": -4, "cst": -6, "cdt": -5, "mst": -7, "mdt": -6, "pst": -8, "pdt": -7}


@dataclass(frozen=True)
class Clock:
    """A time of day, as read from a cell."""

    seconds: int  # since midnight
    offset: int | None = None  # seconds ahead of UTC, if it is written
    ranged: bool = False  # the start of a range such as 00-01


@dataclass(frozen=True)
class Stamp:
    """A date as read from a row, perhaps with a time of day. Which part is the day may still be open."""

    order: str  # of `parts`: ymd, dmy, mdy, or either of the last two
    parts: tuple[int, int, int]
    clock: Clock | None

    def day(self, either: str) -> int | None:
        """The date as days since 1970, or None if it does not exist. `either` is the order for a doubtful date."""
        return _day(self.parts, either if self.order == "either" else self.order)

    def moment(self, either: str) -> int | None:
        """Seconds since 1970, by the file's clock."""
        day = self.day(either)
        return None if day is None else day * DAY + (self.clock.seconds if self.clock else 0)


def date_of(day: int) -> date:
    """The date that is so many days after 1 January 1970."""
    return date.fromordinal(_EPOCH + day)


@lru_cache(maxsize=65_536)
def _day(parts: tuple[int, int, int], order: str) -> int | None:
    year, month, day = (parts[order.index(letter)] for letter in "ymd")
    year += 0 if year > 99 else 2000 if year < 70 else 1900
    try:
        return date(year, month, day).toordinal() - _EPOCH if 1850 < year < 2200 else None
    except ValueError:
        return None


@lru_cache(maxsize=4096)
def _clock(text: str, dated: bool) -> Clock | None:
    found = _CLOCK.fullmatch(text)
    if not found:
        return None
    hour, _, minute, second, half, zone, ranged = found.groups("")
    hours = int(hour) % 12 + 12 * half.startswith("p") if half else int(hour)
    offset = _NAMED_OFFSETS.get(zone.strip("()"))
    if offset is not None:
        offset *= 3600
    elif signed := re.search(r"([-+])(\d\d?):?(\d\d)?$", zone):
        # 00:00-01:00 is a range; a time zone west of Greenwich follows the seconds.
        if signed[1] == "-" and zone.startswith("-") and not (dated and (second or (int(signed[2]) - hours) % 24 > 1)):
            ranged = "-"
        else:
            offset = (int(signed[2]) * 3600 + int(signed[3] or 0) * 60) * (1 if signed[1] == "+" else -1)
    seconds = hours * 3600 + int(minute or 0) * 60 + int(second or 0)
    return Clock(seconds, offset, bool(ranged)) if seconds <= DAY + 3600 and int(minute or 0) < 60 else None


def clock_of(entry: Entry) -> Clock | None:
    """A time of day that stands in a cell of its own."""
    if isinstance(entry, datetime):  # Excel's 24:00
        return Clock(DAY) if entry.year <= 1900 else None
    if isinstance(entry, time):
        return Clock(round((entry.hour * 3600 + entry.minute * 60 + entry.second + entry.microsecond / 1e6) / 60) * 60)
    return _clock(" ".join(text_of(entry).lower().split()), False)


def text_of(entry: Entry) -> str:
    """A cell as text; a whole number has no decimals."""
    return f"{entry:.15g}" if isinstance(entry, float) else str(entry)


def _from_datetime(moment: datetime, offset: int | None = None) -> Stamp:
    moment = (moment + timedelta(seconds=30)).replace(second=0, microsecond=0)
    return Stamp("ymd", (moment.year, moment.month, moment.day), Clock(moment.hour * 3600 + moment.minute * 60, offset))


def _without_weekday(rest: str) -> str:
    """What follows a date, less a weekday before or after the time."""
    while (word := _BEFORE_CLOCK.match(rest)) and (word[1] in ("at", "um", "klockan") or weekday_named(word[1])):
        rest = rest[word.end() :]
    word = _AFTER_CLOCK.search(rest)
    return rest[: word.start()] if word and weekday_named(word[1]) else rest


def _part(text: str) -> int:
    return int(text) if text.isdigit() else month_named(text.replace("kuuta", "kuu")) or 0


def stamp_of(entry: Entry, *, counted: bool = False) -> Stamp | None:
    """Read a cell as a date, perhaps with a time. With `counted`, Unix time and Excel's day numbers count too."""
    if isinstance(entry, datetime):
        return _from_datetime(entry) if entry.year > 1900 else None
    text = " ".join(text_of(entry).lower().split())
    if (usual := _ISO.fullmatch(text)) and (clock := _clock(usual[4], True)):  # most files, so tried first
        return Stamp("ymd", (int(usual[1]), int(usual[2]), int(usual[3])), clock)
    if turned := _TIME_FIRST.fullmatch(text):
        text = f"{turned[2]} {turned[1]}"
    elif turned := _YEAR_LAST.fullmatch(text):
        text = f"{turned[1]} {turned[3]} {turned[2]}"
    for order, pattern in _DATES:
        if found := pattern.match(text) or ((weekday := _WEEKDAY.match(text)) and pattern.match(text, weekday.end())):
            first, second, third = map(_part, found.groups())
            rest = _without_weekday(text[found.end() :].lstrip(" ,:_-")).lstrip(" t,:_-")
            if _LAST_DATE.match(rest):  # from one date to another
                return Stamp(order, (first, second, third), None)
            rest = re.sub(r" [-–] .*", " -", rest)  # the end of a range is not needed
            clock = _clock(rest, True) if rest else None
            return Stamp(order, (first, second, third), clock) if clock or not rest else None
    if counted and re.fullmatch(r"1\d{9}(\d{3})?", text):
        return _from_datetime(datetime.fromtimestamp(int(text[:10]), UTC), 0)
    if counted and re.fullmatch(r"[345]\d{4}([.,]\d+)?", text):
        return _from_datetime(datetime(1899, 12, 30) + timedelta(days=float(text.replace(",", "."))))
    return None


def date_order(stamps: Iterable[Stamp], told: str) -> str:
    """ "dmy" or "mdy", for dates such as 01/02/2024: as `told`, or as the dates show. Else it is asked for."""
    doubtful = {stamp.parts for stamp in stamps if stamp.order == "either"}
    possible = [order for order in ("dmy", "mdy") if all(parts[order.index("m")] <= 12 for parts in doubtful)]
    if told or all(day == month for day, month, _ in doubtful):
        return told or "dmy"
    if len(possible) != 1:
        first, second, year = next(parts for parts in sorted(doubtful) if parts[0] != parts[1])
        raise QuestionError(
            f"Day and month cannot be told apart in dates such as {first:02}/{second:02}/{year}. Which comes first?",
            "dates",
        )
    return possible[0]
