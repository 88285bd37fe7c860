"""The investment at which each row enters or leaves the plan.

A plan that includes the row beats the best plan without it until the row's investment I is multiplied by
1 + (cost without − cost with) ÷ I. The break-even is the largest such factor over all plans. For an all-or-nothing
retrofit, the best plan for each option is all that needs looking at. For a size or a share, we solve at the best
factor so far, which either finds a plan with a higher one or proves that there is none (Dinkelbach's method).

I is the net investment. With an Avoided cost the search is made a second time, with I the price that is quoted.
Under an Investment limit the factor is then bisected to 0.2%. Segment studies are solved to a thousandth of their Gap
for this, and so are hourly ones of up to 200 hours with a Gap of 0.01% or less. Other hourly studies, whose gaps cannot
be closed, are left to hourly_break_even.py.
"""

from dataclasses import replace

import numpy as np

from solver.analysis.batch import Batch
from solver.analysis.optimum import optimum, optimum_if_any
from solver.analysis.thresholds import FREE, BreakEven, Candidate, Threshold, has_avoided_cost, with_investment
from solver.engine.control import Control
from solver.errors import HeatplanError
from solver.model.plan import Plan
from solver.model.retrofits import options
from solver.results.valuation import too_close
from solver.study.declaration import Equipment, Heating, Retrofit
from solver.study.study import Measure, Study

_CURVE_POINTS = 12
_PATHWAY_CURVE_POINTS = 5
_PRECISION = 1e-5
_BISECTED = 2e-3
_MOST_STEPS = 20
_FEW_HOURS = 200
_UNASKED_YEARS = 300  # operating years solved, in all
_UNASKED_SECONDS = 300  # of solving, shared among the cores


def threshold_among(known: list[Candidate], without: Plan, *, quoted: bool = False) -> Threshold:
    """The break-even that follows from these plans with the row and the best plan without it."""
    best = max(known, key=lambda each: each.reach(without, quoted=quoted), default=None)
    if best is None:
        return Threshold(0.0)
    if (factor := best.reach(without, quoted=quoted)) == np.inf:
        return best.taken(None)
    invested = best.price if quoted else best.net
    accuracy = max(best.plan.doubt, without.doubt) / invested if invested > 0 else 0.0
    return best.taken(factor, accuracy) if factor >= FREE else Threshold(0.0, accuracy)


def _thicknesses(study: Study, row: Retrofit) -> tuple[list[float | None], bool]:
    """The thicknesses for a retrofit's cost curve, and whether they are all that the row offers."""
    offered = [option.thickness for option in options(study, row)]
    count = _PATHWAY_CURVE_POINTS if study.later else _CURVE_POINTS
    picked = np.unique(np.linspace(0, len(offered) - 1, count).round().astype(int))
    return [offered[at] for at in picked], len(picked) == len(offered)


class _RowSearch:
    """The solves that find one row's break-even."""

    def __init__(self, study: Study, row: Measure, control: Control) -> None:
        self.study, self.row, self.control = study, row, control
        self.solves = 0

    def solve(self, study: Study) -> Plan | None:
        self.solves += 1
        return optimum_if_any(study, self.control)

    def at(self, factor: float, *, quoted: bool) -> Candidate | None:
        """The best plan with the row's investment multiplied by a factor. None if it leaves the row out."""
        plan = self.solve(with_investment(self.study, self.row, factor, quoted=quoted))
        return Candidate.of(plan, self.row, factor, quoted=quoted) if plan and plan.includes(self.row) else None

    def forced(self) -> tuple[list[Plan], bool]:
        """The plans with the row forced, one for each thickness; and whether it can be in a plan in no other way."""
        study, row = self.study, self.row
        if not isinstance(row, Retrofit):
            bounded = not isinstance(row, Equipment) or row.max_new_size is not None
            variants, complete = [study.with_row(row, decision="force")] * bounded, False
        else:
            picked, complete = _thicknesses(study, row)
            variants = [study.with_row(row, decision="force", step=each, max_thickness=each) for each in picked]
            complete &= row.max_share is None and not study.later  # in a pathway it may also be taken later
        return [plan for variant in variants if (plan := self.solve(variant)) and plan.includes(row)], complete

    def improve(self, known: list[Candidate], without: Plan, *, quoted: bool) -> None:
        """Add to `known` plans in which the row pays up to a higher factor, until there is none."""
        for _ in range(_MOST_STEPS):
            factor = max((each.reach(without, quoted=quoted) for each in known), default=0.0)
            if factor == np.inf:
                return
            found = self.at(at := max(factor * (1 + _PRECISION), FREE), quoted=quoted)
            if found is None or found.reach(without, quoted=quoted) <= at:
                return
            # Near the end the size shrinks, and a gain inside the gap is noise divided by it.
            if known and without.life_cycle_cost - found.plan.life_cycle_cost < max(found.plan.doubt, without.doubt):
                return
            known.append(found)

    def within_limit(self, found: Threshold, *, quoted: bool) -> Threshold:
        """Bisect the factor, since under an Investment limit a plan that would pay may cost too much."""
        if not found.factor or (inside := self.at(found.factor * (1 - _BISECTED), quoted=quoted)):
            return found
        low, high = 0.0, found.factor
        while high - low > _BISECTED * high and high > FREE:
            if nearer := self.at(middle := (low + high) / 2, quoted=quoted):
                low, inside = middle, nearer
            else:
                high = middle
        return inside.taken(low, max(high - low, found.accuracy)) if inside else Threshold(0.0)

    def threshold(self, known: list[Candidate], without: Plan, *, complete: bool, quoted: bool) -> Threshold:
        limited = any(stage.settings.investment_limit is not None for stage in self.study.stages)
        limited &= not self.study.hourly
        if limited or not complete:
            self.improve(known, without, quoted=quoted)
        found = threshold_among(known, without, quoted=quoted)
        return self.within_limit(found, quoted=quoted) if limited else found


def _search_row(base: Plan, row: Measure, control: Control) -> BreakEven:
    """The break-even of one row. A solver's failure is kept in it, and not raised."""
    study, chosen = base.study, base.includes(row)
    runs, quoted = _RowSearch(study, row, control), None
    try:
        without = runs.solve(study.with_row(row, decision="forbid")) if chosen else base
        # Forcing sets a Pace aside, so such a plan is not one that the model could choose.
        paced = without and getattr(row, "pace", None) is not None
        needless = paced and chosen and isinstance(row, Heating)  # it would give no cost of having it, and no curve
        forced, complete = ([], False) if needless else runs.forced()
        allowed = runs.solve(with_investment(study, row, 1.0)) if row.decision != "optimise" and not complete else base
        plans = [plan for plan in (*forced, allowed, base) if plan and plan.includes(row)]
        barred = [*forced, *[base] * (row.decision == "force")] if paced else []
        known = [Candidate.of(plan, row) for plan in plans if not any(plan is each for each in barred)]
        net = runs.threshold(known, without, complete=complete, quoted=False) if without else known[-1].taken(None)
        if without and has_avoided_cost(study, row):
            quoted = runs.threshold(known, without, complete=complete or study.hourly, quoted=True)
    except HeatplanError as error:
        return BreakEven(row, chosen, 0.0, failure=str(error))
    inside = base if chosen else min(plans, key=lambda plan: plan.life_cycle_cost, default=None)

    def extra(plan: Plan | None) -> float | None:
        return plan.life_cycle_cost - base.life_cycle_cost if plan else None

    curve = [
        (thickness, plan.life_cycle_cost - base.life_cycle_cost)
        for plan in forced
        if (thickness := Candidate.of(plan, row).taken(None).thickness)
    ]
    if curve and without:
        curve.insert(0, (0.0, without.life_cycle_cost - base.life_cycle_cost))
    return BreakEven(
        row, chosen, net.factor, net.accuracy, net.thickness, extra(inside), extra(without), tuple(curve),
        bool(inside and without and too_close(inside, without)), runs.solves, "", net.share, net.year, quoted,
    )  # fmt: skip


def quick_enough(plan: Plan) -> bool:
    """Whether the break-evens take so little time that they may be found without being asked for."""
    study = plan.study
    solves = sum(4 + (len(_thicknesses(study, row)[0]) if isinstance(row, Retrofit) else 0) for row in study.measures)
    return (
        not study.hourly and solves * len(study.stages) <= _UNASKED_YEARS and solves * plan.seconds <= _UNASKED_SECONDS
    )


def _found(plan: Plan, batch: Batch) -> list[BreakEven]:
    study = plan.study.bare()
    # A gap is small beside the life-cycle cost, but not beside one investment. Small models can afford to close it.
    exacting = not study.hourly or (len(study.timeline) <= _FEW_HOURS and study.gap <= 1e-4)
    if not exacting:
        from solver.analysis.hourly_break_even import hourly_break_evens  # segments do without the fast method

        return hourly_break_evens(replace(plan, study=study), batch.control)
    study = study.with_settings(gap=study.gap * 100 / 1000)
    base = replace(plan, study=study)
    if plan.gap > study.gap and study.measures:
        base = optimum(study, batch.control.quiet(), tidy=False)
    found = batch.run("Finding break-evens", _search_row, [(base, row) for row in study.measures])
    return [each for each in found if each]


def break_evens(plan: Plan, batch: Batch) -> list[BreakEven]:
    """The break-even of every row with an investment, in the study's order; if stopped, those that were done."""
    last = plan.study.calendar[-1]
    return [replace(each, too_late=not last.has_reached(each.row.first_year)) for each in _found(plan, batch)]
