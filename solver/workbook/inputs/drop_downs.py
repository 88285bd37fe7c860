"""What the drop-down of a cell offers."""

from collections.abc import Iterable, Mapping
from typing import TypeAlias

from solver.errors import column_letters
from solver.study import declaration as d
from solver.tables.columns import Column, Sheet

# By sheet and column: the sheet's title, and the row and column of the first cell.
Places: TypeAlias = Mapping[tuple[str, str], tuple[str, int, int]]

_NAMES_FROM = {
    ("Settings", "Compare with"): ("Scenarios", "Scenario"),
    ("Plants", "Fuel"): ("Fuels", "Name"),
    ("Retrofits", "Building"): ("Buildings", "Building"),
    ("Retrofits", "Part"): ("Buildings", "Part"),
    ("Heating", "District"): ("Districts", "Name"),
    ("Heating", "Fuel"): ("Fuels", "Name"),
    ("Districts", "Fed by"): ("Pipes", "Name"),
    ("Pipes", "Fed by"): ("Pipes", "Name"),
    ("Futures", "Scenario"): ("Scenarios", "Scenario"),
}
_ROWS = 200


def list_formula(words: Iterable[str]) -> str:
    """Fixed choices as the formula of an Excel drop-down list."""
    return '"' + ",".join(words) + '"'


def choices_for(sheet: Sheet, column: Column, places: Places) -> str:
    """What a column's drop-down offers, as Excel's formula for a list or a range. Empty if it has no drop-down."""
    if column.choices:
        return list_formula(column.choices)
    if sheet.layout == "changes" and column.name == "Sheet":
        return list_formula(each.name for each in d.SHEETS if each not in d.VARIANTS and each.name != sheet.name)
    if place := places.get(_NAMES_FROM.get((sheet.name, column.name), ("", ""))):
        title, row, letters = place[0].replace("'", "''"), place[1], column_letters(place[2])
        return f"'{title}'!${letters}${row}:${letters}${row + _ROWS}"
    return ""
