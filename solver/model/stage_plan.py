"""One stage of a plan: what is done at its start, and how its year is run."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from solver.engine.program import Floats
from solver.model.choices import Key
from solver.model.grid import GRID
from solver.model.retrofits import Option, degrees
from solver.model.year import HEAT, INVESTMENT, SIGN, Limit, Role
from solver.study.declaration import ELECTRICITY, HEATING, PIPES, Heating, Retrofit
from solver.study.study import Measure, Study

TRACE_MWH = 1e-3  # a year; less energy than this is a solver's rounding


@dataclass(frozen=True)
class CostLine:
    """One cost of a plan, by category and item, with its present value."""

    category: str
    item: str
    amount: float  # a year; for an investment, the first purchase after grants and Avoided cost
    present_value: float
    sheet: str = ""  # of the row that `item` names, if it names one
    end: float | None = None  # in a stage: how many years into the project a yearly cost is paid until


@dataclass(frozen=True)
class Payment:
    """One purchase, first or again. Times are in years from the project's start."""

    sheet: str
    name: str
    part: str  # "mains" for a heating row's Fixed investment
    built: float  # the time of the first purchase
    time: float
    amount: float  # MW or MWh; the share of an area or a district; 1 for mains
    outlay: float  # the price that is quoted, in the stage in which it falls
    grant: float
    avoided: float
    life: float
    residual: float = 0.0  # credited at the project's end
    present_value: float = 0.0  # of what the town pays, less that credit

    @property
    def again(self) -> bool:
        """Whether it renews an earlier purchase."""
        return self.time > self.built

    @property
    def net(self) -> float:
        """What the town pays."""
        return self.outlay - self.grant - self.avoided


@dataclass(frozen=True)
class InService:
    """How much of one vintage serves a stage: of a size, heating share or pipe built `built` years in."""

    sheet: str
    name: str
    choice: str  # the name of the choice that built it
    built: float
    amount: float
    whole: str = ""  # the choice that keeps it in service even with no amount, as a pipe can be


@dataclass(frozen=True)
class Purchase:
    """An investment at a stage's start. `end` and `present_value` include buying it again, in any stage."""

    sheet: str
    name: str
    part: str  # "mains" for a heating row's Fixed investment
    outlay: float  # the price that is quoted
    grant: float
    avoided: float
    life: float
    end: float  # years into the project, until which any of it lasts
    present_value: float
    payments: tuple[Payment, ...] = ()  # the first purchase, and each renewal
    replacement: Payment | None = None  # the next, were the last stage to go on; None if it does not serve that stage

    @property
    def net(self) -> float:
        """What the town pays: the outlay less grant and Avoided cost."""
        return self.outlay - self.grant - self.avoided


@dataclass(frozen=True)
class Taken:
    """A retrofit option in the plan."""

    name: str
    option: Option
    share: float

    @property
    def thickness(self) -> float | None:
        """The insulation's thickness in metres, or None for a replacement."""
        return self.option.thickness


@dataclass(frozen=True, eq=False)
class Flow:
    """Heat or electricity that one row makes or takes, in MW by slice."""

    name: str
    carrier: str  # heat or electricity
    role: Role
    mw: Floats  # not negative; the role tells the direction
    renewable: float = 0.0

    @property
    def signed(self) -> Floats:
        """The flow with the sign that it has in its balance."""
        return self.mw * SIGN[self.role]


@dataclass(frozen=True)
class Burnt:
    """A year's use of one fuel by one plant or heating row."""

    user: str
    sheet: str
    fuel: str
    mwh: float
    cost: float
    co2: float


@dataclass(frozen=True)
class LimitState:
    """The room that a plan leaves in a limit, and what more room is worth.

    Its unit is t/year, MW, GWh/year (for the Renewable target too) or money.
    """

    limit: Limit
    name: str  # of the fuel
    room: float  # that is left
    worth: float | None  # life-cycle cost saved by one unit more of room, whole-number choices fixed; None if unknown
    price: float = 0.0  # of a unit, in the set of prices that the marginal costs belong to; on a corner, above `worth`


@dataclass(frozen=True, eq=False)
class StagePlan:
    """One stage of a plan. Its arrays hold one mean power, in MW, for each slice of `study.timeline`."""

    study: Study = field(repr=False)  # with this stage's figures
    choices: Mapping[Key, float] = field(repr=False)
    retrofits: tuple[Taken, ...]  # at this stage's start
    purchases: tuple[Purchase, ...] = field(repr=False)
    costs: tuple[CostLine, ...] = field(repr=False)
    flows: tuple[Flow, ...] = field(repr=False)
    burnt: tuple[Burnt, ...] = field(repr=False)
    readings: Mapping[str, Mapping[str, Floats]] = field(repr=False)  # whatever the technologies have reported
    limits: tuple[LimitState, ...] = field(repr=False)
    marginal_heat: Floats | None = field(repr=False)  # per MWh; None if the run was stopped before they were found
    marginal_electricity: Floats | None = field(repr=False)
    implied_co2_price: float | None  # per tonne, on top of the CO2 price; None without a cap
    vintages: tuple[InService, ...] = field(default=(), repr=False)

    @property
    def year(self) -> int | None:
        """The stage's first year, or None in a study without Stages."""
        return self.study.stage.year

    def chosen(self, what: str) -> dict[str, float]:
        """One kind of choice by row: new size, closed (by now), heating, heating built or mains."""
        return {key[1]: value for key, value in self.choices.items() if key[0] == what}

    def figures(self, what: str) -> dict[str, float]:
        """One kind of reading that is a single number, by row."""
        return {name: float(values.sum()) for name, values in self.readings.get(what, {}).items()}

    @cached_property
    def new_size(self) -> Mapping[str, float]:
        """MW or MWh built at this stage, for each row with an investment."""
        built = self.chosen("new size")
        return {name: built.get(name, 0.0) for name in self.readings.get("new in service", {})}

    @cached_property
    def size(self) -> Mapping[str, float]:
        """MW or MWh in service, old and new."""
        return self.figures("size")

    @cached_property
    def heating(self) -> Mapping[str, float]:
        """The share of its district that each heating row serves."""
        shares = self.chosen("heating")
        return {row.name: shares.get(row.name, 0.0) for row in self.study.heating}

    @cached_property
    def pipes(self) -> Mapping[str, float]:
        """MW in service for each row of Pipes, old and new."""
        return self.figures("pipe size")

    @property
    def pipe_loss_mwh(self) -> float:
        """What the new pipes lose in a year. It is part of `heat_needed`."""
        return sum(self.energy(flow.mw) for flow in self.flows if (flow.name, flow.role) == (PIPES.name, "load"))

    @property
    def closed(self) -> list[str]:
        """The plants whose existing Size is closed at this stage's start."""
        return [name for name, now in self.figures("closing").items() if now > 0.5]

    def includes(self, row: Measure) -> bool:
        """Whether this row is built or carried out at the stage's start."""
        if isinstance(row, Retrofit):
            return any(taken.name == row.name for taken in self.retrofits)
        what = "heating built" if isinstance(row, Heating) else "new size"
        return self.choices.get((what, row.name, self.study.stage.start, 0.0), 0.0) > 0

    @property
    def investment(self) -> float:
        """What the town pays at the stage's start, after grants and Avoided cost."""
        return sum(each.net for each in self.purchases)

    @property
    def yearly_cost(self) -> float:
        """All costs but investments, in the stage's first year."""
        return sum(line.amount for line in self.costs if line.category != INVESTMENT)

    @property
    def co2(self) -> float:
        """The emissions, in tonnes a year."""
        return self.figures("CO2")[""]

    @property
    def export_co2(self) -> float:
        """Tonnes a year that the electricity sold saves elsewhere, by Export CO2. They are no part of `co2`."""
        return self.energy(self.export * self.study.series(self.study.settings.export_co2)) / 1000

    @cached_property
    def households(self) -> Burnt:
        """The electricity that the districts buy themselves, under a Household grid fee. It is in no flow."""
        mwh, cost, co2 = (sum(self.figures(f"household {what}").values(), 0.0) for what in ("MWh", "cost", "CO2"))
        return Burnt("Districts", HEATING.name, ELECTRICITY, mwh, cost, co2)

    @property
    def electricity_bought(self) -> float:
        """The MWh a year that are bought by the town, and by the districts themselves."""
        return self.energy(self.purchase) + self.households.mwh

    def energy(self, power_mw: Floats) -> float:
        """A power in each slice as MWh a year."""
        return float((power_mw * self.study.timeline.hours).sum())

    def _total(self, carrier: str, *roles: Role) -> Floats:
        signed = (flow.signed for flow in self.flows if flow.carrier == carrier and (flow.role in roles or not roles))
        return sum(signed, np.zeros(len(self.study.timeline)))

    def _by_name(self, role: Role, carrier: str | None = None) -> dict[str, Floats]:
        return {flow.name: flow.mw for flow in self.flows if flow.role == role and carrier in (None, flow.carrier)}

    @property
    def output(self) -> Mapping[str, Floats]:
        """Main output by plant, as delivered."""
        return self.readings.get("output", {})

    @property
    def heat(self) -> Mapping[str, Floats]:
        """Heat made, by plant."""
        return self._by_name("made", HEAT)

    @property
    def purchase(self) -> Floats:
        """Electricity bought, in MW by slice."""
        return self._by_name("bought")[GRID]

    @property
    def export(self) -> Floats:
        """Electricity sold, in MW by slice."""
        return self._by_name("sold")[GRID]

    @property
    def charge(self) -> Mapping[str, Floats]:
        """What goes into each store, in MW by slice."""
        return self._by_name("charge")

    @property
    def discharge(self) -> Mapping[str, Floats]:
        """What comes out of each store, in MW by slice."""
        return self._by_name("discharge")

    @property
    def level(self) -> Mapping[str, Floats]:
        """MWh at the end of each hour; in segments, of a seasonal store at the end of the slice's month."""
        return self.readings.get("level", {})

    def saved_mw_per_k(self, heated_by: str) -> float:
        """How much retrofits cut the heat loss of the buildings that are heated this way."""
        return self.figures("saved")[heated_by]

    def saving(self, heated_by: str) -> Floats:
        """What retrofits save in the buildings that are heated this way, in MW by slice."""
        return self.saved_mw_per_k(heated_by) * degrees(self.study, heated_by)

    @property
    def heat_needed(self) -> Floats:
        """The network's load: after retrofits, and with the connected districts and their pipes' losses."""
        return self.study.timeline.heat_mw - self._total(HEAT, "saved", "load")

    @property
    def electricity_needed(self) -> Floats:
        """The electric load after savings and with the districts', in MW by slice."""
        return self.study.timeline.electricity_mw - self._total(ELECTRICITY, "saved", "load")

    @property
    def heat_surplus(self) -> Floats:
        """Heat that is dumped; under a monthly balance, also what moves between a month's periods."""
        return self._total(HEAT) - self.study.timeline.heat_mw

    def stored(self, *, heat: bool) -> Floats:
        """Charge less discharge, of the stores on the heat or on the electricity balance."""
        return -self._total(HEAT if heat else ELECTRICITY, "charge", "discharge")

    def fuel_used(self, fuel: str) -> Floats:
        """What the plants burn of a fuel, in MW by slice."""
        used = (self.readings["fuel"][plant.name] for plant in self.study.plants if plant.fuel == fuel)
        return sum(used, np.zeros(len(self.study.timeline)))

    @property
    def fuel_use(self) -> dict[str, float]:
        """MWh a year of each fuel, in plants and districts."""
        return {f.name: sum(each.mwh for each in self.burnt if each.fuel == f.name) for f in self.study.fuels}

    @property
    def fuel_mwh(self) -> float:
        """All fuel that is burnt in a year."""
        return sum(each.mwh for each in self.burnt)

    @property
    def renewable_share(self) -> float | None:
        """The network's renewable heat in percent, as the Renewable target counts it. None with no load."""
        load = self.energy(self.heat_needed)
        made = (flow for flow in self.flows if flow.carrier == HEAT and flow.role == "made")
        other = sum(self.energy(flow.mw) * (1 - flow.renewable) for flow in made)
        return max(100 * (1 - other / load), 0.0) if load > 1e-6 else None
