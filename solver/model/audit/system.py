"""The checks of the districts' loads, the grid, the balances and the town's limits."""

from collections import defaultdict

import numpy as np

from solver.model.audit.accounts import Accounts, Excesses
from solver.model.retrofits import options
from solver.study.declaration import DISTRICT_HEAT, ELECTRICITY, District


def _insulation(accounts: Accounts, cuts: dict[str, float]) -> Excesses:
    """Check how retrofits are divided among the heating rows, and put in `cuts` the heat loss that each is spared.

    That is given as a fraction of the whole district's loss.
    """
    plan, study = accounts.plan, accounts.study
    losses, on_part = defaultdict[str, float](float), defaultdict[tuple[str, str], float](float)
    done: dict[tuple[str, float | None], float] = defaultdict(float)
    for part in (part for part in study.parts if not part.heated_by):
        losses[part.building] += part.loss_mw_per_k
    for taken in (taken for stage in accounts.so_far for taken in stage.retrofits):
        done[taken.name, taken.thickness] += taken.share
    for row in study.retrofits:
        if divided := plan.readings.get(f"insulated with {row.name}"):
            offered = options(study, row)
            wanted = np.array([done[row.name, each.thickness] for each in offered])
            yield f"the division of {row.name}", np.abs(sum(map(np.abs, divided.values())) - wanted)
            for name, shares in divided.items():
                on_part[name, row.part] += shares.sum()
                cuts[name] += (
                    float(shares @ [accounts.saving(row, each.thickness) for each in offered]) / losses[row.building]
                )
    for (name, part_name), share in on_part.items():
        yield f"the insulation of {part_name} under {name}", share - plan.heating[name]


def districts(accounts: Accounts) -> Excesses:
    """Work out the districts' loads after insulation, and count what their heating draws and costs."""
    plan, study, timeline = accounts.plan, accounts.study, accounts.study.timeline
    cuts: dict[str, float] = defaultdict(float)
    yield from _insulation(accounts, cuts)
    cold, design = accounts.cold(timeline.outdoor), study.settings.indoor - study.settings.design_outdoor
    colder = accounts.cold(np.array([each.outdoor for each in timeline.max_loads])) - cold[timeline.peaked]
    for row in (row for row in study.heating if plan.heating[row.name]):
        district, share = study.row(District, row.district), plan.heating[row.name]
        mwh, water = district.heat_use * 1000, district.hot_water / 100
        per_degree, steady = mwh * (1 - water) / study.degree_hours, mwh * water / timeline.hours.sum()
        design_kw = (per_degree * design + steady) * 1000
        accounts.pay_yearly(share * design_kw * row.upkeep)
        per_degree, steady, efficiency = per_degree * (share - cuts[row.name]), steady * share, study.efficiency(row)
        load = per_degree * cold + steady
        accounts.pay(load * row.running_cost)
        if row.fuel == DISTRICT_HEAT:
            accounts.heat_load += load / efficiency
            accounts.above_heat_peak += (piped := (per_degree * design + steady) / efficiency.min())
            accounts.piped_mw[row.district] += piped
        elif row.fuel != ELECTRICITY:
            accounts.burn(row.fuel, load / efficiency)
        elif (fee := study.settings.household_grid_fee) is not None:
            accounts.pay(load / efficiency * (timeline.price + study.series(fee)))
            accounts.grid_co2 += plan.energy(load / efficiency * study.series(study.settings.grid_co2)) / 1000
        else:
            accounts.electricity -= load / efficiency
            accounts.at_max_load += per_degree * colder / efficiency[timeline.peaked]
            accounts.drawn_at_heat_peak += (per_degree * design + steady) / efficiency.min()


def grid(accounts: Accounts) -> Excesses:
    """Check what is bought and sold against the grid's limits, and count its cost and CO2."""
    plan, study, settings, timeline = accounts.plan, accounts.study, accounts.study.settings, accounts.study.timeline
    purchase, export, highest = plan.purchase, plan.export, plan.purchase.copy()
    accounts.electricity += purchase - export
    accounts.grid_co2 += plan.energy(purchase * study.series(settings.grid_co2)) / 1000
    accounts.pay(purchase * (timeline.price + study.series(settings.grid_fee)))
    accounts.pay(-export * timeline.export_price)
    for peak, more in zip(timeline.max_loads, accounts.at_max_load, strict=True):
        at = peak.slice
        highest[at] = max(highest[at], purchase[at] - export[at] + peak.load_mw - timeline.electricity_mw[at] + more)
    for charge in study.demand_charges:
        slices = study.billed_slices[charge.name]
        months = [slices[timeline.month[slices] == month] for month in range(1, 13)]
        for bill in months if charge.billed == "monthly" else [slices]:
            accounts.pay_yearly(highest[bill].max(initial=0) * 1000 * charge.charge)
    yield "the Export limit", export - settings.export_limit
    yield "the sale of own electricity only", export - accounts.for_sale
    if settings.import_limit is not None:
        yield "the Import limit", highest - settings.import_limit


def _peak_hour(accounts: Accounts, rule: str, out: int | None) -> Excesses:
    """Check the Heat peak, with a unit of the plant numbered `out` out of service, if one is given.

    Every plant is run for heat. Then the grid's limits are met in the ways that lose the least of it.
    """
    settings = accounts.study.settings
    plants = [(each, 1 - (number == out) / each.units) for number, each in enumerate(accounts.firm_heat)]
    most_bought = np.inf if settings.import_limit is None else settings.import_limit
    bought = min(accounts.study.timeline.electricity_mw[accounts.coldest].max(), most_bought)
    bought += accounts.drawn_at_heat_peak + sum(each.drawn * share for each, share in plants)
    heat = sum(each.heat * share for each, share in plants)
    beyond = max(bought - most_bought, -bought - settings.export_limit, 0.0)
    for lost, mw in sorted(
        (lost, mw * share)
        for each, share in plants
        for lost, mw in (each.less_drawn if bought > 0 else each.more_drawn)
    ):
        heat, beyond = heat - lost * min(mw, beyond), max(beyond - mw, 0.0)
    yield f"the grid's limit at {rule}", beyond
    yield rule, (settings.heat_peak or 0.0) + accounts.above_heat_peak - heat


def limits(accounts: Accounts) -> Excesses:
    """Check the balances and the town's limits, once all flows have been counted."""
    study, settings = accounts.study, accounts.study.settings
    yield "the electricity balance", np.abs(accounts.electricity - accounts.electric_load)
    surplus = accounts.heat - accounts.heat_load
    surplus = accounts.by_month(surplus) if study.monthly_heat_balance else surplus
    yield "the heat balance", -surplus if settings.heat_dumping == "yes" else np.abs(surplus)
    if settings.heat_peak is not None:
        yield from _peak_hour(accounts, "the Heat peak", None)
        for out in range(len(accounts.firm_heat)) if settings.spare_plant == "yes" else ():
            yield from _peak_hour(accounts, "the Spare plant", out)
    accounts.pay_yearly(accounts.co2 * settings.co2_price)
    if settings.co2_price_on_electricity == "yes":
        accounts.pay_yearly(accounts.grid_co2 * settings.co2_price)
    accounts.co2 += accounts.grid_co2
    accounts.pay_yearly(accounts.co2 * settings.co2_weight)
    yield "the CO2 shown", abs(accounts.co2 - accounts.plan.co2) / 1000
    if settings.co2_cap is not None:
        yield "the CO2 cap", (accounts.co2 - settings.co2_cap) / 1000
    for fuel in study.fuels:
        gwh = accounts.fuel_mwh[fuel.name] / 1000
        yield f"the Min use of {fuel.name}", (fuel.min_use or 0.0) - gwh
        yield f"the Max use of {fuel.name}", gwh - (np.inf if fuel.max_use is None else fuel.max_use)
    if settings.renewable_target:
        allowed = accounts.plan.energy(accounts.heat_load) * (1 - settings.renewable_target / 100)
        yield "the Renewable target", (accounts.unrenewable_mwh - allowed) / 1000
    if settings.investment_limit is not None:
        yield "the Investment limit", (accounts.invested - settings.investment_limit) / 1e6
