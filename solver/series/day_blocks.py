"""Tables that write each date once, for all the rows of its day."""

from solver.series.rows import Entry, Rows
from solver.series.stamps import clock_of, stamp_of


def _is_date(entry: Entry) -> bool:
    stamp = stamp_of(entry)
    return stamp is not None and not (stamp.clock and stamp.clock.seconds)


def with_dates_carried(rows: Rows) -> Rows:
    """The rows with a date in each, where it stood only in a day's first row or on a line above the day."""
    dated = [bool(row) and _is_date(row[0]) for row in rows]
    alone = not any(cell != "" for row, is_date in zip(rows, dated, strict=True) if is_date for cell in row[1:])
    day: Entry = ""
    carried: Rows = []
    for row, is_date in zip(rows, dated, strict=True):
        if is_date:
            day = row[0]
        if not any(cell != "" for cell in row) or (alone and is_date):
            carried.append([])
        elif alone:
            carried.append([day if clock_of(row[0]) else "", *row])
        else:
            carried.append([day if row[0] == "" else row[0], *row[1:]])
    return carried
