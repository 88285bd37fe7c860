"""Reading a study from a workbook file."""

import os
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path

from solver.about import FORMAT_VERSION
from solver.errors import Place, Problem, warning_at
from solver.study.changes import Change, apply_changes, with_hourly_sheet
from solver.study.compared import compared_scenario
from solver.study.declaration import HOURLY, SETTINGS, SHEETS, sheet_named
from solver.study.period_changes import period_names
from solver.study.settings import typed_setting
from solver.study.stages import study_of
from solver.study.study import Source, Study
from solver.tables.columns import Sheet
from solver.tables.layout import find_table, most_rows, recognise
from solver.tables.lookalikes import Lookalike, not_read_yet
from solver.tables.reader import Reader
from solver.tables.table import Draft, Table
from solver.text.cells import CellError, shown
from solver.text.language import N_
from solver.text.messages import message, term
from solver.text.names import fold, nearest, squash
from solver.warning_kinds import Kind
from solver.workbook.inputs.fingerprint import fingerprint
from solver.workbook.inputs.hidden_sheets import MAP_SHEET, TEXTS_SHEET
from solver.workbook.inputs.report_sheet import report_sheet
from solver.workbook.marks import is_result_sheet
from solver.workbook.xlsx.grids import Sheets
from solver.workbook.xlsx.package import Package, file_bytes

_PEEKED_ROWS, _PEEKED_CELLS = 30, 40


def _lookalikes(sheets: Sheets, name: str, wanting: list[Sheet], periods: set[str]) -> Iterator[Lookalike]:
    grid = sheets.first_rows(name, _PEEKED_ROWS)
    rows = [[cell for cell in row.values() if isinstance(cell, str)][:_PEEKED_CELLS] for row in grid.values()]
    for sheet in wanting:
        ours = {fold(column.name) for column in sheet.columns} | (periods if sheet.per_period else set())
        keyed = (row for row in rows if any(squash(sheet.key.name) in squash(cell) for cell in row))
        named = ({recognise(cell, sheet.columns)[1] for cell in row} for row in keyed)
        shared = (frozenset(each for each in names if fold(each) in ours) for names in named)
        yield Lookalike(name, sheet, max(shared, key=len, default=frozenset()))


def _stray_sheets(sheets: Sheets, draft: Draft) -> Iterator[Problem]:
    """Problems for unknown sheets whose names and headers suggest an input sheet that the study lacks."""
    hourly = squash(typed_setting(draft, "Time resolution")) == "hourly"
    wanting = [
        s.as_of(draft.version)
        for s in SHEETS
        if s.since <= draft.version and not draft.filled(s) and s.resolution != ("segments" if hourly else "hourly")
    ]
    periods = set(map(fold, period_names(draft)))
    newer = {sheet.name: sheet for sheet in SHEETS if sheet.since > draft.version}
    in_use = {MAP_SHEET.name, TEXTS_SHEET.name, *(table.title for table in draft.tables.values())}
    for name in (name for name in sheets.parts if name not in in_use and not _input_sheet(name, draft.version)):
        if is_result_sheet(sheets, name):
            continue
        if like := nearest(name, newer, 0.85):
            if sheets.first_rows(name, _PEEKED_ROWS):
                yield not_read_yet(Place(name, 1, 1), "sheet", name, newer[like], draft.version)
            continue
        found = list(_lookalikes(sheets, name, wanting, periods))
        meant = nearest(name, (each.sheet.name for each in found if each.misnamed), 0)
        alike = next((each.sheet.name for each in found if each.laid_out_like_ours), None)
        if not (meant or alike) or report_sheet(sheets, name):
            continue
        if meant:
            advice = "Correct the name, or give a sheet of your own a clearly different one."
            yield Problem(Place(name, 1, 1), f'There is no input sheet "{name}". Did you mean "{meant}"? {advice}')
        else:
            text = N_('This sheet has the columns of {sheet}, but is not read unless it is named "{sheet}".')
            yield warning_at(Place(name, 1, 1), Kind.MISNAMED_SHEET, message(text, sheet=term(alike or "")))


def _input_sheet(name: str, version: int) -> Sheet | None:
    sheet = sheet_named(name)
    return sheet if sheet and sheet.since <= version else None


def _table(sheets: Sheets, name: str, sheet: Sheet, version: int) -> Table:
    sheets.refuse_if_far_above(name, most_rows(sheet))
    return find_table(sheet, name, sheets.grid(name), version)


class _OtherSheets:
    """Reads a sheet that `Hourly sheet` names, once. It holds only bytes and tables, so it can go to a cluster."""

    def __init__(self, content: bytes, names: Iterable[str], read: dict[str, Table]) -> None:
        self.content, self.names, self.read = content, tuple(names), read

    def table(self, name: str, sheet: Sheet) -> Table:
        if name not in self.read:
            self.read[name] = _table(Sheets(Package(self.content)), name, sheet, FORMAT_VERSION)
        return self.read[name]


def _version(settings: Table) -> int:
    """The workbook's format version. One that cannot be read counts as the newest, and is reported later."""
    stated = Reader(Draft({SETTINGS: settings})).column(settings, SETTINGS.key) or [1.0]
    return min(int(stated[0]), FORMAT_VERSION) if isinstance(stated[0], float) else FORMAT_VERSION


def read_draft(package: Package) -> Draft:
    """Find the input tables of a workbook. Their values are not checked yet."""
    sheets = Sheets(package)
    title = next((name for name in sheets.parts if sheet_named(name) is SETTINGS), None)
    newest = _table(sheets, title, SETTINGS, FORMAT_VERSION) if title else None
    version = _version(newest) if newest else 1
    tables: dict[Sheet, Table] = {}
    problems = []
    for name in sheets.parts:
        if (sheet := _input_sheet(name, version)) and sheet in tables:
            text = f'There are two sheets for {sheet.name}: this and "{tables[sheet].title}". Rename one.'
            problems.append(Problem(Place(name), text))
        elif newest and (name, version) == (title, FORMAT_VERSION):
            tables[SETTINGS] = newest
        elif sheet:
            tables[sheet] = _table(sheets, name, sheet, version)
    names = [name for name in sheets.parts if _input_sheet(name, version) in (None, HOURLY)]
    hours = {table.title: table for table in tables.values() if table.sheet is HOURLY}
    others = _OtherSheets(package.content, names, hours)
    draft = Draft({sheet: tables[sheet] for sheet in SHEETS if sheet in tables}, (), version, others)
    if (settings := draft.filled(SETTINGS)) and (in_use := shown(settings.cells("Hourly sheet")[0])):
        try:
            draft = with_hourly_sheet(draft, in_use)
        except CellError as error:
            problems.append(settings.problem("Hourly sheet", 0, f"Hourly sheet: {error}"))
    return replace(
        draft,
        problems=(*problems, *_stray_sheets(sheets, draft)),
        packed_map="".join(MAP_SHEET.read(sheets)),
        stored_texts=TEXTS_SHEET.read(sheets),
    )


def draft_in(path: Path, content: bytes) -> tuple[Draft, Source]:
    """As `open_draft`, for content that the file at the path has, or is about to have."""
    draft = read_draft(Package(content))
    return draft, Source(path.absolute(), content, fingerprint(draft))


def open_draft(path: Path) -> tuple[Draft, Source]:
    """A workbook's tables, unchecked. Raises StudyError only if the file cannot be read at all."""
    return draft_in(path, file_bytes(path))


def study_from(draft: Draft, source: Source, changes: Iterable[Change | str] = ()) -> Study:
    """Apply the changes to a draft and check it into a study. Raises StudyError on bad input."""
    listed = [changes] if isinstance(changes, str) else list(changes)
    study = replace(study_of(apply_changes(draft, listed)), changes=tuple(map(str, listed)), source=source)
    compared_scenario(study)
    return study


def read_study(path: str | os.PathLike[str], changes: Iterable[str] = ()) -> Study:
    """Read and check a study workbook. Each change is `Sheet/Row/Column=Value` or `Settings/Setting=Value`.

    Raises StudyError with every problem found. Warnings alone are in the study's `warnings`.
    """
    return study_from(*open_draft(Path(path)), changes)
