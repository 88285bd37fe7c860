"""The checks of how plants and stores are run."""

import math

import numpy as np

from solver.model.audit.accounts import Accounts, AtPeak, Excesses
from solver.study.declaration import CHP_TYPES, ELECTRICITY, Plant
from solver.study.study import Bools, Floats


def _shortest_run(state: Bools) -> float:
    """The fewest hours in a row in which a state holds. The year's first hour follows its last."""
    begins, ends = (np.flatnonzero(state & ~np.roll(state, step)) for step in (1, -1))
    if not len(begins):
        return np.inf
    return float(np.mod((np.roll(ends, -1) if ends[0] < begins[0] else ends) - begins, len(state)).min() + 1)


def _over_time(accounts: Accounts, plant: Plant, gross: Floats, on: Bools) -> Excesses:
    size = accounts.size(plant.name)
    if plant.minimum_load:
        accounts.pay(np.where(on & ~np.roll(on, 1), plant.start_cost, 0.0))
        yield f"the Minimum run of {plant.name}", math.ceil(plant.minimum_run - 1e-9) - _shortest_run(on)
        yield f"the Minimum stop of {plant.name}", math.ceil(plant.minimum_stop - 1e-9) - _shortest_run(~on)
    if plant.ramp is not None:
        steps = np.abs(gross - np.roll(gross, 1)) * ((on & np.roll(on, 1)) if plant.minimum_load else 1.0)
        yield f"the Ramp of {plant.name}", steps - size * plant.ramp / 100


def _bonus(accounts: Accounts, plant: Plant) -> None:
    """Count a plant's Bonus. Its output is credited first to the size whose Bonus is worth most over the stage."""
    as_built = {stage.stage.start: stage.row(Plant, plant.name) for stage in accounts.stages}
    available, claims = accounts.plan.energy(accounts.study.series(plant.availability)), []
    for built, size in accounts.vintages[plant.name]:
        terms = plant if built is None or as_built[built].bonus_years is None else as_built[built]
        until = np.inf if terms.bonus_years is None else (built or 0.0) + terms.bonus_years
        hours = available if terms.bonus_hours is None else min(available, terms.bonus_hours)
        claims.append((terms.bonus * accounts.worth(until), size * hours))
    left = accounts.plan.energy(accounts.plan.output[plant.name])
    for worth, mwh in sorted(claims, reverse=True):
        accounts.present_values.append(-min(left, mwh) * worth)
        left -= min(left, mwh)


def _at_peak(accounts: Accounts, plant: Plant, gross: float, most_heat: float) -> AtPeak:
    """What a plant with this gross output can do in the hour of the Heat peak."""
    heat, ratio, loss = gross * most_heat, plant.heat_per_electricity or 0.0, plant.power_loss or 0.0
    if plant.fuel == ELECTRICITY:
        cop = accounts.study.efficiency(plant)[accounts.coldest].min()
        return AtPeak(heat, plant.units, heat / cop, less_drawn=((cop, heat / cop),))
    if plant.type not in CHP_TYPES:
        return AtPeak(heat, plant.units, less_drawn=((0.0, gross * plant.makes_electricity),))
    turbine = gross / (1 + loss * ratio)
    condensing = ((1 / loss, gross - turbine),) if loss else ()
    if plant.bypass == "yes":
        return AtPeak(heat, plant.units, less_drawn=((1.0, turbine), *condensing))
    return AtPeak(heat, plant.units, -turbine, condensing, more_drawn=((ratio, turbine),))


def _plant(accounts: Accounts, plant: Plant) -> Excesses:
    plan, study, name = accounts.plan, accounts.study, plant.name
    size, availability, output = accounts.size(name), study.series(plant.availability), plan.output[name]
    heat, bypassed = plan.heat.get(name, output * 0), plan.readings.get("bypassed", {}).get(name, output * 0)
    ratio, loss = plant.heat_per_electricity or 0.0, plant.power_loss or 0.0
    turbine, taken = output + bypassed, heat - bypassed
    gross, energy, most_heat = turbine, 1.0, 1.0
    if plant.type == "extraction CHP":
        gross, most_heat = turbine + loss * taken, (ratio + (plant.bypass == "yes")) / (1 + loss * ratio)
        yield f"the heat of {name}", np.maximum(taken - ratio * turbine, -taken)
    elif plant.type == "CHP":
        energy, most_heat = 1 + ratio, ratio + (plant.bypass == "yes")
        yield f"the heat of {name}", np.abs(taken - ratio * turbine)
    else:
        most_heat = float(plant.type != "generator")
        yield f"the heat of {name}", np.abs(heat - output * most_heat)
    yield f"the bypass of {name}", np.max([-output, -bypassed, bypassed * (plant.bypass != "yes")], 0)
    floor = size * plant.minimum_load / 100
    yield f"the capacity of {name}", gross - size * availability
    if plant.must_run == "yes":
        yield f"the Must run of {name}", size * availability - gross
    yield f"the minimum load of {name}", np.minimum(gross, floor - gross)
    if study.monthly_heat_balance and not plant.makes_electricity:
        yield f"the steady output of {name}", np.abs(gross - accounts.by_month(gross))
    on = gross > floor / 2 + 1e-5
    if study.hourly:
        yield from _over_time(accounts, plant, gross, on)

    fuel = gross * energy / study.efficiency(plant)
    if plant.part_load_efficiency is not None and 0 < floor < size:
        least, full = floor * energy / plant.part_load_efficiency, size * energy / study.efficiency(plant)
        fuel = (least + (full - least) * (gross - floor) / (size - floor)) * on
    accounts.burn(plant.fuel, fuel)
    accounts.pay(gross * study.series(plant.running_cost) + heat * plant.heat_tax)
    _bonus(accounts, plant)
    accounts.supply_heat(heat, plant.renewable / 100)
    accounts.firm_heat.append(_at_peak(accounts, plant, size * availability[accounts.coldest].min(), most_heat))
    if plant.makes_electricity:
        accounts.electricity += output
        accounts.for_sale += output


def plants(accounts: Accounts) -> Excesses:
    """Check how each plant runs, and count its flows and costs."""
    for plant in accounts.study.plants:
        yield from _plant(accounts, plant)


def stores(accounts: Accounts) -> Excesses:
    """Check how each store runs, and count its flows and costs."""
    plan, study, timeline = accounts.plan, accounts.study, accounts.study.timeline
    month, night = timeline.month - 1, np.zeros(len(timeline))
    for store in study.stores:
        charge, discharge, size = plan.charge[store.name], plan.discharge[store.name], accounts.size(store.name)
        gained, kept = store.efficiency * charge - discharge, 1 - store.loss / 100
        yield f"the power of {store.name}", np.maximum(charge, discharge) - size / store.hours_to_fill
        yield f"the one way of {store.name}", np.minimum(charge, discharge)
        if study.hourly:
            level = plan.level[store.name]
            yield f"the level of {store.name}", np.abs(np.roll(level, 1) * kept + gained - level)
            yield f"the size of {store.name}", np.maximum(level - size, -level)
        else:
            hours, level = np.bincount(month, timeline.hours), np.zeros(12)
            if store.cycle == "seasonal":
                level[month] = plan.level[store.name]
            moved = level - np.roll(level, 1) * kept**hours
            yield f"the cycle of {store.name}", np.abs(np.bincount(month, gained * timeline.hours) - moved) / hours
            given = np.bincount(month, discharge * timeline.hours)
            yield (
                f"the size of {store.name}",
                np.max([given - size * np.array(timeline.workdays), level - size, -level], 0) / 720,
            )
        accounts.pay(discharge * store.running_cost)
        if store.serves == "heat":
            accounts.heat += discharge - charge
        else:
            accounts.electricity += discharge - charge
            accounts.for_sale += discharge * (store.serves == ELECTRICITY)
            night += discharge * (store.serves != ELECTRICITY)
    loss = study.loss_mw_per_k(ELECTRICITY) - accounts.saved_mw_per_k[ELECTRICITY]
    yield "the use of night stores", night - loss * accounts.saving_degrees(ELECTRICITY)
