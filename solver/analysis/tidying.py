"""Dropping the trifles that a plan can do without.

A solver that stops within the Gap, or meets a limit to the last digit, leaves slivers. They are set to nothing, and the
rest is run anew. Whatever else the plan buys stays, and may grow by a sliver. The result is kept only if it is within
the Gap of the same bound, and passes the audit.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from solver.engine import direct
from solver.engine.control import Control
from solver.engine.decompose.hints import Switch
from solver.engine.program import LINKING, Bools, Floats, Program, Solution, relative_gap
from solver.errors import SolverError
from solver.model.audit import faults_of_all
from solver.model.build import Model
from solver.model.choices import Key
from solver.model.netting import clashes, netted
from solver.model.plan import Plan
from solver.results.trifles import least_worth_telling, purchases_of, trifles_of

_GROWTH = 4  # times a trifle's most: what another purchase may grow by, to take their place
_TRIES = 24
_HOURLY_TRIES = 3
_FEW_HOURS = 1500  # in all stages; so few are all run anew
_YEARLY = ("CO2 cap", "Renewable target", "Min use", "Max use")
_FEW_SWITCHES, _SWITCHING_SECONDS = 2000, 5.0


@dataclass(frozen=True)
class _Purchases:
    """What a solution buys. The arrays have an entry for each variable of the program."""

    is_purchase: Bools
    room: Floats  # by which a purchase may grow, to take a trifle's place
    trifles: list[int]  # the smallest first


def _purchases(model: Model, plans: list[Plan], trifles: list[set[Key]]) -> _Purchases:
    count = len(model.program.cost)
    is_purchase, room, sizes, needed = np.zeros(count, dtype=bool), np.zeros(count), {}, set()
    for future, plan in enumerate(plans):
        chosen = (each for year in model.years if year.future == future for each in year.chosen.values())
        columns = {key: int(at) for keys, variables in chosen for key, at in zip(keys, variables.columns, strict=True)}
        bought = dict.fromkeys(trifles[future], (1.0, 0.0))  # an empty pipe is no size or share
        for key, stage, row, amount in purchases_of(plan):
            bought[key] = amount, least_worth_telling(stage, row) if amount else 0.0
        for key, (amount, least) in bought.items():
            is_purchase[at := columns[key]], room[at] = True, _GROWTH * least
            if key in trifles[future] and not model.program.low[at]:
                sizes[at] = amount / max(least, 1e-9)
            else:
                needed.add(at)  # in this future, at least
    return _Purchases(is_purchase, room, sorted(sizes.keys() - needed, key=lambda at: (sizes[at], at)))


def _gone_with(model: Model, x: Floats, dropped: list[int]) -> Bools:
    """The variables that become 0 with the dropped purchases: those, their yes-or-no choices and on/off states."""
    program = model.program
    gone = np.isin(np.arange(len(x)), dropped)
    beside = np.zeros(len(x), dtype=bool)
    beside[program.columns[program.rows_with(gone)[program.rows]]] = True
    for variables in (each for year in model.years for _keys, each in year.chosen.values()):
        beside[variables.columns] = False
    gone |= beside & program.integer & (program.slice == LINKING)
    for switch in model.switches:
        if isinstance(switch, Switch) and not switch.size and not (x * ~gone)[switch.growth].any():
            gone[switch.on] = True
    return gone


def _disturbed(model: Model, x: Floats, gone: Bools) -> Bools:
    """The variables of long hourly years that may change: all those of the days around a broken row, if they are few.

    Elsewhere stores are held, which makes each hour a program of its own. Those hours change only if they are among
    the broken ones, if a load moves, or if a yearly limit may have to be met in them.
    """
    program = model.program
    activity = program.activity(x)
    broken = (activity < program.row_low - 1e-7) | (activity > program.row_high + 1e-7)
    hours = np.unique(program.slice[program.columns[broken[program.rows]]])
    days = np.unique(hours[hours != LINKING, None] + np.arange(-24, 25))
    near = np.isin(program.slice, days) & (len(days) <= _FEW_HOURS)
    everywhere = any(
        any(rule.limit in _YEARLY for rule in year.rules)
        or any(gone[each.columns].any() for (_what, name), (_keys, each) in year.chosen.items() if name not in sizes)
        for year in model.years
        for sizes in [year.readings["size"]]
    )
    free: Bools = (program.slice == LINKING) | ((np.isin(program.slice, hours) | everywhere) & ~program.integer)
    for year in model.years:
        for pair in year.opposed:
            if pair.name and not gone[year.readings["size"][pair.name].columns].any():
                free[pair.first] = free[pair.second] = False
    return free | near


def _run_anew(program: Program, free: Bools, x: Floats, solver: str, gap: float, control: Control) -> Floats | None:
    """Solve for the `free` variables, with plants on and off as they were. None if there is no such solution.

    If that fails and few on/off states are in question, they may change too.
    """
    switches = free & program.integer & (program.slice != LINKING)
    held = free & ~program.integer
    for own in (held, held | switches) if 0 < switches.sum() <= _FEW_SWITCHES else (held,):
        patience = control.quiet().within(_SWITCHING_SECONDS) if own is not held else control.quiet()
        with suppress(SolverError):
            found = direct.solve(program.part(own, program.rows_with(own), x), solver, gap / 4, patience)
            if found.found:
                anew = x.copy()
                anew[own] = found.x
                if program.holds(anew, 1e-5):
                    return anew
    return None


def _without(
    model: Model, solution: Solution, bought: _Purchases, dropped: list[int], control: Control
) -> Solution | None:
    """The solution without these purchases. None if it cannot do without them within the Gap."""
    program, study = model.program, model.question.study
    gone = _gone_with(model, solution.x, dropped)
    x = np.where(gone, 0.0, solution.x)
    if model.dearest or not program.holds(x):
        low = np.where(bought.is_purchase, x, program.low)
        high = np.where(bought.is_purchase, np.minimum(x + bought.room * (x > 0), program.high), program.high)
        free = ~gone & (low < high)
        if study.hourly and program.slice.max() > _FEW_HOURS:
            free &= _disturbed(model, x, gone)
        if (
            anew := _run_anew(replace(program, low=low, high=high), free, x, solution.solver, study.gap, control)
        ) is None:
            return None
        x = anew
    found = netted(model, replace(solution, x=x, objective=program.objective(x)))
    no_dearer = found.objective <= solution.objective + 1e-12 * abs(solution.objective)
    within = no_dearer or relative_gap(found.objective, solution.bound) <= study.gap
    return replace(found, bound=min(found.bound, found.objective)) if within and not clashes(model, found.x) else None


def tidied(
    model: Model, solution: Solution, plans: list[Plan], read: Callable[[Solution], list[Plan]], control: Control
) -> tuple[Solution, list[Plan]]:
    """The solution and its plans without the trifles that they can do without.

    All are dropped at once, and failing that by halves. `read` makes plans of a solution, as it made `plans`.
    """
    if not any(trifles := list(map(trifles_of, plans))):
        return solution, plans
    bought = _purchases(model, plans, trifles)
    waiting = [bought.trifles] if bought.trifles else []
    for _try in range(_HOURLY_TRIES if model.question.study.hourly else _TRIES):
        if not waiting:
            break
        some = waiting.pop(0)
        found = _without(model, solution, bought, some, control)
        if found and not faults_of_all(tidy := read(found)):
            solution, plans = found, tidy
        elif half := len(some) // 2:
            waiting += [some[:half], some[half:]]
    return solution, plans
