"""Years and lists of years, also after a spreadsheet has made a date or one number of them."""

import re
from contextlib import suppress
from datetime import datetime
from itertools import pairwise

from solver.text.cells import CellError, ContentError, Value, quoted, shown
from solver.text.names import fold

_EXAMPLE = "Type years with a comma and a space between, such as 2026, 2030, 2035."
_EXACT_DIGITS = 15  # all that Excel keeps of a number
_DAY_ZERO = datetime(1899, 12, 30)


def year_of_date(date: datetime) -> int:
    """The year that a date cell stands for.

    2035 typed into a cell that is formatted as a date becomes day 2035 of Excel's calendar, which is 27 July 1905.
    """
    day = (date - _DAY_ZERO).days
    return day if 1900 <= day <= 2300 else date.year


def year_in_header(header: str) -> int | None:
    """The year that a header names, as `2035`, `Year 2035` or a date. None if it names none."""
    if re.fullmatch(r"\d{4}-\d\d-\d\d 00:00", header):
        with suppress(ValueError):
            header = str(year_of_date(datetime.fromisoformat(header)))
    named = re.fullmatch(r"(?:year |år |jahr |vuosi )?((?:19|2[0-2])[0-9]{2})", fold(header))
    return int(named[1]) if named else None


def _run_together(number: float) -> list[str]:
    """The years in a number that a spreadsheet has made of a list.

    `2026,2030` becomes 2026.203 where the comma is the decimal mark, and 20262030 where it marks thousands.
    """
    whole, _, fraction = f"{number:.4f}".partition(".")
    digits = whole + (fraction if int(fraction) else "")
    if len(digits) > _EXACT_DIGITS or len(digits) % 4 or abs(round(number, 4) - number) > 1e-9:
        raise ContentError(f"holds the number {shown(number)}, which Excel may have made of what you typed. {_EXAMPLE}")
    return re.findall("....", digits)


def year_list(cell: Value) -> tuple[int, ...]:
    """The rising years of a cell such as `2026, 2030`. Raises CellError if it holds anything else."""
    if isinstance(cell, datetime):
        raise ContentError(f"holds the date {quoted(cell)}, which Excel may have made of what you typed. {_EXAMPLE}")
    if re.search(r"\.\s*\.|…", shown(cell)):
        raise ContentError(f"is {quoted(cell)}, but the dots are not filled in. Type the year of every stage.")
    words = (
        _run_together(cell)
        if isinstance(cell, float)
        else [word for word in re.split(r"[\s,;./&]+|\b(?:and|och|og|und|ja)\b", shown(cell)) if word]
    )
    if not words or not all(re.fullmatch(r"(19|2[0-2])[0-9]{2}", word) for word in words):
        raise CellError(f"cannot read {quoted(cell)} as the years in which stages start. {_EXAMPLE}")
    years = tuple(map(int, words))
    for before, after in pairwise(years):
        if after <= before:
            raise ContentError(f"has {after} after {before}, but the years must rise. {_EXAMPLE}")
    return years
