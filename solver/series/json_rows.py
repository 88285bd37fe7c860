"""A JSON download as rows: a list of records, nested or in groups, a list of pairs, or a list for each column."""

import json
from collections import Counter
from typing import TypeAlias

Key: TypeAlias = tuple[str, ...]  # the names that lead to a value
Record: TypeAlias = dict[Key, object]
JsonRows: TypeAlias = list[list[str | float]]

_FEW = 60  # items; a longer list within a record is a series of its own


def _flat(value: object, key: Key = ()) -> Record:
    """The plain values within a record. A short list of named things, such as a station's readings, goes by name."""
    if isinstance(value, dict):
        return {inner: each for name, part in value.items() for inner, each in _flat(part, (*key, name)).items()}
    if not isinstance(value, list):
        return {key: value}
    if len(value) == 1:
        return _flat(value[0], key)
    flat: Record = {}
    for number, item in enumerate(value if len(value) <= _FEW else (), 1):
        texts = [each for each in item.values() if isinstance(each, str)] if isinstance(item, dict) else []
        flat |= _flat(item, (*key, texts[0] if texts else f"Column {number}"))
    return flat


def _columns(value: dict[str, object]) -> list[Record]:
    """Records made from the lists of equal length in an object, each of which is a column."""
    lists = {
        name: each
        for name, each in value.items()
        if isinstance(each, list) and not any(isinstance(item, dict | list) for item in each)
    }
    longest = max(map(len, lists.values()), default=0)
    lists = {name: each for name, each in lists.items() if len(each) == longest}
    keys = [(name,) for name in lists]
    return [dict(zip(keys, row, strict=True)) for row in zip(*lists.values(), strict=True)] if keys[1:] else []


def _records(value: object) -> list[Record]:
    """The longest series anywhere in a value. Groups that each hold a series give them all, with the group's names."""
    if isinstance(value, dict):
        return max([_columns(value), *map(_records, value.values())], key=len)
    items = [each for each in value if isinstance(each, dict | list)] if isinstance(value, list) else []
    if not items or len(_records(items[0])) <= min(len(items), _FEW):
        return [_flat(item) for item in items]
    grouped: list[Record] = []
    for item in items:
        own = item.items() if isinstance(item, dict) else ()
        names: Record = {("group", name): each for name, each in own if isinstance(each, str | float)}
        grouped += [record | names for record in _records(item)]
    return grouped


def _cell(value: object) -> str | float:
    return value if isinstance(value, str | float) else ""


def _titles(whole: object) -> JsonRows:
    """What the file says of its clock beside the series, as a row of names over a row of values."""
    said = whole.items() if isinstance(whole, dict) else ()
    clock = {name: _cell(each) for name, each in said if name in ("utc_offset_seconds", "timezone")}
    return [list(clock), list(clock.values()), []] if clock else []


def json_rows(text: str, most_rows: int, most_columns: int) -> JsonRows:
    """A JSON text as a header and rows. Empty if it is not JSON after all.

    A column is headed by its own name, or by its whole path if others share that name.
    """
    try:
        whole = json.loads(text, parse_int=float)
        records = _records(whole)[:most_rows]
    except (ValueError, RecursionError):
        return []
    keys = [key for key in dict.fromkeys(key for record in records for key in record) if key][:most_columns]
    if not keys:
        return []
    shared = Counter(key[-1] for key in keys)
    header: list[str | float] = [key[-1] if shared[key[-1]] == 1 else " ".join(key) for key in keys]
    return [*_titles(whole), header, *([_cell(record.get(key)) for key in keys] for record in records)]
