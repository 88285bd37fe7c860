"""Cells that are formulas in the workbook, and plain values in every other medium.

Only these classes are ever written as formulas, so no text of a planner's can become one.
"""

from dataclasses import dataclass
from typing import Self


@dataclass(frozen=True)
class Cells:
    """One cell of a table on the same page, or a run of them in a column. Rows and columns count from 0."""

    table: str  # its title
    column: int
    first: int
    last: int | None = None
    fixed: bool = False  # written with $


class Live:
    """A value that knows the formula which gives it."""

    formula: str  # with {0}, {1} and so on for what it reads
    reads: tuple[Cells, ...]

    def calculated(self, formula: str, reads: tuple[Cells, ...]) -> Self:
        """The same value, with its formula."""
        self.formula, self.reads = formula, reads
        return self


class LiveNumber(Live, float):
    """The value of a formula that gives a number."""


class LiveText(Live, str):
    """The value of a formula that has no number to give, such as "never"."""


def live(value: float | str, formula: str, *reads: Cells) -> LiveNumber | LiveText:
    """A cell with a formula. The value must be what the formula gives: it is shown until Excel calculates again."""
    return (LiveText(value) if isinstance(value, str) else LiveNumber(value)).calculated(formula, reads)
