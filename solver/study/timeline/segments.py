"""The timeline of a study in segments, from its monthly sheets."""

from typing import Any

import numpy as np

from solver.errors import Place, Problem, warning_at
from solver.study.declaration import ELECTRIC_LOAD, EXPORT_PRICE, HEAT_LOAD, HOURS, TARIFF, Settings
from solver.study.study import Floats, MaxLoad, Timeline
from solver.study.timeline.heat_load import read_heat_load
from solver.study.timeline.monthly_sheet import Monthly, add_up_to_a_year, fills_month
from solver.study.timeline.period_parts import whole_periods
from solver.tables import limits
from solver.tables.lookalikes import misnamed_error
from solver.tables.reader import BAD, Reader
from solver.tables.table import Field, Table
from solver.text.calendar import DAYS_IN_MONTH, MONTHS
from solver.text.language import N_
from solver.text.messages import Month, Number, figure, message
from solver.text.names import is_total
from solver.text.numbers import is_numeric
from solver.text.units import parse_unit
from solver.warning_kinds import Kind


def _periods(reader: Reader, sheet: Monthly, table: Table) -> dict[str, list[Any]]:
    """Each period's hours by month. A column is no period if no other sheet has it and the year is full without it."""
    assert HOURS.per_period is not None
    users = [user for each in (ELECTRIC_LOAD, TARIFF) if (user := reader.draft.filled(each))]
    sure: list[Field] = []
    unsure: list[Field] = []
    for field in (field for field in table.others if not is_total(field.name)):
        timed = not field.unit or ((unit := parse_unit(field.unit)) and unit.kinds == {("hour", 1)})
        figures = sum(1 if is_numeric(cell) else -1 for cell in field.cells if cell is not None)
        mostly_figures = figures > 0 or not field.filled
        if timed and mostly_figures and users and all(any(map(is_numeric, user.cells(field.name))) for user in users):
            sure.append(field)
        elif problem := misnamed_error(table, field):
            reader.problems.append(problem)
        elif any(map(is_numeric, field.cells)):
            unsure.append(field)
    if len(sure + unsure) > limits.PERIODS:
        text = f"There are more than {limits.PERIODS} periods, which is the limit."
        reader.problems.append(Problem(table.header, text))
        return {}
    hours = {field.name: sheet.read(HOURS.per_period, field.name) for field in sure}
    full = add_up_to_a_year(hours)
    for field in unsure:
        if full:
            text = N_('"{name}" is not used: it is not a period in Electric load and Tariff.')
            reader.problems.append(warning_at(field.header, Kind.NOT_A_PERIOD, message(text, name=field.name)))
        else:
            hours[field.name] = sheet.read(HOURS.per_period, field.name)
    hours = {field.name: hours[field.name] for field in table.others if field.name in hours}
    if not hours:
        text = "Hours needs a column of hours for each tariff period, such as High (h)."
        reader.problems.append(Problem(table.header, text))
    for month in range(12) if hours else ():
        row = [each[month] for each in hours.values()]
        if BAD not in row and not fills_month(sum(row), month):
            text = N_("The hours of {month} add up to {total}, but the month has {hours}.")
            wording = message(text, month=Month(month + 1), total=figure(sum(row)), hours=24 * DAYS_IN_MONTH[month])
            sheet.warn(next(iter(hours)), month, Kind.HOURS_OF_MONTH, wording, refuse=not sum(row))
    return hours


def _busiest(periods: list[str], hours: Floats, load_mw: Floats) -> int:
    """Which of a month's slices has the highest load. The parts of a split period are first compared as one."""
    parts = [[periods.index(part) for part in parts] for parts in whole_periods(periods).values()]
    own = max(parts, key=lambda at: load_mw[at[0]] if len(at) == 1 else np.average(load_mw[at], weights=hours[at]))
    return own[int(np.argmax(load_mw[own]))]


def read_segments(
    reader: Reader, settings: Settings, district_loss: float, *, buildings: bool
) -> tuple[Timeline | None, list[str]]:
    """The timeline, or None if a problem was reported; and the names of the periods."""
    before = len(reader.problems)
    hours_sheet, load_sheet, tariff_sheet, export_sheet, heat_sheet = (
        Monthly(reader, sheet) for sheet in (HOURS, ELECTRIC_LOAD, TARIFF, EXPORT_PRICE, HEAT_LOAD)
    )
    if hours_sheet.table is None:
        hint = " For the Hourly sheet to be used, set Time resolution to hourly in Settings."
        reader.problems.append(Problem(Place("Hours"), f"A study in segments needs the sheet Hours, filled in.{hint}"))
    hours = _periods(reader, hours_sheet, hours_sheet.table) if hours_sheet.table else {}
    load, price, export = (sheet.by_period(hours) for sheet in (load_sheet, tariff_sheet, export_sheet))
    month_hours = [sum(h[month] for h in hours.values() if h[month] is not BAD) for month in range(12)]
    heat = read_heat_load(heat_sheet, hours, settings, district_loss, buildings=buildings)
    workdays = hours_sheet.named("Workdays")
    max_load, cold = load_sheet.named("Max load"), load_sheet.named("Temperature at max load")

    for period in hours:
        for month in range(12):
            if hours[period][month] == 0 and load[period][month] not in (0, BAD):
                text = f"{period} has a load in {MONTHS[month]}, but 0 hours in Hours. One of them is wrong."
                load_sheet.report(period, month, text)
    if not hours or reader.failed_since(before):
        return None, list(hours)

    slices = [(month, period) for month in range(12) for period in hours if hours[period][month] > 0]
    months = np.array([month for month, _ in slices])

    def spread(values: dict[str, list[Any]]) -> Floats:
        return np.array([values[period][month] for month, period in slices])

    electricity = spread(load) * 1000 / spread(hours)
    cells = months, np.array([list(hours).index(period) for _, period in slices])
    peaks = []
    for month in (month for month in range(12) if max_load[month] is not None):
        own = np.flatnonzero(months == month)
        busiest = int(own[_busiest([slices[at][1] for at in own], spread(hours)[own], electricity[own])])
        peaks.append(MaxLoad(busiest, max_load[month], settings.design_outdoor if cold[month] is None else cold[month]))
        if max_load[month] < electricity[busiest] * (1 - 1e-9):
            wording = message(
                N_("Max load is {most} MW, below the mean load of {mean} MW in {period}."),
                most=figure(max_load[month]),
                mean=Number(float(electricity[busiest]), "fixed", 1),
                period=slices[busiest][1],
            )
            load_sheet.warn("Max load", month, Kind.LOW_MAX_LOAD, wording)
    return Timeline(
        month=months + 1,
        period=tuple(period for _, period in slices),
        hours=spread(hours),
        heat_mw=heat.mw[cells],
        electricity_mw=electricity,
        outdoor=np.nan_to_num(heat.outdoor[cells], nan=settings.indoor),
        price=spread(price) * 1000,
        export_price=spread(export) * 1000,
        workdays=tuple(month_hours[month] / 24 if days is None else days for month, days in enumerate(workdays)),
        max_loads=tuple(peaks),
        has_weather=not np.isnan(heat.outdoor[cells]).any(),
        split_months=heat.split_months,
    ), list(hours)
