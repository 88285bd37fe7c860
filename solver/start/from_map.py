"""The part of a first study that comes from a map. It is loaded only if there is one."""

from collections.abc import Sequence

from solver.catalogue.notes import NewRow
from solver.catalogue.terms import Terms
from solver.places.remarks import Kind, Remarks
from solver.places.remembered import Saving, shares_in
from solver.places.rows import town_rows, with_map
from solver.places.town import Town
from solver.start.answers import Answers


def mapped_rows(answers: Answers, town: Town, terms: Terms) -> list[NewRow]:
    """The map's districts, with their pipes, heating and retrofits."""
    today = shares_in(answers.heating_today)
    return town_rows(town, terms, today, answers.uptake(), typology=answers.typology, retrofits=answers.retrofit_keys())


def map_notes(answers: Answers, town: Town) -> list[str]:
    """Sentences on what was mended, assumed and left out in reading the map."""
    remarks = Remarks(town.remarks)
    remarks.add(Kind.TODAY_ASSUMED, not (answers.heating_today or town.stocks[0].today))
    return list(map(str, remarks))


def with_shapes(answers: Answers, town: Town, terms: Terms, rows: Sequence[NewRow], workbook: bytes) -> bytes:
    """The workbook with its map, and with the answers that a later map of the town needs to give like rows."""
    saving = Saving(
        country=answers.country or "elsewhere",
        rate=answers.exchange_rate,
        today=answers.heating_today,
        uptake=answers.uptake(),
        typology=answers.typology,
        retrofits=answers.retrofit_keys(),
        network=terms.network,
        price_index=terms.price_index,
    )
    return with_map(workbook, town, rows, saving)
