"""Raising the bound where the relaxation of on and off leaves the gap open.

Windows can show what on and off cost only where they know which plants there are, and roughly how large. So the
choices are split on whether each on/off plant is built, and each part is narrowed to a box outside which the cuts
already prove enough.
"""

from dataclasses import dataclass, replace

import numpy as np

from solver.engine.decompose.choosing import Chosen
from solver.engine.decompose.lifting import lifted
from solver.engine.decompose.period import Solved
from solver.engine.decompose.periods import Periods
from solver.engine.decompose.record import Record
from solver.engine.decompose.search import Search, Trial
from solver.engine.program import LINKING, Floats, Ints

_MOST_PARTS = 4  # that get windows of their own
_TRIALS = 8


@dataclass
class Proof:
    """An attempt to show that no plan costs less than `level`."""

    search: Search[Solved]
    periods: Periods
    weights: Floats  # of the periods in the objective
    level: float  # that the bound must reach
    within: float  # money that is not worth a solve
    parts: int = 0
    doubted: Trial[Solved] | None = None  # the best relaxed choices of a part that could not be proven

    def __post_init__(self) -> None:
        master, whole, years = self.search.master, self.periods.whole, self.periods.hints.years
        sizes = np.zeros(len(whole.cost), dtype=bool)
        for year in years:
            for switch in year.switches:
                sizes[getattr(switch, "growth", [])] = True
        beside = np.unique(
            whole.columns[(whole.rows_with(sizes) & ~whole.rows_with(whole.slice != LINKING))[whole.rows]]
        )
        self.built: Ints = np.flatnonzero(np.isin(master.columns, beside) & master.integer)
        choice = (whole.slice[master.columns] == LINKING) & (master.columns < len(self.periods.hints.cost))
        self.boxed: Ints = np.flatnonzero(choice & (master.felt | master.integer))

    def _doubts(self, trial: Trial[Solved]) -> Floats:
        """For each on/off variable, how far it is from both."""
        x = self.periods.laid_out(trial.point, trial.pieces)
        doubts = np.zeros(len(x))
        for switch in (switch for year in self.periods.hints.years for switch in year.switches):
            leaning = switch.leaning(x)
            doubts[switch.on] = np.minimum(leaning, 1 - leaning)
        return doubts

    def bound(self, low: Floats, high: Floats) -> float:
        """A cost that no plan with its choices in this range is below."""
        master = self.search.master
        found = master.whole(low, high, self.within)
        if found.status == "infeasible" or found.bound >= self.level:
            return self.level
        if not found.found:
            return self.search.bound
        if len(open_ := self.built[low[self.built] < high[self.built]]):
            least, column = self.level, np.arange(len(low)) == open_[0]
            for value in (found.x[open_[0]], 1 - found.x[open_[0]]):
                least = min(least, self.bound(np.where(column, value, low), np.where(column, value, high)))
                self.parts += _MOST_PARTS * (least < self.level)  # the gap stays open, whatever the rest shows
            return max(least, found.bound)
        if self.parts >= _MOST_PARTS:
            return found.bound

        search = replace(self.search, radius=0.05, bound=found.bound, limits=(low, high))
        first, tolerance = search.at(found.x, self.within), self.within / abs(self.level)
        best = search.descend(first, tolerance, whole=True, most_trials=_TRIALS, enough_at=self.level)
        if search.bound >= self.level or (box := master.box_below(self.level, self.boxed, low, high)) is None:
            return self.level
        self.parts += 1
        wanted = self.level - search.bound
        for cuts in lifted(master, self.periods.periods, self._doubts(best), self.weights, box, wanted):
            found = master.whole(*box, self.within, cuts)
            if found.status == "infeasible" or found.bound >= self.level:
                return self.level
        self.doubted = best
        return max(found.bound, search.bound)


def raise_bound(record: Record, periods: Periods, chosen: Chosen) -> Trial[Solved] | None:
    """Raise the record's bound. If the gap stays open because other plant might be better, returns those choices."""
    record.report("Raising the bound")
    weights, master = np.array([chosen.weight(year) for year in periods.years]), chosen.search.master
    search, room = replace(chosen.search, on_step=lambda: None), record.gap * abs(record.value)
    proof = Proof(search, periods, weights, record.value - 0.999 * room, room / 100)
    record.prove(proof.bound(master.low, master.high))
    record.report("Raising the bound")
    rival = proof.doubted
    return rival if rival and np.abs(rival.point - chosen.trial.point)[proof.built].max(initial=0) > 0.5 else None
