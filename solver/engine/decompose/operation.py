"""One year's operation as one LP, with the choices held still.

Held, they leave an LP that is quick to solve again. The balances may be missed at a penalty, so it has a solution
whatever is held. A store that keeps its content for weeks has its level held between periods too, since a price that
runs through the whole year makes every step of the simplex method slow. Yearly limits are priced for the same reason.
"""

from dataclasses import dataclass, replace

import numpy as np

from solver.engine.control import Control
from solver.engine.decompose.held import HeldLp
from solver.engine.decompose.hints import QUICK_HOURS, Hints, YearHints, lesser_flows
from solver.engine.decompose.joins import typical_price
from solver.engine.decompose.master import Cut
from solver.engine.decompose.period import MISS_TOLERANCE
from solver.engine.decompose.pieces import Piece
from solver.engine.decompose.pricing import Priced, Pricing
from solver.engine.decompose.threads import AbandonedError
from solver.engine.program import Floats, Ints, Statuses


@dataclass(frozen=True, eq=False)
class Point:
    """One solution of a year, with the basis to return to it."""

    x: Floats
    value: float  # penalties included
    missed: bool
    cut: Cut
    basis: object

    @property
    def cuts(self) -> list[Cut]:
        """Its one cut, as a search takes them."""
        return [self.cut]

    @property
    def duals(self) -> Floats:
        """Of the year's rows."""
        return self.cut.duals


class Operation:
    """One year's LP, which is solved again each time its held choices or its hours on and off change."""

    def __init__(self, number: int, piece: Piece, hints: Hints, penalty: float, scale: float, control: Control) -> None:
        self.number, self.piece, self.control, self.penalty = number, piece, control, penalty
        self.year: YearHints = hints.years[number]
        new = np.full(len(hints.cost), -1)
        new[piece.columns] = np.arange(len(piece.columns))
        self.held, self.misses, self.peaks = (
            piece.shared,
            *(new[c][new[c] >= 0] for c in (hints.misses, self.year.peaks)),
        )
        self.limits = np.searchsorted(piece.rows, self.year.limits)
        self.switches = [switch.renumbered(new) for switch in self.year.switches]
        self.opposed = [(new[first], new[second], ratio) for first, second, ratio in self.year.opposed]
        self.stores = [store.renumbered(new) for store in self.year.stores]
        self.balances = [np.searchsorted(piece.rows, rows) for rows in self.year.balances]
        self.on: Ints = np.concatenate([np.zeros(0, dtype=np.int64), *(switch.on for switch in self.switches)])
        self.reach = hints.reach[piece.columns]

        own = piece.program
        cost, high = own.cost.copy(), own.high.copy()
        cost[self.misses], high[self.misses] = penalty, np.inf
        first_slice = np.where(own.slice >= 0, self.year.slices[0], 0)
        self.program = replace(own, cost=cost, high=high, slice=own.slice - first_slice)
        self.own_rows = np.flatnonzero(~own.rows_with(~np.isin(np.arange(len(cost)), self.held)))  # of the held alone
        self.within = 0.0  # how near to its true cost a solve that meets the limits must come
        self._limited = np.unique(own.columns[np.isin(own.rows, self.limits)])
        self.lp = HeldLp(self.program, self.held, control, scale=scale)
        self._state_rows(np.append(self.own_rows, self.limits), stated=False)

    def _state_rows(self, rows: Ints, *, stated: bool) -> None:
        free = np.full(len(rows), np.inf)
        self.lp.bound_rows(
            rows, *((self.program.row_low[rows], self.program.row_high[rows]) if stated else (-free, free))
        )

    def _typical_price(self, limit: int) -> float:
        program, entries = self.program, slice(*self.program.row_starts[limit : limit + 2])
        columns = program.columns[entries]
        return typical_price(program.cost[columns], program.values[entries][program.slice[columns] >= 0])

    def _hold(self, x: Floats, prices: Floats) -> None:
        """Hold the choices and the variables that span the year as in x, and give the limits these prices."""
        typical = np.array([self._typical_price(limit) for limit in self.limits])
        self.pricing = Pricing(prices, typical, np.zeros(len(prices), dtype=bool), self.control)
        self.pricing.clear_negligible()
        self.pricing.step /= 5
        self.lp.bound(self.held, x[self.held], x[self.held])
        loose = np.setdiff1d(np.flatnonzero(self.program.slice < 0), self.held)
        self.lp.bound(loose, x[loose], x[loose])
        self._loose, self._floor = loose, np.where(np.isin(loose, self.peaks), 0.98 * x[loose], 0.0)

    def resume(self, x: Floats, prices: Floats, earlier: Point) -> Point:
        """Solve with the choices in x, and with the hours on and off that an earlier run gave this year."""
        self._hold(x, prices)
        self.let_go()
        self.switch(earlier.x)
        self.lp.restore(earlier.basis)
        return self.solve()

    def begin(self, x: Floats, prices: Floats, statuses: tuple[Statuses, Statuses]) -> Point:
        """Solve from the periods' solution, with on and off relaxed and the limits priced."""
        self._hold(x, prices)
        self.lp.bound(self.on, self.program.low[self.on], self.program.high[self.on])
        self.lp.start_near(statuses[0][self.piece.columns], statuses[1][self.piece.rows])
        point = self.priced()
        if point.missed and len(self.peaks):  # the periods may have gone above a billed peak, at its price
            raised = x[self.peaks] + point.x[self.misses].max()
            self.lp.bound(self.peaks, raised, raised)
            point = self.priced()
        return point

    def let_go(self, *, peaks_below: Floats | None = None) -> None:
        """Free the variables that span the year, such as billed peaks.

        A peak may only fall a little, since a fall to 0 would undo the basis.
        """
        self.lp.bound(self._loose, self._floor, self.program.high[self._loose])
        if peaks_below is not None:
            self.lp.bound(self.peaks, self._floor[np.isin(self._loose, self.peaks)], peaks_below)

    def _at_prices(self, prices: Floats) -> Priced[Point]:
        program, on_rows = self.program, np.zeros(len(self.program.row_low))
        if len(prices):
            on_rows[self.limits] = prices
            self.lp.price(self._limited, (program.cost + program.pull(on_rows))[self._limited])
        found = self.lp.run()
        if not found.found or found.duals is None:
            raise AbandonedError
        duals, value = found.duals - on_rows, program.objective(found.x)
        excess = (program.activity(found.x) - program.row_high)[self.limits] if len(prices) else prices
        slope = (program.cost - program.pull(duals))[self.held]
        cut = Cut(self.number, value + float(prices @ excess - slope @ found.x[self.held]), slope, duals)
        missed = bool(found.x[self.misses].max(initial=0) > MISS_TOLERANCE)
        return Priced(prices, value, excess, Point(found.x, value, missed, cut, self.lp.basis()))

    def priced(self) -> Point:
        """At the limits' last prices, whether or not that meets them. The value includes what the prices add."""
        found = self._at_prices(self.pricing.prices)
        return replace(found.result, value=found.floor)

    def solve(self) -> Point:
        """Solve as things are held now, and meet the yearly limits."""
        if not len(self.pricing.prices):
            return self.priced()
        room = 0.01 * np.maximum(np.abs(self.program.row_high[self.limits]), 1.0)
        mix = self.pricing.meet_with_true_prices(self._at_prices, self.within, room)
        used = [(weight, each.result) for each, weight in zip(mix.tried, mix.weights, strict=True) if weight > 0]
        x = np.average([point.x for _, point in used], 0, [weight for weight, _ in used])
        missed = not mix.met or bool(x[self.misses].max(initial=0) > MISS_TOLERANCE)
        return replace(mix.best.result, x=x, value=mix.value, missed=missed)

    def at(self, held: Floats) -> Point:
        """Solve with these values of the held variables."""
        self.lp.bound(self.held, held, held)
        return self.solve()

    def switch(self, x: Floats) -> None:
        """Hold each hour on or off as in x."""
        self.lp.bound(self.on, np.round(x[self.on]), np.round(x[self.on]))

    def return_to(self, point: Point) -> None:
        """Make the next solve start from an earlier point."""
        self.lp.bound(self.held, point.x[self.held], point.x[self.held])
        self.switch(point.x)
        self.lp.restore(point.basis)

    def raise_penalty(self) -> None:
        """Make it far dearer to miss a balance or a limit."""
        self.penalty *= 30
        self.pricing.highest *= 30
        self.program.cost[self.misses] = self.penalty
        self.lp.price(self.misses, self.penalty)

    def is_penalised(self, point: Point) -> bool:
        """Whether a balance has the penalty as its dual, which can be where plant is only just enough."""
        return bool(self.program.pull(point.duals)[self.misses].max(initial=-np.inf) >= self.penalty / 2)

    def unpenalised(self, point: Point) -> Point:
        """The same solution, with duals that the penalty plays no part in."""
        if point.missed or not self.is_penalised(point):
            return point
        self.return_to(point)
        self.lp.bound(self.misses, 0.0, 0.0)
        self.lp.price(self.misses, 0.0)
        return self.solve()

    def settle(self, point: Point) -> Point:
        """The exact optimum, and so the exact duals, with the continuous held variables of a lone year set free.

        Freed at once they would jump to a bound and take the whole LP with them, so they move in a growing box.
        """
        program, free = self.program, ~self.program.integer[self.held]
        moving = self.held[free]
        radius = 1e-3 * self.reach[moving]
        self._floor = self._floor * 0
        self.lp.release()
        if len(self.pricing.prices) and program.slice.max() < QUICK_HOURS:
            self._state_rows(self.limits, stated=True)
            self.lp.price(self._limited, program.cost[self._limited])
            self.pricing.prices = np.zeros(0)
        self.let_go()
        self.lp.bound(self.held, point.x[self.held], point.x[self.held])
        self._state_rows(self.own_rows, stated=True)
        try:
            for _ in range(4 if len(self.pricing.prices) else 40):
                low = np.maximum(point.x[moving] - radius, program.low[moving])
                high = np.minimum(point.x[moving] + radius, program.high[moving])
                self.lp.bound(moving, low, high)
                point = self.solve()
                slope, noise = point.cut.slope[free], 1e-7 * (np.abs(program.cost[moving]) + program.scale)
                pressing = ((slope > noise) & (low > program.low[moving])) | (
                    (slope < -noise) & (high < program.high[moving])
                )
                if not pressing.any():
                    return point
                radius = np.where(pressing, radius * 3, radius)
            if not len(self.pricing.prices):
                raise AbandonedError
            return point
        finally:
            self.lp.bound(self.held, point.x[self.held], point.x[self.held])

    def separated(self, point: Point) -> Point | None:
        """Where opposed flows both run, shut the lesser and solve again. None if that finds no plan."""
        for _ in range(8):
            if not len(lesser := lesser_flows(self.opposed, point.x)):
                return None if point.missed else point
            self.return_to(point)
            self.lp.bound(lesser, 0.0, 0.0)
            point = self.solve()
        return None
