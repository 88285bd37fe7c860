"""Keeping the planner's choices for the report in the workbook. All else on their sheet stays as it is."""

import itertools
import math
from pathlib import Path

from lxml import etree

from solver.errors import SaveError, column_letters
from solver.report.blocks import Cell
from solver.report.paper.choices import CHAPTERS, OPTIONAL, RESOLUTION, Logo, ReportChoices
from solver.text.translations import language_codes
from solver.workbook.inputs.amend import Amendment
from solver.workbook.inputs.read import open_draft
from solver.workbook.inputs.report_sheet import (
    AUTHOR,
    HEADERS,
    LANGUAGE,
    TITLE,
    ReportSheet,
    find_report_sheet,
    pictures_on,
    read_choices,
    rows_of,
)
from solver.workbook.xlsx.edit import Editor, free_sheet_name
from solver.workbook.xlsx.package import DRAWING, DRAWING_TYPE, MAIN, OFFICE, RELATIONS, Package, relation_id
from solver.workbook.xlsx.styles import GREY, NAVY, Look

LONGEST_TEXT = 30_000  # a cell holds little more
_NAME = "Report"
_HEADER_ROW = 4
_ABOUT = (
    "Your choices for the report. They change no result. A picture placed over the cells of this sheet is its logo."
)
_PARTS = {
    TITLE: "Blank for the study's name.",
    AUTHOR: "Stands under the title, with the date.",
    LANGUAGE: f"One of {', '.join(language_codes())}. Blank for English.",
    **CHAPTERS,
}
_WIDTHS = (32, 10, 90, 62)
_AFTER_DRAWING = (
    "legacyDrawing", "legacyDrawingHF", "drawingHF", "picture", "oleObjects", "controls", "webPublishItems",
    "tableParts", "AlternateContent", "extLst",
)  # fmt: skip
_LOGO_PART = "xl/media/heatplan-logo.png"
_EMU = 12_700  # to a point


def _text_of(choices: ReportChoices, part: str) -> str:
    own = {TITLE: choices.title, AUTHOR: choices.author, LANGUAGE: choices.language}
    return own.get(part, choices.texts.get(part, "")).strip()


def _included(choices: ReportChoices, part: str) -> str | None:
    return None if part not in CHAPTERS else "no" if part in choices.left_out else "yes"


def _add_sheet(editor: Editor, choices: ReportChoices) -> str:
    """Add the sheet of choices, and return its name. Its cells are text, so that nothing typed becomes a formula."""
    name = free_sheet_name(_NAME, editor.sheets.parts)
    typed, header = Look("@", fill="FFF9E5", wrap=True), Look(bold=True, colour="FFFFFF", fill=NAVY)
    looks = (Look(), typed, typed, Look(size=9, colour=GREY, wrap=True))
    rows: dict[int, list[tuple[Cell, Look]]] = {
        1: [(_NAME, Look(bold=True, size=16, colour=NAVY))],
        2: [(_ABOUT, Look(colour=GREY))],
        _HEADER_ROW: [(each, header) for each in (*HEADERS, "What it holds")],
    }
    for number, (part, about) in enumerate(_PARTS.items(), _HEADER_ROW + 1):
        cells = (part, _included(choices, part), _text_of(choices, part) or None, about)
        rows[number] = list(zip(cells, looks, strict=True))
    data = "".join(
        f'<row r="{number}">'
        + "".join(
            editor.cell_xml(f"{column_letters(at)}{number}", value, editor.styles[look])
            for at, (value, look) in enumerate(cells, 1)
        )
        + "</row>"
        for number, cells in rows.items()
    )
    columns = "".join(f'<col min="{at}" max="{at}" width="{w}" customWidth="1"/>' for at, w in enumerate(_WIDTHS, 1))
    chapters = f"B{max(rows) - len(CHAPTERS) + 1}:B{max(rows)}"
    choice = (
        '<dataValidations count="1"><dataValidation type="list" allowBlank="1" showErrorMessage="1" '
        f'sqref="{chapters}"><formula1>"yes,no"</formula1></dataValidation></dataValidations>'
    )
    editor.put_sheet(
        name, f'<worksheet xmlns="{MAIN}"><cols>{columns}</cols><sheetData>{data}</sheetData>{choice}</worksheet>'
    )
    return name


def _change_cells(editor: Editor, sheet: ReportSheet, old: ReportChoices, new: ReportChoices) -> None:
    grid = editor.sheets.grid(sheet.name)
    rows, free = rows_of(sheet, grid)[0], itertools.count(max(grid) + 1)
    name_at, include_at, text_at = sheet.columns
    cells: dict[tuple[int, int], Cell] = {}
    for part in _PARTS:
        text, include = _text_of(new, part), _included(new, part)
        if (text, include) == (_text_of(old, part), _included(old, part)) and (part != RESOLUTION or part in rows):
            continue
        first, *rest = rows.get(part) or [next(free)]
        cells |= {(first, name_at): part} if part not in rows else {}
        cells |= {(first, include_at): include} if include != _included(old, part) or part not in rows else {}
        if text != _text_of(old, part):
            cells |= {(first, text_at): text or None} | {(row, text_at): None for row in rest}
    editor.fill(sheet.name, cells)


def _remove_pictures(package: Package, name: str) -> None:
    for drawing, picture in pictures_on(package, name):
        root, (folder, _, file) = package.edit(drawing), drawing.rpartition("/")
        shows = f'.//*[@*[local-name()="embed"]="{picture.id}"]' if picture.id.isalnum() else "false()"
        root[:] = [anchor for anchor in root.iterchildren("*") if not anchor.xpath(shows)]
        relations = package.edit(f"{folder}/_rels/{file}.rels")
        relations[:] = [each for each in relations.iterfind(f"{{{RELATIONS}}}*") if each.get("Id") != picture.id]
    if _LOGO_PART in package:
        package.replace(_LOGO_PART, b"")


def _drawing_of(package: Package, name: str) -> str:
    part = package.sheets()[name]
    root = package.edit(part)
    if (there := root.find("{*}drawing")) is not None:
        return next(each.part for each in package.relations(part) if each.id == relation_id(there))
    empty = etree.Element(f"{{{DRAWING}/spreadsheetDrawing}}wsDr", nsmap={"xdr": f"{DRAWING}/spreadsheetDrawing"})
    drawing = package.add("xl/drawings/drawing", DRAWING_TYPE, empty)
    link = etree.Element(f"{{{MAIN}}}drawing", {f"{{{OFFICE}}}id": package.relate(part, "drawing", drawing)})
    later = [each for each in root.iterchildren("*") if etree.QName(each).localname in _AFTER_DRAWING]
    root.insert(root.index(later[0]) if later else len(root), link)
    return drawing


def _add_picture(package: Package, name: str, logo: Logo) -> None:
    """Add the logo as a real picture, which Excel and LibreOffice show, keep, and let the planner change."""
    drawing = _drawing_of(package, name)
    package.replace(_LOGO_PART, logo.png)
    package.set_type(_LOGO_PART, "image/png")
    root = package.edit(drawing)
    size = 'cx="{}" cy="{}"'.format(*(math.ceil(each * _EMU) for each in logo.points))
    number = max((int(each.get("id", 0)) for each in root.iter("{*}cNvPr")), default=1) + 1
    anchor = (
        f'<oneCellAnchor xmlns="{DRAWING}/spreadsheetDrawing" xmlns:a="{DRAWING}/main" xmlns:r="{OFFICE}"><from>'
        f"<col>3</col><colOff>0</colOff><row>0</row><rowOff>0</rowOff></from><ext {size}/><pic><nvPicPr>"
        f'<cNvPr id="{number}" name="Logo"/><cNvPicPr><a:picLocks noChangeAspect="1"/></cNvPicPr></nvPicPr><blipFill>'
        f'<a:blip r:embed="{package.relate(drawing, "image", _LOGO_PART)}"/><a:stretch><a:fillRect/></a:stretch>'
        f'</blipFill><spPr><a:xfrm><a:off x="0" y="0"/><a:ext {size}/></a:xfrm><a:prstGeom prst="rect"><a:avLst/>'
        "</a:prstGeom></spPr></pic><clientData/></oneCellAnchor>"
    )
    root.append(etree.fromstring(anchor))


def _with_edits(now: ReportChoices, before: ReportChoices, after: ReportChoices) -> ReportChoices:
    """What the workbook says now, with what was changed between `before` and `after`."""

    def text(part: str) -> str:
        return _text_of(now if _text_of(after, part) == _text_of(before, part) else after, part)

    left_out = (now.left_out | (after.left_out - before.left_out)) - (before.left_out - after.left_out)
    logo = now.logo if after.logo == before.logo else after.logo
    texts = {part: text(part) for part in CHAPTERS}
    return ReportChoices(text(TITLE), text(AUTHOR), logo, left_out, texts, text(LANGUAGE))


def ask_for_chapter(editor: Editor, chapter: str) -> None:
    """Adds a sheet that includes one of the chapters that are otherwise left out, unless choices have been saved."""
    if not find_report_sheet(editor.sheets):
        _add_sheet(editor, ReportChoices(left_out=OPTIONAL - {chapter}))


def with_chapter(content: bytes, chapter: str) -> bytes:
    """A new workbook, after `ask_for_chapter`."""
    ask_for_chapter(editor := Editor(content), chapter)
    return editor.to_bytes(".xlsx")


def save_choices(path: Path, choices: ReportChoices, before: ReportChoices | None = None) -> list[str]:
    """Save the choices in the workbook. Returns sentences on formulas that must be calculated again.

    With `before`, only what differs from that is written, so that edits made in Excel meanwhile stay. Raises SaveError,
    and then nothing has changed.
    """
    if long := next((part for part in _PARTS if len(_text_of(choices, part)) > LONGEST_TEXT), None):
        raise SaveError(
            f'The text of "{long}" is longer than the {LONGEST_TEXT:,} letters that a cell can hold. Shorten it, '
            "or write the rest in the Word file."
        )
    amendment = Amendment(*open_draft(path))
    editor, old = amendment.editor, read_choices(amendment.source.content)[0]
    choices = _with_edits(old, before or old, choices)
    if sheet := find_report_sheet(editor.sheets):
        _change_cells(editor, sheet, old, choices)
    name = sheet.name if sheet else _add_sheet(editor, choices)
    if choices.logo != old.logo:
        _remove_pictures(editor.package, name)
        if choices.logo:
            _add_picture(editor.package, name, choices.logo)
    notes = editor.forget_stale_values()
    amendment.write()
    return notes
