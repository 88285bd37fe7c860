"""The cheapest plan for a study."""

import math
import threading
import time
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

import numpy as np

from solver.analysis.easing import duals_of_easing
from solver.analysis.tidying import tidied
from solver.engine import direct
from solver.engine.control import Control
from solver.engine.decompose import rounding
from solver.engine.decompose.threads import AbandonedError, unless_stopped
from solver.engine.program import Solution, Starts, judged
from solver.errors import NoPlanError, SolverError
from solver.model.audit import faults_of_all
from solver.model.build import Model, Question, build
from solver.model.choices import Held
from solver.model.netting import clashes, endless_waste, netted, stricter
from solver.model.plan import Plan
from solver.model.readout import plans_from
from solver.model.year import BALANCES
from solver.study.study import Study

Method: TypeAlias = Literal["auto", "direct"]
_MANY_PIPES = 20  # with more, HiGHS proves a plan in segments several times sooner than CBC
_TURN = threading.Lock()
_LONG = 1500  # slices; below this CBC does as well by itself


@dataclass(frozen=True)
class Answer:
    """The plans that answer a question, and the cost and bound of them together."""

    plans: list[Plan]  # checked; one for each future
    objective: float
    bound: float


def _in_turn(study: Study) -> AbstractContextManager[object]:
    """Stating and reading a study in segments is all Python. Threads that do it at once only slow each other."""
    return nullcontext() if study.hourly else _TURN


def _uses_fast(study: Study, solver: str, method: Method) -> bool:
    return study.hourly and solver == "HiGHS" and method == "auto"


def _fast(model: Model, control: Control) -> Solution | None:
    from solver.engine.decompose import fast  # with HiGHS, it is slow to load, and segments do without it
    from solver.model.hints import hints_for

    hints = unless_stopped(control, lambda: hints_for(model, control))
    return fast.solve(model.program, hints, model.question.study.gap, control) if hints else None


def _solved(question: Question, solver: str, control: Control, method: Method) -> tuple[Model, Solution]:
    """By the fast method where it applies, and by the whole model where that leaves the gap open."""
    study = question.study
    use_fast = _uses_fast(study, solver, method)
    question = replace(question, soft=frozenset(BALANCES if use_fast else ()))
    try:
        with _in_turn(study):
            model = unless_stopped(control, lambda: build(question)) if study.hourly else build(question)
        quick = _fast(model, control) if use_fast else None
    except AbandonedError:
        raise NoPlanError("stopped", [stopped_reason(study, control)]) from None
    if solver == "CBC" and method == "auto" and len(study.timeline) > _LONG and model.program.integer.any():
        quick = rounding.solve(model.program, model.switches, model.sizes, solver, study.gap, control)
    if quick is None:
        return model, direct.solve(model.program, solver, study.gap, control)
    surely_missed = question.least_miss and quick.found and quick.bound > 1e-3  # how much exactly is not worth the wait
    if (
        quick.status == "optimal"
        or surely_missed
        or control.over
        or (quick.found and clashes(model, netted(model, quick).x))
    ):
        return model, quick
    control.on_log("The gap is still open, so the whole model is solved.")
    watched = replace(
        control,
        on_progress=lambda now: control.on_progress(
            replace(now, best=min(now.best, quick.objective), bound=max(now.bound, quick.bound))
        ),
    )
    whole = direct.solve(model.program, solver, study.gap, watched, start=quick.x if quick.found else None)
    best = whole if whole.objective < quick.objective - 1e-9 * abs(whole.objective) or not quick.found else quick
    return model, judged(
        replace(best, bound=max(whole.bound, quick.bound), method=f"{quick.method}, then direct"), study.gap
    )


def run_model(question: Question, control: Control, method: Method = "auto") -> tuple[Model, Solution]:
    """Solve, and again for as long as some store gains by charging and discharging at once."""
    settings = question.study.settings
    control = control.within(settings.time_limit)
    usual = "HiGHS" if question.study.hourly or len(question.study.pipes) > _MANY_PIPES else "CBC"
    solver, bound = usual if settings.solver == "auto" else settings.solver, -math.inf
    while True:
        try:
            model, found = _solved(question, solver, control, method)
        except SolverError:
            if solver != "CBC" or direct.cbc_can_run():
                raise
            control.on_log("CBC cannot run on this computer, so HiGHS is used.")
            solver = "HiGHS"
            continue
        if found.found:
            found = judged(replace(netted(model, found), bound=(bound := max(bound, found.bound))), question.study.gap)
        broken = (
            clashes(model, found.x) if found.found else endless_waste(model) if found.status == "infeasible" else {}
        )
        if not broken:
            return model, found
        if control.over:
            return model, _one_way_at_once(model, found, control)
        control.on_log("A store charges and discharges at once, so that is ruled out and the study is solved again.")
        question = stricter(model, broken)


def _one_way_at_once(model: Model, found: Solution, control: Control) -> Solution:
    """With no time left to search, each store keeps the direction that it leans to."""
    if not found.found:
        return Solution("stopped")
    high = model.program.high.copy()
    for pair in (pair for year in model.years for pair in year.opposed if pair.name):
        high[np.where(found.x[pair.first] * pair.ratio > found.x[pair.second], pair.second, pair.first)] = 0.0
    mended = direct.with_duals(replace(model.program, high=high), found, control)
    return Solution("stopped") if clashes(model, mended.x) else judged(mended, model.question.study.gap)


def answer(
    question: Question, control: Control, method: Method = "auto", *, marginal: bool = False, tidy: bool = True,
    only_below: float = math.inf,
) -> Answer:  # fmt: skip
    """Raises NoPlanError, without saying why a study is infeasible. With `tidy`, needless trifles are dropped.

    A plan that costs `only_below` or more is of no use to the caller, so only its cost and bound are given.
    """
    began, study = time.monotonic(), question.study
    control = control.within(study.settings.time_limit)
    model, solution = run_model(question, control, method)
    if solution.status == "infeasible":
        raise NoPlanError("infeasible", ["There is no feasible plan."])
    if not solution.found:
        raise NoPlanError("stopped", [stopped_reason(study, control)])
    if solution.objective >= only_below:
        return Answer([], solution.objective, solution.bound)
    cut_short = control.stopped or (control.over and _uses_fast(study, solution.solver, method))  # too slow for years
    if marginal and solution.duals is None and not cut_short:
        exact = netted(model, direct.with_duals(model.program, solution, control))
        solution = replace(solution, duals=exact.duals) if clashes(model, exact.x) else judged(exact, study.gap)
    eased = duals_of_easing(model, solution, control) if marginal else None

    def read(found: Solution) -> list[Plan]:
        return plans_from(model, found, time.monotonic() - began, eased)

    with _in_turn(study):
        broken = faults_of_all(plans := read(solution))
    if broken:
        other = "HiGHS" if solution.solver == "CBC" else "CBC"
        raise SolverError(
            f"The answer from {solution.solver} failed heatplan's check, so it is not shown: "
            f"{'; '.join(broken[:3])}. Look for extreme numbers in the study, or set Solver to {other}."
        )
    if tidy:
        solution, plans = tidied(model, solution, plans, read, control)
    return Answer(plans, solution.objective, solution.bound)


def optimum(
    study: Study,
    control: Control,
    method: Method = "auto",
    *,
    marginal: bool = False,
    held: Held | None = None,
    starts: Starts = (),
    tidy: bool = True,
) -> Plan:
    """A checked plan; with `held`, that of those choices, operated at least cost."""
    return answer(Question(study, held=held, starts=starts), control, method, marginal=marginal, tidy=tidy).plans[0]


def answer_if_any(study: Study, control: Control, only_below: float = math.inf) -> Answer | None:
    """The least cost, trifles and all, for finding thresholds. None if the study is infeasible.

    A run that is stopped still raises NoPlanError.
    """
    try:
        return answer(Question(study), control, tidy=False, only_below=only_below)
    except NoPlanError as error:
        if error.status == "infeasible":
            return None
        raise


def optimum_if_any(study: Study, control: Control) -> Plan | None:
    """The plan of `answer_if_any`."""
    return found.plans[0] if (found := answer_if_any(study, control)) else None


def stopped_reason(study: Study, control: Control) -> str:
    """Why a run that was cut short has no plan: Stop, or the Time limit."""
    if control.stopped:
        return "Stopped before a plan was found."
    return f"No plan was found within the Time limit of {study.settings.time_limit:g} s. Raise it in Settings."
