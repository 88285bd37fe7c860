"""The indicators of a heat plan's target scenario, after Anlage 2 of Germany's Wärmeplanungsgesetz.

They are of heat alone: the Electric load and its CO2 are left out, as `district_carriers` allots them.
"""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

from solver.model.plan import Plan
from solver.model.stage_plan import TRACE_MWH, StagePlan
from solver.results.district_carriers import carriers_of
from solver.study.declaration import DISTRICT_HEAT

LAW_YEARS = (2030, 2035, 2040, 2045)


@dataclass(frozen=True)
class Indicators:
    """The indicators of one year. A carrier is district heat, electricity or a fuel."""

    final_mwh: Mapping[str, float]  # by carrier
    co2: float
    network_shares: Mapping[str, float]  # of the heat made, by the plants' fuel, or by the name of one that has none
    buildings: Mapping[str, float] | None  # in the districts, by carrier; None unless every district has a count


def _buildings(stage: StagePlan) -> dict[str, float] | None:
    """The number of buildings by carrier, taking each way of heating's share of the heat as that of the buildings."""
    counts = {each.name: each.buildings for each in stage.study.districts}
    if not counts or None in counts.values():
        return None
    found: dict[str, float] = defaultdict(float)
    for row in stage.study.heating:
        found[row.fuel] += stage.heating[row.name] * (counts[row.district] or 0.0)
    return {carrier: count for carrier, count in found.items() if count > 1e-6}


def indicators_of(stage: StagePlan) -> Indicators:
    """The indicators of a year of the stage."""
    uses = [use for use in carriers_of(stage).uses if use.by == "districts" or use.carrier == DISTRICT_HEAT]
    final: dict[str, float] = defaultdict(float)
    made: dict[str, float] = defaultdict(float)
    for use in (use for use in uses if (use.final_mwh or 0.0) > TRACE_MWH):
        final[use.carrier] += use.final_mwh or 0.0
    for plant in (plant for plant in stage.study.plants if plant.name in stage.heat):
        made[plant.fuel or plant.name] += stage.energy(stage.heat[plant.name])
    shares = {name: mwh / sum(made.values()) for name, mwh in made.items() if mwh > TRACE_MWH}
    return Indicators(dict(final), sum(use.co2 for use in uses), shares, _buildings(stage))


def cumulative_co2(plan: Plan, years: float) -> float:
    """Tonnes from heat in the first so many years of the project."""
    spans = ((stage, min(stage.study.stage.end, years) - stage.study.stage.start) for stage in plan.stages)
    return sum(indicators_of(stage).co2 * span for stage, span in spans if span > 0)
