"""From a file's own steps to whole hours."""

from datetime import tzinfo

import numpy as np

from solver.errors import refusal
from solver.series.options import SHORT_GAP_HOURS, QuestionError
from solver.series.quantities import is_energy
from solver.series.stamps import HOUR
from solver.series.timing import clock_times
from solver.study.study import Floats, Ints

_MOST_FILLED = 0.1


def per_step(utc: Ints, values: Floats, unit: str, notes: list[str], *, ends: bool) -> tuple[Ints, Floats]:
    """The times that the column has values at, and the value of each step. A running total becomes its rises."""
    known = values[~np.isnan(values)]
    if len(known) > 48:  # a column may have values only on the hour or half hour, among rows for every quarter
        used = np.isin(utc % HOUR, utc[~np.isnan(values)] % HOUR)
        utc, values = utc[used], values[used]
    step = float(np.median(np.diff(utc))) if len(utc) > 1 else HOUR
    if is_energy(unit) and step > 1.5 * HOUR:
        raise refusal(f"The file has {unit} for every {step / HOUR:g} hours. It needs a value for each hour or less.")
    if (
        is_energy(unit)
        and len(known) > 48
        and np.all(np.diff(known) >= 0)
        and known[-1] - known[0] > 20 * np.diff(known).max() > 0
    ):
        notes.append("The values only ever rise, so they are taken as a meter's running total.")
        rises = np.where(np.diff(utc) <= step, np.diff(values), np.nan)
        values = np.append(np.nan, rises) if ends else np.append(rises, np.nan)
    if step < HOUR:
        notes.append(f"Steps shorter than an hour were {'summed' if is_energy(unit) else 'averaged'}.")
        if not unit:
            notes.append("The file gives no unit. If its values are energy, give the unit, so that they are summed.")
    elif minute := int(np.median(utc % HOUR)) // 60:
        notes.append(f"The readings are at {minute} minutes past. Each counts for the hour in which it falls.")
    return utc, values


def by_hour(utc: Ints, values: Floats, wanted: Ints, *, energy: bool) -> tuple[Floats, Floats]:
    """Each hour's value from the steps that it has, and the share of it that they cover."""
    gaps = np.diff(utc)
    length = np.minimum(np.minimum(np.append(gaps, HOUR), np.append(HOUR, gaps)), HOUR)
    if not energy and np.any(utc % 900) and np.any(gaps[gaps < HOUR] % min(np.median(gaps), HOUR)):
        length = np.full(len(utc), HOUR)  # readings at odd times, as at airports, count alike
    hour = (utc - wanted[0]) // HOUR
    used = ~np.isnan(values) & (hour >= 0) & (hour < len(wanted))
    covered = np.bincount(hour[used], length[used], len(wanted)) / HOUR
    total = np.bincount(hour[used], (values if energy else values * (length / HOUR))[used], len(wanted))
    return np.divide(total, covered, out=np.full(len(wanted), np.nan), where=covered > 0), covered


def fill_gaps(values: Floats, wanted: Ints, zone: tzinfo, max_gap: int | None, notes: list[str]) -> list[int]:
    """Fill short gaps in place, on a straight line between their neighbours. Returns the hours filled."""
    missing = np.flatnonzero(np.isnan(values))
    if not len(missing):
        return []
    if len(missing) == len(values):
        raise QuestionError(
            f"The column has no values from {clock_times(zone, wanted[:1])[0]:%Y-%m-%d} to "
            f"{clock_times(zone, wanted[-1:])[0]:%Y-%m-%d}. Is it the right column, and the right year?",
            "column",
        )
    gaps = np.split(missing, np.flatnonzero(np.diff(missing) > 1) + 1)
    longest = max(gaps, key=len)
    length = "1 hour" if len(longest) == 1 else f"{len(longest):,} hours"
    where = f"{length} from {clock_times(zone, wanted[longest[:1]])[0]:%Y-%m-%d %H:%M}"
    if len(longest) > (SHORT_GAP_HOURS if max_gap is None else max_gap):
        raise QuestionError(
            f"The file has a gap of {where}, which is too long to fill unasked. How long a gap may be filled "
            "with a straight line?",
            "max_gap",
        )
    if max_gap is None and len(missing) > max(_MOST_FILLED * len(values), SHORT_GAP_HOURS):
        raise QuestionError(
            f"{len(missing):,} of {len(values):,} hours have no value, which is too many to fill unasked. How "
            "long a gap may be filled with a straight line?",
            "max_gap",
        )
    known = np.flatnonzero(~np.isnan(values))
    values[missing] = np.interp(missing, known, values[known])
    filled = "1 missing hour was" if len(missing) == 1 else f"{len(missing):,} missing hours were"
    notes.append(f"{filled} filled in. The longest gap is {where}.")
    return [int(index) for index in missing]
