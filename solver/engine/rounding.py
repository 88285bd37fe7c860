"""A plan from two LPs, for a solver that cannot be asked the many small questions of the fast method."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from solver.engine import direct
from solver.engine.control import Control, Progress
from solver.engine.hints import Switch
from solver.engine.program import LINKING, Program, Solution, judged


def solve(program: Program, switches: Sequence[Switch], solver: str, gap: float, control: Control) -> Solution:
    """The relaxation gives the bound, and its rounding the plan. `stopped` means that this found none."""
    control.on_progress(Progress("Solving with on and off relaxed"))
    quiet = replace(control, on_progress=lambda _: None)
    relaxed = direct.solve(program.relaxed(), solver, 0.0, quiet)
    if not relaxed.found:
        return replace(relaxed, status="stopped")
    x = relaxed.x.copy()
    linking = program.slice == LINKING
    # The whole choices nearest to the relaxed ones that leave the sizes possible.
    own = program.part(linking, ~program.rows_with(~linking), x)
    sizes = (own.cost > 0) & ~own.integer
    nearest = replace(
        own,
        cost=np.where(own.integer, np.where(x[linking] > 0.3, -x[linking], 1.0), 0.0),
        low=np.where(sizes, x[linking] * (1 - 1e-9), own.low),
    )
    whole = direct.solve(nearest, solver, 0.0, quiet)
    if whole.found:
        x[linking] = whole.x
    for switch in switches:
        x[switch.on] = switch.leaning(relaxed.x)
    control.on_progress(Progress("Solving with on and off rounded", bound=relaxed.objective))
    found = direct.solve(program.fixed(program.integer, program.rounded(x)), solver, 0.0, quiet)
    return judged(
        replace(found, status="feasible" if found.found else "stopped", bound=relaxed.objective, method="rounding"), gap
    )
