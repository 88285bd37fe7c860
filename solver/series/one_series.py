"""The one series that the planner asked for, with its registers added up, be they columns or rows."""

from collections import Counter

import numpy as np

from solver.series.export import Export
from solver.series.options import Options, QuestionError
from solver.series.quantities import is_energy, unit_of
from solver.series.readings import Readings, readings_in
from solver.series.registers import are_registers
from solver.series.selection import series_column
from solver.series.stamps import Stamp, text_of
from solver.study.study import Floats


def _sum(registers: Floats, *, energy: bool) -> Floats | None:
    """The sum of some registers, given as a row each.

    None unless they are energy or take turns: prices by day and by night do not add up.
    """
    if not energy and np.mean(np.count_nonzero(np.nan_to_num(registers), axis=0) > 1) > 0.1:
        return None
    return np.where(np.isnan(registers).all(axis=0), np.nan, np.nansum(registers, axis=0))


def _added(names: list[str]) -> str:
    return f"The registers {', '.join(names[:-1])} and {names[-1]} were added up."


def _of_columns(export: Export, columns: list[int], options: Options, notes: list[str]) -> tuple[Readings, bool]:
    """The numbers of a column, or the sum of several registers' columns, and whether they are energy."""
    every = [readings_in(export, each, options.decimal, notes) for each in columns]
    energy = is_energy(options.unit or every[0].unit or unit_of(export, columns[0]))
    if len(every) == 1:
        return every[0], energy
    names = [export.title(each) for each in columns]
    if (total := _sum(np.array([each.values for each in every]), energy=energy)) is None:
        raise QuestionError(f'"{options.column}" fits several columns: {"; ".join(names)}. Which is meant?', "column")
    notes.append(_added(names))
    unreadable = sorted({at for each in every for at in each.unreadable})
    total[unreadable] = np.nan
    return Readings(total, unreadable, every[0].unit), energy


def one_series(export: Export, columns: list[int], options: Options, notes: list[str]) -> tuple[Export, Readings]:
    """The table and its numbers, with registers added up. Of the rows that they have for one time, one is kept."""
    readings, energy = _of_columns(export, columns, options, notes)
    naming = series_column(export, columns[0])
    names = [] if naming is None else [text_of(cell) for cell in export.cells(naming)]
    if not are_registers(names):
        return export, readings
    registers, seen = sorted(set(names)), Counter[tuple[Stamp, str]]()
    first: dict[tuple[Stamp, int], int] = {}  # the clock shows one hour twice, so a time is told by its turn too
    heads = []
    for at, (stamp, name) in enumerate(zip(export.stamps, names, strict=True)):
        seen[stamp, name] += 1
        heads.append(first.setdefault((stamp, seen[stamp, name]), at))
    kept, places = np.unique(heads, return_inverse=True)
    values = np.full((len(registers), len(kept)), np.nan)
    values[[registers.index(name) for name in names], places] = readings.values
    if (total := _sum(values, energy=energy)) is None:
        return export, readings
    notes.append(_added(registers))
    unreadable = sorted(set(places[readings.unreadable].tolist()))
    total[unreadable] = np.nan
    return export.only(kept.tolist()), Readings(total, unreadable, readings.unit)
