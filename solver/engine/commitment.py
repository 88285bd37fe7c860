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


def dive(operation: Operation, switches: Sequence[Switch], point: Point) -> Point:
    """Fix the clearest hours, solve again, and repeat until every hour is on or off."""
    on = np.concatenate([switch.on for switch in switches])
    operation.lp.bound(on, 0.0, 1.0)
    point = operation.at(point.x)
    for nearness in _ROUNDS:
        leaning = np.concatenate([switch.leaning(point.x) for switch in switches])
        doubt = np.minimum(leaning, 1 - leaning)
        if np.count_nonzero(doubt > _TINY) <= len(on) / 2000:
            break
        chosen = (doubt > _TINY) & (doubt <= nearness)
        operation.lp.bound(on[chosen], np.round(leaning[chosen]), np.round(leaning[chosen]))
        point = operation.solve()
    x = point.x.copy()
    x[on] = np.concatenate([switch.leaning(point.x) for switch in switches])
    return hold_switches(operation, on, x)
