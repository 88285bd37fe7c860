"""The hidden cell Key of a row that we wrote: its catalogue entry, and each figure as it was written.

A Key stands on its own, so a workbook keeps its ranges and sources when a later release changes the catalogue. It is
the entry's key and then JSON:

    gas-boiler {"figures":{"Investment":[71.5,"dea",52,325],"Life":[25,"dea"]},"note":"5f3a91c2"}
"""

import json
import math
import zlib
from collections.abc import Mapping
from dataclasses import dataclass, field

from solver.study.provenance.our_texts import DAMAGED, NO_WORDS, as_json, compact_json, single_spaced, wording_from
from solver.text.messages import Wording

KEY = "Key"
# Two sources that are no publication.
PLACEHOLDER = "placeholder"  # invented, for the planner to replace
ASSUMED = "assumed"  # an assumption of ours, which may stand


@dataclass(frozen=True)
class Written:
    """One figure as we wrote it, in its column's declared unit and the study's currency."""

    value: float
    source: str  # a key of `names.SOURCES`, or a citation from a country set of the planner's own
    span: tuple[float, float] | None = None  # the source's low and high estimate


@dataclass(frozen=True)
class RowKey:
    """What a Key holds. `names.default_name` makes the row's name from the fields before `figures`."""

    entry: str
    name: str = ""  # a key of `names.NAMES`, where the row is not called after its entry
    place: str = ""  # the district, building or row whose name stands before its own
    today: bool = False  # plant that the town has
    year: int = 0  # in which a stock of buildings was built
    number: int = 0  # tells rows of the same name apart, from 2 on
    figures: Mapping[str, Written] = field(default_factory=dict)  # by column
    note: str = ""  # the `note_mark` of the Note that we wrote
    says: Wording = NO_WORDS  # what a report says for that Note, beside the figures
    factors: str = ""  # of a row of the Outlook: the `factors_mark` of those that we wrote

    def __str__(self) -> str:
        figures = {name: [each.value, each.source, *(each.span or ())] for name, each in self.figures.items()}
        fields = vars(self) | {"entry": "", "figures": figures, "says": as_json(self.says)}
        rest = {name: each for name, each in fields.items() if each}
        return f"{self.entry} {compact_json(rest)}" if rest else self.entry


def note_mark(note: str) -> str:
    """A checksum, which shows whether a Note is still the one that we wrote."""
    return f"{zlib.crc32(single_spaced(note).encode()):08x}"


def factors_mark(by_year: Mapping[str, object]) -> str:
    """A checksum, which shows whether a row of the Outlook still has the factors that we wrote."""
    return note_mark(str(sorted(by_year.items())))


def _written(value: float, source: str, *span: float) -> Written:
    if not all(math.isfinite(each) for each in (value, *span)) or len(span) not in (0, 2):
        raise ValueError(span)
    return Written(float(value), str(source), (float(span[0]), float(span[1])) if span else None)


def read_key(cell: object) -> RowKey | None:
    """What a Key cell holds. None if it is blank or damaged, since a Key changes no result and is never an error."""
    if not isinstance(cell, str) or not cell.strip():
        return None
    entry, _, rest = cell.strip().partition(" ")
    try:
        given = json.loads(rest or "{}")
        return RowKey(
            entry,
            str(given.get("name", "")),
            str(given.get("place", "")),
            bool(given.get("today")),
            int(given.get("year", 0)),
            int(given.get("number", 0)),
            {name: _written(*each) for name, each in given.get("figures", {}).items()},
            str(given.get("note", "")),
            wording_from(given.get("says", [])),
            str(given.get("factors", "")),
        )
    except DAMAGED:
        return None
