"""GeoJSON. It is read without GDAL, which would follow a link in it, and gives up on text that is not UTF-8."""

import json
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import shapely
from shapely.errors import ShapelyError
from shapely.geometry import shape

from solver.errors import refusal
from solver.places.reading.layer import Layer, cells_of

_MOST_COLUMNS = 300


def _documents(text: str) -> Iterator[Any]:
    """The JSON documents in a text: the whole of it, or else one on each line."""
    try:
        yield json.loads(text, strict=False)
    except ValueError:
        yield from (json.loads(line) for line in text.replace("\x1e", "").split("\n") if line.strip())


def _shape(geometry: Any) -> shapely.Geometry | None:
    try:
        return shape(geometry)
    except (ShapelyError, ValueError, TypeError, LookupError, AttributeError):
        return None


def _part(document: Any, key: str) -> dict[str, Any]:
    found = document.get(key) if isinstance(document, dict) else None
    return found if isinstance(found, dict) else {}


def geojson_layers(content: bytes, file: str) -> list[Layer]:
    """The one layer of a GeoJSON file. Its standard says degrees, but many files hold metres, so none is assumed."""
    try:
        text = content.decode("utf-8-sig")
    except UnicodeDecodeError:
        text = content.decode("cp1252", errors="replace")
    try:
        documents = [each for each in _documents(text) if isinstance(each, dict)]
        features = [each for document in documents for each in document.get("features", [document])]
    except (ValueError, TypeError, RecursionError):
        raise refusal(f'"{file}" is damaged or incomplete. Copy or export it again.') from None
    shapes = cells_of(_shape(_part(each, "geometry") or each) for each in features)
    if shapely.is_missing(shapes).all():
        raise refusal(f'"{file}" has no shapes that are written as GeoJSON. Export it as GeoJSON or GeoPackage.')
    rows = [_part(_part(each, "properties"), "tags") | _part(each, "properties") for each in features]
    names = [name for name, _ in Counter(name for row in rows for name in row).most_common(_MOST_COLUMNS)]
    columns = {name: cells_of(row.get(name) for row in rows) for name in names}
    stated = _part(_part(documents[0], "crs"), "properties")
    crs = str(stated.get("name") or (f"EPSG:{stated['code']}" if "code" in stated else ""))
    if not crs and abs(shapely.total_bounds(shapes)).max() <= 180:
        crs = "OGC:CRS84"
    return [Layer(file, Path(file).stem, shapely.force_2d(shapes), columns, crs, mark=".")]
