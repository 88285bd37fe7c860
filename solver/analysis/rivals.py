"""What a robust plan gains over its rivals: the best plan for each one future, held in all the others."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from solver.analysis.baseline import do_nothing
from solver.analysis.batch import Batch
from solver.analysis.robust import Rival, Robust
from solver.analysis.scenarios import Scenario
from solver.analysis.solving import Outcome, variant_of
from solver.analysis.stress import NOT_TRIED, Trial, hold, same_choices, trial_of
from solver.engine.control import Control
from solver.model.plan import Plan
from solver.study.declaration import BASE


def _rivals(robust: Robust, batch: Batch, scenarios: Sequence[Scenario]) -> tuple[Rival, ...] | None:
    """Hold each future's own plan, and the base plan, in every future. None if stopped before that began."""
    until, futures = robust.commit_until, robust.futures
    offered = {BASE: robust.base} | {each.name: each.own.plan for each in futures if each.name != BASE}
    plans = {name: plan for name, plan in offered.items() if plan}
    first_alike: dict[str, str] = {}
    for name, plan in plans.items():
        if batch.control.stopped:
            return None
        unlike = dict.fromkeys(first_alike.values())
        first_alike[name] = next((other for other in unlike if same_choices(plans[other], plan, until)), name)
    trials: dict[tuple[str, str], Trial] = {}
    if until is None and scenarios and BASE in plans and scenarios[0].outcome.plan is plans[BASE]:
        trials = {(BASE, each.name): each.held for each in scenarios[1:] if each.held and each.held.status == "optimal"}
    runs, there = {}, {each.name: variant_of(each.plan.study, like=each.plan) for each in futures}
    for name in dict.fromkeys(first_alike.values()):
        if batch.control.stopped:
            return None
        held = plans[name].held(until)
        for future in futures:
            solved = filter(None, (future.own.plan, future.plan))
            if alike := next((each for each in solved if same_choices(each, plans[name], until)), None):
                trials[name, future.name] = trial_of(alike)
            elif (name, future.name) not in trials:
                runs[name, future.name] = replace(there[future.name], held=held), name == BASE
    found = batch.run("Holding each plan in each future", hold, list(runs.values()))
    trials |= {run: trial or NOT_TRIED for run, trial in zip(runs, found, strict=True)}
    rivals = (
        Rival(name, plan, tuple(trials[first_alike[name], f.name] for f in futures)) for name, plan in plans.items()
    )
    # With hundreds of futures, the rows that Stop left unfinished would take minutes to print and save.
    unfinished = {run[0] for run, trial in zip(runs, found, strict=True) if trial is None}
    return tuple(each for each in rivals if each.name == BASE or first_alike[each.name] not in unfinished)


def _today(plan: Plan, control: Control) -> Outcome | Literal["the plan"]:
    """Doing nothing in one future.

    If that is the plan itself, a marker is returned, since a cluster would send back a copy.
    """
    today = do_nothing(plan, control)
    return "the plan" if today.plan is plan else today


def with_today(robust: Robust, batch: Batch, names: Collection[str]) -> Robust:
    """The robust plan, with doing nothing solved in each of the named futures."""
    plans = {f.name: (replace(f.plan, study=f.plan.study.bare()),) for f in robust.futures if f.name in names}
    found = dict(zip(plans, batch.run("Doing nothing in each future", _today, list(plans.values())), strict=True))
    futures = []
    for each in robust.futures:
        today = found.get(each.name)
        futures.append(replace(each, today=Outcome(each.plan.status, each.plan) if isinstance(today, str) else today))
    return replace(robust, futures=tuple(futures))


def compared(robust: Robust, batch: Batch, scenarios: Sequence[Scenario] = ()) -> Robust:
    """The robust plan with its rivals, the base plan first, and with doing nothing solved in each future."""
    robust = replace(robust, rivals=_rivals(robust, batch, scenarios))
    return with_today(robust, batch, [each.name for each in robust.futures])


@dataclass(frozen=True)
class Gain:
    """What the robust plan saves on the base plan in one future. Below 0 if it costs more."""

    future: str
    saved: float


@dataclass(frozen=True)
class AgainstBase:
    """The robust plan set against the study's own plan, future by future."""

    same_plan: bool
    gains: tuple[Gain, ...] = ()  # the least first
    unmet: tuple[str, ...] = ()  # the futures that the base plan cannot meet
    expected_saving: float | None = None  # if both have a cost in each of several futures


def against_base(robust: Robust) -> AgainstBase | None:
    """What the robust plan gains on the study's own plan. None if the two have not been compared."""
    if (base := next((each for each in robust.rivals or () if each.name == BASE), None)) is None:
        return None
    if same_choices(base.plan, robust.future().plan, robust.commit_until):
        return AgainstBase(True)
    gains, unmet = [], []
    for future, trial in zip(robust.futures, base.trials, strict=True):
        if trial.cost is not None:
            saved = trial.cost - future.plan.life_cycle_cost
            gains.append(Gain(future.name, saved if abs(saved) > 1e-8 * abs(trial.cost) else 0.0))
        elif trial.status == "infeasible":
            unmet.append(future.name)
    expected = robust.mean([each.saved for each in gains]) if len(gains) == len(robust.futures) > 1 else None
    return AgainstBase(False, tuple(sorted(gains, key=lambda each: each.saved)), tuple(unmet), expected)
