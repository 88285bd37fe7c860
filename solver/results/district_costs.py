"""What a MWh of heat costs in a district with each option, chosen or not, if it is bought new at a stage's prices.

energy          what is drawn, at the prices of `district_prices`, + Running cost
equipment       Investment after Grant, as an annuity over its Life, + Upkeep
pipes           Fixed investment likewise, over the share that it serves; and its part of the rows of Pipes
district heat   the network's mean cost in the stage: its plants and stores, less what their electricity is worth

The marginal cost is given only beside the mean: it is arbitrary where the network has no load, leaves out Fixed
investments, and may put the whole of a plant's cost on the one stage that needs it most.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from solver.model.economics import present_worth, stage_worth
from solver.model.stage_plan import TRACE_MWH, StagePlan
from solver.model.year import HEAT, INVESTMENT
from solver.results.district_loads import Load, StageLoads
from solver.results.district_pipes import PipeBurden, PipeShares
from solver.results.district_prices import EnergyPrices
from solver.study.declaration import DISTRICT_HEAT, PLANTS, STORAGE, District, Heating, Plant
from solver.study.study import Floats, can_grow, demand_of

_MORE = 0.01  # of a district


@dataclass(frozen=True)
class HeatCost:
    """What a way of heating costs, per MWh of heat used in the buildings."""

    energy: float | None  # None for district heat that no plant could make
    equipment: float
    pipes: float
    share: float  # of the district, that pays for the pipes
    supplier: str = ""  # the plant by which district heat is valued, where the network has no load
    at_margin: float | None = None  # the total, with its energy at what one more MWh would cost the town
    capital: float = 0.0  # the part of the equipment and pipes that is not upkeep
    earned: float = 0.0  # by the network's plants from electricity; it is taken off the energy
    blocked: bool = False  # it could serve no more than in the plan without a pipe that may not be laid

    @property
    def total(self) -> float | None:
        """Energy, equipment and pipes together. None if the energy's cost is not known."""
        return None if self.energy is None else self.energy + self.equipment + self.pipes


class StagePrices:
    """The cost of heat in one stage, from the network and with each heating option."""

    def __init__(self, loads: StageLoads, earlier: Sequence[StagePlan]) -> None:
        self.loads, self.stage, self.study = loads, loads.stage, loads.study
        self.so_far, self.energy = (*earlier, loads.stage), EnergyPrices(loads)
        self._pipes = PipeShares(loads)
        self._with_mains = {name for each in self.so_far for name, laid in each.chosen("mains").items() if laid}

    def _annuity(self, row: Heating | Plant) -> float:
        settings = self.study.settings
        return (1 - row.grant / 100) / present_worth(settings, 0.0, row.life or settings.project_life)

    @cached_property
    def _plants_electricity(self) -> tuple[float, float]:
        return self.energy.of_plants({plant.name for plant in self.study.plants if plant.heat_per_output})

    @cached_property
    def network_earns(self) -> float:
        """What the network's plants earn by electricity, per MWh sent out. `network` is net of it."""
        sent = self.stage.energy(self.stage.heat_needed)
        return self._plants_electricity[1] / sent if sent > TRACE_MWH else 0.0

    @cached_property
    def network(self) -> float | None:
        """The mean cost of a MWh sent out; None if none is."""
        stage, study, settings = self.stage, self.study, self.study.settings
        if (sent := stage.energy(stage.heat_needed)) <= TRACE_MWH:
            return None
        plants = {plant.name for plant in study.plants if plant.heat_per_output}
        own = {(PLANTS.name, name) for name in plants}
        own |= {(STORAGE.name, store.name) for store in study.stores if store.serves == HEAT}
        running = sum(c.present_value for c in stage.costs if c.category != INVESTMENT and (c.sheet, c.item) in own)
        capital = sum(
            each.present_value / present_worth(settings, then.study.stage.start, each.end)
            for then in self.so_far
            for each in then.purchases
            if (each.sheet, each.name) in own and each.end > study.stage.start
        )
        co2 = sum(each.co2 for each in stage.burnt if (each.sheet, each.user) in own) * settings.co2_price
        worth = stage_worth(study)
        return (running / worth + capital + co2 + self._plants_electricity[0]) / sent - self.network_earns

    def _alone(self, plant: Plant, heat_mw: Floats, peak_mw: float, district: str) -> tuple[float, float]:
        """A year's cost of this heat from one plant alone, and the earnings from electricity that it is net of.

        The cost is infinite if the plant cannot be large enough.
        """
        study, at = self.study, self.loads.slice_of
        ratio = (plant.heat_per_electricity or 0.0) if plant.makes_electricity else 1.0
        available, used = study.series(plant.availability)[at], (heat_mw > 0) & (self.loads.hours > 0)
        if not ratio or not available[used].all():
            return np.inf, 0.0
        output = heat_mw / ratio
        gross_per_output = 1 + ratio * (plant.power_loss or 0.0)
        gross = output * gross_per_output
        size = max(float((gross[used] / available[used]).max()), peak_mw / ratio * gross_per_output)
        new = max(size - self.stage.size[plant.name], 0.0)
        offered = can_grow(plant) and study.stage.has_reached(plant.first_year)
        if new > (0.0 if not offered else np.inf if plant.max_new_size is None else plant.max_new_size):
            return np.inf, 0.0
        new = new and max(new, plant.min_new_size)
        outlay = new and new * 1000 * (plant.investment or 0.0) + plant.fixed_investment
        fuel = (gross + heat_mw * (plant.type == "CHP")) / study.efficiency(plant)[at]
        running = self.loads.yearly(gross * study.series(plant.running_cost)[at] + heat_mw * plant.heat_tax)
        earned = self.energy.earned_by_more(district, output) if plant.makes_electricity else 0.0
        fixed = outlay * self._annuity(plant) + max(size, new) * 1000 * plant.upkeep
        return fixed + self.energy.bought(plant.fuel, fuel) + running - earned, earned

    def _energy(self, row: Heating, load: Load, loss_mw: float) -> tuple[float | None, float, str]:
        """A year's cost, the earnings from electricity that it is net of, and the plant that it is estimated with."""
        drawn = self.loads.drawn(row, load) + loss_mw
        if row.fuel != DISTRICT_HEAT:
            return self.energy.for_heating(row, drawn), 0.0, ""
        if self.network is not None:
            return self.network * self.loads.yearly(drawn), self.network_earns * self.loads.yearly(drawn), ""
        peak = (self.loads.network_peak(row, load) + loss_mw) * (self.study.settings.heat_peak is not None)
        plants = (plant for plant in self.study.plants if plant.heat_per_output)
        offers = [(*self._alone(plant, drawn, peak, row.district), plant.name) for plant in plants]
        return min((offer for offer in offers if np.isfinite(offer[0])), default=(None, 0.0, ""))

    def _at_margin(self, row: Heating, load: Load, loss_mw: float) -> float | None:
        """A year of its energy, at what one more MWh in each slice, and one more MW of peak, would cost."""
        drawn, marginal, price = self.loads.drawn(row, load) + loss_mw, self.stage.marginal_heat, self.energy.of_limit
        if row.fuel != DISTRICT_HEAT:
            return self.energy.at_margin(row, drawn)
        if self.network is None or marginal is None:
            return None
        allowed = price("Renewable target") * (1 - self.study.settings.renewable_target / 100) / 1000  # by more load
        energy = self.loads.yearly(drawn * (marginal[self.loads.slice_of] - allowed))
        return energy + (price("Heat peak") + price("Spare plant")) * (self.loads.network_peak(row, load) + loss_mw)

    def _is_piped(self, row: Heating) -> bool:
        return row.fuel == DISTRICT_HEAT and bool(self.study.row(District, row.district).fed_by)

    def heat_cost(self, row: Heating, whole: Load) -> HeatCost | None:
        """The cost of heat with one option. None if it could serve no heat.

        `whole` is the district's load, after the plan's retrofits.
        """
        planned = self.stage.heating[row.name] * (row.name in self._with_mains or self._is_piped(row))
        share = planned or row.max_share / 100
        load = Load(whole.mw_per_k * share, whole.hot_water_mw * share)
        if (heat := self.loads.yearly(self.loads.heat(load))) <= TRACE_MWH:
            return None
        district, mean, added = self.study.row(District, row.district), PipeBurden(), PipeBurden()
        blocked = False
        if self._is_piped(row):
            peak = self.loads.network_peak(row, load)
            blocked = self._pipes.borne_by(district, peak * (planned + _MORE) / share).blocked
            mean, added = self._pipes.borne_by(district, peak), self._pipes.borne_by(district, peak, at_margin=True)
        design_kw = 1000 * share * demand_of(self.study, district).design_mw
        energy, earned, supplier = self._energy(row, load, mean.loss_mw)
        annuity = self._annuity(row) * (row.investment is not None)
        equipment = design_kw * ((row.investment or 0.0) * annuity + row.upkeep) / heat
        mains, marginal = row.fixed_investment * annuity / heat, self._at_margin(row, load, added.loss_mw)
        pipes = mains + mean.yearly_cost / heat
        return HeatCost(
            None if energy is None else energy / heat + row.running_cost,
            equipment,
            pipes,
            share,
            supplier,
            None if marginal is None else (marginal + added.yearly_cost) / heat + row.running_cost + equipment + mains,
            equipment + pipes - design_kw * row.upkeep / heat,
            earned / heat,
            blocked,
        )
