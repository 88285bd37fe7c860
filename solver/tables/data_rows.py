"""Telling a table's data rows from its totals, subheadings and footnotes."""

import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from typing import TypeAlias

from solver.errors import Place, Problem, warning_at
from solver.tables.columns import Sheet
from solver.text.calendar import MONTHS, month_of
from solver.text.cells import Fault, Grid, Value, brief, is_dash, shown
from solver.text.language import N_
from solver.text.messages import message
from solver.text.names import fold, is_bare_total, is_mean, is_statistic, is_total, nearest
from solver.text.numbers import is_numeric, readings_of
from solver.warning_kinds import Kind

Cells: TypeAlias = Mapping[int, Value]
LONE_NAME = N_('"{name}" has nothing else in its row, so it is left out.')


@dataclass
class _Sums:
    """The sum of each column over the rows so far."""

    totals: dict[int, float] = field(default_factory=dict)
    counts: Counter[int] = field(default_factory=Counter)

    def add(self, row: Cells) -> None:
        for at, cell in row.items():
            for number in readings_of(cell)[:1]:
                self.totals[at] = self.totals.get(at, 0.0) + number
                self.counts[at] += 1

    def _holds(self, at: int, cell: Value, *, mean: bool = False) -> bool:
        wanted = self.totals.get(at, 0.0) / (max(self.counts[at], 1) if mean else 1)
        return isinstance(cell, Fault) or any(math.isclose(x, wanted, rel_tol=1e-3) for x in readings_of(cell))

    def match(self, row: Cells) -> bool:
        """Whether a row holds the sums. Beside a sum it may hold means, as of prices and temperatures."""
        figures = [(at, cell) for at, cell in row.items() if is_numeric(cell) or isinstance(cell, Fault)]
        unsummed = [(at, cell) for at, cell in figures if not self._holds(at, cell)]
        return (
            bool(self.counts)
            and len(unsummed) < len(figures)
            and all(self._holds(at, cell, mean=True) for at, cell in unsummed)
        )


@dataclass
class Body:
    """The cells under a header row, in the columns that may be read, from which the data rows are picked."""

    sheet: Sheet
    title: str
    rows: Grid
    columns: Mapping[str, int]  # where each of ours stands
    problems: list[Problem]

    @property
    def _key_at(self) -> int:
        return self.columns[self.sheet.key.name]

    def data_rows(self) -> list[int]:
        """The numbers of the rows that hold data. Some of those left out get a warning."""
        if self.sheet.monthly:
            return self._months()
        if self.sheet.hourly:
            return self._hours()
        if self.sheet.layout == "rules":
            return list(self.rows)
        if self.sheet.layout == "changes":
            last = self._last_full_row()
            return [number for number in self.rows if number <= last]
        return self._named()

    def _last_full_row(self) -> int:
        return max((number for number, row in self.rows.items() if row.keys() != {self._key_at}), default=0)

    def _has_numbers(self, row: Cells) -> bool:
        return any(is_numeric(cell) for at, cell in row.items() if at != self._key_at)

    def _leave_out(self, number: int, why: str) -> None:
        wording = message(why, name=brief(self.rows[number][self._key_at]))
        self.problems.append(warning_at(Place(self.title, number, self._key_at), Kind.ROW_LEFT_OUT, wording))

    def _months(self) -> list[int]:
        """The data rows of a monthly sheet. A row that may be a misspelt month is kept, so that it is reported."""
        months = {number: month_of(row.get(self._key_at)) for number, row in self.rows.items()}
        complete = len(set(months.values()) - {None}) == 12
        kept = []
        for number, row in self.rows.items():
            key = row.get(self._key_at)
            if months[number]:
                kept.append(number)
            elif _labelled_statistic(row):
                continue
            elif not complete:
                if self._has_numbers(row) or nearest(shown(key), MONTHS):
                    kept.append(number)
            elif key is not None and self._has_numbers(row):
                if isinstance(key, float) and key < 1900:  # a thirteenth month, rather than a year's total
                    kept.append(number)
                else:
                    self._leave_out(number, N_('"{name}" is not a month, so it is left out.'))
        return kept

    def _hours(self) -> list[int]:
        """The data rows of a sheet of hours, without the totals and footnotes under them."""
        keys = {number: row.get(self._key_at) for number, row in self.rows.items()}
        timed = {n for n, key in keys.items() if isinstance(key, datetime) or shown(key).lstrip()[:1].isdigit()}
        last = max(timed, default=0)
        sums = _Sums()
        if last and last < max(self.rows):
            for number in timed:
                sums.add(self.rows[number])
        kept = []
        for number, row in self.rows.items():
            if number not in timed and (_labelled_statistic(row) or not self._has_numbers(row)):
                continue
            if number > last > 0 and sums.match(row) and not isinstance(keys[number], Fault):
                continue
            if number > last > 0 and isinstance(keys[number], str) and len(row) < len(self.rows[last]):
                self._leave_out(number, N_('"{name}" is not a time, so it is left out.'))
            else:
                kept.append(number)
        return kept

    def _named(self) -> list[int]:
        """The data rows of a sheet of named things, without totals, subheadings and footnotes."""
        sums, last = _Sums(), self._last_full_row()
        parts = Counter(fold(shown(row.get(self._key_at))) for row in self.rows.values())
        kept = []
        for number, row in self.rows.items():
            label = shown(key := row.get(self._key_at))
            if self._is_subtotal(row, parts[fold(label)]) or self._is_total(row, sums):
                continue
            if isinstance(key, str) and len(row) == 1:
                if ":" in label or len(label.split()) > 4:
                    continue
                apart = number > last and number - 1 not in self.rows
                if self.sheet.lone_names == "left out" or (apart and self.sheet.lone_names == "kept among rows"):
                    self._leave_out(number, LONE_NAME)
                    continue
            kept.append(number)
            sums.add(row)
        return kept

    def _is_subtotal(self, row: Cells, namesakes: int) -> bool:
        """Whether the row is a building's part called Total, beside its other parts."""
        return namesakes > 1 and is_bare_total(shown(row.get(self.columns.get(self.sheet.second_key, 0))))

    def _is_total(self, row: Cells, sums: _Sums) -> bool:
        places = (self.columns.get(column.name, 0) for column in self.sheet.columns if column.kind != "number")
        words = [shown(row[at]) for at in places if at in row and not is_dash(row[at])]
        if not all(is_total(word) or is_mean(word) for word in words):
            return False
        if not words:
            return sums.match(row) or not self._has_numbers(row)
        if self.sheet.lone_names == "kept":
            return sums.match(row) or len(row) == 1
        if self.sheet.lone_names == "kept among rows":
            return sums.match(row) or len(row) == 1 or (bool(sums.counts) and is_bare_total(words[0]))
        return True


def _labelled_statistic(row: Cells) -> bool:
    return is_statistic(next((cell for cell in row.values() if isinstance(cell, str)), ""))
