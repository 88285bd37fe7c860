"""How numbers, dates and lists are written: the one place that knows. They follow the language in use.

English needs no tables, so Babel is loaded only for another language. Nothing here follows the computer's locale, but
for the marks that the window sets.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime

from solver.text.language import ENGLISH, _, named, ngettext, spoken

MONTHS = (
    "January", "February", "March", "April", "May", "June",
    "July", "August", "September", "October", "November", "December",
)  # fmt: skip
_WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")


@dataclass
class Marks:
    """The decimal mark, and the mark between thousands."""

    decimal: str = "."
    group: str = ","


marks = Marks()  # of English text; the window sets these from the user's locale


def with_marks(text: str) -> str:
    """A number as Python formats it, with the marks of the language in use."""
    own = marks
    if (code := spoken().code) != ENGLISH:
        from babel.numbers import get_decimal_symbol, get_group_symbol

        own = Marks(get_decimal_symbol(code), get_group_symbol(code))
    if (own.decimal, own.group) == (".", ","):
        return text
    return text.translate({ord(","): own.group, ord("."): own.decimal})


def number(value: float, decimals: int = 0) -> str:
    """A number with so many decimals, and never -0."""
    return with_marks(f"{round(value, decimals) + 0.0:,.{decimals}f}")


def _decimals(value: float, digits: int) -> int:
    """How many decimals give so many significant digits once the value is rounded: 9.996 to three is 10.0."""
    return digits - 1 - math.floor(math.log10(abs(float(f"{value:.{digits}g}"))))


def rounded(value: float, digits: int = 3) -> str:
    """A number to so many significant digits, but never coarser than whole numbers."""
    return number(value, min(max(_decimals(value, digits), 0), 6) if abs(value) > 1e-7 else 0)


def roughly(value: float, digits: int = 3, *, finest: int = 6) -> str:
    """A number to so many significant digits, and at most `finest` decimals: 52,783 becomes 52,800."""
    if abs(value) <= 1e-7:
        return number(0)
    decimals = min(_decimals(value, digits), finest)
    return number(round(value, decimals), max(decimals, 0))


def significant(value: float, digits: int = 6) -> str:
    """As `rounded`, but with no zeros at the end of the decimals: 0.25, 18 or 1,200."""
    return number(value) if abs(value) >= 10**digits - 0.5 else with_marks(f"{value:,.{digits}g}")


def exact(value: float) -> str:
    """A number with all the digits that a planner may have typed."""
    return with_marks(f"{value:,.10g}" if abs(value) < 1e10 else f"{value:,.0f}")


def with_percent_sign(figure: str) -> str:
    """A figure that is already written out, as a percentage. Some languages set the sign apart."""
    return _("{figure}%").format(figure=figure)


def percent(share: float) -> str:
    """A share from 0 to 1 as a percentage, which never reads as 0% or 100% unless it is."""
    return with_percent_sign(number(min(share * 100, 99.9), 1) if 0.995 <= share < 1 else rounded(share * 100, 2))


def month_name(month: int, *, short: bool = False) -> str:
    """The name of a month. January is 1."""
    if (code := spoken().code) == ENGLISH:
        return MONTHS[month - 1][: 3 if short else None]
    from babel.dates import get_month_names

    return str(get_month_names("abbreviated" if short else "wide", "stand-alone", code)[month])


def weekday_name(day: date, *, short: bool = False) -> str:
    """The day of the week on which a date falls."""
    if (code := spoken().code) == ENGLISH:
        return _WEEKDAYS[day.weekday()][: 3 if short else None]
    from babel.dates import get_day_names

    return str(get_day_names("abbreviated" if short else "wide", "stand-alone", code)[day.weekday()])


def date_text(day: date, *, short: bool = False) -> str:
    """A date, such as `5 January 2026`."""
    return _("{day} {month} {year}").format(day=day.day, month=month_name(day.month, short=short), year=day.year)


def hour_text(time: datetime) -> str:
    """An hour without its year, such as `5 January 07:00`."""
    return _("{day} {month} {time}").format(day=time.day, month=month_name(time.month), time=f"{time:%H:%M}")


def listed(items: Iterable[str], most: int | None = None) -> str:
    """A list in words, such as `a, b and c`. Of more than `most` items, the rest are only counted, unless one is left.

    Three or more items are parted by semicolons if one has a comma in it.
    """
    words = list(map(named, items))
    if most is not None and (rest := len(words) - most) > 1:
        words[most:] = [ngettext("{count} more", "{count} more", rest).format(count=number(rest))]
    if len(words) > 2 and any(", " in each for each in words):
        return _("{items}; and {last}").format(items="; ".join(words[:-1]), last=words[-1])
    if (code := spoken().code) == ENGLISH:
        return " and ".join(filter(None, (", ".join(words[:-1]), *words[-1:])))
    from babel.lists import format_list

    return format_list(words, locale=code)
