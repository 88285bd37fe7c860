"""Finding the change that a planner means by a few words, such as "gas price"."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from solver.study.changeable_cells import columns_of, rows_of, sheets_in_use
from solver.study.changes import Change
from solver.study.declaration import EVERY, FUELS, HEATING, OUTLOOK, SETTINGS
from solver.study.study import Study
from solver.text.names import fold

_FILLERS = {"a", "an", "the", "of", "in", "for", "to", "change", "give", "set"}


@dataclass(frozen=True)
class Offer:
    """A line in the list of what can be changed. If its change has a value, such as forbid, none is asked for."""

    words: str
    change: Change
    for_all: bool = False  # it is of a way of heating in all districts


def _words(text: str) -> list[str]:
    return [word for word in re.findall(r"\w+", fold(text)) if word not in _FILLERS]


def _offers(study: Study) -> Iterator[Offer]:
    version = study.draft.version
    for fuel in study.fuels if FUELS.column("Max use").since <= version else ():
        yield Offer(f"Forbid {fuel.name}", Change(FUELS.name, fuel.name, "Max use", 0.0))
    for sheet in sheets_in_use(study):
        newer = {column.name for column in sheet.columns if column.since > version}
        shared = Counter(study.draft.tables[sheet].aliases)
        columns = [name for name in columns_of(study, sheet) if name not in newer]
        for row in (row for row in rows_of(study, sheet) if row not in newer):
            where = " in all districts" if sheet is HEATING and (row == EVERY or shared[row] > 1) else ""
            named = (f"All {sheet.name.lower()}" if row == EVERY else row) + where
            named = f"{sheet.name}, {'all year' if row == EVERY else row}" if sheet.monthly or sheet.hourly else named
            if sheet is SETTINGS:
                yield Offer(row, Change(sheet.name, row, "", None))
            if "Decision" in columns and row != EVERY:
                yield Offer(f"Forbid new {named}", Change(sheet.name, row, "Decision", "forbid"), bool(where))
                yield Offer(f"Force {named}", Change(sheet.name, row, "Decision", "force"), bool(where))
            for column in columns:
                yield Offer(
                    f"{named}: {'all periods' if column == EVERY else column}",
                    Change(sheet.name, row, column, None),
                    bool(where),
                )


class Offers:
    """All that can be changed in a study, to be searched by words."""

    def __init__(self, study: Study) -> None:
        self._all = [(each, _words(each.words), fold(each.change.sheet)) for each in _offers(study)]
        tables = study.draft.tables.values()
        self._filled = {(table.sheet.name, field.name) for table in tables for field in table.fields if field.filled}

    def matching(self, text: str, most: int = 200) -> list[Offer]:
        """The offers that hold all the words of the text. The closest matches and the columns in use come first."""
        wanted, found = _words(text), []
        for offer, words, sheet in self._all:
            whole = " ".join([*words, sheet])
            if all(word in whole for word in wanted):
                change = offer.change
                besides = sum(not any(word.startswith(each) for each in wanted) for word in words)
                unused = (change.sheet, change.column or change.row) not in self._filled and change.value is None
                rank = besides - 2 * offer.for_all + unused / 2 + 3 * (change.sheet == OUTLOOK.name)
                found.append((rank if wanted else unused or change.value is not None, offer))
        return [offer for _, offer in sorted(found, key=lambda each: each[0])[:most]]
