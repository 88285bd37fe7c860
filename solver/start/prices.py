"""A first study's prices, and how they move: the planner's own, or else those of the country set."""

from dataclasses import dataclass, replace

from solver.catalogue.districts import fuels_of
from solver.catalogue.notes import NewRow, Sourced, rounded
from solver.catalogue.rows import factors, outlook_row, rows_for
from solver.catalogue.terms import Choice, Terms, within
from solver.start.answers import Answers, entry_of
from solver.study import declaration as d
from solver.study.provenance.keys import PLACEHOLDER, RowKey
from solver.study.provenance.names import from_source, source_name
from solver.study.provenance.old_notes import ADVICE
from solver.study.provenance.our_texts import NO_WORDS, OurText, our_note
from solver.text.language import N_
from solver.text.messages import Wording, in_english, message

# By the field of Answers: its setting, and its highest value.
_SETTINGS = {
    "grid_fee": ("Grid fee", 1e6),
    "household_grid_fee": ("Household grid fee", 1e6),
    "co2_price": ("CO2 price", 1e7),
    "grid_co2": ("Grid CO2", 2000),
}
WOOD = ("wood-chips", "wood-pellets")
LIMITED = (*WOOD, "straw")
_HOUSEHOLDS_PAY_MORE = 60  # EUR/MWh, invented
_WOOD_SHARE, _WOOD_HOURS = 0.25, 4000  # invented: of the town's heat, or enough for today's wood plant


@dataclass(frozen=True)
class Price:
    """One setting in the first year, where it came from, and its value in each stage."""

    value: float
    says: Wording
    path: dict[int, float]
    placeholder: bool = False

    @property
    def note(self) -> OurText:
        """What stands beside the setting."""
        return (
            OurText("placeholder", in_english(self.says) + ADVICE, self.says)
            if self.placeholder
            else our_note(self.says)
        )


def country_price(answer: str, terms: Terms, year: int) -> float | None:
    """What the country set says of one of its PRICES or fuels, in the study's money."""
    if (curve := terms.country.prices.get(answer) or terms.country.fuels.get(answer)) is None:
        return None
    return rounded(curve.at(year) * (1 if answer == "grid_co2" else terms.money(curve.price_year)))


def _price(answer: str, answers: Answers, terms: Terms) -> Price | None:
    name, most = _SETTINGS[answer]
    own, years = getattr(answers, answer), terms.stages or (terms.start_year,)
    if own is not None:
        within(answer, name, own, 0, most)
    if line := answers.own_paths().get(answer):
        return Price(own or 0, message(N_("Your own figures.")), {year: rounded(line.at(year)) for year in years})
    if curve := terms.country.prices.get(answer):
        path = {year: country_price(answer, terms, year) or 0 for year in years}
        if own is None:
            return Price(path[years[0]], from_source(curve.source), path)
        scale = own / path[years[0]] if path[years[0]] else 1
        moved = {year: rounded(value * scale) for year, value in path.items()} | {years[0]: own}
        says = message(N_("Your own figure, moved as in {source}."), source=source_name(curve.source))
        return Price(own, says, moved)
    if own is None and answer == "household_grid_fee":
        value = (answers.grid_fee or 0) + rounded(_HOUSEHOLDS_PAY_MORE * terms.rate())
        return Price(value, message(N_("Placeholder, with no source.")), {}, placeholder=True)
    return None if own is None else Price(own, NO_WORDS, {})


def prices_of(answers: Answers, terms: Terms) -> dict[str, Price]:
    """The fees and CO2 figures, by setting. One that neither the planner nor the set gives is left out."""
    wanted = [answer for answer in _SETTINGS if answers.areas or answer != "household_grid_fee"]
    return {_SETTINGS[answer][0]: price for answer in wanted if (price := _price(answer, answers, terms))}


def price_rows(prices: dict[str, Price], terms: Terms, *, sells: bool) -> list[NewRow]:
    """The Outlook's rows for the settings, and for the price of electricity."""
    rows = [
        outlook_row(RowKey("outlook", name), (d.SETTINGS.name, name, ""), price.path, price.says, terms)
        for name, price in prices.items()
        if len(set(price.path.values())) > 1
    ]
    curve = terms.country.prices.get("electricity_price")
    if curve and (path := factors({year: curve.at(year) for year in terms.stages})):
        cells = {"Electricity price": (d.TARIFF.name, "Price"), "Export price": (d.EXPORT_PRICE.name, "Export price")}
        for name, (sheet, column) in list(cells.items())[: 1 + sells]:
            target = (d.HOURLY.name, "*", column) if terms.hourly else (sheet, "*", "*")
            rows.append(outlook_row(RowKey("outlook", name), target, path, from_source(curve.source), terms))
    return rows


def _guessed_use(name: str, answers: Answers, rows: list[NewRow]) -> float:
    plants = (row.cells for row in rows if row.sheet == d.PLANTS.name and row.cells.get("Fuel") == name)
    today = sum(float(c.get("Size", 0)) * (1 + float(c.get("Heat per electricity", 0))) for c in plants)
    return rounded(max(_WOOD_SHARE * answers.network_gwh, today * _WOOD_HOURS / 1000), 2)


def fuel_rows(answers: Answers, terms: Terms, rows: list[NewRow]) -> list[NewRow]:
    """Rows for the fuels that `rows` burn. The wood that the town can get is shared evenly between its kinds."""
    prices = {entry_of(key, "Fuels").key: price for key, price in answers.fuel_prices.items()}
    fuels, made = fuels_of(rows), []
    for fuel in fuels:
        choice = Choice()
        if fuel.key in WOOD and answers.wood_gwh is not None:
            wood = within("wood_gwh", "The wood that can be had (GWh a year)", answers.wood_gwh, 0, 1e5)
            choice = Choice(own={"Max use": wood / sum(each.key in WOOD for each in fuels)})
        elif fuel.key in LIMITED:
            choice = Choice(assumed={"Max use": Sourced(_guessed_use(fuel.name, answers, rows), PLACEHOLDER)})
        if fuel.key in prices:
            price = within("fuel_prices", f"The price of {fuel.name}", prices[fuel.key], -1e6, 1e7)
            choice = replace(choice, own={**choice.own, "Price": price})
        made += rows_for(fuel, terms, choice)
    return made
