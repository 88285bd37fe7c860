"""Writing a new study workbook from the declaration: blank, or filled with given values."""

import io
import re
import textwrap
from collections.abc import Mapping, Sequence
from copy import copy
from datetime import datetime
from functools import lru_cache
from itertools import groupby
from typing import Any, TypeAlias

from openpyxl import Workbook
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Alignment, Border, Color, Font, PatternFill, Side
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.hyperlink import Hyperlink
from openpyxl.worksheet.properties import Outline
from openpyxl.worksheet.worksheet import Worksheet

from solver.about import FORMAT_VERSION
from solver.errors import column_letters
from solver.study.provenance.our_texts import OurText
from solver.tables.columns import Column, Sheet
from solver.text.language import sentences
from solver.text.units import in_currency
from solver.workbook.inputs import guide
from solver.workbook.inputs.contents import NOTE, Contents, grouped
from solver.workbook.inputs.drop_downs import Places, choices_for
from solver.workbook.inputs.hidden_sheets import TEXTS_SHEET
from solver.workbook.xlsx.edit import xml_safe
from solver.workbook.xlsx.styles import DATE, GREY, NAVY
from solver.workbook.xlsx.widening import ROW_POINTS, UNUSED

Laid: TypeAlias = list[tuple[str, Column | None]]  # each column by name; a group's heading has no column

HEADER_ROW = 4
_NOTE_WIDTH = 60
_HINT_LINES, _HINT_WIDTH = 4, 22  # above a header; more would leave a laptop's screen no room for a dozen rows
_LONGEST_PROMPT = 255  # Excel's limit
SPARE_ROWS, ROWS_WITH_RULES = 12, 100
_LINE = Side(style="thin", color="D0D0D0")
_BOX = Border(left=_LINE, right=_LINE, top=_LINE, bottom=_LINE)
_INPUT, _NEEDED, _FOLD = (PatternFill("solid", fgColor=colour) for colour in ("FFFBE6", "FFE9A8", "DDE5F0"))
_SMALL = Font(name="Calibri", size=9, color=GREY)
_TITLE = Font(name="Calibri", size=12, bold=True, color=NAVY)
_TOP, _MIDDLE, _BOTTOM = (Alignment(wrap_text=True, vertical=where) for where in ("top", "center", "bottom"))
_HEADER = {
    "font": Font(name="Calibri", size=11, bold=True, color="FFFFFF"),
    "fill": PatternFill("solid", fgColor=NAVY),
    "alignment": _MIDDLE,
    "border": _BOX,
}
_GROUP = {"font": Font(name="Calibri", size=9, bold=True, color=NAVY), "fill": _FOLD, "alignment": _MIDDLE}


def _put(page: Worksheet, row: int, column: int, value: Any, **look: Any) -> None:
    cell: Any = page.cell(row, column)
    cell.value = xml_safe(value) if isinstance(value, str) else value
    if isinstance(value, str):
        cell.data_type = "s"  # never a formula
    for name, setting in look.items():
        setattr(cell, name, setting)
    if isinstance(value, datetime):
        cell.number_format = DATE.number_format


def _put_down(page: Worksheet, top: int, column: int, values: Sequence[Any], **look: Any) -> None:
    """Cells that look alike. openpyxl is slow to look a style up, so the first cell's is copied to the others."""
    if not values:
        return
    _put(page, top, column, None, **look)
    cells: list[Any] = [page.cell(top + at, column) for at in range(len(values))]
    for cell in cells[1:]:
        cell._style = copy(cells[0]._style)
    for row, value in enumerate(values, top):
        _put(page, row, column, value)


def _header(page: Worksheet, row: int, names: Sequence[str]) -> None:
    for at, name in enumerate(names, 1):
        _put(page, row, at, name, **_HEADER)


@lru_cache(maxsize=4096)
def _lines(text: str, width: float) -> int:
    return sum(len(textwrap.wrap(line, int(width), break_long_words=False)) for line in text.split("\n"))


def _page(book: Workbook, name: str, about: str, widths: Sequence[float]) -> Worksheet:
    page: Worksheet = book.create_sheet(name)
    page.sheet_view.showGridLines = False
    page.page_setup.orientation, page.page_setup.fitToHeight = "landscape", 0
    page.sheet_properties.pageSetUpPr.fitToPage = True  # type: ignore[union-attr]
    page.sheet_properties.outlinePr = Outline(summaryBelow=False, summaryRight=False)
    _put(page, 1, 1, name, font=Font(name="Calibri", size=16, bold=True, color=NAVY))
    page.row_dimensions[1].height = 23
    _put(page, 2, 1, about, font=Font(name="Calibri", size=10, color=GREY))
    for at, width in enumerate(widths, 1):
        page.column_dimensions[column_letters(at)].width = width
    return page


def _input_page(book: Workbook, sheet: Sheet, contents: Contents, widths: Sequence[float]) -> Worksheet:
    paper = f" In the paper: {sheet.paper}." if contents.paper and sheet.paper else ""
    page = _page(book, sheet.name, f"Needed {guide.needed(sheet)}. {sheet.about}{paper}", widths)
    if sheet in contents.hidden:
        page.sheet_state = "hidden"
    if sheet.name in guide.FIRST:
        page.sheet_properties.tabColor = NAVY
    return page


def _hint(about: str, example: str, joint: str) -> str | CellRichText:
    if not example:
        return about
    return CellRichText(
        TextBlock(InlineFont(rFont="Calibri", sz=9, color=Color(GREY)), about + joint),
        TextBlock(InlineFont(rFont="Calibri", sz=9, b=True, i=True, color=Color(NAVY)), example),
    )


def _input_look(column: Column) -> dict[str, Any]:
    if column is NOTE:
        return {"border": _BOX, "font": _SMALL, "alignment": _TOP}
    look: dict[str, Any] = {"border": _BOX, "fill": _NEEDED if column.required else _INPUT}
    if column.kind in ("months", "weekdays", "hours", "years"):
        look["number_format"] = "@"  # or Excel makes a date of 6-22, and one number of 2026,2030
    return look


def _drop_down(page: Worksheet, sheet: Sheet, column: Column, cells: str, places: Places) -> None:
    if source := choices_for(sheet, column, places):
        rule = DataValidation(type="list", formula1=source, allow_blank=True, showErrorMessage=bool(column.choices))
        rule.add(cells)
        page.add_data_validation(rule)


def not_for_type(column: Column, type_cell: str) -> str:
    """A formula that is true where the row has a Type, and the column is not for it."""
    return "AND(" + ",".join(f'TRIM({type_cell})<>"{each}"' for each in ("", *column.types)) + ")"


def _laid_out(columns: Mapping[str, Column]) -> Laid:
    laid: Laid = []
    for group, members in groupby(columns.items(), lambda each: each[1].group):
        laid += [(group, None)] if group else []
        laid += members
    return laid


def _fold(lines: Sequence[Any], laid: Laid, in_use: set[str]) -> None:
    """Fold the groups of rows or columns away. One that is `in_use` stays open, so that no input is out of sight.

    Excel takes a heading's `collapsed` to be about the group after it, and LibreOffice about the one before it.
    """
    after_open = False
    for line, (name, column) in zip(lines, laid, strict=True):
        if column is None:
            line.collapsed = name not in in_use and not after_open
        elif column.group:
            after_open = column.group in in_use
            line.outlineLevel, line.hidden = 1, not after_open


def _setting_help(sheet: Sheet, column: Column, contents: Contents) -> tuple[str, str]:
    """What a setting means, and an example for one that is left blank."""
    blank = contents.setting(column.name) is None and column is not sheet.key
    return guide.description(column), guide.example(sheet, column) if blank else ""


def _settings(book: Workbook, sheet: Sheet, contents: Contents, currency: str, places: Places) -> None:
    page = _input_page(book, sheet, contents, (34, 30, 105))
    _header(page, HEADER_ROW, ("Setting", "Value", "Note"))
    values = {column.name: contents.setting(column.name) for column in sheet.columns}
    values["Format version"] = FORMAT_VERSION
    in_use = {column.group for column in sheet.columns if values[column.name] is not None}
    laid = _laid_out({column.name: column for column in grouped(sheet.columns)})
    _fold([page.row_dimensions[HEADER_ROW + 1 + n] for n in range(len(laid))], laid, in_use)
    for row, (name, column) in enumerate(laid, HEADER_ROW + 1):
        page.row_dimensions[row].height = 17
        if column is None:
            members = ", ".join(each.name for each in sheet.columns if each.group == name)
            _put(page, row, 1, guide.more(name), **_GROUP)
            _put(page, row, 2, None, fill=_FOLD)
            _put(page, row, 3, members, **_GROUP | {"font": _SMALL})
            continue
        about, example = _setting_help(sheet, column, contents)
        about = contents.setting_notes.get(name) or about
        _put(page, row, 1, column.header(currency), border=_BOX, alignment=Alignment(vertical="center"))
        left = Alignment(horizontal="left", vertical="center")
        _put(page, row, 2, values[name], **_input_look(column), alignment=left)
        _put(page, row, 3, _hint(about, example, " "), font=_SMALL, border=_BOX, alignment=_MIDDLE)
        if len(about + example) > 125:
            page.row_dimensions[row].height = 26
        _drop_down(page, sheet, column, f"B{row}", places)
    page.sheet_format.outlineLevelRow = 1
    page.freeze_panes = f"A{HEADER_ROW + 1}"


def _width(column: Column | None, values: Sequence[Any], currency: str) -> float:
    if column is None or column is NOTE:
        return _NOTE_WIDTH if column else 11
    least = {"text": 19, "raw": 22, "time": 19, "choice": 17, "month": 13}.get(column.kind, 15)
    longest = max((len(str(value)) for value in values if not isinstance(value, float)), default=0)
    header = next((width + 4 for width in range(8, 45) if _lines(column.header(currency), width) <= 2), 45)
    return min(max(longest + 2, least, header), 45)


def _fitted(about: str, example: str, least: float) -> tuple[str, float]:
    """As many sentences of a hint as fit above its header, and the column's width for them."""
    parts = re.split(r"(?<=\.) ", about)
    for count in range(len(parts), 0, -1):
        text = about if count == len(parts) else " ".join([*parts[:count], "…"])
        for width in range(int(least), max(int(least), _HINT_WIDTH if count > 1 else _NOTE_WIDTH) + 1):
            if _lines(f"{text}\n{example}", width * 1.1) <= _HINT_LINES:
                return text, width
    return parts[0], least


def _prompt(page: Worksheet, letters: str, about: str) -> None:
    """Make a click on the header show its whole hint."""
    rule = DataValidation(showInputMessage=True, prompt=textwrap.shorten(about, _LONGEST_PROMPT, placeholder=" …"))
    rule.add(f"{letters}{HEADER_ROW - 1}:{letters}{HEADER_ROW}")
    page.add_data_validation(rule)


def _table(book: Workbook, sheet: Sheet, contents: Contents, currency: str, places: Places) -> None:
    rows, columns = contents.rows(sheet), contents.columns(sheet)
    laid = _laid_out(columns)
    widths = [_width(column, [row.get(name) for row in rows[:200]], currency) for name, column in laid]
    page = _input_page(book, sheet, contents, widths)
    _fold([page.column_dimensions[column_letters(n + 1)] for n in range(len(laid))], laid, set())
    first, count, lines = HEADER_ROW + 1, len(rows) + (0 if sheet.monthly else SPARE_ROWS), 1
    for at, (name, column) in enumerate(laid, 1):
        letters = column_letters(at)
        if column is None:
            _put(page, HEADER_ROW, at, guide.more(name), **_GROUP, border=_BOX)
            _put_down(page, first, at, [None] * count, fill=_FOLD)
            continue
        about = in_currency(guide.description(column), currency)
        example = "" if contents.tables.get(sheet.name) else guide.example(sheet, column)
        if column.hidden:
            page.column_dimensions[letters].hidden = True
        else:
            whole, (about, width) = about, _fitted(about, example, widths[at - 1])
            page.column_dimensions[letters].width = width
            lines = max(lines, _lines(f"{about}\n{example}", width * 1.1))
            if about != whole:
                _prompt(page, letters, whole)
        _put(page, HEADER_ROW - 1, at, _hint(about, example, "\n"), font=_SMALL, alignment=_BOTTOM)
        _put(page, HEADER_ROW, at, column.header(currency), **_HEADER)
        values = [*(row.get(name) for row in rows), *[None] * (count - len(rows))]
        _put_down(page, first, at, values, **_input_look(column))
        cells = f"{letters}{first}:{letters}{HEADER_ROW + count + ROWS_WITH_RULES}"
        _drop_down(page, sheet, column, cells, places)
        if column.types and "Type" in columns:
            formula = not_for_type(column, f"${column_letters(list(columns).index('Type') + 1)}{first}")
            grey = FormulaRule(formula=[formula], fill=PatternFill("solid", bgColor=UNUSED))  # type: ignore[no-untyped-call]
            page.conditional_formatting.add(cells, grey)
    for number in range(first, first + count) if NOTE.name in columns else ():
        page.row_dimensions[number].height = ROW_POINTS  # a long Note shows its first line
    page.row_dimensions[HEADER_ROW - 1].height = 12.5 * lines + 4
    page.row_dimensions[HEADER_ROW].height = 32
    page.freeze_panes = f"B{first}"


def _paragraph(page: Worksheet, row: int, text: str) -> None:
    _put(page, row, 1, text, alignment=_TOP)
    page.merge_cells(f"A{row}:C{row}")
    page.row_dimensions[row].height = 15 * _lines(text, 145) + 3


def _index(page: Worksheet, top: int, sheets: Sequence[Sheet], *, hidden: bool) -> int:
    """List these sheets from row `top`, and return the row after. Hidden ones get no link, which would not work."""
    for row, sheet in enumerate(sheets, top):
        when = guide.needed(sheet)
        for at, value in enumerate((sheet.name, sheet.about, when[0].upper() + when[1:]), 1):
            _put(page, row, at, value, border=_BOX, alignment=_TOP)
        if not hidden:
            link = Hyperlink(ref=f"A{row}", location=f"'{sheet.name}'!A1")
            font = Font(name="Calibri", size=11, color="0563C1", underline="single")
            _put(page, row, 1, sheet.name, font=font, hyperlink=link)
        else:
            page.row_dimensions[row].outlineLevel, page.row_dimensions[row].hidden = 1, True
        page.row_dimensions[row].height = 15 * max(_lines(sheet.about, 84), _lines(when, 46)) + 1
    return top + len(sheets)


def _start(book: Workbook, contents: Contents) -> None:
    about = "A heatplan study: should the town make more heat and power, buy it, store it, or insulate?"
    page = _page(book, "Start", about, (17, 82, 45))
    steps = [f"{n}. {step}" for n, step in enumerate(guide.STEPS, 1)]
    if not contents.settings.get("Currency"):
        steps[-1] += " ¤ stands for the Currency in Settings."
    notes = [*contents.notes, guide.PAPER] if contents.paper else contents.notes
    row = 4
    for title, paragraphs in {"About this study": notes, **contents.lists, "How to use it": steps}.items():
        if paragraphs:
            _put(page, row, 1, title, font=_TITLE)
            for offset, paragraph in enumerate(paragraphs, 1):
                _paragraph(page, row + offset, paragraph)
            row += len(paragraphs) + 2
    _header(page, row, ("Sheet", "What goes in it", "Needed"))
    row = _index(page, row + 1, [sheet for sheet in contents.sheets if sheet not in contents.hidden], hidden=False)
    if hidden := [sheet for sheet in contents.sheets if sheet in contents.hidden]:
        _put(page, row + 1, 1, "For later", font=_TITLE)
        _paragraph(page, row + 2, guide.hidden(hidden))
        page.row_dimensions[row + 2].collapsed, page.sheet_format.outlineLevelRow = True, 1
        _index(page, row + 3, hidden, hidden=True)


def _texts(book: Workbook, contents: Contents) -> None:
    helps = (
        OurText("help", sentences(*_setting_help(sheet, column, contents)), column=column.name)
        for sheet in contents.sheets
        if sheet.is_settings
        for column in sheet.columns
    )
    page = book.create_sheet(TEXTS_SHEET.name)
    page.sheet_state = "hidden"
    for row in TEXTS_SHEET.rows(xml_safe(str(each)) for each in dict.fromkeys([*helps, *contents.texts])):
        page.append(row)


def study_workbook(contents: Contents, elsewhere: Places | None = None) -> bytes:
    """The bytes of a new study workbook.

    `elsewhere` says where drop-downs find their names, if the sheets are to be copied into another workbook.
    """
    book = Workbook()
    book.remove(book.worksheets[0])
    book.properties.creator = "heatplan"
    currency = str(contents.settings.get("Currency", ""))
    places = {
        (sheet.name, column.name): (sheet.name, HEADER_ROW + 1, at)
        for sheet in contents.sheets
        for at, (_, column) in enumerate(_laid_out(contents.columns(sheet)), 1)
        if column and (elsewhere is None or sheet.since > 1)
    } | dict(elsewhere or {})
    _start(book, contents)
    for sheet in contents.sheets:
        (_settings if sheet.is_settings else _table)(book, sheet, contents, currency, places)
    _texts(book, contents)
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()
