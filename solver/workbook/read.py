"""Reading a study from a workbook file."""

import hashlib
import os
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from solver.errors import Place, Problem
from solver.study.assemble import assemble
from solver.study.cells import shown
from solver.study.changes import Change, apply_changes
from solver.study.columns import Sheet
from solver.study.declaration import SCENARIOS, SHEETS, sheet_named
from solver.study.layout import find_table, recognise
from solver.study.names import nearest, squash
from solver.study.study import Source, Study
from solver.study.table import Draft, Table
from solver.workbook.grids import Sheets
from solver.workbook.marks import is_result_sheet
from solver.workbook.package import Package, file_bytes


def _meant(sheets: Sheets, name: str, wanting: list[Sheet]) -> Sheet | None:
    """The input sheet that an unknown one was probably meant to be, by its name or by its headers."""
    near = nearest(name, [sheet.name for sheet in wanting])
    holding = [sheet for sheet in wanting if squash(sheet.name).rstrip("s") in squash(name)]
    if not (near or holding) or is_result_sheet(sheets, name):
        return None
    if near:
        return sheet_named(near)
    for row in sheets.grid(name, rows=10, peek=True).values():  # "Plants 2025"
        for sheet in holding:
            if len({recognise(shown(cell), sheet.columns)[0] for cell in row.values()} - {None}) >= min(
                3, len(sheet.columns)
            ):
                return sheet
    return None


def read_draft(package: Package) -> Draft:
    sheets = Sheets(package)
    tables: dict[Sheet, Table] = {}
    problems = []
    for name in sheets.parts:
        if (sheet := sheet_named(name)) and sheet in tables:
            problems.append(
                Problem(
                    Place(name), f'There are two sheets for {sheet.name}: this and "{tables[sheet].title}". Rename one.'
                )
            )
        elif sheet:
            tables[sheet] = find_table(sheet, name, sheets.grid(name))
    wanting = [sheet for sheet in SHEETS if sheet not in tables or tables[sheet].empty]
    for name in (name for name in sheets.parts if not sheet_named(name)):
        if meant := _meant(sheets, name, wanting):
            advice = "Correct the name, or give a sheet of your own a clearly different one."
            problems.append(
                Problem(Place(name, 1, 1), f'There is no input sheet "{name}". Did you mean "{meant.name}"? {advice}')
            )
    return Draft({sheet: tables[sheet] for sheet in SHEETS if sheet in tables}, tuple(problems))


def fingerprint(draft: Draft, *, only: Sheet | None = None) -> str:
    """The same for two workbooks with the same inputs, whichever program saved them. Scenarios do not count."""
    digest = hashlib.sha256()
    for table in draft.tables.values():
        for field in table.fields if (table.sheet is only if only else table.sheet is not SCENARIOS) else ():
            if field.filled:
                cells = [f"{cell:.14g}" if isinstance(cell, float) else shown(cell) for cell in field.cells]
                digest.update(repr((table.sheet.name, field.title, cells)).encode())
    return digest.hexdigest()[:16]


def open_draft(path: Path) -> tuple[Draft, Source]:
    """A workbook's tables, unchecked. Raises StudyError only if the file cannot be read at all."""
    content = file_bytes(path)
    draft = read_draft(Package(content))
    return draft, Source(path.absolute(), content, fingerprint(draft))


def study_from(draft: Draft, source: Source, changes: Iterable[Change | str] = ()) -> Study:
    listed = [changes] if isinstance(changes, str) else list(changes)
    return replace(assemble(apply_changes(draft, listed)), changes=tuple(map(str, listed)), source=source)


def read_study(path: str | os.PathLike[str], changes: Iterable[str] = ()) -> Study:
    """Read and check a study workbook. Each change is `Sheet/Row/Column=Value` or `Settings/Setting=Value`.

    Raises StudyError with every problem found. Warnings alone are in the study's `warnings`.
    """
    return study_from(*open_draft(Path(path)), changes)


def same_scenarios(one: Draft, other: Draft) -> bool:
    return fingerprint(one, only=SCENARIOS) == fingerprint(other, only=SCENARIOS)
