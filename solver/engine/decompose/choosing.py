"""The fast method's first step: finding what to build, with on and off relaxed."""

from dataclasses import dataclass

import numpy as np

from solver.engine.decompose.hints import TIE_UNIT, Hints, YearHints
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


def choose(program: Program, hints: Hints, search: Search[Solved], best: Trial[Solved], gap: float) -> Chosen:
    """Search on from a trial, until it is done or half of the time is gone, which leaves enough to make a plan."""
    control = search.master.control
    tolerance = max(gap / (6 if hints.switched else 4), 1e-4 if hints.alone or hints.short else 1e-6)
    reserve = 0.5 * control.seconds_left if np.isfinite(control.seconds_left) else 0.0
    trials = 20 if hints.short else 300
    best = search.descend(best, tolerance, most_trials=trials, reserve=reserve)
    if search.master.integer.any():
        if not hints.switched:  # no part of the gap goes to rounding, and each step with whole numbers is slow
            tolerance = max(tolerance, gap / 2)
        whole = search.made_whole(best, tolerance)
        best = search.descend(whole, tolerance, whole=True, most_trials=trials, reserve=reserve)
    return chosen_at(program, search, best, hurried=control.seconds_left <= reserve)
