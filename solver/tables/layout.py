"""Finding a sheet's table among titles, totals, footnotes and the planner's own columns."""

import math
import re
from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache

from solver.about import FORMAT_VERSION
from solver.errors import Place, Problem, warning_at
from solver.tables import limits
from solver.tables.columns import Column, Sheet
from solver.tables.data_rows import Body
from solver.tables.lookalikes import misnamed, misnamed_error, misnamed_wording, newer_name, not_read_yet, unused_column
from solver.tables.spills import spilt_lists, spilt_settings
from solver.tables.table import Field, Table
from solver.tables.unit_labels import (
    bare_unit,
    factor_for,
    is_unit,
    looks_like_unit,
    unit_column_problems,
    units_in_row,
)
from solver.text.cells import Fault, Grid, brief, quoted, shown
from solver.text.language import N_
from solver.text.messages import Wording, message, paragraph
from solver.text.names import fold, nearest, squash, suggested, words_of
from solver.text.numbers import is_numeric
from solver.text.units import parse_unit, split_header
from solver.warning_kinds import Kind

_NOTES = ("note", "notes", "comment", "comments")
_SETTINGS_HEADERS = (Column("Setting", "text", ""), Column("Value", "raw", ""), Column("Unit", "text", ""))
_HEADER_SEARCH_ROWS = 200


@lru_cache(maxsize=1024)
def _unbracketed(header: str) -> list[tuple[str, str]]:
    """The ways to read a header as a name and a unit without brackets: `Size, MW`, `Size in MW`."""
    cuts = re.finditer(r",? (?:in? )?", header if len(header) <= 50 else "")  # longer, it is a description
    return [(header[: cut.start()], header[cut.end() :]) for cut in cuts if is_unit(header[cut.end() :])]


@lru_cache(maxsize=4096)
def _name_and_unit(header: str) -> tuple[str, str]:
    return split_header(re.sub(r"(?<=[)\]])\s*[:*†]{1,3}\s*$", "", header))


def recognise(header: str, columns: Iterable[Column]) -> tuple[Column | None, str, str]:
    """Read a header: which of these columns it is (None if none), its name, and its unit."""
    name, unit = _name_and_unit(header)
    known = {column.squashed: column for column in columns}
    if not unit and not (squash(name) in known and name[-1].isalnum()):
        for start, end in _unbracketed(name):
            column = known.get(squash(start))
            # "Investment year" is a column of the planner's own; "Size MWh" is ours, in a wrong unit.
            if column and column.kind == "number" and (factor_for(end, column) or re.search("[wj]", fold(end))):
                return column, column.name, end
    column = known.get(squash(name))
    return column, column.name if column else name, unit


def _headed_by(sheet: Sheet) -> tuple[Column, ...]:
    """The columns that the sheet's header row names. In Settings those are not the settings, which are its rows."""
    return _SETTINGS_HEADERS if sheet.is_settings else sheet.columns


def _header_row(grid: Grid, columns: tuple[Column, ...]) -> int | None:
    """The number of the row that names most of our columns; the first, if several do. None if none does."""
    best, highest = None, (0, 2)
    for row in sorted(grid)[:_HEADER_SEARCH_ROWS]:
        texts = [cell for cell in grid[row].values() if isinstance(cell, str)][: limits.COLUMNS]
        if (min(len(texts), len(columns)) + 1, 2) > highest:
            found = {column.name for text in texts if (column := recognise(text, columns)[0])}
            if (score := (len(found) + (columns[0].name in found), min(len(texts), 2))) > highest:
                best, highest = row, score
    return best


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


def _disagree(one: str, other: str) -> bool:
    first, second = parse_unit(one), parse_unit(other)
    if first is None or second is None:
        return False
    return first.kinds != second.kinds or not math.isclose(first.size, second.size)


def _period_header(header: str, name: str, unit: str, period: Column) -> tuple[str, str]:
    """The name and unit in a period's header. `Day GWh` has a unit; `Day (06-22)` and `Peak hours` are all name."""
    if unit:
        return (name, unit) if looks_like_unit(unit) else (" ".join(header.split()), "")
    splits = ((start, end) for start, end in _unbracketed(name) if period.unit != "h" or end == "h")
    return next((split for split in splits if factor_for(split[1], period)), (name, ""))


def _units_beside(grid: Grid, top: int, headers: dict[int, str], columns: tuple[Column, ...]) -> dict[int, str]:
    """The units in a row just under or over the headers. A row under them is taken out of the grid."""
    kinds = {at: recognise(header, columns)[0] for at, header in headers.items()}
    words_at = {at for at, column in kinds.items() if column and column.kind != "number"}
    below = min((number for number in grid if number > top), default=0)
    if units := units_in_row(grid.get(below, {}), headers, words_at):
        del grid[below]
        return units
    return {at: unit for at, unit in units_in_row(grid.get(top - 1, {}), headers, words_at).items() if is_unit(unit)}


def _without_namesakes(sheet: Sheet, fields: list[Field], grid: Grid, problems: list[Problem]) -> list[Field]:
    """Settle columns of one name. `Size (old)` beside `Size (MW)` is taken to be the planner's own.

    Two that could both be meant are refused.
    """
    ours = {column.name: column for column in _headed_by(sheet)}

    def usable(field: Field) -> bool:
        if field.name not in ours and not any(is_numeric(row.get(field.value_column)) for row in grid.values()):
            return False
        column = ours.get(field.name, sheet.period_column)
        return bool(factor_for(field.unit, column, hourly=sheet.hourly)) if column else sheet.profiles or sheet.years

    by_name: dict[str, list[Field]] = {}
    for field in fields:
        by_name.setdefault(fold(field.name), []).append(field)
    kept = []
    for namesakes in by_name.values():
        if len(namesakes) == 1 or (sheet.pasted and namesakes[0].name not in ours):
            kept += namesakes  # which is meant matters only where a cell names them
            continue
        first, *rivals = list(filter(usable, namesakes)) or namesakes[:1]
        for field in rivals:
            text = f'The column "{field.name}" is here twice: see {first.header}. Remove or rename one.'
            problems.append(Problem(field.header, text))
        own = [field for field in namesakes if field not in rivals and field.unit not in ("", first.unit)]
        kept += [first, *(replace(field, name=field.title, unit="") for field in own)]
    return sorted(kept, key=lambda field: field.value_column)


def _fields(sheet: Sheet, title: str, grid: Grid, top: int, problems: list[Problem]) -> list[Field]:
    """The columns under the header row, still without cells."""
    columns = _headed_by(sheet)
    headers = _own_table_removed({at: shown(cell) for at, cell in grid[top].items()}, columns)
    units = {} if sheet.layout in ("settings", "changes") else _units_beside(grid, top, headers, columns)
    fields = []
    for at, header in sorted(headers.items()):
        place = Place(title, top, at)
        if isinstance(fault := grid[top][at], Fault):
            problems.append(Problem(place, f"This header {fault.reason}"))
            continue
        column, name, unit = recognise(header, columns)
        if _disagree(unit, units.get(at, "")):
            problems.append(Problem(place, f'This header says "{unit}", but the row of units says "{units[at]}".'))
        unit = unit or units.get(at, "")
        if not column and sheet.period_column:
            name, unit = _period_header(header, name, unit, sheet.period_column)
        if fold(name) not in _NOTES:
            fields.append(Field(name, unit, (), place, at, own=not column and bool(newer_name(name, sheet))))
    return _without_namesakes(sheet, fields, grid, problems)


def _without_repeated_headers(sheet: Sheet, rows: Grid, fields: list[Field], problems: list[Problem]) -> Grid:
    """The rows, less any that repeat the header row. One that repeats it with differences is refused."""
    above = {field.value_column: field for field in fields}
    key_at = next(field.value_column for field in fields if field.name == sheet.key.name)
    kept = dict(rows)
    for number, row in rows.items():
        if not isinstance(key := row.get(key_at), str) or squash(key) != squash(sheet.key.name):
            continue
        again = {at: recognise(shown(cell), sheet.columns) for at, cell in row.items() if at != key_at}
        if any(map(is_numeric, row.values())) or not (sheet.monthly or any(each[0] for each in again.values())):
            continue
        del kept[number]
        for at, (column, name, unit) in again.items():
            first = above[at]
            if column and (name != first.name or _disagree(unit, first.unit or column.unit)):
                text = f"{quoted(row[at])} differs from the header in {first.header}. Make them the same."
                problems.append(Problem(replace(first.header, row=number), text))
    return kept


def _check_own_columns(table: Table, version: int, problems: list[Problem]) -> None:
    """Report the columns that are not ours: as misnamed, as of a later format version, or as unused."""
    sheet = table.sheet
    if not sheet.pasted:
        problems += unit_column_problems(table)
    if sheet.reads_others:
        return  # whether the others are periods, profiles or slips shows when the study is put together
    for field in table.others:
        if meant := newer_name(field.name, sheet):
            if field.filled and not all(is_unit(shown(cell)) for cell in field.cells if cell is not None):
                problems.append(not_read_yet(field.header, "column", field.name, meant, version))
        elif sheet.pasted:
            if wording := misnamed_wording(table, field):
                problems.append(warning_at(field.header, Kind.MISNAMED_COLUMN, wording))
        elif problem := misnamed_error(table, field):
            problems.append(problem)
        elif any(map(is_numeric, field.cells)):
            problems.append(unused_column(sheet, field))


def _unknown_setting(sheet: Sheet, place: Place, name: str, unit: str, value: str, version: int) -> Problem:
    """The problem with a row of Settings that is none of ours. A mere word, such as an author, only warns."""
    if meant := newer_name(name, sheet):
        return not_read_yet(place, "setting", name, meant, version)
    choices = {squash(each) for column in sheet.columns for each in column.choices}
    serious = is_numeric(value) or squash(value) in choices or misnamed(name, unit, sheet.columns)
    wording: Wording = message(N_('"{value}" has no setting\'s name.'), value=brief(value))
    if name:
        known = [column.name for column in sheet.columns]
        known = [each for each in known if serious or words_of(name) & words_of(each) or nearest(name, [each], 0.7)]
        advice = suggested(name, known) if known else None
        wording = paragraph([message(N_('There is no setting "{name}".'), name=brief(name)), advice])
    return Problem(place, str(wording)) if serious else warning_at(place, Kind.OWN_SETTING, wording)


def _settings(table: Table, grid: Grid, version: int, problems: list[Problem]) -> Table:
    """Turn the rows of Settings into fields."""
    names, values = table.find("Setting"), table.find("Value")
    assert names is not None and values is not None
    found: dict[str, Field] = {}
    for row, label, value, stated in zip(table.rows, names.cells, values.cells, table.cells("Unit"), strict=True):
        place = Place(table.title, row, names.value_column)
        column, name, unit = recognise(shown(label), table.sheet.columns)
        if column and name in found:
            problems.append(Problem(place, f'"{name}" is set twice: see {found[name].header}. Remove one.'))
        elif column:
            beside = bare_unit(grid[row].get(values.value_column + 1))
            if stated is None and column.unit and factor_for(beside, column):
                stated = beside
            found[name] = Field(name, unit or bare_unit(stated), (value,), place, values.value_column)
        elif value is not None and squash(name) != "setting":
            problems.append(_unknown_setting(table.sheet, place, name, unit, shown(value), version))
    table = replace(table, rows=(table.header.row,), fields=tuple(found.values()))
    spilt = list(spilt_settings(table, grid))
    rows = {problem.place.row for problem in spilt}  # a list's next row is not also a setting without a name
    problems[:] = [each for each in problems if each.place.row not in rows or each.place.column != names.value_column]
    problems += spilt
    return table


def most_rows(sheet: Sheet) -> int:
    """How many rows of data a sheet may have."""
    return limits.HOURS if sheet.hourly else sheet.most_rows or limits.NAMED_ROWS


def find_table(sheet: Sheet, title: str, grid: Grid, version: int = FORMAT_VERSION) -> Table:
    """The table on a sheet. If it cannot be found, it has no fields and its problems say why."""
    table = _found(sheet.as_of(version), title, grid, version)
    if table.sheet.by_period != sheet.by_period:  # any of the planner's columns may bear a period's name
        table = replace(table, fields=tuple(replace(each, own=each in table.others) for each in table.fields))
    return replace(table, sheet=sheet)


def _found(sheet: Sheet, title: str, grid: Grid, version: int) -> Table:
    """As `find_table`, for a sheet that is declared as the workbook's format version has it."""
    problems: list[Problem] = []
    nothing = Table(sheet, title, Place(title), (), ())
    columns = _SETTINGS_HEADERS[:2] if sheet.is_settings else sheet.columns
    if not any(len(row) > 1 for row in grid.values()):
        return nothing
    grid = dict(grid)
    top = _header_row(grid, columns) or next(row for row in sorted(grid) if len(grid[row]) > 1)
    if len(grid[top]) > limits.COLUMNS:
        text = f"{sheet.name} has {len(grid[top]):,} columns, and the limit is {limits.COLUMNS:,}."
        return nothing.past_limit(Place(title, top, sorted(grid[top])[limits.COLUMNS]), text)
    fields = _fields(sheet, title, grid, top, problems)
    for needed in columns if sheet.is_settings else columns[:1]:
        if not any(field.name == needed.name for field in fields):
            near = next((f for f in fields if nearest(f.name, [needed.name], 0.6)), None)
            place = near.header if near else Place(title, top, min(grid[top]))
            text = f'The table needs a header row with a column "{needed.name}".'
            return replace(nothing, problems=(Problem(place, text),))

    ours = {column.name for column in _headed_by(sheet)}
    hidden = {column.name for column in sheet.columns if column.hidden}
    used = {f.value_column for f in fields if (f.name in ours or sheet.reads_others) and f.name not in hidden}
    rows = {n: row for n in sorted(grid) if n > top and (row := {at: c for at, c in grid[n].items() if at in used})}
    numbers = list(rows)
    if not sheet.is_settings:
        rows = _without_repeated_headers(sheet, rows, fields, problems)
        numbers = Body(sheet, title, rows, {f.name: f.value_column for f in fields}, problems).data_rows()
    most = most_rows(sheet)
    key = next(field for field in fields if field.name == columns[0].name)
    if len(numbers) > most:
        text = f"{sheet.name} has {len(numbers):,} rows, and the limit is {most:,}. Remove the rest, from this one on."
        return nothing.past_limit(Place(title, numbers[most], key.value_column), text)

    filled = tuple(replace(f, cells=tuple(grid[n].get(f.value_column) for n in numbers)) for f in fields)
    noted = [at for at, header in grid[top].items() if fold(shown(header)) in _NOTES]
    notes = {Place(title, n, at): shown(grid[n][at]) for at in noted for n in grid if n > top and at in grid[n]}
    table = Table(sheet, title, key.header, tuple(numbers), filled, notes=notes)
    if sheet.is_settings:
        table = _settings(table, grid, version, problems)
    else:
        _check_own_columns(table, version, problems)
        problems += spilt_lists(table, grid)
        span = range(min(used), max(used) + 2)
        for at in (at for at in span if at not in grid[top] and any(is_numeric(grid[n].get(at)) for n in numbers[:20])):
            wording = message(N_("This column has numbers but no header, so it is not used."))
            problems.append(warning_at(Place(title, top, at), Kind.NO_HEADER, wording))
    return replace(table, problems=tuple(problems))
