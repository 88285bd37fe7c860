"""The rows of a study that still hold figures of ours, or a note of the planner's."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from math import isclose

from solver.errors import Place
from solver.study import declaration as d
from solver.study.provenance import old_notes
from solver.study.provenance.keys import KEY, PLACEHOLDER, RowKey, Written, note_mark, read_key
from solver.study.provenance.names import NAMES, default_name, placed
from solver.study.provenance.our_texts import our_texts, single_spaced
from solver.study.settings import currency_of
from solver.tables.columns import Column, Sheet
from solver.tables.reader import Reader
from solver.tables.table import Draft, Table
from solver.text.cells import shown
from solver.text.language import Language, speaking
from solver.text.messages import Message, message

_SHEETS = (d.FUELS, d.PLANTS, d.STORAGE, d.HEATING, d.PIPES, d.RETROFITS, d.BUILDINGS, d.OUTLOOK)
_PLACED_BY = {d.HEATING: "District", d.RETROFITS: "Building"}


@dataclass(frozen=True)
class OurFigure:
    """A cell that still holds what we wrote. One that has been typed over is the planner's own."""

    column: Column
    place: Place
    value: float  # in the column's declared unit
    source: str  # `keys.PLACEHOLDER`, `keys.ASSUMED`, or what `names.source_name` puts into words
    span: tuple[float, float] | None

    @property
    def placeholder(self) -> bool:
        """Whether it is invented, and waits for the planner's own."""
        return self.source == PLACEHOLDER


@dataclass(frozen=True)
class RowOrigin:
    """Where one row's figures came from."""

    sheet: Sheet
    name: str  # as in results and changes
    typed_name: str  # the same, but that a Heating row made for each district has the name that they share
    key: RowKey | None
    figures: tuple[OurFigure, ...]
    own_note: str  # the Note, unless the Key shows that we wrote it


def _own_notes(table: Table, keys: list[RowKey | None]) -> dict[Place, str]:
    ours = {(row, key.note) for row, key in zip(table.rows, keys, strict=True) if key}
    return {at: note for at, note in table.notes.items() if (at.row, note_mark(note)) not in ours}


def _keys(table: Table) -> list[RowKey | None]:
    return [read_key(cell) for cell in table.cells(KEY)]


def _as_written(key: RowKey | None, note: str, column: str, value: float) -> Written | None:
    if key:
        return key.figures.get(column)
    if column in old_notes.placeholders_in(note):  # until the Note is deleted, since it does not hold their values
        return Written(value, PLACEHOLDER)
    return old_notes.typical_in(note, column)


def _origins_in(table: Table, reader: Reader) -> Iterator[RowOrigin]:
    keys, names = _keys(table), table.row_names()
    notes = {at.row: note for at, note in reversed(_own_notes(table, keys).items())}
    columns = [column for column in table.sheet.columns if column.kind == "number" and table.has(column.name)]
    values = {column.name: reader.column(table, column) for column in columns} if notes or any(keys) else {}
    for index, (key, row) in enumerate(zip(keys, table.rows, strict=True)):
        note, figures = notes.get(row, ""), []
        for column in columns if key or note else ():
            value = values[column.name][index]
            if table.cells(column.name)[index] is None or not isinstance(value, float):
                continue
            written = _as_written(key, note, column.name, value)
            if written and isclose(written.value, value, rel_tol=1e-6 if key else 1e-3):
                figures.append(OurFigure(column, table.place(column.name, index), value, written.source, written.span))
        if key or note:
            yield RowOrigin(table.sheet, names[index], (table.aliases or names)[index], key, tuple(figures), note)


def origins(draft: Draft) -> list[RowOrigin]:
    """Each named row that has a Key or a Note. Pass `draft.own` to see the workbook as it is, without changes."""
    reader = Reader(draft, currency_of(draft))
    tables = filter(None, map(draft.filled, _SHEETS))
    return [origin for table in tables for origin in _origins_in(table, reader)]


def is_placeholder(draft: Draft, note: str) -> bool:
    """Whether a Note that no Key accounts for marks its row or setting as invented."""
    stored = our_texts(draft).get(single_spaced(note))
    return stored.kind == "placeholder" if stored else old_notes.is_placeholder(note)


def placeholders(draft: Draft) -> list[tuple[str, Place]]:
    """Each row or setting of the workbook that still has a placeholder, with the cell to look at."""
    found = {}
    for origin in (origin for origin in origins(draft.own) if origin.key):
        if figure := next((figure for figure in origin.figures if figure.placeholder), None):
            found[figure.place.sheet, figure.place.row] = origin.typed_name, figure.place
    for table in (table for table in draft.own.tables.values() if table.notes):
        if table.sheet.is_settings:
            names = {each.header.row: each.name for each in table.fields}
        else:
            names = dict(zip(table.rows, table.aliases or table.row_names(), strict=True))
        for at, note in _own_notes(table, _keys(table)).items():
            if is_placeholder(draft, note):
                found.setdefault((at.sheet, at.row), (names.get(at.row) or "a row", at))
    return list(found.values())


def default_names(draft: Draft, known: Mapping[str, Message] | None = None) -> dict[str, Message]:
    """The names that we gave and the planner has kept, each as a Message that `str` puts in the language in use.

    `known` are other names of ours, such as those of districts, after which rows may be called.
    """
    found = dict(known or {})
    with speaking(Language()):
        for sheet in (d.BUILDINGS, *(sheet for sheet in _SHEETS if sheet is not d.BUILDINGS)):
            if (table := draft.own.filled(sheet)) is None:
                continue
            places = table.cells(_PLACED_BY.get(sheet, sheet.key.name))
            for key, typed, place in zip(_keys(table), table.cells(sheet.key.name), map(shown, places), strict=True):
                if key and (name := default_name(key)):
                    whole = placed(found.get(key.place or place, key.place or place), name)
                    if str(whole) == shown(typed):
                        found[str(whole)] = whole
                    if shown(typed) in (str(name), str(whole)):
                        found[str(name)] = name
            if sheet is d.BUILDINGS:
                parts = zip(_keys(table), map(shown, table.cells("Part")), strict=True)
                found |= {part: message(part) for key, part in parts if key and part in NAMES.values()}
    return found
