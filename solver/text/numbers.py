"""Numbers typed as text."""

import re
from collections.abc import Iterable, Mapping
from functools import lru_cache

from solver.text.cells import CellError, Percent, Scaled, Value, quoted, shown
from solver.text.formats import marks

_TIDY = str.maketrans(dict.fromkeys("−–—‐‑﹣－", "-") | dict.fromkeys("\u00a0\u202f\u2009\u2007'’", " "))
_NUMBER = re.compile(r"([-+]?) ?([0-9][0-9., ]*[0-9]|[0-9]|[.,][0-9]+)([eE][-+]?[0-9]{1,3})?\s*(.*)", re.DOTALL)
_WITH_MARK = {
    mark: re.compile(rf"(?:\d*|[1-9]\d{{0,2}}([{group} ])\d{{3}}(?:\1\d{{3}})*)(?:[{mark}]\d+)?")
    for mark, group in ((".", ","), (",", "."))
}


@lru_cache(maxsize=8192)
def _readings(text: str) -> tuple[Mapping[str, float], str]:
    """The value under each decimal mark that makes sense of the text, and what follows the number."""
    parts = _NUMBER.fullmatch(text.translate(_TIDY).strip().strip("\u200b\ufeff").strip())
    if not parts:
        return {}, ""
    sign, digits, exponent, rest = parts.groups("")
    return {
        mark: float(sign + re.sub(rf"[^\d{mark}]", "", digits).replace(",", ".") + exponent)
        for mark, pattern in _WITH_MARK.items()
        if pattern.fullmatch(digits)
    }, "" if rest in (":-", ",-", ".-") else rest  # whole crowns: 270:-


def is_number(text: str) -> bool:
    """Whether a text is a number or a percentage, with either decimal mark."""
    readings, rest = _readings(text)
    return bool(readings) and rest in ("", "%")


def is_ambiguous(text: str) -> bool:
    """Whether the text starts with a number that depends on the decimal mark, as 1,234 does."""
    return len(set(_readings(text)[0].values())) > 1


def unit_after(text: str) -> str:
    """The text that follows a number, such as its unit. Empty if the text does not start with a number."""
    readings, rest = _readings(text)
    return rest if readings else ""


def factor_hint(cell: Value) -> str:
    """Advice for a factor that is typed as `x0.7`, `0.7x` or `+20%`; nothing for any other cell."""
    text = cell.strip() if isinstance(cell, str) else ""
    if times := re.fullmatch(r"[xX·] ?(\d[\d.,]*)|(\d[\d.,]*) ?[xX*×]", text):
        return f"For a factor, type *{times[1] or times[2]}."
    if rise := re.fullmatch(r"([-+]\d+)(?:[.,](\d+))? ?%", text):
        return f"For {text}, type *{1 + float(f'{rise[1]}.{rise[2] or 0}') / 100:g}."
    return ""


def is_numeric(value: Value) -> bool:
    """Whether a cell holds a number, also one typed as text."""
    return isinstance(value, float | Percent | Scaled) or (isinstance(value, str) and is_number(value))


def readings_of(value: Value) -> list[float]:
    """Every number that a cell could stand for: none, one, or two for a text such as 1,234."""
    if isinstance(value, str):
        return list(_readings(value)[0].values()) if is_number(value) else []
    return [value] if isinstance(value, float) else [value.fraction] if isinstance(value, Percent) else []


def with_unit(number: float, unit: str) -> str:
    """A number and its unit as text that reads back in only one way: 1.2340, since 1.234 could be 1,234."""
    digits = repr(number)
    return f"{digits}0 {unit}" if is_ambiguous(digits) else f"{digits} {unit}"


def decimal_mark(texts: Iterable[str]) -> str | None:
    """The decimal mark that these texts show, if they show one and agree."""
    found: set[str] = set()
    for text in texts:
        readings, rest = _readings(text)
        if len(readings) == 1 and rest in ("", "%"):
            found.update(readings)
    return found.pop() if len(found) == 1 else None


def split_number(text: str, mark: str | None) -> tuple[float, str]:
    """Read a number, and the unit typed after it. Raises CellError if there is no number.

    `mark` is the decimal mark, which settles a text such as `1,234`. Without it, that is refused.
    """
    readings, rest = _readings(text)
    if not readings:
        raise CellError(f"found {quoted(text)}, but it must be a number.")
    if len(set(readings.values())) == 1:
        return next(iter(readings.values())), rest
    if mark is None:
        small, large = sorted(readings.values(), key=abs)
        raise CellError(
            f"{quoted(text)} could mean {small:g} or {large:g}. Retype it as a number, without a thousands separator."
        )
    return readings[mark], rest


def plain_number(text: str, mark: str | None = None) -> float:
    """The number in a text that has no unit. Raises CellError otherwise."""
    number, rest = split_number(text, mark)
    if rest:
        raise CellError(f"found {quoted(text)}, but it must be a number.")
    return number


def window_mark() -> str:
    """The decimal mark that settles a doubtful number, such as 1.500, wherever it is typed in the window."""
    return "," if marks.decimal == "," else "."


def as_typed(cell: Value) -> str:
    """A cell as a box in the window shows it: a number or a factor gets the window's decimal mark."""
    if isinstance(cell, str) and not re.fullmatch(r"[*×] ?\d*\.\d+", cell.strip()):
        return cell
    return shown(cell).replace(".", window_mark())
