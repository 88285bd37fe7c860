"""Finding a sheet's table among titles, totals, footnotes and the planner's own columns."""

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import datetime

from solver.errors import Place, Problem
from solver.study import limits
from solver.study.calendar import MONTHS, month_of
from solver.study.cells import CellError, Fault, Grid, Percent, Scaled, Value, quoted, shown
from solver.study.columns import Column, Sheet
from solver.study.declaration import DEMAND_CHARGES, FUELS, HOURLY, PERIOD_RULES, SCENARIOS, SETTINGS
from solver.study.names import fold, is_statistic, is_total, nearest, squash, suggestion
from solver.study.numbers import is_number
from solver.study.table import Field, Table
from solver.study.units import conversion, is_celsius, parse_unit, split_header

_NOTES = ("note", "notes", "comment", "comments")
_SETTINGS_HEADERS = (Column("Setting", "text", ""), Column("Value", "raw", ""), Column("Unit", "text", ""))
_HEADER_SEARCH_ROWS = 200


def is_numeric(value: Value) -> bool:
    return isinstance(value, float | Percent | Scaled) or (isinstance(value, str) and is_number(value))


def _is_unit(text: str) -> bool:
    return is_celsius(text) or parse_unit(text) is not None


def recognise(header: str, columns: Iterable[Column]) -> tuple[Column | None, str, str]:
    """Which of our columns a header is, if any, with its name and unit."""
    name, unit = split_header(header)
    known = {squash(column.name): column for column in columns}
    if squash(name) not in known and not unit and (bare := re.fullmatch(r"(.+?),? (\S+)", name)):  # Size, MW
        name, unit = (bare[1], bare[2]) if squash(bare[1]) in known and _is_unit(bare[2]) else (name, "")
    column = known.get(squash(name))
    return column, column.name if column else name, unit


def misnamed(name: str, unit: str, absent: Iterable[Column]) -> Column | None:
    """The column of ours that an unknown header was probably meant to be."""
    columns = {column.name: column for column in absent}
    if near := nearest(name, columns, 0.8 if len(name) > 4 else 0.75):
        return columns[near]
    for column in columns.values() if unit else ():
        ours, theirs = set(fold(column.name).split()), set(fold(name).split())
        try:  # "Investment cost (SEK/kW)": our words, and our kind of unit
            if column.unit and (ours <= theirs or theirs <= ours) and conversion(unit, column.unit, ""):
                return column
        except CellError:
            continue
    return None


def _header_row(grid: Grid, columns: tuple[Column, ...]) -> int | None:
    def score(row: int) -> tuple[int, int, int]:
        texts = [cell for cell in grid[row].values() if isinstance(cell, str)]
        found = {recognise(text, columns)[0] for text in texts} - {None}
        return len(found) + (columns[0] in found), min(len(texts), 2), -row

    best = max(sorted(grid)[:_HEADER_SEARCH_ROWS], key=score)
    return best if score(best)[0] else None


def _own_table_removed(headers: dict[int, str], columns: tuple[Column, ...]) -> dict[int, str]:
    """Drop blocks that stand apart and repeat our first column: they are the planner's tables beside ours."""
    blocks: list[dict[int, Column | None]] = []
    for at in sorted(headers):
        if at - 1 not in headers:
            blocks.append({})
        blocks[-1][at] = recognise(headers[at], columns)[0]
    keyed = [block for block in blocks if columns[0] in block.values()]
    main = max(keyed, key=lambda block: len(set(block.values()) - {None}), default=None)
    return {at: text for at, text in headers.items() if not any(at in block for block in keyed if block is not main)}


def _fields(sheet: Sheet, title: str, grid: Grid, top: int, problems: list[Problem]) -> list[Field]:
    """The columns under the header row, still without cells."""
    columns = _SETTINGS_HEADERS if sheet is SETTINGS else sheet.columns
    headers = _own_table_removed({at: shown(cell) for at, cell in grid[top].items()}, columns)
    below = grid.get(top + 1, {})
    unit_row = bool(below) and all(
        isinstance(c, str) and not is_number(c) and _is_unit(c.strip("[]")) for c in below.values()
    )
    unit_row = unit_row and not any(recognise(headers.get(at, ""), columns[:1])[0] for at in below)
    found: dict[str, Field] = {}
    for at, header in sorted(headers.items()):
        place = Place(title, top, at)
        if isinstance(fault := grid[top][at], Fault):
            problems.append(Problem(place, f"This header {fault.reason}"))
            continue
        column, name, unit = recognise(header, columns)
        if unit_row and not unit:
            unit = split_header("_ " + shown(below.get(at)))[1] or shown(below.get(at))
        if not column and unit and sheet.per_period and not _is_unit(unit) and not re.search(r"/|wh", fold(unit)):
            name, unit = " ".join(header.split()), ""  # "Day (06-22)" is all name
        if fold(name) in _NOTES:
            continue
        if fold(name) in found and (column or sheet.per_period or sheet.profiles):
            problems.append(
                Problem(
                    place, f'The column "{name}" is here twice: see {found[fold(name)].header}. Remove or rename one.'
                )
            )
        found.setdefault(fold(name), Field(name, unit, (), place, at))
    if unit_row:
        del grid[top + 1]
    return list(found.values())


def _check_own_columns(table: Table, problems: list[Problem]) -> None:
    sheet = table.sheet
    absent = [column for column in sheet.columns if not ((found := table.find(column.name)) and found.filled)]
    for field in table.others:
        if not field.filled or sheet.per_period or sheet.profiles:
            continue  # whether these are periods, profiles or slips shows when the study is put together
        if meant := misnamed(field.name, field.unit, absent):
            problems.append(slip(field, meant))
        elif any(map(is_numeric, field.cells)):
            problems.append(Problem(field.header, f'The column "{field.title}" is not used.', "warning"))


def slip(field: Field, meant: Column) -> Problem:
    advice = "Correct it, or give a column of your own a clearly different name."
    return Problem(field.header, f'There is no column "{field.name}". Did you mean "{meant.name}"? {advice}')


def _sums_the_rest(row: Mapping[int, Value], above: list[Mapping[int, Value]]) -> bool:
    numbers = {at: cell for at, cell in row.items() if isinstance(cell, float)}
    return bool(above) and all(
        math.isclose(cell, sum(x for other in above if isinstance(x := other.get(at), float)), rel_tol=1e-6)
        for at, cell in numbers.items()
    )


def _data_rows(sheet: Sheet, title: str, rows: Grid, fields: list[Field], problems: list[Problem]) -> list[int]:
    """The rows that are not totals, subheadings or footnotes."""
    key_at = next(field.value_column for field in fields if field.name == sheet.key.name)
    kinds = {column.name: column.kind for column in sheet.columns}
    words_at = {f.value_column for f in fields if kinds.get(f.name, "number") != "number"} - {key_at}
    months = {month_of(row.get(key_at)) for row in rows.values()} - {None} if sheet.monthly else set()
    kept: list[int] = []
    for number, row in rows.items():
        key = row.get(key_at)
        if isinstance(key, datetime) or (sheet.monthly and month_of(key)):
            kept.append(number)
            continue
        label, alone = shown(key), row.keys() == {key_at}
        numbers = any(is_numeric(cell) for at, cell in row.items() if at != key_at)
        if squash(label) == squash(sheet.key.name) and not numbers:
            continue  # the header again
        if sheet.monthly or sheet is HOURLY:
            timed = sheet is HOURLY and label[:1].isdigit()
            labels = [shown(cell) for cell in row.values() if isinstance(cell, str)]
            if not timed and any(map(is_statistic, labels[:1])):
                continue
            if not timed and not numbers and (len(months) == 12 or not nearest(label, MONTHS)):
                continue
            if key is None and (
                len(months) == 12
                or (sheet is HOURLY and number == max(rows) and _sums_the_rest(row, [rows[n] for n in kept]))
            ):
                continue
        elif sheet not in (SCENARIOS, PERIOD_RULES):
            worded = any(not is_total(shown(row[at])) for at in words_at & row.keys())
            if (key is None or is_total(label)) and not worded and sheet is not FUELS:
                labelled = (key is not None or words_at & row.keys()) and sheet is not DEMAND_CHARGES
                if labelled or _sums_the_rest(row, [rows[n] for n in kept]):
                    continue
            if sheet is FUELS and is_total(label) and not any(isinstance(cell, float) for cell in row.values()):
                continue
            if alone and isinstance(key, str) and (":" in label or len(label.split()) > 4):
                continue
            if alone and isinstance(key, str) and sheet not in (FUELS, DEMAND_CHARGES):
                problems.append(
                    Problem(
                        Place(title, number, key_at),
                        f"{quoted(key)} has nothing else in its row, so it is left out.",
                        "warning",
                    )
                )
                continue
        elif alone and sheet is SCENARIOS and number == max(rows):
            continue
        kept.append(number)
    return kept


def _settings(table: Table, problems: list[Problem]) -> Table:
    """Turn the rows of Settings into fields."""
    names, values = table.find("Setting"), table.find("Value")
    assert names is not None and values is not None
    found: dict[str, Field] = {}
    for row, label, value, stated in zip(table.rows, names.cells, values.cells, table.cells("Unit"), strict=True):
        place = Place(table.title, row, names.value_column)
        column, name, unit = recognise(shown(label), SETTINGS.columns)
        if column and name in found:
            problems.append(Problem(place, f'"{name}" is set twice: see {found[name].header}. Remove one.'))
        elif column:
            found[name] = Field(name, unit or shown(stated).strip(), (value,), place, values.value_column)
        elif value is not None and squash(name) != "setting":
            known = [each.name for each in SETTINGS.columns]
            serious = is_numeric(value) or fold(shown(value)) in ("yes", "no") or misnamed(name, unit, SETTINGS.columns)
            message = f"There is no setting {quoted(name)}. {suggestion(name, known)}"
            problems.append(Problem(place, message, "error" if serious else "warning"))
    return replace(table, rows=(table.header.row,), fields=tuple(found.values()))


def find_table(sheet: Sheet, title: str, grid: Grid) -> Table:
    """The table on a sheet. If it cannot be found, it has no fields and its problems say why."""
    problems: list[Problem] = []
    nothing = Table(sheet, title, Place(title), (), ())
    columns = _SETTINGS_HEADERS[:2] if sheet is SETTINGS else sheet.columns
    if not any(len(row) > 1 for row in grid.values()):
        return nothing
    grid = dict(grid)
    top = _header_row(grid, columns) or next(row for row in sorted(grid) if len(grid[row]) > 1)
    fields = _fields(sheet, title, grid, top, problems)
    for needed in columns if sheet is SETTINGS else columns[:1]:
        if not any(field.name == needed.name for field in fields):
            near = next((f for f in fields if nearest(f.name, [needed.name], 0.6)), None)
            place = near.header if near else Place(title, top, min(grid[top]))
            return replace(
                nothing, problems=(Problem(place, f'The table needs a header row with a column "{needed.name}".'),)
            )

    ours = {column.name for column in (_SETTINGS_HEADERS if sheet is SETTINGS else columns)}
    used = {f.value_column for f in fields if f.name in ours or sheet.per_period or sheet.profiles}
    rows = {n: row for n in sorted(grid) if n > top and (row := {at: c for at, c in grid[n].items() if at in used})}
    numbers = list(rows) if sheet is SETTINGS else _data_rows(sheet, title, rows, fields, problems)
    most = {HOURLY: limits.HOURS, SCENARIOS: limits.SCENARIO_ROWS}.get(sheet, limits.NAMED_ROWS)
    key = next(field for field in fields if field.name == columns[0].name)
    if len(numbers) > most:
        message = (
            f"{sheet.name} has {len(numbers):,} rows, and the limit is {most:,}. Remove the rest, from this one on."
        )
        return replace(nothing, problems=(Problem(Place(title, numbers[most], key.value_column), message),))

    filled = tuple(replace(f, cells=tuple(grid[n].get(f.value_column) for n in numbers)) for f in fields)
    table = Table(sheet, title, key.header, tuple(numbers), filled)
    if sheet is SETTINGS:
        table = _settings(table, problems)
    else:
        _check_own_columns(table, problems)
        span = range(min(used), max(used) + 2)
        for at in (at for at in span if at not in grid[top] and any(is_numeric(grid[n].get(at)) for n in numbers[:20])):
            problems.append(
                Problem(Place(title, top, at), "This column has numbers but no header, so it is not used.", "warning")
            )
    return replace(table, problems=tuple(problems))
