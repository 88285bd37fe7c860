"""The sheet Heat load: a load and an outdoor temperature for each month, or for each of its periods."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from solver.errors import Problem, warning_at
from solver.study.declaration import PERIOD_LOAD, PERIOD_TEMPERATURE, Settings
from solver.study.study import Floats, degrees_short
from solver.study.timeline.monthly_sheet import Monthly
from solver.study.timeline.period_parts import temperature_of
from solver.tables.lookalikes import misnamed_error, not_read_yet
from solver.tables.reader import BAD, Reader
from solver.tables.table import Field
from solver.text.calendar import MONTHS
from solver.text.language import N_
from solver.text.messages import message
from solver.text.names import nearest
from solver.text.numbers import is_numeric
from solver.warning_kinds import Kind

_ROUNDING = 0.005  # by which a Heat may differ from the sum of its periods


@dataclass(frozen=True)
class HeatLoad:
    """The sheet Heat load as read. Arrays have a row for each month and a column for each period."""

    mw: Floats
    outdoor: Floats  # NaN where none is given
    split_months: tuple[int, ...]  # those with a figure for each period, counted from 1


def _not_read_yet(reader: Reader, field: Field, meant: str) -> None:
    """Replace the warning that a period's column is not used by one that says that it needs a newer format."""
    better = not_read_yet(field.header, "column", field.name, replace(PERIOD_LOAD, name=meant), reader.draft.version)
    plain = (Kind.OWN_COLUMN, field.header)
    reader.problems[:] = [better if (each.kind, each.place) == plain else each for each in reader.problems]


def _check_other_columns(sheet: Monthly, names: list[str]) -> None:
    """Report the columns that are neither declared nor among these `names` of periods."""
    if (table := sheet.table) is None:
        return
    absent = [name for name in names if not table.has(name)]
    for field in table.others:
        if field.own and field.filled and (meant := nearest(field.name, names, 0.85)):
            _not_read_yet(sheet.reader, field, meant)
        if field.own or not field.filled or any(table.find(name) is field for name in names):
            continue
        numbers = any(map(is_numeric, field.cells))
        if problem := misnamed_error(table, field):
            sheet.reader.problems.append(problem)
        elif numbers and (near := nearest(field.name, absent, 0.85)):
            sheet.reader.problems.append(
                Problem(field.header, f'"{field.name}" is no period of Hours. Did you mean "{near}"?')
            )
        elif numbers:
            wording = message(N_('The column "{name}" is not used.'), name=field.title)
            sheet.reader.problems.append(warning_at(field.header, Kind.OWN_COLUMN, wording))


def _period_loads(sheet: Monthly, month: int, hours: dict[str, Any], gwh: dict[str, Any], heat: Any) -> list[float]:
    """MW in each period of a month that has loads by period."""
    for period, own in gwh.items():
        if own is None and hours[period] != 0:
            text = f"{period} is blank. In place of Heat, {MONTHS[month]} needs a load for every period that has hours."
            sheet.report(period, month, text)
        elif hours[period] == 0 and own not in (None, 0, BAD):
            sheet.report(period, month, f"{period} has a load in {MONTHS[month]}, but 0 hours in Hours. One is wrong.")
    total = sum(own for own in gwh.values() if isinstance(own, float))
    if isinstance(heat, float) and BAD not in gwh.values() and abs(heat - total) > _ROUNDING * heat:
        text = f"Heat is {heat:g} GWh, but the periods' loads add up to {total:g}. They stand in its place: clear Heat."
        sheet.report("Heat", month, text)
    return [
        own * 1000 / hours[period] if isinstance(own, float) and hours[period] not in (0, BAD) else 0.0
        for period, own in gwh.items()
    ]


def read_heat_load(
    sheet: Monthly, hours: dict[str, list[Any]], settings: Settings, loss: float, *, buildings: bool
) -> HeatLoad:
    """Read the sheet Heat load, given each period's hours by month.

    A blank Heat is worked out from `loss`, that of the district-heated buildings in MW/K. With `buildings`, a blank
    Outdoor temperature is refused.
    """
    given, means = sheet.named("Heat"), sheet.named("Outdoor temperature")
    loads = {period: sheet.read(PERIOD_LOAD, period) for period in hours}
    temperatures = [sheet.read(PERIOD_TEMPERATURE, temperature_of(period)) for period in hours]
    if hours:
        _check_other_columns(sheet, [*hours, *map(temperature_of, hours)])
    any_given = any(value is not None for values in (given, *loads.values()) for value in values)
    mw, outdoor = np.zeros((2, 12, len(hours)))
    split = []
    for month in range(12):
        own_hours = {period: each[month] for period, each in hours.items()}
        gwh = {period: each[month] for period, each in loads.items()}
        typed = [means[month] if each[month] is None else each[month] for each in temperatures]
        if buildings and any(
            value is None and each != 0 for value, each in zip(typed, own_hours.values(), strict=True)
        ):
            text = "Outdoor temperature is blank, but a study with Buildings or Districts needs it."
            sheet.report("Outdoor temperature", month, text)
        outdoor[month] = [value if isinstance(value, float) else np.nan for value in typed]
        by_period = any(value is not None for value in gwh.values())
        if by_period or any(each[month] is not None for each in temperatures):
            split.append(month + 1)
        total = sum(each for each in own_hours.values() if each is not BAD) or 1
        if by_period:
            mw[month] = _period_loads(sheet, month, own_hours, gwh, given[month])
        elif isinstance(given[month], float):
            mw[month] = given[month] * 1000 / total
        elif given[month] is None and sheet.table:
            mw[month] = loss * degrees_short(settings, outdoor[month]) + settings.hot_water * 1000 / 12 / total
            if not loss and any_given:
                text = N_("Heat is blank, and Buildings has no district-heated building to work it out from.")
                sheet.warn("Heat", month, Kind.NO_HEAT_IN_MONTH, message(text), refuse=not settings.hot_water)
    return HeatLoad(mw, outdoor, tuple(split))
