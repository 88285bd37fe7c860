"""The stress test: a plan held as it is, and operated anew where things turn out otherwise."""

from dataclasses import dataclass
from math import isclose

from solver.analysis.shortfall import why_not_held
from solver.analysis.solving import NOT_RUN, Variant, Why, attempt
from solver.engine.control import Control
from solver.model.plan import Plan
from solver.results.pipes import OverloadedPipes, overloaded_pipes


@dataclass(frozen=True)
class Trial:
    """How a held plan fares: its life-cycle cost, or why it has none."""

    status: str  # as of an Outcome
    cost: float | None = None
    why: Why = ()
    overloaded: OverloadedPipes | None = None  # which does not fail it

    @property
    def reasons(self) -> tuple[str, ...]:
        """Why it has no cost, in the language in use."""
        return tuple(map(str, self.why))


NOT_TRIED = Trial(NOT_RUN.status, None, NOT_RUN.why)


def trial_of(plan: Plan) -> Trial:
    """The trial of a plan that is already solved with the held choices, and so needs no further run."""
    return Trial(plan.status, plan.life_cycle_cost, overloaded=overloaded_pipes(plan))


def hold(variant: Variant, explained: bool, control: Control) -> Trial:
    """Solve a variant with its plan held. With `explained`, one that falls short says of what, when and by how much."""
    outcome = attempt(variant, control)
    if outcome.plan:
        return trial_of(outcome.plan)
    if outcome.status == "infeasible" and explained and variant.held is not None:
        return Trial(
            outcome.status, None, tuple(why_not_held(variant.changed_study(doubts=False), variant.held, control))
        )
    return Trial(outcome.status, None, outcome.why)


def same_choices(one: Plan, other: Plan, until: float | None = None) -> bool:
    """Whether two plans do the same, to the same sizes, in the stages that start in or before a year."""
    first, second = (
        {
            key: value
            for stage in plan.stages
            if not stage.study.stage.has_passed(until)
            for key, value in stage.choices.items()
            if value
        }
        for plan in (one, other)
    )
    return first.keys() == second.keys() and all(isclose(first[key], second[key], rel_tol=1e-9) for key in first)


def regret(cost: float | None, best: Plan | None) -> float | None:
    """How much more a held plan costs than the best one.

    It is never below 0, though within its gap the plan found best may be a little dearer.
    """
    return None if cost is None or best is None else max(cost - best.life_cycle_cost, 0.0)
