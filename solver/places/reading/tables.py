"""CSV and Excel tables whose rows have coordinates, or shapes written as WKT."""

import re
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import numpy as np
import shapely

from solver.errors import StudyError, refusal
from solver.places.options import MapOptions, MapQuestionError
from solver.places.reading.layer import Array, Layer, cells_of
from solver.series.rows import Rows, read_sheets
from solver.text.names import fold, is_total
from solver.text.numbers import decimal_mark, is_numeric

_EAST = (
    "x|lon|long|lng|longitude|easting|east|rechtswert|rw|ostwert|ost|längengrad|laengengrad|längd|longitud|öst|øst|itä"
)
_NORTH = "y|lat|latitude|northing|north|hochwert|hw|nordwert|nord|breitengrad|bredd|latitud|norr|pohjoinen"
_AROUND = "(?:koord(?:inate?)?|coord(?:inate)?|utm|gk|wgs|etrs|point|pos|geo|centroid|wert|sweref|[0-9])*"
_WEAK_PAIRS = (("e", "n"), ("länge", "breite"))  # the second may be a building's length and width
_WKT = re.compile(r"(?i)\s*(?:SRID=(\d+);)?\s*((?:MULTI)?(?:POINT|LINESTRING|POLYGON)\s*[ZM]*\s*\(.*)", re.DOTALL)
_HEADER_SEARCH_ROWS = 30


def _axis(header: str, names: str) -> bool:
    plain = re.sub(r"[(\[].*|[\W_]", "", fold(header))
    return bool(re.fullmatch(f"{_AROUND}(?:{names}){_AROUND}", plain))


def _pairs(headers: list[str]) -> list[tuple[str, str]]:
    """Pairs of headers that are named as east and north."""
    for east, north in ((_EAST, _NORTH), *_WEAK_PAIRS):
        easts, norths = ([each for each in headers if _axis(each, names)] for names in (east, north))
        if easts and norths:
            return list(zip(easts, norths, strict=False))
    return []


def _header_row(rows: Rows) -> int:
    """The index of the header: the first row that names coordinates, or else the first about as wide as the table."""
    top = rows[:_HEADER_SEARCH_ROWS]
    widths = [sum(cell != "" for cell in row) for row in top]
    wide = next(at for at, width in enumerate(widths) if width >= 0.6 * max(widths))
    return next((at for at, row in enumerate(top) if _pairs(list(map(str, row)))), wide)


def _table(rows: Rows, file: str, name: str, decimal: str) -> Layer:
    """A sheet's columns, still without shapes."""
    top = _header_row(rows)
    headers = [" ".join(str(cell).split()) for cell in rows[top]]
    body = [
        row
        for row in rows[top + 1 :]
        if any(cell != "" for cell in row) and row != rows[top] and not (row[1:2] == [""] and is_total(str(row[0])))
    ]
    columns: dict[str, Array] = {}
    for at, header in enumerate(headers):
        if header:
            title = f"{header} {at + 1}" if header in columns else header
            columns[title] = cells_of(row[at] if at < len(row) else "" for row in body)
    shown = decimal_mark(cell for row in body[:500] for cell in row if isinstance(cell, str))
    mark = {"point": ".", "comma": ","}.get(decimal, shown)
    return Layer(file, name, cells_of([None] * len(body)), columns, mark=mark)


def _written_shapes(table: Layer) -> Layer | None:
    for column, cells in table.columns.items():
        if any(_WKT.match(str(cell)) for cell in cells[:50]):
            found = [_WKT.match(str(cell)) for cell in cells]
            shapes = shapely.from_wkt(cells_of(each and each[2] for each in found), on_invalid="fix")
            crs = next((f"EPSG:{each[1]}" for each in found if each and each[1]), "")
            others = {name: each for name, each in table.columns.items() if name != column}
            return replace(table, shapes=shapely.force_2d(shapes), columns=others, crs=crs)
    return None


def _with_shapes(table: Layer, asked: str) -> Layer | None:
    pairs = _pairs(list(table.columns))
    if asked.count(",") == 1 and (not pairs or all(table.named([each]) for each in asked.split(","))):
        east, north = (table.column(each.strip(), "xy") for each in asked.split(","))
    elif written := _written_shapes(table):
        return written
    elif pairs:
        east, north = pairs[0]
    else:
        return None
    places = np.column_stack([table.numbers(east), table.numbers(north)])
    usable = np.isfinite(places).all(axis=1) & places.any(axis=1)
    return replace(table, shapes=np.where(usable, np.asarray(shapely.points(places)), np.array(None)))


def table_layers(path: Path, file: str, options: MapOptions) -> list[Layer]:
    """A layer for each sheet that has coordinates. Asks for their columns if none has."""
    try:
        sheets = [rows for rows in read_sheets(path) if any(rows)]
    except StudyError as error:
        raise refusal(f'"{file}": {error}') from None
    names = [f"sheet {number}" for number in range(1, len(sheets) + 1)] if sheets[1:] else [Path(file).stem]
    tables = [_table(rows, file, name, options.decimal) for rows, name in zip(sheets, names, strict=False)]
    tables = sorted(filter(len, tables), key=len, reverse=True)
    layers: list[Layer] = []
    for table in tables:
        try:
            layers += filter(None, [_with_shapes(table, options.xy)])
        except MapQuestionError:
            if table is tables[0]:
                raise
    if layers:
        return layers
    numeric = [name for table in tables[:1] for name, cells in table.columns.items() if is_numeric(cells[0])]
    if len(numeric) < 2:
        raise refusal(f'"{file}" is no map, and no table with a header row and coordinates. Addresses will not do.')
    guesses = [f"{east},{north}" for east, north in pairwise(numeric)]
    raise MapQuestionError(f'Which two columns of "{file}" hold the coordinates, east and north?', "xy", *guesses)
