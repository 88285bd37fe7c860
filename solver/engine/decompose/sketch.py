"""A first plan, straight from the periods, so that a long run has one to show and to keep when it is stopped.

It rounds on and off once, and has no marginal costs. It decides nothing about the plan that follows.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from copy import copy

import numpy as np

from solver.engine.decompose.commitment import NEVER, pattern
from solver.engine.decompose.hints import Switch, lesser_flows
from solver.engine.decompose.period import MISS_TOLERANCE, Period, Solved
from solver.engine.decompose.periods import Periods, YearOfPeriods
from solver.engine.decompose.search import Trial
from solver.engine.decompose.threads import AbandonedError
from solver.engine.program import LINKING, Floats, Ints, Program

_ROUNDS = 4  # to turn the hours that miss a balance, and to keep stores from running both ways
_TURNED = 1e3


@contextmanager
def _holding(periods: Periods, held: Ints, x: Floats) -> Iterator[None]:
    own = [(each, np.flatnonzero(np.isin(each.piece.columns, held)), each.lp.basis()) for each in periods.periods]
    for period, columns, _ in own:
        period.lp.bound(columns, *[x[period.piece.columns[columns]]] * 2)
    payers: list[Period | YearOfPeriods] = [*periods.periods, *periods.by_year]
    pricings = [(each, each.pricing) for each in payers if each.pricing]
    for each, pricing in pricings:
        each.pricing = copy(pricing)
    try:
        yield
    finally:
        for each, pricing in pricings:
            each.pricing = pricing
        for period, columns, basis in own:
            period.lp.bound(columns, period.program.low[columns], period.program.high[columns])
            period.lp.restore(basis)


def sketch(program: Program, periods: Periods, trial: Trial[Solved]) -> Floats | None:
    """All the variables, with a trial's choices, which must be whole. None if this finds no plan with them."""
    hints, point, x = periods.hints, trial.point.copy(), periods.laid_out(trial.point, trial.pieces)
    within = 0.005 * abs(trial.value)
    if trial.missed:  # perhaps the stores cannot reach the levels guessed; so they stay empty, and plants start as off
        point[periods.whole.slice[periods.columns] != LINKING] = x[:] = 0.0
    switches = [switch for year in hints.years for switch in year.switches]
    on = np.concatenate([np.zeros(0, dtype=np.int64), *(switch.on for switch in switches)])
    regret = np.zeros(len(x))
    for switch in switches:
        regret[switch.on] = 0.5 - switch.leaning(x)
    shut, opposed = on[:0], [pair for year in hints.years for pair in year.opposed]
    for _ in range(_ROUNDS):
        x[shut] = 0.0
        for switch in switches:
            x[switch.on] = pattern(switch, np.where(program.high[switch.on] > 0, regret[switch.on], NEVER))
        try:
            with _holding(periods, np.append(on, shut), x):
                x = periods.laid_out(point, periods.solve(point, within))
        except AbandonedError:
            if periods.control.over:
                raise
            return None
        turned = on[np.isin(program.slice[on], program.slice[hints.misses[x[hints.misses] > MISS_TOLERANCE]])]
        lesser = lesser_flows(opposed, x)
        if not len(turned) and not len(lesser):
            break
        regret[turned], shut = (x[turned] - 0.5) * _TURNED, np.append(shut, lesser)
    else:
        return None
    x = program.rounded(x[: len(program.cost)])
    for switch in switches:
        if isinstance(switch, Switch) and switch.starts is not None:  # the periods saw none at their joins
            x[switch.starts] = np.maximum(x[switch.on] - np.roll(x[switch.on], 1), 0.0)
    x = hints.with_dearest(program, x)
    return x if program.holds(x) else None
