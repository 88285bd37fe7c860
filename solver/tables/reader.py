"""Reading cells as what their columns need, and collecting what is wrong with them."""

import math
from collections import Counter
from dataclasses import dataclass, field, replace
from datetime import datetime, time
from functools import cached_property
from typing import Any

from solver.errors import Place, Problem, StudyError
from solver.tables import limits
from solver.tables.columns import Column, Profile
from solver.tables.table import Draft, Field, Table
from solver.tables.unit_labels import unit_factor
from solver.tables.unusual import unusual_values
from solver.text.calendar import hour_set, month_of, month_set, time_of, weekday_set
from solver.text.cells import (
    CellError,
    ContentError,
    Fault,
    Percent,
    Scaled,
    Value,
    is_dash,
    one_line,
    quoted,
    shown,
    unscaled,
)
from solver.text.language import N_
from solver.text.messages import Message, Wording, message, term
from solver.text.names import squash, suggestion
from solver.text.numbers import decimal_mark, is_ambiguous, is_number, split_number
from solver.text.units import in_currency, parse_unit
from solver.text.years import year_list, year_of_date
from solver.warning_kinds import Kind

BAD: Any = type("Bad", (), {"__repr__": lambda _: "BAD"})()  # stands in for a cell that was reported
_LEAST_PERCENT = 4  # a share that is too high is taken for a percentage only above this
_SPELLINGS = {
    "optimize": "optimise", "forced": "force", "forbidden": "forbid", "true": "yes", "false": "no", "ja": "yes",
    "nej": "no", "nein": "no", "nei": "no", "districtheating": "districtheat", "annually": "yearly",
    "annual": "yearly", "segment": "segments",
}  # fmt: skip


def _texts(found: Field) -> list[str]:
    """The cells of a column that the planner typed as text, without those that a change has replaced."""
    typed = (cell for index, cell in enumerate(found.cells) if index not in found.changed or isinstance(cell, Scaled))
    return [cell for cell in map(unscaled, typed) if isinstance(cell, str)]


def _says_nothing(cell: Value, column: Column) -> bool:
    """Whether a dash or "none" stands for a blank. It does only where a blank means none or 0."""
    if column.kind != "number" or column.derived or column.default not in (None, 0):
        return False
    return is_dash(cell) or (column.default is None and isinstance(cell, str) and squash(cell) == "none")


def _more_in(column: str) -> Message:
    return message(N_("{column} has more problems from here on, which are not listed."), column=term(column))


@dataclass
class Reader:
    """Reads the cells of a draft's tables as their columns declare, and collects the problems."""

    draft: Draft
    currency: str = ""
    problems: list[Problem] = field(default_factory=list)
    _reported: Counter[tuple[str, str, str]] = field(default_factory=Counter)

    @property
    def failed(self) -> bool:
        """Whether there has been any error."""
        return self.failed_since(0)

    def failed_since(self, count: int) -> bool:
        """Whether there has been an error since there were so many problems."""
        return any(problem.severity == "error" for problem in self.problems[count:])

    def raise_if_failed(self) -> None:
        """Raise StudyError with all the problems, if any of them is an error."""
        if self.failed:
            raise StudyError(self.problems)

    def report(self, table: Table, name: str, index: int, text: str) -> None:
        """Note an error in a cell. Past a limit for each column, the rest are not listed."""
        if (room := self._room(table, name, "error")) >= 0:
            self.problems.append(table.problem(name, index, text if room else str(_more_in(name))))

    def warn(self, table: Table, name: str, index: int, kind: Kind, wording: Wording) -> None:
        """As `report`, for a warning."""
        if (room := self._room(table, name, "warning")) > 0:
            self.problems.append(table.warning(name, index, kind, wording))
        elif room == 0:
            self.problems.append(table.warning(name, index, Kind.MORE_IN_COLUMN, _more_in(name)))

    def _room(self, table: Table, name: str, severity: str) -> int:
        """How many problems of a column could still be listed. Each call counts as one."""
        self._reported[table.title, name, severity] += 1
        return limits.PROBLEMS_PER_COLUMN + 1 - self._reported[table.title, name, severity]

    @cached_property
    def _workbook_mark(self) -> str | None:
        """The decimal mark of the numbers that are typed as text anywhere in the workbook, if they agree."""

        def number_fields(table: Table) -> list[Field]:
            words = {column.name for column in table.sheet.columns if column.kind != "number"}
            words.add("Format version")  # "1.0" says nothing of how numbers are typed
            named = table.sheet.per_period or table.sheet.profiles
            return [f for f in table.fields if f.name not in words and (named or f not in table.others)]

        tables = [table for table in self.draft.tables.values() if table.sheet.layout != "changes"]
        return decimal_mark(text for table in tables for each in number_fields(table) for text in _texts(each))

    def column(self, table: Table, column: Column, name: str | None = None, *, gaps: bool = True) -> list[Any]:
        """The values of a column, with defaults for blanks and BAD for what was reported.

        `name` is the header of a period or profile. Without `gaps`, a filled column may have no blanks.
        """
        name = name or column.name
        found = table.find(name)
        if found is None:
            if column.required and table.rows:
                kind = "setting" if table.sheet.is_settings else "column"
                self.problems.append(Problem(table.header, f'The {kind} "{name}" is missing. {column.about}'))
            return [BAD if column.required else column.default] * len(table.rows)
        if not found.filled and not column.required:
            return [column.default] * len(table.rows)
        try:
            numbers = column.kind == "number" and found.filled
            factor = unit_factor(found.stated_unit, table.sheet, column, self.currency) if numbers else 1.0
        except CellError as error:
            self.problems.append(Problem(found.header, f"{found.name}: {error}"))
            return [BAD] * len(table.rows)

        worded = [unscaled(cell) for cell in found.cells if isinstance(cell, str | Scaled)] if numbers else []
        in_doubt = any(isinstance(cell, str) and is_ambiguous(cell) for cell in worded)
        mark = (decimal_mark(_texts(found)) or self._workbook_mark) if in_doubt else None
        may_be_blank = not column.required and gaps
        plain = column.kind == "number" and not column.year
        values = []
        faults: dict[Fault, set[Place]] = {}
        for index, cell in enumerate(found.cells):
            if isinstance(cell, Fault):
                faults.setdefault(cell, set()).add(table.place(name, index))
                values.append(BAD)
                continue
            try:
                if type(cell) is float and plain and column.low <= cell * factor <= column.high:
                    values.append(cell * factor)
                elif may_be_blank and _says_nothing(cell, column):
                    values.append(column.default)
                elif cell is None and not may_be_blank:
                    raise ContentError(f"is blank, but must be filled in. {column.about}")
                else:
                    values.append(self._value(cell, table, column, factor, mark))
            except CellError as error:
                self.report(table, name, index, error.about(found.name))
                values.append(BAD)
        for fault, places in faults.items():  # cells with one cause are told of once
            more = f" The same goes for {len(places) - 1:,} more in this column." if len(places) > 1 else ""
            self.report(table, name, found.cells.index(fault), f"{found.name} {fault.reason}{more}")
        for index, wording in unusual_values(values, column, name, self.currency, hourly=table.sheet.hourly):
            self.warn(table, name, index, Kind.UNUSUAL_VALUE, wording)
        return values

    def read_as(self, table: Table, column: Column, name: str, cell: Value) -> Any:
        """What a value would be read as, if it stood in the table's column of this name."""
        found = table.find(name)
        alone = Field(name, found.stated_unit if found else "", (cell,), table.header)
        return self.column(replace(table, rows=(0,), fields=(alone,)), column, name)[0]

    def _value(self, cell: Value, table: Table, column: Column, factor: float, mark: str | None) -> Any:
        if cell is None:
            return column.default
        if column.year:
            found = year_of_date(cell) if isinstance(cell, datetime) else self._number(cell, table, column, 1.0, mark)
            if isinstance(found, Profile) or found % 1 or not column.low <= found <= column.high:
                raise ContentError(f"is {quoted(cell)}, but must be a year, such as 2035.")
            return float(found)
        if column.kind == "number":
            return self._in_range(self._number(cell, table, column, factor, mark), column)
        if column.kind == "years":
            return year_list(cell)
        if column.kind == "time":
            return time_of(cell)
        if column.kind == "month":
            if month := month_of(cell):
                return month
            raise CellError(f"found {quoted(cell)}, but it must be a month: a name, a number from 1 to 12, or a date.")
        text = one_line(cell)
        if column.kind == "choice":
            word = _SPELLINGS.get(squash(text), squash(text))
            if chosen := next((each for each in column.choices if squash(each) == word), None):
                return chosen
            raise CellError(f"{quoted(cell)} is not one of the choices. {suggestion(text, column.choices)}")
        if column.kind == "text":
            return text
        if isinstance(cell, datetime | time):
            raise ContentError(
                f"holds the date {quoted(cell)}, which Excel may have made of what you typed. Retype it as text. "
                f"{column.about}"
            )
        return {"months": month_set, "weekdays": weekday_set, "hours": hour_set}[column.kind](text)

    def _number(self, cell: Value, table: Table, column: Column, factor: float, mark: str | None) -> float | Profile:
        match cell:
            case float():
                return cell * factor
            case Scaled(inner, by):
                base = column.default if inner is None else self._number(inner, table, column, factor, mark)
                if not isinstance(base, float | Profile):
                    raise ContentError("is blank, so there is nothing to scale.")
                return Profile(base.name, base.factor * by) if isinstance(base, Profile) else base * by
            case Percent(fraction) if column.unit in ("", "%", "%/h", "%/year"):
                return fraction * (100 if column.unit else 1)
            case Percent():
                raise ContentError(f"is formatted as a percentage ({shown(cell)}), but must be a plain number.")
            case Fault(reason):
                raise ContentError(reason)
            case str():
                try:
                    number, unit = split_number(cell, mark)
                    if unit == "%":
                        return self._number(Percent(number / 100), table, column, factor, mark)
                    if unit and parse_unit(unit, self.currency) is None and column.unit != "°C":
                        raise CellError(f"found {quoted(cell)}, but it must be a number.")
                    return number * (unit_factor(unit, table.sheet, column, self.currency) if unit else factor)
                except CellError:
                    if column.profile and not is_number(cell):
                        return Profile(one_line(cell))
                    raise
        raise ContentError(
            f"holds the date or time {quoted(cell)}, but must be a number. Format the cell as General and retype it."
        )

    def _in_range(self, value: float | Profile, column: Column) -> float | Profile:
        if isinstance(value, Profile) or (math.isfinite(value) and column.low <= value <= column.high):
            return value
        unit = f" {in_currency(column.unit, self.currency)}".rstrip()
        bound = f"at least {column.low:,g}" if value < column.low else f"at most {column.high:,g}"
        if column.name == "Efficiency" and value > column.high > 1:
            bound = "at most 1.2 (15 for a heat pump)"
        in_percent = not column.unit and max(column.high, _LEAST_PERCENT) < value <= 100 * min(column.high, 1.5)
        hint = f" For {value:g}%, type {value / 100:g}." if in_percent else ""
        raise ContentError(f"is {value:g}{unit}, but must be {bound}{unit}.{hint}")
