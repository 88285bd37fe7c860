"""What a change does, as facts: `Tariff/*/*=*1.5` scales the price of electricity."""

from dataclasses import dataclass, replace
from enum import Enum, auto

from solver.study import declaration as d
from solver.study.changes import Change, cell_value, locate, parse_change, unit_of
from solver.study.declaration import EVERY
from solver.study.study import Study, sheet_of
from solver.tables.columns import Column, Sheet
from solver.text.cells import CellError, Percent, Scaled, shown
from solver.text.names import fold

SWITCHES = ("Heat dumping", "Spare plant", "May close", "Bypass")


class Effect(Enum):
    """What becomes of the cell, or of its row."""

    FORCED = auto()
    RULED_OUT = auto()
    FREED = auto()
    NO_NEW = auto()  # what the town has of it stays
    NOT_ON_OFFER = auto()
    SWITCHED_ON = auto()  # one of SWITCHES
    SWITCHED_OFF = auto()
    OTHER_HOURS = auto()  # those of the sheet in `text`
    LIFTED = auto()  # a setting that may be left out
    BLANK = auto()
    SCALED = auto()  # by `amount`
    AMOUNT = auto()  # in the unit in `text`
    TYPED_AMOUNT = auto()  # `text` has a unit of its own
    PROFILE = auto()
    SET = auto()  # to a word or a year


_DECISIONS = {"force": Effect.FORCED, "forbid": Effect.RULED_OUT, "optimise": Effect.FREED, "optimize": Effect.FREED}


@dataclass(frozen=True)
class Meaning:
    """A change, with the cell that it names looked up."""

    change: Change
    sheet: Sheet
    column: Column | None  # None for a profile, or a year of the Outlook
    row: str | None  # as the study spells it; None for every row
    effect: Effect = Effect.SET
    amount: float = 0.0
    text: str = ""


def _row_name(study: Study, sheet: Sheet, row: str) -> str | None:
    if row.strip() == EVERY:
        return None
    table = study.draft.tables.get(sheet)
    return next((name for name in (table.row_names() if table else ()) if fold(name) == fold(row)), row)


def _exists(study: Study, sheet: Sheet, name: str | None) -> bool:
    """Whether the town has some of it today, which a ban on building leaves as it is."""
    if sheet is d.HEATING:
        return any(row.today and name in (row.name, row.option) for row in study.heating)
    return any(row.size and row.name == name and sheet_of(row) is sheet for row in study.equipment)


def _of_row(study: Study, cell: Meaning) -> Effect | None:
    """The effect of a change that is more than another value in a cell, such as ruling a row out. Else None."""
    column, typed = cell.column, fold(shown(cell.change.value))
    if column is None:
        return None if typed else Effect.BLANK
    word = column.default if not typed and column.choices and isinstance(column.default, str) else typed
    if column.name == "Decision" and word in _DECISIONS:
        return Effect.NO_NEW if word == "forbid" and _exists(study, cell.sheet, cell.row) else _DECISIONS[word]
    if column.name in SWITCHES and word in ("yes", "no"):
        return Effect.SWITCHED_ON if word == "yes" else Effect.SWITCHED_OFF
    if column.name == "Hourly sheet":
        return Effect.OTHER_HOURS
    if shown(cell.change.value).strip():
        return None
    if column.default is None and not column.derived and cell.sheet is d.SETTINGS:
        return Effect.LIFTED
    if column.name == "Investment":
        return Effect.NO_NEW if _exists(study, cell.sheet, cell.row) else Effect.NOT_ON_OFFER
    return Effect.BLANK


def _meaning(study: Study, sheet: Sheet, change: Change) -> Meaning:
    column, typed = locate(study.draft, change)[1], shown(change.value).strip()
    cell = Meaning(change, sheet, column, _row_name(study, sheet, change.row), text=typed)
    if effect := _of_row(study, cell):
        return replace(cell, effect=effect)
    value, measured = cell_value(change, column, ""), bool(column and column.kind == "number" and not column.year)
    if isinstance(value, Scaled):
        return replace(cell, effect=Effect.SCALED, amount=value.factor)
    if isinstance(value, float | int) and (measured or column is None):
        return replace(cell, effect=Effect.AMOUNT, amount=value, text=unit_of(study, change))
    text = shown(value).strip()
    if isinstance(value, Percent) or (measured and text[:1] in "-+−0123456789"):
        return replace(cell, effect=Effect.TYPED_AMOUNT)
    return replace(cell, effect=Effect.PROFILE if column and column.profile else Effect.SET, text=text)


def meaning_of(study: Study, change: Change | str) -> Meaning | None:
    """What a change does to the study. None if it names no cell of it."""
    try:
        parsed = parse_change(study.draft, change) if isinstance(change, str) else change
        sheet = d.sheet_named(parsed.sheet)
        return _meaning(study, sheet, parsed) if sheet and locate(study.draft, parsed)[0] else None
    except CellError:
        return None
