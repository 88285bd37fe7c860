"""The cells that a formula's text refers to."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from openpyxl.utils.cell import column_index_from_string

from solver.errors import column_letters

LAST_ROW, LAST_COLUMN = 1_048_576, 16_384
_COLUMN, _ROW = r"\$?[A-Za-z]{1,3}", r"\$?\d+"
_BRACKETS = r"\[(?:'.|[^\[\]']|\[(?:'.|[^\[\]'])*\])*\]"
_TOKEN = re.compile(
    r'"(?:[^"]|"")*"|#[A-Z/0]+[!?]?|'
    r"(?:(?P<sheet>'(?:[^']|'')+'|(?:\[\d+\])?[\w.]+(?::[\w.]+)?|\[\d+\])!)?"
    rf"(?:(?P<cells>{_COLUMN}{_ROW}(?::{_COLUMN}{_ROW})?|{_COLUMN}:{_COLUMN}|{_ROW}:{_ROW})(?![\w.(\[!])"
    rf"|(?P<name>[\w.\\?]+)(?P<call>\()?(?P<columns>{_BRACKETS})?|(?P<own_columns>{_BRACKETS})|(?P<joint>:))"
)
_CORNER = re.compile(r"(?:(\$?)([A-Za-z]+))?(?:(\$?)(\d+))?")


class Area(NamedTuple):
    """A rectangle of cells, by row and column number. As text it is an address such as A1:C4."""

    top: int
    left: int
    bottom: int
    right: int

    def __str__(self) -> str:
        first, last = f"{column_letters(self.left)}{self.top}", f"{column_letters(self.right)}{self.bottom}"
        return first if first == last else f"{first}:{last}"


WHOLE_SHEET = Area(1, 1, LAST_ROW, LAST_COLUMN)


def _corners(cells: str) -> list[tuple[str, ...]]:
    return [found.groups("") for each in cells.split(":") if (found := _CORNER.fullmatch(each))]


def area_of(cells: str, *, anywhere: bool = False) -> Area:
    """The area of an address such as `B2`, `B2:C9`, `B:C` or `2:9`.

    With `anywhere`, a row or column that has no `$` may be any, as in a defined name.
    """
    corners = _corners(cells)
    rows = [int(row) if row and (fixed or not anywhere) else 0 for _, _, fixed, row in corners]
    columns = [column_index_from_string(at) if at and (fixed or not anywhere) else 0 for fixed, at, _, _ in corners]
    top, bottom = (min(rows), max(rows)) if rows and all(rows) else (1, LAST_ROW)
    left, right = (min(columns), max(columns)) if columns and all(columns) else (1, LAST_COLUMN)
    return Area(top, left, bottom, right)


def tokens(formula: str) -> Iterator[re.Match[str]]:
    """The references, names and functions in a formula, as matches with the groups of `_TOKEN`."""
    return (token for token in _TOKEN.finditer(formula) if token.lastgroup)


def sheet_of(token: re.Match[str]) -> str:
    """The sheet that a token names, unquoted and in lower case; nothing if it names none."""
    name = token["sheet"] or ""
    return (name[1:-1].replace("''", "'") if name.startswith("'") else name).casefold()


def _with_cells(formula: str, new: Callable[[re.Match[str]], str]) -> str:
    return _TOKEN.sub(
        lambda token: token[0].removesuffix(token["cells"]) + new(token) if token["cells"] else token[0], formula
    )


def shifted(formula: str, down: int, right: int) -> str:
    """The formula as it reads when it is copied so many rows down and columns to the right."""

    def corner(column_fixed: str, letters: str, row_fixed: str, row: str) -> str:
        if letters and not column_fixed:
            letters = column_letters((column_index_from_string(letters) + right - 1) % LAST_COLUMN + 1)
        if row and not row_fixed:
            row = str((int(row) + down - 1) % LAST_ROW + 1)
        return f"{column_fixed}{letters}{row_fixed}{row}"

    return _with_cells(formula, lambda token: ":".join(corner(*each) for each in _corners(token["cells"])))


def redirected(formula: str, move: Callable[[str, Area], Area]) -> str:
    """The formula with each area that names its sheet put where `move` says. Its `$` signs are kept."""

    def cells(token: re.Match[str]) -> str:
        old = area_of(token["cells"])
        new = move(sheet_of(token), old) if token["sheet"] else old
        if new == old:
            return token["cells"]
        corners = _corners(token["cells"])
        ends = [(corners[0], new.top, new.left), (corners[-1], new.bottom, new.right)][: len(corners)]
        return ":".join(
            f"{column_fixed}{column_letters(column) if letters else ''}{row_fixed}{row if digits else ''}"
            for (column_fixed, letters, row_fixed, digits), row, column in ends
        )

    return _with_cells(formula, cells)
