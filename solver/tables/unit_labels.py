"""Units that stand outside the headers: in a row next to them, or in a column of their own."""

import re
from collections.abc import Iterator, Mapping

from solver.errors import Problem
from solver.tables.columns import Column, Sheet
from solver.tables.table import Table
from solver.text.cells import CellError, Value, is_dash, quoted, shown
from solver.text.names import fold, squash
from solver.text.numbers import is_numeric
from solver.text.units import conversion, is_celsius, parse_unit, split_header

UNIT_LABELS = ("unit", "units", "enhet", "enheter", "enhed", "einheit", "yksikkö", "eining")


def is_unit(text: str) -> bool:
    """Whether this is a unit that we know."""
    return is_celsius(text) or parse_unit(text) is not None


def looks_like_unit(text: str) -> bool:
    """Whether this is probably meant as a unit, known or not."""
    return is_unit(text) or bool(re.search(r"/|wh|\b[kmgt][wj]\b", fold(text)))


def unit_factor(unit: str, sheet: Sheet, column: Column, currency: str) -> float:
    """The factor from a unit, as typed in a header or a cell, to the column's own. Raises CellError if it has none."""
    if column.year or (not column.unit and squash(unit) in ("no", "n", "number", "count", "st")):
        return 1.0  # Last year (yyyy), Units (no.)
    if not column.unit and (known := parse_unit(unit)) and known.kinds == {("day", 1)} and sheet.monthly:
        return 1.0  # Workdays (days)
    return conversion(unit, column.unit, currency, ("month",) if sheet.monthly else sheet.spans)


def factor_for(unit: str, column: Column, *, hourly: bool = False) -> float | None:
    """The factor from this unit to the column's, in whichever currency; None if it is of another kind."""
    try:
        return conversion(unit, column.unit, "", ("hour",) if hourly else ("month", "year"))
    except CellError:
        return None


def bare_unit(cell: Value) -> str:
    """A unit without its brackets or "in": `[MWh]` and `in MWh` give MWh."""
    text = shown(cell).strip()
    name, unit = split_header(f"_ {text}")
    return re.sub(r"^in? ", "", unit if name == "_" else text)


def units_in_row(row: Mapping[int, Value], headers: Mapping[int, str], words_at: set[int]) -> dict[int, str]:
    """The unit of each column, if this is a row of units. `words_at` are the columns that hold names and choices."""
    units = {}
    for at, cell in row.items():
        if at not in headers or is_dash(cell) or cell == headers[at] or squash(shown(cell)) in UNIT_LABELS:
            continue
        if at in words_at or not isinstance(cell, str) or is_numeric(cell):
            return {}
        units[at] = bare_unit(cell)
    return units if any(map(looks_like_unit, units.values())) else {}


def unit_column_problems(table: Table) -> Iterator[Problem]:
    """Errors where a column of units, which is not read, disagrees with the header of the numbers beside it."""
    ours = {column.name: column for column in table.sheet.columns}
    hourly = table.sheet.hourly
    for units in (field for field in table.others if squash(field.name) in UNIT_LABELS):
        near = sorted(table.fields, key=lambda field: abs(field.value_column - units.value_column + 0.1))
        numbers = [
            (field, column)
            for field in near
            if (column := ours.get(field.name, table.sheet.per_period)) and column.unit and field is not units
        ]
        for unit in dict.fromkeys(cell for cell in units.cells if isinstance(cell, str) and is_unit(bare_unit(cell))):
            factors = ((f, c, factor_for(bare_unit(unit), c, hourly=hourly)) for f, c in numbers)
            field, column, factor = next((each for each in factors if each[2]), (None, None, None))
            if field and column and factor != factor_for(field.unit, column, hourly=hourly):
                message = (
                    f"The unit here is {quoted(unit)}, but all of {field.name} is read in {field.unit or column.unit}. "
                    "Give its numbers one unit, and put that in brackets in its header."
                )
                yield table.problem(units.name, units.cells.index(unit), message)
