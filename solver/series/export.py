"""Finding the table in an export: its header, its time columns and its rows."""

import re
from bisect import bisect_left
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import tzinfo
from pathlib import Path
from typing import NamedTuple

from solver.errors import refusal
from solver.series.day_blocks import with_dates_carried
from solver.series.headers import first_row, headers_and_titles
from solver.series.rows import Entry, Rows, read_sheets
from solver.series.stamps import DAY, HOUR, Clock, Stamp, clock_of, stamp_of, text_of
from solver.series.time_columns import (
    END_WORDS,
    START_WORDS,
    TITLE_ROWS,
    Row,
    cell_at,
    date_column,
    day_fraction,
    from_parts,
    has_figure,
    numeric,
    time_column,
    whole,
)
from solver.series.weather_files import weather_file, with_nominal_year
from solver.text.names import fold


def as_words(labels: Iterable[str]) -> str:
    """Headers as lower-case words to search in. `StartTime` and `start_time` both become `start time`."""
    return fold(re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", " ".join(labels)))


class Stray(NamedTuple):
    """A row among or around the data whose time cannot be read."""

    before: int  # the place in `rows` of the one that follows it
    row: Row


@dataclass(frozen=True)
class Export:
    """A downloaded table, sorted into titles, headers and rows, with a time stamp for each row."""

    titles: Rows  # everything above the header
    headers: Rows  # nearest the data first
    rows: Rows
    stamps: list[Stamp]
    time_columns: tuple[int, ...]
    counts: bool  # the time of day is a bare number: an hour, or a settlement period
    by_day: bool = False  # it had a row for each day and a column for each hour
    strays: list[Stray] = field(default_factory=list)
    zone: tzinfo | None = None  # its clock, if its format tells
    typical: bool = False  # its dates are of no real year
    remarks: tuple[str, ...] = ()

    def only(self, kept: Iterable[int]) -> "Export":
        """The same table with only the rows at these positions."""
        places = list(kept)
        rows, stamps = [self.rows[at] for at in places], [self.stamps[at] for at in places]
        strays = [Stray(bisect_left(places, stray.before), stray.row) for stray in self.strays]
        return replace(self, rows=rows, stamps=stamps, strays=strays)

    @property
    def above(self) -> Rows:
        """The titles and the headers, as they stand in the file."""
        return self.titles + self.headers[::-1]

    @property
    def footer(self) -> Rows:
        """The rows without a time that follow the last reading."""
        return [stray.row for stray in self.strays if stray.before == len(self.rows)]

    def label(self, column: int) -> str:
        """A column's header lines as one text, or "Column 3" if it has none."""
        lines = (text_of(cell_at(row, column)).lstrip("# ") for row in reversed(self.headers))
        return " ".join(filter(None, lines)) or f"Column {column + 1}"

    def title(self, column: int) -> str:
        """The label, numbered if other columns have it too, as in `Usage #2`."""
        twins = [at for at in range(max(self.width, column + 1)) if self.label(at) == self.label(column)]
        return f"{self.label(column)} #{twins.index(column) + 1}" if twins[1:] else self.label(column)

    def cells(self, column: int) -> list[Entry]:
        """A column's cell in each row."""
        return [cell_at(row, column) for row in self.rows]

    @property
    def time_label(self) -> str:
        """The headers of the time columns, as words to search in."""
        return as_words(map(self.label, self.time_columns))

    @property
    def stamps_ends(self) -> bool:
        """Whether the headers say that each time is the end of its step."""
        return bool(END_WORDS.search(self.time_label)) and not self.stamps_starts

    @property
    def stamps_starts(self) -> bool:
        """Whether the headers say that each time is the start of its step."""
        return bool(START_WORDS.search(self.time_label))

    @property
    def width(self) -> int:
        """The number of columns, judged from a sample of the rows."""
        return max(map(len, self.rows[:: max(len(self.rows) // 50, 1)] + self.headers[:1]))

    def is_clock(self, column: int) -> bool:
        """Whether a column that looks like numbers holds times such as 13.00."""
        return all(re.fullmatch(r"[012]?\d\.(00|15|30|45)", text_of(cell_at(row, column))) for row in self.rows[:48])

    def value_columns(self) -> list[int]:
        """The columns that hold numbers. Empty ones count too, so that naming one is answered with "no values"."""
        sample = self.rows[:: max(len(self.rows) // 500, 1)]

        def holds_values(column: int) -> bool:
            cells = [cell_at(row, column) for row in sample]
            timed = any(stamp_of(cell) for cell in cells[:3] if not numeric(cell))
            return not timed and (any(map(has_figure, cells)) or all(cell in ("", "-") for cell in cells))

        return [column for column in range(self.width) if column not in self.time_columns and holds_values(column)]


def _by_day(export: Export) -> Export | None:
    """A row for each day and a column for each hour, made into a row for each hour."""
    clocks = {
        at: clock
        for at, cell in enumerate(export.headers[0] if export.headers else ())
        if at not in export.time_columns and (clock := clock_of(cell))
    }
    if len(clocks) < 23:
        return None
    rows: Rows = [[cell_at(row, at)] for row in export.rows for at in clocks]
    stamps = [Stamp(stamp.order, stamp.parts, clock) for stamp in export.stamps for clock in clocks.values()]
    counts = [clock.seconds for clock in clocks.values()] == list(range(HOUR, DAY + HOUR + 1, HOUR))
    strays = [
        Stray(before * len(clocks), [cell_at(row, min(clocks)), *row[: min(clocks)]]) for before, row in export.strays
    ]
    return Export(export.titles + export.headers[1:], [["Value"]], rows, stamps, (), counts, by_day=True, strays=strays)


def _table(rows: Rows) -> Export | None:
    """Find the header, the time columns and the data in a sheet's rows. None if it has no such table."""
    filled = [row for row in rows if sum(cell != "" for cell in row) > 1]
    if len(filled) < 3:
        return None
    body = filled[len(filled) // 4 :]
    sample = body[:: max(len(body) // 60, 1) | 1][:90] + body[:4]
    parts = from_parts(rows)

    width = max(map(len, body[:4]))
    dated = next((at for at in range(width) if all(stamp_of(cell_at(row, at)) for row in body[:4])), None)

    def is_data(row: Row) -> bool:
        cells = row if dated is None else [cell_at(row, dated)]  # titles may hold dates too, in other columns
        return bool(parts[0](row) if parts else any(stamp_of(cell, counted=True) for cell in cells))

    def starts_data(at: int) -> bool:
        return is_data(rows[at]) and all(map(is_data, [row for row in rows[at + 1 : at + 8] if any(row)][:2]))

    start = next(filter(starts_data, range(min(len(rows), TITLE_ROWS))), None)
    if start is None:
        return None
    start = first_row(rows, start, dated)
    headers, titles = headers_and_titles(rows[:start], len(body[0]))

    def label(column: int) -> str:
        return as_words(text_of(cell_at(row, column)) for row in headers)

    dates = parts or date_column(sample, label)
    if dates is None:
        return None
    stamper, columns, minute_column = dates
    minutes = (minute_column,) if minute_column >= 0 else ()
    clock_column = None
    if len({stamp.clock for row in sample if (stamp := stamper(row))}) <= 1:
        sample = [row for row in sample if stamper(row)] or sample  # a row of totals may have summed the hours
        clock_column = time_column(sample, (*columns, *minutes), label)

    fractions = clock_column and all(day_fraction(cell_at(row, clock_column[0])) for row in sample)
    kept: Rows = []
    stamps: list[Stamp] = []
    strays: list[Stray] = []
    for row in rows[start:]:
        stamp = stamper(row)
        if stamp and clock_column:
            text = text_of(cell_at(row, clock_column[0]))
            if clock_column[1]:
                number = re.match(r"\d+", text)
                minute = whole(cell_at(row, minute_column)) if minutes else ""
                past = int(minute) * 60 if minute.isdecimal() else 0
                clock = Clock(int(number[0]) * HOUR + past) if number else None
            elif fractions:
                clock = day_fraction(cell_at(row, clock_column[0]))
            else:
                clock = clock_of(text.zfill(4) if text.isdecimal() else cell_at(row, clock_column[0]))
            stamp = Stamp(stamp.order, stamp.parts, clock) if clock else None
        if stamp:
            kept.append(row)
            stamps.append(stamp)
        elif any(cell != "" for cell in row):
            strays.append(Stray(len(kept), row))
    used = (*columns, *(clock_column[:1] if clock_column else ()), *minutes)
    export = Export(titles, headers, kept, stamps, used, bool(clock_column and clock_column[1]), strays=strays)
    if not kept:
        return None
    return export if any(stamp.clock != stamps[0].clock for stamp in stamps) else _by_day(export) or export


def _export(rows: Rows) -> Export | None:
    """As `_table`, also for weather formats, dates that are written once a day, and tables with no year."""
    if known := weather_file(rows):
        table = _table(known.rows)
        return table and replace(table, zone=known.zone, typical=known.typical, remarks=known.remarks)
    if table := _table(rows) or _table(with_dates_carried(rows)):
        return table
    table = _table(with_nominal_year(rows))
    return table and replace(table, typical=True)


def read_exports(path: Path) -> list[Export]:
    """Read a downloaded file: the table of each sheet that has one. Raises StudyError if none has."""
    found = [table for rows in read_sheets(path) if (table := _export(rows))]
    if not found:
        raise refusal(
            f'No table with dates and values was found in "{path.name}". It needs a column of dates, and a row '
            "for each hour or less."
        )
    return found
