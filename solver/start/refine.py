"""What to refine first in a first study. What is most likely to change the answer comes first."""

from collections.abc import Iterator

from solver.catalogue.notes import NewRow
from solver.catalogue.terms import Terms
from solver.start.answers import Answers
from solver.start.plants import options_of
from solver.start.prices import Price
from solver.study import declaration as d
from solver.text.formats import listed

REFINE = "What to refine first"
_HOTTEST_PUMP = 95  # °C
_FLATTERED = {"Grid fee": "favours heat pumps", "CO2 price": "favours fossil fuel", "Grid CO2": "hides emissions"}


def _placeholders(rows: list[NewRow], prices: dict[str, Price]) -> Iterator[str]:
    for sheet in dict.fromkeys([d.FUELS.name, *(row.sheet for row in rows)]):
        guessed = (row for row in rows if row.sheet == sheet and row.placeholders)
        if cells := [f"{listed(row.placeholders)} of {row.cells['Name']}" for row in guessed]:
            yield f"{sheet} has placeholders, which are invented: {listed(cells, 8)}."
    yield from (
        f"{name} in Settings is a placeholder, which is invented." for name, p in prices.items() if p.placeholder
    )


def _prices(answers: Answers, terms: Terms, prices: dict[str, Price], export_limit: float | None) -> Iterator[str]:
    for name in (name for name in _FLATTERED if name not in prices):
        yield f"{name} in Settings is blank and counts as 0, which {_FLATTERED[name]}."
    grid = prices.get("Grid CO2")
    if answers.neutral_year and grid and grid.path.get(answers.neutral_year, grid.value):
        yield f"The town burns no fossil fuel from {answers.neutral_year}, but the electricity it buys still has CO2."
    if terms.stages and terms.country.caution:
        yield terms.country.caution
    elif terms.stages and not terms.country.fuels:
        yield "The prices of fuel and electricity stand still. Give them paths in Outlook, or make a country set."
    if answers.areas:
        yield "No grants are counted. Type each once, as the Grant of a row of Heating for *, or of Plants and Pipes."
    if export_limit:
        yield (
            f"Electricity is sold at the price that it is bought for, up to a guessed Export limit of "
            f"{export_limit:g} MW. Put the grid's own limit in Settings."
        )


def _town(answers: Answers, terms: Terms, rows: list[NewRow], peak_mw: float) -> Iterator[str]:
    if answers.areas and not any(entry.local for entry in options_of(answers)):
        yield (
            "No local source of heat is offered, such as waste heat, open water or a deep well. Without one, a "
            "network beats buildings' own heat pumps only in dense districts. Add any from the catalogue."
        )
    if answers.areas:
        yield "Every building may have a heat pump. Where space or noise forbids that, give them a Max share."
    if answers.winter_supply is None:
        yield f"The network is assumed to run at {terms.network}, which decides its heat pumps' COP."
    elif answers.winter_supply > _HOTTEST_PUMP and any(row.cells.get("Type") == "heat pump" for row in rows):
        yield f"Heat pumps are taken to reach {answers.winter_supply:g} °C, though their costs are for 80. Get a quote."
    if answers.areas and (answers.pace is None or answers.connect_share is None):
        yield "How fast and how many buildings change their heating is assumed: see Pace and Max share in Heating."
    if any(plant.efficiency is None for plant in answers.plants):
        yield "Today's plant has the efficiency of a new one. Put the measured figure in Plants."
    if any("Size" in row.cells and "Last year" not in row.cells for row in rows):
        if terms.stages:
            yield "Today's plant with no Last year lasts the whole project at no cost. Give it one in Plants."
        else:
            yield "With no Stages, today's plant lasts the whole project at no cost. List Stages in Settings to end it."
    if answers.weather is None:
        yield f"The weather is {terms.country.weather_source or 'that of the country set'}. Give the town's own."
    if peak_mw:
        yield f"The heat load and the Heat peak of {peak_mw:.3g} MW are made from the weather. Use readings if you can."
    if not answers.hourly:
        yield "Monthly prices hide the cheap and dear hours that tanks and CHP live on. Try an hourly study."
    if any(row.sheet == d.BUILDINGS.name for row in rows):
        yield "Buildings are typical ones as they were built. Lower the U-values of what has been renovated."


def to_refine(
    answers: Answers, terms: Terms, rows: list[NewRow], prices: dict[str, Price], export: float | None, peak_mw: float
) -> list[str]:
    """Sentences on what is invented, assumed or left out. `export` is the guessed Export limit, if there is one."""
    return [
        *_placeholders(rows, prices),
        *_prices(answers, terms, prices, export),
        *_town(answers, terms, rows, peak_mw),
        "Costs are typical ones. The page Typical figures shows which of them are worth getting a quote for.",
    ]
