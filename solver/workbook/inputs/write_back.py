"""Writing the changes of a What if into the workbook: over its cells, or as a new future."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import fields, is_dataclass, replace
from pathlib import Path

import numpy as np

from solver.errors import Place, Problem, SaveError, StudyError, refusal
from solver.study.cell_edits import Edit, Names, Units, courses_of, declared_column, edits_of, factor_of
from solver.study.changes import Change, locate
from solver.study.declaration import BASE, EVERY, FUTURES
from solver.study.futures import futures_of
from solver.study.heating_rows import with_heating_rows
from solver.study.settings import currency_of
from solver.study.study import Source, Study
from solver.tables.columns import Sheet
from solver.tables.table import Draft
from solver.text.cells import Percent, Scaled, shown
from solver.text.units import in_currency, name_with_unit
from solver.workbook.inputs.amend import Amendment, Tell, add_scenario
from solver.workbook.inputs.read import draft_in, open_draft, study_from
from solver.workbook.xlsx.formulas import formulas_in, has_formulas
from solver.workbook.xlsx.grids import Sheets
from solver.workbook.xlsx.package import Package

_INSTEAD = "Nothing was written. Undo that change and make it in Excel, or keep the changes as a scenario."
_NO_FIGURES = ("warnings", "changes", "draft", "source")


class EditedMeanwhileError(SaveError):
    """Cells have been given other values in the workbook since they were changed in the window."""

    def __init__(self, said: Mapping[str, str]) -> None:
        super().__init__("\n".join(said.values()))
        self.targets = frozenset(said)  # of the changes concerned


class _Writing(Amendment):
    """Puts edits into their cells, and adds the rows, columns and settings that they lack."""

    def __init__(self, draft: Draft, source: Source) -> None:
        super().__init__(draft, source)
        self._new_rows: dict[tuple[Sheet, Names], int] = {}

    def _cell_of(self, edit: Edit) -> tuple[int, int]:
        sheet, table, cells = edit.sheet, self.draft.tables.get(edit.sheet), self.cells[self._title(edit.sheet)]
        column = declared_column(self.draft, sheet, edit.column)
        if (since := max(sheet.since, column.since if column else 1)) > self.draft.version:
            raise refusal(
                f"{edit.column} needs format version {since}, so nothing was written. Upgrade the workbook first."
            )
        unit = in_currency(column.unit, currency_of(self.draft)) if column else ""
        if table and sheet.is_settings:
            if found := table.find(edit.column):
                return found.header.row, found.value_column
            cells[row := self._next_row(sheet), table.header.column] = name_with_unit(edit.column, unit)
            return row, table.fields[0].value_column
        if isinstance(edit.row, int):
            return edit.row, self._column(sheet, edit.column, unit)
        if (sheet, edit.row) not in self._new_rows:
            self.add_row(sheet, dict(edit.row))
            self._new_rows[sheet, edit.row] = self._next_row(sheet) - 1
        return self._new_rows[sheet, edit.row], self._column(sheet, edit.column, unit)

    def _refuse_formulas(self) -> None:
        package = self.editor.package
        for title, part in package.sheets().items():
            if title not in self.cells or not has_formulas(package, part):
                continue
            areas = [formula.fills for formula in formulas_in(package.edit(part))]
            for row, at in self.cells[title]:
                if any(each.top <= row <= each.bottom and each.left <= at <= each.right for each in areas):
                    place = Place(title, row, at)
                    raise refusal(f"This cell holds a formula, which heatplan never writes over. {_INSTEAD}", place)

    def put(self, edits: Sequence[Edit]) -> list[Place]:
        """Set the edited cells, and return their places. A cell that shows percent gets its number as a fraction."""
        places = []
        for edit in edits:
            places.append(place := Place(self._title(edit.sheet), *self._cell_of(edit)))
            self.as_formatted[place.sheet].append((place.row, place.column))
            if isinstance(edit.value, Scaled):
                raise refusal(f"A cell cannot hold {shown(edit.value)}. {_INSTEAD}", place)
            value = edit.value if edit.value is None or isinstance(edit.value, float) else shown(edit.value)
            self.cells[place.sheet][place.row, place.column] = (
                edit.value.fraction if isinstance(edit.value, Percent) else value
            )
        self._refuse_formulas()
        sheets = Sheets(Package(self.preview()))
        grids = {title: sheets.grid(title) for title in self.cells if title in sheets.parts}
        for edit, place in zip(edits, places, strict=True):
            if edit.fraction is not None and isinstance(grids[place.sheet][place.row][place.column], Percent):
                self.cells[place.sheet][place.row, place.column] = edit.fraction
        return places

    def read_back(self) -> Study:
        """The study as it would be read after saving. Raises StudyError."""
        return study_from(*draft_in(self.source.path, self.preview()))


def _same(one: object, other: object) -> bool:
    """Whether two studies, or parts of them, have the same figures, but for the last digits."""
    if is_dataclass(one) and type(one) is type(other):
        names = [each.name for each in fields(one) if not (isinstance(one, Study) and each.name in _NO_FIGURES)]
        return all(_same(getattr(one, name), getattr(other, name)) for name in names)
    if isinstance(one, np.ndarray) and isinstance(other, np.ndarray):
        return one.shape == other.shape and np.allclose(one, other, rtol=1e-9, atol=1e-12, equal_nan=True)
    if isinstance(one, Mapping) and isinstance(other, Mapping):
        return one.keys() == other.keys() and all(_same(one[key], other[key]) for key in one)
    if isinstance(one, tuple | list) and isinstance(other, tuple | list):
        return len(one) == len(other) and all(map(_same, one, other))
    if isinstance(one, float) and isinstance(other, float):
        return math.isclose(one, other, rel_tol=1e-9, abs_tol=1e-12)
    return one == other


def _another_study(draft: Draft, changes: Sequence[Change], places: Sequence[Place]) -> StudyError:
    """The error that says why the written workbook would not be the study that was tried."""
    for change in changes:
        for course in courses_of(draft, change):
            return refusal(
                f'The Outlook\'s "{course.name}" moves {change.target}, so the workbook would not give the answer '
                "that you tried. Nothing was written. Give a factor such as *1.2, change that row of the Outlook "
                "instead, or keep the changes as a scenario.",
                next(iter(course.places.values())),
            )
    return refusal(
        "With the changes in its cells, the workbook would not be read as the study that you tried. Nothing was "
        "written. Make them in Excel, or keep them as a scenario.",
        places[0] if len(places) == 1 else Place(),
    )


def _refuse_if_edited(draft: Draft, changes: Sequence[Change], seen: Mapping[str, Draft]) -> None:
    now, said = with_heating_rows(draft), {}
    for change in (each for each in changes if each.target in seen):
        (old, _, old_unit), (new, _, unit) = locate(with_heating_rows(seen[change.target]), change), locate(now, change)
        if (list(map(shown, old)), old_unit) != (list(map(shown, new)), unit):
            parts = [f"{change.target} has been edited in the workbook since you changed it here."]
            if len(new) == 1:
                held = f"{shown(new[0]) or 'nothing'} {in_currency(unit, currency_of(now))}"
                parts.append(f"It now holds {held.rstrip()}.")
            if (factor := factor_of(change)) is not None:
                parts.append(f"Your change is a factor: writing it multiplies what is there now by {factor:.4g}.")
            said[change.target] = " ".join(parts)
    if said:
        raise EditedMeanwhileError(said)


def write_changes(
    path: Path, changes: Sequence[Change], seen: Mapping[str, Draft] | None = None
) -> tuple[list[Place], list[str]]:
    """Make the changes in the workbook's own cells. Returns those cells, and sentences for the planner.

    `seen` has, by each change's target, the draft in which it was made. Nothing is written unless the workbook then
    reads back as the changed study, in every stage. Raises StudyError or SaveError, and then the file is as it was.
    """
    draft, source = open_draft(path)
    _refuse_if_edited(draft, changes, seen or {})
    wanted, writing = study_from(draft, source, changes), _Writing(draft, source)
    places = writing.put(edits_of(draft, changes))
    try:
        again = writing.read_back()
    except StudyError:
        again = None
    if again and wanted.districts and not _same(again.degree_hours, wanted.degree_hours):
        raise refusal(
            "A What if on temperatures moves the districts' Heat use with them. In the workbook, Heat use would stay "
            f"as it is typed, and give another answer. {_INSTEAD}"
        )
    if not _same(again, wanted):
        raise _another_study(draft, changes, places)
    return places, writing.save() if places else []


def even_chance(draft: Draft) -> int:
    """The probability in percent of one more future, if it is as likely as the others are on average."""
    table = draft.filled(FUTURES)
    return max(round(100 / ((len(table.rows) if table else 1) + 1)), 1)


def keep_future(path: Path, name: str, changes: Sequence[Change], percent: float, tell: Tell = lambda _: None) -> str:
    """Add a scenario, and list it in Futures. The other futures share the rest of the 100% in proportion.

    Returns the name used. Raises StudyError or SaveError, and then the file is as it was.
    """
    if not 0 < percent < 100:
        raise refusal("The probability must be above 0 and below 100%.")
    draft, source = open_draft(path)
    if draft.version < FUTURES.since:
        raise refusal(f"Futures need format version {FUTURES.since}. Upgrade the workbook first, in the Study menu.")
    writing = _Writing(draft, source)
    name = add_scenario(writing, name, changes)
    table = draft.table_or_blank(FUTURES)
    units = Units(draft, table, "Probability")
    if draft.filled(FUTURES):
        edits = edits_of(draft, [Change(FUTURES.name, EVERY, "Probability", f"*{1 - percent / 100:.15g}")])
    else:
        edits = [units.edit((("Scenario", BASE),), Percent(1 - percent / 100))]
    writing.put([*edits, units.edit((("Scenario", name),), Percent(percent / 100))])
    try:
        chances = {each.name: each.probability for each in futures_of(writing.read_back())}
    except StudyError as error:
        errors = [replace(each, place=Place()) for each in error.problems if each.severity == "error"]
        raise StudyError([Problem(Place(), "The future was not added."), *errors]) from None
    if not math.isclose(chances.get(name, 0), percent / 100, abs_tol=0.002):
        raise refusal(
            "The future was not added, since the sheet would not be read right. Add it in Excel.", table.header
        )
    tell(writing.save())
    return name
