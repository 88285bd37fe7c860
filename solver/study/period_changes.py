"""Changes that reach the periods of a month, though they name something else.

A split period's name   means all its parts. Hours or GWh are shared out as the parts were; a price holds for each
Heat                    scales the periods' loads
Outdoor temperature     moves the periods' temperatures by as much
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, TypeAlias

from solver.study.declaration import HEAT_LOAD, HOURS, PERIOD_LOAD, PERIOD_TEMPERATURE
from solver.study.timeline.monthly_sheet import Monthly
from solver.study.timeline.period_parts import temperature_of, whole_periods
from solver.tables.columns import Column
from solver.tables.reader import BAD, Reader
from solver.tables.table import Draft, Table
from solver.text.calendar import month_of
from solver.text.cells import CellError, Scaled, Value, is_dash
from solver.text.names import is_total

NewCell: TypeAlias = tuple[str, Value]  # a column, and the new value of its cell in the row
_ADDED_UP = ("h", "GWh")


def period_names(draft: Draft) -> list[str]:
    """The periods of Hours, each part of a split one by itself."""
    hours = draft.tables.get(HOURS)
    return [each.name for each in hours.others if each.filled and not is_total(each.name)] if hours else []


def parts_of(draft: Draft, table: Table, name: str) -> list[str]:
    """The columns that a name stands for: a split period's parts, or else only itself."""
    periods = period_names(draft) if table.sheet.period_column else []
    return [name] if name in periods else whole_periods(periods).get(name, [name])


def _number(draft: Draft, table: Table, column: Column, name: str, cell: Value) -> Any:
    """What a cell would be read as, if it stood in this column: a number, None or BAD."""
    return Reader(draft).read_as(table, replace(column, default=None), name, cell)


def _is_given(cell: Value) -> bool:
    return cell is not None and not is_dash(cell)


def _is_factor(given: Value) -> bool:
    return isinstance(given, Scaled) and given.value is None


def _shared_out(
    draft: Draft, table: Table, column: Column, names: Sequence[str], index: int, given: Value, unit_of: str
) -> Iterator[NewCell]:
    """New cells for these columns, scaled by a factor or to a new sum. If all are 0, the sum is shared by hours."""
    old = {name: cell for name in names if _is_given(cell := table.cells(name)[index])}
    if isinstance(given, Scaled) and given.value is None:
        yield from ((name, Scaled(cell, given.factor)) for name, cell in old.items())
        return
    wanted = _number(draft, table, column, unit_of, given)
    amounts = [_number(draft, table, column, name, cell) for name, cell in old.items()]
    if wanted is None:
        yield from ((name, None) for name in names)
    elif wanted is BAD:
        raise CellError(f"the value must be a number of {column.unit}, 0 or more, or a factor such as *1.2.")
    elif BAD not in amounts and sum(amounts):
        yield from ((name, Scaled(cell, wanted / sum(amounts))) for name, cell in old.items())
    elif BAD not in amounts:
        hours = _hours(draft, table, names, index)
        hours = hours if any(hours) else [1.0] * len(names)
        yield from (
            (name, Scaled(f"1 {column.unit}", wanted * own / sum(hours)))
            for name, own in zip(names, hours, strict=True)
        )


def _hours(draft: Draft, table: Table, periods: Sequence[str], index: int) -> list[float]:
    assert HOURS.per_period is not None
    sheet, month = Monthly(Reader(draft), HOURS), month_of(table.cells("Month")[index]) or 1
    found = (sheet.read(HOURS.per_period, period)[month - 1] for period in periods)
    return [each if isinstance(each, float) else 0.0 for each in found]


def _moved(draft: Draft, table: Table, index: int, given: Value) -> Iterator[NewCell]:
    """The periods' temperatures, moved by as much as a change moves the month's Outdoor temperature.

    A month that has none of its own is taken to have had the mean of its periods'.
    """
    name, periods = "Outdoor temperature", period_names(draft)

    def degrees(column: str, cell: Value) -> Any:
        return _number(draft, table, PERIOD_TEMPERATURE, column, cell)

    own = {each: degrees(each, table.cells(each)[index]) for each in map(temperature_of, periods) if table.has(each)}
    own = {each: value for each, value in own.items() if isinstance(value, float)}
    if not own or given is None:
        return
    cell = table.cells(name)[index]
    old, new = degrees(name, cell), degrees(name, replace(given, value=cell) if isinstance(given, Scaled) else given)
    if old is None:
        hours = dict(zip(map(temperature_of, periods), _hours(draft, table, periods, index), strict=True))
        old = sum(value * hours[each] for each, value in own.items()) / (sum(hours[each] for each in own) or 1.0)
    if isinstance(old, float) and isinstance(new, float):
        yield from ((each, value + new - old) for each, value in own.items())


def passed_on(draft: Draft, table: Table, name: str, index: int, given: Value) -> tuple[list[NewCell], bool]:
    """The other cells of its row that a change to one cell sets, and whether they take the place of that change."""
    if (column := table.sheet.period_column) is None:
        return [], False
    periods, in_heat = period_names(draft), table.sheet is HEAT_LOAD
    by_period = in_heat and any(_is_given(table.cells(period)[index]) for period in periods)
    parts, replaced = parts_of(draft, table, name), [("Heat", None)] if in_heat and table.has("Heat") else []
    if in_heat and name == "Outdoor temperature":
        return list(_moved(draft, table, index, given)), False
    if by_period and name == "Heat" and given is not None:
        return [*_shared_out(draft, table, PERIOD_LOAD, periods, index, given, name), *replaced], True
    if parts[0] not in periods:
        return [], False
    if in_heat and not by_period and _is_factor(given):
        raise CellError("the month has no load by period to scale. Change its Heat.")
    edits: list[NewCell] = list(replaced) if given is not None else []
    if parts == [name]:
        return edits, False
    if column.unit in _ADDED_UP or _is_factor(given):
        return [*_shared_out(draft, table, column, parts, index, given, parts[0]), *edits], True
    return [(part, given) for part in parts], True
