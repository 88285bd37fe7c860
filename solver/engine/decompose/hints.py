"""What the fast method must be told of a model, beyond its program."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias

import numpy as np

from solver.engine.program import Floats, Ints, Program, Start

QUICK_HOURS = 2000  # in fewer, an exact optimum takes no time to speak of
TIE_UNIT = 1e6  # money, in the rows that tie the dearest future's variable to each future's cost


@dataclass(frozen=True, eq=False)
class Switch:
    """The variables of one plant with a minimum load."""

    on: Ints
    output: Ints
    floor: float  # the minimum load, as a share of the total size
    size: float  # the total size is this, plus the variables `growth` times their weights
    growth: Ints
    weights: Floats
    priced: bool  # being on has a cost or a rule of its own, as with starts
    least_on: int = 1  # hours
    least_off: int = 1
    starts: Ints | None = None
    plain: bool = False  # it has no rule but its minimum load, and one way to run

    def least_output(self, x: Floats) -> float:
        """Its minimum load in MW, with the sizes in x."""
        return self.floor * (self.size + float(x[self.growth] @ self.weights))

    def leaning(self, x: Floats) -> Floats:
        """From 0 for off to 1 for on. Where nothing prices the on variable, only the output tells."""
        lowest = self.least_output(x)
        if lowest < 1e-6:
            return np.zeros(len(self.on))
        by_output: Floats = np.minimum(x[self.output] / lowest, 1.0)
        if not self.priced:
            return by_output
        return np.maximum(x[self.on], by_output) if len(self.growth) else x[self.on]

    def renumbered(self, new: Ints) -> "Switch":
        """The same switch in a piece, where `new` has the number of each variable."""
        starts = None if self.starts is None else new[self.starts]
        return replace(self, on=new[self.on], output=new[self.output], growth=new[self.growth], starts=starts)


@dataclass(frozen=True, eq=False)
class Direction:
    """The variables of a store in the slices where it must be either charging (on) or not."""

    on: Ints
    charge: Ints
    discharge: Ints

    def leaning(self, x: Floats) -> Floats:
        """From 0 for discharging to 1 for charging."""
        return x[self.charge] / np.maximum(x[self.charge] + x[self.discharge], 1e-9)

    def renumbered(self, new: Ints) -> "Direction":
        """The same store in a piece, where `new` has the number of each variable."""
        return Direction(new[self.on], new[self.charge], new[self.discharge])


@dataclass(frozen=True, eq=False)
class StoreFlows:
    """The variables of one store."""

    level: Ints
    charge: Ints
    discharge: Ints
    growth: Ints  # the choices that add to its size
    efficiency: float
    kept: float  # of its level, from one hour to the next
    daily_heat: bool  # it holds heat, for hours or days

    def renumbered(self, new: Ints) -> "StoreFlows":
        """The same store in a piece, where `new` has the number of each variable."""
        level, charge, discharge, growth = (
            new[each] for each in (self.level, self.charge, self.discharge, self.growth)
        )
        return replace(self, level=level, charge=charge, discharge=discharge, growth=growth)


OnOff: TypeAlias = Switch | Direction
Opposed: TypeAlias = tuple[Ints, Ints, float]  # flows that must not both run, and the first's worth in the second


def lesser_flows(opposed: Sequence[Opposed], x: Floats) -> Ints:
    """The variable of the lesser flow, in each slice where two opposed flows both run."""
    found = (
        np.where(x[first] * ratio >= x[second], second, first)[np.minimum(x[first], x[second]) > 1e-6]
        for first, second, ratio in opposed
    )
    return np.concatenate([np.zeros(0, dtype=np.int64), *found])


@dataclass(frozen=True, eq=False)
class YearHints:
    """Which variables and rows make up one operating year, and what they mean."""

    name: str  # to show while it is being worked on; blank if it is the only one
    slices: range
    weight: float  # how many times its own cost counts in the objective
    tie: int | None  # the row that holds the dearest future's variable above its own future's cost
    peaks: Ints  # billed peaks
    others: Ints  # further variables for the whole year that are no part of a choice
    limits: Ints  # rows over the whole year, with an upper bound only
    prices: Floats  # a guess of what a unit of each is worth
    levels: Sequence[
        tuple[Ints, Floats | None]
    ]  # by store and hour; if it keeps for weeks, with a guess of their worth
    switches: Sequence[OnOff]
    opposed: Sequence[Opposed]
    stores: Sequence[StoreFlows]
    balances: tuple[Ints, Ints]  # the rows for heat, and for electricity
    start: Start | None = None  # of a year like it


@dataclass(frozen=True, eq=False)
class Hints:
    """The years of a program, and where to start the search for its choices."""

    years: Sequence[YearHints]
    cost: Floats  # of each variable, before a future's weight
    guess: Floats  # for the linking variables and the levels: values that their own rows allow
    reach: Floats  # and a large step
    trifling: Floats  # for a purchase, about the amount below which it is not worth making; else 0
    misses: Ints  # variables, at 0 in the program, by which the balances could be missed
    dearest: int | None  # the variable for the dearest future's cost

    @property
    def alone(self) -> bool:
        """Whether there is only one year."""
        return len(self.years) == 1

    @property
    def switched(self) -> bool:
        """Whether anything is on or off by the hour."""
        return any(year.switches for year in self.years)

    @property
    def sizes_switches(self) -> bool:
        """Whether the size of any on/off plant is to be chosen."""
        return any(isinstance(each, Switch) and len(each.growth) for year in self.years for each in year.switches)

    @property
    def short(self) -> bool:
        """Whether there are so few hours that the whole model closes a small gap sooner than the fast method."""
        return self.years[-1].slices.stop <= QUICK_HOURS

    @property
    def ties(self) -> Ints:
        """The rows that hold the dearest future's variable above each future's cost."""
        return np.array([year.tie for year in self.years if year.tie is not None], dtype=np.int64)

    def with_dearest(self, program: Program, x: Floats) -> Floats:
        """x, with the variable for the dearest future's cost set to that cost."""
        if self.dearest is not None:
            x[self.dearest] += (program.row_low - program.activity(x))[self.ties].max()
        return x
