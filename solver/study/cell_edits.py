"""Turns changes into edits of the workbook's own cells, after which the workbook is the changed study."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from solver.errors import Place
from solver.study.changes import Change, apply_changes, cell_value, cells_named
from solver.study.declaration import EVERY, HEATING, OUTLOOK, PERIOD_TEMPERATURE, sheet_named
from solver.study.heating_rows import with_heating_rows
from solver.study.outlook import Course, read_outlook
from solver.study.period_changes import period_names
from solver.study.settings import currency_of
from solver.study.timeline.period_parts import temperature_of
from solver.tables.columns import Column, Profile, Sheet
from solver.tables.reader import Reader
from solver.tables.table import Draft, Field, Table
from solver.text.cells import CellError, Percent, Scaled, Value, shown
from solver.text.names import fold
from solver.text.numbers import plain_number

Names = tuple[tuple[str, str], ...]  # by column: what a row that is to be added is called
ADDED = 2_000_000  # rows and columns that a workbook lacks are numbered from here, beyond those of any sheet


@dataclass(frozen=True)
class Edit:
    """One cell's new value. A number is in the unit of its header. A value that is still Scaled cannot be written."""

    sheet: Sheet
    row: int | Names  # its number in the sheet, or the names of a row to add; not used for a setting
    column: str
    value: Value
    fraction: float | None = None  # the number to store, if the cell is formatted as a percentage


def declared_column(draft: Draft, sheet: Sheet, name: str) -> Column | None:
    """The declaration of a sheet's column. None for a profile, a year of the Outlook, or the planner's own."""
    periods = period_names(draft) if sheet.period_column else []
    if name in map(temperature_of, periods):
        return PERIOD_TEMPERATURE
    found = next((each for each in sheet.columns if each.name == name), None)
    return found or (sheet.period_column if fold(name) in map(fold, periods) else None)


def _multiplied(cell: Value) -> Value:
    """A Scaled cell with its factor worked in, where it holds a number or a factor."""
    if not isinstance(cell, Scaled):
        return cell
    match inner := _multiplied(cell.value):
        case float():
            return float(f"{inner * cell.factor:.12g}")
        case Percent(fraction):
            return Percent(fraction * cell.factor)
        case str() if inner.startswith(("*", "×")):
            with suppress(CellError):
                return f"*{plain_number(inner[1:], None if ',' in inner else '.') * cell.factor:.12g}"
    return cell


class Units:
    """Converts the values that changes give one column into the unit of that column's header."""

    def __init__(self, draft: Draft, table: Table, name: str) -> None:
        self._reader, self._table, self._name = Reader(draft, currency_of(draft)), table, name
        column = declared_column(draft, table.sheet, name)
        numbers = column and column.kind == "number"
        self._column = replace(column, low=-math.inf, high=math.inf, usual=None) if column and numbers else None
        size = self._read(1.0)
        self._size = size if isinstance(size, float) else 1.0  # of the header's unit, in the declared one

    def _read(self, cell: Value) -> object:
        return self._reader.read_as(self._table, self._column, self._name, cell) if self._column else None

    def plain(self, cell: Value) -> Value:
        """The value as a number in the header's unit, if it can be read as one, and else as it is."""
        cell = _multiplied(cell)
        read = None if cell is None or isinstance(cell, float) else self._read(cell)
        if isinstance(read, Profile) and read.factor == 1:
            return read.name
        return float(f"{read / self._size:.12g}") if isinstance(read, float) else cell

    def edit(self, row: int | Names, cell: Value) -> Edit:
        """The edit that puts this value into the column, in this row."""
        value, in_percent = self.plain(cell), bool(self._column and self._column.unit.startswith("%"))
        fraction = value * self._size / (100 if in_percent else 1) if isinstance(value, float) else None
        return Edit(self._table.sheet, row, self._name, value, fraction)


def _star_rows(typed: Table) -> dict[str, int]:
    """The number of each row of Heating that is for all districts, by its folded Name."""
    rows = zip(typed.rows, typed.cells("Name"), typed.cells("District"), strict=True)
    return {fold(shown(name)): row for row, name, district in rows if shown(district).strip() == EVERY}


def star_takers(typed: Table, made: Table, column: str) -> dict[int, list[int]]:
    """For each row of Heating with *, the districts' rows that take this column from it.

    `typed` is the sheet as it was typed. The rows are given by their index in `made`, which has one for each district.
    """
    stars, own = _star_rows(typed), dict(zip(typed.rows, typed.cells(column), strict=True))
    takers: dict[int, list[int]] = {row: [] for row in stars.values()}
    for index, (alias, row) in enumerate(zip(made.aliases, made.rows, strict=True)):
        if (star := stars.get(fold(alias))) and (row == star or own[row] is None):
            takers[star].append(index)
    return takers


def _heating_edits(typed: Table, made: Table, name: str, units: Units, cells: Mapping[int, Value]) -> Iterator[Edit]:
    """The edits for one column of Heating. A value that all districts get goes into the row with *.

    Any other goes into the district's own row, which is added if there is none.
    """
    takers, left = star_takers(typed, made, name), dict(cells)
    for star, indices in takers.items():
        if indices and left.keys() >= set(indices) and len({units.plain(left[index]) for index in indices}) == 1:
            yield units.edit(star, left[indices[0]])
            left = {index: left[index] for index in sorted(left.keys() - set(indices))}
    for index, cell in left.items():
        if units.plain(cell) != units.plain(made.cells(name)[index]):
            names = (("Name", made.aliases[index]), ("District", shown(made.cells("District")[index])))
            yield units.edit(names if made.rows[index] in takers else made.rows[index], cell)


def courses_of(draft: Draft, change: Change) -> list[Course]:
    """The rows of the Outlook that move any cell of a change."""
    draft, sheet = with_heating_rows(draft), sheet_named(change.sheet)
    alike = [each for each in read_outlook(draft, currency_of(draft))[0] if sheet_named(each.target.sheet) is sheet]
    cells = cells_named(draft, change) if alike else set()
    return [course for course in alike if cells & cells_named(draft, course.target)]


def factor_of(change: Change) -> float | None:
    """The factor of a change such as `*1.2`. None if the change sets a value instead."""
    with suppress(CellError):
        if isinstance(value := cell_value(change, None, ""), Scaled):
            return value.factor
    return None


def _outlook_factors(draft: Draft, changes: Sequence[Change]) -> dict[Place, float]:
    """The factor for each number in the Outlook that these changes scale.

    A factor scales a cell in every stage, and so also the numbers that the Outlook puts in its place.
    """
    factors: dict[Place, float] = defaultdict(lambda: 1.0)
    for change in changes:
        if (factor := factor_of(change)) is not None:
            for course in (each for each in courses_of(draft, change) if each.kind == "number"):
                if cells_named(draft, course.target) <= cells_named(draft, change):
                    for place in course.places.values():
                        factors[place] *= factor
    return factors


def _row_of(table: Table, index: int) -> int | Names:
    """How an edit names a row: by its number, or by its month if the workbook lacks the sheet."""
    if table.rows[index] or table.sheet.is_settings:
        return table.rows[index]
    return ((table.sheet.key.name, table.row_names()[index]),)


def edits_of(draft: Draft, changes: Sequence[Change]) -> list[Edit]:
    """The edits that write these changes into an unchanged draft's cells.

    A cell that stays as it is gives no edit, nor does a change that names no cell.
    """
    after, edits = apply_changes(draft, changes), list[Edit]()
    factors = _outlook_factors(after, changes)
    for sheet, table in after.tables.items():
        typed = draft.tables.get(sheet)
        for field in table.fields:
            cells = {index: field.cells[index] for index in sorted(field.changed)}
            for index in range(len(table.rows)) if sheet is OUTLOOK else ():
                if factor := factors.get(table.place(field.name, index)):
                    cells[index] = Scaled(field.cells[index], factor)
            if not cells:
                continue
            units = Units(draft, table, field.name)
            if typed and sheet is HEATING and table.aliases:
                found = list(_heating_edits(typed, after.own.tables[HEATING], field.name, units, cells))
            else:
                found = [units.edit(_row_of(table, index), cell) for index, cell in cells.items()]
            old: dict[int | Names, Value] = dict(zip(typed.rows, typed.cells(field.name), strict=True)) if typed else {}
            edits += [each for each in found if each.value != units.plain(old.get(each.row))]
    return edits


def _edited_table(table: Table, edits: Sequence[Edit]) -> tuple[Table, dict[Place, Value]]:
    """The table with the edits made and any rows or columns added, and what each edited cell held before."""
    is_settings, blank = table.sheet.is_settings, (None,) * len(table.rows)
    new_rows = [] if is_settings else list(dict.fromkeys(e.row for e in edits if not isinstance(e.row, int)))
    rows = (*table.rows, *range(ADDED, ADDED + len(new_rows)))
    position = {row: index for index, row in enumerate([*table.rows, *new_rows])}
    given = [(position[names], name, text) for names in new_rows for name, text in names]
    by_column: dict[str, dict[int, Value]] = defaultdict(dict)
    for index, name, value in [*given, *((0 if is_settings else position[e.row], e.column, e.value) for e in edits)]:
        by_column[name][index] = value
    fields, old = list(table.fields), dict[Place, Value]()
    for number, name in enumerate((name for name in by_column if not table.find(name)), ADDED):
        header = Place(table.title, number, table.header.column) if is_settings else Place(table.title, 0, number)
        fields.append(Field(name, "", blank, header, fields[0].value_column if is_settings else number))
    wider = replace(
        table, rows=rows, fields=tuple(replace(f, cells=(*f.cells, *[None] * len(new_rows))) for f in fields)
    )
    edited = {id(wider.find(name)): cells for name, cells in by_column.items()}
    fields = []
    for field in wider.fields:
        cells = edited.get(id(field), {})
        old |= {wider.place(field.name, index): field.cells[index] for index in cells}
        fields.append(replace(field, cells=tuple(cells.get(index, cell) for index, cell in enumerate(field.cells))))
    return replace(wider, fields=tuple(fields)), old


def with_edits(draft: Draft, edits: Sequence[Edit]) -> tuple[Draft, dict[Place, Value]]:
    """The draft as its sheets would look, and what each edited cell held before."""
    tables, old = dict(draft.tables), dict[Place, Value]()
    for sheet in dict.fromkeys(each.sheet for each in edits):
        tables[sheet], before = _edited_table(
            draft.table_or_blank(sheet), [each for each in edits if each.sheet is sheet]
        )
        old |= before
    return replace(draft, tables=tables), old
