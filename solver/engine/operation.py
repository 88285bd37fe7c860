"""The year's operation as one LP, with the linking variables held still.

Held, they leave an LP that is quick to solve and quicker to solve again. The balances may be missed at a penalty,
so it has a solution whatever is held, and its value is never above that of the true problem.
"""

from dataclasses import dataclass, replace

import numpy as np

from solver.engine.control import Control
from solver.engine.highs import Highs
from solver.engine.program import LINKING, Bools, Floats, Ints, Program

_DEVEX = 1  # HiGHS's cheaper pricing rule; steepest edge is slow to restart
_MISS_TOLERANCE = 1e-6


class AbandonedError(Exception):
    """The fast method cannot go on: it was stopped, or the LP is infeasible or unbounded."""


@dataclass(frozen=True, eq=False)
class Point:
    x: Floats
    value: float  # the whole objective, penalties included
    duals: Floats
    missed: bool


class Operation:
    def __init__(self, program: Program, misses: Ints, x: Floats, control: Control) -> None:
        self.control = control
        self.linking: Bools = program.slice == LINKING
        self.hourly_rows = program.rows_with(~self.linking)
        self.misses = misses
        self.true = program
        # No shortage is worth more than the dearest way to build, or run, one more unit.
        self.penalty = 10 * float(np.abs(program.cost[~program.integer & (program.high > 1)]).max(initial=1.0))
        self.program = self._penalised()
        self.held = np.flatnonzero(self.linking)
        free_rows = replace(
            self.program,
            row_low=np.where(self.hourly_rows, program.row_low, -np.inf),
            row_high=np.where(self.hourly_rows, program.row_high, np.inf),
        )
        self.lp = Highs(
            free_rows.relaxed().fixed(self.linking, x),
            control,
            scale=program.scale,
            simplex_dual_edge_weight_strategy=_DEVEX,
        )

    def _penalised(self) -> Program:
        cost, high = self.true.cost.copy(), self.true.high.copy()
        cost[self.misses], high[self.misses] = self.penalty, np.inf
        return replace(self.true, cost=cost, high=high)

    def raise_penalty(self) -> None:
        self.penalty *= 30
        self.program = self._penalised()
        self.lp.price(self.misses, self.penalty)

    def solve(self) -> Point:
        found = self.lp.run()
        if not found.found or found.duals is None:
            raise AbandonedError
        return Point(found.x, found.objective, found.duals, bool(found.x[self.misses].max(initial=0) > _MISS_TOLERANCE))

    def at(self, x: Floats) -> Point:
        """Solve with the linking variables held at their values in x."""
        self.lp.bound(self.held, x[self.held], x[self.held])
        return self.solve()

    def slope(self, point: Point) -> Floats:
        """How the objective changes with each linking variable."""
        program = self.program
        pull = np.bincount(program.columns, program.values * point.duals[program.rows], len(program.cost))
        return (program.cost - pull)[self.held]

    def settle(self, point: Point, reach: Floats) -> Point:
        """The exact optimum, and so the exact duals, with the continuous linking variables set free.

        Freed at once they would jump to a bound and take the whole LP with them, so they move in a growing box.
        """
        program, free = self.program, ~self.program.integer[self.held]
        moving, radius = self.held[free], 1e-3 * reach[free]
        rows = np.flatnonzero(~self.hourly_rows)
        self.lp.bound(self.held, point.x[self.held], point.x[self.held])
        self.lp.bound_rows(rows, program.row_low[rows], program.row_high[rows])
        try:
            for _ in range(40):
                centre = point.x[moving]
                low, high = (
                    np.maximum(centre - radius, program.low[moving]),
                    np.minimum(centre + radius, program.high[moving]),
                )
                self.lp.bound(moving, low, high)
                point = self.solve()
                slope, noise = self.slope(point)[free], 1e-7 * (np.abs(program.cost[moving]) + program.scale)
                pressing = ((slope > noise) & (low > program.low[moving])) | (
                    (slope < -noise) & (high < program.high[moving])
                )
                if not pressing.any():
                    return point
                radius = np.where(pressing, radius * 3, radius)
            raise AbandonedError
        finally:
            self.lp.bound_rows(rows, np.full(len(rows), -np.inf), np.full(len(rows), np.inf))
