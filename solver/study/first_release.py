"""Release 1.0's way to make and edit a Study from Python: `replace(study, fuels=...)`, with a field for each sheet."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import fields, replace
from functools import wraps
from typing import Any, TypeVar

from solver.study.declaration import BuildingPart, DemandCharge, District, Fuel, Heating, Plant, Retrofit, Store

Made = TypeVar("Made", bound=type)

_FIRST_SHEETS = {
    "fuels": Fuel,
    "plants": Plant,
    "parts": BuildingPart,
    "retrofits": Retrofit,
    "stores": Store,
    "demand_charges": DemandCharge,
}
_RECORDS: dict[str, type] = {**_FIRST_SHEETS, "districts": District, "heating": Heating}
_FIRST_ORDER = ("settings", "timeline", *_FIRST_SHEETS, "billed_slices", "warnings", "changes", "draft", "source")


def _name(row: Any) -> object:
    return (row.building, row.part) if isinstance(row, BuildingPart) else row.name


def _with_sheet(rows: tuple[Any, ...], record: type, new: Iterable[Any]) -> tuple[Any, ...]:
    """The rows, with the new ones where those of their sheet stood."""
    at = next((at for at, row in enumerate(rows) if isinstance(row, record)), len(rows))
    return (*rows[:at], *new, *(row for row in rows[at:] if not isinstance(row, record)))


def _carried_on(before: Iterable[Any], after: Iterable[Any], later: Iterable[Any]) -> list[Any]:
    """A later stage's rows, after the first stage's went from `before` to `after`.

    A value that was changed holds in every stage, and the other values stay the stage's own.
    """
    old, own = ({_name(row): row for row in rows} for rows in (before, later))
    carried = []
    for row in after:
        if (name := _name(row)) not in old:
            carried.append(row)
            continue
        values = {field.name: getattr(row, field.name) for field in fields(row)}
        carried.append(
            replace(own[name], **{key: new for key, new in values.items() if new != getattr(old[name], key)})
        )
    return carried


def with_a_field_for_each_sheet(study_class: Made) -> Made:
    """Let the constructor, and so `dataclasses.replace`, also take a sheet's rows by that sheet's attribute."""
    plain: Callable[..., None] = study_class.__init__  # type: ignore[misc]

    @wraps(plain)
    def init(self: Any, *values: Any, **named: Any) -> None:
        if len(values) > 3 and not isinstance(values[3], Mapping):
            values, named = (), dict(zip(_FIRST_ORDER, values, strict=False)) | named
        sheets = {record: tuple(named.pop(name)) for name, record in _RECORDS.items() if name in named}
        plain(self, *values, **named)
        for record, new in sheets.items():
            later = tuple(
                replace(stage, rows=_with_sheet(stage.rows, record, carried))
                for stage in self.later
                for carried in [_carried_on(self.rows_of(record), new, stage.rows_of(record))]
            )
            object.__setattr__(self, "later", later)
            object.__setattr__(self, "rows", _with_sheet(self.rows, record, new))

    study_class.__init__ = init  # type: ignore[misc]
    return study_class
