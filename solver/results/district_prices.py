"""What electricity and fuel cost the districts and the network's plants in a stage: on average, and at the margin.

Electricity that the town makes beyond its other needs is worth what it could be sold for. That holds both for the
plant that makes it and for the districts that use it. Were it worth the purchase that it saves the districts, a CHP
that feeds their heat pumps would make district heat look free, by a saving that is gone once they connect.
"""

from collections import defaultdict
from functools import cached_property

import numpy as np

from solver.model.economics import price_of_burning, stage_worth
from solver.model.grid import bills_of, price_of_buying
from solver.model.year import Limit
from solver.results.district_loads import StageLoads
from solver.study.declaration import ELECTRICITY, Fuel, Heating
from solver.study.study import Floats


class EnergyPrices:
    """Prices a year of energy in one stage. Powers are given in MW at each of the moments of `StageLoads`."""

    def __init__(self, loads: StageLoads) -> None:
        self.loads, self.stage, self.study = loads, loads.stage, loads.study
        self._count = len(self.study.timeline)
        self._own_supply = self.study.settings.household_grid_fee is not None  # the districts buy their own electricity

    def of_limit(self, limit: Limit, fuel: str = "") -> float:
        """The yearly price that a limit puts on each of its units."""
        price = sum(each.price for each in self.stage.limits if (each.limit, each.name) == (limit, fuel))
        return price / stage_worth(self.study)

    @cached_property
    def _charges(self) -> Floats:
        """A year's demand charges on a MW at each moment. They fall on the moments that set them in the plan."""
        loads, cost = self.loads, np.zeros(len(self.loads.hours))
        purchase = (self.stage.purchase - self.stage.export)[loads.slice_of] + loads.above_mean
        for charge in self.study.demand_charges:
            for slices in bills_of(self.study, charge):
                moments = np.flatnonzero(np.isin(loads.slice_of, slices))
                highest = moments[purchase[moments] >= purchase[moments].max() - 1e-6]
                cost[highest] += 1000 * charge.charge / len(highest) * (purchase[moments].max() > -1e-6)
        return cost

    @cached_property
    def _buying(self) -> Floats:
        return price_of_buying(self.study)

    @cached_property
    def _drawn(self) -> dict[str, Floats]:
        """What each district draws from the town's balance in each slice, in the plan."""
        drawn: dict[str, Floats] = defaultdict(lambda: np.zeros(self._count))
        for row in () if self._own_supply else self.study.heating:
            if row.fuel == ELECTRICITY and row.name in self.loads.served:
                drawn[row.district] += self.loads.drawn(row, self.loads.served[row.name])[: self._count]
        return drawn

    @cached_property
    def _drawn_by_all(self) -> Floats:
        return sum(self._drawn.values(), np.zeros(self._count))

    @cached_property
    def spare(self) -> Floats:
        """What the town makes beyond its needs outside the districts, in each slice."""
        return np.maximum(self.stage.export - self.stage.purchase + self._drawn_by_all, 0.0)

    @cached_property
    def _below_purchase(self) -> Floats:
        """How much less a spare MWh is worth than a bought one, in each slice.

        It is worth the export price, or its marginal cost where it cannot be sold.
        """
        selling, marginal = self.study.timeline.export_price, self.stage.marginal_electricity
        used = self._buying if marginal is None else np.minimum(marginal, self._buying)
        unsaleable = np.maximum(self.spare - self.study.settings.export_limit, 0.0) / np.maximum(self.spare, 1e-12)
        return self._buying - unsaleable * used - (1 - unsaleable) * selling

    def _over_year(self, mw: Floats, price: Floats) -> float:
        return self.stage.energy(mw[: self._count] * price)

    def bought(self, fuel: str, mw: Floats) -> float:
        """A year's cost of a fuel with its CO2 price, or of electricity from the grid. With no fuel, 0."""
        if fuel == ELECTRICITY:
            return self._over_year(mw, self._buying) + float(mw @ self._charges)
        return self._over_year(mw, price_of_burning(self.study, fuel)) if fuel else 0.0

    def for_heating(self, row: Heating, mw: Floats) -> float:
        """A year's cost of a heating row's energy. The districts share the town's spare electricity."""
        if row.fuel != ELECTRICITY:
            return self.bought(row.fuel, mw)
        if self._own_supply:
            return self._over_year(mw, price_of_buying(self.study, households=True))
        wanted = self._drawn_by_all - self._drawn[row.district] + mw[: self._count]
        spared = np.minimum(self.spare / np.maximum(wanted, 1e-12), 1.0)
        return self.bought(ELECTRICITY, mw) - self._over_year(mw, spared * self._below_purchase)

    def at_margin(self, row: Heating, mw: Floats) -> float | None:
        """As `for_heating`, at what one more MWh would cost the town under its limits. None if that is not known."""
        if (marginal := self.stage.marginal_electricity) is None:
            return None
        if row.fuel != ELECTRICITY:
            limits = self.of_limit("CO2 cap") * self.study.row(Fuel, row.fuel).co2
            limits += self.of_limit("Max use", row.fuel) - self.of_limit("Min use", row.fuel)
            return self.bought(row.fuel, mw) + self.loads.yearly(mw) * limits / 1000
        capped = self.of_limit("CO2 cap") * self.study.series(self.study.settings.grid_co2) / 1000
        if self._own_supply:
            return self.for_heating(row, mw) + self._over_year(mw, capped)
        flowing = sum(flow.mw for flow in self.stage.flows if flow.carrier == ELECTRICITY)
        marginal = np.where(flowing > 0, marginal, self._buying + capped)  # where none flows, its dual is arbitrary
        return self._over_year(mw, marginal) + float((mw - mw[self.loads.slice_of]) @ self._charges)

    def of_plants(self, names: set[str]) -> tuple[float, float]:
        """What these plants pay in the plan for the electricity that they use, and what they earn by making it."""

        def total(role: str, own: bool) -> Floats:
            flows = (f for f in self.stage.flows if (f.carrier, f.role) == (ELECTRICITY, role))
            return sum((f.mw for f in flows if f.name in names or not own), np.zeros(self._count))

        ours, at = total("made", True), self.loads.slice_of
        spare = ours * np.minimum(self.spare / np.maximum(total("made", False), 1e-12), 1.0)
        earned = self.bought(ELECTRICITY, ours[at]) - self._over_year(spare, self._below_purchase)
        return self.bought(ELECTRICITY, total("used", True)[at]), earned

    def earned_by_more(self, district: str, mw: Floats) -> float:
        """What further electricity, made with this district's heat, would earn in a year.

        It saves a purchase, or else is sold as far as the Export limit allows.
        """
        beyond = np.maximum(mw[: self._count] - np.maximum(self.stage.purchase - self._drawn[district], 0.0), 0.0)
        sold = np.minimum(beyond, np.maximum(self.study.settings.export_limit - self.stage.export, 0.0))
        earned = self.bought(ELECTRICITY, mw) - self._over_year(beyond, self._buying)
        return earned + self._over_year(sold, self.study.timeline.export_price)
