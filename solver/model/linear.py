"""Linear expressions for all slices at once.

A year of hours has some 200,000 variables. An object for each takes seconds to build, longer than the fast method
takes to solve them, so expressions are arrays, and the model becomes a Program that either solver can take.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from solver.engine.program import LINKING, Floats, Ints, Program

Amount: TypeAlias = float | Floats
_NONE: Ints = np.zeros(0, dtype=np.int64)


@dataclass(eq=False, slots=True)  # never changed, but freezing it would double the time to make one
class Linear:
    """A vector of expressions: entry `rows[k]` has the term `values[k]` × variable `columns[k]`.

    A vector of one entry stands for every slice when it meets a longer one.
    """

    rows: Ints
    columns: Ints
    values: Floats
    constant: Floats

    __array_ufunc__ = None  # so that array * Linear comes here

    def __len__(self) -> int:
        return len(self.constant)

    @property
    def varies(self) -> bool:
        """Whether it holds any variable."""
        return len(self.columns) > 0

    def _stretched(self, length: int) -> "Linear":
        return self if len(self) == length or len(self) != 1 else self[np.zeros(length, dtype=np.int64)]

    def __add__(self, other: "Linear | Amount") -> "Linear":
        if isinstance(other, (float, int)):
            return Linear(self.rows, self.columns, self.values, self.constant + other)
        one, two = self, other if isinstance(other, Linear) else constant(other)
        if len(one.constant) != len(two.constant):
            one, two = one._stretched(len(two)), two._stretched(len(one))
        return Linear(
            np.concatenate((one.rows, two.rows)), np.concatenate((one.columns, two.columns)),
            np.concatenate((one.values, two.values)), one.constant + two.constant,
        )  # fmt: skip

    def __mul__(self, factor: Amount) -> "Linear":
        if isinstance(factor, (float, int)):
            return Linear(self.rows, self.columns, self.values * factor, self.constant * factor)
        one = self._stretched(np.size(factor))
        factors = factor if np.shape(factor) == (len(one),) else np.broadcast_to(factor, len(one))
        return Linear(one.rows, one.columns, one.values * factors[one.rows], one.constant * factors)

    def __sub__(self, other: "Linear | Amount") -> "Linear":
        return self + other * -1.0

    def __rsub__(self, other: Amount) -> "Linear":
        return self * -1.0 + other

    __radd__ = __add__
    __rmul__ = __mul__

    def __getitem__(self, picked: Ints) -> "Linear":
        order = np.argsort(self.rows, kind="stable")
        counts = np.bincount(self.rows, minlength=len(self))
        firsts, lengths = (np.cumsum(counts) - counts)[picked], counts[picked]
        rows = np.repeat(np.arange(len(picked)), lengths)
        entries = order[firsts[rows] + np.arange(len(rows)) - (np.cumsum(lengths) - lengths)[rows]]
        return Linear(rows, self.columns[entries], self.values[entries], self.constant[picked])

    def summed(self, groups: Ints) -> "Linear":
        """The entries summed by group. `groups` has the number of each entry's group: 0, 1, ..."""
        return Linear(
            groups[self.rows], self.columns, self.values, np.bincount(groups, self.constant).astype(np.float64)
        )

    def total(self) -> "Linear":
        """The sum of its rows, as one expression."""
        return self.summed(np.zeros(len(self), dtype=np.int64)) if len(self) else constant(0.0)

    def at(self, x: Floats) -> Floats:
        """Each row's value in the solution `x`."""
        return np.bincount(self.rows, self.values * x[self.columns], len(self)) + self.constant

    def value(self, x: Floats) -> float:
        """The sum of its rows in the solution `x`."""
        return float(self.at(x).sum())


def constant(amount: Amount) -> Linear:
    """A number or an array as an expression with no variables."""
    return Linear(_NONE, _NONE, np.zeros(0), np.atleast_1d(np.asarray(amount, dtype=np.float64)))


def sum_of(terms: Iterable[Linear]) -> Linear:
    """The sum of many expressions, made in one pass. Adding them one by one would copy each many times."""
    listed = list(terms) or [constant(0.0)]
    if len(listed) == 1:
        return listed[0]
    length = max(map(len, listed))
    listed = [term._stretched(length) for term in listed]
    return Linear(
        np.concatenate([term.rows for term in listed]),
        np.concatenate([term.columns for term in listed]),
        np.concatenate([term.values for term in listed]),
        np.add.reduce([term.constant for term in listed]),
    )


class Builder:
    """Collects variables and constraints."""

    def __init__(self) -> None:
        self._variables: list[tuple[Floats, Floats, Ints, Ints]] = []
        self._constraints: list[tuple[Ints, Ints, Floats, Floats, Floats]] = []
        self.variable_count = self.row_count = 0
        self.first_slice = 0  # of the year being stated: the years' slices are numbered one after another
        self.choices(1, high=0.0)  # no solver takes an empty program
        self.at_most(constant(0.0), 0.0)

    def flows(self, slices: Ints, low: Amount = 0.0, high: Amount = np.inf, *, integer: bool = False) -> Linear:
        """A variable for each of these slices."""
        return self._variables_for(slices + self.first_slice, low, high, integer)

    def _variables_for(self, slices: Ints, low: Amount, high: Amount, integer: bool) -> Linear:
        count = len(slices)
        self._variables.append(
            (np.full(count, low, float), np.full(count, high, float), np.full(count, int(integer)), slices)
        )
        self.variable_count += count
        return Linear(
            np.arange(count),
            np.arange(self.variable_count - count, self.variable_count),
            np.ones(count),
            np.zeros(count),
        )

    def choices(self, count: int, low: Amount = 0.0, high: Amount = np.inf, *, integer: bool = False) -> Linear:
        """Variables that hold for the whole year, and so link its slices."""
        return self._variables_for(np.full(count, LINKING), low, high, integer)

    def limited(self, slices: Ints, limit: Linear) -> Linear:
        """A variable for each slice, from 0 to a limit. A constant limit is a bound, and needs no constraint."""
        if not limit.varies:
            return self.flows(slices, high=np.broadcast_to(limit.constant, len(slices)))
        variables = self.flows(slices)
        self.at_most(variables, limit)
        return variables

    def named(self, amount: Linear, high: float = np.inf) -> Linear:
        """One variable for a sum of choices, so that one term and not all of them enters each slice."""
        if not amount.varies:
            return amount
        variable = self.choices(1, high=high)
        self.equal(variable, amount)
        return variable

    def _require(self, left: Linear, low: float, high: float) -> Ints:
        self._constraints.append(
            (left.rows + self.row_count, left.columns, left.values, low - left.constant, high - left.constant)
        )
        self.row_count += len(left)
        return np.arange(self.row_count - len(left), self.row_count)

    def at_most(self, left: Linear, right: Linear | Amount) -> Ints:
        """Require left ≤ right. Returns the numbers of the new constraints."""
        return self._require(left - right, -np.inf, 0.0)

    def at_least(self, left: Linear, right: Linear | Amount) -> Ints:
        """Require left ≥ right. Returns the numbers of the new constraints."""
        return self._require(left - right, 0.0, np.inf)

    def equal(self, left: Linear, right: Linear | Amount) -> Ints:
        """Require left = right. Returns the numbers of the new constraints."""
        return self._require(left - right, 0.0, 0.0)

    def program(self, objective: Linear) -> Program:
        """All that has been stated, as a program that minimises the objective."""
        low, high, integer, slices = (np.concatenate(each) for each in zip(*self._variables, strict=True))
        rows, columns, values, row_low, row_high = (
            np.concatenate(each) for each in zip(*self._constraints, strict=True)
        )
        cells = rows * self.variable_count + columns
        order = np.argsort(cells, kind="stable")  # they come in long rising runs, which np.unique makes no use of
        firsts = np.flatnonzero(np.diff(cells[order], prepend=-1))
        cells, merged = cells[order[firsts]], np.add.reduceat(values[order], firsts)
        kept = np.abs(merged) > 1e-9
        rows, columns = np.divmod(cells[kept], self.variable_count)
        cost = np.bincount(objective.columns, objective.values, self.variable_count).astype(np.float64)
        return Program(
            cost,
            float(objective.constant.sum()),
            low,
            high,
            integer > 0,
            slices,
            rows,
            columns,
            merged[kept],
            row_low,
            row_high,
        )
