"""The numbers in a column of an export."""

import re
from collections import Counter
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from solver.series.export import Export
from solver.series.options import QuestionError
from solver.series.quantities import is_unit
from solver.series.signs import is_marked, plainly_signed
from solver.study.study import Floats
from solver.text.cells import CellError
from solver.text.numbers import decimal_mark, is_number, split_number

_NO_READING = (-999.0, -9999.0, -999.9, -9999.9, -99999.0, -32768.0)
_TENTHS = re.compile(r"[-+]\d{4},\w")  # NOAA's hourly archive: tenths of a degree, and a quality code


class Readings(NamedTuple):
    """A column's cells as numbers, with the rows that could not be read."""

    values: Floats  # NaN where there is none
    unreadable: list[int]  # the rows that hold figures which make no number
    unit: str  # if it is written after each number


def _mark_by_grouping(export: Export) -> str | None:
    """The decimal mark, if a column has 987 and 1.234 but never 1.2, so that its point must mark thousands."""
    for column in export.value_columns():
        signed = (plainly_signed(cell) for cell in export.cells(column) if isinstance(cell, str))
        texts = {text.lstrip("-−–") for text in signed if is_number(text)}
        large = {text for text in texts if not re.fullmatch(r"\d{1,3}", text)}
        if len(large) >= 20 and sum(len(text) == 3 for text in texts - large) >= 5:
            for group, mark in (".,", ",."):
                if all(re.fullmatch(rf"[1-9]\d?[{group}]\d{{3}}", text) for text in large):
                    return mark
    return None


def _mark(export: Export, texts: list[str]) -> str | None:
    """The decimal mark that the column shows, or else the other columns of values. Times such as 13.00 are ignored."""
    if mark := decimal_mark(re.sub(r"(?<=\d) ?[^\d.,\s'’eE]\D*$", "", text) for text in texts):
        return mark
    columns = export.value_columns()
    sample = export.rows[:: max(len(export.rows) // 500, 1)]
    cells = (row[at] for at in columns if not export.is_clock(at) for row in sample if at < len(row))
    mark = decimal_mark(plainly_signed(cell) for cell in cells if isinstance(cell, str))
    return mark or (_mark_by_grouping(export) if any(re.search(r"[.,]\d{3}$", text) for text in texts) else None)


def _split_rows(export: Export, column: int) -> list[int]:
    """Rows with more figures than the header has names: a decimal comma has been taken for a separator."""
    width = len(export.headers[0]) if export.headers else 0
    return [
        at
        for at, row in enumerate(export.rows if column < width else ())
        if len(row) > width
        and any(cell != "" for cell in row[width:])
        and any(
            isinstance(whole, str)
            and isinstance(part, str)
            and re.fullmatch(r"\D?[\d .]+,\d+[-−)]?", f"{whole},{part}")
            for whole, part in pairwise(row[: column + 2])
        )
    ]


def readings_in(export: Export, column: int, told: str, notes: list[str]) -> Readings:
    """Read a column's numbers. A cell with no digits is a gap. `told` is the decimal mark, if it was given."""
    cells = export.cells(column)
    if export.label(column) in ("TMP", "DEW") and all(_TENTHS.fullmatch(str(cell)) for cell in cells):
        tenths = np.array([int(str(cell)[:5]) for cell in cells])
        return Readings(np.where(tenths == 9999, np.nan, tenths / 10), [], "°C")
    cells = ["" if isinstance(cell, str) and cell.startswith("#") else cell for cell in cells]  # Excel's #DIV/0!
    texts = {cell: plainly_signed(cell) for cell in set(cells) if isinstance(cell, str) and re.search(r"\d", cell)}
    mark = told or _mark(export, list(texts.values()))
    read: dict[object, tuple[float, str]] = {}
    for cell, text in sorted(texts.items()):
        try:
            number, rest = split_number(text, mark or None)
        except CellError:
            if is_number(text) or re.fullmatch(r"-?[1-9]\d{0,2}[.,]\d{3} ?\D+", text):
                raise QuestionError(
                    f'"{cell}" can be read in two ways. Is the decimal mark a point or a comma?', "decimal"
                ) from None
        else:
            if not rest or is_unit(rest):
                read[cell] = number, rest
    if marked := [cell for cell in texts if cell in read and is_marked(cell)]:
        negative = (cell for cell in texts if cell in read and read[cell][0] < 0 and read[cell][0] not in _NO_READING)
        if not all(map(is_marked, negative)):
            read = {cell: each for cell, each in read.items() if not is_marked(str(cell))}  # so the mark is no minus
        else:
            notes.append(f'Numbers such as "{min(marked)}" are taken to be negative.')
    units = Counter(read[cell][1] for cell in cells if cell in read and read[cell][0])
    unit = units.most_common(1)[0][0] if units else ""
    read = {cell: each for cell, each in read.items() if each[1] == unit or not each[1] or not each[0]}
    values = np.array([cell if isinstance(cell, float) else read.get(cell, (np.nan,))[0] for cell in cells])
    unreadable = {
        at for at, cell in enumerate(cells) if cell not in read and (cell in texts or not isinstance(cell, str | float))
    }.union(_split_rows(export, column))
    values[list(unreadable)] = np.nan
    values[np.isin(values, _NO_READING) | ~np.isfinite(values)] = np.nan
    return Readings(values, sorted(unreadable), unit)
