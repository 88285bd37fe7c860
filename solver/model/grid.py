"""Buying and selling electricity.

own export      export ≤ generation + batteries' discharge; stated only where buying to sell again would pay
peak purchase   purchase − export + Max load − mean load + what retrofits and districts make of the colder weather
import limit    purchase, peak purchase ≤ Import limit
billed peak     billed ≥ every purchase and peak purchase in the charge's months and periods
"""

import numpy as np

from solver.model.linear import Linear, constant, sum_of
from solver.model.year import Opposed, Year
from solver.study.declaration import ELECTRICITY, DemandCharge
from solver.study.study import Floats, Ints, Study

GRID = "Grid"


def _export(year: Year, purchase: Linear) -> Linear:
    study, settings = year.study, year.study.settings
    nothing = constant(np.zeros(len(year.slices)))
    if not settings.export_limit:
        return nothing
    export = year.builder.flows(year.slices, high=settings.export_limit)
    resale_pays = study.timeline.export_price > study.timeline.price + study.series(settings.grid_fee) + 1e-9
    if len(dear := np.flatnonzero(resale_pays)):
        own = sum_of([nothing, *(feed.mw for feed in year.feeds if feed.carrier == ELECTRICITY and feed.for_sale)])
        year.builder.at_most(export[dear], own[dear])
    rest = np.flatnonzero(~resale_pays)
    year.opposed.append(Opposed("", rest, purchase.columns[rest], export.columns[rest], 1.0, tempting=False))
    return export


def bills_of(study: Study, charge: DemandCharge) -> list[Ints]:
    """For each of a demand charge's bills in a year, the slices whose peak it is charged on."""
    slices = study.billed_slices[charge.name]
    months = study.timeline.month[slices] * (charge.billed == "monthly")
    return [slices[months == month] for month in sorted(set(months.tolist()))]


def price_of_buying(study: Study, *, households: bool = False) -> Floats:
    """Electricity's price per MWh in each slice, with the grid fee and any price of its CO2.

    With `households`, the fee is the one that the districts pay.
    """
    settings = study.settings
    co2_price = settings.co2_price if settings.co2_price_on_electricity == "yes" else 0.0
    fee = settings.household_grid_fee if households and settings.household_grid_fee is not None else settings.grid_fee
    return study.timeline.price + study.series(fee) + study.series(settings.grid_co2) * co2_price / 1000


def add_grid(year: Year) -> None:
    """State what is bought from the grid and sold to it, with its limits and charges."""
    study, builder = year.study, year.builder
    settings, timeline = study.settings, study.timeline
    limit = constant(np.inf) if settings.import_limit is None else year.miss("Import limit") + settings.import_limit
    purchase = builder.limited(year.slices, limit)
    export = _export(year, purchase)
    year.feed(GRID, ELECTRICITY, "bought", purchase)
    year.feed(GRID, ELECTRICITY, "sold", export)
    year.grid_emissions.append(year.over_year(purchase, study.series(settings.grid_co2) / 1000))
    year.pay("Electricity bought", GRID, purchase * timeline.price)
    year.pay("Grid fee", GRID, purchase * study.series(settings.grid_fee))
    year.pay("Electricity sold", GRID, export * -timeline.export_price)

    peaked = timeline.peaked
    above_mean = np.array([each.load_mw for each in timeline.max_loads]) - timeline.electricity_mw[peaked]
    peak_purchase = sum_of([(purchase - export)[peaked] + above_mean, *year.above_max_load])
    if settings.import_limit is not None:
        builder.at_most(peak_purchase, limit)

    for charge in study.demand_charges:
        slices = study.billed_slices[charge.name]
        bills, bill_of = bills_of(study, charge), np.zeros_like(timeline.month)
        for number, own in enumerate(bills):
            bill_of[own] = number
        billed = builder.choices(len(bills))
        year.billed_peaks.append(billed)
        peaks = np.flatnonzero(np.isin(peaked, slices))
        builder.at_most(purchase[slices], billed[bill_of[slices]])
        builder.at_most(peak_purchase[peaks], billed[bill_of[peaked[peaks]]])
        year.pay_yearly("Demand charge", charge.name, billed.total() * (1000 * charge.charge))
