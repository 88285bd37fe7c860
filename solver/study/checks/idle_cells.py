"""Cells that are filled in and have no effect.

A cell counts as used if any stage uses it, or if a scenario changes what keeps it idle. A forbidden row counts as
used too: it is there for the break-evens, or to be allowed later.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from solver.study import declaration as d
from solver.study.checks.doubts import Doubt, on_row, on_setting
from solver.study.study import Study, degrees_short
from solver.tables.columns import Sheet
from solver.tables.layout import recognise
from solver.text.cells import shown
from solver.text.language import N_
from solver.text.messages import message
from solver.text.names import fold
from solver.warning_kinds import Kind


@dataclass(frozen=True)
class _Rule:
    """Some columns, when they have no effect, and what the warning then says."""

    sheets: tuple[Sheet, ...]
    columns: tuple[str, ...]  # those that a sheet lacks are passed over
    idle: Callable[[Study, Any], object]  # given a stage and a row (or the settings), whether the cell has no effect
    says: str
    depends_on: tuple[str, ...] = ()  # columns or settings; if a scenario changes one, the cell counts as used


def _in_segments(stage: Study, _: object) -> bool:
    return not stage.hourly


def is_burnt(stage: Study, fuel: d.Fuel) -> bool:
    """Whether any plant or row of Heating uses this fuel."""
    return any(row.fuel == fuel.name for row in stage.plants) or any(row.fuel == fuel.name for row in stage.heating)


def _emits(stage: Study) -> bool:
    return bool(stage.settings.grid_co2) or any(fuel.co2 and is_burnt(stage, fuel) for fuel in stage.fuels)


def _names_network_temperature(stage: Study) -> bool:
    return any(key.startswith(f"{d.NETWORK_TEMPERATURE}/") for key in stage.timeline.profiles)


def _has_one_period(stage: Study) -> bool:
    return not stage.hourly and len(stage.timeline) == 12


def _hot_water_is_idle(stage: Study, settings: d.Settings) -> bool:
    """Whether the setting Hot water has no effect, and the planner may think that it has.

    False where it and the Buildings add up to the Heat given, since it is then plainly meant as a part of that.
    """
    table, timeline = stage.draft.filled(d.HEAT_LOAD), stage.timeline
    by_period = any(map(table.has, timeline.period)) if table else False
    if not stage.hourly and table and not by_period and None in table.cells("Heat"):
        return False
    lost = stage.loss_mw_per_k(d.DISTRICT_HEAT) * degrees_short(settings, timeline.outdoor) @ timeline.hours
    return not np.isclose(lost + settings.hot_water * 1000, timeline.heat_mw @ timeline.hours, rtol=0.05)


_PLANTS, _SETTINGS, _EQUIPMENT = (d.PLANTS,), (d.SETTINGS,), (d.PLANTS, d.STORAGE)
_ON_OFF = ("Start cost", "Minimum run", "Minimum stop")
_GROWTH = ("Max new size", "Min new size", "Fixed investment", "Grant", "Pace", "First year", "Last purchase")
_CAN_GROW = N_("{cell} is not used: a row can grow only if it has an Investment (which may be 0).")
_BY_THE_HOUR = N_(
    "{cell} is not used: it counts only where the Time resolution is hourly, and this study is in segments."
)
_NOTABLE_LOSS = 0.05  # %/h; a daily store with less loses under 1% in half a day
_RESOLUTION = ("Time resolution",)

# A cell gets the first rule that fits it.
# fmt: off
_RULES = (
    _Rule(_PLANTS, (*_ON_OFF, "Ramp"), _in_segments, _BY_THE_HOUR, _RESOLUTION),
    _Rule(_SETTINGS, ("Hourly sheet",), _in_segments, _BY_THE_HOUR, _RESOLUTION),
    _Rule((d.STORAGE,), ("Loss",), lambda s, r: not s.hourly and r.cycle == "daily" and r.loss >= _NOTABLE_LOSS,
          N_("{cell} is not used: in segments, only a store whose Cycle is seasonal has one. Count it into the "
             "Efficiency."), ("Cycle", *_RESOLUTION)),
    _Rule(_PLANTS, (*_ON_OFF, "Efficiency at minimum load"), lambda _, r: not r.minimum_load,
          N_("{cell} is not used: it counts only with a Minimum load."), ("Minimum load",)),
    _Rule(_PLANTS, ("Efficiency at minimum load",), lambda _, r: r.minimum_load == 100,
          N_("{cell} is not used: with a Minimum load of 100% the plant never runs at part load."),
          ("Minimum load",)),
    _Rule(_PLANTS, ("Efficiency", "Efficiency at minimum load"),
          lambda _, r: not r.fuel and r.type in ("heat source", "generator"),
          N_("{cell} is not used: the row has no Fuel. To lower its output, use Availability."),
          ("Fuel",)),
    _Rule(_PLANTS, ("Heat tax", "Renewable", "Units"), lambda _, r: r.type == "generator",
          N_("{cell} is not used: it is about heat, and a generator makes none."),
          ("Type",)),
    _Rule(_PLANTS, ("Bonus hours", "Bonus years"), lambda _, r: not r.bonus,
          N_("{cell} is not used: the row has no Bonus."), ("Bonus",)),
    _Rule(_PLANTS, ("Units",), lambda s, _: s.settings.spare_plant == "no",
          N_("{cell} is not used: it counts only where the setting Spare plant is yes. For units that run on their "
             "own, give each a row."), ("Spare plant",)),
    _Rule(_EQUIPMENT, ("Name",), lambda _, r: not r.size and r.investment is None and r.decision != "forbid",
          N_("{cell} is not used: the row has no Size today, and no Investment to be built with."),
          ("Size", "Investment")),
    _Rule((d.HEATING,), ("Name",), lambda _, r: not r.today and r.investment is None and r.decision != "forbid",
          N_("{cell} is not used: the row has no share Today, and no Investment to be built with."),
          ("Today", "Investment")),
    _Rule((*_EQUIPMENT, d.HEATING), ("Life",), lambda _, r: r.investment is None,
          N_("{cell} is not used: it is the life of what is built new, and the row has no Investment. What exists "
             "today lasts the whole project, unless it has a Last year."),
          ("Investment",)),
    _Rule((*_EQUIPMENT, d.HEATING), _GROWTH, lambda _, r: r.investment is None, _CAN_GROW, ("Investment",)),
    _Rule(_EQUIPMENT, ("Decision",), lambda _, r: r.investment is None and r.decision == "force",
          N_("{cell} is not used: force builds nothing here, as a row can grow only if it has an Investment (which "
             "may be 0)."), ("Investment",)),
    _Rule((d.PIPES,), ("Size cost", "Loss", "Life", "Grant", "First year"), lambda _, r: r.cost is None,
          N_("{cell} is not used: it is about new pipe, which can be laid only if the row has a Cost (which may be "
             "0)."), ("Cost",)),
    _Rule((d.PIPES,), ("Decision",), lambda _, r: r.cost is None and r.decision == "force",
          N_("{cell} is not used: force lays nothing here, as the row has no Cost."), ("Cost",)),
    _Rule((*_EQUIPMENT, d.PIPES), ("Last year", "May close"), lambda _, r: not r.size,
          N_("{cell} is not used: it is about the Size that exists today, and the row has none. What is built new "
             "lasts for its Life."), ("Size",)),
    _Rule((d.HEATING,), ("Last year",), lambda _, r: not r.today,
          N_("{cell} is not used: it is about the share Today, and the row has none. What is built new lasts for "
             "its Life."), ("Today",)),
    _Rule(_PLANTS, ("May close",), lambda _, r: not r.upkeep and not r.minimum_load and r.must_run == "no",
          N_("{cell} is not used: the plant has no Upkeep, so closing it saves nothing."),
          ("Upkeep",)),
    _Rule((d.RETROFITS, d.HEATING), ("Pace",), lambda _, r: r.decision == "force",
          N_("{cell} is not used: a forced row is done at once, whatever the Pace."),
          ("Decision",)),
    _Rule((d.STORAGE,), ("Name",),
          lambda s, r: r.cycle == "daily" and r.decision != "forbid" and r.serves == "heat" and s.monthly_heat_balance,
          N_("{cell} is not used: with the Heat balance month, heat already moves freely within each month."),
          ("Heat balance", "Cycle")),
    _Rule((d.STORAGE,), ("Name",), lambda s, r: r.cycle == "daily" and r.decision != "forbid" and _has_one_period(s),
          N_("{cell} is not used: a daily store moves energy between the periods of a month, and Hours has only "
             "one."), ("Cycle", *_RESOLUTION)),
    _Rule((d.FUELS,), ("Max use",), lambda s, r: not is_burnt(s, r),
          N_("{cell} is not used: nothing burns this fuel."), ("Fuel",)),
    _Rule(_SETTINGS, ("Spare plant",), lambda _, r: r.heat_peak is None,
          N_("{cell} is not used: it is a rule on the Heat peak, which is blank."),
          ("Heat peak",)),
    _Rule(_SETTINGS, ("CO2 price", "CO2 cap"), lambda s, _: not _emits(s),
          N_("{cell} is not used: no fuel in use has a CO2 factor, and there is no Grid CO2."),
          ("CO2", "Grid CO2")),
    _Rule(_SETTINGS, ("Household grid fee",), lambda s, _: all(row.fuel != d.ELECTRICITY for row in s.heating),
          N_("{cell} is not used: it is for the districts, and no row of Heating runs on electricity."), ("Fuel",)),
    _Rule(_SETTINGS, ("Connection charge", "VAT", "Home heat use"), lambda s, _: not s.districts,
          N_("{cell} is not used: it is for the homes in the districts, and the sheet Districts is empty.")),
    _Rule(_SETTINGS, ("Export CO2",), lambda _, r: not r.export_limit,
          N_("{cell} is not used: with no Export limit, no electricity is sold."), ("Export limit",)),
    # They also decide the pipes' diameters.
    _Rule(_SETTINGS, ("Winter supply", "Summer supply"), lambda s, _: not s.pipes and not _names_network_temperature(s),
          N_("{cell} is not used: it reaches only the cells that name the profile Network temperature, such as a heat "
             "pump's Supply temperature, and none does."), ("Supply temperature",)),
    _Rule(_SETTINGS, ("Investment limit",), lambda s, _: not s.measures and not s.pipes,
          N_("{cell} is not used: nothing can be built."), ("Investment",)),
    _Rule(_SETTINGS, ("Hot water",), _hot_water_is_idle,
          N_("{cell} is not used: it is added only in months whose Heat is blank. The Heat that you give must "
             "include it."), ("Heat",)),
    _Rule(_SETTINGS, ("Commit until", "Caution"), lambda s, _: not s.draft.filled(d.FUTURES),
          N_("{cell} is not used: it is for one plan for many futures, and the sheet Futures is empty.")),
)
# fmt: on


def varied_in_scenarios(study: Study) -> set[tuple[str, str]]:
    """The row and column of each cell that a scenario changes. A setting counts for every row."""
    table, varied = study.draft.filled(d.SCENARIOS), set()
    for name, row, column in set(zip(*map(table.cells, ("Sheet", "Row", "Column")), strict=True)) if table else ():
        if sheet := d.sheet_named(shown(name)):
            changed = recognise(shown(row if sheet is d.SETTINGS else column), sheet.columns)[1]
            varied.add(("*" if sheet is d.SETTINGS else fold(shown(row)), changed))
    return varied


def _idle_settings(study: Study, rule: _Rule, varied: set[tuple[str, str]]) -> Iterator[Doubt]:
    for column in map(d.SETTINGS.column, rule.columns):
        given = any(getattr(stage.settings, column.attribute) != column.default for stage in study.stages)
        may_be_used = any(name in rule.depends_on for _, name in varied)
        if given and not may_be_used and all(rule.idle(stage, stage.settings) for stage in study.stages):
            yield on_setting(column.name, Kind.IDLE_CELL, message(rule.says))


def _idle_rows(study: Study, sheet: Sheet, rule: _Rule, varied: set[tuple[str, str]]) -> Iterator[Doubt]:
    table = study.draft.filled(sheet)
    if table is None or sheet.record is None:
        return
    index_of = table.row_indices()
    versions: list[tuple[Any, ...]] = list(zip(*(stage.rows_of(sheet.record) for stage in study.stages), strict=True))

    def idle(row: tuple[Any, ...]) -> bool:
        names = {"*", fold(row[0].name), fold(table.aliases[index_of[row[0].name]]) if table.aliases else "*"}
        may_be_used = any(column in rule.depends_on and (name in names or sheet is d.FUELS) for name, column in varied)
        return not may_be_used and all(map(rule.idle, study.stages, row))

    for column in (column for column in sheet.columns if column.name in rule.columns):
        by_cell = defaultdict(list)  # one cell of Heating may serve every district, and is used if any uses it
        for row in (row for row in versions if any(getattr(each, column.attribute) != column.default for each in row)):
            index = index_of[row[0].name]
            shared = table.aliases and (
                table.aliases[index] if column is sheet.key else table.place(column.name, index)
            )
            by_cell[shared or index].append(row)
        for rows in (rows for rows in by_cell.values() if all(map(idle, rows))):
            kind = Kind.IDLE_ROW if column is sheet.key else Kind.IDLE_CELL
            yield on_row(rows[0][0], column.name, kind, message(rule.says))


def _idle_temperatures(study: Study) -> Iterator[Doubt]:
    table, column = study.draft.filled(d.ELECTRIC_LOAD), "Temperature at max load"
    if table and not any(stage.hourly or stage.timeline.max_loads for stage in study.stages):
        given = (index for index, cell in enumerate(table.cells(column)) if isinstance(cell, float))
        says = message(N_("{cell} is not used: no month has a Max load."))
        yield from (Doubt(d.ELECTRIC_LOAD, column, Kind.IDLE_CELL, says, at) for at in given)


def idle_cells(study: Study) -> Iterator[Doubt]:
    """A doubt for each cell that is filled in and has no effect, with the first reason that fits it."""
    varied, told = varied_in_scenarios(study), set()
    for rule in _RULES:
        for sheet in rule.sheets:
            found = (
                _idle_settings(study, rule, varied) if sheet is d.SETTINGS else _idle_rows(study, sheet, rule, varied)
            )
            for doubt in (doubt for doubt in found if (sheet, doubt.cell) not in told):
                told.add((sheet, doubt.cell))
                yield doubt
    yield from _idle_temperatures(study)
