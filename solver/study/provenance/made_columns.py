"""The columns of loads and profiles that we made from the weather, and that were not measured."""

from collections.abc import Sequence

from solver.study.declaration import HOURLY
from solver.study.provenance import old_notes
from solver.study.provenance.our_texts import OurText, our_texts, single_spaced
from solver.tables.table import Draft
from solver.text.language import N_
from solver.text.messages import Wording, in_english, message, paragraph, term


def made_words(column: str, how: Wording) -> Wording:
    """The sentences that say that a column was made, and how."""
    name = term(column) if any(column == each.name for each in HOURLY.columns) else column
    return paragraph([message(N_("{column} was made, not measured."), column=name), how])


def made_note(column: str, how: Wording, values: Sequence[float] = ()) -> OurText:
    """The Note on a made column. With its `values`, it holds only until they are replaced."""
    highest = float(f"{max(values):.6g}") if values else None
    until = "" if highest is None else f" This holds while its highest value is {highest:g}."
    return OurText("made", in_english(made_words(column, how)) + until, how, column, highest)


def made_in(draft: Draft, note: str) -> OurText | None:
    """What a Note stands for, if it is one that we wrote on a made column."""
    found = our_texts(draft).get(single_spaced(note)) or old_notes.made_in(note)
    return found if found and found.kind == "made" else None


def made_columns(draft: Draft) -> dict[str, Wording]:
    """How each column of Hourly was made, of those that have not been replaced since."""
    if (table := draft.own.filled(HOURLY)) is None:
        return {}
    found = {}
    for made in filter(None, (made_in(draft, note) for note in table.notes.values())):
        numbers = [cell for cell in table.cells(made.column) if isinstance(cell, float)]
        if numbers and float(f"{max(numbers):.6g}") == made.highest:
            found[made.column] = made.words
    return found
