"""A row's break-even, and the plans that it is worked out from."""

from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np

from solver.model.economics import purchase_worth
from solver.model.plan import Plan
from solver.results.measures import actions_of
from solver.study.declaration import Equipment, Retrofit, Store
from solver.study.study import Measure, Study, same_row, sheet_of

FREE = 1e-4  # a row that is left out at this factor never pays


@dataclass(frozen=True)
class Threshold:
    """A break-even factor, and how the row is taken just under it."""

    factor: float | None  # 0: never pays. None: in the plan at any factor
    accuracy: float = 0.0  # the factor is right to within this, given the gaps proven
    thickness: float | None = None
    share: float | None = None  # of a retrofit's area, or the most of a district that is built for in one stage
    year: int | None = None  # in which it is first built, in a pathway
    at_least: float | None = None  # in an hourly study: it is proven to pay under this factor
    at_most: float | None = None  # and not to pay over this one
    smallest: float | None = None  # the size or share from which `at_most` and `accuracy` hold; None: for all


@dataclass(frozen=True)
class BreakEven:
    """One row's break-even. The fields that it shares with Threshold are those of the net investment."""

    row: Measure
    chosen: bool  # in the plan as the study stands
    factor: float | None
    accuracy: float = 0.0
    thickness: float | None = None
    cost_in: float | None = None  # life-cycle cost with the row in the plan, less the plan's; None if it cannot be in
    cost_out: float | None = None  # likewise without it
    curve: tuple[tuple[float, float], ...] = ()  # thickness, and life-cycle cost less the plan's
    too_close: bool = False  # in or out differ by less than the gaps
    solves: int = 0
    failure: str = ""
    share: float | None = None
    year: int | None = None
    quoted: Threshold | None = None  # of the quoted price, for a row with an Avoided cost
    at_least: float | None = None
    at_most: float | None = None
    smallest: float | None = None
    too_late: bool = False  # no stage starts in or after its First year

    @property
    def net(self) -> Threshold:
        """The break-even of the net investment."""
        return Threshold(**{each.name: getattr(self, each.name) for each in fields(Threshold)})

    @property
    def price(self) -> Threshold:
        """The break-even of the price that is quoted. A grant is a share of that, and so moves with it."""
        return self.quoted or self.net


def with_investment(study: Study, row: Measure, factor: float, *, quoted: bool = False) -> Study:
    """The study with the row left to the model, and its whole net investment multiplied, in every stage.

    With `quoted`, its price is multiplied and its Avoided cost stays.
    """
    names = ("setup_cost", "cost", "cost_per_metre", "investment", "fixed_investment", *["avoided_cost"] * (not quoted))

    def scaled(old: Any) -> Any:
        values = {name: value * factor for name in names if (value := getattr(old, name, None))}
        if isinstance(old, Equipment) and old.max_new_size is None:  # when nearly free, it must still end somewhere
            values["max_new_size"] = study.peak_mw * (20_000 if isinstance(old, Store) else 20)
        return replace(old, decision="optimise", **values)

    return study.with_rows(lambda old: scaled(old) if same_row(old, row) else old)


def has_avoided_cost(study: Study, row: Measure) -> bool:
    """Whether the row's quoted price differs from its net investment by an Avoided cost, in any stage."""
    return isinstance(row, Retrofit) and any(stage.row(Retrofit, row.name).avoided_cost for stage in study.stages)


@dataclass(frozen=True)
class Candidate:
    """A plan that includes the row. Its sums are present values at the study's own prices."""

    plan: Plan
    row: Measure
    cost: float
    net: float  # of the row's investment
    price: float  # the same before Avoided cost

    @classmethod
    def of(cls, plan: Plan, row: Measure, at: float = 1.0, *, quoted: bool = False) -> "Candidate":
        """A candidate from a plan that was found with the row's investment multiplied by `at`."""
        own, paid, avoided = (sheet_of(row).name, row.name), 0.0, 0.0
        for each in (each for each in plan.payments if (each.sheet, each.name) == own):
            paid += each.present_value
            avoided += each.avoided * purchase_worth(plan.study.settings, each.life, each.time)
        price = (paid + avoided) / at
        net = price - avoided if quoted else paid / at
        return cls(plan, row, plan.life_cycle_cost - paid + net, net, price)

    def reach(self, without: Plan, *, quoted: bool = False) -> float:
        """The factor on the row's investment up to which this plan beats the best plan without the row."""
        gain, invested = without.life_cycle_cost - self.cost, self.price if quoted else self.net
        if invested <= 0:  # no multiple of it costs anything
            return np.inf if gain > 0 or invested < 0 else 0.0
        return 1 + gain / invested

    def taken(self, factor: float | None, accuracy: float = 0.0) -> Threshold:
        """A break-even at this factor, with the row taken as this plan takes it."""
        own = [a for a in actions_of(self.plan) if (a.kind, a.name) == (sheet_of(self.row).name, self.row.name)]
        amounts = [each.amount for each in own] or [0.0]
        share = None if isinstance(self.row, Equipment) else (sum if isinstance(self.row, Retrofit) else max)(amounts)
        thickness = max(own, key=lambda each: each.amount).thickness if own else None
        return Threshold(factor, accuracy, thickness, share, own[0].year if own else None)
