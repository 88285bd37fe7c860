"""One plan for many futures, with each future's own best beside it."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from solver.analysis.batch import Batch
from solver.analysis.conflicts import why_no_common_plan
from solver.analysis.optimum import Answer, Method, answer
from solver.analysis.scenarios import Scenario
from solver.analysis.solving import NOT_RUN, Outcome, Variant, attempt_explained, outcome_of, variant_of
from solver.analysis.stress import Trial, hold, regret, same_choices
from solver.engine.control import Control, Progress
from solver.engine.program import relative_gap
from solver.errors import NoPlanError, SolverError
from solver.model.build import Question
from solver.model.plan import Plan
from solver.study.declaration import BASE
from solver.study.futures import futures_of
from solver.study.study import Future, Study

_NO_WEIGHT = 1e-3  # at or below this, a solver's tolerances may hide how a future is run
_LIGHT = 0.05
_JOINT = 0.75  # of the Time limit; the rest is for each future alone
_LONG = 1500  # slices; so long a year is not solved again just to share out the gap


@dataclass(frozen=True)
class InFuture:
    """The robust plan in one future."""

    name: str
    probability: float  # 0 to 1
    plan: Plan  # it has no gap of its own: that of all futures together is Robust's
    own: Outcome  # the best plan for this future alone
    settled: bool = True  # False if the plan may well be run for less here, but that was not found out
    today: Outcome | None = None  # doing nothing

    @property
    def own_best(self) -> float | None:
        """The life-cycle cost of the best plan for this future alone."""
        return self.own.plan.life_cycle_cost if self.own.plan else None

    @property
    def regret(self) -> float | None:
        """What knowing this future beforehand would have saved."""
        return regret(self.plan.life_cycle_cost, self.own.plan)


@dataclass(frozen=True)
class Rival:
    """The best plan for one future, or for the base study, held in each future as the robust plan is."""

    name: str
    plan: Plan
    trials: tuple[Trial, ...]


@dataclass(frozen=True)
class Steering:
    """Futures of probability 0 that steer the plan all the same: it must meet them, and Caution may weigh them."""

    futures: tuple[str, ...]
    extra_cost: float | None  # expected, over the best plan without them; None if the test was not finished


@dataclass(frozen=True)
class Robust:
    """One plan, as it is run in each future."""

    futures: tuple[InFuture, ...]
    caution: float  # 0 to 1
    commit_until: float | None  # None if every stage is committed
    bound: float  # on `objective`
    gap_asked: float
    base: Plan | None = None  # the study's own plan, if it has been solved
    rivals: tuple[Rival, ...] | None = None  # None until they are compared
    steering: Steering | None = None

    @property
    def costs(self) -> list[float]:
        """The life-cycle cost in each future."""
        return [each.plan.life_cycle_cost for each in self.futures]

    def mean(self, costs: Sequence[float]) -> float:
        """The mean of a cost for each future, weighed by the probabilities."""
        return sum(each.probability * cost for each, cost in zip(self.futures, costs, strict=True))

    @property
    def expected_cost(self) -> float:
        """The life-cycle cost, weighed by the probabilities."""
        return self.mean(self.costs)

    @property
    def objective(self) -> float:
        """The cost that was minimised: the expected cost and, by the share of Caution, the dearest future's."""
        return (1 - self.caution) * self.expected_cost + self.caution * max(self.costs)

    @property
    def gap(self) -> float:
        """The share of `objective` that another plan might still save."""
        return relative_gap(self.objective, self.bound)

    @property
    def proven(self) -> bool:
        """Whether the gap is within the one asked for."""
        return self.gap <= self.gap_asked + 1e-8

    def future(self, name: str | None = None) -> InFuture:
        """The future of this name; or else Base, or else the likeliest."""
        return max(self.futures, key=lambda each: (each.name == name, each.name == BASE, each.probability))

    def as_one(self, name: str | None = None) -> Plan:
        """The plan as it is run in one future, with the figure minimised and its bound in place of its own."""
        return replace(self.future(name).plan, life_cycle_cost=self.objective, bound=min(self.bound, self.objective))


def _in_doubt(study: Study, weight: float, plan: Plan, joint: Answer) -> bool:
    """Whether a future should be solved again with the plan held.

    The joint model may run a future too dearly by as much as its gap divided by the future's weight.
    """
    if len(joint.plans) == 1:
        return False
    if weight <= _NO_WEIGHT:
        return True
    ordinary = len(study.timeline) > _LONG and plan.status == "optimal" and weight >= _LIGHT
    return not ordinary and joint.objective - joint.bound > weight * study.gap * abs(plan.life_cycle_cost)


def _solved(variant: Variant, marginal: bool, control: Control) -> Outcome:
    if variant.held is None and marginal:
        return attempt_explained(variant, control)
    return outcome_of(lambda: variant.plan(control, marginal=marginal))


def _cheaper(joint: Plan, again: Plan | None) -> Plan:
    """The cheaper of two ways to run one plan. At a tie the joint model's is kept, if it has marginal costs."""
    if again is None:
        return joint
    saved, noise = joint.life_cycle_cost - again.life_cycle_cost, 1e-9 * abs(joint.life_cycle_cost)
    if saved < -noise or (saved <= noise and joint.marginal_heat is not None):
        return joint
    return replace(again, study=joint.study, method=joint.method, seconds=joint.seconds)


def _joint(study: Study, futures: tuple[Future, ...], batch: Batch, method: Method) -> Answer:
    """Solve all the futures in one model. Raises NoPlanError, with the futures that conflict."""
    try:
        control = batch.control.within(_JOINT * study.settings.time_limit)
        return answer(Question(study, futures), control, method, marginal=True)
    except NoPlanError as error:
        if error.status != "infeasible":
            raise
    batch.control.on_progress(Progress("Finding out why there is no plan"))
    batch = replace(batch, control=batch.control.untimed())
    light = tuple(replace(each, study=each.study.bare()) for each in futures)
    raise NoPlanError("infeasible", why_no_common_plan(study.bare(), light, batch))


def _steering(study: Study, futures: Sequence[Future], robust: Robust, batch: Batch, method: Method) -> Steering | None:
    """Which futures of probability 0 steer the plan, found by making it again without them. None if none does."""
    if not (unlikely := [each for each in futures if not each.probability]):
        return None
    likely = tuple(each for each in futures if each.probability)
    unknown = Steering(tuple(each.name for each in unlikely), None)
    if batch.control.over or not robust.proven:
        return unknown
    try:
        free = answer(Question(study, likely), batch.control.quiet(), method)
    except (NoPlanError, SolverError):
        return unknown
    if same_choices(free.plans[0], robust.future().plan, robust.commit_until):
        return None
    held, costs = free.plans[0].held(robust.commit_until), [plan.life_cycle_cost for plan in free.plans]
    extra = robust.expected_cost - sum(each.probability * cost for each, cost in zip(likely, costs, strict=True))
    trials = batch.run(
        "Testing the futures of probability 0", hold, [(variant_of(f.study, held=held), False) for f in unlikely]
    )
    names, doubt = [], max(robust.objective - robust.bound, 0.0) + 1e-7 * abs(robust.objective)
    for future, trial in zip(unlikely, trials, strict=True):
        if trial is None or (trial.cost is None and trial.status != "infeasible"):
            return unknown
        if trial.cost is None or robust.caution * (trial.cost - max(costs)) > doubt:
            names.append(future.name)
    return Steering(tuple(names), extra) if names else None


def _known(base: Plan | None, scenarios: Sequence[Scenario]) -> Mapping[str, Outcome]:
    """By name, the plans that are already proven best for a scenario, and need not be solved again."""
    plans = {each.name: each.outcome.plan for each in scenarios[1:]}
    plans[BASE] = base or (scenarios[0].outcome.plan if scenarios else None)
    return {name: Outcome(plan.status, plan) for name, plan in plans.items() if plan and plan.status == "optimal"}


def _judged(robust: Robust) -> Robust:
    """The robust plan with each future's status set by the gap of all futures together."""

    def judged(plan: Plan) -> Plan:
        if robust.proven:
            return replace(plan, status="optimal", bound=plan.life_cycle_cost)
        return replace(plan, status="feasible", bound=-math.inf)

    return replace(robust, futures=tuple(replace(each, plan=judged(each.plan)) for each in robust.futures))


def robust_plan(
    study: Study, batch: Batch, base: Plan | None = None, scenarios: Sequence[Scenario] = (), *,
    shown: bool = True, method: Method = "auto",
) -> Robust:  # fmt: skip
    """The plan of least expected cost, with Caution. What `base` and `scenarios` have solved is not solved again.

    With `shown`, the study's own plan is found too, with marginal costs. A stopped run gives the best plan so far.
    Raises StudyError for the sheet Futures, and NoPlanError, which names the futures that conflict.
    """
    futures, settings = futures_of(study, lambda: batch.control.stopped), study.settings
    batch, caution = replace(batch, control=batch.control.within(settings.time_limit)), settings.caution / 100
    joint = _joint(study, futures, batch, method)
    until = settings.commit_until if study.calendar[-1].has_passed(settings.commit_until) else None
    own = dict(_known(base, scenarios))
    if len(futures) == 1:
        own.setdefault(futures[0].name, Outcome(joint.plans[0].status, joint.plans[0]))
    runs: dict[tuple[str, str], tuple[Variant, bool]] = {
        ("again", future.name): (variant_of(future.study, held=plan.held(until, strict=True), like=plan), True)
        for future, plan in zip(futures, joint.plans, strict=True)
        if _in_doubt(study, future.probability * (1 - caution), plan, joint)
    }
    wanted = {each.name: each.study for each in futures} | ({BASE: study} if shown else {})
    alike = {future.name: plan for future, plan in zip(futures, joint.plans, strict=True)}
    runs |= {
        ("own", name): (variant_of(each, like=alike.get(name)), shown)
        for name, each in wanted.items()
        if name not in own
    }
    found = batch.run("Solving each future alone", _solved, list(runs.values()))
    outcomes = {run: outcome or NOT_RUN for run, outcome in zip(runs, found, strict=True)}
    own |= {name: outcome for (kind, name), outcome in outcomes.items() if kind == "own"}
    results = []
    for future, plan in zip(futures, joint.plans, strict=True):
        again = outcomes.get(("again", future.name))
        cheapest = _cheaper(plan, again.plan if again else None)
        settled = again is None or again.status not in ("stopped", "feasible")
        results.append(InFuture(future.name, future.probability, cheapest, own[future.name], settled))
    base = base or own.get(BASE, NOT_RUN).plan
    robust = _judged(Robust(tuple(results), caution, until, joint.bound, study.gap, base))
    return replace(robust, steering=_steering(study, futures, robust, batch, method))
