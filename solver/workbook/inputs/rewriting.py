"""Changing and clearing rows that we wrote earlier, and finding what the planner has typed in them since."""

import math
from collections.abc import Mapping

from solver.errors import Place
from solver.tables.columns import Sheet
from solver.text.cells import Value, shown
from solver.workbook.inputs.annotated import AnnotatedAmendment

NOTE = "Note"
Cells = Mapping[str, str | float]  # by column, in the declared units


class Rewriting(AnnotatedAmendment):
    """An amendment that also changes rows that are there. Rows are named by their numbers in the sheet."""

    def _columns(self, sheet: Sheet) -> dict[str, int]:
        """Where each of the table's columns stands, the planner's own and the Note among them."""
        found = {each.title if each.own else each.name: each.value_column for each in self.draft.tables[sheet].fields}
        return found | ({NOTE: at} if (at := self._present_note_column(sheet)) else {})

    def _is_still(self, sheet: Sheet, column: str, cell: Value, written: str | float | None) -> bool:
        if isinstance(cell, float) and isinstance(written, int | float):
            return math.isclose(cell * self.header_unit(sheet, column)[1], written, rel_tol=1e-8)
        return " ".join(shown(cell).split()) == " ".join(shown(written).split())

    def differing(self, sheet: Sheet, row: int, cells: Cells) -> dict[str, Place]:
        """The cells of a row that differ from these values, by column. A column not given counts as blank."""
        held = self._grid(sheet).get(row, {})
        return {
            column: Place(self._title(sheet), row, at)
            for column, at in self._columns(sheet).items()
            if not self._is_still(sheet, column, held.get(at), cells.get(column))
        }

    def first_free_row(self, sheet: Sheet) -> int:
        """The number of the row below all that the sheet holds."""
        return self._next_row(sheet)

    def put(self, sheet: Sheet, row: int, cells: Cells, keeping: tuple[str, ...] = ()) -> None:
        """Make a row hold just these cells, but for the columns to keep. Only what differs is written."""
        title, known = self._title(sheet), self._columns(sheet) if sheet in self.draft.tables else {}
        changed = self.differing(sheet, row, cells) if known else {}
        for column in (each for each in (*changed, *cells) if each not in keeping):
            if column in changed or column not in known:
                unit, size = self.header_unit(sheet, column) if column in cells else ("", 1.0)
                at, value = known.get(column) or self._column(sheet, column, unit), cells.get(column)
                self.cells[title][row, at] = float(f"{value / size:.10g}") if isinstance(value, int | float) else value
        if NOTE in changed and NOTE in cells and NOTE not in keeping:
            self._keep_low(title, row, known[NOTE])
