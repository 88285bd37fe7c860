"""An LP in which some variables, such as the sizes, are held at one value in each solve.

More than half of a year's rows only say that a flow is at most a size. While the size is held, HiGHS gets such a row
as a bound on the flow: the LP is half as large, and a flow goes from nothing to full without a step of the simplex
method. Duals and bases are translated, so that callers see all of the program's rows.
"""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from solver.engine.control import Control
from solver.engine.highs import AT_UPPER, BASIC, DEVEX, Highs
from solver.engine.program import Floats, Ints, Program, Solution, Statuses


@dataclass(frozen=True, eq=False)
class _Caps:
    """Rows that put an upper limit on one variable, given the held ones."""

    rows: Ints
    columns: Ints
    weights: Floats
    held: Program  # those rows, with the entries of the held variables alone
    others: Ints  # the rest of the rows


def _caps(program: Program, held: Ints) -> _Caps:
    is_held = np.zeros(len(program.cost), dtype=bool)
    is_held[held] = True
    moving = ~is_held[program.columns]
    lone = np.bincount(program.rows[moving], minlength=len(program.row_low)) == 1
    lone &= program.rows_with(is_held) & np.isneginf(program.row_low)
    entries = np.flatnonzero(lone[program.rows] & moving & (program.values > 0))
    entries = np.sort(entries[np.unique(program.columns[entries], return_index=True)[1]])
    chosen = np.zeros(len(lone), dtype=bool)
    chosen[program.rows[entries]] = True
    own = program.part(is_held, chosen, np.zeros(len(is_held)))
    return _Caps(program.rows[entries], program.columns[entries], program.values[entries], own, np.flatnonzero(~chosen))


class HeldLp:
    """A program with its whole numbers relaxed. Hold a `held` variable by giving it equal bounds."""

    def __init__(self, program: Program, held: Ints, control: Control, *, scale: float, brief: bool = False) -> None:
        self.program, self.control, self.scale, self.brief = program.relaxed(), control, scale, brief
        self.low, self.high, self.cost = program.low.copy(), program.high.copy(), program.cost.copy()
        self.row_low, self.row_high = program.row_low.copy(), program.row_high.copy()
        self._state(np.sort(held))

    def _as_it_stands(self) -> Program:
        return replace(
            self.program, cost=self.cost, low=self.low, high=self.high, row_low=self.row_low, row_high=self.row_high
        )

    def _state(self, held: Ints) -> None:
        self._held, self._caps = held, _caps(self._as_it_stands(), held)
        self._highs: Highs | None = None
        self._last_basis: object = None

    @property
    def highs(self) -> Highs:
        """HiGHS with this LP in it, which is made when it is needed."""
        if self._highs is None:
            rows = np.zeros(len(self.row_low), dtype=bool)
            rows[self._caps.others] = True
            self._highs = Highs(
                self._as_it_stands().of_rows(rows), self.control, scale=self.scale, brief=self.brief,
                simplex_dual_edge_weight_strategy=DEVEX,
            )  # fmt: skip
            if self._last_basis:
                self._highs.restore(self._last_basis)
        return self._highs

    def rest(self) -> None:
        """Give back all of HiGHS's memory, keeping only the basis for the next solve."""
        if self._highs:
            self._last_basis, self._highs = self._highs.basis(), None

    @property
    def _mine(self) -> bool:
        """After Stop, a thread that nobody waits for may still be solving it, and a change would end the process."""
        return not self.control.stopped

    def release(self) -> None:
        """State every row, so that the held variables may move."""
        if len(self._caps.rows):
            statuses = self.statuses()
            self._state(self._held[:0])
            self.start_near(*statuses)

    def bound(self, columns: Ints, low: Any, high: Any) -> None:
        """Set the bounds of some variables."""
        if self._mine:
            self.low[columns], self.high[columns] = low, high
            if self._highs:
                self._highs.bound(columns, low, high)

    def bound_rows(self, rows: Ints, low: Floats, high: Floats) -> None:
        """Set the bounds of some rows, which must not be among those that hold one flow under a size."""
        self.row_low[rows], self.row_high[rows] = low, high
        if self._highs:
            self._highs.bound_rows(np.searchsorted(self._caps.others, rows), low, high)

    def price(self, columns: Ints, cost: Any) -> None:
        """Set the costs of some variables."""
        self.cost[columns] = cost
        if self._highs:
            self._highs.price(columns, cost)

    def _limits(self) -> Floats:
        caps = self._caps
        return (caps.held.row_high - caps.held.activity(self.low[self._held])) / caps.weights

    def run(self) -> Solution:
        """Solve from the last basis. The duals are of all the rows."""
        caps, limits = self._caps, self._limits()
        low, high = self.low[caps.columns], self.high[caps.columns]
        if np.any(limits < low - 1e-6):
            return Solution("infeasible", solver="HiGHS")
        self.highs.bound(caps.columns, low, np.clip(limits, low, high))
        found = self.highs.run()
        if found.duals is None:
            return found
        duals = np.zeros(len(self.row_low))
        duals[caps.others] = found.duals
        reduced = (self.cost - self.program.pull(duals))[caps.columns]
        duals[caps.rows] = np.where(limits <= high, np.minimum(reduced, 0.0) / caps.weights, 0.0)
        return replace(found, duals=duals)

    def _stated(self, caps: _Caps, columns: Statuses, others: Statuses) -> tuple[Statuses, Statuses]:
        rows = np.full(len(self.row_low), BASIC, dtype=np.int8)
        rows[caps.others] = others
        full = columns[caps.columns] == AT_UPPER
        columns[caps.columns[full]], rows[caps.rows[full]] = BASIC, AT_UPPER
        return columns, rows

    def statuses(self) -> tuple[Statuses, Statuses]:
        """The basis, for all variables and rows."""
        return self._stated(self._caps, *self.highs.statuses())

    def start_near(self, columns: Statuses, rows: Statuses) -> None:
        """Start the next solve from these statuses of all variables and rows, which need not make a basis."""
        caps, columns = self._caps, columns.copy()
        columns[caps.columns[rows[caps.rows] == AT_UPPER]] = AT_UPPER
        self.highs.start_near(columns, rows[caps.others])

    def basis(self) -> tuple[_Caps, object]:
        """The present basis, in a form that only `restore` reads. It is quicker to get than `statuses`."""
        return self._caps, self._last_basis if self._last_basis and not self._highs else self.highs.basis()

    def restore(self, saved: Any) -> None:
        """Start the next solve from what `basis` gave earlier."""
        caps, basis = saved
        if not self._mine:
            return
        if not np.array_equal(caps.rows, self._caps.rows):
            self.start_near(*self._stated(caps, *self.highs.statuses(basis)))
        elif self._highs:
            self.highs.restore(basis)
        else:
            self._last_basis = basis
