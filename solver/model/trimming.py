"""Cutting choices that cost nothing back to what is needed, since a solver may leave them at any value."""

import numpy as np

from solver.engine.program import Floats
from solver.model.build import Model


def trimmed(model: Model, x: Floats) -> Floats:
    """The solution with each free variable in `year.spare` as low as its rows allow, the latest stage's first."""
    program, years = model.program, sorted(model.years, key=lambda year: -year.stage.start)
    spare = [int(column) for year in years for each in year.spare for column in each.columns]
    if not (spare := [column for column in spare if not program.cost[column] and x[column] > program.low[column]]):
        return x
    x, order = x.copy(), np.argsort(program.columns, kind="stable")
    firsts = np.searchsorted(program.columns[order], np.arange(len(x) + 1))
    activity = np.bincount(program.rows, program.values * x[program.columns], len(program.row_low)).astype(float)
    for column in spare:
        entries = order[firsts[column] : firsts[column + 1]]
        rows, values = program.rows[entries], program.values[entries]
        room = (activity[rows] - np.where(values > 0, program.row_low[rows], program.row_high[rows])) / values
        cut = max(float(room.min(initial=x[column] - program.low[column])), 0.0)
        cut = np.floor(cut + 1e-9) if program.integer[column] else cut
        x[column] -= cut
        activity[rows] -= cut * values
    return x
