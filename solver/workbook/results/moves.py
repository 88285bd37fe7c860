"""Where the cells of a result sheet are after it has been made again.

A figure is known by its table, its row's name and its column's header. One that the new results lack gets a place at
the foot of the sheet that reads #N/A, so that nothing points at another figure, and from where it moves back when the
results have it again.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field

from solver.report.blocks import Cell, Text
from solver.text.cells import Grid, Value, shown
from solver.workbook.results.layout import Page
from solver.workbook.xlsx.references import LAST_COLUMN, LAST_ROW, Area

_LOST = (
    "Formulas or charts of yours point to the figures below, which these results do not have, or have in another unit."
)
_SECOND_NAMES = ("For", "Thickness (m)")  # headers of second columns that are part of a row's name


@dataclass(eq=False)
class _Table:
    title: str
    top: int  # the header's row
    rows: list[dict[int, Value]] = field(default_factory=list)  # the header first

    @property
    def bottom(self) -> int:
        return self.top + len(self.rows) - 1

    @property
    def headers(self) -> list[str]:
        return [shown(self.rows[0].get(at)) for at in range(1, max(self.rows[0]) + 1)]

    @property
    def name_columns(self) -> int:
        repeats = len({row.get(1) for row in self.rows}) < len(self.rows)
        has_more = len(self.headers) > 2  # of only two columns, the second holds the figures
        return 2 if (repeats and has_more) or self.headers[1] in _SECOND_NAMES else 1

    def names(self, columns: int) -> list[tuple[str, ...]]:
        return [tuple(_word(row.get(at + 1)) for at in range(columns)) for row in self.rows]


def _word(cell: Value) -> str:
    return f"{cell:.10g}" if isinstance(cell, float) else shown(cell)


def _tables(grid: Grid) -> list[_Table]:
    """The tables on a result sheet. Each runs from a row of several cells to the last such row before a gap."""
    found: list[_Table] = []
    unbroken = False
    for number, row in grid.items():
        unbroken &= number - 1 in grid
        if len(row) > 1:
            if not unbroken:
                found.append(_Table(shown(grid.get(number - 1, {}).get(1)), number))
            found[-1].rows += [grid[each] for each in range(found[-1].bottom + 1, number + 1)]
            unbroken = True
    return found


def _pairs(old: Iterable[object], new: Iterable[object], old_start: int, new_start: int) -> dict[int, int]:
    """The new place of each old name that is still there. Repeated names are paired in order."""
    places = defaultdict(list)
    for place, name in reversed(list(enumerate(new, new_start))):
        places[name].append(place)
    return {place: places[name].pop() for place, name in enumerate(old, old_start) if places[name]}


class _Successor:
    """The new table that stands for an old one."""

    def __init__(self, old: _Table, candidates: list[_Table], titles: Counter[str]) -> None:
        def likeness(new: _Table) -> tuple[bool, int]:
            return bool(old.title) and new.title == old.title, len(set(new.headers) & set(old.headers))

        # A table may have a new title, as one with a figure in it has, but not that of another old table.
        alike = [
            new
            for new in candidates
            if new.headers[0] == old.headers[0] and (new.title == old.title or not titles[new.title])
        ]
        self.old, self.new = old, max(alike, key=likeness, default=None)
        self.name_columns = max(table.name_columns for table in (old, self.new or old))
        self.rows, self.columns = {}, {}
        if new := self.new:
            self.rows = _pairs(old.names(self.name_columns), new.names(self.name_columns), old.top, new.top)
            self.rows[old.top] = new.top
            self.columns = _pairs(old.headers, new.headers, 1, 1)

    def _span(self, area: Area, new: _Table) -> tuple[int, int] | None:
        old = self.old
        rows = [
            self.rows[row]
            for row in range(max(area.top, old.top), min(area.bottom, old.bottom) + 1)
            if row in self.rows
        ]
        if area.top == area.bottom:
            return (rows[0], rows[0]) if rows else None
        # A range to the table's end, or to just above a last row that is still the last, takes in new rows too.
        top, bottom = min(rows, default=None), max(rows, default=None)
        if area.top <= old.top + 1 and area.bottom >= old.bottom - (self.rows.get(old.bottom) == new.bottom):
            top = area.top if area.top == 1 else max(new.top + area.top - old.top, 1)
            bottom = LAST_ROW if area.bottom == LAST_ROW else min(new.bottom + area.bottom - old.bottom, LAST_ROW)
        return (top, bottom) if top and bottom and top <= bottom else None

    def place(self, area: Area) -> Area | None:
        """Where an area of the old table is in the new one. None if the new results do not have it."""
        if self.new is None or not (span := self._span(area, self.new)):
            return None
        width = len(self.old.headers)
        if area.left > width or (area.left, area.right) == (1, LAST_COLUMN):
            return area._replace(top=span[0], bottom=span[1])
        columns = [self.columns[at] for at in range(area.left, min(area.right, width) + 1) if at in self.columns]
        if not columns or (area.left < area.right and columns == [1] and area.left == 1):
            return None
        return Area(span[0], min(columns), span[1], min(max(columns) + max(area.right - width, 0), LAST_COLUMN))


def _sentence(row: dict[int, Value]) -> str:
    return re.sub(r"\d[\d.,\s]*", "0", shown(row.get(1)))


def _set_aside(page: Page, successor: _Successor, areas: list[Area]) -> dict[Area, Area]:
    """Add a table of #N/A for the areas that the results no longer have, and return where each now is."""
    old, named = successor.old, successor.name_columns
    spans = {area: (max(area.top, old.top), min(area.bottom, old.bottom)) for area in areas}
    wanted = sorted({old.top} | {row for top, bottom in spans.values() for row in range(top, bottom + 1)})
    names: list[list[Cell]] = [
        [cell if isinstance(cell, Cell) else None for cell in map(old.rows[row - old.top].get, range(1, named + 1))]
        for row in wanted[1:]
    ]
    now = {row: at for at, row in enumerate(wanted, page.missing(old.title, old.headers, names))}
    return {area: area._replace(top=now[top], bottom=now[bottom]) for area, (top, bottom) in spans.items()}


def follow(before: Grid, page: Page, areas: Collection[Area]) -> tuple[dict[Area, Area], bool]:
    """Where each area is on the new page, and whether any had to be set aside at its foot."""
    after = page.grid()
    old_tables, new_tables = _tables(before), _tables(after)
    titles = Counter(table.title for table in old_tables)
    successors = [_Successor(table, new_tables, titles) for table in old_tables]
    old_texts, new_texts = ([n for n, row in grid.items() if len(row) == 1] for grid in (before, after))
    paired = _pairs((_sentence(before[n]) for n in old_texts), (_sentence(after[n]) for n in new_texts), 0, 0)
    texts = {old_texts[old]: new_texts[new] for old, new in paired.items()}
    moves, lost = {}, defaultdict(list)
    for area in areas:
        inside = [each for each in successors if area.top <= each.old.bottom and each.old.top <= area.bottom]
        whole_columns = (area.top, area.bottom) == (1, LAST_ROW)
        if whole_columns:
            found = inside[0].place(area) if inside else None
            moves[area] = area._replace(left=found.left, right=found.right) if found else area
        elif len(inside) == 1 and (found := inside[0].place(area)):
            moves[area] = found
        elif len(inside) == 1:
            lost[inside[0]].append(area)
        elif inside:  # as a look-up over several tables is
            first, last = inside[0].place(area), inside[-1].place(area)
            moves[area] = area._replace(top=(first or area).top, bottom=max((last or area).bottom, (first or area).top))
        else:
            top = texts.get(area.top, area.top)
            moves[area] = area._replace(top=top, bottom=max(top, texts.get(area.bottom, area.bottom + top - area.top)))
    if lost:
        page.text(Text(_LOST, "warning"))
    for successor, missing in lost.items():
        moves |= _set_aside(page, successor, missing)
    return moves, bool(lost)
