"""Where a Bonus makes a plan do something odd.

Whether a plant pays over its whole life is an estimate, made without solving again. Its heat is valued at what the
other plants' idle size would make it for, the cheapest first, and at least at the plan's marginal cost.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from solver.model.bonus import Terms, bonus_terms
from solver.model.economics import discount, present_worth, price_of_burning
from solver.model.grid import price_of_buying
from solver.model.plan import Plan
from solver.model.stage_plan import Purchase, StagePlan
from solver.model.year import INVESTMENT
from solver.results.performance import gross_output
from solver.study.declaration import ELECTRICITY, PLANTS, Plant
from solver.study.lives import INSTANT
from solver.study.study import Floats, can_grow

_IDLE = 0.1  # of the new size; less idle size is not worth a warning
_DOUBT = 0.05  # of the investment: how far the estimate may be off


@dataclass(frozen=True)
class IdleForBonus:
    """New size that earns a Bonus is built beside older size of the same row, which then stands idle."""

    plant: Plant
    year: int | None
    new_mw: float
    idle_mw: float


@dataclass(frozen=True)
class BonusToTheEnd:
    """A plant pays within the project, which its Bonus lasts out, but would not over its whole life."""

    plant: Plant
    year: int | None  # in which it is built
    years_without: float  # of its life, that come after its Bonus


def _idle_mw(stage: StagePlan, plant: Plant) -> float:
    """The size that no slice uses, and that the Heat peak could do without."""
    used = gross_output(stage, plant) / np.maximum(stage.study.series(plant.availability), 1e-9)
    rooms = [each.room for each in stage.limits if each.limit in ("Heat peak", "Spare plant") and plant.heat_per_output]
    return min([stage.size[plant.name] - float(used.max()), *(room / plant.heat_per_output for room in rooms)])


def _idle_for_bonus(stage: StagePlan) -> Iterator[IdleForBonus]:
    for plant in (each for each in stage.study.plants if each.bonus and each.decision != "force"):
        new = stage.new_size.get(plant.name, 0.0)
        if new and (idle := min(_idle_mw(stage, plant), stage.size[plant.name] - new)) > _IDLE * new:
            yield IdleForBonus(plant, stage.year, new, idle)


def _electricity_worth(stage: StagePlan) -> Floats:
    return price_of_buying(stage.study) if stage.marginal_electricity is None else stage.marginal_electricity


def _cost_of_heat(stage: StagePlan, plant: Plant) -> Floats:
    """The cost per MWh in each slice, of heat from a plant that makes nothing else."""
    study, price = stage.study, _electricity_worth(stage) * (plant.fuel == ELECTRICITY)
    if plant.fuel and plant.fuel != ELECTRICITY:
        price = price_of_burning(study, plant.fuel)
    return price / study.efficiency(plant) + study.series(plant.running_cost) + plant.heat_tax


def _heat_worth(stage: StagePlan, plant: Plant, heat_mw: Floats) -> float:
    """What a year of this heat would cost from the other plants."""
    study, left = stage.study, heat_mw
    marginal = np.zeros(len(left)) if stage.marginal_heat is None else stage.marginal_heat
    others = [(_cost_of_heat(stage, p), p) for p in study.plants if p is not plant and not p.makes_electricity]
    worth = 0.0
    for cost, other in sorted(others, key=lambda pair: float(pair[0].mean())):
        idle = stage.size[other.name] * study.series(other.availability) - stage.output[other.name]
        taken = np.clip(idle, 0.0, left)
        worth, left = worth + stage.energy(taken * np.maximum(cost, marginal)), left - taken
    return worth + stage.energy(left * marginal)


def _yearly_gain(stage: StagePlan, name: str, amount: float, terms: Terms) -> tuple[float, float]:
    """What so many MW of a plant save in a year with no Bonus, and what their Bonus is."""
    plant, own = stage.study.row(Plant, name), (PLANTS.name, name)
    share = amount / stage.size[name]
    paid = sum(c.amount for c in stage.costs if (c.sheet, c.item) == own and c.category not in (INVESTMENT, "Bonus"))
    paid += sum(each.co2 for each in stage.burnt if (each.sheet, each.user) == own) * stage.study.settings.co2_price
    flows = (flow for flow in stage.flows if (flow.name, flow.carrier) == (name, ELECTRICITY))
    paid -= sum(stage.energy(flow.signed * _electricity_worth(stage)) for flow in flows)
    heat = _heat_worth(stage, plant, stage.heat[name] * share) if name in stage.heat else 0.0
    return heat - paid * share, terms.bonus * min(stage.energy(stage.output[name]) * share, amount * terms.hours)


def _years_unpaid(plan: Plan, purchase: Purchase) -> float:
    """The years of its life after its Bonus, if those turn a gain within the project into a loss; else 0."""
    settings, built, last = plan.study.settings, purchase.payments[0].built, purchase.payments[-1]
    end, worn, studies = settings.project_life, last.time + last.life, plan.study.stages
    terms = bonus_terms(studies, studies[-1], purchase.name, built)
    if purchase.replacement is None or not terms.bonus or not end - INSTANT <= terms.end < worn - INSTANT:
        return 0.0
    within, gain, bonus = -purchase.present_value, 0.0, 0.0
    for stage in plan.stages:
        for each in (v for v in stage.vintages if (v.sheet, v.name, v.built) == (PLANTS.name, purchase.name, built)):
            now, own = stage.study.stage, bonus_terms(studies, stage.study, each.name, built)
            gain, bonus = _yearly_gain(stage, each.name, each.amount, own)
            within += (gain + bonus) * present_worth(settings, now.start, now.end)
    after = max(gain + bonus, 0.0) * present_worth(settings, end, terms.end)
    after += max(gain, 0.0) * present_worth(settings, terms.end, worn)
    doubt = _DOUBT * last.net * discount(settings, last.time)
    whole = within + after - last.residual * discount(settings, end)
    return worn - terms.end if within >= -doubt and whole < min(within - doubt, 0.0) else 0.0


def _has_rival(plan: Plan, plant: Plant) -> bool:
    """Whether anything else could do its work."""
    last = plan.stages[-1]
    others = (p for p in last.study.plants if p.name != plant.name and (can_grow(p) or last.size[p.name]))
    return plant.makes_electricity or bool(last.study.districts) or any(each.heat_per_output for each in others)


def _to_the_end(plan: Plan, stage: StagePlan) -> Iterator[BonusToTheEnd]:
    for purchase in (each for each in stage.purchases if each.sheet == PLANTS.name):
        plant = stage.study.row(Plant, purchase.name)
        if plant.decision != "force" and (years := _years_unpaid(plan, purchase)) and _has_rival(plan, plant):
            yield BonusToTheEnd(plant, stage.year, years)


def bonus_cautions(plan: Plan) -> list[IdleForBonus | BonusToTheEnd]:
    """Each case in which a Bonus may have led to odd advice, stage by stage."""
    found: list[IdleForBonus | BonusToTheEnd] = []
    for stage in plan.stages:
        found += _idle_for_bonus(stage)
        found += _to_the_end(plan, stage)
    return found
