"""Where a study's figures come from: what its Notes and Keys say, and which rows hold only typical figures."""

from collections.abc import Iterator
from dataclasses import dataclass

from solver.study.declaration import HOURLY, OUTLOOK, SETTINGS
from solver.study.provenance import old_notes
from solver.study.provenance.keys import factors_mark
from solver.study.provenance.made_columns import made_columns, made_in, made_words
from solver.study.provenance.origins import OurFigure, RowOrigin, is_placeholder, origins
from solver.study.provenance.our_texts import NO_WORDS, our_texts, single_spaced
from solver.study.study import Study
from solver.tables.columns import Sheet
from solver.tables.table import Draft, Table
from solver.text.messages import Wording, in_english


@dataclass(frozen=True)
class Noted:
    """What the workbook says of one row's sources. The name is empty where a note belongs to no named row."""

    sheet: Sheet
    name: str
    note: str  # as it stands, but for our own help and advice to the planner
    words: Wording | str  # what it says beside `figures`: our sentences as data, or the Note as typed
    brief: Wording | str  # the same for a short table
    placeholder: bool = False  # some of the row's figures are invented
    typical: bool = False  # we wrote the Note on a row from the catalogue
    figures: tuple[OurFigure, ...] = ()  # that a Key shows to be still as we wrote them


def sheets_in_use(study: Study) -> list[Table]:
    """The workbook's filled sheets that the study reads, without the run's changes."""
    tables = (table for table in study.draft.own.tables.values() if not table.empty)
    return [table for table in tables if table.sheet.resolution in (None, study.settings.resolution)]


def _row_names(table: Table) -> dict[int, str]:
    """By row number. A row of Heating that serves several districts goes by the name that was typed."""
    if table.sheet is SETTINGS:
        return {each.header.row: each.name for each in table.fields}
    names = table.row_names()
    if not table.aliases:
        return dict(zip(table.rows, names, strict=True))
    served: dict[int, set[int]] = {}
    for index, place in (each for field in table.fields for each in field.origins.items()):
        if place.sheet == table.title:
            served.setdefault(place.row, set()).add(index)
    return {row: (names if len(own) == 1 else table.aliases)[min(own)] for row, own in served.items()}


def _ours(sheet: Sheet, name: str, words: Wording, *, placeholder: bool = False) -> Noted:
    return Noted(sheet, name, in_english(words), words, words, placeholder)


def _keyed(draft: Draft, origin: RowOrigin, name: str, note: str) -> Noted:
    """A row with a Key. Its figures are credited also when its Note has been deleted."""
    guessed = any(each.placeholder for each in origin.figures)
    if origin.own_note and note:
        return Noted(
            origin.sheet, name, note, note, note, guessed or is_placeholder(draft, note), False, origin.figures
        )
    says = origin.key.says if origin.key and note else NO_WORDS
    if origin.sheet is OUTLOOK:
        return Noted(OUTLOOK, name, note, note if says == NO_WORDS else says, NO_WORDS, typical=True)
    return Noted(origin.sheet, name, note, says, says, guessed, True, origin.figures)


def _unkeyed(draft: Draft, sheet: Sheet, name: str, note: str) -> Noted | None:
    """None for a Note on a made column of Hourly, since `made_columns` knows whether it still holds."""
    stored, made = our_texts(draft).get(single_spaced(note)), made_in(draft, note)
    if made and made.highest is not None:
        return None
    if made:
        return _ours(sheet, "", made_words(made.column, made.words)) if stored else Noted(sheet, "", note, note, note)
    if stored and stored.kind in ("note", "placeholder"):
        return _ours(sheet, name, stored.words, placeholder=is_placeholder(draft, note))
    note = old_notes.without_advice(note)
    brief = old_notes.without_figures(note)
    return Noted(sheet, name, note, note, brief, is_placeholder(draft, note), old_notes.is_ours(note))


def _notes_in(draft: Draft, table: Table) -> Iterator[tuple[str, str]]:
    """Each Note after the name of its row. Beside a setting, it is what the planner has added to our help."""
    names, settings = _row_names(table), {column.name: column for column in SETTINGS.columns}
    helps = {each.column: each.text for each in our_texts(draft).values() if each.kind == "help"}
    for place, note in table.notes.items():
        name = names.get(place.row, "")
        if table.sheet is not SETTINGS:
            yield "" if table.sheet is HOURLY else name, note.strip()
        elif name in helps:
            yield name, single_spaced(note).removeprefix(helps[name]).strip()
        elif name in settings:  # and not the heading of a group
            yield name, old_notes.without_help(note, settings[name].about)


def _noted_in(draft: Draft, table: Table, keyed: dict[str, RowOrigin]) -> Iterator[Noted]:
    notes = [(name, note) for name, note in _notes_in(draft, table) if note]
    told = {name for name, _note in notes}
    notes += [(name, "") for name in dict.fromkeys(_row_names(table).values()) if name in keyed and name not in told]
    for name, note in notes:
        if (
            noted := _keyed(draft, keyed[name], name, note)
            if name in keyed
            else _unkeyed(draft, table.sheet, name, note)
        ):
            yield noted


def noted_sources(study: Study) -> list[Noted]:
    """Every row that has a Note or a Key, sheet by sheet, and then the hourly columns that were made."""
    draft, found = study.draft.own, list[Noted]()
    keyed = [origin for origin in origins(draft) if origin.key]
    for table in sheets_in_use(study):
        own = {name: each for each in keyed if each.sheet is table.sheet for name in (each.typed_name, each.name)}
        found += _noted_in(draft, table, own)
    made = made_columns(draft) if study.hourly else {}
    return [*found, *(_ours(HOURLY, name, made_words(name, how)) for name, how in made.items())]


def _only_typical(table: Table, at: int, origin: RowOrigin) -> bool:
    if table.sheet is OUTLOOK:
        path = {field.name: field.cells[at] for field in table.others if field.cells[at] is not None}
        if origin.key and origin.key.factors:
            return origin.key.factors == factors_mark(path)
        return bool(origin.key or old_notes.is_ours(origin.own_note)) and old_notes.are_our_factors(path.values())
    numbers = (column for column in table.sheet.columns if column.kind == "number" and table.has(column.name))
    filled = {column.name for column in numbers if isinstance(table.cells(column.name)[at], float)}
    return bool(origin.figures) and filled <= {figure.column.name for figure in origin.figures}


def typical_rows(draft: Draft) -> set[tuple[str, str]]:
    """The sheet and name of each row in which the planner has typed no figure: all are as the catalogue wrote them."""
    found = origins(draft)
    places = {
        sheet: {name: at for at, name in enumerate(draft.tables[sheet].row_names())}
        for sheet in {each.sheet for each in found}
    }
    return {
        (each.sheet.name, each.name)
        for each in found
        if _only_typical(draft.tables[each.sheet], places[each.sheet][each.name], each)
    }


def own_rows(draft: Draft, rows: list[tuple[str, str]]) -> set[int]:
    """Of rows given by sheet and name, the positions of those in which the planner has typed a figure."""
    typical = typical_rows(draft)
    return {at for at, row in enumerate(rows) if row not in typical}
