"""The main assumptions: the study's terms, its prices, what new plant costs, and what changes over the years."""

from solver.analysis.findings import Findings
from solver.report.blocks import Cell, Chart, Heading, Series, Table, Text
from solver.report.colours import PALETTE
from solver.report.pages.outlook import stage_values
from solver.report.paper.parts import Exhibit, Part, detail, shortened
from solver.report.paper.sources import sources
from solver.report.words.emissions import BOUGHT, NOT_GIVEN
from solver.report.words.names import fuel_label, fuel_phrase, kind_text, unit_text
from solver.report.words.years import plural_count, years_text
from solver.results.emissions import has_co2_factor
from solver.results.price_paths import PricePath, price_paths
from solver.results.sources import own_rows
from solver.study.declaration import FUELS, OUTLOOK, Equipment, Plant, Store
from solver.study.study import Floats, Study, sheet_of, size_unit
from solver.text.formats import exact, listed, percent, rounded, significant, with_percent_sign
from solver.text.language import _, ngettext, sentences

_MOST_PATHS = 5


def _mean(study: Study, values: Floats) -> float:
    return float(values @ study.timeline.hours / study.timeline.hours.sum())


def _term_texts(study: Study, *, with_grid: bool) -> dict[str, str | None]:
    """The prices and limits that hold in one stage, by name. None for one that is not set."""
    settings, percentage = study.settings, with_percent_sign("{value}")
    if study.districts:
        peak = _("Heat needed in the coldest weather, outside the districts")
    else:
        peak = _("Heat needed in the coldest weather")
    figures = (
        (_("Price of CO2"), settings.co2_price or None, _("{value} {currency} a tonne")),
        (_("Most CO2 allowed"), settings.co2_cap, _("{value} tonnes a year")),
        (_("Least renewable share of the network's heat"), settings.renewable_target or None, percentage),
        (_("Most that can be invested at one time"), settings.investment_limit, "{value} {currency}"),
        (_("Most electricity that can be bought"), settings.import_limit, "{value} MW"),
        (_("Most electricity that can be sold"), settings.export_limit or None, "{value} MW"),
        (peak, settings.heat_peak or None, "{value} MW"),
    )
    texts = {
        name: None if value is None else form.format(value=significant(value, 3), currency=study.currency)
        for name, value, form in figures
    }
    grid = f"{significant(_mean(study, study.series(settings.grid_co2)), 3)} kg/MWh"
    return texts | {_("CO2 in bought electricity"): grid if with_grid else None}


def _terms(study: Study) -> Part:
    """A figure that changes over the years is given for the first stage and the last."""
    settings, currency = study.settings, study.currency
    worth = rounded(100 / (1 + settings.discount_rate / 100) ** settings.project_life, 2)
    words = _(
        "Costs are added up over {years}, without inflation. At a discount rate of {rate}, 100 {currency} paid at the "
        "end counts as {worth} {currency} today."
    ).format(
        years=years_text(settings.project_life),
        rate=with_percent_sign(exact(settings.discount_rate)),
        currency=currency,
        worth=worth,
    )
    with_grid = bool(study.later) and has_co2_factor(study, None)  # else it stands in the table of prices
    ends = {str(each.stage.year): _term_texts(each, with_grid=with_grid) for each in (study, study.stages[-1])}
    first, *_later = columns = list(ends.values())
    ends = {_("Value"): first} if all(each == first for each in columns) else ends
    rows: list[list[Cell]] = [[name, *(each[name] for each in ends.values())] for name in first]
    rows = [row for row in rows if any(row[1:])]
    table = Table(_("The terms of the study"), [Heading(_("Assumption")), *map(Heading, ends)], rows)
    return Exhibit(words, table) if rows else Text(words)


def _prices(study: Study) -> list[Exhibit]:
    ends, unit = list(dict.fromkeys((study, study.stages[-1]))), f"{study.currency}/MWh"
    rows: list[list[Cell]] = []
    first: list[tuple[float, str]] = []  # each price at the start, and what it is for
    for at, fuel in enumerate(study.fuels):
        prices = [_mean(stage, stage.series(stage.fuels[at].price)) for stage in ends]
        rows.append([fuel.name, *prices, fuel.co2 if has_co2_factor(study, fuel) else _(NOT_GIVEN)])
        first.append((prices[0], fuel.name))
    co2 = _mean(study, study.series(study.settings.grid_co2)) if has_co2_factor(study, None) else _(NOT_GIVEN)
    if any(power := [_mean(stage, stage.timeline.price + stage.series(stage.settings.grid_fee)) for stage in ends]):
        rows.append([_("Bought electricity"), *power, co2])
        first.append((power[0], _(BOUGHT)))
    if any(stage.settings.household_grid_fee is not None for stage in ends):
        fees = [stage.settings.household_grid_fee for stage in ends]
        at_home = [
            _mean(stage, stage.timeline.price + stage.series(stage.settings.grid_fee if fee is None else fee))
            for stage, fee in zip(ends, fees, strict=True)
        ]
        rows.append([_("Electricity for households"), *at_home, co2])
        first.append((at_home[0], _("electricity for households")))
    if not rows:
        return []
    price_in, co2_in = (_("Price in {year}"), _("CO2 in {year}")) if study.later else (_("Price"), _("CO2"))
    headings = [
        Heading(_("Energy")),
        *(Heading(price_in.format(year=stage.stage.year), unit, 1) for stage in ends),
        Heading(co2_in.format(year=study.stage.year), "kg/MWh", 0),
    ]
    (low, cheapest), (high, dearest) = (pick(first, key=lambda each: each[0]) for pick in (min, max))
    if low == high:
        words = _("{energy} costs {price} {unit}.").format(energy=rows[0][0], price=rounded(low), unit=unit)
    else:
        words = _("The cheapest energy to buy is {cheapest}, at {low} {unit}, and the dearest is {dearest}, at {high}.")
        words = words.format(cheapest=cheapest, low=rounded(low), unit=unit, dearest=dearest, high=rounded(high))
    note = _(
        "Means over the year, without the CO2 price. Electricity includes the grid fee, but no charge on the peak."
    )
    if study.settings.co2_price_on_electricity == "no":
        note = _(
            "Means over the year. Fuels are without the CO2 price. Electricity includes it and the grid fee, but no "
            "charge on the peak."
        )
    own = own_rows(study.draft, [(FUELS.name, fuel.name) for fuel in study.fuels]) | {
        *range(len(study.fuels), len(rows))
    }
    return [Exhibit(words, shortened(Table(_("Energy prices and emissions"), headings, rows, note), keep=own))]


def _price_text(row: Equipment, currency: str) -> str:
    price = f"{rounded(row.investment or 0)} {currency}/{size_unit(row).replace('M', 'k')}"
    words = _("{price}, plus {fixed} {currency}")
    return (
        words.format(price=price, fixed=exact(row.fixed_investment), currency=currency)
        if row.fixed_investment
        else price
    )


def _offers_text(offers: list[Equipment], lives: list[float]) -> str:
    if any(isinstance(row, Store) for row in offers):
        words = ngettext(
            "The study prices {count} new plant or store, with a life of {life}.",
            "The study prices {count} new plants and stores, with a life of {life}.",
            len(offers),
        )
    else:
        words = ngettext(
            "The study prices {count} new plant, with a life of {life}.",
            "The study prices {count} new plants, with a life of {life}.",
            len(offers),
        )
    least, most = min(lives), max(lives)
    span = ngettext("{least} to {most} year", "{least} to {most} years", plural_count(most))
    life = years_text(most) if least == most else span.format(least=exact(least), most=exact(most))
    return words.format(count=exact(len(offers)), life=life)


def _new_plant(study: Study) -> list[Exhibit]:
    if not (offers := [row for row in study.equipment if row.investment is not None]):
        return []
    lives = [row.life or study.settings.project_life for row in offers]
    rows: list[list[Cell]] = [
        [
            row.name,
            kind_text(row),
            _price_text(row, study.currency),
            100 * _mean(study, study.efficiency(row)) if isinstance(row, Plant) else None,
            life,
        ]
        for row, life in zip(offers, lives, strict=True)
    ]
    headings = [
        Heading(_("Option")),
        Heading(_("Kind")),
        Heading(_("Price"), "", 0),
        Heading(_("Efficiency"), "%", 0),
        Heading(_("Life"), _("years"), 0),
    ]
    note = sentences(
        _("Prices are those of {year}.").format(year=study.stage.year) if study.later else "",
        _("A heat pump gives more heat than the electricity that it uses, so its efficiency is above 100%.")
        if any(isinstance(row, Plant) and row.type == "heat pump" for row in offers)
        else "",
    )
    own = own_rows(study.draft, [(sheet_of(row).name, row.name) for row in offers])
    table = Table(_("What new plant costs"), headings, rows, note)
    return [Exhibit(_offers_text(offers, lives), shortened(table, keep=own))]


def _short(cell: Cell) -> Cell:
    return float(f"{cell:.3g}") if isinstance(cell, float) and abs(cell) < 1000 else cell


def _outlook(study: Study) -> list[Exhibit]:
    if not (courses := [(course, list(map(_short, cells))) for course, cells in stage_values(study.draft)]):
        return []
    years = study.settings.stages
    rows: list[list[Cell]] = [
        [c.name, _("times the starting figure") if c.kind == "factor" else unit_text(c.unit, study.currency), *cells]
        for c, cells in courses
    ]
    moves = {
        course.name: last / first - 1
        for course, cells in courses
        if isinstance(first := cells[0], float) and isinstance(last := cells[-1], float) and 0 < first != last
    }
    words = ngettext(
        "The study lets {count} figure change over the years.",
        "The study lets {count} figures change over the years.",
        len(rows),
    ).format(count=exact(len(rows)))
    if moves:
        name = max(moves, key=lambda name: abs(moves[name]))
        if moves[name] > 0:
            most = _('The largest change is in "{name}": up {share} by {year}.')
        else:
            most = _('The largest change is in "{name}": down {share} by {year}.')
        words = sentences(words, most.format(name=name, share=percent(abs(moves[name])), year=years[-1]))
    headings = [Heading(_("Name")), Heading(_("Unit")), *(Heading(str(year)) for year in years)]
    note = _("Each stage uses the value of its first year for all its years.")
    own = own_rows(study.draft, [(OUTLOOK.name, course.name) for course, _cells in courses])
    return [Exhibit(words, shortened(Table(_("How figures change over the years"), headings, rows, note), keep=own))]


def _path_name(path: PricePath, *, alone: bool) -> str:
    if path.households:
        return _("Electricity for households") if alone else _("electricity for households")
    return fuel_label(path.carrier) if alone else fuel_phrase(path.carrier)


def _deciding(findings: Findings) -> list[Part]:
    """The prices on which most money hangs, with their paths where they move."""
    plan, today = findings.plan, findings.doing_nothing
    if plan is None or not (paths := price_paths(plan, [today] if today else [])[:_MOST_PATHS]):
        return []
    words = _("Of the prices of energy, the answer rests most on those of {names}.")
    words = words.format(names=listed(_path_name(each, alone=False) for each in paths))
    if all(max(each.prices) - min(each.prices) < 1e-6 for each in paths):
        return [Text(words)]
    series = [
        Series(_path_name(each, alone=True), each.prices, PALETTE[at], "both", [s.year or 0 for s in plan.stages])
        for at, each in enumerate(paths)
    ]
    title, unit = _("The prices that matter most, with the CO2 price and grid fees"), f"{plan.study.currency}/MWh"
    return [Exhibit(words, Chart("xy", title, _("Year"), unit, series, always_legend=True, x_years=True))]


def assumptions(findings: Findings) -> list[Part]:
    """The chapter on the figures that the plan rests on, and their sources."""
    study, deciding = findings.study, _deciding(findings)
    charted = any(isinstance(each, Exhibit) for each in deciding)
    return [
        *deciding,
        *(map(detail, _prices(study)) if charted else _prices(study)),
        _terms(study),
        *map(detail, _new_plant(study)),
        *map(detail, _outlook(study)),
        *sources(study),
    ]
