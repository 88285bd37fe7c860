"""From the guided start's answers to a workbook that solves, with a list of what to refine first."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

from solver.catalogue.countries import country_named
from solver.catalogue.districts import district_rows, retrofit_rows
from solver.catalogue.entries import buildings_from, entry_named
from solver.catalogue.notes import NewRow, rounded
from solver.catalogue.terms import Choice, MissingAnswerError, Terms, within
from solver.files import write_new
from solver.report.paper.choices import LAW
from solver.start.answers import Answers, entry_of
from solver.start.first_year import HEATING_LIMIT, FirstYear, first_year
from solver.start.plants import free_naming, options_of, plant_rows
from solver.start.prices import fuel_rows, price_rows, prices_of
from solver.start.refine import REFINE, to_refine
from solver.start.time_sheets import hourly_sheets, monthly_sheets
from solver.study import declaration as d
from solver.study.provenance.keys import RowKey
from solver.study.provenance.names import english_name
from solver.study.provenance.our_texts import our_name
from solver.study.stages import study_of
from solver.text.language import sentences
from solver.text.messages import message
from solver.text.units import in_currency
from solver.workbook.inputs.contents import Contents
from solver.workbook.inputs.read import read_draft
from solver.workbook.inputs.report_choices import with_chapter
from solver.workbook.inputs.template import study_workbook
from solver.workbook.xlsx.package import Package


@dataclass(frozen=True)
class FirstStudy:
    """What goes into the workbook, and what to tell the planner."""

    contents: Contents
    refine: list[str]
    notes: list[str]  # on how files were read
    with_map: Callable[[bytes], bytes] = bytes  # adds the map's shapes, if there is one


def terms_and_year(answers: Answers, *, priced: bool = True) -> tuple[Terms, FirstYear]:
    """What all rows are made from. Without `priced`, the price of electricity is left at 0: it is asked for last."""
    terms = answers.terms()
    plants = [*options_of(answers), *(entry_of(plant.kind, "Plants") for plant in answers.plants)]
    year = first_year(answers, terms, solar=any(entry.profile for entry in plants), priced=priced)
    return replace(terms, full_load_hours=year.full_load_hours()) if answers.areas else terms, year


def building_rows(answers: Answers, terms: Terms) -> list[NewRow]:
    """The buildings on today's network, with their retrofits."""
    rows: list[NewRow] = []
    retrofits = list(map(entry_named, answers.retrofit_keys()))
    for stock in answers.buildings:
        built = int(within("buildings", f"The year in which the {stock.kind} were built", stock.built, 1001, 2100))
        area = within("buildings", f"The floor area (m²) of the {stock.kind}", stock.floor_area, 1, 1e9)
        entry = buildings_from(answers.typology or terms.country.typology, stock.kind, built)
        naming = free_naming(RowKey(entry.key, stock.kind.casefold(), year=built), rows, "Building")
        rows += retrofit_rows(
            entry, terms, Choice(name=english_name(naming), naming=naming, floor_area=area), retrofits
        )
    return rows


def area_rows(answers: Answers, terms: Terms) -> list[NewRow]:
    """The districts, with their pipes, heating and retrofits."""
    retrofits = answers.retrofit_keys()
    if answers.mapped:
        from solver.start.from_map import mapped_rows

        return mapped_rows(answers, answers.mapped, terms)
    return district_rows(
        answers.areas, terms, answers.trunks, answers.uptake(), typology=answers.typology, retrofits=retrofits
    )


def _export_limit(rows: list[NewRow], year: FirstYear) -> float | None:
    makers = [row.cells for row in rows if row.cells.get("Type") in (*d.CHP_TYPES, "generator")]
    today = sum(float(cells.get("Size", 0)) for cells in makers)
    return rounded(max(today * 1.01, year.peak_mw, 1), 3) if makers else None


def _settings(answers: Answers, terms: Terms, year: FirstYear, rows: list[NewRow]) -> dict[str, Any]:
    due = [share for first, share in answers.targets().items() if first <= terms.start_year]
    needed = answers.areas or any(d.NETWORK_TEMPERATURE in row.cells.values() for row in rows)  # to size pipes too
    network = terms.network if needed else None
    return {
        "Study name": answers.town.strip(),
        "Currency": terms.currency,
        "Discount rate": answers.discount_rate,
        "Project life": answers.years,
        "Stages": terms.stages or None,
        "Residual value": "annuity",
        "Time resolution": "hourly" if answers.hourly else "segments",
        "Time zone": year.zone if answers.hourly else answers.time_zone.strip() or None,
        "Design outdoor temperature": year.design,
        "Heating limit": HEATING_LIMIT,
        "Heat peak": rounded(year.peak_mw, 3),
        "Export limit": _export_limit(rows, year),
        "Winter supply": network and network.winter,
        "Summer supply": network and network.summer,
        "Renewable target": max(due, default=None),
    }


def _about(answers: Answers, terms: Terms) -> str:
    indices = ", ".join(f"{index:g} for those of {year}" for year, index in sorted(terms.price_index.items()))
    rate = "" if terms.in_euros else f", and by {terms.rate():g} ¤ for one euro"
    neutral = f"From {answers.neutral_year} on, no fossil fuel is burnt, but for any in waste."
    return sentences(
        f"A first study of {answers.town.strip()}, from the guided start.",
        neutral if answers.neutral_year else "",
        terms.country.taxes,
        in_currency(f"Typical costs are multiplied by a price index of {indices}{rate}.", terms.currency),
    )


def first_study(answers: Answers) -> FirstStudy:
    """The study that the answers give. Raises StudyError, or MissingAnswerError for one field of Answers."""
    terms, year = terms_and_year(answers)
    if not answers.heat_sold_gwh and not answers.areas:
        raise MissingAnswerError("heat_sold_gwh", "With no heat sold and no districts, there is nothing to plan.")
    areas = area_rows(answers, terms)
    rows, said = plant_rows(answers, terms, year)
    rows += [*building_rows(answers, terms), *areas]
    settings, prices = _settings(answers, terms, year, rows), prices_of(answers, terms)
    settings |= {name: price.value for name, price in prices.items()}
    settings |= {"CO2 price on electricity": "no"} if "CO2 price" in prices else {}
    sells = bool(settings["Export limit"])
    rows = [*price_rows(prices, terms, sells=sells), *fuel_rows(answers, terms, rows), *rows]
    profiles = [name for name in year.solar if any(row.cells.get("Availability") == name for row in rows)]
    tables, texts = (hourly_sheets if answers.hourly else monthly_sheets)(year, profiles, sells=sells)
    texts += [our_name(message(name)) for name in profiles]
    for row in rows:
        tables.setdefault(row.sheet, []).append({**row.keyed_cells, "Note": row.note})
    refine = [*said, *to_refine(answers, terms, rows, prices, settings["Export limit"], year.peak_mw)]
    contents = Contents(
        {name: value for name, value in settings.items() if value is not None},
        tables,
        ["All hours"] if answers.hourly else year.split.periods,
        [_about(answers, terms), *year.notes],
        hidden=[sheet for sheet in d.SHEETS if sheet is not d.SETTINGS and sheet.name not in tables],
        lists={REFINE: [f"{number}. {each}" for number, each in enumerate(refine, 1)]},
        setting_notes={name: price.note.text for name, price in prices.items()},
        texts=[*texts, *(price.note for price in prices.values() if price.note.text)],
    )
    if answers.mapped is None:
        return FirstStudy(contents, refine, year.notes)
    from solver.start.from_map import map_notes, with_shapes

    notes = [*year.notes, *map_notes(answers, answers.mapped)]
    contents = replace(contents, notes=[contents.notes[0], *notes], texts=[*contents.texts, *answers.mapped.our_names])
    return FirstStudy(contents, refine, notes, partial(with_shapes, answers, answers.mapped, terms, areas))


def workbook_of(answers: Answers, made: FirstStudy) -> bytes:
    """The bytes of a first study's workbook. A German town with districts gets the report's chapter on the law."""
    content = made.with_map(study_workbook(made.contents))
    return with_chapter(content, LAW) if answers.areas and answers.country_set == country_named("DE") else content


def write_first_study(answers: Answers, path: Path) -> FirstStudy:
    """Write a new workbook, unless its study has an error. Its warnings are added to what is to be refined."""
    made = first_study(answers)
    content = workbook_of(answers, made)
    warnings = study_of(read_draft(Package(content))).warnings
    write_new(path, content)
    return replace(made, refine=[*made.refine, *map(str, warnings)])
