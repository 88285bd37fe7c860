"""One period of about a month as an LP, with on and off relaxed and the master's variables held."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from solver.engine.control import Control
from solver.engine.decompose.held import HeldLp
from solver.engine.decompose.joins import Joined
from solver.engine.decompose.master import Cut
from solver.engine.decompose.pieces import Piece
from solver.engine.decompose.pricing import Priced, Pricing
from solver.engine.decompose.threads import AbandonedError
from solver.engine.highs import AT_A_BOUND, AT_UPPER, BASIC
from solver.engine.program import Floats, Ints, Statuses, fingerprint_of

MISS_TOLERANCE = 1e-6


@dataclass(frozen=True, eq=False)
class Solved:
    """A period's cost at one choice, whether it missed a balance, and the cuts that follow."""

    value: float
    missed: bool
    cuts: Sequence[Cut]
    x: Floats


def mixed(tried: Sequence[Solved], weights: Floats, best: Solved, fine: float, within: float) -> Solved:
    """The weighted mean of solutions at several prices. `fine` is the penalty for what it leaves unmet."""
    used = [each for each, weight in zip(tried, weights, strict=True) if weight > 1e-9]
    return Solved(
        float(weights @ [each.value for each in tried]) + fine,
        fine > within or any(each.missed for each in used),
        [cut for each in tried if each in used or each is best for cut in each.cuts],
        np.average([each.x for each in tried], 0, weights),
    )


class Period:
    """A period's LP. It pays a price for its share of each yearly limit, and meets a seasonal level by a price."""

    def __init__(self, number: int, piece: Piece, joined: Joined, misses: Ints, scale: float, control: Control) -> None:
        self.number, self.piece, self.program = number, piece, piece.program
        self.misses = np.flatnonzero(np.isin(piece.columns, misses))
        shared, levels = piece.columns[piece.shared], joined.levels[number]
        self.is_level, self.is_share = np.isin(shared, list(levels)), np.isin(shared, list(joined.shares))
        self.limits = np.searchsorted(  # which of its year's each share is of
            joined.years[number].limits, [joined.shares[column] for column in shared[self.is_share]]
        )
        self._is_held = ~self.is_level & ~self.is_share
        self._is_stated = piece.rows < len(joined.program.row_low)  # the other rows sum up its shares
        self.lp = HeldLp(self.program, piece.shared[self._is_held], control, scale=scale, brief=True)
        self.lp.bound(piece.shared[~self._is_held], -np.inf, np.inf)
        self.pricing = None
        if worths := [levels[column] for column in shared[self.is_level]]:
            prices, typical = np.array([(each.price, each.typical) for each in worths]).T
            self.pricing = Pricing(prices, typical, np.ones(len(worths), dtype=bool), control)

    @cached_property
    def fingerprint(self) -> bytes:
        """The same for two periods whose cuts hold for each other. A cut holds at any penalty and any size."""
        cost, low, high = (each.copy() for each in (self.program.cost, self.program.low, self.program.high))
        cost[self.misses] = low[self.piece.shared] = high[self.piece.shared] = 0.0
        return replace(self.program, low=low, high=high).fingerprint + fingerprint_of(cost, self.piece.shared)

    def solve(self, point: Floats, limit_prices: Floats, within: float | None) -> Solved:
        """Solve at this point of its shared variables, to within so much of its true cost.

        With None it is solved once, at its levels' last prices, whatever levels they give. The value leaves out what it
        pays for its shares.
        """
        shared, paid = self.piece.shared, limit_prices[self.limits]
        levels, shares = shared[self.is_level], shared[self.is_share]
        self.lp.bound(shared[self._is_held], point[self._is_held], point[self._is_held])
        self.lp.price(shares, paid)

        def at(prices: Floats) -> Priced[Solved]:
            self.lp.price(levels, prices)
            found = self.lp.run()
            if found.duals is None:
                raise AbandonedError
            x, value, slope = found.x, self.program.objective(found.x), -self.program.pull(found.duals)[shared]
            slope[self.is_share] = -paid  # exactly, or the master would gain without end by moving a share
            cut = Cut(self.number, value - float(slope @ x[shared]), slope, found.duals)
            solved = Solved(value, bool(x[self.misses].max(initial=0) > MISS_TOLERANCE), [cut], x)
            return Priced(prices, value + float(paid @ x[shares]), x[levels] - point[self.is_level], solved)

        if self.pricing is None or within is None:
            return at(self.pricing.prices if self.pricing else np.zeros(0)).result
        mix = self.pricing.meet(at, within)
        return mixed([each.result for each in mix.tried], mix.weights, mix.best.result, mix.fine, within)

    def raise_penalty(self) -> None:
        """Make it far dearer to miss a balance or a level."""
        self.program.cost[self.misses] *= 30
        self.lp.price(self.misses, self.program.cost[self.misses])
        if self.pricing:
            self.pricing.highest *= 30

    def own(self, columns: Statuses, rows: Statuses) -> tuple[Statuses, Statuses]:
        """The part of a basis that does not depend on which choices and limits the study has."""
        return np.delete(columns, self.piece.shared), rows[self._is_stated]

    def start_from(self, own_columns: Statuses, own_rows: Statuses) -> bool:
        """Start from what `own` gave for a like period. False if that had other variables or rows."""
        shared = self.piece.shared
        columns = np.full(len(self.program.cost), BASIC, np.int8)
        rows = np.full(len(self._is_stated), AT_UPPER, np.int8)
        if (len(own_columns), len(own_rows)) != (len(columns) - len(shared), self._is_stated.sum()):
            return False
        columns[np.delete(np.arange(len(columns)), shared)], rows[self._is_stated] = own_columns, own_rows
        columns[shared[self._is_held]] = AT_A_BOUND
        self.lp.start_near(columns, rows)
        return True
