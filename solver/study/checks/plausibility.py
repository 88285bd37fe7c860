"""Figures that are allowed, and yet are probably not what the planner means. Each gets a warning, never an error."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import accumulate, chain

from solver.errors import Problem, warning_at
from solver.study import declaration as d
from solver.study.changes import Change, cells_named
from solver.study.checks.doubts import Doubt, blank_in, on_row, on_setting, warnings_of
from solver.study.checks.heat_load_doubts import heat_load_doubts
from solver.study.checks.idle_cells import idle_cells, is_burnt, varied_in_scenarios
from solver.study.checks.magnitudes import magnitude_doubts
from solver.study.checks.outlook_doubts import outlook_warnings
from solver.study.checks.pathway_doubts import moved_years
from solver.study.checks.pipe_doubts import pipe_doubts
from solver.study.outlook import Course
from solver.study.period_changes import period_names
from solver.study.study import Study, can_grow, sheet_of
from solver.tables.table import Draft
from solver.text.cells import is_dash, one_line
from solver.text.language import N_
from solver.text.messages import figure, message
from solver.text.names import fold
from solver.warning_kinds import Kind

_HALF_A_DAY = 12  # hours


def _efficiencies(study: Study) -> Iterator[Doubt]:
    pumps: list[d.Plant | d.Heating] = [row for row in study.plants if row.type == "heat pump" and row.fuel]
    unpiped = (row for row in study.heating if row.fuel != d.DISTRICT_HEAT)
    pumps += [row for row in unpiped if "pump" in fold(row.name).rpartition(":")[2]]
    engines = [row for row in study.plants if row.type in ("generator", "extraction CHP") and row.fuel]
    blank = {sheet: blank_in(study, sheet, "Efficiency") for sheet in (d.PLANTS, d.HEATING)}
    no_cop = N_(
        "{cell} is blank, so this heat pump runs at a COP of 1, like an electric boiler. Type its COP, such as 3."
    )
    no_loss = N_("{cell} is blank, so all of its fuel becomes electricity. Type the share that does, such as 0.4.")
    for rows, text in ((pumps, no_cop), (engines, no_loss)):
        for row in (row for row in rows if row.efficiency == 1 and row.source_temperature is None):
            if row.name in blank[sheet_of(row)]:
                yield on_row(row, "Efficiency", Kind.NO_EFFICIENCY, message(text))


def _export(study: Study) -> Iterator[Doubt]:
    sellers = any(row.makes_electricity for row in study.plants) or any(r.serves == d.ELECTRICITY for r in study.stores)
    priced = next((stage.timeline for stage in study.stages if stage.timeline.export_price.any()), None)
    allowed = any(stage.settings.export_limit for stage in study.stages)
    if sellers and priced and not allowed and ("*", "Export limit") not in varied_in_scenarios(study):
        in_hours = N_(
            "{cell} is 0 or blank, so no electricity is sold, and the column Export price of Hourly is not used. Type "
            "the most MW to sell."
        )
        in_segments = N_(
            "{cell} is 0 or blank, so no electricity is sold, and the sheet Export price is not used. Type the most "
            "MW to sell."
        )
        yield on_setting("Export limit", Kind.NO_EXPORT_LIMIT, message(in_hours if study.hourly else in_segments))
    elif sellers and allowed and not priced:
        text = N_("{cell} lets electricity be sold, but with no Export price it earns nothing.")
        yield on_setting("Export limit", Kind.NO_EXPORT_PRICE, message(text))


def _households(study: Study) -> Iterator[Doubt]:
    for stage in (each for each in study.stages if each.settings.household_grid_fee is None):
        heated = any(row.fuel == d.ELECTRICITY and (row.today or can_grow(row)) for row in stage.heating)
        if heated and any(row.makes_electricity and (row.size or can_grow(row)) for row in stage.plants):
            text = N_(
                "{cell} is blank, so the districts' electric heating gets the town's own electricity with no fee, and "
                "looks too cheap. Type the fees and taxes that households pay for each MWh."
            )
            advice = message(N_("Upgrade the workbook to get that setting.")) if study.draft.version < 3 else None
            doubt = on_setting("Household grid fee", Kind.NO_HOUSEHOLD_FEE, message(text))
            yield replace(doubt, advice=advice)


def _must_run(study: Study) -> Iterator[Doubt]:
    for stage in study.stages:
        for row in (row for row in stage.plants if row.must_run == "yes" and row.minimum_load):
            available = stage.series(row.availability)
            if ((available > 0) & (available < row.minimum_load / 100 - 1e-9)).any():
                text = N_(
                    "{cell} cannot be met while the Availability is below the Minimum load, so the row can have no "
                    "size. Clear the Minimum load."
                )
                yield on_row(row, "Must run", Kind.UNREACHABLE_LIMIT, message(text))


def _plants(study: Study) -> Iterator[Doubt]:
    spare = any(s.settings.spare_plant == "yes" and s.settings.heat_peak is not None for s in study.stages)
    uncounted = blank_in(study, d.PLANTS, "Units")
    for stage in study.stages:
        for row in (
            r for r in stage.plants if can_grow(r) and r.max_new_size != 0 and stage.stage.has_reached(r.first_year)
        ):
            if row.size and row.minimum_load and not stage.stage.has_passed(row.last_year):
                text = N_(
                    "{cell} is a share of the old and the new size together, so building more raises the least that "
                    "the plant can run at. If the new plant is a unit of its own, give it a row of its own."
                )
                yield on_row(row, "Minimum load", Kind.SHARED_MINIMUM_LOAD, message(text))
            if spare and row.heat_per_output and row.units == 1 and row.name in uncounted:
                text = N_(
                    "{cell} is blank, so under Spare plant all of this row is out at once, however much is built. "
                    "Type the number of units that it would have, or 1 if that is meant."
                )
                yield on_row(row, "Units", Kind.NO_UNITS, message(text))


def _stores(study: Study) -> Iterator[Doubt]:
    for row in study.stores if not study.hourly else ():
        if row.cycle == "daily" and row.hours_to_fill > _HALF_A_DAY and (row.size or can_grow(row)):
            text = N_(
                "{cell} is {hours}, too slow to fill and empty in a day. In segments it carries nothing from one "
                "month to the next. For a pit or the like, set its Cycle to seasonal, or solve hour by hour."
            )
            yield on_row(row, "Hours to fill", Kind.SLOW_STORE, message(text, hours=figure(row.hours_to_fill)), "slow")


def _limits(study: Study) -> Iterator[Doubt]:
    for stage in study.stages:
        makers = [row for row in stage.plants if row.heat_per_output]
        if stage.settings.renewable_target and not any(row.renewable for row in makers):
            text = N_(
                "{cell} counts only the heat of plants that have a share in the column Renewable of Plants, and none "
                "has."
            )
            yield on_setting("Renewable target", Kind.UNREACHABLE_LIMIT, message(text))
        for fuel in (fuel for fuel in stage.fuels if fuel.min_use and not is_burnt(stage, fuel)):
            says = message(N_("{cell} cannot be met: nothing burns this fuel."))
            yield on_row(fuel, "Min use", Kind.UNREACHABLE_LIMIT, says)


def _districts(study: Study) -> Iterator[Doubt]:
    names = {fold(district.name) for district in study.districts}
    parts = [part for part in study.parts if part.heated_by and fold(part.building) in names]
    if not parts:
        return
    table = study.draft.tables[d.BUILDINGS]
    for name, index in table.row_indices().items():
        if table.cells("Heated by")[index] and any(name == f"{part.building}: {part.part}" for part in parts):
            text = N_(
                "{cell} makes this building a part of the Heat load or the Electric load, so its retrofits save "
                "nothing in the district of the same name. If it is that district, leave Heated by blank."
            )
            yield Doubt(d.BUILDINGS, "Heated by", Kind.BUILDING_OR_DISTRICT, message(text), name)


def max_load_left(draft: Draft, changes: Iterable[Change]) -> list[Problem]:
    """A warning if these changes together move a month's electric load, but not its Max load."""
    table = draft.filled(d.ELECTRIC_LOAD)
    named = [(each, cells_named(draft, each)) for each in changes if d.sheet_named(each.sheet) is d.ELECTRIC_LOAD]
    if table is None or not named:
        return []
    left = {index for index, cell in enumerate(table.cells("Max load")) if cell is not None and not is_dash(cell)}
    left -= {index for _, cells in named for column, index in cells if column == "Max load"}
    periods = period_names(draft)
    for change, cells in named:
        if months := [index for column, index in cells if column in periods and index in left]:
            text = N_(
                "Max load in Electric load stays as it is when the electric load is changed, and so do the peaks that "
                "demand charges and the Import limit go by. To move them too, change the column Max load as well."
            )
            place = change.places.get("Column") or table.place("Max load", min(months))
            return [warning_at(place, Kind.MAX_LOAD_LEFT, message(text))]
    return []


def _scenario_called_base(draft: Draft) -> Iterator[Problem]:
    """A warning if Futures lists Base, and the planner has given that name to a scenario with changes."""
    futures, scenarios = draft.filled(d.FUTURES), draft.filled(d.SCENARIOS)
    if not (futures and scenarios):
        return
    typed = [one_line(cell) for cell in scenarios.cells("Scenario")]
    names: Iterator[str] = accumulate(typed, lambda above, name: name or above)  # a blank continues the one above
    changing = (name for name, sheet in zip(names, scenarios.cells("Sheet"), strict=True) if sheet is not None)
    own = next((name for name in changing if fold(name) == fold(d.BASE)), None)
    text = N_(
        'In Futures, "Base" is the study itself, without the changes of your scenario "{name}". To use those, rename '
        "the scenario."
    )
    for index, cell in enumerate(futures.cells("Scenario")):
        if own and fold(one_line(cell)) == fold(d.BASE):
            yield futures.warning("Scenario", index, Kind.SCENARIO_CALLED_BASE, message(text, name=own))


def implausible(study: Study, courses: Sequence[Course]) -> list[Problem]:
    """All the warnings of implausible figures, over all the stages."""
    checks = (
        heat_load_doubts, magnitude_doubts, _efficiencies, _export, _households, _must_run, _plants, _stores, _limits,
        _districts, idle_cells, moved_years, pipe_doubts,
    )  # fmt: skip
    return [
        *warnings_of(study, chain.from_iterable(check(study) for check in checks)),
        *max_load_left(study.draft, study.draft.changes),
        *max_load_left(study.draft, [course.target for course in courses]),
        *outlook_warnings(study, courses),
        *_scenario_called_base(study.draft),
    ]
