"""The fast method for hourly studies. Its plan holds in every hour, and its bound is proven for the whole model.

1. Cuts from the periods of every year find the choices with on/off relaxed, which gives the bound (`choosing`).
2. In each year, a dive rounds the on/off choices, which gives the plan (`planning`).
3. While the gap is open, windows raise the bound (`proof`) and improve the plan, and the sizes are tuned to it.

A run that follows one of a like study takes over whatever still holds of it (`earlier`).
"""

import gc
from contextlib import suppress
from dataclasses import replace

import numpy as np

from solver.engine.control import Control
from solver.engine.decompose import lifting, subperiods
from solver.engine.decompose.choosing import Chosen, choose, chosen_at
from solver.engine.decompose.earlier import Earlier, by_period
from solver.engine.decompose.hints import Hints, lesser_flows
from solver.engine.decompose.period import Solved
from solver.engine.decompose.periods import Periods
from solver.engine.decompose.planning import Planning
from solver.engine.decompose.proof import raise_bound
from solver.engine.decompose.record import Record
from solver.engine.decompose.schedule import has_new_plant
from solver.engine.decompose.search import Search, Trial
from solver.engine.decompose.sketch import sketch
from solver.engine.decompose.threads import AbandonedError, unless_stopped
from solver.engine.memory import give_back
from solver.engine.program import Floats, Program, Solution, judged
from solver.errors import SolverError

_RIVALS = 2  # other sets of plant that are made into plans, where the bound cannot rule them out
_LARGE = 400_000  # variables, with which even one plain year takes long
_CHOOSING = "Choosing what to build"


class Run:
    """The steps in their order. Whenever they end, `solution` gives the best that they had found."""

    def __init__(self, program: Program, hints: Hints, gap: float, control: Control) -> None:
        self.program, self.hints, self.control = program, hints, control
        self.record = Record(program, gap, control)
        self.planning: Planning | None = None  # of the latest choices
        self.repriced = hints.earlier if hints.earlier and hints.earlier.differs_only_in_costs(program) else None

    def run(self) -> None:
        """Take all the steps. Raises AbandonedError where they cannot go on."""
        periods, chosen = self.search()
        if not (self.repriced and self.resume(self.repriced, periods, chosen)):
            self.close_gap(periods, chosen)
        if self.repriced and self.record.sketch.objective < self.record.value - 1e-9 * abs(self.record.value):
            self._planning(periods, chosen).resume(self.repriced, self.repriced.x)  # the earlier plan is still the best

    def search(self) -> tuple[Periods, Chosen]:
        """Cut the years into periods, and find the choices and the bound."""
        program, hints, control, record = self.program, self.hints, self.control, self.record

        def on_step() -> None:
            record.prove(search.bound)
            record.report(_CHOOSING)

        if self.repriced:
            record.prove(self.repriced.bound_for(program))
            self._keep_for_now(self.repriced.x)
        record.report("Running the year" if hints.alone else f"Running {len(hints.years)} years")
        periods = unless_stopped(control, lambda: Periods(program, hints, control))
        search, first = periods.start(on_step)
        long = not hints.short and (periods.priced or not hints.alone or len(program.cost) > _LARGE)
        if long and not (control.inner or self.repriced):
            self._sketch(periods, search, first)
        return periods, choose(program, hints, search, first, record.gap)

    def _keep_for_now(self, x: Floats) -> None:
        self.record.sketch = Solution("feasible", x, self.program.objective(x), solver="HiGHS", method="fast")

    def _sketch(self, periods: Periods, search: Search[Solved], trial: Trial[Solved]) -> None:
        """Give a long run a rough plan to show and to keep."""
        program, record, x = self.program, self.record, None
        lasting = periods.has_seasonal_store
        if lasting and trial.missed and self.hints.alone:
            return  # it would pay for a store and leave it empty, and the real plan is not far behind
        choices = search.master.choices(trial.point, len(program.cost))
        if not lasting and any(has_new_plant(year.switches, choices) for year in self.hints.years):
            rough = Record(program, record.gap, self.control.quiet())
            with suppress(AbandonedError):
                Planning(rough, periods, chosen_at(program, search, trial)).round()
            if rough.points and not any(len(lesser_flows(year.opposed, rough.x)) for year in self.hints.years):
                x = program.rounded(rough.x)
        if x is None and not self.control.over:
            x = sketch(program, periods, trial)
        if x is not None:
            self._keep_for_now(x)
            record.report(_CHOOSING)

    def _planning(self, periods: Periods, chosen: Chosen) -> Planning:
        self.record.prove(chosen.search.bound)
        give_back()
        self.planning = unless_stopped(self.control, lambda: Planning(self.record, periods, chosen))
        return self.planning

    def plan(self, periods: Periods, chosen: Chosen) -> Planning:
        """Make a plan of these choices."""
        (planning := self._planning(periods, chosen)).make()
        return planning

    @property
    def _has_windows(self) -> bool:
        return self.hints.switched and len(self.hints.years[0].slices) > 6 * lifting.BOUND_HOURS

    def resume(self, earlier: Earlier, periods: Periods, chosen: Chosen) -> bool:
        """Try the earlier plan's hours on and off, if they may suit these choices. Returns whether that will do.

        They must cost hardly more above the relaxation than they did, or a comparison would favour the earlier study.
        """
        record, same_operation = self.record, all(map(earlier.cuts_for, periods.periods))
        if not (same_operation and self.hints.switched) or (choices := earlier.suited(chosen.x, self.program, self.hints)) is None:
            return False
        try:
            cost = self._planning(periods, chosen).resume(earlier, choices)
        except AbandonedError:  # those hours may be impossible at other sizes
            if self.control.over:
                raise
            return False
        if cost - chosen.trial.value > earlier.loss + record.gap * abs(chosen.trial.value) / 10:
            return False
        if not record.proven and self._has_windows:
            raise_bound(record, periods, chosen)
        return record.proven

    def close_gap(self, periods: Periods, chosen: Chosen, *, proving: bool = True) -> None:
        """Make a plan, and work on it and on the bound until they are near enough, or nothing more helps."""
        record, proving = self.record, proving and self._has_windows
        for _ in range(_RIVALS + 1):
            planning, rival = self.plan(periods, chosen), None
            if chosen.hurried and not record.proven:
                chosen = choose(self.program, self.hints, chosen.search, chosen.trial, record.gap)
                record.prove(chosen.search.bound)
                continue
            if not record.proven and proving and np.isfinite(record.value - record.bound):
                rival = raise_bound(record, periods, chosen)
                if not record.proven:
                    planning.improve(2 * subperiods.PLAN_HOURS, 1)
            if not record.proven:
                planning.tune()
            if record.proven or rival is None:
                return
            chosen = chosen_at(self.program, replace(chosen.search, bound=record.bound), rival)

    def solution(self) -> Solution:
        """`stopped` here only means that no plan was found: the whole model must then decide."""
        record, planning, control, finished = self.record, self.planning, self.control, False
        if record.sketch.objective < record.value and not record.proven:
            return judged(replace(record.sketch, bound=record.bound), record.gap)
        if not (planning and record.points) or not (record.bound > -np.inf or control.over or planning.chosen.hurried):
            return Solution("stopped", bound=record.bound, solver="HiGHS", method="fast")
        if planning.points and not control.over:  # else a year may be half set up
            with suppress(AbandonedError):
                finished = planning.finish()
        x, duals = self.program.rounded(record.x), planning.duals(finished=finished)
        value, starts = self.program.objective(x), tuple(planning.starts)
        return judged(Solution("feasible", x, value, record.bound, duals, "HiGHS", "fast", starts), record.gap)

    def remembered(self, found: Solution) -> Solution:
        """The solution, with all that a later run can take over from this one."""
        if self.planning is None or found.duals is None or self.control.inner:
            return found
        program, periods, chosen = self.program, self.planning.periods, self.planning.chosen
        earlier = Earlier(
            cuts=by_period(chosen.search.master.cuts, periods.periods, with_duals=self.hints.switched),
            constraints=program.fingerprint,
            cost=program.cost,
            offset=program.offset,
            bound=found.bound,
            relaxed=periods.laid_out(chosen.trial.point, chosen.trial.pieces)[: len(program.cost)],
            x=found.x,
            duals=found.duals,
            points=self.record.points,
            loss=found.objective - chosen.trial.value,
        )
        return replace(found, starts=tuple(replace(start, earlier=earlier) for start in found.starts))


def solve(program: Program, hints: Hints, gap: float, control: Control) -> Solution:
    """The best plan and bound that the fast method finds. If it finds no plan, the status is `stopped`."""
    run = Run(program, hints, gap, control)
    with suppress(AbandonedError, SolverError):
        run.run()
    found = run.remembered(run.solution())
    del run
    if not hints.short:
        gc.collect()  # a run and its searches refer to each other, and hold hundreds of MB
        give_back()
    return found
