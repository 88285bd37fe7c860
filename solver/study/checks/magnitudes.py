"""Figures that fit their column but not the rest of the study, such as a size in kW or two swapped cells."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from solver.study import declaration as d
from solver.study.checks.doubts import Doubt, on_row, on_setting
from solver.study.rows import MAX_EFFICIENCY
from solver.study.study import Study
from solver.tables.table import Field
from solver.tables.unusual import in_money
from solver.text.cells import unscaled
from solver.text.language import N_
from solver.text.messages import Message, figure, message, term
from solver.text.numbers import unit_after
from solver.text.units import parse_unit
from solver.warning_kinds import Kind

_YEARLY_LIMITS = (
    (d.SETTINGS, "CO2 cap"), (d.FUELS, "Min use"), (d.FUELS, "Max use"), (d.PLANTS, "Bonus hours"),
)  # fmt: skip
_LEAST_SUM = 200.0  # EUR; less is a figure in millions
_MAINS = (1.0, 20_000.0)  # EUR for each MWh of yearly Heat use; real mains cost some tens to a thousand
_LARGE_DISTRICT = (100.0, 500.0, 1000.0)  # GWh a year: beside a small network, beside none, beside a large one
_THOUSANDFOLD = 200  # times the load; a thousandth of such a figure would suit the town
_HIGHEST_COP = 7.0
_LEAST_EFFICIENCY = (0.4, 0.1)  # where heat counts towards it, and where only electricity does
_SHORT_PIPE = 30.0  # m


def _lacks_per_year(field: Field, index: int) -> bool:
    cell = unscaled(field.cells[index])
    typed = (unit_after(cell) if isinstance(cell, str) else "") or field.unit
    unit = parse_unit(typed) if typed and cell is not None else None
    return unit is not None and not unit.per


def _totals(study: Study) -> Iterator[Doubt]:
    """Yearly limits whose unit, such as (t), does not say that they are yearly."""
    text = N_(
        "{cell} holds for each year, and not for the whole project, although its unit does not say so. Divide a total "
        "by its years, and write the unit as {unit}."
    )
    for sheet, name in _YEARLY_LIMITS if study.settings.project_life > 1 else ():
        if (table := study.draft.filled(sheet)) and (field := table.find(name)):
            says = message(text, unit=sheet.column(name).unit)
            rows: dict[Any, int] = {0: 0} if sheet.is_settings else table.row_indices()
            for row in (row for row, index in rows.items() if _lacks_per_year(field, index)):
                yield Doubt(sheet, name, Kind.TOTAL_OR_YEARLY, says, row)


def _too_large(study: Study) -> list[d.District]:
    network = float(study.timeline.heat_mw @ study.timeline.hours) / 1000
    least, alone, most = _LARGE_DISTRICT
    limit = max(least, min(50 * network, most), network) if network else alone
    return [district for district in study.districts if district.heat_use > limit]


def _districts(study: Study) -> Iterator[Doubt]:
    if large := _too_large(study):
        text = N_(
            "{cell} is {value} GWh a year, as much as a city uses. If it is in MWh, write MWh/year in the header."
        )
        usual = d.DISTRICTS.column("Heat use").usual or (0.0, np.inf)
        if all(row.heat_use <= usual[1] for row in large):  # else the column has its warning
            for row in large:
                yield on_row(row, "Heat use", Kind.UNUSUAL_VALUE, message(text, value=figure(row.heat_use)), "large")
        return
    low, high = in_money(*_MAINS, study.settings.currency)
    text = N_("{cell} is {value} {currency} for a Heat use of {use} GWh a year. Check the units of both.")
    for mains in (row for row in study.heating if row.fuel == d.DISTRICT_HEAT and row.fixed_investment):
        use = study.row(d.District, mains.district).heat_use
        if use and not low <= mains.fixed_investment / (1000 * use) <= high:
            says = message(text, value=figure(mains.fixed_investment), currency=study.currency, use=figure(use))
            yield on_row(mains, "Fixed investment", Kind.UNUSUAL_VALUE, says, "mains")


def _pipes(study: Study) -> Iterator[Doubt]:
    longest = max(study.pipes, key=lambda pipe: pipe.length, default=None)
    if longest and 0 < longest.length < _SHORT_PIPE:
        text = N_("{cell} is {value} m, and no pipe is longer. If that is in km, write km in the header.")
        yield on_row(longest, "Length", Kind.UNUSUAL_VALUE, message(text, value=figure(longest.length)))


def _small_sums(study: Study) -> Iterator[Doubt]:
    def says(value: float) -> Message:
        text = N_("{cell} is only {value} {currency}. If that is in thousands or millions, put the unit in its header.")
        return message(text, value=figure(value), currency=study.currency)

    least = in_money(_LEAST_SUM, _LEAST_SUM, study.settings.currency)[0]
    rows: list[d.Equipment | d.Heating] = [*study.equipment, *(r for r in study.heating if r.fuel != d.DISTRICT_HEAT)]
    for row in (row for row in rows if 0 < row.fixed_investment < least):
        yield on_row(row, "Fixed investment", Kind.UNUSUAL_VALUE, says(row.fixed_investment), "small")
    if 0 < (limit := study.settings.investment_limit or 0.0) < 100 * least:
        yield on_setting("Investment limit", Kind.UNUSUAL_VALUE, says(limit))


def _in_kilowatts(study: Study) -> Iterator[Doubt]:
    """Sizes far above any load. Upper limits are left alone: a large one is a usual way to say that there is none."""
    timeline = study.timeline
    districts = sum(district.heat_use for district in study.districts)  # GWh in 1,000 hours: more than any peak
    heat = max(timeline.heat_mw.max(), study.settings.heat_peak or 0.0) + districts
    load = max(heat, timeline.electricity_mw.max(), study.settings.export_limit)
    text = N_("{cell} is {value} {unit}, far more than the town's loads could use. Is the unit right?")
    for row in study.plants if study.settings.heat_peak or study.districts else ():  # else the heat load is doubted
        for column, value in (("Size", row.size), ("Min new size", row.min_new_size)):
            if _THOUSANDFOLD * load < value <= (d.PLANTS.column(column).usual or (0, np.inf))[1]:
                yield on_row(row, column, Kind.UNUSUAL_VALUE, message(text, value=figure(value), unit="MW"), "kW")
    for store in (store for store in study.stores if load and store.size > 8760 * load):
        yield on_row(store, "Size", Kind.UNUSUAL_VALUE, message(text, value=figure(store.size), unit="MWh"), "kWh")
    ratios = [peak.load_mw / mean for peak in timeline.max_loads if (mean := timeline.electricity_mw[peak.slice])]
    if ratios and min(ratios) > _THOUSANDFOLD:
        text = N_("{cell} is over {times} times the mean load of its month. Check the units of both.")
        table = study.draft.tables[d.ELECTRIC_LOAD]
        first = next((index for index, cell in enumerate(table.cells("Max load")) if cell is not None), 0)
        yield Doubt(d.ELECTRIC_LOAD, "Max load", Kind.UNUSUAL_VALUE, message(text, times=_THOUSANDFOLD), first)


def _heat_pumps(stage: Study) -> Iterator[Doubt]:
    rows: tuple[d.Plant | d.Heating, ...] = (*stage.plants, *stage.heating)
    for row in rows:
        if row.source_temperature is not None and row.supply_temperature is not None:
            lift = stage.series(row.supply_temperature) - stage.series(row.source_temperature)
            if np.mean(lift <= 0) > 0.5:
                text = N_(
                    "{cell} is not below the Supply temperature, so the heat pump gets the highest COP there is. The "
                    "source is what it takes heat from: are the two swapped?"
                )
                yield on_row(row, "Source temperature", Kind.SWAPPED_TEMPERATURES, message(text))
    burnt = {row.fuel for row in stage.plants if row.type != "heat pump"}
    burnt |= {row.fuel for row in stage.heating if isinstance(row.efficiency, float) and row.efficiency < 0.98}
    for way in (row for row in stage.heating if row.fuel != d.ELECTRICITY):
        most = float(stage.series(way.efficiency).max())
        if most > (MAX_EFFICIENCY if way.fuel in burnt else _HIGHEST_COP):
            text = N_('{cell} is {value}, which makes this a heat pump that runs on "{fuel}". Is that meant?')
            says = message(text, value=figure(most), fuel=way.fuel)
            yield on_row(way, "Efficiency", Kind.HEAT_PUMP_ON_FUEL, says, "pump")


def _wasteful(stage: Study) -> Iterator[Doubt]:
    rows: tuple[d.Plant | d.Heating, ...] = (*stage.plants, *stage.heating)
    for row in (row for row in rows if row.fuel):
        electric = isinstance(row, d.Plant) and row.type in ("generator", "extraction CHP")
        if (most := float(stage.efficiency(row).max())) < _LEAST_EFFICIENCY[electric]:
            cell = message(N_('{column} of "{name}"'), column=term("Efficiency"), name=row.name)
            text = N_("{column} is {value} {unit}, which is unusually low.")
            says = message(text, column=cell, value=figure(100 * most), unit="%")
            yield on_row(row, "Efficiency", Kind.UNUSUAL_VALUE, says, "wasteful")


def _above_size(stage: Study) -> Iterator[Doubt]:
    text = N_("{cell} reaches {value}, so the plant can make more than its Size. Check that its data sheet says so.")
    for row in stage.plants:
        if (most := float(stage.series(row.availability).max())) > 1 + 1e-9:
            yield on_row(row, "Availability", Kind.ABOVE_SIZE, message(text, value=figure(most, 3)), "above")


def magnitude_doubts(study: Study) -> Iterator[Doubt]:
    """All the doubts of this file, over the stages."""
    yield from _totals(study)
    for check in (_districts, _pipes, _small_sums, _in_kilowatts, _heat_pumps, _wasteful, _above_size):
        for stage in study.stages:
            yield from check(stage)
