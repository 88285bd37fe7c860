"""Doing nothing: today's system, with no new plant and no retrofit."""

from concurrent.futures import ThreadPoolExecutor

from solver.analysis.optimum import Method
from solver.analysis.solving import Outcome, attempt, solve
from solver.engine.control import Control
from solver.model.plan import Plan
from solver.study.study import Study


def todays_system(study: Study) -> Study:
    """It is run as cheaply as it can be. A CO2 cap is an aim for the plan, so today's system is not held to it."""
    for row in study.measures:
        study = study.with_row(row, decision="forbid")
    return study.with_settings(co2_cap=None)


def _changes_nothing(plan: Plan) -> bool:
    return not any(map(plan.includes, plan.study.measures)) and plan.study.settings.co2_cap is None


def do_nothing(plan: Plan, control: Control) -> Outcome:
    if _changes_nothing(plan):
        return Outcome(plan.status, plan)
    return attempt(todays_system(plan.study), (), False, control.quiet())


def solve_and_compare(study: Study, control: Control, method: Method = "auto") -> tuple[Plan, Outcome]:
    """The plan, and today's system. An hourly study takes long enough for the two to be solved side by side."""
    if not study.hourly or not study.measures:
        plan = solve(study, method=method, control=control)
        return plan, do_nothing(plan, control)
    aside = control.quiet()
    with ThreadPoolExecutor(1) as pool:
        today = pool.submit(attempt, todays_system(study), (), False, aside)
        try:
            plan = solve(study, method=method, control=control)
            return plan, do_nothing(plan, control) if _changes_nothing(plan) else today.result()
        finally:
            aside.stop()


def payback_years(plan: Plan, today: Plan) -> float | None:
    """Simple payback: the investment over the yearly saving. None if it saves nothing."""
    saving = today.yearly_cost - plan.yearly_cost
    return max(plan.investment, 0.0) / saving if saving > 0 else None
