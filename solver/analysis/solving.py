"""Solving a study for a planner: the plan with its marginal costs, or the reason why there is none."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from solver.analysis.optimum import Method, optimum
from solver.engine.control import Control, Progress
from solver.engine.program import Starts
from solver.errors import NoPlanError, SolverError, StudyError
from solver.model.plan import Plan
from solver.study.changes import Change
from solver.study.scenarios import changed
from solver.study.study import Study


def solve(study: Study, *, method: Method = "auto", control: Control | None = None) -> Plan:
    """The plan of least life-cycle cost.

    Raises NoPlanError, with the reasons in the planner's words, and SolverError if a solver fails.
    """
    return _explained(study, control or Control(), method)


def _explained(study: Study, control: Control, method: Method = "auto", *, starts: Starts = ()) -> Plan:
    try:
        return optimum(study, control, method, marginal=True, starts=starts)
    except NoPlanError as error:
        if error.status != "infeasible":
            raise
    from solver.analysis.shortfall import why_no_plan

    control.on_progress(Progress("Finding out why there is no plan"))
    raise NoPlanError("infeasible", why_no_plan(study, control))


@dataclass(frozen=True)
class Outcome:
    """One run of a batch: a plan, or why there is none."""

    status: str  # a plan's, or infeasible, stopped or failed
    plan: Plan | None = None
    reasons: tuple[str, ...] = ()


NOT_RUN = Outcome("stopped", None, ("Stopped before this was solved.",))


def outcome_of(run: Callable[[], Plan]) -> Outcome:
    try:
        plan = run()
    except NoPlanError as error:
        return Outcome(error.status, None, error.reasons)
    except StudyError as error:
        return Outcome("failed", None, tuple(str(each) for each in error.problems if each.severity == "error"))
    except SolverError as error:
        return Outcome("failed", None, (str(error),))
    return Outcome(plan.status, plan)


def attempt(
    study: Study,
    changes: Sequence[Change | str],
    explained: bool,
    control: Control,
    starts: Starts = (),
    *,
    doubts: bool = True,
) -> Outcome:
    """Solve a variant of the study. With `explained`, as `solve` does; without, as quickly as can be."""

    def run() -> Plan:
        variant = changed(study, changes, doubts=doubts) if changes else study
        return _explained(variant, control, starts=starts) if explained else optimum(variant, control, starts=starts)

    return outcome_of(run)
