"""Buying and selling electricity.

peak purchase   purchase − export + Max load − mean load − ΔUA × (max(indoor − Temperature at max load, 0) − degrees)
import limit    purchase, peak purchase ≤ Import limit
billed peak     billed ≥ every purchase and peak purchase in the charge's months and periods
"""

from dataclasses import dataclass

import numpy as np

from solver.model.frame import Frame
from solver.model.linear import Linear, constant
from solver.model.retrofits import Retrofitting, degrees
from solver.study.declaration import ELECTRICITY


@dataclass(frozen=True)
class Trade:
    purchase: Linear
    export: Linear
    billed_peaks: list[int]  # their variables


def add_grid(frame: Frame, retrofitting: Retrofitting) -> Trade:
    study, builder = frame.study, frame.builder
    settings, timeline = study.settings, study.timeline
    limit = constant(np.inf) if settings.import_limit is None else frame.miss("Import limit") + settings.import_limit
    purchase = builder.limited(frame.slices, limit)
    export = (
        builder.flows(frame.slices, high=settings.export_limit)
        if settings.export_limit
        else constant(timeline.hours * 0)
    )
    frame.electricity += purchase - export
    frame.co2 += frame.over_year(purchase, settings.grid_co2 / 1000)
    frame.pay_yearly("Electricity bought", "Grid", frame.over_year(purchase, timeline.price))
    frame.pay_yearly("Grid fee", "Grid", frame.over_year(purchase, settings.grid_fee))
    frame.pay_yearly("Electricity sold", "Grid", frame.over_year(export, -timeline.export_price))

    peaked = np.array([each.slice for each in timeline.max_loads], dtype=np.int64)
    above_mean = np.array([each.load_mw for each in timeline.max_loads]) - timeline.electricity_mw[peaked]
    colder = (
        np.array([max(settings.indoor - each.outdoor, 0) for each in timeline.max_loads])
        - degrees(study, ELECTRICITY)[peaked]
    )
    peak_purchase = (purchase - export)[peaked] + above_mean - retrofitting.saved_mw_per_k[ELECTRICITY] * colder
    if settings.import_limit is not None:
        builder.at_most(peak_purchase, limit)

    billed_peaks: list[int] = []
    for charge in study.demand_charges:
        slices = study.billed_slices[charge.name]
        bill_of = timeline.month if charge.billed == "monthly" else np.zeros_like(timeline.month)
        bills = np.unique(bill_of[slices])
        billed = builder.choices(len(bills))
        billed_peaks += billed.columns.tolist()
        peaks = np.flatnonzero(np.isin(peaked, slices))
        builder.at_most(purchase[slices], billed[np.searchsorted(bills, bill_of[slices])])
        builder.at_most(peak_purchase[peaks], billed[np.searchsorted(bills, bill_of[peaked[peaks]])])
        frame.pay_yearly("Demand charge", charge.name, billed.total() * (1000 * charge.charge))
    return Trade(purchase, export, billed_peaks)
