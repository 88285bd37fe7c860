"""A run of the fast method that follows one of a like study, and what a run leaves for such a run."""

from dataclasses import replace

from solver.engine.decompose.choosing import Chosen
from solver.engine.decompose.earlier import Earlier, by_period
from solver.engine.decompose.periods import Periods
from solver.engine.decompose.proof import raise_bound
from solver.engine.decompose.run import Run
from solver.engine.decompose.threads import AbandonedError
from solver.engine.program import Solution


def _with_earlier_hours(run: Run, earlier: Earlier, periods: Periods, chosen: Chosen) -> bool:
    """Try the earlier plan's hours on and off, if they may suit these choices. Returns whether that proves the gap.

    They must cost hardly more above the relaxation than they did, or a comparison would favour the earlier study.
    """
    record, choices = run.record, earlier.suited(chosen.x, run.program, run.hints)
    if choices is None or not run.hints.switched or not chosen.search.informed:
        return False
    try:
        cost = run.begin_planning(periods, chosen).resume(earlier, choices)
    except AbandonedError:  # those hours may be impossible at other sizes
        if run.control.over:
            raise
        return False
    if cost - chosen.trial.value > earlier.loss + record.gap * abs(chosen.trial.value) / 10:
        return False
    if not record.proven and run.can_raise_bound:
        raise_bound(record, periods, chosen)
    return record.proven


def resume(run: Run, earlier: Earlier) -> None:
    """Take the run's steps, with the help of whatever still holds of an earlier run."""
    record, repriced = run.record, earlier.differs_only_in_costs(run.program)
    if repriced:
        record.prove(earlier.bound_for(run.program))
    if still_a_plan := earlier.plan_holds_in(run.program):
        record.fall_back_on(earlier.x)
    periods, chosen = run.search(earlier.cuts_for)
    if not (repriced and _with_earlier_hours(run, earlier, periods, chosen)):
        run.close_gap(periods, chosen)
    if still_a_plan and record.sketch.objective < record.value - 1e-9 * abs(record.value):
        run.begin_planning(periods, chosen).resume(earlier, earlier.x)  # it is still the best, and needs new duals


def remembered(run: Run, found: Solution) -> Solution:
    """The run's solution, with all that a later run can take over."""
    if run.planning is None or found.duals is None:
        return found
    program, periods, chosen = run.program, run.planning.periods, run.planning.chosen
    earlier = Earlier(
        cuts=by_period(chosen.search.master.cuts, periods.periods, with_duals=run.hints.switched),
        shape=program.shape,
        fingerprint=program.fingerprint,
        cost=program.cost,
        offset=program.offset,
        bound=found.bound,
        relaxed=periods.laid_out(chosen.trial.point, chosen.trial.pieces)[: len(program.cost)],
        x=found.x,
        duals=found.duals,
        points=run.record.points,
        loss=found.objective - chosen.trial.value,
    )
    return replace(found, starts=tuple(replace(start, earlier=earlier) for start in found.starts))
