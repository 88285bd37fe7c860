"""The planner's own columns of Districts, as cells of Heating name them."""

from dataclasses import dataclass

from solver.errors import Problem, warning_at
from solver.tables.columns import Column
from solver.tables.table import Field, Table
from solver.tables.unit_labels import factor_for, is_unit, looks_like_unit
from solver.text.cells import Fault, Value
from solver.text.language import N_
from solver.text.messages import message
from solver.text.names import fold
from solver.text.numbers import is_number, with_unit
from solver.text.units import parse_unit
from solver.warning_kinds import Kind


@dataclass(frozen=True)
class NamedColumn:
    """A column of Districts that a cell names. With a `fault`, its figures cannot be used for that cell."""

    field: Field
    fault: Fault | None = None
    warning: Problem | None = None

    def figure(self, index: int) -> Value:
        """One district's figure, with the unit of the column that it stands in."""
        cell, unit = self.field.cells[index], self.field.stated_unit
        if cell is None:
            return Fault(f'names the column "{self.field.name}" of Districts, which is blank here. Type 0 for none.')
        if not unit or parse_unit(unit) is None:
            return cell
        if isinstance(cell, str) and is_number(cell) and "%" not in cell:
            return f"{cell} {unit}"
        return with_unit(cell, unit) if isinstance(cell, float) else cell


def _fits(field: Field, column: Column) -> bool:
    return column.year or factor_for(field.stated_unit, column) is not None


def _alone(field: Field, column: Column, *, in_full: bool) -> NamedColumn:
    """The only column of a name, with a fault if its bracket is no unit.

    Such a bracket passes where the cell names it too (`in_full`), as a part of the column's name.
    """
    unit = field.unit
    if not unit or column.year or parse_unit(unit):  # a unit of the wrong kind is refused when the cell is read
        return NamedColumn(field)
    if looks_like_unit(unit) or any(map(parse_unit, unit.split())):
        reason = f'names the column "{field.name}" of Districts, whose unit "{unit}" is not known.'
    elif in_full:
        return NamedColumn(field)
    else:
        reason = (
            f'names the column "{field.title}" of Districts, but "{unit}" is not a unit. Put the unit in the '
            f'brackets. If they are a part of the name, type "{field.title}" in Heating.'
        )
    return NamedColumn(field, Fault(reason))


def named_column(districts: Table, text: str, column: Column) -> NamedColumn | None:
    """The column that this text in a `column` of Heating names, with or without its unit; None if it names none."""
    named = [field for field in districts.others if fold(text) in (fold(field.name), fold(field.title))]
    if not named:
        return None
    first, *rest = [field for field in named if field.filled] or named[:1]
    if not rest:
        return _alone(first, column, in_full=fold(text) == fold(first.title))
    # A namesake in a unit of another kind cannot be the one that is meant.
    possible = [field for field in (first, *rest) if _fits(field, column) or not is_unit(field.unit)]
    fitting = [field for field in possible if _fits(field, column)]
    if len(possible) == len(fitting) == 1:
        return NamedColumn(fitting[0])
    if fitting == [first] and first.unit:
        says = N_('Heating names "{name}", which is taken to be "{taken}" and not "{other}". Rename one to be sure.')
        wording = message(says, name=text, taken=first.title, other=possible[1].title)
        return NamedColumn(first, warning=warning_at(possible[1].header, Kind.NAMESAKE_COLUMN, wording))
    reason = (
        f'names "{text}", but Districts has both "{first.title}" here and "{rest[0].title}" in {rest[0].header}. '
        "Rename the one that is not meant."
    )
    return NamedColumn(first, Fault(reason))
