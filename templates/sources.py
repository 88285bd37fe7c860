"""What goes into each shipped workbook."""

import tomllib
from importlib.resources import files
from typing import Any

from solver.study.declaration import DISTRICTS, SHEETS
from solver.study.provenance.our_texts import OurText, our_name, our_note
from solver.tables.layout import recognise
from solver.text.calendar import MONTHS
from solver.text.messages import term
from solver.text.units import split_header
from solver.workbook.inputs.contents import Contents
from templates.invented_year import invented_hours
from templates.map_example import MAP_TEXTS

_FOR_LATER = (
    "Export price", "Demand charges", "Districts", "Heating", "Pipes", "Profiles", "Hourly", "Period rules", "Outlook",
    "Futures",
)  # fmt: skip
_TYPED = ("malmo", "town", "pathway", "districts", "hourly")  # the examples that a file here spells out
_NAMING = ("Name", "Building", "Part", "Scenario", "Period")
_BLANK_SETTINGS = {"Heating limit": 15, "Residual value": "annuity"}


def _given(name: str) -> dict[str, Any]:
    return tomllib.loads(files("templates").joinpath(f"{name}.toml").read_text(encoding="utf-8"))


def _texts(given: dict[str, Any]) -> list[OurText]:
    """Every name and Note of an example. They are ours and not the planner's, so a report translates them."""
    rows = [row for sheet in SHEETS[1:] if not sheet.monthly for row in given.get(sheet.name, ())]
    names = [given["Settings"]["Study name"], *given.get("periods", ()), *given.get("Profiles", ())]
    names += given.get("hourly_profiles", ())
    names += [row[column] for row in rows for column in _NAMING if column in row]
    further = (
        header for row in given.get("Districts", ()) for header in row if not recognise(header, DISTRICTS.columns)[0]
    )
    names += [split_header(header)[0] for header in further]
    notes = [row["Note"] for row in rows if "Note" in row]
    notes += [note for sheet in SHEETS if sheet.monthly for note in given.get(sheet.name, {}).get("Note", ())]
    return [*(our_name(term(name)) for name in names), *(our_note(term(note)) for note in notes)]


def example_texts() -> set[str]:
    """The names and Notes of all examples, for the translator."""
    return {*MAP_TEXTS, *(each.text for name in _TYPED for each in _texts(_given(name)))}


def _contents(name: str) -> Contents:
    """In the file, a monthly sheet is a table of twelve-long lists, and any other a list of rows."""
    given, tables = _given(name), {}
    for sheet in (sheet for sheet in SHEETS[1:] if sheet.name in given):
        rows = given[sheet.name]
        if sheet.monthly:
            rows = [
                {"Month": month, **{column: values[at] for column, values in rows.items() if at < len(values)}}
                for at, month in enumerate(MONTHS)
            ]
        tables[sheet.name] = rows
    resolution = given["Settings"].get("Time resolution", "segments")
    if resolution == "hourly":
        tables["Hourly"] = invented_hours()
    sheets = [sheet for sheet in SHEETS if sheet.resolution in (None, resolution)]
    unused = [sheet for sheet in sheets[1:] if sheet.name not in tables]
    periods = given.get("periods", ())
    return Contents(
        given["Settings"], tables, periods, given["notes"], sheets, unused, texts=_texts(given), paper=name == "malmo"
    )


def all_contents() -> dict[str, Contents]:
    """By the workbook's name, but for the map example, which the guided start makes."""
    blank = Contents(_BLANK_SETTINGS, hidden=[sheet for sheet in SHEETS if sheet.name in _FOR_LATER])
    return {"blank": blank, **{name: _contents(name) for name in _TYPED}}
