"""The example with a map: the invented town's two files, taken through the guided start."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from solver.start.answers_file import read_answers
from solver.start.first_study import first_study, workbook_of
from solver.study.provenance.keys import KEY, note_mark, read_key
from solver.study.provenance.our_texts import our_name
from solver.text.messages import term

_ABOUT = (
    "Wendlow does not exist: its streets, its buildings and the works that has heat to spare are invented. Costs and "
    "prices are the catalogue's for Germany, and each row's Note has its source.",
    "The town has no network yet. Its districts and pipes were made from two map files, of buildings and of streets. "
    "Solve it, and look at the Map.",
)
_TO_THE_CORE = "Foundry Road trunk"
MAP_TEXTS = _TOWN, _LATER = "Wendlow (invented)", "Invented: the road to the old town may be dug up from 2030."


def _dug_later(row: Mapping[str, Any]) -> dict[str, Any]:
    key, note = read_key(row[KEY]), f"{_LATER} {row['Note']}"
    assert key is not None
    return {**row, "First year": 2030, "Note": note, KEY: str(replace(key, note=note_mark(note), says=term(_LATER)))}


def map_workbook() -> bytes:
    """The content of map.xlsx. The map files must have been written."""
    answers = read_answers(Path(__file__).with_name("map.toml"))
    made = first_study(answers)
    tables = dict(made.contents.tables)
    tables["Pipes"] = [_dug_later(row) if row["Name"] == _TO_THE_CORE else row for row in tables["Pipes"]]
    notes, texts = [*_ABOUT, *made.contents.notes], [*made.contents.texts, our_name(term(_TOWN))]
    contents = replace(made.contents, tables=tables, notes=notes, texts=texts)
    return workbook_of(answers, replace(made, contents=contents))
