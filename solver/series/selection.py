"""Files that hold several series in one column: which rows are meant."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import replace

from solver.series.export import Export
from solver.series.options import QuestionError
from solver.series.registers import without_register
from solver.series.rows import Entry
from solver.series.stamps import text_of
from solver.series.time_columns import Row, cell_at
from solver.text.names import fold

_MOST_NAMED = 12


def series_column(export: Export, values: int) -> int | None:
    """The column that says which series a row belongs to, if most times have several rows. Else None."""
    times = Counter(export.stamps)
    if len(times) > 0.9 * len(export.stamps):
        return None
    ranked = []
    for column in set(range(export.width)) - {values, *export.time_columns}:
        cells = export.cells(column)
        told = len(set(zip(export.stamps, cells, strict=True)))
        if told > 1.1 * len(times) and (kinds := len(set(cells))) <= 4 * max(times.values()):
            ranked.append((-told, kinds, column))
    return min(ranked)[2] if ranked else None


def _series_in(export: Export, column: int) -> list[str]:
    """The names that tell the series apart, with a flow's registers as one."""
    names = sorted({text_of(cell) for cell in export.cells(column)} - {""})
    flows = Counter(map(without_register, names))
    return list(dict.fromkeys(flow if flows[flow := without_register(name)] > 1 and flow else name for name in names))


def which_rows(export: Export, values: int) -> str:
    """A question that names the file's series. Empty if it has but one."""
    if (column := series_column(export, values)) is None:
        return ""
    names = _series_in(export, column)
    more = f" and {len(names) - _MOST_NAMED:,} more" if names[_MOST_NAMED:] else ""
    return (
        f'It seems to hold several series, by the column "{export.label(column)}": '
        f"{', '.join(names[:_MOST_NAMED])}{more}. Which rows are meant?"
    )


def _only(export: Export, columns: list[int], cells: set[Entry]) -> Export:
    def holds(row: Row) -> bool:
        return any(cell_at(row, at) in cells for at in columns)

    own = replace(export, strays=[stray for stray in export.strays if holds(stray.row)])
    return own.only(at for at, row in enumerate(export.rows) if holds(row))


def _holding(export: Export, values: int, text: str) -> Export | None:
    """The table with only the rows that hold this text. None if none does.

    The column that names the series is searched first: for a whole cell, for a number without its leading zeros, and
    then for words within a cell.
    """
    wanted, naming = fold(text), series_column(export, values)
    tests: list[Callable[[str], object]] = [
        lambda cell: cell == wanted,
        lambda cell: cell.isdecimal() and wanted.isdecimal() and int(cell) == int(wanted),
        re.compile(rf"(?<![^\W_]){re.escape(wanted)}(?![^\W_])").search,
    ]
    others = [at for at in range(export.width) if at != values]
    for columns in ([naming], others) if naming is not None else (others,):
        cells = {cell for at in columns for cell in export.cells(at)}
        for test in tests:
            if fitting := {cell for cell in cells if test(fold(text_of(cell)))}:
                return _only(export, columns, fitting)
    return None


def rows_with(export: Export, values: int, where: str) -> Export:
    """The table with only the rows that hold this text, or all of several texts with commas between them."""
    if not where:
        return export
    if found := _holding(export, values, where):
        return found
    for text in filter(None, map(str.strip, where.split(","))):
        if not (found := _holding(export, values, text)):
            raise QuestionError(f'No row holds "{text}". {which_rows(export, values)}'.strip(), "where")
        export = found
    return export
