"""The scenario that the setting Compare with names."""

from contextlib import suppress

from solver.errors import StudyError, refusal
from solver.study.changes import Change
from solver.study.declaration import SETTINGS
from solver.study.scenarios import scenarios_of
from solver.study.settings import typed_setting
from solver.study.study import Study
from solver.tables.table import Draft
from solver.text.cells import quoted
from solver.text.names import fold, suggestion


def compared_scenario(study: Study) -> tuple[str, list[Change]] | None:
    """The name and changes of the scenario that Compare with names. None if blank. Raises StudyError."""
    wanted = study.settings.compare_with
    if not wanted:
        return None
    scenarios = scenarios_of(study.draft)
    for name, changes in scenarios.items():
        if fold(name) == fold(wanted):
            return name, changes
    raise refusal(
        f"Compare with names {quoted(wanted)}, but the sheet Scenarios has no such scenario. "
        f"{suggestion(wanted, scenarios) if scenarios else 'Add it there.'} "
        "Leave the cell blank to compare with today's system.",
        study.place(SETTINGS, "Compare with"),
    )


def compared_changes(draft: Draft) -> str:
    """That scenario's changes as text, or "". Unlike other scenarios, they affect the study's own results."""
    if wanted := fold(typed_setting(draft, "Compare with")):
        with suppress(StudyError):
            return "; ".join(str(c) for name, own in scenarios_of(draft).items() if fold(name) == wanted for c in own)
    return ""
