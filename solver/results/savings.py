"""What a plan saves against doing nothing, year by year, with its payback and rate of return."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from solver.model.plan import Plan
from solver.results.cash_flow import Paid, cash_flow

DAYS = 365  # to a year, as XIRR counts
LOWEST_RATE = -0.99
_HIGHEST_RATE = 1e4
_HIGHEST_IN_USE = 1.0  # no town discounts at more than this, or at less than 0
_NOISE = 1e-7  # of the largest payment


def rates_of_return(times: Sequence[float], amounts: Sequence[float]) -> tuple[float, ...]:
    """Every rate above −99% at which the amounts are worth 0 together, as fractions. Times count in whole days."""
    paid = np.array(amounts)
    years, paid = np.floor(np.array(times) * DAYS + 0.5)[paid != 0] / DAYS, paid[paid != 0]
    if not (paid > 0).any() or not (paid < 0).any():
        return ()

    def gains(growth: float) -> bool:
        powers = -growth * years
        return bool(paid @ np.exp(powers - powers.max()) > 0)

    low, high = math.log1p(LOWEST_RATE), math.log1p(_HIGHEST_RATE)
    grid = np.unique(np.concatenate([np.linspace(low, high, 300), np.linspace(-0.3, 0.7, 500)]))
    powers = -np.outer(grid, years)
    signs, found = np.exp(powers - powers.max(axis=1, keepdims=True)) @ paid > 0, []
    for at in np.flatnonzero(np.diff(signs)):
        low, high = grid[at], grid[at + 1]
        for _ in range(45):
            middle = (low + high) / 2
            low, high = (middle, high) if gains(middle) == signs[at] else (low, middle)
        found.append(math.expm1(low))
    return tuple(found)


@dataclass(frozen=True)
class Savings:
    """What doing nothing would pay, less what the plan pays, at each time."""

    times: tuple[float, ...]
    amounts: tuple[float, ...]
    running: tuple[float, ...]  # the part that comes in evenly since the time before
    noise: float  # a smaller sum is none

    @cached_property
    def so_far(self) -> tuple[float, ...]:
        """The sum of the amounts up to each time, not discounted."""
        return tuple(np.cumsum(self.amounts).tolist())

    @cached_property
    def real(self) -> tuple[float, ...]:
        """The amounts without the solver's noise."""
        return tuple(each if abs(each) > self.noise else 0.0 for each in self.amounts)

    def _gains_at(self, rate: float) -> bool:
        powers = -math.log1p(rate) * np.array(self.times)
        return bool(np.array(self.real) @ np.exp(powers - powers.max()) > 0)

    @cached_property
    def rates(self) -> tuple[float, ...]:
        """The rates at which the net present value is 0, and that bear on the choice.

        A small saving before the investment, or a payment at the very end, adds one of thousands of percent, or far
        below 0. So of several, those from 0 to 100% count; failing that, the nearest one above which the plan loses.
        """
        every = rates_of_return(self.times, self.real)
        if in_use := tuple(rate for rate in every if 0 <= rate <= _HIGHEST_IN_USE):
            return in_use
        above, below = tuple(rate for rate in every if rate > 0)[:1], tuple(rate for rate in every if rate < 0)[-1:]
        return (above or below) if self._gains_at(_HIGHEST_IN_USE / 2) else (below or above)

    @property
    def saves_first(self) -> bool:
        """Whether the savings come before the payments, as with a loan.

        The plan then gains at rates above its rate of return, or at all rates if it has none.
        """
        if len(self.rates) == 1:
            return self._gains_at(self.rates[0] + 1e-3 * (1 + self.rates[0]))
        return next((each > 0 for each in self.real if each), False)

    @property
    def rate_of_return(self) -> float | None:
        """The internal rate of return. None unless there is just one, on something that is paid first."""
        return self.rates[0] if len(self.rates) == 1 and not self.saves_first else None

    def caught_up(self, at: int) -> float | None:
        """When the sum so far rises to 0 between the time of this number and the one before, if it does."""
        if at == 0 or not self.so_far[at - 1] < -self.noise <= self.so_far[at]:
            return None
        behind, before = -self.so_far[at - 1], self.times[at - 1]
        return before + (self.times[at] - before) * behind / max(self.running[at], behind)

    @property
    def payback(self) -> float | None:
        """The time from which the plan stays ahead, undiscounted: 0 if it is never behind, None if it ends behind."""
        if self.so_far[-1] < -self.noise:
            return None
        return max(self.caught_up(at) or 0.0 for at in range(len(self.times)))


def savings_of(plan: Plan, today: Plan) -> Savings:
    """The plan's cash flow set against that of doing nothing."""
    ours, theirs = cash_flow(plan), cash_flow(today)
    times = sorted({*ours, *theirs})
    pairs = [(ours.get(time, Paid()), theirs.get(time, Paid())) for time in times]
    return Savings(
        tuple(times),
        tuple(other.total - own.total for own, other in pairs),
        tuple(other.running - own.running for own, other in pairs),
        float(f"{_NOISE * max(abs(each.total) for pair in pairs for each in pair):.0e}"),
    )


def payback_years(plan: Plan, today: Plan) -> float | None:
    """Simple payback: the extra investment over the yearly saving. None if it is never paid back.

    A time after the project's end counts only if what was bought lasts until then, so that the plan ends ahead.
    Over stages there is no one investment or saving, so it is the cash flow's payback.
    """
    if plan.study.later or today.study.later:
        return savings_of(plan, today).payback
    if (saving := today.yearly_cost - plan.yearly_cost) <= 0:
        return None
    years = max(plan.investment - today.investment, 0.0) / saving
    return None if years > plan.study.settings.project_life and savings_of(plan, today).payback is None else years
