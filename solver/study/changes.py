"""Changes to single cells, as `--set`, scenarios, sweeps and What if make them."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace

from solver.errors import Place, Problem
from solver.study.declaration import EVERY, HOURLY, PERIOD_TEMPERATURE, SCENARIOS, SETTINGS, SHEETS, sheet_named
from solver.study.heating_rows import with_heating_rows
from solver.study.period_changes import parts_of, passed_on, period_names
from solver.study.study import Study
from solver.study.timeline.period_parts import temperature_of, whole_periods
from solver.tables.columns import Column, Sheet
from solver.tables.layout import recognise
from solver.tables.table import Draft, Field, Origin, Table
from solver.text.calendar import MONTHS, month_of, time_of
from solver.text.cells import CellError, Fault, Scaled, Value, is_dash, quoted, shown
from solver.text.language import N_
from solver.text.messages import Message, message
from solver.text.names import WORTH_ASKING, fold, nearest, squash, suggestion
from solver.text.numbers import plain_number, readings_of, split_number, with_unit
from solver.text.units import in_currency, parse_unit
from solver.text.years import year_in_header


@dataclass(frozen=True)
class Change:
    """A new value, or a factor, for the cells that a sheet, row and column name.

    For a setting, `row` is its name and `column` is empty.
    """

    sheet: str
    row: str
    column: str
    value: Value
    places: dict[str, Place] = field(default_factory=dict, compare=False)  # its cells in Scenarios, by column
    origin: Message | None = field(default=None, compare=False)  # what to call it in a message, if not a change

    @property
    def target(self) -> str:
        """The cell that it names, as Sheet/Row/Column."""
        return "/".join(filter(None, (self.sheet, self.row, self.column)))

    def __str__(self) -> str:
        return f"{self.target}={shown(self.value)}"


class ChangeError(CellError):
    """A change cannot be made. `part` says whether its Sheet, Row, Column or Value is at fault."""

    def __init__(self, part: str, message: str) -> None:
        super().__init__(message)
        self.part = part  # the column of Scenarios that is at fault


def _table(draft: Draft, name: str) -> Table:
    """The table to change; an empty one if the workbook lacks it."""
    sheet = sheet_named(name)
    if sheet is None or sheet is SCENARIOS:
        known = [each.name for each in SHEETS if each is not SCENARIOS]
        raise ChangeError("Sheet", f"there is no input sheet {quoted(name)}. {suggestion(name, known)}")
    if (table := draft.tables.get(sheet)) and table.rows:
        return table
    if sheet is HOURLY and not (table and table.problems):
        raise ChangeError("Sheet", "the study has no Hourly sheet that is filled in.")
    nowhere, problems = Place(sheet.name), table.problems if table else ()
    if sheet.monthly:
        return Table(sheet, sheet.name, nowhere, (0,) * 12, (Field("Month", "", MONTHS, nowhere),), problems)
    return Table(sheet, sheet.name, nowhere, (0,) if sheet is SETTINGS else (), (), problems)


def _month_of_hour(cell: Value) -> int | None:
    with suppress(CellError):
        return time_of(cell).month
    return None


def _rows(table: Table, name: str) -> list[int]:
    """The index of each row that a change's Row names."""
    if table.sheet is SETTINGS or name.strip() == EVERY:
        return list(range(len(table.rows)))
    if table.sheet.monthly or table.sheet is HOURLY:
        months = map(month_of if table.sheet.monthly else _month_of_hour, table.cells(table.sheet.key.name))
        meant = month_of(name)
        found, known = [i for i, month in enumerate(months) if month and month == meant], list(MONTHS)
    else:
        known = table.row_names()
        wanted = re.sub(" ?: ?", ":", fold(name))
        found = [i for i, each in enumerate(known) if re.sub(" ?: ?", ":", fold(each)) == wanted]
        found = found or [i for i, alias in enumerate(table.aliases) if fold(alias) == fold(name)]
    if not found:
        raise ChangeError("Row", f"{table.sheet.name} has no row {quoted(name)}. {suggestion(name, known)}")
    return found


def _undeclared_columns(draft: Draft, sheet: Sheet) -> list[str]:
    """The sheet's periods, profiles or years, which the planner has named."""
    if sheet.period_column:
        periods = period_names(draft)
        temperatures = map(temperature_of, periods) if sheet.by_period else ()
        return [*dict.fromkeys([*whole_periods(periods), *periods]), *temperatures]
    table = draft.tables.get(sheet)
    return [each.name for each in table.others] if table and sheet.reads_others else []


def column_names(draft: Draft, sheet: Sheet) -> list[str]:
    """The columns, or settings, that a change can name."""
    return [*_undeclared_columns(draft, sheet), *(column.name for column in sheet.columns[1:])]


def _columns(draft: Draft, table: Table, change: Change) -> list[tuple[str, Column | None, str]]:
    """The name, declaration and typed unit of each column that a change means."""
    sheet, free = table.sheet, _undeclared_columns(draft, table.sheet)
    text = change.row if sheet is SETTINGS else change.column
    column, name, unit = recognise(text, sheet.columns)
    if column:
        return [(name, column, unit)]
    periods = period_names(draft) if sheet.period_column else []
    if text.strip() == EVERY and sheet.period_column:
        return [(period, sheet.period_column, "") for period in whole_periods(periods)]
    for each in free:
        if fold(each) in (fold(text), fold(name)):
            column = PERIOD_TEMPERATURE if each in map(temperature_of, periods) else sheet.period_column
            return [(each, column, "" if fold(each) == fold(text) else unit)]
    if sheet.years and (year := year_in_header(name)):
        return [(next((each for each in free if year_in_header(each) == year), str(year)), None, "")]
    if sheet.pasted and table.find(name):
        raise ChangeError("Column", f"{quoted(text)} is your own column. Change the cell of Heating that names it.")
    if sheet.profiles and name and not nearest(name, column_names(draft, sheet), WORTH_ASKING):
        return [(name, None, unit)]
    what = ("Row", "there is no setting") if sheet is SETTINGS else ("Column", f"{sheet.name} has no column")
    raise ChangeError(what[0], f"{what[1]} {quoted(text)}. {suggestion(name, column_names(draft, sheet))}")


def cell_value(change: Change, column: Column | None, unit: str) -> Value:
    """The value of a change as a cell would hold it. A factor becomes a Scaled with no value."""
    given = change.value
    if isinstance(given, Fault):
        raise CellError(f"the value {given.reason}")
    if column and column.kind != "number":
        return given
    if isinstance(given, str):
        text = given.strip()
        # A point is a decimal point here, on any system; "1,234" could be either.
        mark = "." if "," not in text else None
        if text.startswith(("*", "×")):
            return Scaled(None, plain_number(text[1:], mark))
        if not (start := re.match(r"[-+−]?[\d.,]+", text)) or not readings_of(start[0]):
            return given
        given, typed = split_number(text, None if change.places else mark)  # text in a cell may be in any locale
        if typed and parse_unit(typed) is None:
            return change.value
        unit = typed or unit
    return with_unit(given, unit) if unit and isinstance(given, float) else given


def _new_value(old: Value, given: Value, *, keep_blank: bool) -> Value:
    """What a cell holds after a change. With `keep_blank`, a factor leaves a blank cell blank."""
    if not isinstance(given, Scaled) or given.value is not None:
        return given
    return None if keep_blank and (old is None or is_dash(old)) else Scaled(old, given.factor)


def _edits(
    draft: Draft, table: Table, change: Change, rows: list[int], name: str, column: Column | None, given: Value
) -> dict[str, dict[int, Value]]:
    """The new cells, by column and row, for one of the columns that a change names."""
    # A period without hours needs no price, and a plant that cannot grow has no Investment.
    optional = column is not None and column.default is None and not column.derived
    by_period = column is not None and column is table.sheet.period_column
    keep_blank = by_period or (optional and change.row.strip() == EVERY)
    old, edits = table.cells(name), defaultdict[str, dict[int, Value]](dict)
    for index in rows:
        others, done = passed_on(draft, table, name, index, given)
        for other, cell in others:
            edits[other][index] = cell
        if table.sheet.years and isinstance(given, Scaled) and old[index] is None:
            edits[name][index] = None if change.row.strip() == EVERY else change.value  # a factor of its own
        elif not done:
            edits[name][index] = _new_value(old[index], given, keep_blank=keep_blank)
    return edits


def _with_cells(table: Table, name: str, cells: Mapping[int, Value], origin: Origin) -> Table:
    found = table.find(name)
    old = found or Field(name, "", (None,) * len(table.rows), Place(table.title))
    filled = list(old.cells)
    for index, cell in cells.items():
        filled[index] = cell
    new = replace(old, cells=tuple(filled), changed={**old.changed, **dict.fromkeys(cells, origin)})
    fields = [new if each is old else each for each in table.fields] if found else [*table.fields, new]
    return replace(table, fields=tuple(fields))


def _applied(draft: Draft, change: Change) -> Draft:
    """The draft with one change made. Raises ChangeError."""
    table = _table(draft, change.sheet)
    rows = _rows(table, change.row)
    if table.sheet is SETTINGS and fold(change.column) not in ("", "value"):
        raise ChangeError("Column", "a setting's name goes in Row, with Column left blank.")
    called = change.origin or message(N_("from the change {change}"), change=str(change))
    origin = Origin(change.places.get("Value", Place()), called)
    for name, column, unit in _columns(draft, table, change):
        try:
            edits = _edits(draft, table, change, rows, name, column, cell_value(change, column, unit))
        except CellError as error:
            raise ChangeError("Value", str(error)) from None
        for edited, cells in edits.items():
            table = _with_cells(table, edited, cells, origin)
    draft = replace(draft, tables={**draft.tables, table.sheet: table})
    return with_hourly_sheet(draft, shown(change.value)) if _sets_hourly_sheet(change) else draft


def _sets_hourly_sheet(change: Change) -> bool:
    return sheet_named(change.sheet) is SETTINGS and squash(change.row) == "hourlysheet"


def with_hourly_sheet(draft: Draft, name: str) -> Draft:
    """The draft with the hours of the sheet so named in the place of Hourly."""
    name, others = name.strip() or HOURLY.name, draft.other_sheets
    if HOURLY in draft.tables and fold(draft.tables[HOURLY].title) == fold(name):
        return draft
    title = next((each for each in others.names if fold(each) == fold(name)), None) if others else None
    if others is None or title is None:
        if sheet_named(name) is HOURLY:
            return replace(draft, tables={s: table for s, table in draft.tables.items() if s is not HOURLY})
        raise ChangeError(
            "Value", f"there is no sheet {quoted(name)}. {suggestion(name, others.names if others else ())}"
        )
    return replace(draft, tables={**draft.tables, HOURLY: others.table(title, HOURLY)})


def columns_named(draft: Draft, change: Change) -> list[Column]:
    """The declared columns that a change names. Raises ChangeError if it names no cell."""
    _applied(draft, replace(change, value=None))
    return [column for _, column, _ in _columns(draft, _table(draft, change.sheet), change) if column]


def parse_change(draft: Draft, text: str) -> Change:
    """Read `Sheet/Row/Column=Value`. Names may hold / and =, so every split is tried against the workbook."""
    sheet, _, rest = text.partition("/")
    readings = []
    for equals in (match.start() for match in re.finditer("=", rest)):
        target, value = rest[:equals], rest[equals + 1 :].strip() or None
        if sheet_named(sheet) is SETTINGS:
            readings.append(Change(sheet, target.removesuffix("/Value"), "", value))
        else:
            readings += [Change(sheet, target[: m.start()], target[m.end() :], value) for m in re.finditer("/", target)]
    if not readings:
        raise CellError('write it as "Sheet/Row/Column=Value" or "Settings/Setting=Value".')
    closest = readings[-1]
    for change in readings:
        try:
            _applied(draft, replace(change, value=None))
            return change
        except ChangeError as error:
            closest = change if error.part == "Column" else closest
    return closest


def apply_changes(draft: Draft, changes: Iterable[Change | str]) -> Draft:
    """The draft with the changes made. Those that cannot be made are added to its problems."""
    draft = with_heating_rows(draft)
    own, made, problems = draft.own, list(draft.changes), list(draft.problems)
    for given in changes:
        try:
            change = parse_change(draft, given) if isinstance(given, str) else given
            if _sets_hourly_sheet(change):  # changes to Hourly go to the sheet in use, whichever came first
                again = _applied(own, change)
                for earlier in (each for each in made if not _sets_hourly_sheet(each)):
                    again = _applied(again, earlier)
                draft = again
            else:
                draft = _applied(draft, change)
            made.append(change)
        except CellError as error:
            places = given.places if isinstance(given, Change) else {}
            place = places.get(error.part if isinstance(error, ChangeError) else "", Place())
            problems.append(Problem(place, f'The change "{given}" cannot be made: {error}'))
    return replace(draft, problems=tuple(problems), before_changes=own if made else None, changes=tuple(made))


def locate(draft: Draft, change: Change) -> tuple[list[Value], Column | None, str]:
    """What the cells that a change names hold, their declared column, and the unit of the change's value.

    The unit is the one typed in the change, or else the header's, or else the declared one. There are no cells if the
    change names none.
    """
    try:
        table = _table(draft, change.sheet)
        columns = _columns(draft, table, change)
        names = [part for name, _, _ in columns for part in parts_of(draft, table, name)]
        cells = [table.cells(name)[index] for name in names for index in _rows(table, change.row)]
        name, (_, column, typed) = names[0], columns[0]
    except (CellError, IndexError):
        return [], None, ""
    found = table.find(name)
    return cells, column, typed or (found.unit if found else "") or (column.unit if column else "")


def cells_named(draft: Draft, change: Change) -> set[tuple[str, int]]:
    """The column and the row's index of each cell that a change names."""
    try:
        table = _table(draft, change.sheet)
        names = [part for name, _, _ in _columns(draft, table, change) for part in parts_of(draft, table, name)]
        return {(name, index) for index in _rows(table, change.row) for name in names}
    except CellError:
        return set()


def unit_of(study: Study, change: Change) -> str:
    """The unit in which a change's value is read."""
    return in_currency(locate(study.draft, change)[2], study.settings.currency)
