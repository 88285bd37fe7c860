"""Turning the relaxed operation of on/off plants into whole hours on and off."""

from collections.abc import Sequence

import numpy as np

from solver.engine.hints import Switch
from solver.engine.operation import Operation, Point
from solver.engine.program import Floats, Ints

_TINY = 1e-6
# How near to on, or off, an hour must be to be fixed there in each round. Stores and other plants then make up for it.
_ROUNDS = (0.2, 0.35, 0.45, 0.5, 0.5)


def hold_switches(operation: Operation, on: Ints, x: Floats) -> Point:
    operation.lp.bound(on, np.round(x[on]), np.round(x[on]))
    return operation.at(x)


def _turned_where_missed(operation: Operation, point: Point, on: Ints, states: Floats) -> Point:
    """Where these hours' new states leave a balance missed, try the opposite ones."""
    slices = operation.program.slice
    missed = slices[operation.misses[point.x[operation.misses] > _TINY]]
    turned = np.isin(slices[on], missed)
    if not turned.any():
        return point
    operation.lp.bound(on[turned], 1 - states[turned], 1 - states[turned])
    return operation.solve()


def dive(operation: Operation, switches: Sequence[Switch], point: Point) -> Point:
    """From a relaxed point: fix the clearest hours, solve again, and repeat until every hour is on or off."""
    on = np.concatenate([switch.on for switch in switches])
    operation.return_to(point)
    for nearness in _ROUNDS:
        leaning = np.concatenate([switch.leaning(point.x) for switch in switches])
        doubt = np.minimum(leaning, 1 - leaning)
        chosen = (doubt > _TINY) & (doubt <= nearness)
        if chosen.any():
            states = np.round(leaning[chosen])
            operation.lp.bound(on[chosen], states, states)
            point = _turned_where_missed(operation, operation.solve(), on[chosen], states)
    x = point.x.copy()
    x[on] = np.concatenate([switch.leaning(point.x) for switch in switches])
    return hold_switches(operation, on, x)
