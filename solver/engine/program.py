"""A mixed-integer program as arrays, and what a solver makes of it."""

import hashlib
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.int64]
Bools: TypeAlias = NDArray[np.bool_]
Statuses: TypeAlias = NDArray[np.int8]  # of variables or rows in a basis
Status: TypeAlias = Literal["optimal", "feasible", "infeasible", "stopped"]

LINKING = -1


def fingerprint_of(*arrays: NDArray[Any]) -> bytes:
    """A few bytes that are the same only where all of these arrays are."""
    digest = hashlib.sha256(repr([len(each) for each in arrays]).encode())
    for each in arrays:
        digest.update(np.ascontiguousarray(each).data)
    return digest.digest()


@dataclass(frozen=True, eq=False)
class Program:
    """Minimise cost · x + offset, with low ≤ x ≤ high and row_low ≤ A x ≤ row_high."""

    cost: Floats
    offset: float
    low: Floats
    high: Floats
    integer: Bools
    slice: Ints  # that each variable belongs to, or LINKING
    rows: Ints  # the entries of A, sorted by row
    columns: Ints
    values: Floats
    row_low: Floats
    row_high: Floats

    @cached_property
    def row_starts(self) -> Ints:
        """Where each row's entries begin, and lastly where they end."""
        return np.searchsorted(self.rows, np.arange(len(self.row_low) + 1))

    @cached_property
    def scale(self) -> float:
        """What to divide costs by for a solver, whose tolerances assume numbers near 1."""
        sizes = np.sort(np.abs(self.cost[self.cost != 0]))
        middle = sizes[(len(sizes) - 1) // 2 : len(sizes) // 2 + 1]  # np.median would load all of numpy.ma
        return float(2 ** np.round(np.log2(middle.mean() / 16))) if len(sizes) else 1.0

    @cached_property
    def shape(self) -> bytes:
        """The same for two programs that differ in nothing but their numbers."""
        return fingerprint_of(self.integer, self.row_starts, self.columns)

    @cached_property
    def fingerprint(self) -> bytes:
        """The same for two programs that differ in nothing but their costs."""
        return self.shape + fingerprint_of(self.low, self.high, self.values, self.row_low, self.row_high)

    def objective(self, x: Floats) -> float:
        """What x costs."""
        return float((self.cost * x).sum() + self.offset)

    def activity(self, x: Floats) -> Floats:
        """A x: the value of each row."""
        return np.bincount(self.rows, self.values * x[self.columns], len(self.row_low)).astype(np.float64)

    def pull(self, duals: Floats) -> Floats:
        """What rows with these duals are worth to each variable."""
        return np.bincount(self.columns, self.values * duals[self.rows], len(self.cost)).astype(np.float64)

    def holds(self, x: Floats, tolerance: float = 1e-6) -> bool:
        """Whether x keeps every row. Its own bounds are not looked at."""
        activity = self.activity(x)
        return bool(np.all(activity >= self.row_low - tolerance) and np.all(activity <= self.row_high + tolerance))

    def rounded(self, x: Floats) -> Floats:
        """x within its bounds, with whole numbers where they are due."""
        return np.clip(np.where(self.integer, np.round(x), x), self.low, self.high)

    def relaxed(self) -> "Program":
        """The same program with no whole numbers."""
        return replace(self, integer=np.zeros_like(self.integer))

    def fixed(self, which: Bools, x: Floats) -> "Program":
        """The same program with some variables held at their values in x."""
        return replace(
            self, low=np.where(which, x, self.low), high=np.where(which, x, self.high), integer=self.integer & ~which
        )

    def part(self, columns: Bools, rows: Bools, x: Floats) -> "Program":
        """Some variables and rows, with every other variable held at its value in x."""
        inside = np.flatnonzero(rows[self.rows])
        own_rows, own_columns = np.flatnonzero(rows), np.flatnonzero(columns)
        row, column, value = np.searchsorted(own_rows, self.rows[inside]), self.columns[inside], self.values[inside]
        kept = columns[column]
        shift = np.bincount(row[~kept], value[~kept] * x[column[~kept]], len(own_rows))
        return Program(
            self.cost[own_columns], 0.0, self.low[own_columns], self.high[own_columns], self.integer[own_columns],
            self.slice[own_columns], row[kept], np.searchsorted(own_columns, column[kept]), value[kept],
            self.row_low[own_rows] - shift, self.row_high[own_rows] - shift,
        )  # fmt: skip

    def of_rows(self, rows: Bools) -> "Program":
        """Some rows, with every variable."""
        inside, renumbered = rows[self.rows], np.cumsum(rows) - 1
        return replace(
            self, rows=renumbered[self.rows[inside]], columns=self.columns[inside], values=self.values[inside],
            row_low=self.row_low[rows], row_high=self.row_high[rows],
        )  # fmt: skip

    def rows_with(self, columns: Bools) -> Bools:
        """Which rows have any of these variables."""
        return np.bincount(self.rows[columns[self.columns]], minlength=len(self.row_low)) > 0


@dataclass(frozen=True, eq=False)
class Start:
    """Where the fast method left the periods of one year. A year much like it is solved sooner from there."""

    bases: tuple[tuple[Statuses, Statuses], ...] = ()  # of each period's own variables and rows
    earlier: object = None  # what the whole run found, as `decompose/earlier.py` keeps it; the same in each year

    def __reduce__(self) -> tuple[type["Start"], tuple[object]]:
        """Only the bases go to another process. The rest is large, and holds HiGHS's own objects."""
        return Start, (self.bases,)


Starts: TypeAlias = tuple[Start, ...]  # for each year


@dataclass(frozen=True, eq=False)
class Solution:
    """What a solver found. `infeasible` also covers an unbounded program: solvers do not reliably tell them apart."""

    status: Status
    x: Floats = field(default_factory=lambda: np.zeros(0))
    objective: float = np.inf
    bound: float = -np.inf
    duals: Floats | None = None  # of the rows, with the integer variables fixed
    solver: str = ""
    method: str = "direct"
    starts: Starts = ()

    @property
    def found(self) -> bool:
        """Whether it has a plan."""
        return self.status in ("optimal", "feasible")


def relative_gap(objective: float, bound: float) -> float:
    """How far a cost is above a bound, as a share of the cost."""
    if not np.isfinite(objective) or not np.isfinite(bound):
        return np.inf
    return max(objective - bound, 0.0) / max(abs(objective), 1.0)


def judged(solution: Solution, gap: float) -> Solution:
    """The solution as `optimal` if the gap is proven and as `feasible` if not, whatever the solver called it."""
    if not solution.found:
        return solution
    bound = min(solution.bound, solution.objective)
    return replace(
        solution, bound=bound, status="optimal" if relative_gap(solution.objective, bound) <= gap + 1e-9 else "feasible"
    )
