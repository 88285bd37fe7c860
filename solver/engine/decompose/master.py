"""The master of a Benders decomposition.

The cost of a piece is convex in the variables that it shares, so every solve of it gives a plane that lies under
that cost. The cheapest choice above all the planes of all the pieces is a proven bound.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from solver.engine.control import Control
from solver.engine.decompose.hints import TIE_UNIT, Hints, YearHints
from solver.engine.decompose.pieces import MASTER, Piece
from solver.engine.decompose.threads import AbandonedError
from solver.engine.highs import PLAIN_BRANCHING, Highs
from solver.engine.program import LINKING, Floats, Ints, Program, Solution

NOISE = 1e-5  # MW, MWh or a share
_LARGE, _PRESOLVED_NODES = 1500, 500  # variables; and how far a presolved master is followed


@dataclass(frozen=True, eq=False)
class Cut:
    """A piece costs at least height + slope · its shared variables."""

    piece: int
    height: float
    slope: Floats
    duals: Floats  # of the piece's rows


class Master:
    """The program that chooses the shared variables. Its own are those, and then the cost of each piece."""

    def __init__(
        self, program: Program, owner: Ints, own_rows: Ints, pieces: Sequence[Piece], years: Sequence[YearHints],
        hints: Hints, size: float, control: Control,
    ) -> None:  # fmt: skip
        """`years` has the year of each piece, and `size` is roughly the objective's."""
        self.control, self.unit = control, max(abs(size), 1.0) * 1e-5
        self.columns = np.flatnonzero(owner == MASTER)
        self.count = count = len(self.columns)
        self.shared = [np.searchsorted(self.columns, piece.columns[piece.shared]) for piece in pieces]
        self.felt = np.isin(np.arange(count), np.concatenate(self.shared))  # by some piece
        ties = [(number, year.tie) for number, year in enumerate(years) if year.tie is not None]
        self.rows = np.union1d(own_rows, np.array([row for _, row in ties], dtype=np.int64))
        own = program.part(owner == MASTER, np.isin(np.arange(len(program.row_low)), self.rows), np.zeros(len(owner)))
        tie_rows = np.searchsorted(self.rows, np.array([row for _, row in ties], dtype=np.int64))
        rows = np.append(own.rows, tie_rows)
        order, more = np.argsort(rows, kind="stable"), len(pieces)
        self.program = Program(
            np.append(own.cost, [year.weight * self.unit for year in years]), program.offset,
            np.append(own.low, np.full(more, -np.inf)), np.append(own.high, np.full(more, np.inf)),
            np.append(own.integer, np.zeros(more, dtype=bool)), np.full(count + more, LINKING), rows[order],
            np.append(own.columns, np.array([count + number for number, _ in ties], dtype=np.int64))[order],
            np.append(own.values, np.full(len(ties), -self.unit / TIE_UNIT))[order], own.row_low, own.row_high,
        )  # fmt: skip
        self.low, self.high, self.integer = own.low, own.high, own.integer
        self._ties = np.unique(tie_rows)
        self._dearest = None if hints.dearest is None else int(np.searchsorted(self.columns, hints.dearest))
        self.lp = Highs(self.program.relaxed(), control, scale=self.unit, brief=True)
        self.cuts: list[Cut] = []
        self._entries: list[tuple[Ints, Floats, float]] = []

    def value(self, point: Floats, costs: Floats) -> float:
        """The objective, where the pieces have these costs."""
        x = np.append(point, costs / self.unit)
        if self._dearest is not None:
            x[self._dearest] += (self.program.row_low - self.program.activity(x))[self._ties].max()
        return self.program.objective(x)

    def choices(self, point: Floats, count: int) -> Floats:
        """The point among a program's first `count` variables, with 0 for those that are not the master's."""
        x, own = np.zeros(count), self.columns < count
        x[self.columns[own]] = point[own]
        return x

    def _rows_of(self, cuts: Sequence[Cut]) -> list[tuple[Ints, Floats, float]]:
        entries = []
        for cut in cuts:
            slope, shared = cut.slope / self.unit, self.shared[cut.piece]
            kept = np.abs(slope) > 1e-9
            entries.append(
                (np.append(shared[kept], self.count + cut.piece), np.append(-slope[kept], 1.0), cut.height / self.unit)
            )
        return entries

    def add(self, cuts: Sequence[Cut]) -> None:
        """Add these cuts for good."""
        entries = self._rows_of(cuts)
        columns, values, low = zip(*entries, strict=True)
        starts = np.cumsum([0, *map(len, columns[:-1])])
        self.lp.add_rows(starts, np.concatenate(columns), np.concatenate(values), np.array(low))
        self.cuts += cuts
        self._entries += entries

    def _checked(self, found: Solution) -> Solution:
        if found.status == "stopped":
            raise AbandonedError
        return replace(found, x=found.x[: self.count]) if found.found else found

    def _confirmed(self, found: Solution, low: Floats, high: Floats, *, whole: bool) -> Solution:
        """`infeasible` only if no choice is allowed. HiGHS says it of an unbounded master too, which proves nothing."""
        if found.status != "infeasible":
            return self._checked(found)
        own = self._within(low, high)
        own = replace(own if whole else own.relaxed(), cost=own.cost * 0)
        allowed = self._checked(Highs(own, self.control, scale=1.0).run())
        return Solution("stopped") if allowed.found else found

    def relaxed(self, low: Floats, high: Floats) -> Solution:
        """The cheapest choice within these bounds, with whole numbers relaxed."""
        self.lp.bound(np.arange(self.count), low, high)
        return self._confirmed(self.lp.run(), low, high, whole=False)

    def _within(self, low: Floats, high: Floats) -> Program:
        own = self.program
        return replace(own, low=np.append(low, own.low[self.count :]), high=np.append(high, own.high[self.count :]))

    def _with_cuts(self, low: Floats, high: Floats, more: Sequence[Cut] = ()) -> Program:
        own, (columns, values, heights) = self.program, zip(*self._entries, *self._rows_of(more), strict=True)
        rows = np.repeat(np.arange(len(heights)) + len(own.row_low), list(map(len, columns)))
        return replace(
            self._within(low, high),
            rows=np.append(own.rows, rows),
            columns=np.concatenate([own.columns, *columns]),
            values=np.concatenate([own.values, *values]),
            row_low=np.append(own.row_low, heights),
            row_high=np.append(own.row_high, np.full(len(heights), np.inf)),
        )

    def without_noise(self, point: Floats) -> Floats:
        """With 0 for sizes and levels so small that a solver takes a year that holds them for infeasible."""
        cleared = np.where((np.abs(point) < NOISE) & (self.low <= 0), 0.0, point)
        pieces = np.zeros(len(self.program.cost) - self.count)
        before, after = (self.program.activity(np.append(each, pieces)) for each in (point, cleared))
        low, high = np.minimum(before, self.program.row_low), np.maximum(before, self.program.row_high)
        return cleared if np.all((after >= low - 1e-7) & (after <= high + 1e-7)) else point

    def whole(
        self, low: Floats, high: Floats, within: float, more: Sequence[Cut] = (), enough_at: float = np.inf
    ) -> Solution:
        """The cheapest choice within these bounds that has whole numbers where they are due.

        It is proven to within so much money, unless the bound reaches `enough_at` sooner. The cuts in `more` count for
        this once.
        """
        program = self._with_cuts(low, high, more)

        def solved(tolerance: float, **options: Any) -> Solution:
            options = (
                PLAIN_BRANCHING | {"mip_heuristic_run_rens": True, "mip_feasibility_tolerance": tolerance} | options
            )
            highs = Highs(
                program, self.control, scale=self.unit, mip_rel_gap=0, mip_abs_gap=within / self.unit, **options
            )
            highs.stop_at(enough_at)
            return highs.run()

        # Steep cuts can spoil HiGHS's presolve, and it then branches without end. Only a large master gains by it.
        large = self.count > _LARGE
        found = solved(1e-6, mip_max_nodes=_PRESOLVED_NODES) if large else Solution("stopped")
        if not (found.found and found.bound >= min(found.objective - 1.01 * within, enough_at)):
            found = solved(1e-6, presolve="off")
        if found.found and found.bound < enough_at and not self.program.holds(program.rounded(found.x), 1e-8):
            # A finer tolerance gives a cleaner choice. Steep cuts can then make HiGHS prove too much, so not its bound.
            finer = solved(1e-8, mip_max_nodes=_PRESOLVED_NODES)
            if finer.found and finer.objective <= found.objective + within:
                found = replace(finer, bound=found.bound)
        found = replace(found, x=program.rounded(found.x)) if found.found else found
        return self._confirmed(found, low, high, whole=True)

    def box_below(self, level: float, which: Ints, low: Floats, high: Floats) -> tuple[Floats, Floats] | None:
        """Bounds on these variables, outside which the cuts already prove a cost above the level. None: everywhere."""
        low, high = low.copy(), high.copy()
        program = self._with_cuts(low, high).relaxed()
        costed = np.flatnonzero(program.cost)
        lp = Highs(replace(program, cost=program.cost * 0, offset=0.0), self.control, scale=1.0, brief=True)
        lp.add_rows(
            np.zeros(1, int), costed, -program.cost[costed] / self.unit, np.array([program.offset - level]) / self.unit
        )
        whole = which[self.integer[which]]
        for column in (*whole, *whole, *which[~self.integer[which]]):
            for way, bounds in ((1.0, low), (-1.0, high)):
                lp.price([column], way)
                if (found := self._checked(lp.run())).found:
                    edge = way * found.x[column] - 1e-6 * (1 + abs(found.x[column]))
                    bounds[column] = way * max(np.ceil(edge) if self.integer[column] else edge, way * bounds[column])
            if low[column] > high[column]:
                return None
            lp.price([column], 0.0)
            lp.bound([column], low[column], high[column])
        return low, high

    def blended(self, found: Solution) -> list[Cut]:
        """For each piece, the mix of its cuts that an optimum of the relaxed master rests on."""
        assert found.duals is not None
        resting: dict[int, list[tuple[float, Cut]]] = {}
        for weight, cut in zip(found.duals[len(self.rows) :].tolist(), self.cuts, strict=True):
            if weight > 1e-9 * self.unit:
                resting.setdefault(cut.piece, []).append((weight, cut))
        mixed = []
        for piece, used in resting.items():
            weights = [weight for weight, _ in used]
            height, slope, duals = (
                np.average([getattr(cut, name) for _, cut in used], 0, weights) for name in ("height", "slope", "duals")
            )
            mixed.append(Cut(piece, float(height), slope, duals))
        return mixed
