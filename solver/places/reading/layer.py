"""A layer of a map file: shapes with columns, whichever format they came from."""

import math
import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

import numpy as np
import shapely
from numpy.typing import NDArray

from solver.places.options import MapQuestionError
from solver.study.study import Bools, Floats, Ints
from solver.text.cells import CellError
from solver.text.names import fold, squash
from solver.text.numbers import decimal_mark, readings_of, split_number
from solver.text.units import split_header

Array: TypeAlias = NDArray[Any]  # of shapely's geometries, or of a column's cells
POINTS, LINES, AREAS = range(3)


def mended_text(text: str, code_page: str = "cp1252") -> str:
    """Repair text that was read a byte at a time, or that was once taken for Western although it was UTF-8."""
    if text.isascii():
        return text
    for wrong in ("latin-1", "cp1252"):
        with suppress(UnicodeEncodeError):
            raw = text.encode(wrong)
            try:
                return mended_text(raw.decode())
            except UnicodeDecodeError as error:
                if error.reason == "unexpected end of data" and raw[error.start] in b"\xc2\xc3":
                    return raw.decode(errors="ignore")  # a Shapefile cuts long text, even within a letter
                return raw.decode(code_page, errors="replace") if code_page and wrong == "latin-1" else text
    return text


def _text(cell: object) -> str:
    if isinstance(cell, float):
        return "" if math.isnan(cell) else f"{cell:.15g}"
    return "" if cell is None else " ".join(str(cell).split())


@dataclass(frozen=True, eq=False)
class Layer:
    """Shapes, and columns with a cell for each. A shape that could not be read is None."""

    file: str
    name: str
    shapes: Array
    columns: Mapping[str, Array]
    crs: str = ""  # as the file states it
    code_page: str = ""  # of text that was read a byte at a time
    mark: str | None = None  # the decimal mark of numbers that are held as text, if the file shows it
    open_street_map: bool = False

    def __len__(self) -> int:
        return len(self.shapes)

    def only(self, kept: Bools | Ints) -> "Layer":
        """The layer with just these rows."""
        return replace(self, shapes=self.shapes[kept], columns={k: cells[kept] for k, cells in self.columns.items()})

    def count(self, dimension: int) -> int:
        """How many of its shapes are POINTS, LINES or AREAS."""
        return int((shapely.get_dimensions(self.shapes) == dimension).sum())

    def named(self, names: Iterable[str]) -> list[str]:
        """Its columns that have one of these names, whatever their case, punctuation and unit, in the names' order."""
        own = [(squash(split_header(fold(column))[0]), column) for column in self.columns]
        return [column for name in map(squash, names) for plain, column in own if plain == name]

    def column(self, typed: str, option: str) -> str:
        """The column that the planner means by a header or a part of one. Asks for `option` if that is not clear."""
        wanted = squash(typed)
        found = (
            [each for each in self.columns if each == typed]
            or [each for each in self.columns if squash(each) == wanted]
            or self.named([typed])
            or [each for each in self.columns if wanted and wanted in squash(each)]
            or [each for each in self.columns if len(each.encode()) >= 10 and wanted.startswith(squash(each))]  # cut
        )
        if len(found) == 1:
            return found[0]
        fault = "has several columns like" if found else "has no column"
        raise MapQuestionError(f'"{self.file}" {fault} "{typed}". Which is meant?', option, *(found or self.columns))

    def texts(self, column: str) -> list[str]:
        """A column as tidy text. Blank cells are empty."""
        cells = [cell if isinstance(cell, str) else _text(cell) for cell in self.columns[column].tolist()]
        tidy = {cell: _text(mended_text(cell, self.code_page)) for cell in set(cells)}
        return [tidy[cell] for cell in cells]

    def numbers(self, column: str) -> Floats:
        """A column as numbers, with NaN for whatever is none."""
        return _numbers(self.columns[column], self.mark, split_header(column)[1], f'"{column}" of "{self.file}"')


def _numbers(cells: Array, mark: str | None, unit: str, where: str) -> Floats:
    """Cells as numbers, which may repeat the header's `unit`. Asks if nothing settles what `1,234` is."""
    if cells.dtype.kind in "fiu":
        return np.where(np.isfinite(cells), cells, np.nan).astype(float)
    listed = cells.tolist()
    texts = {cell for cell in listed if isinstance(cell, str)}
    mark = decimal_mark(text for text in texts if not text.isdigit()) or mark

    def number(text: str) -> float:
        if re.fullmatch(r"-?[0-9]+" if mark == "," else r"-?[0-9]+(\.[0-9]{1,2}|\.[0-9]{4,})?", text):
            return float(text)
        if mark is None and len(set(readings_of(text))) > 1:
            question = f'"{text}" in {where} can be read in two ways. Which is the decimal mark?'
            raise MapQuestionError(question, "decimal", "point", "comma")
        try:
            value, rest = split_number(text, mark)
        except CellError:
            return math.nan
        return value if fold(rest) in ("", "m", "m2", "°", fold(unit), fold(unit).partition("/")[0]) else math.nan

    read = {text: number(text) for text in sorted(texts)}
    found = np.array(
        [read[cell] if isinstance(cell, str) else cell if isinstance(cell, int | float) else np.nan for cell in listed],
        dtype=float,
    )
    return np.where(np.isfinite(found), found, np.nan)


def cells_of(values: Iterable[object]) -> Array:
    """A column, or a layer's shapes, from a list."""
    return np.fromiter(values, dtype=object)


def single_lines(shapes: Array) -> tuple[Array, Ints]:
    """The parts of lines that have a length, and which shape each is from."""
    parts, owners = shapely.get_parts(shapes, return_index=True)
    lengths = shapely.length(parts)
    real = np.isfinite(lengths) & (lengths > 0)
    return parts[real], owners[real]
