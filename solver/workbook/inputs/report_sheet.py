"""The sheet that holds the planner's choices for the report. It is no input, so it never makes results out of date.

It is known by its header and not by its name, which a sheet of the planner's own may have.
"""

from dataclasses import dataclass

from solver.errors import Place, Problem, StudyError, warning_at
from solver.report.paper.choices import CHAPTERS, OPTIONAL, RESOLUTION, Logo, ReportChoices, logo_of
from solver.text.cells import Fault, Grid, Value, brief, shown
from solver.text.language import ENGLISH, N_
from solver.text.messages import Blank, message
from solver.text.names import fold, suggested
from solver.text.translations import code_of, language_codes
from solver.warning_kinds import Kind
from solver.workbook.xlsx.grids import Sheets
from solver.workbook.xlsx.package import Package, Relation

HEADERS = ("Part of the report", "Include", "Your text")  # saved workbooks hold these
TITLE, AUTHOR, LANGUAGE = "Title", "Author", "Language"
_HEADER_ROWS = 10
_ANSWERS = {"": True, "yes": True, "true": True, "1": True, "no": False, "false": False, "0": False}
_OTHER_NAMES = {"the plan in time": "The plan"}


@dataclass(frozen=True)
class ReportSheet:
    """Where a workbook keeps the choices for its report."""

    name: str
    header_row: int
    columns: tuple[int, ...]  # of the HEADERS


def report_sheet(sheets: Sheets, name: str) -> ReportSheet | None:
    """Where the named sheet has the report's choices. None if it is another kind of sheet."""
    for number, row in sheets.first_rows(name, _HEADER_ROWS).items():
        found = {fold(shown(cell)): at for at, cell in row.items()}
        if all(fold(header) in found for header in HEADERS):
            return ReportSheet(name, number, tuple(found[fold(header)] for header in HEADERS))
    return None


def find_report_sheet(sheets: Sheets) -> ReportSheet | None:
    """The first sheet that holds the report's choices, whatever it is called."""
    return next(filter(None, (report_sheet(sheets, name) for name in sheets.parts)), None)


def rows_of(sheet: ReportSheet, grid: Grid) -> tuple[dict[str, list[int]], list[int]]:
    """The rows of each part, and those that name none. Text with no name beside it goes on from the row above."""
    names = {fold(name): name for name in (TITLE, AUTHOR, LANGUAGE, *CHAPTERS)} | _OTHER_NAMES
    rows: dict[str, list[int]] = {}
    unknown, part = [], None
    for number, row in ((number, row) for number, row in grid.items() if number > sheet.header_row):
        if typed := fold(shown(row.get(sheet.columns[0]))):
            part = names.get(typed)
            if part is None:
                unknown.append(number)
        if part and (typed or sheet.columns[2] in row):
            rows.setdefault(part, []).append(number)
    return rows, unknown


def pictures_on(package: Package, name: str) -> list[tuple[str, Relation]]:
    """The drawing of a sheet, with each picture that it holds."""
    drawings = (each.part for each in package.relations(package.sheets()[name]) if each.kind == "drawing")
    return [(part, each) for part in drawings for each in package.relations(part) if each.kind == "image"]


def _logo(package: Package, name: str, problems: list[Problem]) -> Logo | None:
    refusals = []
    for _, picture in pictures_on(package, name):
        try:
            return logo_of(package.read(picture.part))
        except StudyError as error:
            refusals.append(warning_at(Place(name), Kind.REPORT_SHEET, message("{error}", error=str(error))))
    problems += refusals[:1]
    return None


def read_choices(content: bytes) -> tuple[ReportChoices, list[Problem]]:
    """The report's choices in a workbook, and a warning for whatever on their sheet could not be used."""
    sheets, problems = Sheets(Package(content)), list[Problem]()
    if (sheet := find_report_sheet(sheets)) is None:
        return ReportChoices(), []
    grid, (name_at, include_at, text_at) = sheets.grid(sheet.name), sheet.columns

    def warn(row: int, column: int, says: str, **blanks: Blank) -> None:
        problems.append(warning_at(Place(sheet.name, row, column), Kind.REPORT_SHEET, message(says, **blanks)))

    def text(row: int, column: int) -> str:
        cell: Value = grid[row].get(column)
        if isinstance(cell, Fault):
            warn(row, column, N_("This cell is left out of the report. {error}"), error=f"It {cell.reason}")
            return ""
        return cell if isinstance(cell, str) else shown(cell)

    rows, unknown = rows_of(sheet, grid)
    for row in unknown:
        typed = shown(grid[row][name_at])
        advice = suggested(typed, (TITLE, AUTHOR, LANGUAGE, *CHAPTERS))
        says = N_('The report has no part "{name}", so this row is not used. {advice}')
        warn(row, name_at, says, name=brief(typed), advice=advice)
    texts = {part: "\n".join(text(row, text_at) for row in own).strip() for part, own in rows.items()}
    left_out = set(OPTIONAL - rows.keys())
    for part, row in ((part, own[0]) for part, own in rows.items() if part in CHAPTERS):
        if fold(answer := text(row, include_at)) not in _ANSWERS:
            says = N_('Include is "{value}", but must be yes or no. The chapter is kept.')
            warn(row, include_at, says, value=brief(answer))
        elif not _ANSWERS[fold(answer)]:
            left_out.add(part)
    if RESOLUTION not in rows and "Recommendation" in left_out:  # saved when the two were one chapter
        left_out.add(RESOLUTION)
    title, author, logo = texts.pop(TITLE, ""), texts.pop(AUTHOR, ""), _logo(sheets.package, sheet.name, problems)
    if (language := code_of(typed := texts.pop(LANGUAGE, "") or ENGLISH)) is None:
        says = N_('Language is "{value}", but must be one of {codes}. English is used.')
        warn(rows[LANGUAGE][0], text_at, says, value=brief(typed), codes=", ".join(language_codes()))
    texts = {part: text for part, text in texts.items() if text}
    return ReportChoices(title, author, logo, frozenset(left_out), texts, language or ENGLISH), problems
