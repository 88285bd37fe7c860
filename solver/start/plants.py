"""A first study's plant: today's, the options, and the targets that they must meet."""

import math
from dataclasses import replace
from itertools import pairwise

from solver.catalogue.entries import Entry, entry_named
from solver.catalogue.notes import NewRow, rounded
from solver.catalogue.rows import outlook_row, rows_for
from solver.catalogue.terms import Choice, MissingAnswerError, Terms, within
from solver.start.answers import Answers, OldPlant, entry_of
from solver.start.first_year import FirstYear
from solver.start.prices import LIMITED
from solver.study.declaration import ELECTRICITY
from solver.study.provenance.keys import RowKey
from solver.study.provenance.names import english_name, from_source
from solver.text.language import N_
from solver.text.messages import message, paragraph
from solver.text.names import fold

_TODAY = "These are a new plant's figures, and an old one may do worse. Investment prices doing nothing."
_ROOM = 1.5  # times the most heat that the town could need


def free_naming(key: RowKey, rows: list[NewRow], column: str = "Name") -> RowKey:
    """The key for a new row, with a number if one of `rows` has that name already."""
    taken = {fold(str(row.cells.get(column, ""))) for row in rows}
    keys = (key, *(replace(key, number=number) for number in range(2, len(taken) + 2)))
    return next(each for each in keys if fold(english_name(each)) not in taken)


def makes_heat(entry: Entry) -> bool:
    """Whether an entry is a plant that makes heat."""
    return entry.sheet == "Plants" and entry.cells["Type"] != "generator"


def heat_per_size(cells: dict[str, str | float]) -> float:
    """The MW of heat in a MW of a plant's Size, with no bypass."""
    ratio = float(cells.get("Heat per electricity", cells["Type"] != "generator"))
    return ratio / (1 + ratio * float(cells.get("Power loss", 0)))


def suggested_options(heat_gwh: float, *, hourly: bool) -> list[str]:
    """The usual candidates, in the size that suits a network of this much heat."""
    pump = "air-heat-pump-" + ("1" if heat_gwh < 20 else "3" if heat_gwh < 120 else "10")
    wood = "chip-boiler-" + ("village" if heat_gwh < 50 else "small" if heat_gwh < 400 else "medium")
    electric = "electric-boiler-" + ("small" if heat_gwh < 150 else "large")
    return [pump, wood, electric, "gas-boiler", *(["tank"] if hourly else [])]


def options_of(answers: Answers) -> list[Entry]:
    """The plant and stores to offer: the planner's choice or the usual ones, and local sources that have a size."""
    keys = suggested_options(answers.network_gwh, hourly=answers.hourly) if answers.options is None else answers.options
    keys = [*keys, *answers.local_mw]
    return list({entry.key: entry for key in keys if (entry := entry_of(key, "Plants", "Storage"))}.values())


def _renewable_by_law(entry: Entry, answers: Answers) -> dict[str, str | float | None]:
    """Towards a target, German law counts all of a heat pump's heat, and that of waste."""
    whole = entry.cells.get("Type") == "heat pump" or entry.fuel == "waste"
    return {"Renewable": 100} if whole and answers.targets() else {}


def _old_plant(plant: OldPlant, answers: Answers, terms: Terms, earlier: list[NewRow]) -> NewRow:
    entry = entry_of(plant.kind, "Plants")
    if not makes_heat(entry):
        raise MissingAnswerError("plants", f'"{entry.name}" makes no heat. Add it to the workbook afterwards.')
    kind = english_name(RowKey(entry.key, entry.kind))
    heat = within("plants", f'The heat output (MW) of "{kind}"', plant.heat_mw, 0.001, 20_000)
    own = _renewable_by_law(entry, answers) | {"Max new size": None, "Fixed investment": None, "Decision": "forbid"}
    if plant.efficiency is not None:
        most = 15 if entry.cells["Type"] == "heat pump" else 1.2
        own["Efficiency"] = within("plants", f'The efficiency of "{kind}" (0.9 for 90%)', plant.efficiency, 0.1, most)
    years = [answers.neutral_year - 1] if answers.neutral_year and entry.fossil else []
    if plant.last_year is not None:
        years.append(int(within("plants", f'The last year of "{kind}"', plant.last_year, terms.start_year, 2200)))
    own |= {"Last year": min(years)} if years else {}
    naming = free_naming(RowKey(entry.key, entry.kind, today=True), earlier)
    row = rows_for(replace(entry, remark=_TODAY), terms, Choice(naming=naming, own=own))[0]
    return replace(row, cells=row.cells | {"Size": rounded(heat / heat_per_size(row.cells), 6)})


def _option(entry: Entry, answers: Answers, terms: Terms, year: FirstYear) -> list[NewRow]:
    own = _renewable_by_law(entry, answers)
    if most := [mw for key, mw in answers.local_mw.items() if entry_of(key, "Plants") is entry]:
        own["Max new size"] = within("local_mw", f'The most (MW) of "{entry.name}"', most[0], 0.001, 20_000)
    elif makes_heat(entry) and not entry.local:
        districts = sum(area.heat_use_gwh or 0 for area in answers.areas) * 1000 / terms.full_load_hours
        per_size = heat_per_size(rows_for(entry, terms)[0].cells)
        own["Max new size"] = math.ceil(max(_ROOM * (year.peak_mw + districts) / per_size, entry.smallest_mw))
    rows = rows_for(entry, terms, Choice(own=own))
    if answers.neutral_year and entry.fossil:
        note = message(N_("From then on it neither runs nor counts towards the Heat peak."))
        target, naming = (entry.sheet, entry.name, "Availability"), RowKey(entry.key, "Availability", entry.name)
        rows.append(outlook_row(naming, target, {answers.neutral_year: 0}, note, terms))
    return rows


def firm_mw(rows: list[NewRow]) -> float:
    """The heat that today's plant can be counted on for."""
    plants = (row.cells for row in rows if row.sheet == "Plants" and "Availability" not in row.cells)
    return sum(float(cells.get("Size", 0)) * heat_per_size(cells) for cells in plants)


def _unlimited(entry: Entry, answers: Answers) -> bool:
    limited = entry.local or entry.fuel in LIMITED or entry in map(entry_named, answers.local_mw)
    return makes_heat(entry) and not limited


def _fallbacks(answers: Answers, terms: Terms, year: FirstYear, options: list[Entry], old: list[NewRow]) -> list[Entry]:
    """Options without which there might be no plan at all."""
    free = [entry for entry in options if _unlimited(entry, answers)]
    if answers.targets():
        pump = entry_named(suggested_options(answers.network_gwh, hourly=False)[0])
        return [] if any(entry.cells["Type"] == "heat pump" for entry in free) else [pump]
    last = max(terms.stages, default=terms.start_year)
    kinds = [entry_named(plant.kind) for plant in answers.plants]
    lasting = [
        row
        for row, kind in zip(old, kinds, strict=True)
        if kind.fuel not in LIMITED and float(row.cells.get("Last year", last)) >= last
    ]
    if free or firm_mw(lasting) > year.peak_mw * 1.001:
        return []
    gas = any(entry.fuel == "natural-gas" for entry in (*kinds, *options))
    return [entry_named("gas-boiler" if gas else "electric-boiler-small")]


def _target_rows(answers: Answers, terms: Terms, rows: list[NewRow]) -> list[NewRow]:
    """Each target holds until the next. Electric boilers count as renewable once all heat must be."""
    if not (targets := {year: share for year, share in answers.targets().items() if year > terms.start_year}):
        return []
    steps = list(targets.items())
    held = {later - 1: share for (_, share), (later, _) in pairwise(steps)}
    law = answers.legal_targets and terms.country.targets
    why = [from_source(law.source)] if law else []
    if answers.neutral_year:
        why.append(message(N_("The town is to be climate neutral in {year}."), year=answers.neutral_year))
    path = dict(sorted((held | targets).items()))
    made = [
        outlook_row(
            RowKey("outlook", "Renewable target"), ("Settings", "Renewable target", ""), path, paragraph(why), terms
        )
    ]
    if whole := next((year for year, share in steps if share == 100), None):
        note = message(N_("An assumption of ours: by then its electricity counts as renewable."))
        for row in (row for row in rows if (row.cells.get("Type"), row.cells.get("Fuel")) == ("boiler", ELECTRICITY)):
            name = str(row.cells["Name"])
            naming = RowKey("outlook", "Renewable", name)
            made.append(outlook_row(naming, ("Plants", name, "Renewable"), {whole: 100}, note, terms))
    return made


def plant_rows(answers: Answers, terms: Terms, year: FirstYear) -> tuple[list[NewRow], list[str]]:
    """The rows of today's plant, the options and the targets, and sentences on what needs a second look.

    Plant is offered unasked if nothing else could serve.
    """
    rows: list[NewRow] = []
    for plant in answers.plants:
        rows.append(_old_plant(plant, answers, terms, rows))
    options, said = options_of(answers), []
    if firm_mw(rows) < year.peak_mw:
        said.append(
            f"Today's plant gives {firm_mw(rows):,.1f} MW, less than the estimated Heat peak of {year.peak_mw:,.1f} "
            "MW, so the plan must build. Check both, and list reserve boilers too."
        )
    daily = [f'"{entry.name}"' for entry in options if entry.sheet == "Storage" and "Cycle" not in entry.cells]
    if daily and not terms.hourly:
        said.append(f"Only a study by the hour sees the worth of {' and '.join(daily)}. That needs a weather file.")
    for entry in _fallbacks(answers, terms, year, options, rows):
        if entry in options:
            raise MissingAnswerError("local_mw", f'"{entry.name}" needs no limit, since nothing else could take over.')
        options.append(entry)
        said.append(f'"{entry.name}" is added to the options, since the others might not cover the heat.')
    offered = {entry.kind or entry.key for entry in options}
    for plant, row in zip(answers.plants, rows, strict=True):
        kind = entry_named(plant.kind)
        if plant.last_year and (kind.kind or kind.key) not in offered and not (answers.neutral_year and kind.fossil):
            said.append(f'"{row.cells["Name"]}" ends, and no new one like it is among the options.')
    rows += [row for entry in options for row in _option(entry, answers, terms, year)]
    return rows + _target_rows(answers, terms, rows), said
