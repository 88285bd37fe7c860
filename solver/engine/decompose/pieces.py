"""Cutting a program into pieces that share nothing but a few variables, which a master chooses."""

from dataclasses import dataclass

import numpy as np

from solver.engine.program import LINKING, Floats, Ints, Program

MASTER = -1


@dataclass(frozen=True, eq=False)
class Piece:
    """A part of a program, as a program of its own."""

    program: Program  # the shared variables cost nothing in it
    columns: Ints  # what its variables and rows are in the whole
    rows: Ints
    shared: Ints  # those of its variables that are the master's


def row_spans(program: Program, owner: Ints) -> tuple[Ints, Ints]:
    """The first and the last piece that each row has a variable of. The last is MASTER if it has none."""
    of_entry, filled = owner[program.columns], np.diff(program.row_starts) > 0
    first, last = np.full((2, len(filled)), MASTER)
    if filled.any():
        starts = program.row_starts[:-1][filled]
        first[filled] = np.minimum.reduceat(np.where(of_entry == MASTER, owner.max() + 1, of_entry), starts)
        last[filled] = np.maximum.reduceat(of_entry, starts)
    return np.minimum(first, last), last


def cut_up(program: Program, owner: Ints, cost: Floats, skipped: Ints) -> tuple[Ints, list[Piece]]:
    """The master's own rows, and the pieces. Rows between two pieces are left out, like the skipped ones."""
    first, last = row_spans(program, owner)
    row_owner = np.where(first == last, last, MASTER - 1)
    row_owner[skipped] = MASTER - 1
    entry_owner = row_owner[program.rows]
    order = np.argsort(entry_owner, kind="stable")
    bounds = np.searchsorted(entry_owner[order], np.arange(owner.max() + 2))
    pieces, renumbered = [], np.zeros(len(owner), dtype=np.int64)
    for number in range(owner.max() + 1):
        entries, rows = order[bounds[number] : bounds[number + 1]], np.flatnonzero(row_owner == number)
        used = owner == number
        used[program.columns[entries]] = True
        columns = np.flatnonzero(used)
        shared, renumbered[columns] = owner[columns] == MASTER, np.arange(len(columns))
        own = Program(
            np.where(shared, 0.0, cost[columns]), 0.0, program.low[columns], program.high[columns],
            program.integer[columns], np.where(shared, LINKING, program.slice[columns]),
            np.searchsorted(rows, program.rows[entries]), renumbered[program.columns[entries]],
            program.values[entries], program.row_low[rows], program.row_high[rows],
        )  # fmt: skip
        pieces.append(Piece(own, columns, rows, np.flatnonzero(shared)))
    return np.flatnonzero(row_owner == MASTER), pieces


class Extension:
    """Further variables, rows and entries for a program."""

    def __init__(self, program: Program) -> None:
        self.program = program
        self.rows, self.columns, self.values = [program.rows], [program.columns], [program.values]
        self.low: list[float] = []
        self.slices: list[int] = []
        self.row_count = len(program.row_low)

    def row(self) -> int:
        """Add a row that must be at most 0, and return its number."""
        self.row_count += 1
        return self.row_count - 1

    def variable(
        self, rows: Ints | list[int], values: Floats | list[float], *, low: float = 0.0, at: int = LINKING
    ) -> int:
        """Add a variable with these weights in these rows, in the slice `at`, and return its number."""
        column = len(self.program.cost) + len(self.low)
        self.low.append(low)
        self.slices.append(at)
        self.rows.append(np.asarray(rows))
        self.columns.append(np.full(len(rows), column))
        self.values.append(np.asarray(values))
        return column

    def built(self) -> Program:
        """The program with all that was added."""
        old, more, more_rows = self.program, len(self.low), self.row_count - len(self.program.row_low)
        rows, columns, values = np.concatenate(self.rows), np.concatenate(self.columns), np.concatenate(self.values)
        order = np.argsort(rows, kind="stable")
        return Program(
            np.append(old.cost, np.zeros(more)), old.offset, np.append(old.low, self.low),
            np.append(old.high, np.full(more, np.inf)), np.append(old.integer, np.zeros(more, dtype=bool)),
            np.append(old.slice, np.array(self.slices, dtype=np.int64)), rows[order], columns[order], values[order],
            np.append(old.row_low, np.full(more_rows, -np.inf)), np.append(old.row_high, np.zeros(more_rows)),
        )  # fmt: skip
