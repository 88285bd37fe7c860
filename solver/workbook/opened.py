"""A workbook opened to be looked at: whatever could be read of it, and whatever is wrong with it."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from solver.analysis.findings import Findings
from solver.errors import Place, Problem, StudyError
from solver.study.cell_edits import edits_of, with_edits
from solver.study.changes import Change
from solver.study.checks.review import all_problems
from solver.study.declaration import SETTINGS
from solver.study.study import Source, Study
from solver.tables.table import Draft, Field, Table
from solver.text.cells import Grid, Value
from solver.workbook.inputs.read import open_draft, study_from
from solver.workbook.results.record import read_record
from solver.workbook.xlsx.grids import Sheets
from solver.workbook.xlsx.package import Package


@dataclass(frozen=True)
class SheetView:
    """The cells of a sheet that were read, under their own row and column numbers."""

    name: str
    header_row: int
    headers: Mapping[int, str]
    grid: Grid
    years: Collection[int] = ()  # the columns that hold calendar years


@dataclass(frozen=True)
class Opened:
    """All that could be read from a workbook. A study with errors has its problems and no `study`."""

    path: Path
    problems: Sequence[Problem]
    draft: Draft | None = None
    source: Source | None = None
    study: Study | None = None  # only if it has no errors
    views: Sequence[SheetView] = ()
    findings: Findings | None = None  # saved in it, for these inputs

    @property
    def refusal(self) -> StudyError:
        """The error to raise if there is no study."""
        return StudyError(self.problems)

    @property
    def untouched(self) -> bool:
        """Whether it is a blank study, with nothing but Settings."""
        return (
            self.draft is not None
            and len(self.draft.tables) > 1
            and all(t.empty or t.sheet is SETTINGS for t in self.draft.tables.values())
        )


def _or_default(setting: Field) -> Value:
    return f"({SETTINGS.column(setting.name).blank_means})" if setting.cells[0] is None else setting.cells[0]


def _view(table: Table) -> SheetView:
    if table.sheet is SETTINGS:
        grid: Grid = {f.header.row: {f.header.column: f.title, f.value_column: _or_default(f)} for f in table.fields}
        headers = dict(zip(next(iter(grid.values()), {}), ("Setting", "Value"), strict=False))
    else:
        grid = {row: {f.value_column: f.cells[index] for f in table.fields} for index, row in enumerate(table.rows)}
        headers = {each.value_column: each.title for each in table.fields}
    dated = (table.find(column.name) for column in table.sheet.columns if column.year and table.sheet is not SETTINGS)
    return SheetView(table.title, table.header.row, headers, grid, [each.value_column for each in dated if each])


def _views(draft: Draft, source: Source, problems: Sequence[Problem]) -> list[SheetView]:
    """A view of each sheet that is filled or has problems. One with a problem outside its table is shown whole."""
    troubled = {problem.place.sheet for problem in problems}
    views = {t.title: _view(t) for t in draft.tables.values() if not t.empty or t.title in troubled}
    for place in (problem.place for problem in problems if problem.place.row):
        view = views.get(place.sheet)
        if not (view and place.column in view.headers and place.row in (view.header_row, *view.grid)):
            sheets = Sheets(Package(source.content))
            if place.sheet in sheets.parts and (view is None or view.header_row or not view.grid):
                views[place.sheet] = SheetView(place.sheet, 0, {}, sheets.first_rows(place.sheet, 500))
    return list(views.values())


@dataclass(frozen=True)
class Edited:
    """A workbook's sheets as they would look with some changes written into them."""

    draft: Draft | None
    views: Sequence[SheetView]
    before: Mapping[Place, Value] = field(default_factory=dict)  # what each changed cell holds in the workbook


def edited(opened: Opened, changes: Sequence[Change]) -> Edited:
    """The sheets as they would look with these changes written in. A study with errors is shown as it is."""
    if not (changes and opened.draft and opened.study):
        return Edited(opened.draft, opened.views)
    draft, before = with_edits(opened.draft, edits_of(opened.draft, changes))
    titles = {place.sheet for place in before}
    changed = {table.title: _view(table) for table in draft.tables.values() if table.title in titles}
    return Edited(draft, list(({view.name: view for view in opened.views} | changed).values()), before)


def open_workbook(path: Path) -> Opened:
    """Read a workbook with its saved results. Bad input comes back as problems, and is not raised."""
    try:
        draft, source = open_draft(path)
    except StudyError as error:
        return Opened(path, error.problems)
    try:
        study = study_from(draft, source)
        problems = list(all_problems(study))
    except StudyError as error:
        study, problems = None, list(error.problems)
    saved = read_record(Sheets(Package(source.content))).findings(study) if study else None
    return Opened(path, problems, draft, source, study, _views(draft, source, problems), saved)
