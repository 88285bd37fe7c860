"""Bounds and checked plans for an hourly study in which one row's price or Decision is changed."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from solver.analysis.optimum import optimum, stopped_reason
from solver.analysis.thresholds import with_investment
from solver.engine import direct
from solver.engine.control import Control
from solver.engine.decompose.hints import QUICK_HOURS
from solver.engine.decompose.threads import AbandonedError, unless_stopped
from solver.engine.decompose.variants import Relaxed, Variant, Variants
from solver.engine.program import Solution
from solver.errors import NoPlanError
from solver.model.audit import faults
from solver.model.hints import hints_for
from solver.model.netting import clashes, netted
from solver.model.offers import Offers
from solver.model.plan import Plan
from solver.model.readout import plans_from
from solver.study.study import Measure

_LEAST_SECONDS = 3.0


class Repricing:
    """One model of a study in which some rows are on offer, and the cuts that all its variants share."""

    def __init__(self, base: Plan, rows: Sequence[Measure], control: Control) -> None:
        self.base, self.control, self.solves = base, control, 0
        study = base.study
        for row in rows:
            study = with_investment(study, row, 1.0)
        self.offers = offers = unless_stopped(control, lambda: Offers(study, rows))
        if (hints := unless_stopped(control, lambda: hints_for(offers.model, control))) is None:
            raise AbandonedError
        self.variants = unless_stopped(control, lambda: Variants(offers.program, hints, control))
        self.as_studied = offers.ruling_out([row for row in rows if row.decision == "forbid"])
        self.usual = self.relaxed(self.as_studied, self.bounded(1e-4 * self.variants.size))

    def bounded(self, money: float) -> float:
        """A tolerance in money, held between what is of use and what an ordinary solve would allow."""
        size, gap = self.variants.size, self.base.study.gap
        finest = gap / (6 if self.variants.priced else 50 if self.offers.model.switches else 1000)
        return max(min(money, size * gap / 6), size * finest, size * 1e-7)

    def relaxed(self, variant: Variant, within: float) -> Relaxed | None:
        """A variant's best choices with on and off relaxed, counted among the solves. None if none are allowed."""
        self.solves += 1
        return self.variants.relaxed(variant, within)

    def _checked(self, found: Solution) -> Plan | None:
        """The solution as an audited plan at the study's own prices, where it may exceed an Investment limit."""
        model = self.offers.model
        found = netted(model, found)
        cost = model.program.objective(found.x)
        plan = plans_from(model, replace(found, objective=cost, bound=min(found.bound, cost), duals=None), 0.0)[0]
        if not clashes(model, found.x) and not faults(plan):
            return plan
        unlimited = plan.study.in_every_stage(
            lambda stage: replace(stage, settings=replace(stage.settings, investment_limit=None))
        )
        with suppress(NoPlanError):
            held = optimum(unlimited, self.control, held=plan.held(strict=True))
            stages = (replace(new, study=old.study) for new, old in zip(held.stages, plan.stages, strict=True))
            return replace(held, study=plan.study, stages=tuple(stages), bound=plan.bound)
        return None

    def plan(self, variant: Variant, relaxed: Relaxed | None) -> Plan | None:
        """A checked plan of a variant, or None if it has none. Its bound is void if the variant changes a price."""
        if relaxed is None:
            return None
        study, found = self.base.study, Solution("stopped")
        if not relaxed.trial.missed:
            found = self.variants.plan(relaxed, study.gap)
        if not found.found or (found.status != "optimal" and len(study.timeline) <= QUICK_HOURS):
            program, control = variant.of(self.offers.program), self.control.within(study.settings.time_limit)
            if found.found:  # it would only narrow the interval
                control = control.within(max(self.base.seconds, _LEAST_SECONDS))
            whole = direct.solve(program, "HiGHS", study.gap, control, start=found.x if found.found else None)
            if whole.status == "infeasible" and not found.found:
                return None
            found = whole if whole.objective <= found.objective else found
        if not found.found:
            raise NoPlanError("stopped", [stopped_reason(study, self.control)])
        if (plan := self._checked(found)) is None:
            raise AbandonedError
        return plan
