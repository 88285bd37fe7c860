"""What the technologies share while the model is built: the balances they feed, and the account of costs."""

from dataclasses import dataclass, field
from typing import Literal, TypeAlias

import numpy as np

from solver.engine.program import Ints
from solver.model.economics import present_worth, renewal_factor
from solver.model.linear import Amount, Builder, Linear, constant
from solver.study.declaration import Plant, Store
from solver.study.study import Study, can_grow

Limit: TypeAlias = Literal[
    "heat short", "heat surplus", "electricity short", "electricity surplus", "CO2 cap", "Import limit", "Heat peak"
]
BALANCES: tuple[Limit, ...] = ("heat short", "heat surplus", "electricity short", "electricity surplus")
INVESTMENT = "Investment"


@dataclass(frozen=True)
class Cost:
    """A yearly cost, or an investment today. Its present value is the amount times the factor."""

    category: str
    item: str
    amount: Linear
    factor: float


@dataclass
class Frame:
    study: Study
    soft: frozenset[Limit]  # limits that get a variable for the amount by which they are missed
    builder: Builder = field(default_factory=Builder)
    costs: list[Cost] = field(default_factory=list)
    misses: dict[Limit, Linear] = field(default_factory=dict)
    new_size: dict[str, Linear] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.slices: Ints = np.arange(len(self.study.timeline))
        self.heat = self.electricity = constant(np.zeros(len(self.slices)))  # supply less use, MW
        self.co2 = self.heat_capacity = constant(0.0)  # t/year, MW

    def over_year(self, power_mw: Linear, per_mwh: Amount = 1.0) -> Linear:
        return (power_mw * (self.study.timeline.hours * per_mwh)).total()

    def pay_yearly(self, category: str, item: str, amount: Linear) -> None:
        self.costs.append(Cost(category, item, amount, present_worth(self.study.settings)))

    def invest(self, item: str, amount: Linear, life: float | None) -> None:
        self.costs.append(Cost(INVESTMENT, item, amount, renewal_factor(self.study.settings, life)))

    def miss(self, limit: Limit, slices: Ints | None = None) -> Linear:
        """Held at 0 in the program as built; whoever asked for it lets it go."""
        if limit not in self.soft:
            return constant(0.0)
        self.misses[limit] = (
            self.builder.choices(1, high=0.0) if slices is None else self.builder.flows(slices, high=0.0)
        )
        return self.misses[limit]

    def total_size(self, row: Plant | Store) -> Linear:
        """Size + new size, with the investment paid for."""
        if not can_grow(row):
            return constant(row.size)
        most = np.inf if row.max_new_size is None else row.max_new_size
        new = self.new_size[row.name] = self.builder.choices(1, most if row.decision == "force" else 0.0, most)
        amount = new * (1000 * (row.investment or 0.0))
        if isinstance(row, Plant) and row.fixed_investment:
            built = self.builder.choices(1, high=1.0, integer=True)
            self.builder.at_most(new, built * most)
            amount += built * row.fixed_investment
        self.invest(row.name, amount, row.life)
        return new + row.size
