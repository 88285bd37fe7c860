"""Additions that say where they came from: rows with a Note, and notes on columns that were made."""

from collections.abc import Mapping, Sequence
from copy import copy
from dataclasses import replace
from typing import Self

from solver.errors import refusal
from solver.report.blocks import Cell
from solver.study.changes import with_hourly_sheet
from solver.study.declaration import HOURLY, SETTINGS
from solver.study.provenance.made_columns import made_in, made_note
from solver.study.provenance.our_texts import OurText
from solver.study.settings import currency_of
from solver.study.study import Source
from solver.tables.columns import Sheet
from solver.tables.table import Draft
from solver.tables.unit_labels import unit_factor
from solver.text.cells import CellError, shown
from solver.text.messages import Wording
from solver.text.names import fold
from solver.text.units import in_currency
from solver.workbook.inputs.amend import Amendment
from solver.workbook.inputs.hidden_sheets import TEXTS_SHEET
from solver.workbook.inputs.read import read_draft
from solver.workbook.xlsx.package import Package
from solver.workbook.xlsx.widening import ROW_POINTS

_WIDE = 50  # characters


def with_hours_in(draft: Draft, title: str) -> Draft:
    """The draft with that sheet in the place of Hourly; with none, if it has yet to be made."""
    if draft.other_sheets and fold(title) in map(fold, draft.other_sheets.names):
        return with_hourly_sheet(draft, title)
    return replace(draft, tables={sheet: table for sheet, table in draft.tables.items() if sheet is not HOURLY})


class AnnotatedAmendment(Amendment):
    """An amendment that adds Notes. It takes numbers in the declared units, and writes them in the headers'."""

    def __init__(self, draft: Draft, source: Source) -> None:
        super().__init__(draft, source)
        self.texts: list[OurText] = []  # the names and Notes that we write, but for those with a Key
        self._hours_title = HOURLY.name

    def for_hours(self, title: str) -> Self:
        """An amendment whose Hourly is the sheet of this title. What it is given is saved with this one."""
        other = copy(self)
        other.draft, other._hours_title = with_hours_in(self.draft, title), title
        other._grids, other._added = {}, {}
        return other

    def _title(self, sheet: Sheet) -> str:
        return self._hours_title if sheet is HOURLY and sheet not in self.draft.tables else super()._title(sheet)

    def set(self, setting: str, value: Cell) -> None:
        """As `Amendment.set`, but a setting that is lacking is added only once, however often it is set."""
        table = self.draft.tables.get(SETTINGS)
        if not table or table.find(setting) or setting not in self.cells[table.title].values():
            super().set(setting, value)

    def save(self) -> list[str]:
        """As `Amendment.save`, and store what the names and Notes that we wrote were made from."""
        stored = self.draft.stored_texts
        new = [line for line in dict.fromkeys(map(str, self.texts)) if line not in stored]
        if new and not TEXTS_SHEET.is_taken(self.editor.sheets):
            TEXTS_SHEET.write(self.editor, [*stored, *new])
        return super().save()

    def notes(self, sheet: Sheet) -> list[str]:
        """The Note of each of a table's rows."""
        at, grid = self._note_column(sheet), self._grid(sheet)
        return [shown(grid.get(row, {}).get(at)) for row in self.draft.tables[sheet].rows]

    def _present_note_column(self, sheet: Sheet) -> int | None:
        header = self._grid(sheet).get(self._header_row(sheet), {})
        return min((at for at, cell in header.items() if fold(shown(cell)) in ("note", "notes")), default=None)

    def _note_column(self, sheet: Sheet) -> int:
        return self._present_note_column(sheet) or self._column(sheet, "Note")

    def header_unit(self, sheet: Sheet, name: str) -> tuple[str, float]:
        """The unit of a column's header, or of the one that it would get, and its size in the declared unit."""
        currency, table = currency_of(self.draft), self.draft.tables.get(sheet)
        column = next((each for each in sheet.columns if each.name == name and each.kind == "number"), None)
        if column is None:
            return "", 1.0
        if table is None or (found := table.find(name)) is None:
            return in_currency(column.unit, currency), 1.0
        try:
            return found.unit, unit_factor(found.unit, sheet, column, currency)
        except CellError as error:
            raise refusal(f"{name}: {error}", found.header) from None

    def add_noted_row(self, sheet: Sheet, values: Mapping[str, Cell], note: str) -> tuple[str, int]:
        """Add a row with a Note at the foot of a sheet. Returns the sheet's title and the row's number."""
        cells = {}
        for name, value in values.items():
            unit, size = self.header_unit(sheet, name)
            scaled = float(f"{value / size:.10g}") if isinstance(value, int | float) else value
            cells[self._column(sheet, name, unit)] = scaled
        cells[note_at := self._note_column(sheet)] = note
        title, row = self._title(sheet), self._next_row(sheet)
        self.cells[title].update({(row, at): value for at, value in cells.items()})
        if sheet in self.draft.tables:
            self._keep_low(title, row, note_at)
        return title, row

    def _keep_low(self, title: str, row: int, at: int) -> None:
        """Fix a row's height, unless it has one, so that a long Note does not wrap and make it tall."""
        root = self.editor.package.edit(self.editor.package.sheets()[title])
        for column in root.iterfind("{*}cols/{*}col"):
            width = float(column.get("width", 0))
            if int(column.get("min", 0)) <= at <= int(column.get("max", 0)) and width >= _WIDE:
                for each in root.iterfind(f"{{*}}sheetData/{{*}}row[@r='{row}']"):
                    if each.get("customHeight") not in ("1", "true"):
                        each.attrib.update({"ht": str(ROW_POINTS), "customHeight": "1"})

    def amended(self) -> Draft:
        """The tables as they would be read after saving."""
        return read_draft(Package(self.preview()))

    def fill_made_column(self, name: str, values: Sequence[float], how: Wording) -> None:
        """Fill a column of Hourly, whose hours are there. Its note replaces an earlier one, and no other."""
        unit, size = self.header_unit(HOURLY, name)
        written = [float(f"{value / size:.6g}") for value in values]
        self.fill_column(HOURLY, name, unit, written)
        table, at, grid = self.draft.tables.get(HOURLY), self._note_column(HOURLY), self._grid(HOURLY)
        cells, first = self.cells[self._title(HOURLY)], max(self._header_row(HOURLY), *grid, 0) + 1
        rows = table.rows if table and table.rows else range(first, first + len(values))
        notes = {row: shown(grid.get(row, {}).get(at)) for row in rows if (row, at) not in cells}
        earlier = {row: made_in(self.draft, note) for row, note in notes.items() if note}
        places = [row for row, made in earlier.items() if made and made.column == name and made.highest is not None]
        places += [row for row, note in notes.items() if not note]
        self.texts.append(new := made_note(name, how, written))
        cells[places[0] if places else rows[-1] + 1, at] = new.text
