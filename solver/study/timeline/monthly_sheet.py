"""Reading a sheet that has a row for each month."""

from dataclasses import replace
from typing import Any

from solver.errors import Problem, warning_at
from solver.tables.columns import Column, Sheet
from solver.tables.lookalikes import misnamed_error
from solver.tables.reader import BAD, Reader
from solver.text.calendar import DAYS_IN_MONTH, MONTHS
from solver.text.language import N_
from solver.text.messages import Message, message
from solver.text.names import is_statistic, nearest
from solver.text.numbers import is_numeric
from solver.warning_kinds import Kind


class Monthly:
    """A monthly sheet, read in the order January to December."""

    def __init__(self, reader: Reader, sheet: Sheet) -> None:
        self.reader, self.sheet = reader, sheet
        self.table = table = reader.draft.filled(sheet)
        self.index: dict[int, int] = {}
        if table is None:
            return
        months = reader.column(table, sheet.key)
        for index, month in enumerate(months):
            if month in self.index:
                first = table.place("Month", self.index[month])
                reader.report(table, "Month", index, f"{MONTHS[month - 1]} is here twice: see {first}. Keep one row.")
            elif month is not BAD:
                self.index[month] = index
        if missing := [name for month, name in enumerate(MONTHS, 1) if month not in self.index]:
            text = f"There is no row for {', '.join(missing)}. {sheet.name} needs all twelve months."
            reader.problems.append(Problem(table.header, text))

    def read(self, column: Column, name: str | None = None) -> list[Any]:
        """A column's twelve values, January first."""
        if self.table is None:
            return [0.0 if column.required else column.default] * 12
        values = self.reader.column(self.table, column, name)
        return [values[self.index[month]] if month in self.index else BAD for month in range(1, 13)]

    def named(self, name: str) -> list[Any]:
        """The twelve values of the declared column of this name."""
        return self.read(self.sheet.column(name))

    def report(self, name: str, month: int, text: str) -> None:
        """Note an error in a month's cell. `month` counts from 0."""
        if self.table and month + 1 in self.index:
            self.reader.report(self.table, name, self.index[month + 1], text)

    def warn(self, name: str, month: int, kind: Kind, wording: Message, *, refuse: bool = False) -> None:
        """As `report`, for a warning. With `refuse` it is an error after all."""
        if refuse:
            self.report(name, month, str(wording))
        elif self.table and month + 1 in self.index:
            self.reader.warn(self.table, name, self.index[month + 1], kind, wording)

    def by_period(self, hours: dict[str, list[Any]]) -> dict[str, list[Any]]:
        """The twelve values of each period's column. A period needs no value in a month where it has no hours."""
        column, table = self.sheet.per_period, self.table
        assert column is not None
        if table is None:
            return {period: [0.0] * 12 for period in hours}
        spare = [field for field in table.others if field.filled and not any(table.find(p) is field for p in hours)]
        self.reader.problems += filter(None, (misnamed_error(table, field) for field in spare))
        found = {}
        for period, period_hours in hours.items():
            if not table.find(period):
                near = next((field for field in spare if nearest(field.name, [period], 0.6)), None)
                if near or column.required:
                    hint = f' Did you mean it by "{near.name}"?' if near else " Add it, or correct the name."
                    text = f'The period "{period}" of Hours has no column in {self.sheet.name}.{hint}'
                    self.reader.problems.append(Problem(near.header if near else table.header, text))
                    found[period] = [BAD] * 12
                    continue
            values = self.read(replace(column, default=None), period)
            for month, value in enumerate(values):
                if value is None and column.required and period_hours[month] != 0:
                    self.report(period, month, f"{period} is blank, but must be filled in. {column.about}")
                    values[month] = BAD
            found[period] = [0.0 if value is None else value for value in values]
        for field in spare if hours else ():
            if any(map(is_numeric, field.cells)) and not is_statistic(field.name):
                wording = message(N_('"{name}" is not a period in Hours, so it is not used.'), name=field.name)
                # With hours missing from the months, a spare column is more likely a period that Hours has lost.
                self.reader.problems.append(
                    warning_at(field.header, Kind.NOT_A_PERIOD, wording)
                    if add_up_to_a_year(hours)
                    else Problem(field.header, str(wording))
                )
        return found


def fills_month(hours: float, month: int) -> bool:
    """Whether so many hours make up this month, which is counted from 0."""
    return abs(hours - 24 * DAYS_IN_MONTH[month]) <= 1.01 or (month == 1 and 672 <= hours <= 696.01)


def add_up_to_a_year(hours: dict[str, list[Any]]) -> bool:
    """Whether these periods' hours add up to a year. True also if some could not be read."""
    values = [value for each in hours.values() for value in each]
    return BAD in values or 8736 <= sum(values) <= 8785
