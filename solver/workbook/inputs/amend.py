"""Additions to a study's own input sheets, made at the planner's request."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path

from solver.errors import Place, SaveError, refusal
from solver.files import write_atomically
from solver.report.blocks import Cell
from solver.study.changes import Change, locate
from solver.study.declaration import BASE, HOURLY, PERIOD_RULES, SCENARIOS, SETTINGS
from solver.study.scenarios import scenarios_of
from solver.study.study import Source
from solver.study.timeline.hourly import hourly_times, periods_of_hours
from solver.tables.columns import Sheet
from solver.tables.layout import recognise
from solver.tables.table import Draft
from solver.text.cells import CellError, Grid, one_line, shown
from solver.text.names import fold
from solver.text.numbers import is_number, plain_number
from solver.text.units import name_with_unit
from solver.workbook.inputs.guide import MORE
from solver.workbook.inputs.read import open_draft, study_from
from solver.workbook.xlsx.edit import Editor
from solver.workbook.xlsx.folding import open_groups, unfold_columns
from solver.workbook.xlsx.package import file_bytes

Tell = Callable[[list[str]], object]  # is given what `Amendment.save` returns


class Amendment:
    """Collects cells to set in a study's workbook, and saves them all or none."""

    def __init__(self, draft: Draft, source: Source) -> None:
        self.draft, self.source = draft, source
        self.editor = Editor(source.content)
        self.cells: dict[str, dict[tuple[int, int], Cell]] = defaultdict(dict)
        self.as_formatted: dict[str, list[tuple[int, int]]] = defaultdict(list)  # see `Editor.fill`
        self._grids: dict[Sheet, Grid] = {}
        self._added: dict[tuple[Sheet, str], int] = {}

    def _title(self, sheet: Sheet) -> str:
        return self.draft.tables[sheet].title if sheet in self.draft.tables else sheet.name

    def _grid(self, sheet: Sheet) -> Grid:
        if sheet not in self._grids:
            self._grids[sheet] = self.editor.sheets.grid(self._title(sheet)) if sheet in self.draft.tables else {}
        return self._grids[sheet]

    def _header_row(self, sheet: Sheet) -> int:
        table = self.draft.tables.get(sheet)
        return table.header.row if table and table.header.row else max(self._grid(sheet), default=0) + 1

    def _next_row(self, sheet: Sheet) -> int:
        written = (row for row, _ in self.cells[self._title(sheet)])
        return max(self._header_row(sheet), *self._grid(sheet), *written, 0) + 1

    def _column(self, sheet: Sheet, name: str, unit: str = "") -> int:
        """Where a column is; it is added after the last if it is not there."""
        table, cells, top = self.draft.tables.get(sheet), self.cells[self._title(sheet)], self._header_row(sheet)
        if table and (found := table.find(name)):
            return found.value_column
        if (sheet, name) not in self._added:
            used = [at for number, row in self._grid(sheet).items() if number >= top for at in row]
            at = self._added[sheet, name] = max([*used, *(at for _, at in cells)], default=0) + 1
            cells[top, at] = name_with_unit(name, unit)
        return self._added[sheet, name]

    def fill_column(self, sheet: Sheet, name: str, unit: str, values: Sequence[Cell]) -> None:
        """Write values down a column, which is added if the sheet lacks it."""
        table, at = self.draft.tables.get(sheet), self._column(sheet, name, unit)
        first = max(self._header_row(sheet), *self._grid(sheet), 0) + 1
        rows = table.rows if table and table.rows else range(first, first + len(values))
        self.cells[self._title(sheet)].update({(row, at): value for row, value in zip(rows, values, strict=True)})

    def add_row(self, sheet: Sheet, values: dict[str, Cell]) -> None:
        """Add a row at the foot of a sheet, with its values by column name."""
        columns = {name: self._column(sheet, name) for name in values}
        row = self._next_row(sheet)
        self.cells[self._title(sheet)].update({(row, columns[name]): value for name, value in values.items()})

    def set(self, setting: str, value: Cell) -> None:
        """Give a setting a value, on a new line if the sheet lacks it."""
        table = self.draft.tables.get(SETTINGS)
        if table is None or not table.header.row:
            raise refusal("The workbook has no Settings table. Start from New study.", Place("Settings"))
        found, header = table.find(setting), self._grid(SETTINGS)[table.header.row]
        row = found.header.row if found else self._next_row(SETTINGS)
        if not found:
            self.cells[table.title][row, table.header.column] = setting
        value_at = next(at for at, cell in header.items() if fold(recognise(shown(cell), ())[1]) == "value")
        self.cells[table.title][row, value_at] = value

    def preview(self) -> bytes:
        """The workbook's content with the cells set. Nothing is saved."""
        editor = Editor(self.source.content)
        for title, cells in self.cells.items():
            editor.fill(title, cells, as_formatted=set(self.as_formatted[title]))
        return editor.to_bytes(self.source.path.suffix)

    def _in_our_groups(self, title: str) -> frozenset[int]:
        """The columns that a template folds away under its headings. The planner's own groups are left whole."""
        table = next((each for each in self.draft.tables.values() if each.title == title), None)
        if table is None:
            return frozenset()
        header = self._grid(table.sheet).get(table.header.row, {})
        headings = [at for at, cell in header.items() if shown(cell).startswith(MORE)]
        fields = (table.find(column.name) for column in table.sheet.columns if column.group)
        return frozenset(f.value_column for f in fields if f and any(at < f.value_column for at in headings))

    def save(self) -> list[str]:
        """Write the cells into the file. Returns sentences on the formulas that must now be calculated again."""
        before = {self._title(sheet): grid for sheet, grid in self._grids.items()}
        for title, cells in self.cells.items():
            grid = before.get(title, {})
            same = {(row, at) for (row, at), value in cells.items() if grid.get(row, {}).get(at) == value}
            self.editor.fill(title, cells, same, set(self.as_formatted[title]))
            given = [place for place, value in cells.items() if value is not None]
            rows, columns = {row for row, _ in given}, {at for _, at in given}
            unfold_columns(self.editor, title, columns & self._in_our_groups(title))
            open_groups(self.editor, title, rows, columns)
            if cells:  # so that no input is out of sight
                self.editor.set_hidden(title, hidden=False)
        notes = self.editor.forget_stale_values()
        self.write()
        return notes

    def write(self) -> None:
        """Replace the file by the editor's workbook, whole or not at all."""
        content = self.editor.to_bytes(self.source.path.suffix)
        if file_bytes(self.source.path) != self.source.content:
            raise SaveError(f'"{self.source.path.name}" was saved by another program just now. Try again.')
        write_atomically(self.source.path, content)


def add_scenario(amendment: Amendment, name: str, changes: Sequence[Change]) -> str:
    """Add rows to Scenarios. Returns the name used, which is numbered if it was taken.

    Raises StudyError if the changes cannot be made to the study.
    """
    study_from(amendment.draft, amendment.source, changes)
    name, taken = one_line(name), set(map(fold, [BASE, *scenarios_of(amendment.draft)]))
    free = next(each for n in range(1, len(taken) + 2) if fold(each := f"{name} {n}" if n > 1 else name) not in taken)
    for change in changes:
        value = change.value if change.value is None or isinstance(change.value, float) else shown(change.value)
        column = locate(amendment.draft, change)[1]
        is_list = column and column.kind != "number" and "," in shown(value)  # such as the months 1,2
        if isinstance(value, str) and is_number(value) and "%" not in value and not is_list:
            with suppress(CellError):
                value = plain_number(value, None if "," in value else ".")
        cells = {"Scenario": free, "Sheet": change.sheet, "Row": change.row, "Column": change.column or None}
        amendment.add_row(SCENARIOS, {**cells, "Value": value})
    return free


def keep_scenario(path: Path, name: str, changes: Sequence[Change], tell: Tell = lambda _: None) -> str:
    """As `add_scenario`, and save it in the workbook at the path. `tell` is given the sentences from saving."""
    amendment = Amendment(*open_draft(path))
    name = add_scenario(amendment, name, changes)
    tell(amendment.save())
    return name


def fill_periods(path: Path, tell: Tell = lambda _: None) -> list[str]:
    """Fill the Period column of Hourly from the Period rules, and save. Returns each hour's period."""
    draft, source = open_draft(path)
    times = hourly_times(draft)
    if not times or not draft.filled(PERIOD_RULES) or SETTINGS not in draft.tables:
        raise refusal(
            "Filling in periods needs hours in the sheet Hourly, and rules in the sheet Period rules, such as: "
            "High, Nov-Mar, Mon-Fri, 06:00-22:00."
        )
    periods, amendment = periods_of_hours(draft, times), Amendment(draft, source)
    amendment.fill_column(HOURLY, "Period", "", periods)
    tell(amendment.save())
    return periods
