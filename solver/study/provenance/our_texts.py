"""The names and Notes that we wrote into a workbook, each stored with the facts that it was made from.

A cell is ours while it equals a stored text, wherever the planner has sorted or copied it to. A report words it anew
from the stored sentences and their blanks. A cell that has been changed equals none, and is shown as typed.

Saved workbooks hold these as lines of JSON, in a hidden sheet:

    {"kind":"note","text":"From a book.","words":{"":"From {source}.","source":"a book"}}
"""

import json
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from string import Formatter
from typing import Any, Literal, get_args

from solver.tables.table import Draft
from solver.text.messages import Blank, Message, Number, Paragraph, Wording, in_english, message

# Help stands beside a setting, a placeholder's Note beside an invented figure, and `made` on a column of loads.
TextKind = Literal["name", "note", "help", "placeholder", "made"]
DAMAGED = (ValueError, TypeError, LookupError, AttributeError, OverflowError, RecursionError)  # what bad JSON raises
NO_WORDS = Paragraph(())


@dataclass(frozen=True)
class OurText:
    """What one cell was filled with, and what that stands for."""

    kind: TextKind
    text: str  # as it stands in the cell
    words: Wording = NO_WORDS  # what a report says for it
    column: str = ""  # the setting that help is for, or the column that was made
    highest: float | None = None  # of a made column of Hourly, which shows whether it has been replaced since

    def __str__(self) -> str:
        fields = vars(self) | {"words": as_json(self.words)}
        return compact_json({name: each for name, each in fields.items() if each not in ("", [], None)})


def our_name(words: Message) -> OurText:
    """A name that we give to a row, a column or a study."""
    return OurText("name", in_english(words), words)


def our_note(words: Wording) -> OurText:
    """A Note that a report prints whole."""
    return OurText("note", in_english(words), words)


def compact_json(value: object) -> str:
    """JSON without spaces or escaped letters, for a cell."""
    return json.dumps(value, ensure_ascii=False, separators=(",", ":"))


def as_json(blank: Blank) -> object:
    """A sentence is an object with its English under "", and a paragraph a list. A number must be a `figure`."""
    match blank:
        case Message(text, blanks):
            return {"": text} | {name: as_json(each) for name, each in blanks}
        case Paragraph(parts):
            return list(map(as_json, parts))
        case Number(value, _, digits):
            return float(f"{value:.{digits}g}") if abs(value) < 10**digits else float(round(value))
    return blank


def wording_from(given: Any) -> Wording:
    """The reverse of `as_json`. Raises one of DAMAGED for what could not be put into words."""
    if isinstance(given, list):
        return Paragraph(tuple(map(wording_from, given)))
    blanks = {name: _blank_from(each) for name, each in given.items() if name}
    plain = {(None, None, None), *((name, "", None) for name in blanks if name.isidentifier())}
    if "count" in blanks or any(tuple(field) not in plain for _text, *field in Formatter().parse(given[""])):
        raise ValueError(given)
    return message(given[""], **blanks)


def _blank_from(given: Any) -> Blank:
    if isinstance(given, float):
        return Number(given, "exact")
    return given if isinstance(given, str | int) else wording_from(given)


def single_spaced(text: str) -> str:
    """A cell's text as it is compared, since spreadsheet programs may change its spaces and line ends."""
    return " ".join(text.split())


@lru_cache(4)
def _read(lines: tuple[str, ...]) -> dict[str, OurText]:
    found = {}
    for line in lines:
        with suppress(*DAMAGED):
            given = json.loads(line)
            text, words = single_spaced(given["text"]), wording_from(given.get("words", []))
            highest = float(given["highest"]) if "highest" in given else None
            if text and given["kind"] in get_args(TextKind):
                found[text] = OurText(given["kind"], text, words, str(given.get("column", "")), highest)
    return found


def our_texts(draft: Draft) -> Mapping[str, OurText]:
    """A workbook's stored texts, by their `single_spaced` text. A damaged one is passed over: none changes a result."""
    return _read(draft.stored_texts)
