"""Variants of a study: by changes, and as its sheet Scenarios lists them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from solver.errors import Problem, StudyError, warning_at
from solver.study.changes import Change, apply_changes
from solver.study.declaration import SCENARIOS
from solver.study.stages import study_of
from solver.study.study import Study
from solver.tables import limits
from solver.tables.reader import Reader
from solver.tables.table import Draft
from solver.text.cells import Value, brief, one_line, shown
from solver.text.language import N_, Nn_
from solver.text.messages import counted, message
from solver.text.names import fold
from solver.text.numbers import is_numeric
from solver.warning_kinds import Kind

_ROWS_OF_ANY_STUDY = 50  # checking the settings and the months takes as long as so many rows


def changed(study: Study, changes: Iterable[Change | str], *, doubts: bool = True) -> Study:
    """The study with these changes made, and checked anew. Raises StudyError."""
    listed = list(changes)
    result = study_of(apply_changes(study.draft, listed), doubts=doubts)
    return replace(result, changes=(*study.changes, *map(str, listed)), source=study.source)


def scenarios_of(draft: Draft) -> dict[str, list[Change]]:
    """The changes of each scenario, in the sheet's order. Raises StudyError if the sheet cannot be read."""
    table = draft.table_or_blank(SCENARIOS)
    missing = table.missing_columns("Sheet", "Row", "Value") if table.rows else []
    if errors := [problem for problem in table.problems if problem.severity == "error"] + missing:
        raise StudyError(errors)
    found: dict[str, list[Change]] = {}
    spellings: dict[str, str] = {}
    name = "Unnamed"
    for index, (title, sheet, row, column, value) in enumerate(
        zip(*(table.cells(c.name) for c in SCENARIOS.columns), strict=True)
    ):
        name = one_line(title) or name
        changes = found.setdefault(spellings.setdefault(fold(name), name), [])
        if any(cell is not None for cell in (sheet, row, column, value)):
            places = {each.name: table.place(each.name, index) for each in SCENARIOS.columns}
            changes.append(Change(shown(sheet).strip(), shown(row).strip(), shown(column).strip(), value, places))
    return found


def in_scenario(name: str, problem: Problem) -> Problem:
    """The problem, with the name of its scenario put before it."""
    text = N_('Scenario "{name}": {problem}')
    return problem.reworded(message(text, name=brief(name), problem=problem.wording or problem.message))


def checked_in_full(study: Study, scenarios: Mapping[str, list[Change]]) -> set[str]:
    """The scenarios that there is time to check as whole studies. Those that change more than numbers go first."""
    effort = (len(study.rows) + len(study.timeline) // 10 + _ROWS_OF_ANY_STUDY) * len(study.stages)
    in_turn = sorted(scenarios, key=lambda name: all(_is_figure(change.value) for change in scenarios[name]))
    return set(in_turn[: max(limits.ROWS_CHECKED // effort, limits.SCENARIOS_CHECKED)])


def _is_figure(value: Value) -> bool:
    return is_numeric(value.lstrip("*× ") if isinstance(value, str) else value)


def _problems_as_study(study: Study, changes: list[Change]) -> Sequence[Problem]:
    try:
        changed(study, changes, doubts=False)
    except StudyError as error:
        return error.problems
    return ()


def _problems_in_cells(study: Study, changes: list[Change]) -> Sequence[Problem]:
    """The problems of the changed cells by themselves. It is quick, but misses the rules between cells."""
    draft = apply_changes(study.draft, changes)
    reader = Reader(draft, study.settings.currency, list(draft.problems))
    for sheet, table in draft.tables.items():
        if table is study.draft.tables.get(sheet):
            continue
        declared = {column.name: column for column in sheet.columns}
        for field in (field for field in table.fields if field.changed):
            if column := declared.get(field.name) or (sheet.per_period and replace(sheet.per_period, default=None)):
                reader.column(table, column, field.name)
    return [problem for problem in reader.problems if problem.place.sheet == study.draft.tables[SCENARIOS].title]


def scenario_problems(study: Study) -> list[Problem]:
    """What would keep a scenario from being solved. None of it keeps the study itself from being solved.

    Of very many scenarios, only some are checked in full, and a warning says so.
    """
    try:
        scenarios = scenarios_of(study.draft)
    except StudyError as error:
        return list(error.problems)
    in_full, problems = checked_in_full(study, scenarios), []
    for name, changes in scenarios.items():
        found = (_problems_as_study if name in in_full else _problems_in_cells)(study, changes)
        problems += [in_scenario(name, each) for each in found if each.severity == "error"]
    if rest := len(scenarios) - len(in_full):
        forms = Nn_(
            "To save time, {count} scenario was checked only cell by cell. It is checked in full when solved.",
            "To save time, {count} scenarios were checked only cell by cell. Each is checked in full when solved.",
        )
        problems.append(warning_at(study.draft.tables[SCENARIOS].header, Kind.PARTLY_CHECKED, counted(forms, rest)))
    return problems
