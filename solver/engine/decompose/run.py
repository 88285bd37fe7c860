"""The steps of the fast method, in their order."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from solver.engine.control import Control
from solver.engine.decompose import lifting, subperiods
from solver.engine.decompose.choosing import Chosen, choose, chosen_at
from solver.engine.decompose.hints import Hints, lesser_flows
from solver.engine.decompose.master import Cut
from solver.engine.decompose.period import Period, Solved
from solver.engine.decompose.periods import Periods
from solver.engine.decompose.planning import Planning
from solver.engine.decompose.proof import raise_bound
from solver.engine.decompose.record import Record
from solver.engine.decompose.schedule import has_new_plant
from solver.engine.decompose.search import Search, Trial
from solver.engine.decompose.sketch import sketch
from solver.engine.decompose.threads import AbandonedError, unless_stopped
from solver.engine.memory import give_back
from solver.engine.program import Program, Solution, judged

_RIVALS = 2  # other sets of plant that are made into plans, where the bound cannot rule them out
_LARGE = 400_000  # variables, with which even one plain year takes long
_CHOOSING = "Choosing what to build"


class Run:
    """One solve. Whenever its steps end, `solution` gives the best that they had found."""

    def __init__(self, program: Program, hints: Hints, gap: float, control: Control) -> None:
        self.program, self.hints, self.control = program, hints, control
        self.record = Record(program, gap, control)
        self.planning: Planning | None = None  # of the latest choices

    def search(self, cuts_for: Callable[[Period], Sequence[Cut]] = lambda _: ()) -> tuple[Periods, Chosen]:
        """Cut the years into periods, and find the choices and the bound. `cuts_for` gives cuts that are known."""
        program, hints, control, record = self.program, self.hints, self.control, self.record

        def on_step() -> None:
            record.prove(search.bound)
            record.report(_CHOOSING)

        record.report("Running the year" if hints.alone else f"Running {len(hints.years)} years")
        periods = unless_stopped(control, lambda: Periods(program, hints, control))
        search, first = periods.start(on_step, [cut for period in periods.periods for cut in cuts_for(period)])
        long = not hints.short and (periods.priced or not hints.alone or len(program.cost) > _LARGE)
        if long and not (control.inner or record.sketch.found):
            self._sketch(periods, search, first)
        return periods, choose(program, hints, search, first, record.gap)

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
            record.fall_back_on(x)
            record.report(_CHOOSING)

    def begin_planning(self, periods: Periods, chosen: Chosen) -> Planning:
        """Set up each year's LP with these choices held."""
        self.record.prove(chosen.search.bound)
        give_back()
        self.planning = unless_stopped(self.control, lambda: Planning(self.record, periods, chosen))
        return self.planning

    def plan(self, periods: Periods, chosen: Chosen) -> Planning:
        """Make a plan of these choices."""
        (planning := self.begin_planning(periods, chosen)).make()
        return planning

    @property
    def can_raise_bound(self) -> bool:
        """Whether there are hours on and off, and enough of them to cut into windows."""
        return self.hints.switched and len(self.hints.years[0].slices) > 6 * lifting.BOUND_HOURS

    def close_gap(self, periods: Periods, chosen: Chosen, *, proving: bool = True) -> None:
        """Make a plan, and work on it and on the bound until they are near enough, or nothing more helps."""
        record, proving = self.record, proving and self.can_raise_bound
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
