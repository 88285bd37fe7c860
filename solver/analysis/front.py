"""The front of cost and CO2, from the cheapest plan to the cleanest.

One stage is solved under a row of CO2 caps. A pathway's CO2 is the mean over the project's years, and a cap in each
stage would dictate when to cut. So its tonnes get a further price, the same undiscounted weight in every year, which
is taken out of the cost again. Each plan found so is the cheapest with so little CO2 in all.
"""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from solver.analysis.batch import Batch
from solver.analysis.optimum import optimum
from solver.analysis.shortfall import least_miss
from solver.analysis.solving import Variant, variant_of
from solver.analysis.sweep import solve_points
from solver.engine.control import Control, Progress
from solver.errors import HeatplanError, refusal
from solver.model.economics import present_worth
from solver.model.plan import Plan
from solver.results.points import Point, point_of
from solver.results.valuation import mean_co2
from solver.study.study import Study
from solver.tables import limits

_OVERRIDING = 1000  # times the life-cycle cost: what the CO2 is made to cost, to find the least of it


@dataclass(frozen=True)
class Step:
    """A plan on the front, and what its cut in CO2 costs."""

    point: Point
    cost_per_tonne: float | None  # from the step before: the extra cost a year, over the tonnes saved a year
    before: Point | None


def _margin(study: Study, most: float, least: float) -> float:
    """The tonnes to add to the least possible CO2, since a solver cannot meet a cap of exactly that."""
    return max(most - least, 0) * (1e-2 if study.hourly else 1e-5) + 1e-3


def _under_caps(study: Study, cheapest: Plan, batch: Batch, points: int) -> list[Point]:
    """The plans of a one-stage study under evenly spaced CO2 caps."""
    missed = least_miss(study.with_settings(co2_cap=0.0), ("CO2 cap",), batch.control)
    if not missed or cheapest.co2 - (least := float(missed["CO2 cap"].sum())) <= 1:
        return []
    caps = np.linspace(cheapest.co2, least + _margin(study, cheapest.co2, least), points)[1:].tolist()
    return solve_points("Solving the front", [variant_of(study.with_settings(co2_cap=cap)) for cap in caps], batch)


def _priced(study: Study, weight: float) -> Study:
    """The study with `weight` added to its life-cycle cost for each t/year of its mean CO2."""

    def dearer(stage: Study) -> Study:
        settings, years = stage.settings, stage.stage
        more = weight * years.years / settings.project_life / present_worth(settings, years.start, years.end)
        return replace(stage, settings=replace(settings, co2_weight=more))

    return study.in_every_stage(dearer)


def _at_weight(priced: Variant, weight: float, control: Control) -> Point | None:
    """The plan of a study that is `_priced`, with the weight taken out of its cost again. None on failure."""
    try:
        plan = priced.plan(control)
    except HeatplanError:
        return None
    cost = plan.life_cycle_cost - weight * mean_co2(plan)
    return replace(point_of(plan), life_cycle_cost=cost, base_cost=cost)


def _cleanest(study: Study, cheapest: Plan, batch: Batch) -> list[Point]:
    """The cheapest plan with the least CO2. Empty if that saves no more than a tonne a year."""
    weight = _OVERRIDING * max(abs(cheapest.life_cycle_cost), 1.0) / max(abs(mean_co2(cheapest)), 1.0)
    clean = optimum(_priced(study, weight), batch.control.quiet())
    if mean_co2(cheapest) - mean_co2(clean) <= 1:
        return []

    def capped(stage: Study) -> Study:
        most, least = (plan.stages[stage.stage_number].co2 for plan in (cheapest, clean))
        cap = least + _margin(study, most, least) + 1e-6 * abs(least)
        return replace(stage, settings=replace(stage.settings, co2_cap=cap))

    return solve_points("Finding the cleanest plan", [variant_of(study.in_every_stage(capped))], batch)


def _cost(point: Point) -> float:
    return point.life_cycle_cost or 0.0


def _co2(point: Point) -> float:
    return point.mean_co2 or 0.0


def _by_prices(study: Study, cheapest: Plan, batch: Batch, points: int) -> list[Point]:
    """The plans of a pathway, found by pricing its CO2.

    Solving at the price at which two neighbours cost the same finds a plan between them, if there is any.
    """
    found = [point_of(cheapest), *(each for each in _cleanest(study, cheapest, batch) if each.mean_co2 is not None)]
    step, tried = (_co2(found[0]) - _co2(found[-1])) / (points - 1), set[tuple[float, float]]()
    budget = points - 2 if study.hourly else 4 * (points - 2)
    while not batch.control.stopped:
        wide = [(a, b) for a, b in pairwise(found) if _co2(a) - _co2(b) > step and (_co2(a), _co2(b)) not in tried]
        wide = sorted(wide, key=lambda pair: _co2(pair[1]) - _co2(pair[0]))[: budget - len(tried)]
        if not wide:
            break
        tried |= {(_co2(a), _co2(b)) for a, b in wide}
        runs = []
        for a, b in wide:
            weight = max(_cost(b) - _cost(a), 0.0) / (_co2(a) - _co2(b))
            real = max(abs(_cost(a)), 1.0)  # the gap must hold for the cost without the weight
            gap = study.gap * real / (real + weight * abs(_co2(a)))
            runs.append((variant_of(_priced(study, weight).with_settings(gap=gap * 100), like=cheapest), weight))
        for (a, b), point in zip(wide, batch.run("Solving the front", _at_weight, runs), strict=True):
            if point and _co2(b) + step / 100 < _co2(point) < _co2(a) - step / 100:
                found.append(point)
        found.sort(key=_co2, reverse=True)
    while len(found) > points:
        del found[min(range(1, len(found) - 1), key=lambda at: _co2(found[at - 1]) - _co2(found[at + 1]))]
    return found[1:]


def front(plan: Plan, batch: Batch, points: int = 8) -> list[Step]:
    """The plans from the cheapest to the cleanest, with the study's own CO2 cap set aside.

    A single step means that nothing can lower the emissions.
    """
    if not 2 <= points <= limits.SWEEP_POINTS:
        raise refusal(f"A front needs from 2 to {limits.SWEEP_POINTS:,} points.")
    study, control = plan.study.with_settings(co2_cap=None), batch.control
    control.on_progress(Progress("Finding the cleanest plan"))
    capped = any(stage.settings.co2_cap is not None for stage in plan.study.stages)
    cheapest = optimum(study, control.quiet()) if capped else plan
    kept = [point_of(cheapest)]
    if any(stage.settings.grid_co2 or any(fuel.co2 for fuel in stage.fuels) for stage in study.stages):
        for point in (_by_prices if study.later else _under_caps)(study, cheapest, batch, points):
            if point.mean_co2 is not None and _co2(point) < _co2(kept[-1]) - 1e-3:  # two caps can give the same plan
                kept.append(point)
    worth = present_worth(study.settings)
    steps = (Step(b, (_cost(b) - _cost(a)) / worth / (_co2(a) - _co2(b)), a) for a, b in pairwise(kept))
    return [Step(kept[0], None, None), *steps]
