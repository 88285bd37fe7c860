"""Handing a whole program to a solver."""

from dataclasses import replace

from solver.engine.control import Control
from solver.engine.decompose.threads import AbandonedError, unless_stopped
from solver.engine.program import Floats, Program, Solution, judged

_SMALL = 6000  # entries of the matrix; HiGHS stops promptly on programs below this
_MODEST = 40_000  # a process takes longer to start than these take to solve, so Stop leaves a run of a batch behind
_OVERTIME = 5.0  # seconds past the time limit that finding the marginal costs may take


def _run(program: Program, solver: str, gap: float, control: Control, start: Floats | None = None) -> Solution:
    if solver == "CBC":
        from solver.engine import cbc  # PuLP is slow to load, and hourly studies do without it

        return cbc.solve(program, gap, control)
    from solver.engine import highs, highs_process  # as segments do without these

    if control.inner and _SMALL <= len(program.values) < _MODEST:
        try:
            return unless_stopped(control, lambda: highs.solve(program, gap, control, start))
        except AbandonedError:
            return Solution("stopped", solver=solver)
    return (highs.solve if len(program.values) < _SMALL else highs_process.solve)(program, gap, control, start)


def cbc_can_run() -> bool:
    """It cannot on Apple silicon without Rosetta, for one."""
    from solver.engine import cbc

    return cbc.available()


def with_duals(program: Program, solution: Solution, control: Control) -> Solution:
    """Solve again with the integer choices fixed, which also clears what a nearly whole choice let through."""
    x = program.rounded(solution.x)
    patient = control.quiet().untimed().within(max(control.seconds_left, 0.0) + _OVERTIME)
    exact = _run(program.fixed(program.integer, x), solution.solver, 0.0, patient)
    return replace(solution, x=exact.x, objective=exact.objective, duals=exact.duals) if exact.found else solution


def solve(program: Program, solver: str, gap: float, control: Control, *, start: Floats | None = None) -> Solution:
    """Solve a whole program with "CBC" or "HiGHS", to within this relative gap, from a known plan if there is one."""
    found = _run(program, solver, gap, control, start)
    if found.found and program.integer.any() and not program.holds(program.rounded(found.x)):
        found = with_duals(program, found, control)
    if not found.found:
        return found
    x = program.rounded(found.x)
    return judged(replace(found, x=x, objective=program.objective(x)), gap)
