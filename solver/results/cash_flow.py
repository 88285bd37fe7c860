"""What a plan pays, and when. Times are in years from the project's start.

A year's running costs are paid at its end. Those of a part of a year are paid when that part ends, and count
((1+r)^part − 1) ÷ r times, as they do in the life-cycle cost.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from solver.model.economics import discount, present_worth
from solver.model.plan import Plan
from solver.model.stage_plan import Payment, Purchase
from solver.model.year import INVESTMENT
from solver.study.declaration import Settings


@dataclass(frozen=True)
class Paid:
    """What is paid at one time, by kind. What the town receives is negative."""

    outlay: float = 0.0
    grants: float = 0.0
    avoided: float = 0.0
    renewals: float = 0.0
    running: float = 0.0
    residual: float = 0.0

    @property
    def total(self) -> float:
        """The sum of all the kinds."""
        return self.outlay + self.grants + self.avoided + self.renewals + self.running + self.residual


class Renewal(NamedTuple):
    """A purchase that is made again when it wears out, and what the town pays for it then."""

    time: float
    purchase: Purchase
    amount: float


def renewals_of(plan: Plan) -> list[Renewal]:
    """A plan's renewals in order of time, but for those whose Avoided cost covers their price."""
    found = [
        Renewal(payment.time, purchase, payment.net)
        for stage in plan.stages
        for purchase in stage.purchases
        for payment in purchase.payments
        if payment.again and payment.net >= 1
    ]
    return sorted(found, key=lambda each: each.time)


class Yearly(NamedTuple):
    """A cost that is paid every year between two times."""

    kind: str
    start: float
    end: float
    amount: float


def due_dates(settings: Settings, start: float, end: float) -> Iterator[tuple[float, float]]:
    """When a yearly sum falls due between two times, and how many times it counts then."""
    whole = math.floor(end + 1e-9)
    yield from ((float(year), 1.0) for year in range(round(start) + 1, whole + 1))
    if end > whole + 1e-9:
        yield round(end, 9), present_worth(settings, whole, end) / discount(settings, end)


def _parts(
    settings: Settings, payments: Iterable[Payment], yearly: Iterable[Yearly]
) -> Iterator[tuple[float, str, float]]:
    for each in payments:
        if each.again:
            yield each.time, "renewals", each.net
        else:
            yield each.time, "outlay", each.outlay
            yield each.time, "grants", -each.grant
            yield each.time, "avoided", -each.avoided
        yield settings.project_life, "residual", -each.residual
    for line in yearly:
        yield from ((time, "running", line.amount * years) for time, years in due_dates(settings, line.start, line.end))


def flow_of(settings: Settings, payments: Iterable[Payment], yearly: Iterable[Yearly]) -> dict[float, Paid]:
    """The cash flow of these purchases and yearly costs. By time, in order: every whole year, and any time between."""
    sums: dict[float, dict[str, float]] = {
        float(year): defaultdict(float) for year in range(math.floor(settings.project_life) + 1)
    }
    for time, kind, amount in _parts(settings, payments, yearly):
        sums.setdefault(round(float(time), 9), defaultdict(float))[kind] += amount
    return {time: Paid(**sums[time]) for time in sorted(sums)}


def cash_flow(plan: Plan) -> dict[float, Paid]:
    """What the whole town pays at each time."""
    yearly = (
        Yearly(line.category, span.start, span.end if line.end is None else line.end, line.amount)
        for stage, span in ((stage, stage.study.stage) for stage in plan.stages)
        for line in stage.costs
        if line.category != INVESTMENT
    )
    return flow_of(plan.study.settings, plan.payments, yearly)
