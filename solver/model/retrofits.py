"""Retrofits.

new U-value     U′ = k·U / (k + U·t)
one option      Σ shares of a row ≤ 1, or Max share; = when forced
one part        Σ shares of all rows on a part ≤ 1
saving          ΔUA × degrees, degrees = min(max(indoor − outdoor, 0), load ÷ total loss)
"""

from dataclasses import dataclass

import numpy as np

from solver.engine.program import Floats
from solver.model.frame import Frame
from solver.model.linear import Linear, constant
from solver.study.declaration import ELECTRICITY, Retrofit
from solver.study.study import Study

DISTRICT_HEAT = "district heat"


@dataclass(frozen=True)
class Option:
    """One thickness of an insulation row, or a replacement, done on the whole part."""

    thickness: float | None
    u_value: float
    investment: float
    saved_mw_per_k: float


@dataclass(frozen=True)
class Retrofitting:
    shares: dict[str, Linear]  # of each option, by row
    saved_mw_per_k: dict[str, Linear]  # by how the buildings are heated


def options(study: Study, row: Retrofit) -> list[Option]:
    part = study.part_of(row)
    area, old = part.area or 0.0, part.u_value or 0.0

    def option(thickness: float | None, new: float) -> Option:
        per_m2 = row.setup_cost + row.cost + (row.cost_per_metre or 0.0) * (thickness or 0.0) - row.avoided_cost
        return Option(thickness, new, area * per_m2, area * (old - new) / 1e6)

    if row.new_u_value is not None:
        return [option(None, row.new_u_value)]
    assert row.step and row.max_thickness and row.conductivity
    thicknesses = [round(row.step * n, 9) for n in range(1, int(row.max_thickness / row.step + 1e-6) + 1)]
    return [option(t, row.conductivity * old / (row.conductivity + old * t)) for t in thicknesses]


def degrees(study: Study, heated_by: str) -> Floats:
    timeline, loss = study.timeline, study.loss_mw_per_k(heated_by)
    load = timeline.electricity_mw if heated_by == ELECTRICITY else timeline.heat_mw
    return (
        np.minimum(np.maximum(study.settings.indoor - timeline.outdoor, 0), load / loss)
        if loss
        else np.zeros(len(load))
    )


def add_retrofits(frame: Frame) -> Retrofitting:
    study, builder = frame.study, frame.builder
    shares: dict[str, Linear] = {}
    on_part: dict[tuple[str, str], Linear] = {}
    saved = {DISTRICT_HEAT: constant(0.0), ELECTRICITY: constant(0.0)}
    for row in (row for row in study.retrofits if row.decision != "forbid"):
        offered, part = options(study, row), study.part_of(row)
        share = shares[row.name] = builder.choices(len(offered), high=1.0, integer=row.max_share is None)
        most = 1.0 if row.max_share is None else row.max_share / 100
        (builder.equal if row.decision == "force" else builder.at_most)(share.total(), most)
        on_part[row.building, row.part] = share.total() + on_part.get((row.building, row.part), 0.0)
        saved[part.heated_by] += (share * np.array([each.saved_mw_per_k for each in offered])).total()
        frame.invest(row.name, (share * np.array([each.investment for each in offered])).total(), row.life)
    for total in on_part.values():
        builder.at_most(total, 1.0)
    for heated_by, expression in saved.items():
        if expression.varies:  # one variable, not every option, enters each slice
            saved[heated_by] = builder.choices(1, high=study.loss_mw_per_k(heated_by))
            builder.equal(saved[heated_by], expression)
    frame.heat += saved[DISTRICT_HEAT] * degrees(study, DISTRICT_HEAT)
    frame.electricity += saved[ELECTRICITY] * degrees(study, ELECTRICITY)
    return Retrofitting(shares, saved)
