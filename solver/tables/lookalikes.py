"""Telling a misnamed column or sheet of ours from one of the planner's own."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from solver.errors import Place, Problem, warning_at
from solver.tables.columns import Column, Sheet
from solver.tables.table import Field, Table
from solver.tables.unit_labels import factor_for
from solver.text.cells import Fault, shown
from solver.text.language import N_
from solver.text.messages import Message, message, paragraph, term
from solver.text.names import nearest, opposite_of, squash, words_of
from solver.text.numbers import is_numeric
from solver.warning_kinds import Kind

_OTHER_NAMES = {
    "capacity": "Size", "installedcapacity": "Size", "peakload": "Max load", "capex": "Investment",
    "cop": "Efficiency", "emissions": "CO2", "emissionfactor": "CO2", "technicallife": "Life",
}  # fmt: skip
_NOT_A_QUANTITY = {"year", "date", "class", "no", "source"}
_TAKEN_AS_OWN = {
    "column": N_(
        'The column "{name}" is taken to be your own, and is not read, because the workbook has format version {own}.'
    ),
    "setting": N_(
        'The setting "{name}" is taken to be your own, and is not read, because the workbook has format version {own}.'
    ),
    "sheet": N_(
        'The sheet "{name}" is taken to be your own, and is not read, because the workbook has format version {own}.'
    ),
}


def _overlap(one: str, other: str) -> bool:
    return words_of(one) <= words_of(other) or words_of(other) <= words_of(one)


def misnamed(name: str, unit: str, absent: Iterable[Column]) -> Column | None:
    """The column of ours that an unknown header was probably meant to be."""
    columns = {column.name: column for column in absent}
    if near := nearest(name, columns, 0.8 if len(name) > 4 else 0.75):
        return columns[near]
    for column in columns.values():
        if _OTHER_NAMES.get(squash(name)) == column.name and factor_for(unit, column):
            return column
        # "Investment cost (SEK/kW)": our words, and our kind of unit
        if unit and column.unit and _overlap(name, column.name) and factor_for(unit, column):
            return column
    return None


def newer_name(name: str, sheet: Sheet) -> Column | None:
    """The column or setting of a later format version that this is named like."""
    if not sheet.newer:
        return None
    near = nearest(name, (column.name for column in (*sheet.columns, *sheet.newer)))
    return next((column for column in sheet.newer if column.name == near), None)


def not_read_yet(
    place: Place, what: Literal["column", "setting", "sheet"], name: str, meant: Column | Sheet, version: int
) -> Problem:
    """The warning for something of the planner's own that is named like one of ours in a later format version."""
    advice = (
        N_("If it is meant for heatplan, set Format version to {since} in Settings.")
        if squash(name) == squash(meant.name)
        else N_('If it is meant for heatplan, set Format version to {since} in Settings, and call it "{meant}".')
    )
    parts = [
        message(_TAKEN_AS_OWN[what], name=name, own=version),
        message(advice, meant=term(meant.name), since=meant.since),
        message(N_("Upgrading the workbook then adds the other new columns.")),
    ]
    return warning_at(place, Kind.NEWER_FORMAT, paragraph(parts))


def unused_column(sheet: Sheet, field: Field) -> Problem:
    """The warning for a column of numbers that is not ours. It says more if the name is the opposite of one of ours."""
    if ours := opposite_of(field.name, (column.name for column in sheet.columns)):
        text = N_('{sheet} has "{ours}", but no column "{name}", so this one is not used.')
        wording = message(text, sheet=term(sheet.name), ours=term(ours), name=field.name)
        return warning_at(field.header, Kind.MISNAMED_COLUMN, wording)
    return warning_at(field.header, Kind.OWN_COLUMN, message(N_('The column "{name}" is not used.'), name=field.title))


def _could_hold(field: Field, column: Column) -> bool:
    """Whether any of the field's cells could be a value of our column."""
    if column.kind == "choice":
        return any(nearest(text, column.choices) for text in set(map(shown, field.cells)))
    if column.kind == "number" and not column.profile:
        return any(isinstance(cell, Fault) or re.search(r"\d", shown(cell)) for cell in field.cells)
    return True


def _filled_like(field: Field, column: Column) -> bool:
    """Whether the cells show that a loosely named column, such as "Fuel type" or "Status", is meant as ours."""
    cells = [cell for cell in field.cells if cell is not None]
    if column.kind == "choice":
        if "yes" in column.choices and not words_of(column.name) & words_of(field.name):
            return False  # any column may hold yes and no
        return {squash(shown(cell)) for cell in cells} <= set(map(squash, column.choices))
    theirs = words_of(field.name)
    ours = words_of(column.name)
    if not ours < theirs or len(theirs - ours) > 1 or theirs & _NOT_A_QUANTITY:
        return False
    if column.kind == "number":
        return any(map(is_numeric, cells)) and bool(factor_for(field.unit, column))
    return not any(map(is_numeric, cells))


def misnamed_error(table: Table, field: Field) -> Problem | None:
    """As `misnamed_wording`, as an error at the column's header."""
    wording = misnamed_wording(table, field)
    return Problem(field.header, str(wording)) if wording else None


def misnamed_wording(table: Table, field: Field) -> Message | None:
    """What to tell the planner, if a column that is not ours was meant to be one that the table lacks."""
    if not field.filled:
        return None
    absent = [c for c in table.sheet.columns if not c.hidden and not table.has(c.name)]
    meant = misnamed(field.name, field.unit, absent)
    if meant and not _could_hold(field, meant) and not nearest(field.name, [meant.name], 0.9):
        meant = None
    meant = meant or next((column for column in absent if _filled_like(field, column)), None)
    if meant is None:
        return None
    text = N_(
        'There is no column "{name}". Did you mean "{meant}"? Correct it, or give a column of your own a clearly '
        "different name."
    )
    return message(text, name=field.name, meant=term(meant.name))


@dataclass(frozen=True)
class Lookalike:
    """How an unknown sheet compares with one of ours that the workbook lacks."""

    name: str
    sheet: Sheet
    headers: frozenset[str]  # those of its headers that our sheet has too

    @property
    def misnamed(self) -> bool:
        """Whether its name and headers together show that it was meant to be our sheet."""
        ours, found = self.sheet.name, len(self.headers)
        holds_our_name = squash(ours).rstrip("s") in squash(self.name)  # "Plants 2025"
        if nearest(self.name, [ours], 0.9):
            return True
        if self.sheet.monthly and self.sheet.profiles:
            return found > 0 and (holds_our_name or bool(nearest(self.name, [ours], 0.85)))
        if nearest(self.name, [ours]):
            return found >= 2
        cut_short = all(any(word.startswith(each) for word in words_of(ours)) for each in words_of(self.name))
        loosely = holds_our_name or cut_short or bool(nearest(self.name, [ours], 0.7))
        return loosely and found >= (2 if self.sheet.monthly else 3)

    @property
    def laid_out_like_ours(self) -> bool:
        """Whether it has the columns that our sheet needs, whatever it is called."""
        return len(self.headers) >= 3 and all(c.name in self.headers for c in self.sheet.columns if c.required)
