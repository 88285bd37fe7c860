"""What heat costs a typical home in each district: today, without the plan, and with each option.

the home      uses Home heat use a year before retrofits, in the shape of its district's load
the years     from the stage in which the plan starts to change the district's heating, to the project's end
energy        fuel, electricity or the tariff, with the CO2 price and Running cost: the discounted mean of those years
equipment     its price in the first of them, less grants, as an annuity over its Life; a Connection charge likewise
retrofits     every option has the home's even share of the plan's retrofits in the district, their cost and saving
VAT           is added to all that the household buys. A Grant is a share of the price without it
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, fields, replace
from typing import Literal, TypeAlias

import numpy as np

from solver.model.economics import present_worth, price_of_burning, stage_worth
from solver.model.grid import price_of_buying
from solver.model.plan import Plan
from solver.model.stage_plan import Purchase, StagePlan
from solver.results.accounts.utility import Tariff, accounts_of
from solver.results.district_plans import main_option, options_by_district
from solver.results.district_verdicts import SEEN
from solver.results.like_for_like import wears_out
from solver.study.declaration import DISTRICT_HEAT, ELECTRICITY, RETROFITS, District, Heating, Retrofit
from solver.study.lives import barred_times, life_of
from solver.study.study import Demand, Study, degrees_short, demand_of

Bar: TypeAlias = Literal["not allowed", "no network", "wears out"]  # why a household cannot choose an option


@dataclass(frozen=True)
class Bill:
    """A home's cost a year, and what it pays at the start. All is with VAT, and after grants."""

    energy: float = 0.0
    equipment: float = 0.0
    upkeep: float = 0.0
    up_front: float = 0.0
    grant: float = 0.0  # that is already taken off
    mwh: float = 0.0  # of heat a year

    @property
    def total(self) -> float:
        """A year's cost."""
        return self.energy + self.equipment + self.upkeep


def _sum(weighted: Iterable[tuple[float, Bill]]) -> Bill:
    every = list(weighted)
    return Bill(*(sum(weight * getattr(bill, part.name) for weight, bill in every) for part in fields(Bill)))


@dataclass(frozen=True)
class Option:
    """One way to heat the home."""

    row: Heating
    bill: Bill
    share: float  # of the district that has it: in the plan's last stage, or for today's heating today
    price: float = 0.0  # of the home's new equipment, without VAT: what a Grant is a share of
    barred: Bar | None = None
    retrofitted: bool = False


@dataclass(frozen=True)
class Home:
    """The typical home of one district."""

    district: str
    count: float  # of such homes that would use the district's heat
    stage: int  # the number of the stage from which the options are compared
    today: tuple[Option, ...]  # at the first stage's prices, with equipment that is paid for; the most common first
    kept: tuple[Option, ...]  # the same heating in the years compared, bought again if it wears out, with no retrofit
    options: tuple[Option, ...]
    planned: tuple[Option, ...]  # of these: the plan's main one, and then any district heat that it spreads
    bare: tuple[Option, ...]  # the options without the retrofits, if the plan has any there
    retrofit_worth: float  # the grant on the retrofits that lowers the bill by 1 a year


@dataclass(frozen=True)
class TypicalHousehold:
    """The mean over the districts that are heated today, by their heat use, of the most common heating in each."""

    today: Bill
    doing_nothing: Bill
    plan: Bill


class _Prices:
    """One stage's yearly cost of heat with each row. `tariff` is None where district heat has no price."""

    def __init__(self, study: Study, tariff: Tariff | None) -> None:
        self.study, self.tariff, self.vat = study, tariff, 1 + study.settings.vat / 100
        self.worth = stage_worth(study)
        self._mwh = np.array([degrees_short(study.settings, study.timeline.outdoor), np.ones(len(study.timeline))])
        self._mwh *= study.timeline.hours  # in each slice, of 1 MW/K and of 1 MW of hot water
        self._yearly_mwh = self._mwh.sum(axis=1).tolist()
        self._known: dict[Hashable, list[float]] = {}

    def _bought(self, row: Heating) -> list[float]:
        """A year's fuel or electricity, for 1 MW/K and for 1 MW of hot water."""
        key = row.fuel, row.efficiency, row.source_temperature, row.supply_temperature, row.carnot_share
        if key not in self._known:
            if row.fuel == ELECTRICITY:
                price = price_of_buying(self.study, households=True)
            else:
                price = price_of_burning(self.study, row.fuel)
            self._known[key] = (self._mwh @ (price / self.study.efficiency(row))).tolist()
        return self._known[key]

    def demand(self, district: str) -> Demand:
        """The heat demand of the typical home in a district."""
        home = replace(self.study.row(District, district), heat_use=self.study.settings.home_heat_use / 1000)
        return demand_of(self.study, home)

    def running(self, name: str, cut: float = 0.0) -> Bill:
        """The home's yearly energy and upkeep with a row. `cut` is the share of its heat loss that is gone."""
        row, settings = self.study.row(Heating, name), self.study.settings
        demand = self.demand(row.district)
        per_k, water = demand.mw_per_k * (1 - cut), demand.hot_water_mw
        mwh = per_k * self._yearly_mwh[0] + water * self._yearly_mwh[1]
        if row.fuel == DISTRICT_HEAT:
            assert self.tariff is not None
            kw = 1000 * (per_k * (settings.indoor - settings.design_outdoor) + water)
            energy = self.tariff.per_mwh * mwh + self.tariff.per_kw * kw
        else:
            energy = per_k * self._bought(row)[0] + water * self._bought(row)[1]
        upkeep = 1000 * demand.design_mw * row.upkeep
        return Bill(energy=(energy + mwh * row.running_cost) * self.vat, upkeep=upkeep * self.vat, mwh=mwh)

    def buying(self, price: float, grant: float, life: float, avoided: float = 0.0) -> Bill:
        """What a purchase adds to the bill. An Avoided cost is paid up front too, but is no cost of heat."""
        paid = price * self.vat - grant
        yearly = (paid - avoided * self.vat) / present_worth(self.study.settings, 0.0, life)
        return Bill(equipment=yearly, up_front=paid, grant=grant)


def _stage_prices(plan: Plan) -> list[_Prices]:
    accounts = accounts_of(plan)
    return [
        _Prices(study, tariff if accounts.heat_sold or study.settings.heat_tariff is not None else None)
        for study, tariff in zip((stage.study for stage in plan.stages), accounts.tariffs, strict=True)
    ]


def _prices_without(today: Plan | None, prices: Sequence[_Prices]) -> Sequence[_Prices]:
    """The plan's prices, but with the tariff that doing nothing would have."""
    if today is None or not (accounts := accounts_of(today)).heat_sold:
        return prices
    starts = [span.start for span in accounts.calendar]
    return [
        _Prices(each.study, accounts.tariffs[sum(start <= each.study.stage.start for start in starts) - 1])
        for each in prices
    ]


class _District:
    """Works out one district's home."""

    def __init__(self, plan: Plan, name: str, rows: list[Heating], retrofits: list[tuple[int, Purchase]]) -> None:
        self.plan, self.name, self.rows, self.retrofits = plan, name, rows, retrofits
        self.built = next(at for at, stage in enumerate(plan.stages) if any(stage.heating[row.name] for row in rows))
        last = plan.stages[-1].heating
        self.main, self.usual = main_option(rows, last), max(rows, key=lambda row: row.today)
        spread = [row for row in rows if row.fuel == DISTRICT_HEAT and last[row.name] > row.today / 100 + SEEN]
        self.planned = list(dict.fromkeys(row.name for row in (self.main, *spread) if row))
        self.first = max(map(self._grows_from, self.planned), default=self.built)

    def _grows_from(self, name: str) -> int:
        above = self.plan.study.row(Heating, name).today / 100 + SEEN
        return next((at for at, stage in enumerate(self.plan.stages) if stage.heating[name] > above), self.built)

    def count(self, at: int) -> float:
        """How many typical homes would use its heat in a stage."""
        study = self.plan.stages[at].study
        return 1000 * study.row(District, self.name).heat_use / study.settings.home_heat_use

    def _bar(self, row: Heating, study: Study) -> Bar | None:
        """Why a household cannot buy this heating new. None if it can."""
        if row.fuel == DISTRICT_HEAT and not any(stage.heating[row.name] for stage in self.plan.stages[self.first :]):
            return "no network"
        offered = study.stage.has_reached(row.first_year) and not barred_times(study, row, (study.stage.start,))
        closed = row.investment is None or row.decision == "forbid" or not row.max_share or not offered
        return "not allowed" if closed else None

    def option(self, name: str, prices: Sequence[_Prices], *, owned: bool, cut: float = 0.0) -> Option:
        """The home's bill with one heating row. If it is `owned` today, it is bought only if it wears out."""
        years, then = prices[self.first :], prices[self.first]
        row, worth = then.study.row(Heating, name), sum(each.worth for each in years)
        running = _sum((each.worth / worth, each.running(name, cut)) for each in years)
        share, bar = self.plan.stages[-1].heating[name], self._bar(row, then.study)
        if owned and not wears_out(self.plan.study, row):
            return Option(row, running, share)
        kw, price, connection = 1000 * then.demand(self.name).design_mw, 0.0, 0.0
        if row.investment is not None:
            price = kw * row.investment
        if row.fuel != DISTRICT_HEAT:
            sharing = self.count(self.first) * (share if share > SEEN else row.max_share / 100)
            price += row.fixed_investment / sharing if sharing else 0.0
        elif then.tariff and not owned:
            connection = kw * then.tariff.connection
        bought = then.buying(price + connection, price * row.grant / 100, life_of(then.study, row))
        return Option(row, _sum([(1, running), (1, bought)]), share, price, "wears out" if bar and owned else bar)

    def retrofitting(self, prices: Sequence[_Prices]) -> Bill:
        """The home's share of the cost of the plan's retrofits."""
        return _sum(
            (1 / self.count(self.built), prices[at].buying(each.outlay, each.grant, each.life, each.avoided))
            for at, each in self.retrofits
        )


def _cuts(last: StagePlan) -> dict[str, float]:
    """By district, the share of its heat loss that is gone by the last stage."""
    left: dict[str, float] = defaultdict(float)
    for name, per_k in last.figures("heating MW per K").items():
        left[last.study.row(Heating, name).district] += per_k
    whole = {name: demand_of(last.study, last.study.row(District, name)).mw_per_k for name in left}
    return {name: max(1 - per_k / whole[name], 0.0) for name, per_k in left.items() if whole[name]}


def _home(own: _District, prices: Sequence[_Prices], without: Sequence[_Prices], cut: float) -> Home:
    def priced(rows: Iterable[Heating], terms: Sequence[_Prices]) -> list[Heating]:
        return [row for row in rows if row.fuel != DISTRICT_HEAT or all(each.tariff for each in terms)]

    retrofit, options, bare = own.retrofitting(prices), {}, []
    for row in priced(own.rows, prices):
        owned = row is own.usual and bool(row.today)
        if owned or prices[own.first].study.row(Heating, row.name).investment is not None or row is own.main:
            new = own.option(row.name, prices, owned=owned, cut=cut)
            options[row.name] = replace(new, bill=_sum([(1, new.bill), (1, retrofit)]), retrofitted=bool(own.retrofits))
            bare += [own.option(row.name, prices, owned=owned)] if own.retrofits else []
    settings, bought = own.plan.study.settings, [each for _, each in own.retrofits]
    yearly = sum(each.outlay / present_worth(settings, 0.0, each.life) for each in bought)
    used = sorted(priced((row for row in own.rows if row.today), without), key=lambda row: -row.today)
    return Home(
        own.name,
        own.count(own.built),
        own.first,
        tuple(Option(row, without[own.built].running(row.name), row.today / 100) for row in used),
        tuple(replace(own.option(row.name, without, owned=True), share=row.today / 100) for row in used),
        tuple(options.values()),
        tuple(options[name] for name in own.planned if name in options),
        tuple(bare),
        sum(each.outlay for each in bought) / yearly if yearly else present_worth(settings),
    )


def _districts(plan: Plan) -> list[_District]:
    """The districts that use heat in the last stage."""
    retrofits: dict[str, list[tuple[int, Purchase]]] = defaultdict(list)
    for at, stage in enumerate(plan.stages):
        for each in (each for each in stage.purchases if each.sheet == RETROFITS.name):
            if not plan.study.part_of(row := plan.study.row(Retrofit, each.name)).heated_by:
                retrofits[row.building].append((at, each))
    rows, last = options_by_district(plan.study), plan.stages[-1].heating
    found = (_District(plan, name, own, retrofits[name]) for name, own in rows.items() if main_option(own, last))
    return [each for each in found if each.count(each.built)]


def homes_of(plan: Plan, today: Plan | None = None) -> list[Home]:
    """A home for each district. `today` is the plan of doing nothing: it gives the tariff of today's customers."""
    prices, cuts = _stage_prices(plan), _cuts(plan.stages[-1])
    without = _prices_without(today, prices)
    return [_home(each, prices, without, cuts.get(each.name, 0.0)) for each in _districts(plan)]


def typical_household(homes: Sequence[Home]) -> TypicalHousehold | None:
    """The bills of the mean home. None if no district is heated today."""
    old = [home for home in homes if home.today and home.planned]
    if not old:
        return None
    count = sum(home.count for home in old)
    return TypicalHousehold(
        *(
            _sum((home.count / count, getattr(home, part)[0].bill) for home in old)
            for part in ("today", "kept", "planned")
        )
    )
