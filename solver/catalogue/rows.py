"""From an entry and the planner's terms to rows for a study's sheets."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from solver.catalogue.buildings import part_rows
from solver.catalogue.entries import Entry, entry_named
from solver.catalogue.heating import fit_heating
from solver.catalogue.notes import NewRow, Sourced, new_row
from solver.catalogue.plants import fit_plant, fit_store
from solver.catalogue.terms import MONEY, Choice, MissingAnswerError, Terms
from solver.errors import refusal
from solver.study.declaration import sheet_named
from solver.study.provenance.keys import PLACEHOLDER, RowKey, factors_mark
from solver.study.provenance.names import english_name, from_source
from solver.text.messages import Wording, in_english

_FITS = {"Plants": fit_plant, "Storage": fit_store, "Heating": fit_heating}
_PLACES = {"Heating": "District", "Retrofits": "Building"}
# A figure that moves less gets no row in the Outlook. The source's small costs wander from year to year.
_OUTLOOK_FROM, _SMALL_COSTS = 0.03, {"Upkeep": 0.2, "Running cost": 0.4}


def _figures(entry: Entry, terms: Terms) -> dict[str, Sourced]:
    """In the source's euros."""
    year = terms.start_year
    cells = {name: Sourced(value) for name, value in entry.cells.items()}
    for name, each in entry.figures.items():
        cells[name] = Sourced(each.at(year), entry.source, each.range_at(year), entry.price_year)
    cells |= {name: Sourced(value, PLACEHOLDER) for name, value in entry.placeholders.items()}
    if price := terms.country.fuels.get(entry.key):
        cells["Price"] = price.cell(price.at(year))
    if "Life" in cells:
        cells["Life"] = replace(cells["Life"], value=round(float(cells["Life"].value)))
    return cells | ({"Fuel": Sourced(entry_named(entry.fuel).name)} if entry.fuel else {})


def entry_cells(entry: Entry, terms: Terms, choice: Choice) -> tuple[dict[str, Sourced], list[str]]:
    """A row's cells but for its name and place, in the study's money, and sentences for its Note."""
    terms = terms.bridged(entry.price_year)  # its pipes may be in the prices of another year
    cells, sheet = _figures(entry, terms), sheet_named(entry.sheet)
    assert sheet is not None
    remarks = _FITS[entry.sheet](entry, terms, choice, cells) if entry.sheet in _FITS else []
    cells = {c: cell for c, cell in cells.items() if c not in choice.own and sheet.column(c).since <= terms.version}
    remarks = [terms.convert(cells), entry.remark, *remarks]
    cells |= choice.assumed
    return cells | {column: Sourced(value) for column, value in choice.own.items() if value is not None}, remarks


def outlook_row(
    naming: RowKey, target: tuple[str, str, str], values: Mapping[int, float | str], says: Wording, terms: Terms
) -> NewRow:
    """A row of the Outlook. `target` is its Sheet, Row and Column, and `says` its Note."""
    cells: dict[str, str | float] = {"Name": english_name(naming)}
    cells |= {name: text for name, text in zip(("Sheet", "Row", "Column"), target, strict=True) if text}
    path = {str(year): value for year, value in values.items()}
    key = replace(naming, says=says, factors=factors_mark(path) if isinstance(values[min(values)], str) else "")
    return NewRow("Outlook", cells | path, in_english(says), key if terms.version > 2 else None)


def factors(path: Mapping[int, float], least: float = _OUTLOOK_FROM) -> dict[int, str]:
    """A path as factors on its first value, which also move a figure that the planner types over ours.

    Empty if the path never moves by the share `least`.
    """
    first = next(iter(path.values()), 0)
    if not first or all(abs(value / first - 1) < least for value in path.values()):
        return {}
    return {year: f"*{value / first:.4f}" for year, value in path.items()}


def trend_rows(entry: Entry, terms: Terms, name: str, cells: Mapping[str, Sourced]) -> list[NewRow]:
    """Rows of the Outlook, for those of a row's costs that their source expects to move."""
    years = sorted({terms.start_year, *(year for year in terms.stages if year > terms.start_year)})
    paths: dict[str, tuple[Callable[[int], float], str]] = {
        column: (figure.at, entry.source)
        for column, figure in entry.figures.items()
        if column in MONEY and column in cells and cells[column].source
    }
    if price := terms.country.fuels.get(entry.key):
        paths["Price"] = price.at, price.source
    rows = []
    for column, (at, source) in paths.items():
        if path := factors({year: at(year) for year in years}, _SMALL_COSTS.get(column, _OUTLOOK_FROM)):
            naming = RowKey(entry.key, column, place=name)
            row = outlook_row(naming, (entry.sheet, name, column), path, from_source(source), terms)
            rows.append(replace(row, note=f"From {entry.citations(0)[source]}.") if source == entry.source else row)
    return rows


def needs_format_2(entry: Entry) -> bool:
    """Whether a workbook of the first format has no place for it."""
    return entry.sheet == "Heating" or entry.cells.get("Type") == "extraction CHP"


def rows_for(entry: Entry, terms: Terms, choice: Choice | None = None) -> list[NewRow]:
    """The entry's own rows, then those for the Outlook. Its fuel, `entry.fuel`, is an entry of its own.

    Raises MissingAnswerError for what the planner has yet to say: no money is converted in silence.
    """
    choice = choice or Choice()
    if needs_format_2(entry) and terms.version < 2:
        raise refusal(f'"{entry.name}" needs format version 2. Upgrade the workbook first.')
    if entry.parts:
        return part_rows(entry, terms, choice)
    key, names = choice.naming or RowKey(entry.key), {}
    if place := _PLACES.get(entry.sheet):
        if not choice.place:
            raise MissingAnswerError("place", f'Which {place.lower()} is "{entry.name}" for?')
        key, names = replace(key, place=choice.place), {place: Sourced(choice.place)}
    name = choice.name or english_name(key)
    cells, remarks = entry_cells(entry, terms, choice)
    cells = {"Name": Sourced(name)} | names | cells
    cited = entry.citations(terms.start_year)
    row = new_row(entry.sheet, cells, key, remarks, citations=cited, keyed=terms.version > 2)
    return [row, *trend_rows(entry, terms, name, cells)]
