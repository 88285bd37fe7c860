"""Rows that are not hours: totals, which are left out, and rows that cannot be read, which are quoted."""

import re
from collections import Counter, defaultdict
from datetime import date

import numpy as np

from solver.series.export import Export, Stray
from solver.series.options import Options, QuestionError
from solver.series.readings import Readings
from solver.series.signs import plainly_signed
from solver.series.stamps import DAY, date_of, date_order, stamp_of, text_of
from solver.series.time_columns import Row, cell_at, has_figure, numeric
from solver.study.study import Floats, Ints
from solver.text.names import is_statistic, is_total
from solver.text.numbers import readings_of

_LONGEST_STEP = 3 * 3600  # by the clock, an hour can look like two


def _quoted(row: Row) -> str:
    text = "; ".join(text_of(cell) for cell in row if cell != "")
    return f'"{text[:97]}..."' if len(text) > 100 else f'"{text}"'


def _labelled(row: Row) -> bool:
    return any(
        isinstance(cell, str) and (is_statistic(cell) or is_total(re.sub(r"(?i)^\w+(?=summ[ae]\b)", "", cell)))
        for cell in row
    )


def _about(value: float, total: float) -> bool:
    return value != 0 and abs(value - total) <= 0.005 * abs(total)


def _month(moment: int) -> date:
    return date_of(moment // DAY).replace(day=1)


def _totals(export: Export, values: Floats, moments: Ints, order: str) -> set[int]:
    """The rows that are totals although they have a time, which is usually that of their first or last hour."""
    times: list[int] = moments.tolist()
    count = Counter(times)
    twins = {at for at, moment in enumerate(times) if count[moment] > 1}
    if len(twins) > len(times) / 3:  # several series
        return set()
    undated = {at for at, stamp in enumerate(export.stamps) if stamp.clock is None}
    midnights = {
        times[at] - DAY for at, stamp in enumerate(export.stamps) if stamp.clock and stamp.clock.seconds == DAY
    }
    found = {at for at in undated if at in twins or times[at] in midnights}
    usual = float(np.nanmedian(np.abs(values))) if not np.isnan(values).all() else 0.0
    minutes = Counter(moment % 3600 for moment in times)
    rare = max(minutes.values()) / 10
    apart = {at for at, moment in enumerate(times) if minutes[moment % 3600] < rare}  # 23:59
    suspects = (twins | undated | apart | {0, len(times) - 1}) - found
    large = {at for at in suspects if abs(values[at]) > 3 * usual}
    smallest = {times[at]: at for at in sorted(large & twins, key=lambda at: -abs(values[at]))}
    crowded = Counter(times[at] for at in large)
    large -= {at for moment, at in smallest.items() if crowded[moment] == count[moment]}
    sums: dict[object, float] = defaultdict(float)
    for at in np.flatnonzero(~np.isnan(values)).tolist() if large else ():
        if at not in large and at not in found:
            for group in (times[at] // DAY, _month(times[at]), "all"):
                sums[group] += values[at]

    def spans_hours(at: int) -> bool:
        """Whether the row's own start and end are far apart."""
        stamps = (stamp_of(cell) for cell in export.rows[at] if not numeric(cell))
        ends = [moment for stamp in stamps if stamp and stamp.clock and (moment := stamp.moment(order)) is not None]
        return len(ends) > 1 and max(ends) - min(ends) > _LONGEST_STEP

    ordinary = range(1, len(times) - 1, max(len(times) // 20, 1))
    by_span = sum(map(spans_hours, ordinary)) < len(ordinary) / 2
    by_label = sum(_labelled(export.rows[at]) for at in ordinary) < len(ordinary) / 2
    for at in suspects:
        moment = times[at]
        groups = (moment // DAY, (moment - 1) // DAY, _month(moment), _month(moment - 1), "all")
        summed = at in large and any(_about(values[at], sums.get(group, 0)) for group in groups)
        labelled = by_label and _labelled(export.rows[at])
        if (
            (by_span and spans_hours(at))
            or (labelled and (at in twins or at in large or at in apart))
            or (summed and (at in twins or at in undated or at in apart))
        ):
            found.add(at)
    return found


def _is_lost_hour(export: Export, stray: Stray, column: int, values: Floats, moments: Ints) -> bool:
    """Whether a row whose time cannot be read was an hour: it looks like the others, or stands in a gap."""

    def shape(row: Row) -> int:
        return sum(len(re.findall(r"\d+", text_of(cell_at(row, at)))) for at in export.time_columns)

    cell = cell_at(stray.row, column)
    numbers = readings_of(plainly_signed(cell) if isinstance(cell, str) else cell)
    if _labelled(stray.row) or any(_about(number, float(np.nansum(values))) for number in numbers):
        return False
    if shape(stray.row) >= shape(export.rows[len(export.rows) // 2]) > 0:
        return True
    steps = np.abs(np.diff(moments[max(stray.before - 25, 0) : stray.before + 25]))
    inside = 0 < stray.before < len(moments)
    return inside and bool(abs(moments[stray.before] - moments[stray.before - 1]) > np.median(steps))


def hours_only(
    export: Export, column: int, readings: Readings, options: Options, years: set[int], notes: list[str]
) -> tuple[Export, Floats]:
    """The rows that are hours or parts of hours, and their values. Only faults in `years`, if any, stop the import."""
    order = date_order(export.stamps, options.dates)
    found = [stamp.moment(order) for stamp in export.stamps]
    dated = [at for at, moment in enumerate(found) if moment is not None]
    if not dated:
        raise QuestionError(
            f"The date in the row {_quoted(export.rows[0])} does not exist. Which comes first?", "dates"
        )
    moments = np.array([found[at] for at in dated], dtype=np.int64)
    totals = {dated[at] for at in _totals(export.only(dated), readings.values[dated], moments, order)}
    kept = [at for at in dated if at not in totals]
    hours, values = export.only(kept), readings.values[kept]
    moments = np.array([found[at] for at in kept], dtype=np.int64)

    def matters(before: int) -> bool:
        near = moments[max(before - 1, 0) : before + 1].tolist()
        return not years or any(_month(moment + shift).year in years for moment in near for shift in (-DAY, DAY))

    def place(at: int) -> int:
        return int(np.searchsorted(kept, at))

    impossible = [Stray(place(at), export.rows[at]) for at, moment in enumerate(found) if moment is None]
    strays = [stray for stray in hours.strays + impossible if has_figure(cell_at(stray.row, column))]
    lost = [_is_lost_hour(hours, stray, column, values, moments) for stray in strays]
    others = [export.rows[at] for at in sorted(totals)]
    others += [stray.row for stray, bad in zip(strays, lost, strict=True) if not bad]
    if others:
        notes.append(
            f"The row {_quoted(others[0])} is not an hour's value, and was left out."
            if len(others) == 1
            else f"{len(others):,} rows such as {_quoted(others[0])} are not hours' values, and were left out."
        )
    faults = [("time", stray) for stray, bad in zip(strays, lost, strict=True) if bad]
    faults += [("value", Stray(place(at), export.rows[at])) for at in readings.unreadable if at not in totals]
    faults = [(what, stray) for what, stray in faults if matters(stray.before)]
    if faults:
        what, stray = faults[0]
        more = {1: "", 2: ", nor can 1 more row"}.get(len(faults), f", nor can {len(faults) - 1:,} more rows")
        message = f"The {what} in the row {_quoted(stray.row)} cannot be read{more}."
        if what == "value" and export.headers and len(stray.row) > len(export.headers[0]):
            message += " It has more cells than the header: a comma may be both its separator and its decimal mark."
        if options.unreadable != "skip":
            raise QuestionError(f"{message} Correct the file; or are such rows to be skipped?", "unreadable", "skip")
        notes.append(f"{message} Skipped, as asked.")
    return hours, values
