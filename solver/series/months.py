"""Hourly values as the monthly figures of a study in segments."""

from collections import Counter
from dataclasses import dataclass, replace
from datetime import datetime

import numpy as np

from solver.errors import Place, StudyError, refusal
from solver.report.blocks import Heading, Table
from solver.study import declaration as d
from solver.study.changes import Change, apply_changes, columns_named
from solver.study.declaration import EVERY
from solver.study.settings import currency_of, settings_of
from solver.study.study import Floats
from solver.study.timeline.hourly import periods_of_hours
from solver.study.timeline.monthly_sheet import Monthly
from solver.study.timeline.period_parts import whole_periods
from solver.tables.columns import Sheet
from solver.tables.reader import Reader
from solver.tables.table import Draft
from solver.tables.table import Table as Cells
from solver.text.calendar import HOURS_IN_YEAR, MONTHS, month_of
from solver.text.cells import CellError
from solver.text.names import fold, is_total
from solver.text.numbers import is_numeric
from solver.text.units import conversion, in_currency, name_with_unit
from solver.workbook.inputs.amend import Amendment

SHEET_OF = {
    "Heat": d.HEAT_LOAD,
    "Outdoor temperature": d.HEAT_LOAD,
    "Electricity": d.ELECTRIC_LOAD,
    "Price": d.TARIFF,
    "Export price": d.EXPORT_PRICE,
}


@dataclass(frozen=True)
class MonthlyColumn:
    """Twelve values for one column of a monthly sheet, January first."""

    name: str
    unit: str  # of its header
    values: list[float | None]  # from January; None for a period without hours


@dataclass(frozen=True)
class MonthlyFigures:
    """What an import would write into one monthly sheet."""

    sheet: Sheet
    columns: list[MonthlyColumn]

    def table(self) -> Table:
        """The figures as a table for the preview."""
        headings = [Heading("Month"), *(Heading(each.name, each.unit, 3) for each in self.columns)]
        return Table("", headings, list(zip(MONTHS, *(each.values for each in self.columns), strict=True)))


def _months_of_rows(draft: Draft, sheet: Sheet) -> list[int]:
    """The month of each row that the sheet has, which may be none."""
    table = draft.tables.get(sheet)
    if table and table.unreadable:
        raise StudyError(table.problems)
    months = [month_of(cell) or 0 for cell in table.cells("Month")] if table else []
    if table and months and sorted(months) != list(range(1, 13)):
        raise refusal(
            f"{sheet.name} needs one row for each of the twelve months before it can be filled.", table.header
        )
    return months


def _periods(draft: Draft, sheet: Sheet, times: list[datetime], notes: list[str]) -> tuple[list[str], list[str]]:
    """The study's tariff periods, and that of each hour."""
    table = draft.filled(d.HOURS)
    if table is None:
        raise refusal(f"{sheet.name} has a column for each tariff period. Fill in Hours first.", Place("Hours"))
    fields = [each for each in table.others if not is_total(each.name) and any(map(is_numeric, each.cells))]
    own = draft.filled(d.TARIFF) or draft.filled(d.ELECTRIC_LOAD)
    fields = [each for each in fields if own and own.find(each.name)] or fields
    wholes = whole_periods(each.name for each in fields)
    names = {fold(name): name for name in wholes}
    if len(names) == 1:
        return list(names.values()), list(names.values()) * len(times)
    if not draft.filled(d.PERIOD_RULES):
        raise refusal(
            f"{sheet.name} has a column for each of the periods {', '.join(names.values())}, and nothing says which "
            "hours they are. Fill in the sheet Period rules, such as: High, Nov-Mar, Mon-Fri, 06:00-22:00.",
            Place("Period rules"),
        )
    ruled = periods_of_hours(draft, times)
    if unknown := [period for period in ruled if fold(period) not in names]:
        raise refusal(f'The period "{unknown[0]}" of Period rules is not a column of Hours.', table.header)
    periods = [names[fold(period)] for period in ruled]
    count, differences = Counter(zip(periods, (time.month for time in times), strict=True)), []
    for name, parts in wholes.items():
        for month, *cells in zip(_months_of_rows(draft, d.HOURS), *map(table.cells, parts), strict=True):
            found = count[name, month]
            hours = sum(cells) if all(isinstance(cell, float) for cell in cells) else None
            if isinstance(hours, float) and (abs(found - hours) > 0.1 * max(found, hours)):
                message = (
                    f"By the Period rules, {name} has {found} hours in {MONTHS[month - 1]}, but Hours gives it "
                    f"{hours:g}. Make the two agree."
                )
                if not found or not hours:
                    raise refusal(message, table.header)
                differences.append(message)
    notes += differences[:1]
    return list(names.values()), periods


def _among_parts(draft: Draft, table: Cells, columns: list[MonthlyColumn]) -> list[tuple[str, str, list[float | None]]]:
    """The figures shared out over the periods' cold, usual and mild parts: each column's name, unit and values.

    Empty if the study has no such parts.
    """
    sheet = table.sheet
    changes = [
        Change(sheet.name, month, name_with_unit(each.name, each.unit), value)
        for each in columns
        for month, value in zip(MONTHS, each.values, strict=True)
        if sheet.period_column
    ]
    changed = apply_changes(draft, changes)
    filled = [field.name for field in changed.tables[sheet].fields if field.changed]
    if set(filled) <= {each.name for each in columns}:
        return []
    months, found = Monthly(reader := Reader(changed, currency_of(draft)), sheet), []
    for name in filled:
        declared = replace(columns_named(changed, Change(sheet.name, EVERY, name, None))[0], default=None)
        found.append((name, declared.unit, months.read(declared, name)))
    if reader.failed or changed.problems != draft.problems:
        raise StudyError([*changed.problems, *reader.problems])
    return found


def monthly_figures(
    draft: Draft, name: str, unit: str, times: list[datetime], values: Floats, notes: list[str]
) -> MonthlyFigures:
    """Sum or average a year of hourly values into the columns of their monthly sheet.

    `values` are in the unit that Hourly has for the column `name`, or in `unit` for a profile.
    """
    if len(times) not in HOURS_IN_YEAR or (times[0].day, times[0].hour) != (1, 0):
        raise refusal(
            f"Monthly figures need twelve whole months, but the file has {len(times):,} hours from "
            f"{times[0]:%Y-%m-%d %H:%M}."
        )
    sheet, currency = SHEET_OF.get(name, d.PROFILES), currency_of(draft)
    _months_of_rows(draft, sheet)
    table, month = draft.tables.get(sheet), np.array([time.month for time in times])
    by_month = [values[month == each] for each in range(1, 13)]

    def column(title: str, ours: str, figures: list[float | None]) -> MonthlyColumn:
        """In the unit of the header that is there."""
        present = table.find(title) if table else None
        try:
            size = conversion(present.unit, ours, currency, ("month",)) if present and sheet is not d.PROFILES else 1
        except CellError as error:
            raise refusal(f"{title}: {error}", present.header if present else None) from None
        shown = in_currency((present.unit if present else "") or ours, currency)
        return MonthlyColumn(title, shown, [None if each is None else float(f"{each / size:.8g}") for each in figures])

    if name == "Heat":
        columns, how = [column(name, "GWh", [each.sum() / 1000 for each in by_month])], "each month's sum"
    elif name == "Outdoor temperature":
        indoor = settings_of(draft).indoor
        columns = [column(name, "°C", [np.minimum(each, indoor).mean() for each in by_month])]
        how = "each month's mean, with hours warmer than indoors counted as indoors, so that it keeps its degree hours"
    elif sheet is d.PROFILES:
        columns, how = [column(name, unit, [each.mean() for each in by_month])], "each month's mean"
    else:
        periods, ruled = _periods(draft, sheet, times, notes)
        period_of = np.array(ruled)
        parts = {each: [values[(month == m) & (period_of == each)] for m in range(1, 13)] for each in periods}
        if name == "Electricity":
            columns = [column(each, "GWh", [part.sum() / 1000 for part in parts[each]]) for each in periods]
            columns.append(column("Max load", "MW", [each.max() for each in by_month]))
            how = "the sum of each month and period, and each month's highest hour as Max load"
        else:
            means = {each: [part.mean() / 1000 if len(part) else None for part in parts[each]] for each in periods}
            columns = [column(each, "¤/kWh", means[each]) for each in periods]
            how = "the plain mean of each month and period, not weighted by any load"
    notes.append(f"The sheet {sheet.name} gets {how}.")
    if table and (spread := _among_parts(draft, table, columns)):
        columns = [column(*each) for each in spread]
        notes.append(
            "The cold, usual and mild periods keep their differences in load and temperature, but not in price."
        )
    if replaced := [each.name for each in columns if table and table.has(each.name)]:
        notes.append(f"The values that are in {', '.join(replaced)} are replaced.")
    return MonthlyFigures(sheet, columns)


def fill_months(amendment: Amendment, figures: MonthlyFigures) -> None:
    """Write the figures into their sheet, in the order in which it has its months."""
    months = _months_of_rows(amendment.draft, figures.sheet)
    if not months:
        months = list(range(1, 13))
        amendment.fill_column(figures.sheet, "Month", "", MONTHS)
    for each in figures.columns:
        amendment.fill_column(figures.sheet, each.name, each.unit, [each.values[month - 1] for month in months])
