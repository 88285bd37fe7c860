"""The Heat peak, as an hour of operation.

heat peak       heat made ≥ Heat peak − saved + districts, each plant at most at total size × lowest cold Availability
peak hour       −Export limit ≤ load + drawn − generated ≤ Import limit in that hour
spare plant     the same in an hour of its own for each row, less its total size ÷ its Units

The hour has no variables. Put a price, in MW of heat, on each MW of electricity: then no way of running gives more heat
than the plants' best modes are worth at that price, plus the worth of the grid's room. The least of these bounds is
reached, by duality, at a price at which some plant changes its mode. So one row for each such price says the same as
the hour's variables would, and its room and its dual are in MW of Heat peak. A limit that the largest sizes could not
reach gets no rows.
"""

from itertools import pairwise

import numpy as np

from solver.model.linear import Linear, constant, sum_of
from solver.model.sizes import Size
from solver.model.year import Firm, Limit, Year
from solver.study.declaration import CHP_TYPES, ELECTRICITY, Plant
from solver.study.study import Bools, Floats, Study, degrees_short

_COLD = 0.8  # of the highest heat load
_FAR = 20  # times the study's largest power


def cold_slices(study: Study) -> Bools:
    """The slices whose Availability counts for the Heat peak. With no network yet, they go by the weather."""
    load = study.timeline.heat_mw
    if study.districts and not load.any():
        load = degrees_short(study.settings, study.timeline.outdoor)
    return np.asarray(load >= _COLD * load.max() * (1 - 1e-12))


def firm_plant(study: Study, plant: Plant, size: Size) -> Firm:
    """What a plant of this total size can do in the hour of the Heat peak."""
    cold, modes = cold_slices(study), [(1.0, 0.0)]
    if plant.fuel == ELECTRICITY:
        modes = [(1.0, -1 / float(study.efficiency(plant)[cold].min())), (0.0, 0.0)]
    elif plant.type == "generator":
        modes = [(0.0, 0.0), (0.0, 1.0)]
    elif plant.type in CHP_TYPES:
        ratio = plant.heat_per_electricity or 0.0
        electricity = 1 / (1 + ratio * (plant.power_loss or 0.0))
        modes = [(plant.heat_per_output * (plant.bypass == "yes"), 0.0), (ratio * electricity, electricity)]
        modes += [(0.0, 1.0)] * (electricity < 1)
    available = float(study.series(plant.availability)[cold].min())
    return Firm(size.total * available, plant.units, tuple(modes), size.most * max(available, 1.0))


def _prices(plants: list[Firm]) -> Floats:
    """The prices of electricity, in MW of heat, at which some plant changes its mode.

    They are above 0 where electricity is short, and below 0 where there is too much.
    """
    steps = (pair for plant in plants for pair in pairwise(plant.modes))
    return np.unique([(heat - other_heat) / (more - electricity) for (heat, electricity), (other_heat, more) in steps])


def _worth(plant: Firm, prices: Floats) -> Linear:
    """What a plant's best mode is worth at each price, in MW of heat."""
    heat, electricity = np.array(plant.modes).T
    best: Floats = (heat + prices[:, None] * electricity).max(axis=1)
    return plant.mw * best


def _import_room(year: Year, limit: float, highest: float) -> Linear:
    """The Import limit less the load. A load that is above the limit is taken to rise with it, when that is eased."""
    eased = year.miss("Import limit")
    if highest <= limit:
        return eased + (limit - highest)
    if not eased.varies:
        return constant(0.0)
    room, passed = year.builder.choices(1), year.builder.choices(1, high=1.0, integer=True)
    year.builder.at_most(room, passed * (_FAR * year.study.peak_mw))
    year.builder.at_most(room, eased - passed * (highest - limit))
    return room


def _require(year: Year, limit: Limit, plants: list[Firm], room: Linear, worths: list[Linear]) -> list[Linear]:
    """Require the limit to hold with all units in service and, under Spare plant, with each one out.

    Returns the room that is left in each of those cases, whether it is required or not.
    """
    hours = [room + sum_of(worths)]
    hours += [hours[0] - worth * (1 / plant.units) for plant, worth in zip(plants, worths, strict=True)]
    for number, hour in enumerate(hours if year.study.settings.spare_plant == "yes" else hours[:1]):
        for row in np.arange(len(hour))[:, None]:
            year.limit("Spare plant" if number and limit == "Heat peak" else limit, hour[row])
    return hours


def add_heat_peak(year: Year) -> None:
    """Require the plants to meet the Heat peak.

    The room that is left, in MW, is reported as `peak room`: by the plants' sizes alone, and under each of the grid's
    limits.
    """
    study, settings = year.study, year.study.settings
    if settings.heat_peak is None:
        return
    drawn = sum_of(year.drawn_at_heat_peak)
    plants = [each for each in year.firm_heat if each.mw.varies or each.mw.constant.any()]
    highest, prices = float(study.timeline.electricity_mw[cold_slices(study)].max()), _prices(plants)
    load = highest if settings.import_limit is None else min(highest, settings.import_limit)
    needed = sum_of(year.above_heat_peak) + settings.heat_peak
    sides = {"": (np.zeros(1), constant(0.0))}
    at_most_heat = [each.most_mw * max(each.modes)[1] for each in plants if all(max(each.modes))]  # MW of electricity
    if sum(mw for mw in at_most_heat if mw > 0) > load + settings.export_limit:
        sides["Export limit"] = prices[prices < 0], (drawn + (load + settings.export_limit)) * -1.0
    most_drawn = np.inf if year.drawn_at_heat_peak else -sum(mw for mw in at_most_heat if mw < 0)
    if settings.import_limit is not None and most_drawn > settings.import_limit - load:
        spare = _import_room(year, settings.import_limit, highest) - drawn
        sides["Import limit"] = prices[prices > 0], spare
        if year.drawn_at_heat_peak:  # the districts' own need, were all plant run for electricity alone
            makers = [each for each in plants if each.modes[-1][1] > 0]
            hours = _require(year, "Import limit", makers, spare, [each.mw * each.modes[-1][1] for each in makers])
            for number, hour in enumerate(hours):
                year.report("peak room for districts", str(number), hour)
    for name, (own, electricity) in sides.items():
        if len(own):
            hours = _require(year, "Heat peak", plants, electricity * own - needed, [_worth(p, own) for p in plants])
            for number, hour in enumerate(hours):
                year.report(f"peak room {name}".strip(), str(number), hour)
