"""Turning the relaxed operation of on/off plants into whole hours on and off."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from solver.engine.operation import Operation, Point
from solver.engine.program import Floats, Ints

_TINY = 1e-6
# How near to on, or off, an hour must be to be fixed there in each round. Stores and other plants then make up for it.
_ROUNDS = (0.2, 0.35, 0.45, 0.5, 0.5)


@dataclass(frozen=True, eq=False)
class Switch:
    """The variables of one plant with a minimum load."""

    on: Ints
    output: Ints
    floor: float  # the minimum load, as a share of the total size
    size: float
    growth: Ints  # the new size, if it can grow
    costs_to_start: bool

    def leaning(self, x: Floats) -> Floats:
        """From 0 for off to 1 for on. Where nothing prices the on variable, only the output tells."""
        lowest = self.floor * (self.size + x[self.growth].sum())
        if lowest < _TINY:
            return np.zeros(len(self.on))
        by_output: Floats = np.minimum(x[self.output] / lowest, 1.0)
        if not self.costs_to_start:
            return by_output
        return np.maximum(x[self.on], by_output) if len(self.growth) else x[self.on]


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
