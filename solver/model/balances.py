"""The balances, and the limits on the system as a whole.

electricity     generation + purchase − export + discharge − charge − used as fuel = load − saving
heat            heat made + discharge − charge = load − saving; ≥ with dumping; by month if so set
heat peak       Σ total size × heat per output × lowest Availability ≥ Heat peak − ΔUA × (indoor − design temperature)
CO2 cap         fuel × its factor + purchases × Grid CO2 ≤ CO2 cap
"""

from dataclasses import dataclass

import numpy as np

from solver.engine.program import Floats, Ints
from solver.model.frame import Frame
from solver.model.retrofits import DISTRICT_HEAT, Retrofitting


@dataclass(frozen=True)
class Balances:
    electricity_rows: Ints
    heat_rows: Ints  # for each slice, so a month's row is repeated
    heat_hours: Floats  # that each slice's heat row covers
    co2_cap_row: int | None


def add_balances(frame: Frame, retrofitting: Retrofitting) -> Balances:
    study, builder = frame.study, frame.builder
    settings, timeline = study.settings, study.timeline
    mismatch = frame.miss("electricity short", frame.slices) - frame.miss("electricity surplus", frame.slices)
    electricity_rows = builder.equal(frame.electricity + mismatch, timeline.electricity_mw)

    _, firsts, groups = np.unique(
        timeline.month if study.monthly_heat_balance else frame.slices, return_index=True, return_inverse=True
    )
    hours = np.bincount(groups, timeline.hours).astype(np.float64)[groups]
    surplus = ((frame.heat - timeline.heat_mw) * (timeline.hours / hours)).summed(groups) + frame.miss(
        "heat short", firsts
    )
    if settings.heat_dumping == "yes":
        heat_rows = builder.at_least(surplus, 0.0)
    else:
        heat_rows = builder.equal(surplus, frame.miss("heat surplus", firsts))

    if settings.heat_peak is not None:
        saved = retrofitting.saved_mw_per_k[DISTRICT_HEAT] * (settings.indoor - settings.design_outdoor)
        builder.at_least(frame.heat_capacity + saved + frame.miss("Heat peak"), settings.heat_peak)

    frame.pay_yearly("CO2 price", "All emissions", frame.co2 * settings.co2_price)
    cap_row = None
    if "CO2 cap" in frame.soft:
        frame.misses["CO2 cap"] = frame.co2 - (settings.co2_cap or 0.0)
    elif settings.co2_cap is not None:
        cap_row = int(builder.at_most(frame.co2, settings.co2_cap)[0])
    return Balances(electricity_rows, heat_rows[groups], hours, cap_row)
