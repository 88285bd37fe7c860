"""The Outlook: how cells of the study move over the years."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

import numpy as np

from solver.errors import Place, Problem, warning_at
from solver.study.changes import Change, ChangeError, cell_value, columns_named, locate
from solver.study.declaration import FUTURES, OUTLOOK, sheet_named
from solver.tables.columns import Column
from solver.tables.lookalikes import misnamed_error
from solver.tables.table import Draft, Field, Table
from solver.tables.unit_labels import UNIT_LABELS, bare_unit, is_unit, looks_like_unit, unit_factor
from solver.text.cells import CellError, Percent, Scaled, Value, brief, is_dash, one_line, quoted, shown
from solver.text.language import N_
from solver.text.messages import message
from solver.text.names import is_total, squash
from solver.text.numbers import is_number, is_numeric, readings_of, split_number, with_unit
from solver.text.units import conversion
from solver.text.years import year_in_header
from solver.warning_kinds import Kind

Holds: TypeAlias = Literal["number", "factor", "text"]
_IN_WORDS = {"number": "a number", "factor": "a factor", "text": "text"}


@dataclass(frozen=True)
class Course:
    """One row of the Outlook: the course that some cells take over the years.

    Its numbers are in `unit`, which is that of the header of the cells that it names.
    """

    name: str
    target: Change
    kind: Holds
    unit: str
    values: Mapping[int, float | str]  # by year, in order
    places: Mapping[int, Place]

    def at(self, year: float) -> float | str | None:
        """The row's value in a year. None before the first year given, where the workbook's own value holds.

        Numbers lie on a straight line between the years given. Text holds until the next.
        """
        given = [each for each in self.values if each <= year]
        if not given or self.kind == "text":
            return self.values[given[-1]] if given else None
        return float(np.interp(year, list(self.values), [float(value) for value in self.values.values()]))

    def own_value(self, draft: Draft) -> float | str | None:
        """The workbook's own value, which holds before the first year given. None if the cells have no single one."""
        if self.kind == "factor":
            return 1.0
        cells, column, _ = locate(draft.own, self.target)
        alike = column and (self.kind == "text" or column.default == 0 or column.unit == self.unit)
        default = column.default if column and alike else None
        values = {default if cell is None or is_dash(cell) else cell for cell in cells}
        own = values.pop() if len(values) == 1 else None
        if self.kind == "text":
            return own if isinstance(own, str) else None
        return float(own) if isinstance(own, float | int) else None

    def change_in(self, year: int) -> Change | None:
        """The change that gives the cells their value of this year; None before the first year given."""
        if (value := self.at(year)) is None:
            return None
        nearest = min(
            self.places, key=lambda given: abs(given - year) if self.kind != "text" or given <= year else np.inf
        )
        return replace(
            self.target,
            value=f"*{value:.15g}" if self.kind == "factor" else value,
            places={**self.target.places, "Value": self.places[nearest]},
            origin=message(N_('from the Outlook\'s "{name}", in {year}'), name=brief(self.name), year=year),
        )


def refuse_fixed(draft: Draft, change: Change, who: str) -> list[Column]:
    """The columns that a change names. Raises ChangeError if it names none, or one that `who` may not change."""
    if sheet_named(change.sheet) is FUTURES:
        raise ChangeError("Sheet", f"{who} cannot change Futures.")
    columns = columns_named(draft, change)
    if fixed := next((column for column in columns if column.fixed), None):
        raise ChangeError(
            "Column" if change.column else "Row",
            f"{who} cannot change {fixed.name}, which says what the choices are. It may change prices, costs, grants, "
            "loads, weather, efficiencies, availability, limits and targets.",
        )
    return columns


def _read(cell: Value, target: Change, column: Column | None, unit: str, currency: str) -> tuple[Holds, float | str]:
    """One cell of the Outlook: whether it is a number, a factor or text, and its value. A number is in `unit`."""
    if isinstance(cell, Scaled):  # by a change
        kind, value = _read(cell.value, target, column, unit, currency)
        if isinstance(value, str):
            raise CellError(f"{quoted(value)} cannot be scaled.")
        return kind, value * cell.factor
    given = cell_value(replace(target, value=cell), column, "")
    if column and column.kind != "number":
        return "text", shown(given)
    match given:
        case float():
            return "number", given
        case Scaled(_, factor):
            return "factor", factor
        case Percent(fraction) if not unit or unit.startswith("%"):
            return "number", fraction * (100 if unit else 1)
        case str() if not readings_of(given.partition(" ")[0]) and (column is None or column.profile):
            return "text", given
        case str():
            number, typed = split_number(given, None)
            if typed == "%":
                return _read(Percent(number / 100), target, column, unit, currency)
            sheet = sheet_named(target.sheet)
            if sheet and column:
                number *= unit_factor(typed, sheet, column, currency) / unit_factor(unit, sheet, column, currency)
                return "number", number
            return "number", number * conversion(typed, unit if is_unit(unit) else "", currency)
    raise CellError(f"found {quoted(cell)}, but it must be a number, or a factor such as *1.2.")


def _year_columns(table: Table, problems: list[Problem]) -> dict[int, Field]:
    """The Outlook's column for each year, in order. What is wrong with its other columns goes to `problems`."""
    years: dict[int, Field] = {}
    for field in table.others:
        if year := year_in_header(field.name):
            if years.setdefault(year, field) is not field:
                problems.append(Problem(field.header, f"{year} is here twice: see {years[year].header}. Keep one."))
        elif problem := misnamed_error(table, field):
            problems.append(problem)
        elif field.filled and re.search(r"\d", field.name):
            problems.append(Problem(field.header, f"{quoted(field.name)} is not a year. Head the column like 2035."))
        elif any(is_numeric(cell) or shown(cell).startswith("*") for cell in field.cells):
            wording = message(N_('"{name}" is not a year, so it is not used.'), name=brief(field.name))
            problems.append(warning_at(field.header, Kind.OUTLOOK_NOT_USED, wording))
    return dict(sorted(years.items()))


def _with_its_unit(table: Table, field: Field, index: int) -> Value:
    """A cell, with the unit that the row's Unit cell or the year's header gives to a plain number."""
    cell = field.cells[index]
    beside = (bare_unit(each.cells[index]) for each in table.others if squash(each.name) in UNIT_LABELS)
    unit = next((each for each in (*beside, field.unit) if looks_like_unit(each)), "")
    if not unit or not (isinstance(cell, float) or (isinstance(cell, str) and is_number(cell) and "%" not in cell)):
        return cell
    if not is_unit(unit):
        raise CellError(f"the unit {quoted(unit)} is not known. Leave it out, and use that of the cells that it names.")
    return with_unit(cell, unit) if isinstance(cell, float) else f"{cell} {unit}"


def _course(
    draft: Draft, index: int, years: Mapping[int, Field], currency: str, problems: list[Problem]
) -> Course | None:
    """Read one row of the Outlook. None if it is empty or faulty, which `problems` then tells."""
    table = draft.tables[OUTLOOK]
    name, sheet, row, column = (one_line(table.cells(c.name)[index]) for c in OUTLOOK.columns[:4])
    cells = {year: f for year, f in years.items() if f.cells[index] is not None and not is_dash(f.cells[index])}
    places = {each.name: table.place(each.name, index) for each in OUTLOOK.columns}
    target = Change(sheet, row, column, None, places)
    if not cells or (is_total(name) and not sheet and not row):
        if sheet:
            wording = message(N_("This row has no value in any year, so it is not used."))
            problems.append(warning_at(places["Sheet"], Kind.OUTLOOK_NOT_USED, wording))
        return None
    try:
        if not sheet or not row:
            raise ChangeError("Row" if sheet else "Sheet", "it needs a Sheet and a Row. Each row names its own cells.")
        if sheet_named(sheet) is OUTLOOK:
            raise ChangeError("Sheet", "the Outlook cannot change itself.")
        declared = next(iter(refuse_fixed(draft.own, target, "the Outlook")), None)
    except ChangeError as error:
        problems.append(Problem(places.get(error.part, places["Sheet"]), f"This row cannot be used: {error}"))
        return None
    unit, read = locate(draft.own, target)[2], {}
    for year, field in cells.items():
        try:
            read[year] = _read(_with_its_unit(table, field, index), target, declared, unit, currency)
        except CellError as error:
            problems.append(table.problem(field.name, index, f"{year}: {error}"))
            return None
    kinds = [kind for kind, _ in read.values()]
    usual = max(read, key=lambda year: (kinds.count(read[year][0]), read[year][0] != "text"))
    if odd := next((year for year in read if read[year][0] != read[usual][0]), None):
        text = (
            f"{odd}: this is {_IN_WORDS[read[odd][0]]}, and {usual} has {_IN_WORDS[read[usual][0]]}. A row holds "
            "numbers, factors or text, not a mix."
        )
        problems.append(table.problem(cells[odd].name, index, text))
        return None
    return Course(
        name or target.target,
        target,
        kinds[0],
        unit,
        {year: value for year, (_, value) in read.items()},
        {year: table.blamed(field.name, index)[0] for year, field in cells.items()},
    )


def read_outlook(draft: Draft, currency: str) -> tuple[list[Course], list[Problem]]:
    """The rows of the Outlook that can be used, and what is wrong with the rest."""
    table = draft.filled(OUTLOOK)
    if table is None:
        return [], []
    if problems := table.missing_columns("Sheet", "Row"):
        return [], problems
    years = _year_columns(table, problems)
    courses = [_course(draft, index, years, currency, problems) for index in range(len(table.rows))]
    return [course for course in courses if course], problems
