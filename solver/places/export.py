"""A plan's districts and pipes as a GeoPackage or as GeoJSON, for the town's GIS.

A GeoPackage has a layer for each, in the projection of the planner's buildings. GeoJSON is in degrees, as its standard
asks, and tells the two apart by the attribute `layer`.
"""

import json
import sqlite3
import tempfile
from collections.abc import Sequence
from contextlib import closing, suppress
from pathlib import Path

import numpy as np
import shapely

from solver.errors import SaveError, refusal
from solver.files import read_shared, write_atomically
from solver.model.plan import Plan
from solver.places.reading.gdal import add_layer
from solver.places.reading.projection import DEGREES, Reading
from solver.results.map_features import Attributes, features_of
from solver.study.shapes import Line, Shapes
from solver.study.study import Study

_MARK = "Districts and pipes of a plan from heatplan"
_LAYERS = {"districts", "pipes"}
_TEXTS = ("name", "kind", "fed_by", "heating", "currency")
_WHOLE = ("buildings", "network_from", "in_service", "laid", "dn")
_Layers = dict[str, list[tuple[shapely.Geometry, Attributes]]]


def check_export(study: Study, path: Path) -> Shapes:
    """Check that an export can be made, and return the study's shapes.

    Raises StudyError if it has none, and SaveError for a file that cannot be written.
    """
    if path.suffix.lower() not in (".gpkg", ".geojson"):
        raise SaveError(f'"{path.name}" must end in .gpkg or .geojson.')
    if study.shapes is None:
        raise refusal("The study has no map, so there are no shapes for a GIS. Make its districts from a map first.")
    if Path(f"{path}-wal").exists():  # SQLite would replay it into the new file
        raise SaveError(f'"{path.name}" is open in a GIS. Close it there, or save under another name.')
    return study.shapes


def holds_other_data(path: Path) -> bool:
    """Whether there is a file that we did not write, or to which layers have been added."""
    if not path.is_file() or not path.stat().st_size:
        return False
    with suppress(OSError, sqlite3.Error):
        if _MARK.encode() not in read_shared(path):
            return True
        if path.suffix.lower() == ".geojson":
            return False
        with closing(sqlite3.connect(f"{path.absolute().as_uri()}?immutable=1", uri=True)) as package:
            return not {name for (name,) in package.execute("SELECT table_name FROM gpkg_contents")} <= _LAYERS
    return True


def _route(lines: Sequence[Line]) -> shapely.MultiLineString:
    """A pipe's lines, without those that rounding has left no length, which a GIS calls invalid."""
    return shapely.MultiLineString([line for line in lines if np.ptp(line, axis=0).any()])


def _layers(plan: Plan, shapes: Shapes, crs: str) -> _Layers:
    def moved(shape: shapely.Geometry) -> shapely.Geometry:
        return shapely.transform(shape, lambda points: Reading(shapes.crs).to(crs, points).reshape(-1, 2))

    def whole(area: shapely.Geometry) -> shapely.Geometry:
        """Rounding to half a metre can make an outline touch itself."""
        valid = shapely.make_valid(area, method="structure", keep_collapsed=False)
        return shapely.orient_polygons(shapely.MultiPolygon([p for p in shapely.get_parts(valid) if not p.is_empty]))

    features = features_of(plan, shapes)
    return {
        "districts": [
            (whole(moved(shapely.MultiPolygon([(outer, holes) for outer, *holes in shape.outline]))), own)
            for shape, own in features.districts
        ],
        "pipes": [(moved(_route(shape.lines)), own) for shape, own in features.pipes],
    }


def _geojson(layers: _Layers, credit: str) -> bytes:
    features = [
        {
            "type": "Feature",
            "properties": {"layer": name, **own},
            "geometry": json.loads(shapely.to_geojson(shapely.transform(shape, lambda points: points.round(8)))),
        }
        for name, listed in layers.items()
        for shape, own in listed
    ]
    head = {"type": "FeatureCollection", "description": _MARK} | ({"attribution": credit} if credit else {})
    return json.dumps(head | {"features": features}, ensure_ascii=False, allow_nan=False).encode()


def _column(name: str, values: Sequence[object]) -> np.ma.MaskedArray:
    blank = [each is None for each in values]
    if name in _TEXTS or name.rpartition("_")[0] == "heating":
        return np.ma.MaskedArray(np.array(values, dtype=object), blank)
    return np.ma.MaskedArray(np.array([each or 0 for each in values], np.int32 if name in _WHOLE else float), blank)


def _geopackage(layers: _Layers, crs: str, credit: str) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "plan.gpkg")
        for name, listed in ((name, listed) for name, listed in layers.items() if listed):
            columns = {column: _column(column, [own[column] for _, own in listed]) for column in listed[0][1]}
            add_layer(path, name, [shape for shape, _ in listed], columns, crs, f"{_MARK}. {credit}".strip())
        return path.read_bytes()


def export_plan(plan: Plan, path: Path) -> None:
    """Write the plan as a GeoPackage or GeoJSON, by the file's ending. Raises as `check_export`, before writing."""
    shapes = check_export(plan.study, path)
    if path.suffix.lower() == ".geojson":
        write_atomically(path, _geojson(_layers(plan, shapes, DEGREES), shapes.credit))
    else:
        write_atomically(path, _geopackage(_layers(plan, shapes, shapes.file_crs), shapes.file_crs, shapes.credit))
