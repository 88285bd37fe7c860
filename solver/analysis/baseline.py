"""Doing nothing: today's system replaced like for like, or the scenario that the setting Compare with names."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

from solver.analysis.not_valued import not_valued
from solver.analysis.optimum import Method
from solver.analysis.solving import Outcome, Variant, attempt, solve
from solver.engine.control import Control
from solver.errors import StudyError
from solver.model.plan import Plan
from solver.results.like_for_like import (
    has_targets,
    todays_system,
    unpriced_rows,
    without_targets,
    worn_pipes,
    worn_rows,
)
from solver.results.valuation import comparable, revalued
from solver.study.changes import Change
from solver.study.compared import compared_scenario
from solver.study.scenarios import changed
from solver.study.study import Study
from solver.text.language import N_
from solver.text.messages import message, paragraph


@dataclass(frozen=True)
class Compared(Outcome):
    """The outcome of a scenario that stands for doing nothing.

    Its plan is valued at the study's discount rate and project life, whichever it was chosen at.
    """

    scenario: str = ""
    changes: tuple[str, ...] = ()
    own_terms: tuple[float, float] | None = None  # its rate and life, where they are not the study's


def _scenario(study: Study, name: str, changes: list[Change], control: Control) -> Compared:
    listed = tuple(map(str, changes))
    try:
        variant = changed(study, changes)
    except StudyError as error:
        return Compared("failed", None, tuple(str(p) for p in error.problems if p.severity == "error"), name, listed)
    found = attempt(Variant(without_targets(variant, study)), control)
    if found.plan is None or comparable(variant, study):
        return Compared(found.status, found.plan, found.why, name, listed)
    if why := not_valued(found.plan, study):
        told = paragraph([message(N_("It cannot be valued on the study's terms.")), why])
        return Compared("failed", None, (told,), name, listed)
    terms = variant.settings.discount_rate, variant.settings.project_life
    return Compared(found.status, revalued(found.plan, study), (), name, listed, terms)


def reference(study: Study, control: Control) -> Outcome:
    """Solve doing nothing. Raises StudyError if Compare with names no scenario."""
    if named := compared_scenario(study):
        return _scenario(study, *named, control)
    if unpriced := unpriced_rows(study):
        words = N_("{row} wears out, and has no Investment.")
        return Outcome("infeasible", None, tuple(message(words, row=row.name) for row in unpriced))
    return attempt(Variant(todays_system(study)), control)


def _may_differ_anyway(study: Study) -> bool:
    """Whether doing nothing may differ even from a plan that builds nothing."""
    return bool(study.settings.compare_with or worn_rows(study) or worn_pipes(study) or has_targets(study))


def _changes_nothing(plan: Plan) -> bool:
    acts = any(map(plan.includes, plan.study.measures)) or any(stage.closed for stage in plan.stages)
    acts = acts or any(count > 0.5 for stage in plan.stages for count in stage.figures("new pipes").values())
    return not acts and not _may_differ_anyway(plan.study)


def do_nothing(plan: Plan, control: Control) -> Outcome:
    """Solve doing nothing, to compare a plan with. A plan that changes nothing is its own comparison."""
    return Outcome(plan.status, plan) if _changes_nothing(plan) else reference(plan.study, control.quiet())


def solve_and_compare(study: Study, control: Control, method: Method = "auto") -> tuple[Plan, Outcome]:
    """Solve the study, and doing nothing. For an hourly study the two are solved side by side."""
    compared_scenario(study)  # a wrong name is refused before the wait
    if not study.hourly or not (study.measures or _may_differ_anyway(study)):
        plan = solve(study, method=method, control=control)
        return plan, do_nothing(plan, control)
    aside = control.quiet()
    with ThreadPoolExecutor(1) as pool:
        today = pool.submit(reference, study, aside)
        try:
            plan = solve(study, method=method, control=control)
            return plan, do_nothing(plan, control) if _changes_nothing(plan) else today.result()
        finally:
            aside.stop()


def scenario_of(outcome: Outcome | None) -> str:
    """The scenario that stands for doing nothing. Blank for today's system."""
    return outcome.scenario if isinstance(outcome, Compared) else ""
