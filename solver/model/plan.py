"""A plan: what to build and retrofit, how to run it, and what it costs."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from solver.engine.program import Floats, Solution, relative_gap
from solver.model.build import Model
from solver.model.economics import present_worth
from solver.model.frame import INVESTMENT
from solver.model.linear import Linear
from solver.model.plants import fuel_per_output
from solver.model.retrofits import DISTRICT_HEAT, Option, degrees, options
from solver.study.declaration import ELECTRICITY, Retrofit
from solver.study.study import Measure, Study

NOTHING = 1e-6  # a size or a share below this is solver noise


@dataclass(frozen=True)
class CostLine:
    category: str
    item: str
    amount: float  # a year; for an investment, the first purchase
    present_value: float


@dataclass(frozen=True)
class Taken:
    """A retrofit option in the plan."""

    name: str
    option: Option
    share: float

    @property
    def thickness(self) -> float | None:
        return self.option.thickness


@dataclass(frozen=True, eq=False)
class Plan:
    """Arrays hold one mean power, in MW, for each slice of `study.timeline`. Money is in the study's currency."""

    study: Study = field(repr=False)
    status: Literal["optimal", "feasible"]
    life_cycle_cost: float
    bound: float  # no plan costs less
    co2: float  # t/year
    retrofits: tuple[Taken, ...]
    new_size: Mapping[str, float]  # MW or MWh, for each row with an investment
    costs: tuple[CostLine, ...] = field(repr=False)
    output: Mapping[str, Floats] = field(repr=False)  # main output by plant
    purchase: Floats = field(repr=False)
    export: Floats = field(repr=False)
    charge: Mapping[str, Floats] = field(repr=False)
    discharge: Mapping[str, Floats] = field(repr=False)
    level: Mapping[str, Floats] = field(repr=False)  # MWh; hourly only
    marginal_heat: Floats | None = field(repr=False)  # per MWh; None if the run was stopped before they were found
    marginal_electricity: Floats | None = field(repr=False)
    implied_co2_price: float | None  # per tonne, on top of the CO2 price; None without a cap
    solver: str
    method: str
    seconds: float

    @property
    def gap(self) -> float:
        return relative_gap(self.life_cycle_cost, self.bound)

    @property
    def doubt(self) -> float:
        """The most that a better plan could save."""
        return self.life_cycle_cost - self.bound

    @property
    def investment(self) -> float:
        return sum(line.amount for line in self.costs if line.category == INVESTMENT)

    @property
    def yearly_cost(self) -> float:
        return sum(line.amount for line in self.costs if line.category != INVESTMENT)

    def includes(self, row: Measure) -> bool:
        if isinstance(row, Retrofit):
            return any(taken.name == row.name for taken in self.retrofits)
        return self.new_size.get(row.name, 0.0) > 0

    def energy(self, power_mw: Floats) -> float:
        """MWh a year."""
        return float((power_mw * self.study.timeline.hours).sum())

    def saved_mw_per_k(self, heated_by: str) -> float:
        rows = {row.name for row in self.study.retrofits if self.study.part_of(row).heated_by == heated_by}
        return sum(taken.share * taken.option.saved_mw_per_k for taken in self.retrofits if taken.name in rows)

    def saving(self, heated_by: str) -> Floats:
        return self.saved_mw_per_k(heated_by) * degrees(self.study, heated_by)

    @property
    def heat(self) -> dict[str, Floats]:
        """Heat made, by plant."""
        return {p.name: self.output[p.name] * p.heat_per_output for p in self.study.plants if p.heat_per_output}

    @property
    def heat_needed(self) -> Floats:
        return self.study.timeline.heat_mw - self.saving(DISTRICT_HEAT)

    @property
    def electricity_needed(self) -> Floats:
        return self.study.timeline.electricity_mw - self.saving(ELECTRICITY)

    def fuel_used(self, fuel: str) -> Floats:
        burning = [self.output[p.name] * fuel_per_output(self.study, p) for p in self.study.plants if p.fuel == fuel]
        return sum(burning, np.zeros(len(self.purchase)))

    @property
    def fuel_mwh(self) -> float:
        return sum(self.energy(self.fuel_used(fuel.name)) for fuel in self.study.fuels)

    def stored(self, *, heat: bool) -> Floats:
        """Charge less discharge, of the stores on the heat or on the electricity balance."""
        names = [store.name for store in self.study.stores if (store.serves == "heat") == heat]
        return sum((self.charge[name] - self.discharge[name] for name in names), np.zeros(len(self.purchase)))

    @property
    def heat_surplus(self) -> Floats:
        """Heat that is dumped; under a monthly balance, also what moves between a month's periods."""
        return sum(self.heat.values(), -self.heat_needed - self.stored(heat=True))


def plan_from(model: Model, solution: Solution, seconds: float) -> Plan:
    study, x, duals = model.frame.study, solution.x, solution.duals
    worth, balances = present_worth(study.settings), model.balances

    def flow(expression: Linear) -> Floats:
        values = expression.at(x)
        return np.where(values > 1e-8, values, 0.0)

    taken = []
    for row in (row for row in study.retrofits if row.name in model.retrofitting.shares):
        shares = model.retrofitting.shares[row.name].at(x).tolist()
        taken += [
            Taken(row.name, option, round(share, 12))
            for option, share in zip(options(study, row), shares, strict=True)
            if share > 1e-9
        ]
    sizes = {name: size.value(x) for name, size in model.frame.new_size.items()}
    amounts = [(cost, cost.amount.value(x)) for cost in model.frame.costs]
    cap_row = balances.co2_cap_row
    return Plan(
        study=study,
        status="optimal" if solution.status == "optimal" else "feasible",
        life_cycle_cost=solution.objective,
        bound=solution.bound,
        co2=model.frame.co2.value(x),
        retrofits=tuple(taken),
        new_size={
            row.name: sizes[row.name] if sizes.get(row.name, 0) > NOTHING else 0.0
            for row in study.equipment
            if row.investment is not None
        },
        costs=tuple(
            CostLine(cost.category, cost.item, amount, amount * cost.factor)
            for cost, amount in amounts
            if abs(amount * cost.factor) > 1e-4
        ),
        output={name: flow(running.output) for name, running in model.plants.items()},
        purchase=flow(model.trade.purchase),
        export=flow(model.trade.export),
        charge={name: flow(store.charge) for name, store in model.stores.items()},
        discharge={name: flow(store.discharge) for name, store in model.stores.items()},
        level={name: flow(store.level) for name, store in model.stores.items() if store.level is not None},
        marginal_heat=None if duals is None else duals[balances.heat_rows] / (worth * balances.heat_hours) + 0.0,
        marginal_electricity=None
        if duals is None
        else duals[balances.electricity_rows] / (worth * study.timeline.hours) + 0.0,
        implied_co2_price=None if duals is None or cap_row is None else max(0.0, float(-duals[cap_row]) / worth),
        solver=solution.solver,
        method=solution.method,
        seconds=seconds,
    )
