"""The rows of an exported file, whatever its format, encoding and separator."""

import codecs
import csv
import io
import re
from contextlib import suppress
from datetime import datetime, time
from pathlib import Path
from typing import TypeAlias

from solver.errors import refusal
from solver.series.json_rows import json_rows
from solver.text.cells import Percent, Value
from solver.workbook.xlsx.grids import Sheets
from solver.workbook.xlsx.package import OLD_OFFICE, Package, file_bytes

Entry: TypeAlias = str | float | datetime | time
Rows: TypeAlias = list[list[Entry]]

MOST_ROWS = 1_100_000
_MOST_CELLS = 20_000_000
_MOST_COLUMNS = 1000
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def _decoded(content: bytes) -> str:
    """The file's text. Of 8-bit code pages the Western one is taken, since only headers depend on the choice."""
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), "")
    if not encoding and content[:2000].count(0) > len(content[:2000]) / 4:
        encoding = "utf-16-le" if content[1:2000:2].count(0) > content[0:2000:2].count(0) else "utf-16-be"
    try:
        text = content.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        return content.decode(encoding or "cp1252", errors="replace")
    with suppress(UnicodeError):  # UTF-8 that was opened as Windows-1252 and saved again
        return text.encode("cp1252").decode("utf-8-sig")
    return text


def _separator(lines: list[str]) -> str:
    """The first separator that splits most lines. A comma may be a decimal mark, so it is tried last."""
    sample = [re.sub(r'"[^"]*"', "", line) for line in lines[:: max(len(lines) // 200, 1)]]
    for separator in "\t;|,":
        split = [line for line in sample if separator in line]
        if separator == "|":  # it may be part of a name between commas
            split = [line for line in split if line.count("|") >= len(re.findall(r"(?<!\d),|,(?!\d)", line))]
        if len(split) > 0.6 * len(sample):
            return separator
    return " "


def _unwrapped(lines: list[str]) -> list[str]:
    """Undo what Excel leaves: quotes around a whole line that it took for one cell, and ="text"."""
    whole = re.compile(r'"((?:[^"]|"")*)"[;,]*')
    sample = [line for line in lines[:: max(len(lines) // 200, 1)] if line]
    if sum(bool(whole.fullmatch(line)) for line in sample) > 0.9 * len(sample):
        lines = [found[1].replace('""', '"') if (found := whole.fullmatch(line)) else line for line in lines]
    return [re.sub(r'(?<![^;,\t])=(?=")', "", line) if '="' in line else line for line in lines]


def _delimited(text: str) -> Rows:
    lines = [line for line in re.split(r"\r\n|\r|\n", text.replace("\x00", "")) if not re.fullmatch(r'"?sep=."?', line)]
    if len(lines) > MOST_ROWS:
        raise refusal(f"The file has more than {MOST_ROWS:,} lines, which is the limit. Download fewer years.")
    lines = _unwrapped(lines)
    try:
        separator = _separator([line for line in lines if line.strip()] or [""])
        if separator == " ":
            return [list(line.lstrip("# ").split()) for line in lines]
        rows: Rows = [
            [field.strip() for field in row] for row in csv.reader(lines, delimiter=separator, skipinitialspace=True)
        ]
        if len(rows) < 0.9 * len(lines):  # a stray quote in a title has swallowed the rest
            rows = [[field.strip(' "') for field in line.split(separator)] for line in lines]
    except csv.Error:
        raise refusal("This is not a table of text, nor an Excel file.") from None
    return rows


def _html(text: str) -> Rows:
    """The rows of a web page's tables. Some exchanges call such a page .xls."""
    from lxml import html

    page = html.fromstring(re.sub(r"^\s*<\?xml[^>]*>", "", text))
    return [[" ".join("".join(cell.itertext()).split()) for cell in row.iter("td", "th")] for row in page.iter("tr")]


def _entry(value: Value) -> Entry:
    if isinstance(value, Percent):
        return value.fraction
    return value.strip() if isinstance(value, str) else value if isinstance(value, float | datetime | time) else ""


def _xlsx(content: bytes) -> list[Rows]:
    sheets = Sheets(Package(content))
    grids = (sheets.grid(name, rows=MOST_ROWS, cells=_MOST_CELLS) for name in sheets.parts)
    return [
        [[_entry(row.get(at)) for at in range(1, min(max(row), _MOST_COLUMNS) + 1)] for row in grid.values()]
        for grid in grids
    ]


def _xls(content: bytes) -> list[Rows]:
    import xlrd

    def entry(cell: xlrd.sheet.Cell) -> Entry:
        if cell.ctype == xlrd.XL_CELL_DATE:
            moment = xlrd.xldate_as_datetime(float(cell.value), book.datemode)
            return moment.time() if float(cell.value) < 1 else moment
        if cell.ctype == xlrd.XL_CELL_NUMBER:
            return float(cell.value)
        return str(cell.value).strip() if cell.ctype == xlrd.XL_CELL_TEXT else ""

    try:
        book = xlrd.open_workbook(file_contents=content, logfile=io.StringIO())
        return [[[entry(cell) for cell in sheet.row(index)] for index in range(sheet.nrows)] for sheet in book.sheets()]
    except Exception as error:  # xlrd fails in many ways on a damaged file
        raise refusal(f"This Excel file is damaged or password-protected ({error}).") from None


def read_sheets(path: Path) -> list[Rows]:
    """The rows of each sheet; a text file has one."""
    content = file_bytes(path)
    if content.startswith(b"PK\x03\x04"):
        return _xlsx(content)
    if content.startswith(OLD_OFFICE):
        return _xls(content)
    text = _decoded(content)
    if text.lstrip().startswith(("{", "[")) and (rows := json_rows(text, MOST_ROWS, _MOST_COLUMNS)):
        return [[list(row) for row in rows]]
    return [
        _html(text) if text.lstrip().startswith("<") and re.search("<t[dh]", text, re.IGNORECASE) else _delimited(text)
    ]
