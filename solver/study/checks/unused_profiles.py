"""Profile columns that nothing names."""

from collections.abc import Iterable, Sequence

from solver.errors import Problem, warning_at
from solver.study.declaration import HOURLY, PROFILES, SCENARIOS
from solver.tables.lookalikes import misnamed_error
from solver.tables.table import Draft, Field, Table
from solver.text.cells import Value, unscaled
from solver.text.language import N_
from solver.text.messages import message
from solver.text.names import fold
from solver.text.numbers import is_numeric
from solver.warning_kinds import Kind

_UNUSED = N_('Nothing uses the profile "{name}". To use it, type its name in Fuels or Plants.')
_SUNSHINE = "Irradiance"  # solar profiles are made from it


def _without_those_named(columns: list[tuple[Table, Field]], cells: Iterable[Value]) -> list[tuple[Table, Field]]:
    named = {fold(text) for text in map(unscaled, set(cells)) if isinstance(text, str) and not text.startswith("*")}
    return [(table, field) for table, field in columns if named.isdisjoint((fold(field.name), fold(field.title)))]


def unused_profiles(drafts: Sequence[Draft], *, hourly: bool) -> list[Problem]:
    """A warning for each column of numbers that no stage and no scenario names. `drafts` are those of the stages."""
    tables = filter(None, (draft.filled(HOURLY if hourly else PROFILES) for draft in drafts))
    by_place = {(field.header, field.name): (table, field) for table in tables for field in table.others}
    columns = [(t, f) for t, f in by_place.values() if f.name != _SUNSHINE and any(map(is_numeric, f.cells))]
    for table in (table for draft in drafts for table in draft.tables.values()):
        naming = (column for column in table.sheet.columns if column.profile and columns)
        columns = _without_those_named(columns, (cell for column in naming for cell in table.cells(column.name)))
    if columns and (scenarios := drafts[0].filled(SCENARIOS)):
        columns = _without_those_named(columns, scenarios.cells("Value"))
    return [
        warning_at(field.header, Kind.UNUSED_PROFILE, message(_UNUSED, name=field.name))
        for table, field in columns
        if not misnamed_error(table, field)
    ]
