"""The plan against doing nothing: what it saves, when it is paid back, or why there is no comparison."""

from dataclasses import dataclass
from typing import Literal

from solver.model.plan import Plan
from solver.results.broken_rules import BrokenCell, BrokenLimit, broken_cells, broken_limits
from solver.results.like_for_like import unpriced_rows, worn_rows
from solver.results.savings import payback_years, savings_of
from solver.results.valuation import too_close
from solver.study.declaration import Equipment, Heating
from solver.study.study import Study

_PROVEN = 5e-5  # a smaller gap is not worth a word


@dataclass(frozen=True)
class Payback:
    """When the plan has made up for what it costs more. With one stage it is the simple payback."""

    kind: Literal[
        "paid back",
        "never",
        "never behind",
        "nothing extra",  # it invests no more than doing nothing; only with one stage
        "by value left",  # only when the project ends, and what is left of the investments is counted
        "behind again",  # later payments put it behind again; only with one stage
    ]
    staged: bool
    years: float | None
    counting_all: float | None  # the cash flow's payback
    rate_of_return: float | None  # as a fraction


@dataclass(frozen=True)
class BusinessCase:
    """A plan set against doing nothing."""

    kind: Literal["saves", "costs more", "same"]
    scenario: str  # that stands for doing nothing; blank for today's system
    saving: float  # the net present value
    certainty: Literal["sure", "too close", "better may exist"]
    payback: Payback
    today_doubt: float  # by which doing nothing may be cheaper than shown; infinite if that is not known
    broken: tuple[BrokenLimit | BrokenCell, ...]


@dataclass(frozen=True)
class NoComparison:
    """Why doing nothing has no cost."""

    kind: Literal["failed", "stopped", "scenario infeasible", "unpriced", "falls short"]
    scenario: str = ""
    reason: str = ""  # as the run that failed or was stopped gave it
    unpriced: tuple[Equipment | Heating, ...] = ()  # rows that wear out, and have no Investment
    renewed: bool = False  # it falls short although what wears out is replaced


def _payback(plan: Plan, today: Plan) -> Payback:
    savings, years = savings_of(plan, today), payback_years(plan, today)
    staged, life = bool(plan.study.later or today.study.later), plan.study.settings.project_life
    facts = staged, years, savings.payback, savings.rate_of_return
    if not staged and plan.investment <= today.investment:
        return Payback("nothing extra", *facts)
    if not years:
        return Payback("never" if years is None else "never behind", *facts)
    if savings.payback is None:
        return Payback("behind again", *facts)
    return Payback("by value left" if years > life - 1e-9 and savings.payback > life - 1e-9 else "paid back", *facts)


def business_case(plan: Plan, today: Plan, scenario: str = "") -> BusinessCase:
    """Set the plan against `today`, the plan of doing nothing: today's system, or the scenario that is named."""
    saving = today.life_cycle_cost - plan.life_cycle_cost
    return BusinessCase(
        "same" if abs(saving) <= 1e-7 * abs(plan.life_cycle_cost) else "saves" if saving > 0 else "costs more",
        scenario,
        saving,
        "sure" if not too_close(plan, today) else "too close" if plan.status == "optimal" else "better may exist",
        _payback(plan, today),
        today.doubt if today.gap > _PROVEN else 0.0,
        (*broken_limits(plan.study, today), *(() if scenario else broken_cells(plan.study, today))),
    )


def why_no_comparison(study: Study, status: str, scenario: str = "", reason: str = "") -> NoComparison:
    """Why a run of doing nothing that ended with this status gave no plan."""
    if status != "infeasible":
        return NoComparison("failed" if status == "failed" else "stopped", scenario, reason)
    if scenario:
        return NoComparison("scenario infeasible", scenario)
    if unpriced := unpriced_rows(study):
        return NoComparison("unpriced", unpriced=tuple(unpriced))
    return NoComparison("falls short", renewed=bool(worn_rows(study)))
