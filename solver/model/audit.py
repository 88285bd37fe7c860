"""The independent check of a plan.

It works from the study and the plan's own numbers, not from the program, so it catches a fault in how the program
was stated as well as one in the solver. Every plan passes it before anyone sees it.
"""

from collections.abc import Iterator

import numpy as np

from solver.model.economics import present_worth, renewal_factor
from solver.model.plan import Plan
from solver.model.retrofits import DISTRICT_HEAT, degrees
from solver.study.declaration import ELECTRICITY, Plant, Store
from solver.study.study import Floats, can_grow

Excess = tuple[str, Floats | float]  # a rule, and by how much it is broken


def _size(plan: Plan, row: Plant | Store) -> float:
    return row.size + plan.new_size.get(row.name, 0.0)


def _by_month(plan: Plan, power: Floats) -> Floats:
    """Each slice's monthly mean."""
    month, hours = plan.study.timeline.month, plan.study.timeline.hours
    return np.asarray(np.bincount(month, power * hours)[month] / np.bincount(month, hours)[month], dtype=np.float64)


def _highest_purchase(plan: Plan) -> Floats:
    study, highest = plan.study, plan.purchase.copy()
    felt = degrees(study, ELECTRICITY)
    for peak in study.timeline.max_loads:
        at = peak.slice
        relief = plan.saved_mw_per_k(ELECTRICITY) * (max(study.settings.indoor - peak.outdoor, 0) - felt[at])
        highest[at] = max(
            highest[at], plan.purchase[at] - plan.export[at] + peak.load_mw - study.timeline.electricity_mw[at] - relief
        )
    return highest


def _co2(plan: Plan) -> float:
    burnt = sum(plan.energy(plan.fuel_used(fuel.name)) * fuel.co2 for fuel in plan.study.fuels)
    return (burnt + plan.energy(plan.purchase) * plan.study.settings.grid_co2) / 1000


def _system(plan: Plan) -> Iterator[Excess]:
    study, settings = plan.study, plan.study.settings
    made = sum(
        (plan.output[plant.name] for plant in study.plants if plant.makes_electricity), plan.purchase - plan.export
    )
    yield (
        "the electricity balance",
        np.abs(made - plan.stored(heat=False) - plan.fuel_used(ELECTRICITY) - plan.electricity_needed),
    )
    surplus = _by_month(plan, plan.heat_surplus) if study.monthly_heat_balance else plan.heat_surplus
    yield "the heat balance", -surplus if settings.heat_dumping == "yes" else np.abs(surplus)
    yield "the Export limit", plan.export - settings.export_limit
    if settings.import_limit is not None:
        yield "the Import limit", _highest_purchase(plan) - settings.import_limit
    if settings.heat_peak is not None:
        covered = sum(_size(plan, p) * p.heat_per_output * study.series(p.availability).min() for p in study.plants)
        yield (
            "the Heat peak",
            settings.heat_peak
            - plan.saved_mw_per_k(DISTRICT_HEAT) * (settings.indoor - settings.design_outdoor)
            - covered,
        )
    if settings.co2_cap is not None:
        yield "the CO2 cap", (_co2(plan) - settings.co2_cap) / 1000


def _rows(plan: Plan) -> Iterator[Excess]:
    study = plan.study
    for row in study.equipment:
        new, most = plan.new_size.get(row.name, 0.0), np.inf if row.max_new_size is None else row.max_new_size
        yield (
            f"the new size of {row.name}",
            abs(new - most) if can_grow(row) and row.decision == "force" else new - (most if can_grow(row) else 0),
        )
    for plant in study.plants:
        output, size = plan.output[plant.name], _size(plan, plant)
        yield f"the capacity of {plant.name}", output - size * study.series(plant.availability)
        yield f"the minimum load of {plant.name}", np.minimum(output, size * plant.minimum_load / 100 - output)
        if study.monthly_heat_balance and not plant.makes_electricity:
            yield f"the steady output of {plant.name}", np.abs(output - _by_month(plan, output))
    for retrofit in study.retrofits:
        shares = [taken.share for taken in plan.retrofits if taken.name == retrofit.name]
        most = 0 if retrofit.decision == "forbid" else 1 if retrofit.max_share is None else retrofit.max_share / 100
        whole = retrofit.decision == "force" or (retrofit.max_share is None and shares)
        yield f"the share of {retrofit.name}", abs(sum(shares) - most) if whole else sum(shares) - most
        rivals = {other.name for other in study.retrofits if study.part_of(other) is study.part_of(retrofit)}
        yield f"the shares on {retrofit.part}", sum(taken.share for taken in plan.retrofits if taken.name in rivals) - 1


def _stores(plan: Plan) -> Iterator[Excess]:
    study, timeline = plan.study, plan.study.timeline
    for store in study.stores:
        charge, discharge, size = plan.charge[store.name], plan.discharge[store.name], _size(plan, store)
        yield f"the power of {store.name}", np.maximum(charge, discharge) - size / store.hours_to_fill
        if study.hourly:
            level = plan.level[store.name]
            yield (
                f"the level of {store.name}",
                np.abs(np.roll(level, 1) * (1 - store.loss / 100) + store.efficiency * charge - discharge - level),
            )
            yield f"the size of {store.name}", level - size
        else:
            yield f"the cycle of {store.name}", np.abs(_by_month(plan, store.efficiency * charge - discharge))
            yield (
                f"the size of {store.name}",
                (np.bincount(timeline.month - 1, discharge * timeline.hours) - size * np.array(timeline.workdays))
                / 720,
            )
    night = sum(plan.discharge[store.name] for store in study.stores if store.serves == "electric heating")
    yield (
        "the use of night stores",
        night - (study.loss_mw_per_k(ELECTRICITY) - plan.saved_mw_per_k(ELECTRICITY)) * degrees(study, ELECTRICITY),
    )


def _least_cost(plan: Plan) -> tuple[float, float]:
    """The life-cycle cost worked out afresh, and the sum of its terms' sizes."""
    study, settings, timeline = plan.study, plan.study.settings, plan.study.timeline
    yearly = [
        plan.energy(plan.purchase * (timeline.price + settings.grid_fee)),
        -plan.energy(plan.export * timeline.export_price),
        _co2(plan) * settings.co2_price,
    ]
    yearly += [plan.energy(plan.fuel_used(fuel.name) * study.series(fuel.price)) for fuel in study.fuels]
    yearly += [plan.energy(plan.discharge[store.name]) * store.running_cost for store in study.stores]
    for plant in study.plants:
        output = plan.output[plant.name]
        yearly += [
            plan.energy(output) * (plant.running_cost + plant.heat_tax * plant.heat_per_output),
            _size(plan, plant) * 1000 * plant.upkeep,
        ]
        if study.hourly and plant.minimum_load:
            on = output > _size(plan, plant) * plant.minimum_load / 200 + 1e-5
            yearly.append(plan.energy((on & ~np.roll(on, 1)).astype(np.float64)) * plant.start_cost)
    highest = _highest_purchase(plan)
    for charge in study.demand_charges:
        slices = study.billed_slices[charge.name]
        bills = (
            [slices[timeline.month[slices] == month] for month in range(1, 13)]
            if charge.billed == "monthly"
            else [slices]
        )
        yearly += [highest[bill].max(initial=0) * 1000 * charge.charge for bill in bills]
    terms = [amount * present_worth(settings) for amount in yearly]
    for row in (row for row in study.equipment if plan.includes(row)):
        fixed = row.fixed_investment if isinstance(row, Plant) else 0
        terms.append(
            (plan.new_size[row.name] * 1000 * (row.investment or 0) + fixed) * renewal_factor(settings, row.life)
        )
    lives = {row.name: row.life for row in study.retrofits}
    terms += [
        taken.share * taken.option.investment * renewal_factor(settings, lives[taken.name]) for taken in plan.retrofits
    ]
    return float(sum(terms)), float(sum(map(abs, terms)))


def faults(plan: Plan) -> list[str]:
    """Each rule of the model that the plan breaks."""
    timeline = plan.study.timeline
    tolerance = 1e-4 + 1e-6 * float(max(timeline.heat_mw.max(), timeline.electricity_mw.max()))
    excesses = [*_system(plan), *_rows(plan), *_stores(plan)]
    found = [
        f"{rule} is off by {np.max(excess):.4g}"
        for rule, excess in excesses
        if not np.all(np.asarray(excess) <= tolerance)
    ]
    least, magnitude = _least_cost(plan)
    slack = 1e-6 * magnitude + 1
    if not plan.bound - slack <= least <= plan.life_cycle_cost + slack:
        found.append(f"its cost works out at {least:,.0f}, not {plan.life_cycle_cost:,.0f}")
    if abs(sum(line.present_value for line in plan.costs) - plan.life_cycle_cost) > slack:
        found.append("its costs do not add up")
    return found
