"""A short code for a workbook's inputs, by which saved results are known to be of them or out of date."""

import hashlib
from collections.abc import Iterator
from decimal import ROUND_HALF_UP, Context

from solver.study.compared import compared_changes
from solver.study.declaration import HOURLY, OUTLOOK, SCENARIOS, SHEETS, VARIANTS
from solver.tables.columns import Sheet
from solver.tables.table import Draft, Table
from solver.text.cells import shown
from solver.text.names import fold, squash

_SAVED_DIGITS = Context(prec=15, rounding=ROUND_HALF_UP)


def _hours_named_in(draft: Draft, sheet: Sheet) -> Iterator[Table]:
    """The sheets of hours that the Outlook or the scenarios turn to."""
    table, others = draft.filled(sheet), draft.other_sheets
    if table and others:
        rows = [index for index, cell in enumerate(table.cells("Row")) if squash(shown(cell)) == "hourlysheet"]
        named = {fold(shown(field.cells[index])) for field in table.fields for index in rows}
        yield from (others.table(name, HOURLY) for name in others.names if fold(name) in named)


def _as_resaved(number: float) -> str:
    """A number as text that stays the same when LibreOffice saves the file, which rounds it to 15 digits."""
    digits = repr(number)
    return f"{number if len(digits) <= 16 else float(_SAVED_DIGITS.create_decimal(digits)):.12g}"


def fingerprint(draft: Draft, *, only: Sheet | None = None) -> str:
    """A code that is the same for two workbooks with the same inputs, whichever program saved them.

    Scenarios and Futures do not count, but for the scenario that Compare with names. With `only` set to one of those
    two sheets, they alone count.
    """
    digest = hashlib.sha256(b"" if only else compared_changes(draft).encode())
    counted = VARIANTS if only in VARIANTS else [only] if only else [s for s in SHEETS if s not in VARIANTS]
    tables = [draft.tables[sheet] for sheet in counted if sheet in draft.tables]
    tables += [hours for sheet in (OUTLOOK, SCENARIOS) if sheet in counted for hours in _hours_named_in(draft, sheet)]
    for table in tables:
        for field in (field for field in table.fields if field.filled):
            cells = [_as_resaved(cell) if isinstance(cell, float) else shown(cell) for cell in field.cells]
            digest.update(repr((table.sheet.name, field.title, cells)).encode())
    return digest.hexdigest()[:16]


def same_scenarios(one: Draft, other: Draft) -> bool:
    """Whether two drafts have the same Scenarios."""
    return fingerprint(one, only=SCENARIOS) == fingerprint(other, only=SCENARIOS)
