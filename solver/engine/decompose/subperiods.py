"""Short stretches of the year, solved with their on/off choices on every core, for a better plan."""

from dataclasses import replace

import numpy as np

from solver.engine.decompose.hints import Switch
from solver.engine.decompose.operation import Operation, Point
from solver.engine.decompose.threads import on_every_core
from solver.engine.highs import PLAIN_BRANCHING, Highs
from solver.engine.program import LINKING, Bools, Floats, Solution

PLAN_HOURS = 48
EFFORT = PLAIN_BRANCHING | {"mip_max_nodes": 200}


def improved(
    operation: Operation, plan: Point, relaxed: Point, hours: int, shift: int, wanted: float, worthwhile: float
) -> Floats:
    """The plan with its costliest windows solved again, until `wanted` is saved. The rest of the year is held."""
    program, hourly = operation.program, operation.program.slice != LINKING
    window, position = np.divmod(program.slice + shift, hours)
    window = np.maximum(window, 0)
    # A row over the whole year, such as a CO2 cap, is priced, since every window would use up its slack.
    year_long = np.isin(np.arange(len(program.row_low)), operation.limits)
    hourly[operation.held] = False
    rising = np.isin(np.arange(len(hourly)), operation.peaks)  # a window may raise a billed peak at its cost
    cost = program.cost - program.pull(relaxed.duals * year_long)
    priced = replace(program, cost=cost, low=np.where(rising, plan.x, program.low))
    excess = np.bincount(window[hourly], (priced.cost * (plan.x - relaxed.x))[hourly])
    missing = np.bincount(window[operation.misses], plan.x[operation.misses], len(excess)) > 1e-6

    def solve(number: int) -> tuple[Bools, Solution, float]:
        columns = hourly & (window == number) & (position > 0)  # an hour between windows keeps them apart
        rows = program.rows_with(columns) & ~year_long
        columns |= rising
        part = priced.part(columns, rows, plan.x)
        noticed = worthwhile / len(excess) / 10
        highs = Highs(
            part,
            operation.control,
            scale=operation.lp.scale,
            mip_rel_gap=1e-6,
            mip_abs_gap=noticed / operation.lp.scale,
            **EFFORT,
        )
        highs.start_from(plan.x[columns])
        return columns, highs.run(), part.objective(plan.x[columns])

    # A Minimum run reaches past the hour between two windows, so what suits each may not suit both.
    far_reaching = any(isinstance(s, Switch) and max(s.least_on, s.least_off) > 1 for s in operation.switches)
    loose = replace(program, row_high=np.where(year_long, np.inf, program.row_high))
    x, saved = plan.x.copy(), 0.0
    order = [int(number) for number in np.lexsort((-excess, ~missing)) if excess[number] > 0 or missing[number]]
    for done, (columns, found, before) in enumerate(on_every_core(operation.control, solve, order), 1):
        if found.found and found.objective < before:
            merged = x.copy()
            merged[columns] = found.x
            merged[rising] = np.maximum(merged[rising], x[rising])
            if not far_reaching or loose.holds(merged, 1e-4):
                x, saved = merged, saved + before - found.objective
        hopeless = done >= len(order) / 5 and saved < worthwhile / 20  # the windows with most to give come first
        if (saved >= wanted or hopeless) and done >= missing.sum():
            break
    return x
