"""Splitting each month's tariff periods into cold, usual and mild parts.

A month's mean has no cold days, so plant for the mean seems to do all winter. The coldest fifth of each period's hours
becomes its cold part, the mildest two fifths its mild part, and the rest its usual part. `split_hours` finds them in an
hourly year, and `split_months` in a normal distribution around each month's mean. Either gives a Split, which makes
the rows of the monthly sheets.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from statistics import NormalDist
from typing import Any

import numpy as np

from solver.study.study import Floats, Ints
from solver.study.timeline.period_parts import PARTS, part_name, temperature_of
from solver.text.calendar import MONTHS

SHARES = (0.2, 0.4, 0.4)  # of a period's hours, from cold to mild
SPELLS = 2.0  # in a month, where no hours tell: an assumption of ours, of some three days each


@dataclass(frozen=True, eq=False)
class Split:
    """A year's months split into periods. Arrays have a row for each month and a column for each of the `periods`."""

    periods: tuple[str, ...]
    hours: Floats
    outdoor: Floats | None  # the mean, in °C
    workdays: tuple[float | None, ...]  # how often a store can cycle in each month: once for each cold spell
    cell_of: Ints | None = None  # from an hourly year: where each of its hours is in a flattened array

    def sums(self, hourly: Floats) -> Floats:
        """The sum in each month and period, of a value for each hour of the year that was split."""
        assert self.cell_of is not None
        return np.bincount(self.cell_of, hourly, self.hours.size).astype(np.float64).reshape(self.hours.shape)

    def means(self, hourly: Floats, weights: Floats | None = None) -> Floats:
        """As `sums`, but the weighted means. They are plain means where the weights are all 0."""
        plain = self.sums(hourly) / np.maximum(self.hours, 1)
        if weights is None:
            return plain
        total = self.sums(weights)
        return np.where(total > 0, self.sums(hourly * weights) / np.where(total > 0, total, 1), plain)

    def rows(self, values: Floats, **by_month: Sequence[Any]) -> list[dict[str, Any]]:
        """The rows of a monthly sheet with a column for each period, and the further columns given `by_month`.

        If `values` has only one column, that holds for all periods.
        """
        values = np.broadcast_to(values, self.hours.shape)
        return [
            {"Month": name}
            | {p: float(values[month, at]) if self.hours[month, at] else None for at, p in enumerate(self.periods)}
            | {column: cells[month] for column, cells in by_month.items()}
            for month, name in enumerate(MONTHS)
        ]

    def hours_rows(self) -> list[dict[str, Any]]:
        """The rows of the sheet Hours."""
        return [
            row | {period: row[period] or 0 for period in self.periods}
            for row in self.rows(self.hours, Workdays=self.workdays)
        ]

    def heat_rows(self, gwh: Floats | None) -> list[dict[str, Any]]:
        """The rows of the sheet Heat load. With no loads they hold only the weather, as for districts alone."""
        rows = [{"Month": name} for name in MONTHS] if gwh is None else self.rows(gwh)
        if self.outdoor is None:
            return rows
        means = np.average(self.outdoor, 1, self.hours).tolist()
        return [
            row | {"Outdoor temperature": mean} | {temperature_of(period): own[period] for period in self.periods}
            for row, own, mean in zip(rows, self.rows(self.outdoor), means, strict=True)
        ]


def _names(periods: Sequence[str]) -> tuple[str, ...]:
    """The names of the periods' parts. A year's only period may be called "", and then gives Cold, Usual and Mild."""
    return tuple(part_name(period, part) if period else part.title() for period in periods for part in PARTS)


def _cells(times: Sequence[datetime], periods: Sequence[str]) -> tuple[list[str], Ints]:
    """The periods in order, and each hour's place among the months' periods."""
    names = {name: at for at, name in enumerate(dict.fromkeys(periods))}
    return list(names), np.array([(t.month - 1) * len(names) + names[p] for t, p in zip(times, periods, strict=True)])


def _of_hours(periods: Sequence[str], cell_of: Ints, outdoor: Floats | None, workdays: Sequence[float | None]) -> Split:
    hours = np.bincount(cell_of, minlength=12 * len(periods)).astype(np.float64).reshape(12, -1)
    split = Split(tuple(periods), hours, None, tuple(workdays), cell_of)
    return split if outdoor is None else replace(split, outdoor=split.means(outdoor))


def unsplit_hours(times: Sequence[datetime], periods: Sequence[str], outdoor: Floats | None) -> Split:
    """A year by its tariff periods alone, with no cold parts. A store can cycle on each day that has two of them."""
    changes = Counter(day for day, _ in set(zip((time.date() for time in times), periods, strict=True)))
    workdays = Counter(day.month for day, count in changes.items() if count > 1)
    return _of_hours(*_cells(times, periods), outdoor, [workdays.get(month) for month in range(1, 13)])


def _spells(days: Ints, need: Floats) -> float:
    """How many runs a month's coldest days come in."""
    _, day_of = np.unique(days, return_inverse=True)
    daily = np.bincount(day_of, need) / np.bincount(day_of)
    coldest = np.sort(np.argsort(-daily, kind="stable")[: max(round(SHARES[0] * len(daily)), 1)])
    return 1.0 + np.count_nonzero(np.diff(coldest) > 1)


def split_hours(
    times: Sequence[datetime], periods: Sequence[str], heat_mw: Floats | None, outdoor: Floats | None
) -> Split:
    """Split a whole year, given each hour's tariff period. Hours are ranked by heat load, and then by the weather."""
    month, days = np.array([(time.month - 1, time.toordinal()) for time in times]).T
    names, whole = _cells(times, periods)
    load, cold = (np.zeros(len(times)) if each is None else each for each in (heat_mw, outdoor))
    ranked = np.lexsort((cold, -load))
    cell_of = whole * len(PARTS)
    for first in np.unique(cell_of):
        own = ranked[cell_of[ranked] == first]
        cell_of[own] += np.searchsorted(np.cumsum(SHARES), (np.arange(len(own)) + 0.5) / len(own))
    need = load if np.ptp(load) else -cold
    spells = tuple(_spells(days[month == each], need[month == each]) for each in range(12))
    return _of_hours(_names(names), cell_of, outdoor, spells)


def split_months(
    hours: Mapping[str, Sequence[float]], outdoor: Sequence[float], spread: float | Sequence[float]
) -> Split:
    """Split a year that is known only by month: each tariff period's hours, and the mean temperatures.

    `spread` is the standard deviation in K of the hours' temperatures around their month's mean: one figure, or twelve.
    """
    normal = NormalDist()
    heights = [0.0, *(normal.pdf(normal.inv_cdf(share)) for share in np.cumsum(SHARES)[:-1]), 0.0]
    offsets = np.tile(-np.diff(heights) / SHARES, len(hours))  # each part's mean, in standard deviations
    own = np.array(outdoor, dtype=float)[:, None] + np.reshape(spread, (-1, 1)) * offsets
    shared = np.kron(np.array(list(hours.values()), dtype=float).T, SHARES).astype(np.float64)
    return Split(_names(list(hours)), shared, own, (SPELLS,) * 12)
