"""Many programs that differ only in what their choices cost and may be, solved on one set of periods.

A cut describes operation alone, so it holds in all of them. Each is a new master over the cuts so far, and a few
more trials.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace

import numpy as np

from solver.engine.control import Control
from solver.engine.decompose.choosing import chosen_at
from solver.engine.decompose.hints import Hints
from solver.engine.decompose.master import Cut, Master
from solver.engine.decompose.period import Solved
from solver.engine.decompose.periods import Periods
from solver.engine.decompose.run import Run
from solver.engine.decompose.search import Search, Trial
from solver.engine.decompose.threads import AbandonedError
from solver.engine.program import Floats, Ints, Program, Solution
from solver.errors import SolverError

_MOST_TRIALS = 40
_PENALTY_RISES = 2  # in all, since a rise stays for the variants after it
_NOTHING = np.zeros(0)


@dataclass(frozen=True, eq=False)
class Variant:
    """How a program differs. The rows are of choices alone."""

    dearer: Floats | None = None  # added to each variable's cost
    ranges: Mapping[int, tuple[float, float]] = field(default_factory=dict)  # by row
    heavier: Mapping[int, Floats] = field(default_factory=dict)  # by row: added to the weights that it has
    shut: Ints = field(default_factory=lambda: np.zeros(0, dtype=np.int64))  # hourly variables held at 0
    barred: Ints = field(default_factory=lambda: np.zeros(0, dtype=np.int64))  # and choices

    def of(self, program: Program) -> Program:
        """The program with these differences."""
        cost, high, row_low, row_high = (
            each.copy() for each in (program.cost, program.high, program.row_low, program.row_high)
        )
        values = program.values.copy() if self.heavier else program.values
        if self.dearer is not None:
            cost[: len(self.dearer)] += self.dearer
        high[self.shut] = high[self.barred] = 0.0
        for row, (least, most) in self.ranges.items():
            row_low[row], row_high[row] = least, most
        for row, added in self.heavier.items():
            own = slice(program.row_starts[row], program.row_starts[row + 1])
            values[own] += added[program.columns[own]]
        return replace(program, cost=cost, high=high, values=values, row_low=row_low, row_high=row_high)


@dataclass(frozen=True, eq=False)
class Relaxed:
    """A variant's best choices, with on and off relaxed."""

    variant: Variant
    x: Floats  # 0 for all but the choices
    search: Search[Solved]
    trial: Trial[Solved]


class Variants:
    """Solves variants of one program. Its methods raise AbandonedError where the fast method cannot go on."""

    def __init__(self, program: Program, hints: Hints, control: Control) -> None:
        self.program, self.hints, self.control = program, hints, control
        self.periods = Periods(program, hints, control)
        self._first, self._start = self.periods.start(lambda: None)
        self._cuts: list[Cut] = list(self._first.master.cuts)
        self._tried: list[tuple[Floats, Sequence[Solved]]] = []
        self._rises = 0
        self.priced = self.periods.priced  # then a sharp trial is slow
        self.size = max(abs(self._start.value), 1.0)

    @contextmanager
    def _shutting(self, columns: Ints) -> Iterator[None]:
        own = [(each, np.flatnonzero(np.isin(each.piece.columns, columns))) for each in self.periods.periods]
        for period, shut in own:
            period.lp.bound(shut, 0.0, 0.0)
        try:
            yield
        finally:
            for period, shut in own:
                period.lp.bound(shut, period.program.low[shut], period.program.high[shut])

    def _raise_penalty(self) -> None:
        if self._rises < _PENALTY_RISES:
            self._rises += 1
            self._first.raise_penalty()

    def _search(self, variant: Variant) -> Search[Solved]:
        def solve_pieces(point: Floats, within: float) -> Sequence[Solved]:
            solved = [
                replace(each, x=_NOTHING, cuts=[replace(cut, duals=_NOTHING) for cut in each.cuts])
                for each in self._first.solve_pieces(point, within)
            ]
            if not len(variant.shut):  # else operation is dearer than in the other variants
                self._cuts += [cut for each in solved for cut in each.cuts]
                if not any(each.missed for each in solved):
                    self._tried.append((point, solved))
            return solved

        periods = self.periods
        own_rows, pieces = self._first.master.rows, [period.piece for period in periods.periods]
        whole = variant.of(periods.whole)
        master = Master(whole, periods.owner, own_rows, pieces, periods.years, self.hints, self.size, self.control)
        master.add(self._cuts)
        return Search(master, solve_pieces, self._raise_penalty, self._first.reach, lambda: None)

    def _floor(self, search: Search[Solved], within: float) -> Solution:
        master = search.master
        return search.floor(self._start.point, master.low, master.high, within if master.integer.any() else None)

    def floor(self, variant: Variant, within: float) -> Solution:
        """The bound that the cuts so far prove, and the choices at it. It takes no trial."""
        search = self._search(variant)
        found = self._floor(search, within)
        return replace(found, x=search.master.choices(found.x, len(self.program.cost))) if found.found else found

    def relaxed(self, variant: Variant, within: float) -> Relaxed | None:
        """A variant's best choices, to within so much money. None if no choices are allowed."""
        search, tolerance, fresh = self._search(variant), within / self.size, not self._tried
        master = search.master
        if self._floor(search, within).status == "infeasible":
            return None
        tried = [
            Trial(point, master.value(point, np.array([each.value for each in pieces])), pieces)
            for point, pieces in self._tried
            if np.abs(point - np.round(point))[master.integer].max(initial=0) < 1e-9
        ]
        allowed = [
            each
            for each in tried or [self._start]
            if np.all(each.point <= master.high + 1e-9)
            and master.program.holds(np.append(each.point, np.zeros(len(each.pieces))))
        ]
        best = min(allowed or tried or [self._start], key=lambda each: each.value)
        with self._shutting(variant.shut):
            if not allowed:
                best = search.allowed_near(best, tolerance)
            elif len(variant.shut):
                best = search.at(best.point, within / 2)
            if fresh and master.integer.any():
                best = search.made_whole(search.descend(best, tolerance, most_trials=_MOST_TRIALS), tolerance)
            best = search.descend(best, tolerance, whole=True, most_trials=_MOST_TRIALS)
        return Relaxed(variant, master.choices(best.point, len(self.program.cost)), search, best)

    def plan(self, relaxed: Relaxed, gap: float) -> Solution:
        """A plan of those choices, with every hour on or off. `stopped` means that none was found."""
        program = relaxed.variant.of(self.program)
        run, chosen = (
            Run(program, self.hints, gap, self.control),
            chosen_at(program, relaxed.search, relaxed.trial),
        )
        with self._shutting(relaxed.variant.shut):
            with suppress(AbandonedError, SolverError):
                run.close_gap(self.periods, chosen, proving=False)  # a proof needs the cuts' duals, too large to keep
            return run.solution()
