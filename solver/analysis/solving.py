"""Solving a study for a planner: the plan with its marginal costs, or the reason why there is none."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from solver.analysis.optimum import Method, optimum
from solver.engine.control import Control, Progress
from solver.engine.program import Starts
from solver.errors import NoPlanError, Reason, SolverError, StudyError
from solver.model.choices import Held
from solver.model.plan import Plan
from solver.study.changes import Change
from solver.study.scenarios import changed
from solver.study.study import Study
from solver.text.language import N_
from solver.text.messages import Wording, message

Why: TypeAlias = tuple[Reason | Wording | str, ...]  # a str tells of bad input or a failed solver, and stays English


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
    why: Why = ()

    @property
    def reasons(self) -> tuple[str, ...]:
        """Why there is no plan, in the language in use."""
        return tuple(map(str, self.why))


NOT_RUN = Outcome("stopped", None, (message(N_("Stopped before this was solved.")),))


def outcome_of(run: Callable[[], Plan]) -> Outcome:
    """The plan that `run` gives, or why it gave none."""
    try:
        plan = run()
    except NoPlanError as error:
        return Outcome(error.status, None, error.facts)
    except StudyError as error:
        return Outcome("failed", None, tuple(str(each) for each in error.problems if each.severity == "error"))
    except SolverError as error:
        return Outcome("failed", None, (str(error),))
    return Outcome(plan.status, plan)


@dataclass(frozen=True)
class Variant:
    """One run of an analysis: a study with some changes, or with a plan held in it. Make one with `variant_of`."""

    study: Study
    changes: Sequence[Change | str] = ()
    held: Held | None = None
    starts: Starts = ()

    def changed_study(self, *, doubts: bool = True) -> Study:
        """The study with the changes made. Raises StudyError. `doubts` adds the warnings on odd figures."""
        return changed(self.study, self.changes, doubts=doubts) if self.changes else self.study

    def plan(self, control: Control, *, marginal: bool = False) -> Plan:
        """Solve the variant. Raises StudyError, or NoPlanError without saying why a study is infeasible."""
        study = self.changed_study(doubts=False)
        return optimum(study, control, marginal=marginal, held=self.held, starts=self.starts)


def variant_of(
    study: Study, changes: Sequence[Change | str] = (), *, held: Held | None = None, like: Plan | None = None
) -> Variant:
    """A variant that is light enough to send to a cluster.

    An hourly run starts from what was learnt in finding the plan that it is `like`.
    """
    return Variant(study.bare(), changes, held, like.starts if like else ())


def attempt(variant: Variant, control: Control) -> Outcome:
    """Solve a variant quickly: with no marginal costs, no warnings and no reasons why it has no plan."""
    return outcome_of(lambda: variant.plan(control))


def attempt_explained(variant: Variant, control: Control) -> Outcome:
    """Solve a variant as `solve` does: with marginal costs, or with the reasons why it has no plan."""
    return outcome_of(lambda: _explained(variant.changed_study(), control, starts=variant.starts))
