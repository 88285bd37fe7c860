"""Plants that are on or off, and how fast they may change. All of it goes by gross output.

minimum load    output = 0, or output ≥ Minimum load × total size
starts          start ≥ on − on an hour before
minimum run     starts in the last Minimum run hours ≤ on
minimum stop    starts in the last Minimum stop hours ≤ 1 − on before them
ramp            |output − output an hour before| ≤ Ramp × total size, if it is on in both
size on line    total size × on, for the fuel that part load costs
"""

import math
from dataclasses import dataclass

import numpy as np

from solver.engine.decompose.hints import Switch
from solver.model.linear import Linear, constant, sum_of
from solver.model.sizes import Size
from solver.model.year import Year
from solver.study.declaration import PLANTS, Plant
from solver.study.study import Floats, Ints, Study, largest_size


@dataclass(frozen=True)
class Running:
    """How a plant runs, as expressions of the variables."""

    gross: Linear  # MW in each slice
    on_line: Linear | None = None  # MW of size that is on; only where part load has an efficiency of its own


def _room_for_heat(year: Year) -> float | Floats:
    """The most heat that can be used or stored in each slice."""
    study: Study = year.study
    if study.settings.heat_dumping == "yes" or study.monthly_heat_balance or study.districts or study.pipes:
        return np.inf
    stages = [each.study for each in (*year.earlier, year)]
    tanks = [
        max(largest_size(stage.row(type(store), store.name)) for stage in stages) / store.hours_to_fill
        for store in study.stores
        if store.serves == "heat"
    ]
    return study.timeline.heat_mw + sum(tanks)


def _least_hours(year: Year, plant: Plant) -> tuple[int, int]:
    """The fewest hours in a row that a plant must stay on, and that it must stay off."""
    most = len(year.slices) if year.study.hourly else 1
    run, stop = (min(max(math.ceil(hours - 1e-9), 1), most) for hours in (plant.minimum_run, plant.minimum_stop))
    return run, stop


def _starts(year: Year, plant: Plant, on: Linear) -> Ints:
    """Count and pay for a plant's starts, and require its Minimum run and stop. Returns the starts' variables."""
    builder, previous = year.builder, year.study.timeline.previous
    starts = builder.flows(year.slices, high=1.0)
    builder.at_least(starts, on - on[previous])
    year.pay("Starts", plant.name, starts * plant.start_cost, PLANTS.name)
    run, stop = _least_hours(year, plant)
    back = [year.slices]  # each hour, the hour before it, and so on
    for _ in range(max(run, stop)):
        back.append(previous[back[-1]])
    if run > 1:
        builder.at_most(sum_of(starts[hours] for hours in back[:run]), on)
    if stop > 1:
        builder.at_most(sum_of(starts[hours] for hours in back[:stop]), 1.0 - on[back[stop]])
    return starts.columns


def _ramp(year: Year, plant: Plant, size: Size, output: Linear, on: Linear | None) -> None:
    if not year.study.hourly or plant.ramp is None:
        return
    top = max(float(year.study.series(plant.availability).max()), 1.0)  # the most output per size
    if plant.ramp >= 100 * top:
        return
    previous, share = year.study.timeline.previous, plant.ramp / 100
    leeway = constant(np.zeros(len(previous))) if on is None else (1.0 - on) * (size.most * (top - share))
    year.builder.at_most(output - output[previous], size.total * share + leeway[previous])
    year.builder.at_most(output[previous] - output, size.total * share + leeway)


def _on_line(year: Year, size: Size, slices: Ints, on: Linear) -> Linear:
    """The size that is on in each slice: the total size times the on/off state, stated linearly."""
    if not size.total.varies:
        return on * size.most
    on_line = year.builder.limited(slices, size.total)
    year.builder.at_most(on_line, on * size.most)
    year.builder.at_least(on_line, size.total - (1.0 - on) * size.most)
    return on_line


def run_plant(year: Year, plant: Plant, size: Size, slices: Ints) -> Running:
    """State a plant's output in these slices, with its rules for minimum load, starts and ramps."""
    builder, floor = year.builder, plant.minimum_load / 100
    availability = year.study.series(plant.availability)[slices]
    output = builder.limited(slices, size.total * availability)
    if plant.must_run == "yes":
        builder.at_least(output, size.total * availability)
    if not floor or not size.most:
        if size.most:
            _ramp(year, plant, size, output, None)
        return Running(output)

    # Off where its least heat has nowhere to go. That is implied, but the relaxation would not see it.
    least_heat = {"CHP": plant.heat_per_electricity or 0.0, "extraction CHP": 0.0}.get(
        plant.type, plant.heat_per_output
    )
    fits = size.least * floor * least_heat <= _room_for_heat(year) + 1e-6
    fits = fits & (availability >= floor - 1e-9)
    needed = fits & (plant.must_run == "yes" and size.least > 0)
    on = builder.flows(slices, np.where(needed, 1.0, 0.0), np.where(fits, 1.0, 0.0), integer=True)
    builder.at_most(output, on * (size.most * availability))
    builder.at_least(output, (size.total - (1.0 - on) * size.most) * floor)
    if size.total.varies and size.least:  # implied, but it tightens the relaxation
        builder.at_least(output, on * (size.least * floor))
    counted = year.study.hourly and (plant.start_cost > 0 or max(plant.minimum_run, plant.minimum_stop) > 1)
    starts = _starts(year, plant, on) if counted else None
    _ramp(year, plant, size, output, on)
    on_line = None
    if plant.part_load_efficiency is not None and floor < 1:
        on_line = _on_line(year, size, slices, on)
        if size.total.varies:  # as above
            builder.at_most(output, on_line * availability)
            builder.at_least(output, on_line * floor)
    total, rules = size.total, max(_least_hours(year, plant)) > 1 or plant.ramp is not None or on_line is not None
    plain = not (rules or plant.type == "extraction CHP" or plant.bypass == "yes")
    year.switches.append(
        Switch(
            on.columns, output.columns, floor, float(total.constant[0]), total.columns, total.values,
            counted or on_line is not None, *_least_hours(year, plant), starts, plain,
        )
    )  # fmt: skip
    return Running(output, on_line)
