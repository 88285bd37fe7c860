"""A sheet's table as it was found: cells not yet read as numbers, each with its place."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Protocol

from solver.errors import Place, Problem, warning_at
from solver.tables.columns import Sheet
from solver.text.cells import Value, one_line, shown
from solver.text.language import N_
from solver.text.messages import Message, Wording, message, paragraph
from solver.text.names import fold
from solver.text.numbers import factor_hint
from solver.text.units import name_with_unit, parse_unit, split_header
from solver.warning_kinds import Kind


@dataclass(frozen=True)
class Origin:
    """The change that set a cell: where it stands, if in a workbook, and what a message calls it."""

    place: Place
    wording: Message


@dataclass(frozen=True)
class Field:
    """One column of a table, or one setting."""

    name: str  # ours where it is one of ours, else as typed
    unit: str  # as typed
    cells: tuple[Value, ...]
    header: Place  # has no row if a change added the column
    value_column: int = 0  # where its cells stand in the sheet
    changed: Mapping[int, Origin] = field(default_factory=dict)  # of the cells that a change has set
    origins: Mapping[int, Place] = field(default_factory=dict)  # of cells that were taken from another row or sheet
    own: bool = False  # the planner's, although a later format version has a column of this name
    columns_taken: Mapping[int, str] = field(default_factory=dict)  # the header of each cell that Districts gave

    @property
    def stated_unit(self) -> str:
        """Its unit, also where the bracket was kept in the name to tell the column from a namesake."""
        kept = split_header(self.name)[1]
        return self.unit or (kept if kept and parse_unit(kept) else "")

    @property
    def title(self) -> str:
        """The header, with its unit."""
        return name_with_unit(self.name, self.unit)

    @cached_property
    def filled(self) -> bool:
        """Whether any of its cells holds something."""
        return any(cell is not None for cell in self.cells)


@dataclass(frozen=True)
class Table:
    """The table on one sheet, as columns of unread cells. Settings is one row, with a field for each setting."""

    sheet: Sheet
    title: str  # the sheet's name as typed
    header: Place
    rows: tuple[int, ...]  # where each row stands in the sheet
    fields: tuple[Field, ...]
    problems: tuple[Problem, ...] = ()
    aliases: tuple[str, ...] = ()  # for each row, a name that it shares with the others made from the same row
    notes: Mapping[Place, str] = field(default_factory=dict)  # the texts of its Note column, which are no input
    too_large: bool = False  # it is past a limit, and so was not read

    @cached_property
    def _by_name(self) -> dict[str, Field]:
        """The fields by name and by whole header. A whole header wins over a name, and the first over the rest."""
        fields = [each for each in reversed(self.fields) if not each.own]
        return {fold(each.name): each for each in fields} | {fold(each.title): each for each in fields}

    def find(self, name: str) -> Field | None:
        """The column of this name or whole header, in any letter case."""
        return self._by_name.get(fold(name))

    def has(self, name: str) -> bool:
        """Whether the column is there, with something in it."""
        return (found := self.find(name)) is not None and found.filled

    def cells(self, name: str) -> tuple[Value, ...]:
        """A column's cells; all blank if the table lacks it."""
        found = self.find(name)
        return found.cells if found else (None,) * len(self.rows)

    @cached_property
    def others(self) -> tuple[Field, ...]:
        """The columns that are not declared: periods, profiles and the planner's own."""
        ours = {column.name for column in self.sheet.columns}
        return tuple(each for each in self.fields if each.name not in ours or each.own)

    @cached_property
    def empty(self) -> bool:
        """Whether it has no content. Months alone, as in a blank study, do not count."""
        return not any(each.filled for each in self.fields if not (self.sheet.monthly and each.name == "Month"))

    @property
    def unreadable(self) -> bool:
        """Whether no table was found on the sheet. Its problems then say why."""
        return bool(self.problems) and not self.fields

    def place(self, name: str, index: int = 0) -> Place:
        """Where the cell of this column and row is; or the start of the row, if the workbook lacks the column."""
        found = self.find(name)
        if self.sheet.is_settings:
            row = found.header.row if found else 0
            return Place(self.title, row, found.value_column) if found and row else self.header
        if found and index in found.origins:
            return found.origins[index]
        column = found.value_column if found and found.value_column else self.header.column
        return Place(self.title, self.rows[index] if column else 0, column)

    def problem(self, name: str, index: int, text: str) -> Problem:
        """An error in a cell. If a change set the cell, it says which, and stands where that change does."""
        place, change = self.blamed(name, index)
        if (change or self.sheet.years) and (hint := factor_hint(self.cells(name)[index])):
            text = f"{text} {hint}"
        return Problem(place, f"{text} ({change})" if change else text)

    def warning(self, name: str, index: int, kind: Kind, wording: Wording) -> Problem:
        """As `problem`, for a warning."""
        place, change = self.blamed(name, index)
        if change:
            wording = message(N_("{warning} ({origin})"), warning=wording, origin=change)
        elif (found := self.find(name)) and (header := found.columns_taken.get(index)):
            taken = message(N_('The figure is from the column "{column}" of Districts.'), column=header)
            wording = paragraph([wording, taken])
        return warning_at(place, kind, wording)

    def blamed(self, name: str, index: int) -> tuple[Place, Message | None]:
        """Where a cell's value was typed, and the change that put it into the cell, if one did."""
        found = self.find(name)
        origin = found.changed.get(index) if found else None
        if origin is None:
            return self.place(name, index), None
        return origin.place if origin.place.sheet else self.place(name, index), origin.wording

    def past_limit(self, place: Place, text: str) -> "Table":
        """The table without its contents, and with just the error that says which limit it is past."""
        return Table(self.sheet, self.title, Place(self.title), (), (), (Problem(place, text),), too_large=True)

    def row_names(self) -> list[str]:
        """What each row is called in a change."""
        keys = [shown(cell).strip() for cell in self.cells(self.sheet.key.name)]
        if second := self.sheet.second_key:
            return [f"{key}: {shown(part).strip()}" for key, part in zip(keys, self.cells(second), strict=True)]
        return keys

    def row_indices(self) -> dict[str, int]:
        """The index of each row, by the name that a checked study knows it by."""
        return {one_line(name): index for index, name in enumerate(self.row_names())}

    def missing_columns(self, *names: str) -> list[Problem]:
        """An error for each of these columns that the table lacks."""
        return [Problem(self.header, f'The column "{name}" is missing.') for name in names if not self.find(name)]


class OtherSheets(Protocol):
    """The sheets that are not ours by name. They are read only when a cell names one."""

    names: tuple[str, ...]

    def table(self, name: str, sheet: Sheet) -> Table:
        """The named sheet, read as if it were our `sheet`."""


@dataclass(frozen=True)
class Draft:
    """All the tables of a workbook, before they are checked."""

    tables: Mapping[Sheet, Table]
    problems: tuple[Problem, ...] = ()
    version: int = 1
    other_sheets: OtherSheets | None = None
    before_changes: "Draft | None" = None
    changes: tuple[Any, ...] = ()  # those that have been made since
    packed_map: str = field(default="", repr=False)  # the shapes of its districts and pipes, if it has a map
    stored_texts: tuple[str, ...] = field(default=(), repr=False)  # the facts behind the names and Notes that we wrote

    @property
    def own(self) -> "Draft":
        """The draft as the workbook has it, before any change."""
        return self.before_changes or self

    def table_or_blank(self, sheet: Sheet) -> Table:
        """The sheet's table, or one with no rows or columns if the workbook lacks the sheet."""
        return self.tables.get(sheet) or Table(sheet, sheet.name, Place(sheet.name), (), ())

    def filled(self, sheet: Sheet) -> Table | None:
        """The sheet's table; None if it is missing or empty."""
        table = self.tables.get(sheet)
        return table if table and not table.empty else None
