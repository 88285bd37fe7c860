"""Frozen dataclasses and enumerations of `solver` as bytes, and back, without running anything that the bytes say.

The bytes are a line of JSON and then the arrays' raw values, compressed. The JSON is a list of nodes, each a kind and
its contents. A node refers to an earlier one as `[position]`, and equal nodes are stored once. A dataclass is stored
with the names of its fields, so one whose fields have changed since is refused rather than misread.
"""

import dataclasses
import json
import sys
import zlib
from collections.abc import Mapping
from datetime import date, datetime, time
from enum import Enum
from typing import Any

import numpy as np

UNPACKED_BYTES = 200_000_000
_JSON_BYTES = 30_000_000
_LARGEST_KEY = 10_000  # values in a key or a set's member, counted as often as hashing visits them
_COLLECTIONS = {"tuple": tuple, "list": list, "frozenset": frozenset, "set": set}
_MOMENTS: dict[str, Any] = {"datetime": datetime, "date": date, "time": time}
_NUMBERS = "biuf"  # NumPy's kinds


class CodecError(ValueError):
    """A value cannot be stored, or the bytes cannot be read."""


def _class_named(name: str, *, enum: bool = False) -> Any:
    """The class of this name. It is sought only in modules that are loaded, so a file can make us import nothing."""
    module, _, own = name.rpartition(".")
    found = vars(sys.modules[module]).get(own) if module.startswith("solver.") and module in sys.modules else None
    if isinstance(found, type) and found.__module__ == module:
        frozen = dataclasses.is_dataclass(found) and vars(found)["__dataclass_params__"].frozen
        if issubclass(found, Enum) if enum else frozen:
            return found
    raise CodecError(f"{name} is not {'an enumeration' if enum else 'a frozen dataclass'} of heatplan.")


class _Encoder:
    def __init__(self, left_out: tuple[type, ...]) -> None:
        self.left_out = left_out
        self.nodes: dict[str, int] = {}
        self.arrays: dict[bytes, int] = {}  # where each starts
        self.size = 0
        self._seen: dict[int, tuple[object, list[int]]] = {}  # holding the object keeps its id its own

    def encode(self, value: Any) -> Any:
        if value is None or (isinstance(value, str | int | float) and not isinstance(value, Enum)):
            return value
        if isinstance(value, np.generic):
            return self.encode(value.item())
        if id(value) not in self._seen:
            node = json.dumps(self._node(value), separators=(",", ":"))
            self._seen[id(value)] = value, [self.nodes.setdefault(node, len(self.nodes))]
        return self._seen[id(value)][1]

    def _node(self, value: Any) -> list[Any]:
        kind = type(value)
        if kind in self.left_out:
            return ["given", kind.__name__]
        if kind is np.ndarray and value.dtype.kind in _NUMBERS:
            raw = value.tobytes()
            if raw not in self.arrays:
                self.arrays[raw], self.size = self.size, self.size + len(raw)
            return ["array", value.dtype.str, value.shape, self.arrays[raw], value.size]
        if kind in _MOMENTS.values():
            return [kind.__name__, value.isoformat()]
        if kind is tuple and value and all(type(each) is datetime for each in value):
            return ["datetimes", *(each.isoformat() for each in value)]
        if kind in _COLLECTIONS.values():
            return [kind.__name__, *map(self.encode, value)]
        if isinstance(value, Mapping):
            return ["mapping", *(self.encode(each) for pair in value.items() for each in pair)]
        name = f"{kind.__module__}.{kind.__qualname__}"
        if isinstance(value, Enum):
            return ["enum", name, _class_named(name, enum=True)(value).name]
        fields = dataclasses.fields(_class_named(name))
        return ["dataclass", name, {field.name: self.encode(getattr(value, field.name)) for field in fields}]


def encode(value: object, left_out: tuple[type, ...] = ()) -> bytes:
    """Pack a value as bytes. Raises CodecError if it cannot be stored.

    Objects of the types in `left_out` are not stored, and `decode` must be given one of each to put in their place.
    """
    encoder = _Encoder(left_out)
    encoder.encode([value])
    text = f"[{','.join(encoder.nodes)}]\n".encode()
    if len(text) > _JSON_BYTES or len(text) + encoder.size > UNPACKED_BYTES:
        raise CodecError("It is too large.")
    return zlib.compress(b"".join([text, *encoder.arrays]), 1)


class _Decoder:
    def __init__(self, raw: bytes, given: tuple[object, ...]) -> None:
        self.raw, self.given = raw, {type(each).__name__: each for each in given}
        self.values: list[Any] = []
        self.weights: list[int] = []

    def _value(self, item: Any) -> Any:
        return self.values[item[0]] if isinstance(item, list) else item

    def _weight(self, item: Any) -> int:
        return self.weights[item[0]] if isinstance(item, list) else 1

    def add(self, kind: str, *items: Any) -> None:
        members = items[1].values() if kind == "dataclass" else items if kind in (*_COLLECTIONS, "mapping") else ()
        hashed = items[::2] if kind == "mapping" else items if kind.endswith("set") else ()
        if any(self._weight(each) > _LARGEST_KEY for each in hashed):
            raise CodecError("A key is too large.")
        weight = min(1 + sum(map(self._weight, members)), _LARGEST_KEY + 1)
        self.values.append(self._made(kind, items))
        self.weights.append(weight)

    def _made(self, kind: str, items: tuple[Any, ...]) -> Any:
        if kind == "given":
            return self.given[items[0]]
        if kind == "array":
            dtype, shape, start, count = np.dtype(str(items[0])), *items[1:]
            if dtype.kind not in _NUMBERS:
                raise CodecError("An array must hold numbers.")
            return np.frombuffer(self.raw, dtype, count, start).reshape(shape)  # read-only, so it may be shared
        if kind in _MOMENTS:
            return _MOMENTS[kind].fromisoformat(items[0])
        if kind == "enum":
            return _class_named(items[0], enum=True)[items[1]]
        if kind == "datetimes":
            return tuple(map(datetime.fromisoformat, items))
        if kind == "mapping":
            return dict(zip(map(self._value, items[::2]), map(self._value, items[1::2]), strict=True))
        if kind != "dataclass":
            return _COLLECTIONS[kind](map(self._value, items))
        wanted, fields = _class_named(items[0]), items[1]
        if set(fields) != {field.name for field in dataclasses.fields(wanted)}:
            raise CodecError(f"{items[0]} had other fields when this was saved.")
        made = object.__new__(wanted)
        for name, item in fields.items():
            object.__setattr__(made, name, self._value(item))
        return made


def decode(content: bytes, given: tuple[object, ...] = ()) -> Any:
    """Unpack a value. Raises CodecError if the bytes are damaged, too large, or of dataclasses that have changed."""
    try:
        stream = zlib.decompressobj()
        text, _, raw = stream.decompress(content, UNPACKED_BYTES).partition(b"\n")
        if not stream.eof or len(text) > _JSON_BYTES:
            raise CodecError("It is cut short or too large.")
        decoder = _Decoder(raw, given)
        for node in json.loads(text):
            decoder.add(*node)
        return decoder.values[-1][0]
    except (zlib.error, ValueError, TypeError, LookupError, AttributeError, OverflowError, RecursionError) as error:
        raise CodecError(str(error)) from error
