"""The town's final energy and CO2 by carrier. The plan's CO2 is allotted to those who use the energy, over the year.

CHP             its CO2 is divided by the MWh of heat and of electricity that it makes, slice by slice
sold            electricity that is sold takes the mean CO2 of the town's own, as far as that much is made
electricity     the rest of that, and the purchases' CO2, is spread evenly over all that is used, also by plants
households      under a Household grid fee, the districts' electricity has the Grid CO2 of its own slices
district heat   the CO2 of the plants' heat and of their electricity is spread evenly over the network's load
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from solver.model.stage_plan import TRACE_MWH, StagePlan
from solver.study.declaration import DISTRICT_HEAT, ELECTRICITY, HEATING, PLANTS


@dataclass(frozen=True)
class Use:
    """One use of a carrier in a year.

    `other` is the Heat load or the Electric load, and `unused` is what is made for no load at all.
    """

    carrier: str  # district heat, electricity or a fuel
    by: Literal["districts", "other", "sold", "unused"]
    final_mwh: float | None  # None for what is not used in the town
    co2: float


@dataclass(frozen=True)
class Carriers:
    """One stage's final energy and CO2."""

    co2_per_mwh: dict[str, float]  # tonnes for each MWh that a district draws, by carrier
    uses: tuple[Use, ...]  # the same list in every stage, with those for heat first


def _per(amount: float, mwh: float) -> float:
    return amount / mwh if mwh > TRACE_MWH else 0.0


def _plants_co2(stage: StagePlan, *, network: bool) -> tuple[float, float]:
    """Tonnes from the plants' fuel: for their heat, and for their electricity."""
    burnt = {each.user: each for each in stage.burnt if each.sheet == PLANTS.name}
    for_heat = 0.0
    for plant in (plant for plant in stage.study.plants if plant.name in burnt and plant.heat_per_output):
        own = burnt[plant.name]
        if not plant.makes_electricity:
            for_heat += own.co2
        elif network:
            heat = stage.heat[plant.name]
            share = heat / np.maximum(heat + stage.output[plant.name], 1e-12)
            for_heat += own.co2 * _per(stage.energy(stage.readings["fuel"][plant.name] * share), own.mwh)
    return for_heat, sum(each.co2 for each in burnt.values()) - for_heat


def carriers_of(stage: StagePlan) -> Carriers:
    """Allot a stage's CO2 to those who use the energy."""
    study = stage.study

    def electric(role: str) -> float:
        return sum(stage.energy(flow.mw) for flow in stage.flows if (flow.carrier, flow.role) == (ELECTRICITY, role))

    def of_districts(what: str, fuel: str) -> float:
        figures = stage.figures(f"heating {what}")
        return sum(figures.get(row.name, 0.0) for row in study.heating if row.fuel == fuel)

    sent, needed = stage.energy(stage.heat_needed), stage.energy(stage.electricity_needed)
    heat_co2, own_co2 = _plants_co2(stage, network=sent > TRACE_MWH)
    made, sold, by_plants = electric("made"), electric("sold"), electric("used")
    own_sold = min(sold, made)
    sold_co2 = own_sold * _per(own_co2, made)
    pooled = own_co2 - sold_co2 + stage.energy(stage.purchase * study.series(study.settings.grid_co2)) / 1000
    pool_mwh = needed + by_plants + sold - own_sold
    power = _per(pooled, pool_mwh)
    heat_co2 += by_plants * power
    heat = _per(heat_co2, sent)

    piped, wired = of_districts("drawn", DISTRICT_HEAT) + stage.pipe_loss_mwh, of_districts("drawn", ELECTRICITY)
    own = stage.households
    at_home, wired = _per(own.co2, own.mwh) if own.mwh else power, wired * (not own.mwh)
    uses = [
        Use(DISTRICT_HEAT, "districts", of_districts("heat", DISTRICT_HEAT), piped * heat),
        Use(ELECTRICITY, "districts", wired + own.mwh, wired * power + own.co2),
    ]
    for fuel in study.fuels:
        burnt = [each for each in stage.burnt if (each.sheet, each.fuel) == (HEATING.name, fuel.name)]
        uses.append(Use(fuel.name, "districts", sum(each.mwh for each in burnt), sum(each.co2 for each in burnt)))
    uses += [
        Use(DISTRICT_HEAT, "other", sent - piped, (sent - piped) * heat),
        Use(DISTRICT_HEAT, "unused", None, heat_co2 * (sent <= TRACE_MWH)),
        Use(ELECTRICITY, "other", needed - wired, (needed - wired) * power),
        Use(ELECTRICITY, "sold", None, sold_co2 + (sold - own_sold) * power),
        Use(ELECTRICITY, "unused", None, pooled * (pool_mwh <= TRACE_MWH)),
    ]
    factors = {fuel.name: fuel.co2 / 1000 for fuel in study.fuels} | {DISTRICT_HEAT: heat, ELECTRICITY: at_home}
    return Carriers(factors, tuple(uses))
