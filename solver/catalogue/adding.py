"""Adding an entry to a study's workbook, with its fuel and its Outlook."""

import math
import re
from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from pathlib import Path

from solver.catalogue.countries import country_named
from solver.catalogue.entries import Entry, entry_named
from solver.catalogue.notes import NewRow
from solver.catalogue.rows import rows_for
from solver.catalogue.terms import Choice, Terms, steady_index
from solver.errors import Place, Problem, StudyError, refusal
from solver.study.assemble import assemble
from solver.study.declaration import HEAT_LOAD, HOURLY, PROFILES, SETTINGS, sheet_named
from solver.study.settings import currency_of, settings_of
from solver.study.temperatures import Temperatures
from solver.tables.columns import Column
from solver.tables.reader import Reader
from solver.tables.table import Draft, Table
from solver.text.cells import shown
from solver.text.currencies import currency_code
from solver.text.names import fold, squash, suggestion
from solver.workbook.inputs.annotated import AnnotatedAmendment
from solver.workbook.inputs.read import open_draft

# The figures that a planner most often knows better than the catalogue, and the column that each is in a sheet.
OWN_FIGURES = {"size": ("Max new size",), "investment": ("Investment", "Cost"), "price": ("Price", "Running cost")}


def own_columns(draft: Draft, entry: Entry) -> dict[str, Column]:
    """Those of OWN_FIGURES that an entry's row has, for `Choice.own`."""
    sheet = sheet_named(entry.sheet)
    columns = {column.name: column for column in sheet.as_of(draft.version).columns} if sheet else {}
    return {figure: columns[name] for figure, names in OWN_FIGURES.items() for name in names if name in columns}


def _table(draft: Draft, name: str) -> Table | None:
    sheet = sheet_named(name)
    return draft.filled(sheet) if sheet else None


def _index_of(table: Table | None, name: str) -> int | None:
    names = [fold(shown(cell)) for cell in table.cells(table.sheet.key.name)] if table else []
    return names.index(fold(name)) if fold(name) in names else None


def _has(table: Table | None, column: str) -> bool:
    return table is not None and table.has(column)


def in_euros(draft: Draft) -> bool:
    """Whether the study needs no exchange rate."""
    return currency_code(currency_of(draft)) == "EUR"


def places_for(draft: Draft, entry: Entry) -> list[str]:
    """The districts that a heating system can be for, or the buildings that a retrofit can."""
    table = _table(draft, {"Heating": "Districts", "Retrofits": "Buildings"}.get(entry.sheet, ""))
    names = (shown(cell).strip() for cell in table.cells(table.sheet.key.name)) if table else ()
    return [name for name in dict.fromkeys(names) if name]


def terms_of(
    draft: Draft,
    *,
    exchange_rate: float | None = None,
    price_index: Mapping[int, float] | None = None,
    inflation: float | None = None,
    start_year: int | None = None,
    country: str = "",
) -> Terms:
    """The terms that a study's settings give, completed by the planner's answers.

    `inflation` (%/year, up to today) fills in the price index. `country` names a set of prices and costs.
    """
    table = draft.filled(SETTINGS)
    if table is None:
        raise refusal("The workbook has no Settings table. Start from New study.", Place(SETTINGS.name))
    settings = settings_of(draft)
    version = int(settings.format_version) if _has(table, "Format version") else 1
    typed = re.findall(r"\d{4}", shown(table.cells("Stages")[0]))  # for Stages that are not valid yet
    stages = (settings.stages or tuple(sorted(map(int, typed)))) if version > 1 else ()
    if stages and start_year not in (None, stages[0]):
        raise refusal(f"The study starts with its first stage, in {stages[0]}.", table.place("Stages"))
    hourly, today = settings.resolution == "hourly", date.today().year
    chosen = country_named(country)
    index = dict(chosen.price_index) if country else {}
    index |= {} if inflation is None else steady_index(inflation, today, index)
    winter, summer = (settings.winter_supply, settings.summer_supply) if version > 2 else (None, None)
    return Terms(
        currency=settings.currency,
        start_year=stages[0] if stages else start_year or today,
        exchange_rate=exchange_rate,
        price_index=index | dict(price_index or {}),
        stages=stages,
        version=version,
        hourly=hourly,
        outdoor=_has(draft.filled(HOURLY if hourly else HEAT_LOAD), "Outdoor temperature"),
        country=chosen,
        network=Temperatures.usual(winter, summer or winter) if winter else None,
        years=math.ceil(settings.project_life),
        discount_rate=settings.discount_rate,
    )


def _fitted(draft: Draft, entry: Entry, choice: Choice) -> Choice:
    """The choice, with its columns spelt as ours, and what the study itself can answer."""
    sheet, own = sheet_named(entry.sheet), {}
    known = {squash(column.name): column.name for column in sheet.columns} if sheet else {}
    for name, value in choice.own.items():
        if sheet and squash(name) not in known:
            raise refusal(f'{entry.sheet} has no column "{name}". {suggestion(name, known.values())}')
        own[known.get(squash(name), name)] = value
    choice, districts = replace(choice, own=own), _table(draft, "Districts")
    if entry.parts and _index_of(districts, choice.name or entry.name) is not None:
        return replace(choice, heated_by="")
    if entry.sheet == "Heating" and choice.place:
        if districts is None or (index := _index_of(districts, choice.place)) is None:
            raise refusal(f'There is no district "{choice.place}". Give it a row first.', Place("Districts"))
        use = Reader(draft).column(districts, districts.sheet.column("Heat use"))[index]
        piped = not choice.mains_m and districts.cells("Fed by")[index] is not None
        return replace(choice, heat_use_gwh=use if isinstance(use, float) else None, piped=piped)
    return choice


def rows_to_add(draft: Draft, entry: Entry, terms: Terms, choice: Choice | None = None) -> list[NewRow]:
    """What `add_entry` would write, for a preview. A fuel that the study lacks comes last."""
    rows = rows_for(entry, terms, _fitted(draft, entry, choice or Choice()))
    first = rows[0].cells
    name = str(first["Building" if entry.parts else "Name"])
    if (table := _table(draft, entry.sheet)) and (index := _index_of(table, name)) is not None:
        raise refusal(f'"{name}" is there already. Choose another name.', table.place(table.sheet.key.name, index))
    profiles = HOURLY if terms.hourly else PROFILES
    if entry.profile and first.get("Availability") == entry.profile and not _has(draft.filled(profiles), entry.profile):
        how = "Make it from the irradiance first." if terms.hourly else "Type each month's mean, from 0 to 1, there."
        raise refusal(f'"{entry.name}" needs the profile "{entry.profile}". {how}', Place(profiles.name))
    fuel = entry_named(entry.fuel) if entry.fuel else None
    if fuel and first.get("Fuel") == fuel.name and _index_of(_table(draft, "Fuels"), fuel.name) is None:
        rows += rows_for(fuel, terms)
    return rows


def _problems_in(draft: Draft, written: set[tuple[str, int]]) -> list[Problem]:
    """The problems of the rows just written. The rest of the study need not be valid yet."""
    try:
        problems = assemble(draft).warnings
    except StudyError as error:
        problems = error.problems
    return [problem for problem in problems if (problem.place.sheet, problem.place.row) in written]


def add_entry(path: Path, entry: Entry, terms: Terms, choice: Choice | None = None) -> tuple[list[NewRow], list[str]]:
    """Save an entry's rows in a study, and return them with warnings to show. With an error, nothing is saved."""
    draft, source = open_draft(path)
    rows = rows_to_add(draft, entry, terms, choice)
    amendment, written = AnnotatedAmendment(draft, source), set()
    for row in rows:
        sheet = sheet_named(row.sheet)
        assert sheet is not None
        if (table := draft.tables.get(sheet)) and table.unreadable:
            raise StudyError(table.problems)
        written.add(amendment.add_noted_row(sheet, row.keyed_cells, row.note))
    problems = _problems_in(amendment.amended(), written)
    if errors := [Problem(Place(), each.message) for each in problems if each.severity == "error"]:
        raise StudyError([Problem(Place(), f'"{entry.name}" does not fit this study, so nothing was added.'), *errors])
    return rows, [*map(str, problems), *amendment.save()]
