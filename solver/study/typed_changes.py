"""The changes that a planner means by typing into a cell."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from solver.errors import Place
from solver.study.cell_edits import Units, courses_of, declared_column, factor_of, star_takers
from solver.study.changes import Change, apply_changes, cells_named, columns_named, locate
from solver.study.declaration import HEATING, PERIOD_RULES, SETTINGS, VARIANTS, sheet_named
from solver.study.heating_rows import with_heating_rows
from solver.tables.table import Draft, Field, Table
from solver.text.cells import CellError, Value
from solver.text.numbers import as_typed, is_ambiguous, is_number, plain_number, split_number, window_mark, with_unit

_IN_EXCEL = "Press Open in Excel to change it."


@dataclass(frozen=True)
class Target:
    """What can be typed over: a cell, or like cells of several rows."""

    cells: Sequence[Change]  # without a value
    text: str  # what it holds, as it would be typed
    choices: Sequence[str] = ()  # if it must be one of some words


def _cell_at(draft: Draft, place: Place) -> tuple[Table, Field, int]:
    for table in (each for each in draft.tables.values() if each.title == place.sheet):
        for field in (each for each in table.fields if each.value_column == place.column):
            if table.sheet.is_settings and field.header.row == place.row:
                return table, field, 0
            if not table.sheet.is_settings and place.row in table.rows:
                return table, field, table.rows.index(place.row)
    raise CellError(f"This cell is no input. {_IN_EXCEL}")


def _heating_names(draft: Draft, table: Table, column: str, index: int) -> list[str]:
    """The districts' rows that a typed row of Heating stands for in this column.

    A row with * stands for the districts that have no figure of their own there.
    """
    made, row = with_heating_rows(draft).tables[HEATING], table.rows[index]
    names, takers = made.row_names(), star_takers(table, made, column).get(row)
    if takers is None:
        return [names[made.rows.index(row)]]
    if not takers:
        raise CellError(
            "Every district has a figure of its own here. Change theirs, or all of them with Change an input."
        )
    alias = made.aliases[takers[0]]
    return [alias] if len(takers) == made.aliases.count(alias) else [names[each] for each in takers]


def target_at(draft: Draft, place: Place) -> Target:
    """What typing into a cell changes. Raises CellError, which says why, if no change can name just that cell."""
    table, field, index = _cell_at(draft, place)
    sheet = table.sheet
    if sheet in (*VARIANTS, PERIOD_RULES):
        raise CellError(f"A What if does not change the sheet {sheet.name}. {_IN_EXCEL}")
    if sheet.hourly:
        raise CellError("A What if changes whole months, not single hours. Press Change an input, or Open in Excel.")
    if field.own or (field in table.others and not sheet.reads_others):
        raise CellError(f"This column is your own. {_IN_EXCEL}")
    if field.name in (sheet.key.name, sheet.second_key, "District"):
        raise CellError(
            f"This cell says {'how the workbook is read' if sheet is SETTINGS else 'which row it is'}. {_IN_EXCEL}"
        )
    if sheet is SETTINGS:
        cells = [Change(sheet.name, field.name, "", None)]
    elif sheet is HEATING and with_heating_rows(draft).tables[HEATING].aliases:
        cells = [Change(sheet.name, name, field.name, None) for name in _heating_names(draft, table, field.name, index)]
    else:
        cells = [Change(sheet.name, table.row_names()[index], field.name, None)]
        if not cells[0].row or cells_named(draft, cells[0]) != {(field.name, index)}:
            raise CellError(f"This row has no name of its own, by which a What if could tell it. {_IN_EXCEL}")
    column = declared_column(draft, sheet, field.name)
    return Target(cells, as_typed(field.cells[index]), column.choices if column else ())


def target_of(draft: Draft, cell: Change) -> Target:
    """The cells that a change names. Their text is empty unless they all hold the same."""
    cells, column, _ = locate(with_heating_rows(draft), cell)
    return Target([cell], as_typed(cells[0]) if len(set(cells)) == 1 else "", column.choices if column else ())


def typed_value(draft: Draft, cell: Change, text: str) -> Value:
    """The value that is meant by typing this for a cell. The window's decimal mark settles a doubtful 1.500."""
    column, text = locate(draft, cell)[1], text.strip()
    number = text.lstrip("*× ")
    mark = window_mark()
    if column is None or column.kind == "number":
        if is_number(number) and "%" not in number:
            value = plain_number(number, mark)
            return value if number == text else f"*{value:.15g}"
        if is_ambiguous(text):
            return with_unit(*split_number(text, mark))
    return text or None


def _plain(draft: Draft, change: Change) -> set[Value]:
    """The values of the cells that a change names, as numbers in their headers' units where they are such."""
    table = draft.tables.get(sheet_named(change.sheet) or SETTINGS)
    named = cells_named(draft, change) if table and table.rows else set()
    units = {name: Units(draft, table, name) for name in {name for name, _ in named}} if table else {}
    return {units[name].plain(table.cells(name)[index]) for name, index in named} if table else set()


def _along_the_outlook(draft: Draft, change: Change, old: set[Value], new: set[Value]) -> Change:
    """A new number for a cell that the Outlook moves becomes a factor, so that the cell goes on moving."""
    if factor_of(change) is None and len(old) == len(new) == 1 and courses_of(draft, change):
        (before,), (after,) = old, new
        scales = all(column.unit != "°C" for column in columns_named(draft, change))
        if scales and isinstance(before, float) and isinstance(after, float) and before * after > 0:
            return replace(change, value=f"*{after / before:.15g}")
    return change


def with_typed(draft: Draft, listed: Sequence[Change], target: Target, text: str) -> list[Change]:
    """The list of changes, once this is typed over the target. Typing what the workbook has takes a change back."""
    replaced = {cell.target for cell in target.cells}
    others = [each for each in listed if each.target not in replaced]
    before, first = apply_changes(draft, others), target.cells[0]
    change = replace(first, value=typed_value(before, first, text))
    after = apply_changes(before, [change])
    if len(after.problems) == len(before.problems):  # or else solving says what is wrong
        old, new = _plain(before, change), _plain(after, change)
        if len(target.cells) == len(old) == 1 and old == new:
            return others
        change = _along_the_outlook(before, change, old, new) if len(target.cells) == 1 else change
    return [*others, *(replace(cell, value=change.value) for cell in target.cells)]


def outlook_remarks(draft: Draft, changes: Sequence[Change]) -> list[str]:
    """Sentences on what the changes do to the rows of the Outlook that move the same cells."""
    remarks = [
        f'The Outlook\'s "{course.name}" is scaled along with it, in every year.'
        if factor_of(change) is not None
        else f'The new value holds in every year, in place of the Outlook\'s "{course.name}".'
        for change in changes
        for course in courses_of(draft, change)
    ]
    return list(dict.fromkeys(remarks))
