"""A doubt about one cell of a checked study, and how several that are alike become one warning."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

from solver.errors import Place, Problem, warning_at
from solver.study.declaration import SETTINGS
from solver.study.study import Study, sheet_of
from solver.tables.columns import Sheet
from solver.text.language import N_
from solver.text.messages import Blank, Listing, Message, message, paragraph, quoted_names, term
from solver.warning_kinds import Kind


@dataclass(frozen=True)
class Doubt:
    """What may be wrong with a cell. Doubts with the same words, or the same `group`, become one warning."""

    sheet: Sheet
    column: str
    kind: Kind
    says: Message  # its blank {cell} is left open, and becomes such as: Size of "Boiler" in Plants
    row: str | int = 0  # its name, or its index in a sheet without names
    group: str = ""
    advice: Message | None = None

    @property
    def cell(self) -> Blank:
        """The cell's name within its sheet."""
        if self.column == "Name":
            return message(N_('"{name}"'), name=self.row)
        if isinstance(self.row, str):
            return message(N_('{column} of "{name}"'), column=term(self.column), name=self.row)
        return term(self.column)


def on_row(row: Any, column: str, kind: Kind, says: Message, group: str = "", advice: Message | None = None) -> Doubt:
    """A doubt about a cell of a plant, a fuel or another named row."""
    return Doubt(sheet_of(row), column, kind, says, row.name, group, advice)


def on_setting(name: str, kind: Kind, says: Message, group: str = "") -> Doubt:
    """A doubt about a setting."""
    return Doubt(SETTINGS, name, kind, says, group=group)


def blank_in(study: Study, sheet: Sheet, column: str) -> set[str]:
    """The names of the rows that leave a column blank. One that types the default is not among them."""
    table = study.draft.table_or_blank(sheet)
    cells = table.cells(column)
    return {name for name, index in table.row_indices().items() if cells[index] is None}


def same_goes_for(others: Listing) -> Message | None:
    """The sentence that extends a warning to other cells or rows; None if there are none."""
    return message(N_("The same goes for {others}."), others=others) if others.items else None


def warnings_of(study: Study, doubts: Iterable[Doubt]) -> list[Problem]:
    """One warning for each set of doubts that are alike, at the first of their cells."""
    groups: dict[object, dict[Blank, Doubt]] = {}
    for doubt in doubts:
        groups.setdefault((doubt.kind, doubt.group or doubt.says), {}).setdefault(doubt.cell, doubt)
    warnings = []
    for first, *rest in (list(alike.values()) for alike in groups.values()):
        cell = message(N_("{cell} in {sheet}"), cell=first.cell, sheet=term(first.sheet.name))
        if isinstance(first.row, str) and all(each.column == first.column for each in rest):
            others = quoted_names(str(each.row) for each in rest)
        else:
            others = Listing(tuple(each.cell for each in rest), 3)
        says = replace(first.says, blanks=(("cell", cell), *first.says.blanks))
        wording = paragraph([says, first.advice, same_goes_for(others)])
        if table := study.draft.filled(first.sheet):
            index = table.row_indices().get(first.row, 0) if isinstance(first.row, str) else first.row
            warnings.append(table.warning(first.column, index, first.kind, wording))
        else:  # only the Outlook fills it
            warnings.append(warning_at(Place(first.sheet.name), first.kind, wording))
    return warnings
