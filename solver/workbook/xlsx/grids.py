"""The filled cells of a sheet.

openpyxl gives a cell's formula or its stored value but not both, and builds an object for every formatted cell, so
sheets are scanned here in one pass. Number formats and dates are still openpyxl's.
"""

import io
import re
from contextlib import suppress
from datetime import datetime, time
from functools import cached_property

from lxml import etree
from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format
from openpyxl.utils.cell import column_index_from_string, range_boundaries
from openpyxl.utils.datetime import CALENDAR_MAC_1904, CALENDAR_WINDOWS_1900, from_excel

from solver.errors import Place, refusal
from solver.tables import limits
from solver.text.cells import Fault, Grid, Percent, Value
from solver.workbook.xlsx.package import Element, Package, damaged, refuse_doctype
from solver.workbook.xlsx.references import area_of

_EMPTY_CELL = re.compile(rb'<c r="[^>]*/>')
_EMPTY_ROW = re.compile(rb'<row r="[^>]*(?:/>|></row>)')
_ESCAPED = re.compile(r"_x(?![Dd][89A-Fa-f])([0-9A-Fa-f]{4})_")  # a character that XML cannot hold
_UNCALCULATED = Fault(
    "holds a formula with no stored value. Open the workbook in Excel or LibreOffice and save it again."
)
_MERGED = Fault("is merged with another cell that holds a number. Unmerge them, and give each its own value.")
_LARGEST_MERGE = 1000
_QUICKLY_READ_CELLS = 200_000
_SPARE_ROWS = 200  # for titles, totals and notes
_LOCAL_DATE_FORMATS = (*range(27, 37), *range(50, 59))


def _text(element: Element) -> str:
    """The text of a string item, without its phonetic guides."""
    text = "".join(t.text or "" for t in element.iter("{*}t") if not str(next(t.iterancestors()).tag).endswith("rPh"))
    return _ESCAPED.sub(lambda code: chr(int(code[1], 16)), text) if "_x" in text else text


class Sheets:
    """Reads the sheets of one package."""

    def __init__(self, package: Package) -> None:
        self.package = package
        self.parts = package.sheets()
        options = package.parsed(package.workbook).find("{*}workbookPr")
        from_1904 = options is not None and options.get("date1904") in ("1", "true")
        self.epoch = CALENDAR_MAC_1904 if from_1904 else CALENDAR_WINDOWS_1900

    @cached_property
    def _strings(self) -> list[str]:
        part = self.package.related("sharedStrings")
        return [_text(item) for item in self.package.parsed(part).iterfind("{*}si")] if part else []

    @cached_property
    def special_styles(self) -> dict[str, str]:
        """The cell styles that show a number as a "date" or as a "percent", by their index."""
        part = self.package.related("styles")
        if part is None:
            return {}
        root = self.package.parsed(part)
        codes = {str(n): code for n, code in BUILTIN_FORMATS.items()} | dict.fromkeys(
            map(str, _LOCAL_DATE_FORMATS), "yyyy"
        )
        codes |= {
            each.get("numFmtId", ""): each.get("formatCode", "") for each in root.iterfind("{*}numFmts/{*}numFmt")
        }
        found = {}
        for index, style in enumerate(root.iterfind("{*}cellXfs/{*}xf")):
            bare = re.sub(r'"[^"]*"|[\\_*].', "", codes.get(style.get("numFmtId", "0"), ""))
            if "%" in bare or is_date_format(bare):
                found[str(index)] = "percent" if "%" in bare else "date"
        return found

    def _value(self, cell: Element) -> Value:
        kind, stored, formula = cell.get("t"), None, False
        for child in cell:
            tag = str(child.tag)
            if tag.endswith("}v"):
                stored = child.text or ""
            elif tag.endswith("}is"):
                kind, stored = "str", _text(child)
            elif tag.endswith("}f"):
                formula = True
        if not stored:
            return _UNCALCULATED if formula and (stored is None or kind != "str") else None
        if kind is None or kind == "n":
            number, style = float(stored), self.special_styles.get(cell.get("s", "0"))
            return number if style is None else Percent(number) if style == "percent" else self._date(number)
        if kind == "e":
            return Fault(f"holds the error {stored}. Mend its formula, or type a value.")
        if kind == "d":
            return (
                time.fromisoformat(stored) if ":" in stored[:3] else datetime.fromisoformat(stored).replace(tzinfo=None)
            )
        if kind == "b":
            return "TRUE" if stored == "1" else "FALSE"
        text = self._strings[int(stored)] if kind == "s" else stored
        return text if text.strip(" \t\r\n\u00a0\u200b\ufeff") else None

    def _date(self, number: float) -> Value:
        with suppress(OverflowError, ValueError):
            if isinstance(found := from_excel(number, self.epoch), datetime | time):
                return found
        return Fault("is formatted as a date, but is none. Format it as General.")

    def refuse_if_far_above(self, name: str, rows: int) -> None:
        """Refuse, unread, a sheet that is slow to read and has many more rows than its table may."""
        content = self.package.read(self.parts[name])
        most = rows + _SPARE_ROWS
        if content.count(b"</v>") > _QUICKLY_READ_CELLS and _filled_rows(content, most) > most:
            raise refusal(f"The sheet is above the limit of {rows:,} rows.", Place(name, rows + 2, 1))

    def first_rows(self, name: str, rows: int) -> Grid:
        """The cells of a sheet's first filled rows, for a quick look. Empty if the file lacks the sheet's part."""
        return self.grid(name, rows=rows, peek=True) if self.parts[name] in self.package else {}

    def grid(
        self, name: str, *, rows: int = limits.SHEET_ROWS, cells: int = limits.SHEET_CELLS, peek: bool = False
    ) -> Grid:
        """The filled cells of a sheet. One with more `rows` or `cells` is refused, or with `peek` is cut off."""
        content = self.package.read(self.parts[name], first=200_000 if peek else -1)
        too_many = content.count(b"v>") + content.count(b"is>") > 2 * cells
        if too_many or (content.count(b"</row>") > rows and not peek and _filled_rows(content, rows) > rows):
            raise refusal(
                f"The sheet is above the limit of {rows:,} filled rows and {cells:,} filled cells.", Place(name)
            )
        if b"<c>" not in content and b"<row>" not in content:  # every cell says where it is
            content = _EMPTY_ROW.sub(b"", _EMPTY_CELL.sub(b"", content))
        grid: Grid = {}
        number = 0
        columns: dict[str, int] = {}
        arrays: list[str] = []
        events = etree.iterparse(
            io.BytesIO(content), tag=("{*}row", "{*}mergeCell"), resolve_entities=False, no_network=True
        )
        try:
            for _, row in events:
                if not number:
                    refuse_doctype(row.getroottree())
                if str(row.tag).endswith("mergeCell"):
                    _spread(grid, row.get("ref", "A1"))
                    continue
                number, at = int(row.get("r") or number + 1), 0
                found: dict[int, Value] = {}
                for cell in row:
                    letters = cell.get("r", "").rstrip("0123456789")
                    at = columns.get(letters) or (
                        columns.setdefault(letters, column_index_from_string(letters)) if letters else at + 1
                    )
                    if (value := self._value(cell)) is not None:
                        found[at] = value
                        if value is _UNCALCULATED:
                            arrays += [f.get("ref", "") for f in cell if f.get("t") in ("array", "dataTable")]
                if found:
                    grid[number] = found
                if len(grid) > rows:
                    if peek:
                        break
                    raise refusal(f"The sheet is above the limit of {rows:,} filled rows.", Place(name, number, 1))
                row.clear()
        except (etree.XMLSyntaxError, ValueError, IndexError, TypeError):
            if not peek:
                raise damaged(f'the sheet "{name}" cannot be read') from None
        for top, left, bottom, right in map(area_of, filter(None, arrays)):  # only its first cell holds the formula
            if (size := (bottom - top + 1) * (right - left + 1)) > 1 and (cells := cells - size) >= 0:
                for number in range(top, bottom + 1):
                    filled = grid.get(number, {}) | dict.fromkeys(range(left, right + 1), _UNCALCULATED)
                    grid[number] = dict(sorted(filled.items()))
        return dict(sorted(grid.items())) if arrays else grid


def _filled_rows(content: bytes, most: int) -> int:
    """How many rows have values. It stops counting just past `most`."""
    count = at = 0
    while count <= most and (at := content.find(b"</v>", at)) >= 0 and (at := content.find(b"</row>", at)) >= 0:
        count += 1
    return count


def _spread(grid: Grid, merged: str) -> None:
    """Fill in the cells of a merged range. Text holds for each of its rows; a merged number makes them faults."""
    left, top, right, bottom = (edge or 0 for edge in range_boundaries(merged))
    value = grid.get(top, {}).get(left)
    if value is None or (right - left + 1) * (bottom - top + 1) > _LARGEST_MERGE:
        return
    for row in (row for row in range(top, bottom + 1) if row in grid):
        for column in [left] if isinstance(value, str) else range(left, right + 1):
            grid[row].setdefault(column, value if isinstance(value, str) else _MERGED)
