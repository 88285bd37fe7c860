"""The catalogue command: list the entries, show one, or add one to a study.

The parser is built for every command, so the work is imported only when it is asked for.
"""

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from dataclasses import asdict
from pathlib import Path
from typing import Any

from solver.cli.streams import warn

_FLAGS = {
    "exchange_rate": "--rate",
    "price_index": "--index YEAR=FACTOR, --inflation PERCENT or --country SET",
    "place": "--for",
    "floor_area": "--floor-area",
    "mains_m": "--mains",
}


def _index(text: str) -> tuple[int, float]:
    year, _, factor = text.partition("=")
    try:
        return int(year), float(factor.replace(",", "."))
    except ValueError:
        raise ArgumentTypeError("write it as YEAR=FACTOR, such as 2015=1.3") from None


def _own(text: str) -> tuple[str, str | float | None]:
    column, equals, value = (part.strip() for part in text.partition("="))
    if not equals:
        raise ArgumentTypeError('write it as COLUMN=VALUE, such as "Max new size=20"')
    try:
        return column, float(value) if value[-1].isdigit() else value
    except (ValueError, IndexError):
        return column, value or None


def add_catalogue_arguments(command: ArgumentParser) -> None:
    """Declare the flags of `heatplan catalogue`."""
    command.add_argument("entry", nargs="?", default="", metavar="ENTRY", help="a key, or words to look for")
    command.add_argument("--into", type=Path, metavar="STUDY.xlsx", help="add the entry to this study")
    command.add_argument(
        "--country", default="", metavar="SET", help="take this set's prices and costs; alone, print its file to copy"
    )
    money = command.add_argument_group("money, which is never converted unasked")
    money.add_argument("--rate", type=float, help="the study's currency for one euro")
    money.add_argument(
        "--index", type=_index, action="append", default=[], metavar="YEAR=FACTOR", help="today's prices ÷ that year's"
    )
    money.add_argument("--inflation", type=float, metavar="PERCENT", help="instead: the mean yearly rise up to today")
    money.add_argument("--year", type=int, help="when it is built; the first stage, or this year, if not given")
    row = command.add_argument_group("the row")
    row.add_argument("--name", default="", help="of the row, or of the buildings")
    row.add_argument("--for", dest="place", default="", metavar="NAME", help="the district or the building")
    row.add_argument("--floor-area", type=float, metavar="M2", help="of buildings")
    row.add_argument("--heated-by", default="district heat", choices=("district heat", "electricity"))
    row.add_argument("--building-load", type=float, metavar="KW", help="one building's design load, for its heating")
    row.add_argument("--mains", type=float, metavar="METRES", help="the trench that a district's network needs")
    row.add_argument("--own", type=_own, action="append", default=[], metavar="COLUMN=VALUE", help="a cell of your own")


def _listing(words: str) -> tuple[dict[str, Any], str]:
    from solver.catalogue.entries import entries, entry_named, sources
    from solver.catalogue.listing import description, matching

    found = matching(words) or [entry_named(words)]
    cited = {entry.source for entry in found}
    credits = [credit for key, credit in sources().items() if key in cited or len(found) == len(entries())]
    if len(found) == 1:
        lines = description(found[0])
    else:
        lines, width = [], max(len(entry.key) for entry in found)
        for sheet in dict.fromkeys(entry.sheet for entry in found):
            lines += [sheet, *(f"  {entry.key:{width}}  {entry.name}" for entry in found if entry.sheet == sheet)]
    return {"entries": list(map(asdict, found)), "sources": credits}, "\n".join([*lines, "", *credits]).strip()


def _country_file(name: str) -> tuple[dict[str, Any], str]:
    from solver.catalogue.countries import country_named, country_text, shipped

    country = country_named(name)
    code = next((code for code, each in shipped().items() if each is country), None)
    return {"country": asdict(country)}, country_text(code) if code else f'The set "{country.name}" can be used.'


def catalogue(arguments: Namespace) -> tuple[dict[str, Any], str]:
    """Run `heatplan catalogue`. Returns its JSON and its text."""
    if arguments.country and not (arguments.into or arguments.entry):
        return _country_file(arguments.country)
    if not arguments.into:
        return _listing(arguments.entry)
    from solver.catalogue.adding import add_entry, terms_of
    from solver.catalogue.entries import entry_named
    from solver.catalogue.terms import Choice, MissingAnswerError
    from solver.errors import refusal
    from solver.workbook.inputs.read import open_draft

    if not arguments.entry:
        raise refusal("Name the entry to add. `heatplan catalogue` lists them.")
    entry = entry_named(arguments.entry)
    terms = terms_of(
        open_draft(arguments.into)[0],
        exchange_rate=arguments.rate,
        price_index=dict(arguments.index),
        inflation=arguments.inflation,
        start_year=arguments.year,
        country=arguments.country,
    )
    choice = Choice(
        name=arguments.name,
        place=arguments.place,
        floor_area=arguments.floor_area,
        heated_by=arguments.heated_by,
        building_kw=arguments.building_load,
        mains_m=arguments.mains,
        own=dict(arguments.own),
    )
    try:
        rows, warnings = add_entry(arguments.into, entry, terms, choice)
    except MissingAnswerError as question:
        raise refusal(f"{question} Answer with {_FLAGS[question.answer]}.") from None
    warn(warnings)
    lines = [f"{row.sheet}: {row.cells.get('Name') or row.cells['Part']}. {row.note}" for row in rows]
    added = [{"sheet": row.sheet, "cells": row.cells, "note": row.note} for row in rows]
    return {"rows": added}, "\n\n".join([*lines, f'Saved in "{arguments.into}".'])
