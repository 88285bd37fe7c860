"""The legacy reader of Notes: the only code that goes by their wording, and only where no facts are stored for them.

Rows had no Key before format 3, so their Note is the one record of their ranges, in this form:

    Placeholder, with no source: Price. ... Typical figures from SOURCE: Investment 950 (760 to 1,430); Life 25.

Older workbooks also store nothing on made columns or on the help beside a setting. Their wording is fixed here as it
was then. In any workbook, a planner may start a Note with the word Placeholder.
"""

import re
from collections.abc import Iterable

from solver.study.provenance.keys import Written
from solver.study.provenance.our_texts import OurText
from solver.text.messages import term

PLACEHOLDERS = "Placeholder, with no source"
TYPICAL = "Typical figures from"
_NUMBER = r"(-?\d[\d,]*(?:\.\d+)?)"
ADVICE = " Put in your own, and delete this."
# What follows the description of a setting, in the Note that a new workbook gives it.
_HELP = re.compile(r"( May name a profile\.)?( Blank: .*?\.(?= |$))?( e\.g\. .*)?")
_HELP_START = 20  # letters that show it to be ours, though an earlier release went on otherwise
_MADE = re.compile(
    r"(.+?) was made, not measured\. (.*?)(?: This holds while its highest value is (-?\d+(?:\.\d+)?(?:e[+-]\d+)?)\.)?",
    re.DOTALL,
)


def made_in(note: str) -> OurText | None:
    """What a Note says of a column that was made."""
    found = _MADE.fullmatch(note)
    return found and OurText("made", note, term(found[2]), found[1], float(found[3]) if found[3] else None)


def is_placeholder(note: str) -> bool:
    """Whether the Note calls its row, or some of its figures, a placeholder."""
    return note.strip().casefold().startswith("placeholder")


def placeholders_in(note: str) -> list[str]:
    """The columns that a Note calls invented."""
    found = re.match(rf"\s*{PLACEHOLDERS}: ([^.]*)\.", note)
    return found[1].split(", ") if found else []


def _source_in(note: str) -> str:
    found = re.search(rf"{TYPICAL} (.*?): [A-Z][\w -]*? -?\d", note, re.DOTALL)
    return found[1] if found and (is_placeholder(note) or note.strip().startswith(TYPICAL)) else ""


def typical_in(note: str, column: str) -> Written | None:
    """The figure that a Note gives for a column."""
    found = re.search(rf"[:;] {re.escape(column)} {_NUMBER}(?: \({_NUMBER} to {_NUMBER}\))?[;.]", note)
    if not found or not (source := _source_in(note)):
        return None
    value, *ends = (float(each.replace(",", "")) for each in found.groups() if each)
    return Written(value, source, (ends[0], ends[1]) if ends else None)


def is_ours(note: str) -> bool:
    """Whether a Note starts as those do that we write on a row from the catalogue."""
    return note.startswith((PLACEHOLDERS, TYPICAL))


def are_our_factors(cells: Iterable[object]) -> bool:
    """Whether an older row of the Outlook, whose Key does not tell, has only factors in the form that we wrote."""
    return all(re.fullmatch(r"\*\d+\.\d{4}", str(cell)) for cell in cells)


def without_figures(note: str) -> str:
    """A Note on typical figures, cut off after their source. Any other Note is unchanged."""
    return re.sub(rf"({TYPICAL} .*?): [A-Z][\w -]*? -?\d.*", r"\1.", note, flags=re.DOTALL)


def without_help(note: str, about: str) -> str:
    """A setting's Note without our help, which starts with the description `about`."""
    if note.startswith(about[:_HELP_START]):
        note = _HELP.sub("", note.removeprefix(about), count=1) if note.startswith(about) else ""
    return note.strip()


def without_advice(note: str) -> str:
    """A Note without our advice to replace a placeholder."""
    return note.replace(ADVICE, "")
