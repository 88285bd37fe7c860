"""Profile columns, each read in the unit and range of the cell that names it."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from solver.study.declaration import HEAT_LOAD, HOURLY, NETWORK_TEMPERATURE, PROFILES, Settings
from solver.study.rows import Row
from solver.study.study import Floats, Timeline
from solver.study.timeline.monthly_sheet import Monthly
from solver.tables.columns import REQUIRED, Column, Profile
from solver.tables.lookalikes import misnamed_error
from solver.tables.reader import BAD, Reader
from solver.tables.table import Field
from solver.text.names import fold, suggestion
from solver.text.units import split_header

_OUTDOOR = "Outdoor temperature"


def _network_temperature(settings: Settings, outdoor: Floats) -> Floats:
    """Winter supply in the design cold, Summer supply where no heating is needed, and straight between."""
    winter = settings.winter_supply or 0.0
    summer = winter if settings.summer_supply is None else settings.summer_supply
    warm = settings.indoor if settings.heating_limit is None else settings.heating_limit
    cold = settings.design_outdoor
    return np.asarray(np.interp(outdoor, [cold, max(warm, cold + 1e-9)], [winter, summer]))


def _follows_weather(reader: Reader, row: Row, column: Column, settings: Settings, timeline: Timeline | None) -> bool:
    """Whether a cell names the outdoor or the network temperature of each slice, and no typed column.

    A cell that names the network temperature is refused if that cannot be worked out.
    """
    name = fold(split_header(row[column.name].name)[0])
    table = reader.draft.filled(HOURLY if settings.resolution == "hourly" else PROFILES)
    own = table and table.has(row[column.name].name)
    if name == fold(NETWORK_TEMPERATURE) and not (own and settings.winter_supply is None):
        if own:
            fault = "which Winter supply makes, and is a column of yours too. Rename that, or clear Winter supply."
        elif settings.winter_supply is None:
            fault = "which needs a Winter supply in Settings."
        elif timeline and not timeline.has_weather and settings.summer_supply not in (None, settings.winter_supply):
            fault = "which needs the Outdoor temperature, all through the year."
        else:
            return True
        row.refuse(column.name, f'{column.name} is "{NETWORK_TEMPERATURE}", {fault}')
        return True
    return (
        name == fold(_OUTDOOR)
        and not own
        and (timeline is None or (timeline.has_weather and bool(timeline.split_months)))
    )


def _highest(row: Row, column: Column) -> float:
    return row.efficiency_limit() if column.name == "Efficiency" else column.high


def _check_range(row: Row, column: Column, values: Sequence[float], opening: str) -> None:
    """Refuse a cell whose profile leaves the column's range. `opening` begins the error's sentence."""
    if values and not column.low <= min(values) <= max(values) <= _highest(row, column):
        text = f"{opening}, {column.name} runs from {min(values):g} to {max(values):g}, but must stay within"
        row.refuse(column.name, f"{text} {column.low:g} to {_highest(row, column):g}.")


def _from_weather(
    row: Row, column: Column, settings: Settings, timeline: Timeline, profiles: dict[str, Floats]
) -> None:
    """Add to `profiles` the outdoor or network temperature that a cell names."""
    profile = row[column.name]
    name = _OUTDOOR if fold(profile.name).startswith(fold(_OUTDOOR)) else NETWORK_TEMPERATURE
    key = f"{name}/{column.name}/{_highest(row, column)}"
    profiles[key] = timeline.outdoor if name == _OUTDOOR else _network_temperature(settings, timeline.outdoor)
    row.values[column.name] = Profile(key, profile.factor)
    _check_range(row, column, (profiles[key] * profile.factor).tolist(), f"As the {name}")


def read_profiles(reader: Reader, rows: list[Row], settings: Settings, timeline: Timeline | None) -> dict[str, Floats]:
    """The values in each slice of every profile that a cell names, by a key that the cell then holds."""
    hourly, named = settings.resolution == "hourly", []
    found: dict[str, Floats] = {}
    for row, column in [(r, c) for r in rows for c in r.table.sheet.columns if isinstance(r[c.name], Profile)]:
        if not _follows_weather(reader, row, column, settings, timeline):
            named.append((row, column))
        elif timeline and row.known(column.name):
            _from_weather(row, column, settings, timeline, found)
    typed = _typed_profiles(reader, named, hourly=hourly)
    if timeline and not reader.failed:
        picked = np.arange(len(timeline)) if hourly else timeline.month - 1
        found |= {key: np.array(values)[picked] for key, values in typed.items()}
    return found


def _typed_profiles(reader: Reader, named: list[tuple[Row, Column]], *, hourly: bool) -> dict[str, list[Any]]:
    """The values of the columns of Hourly or Profiles that these cells name: by hour, or by month."""
    sheet = HOURLY if hourly else PROFILES
    table = reader.draft.filled(sheet)
    monthly = Monthly(reader, PROFILES) if named and not hourly else None
    weather = None if hourly else reader.draft.filled(HEAT_LOAD)
    outdoor = weather.find(_OUTDOOR) if weather else None
    profiles: dict[str, list[Any]] = {}
    used: set[str] = set()

    def read(field: Field, column: Column) -> list[Any]:
        if field is outdoor:
            return Monthly(reader, HEAT_LOAD).read(column, field.name)
        assert table is not None
        return monthly.read(column, field.name) if monthly else reader.column(table, column, field.name)

    for row, column in named:
        profile: Profile = row[column.name]
        field = table.find(profile.name) if table else None
        if field is None and outdoor and fold(profile.name) in (fold(outdoor.name), fold(outdoor.title)):
            field = outdoor
        elif (unread := reader.draft.tables.get(sheet)) and unread.unreadable:
            continue  # the sheet could not be read, which has been reported
        if field is None or field.name in ("Month", "Time", "Period"):
            known = [each.name for each in table.others] if table else []
            advice = suggestion(profile.name, known) if known else ""
            row.refuse(
                column.name,
                f'{column.name} is "{profile.name}", which is neither a number nor a column of {sheet.name}. '
                f"{advice}".strip(),
            )
            continue
        high = _highest(row, column)
        key = f"{field.name}/{column.name}/{high}"
        if key not in profiles:
            about = f"It is the {column.name} of {row.values.get('Name', 'the study')}."
            profiles[key] = read(field, replace(column, default=REQUIRED, profile=False, high=high, about=about))
        used.add(field.name)
        row.values[column.name] = Profile(key, profile.factor)
        scaled = [value * profile.factor for value in profiles[key] if value is not BAD] if profile.factor != 1 else []
        _check_range(row, column, scaled, "Scaled")
    if table:
        reader.problems += filter(None, (misnamed_error(table, f) for f in table.others if f.name not in used))
    return profiles
