"""Districts, and the ways to heat them.

district load   K × degrees + W; design load = K × (indoor − design temperature) + W
heating shares  Σ shares = 1; share ≤ Max share; share ≤ what is left of Today + the vintages that serve the stage
pace            share built ≤ Pace × the stage's years; so is the rise of the share in use, unless the row is forced
price           Investment × the largest design load among the stages that this stage's purchases reach into
mains           a share is built only once the Fixed investment has been paid
insulation      each option's share is divided among the heating rows; on one part, a row gets at most its own share
heating load    a row's K = K × (share − Σ its part of each option × ΔUA ÷ the district's loss); its W = W × share
households      with a Household grid fee, electric rows pay the price and that fee, outside the town's balance

Every district's load has the same shape, so rows with the same fuel and the same shape of efficiency are summed
before they meet the slices: no district has a variable for each hour.
"""

from collections import defaultdict
from collections.abc import Hashable
from dataclasses import dataclass, field

import numpy as np

from solver.model.linear import Linear, constant, sum_of
from solver.model.retrofits import degrees_at_max_load, options, shares_done
from solver.model.vintages import Offer, buy
from solver.model.year import HEAT, Year
from solver.study.checks.heating_supply import left_of_today
from solver.study.declaration import DISTRICT_HEAT, ELECTRICITY, HEATING, District, Fuel, Heating, Retrofit
from solver.study.lives import INSTANT
from solver.study.study import Demand, Floats, Study, can_grow, degrees_short, demand_of
from solver.tables.columns import Profile


def most_rise(study: Study, row: Heating) -> float:
    """The most of its district that a row can gain in the study's stage."""
    paced = np.inf if row.pace is None or row.decision == "force" else row.pace / 100 * study.stage.years
    return min(row.max_share / 100, paced)


def _mains(year: Year, row: Heating) -> Linear | None:
    """1 if the row's mains have been laid by now. None if it needs none, or nothing of it can have been built."""
    builder, built = year.builder, year.chosen.get(("heating built", row.name))
    if built and any(study.row(Heating, row.name).fixed_investment for study in year.peers):
        year.choose("mains", row.name, high=1.0, integer=True)
    if not (so_far := year.so_far("mains", row.name)):
        return None
    for start, mains in so_far:
        year.invest(row, start, mains, mains * row.fixed_investment, part="mains")
    laid = sum_of(each for _, each in so_far)
    if built:
        builder.at_most(built[1], laid * most_rise(year.study, row))
    if year.is_last:
        builder.at_most(laid, 1.0)
    return laid


def _share(year: Year, row: Heating, demand: Demand) -> Linear:
    """State the share of its district that a heating row serves, and pay for what is built of it."""
    builder, allowed, most = year.builder, year.stage.has_reached(row.first_year), row.max_share / 100

    def price(until: float) -> float:
        reached = (each for each in year.own_stages[len(year.earlier) + 1 :] if each.stage.start < until - INSTANT)
        loads = (demand_of(each, each.row(District, row.district)).design_mw for each in reached)
        return 1000 * (row.investment or 0.0) * max([demand.design_mw, *loads])

    rise, left = most_rise(year.study, row), left_of_today(year.study, row)
    serving = buy(year, row, Offer("heating built", price, can_grow(row), can_grow(row) and allowed, most, rise))
    laid, before = _mains(year, row), year.so_far("heating", row.name)
    share = year.choose("heating", row.name, most if row.decision == "force" and allowed else 0.0, most)
    builder.at_most(share, sum_of(each.amount for each in serving) + left)
    if before and rise < most:  # in the district's first stage, the limit on what is built says as much
        builder.at_most(share, before[-1][1] + rise)
    if serving and laid is not None:  # implied, but it tightens the relaxation
        builder.at_most(share, laid * max(most - left, 0.0) + left)
    year.pay_yearly("Upkeep", row.name, share * (1000 * row.upkeep * demand.design_mw), HEATING.name)
    return share


def _insulated(year: Year, shares: dict[str, Linear], retrofits: list[Retrofit], loss: float) -> dict[str, Linear]:
    """For each heating row, the fraction of the district's K that retrofits have taken off it."""
    study, builder = year.study, year.builder
    cuts: dict[str, list[Linear]] = {name: [] for name in shares}
    on_part: dict[tuple[str, str], list[Linear]] = defaultdict(list)
    for row in retrofits:
        if (done := shares_done(year, row)) is None or not loss:
            continue
        fractions = np.array([each.saved_mw_per_k / loss for each in options(study, row)])
        divided = {name: builder.choices(len(done), high=1.0) for name in shares}
        builder.equal(sum_of(divided.values()), done)
        for name, part in divided.items():
            cuts[name].append((part * fractions).total())
            on_part[name, row.part].append(part.total())
            year.report(f"insulated with {row.name}", name, part)
    for (name, _), parts in on_part.items():
        builder.at_most(sum_of(parts), shares[name])
    return {name: sum_of(cut) for name, cut in cuts.items()}


@dataclass
class _Group:
    """Heating rows that draw on the same fuel in the same shape through the year."""

    shape: Floats  # MW drawn for each MW of load, but for each row's own factor
    mwh: tuple[float, float]  # a year, for each MW/K and for each MW of hot water
    cost: tuple[float, float]  # likewise
    bill: dict[str, tuple[float, float]] = field(default_factory=dict)  # likewise, of households' electricity
    per_degree: list[Linear] = field(default_factory=list)
    steady: list[Linear] = field(default_factory=list)


def _shape_of(row: Heating) -> tuple[Hashable, float]:
    """A key that is equal for rows whose efficiency has the same shape over the year, and this row's factor on it."""
    if row.source_temperature is not None:
        return (row.source_temperature, row.supply_temperature, row.carnot_share), 1.0
    if isinstance(row.efficiency, Profile):
        return row.efficiency.name, row.efficiency.factor
    return None, row.efficiency


def _household_bill(study: Study, row: Heating) -> dict[str, Floats]:
    """The price, fee and CO2 per MWh in each slice, of a row that buys its own electricity. Else empty."""
    settings = study.settings
    if row.fuel != ELECTRICITY or settings.household_grid_fee is None:
        return {}
    fee, co2 = study.series(settings.household_grid_fee), study.series(settings.grid_co2) / 1000
    return {"price": study.timeline.price, "fee": fee, "CO2": co2}


class _Loads:
    """The heating rows' loads on the balances and the fuels."""

    def __init__(self, year: Year) -> None:
        self.year, self.groups = year, dict[tuple[str, Hashable], _Group]()
        self.degrees = degrees_short(year.study.settings, year.study.timeline.outdoor)
        self.degree_hours, self.hours = self._yearly(np.ones(len(self.degrees)))

    def _yearly(self, per_mwh: Floats) -> tuple[float, float]:
        weights = self.year.study.timeline.hours * per_mwh
        return float(self.degrees @ weights), float(weights.sum())

    def add(self, row: Heating, per_degree: Linear, steady: Linear) -> None:
        year, study = self.year, self.year.study
        fuel = None if row.fuel in (DISTRICT_HEAT, ELECTRICITY) else study.row(Fuel, row.fuel)
        moves, factor = _shape_of(row)
        if (row.fuel, moves) not in self.groups:
            shape = factor / study.efficiency(row)
            cost = self._yearly(shape * study.series(fuel.price if fuel else 0.0))
            bill = {what: self._yearly(shape * each) for what, each in _household_bill(study, row).items()}
            self.groups[row.fuel, moves] = _Group(shape, self._yearly(shape), cost, bill)
        group = self.groups[row.fuel, moves]

        def yearly(weights: tuple[float, float], times: float = 1.0) -> Linear:
            return per_degree * (weights[0] * times) + steady * (weights[1] * times)

        heat, drawn = yearly((self.degree_hours, self.hours)), yearly(group.mwh, 1 / factor)
        year.pay_yearly("Running cost", row.name, heat * row.running_cost, HEATING.name)
        for what, amount in (("MW per K", per_degree), ("hot water", steady), ("heat", heat), ("drawn", drawn)):
            year.report(f"heating {what}", row.name, amount)
        if fuel:
            year.burn(row.name, fuel, drawn, yearly(group.cost, 1 / factor), HEATING.name)
        elif group.bill:
            bought, fee, co2 = (yearly(weights, 1 / factor) for weights in group.bill.values())
            year.pay_yearly("Electricity bought", row.name, bought, HEATING.name)
            year.pay_yearly("Grid fee", row.name, fee, HEATING.name)
            year.grid_emissions.append(co2)
            for what, amount in (("MWh", drawn), ("cost", bought + fee), ("CO2", co2)):
                year.report(f"household {what}", row.name, amount)
        else:
            group.per_degree.append(per_degree * (1 / factor))
            group.steady.append(steady * (1 / factor))

    def feed_balances(self) -> None:
        year, settings, peaked = self.year, self.year.study.settings, self.year.study.timeline.peaked
        loads: dict[str, list[Linear]] = defaultdict(list)
        for (fuel, _), group in ((key, group) for key, group in self.groups.items() if group.steady):
            per_degree, steady = (year.builder.named(sum_of(terms)) for terms in (group.per_degree, group.steady))
            loads[fuel].append(per_degree * (self.degrees * group.shape) + steady * group.shape)
            design = (per_degree * (settings.indoor - settings.design_outdoor) + steady) * float(group.shape.max())
            (year.above_heat_peak if fuel == DISTRICT_HEAT else year.drawn_at_heat_peak).append(design)
            if fuel == ELECTRICITY and len(peaked):
                colder = degrees_at_max_load(year.study) - self.degrees[peaked]
                year.above_max_load.append(per_degree * (colder * group.shape[peaked]))
        for fuel, terms in loads.items():
            year.feed("Districts", HEAT if fuel == DISTRICT_HEAT else ELECTRICITY, "load", sum_of(terms))


def add_districts(year: Year) -> None:
    """State each district's shares of heating, its insulation, and the load that follows."""
    study = year.study
    if not study.districts:
        return
    heating: dict[str, list[Heating]] = defaultdict(list)
    retrofits: dict[str, list[Retrofit]] = defaultdict(list)
    losses: dict[str, float] = defaultdict(float)
    for row in study.heating:
        heating[row.district].append(row)
    for retrofit in (each for each in study.retrofits if not study.part_of(each).heated_by):
        retrofits[retrofit.building].append(retrofit)
    for part in (part for part in study.parts if not part.heated_by):
        losses[part.building] += part.loss_mw_per_k

    loads = _Loads(year)
    for district in (each for each in study.districts if year.stage.has_reached(each.first_year)):
        name, demand = district.name, demand_of(study, district)
        shares = {row.name: _share(year, row, demand) for row in heating[name]}
        year.builder.equal(sum_of(shares.values()) + year.miss("heating short", name=name), constant(1.0))
        cuts = _insulated(year, shares, retrofits[name], losses[name])
        for row in heating[name]:
            share = shares[row.name]
            loads.add(row, (share - cuts[row.name]) * demand.mw_per_k, share * demand.hot_water_mw)
    loads.feed_balances()
