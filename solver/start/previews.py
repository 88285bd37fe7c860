"""What each page of the guided start shows of the answers so far. Each raises StudyError for what it lacks."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from solver.catalogue.entries import Entry, entries, entry_named
from solver.catalogue.notes import NewRow
from solver.report.blocks import Chart, Series
from solver.report.colours import BLUE
from solver.start.answers import Answers
from solver.start.first_study import area_rows, building_rows, first_study, terms_and_year
from solver.start.plants import firm_mw, heat_per_size, options_of, plant_rows
from solver.start.prices import prices_of
from solver.start.refine import REFINE
from solver.text.calendar import MONTHS
from solver.text.formats import exact, listed, rounded

if TYPE_CHECKING:
    from solver.places.town import Town

_EXAMPLE = "air-heat-pump-3"


@dataclass(frozen=True)
class Preview:
    """Paragraphs, and perhaps a chart or a town to draw."""

    lines: Sequence[str]
    chart: Chart | None = None
    town: "Town | None" = None


def fuels_asked(answers: Answers) -> list[Entry]:
    """The fuels of the plant and the heating that the answers name."""
    keys = {*(entry.key for entry in options_of(answers)), *(plant.kind for plant in answers.plants)}
    keys |= {f"houses-{system}" for area in answers.areas for system in area.today}
    return [entry_named(key) for key in dict.fromkeys(e.fuel for e in entries() if e.key in keys and e.fuel)]


def _by_month(title: str, label: str, values: list[float]) -> Chart:
    return Chart("columns", title, "", label, [Series(title, values, BLUE)], [month[:3] for month in MONTHS])


def town_preview(answers: Answers) -> Preview:
    """The years, the targets, and how money is converted."""
    terms, entry = answers.terms(), entry_named(_EXAMPLE)
    builds = listed(map(str, terms.stages or [terms.start_year]))
    lines = [
        f"The plan runs from {terms.start_year} to {answers.end - 1}. It may build in {builds}, and when plant ends."
    ]
    if targets := [f"{exact(share)}% from {year}" for year, share in answers.targets().items()]:
        lines.append(f"The network's heat must be renewable: {listed(targets)}.")
    source = entry.figures["Investment"].at(terms.start_year)
    rate = "" if terms.in_euros else f" × {exact(terms.rate())} {terms.currency} for one euro"
    example = (
        f"Typical costs are raised to today's prices. A large heat pump costs {rounded(source)} EUR/kW in "
        f"{entry.price_year} prices × {exact(terms.index(entry.price_year))}{rate} = "
        f"{rounded(source * terms.money(entry.price_year), 4)} {terms.currency}/kW."
    )
    return Preview(list(filter(None, [*lines, terms.country.taxes, terms.country.caution, example])))


def heat_preview(answers: Answers) -> Preview:
    """The heat load that the weather gives."""
    terms, year = terms_and_year(answers, priced=False)
    weather = f"The mean outdoor temperature is {rounded(float(year.outdoor.mean()), 2)} °C."
    if not year.peak_mw:
        lines = [f"A new network would run at {terms.network}. {weather}", *year.notes]
        return Preview(lines, _by_month("Outdoor temperature", "Mean (°C)", year.means(year.outdoor).tolist()))
    lines = [
        f"The network sends out {rounded(float(year.heat_mw.mean()) * 8.76)} GWh a year at {terms.network}, with an "
        f"estimated peak of {rounded(year.peak_mw)} MW. {weather}",
        *year.notes,
    ]
    return Preview(lines, _by_month("Heat sent out", "Mean load (MW)", year.means(year.heat_mw).tolist()))


def _offer(row: NewRow, currency: str) -> str:
    stored = row.sheet == "Storage"
    unit = "kWh" if stored else "kW" if heat_per_size(row.cells) == 1 else "kW of electricity"
    offer = f"{row.cells['Name']}: {rounded(float(row.cells['Investment']))} {currency}/{unit}"
    if size := row.cells.get("Min new size"):
        return f"{offer}, from {exact(float(size))} {'MWh' if stored else 'MW'}."
    return f"{offer}, and {rounded(float(row.cells.get('Fixed investment', 0)))} {currency} at any size."


def plant_preview(answers: Answers) -> Preview:
    """Today's plant against the peak, and what each option costs."""
    terms, year = terms_and_year(answers, priced=False)
    rows, said = plant_rows(answers, terms, year)
    today = f"Today's plant gives {rounded(firm_mw(rows))} MW. The estimated peak is {rounded(year.peak_mw)} MW."
    offers = [_offer(row, terms.currency) for row in rows if "Investment" in row.cells and "Size" not in row.cells]
    return Preview([today, *said, *offers])


def districts_preview(answers: Answers) -> Preview:
    """Each district's heat per metre, and what its mains and a building's heating cost."""
    terms = terms_and_year(answers, priced=False)[0]
    rows, lines = area_rows(answers, terms), []
    if town := answers.mapped:
        from solver.places.making import town_text
        from solver.start.from_map import map_notes

        return Preview(["\n".join([town_text(town), *(f"• {each}" for each in map_notes(answers, town))])], town=town)
    pipes = {row.cells["Name"]: row for row in rows if row.sheet == "Pipes"}
    for district in (row.cells for row in rows if row.sheet == "Districts"):
        mains, heat = pipes[district["Fed by"]], float(district["Heat use"]) * 1000
        length, each = float(mains.cells["Length"]), heat / float(district["Buildings"])
        metres = f"a guessed {rounded(length)} m" if mains.placeholders else f"{rounded(length)} m"
        lines.append(
            f"{district['Name']}: {rounded(each, 2)} MWh a building, and {rounded(heat / length, 2)} MWh a metre on "
            f"{metres} of mains, at {rounded(float(mains.cells['Cost']))} {terms.currency}/m."
        )
    return Preview(lines or ["With no districts, the plan is for today's network alone."])


def buildings_preview(answers: Answers) -> Preview:
    """The loss of the network's buildings against the heat sold."""
    terms, year = terms_and_year(answers, priced=False)
    if not (parts := [row.cells for row in building_rows(answers, terms) if row.sheet == "Buildings"]):
        return Preview(["With no buildings here, retrofits are weighed only in districts that have a year built."])
    loss = sum(float(p.get("Loss", 0)) + float(p.get("Area", 0)) * float(p.get("U-value", 0)) / 1e6 for p in parts)
    lost, sold = loss * year.degree_hours() / 1000, answers.heat_sold_gwh or 0
    lines = [f"As built, these buildings lose {rounded(lost)} GWh a year, of {rounded(sold)} GWh sold."]
    if lost > sold:
        lines.append("That is too much: check the floor areas, or give a later year for renovated buildings.")
    return Preview(lines)


def price_preview(answers: Answers) -> Preview:
    """The price of electricity, and where the other prices are going."""
    first_study(answers)  # this is the last page of questions, so all answers are checked
    terms, year = terms_and_year(answers)
    unit, means = f"{terms.currency}/MWh", year.means(year.price).tolist()
    lines = [f"Electricity costs {rounded(float(year.price.mean()))} {unit} on average, before fees.", *year.notes]
    for name, price in prices_of(answers, terms).items():
        if len(set(price.path.values())) > 1:
            last = max(price.path)
            lines.append(f"{name} goes from {rounded(price.value)} to {rounded(price.path[last])} in {last}.")
    flat = max(means) - min(means) < 1e-6
    return Preview(lines, None if flat else _by_month("Electricity price", f"Mean price ({unit})", means))


def last_preview(answers: Answers) -> Preview:
    """What to refine first."""
    return Preview([f"{REFINE}:", *first_study(answers).contents.lists[REFINE]])
