"""The sheet Futures: the scenarios that one plan must serve, each as a study of its own."""

from collections.abc import Callable
from dataclasses import replace

from solver.errors import NoPlanError, Place, Problem, StudyError, refusal
from solver.study.changes import Change, ChangeError, columns_named
from solver.study.declaration import BASE, FUTURES, OUTLOOK, Equipment, Heating, sheet_named
from solver.study.outlook import refuse_fixed
from solver.study.pipe_tree import can_lay
from solver.study.rows import Row, read_rows, unique
from solver.study.scenarios import changed, checked_in_full, scenarios_of
from solver.study.study import Future, Study, can_grow
from solver.tables.reader import Reader
from solver.tables.table import Draft
from solver.text.cells import quoted, shown
from solver.text.names import fold

_ROUNDING = 0.11  # percentage points by which three probabilities with one decimal may miss 100


def _offers(study: Study) -> list[tuple[str, bool]]:
    """Each row's name and whether it can be built, stage by stage. These must be the same in all futures."""
    rows = [row for stage in study.stages for row in stage.rows if isinstance(row, Equipment | Heating)]
    pipes = [(pipe.name, can_lay(pipe)) for stage in study.stages for pipe in stage.pipes]
    return [*((row.name, can_grow(row)) for row in rows), *pipes]


def _forbidden(study: Study, row: Row, changes: list[Change]) -> list[Problem]:
    """An error for each of these changes that no future may make."""
    who, refused = f"The future {quoted(row['Scenario'])}", []
    for change in (change for change in changes if sheet_named(change.sheet) is not OUTLOOK):
        try:
            refuse_fixed(study.draft, change, "a future")
            if any(column.name == "Commit until" for column in columns_named(study.draft, change)):
                raise ChangeError("Row", "Commit until holds for all futures, so a future may not change it.")
        except ChangeError as error:
            refused.append(Problem(change.places.get(error.part, Place()), f"{who} cannot be used: {error}"))
    return refused


def _study_in(study: Study, row: Row, changes: list[Change], problems: list[Problem], *, doubts: bool) -> Study:
    """The study as it is in one future. What is wrong with that is added to `problems`."""
    who, refused = f"The future {quoted(row['Scenario'])}", _forbidden(study, row, changes)
    problems += refused
    try:
        variant = changed(study, changes, doubts=doubts) if changes and not refused else study
    except StudyError as error:
        problems += [replace(p, message=f"{who}: {p.message}") for p in error.problems if p.severity == "error"]
        return study
    if differing := [one[0] for one, other in zip(_offers(study), _offers(variant), strict=True) if one != other]:
        is_pipe = any(pipe.name == differing[0] for pipe in study.pipes)
        column, price = ("cost", "a Cost") if is_pipe else ("investment", "an Investment")
        place = next((each.places["Value"] for each in changes if column in each.column.lower()), None)
        message = f'{who} changes whether "{differing[0]}" has {price}. All futures must offer the same choices.'
        problems.append(Problem(place or row.table.place("Scenario", row.index), message))
    return replace(variant, changes=study.changes)  # its own are in the workbook


def named_in_futures(draft: Draft) -> set[str]:
    """The scenarios that the sheet Futures names, folded and unchecked."""
    return {fold(shown(cell)) for cell in draft.table_or_blank(FUTURES).cells("Scenario")}


def _read(study: Study) -> tuple[Reader, list[tuple[Row, list[Change]]]]:
    """Each row that names a scenario, with its changes. The reader holds the sheet's problems."""
    reader = Reader(study.draft, study.settings.currency, list(study.draft.table_or_blank(FUTURES).problems))
    rows = read_rows(reader, FUTURES)
    if not rows and not reader.failed:
        upgrade = " It needs format version 2: upgrade the workbook." if study.draft.version < 2 else ""
        raise refusal(
            "The sheet Futures is missing or empty. List Base and the scenarios that the plan must serve, each with "
            f"its Probability.{upgrade}",
            Place(FUTURES.name),
        )
    scenarios = scenarios_of(study.draft)
    spelt = {fold(name): name for name in (*scenarios, BASE)}
    for row in (row for row in rows if row.known("Scenario")):
        found = spelt.get(fold(row["Scenario"]))
        row.link("Scenario", [found] if found else spelt.values(), "scenario")
    unique(rows, "Scenario")
    total = sum(row["Probability"] for row in rows) if all(row.known("Probability") for row in rows) else 100
    if rows and abs(total - 100) > _ROUNDING:
        hint = " For 25%, type 25." if abs(total - 1) < 0.01 else ""
        rows[0].refuse("Probability", f"The probabilities add up to {total:g}%, but must add up to 100.{hint}")
    named = (row for row in rows if row.known("Scenario"))
    return reader, [(row, [] if row["Scenario"] == BASE else scenarios[row["Scenario"]]) for row in named]


def futures_of(study: Study, stopped: Callable[[], bool] = lambda: False) -> tuple[Future, ...]:
    """The futures, in the sheet's order. Raises StudyError with every problem, and NoPlanError once `stopped`."""
    (reader, named), studies = _read(study), []
    for row, changes in named:
        if stopped():
            raise NoPlanError("stopped", ["The run was stopped while the futures were being read."])
        studies.append((row, _study_in(study, row, changes, reader.problems, doubts=True)))
    reader.raise_if_failed()
    total = sum(row["Probability"] for row, _ in studies)
    return tuple(Future(row["Scenario"], row["Probability"] / total, each) for row, each in studies)


def future_problems(study: Study) -> list[Problem]:
    """What is wrong with the sheet Futures. Of very many futures, only some are checked as whole studies."""
    if (table := study.draft.table_or_blank(FUTURES)).empty:
        return list(table.problems)
    try:
        reader, named = _read(study)
    except StudyError as error:
        return list(error.problems)
    in_full = checked_in_full(study, {row["Scenario"]: changes for row, changes in named})
    for row, changes in named:
        if row["Scenario"] in in_full:
            _study_in(study, row, changes, reader.problems, doubts=False)
        else:
            reader.problems += _forbidden(study, row, changes)
    return reader.problems
