"""The fast method for hourly studies. Its plan holds in every hour, and its bound is proven for the whole model.

1. Cuts from the periods of every year find the choices with on/off relaxed, which gives the bound (`choosing`).
2. In each year, a dive rounds the on/off choices, which gives the plan (`planning`).
3. While the gap is open, windows raise the bound (`proof`) and improve the plan, and the sizes are tuned to it.

`run` has the steps in their order. A run that follows one of a like study takes over what still holds (`resuming`).
"""

import gc
from contextlib import suppress

from solver.engine.control import Control
from solver.engine.decompose.earlier import earlier_of
from solver.engine.decompose.hints import Hints
from solver.engine.decompose.resuming import remembered, resume
from solver.engine.decompose.run import Run
from solver.engine.decompose.threads import AbandonedError
from solver.engine.memory import give_back
from solver.engine.program import Program, Solution
from solver.errors import SolverError


def solve(program: Program, hints: Hints, gap: float, control: Control) -> Solution:
    """The best plan and bound that the fast method finds. If it finds no plan, the status is `stopped`."""
    run = Run(program, hints, gap, control)
    with suppress(AbandonedError, SolverError):
        if earlier := earlier_of(hints.years[0].start, control):
            resume(run, earlier)
        else:
            run.close_gap(*run.search())
    found = run.solution() if control.inner else remembered(run, run.solution())
    del run
    if not hints.short:
        gc.collect()  # a run and its searches refer to each other, and hold hundreds of MB
        give_back()
    return found
