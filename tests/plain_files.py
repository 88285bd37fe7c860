"""Saving plain tables as a workbook, ten times as quickly as openpyxl. Most tests begin with that.

openpyxl makes the file's frame, once for each list of sheets. Only the cells are written here, as it would write them.
"""

import io
import math
import zipfile
from datetime import datetime
from functools import cache
from xml.sax.saxutils import escape

import openpyxl
from openpyxl.utils import get_column_letter
from openpyxl.utils.datetime import to_excel


def is_plain(value):
    """Not a formula, an error or anything else that is better left to openpyxl."""
    if type(value) is str:
        return value.isprintable() and value == value.strip() and value[:1] not in "=#" and len(value) < 32_767
    return value is None or type(value) is datetime or (type(value) in (int, float) and math.isfinite(value))


@cache
def _frame(names):
    """The parts of a workbook with these sheets. Its second style is for times."""
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name in names:
        book.create_sheet(name)["A1"] = datetime(2000, 1, 1)
    book.save(buffer)
    with zipfile.ZipFile(buffer) as packed:
        return {name: packed.read(name).decode() for name in packed.namelist()}


def _cell(column, row, value):
    place = f"{get_column_letter(column)}{row}"
    if isinstance(value, str):
        return f'<c r="{place}" t="inlineStr"><is><t>{escape(value)}</t></is></c>'
    if isinstance(value, datetime):
        return f'<c r="{place}" s="1" t="n"><v>{to_excel(value):.16g}</v></c>'
    return "" if value is None else f'<c r="{place}" t="n"><v>{value:.16g}</v></c>'


def _filled(frame, lines):
    rows = "".join(
        f'<row r="{row}">{"".join(_cell(column, row, value) for column, value in enumerate(line, 1))}</row>'
        for row, line in enumerate(lines, 1)
    )
    start = frame[: frame.index("<sheetData>")].replace(
        "A1:A1", f"A1:{get_column_letter(len(lines[0]) or 1)}{len(lines)}"
    )
    return f"{start}<sheetData>{rows}{frame[frame.index('</sheetData>') :]}"


def save_plain(path, tables):
    """`tables` has the lines of each sheet, by its name. Every value must be plain."""
    parts = dict(_frame(tuple(tables)))
    for number, lines in enumerate(tables.values(), 1):
        name = f"xl/worksheets/sheet{number}.xml"
        parts[name] = _filled(parts[name], lines)
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as packed:
        for name, text in parts.items():
            packed.writestr(name, text)
