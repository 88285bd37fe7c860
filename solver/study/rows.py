"""A row of a sheet while it is being checked."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from solver.study.declaration import DISTRICT_HEAT
from solver.tables.columns import Column, Sheet
from solver.tables.reader import BAD, Reader
from solver.tables.table import Table
from solver.text.messages import Wording
from solver.text.names import fold, suggestion
from solver.warning_kinds import Kind

MAX_EFFICIENCY = 1.2
_MAX_COP = 15.0


@dataclass
class Row:
    """One row while it is being checked. A cell that was reported holds BAD, and raises no further problem."""

    reader: Reader
    table: Table
    index: int
    values: dict[str, Any]

    def __getitem__(self, column: str) -> Any:
        return self.values[column]

    def known(self, *columns: str) -> bool:
        """Whether none of these cells has been refused."""
        return all(self[column] is not BAD for column in columns)

    def given(self, column: str) -> bool:
        """Whether the cell says anything but what a blank would."""
        return self.known(column) and self[column] != self.table.sheet.column(column).default

    def refuse(self, column: str, text: str) -> None:
        """Note an error in a cell, and keep further checks off it."""
        self.reader.report(self.table, column, self.index, text)
        self.values[column] = BAD

    def warn(self, column: str, kind: Kind, wording: Wording) -> None:
        """Warn of a cell, which is still used."""
        self.reader.warn(self.table, column, self.index, kind, wording)

    def link(self, column: str, names: Iterable[Any], what: str) -> bool:
        """Give a cell the spelling of the name that it refers to, or refuse it. Returns whether it was found."""
        known = {fold(name): name for name in names if name is not BAD}
        if self.known(column) and fold(self[column]) not in known:
            self.refuse(column, f'There is no {what} "{self[column]}". {suggestion(self[column], known.values())}')
        elif self.known(column):
            self.values[column] = known[fold(self[column])]
        return self.known(column)

    def efficiency_limit(self) -> float:
        """The highest Efficiency that this row of Plants or Heating may have.

        In Heating, a row on any fuel but district heat may be a heat pump.
        """
        if "Type" in self.values:
            return _MAX_COP if self["Type"] in ("heat pump", BAD) else MAX_EFFICIENCY
        return 1.0 if self["Fuel"] == DISTRICT_HEAT else _MAX_COP

    def fields(self) -> dict[str, Any]:
        """The values by the attribute names of the sheet's dataclass."""
        return {column.attribute: self[column.name] for column in self.table.sheet.columns}


def read_rows(reader: Reader, sheet: Sheet) -> list[Row]:
    """The rows of a sheet; none if it is missing or empty."""
    table = reader.draft.filled(sheet)
    return rows_of(reader, table, sheet.columns) if table else []


def rows_of(reader: Reader, table: Table, declared: Iterable[Column]) -> list[Row]:
    """The rows of a table, with these columns read."""
    columns = {column.name: reader.column(table, column) for column in declared}
    return [Row(reader, table, i, {name: cells[i] for name, cells in columns.items()}) for i in range(len(table.rows))]


def unique(rows: Iterable[Row], *columns: str) -> None:
    """Refuse each row that repeats an earlier one in all these columns."""
    seen: dict[tuple[str, ...], Row] = {}
    for row in (row for row in rows if row.known(*columns)):
        first = seen.setdefault(tuple(fold(row[column]) for column in columns), row)
        if first is not row:
            name = ": ".join(row[column] for column in columns)
            place = first.table.place(columns[-1], first.index)
            row.refuse(columns[-1], f'"{name}" is used twice: see {place}. Rename one.')
