"""Storage.

store power     charge, discharge ≤ total size ÷ Hours to fill
monthly cycle   discharged = Efficiency × charged ≤ total size × Workdays          (segments)
level           level = previous × (1 − Loss) + Efficiency × charge − discharge    (hourly)
night stores    Σ discharge ≤ (electric buildings' loss − ΔUA) × degrees
"""

from dataclasses import dataclass

import numpy as np

from solver.model.frame import Frame
from solver.model.linear import Linear, constant
from solver.model.retrofits import Retrofitting, degrees
from solver.study.declaration import ELECTRICITY, Store


@dataclass(frozen=True)
class Cycling:
    charge: Linear
    discharge: Linear
    level: Linear | None  # MWh at the end of each hour


def _add_store(frame: Frame, store: Store) -> Cycling:
    builder, timeline = frame.builder, frame.study.timeline
    size = frame.total_size(store)
    charge, discharge = (builder.limited(frame.slices, size * (1 / store.hours_to_fill)) for _ in range(2))
    stored, level = charge * store.efficiency - discharge, None
    if frame.study.hourly:
        level = builder.limited(frame.slices, size)
        builder.equal(level, level[timeline.previous] * (1 - store.loss / 100) + stored)
    else:
        month = timeline.month - 1
        builder.equal((stored * (timeline.hours / 720)).summed(month), 0.0)
        builder.at_most((discharge * (timeline.hours / 720)).summed(month), size * (np.array(timeline.workdays) / 720))
    if store.serves == "heat":
        frame.heat += discharge - charge
    else:
        frame.electricity += discharge - charge
    frame.pay_yearly("Running cost", store.name, frame.over_year(discharge, store.running_cost))
    return Cycling(charge, discharge, level)


def add_storage(frame: Frame, retrofitting: Retrofitting) -> dict[str, Cycling]:
    study = frame.study
    stores = {store.name: _add_store(frame, store) for store in study.stores}
    if night := [stores[store.name].discharge for store in study.stores if store.serves == "electric heating"]:
        loss = study.loss_mw_per_k(ELECTRICITY) - retrofitting.saved_mw_per_k[ELECTRICITY]
        frame.builder.at_most(sum(night, constant(0.0)), loss * degrees(study, ELECTRICITY))
    return stores
