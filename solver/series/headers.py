"""Where an export's titles and headers end, and its rows begin."""

import re

from solver.series.rows import Rows
from solver.series.stamps import stamp_of, text_of
from solver.series.time_columns import Row, cell_at, numeric
from solver.text.names import fold, is_mean, is_total

_HEADER_ROWS = 8
_SITE = re.compile(r"latitude|longitude|time ?zone|elevation")


def headers_and_titles(above: Rows, width: int) -> tuple[Rows, Rows]:
    """The header rows, nearest first, and the titles above them."""
    filled = [index for index, row in enumerate(above) if any(cell != "" for cell in row)]
    if not filled:
        return [], []
    top = filled[-1]
    while (
        top > 0
        and filled[-1] - top < _HEADER_ROWS - 1
        and len(above[top - 1]) >= width - 1
        and sum(cell != "" for cell in above[top - 1]) > (width > 2)
    ):
        first, *rest = above[top - 1]
        if re.search("^#|:$", text_of(first)) or not any(cell != "" for cell in rest) or any(map(stamp_of, rest)):
            break
        if numeric(first) and all(numeric(cell) for cell in rest if cell != ""):
            break  # the end of another table
        if top > 1 and sum(bool(_SITE.fullmatch(fold(text_of(cell)))) for cell in above[top - 2]) > 1:
            break  # a row of facts about the site, under their names
        top -= 1
    return above[top : filled[-1] + 1][::-1], above[:top]


def first_row(rows: Rows, start: int, dated: int | None) -> int:
    """Where the data begins, which is above `start` if totals or rows with a damaged time stand under the header."""

    def shape(row: Row) -> int:
        return len(re.findall(r"\d+", text_of(cell_at(row, dated or 0))))

    for index in range(start - 1, 0, -1):
        row = rows[index]
        labelled = any(isinstance(cell, str) and (is_total(cell) or is_mean(cell)) for cell in row[:3])
        alike = dated is not None and shape(row) >= max(shape(rows[start]), 3)
        figures = [at for at, cell in enumerate(row) if numeric(cell) and numeric(cell_at(rows[start], at))]
        if (labelled or alike) and 0 < len(figures) < 23:
            start = index
        elif any(cell != "" for cell in row):
            break
    return start
