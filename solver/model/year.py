"""One operating year while it is being stated: that of one stage, in one future.

A technology tells it what flows where and what that costs. The balances, the limits and the plan are made from what
it was told, and know no technology.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias

import numpy as np

from solver.engine.decompose.hints import OnOff
from solver.engine.program import Floats, Ints
from solver.model.choices import Choices, Key
from solver.model.economics import present_worth, purchase_worth, stage_worth
from solver.model.linear import Amount, Builder, Linear, constant, sum_of
from solver.study.declaration import ELECTRICITY, Fuel
from solver.study.lives import life_of, purchase_times
from solver.study.study import Purchasable, Study

Limit: TypeAlias = Literal[
    "heat short", "heat surplus", "electricity short", "electricity surplus", "heating short", "pipe short",
    "CO2 cap", "Import limit", "Heat peak", "Spare plant", "Renewable target", "Min use", "Max use", "Investment limit",
]  # fmt: skip
BALANCES: tuple[Limit, ...] = ("heat short", "heat surplus", "electricity short", "electricity surplus")
_OF_ONE_HOUR: tuple[Limit, ...] = ("Heat peak", "Spare plant", "Import limit")  # their rows hold only choices
INVESTMENT = "Investment"
HEAT = "heat"

# What a flow is to its balance. `saved` and `load` move the load itself; the rest meet it.
Role: TypeAlias = Literal["made", "used", "discharge", "charge", "bought", "sold", "saved", "load"]
SIGN: Mapping[Role, float] = {
    "made": 1, "discharge": 1, "bought": 1, "saved": 1, "used": -1, "charge": -1, "sold": -1, "load": -1,
}  # fmt: skip


@dataclass(frozen=True)
class Feed:
    """Heat or electricity that one row makes or takes, as an expression for each slice."""

    name: str
    carrier: str  # heat or electricity
    role: Role
    mw: Linear
    renewable: float = 0.0  # the share, of heat made
    for_sale: bool = False  # electricity of the town's own


@dataclass(frozen=True)
class Cost:
    """A yearly cost, paid from the stage's start until `end` years into the project."""

    category: str
    item: str
    sheet: str
    amount: Linear
    end: float
    factor: float  # its present value is the amount times this


@dataclass(frozen=True)
class Order:
    """What one stage buys of one vintage, as expressions. All its purchases are of one amount and at one price."""

    row: Purchasable
    part: str  # of the row, where it has two that are kept for different times
    built: float
    times: tuple[float, ...]  # none in the last stage for what lasts it out: the order then only tells the price
    amount: Linear
    outlay: Linear  # at each of the times
    avoided: Linear
    life: float
    net: Linear  # what the town pays at the stage's start for a first purchase
    worth: float  # the present value of 1 that is paid at each of the times
    present_value: Linear


@dataclass(frozen=True)
class Vintage:
    """How much still serves this stage of what was built `built` years into the project."""

    choice: str  # the name of the choice that built it
    built: float
    amount: Linear
    bought: Linear | None  # 1 if there is any; None where nothing depends on that
    whole: str = ""  # the name of the choice `bought`, if that may be 1 with no amount, as for a pipe


@dataclass(frozen=True)
class Burning:
    """A row's use of a fuel in a year, and what that costs."""

    user: str
    sheet: str
    fuel: Fuel
    mwh: Linear
    cost: Linear


@dataclass(frozen=True)
class Firm:
    """What a plant can be counted on for in the hour of the Heat peak."""

    mw: Linear
    units: float = 1.0  # of which Spare plant takes one out
    # Ways to run each MW, as heat and electricity made, by rising electricity. Any mix of them is possible too.
    modes: tuple[tuple[float, float], ...] = ((1.0, 0.0),)
    most_mw: float = np.inf


@dataclass(frozen=True)
class Rule:
    """A limit's rows in the program.

    Minus their duals, times `per_unit`, are what one more unit of room would save.
    """

    limit: Limit
    name: str
    rows: Ints
    room: Linear  # that is left
    per_unit: float


@dataclass(frozen=True, eq=False)
class Opposed:
    """Two flows that never run in the same slice. Each MW less of the first goes with `ratio` less of the second."""

    name: str  # of the store; blank for buying and selling
    slices: Ints
    first: Ints
    second: Ints
    ratio: float
    tempting: bool  # running both could pay


@dataclass
class Year:
    """One stage of one future while it is being stated. Each technology tells it what flows and what that costs."""

    study: Study
    builder: Builder
    choices: Choices
    future: int
    earlier: Sequence["Year"]  # the same future's earlier stages
    peers: Sequence[Study]  # every stage of every future
    soft: frozenset[Limit]  # limits that get a variable for the amount by which they are missed
    one_way: Mapping[str, Ints]  # by store: the slices in which it needs a variable for its direction

    shared: dict[str, Any] = field(default_factory=dict)  # what a technology works out once for all the years

    feeds: list[Feed] = field(default_factory=list)
    costs: list[Cost] = field(default_factory=list)
    orders: list[Order] = field(default_factory=list)
    vintages: dict[tuple[type, str], list[Vintage]] = field(default_factory=dict)  # by kind of row, and name
    burnings: list[Burning] = field(default_factory=list)
    rules: list[Rule] = field(default_factory=list)
    misses: dict[tuple[Limit, str], Linear] = field(default_factory=dict)
    chosen: dict[tuple[str, str], tuple[Sequence[Key], Linear]] = field(default_factory=dict)
    readings: dict[str, dict[str, Linear]] = field(default_factory=lambda: defaultdict(dict))
    emissions: list[Linear] = field(default_factory=list)  # t/year, but for those of electricity bought
    grid_emissions: list[Linear] = field(default_factory=list)
    firm_heat: list[Firm] = field(default_factory=list)
    above_heat_peak: list[Linear] = field(default_factory=list)  # MW added to the Heat peak
    drawn_at_heat_peak: list[Linear] = field(default_factory=list)  # MW of electricity that districts need then
    above_max_load: list[Linear] = field(default_factory=list)  # MW added to each month's peak purchase
    switches: list[OnOff] = field(default_factory=list)
    spare: list[Linear] = field(default_factory=list)  # variables to be cut back, in this order, where they are free
    opposed: list[Opposed] = field(default_factory=list)
    billed_peaks: list[Linear] = field(default_factory=list)
    operating: list[Linear] = field(default_factory=list)  # other variables for the whole year that are no choices
    yearly_rows: list[Ints] = field(default_factory=list)  # that may sum all the slices, each with an upper bound
    balance_rows: dict[str, tuple[Ints, Floats]] = field(default_factory=dict)  # for each slice, with the row's hours

    def __post_init__(self) -> None:
        self.slices: Ints = np.arange(len(self.study.timeline))
        self.stage, self.first_slice = self.study.stage, self.builder.first_slice
        self.worth = stage_worth(self.study)

    @property
    def is_last(self) -> bool:
        """Whether its stage lasts to the project's end."""
        return self.stage is self.study.calendar[-1]

    @property
    def own_stages(self) -> Sequence[Study]:
        """Every stage of this future, the later ones too."""
        count = len(self.study.calendar)
        return self.peers[self.future * count : (self.future + 1) * count]

    def flow(self, name: str, *, into: str, at_most: Linear, renewable: float = 0.0) -> Linear:
        """A source of heat or electricity, free to run at any power up to a limit. MW in each slice."""
        mw = self.builder.limited(self.slices, at_most)
        self.feed(name, into, "made", mw, renewable=renewable, for_sale=True)
        self.report("output", name, mw)
        return mw

    def feed(self, name: str, carrier: str, role: Role, mw: Linear, **more: Any) -> None:
        """Add a flow to the balance of heat or electricity."""
        self.feeds.append(Feed(name, carrier, role, mw, **more))

    def supply(self, carrier: str) -> Linear:
        """All that is fed to a balance, less all that is drawn from it."""
        signed = (feed.mw * SIGN[feed.role] for feed in self.feeds if feed.carrier == carrier)
        return sum_of([constant(np.zeros(len(self.slices))), *signed])

    def report(self, what: str, name: str, amount: Linear) -> None:
        """Have the plan hold this amount, as `readings[what][name]`."""
        self.readings[what][name] = amount

    def over_year(self, power_mw: Linear, per_mwh: Amount = 1.0) -> Linear:
        """A power in each slice as MWh a year, or as money if a price is given."""
        return (power_mw * (self.study.timeline.hours * per_mwh)).total()

    def pay(self, category: str, item: str, per_hour: Linear, sheet: str = "") -> None:
        """Add a cost that is given per hour in each slice."""
        self.pay_yearly(category, item, self.over_year(per_hour), sheet)

    def pay_yearly(self, category: str, item: str, amount: Linear, sheet: str = "", *, until: float = np.inf) -> None:
        """Add a cost that falls in every year of the stage, or up to `until` years into the project."""
        if amount.values.any() or amount.constant.any():
            end = min(until, self.stage.end)
            factor = present_worth(self.study.settings, self.stage.start, end)
            self.costs.append(Cost(category, item, sheet, amount, end, factor))

    def draw(self, name: str, fuel: str, mw: Linear, sheet: str = "") -> None:
        """Use electricity from the balance, or a fuel at its price. No fuel costs nothing."""
        if fuel == ELECTRICITY:
            self.feed(name, ELECTRICITY, "used", mw)
        elif fuel:
            burnt = self.study.row(Fuel, fuel)
            self.burn(name, burnt, self.over_year(mw), self.over_year(mw, self.study.series(burnt.price)), sheet)

    def burn(self, user: str, fuel: Fuel, mwh: Linear, cost: Linear, sheet: str) -> None:
        """Add a year's use of a fuel, with its cost and CO2."""
        self.burnings.append(Burning(user, sheet, fuel, mwh, cost))
        self.pay_yearly("Fuel", user, cost, sheet)
        self.emissions.append(mwh * (fuel.co2 / 1000))

    def choose(
        self, what: str, name: str, low: float = 0.0, high: float = np.inf, *,
        options: Sequence[float] = (0.0,), integer: bool = False,
    ) -> Linear:  # fmt: skip
        """A choice at this stage's start, which is part of the plan: a variable for each option."""
        keys = [(what, name, self.stage.start, option) for option in options]
        variables = self.choices.variables(self.study, self.future, keys, low, high, integer=integer)
        self.chosen[what, name] = keys, variables
        return variables

    def so_far(self, what: str, name: str) -> list[tuple[float, Linear]]:
        """The variables of a choice in each stage up to this one that offers it, each with the stage's start."""
        years = (*self.earlier, self)
        return [(year.stage.start, year.chosen[what, name][1]) for year in years if (what, name) in year.chosen]

    def invest(
        self, row: Purchasable, built: float, amount: Linear, outlay: Linear, avoided: Linear | None = None,
        *, part: str = "",
    ) -> None:  # fmt: skip
        """Pay for each purchase within this stage of what was built at `built`. Only the first gets a Grant."""
        settings, life = self.study.settings, life_of(self.study, row)
        if not (times := purchase_times(self.stage, built, life)) and not self.is_last:
            return
        worths = [purchase_worth(settings, life, time) for time in times]
        avoided, net = constant(0.0) if avoided is None else avoided, constant(0.0)
        value = (outlay - avoided) * float(sum(worths))
        if built == self.stage.start:
            net = outlay * (1 - row.grant / 100) - avoided
            value = net * worths[0] + (outlay - avoided) * float(sum(worths[1:]))
        self.orders.append(Order(row, part, built, times, amount, outlay, avoided, life, net, sum(worths), value))

    def miss(self, limit: Limit, slices: Ints | None = None, name: str = "") -> Linear:
        """A variable for the amount by which a limit is missed; the constant 0 unless the limit is `soft`.

        Its upper bound is 0 at first. `build` lifts that for the limits whose least miss is asked for.
        """
        if limit not in self.soft:
            return constant(0.0)
        if (limit, name) not in self.misses:
            new = self.builder.choices(1, high=0.0) if slices is None else self.builder.flows(slices, high=0.0)
            self.misses[limit, name] = new
        return self.misses[limit, name]

    def limit(self, limit: Limit, room: Linear, name: str = "", *, per_unit: float = 1.0) -> None:
        """Require `room` to be at least 0. `per_unit` is how much room one unit of the limit's own cell gives."""
        rows = self.builder.at_most(room * -1.0, self.miss(limit, name=name))
        self.yearly_rows += [rows] * (limit not in _OF_ONE_HOUR)
        self.rules.append(Rule(limit, name, rows, room, per_unit))

    @property
    def present_value(self) -> Linear:
        """The stage's purchases and yearly costs, discounted to the project's start."""
        return sum_of([*(order.present_value for order in self.orders), *(c.amount * c.factor for c in self.costs)])
