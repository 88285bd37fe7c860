"""A TOML file that a person typed, read into dataclasses. An error names the key that is at fault."""

import tomllib
from collections.abc import Callable, Mapping
from dataclasses import MISSING, fields, is_dataclass
from pathlib import Path
from types import NoneType, UnionType
from typing import Any, TypeVar, get_args, get_origin, get_type_hints

from solver.errors import StudyError, refusal
from solver.text.names import suggestion

T = TypeVar("T")
Readers = Mapping[type, Callable[[Any, str], Any]]  # for fields that may hold this type: from the value and its key
_WORDS = {str: "text in quotes", float: "a number", int: "a whole number", bool: "true or false"}


def read_toml(path: Path) -> dict[str, Any]:
    """The contents of a TOML file in UTF-8, or in the UTF-16 that Windows may save. Raises StudyError."""
    try:
        content = path.read_bytes()
        return tomllib.loads(content.decode("utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"))
    except OSError as error:
        raise refusal(f'"{path}" cannot be read: {error.strerror}.') from None
    except UnicodeDecodeError:
        raise refusal(f'"{path.name}" must be a text file saved as UTF-8.') from None
    except tomllib.TOMLDecodeError as error:
        raise refusal(
            f'"{path.name}" cannot be read: {error}. Numbers take a decimal point, text takes quotes, and a path '
            "takes / between its folders."
        ) from None


def wrong(key: str, wanted: str, given: object) -> StudyError:
    """The error for a value of the wrong kind."""
    return refusal(f"{key} must be {wanted}, not {given!r}.")


def record_from(kind: type[T], given: object, key: str = "", readers: Readers | None = None) -> T:
    """Make a dataclass from a TOML table whose keys are its fields. `key` names the table in errors."""
    if not isinstance(given, dict):
        raise wrong(key, "a table of keys and values", given)
    hints, within = get_type_hints(kind), f"{key}." if key else ""
    for name in (name for name in given if name not in hints):
        hint = f" A key that is not about {key.partition('[')[0]} must stand above the first [table]." if key else ""
        raise refusal(f'There is no key "{within}{name}". {suggestion(name, hints)}{hint}')
    for each in fields(kind):  # type: ignore[arg-type]
        if each.default is MISSING and each.default_factory is MISSING and each.name not in given:
            raise refusal(f"{within}{each.name} is needed.")
    return kind(**{name: value_from(hints[name], value, within + name, readers) for name, value in given.items()})


def value_from(kind: Any, given: Any, key: str, readers: Readers | None = None) -> Any:
    """One value, checked against its field's type."""
    parts = get_args(kind)
    if reader := next((reader for special, reader in (readers or {}).items() if special in (kind, *parts)), None):
        return reader(given, key)
    if get_origin(kind) is UnionType:
        return value_from(next(each for each in parts if each is not NoneType), given, key, readers)
    if get_origin(kind) is tuple:
        if not isinstance(given, list):
            raise wrong(key, f"written as [[{key}]]" if is_dataclass(parts[0]) else "a list in [brackets]", given)
        return tuple(value_from(parts[0], each, f"{key}[{at}]", readers) for at, each in enumerate(given, 1))
    if get_origin(kind) is Mapping:
        if not isinstance(given, dict) or (parts[0] is int and not all(name.isdecimal() for name in given)):
            raise wrong(key, "a table such as " + ("{ 2015 = 1.3 }" if parts[0] is int else "{ name = 100 }"), given)
        return {parts[0](name): value_from(parts[1], each, f"{key}.{name}", readers) for name, each in given.items()}
    if isinstance(kind, type) and is_dataclass(kind):
        return record_from(kind, given, key, readers)
    if type(given) is not kind and (kind, type(given)) != (float, int):
        raise wrong(key, _WORDS[kind], given)
    return kind(given)
