"""The fast method's first step: finding what to build, with on and off relaxed."""

from dataclasses import dataclass

import numpy as np

from solver.engine.decompose.hints import TIE_UNIT, Hints, YearHints
from solver.engine.decompose.master import NOISE
from solver.engine.decompose.period import Solved
from solver.engine.decompose.search import Search, Trial
from solver.engine.decompose.threads import AbandonedError
from solver.engine.program import Floats, Program


@dataclass(frozen=True, eq=False)
class Chosen:
    """Choices to make a plan of, and the search that found them."""

    search: Search[Solved]
    trial: Trial[Solved]
    x: Floats  # all of the program's variables; 0 but for the master's
    duals: Floats  # of all its rows; 0 but for the master's
    hurried: bool = False  # the Time limit ended the search

    def weight(self, year: YearHints) -> float:
        """How much a year's cost counts at the optimum, where it may be part of the dearest future's."""
        return year.weight + (0.0 if year.tie is None else float(self.duals[year.tie]) / TIE_UNIT)


def chosen_at(program: Program, search: Search[Solved], trial: Trial[Solved], *, hurried: bool = False) -> Chosen:
    """The choices of one trial, with the duals that the master has for its whole numbers."""
    master, duals = search.master, np.zeros(len(program.row_low))
    low, high = (np.where(master.integer, trial.point, side) for side in (master.low, master.high))
    if not (found := master.relaxed(low, high)).found:  # too few cuts, as yet, to give it a bottom
        found = search.near(trial.point, low, high, None)
    if found.duals is None:
        raise AbandonedError
    duals[master.rows] = found.duals[: len(master.rows)]
    return Chosen(search, trial, master.choices(master.without_noise(trial.point), len(program.cost)), duals, hurried)


def _without_trifles(hints: Hints, search: Search[Solved], best: Trial[Solved], within: float) -> Trial[Solved]:
    """The same choices less their trifles, if that costs at most so much. Other purchases may grow a little.

    A finished plan is tidied too, but that takes an LP of all its hours, where this takes one trial.
    """
    master, point = search.master, best.point
    least = np.append(hints.trifling, np.zeros(master.columns.max() + 1))[master.columns]
    step = np.where(master.integer, 0.0, np.where(least > 0, 4 * least * (point > NOISE), 0.02 * search.reach))
    low, high = np.maximum(np.where(least > 0, point, point - step), master.low), np.minimum(point + step, master.high)
    found = None
    for trifle in sorted(np.flatnonzero((point > NOISE) & (point < least) & (master.low <= 0)), key=point.__getitem__):
        others = np.arange(len(point)) != trifle
        if (without := master.relaxed(low * others, np.where(others, high, 0.0))).objective <= best.value + within:
            found, low[trifle], high[trifle] = without, 0.0, 0.0
    if found is None:
        return best
    trial = search.at(found.x, within / 2)
    return best if trial.missed or trial.value > best.value + within else trial


def choose(program: Program, hints: Hints, search: Search[Solved], best: Trial[Solved], gap: float) -> Chosen:
    """Search on from a trial, until it is done or half of the time is gone, which leaves enough to make a plan."""
    control = search.master.control
    # A better choice saves far more in proving than it costs, where on and off take up much of the gap.
    parts = 15 if hints.sizes_switches else 6 if hints.switched and hints.alone else 4
    tolerance = max(gap / parts, 1e-4 if hints.alone or hints.short else 1e-6)
    reserve = 0.5 * control.seconds_left if np.isfinite(control.seconds_left) else 0.0
    trials = 20 if hints.short else 300
    if not (search.informed and search.master.integer.any()):  # else it would leave good whole numbers, and come back
        best = search.descend(best, tolerance, most_trials=trials, reserve=reserve)
    if search.master.integer.any():
        if not hints.switched:  # no part of the gap goes to rounding, and each step with whole numbers is slow
            tolerance = max(tolerance, gap / 2)
        whole = search.made_whole(best, tolerance)
        best = search.descend(whole, tolerance, whole=True, most_trials=trials, reserve=reserve)
    hurried = control.seconds_left <= reserve
    if not (hurried or hints.short):
        best = _without_trifles(hints, search, best, gap * abs(best.value) / 12)
    return chosen_at(program, search, best, hurried=hurried)
