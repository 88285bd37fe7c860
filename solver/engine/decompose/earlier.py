"""What a finished run can tell the run of a study much like it, as in a What if.

A cut describes one period's operation alone. It holds for any period with the same LP, whatever the choices cost and
whatever yearly limits there are. Where only costs differ, the earlier choices are a good place to start, and the
earlier bound says something too.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from solver.engine.control import Control
from solver.engine.decompose.hints import Hints
from solver.engine.decompose.master import Cut
from solver.engine.decompose.operation import Point
from solver.engine.decompose.period import Period
from solver.engine.program import LINKING, Floats, Program, Start

_NEAR = 0.25  # of a large step
_MOST_CUTS = 60  # that are kept of one period, so that a long row of What ifs does not fill the memory


@dataclass(frozen=True, eq=False)
class Earlier:
    """The cuts, the choices, the plan and the bound that a run of the fast method ended with."""

    cuts: Mapping[bytes, Sequence[Cut]]  # by their period's fingerprint
    shape: bytes  # of the program
    fingerprint: bytes
    cost: Floats
    offset: float
    bound: float
    relaxed: Floats  # all the variables at the choices, with on and off relaxed
    x: Floats  # and in the plan
    duals: Floats
    points: Sequence[Point]  # each year's part of the plan
    loss: float  # what the plan cost more than the relaxation

    def differs_only_in_costs(self, program: Program) -> bool:
        """Whether this program has the same variables and constraints."""
        return program.fingerprint == self.fingerprint

    def plan_holds_in(self, program: Program) -> bool:
        """Whether the earlier plan is one of this program too, as where only costs differ or a limit is eased."""
        return program.shape == self.shape and np.array_equal(program.rounded(self.x), self.x) and program.holds(self.x)

    def cuts_for(self, period: Period) -> list[Cut]:
        """The cuts that hold for this period."""
        return [replace(cut, piece=period.number) for cut in self.cuts.get(period.fingerprint, ())]

    def suited(self, chosen: Floats, program: Program, hints: Hints) -> Floats | None:
        """The choices with which to try the earlier hours on and off. None if those chosen now are too different."""
        moved = np.where(program.slice == LINKING, chosen - self.relaxed, 0.0) / hints.reach
        for year in hints.years:
            moved[year.peaks] = moved[year.others] = 0.0
        if np.allclose(moved, 0.0):
            return self.x  # with the larger store and the tuned sizes that were found for them
        smaller_store = any(np.any(moved[store.growth] < -1e-3) for year in hints.years for store in year.stores)
        return None if smaller_store or np.abs(moved).max() > _NEAR else chosen

    def bound_for(self, program: Program) -> float:
        """For a program that differs only in costs: the earlier bound, less the most that any plan can have saved."""
        rise = program.cost - self.cost
        best_case = np.where(rise > 0, program.low, np.where(rise < 0, program.high, 0.0))
        return self.bound + float(rise @ best_case) + program.offset - self.offset


def earlier_of(start: Start | None, control: Control) -> Earlier | None:
    """The run that a start came from. Runs in a batch do without, so that they give the same on a cluster."""
    return start.earlier if start and isinstance(start.earlier, Earlier) and not control.inner else None


def by_period(cuts: Sequence[Cut], periods: Sequence[Period], *, with_duals: bool) -> dict[bytes, list[Cut]]:
    """The latest cuts of each period, by its fingerprint. Only a proof needs their duals, which are large."""
    found = defaultdict(list)
    for cut in cuts:
        found[periods[cut.piece].fingerprint].append(cut if with_duals else replace(cut, duals=np.zeros(0)))
    return {fingerprint: own[-_MOST_CUTS:] for fingerprint, own in found.items()}
