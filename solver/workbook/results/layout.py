"""Laying a section of results out as a sheet."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from html import escape

from solver.errors import column_letters
from solver.report.blocks import Cell, Section, Table, Text, crowded
from solver.report.pages.money.live_cells import Cells, Live
from solver.report.words.amounts import cell_text
from solver.text.cells import Grid
from solver.workbook.xlsx.edit import Editor
from solver.workbook.xlsx.package import MAIN, OFFICE
from solver.workbook.xlsx.references import Area
from solver.workbook.xlsx.styles import DATE, GREY, NAVY, RUST, Look

_TEXT_LOOKS = {
    "headline": Look(bold=True, size=14),
    "heading": Look(bold=True, size=12, colour=NAVY),
    "body": Look(),
    "warning": Look(colour=RUST),
}
_NOTE = Look(size=9, colour=GREY)
_HEADER = Look(bold=True, colour="FFFFFF", fill=NAVY, wrap=True)
_LARGE = Look("#,##0", align="left", indent=1)  # a whole number among words
_WIDEST_COLUMN = 55
_TEXT_WIDTH = 115
_MOST_BREAKS = 1023  # Excel's limit
_LETTER_PIXELS = 6.5
ROW_PIXELS = 20
_ROW_POINTS = 15
_LETTER_POINTS = 5.25
_PRINTED_POINTS = (523, 720)  # upright A4 within its margins, less some height, since programs scale a little apart
TAB_COLOUR = "009E73"


def _is_large(cell: Cell) -> bool:
    return isinstance(cell, int) and abs(cell) >= 10_000  # no year is


def _column_widths(tables: Sequence[Table]) -> list[float]:
    widths: dict[int, float] = {}
    for table in tables:
        for at, heading in enumerate(table.headings):
            cells = [len(cell_text(row[at], heading)) for row in table.rows[:: max(len(table.rows) // 100, 1)]]
            wanted = max(*(len(word) + 1 for word in str(heading).split()), len(str(heading)) / 2, *cells, 9)
            widths[at] = max(widths.get(at, 0), min(wanted + 3, _WIDEST_COLUMN))
    found = list(widths.values())
    while sum(found) < _TEXT_WIDTH:
        found.append(12)
    return found


class Page:
    """One sheet, written from the top down."""

    def __init__(self, editor: Editor, section: Section, mark: str) -> None:
        self.editor = editor
        tables = [block for block in section.blocks if isinstance(block, Table)]
        self.widths = _column_widths(tables)
        self.letters = [column_letters(at) for at in range(1, len(self.widths) + 1)]
        self.only_table = len(section.blocks) == len(tables) == 1
        self._looks = _TEXT_LOOKS | ({"headline": Look(bold=True)} if crowded(section.blocks) else {})
        self.rows: list[str] = []
        self._cells: dict[int, Sequence[Cell]] = {}
        self._tops: dict[str, int] = {}  # each table's header row, by its title
        self._formulas: list[Live] = []
        self._heights: dict[int, float] = {}
        self._joined: set[int] = set()  # rows that are printed on the same page as the row above
        self._breaks: list[int] = []  # rows that end a printed page
        self.merged: list[str] = []
        self.frozen = 0
        self.sortable: Area | None = None
        self.next_row = 1
        self._row([section.name], [Look(bold=True, size=16, colour=NAVY)], 24)
        self._row([mark], [_NOTE])
        self.next_row += 1

    def _row(self, cells: Sequence[Cell], looks: Sequence[Look], height: float = 0) -> None:
        self._styled_row(cells, [self.editor.styles[look] for look in looks], height)

    def _cell_xml(self, reference: str, cell: Cell, style: int) -> str:
        if not isinstance(cell, Live):
            return self.editor.cell_xml(reference, cell, style)
        # A formula may read a table further down, so it is filled in last. No text of a cell can hold this mark.
        self._formulas.append(cell)
        kind, value = (' t="str"', escape(cell, quote=False)) if isinstance(cell, str) else ("", f"{cell:.15g}")
        return f'<c r="{reference}" s="{style}"{kind}><f>\0{len(self._formulas) - 1}\0</f><v>{value}</v></c>'

    def _address(self, cells: Cells) -> str:
        fixed, rows = "$" if cells.fixed else "", (cells.first, *(() if cells.last is None else (cells.last,)))
        letters, top = column_letters(cells.column + 1), self._tops[cells.table]
        return ":".join(f"{fixed}{letters}{fixed}{top + 1 + row}" for row in rows)

    def _formula(self, mark: re.Match[str]) -> str:
        cell = self._formulas[int(mark[1])]
        return escape(cell.formula.format(*map(self._address, cell.reads)), quote=False)

    def _styled_row(self, cells: Sequence[Cell], styles: Sequence[int], height: float = 0) -> None:
        number, cell_xml = self.next_row, self._cell_xml
        self._cells[number] = cells
        xml = "".join(
            [
                f'<c r="{letters}{number}" s="{style}"><v>{cell:.12g}</v></c>'
                if type(cell) is float and math.isfinite(cell)
                else cell_xml(f"{letters}{number}", cell, style)
                for letters, cell, style in zip(self.letters, cells, styles, strict=False)
            ]
        )
        self._heights[number] = min(height, 400) or _ROW_POINTS
        sized = f' ht="{min(height, 400):g}" customHeight="1"' if height else ""
        self.rows.append(f'<row r="{number}"{sized}>{xml}</row>')
        self.next_row += 1

    def _paragraph(self, text: str, look: Look) -> None:
        span = next(count for count in range(1, len(self.widths) + 1) if sum(self.widths[:count]) >= _TEXT_WIDTH)
        lines = math.ceil(len(text) * look.size / 11 * (1.1 if look.bold else 1) / sum(self.widths[:span])) or 1
        self.merged.append(f'<mergeCell ref="A{self.next_row}:{self.letters[span - 1]}{self.next_row}"/>')
        self._row([text], [replace(look, wrap=True)], lines * look.size * 1.35 + 2)

    def text(self, block: Text) -> None:
        """Add a paragraph or a heading below what is there."""
        self.next_row += block.style == "heading" and self.rows[-1].startswith(f'<row r="{self.next_row - 1}"')
        self._paragraph(block.text, self._looks[block.style])
        if block.style == "heading":
            self._joined.update(range(self.next_row, self.next_row + 3))

    def room(self, pixels: int) -> int:
        """Leave rows free for a chart of this height. Returns the first of them."""
        top = self.next_row + 1
        self.next_row += math.ceil(pixels / ROW_PIXELS) + 2
        self._joined.update(range(top, self.next_row))  # with the free row above, or its frame shows on the page before
        return top

    def break_pages(self) -> None:
        """End the printed pages of what has been written so that no chart is cut, and no heading stands alone."""
        width, height = _PRINTED_POINTS
        most = height * max(1, sum(self.widths) * _LETTER_POINTS / width)
        starts, used = [row for row in range(1, self.next_row) if row not in self._joined], 0.0
        for start, end in zip(starts, [*starts[1:], self.next_row], strict=True):
            needed = sum(self._heights.get(row, _ROW_POINTS) for row in range(start, end))
            if used and used + needed > most:
                self._breaks.append(start - 1)
                used = 0
            used += needed

    def _height(self, texts: Sequence[str], squeeze: float = 1.0) -> float:
        lines = max(
            math.ceil(len(text) * squeeze / (width - 2)) for text, width in zip(texts, self.widths, strict=False)
        )
        return 15 * lines if lines > 1 else 0

    def _widen(self, columns: int) -> None:
        self.widths += [14] * (columns - len(self.widths))
        self.letters = [column_letters(at) for at in range(1, len(self.widths) + 1)]

    def columns_over(self, pixels: int) -> int:
        """How many columns hold the page's tables and a chart so wide."""
        while sum(self.widths) * _LETTER_PIXELS < pixels:
            self._widen(len(self.widths) + 1)
        return len(self.widths)

    def grid(self) -> Grid:
        """What has been written, as it would be read."""
        grid: Grid = {}
        for number, cells in self._cells.items():
            for at, cell in enumerate(cells, 1):
                if cell not in (None, ""):
                    grid.setdefault(number, {})[at] = float(cell) if isinstance(cell, int) else cell
        return grid

    def missing(self, title: str, headers: Sequence[str], names: Sequence[Sequence[Cell]]) -> int:
        """Add a table whose rows have their names, and #N/A for every figure. Returns its header's row."""
        self._widen(len(headers))
        self.next_row += 1
        if title:
            self._paragraph(title, _TEXT_LOOKS["heading"])
        top = self.next_row
        self._row(headers, [_HEADER] * len(headers), self._height(headers, 1.15))
        for name in names:
            errors = "".join(
                f'<c r="{letters}{self.next_row}" t="e"><v>#N/A</v></c>'
                for letters in self.letters[len(name) : len(headers)]
            )
            self._row(name, [DATE if isinstance(cell, datetime) else Look() for cell in name])
            self.rows[-1] = f"{self.rows[-1].removesuffix('</row>')}{errors}</row>"
        return top

    def table(self, table: Table) -> int:
        """Add a table below what is there. Returns its header's row."""
        self._widen(len(table.headings))
        if table.title and not self.only_table:
            self.text(Text(table.title, "heading"))
        if table.note and self.only_table:
            self._paragraph(table.note, _NOTE)
        top = self._tops[table.title] = self.next_row
        self.frozen = top if self.only_table else 0
        headers = [str(heading) for heading in table.headings]
        over_words, over_numbers = replace(_HEADER, align="left", indent=1), replace(_HEADER, align="right")
        header_looks = [over_words if each.decimals is None else over_numbers for each in table.headings]
        self._row(headers, header_looks, self._height(headers, 1.15))
        looks = [
            Look(wrap=True, align="left", indent=1)
            if h.decimals is None
            else Look(f"#,##0.{0:0{h.decimals}}" if h.decimals else "#,##0", align="right")
            for h in table.headings
        ]
        if table.rows and isinstance(table.rows[0][0], datetime):
            looks[0] = DATE
        styles = [self.editor.styles[look] for look in looks]
        worded = any(isinstance(cell, str) for row in table.rows[:500] for cell in row)
        strong = [self.editor.styles[replace(look, bold=True)] for look in looks]
        for row in table.rows[: len(table.rows) - table.total]:
            own = strong if table.is_marked(row) else styles
            if worded and any(map(_is_large, row)):
                own = [
                    self.editor.styles[_LARGE] if _is_large(cell) and heading.decimals is None else style
                    for cell, heading, style in zip(row, table.headings, own, strict=False)
                ]
            height = self._height([cell if isinstance(cell, str) else "" for cell in row]) if worded else 0
            self._styled_row(row, own, height)
        if table.total:
            self._row(table.rows[-1], [replace(look, bold=True, rule=True) for look in looks])
        if table.sortable and table.rows:
            self.sortable = Area(top, 1, self.next_row - 1, len(headers))
            self.next_row += 1  # or Excel sorts the note in with the rows
        if table.note and not self.only_table:
            self._paragraph(table.note, _NOTE)
        self.next_row += 1
        return top

    def xml(self, *, drawing: bool, selected: bool) -> str:
        """The finished sheet."""
        pane = f'<pane xSplit="1" ySplit="{self.frozen}" topLeftCell="B{self.frozen + 1}" activePane="bottomRight"'
        pane = f'{pane} state="frozen"/>' if self.frozen else ""
        columns = "".join(
            f'<col min="{at}" max="{at}" width="{width:g}" customWidth="1"/>' for at, width in enumerate(self.widths, 1)
        )
        rows = re.sub("\0(\\d+)\0", self._formula, "".join(self.rows)) if self._formulas else "".join(self.rows)
        buttons = f'<autoFilter ref="{self.sortable}"/>' if self.sortable else ""
        merged = f'<mergeCells count="{len(self.merged)}">{"".join(self.merged)}</mergeCells>' if self.merged else ""
        ends = [f'<brk id="{row}" max="16383" man="1"/>' for row in self._breaks[:_MOST_BREAKS]]
        breaks = f'<rowBreaks count="{len(ends)}" manualBreakCount="{len(ends)}">{"".join(ends)}</rowBreaks>'
        return (
            f'<worksheet xmlns="{MAIN}" xmlns:r="{OFFICE}"><sheetPr><tabColor rgb="FF{TAB_COLOUR}"/><pageSetUpPr '
            'fitToPage="1"/></sheetPr>'
            f'<dimension ref="A1:{self.letters[-1]}{self.next_row}"/>'
            f'<sheetViews><sheetView showGridLines="0" tabSelected="{int(selected)}" '
            f'workbookViewId="0">{pane}</sheetView></sheetViews>'
            f'<sheetFormatPr defaultRowHeight="15" customHeight="1"/><cols>{columns}</cols>'
            f"<sheetData>{rows}</sheetData>{buttons}{merged}"
            '<pageMargins left="0.5" right="0.5" top="0.6" bottom="0.6" header="0.3" footer="0.3"/>'
            f'<pageSetup paperSize="9" orientation="{"portrait" if drawing else "landscape"}" fitToHeight="0"/>'
            + (breaks if ends else "")
            + ('<drawing r:id="rId1"/>' if drawing else "")
            + "</worksheet>"
        )
