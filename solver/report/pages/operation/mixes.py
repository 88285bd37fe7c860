"""What the heat, CO2 and cost are made up of, as stacked bars with the same colours in every chart."""

import itertools
from collections import defaultdict
from collections.abc import Mapping, Sequence

from solver.model.plan import Plan
from solver.model.stage_plan import StagePlan
from solver.model.year import INVESTMENT
from solver.report.blocks import Series
from solver.report.colours import GRID, SLATE, carrier_colours, colours, other_colours, spare_colours
from solver.report.words.costs import cost_label
from solver.report.words.names import fuel_phrase
from solver.study.declaration import DISTRICT_HEAT, ELECTRICITY
from solver.study.study import Study
from solver.text.language import _

_COST_KINDS = (INVESTMENT, "Fuel", "Upkeep", "Running cost", "Grid fee", "Demand charge", "Electricity sold")


def stacks(bars: Sequence[Mapping[str, float]], colour: Mapping[str, str]) -> list[Series]:
    """The series of some stacked bars: in the order of their colours, without those that are nothing in every bar."""
    names = dict.fromkeys([*colour, *(name for bar in bars for name in bar)])
    series = (Series(name, [bar.get(name, 0.0) for bar in bars], colour.get(name, SLATE)) for name in names)
    return [each for each in series if any(abs(value or 0) > 1e-6 for value in each.values)]


def _in_buildings(fuel: str, *, plain: bool = False) -> str:
    words = _("the buildings' own heating with {fuel}") if plain else _("In buildings: {fuel}")
    return words.format(fuel=fuel_phrase(fuel))


def heat_mix(stage: StagePlan, *, plain: bool = False) -> dict[str, float]:
    """GWh a year: made for the network by plant, and in the districts' own buildings by fuel.

    With `plain`, the names are fit to stand inside a sentence.
    """
    mix = defaultdict(float, {name: stage.energy(mw) / 1000 for name, mw in stage.heat.items()})
    own = stage.figures("heating heat")
    for row in (row for row in stage.study.heating if row.fuel != DISTRICT_HEAT):
        mix[_in_buildings(row.fuel, plain=plain)] += own.get(row.name, 0.0) / 1000
    return mix


def heat_colours(study: Study) -> dict[str, str]:
    """A colour for each name that `heat_mix` may give."""
    own = [_in_buildings(fuel) for fuel in (ELECTRICITY, *(fuel.name for fuel in study.fuels))]
    carriers = {_in_buildings(fuel): colour for fuel, colour in carrier_colours(study).items()}
    return colours(study) | other_colours(study, own) | carriers


def source_colours(study: Study) -> dict[str, str]:
    """A colour for each fuel, the same that it has in buildings, and for electricity that is bought."""
    sources = other_colours(study, [ELECTRICITY, *(fuel.name for fuel in study.fuels)])
    return sources | carrier_colours(study) | {_("Electricity bought"): GRID}


def heating_colours(study: Study, carriers: Mapping[str, str]) -> dict[str, str]:
    """A colour for each way of heating, given with what it uses. The first to use a fuel gets that fuel's."""
    sources = source_colours(study)
    spare = itertools.islice(spare_colours(study), len(sources), None)
    return {name: sources.pop(carrier, "") or next(spare) for name, carrier in carriers.items()}


def cost_colours(plans: Sequence[Plan]) -> dict[str, str]:
    """A colour for each kind of cost that these plans have, by its label."""
    kinds = [*_COST_KINDS, *sorted({line.category for plan in plans for line in plan.costs})]
    return other_colours(plans[0].study, map(cost_label, kinds)) | {cost_label("Electricity bought"): GRID}
