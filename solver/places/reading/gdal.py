"""The formats that GDAL reads for us: Shapefile, GeoPackage, FlatGeobuf and OpenStreetMap extracts. It writes one."""

import codecs
import re
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pyogrio
import shapely
from lxml import etree
from pyogrio.errors import DataLayerError, DataSourceError

from solver.errors import refusal
from solver.places.reading.layer import Array, Layer, cells_of, mended_text

_MOST_FEATURES = 3_000_000
_SETTINGS = {
    "CPL_VSIL_CURL_ALLOWED_FILENAME": "none",  # so no address may be opened
    "OGR_SQLITE_LOAD_EXTENSIONS": "",
    "OGR_GEOMETRY_ACCEPT_UNCLOSED_RING": True,
    "OSM_USE_CUSTOM_INDEXING": False,  # it fails on extracts that are not sorted
    "SHAPE_RESTORE_SHX": True,
}
_CODE_PAGES = {1: "cp437", 2: "cp850", 0x64: "cp852", 0x65: "cp866", 0xC8: "cp1250", 0xC9: "cp1251", 0xCB: "cp1253"}
_TAG = re.compile(r'"((?:[^"\\]|\\.)*)"=>"((?:[^"\\]|\\.)*)"')
_MOST_TAGS = 200


@contextmanager
def _gdal(name: str) -> Iterator[None]:
    """Run GDAL offline and without its warnings, which are of shapes that are mended or counted later."""
    pyogrio.set_gdal_config_options(_SETTINGS)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    except (DataSourceError, DataLayerError, ValueError, IndexError):
        raise refusal(f'"{name}" is damaged or incomplete. Copy or export it again.') from None


def _with_tags(columns: dict[str, Array]) -> dict[str, Array]:
    """The columns, with one for each of OpenStreetMap's tags that GDAL has packed into `other_tags`."""
    packed = columns.pop("other_tags", np.empty(0))
    rows: dict[str, dict[int, str]] = {}
    for index, text in enumerate(packed.tolist()):
        for key, value in _TAG.findall(text) if isinstance(text, str) else ():
            rows.setdefault(key, {})[index] = value
    for key in sorted(rows.keys() - columns.keys(), key=lambda key: (-len(rows[key]), key))[:_MOST_TAGS]:
        columns[key] = np.full(len(packed), None, dtype=object)
        columns[key][list(rows[key])] = cells_of(rows[key].values())
    return columns


def _read(path: Path, file: str, layer: str | None, code_page: str = "", **how: Any) -> Layer:
    try:
        about, _, shapes, cells = pyogrio.raw.read(
            str(path),
            layer=layer,
            force_2d=True,
            datetime_as_string=True,
            encoding="ISO-8859-1" if code_page else None,
            **how,
        )
    except UnicodeDecodeError:
        return _read(path, file, layer, "cp1252", **how)
    if shapes is None or len(shapes) > _MOST_FEATURES:
        raise refusal(f'"{file}" has no shapes, or more than {_MOST_FEATURES:,}. Cut out the town in a GIS first.')
    columns = {mended_text(name, code_page): each for name, each in zip(about["fields"], cells, strict=True)}
    crs = about["crs"] or ""
    name = layer or Path(file).stem
    return Layer(file, name, shapely.from_wkb(shapes, on_invalid="fix"), _with_tags(columns), crs, code_page)


def _code_page(path: Path) -> str:
    """The code page in which to read a Shapefile's text, if that turns out not to be UTF-8."""
    told, table = path.with_suffix(".cpg"), path.with_suffix(".dbf")
    name = told.read_text("latin-1").strip().lower() if told.exists() else ""
    try:
        known = codecs.lookup(re.sub(r"^(ansi |oem )?(?=\d)", "cp", re.sub(r"^8859-?", "iso8859-", name))).name
        if known.startswith(("cp", "iso8859")) and known != "iso8859-1":
            return known
    except (LookupError, ValueError):
        pass
    if name or not table.exists():
        return "cp1252"
    with table.open("rb") as stream:
        return _CODE_PAGES.get(stream.read(30)[-1], "cp1252") if table.stat().st_size else "cp1252"


def shapefile_layers(path: Path, file: str) -> list[Layer]:
    """The one layer of a Shapefile."""
    with _gdal(file):
        return [_read(path, file, None, _code_page(path))]


def plain_layers(path: Path, file: str) -> list[Layer]:
    """The layers that have shapes, of a GeoPackage or FlatGeobuf file."""
    with _gdal(file):
        layers = [_read(path, file, name) for name, shape in pyogrio.list_layers(str(path)) if shape]
    if not layers:
        raise refusal(f'"{file}" has no layer with shapes.')
    return layers


def _put_nodes_first(path: Path) -> None:
    """Sort an OSM file into nodes, ways and relations, as GDAL needs. Overpass often gives the reverse."""
    content = path.read_bytes()
    ways, relations = content.find(b"<way "), content.find(b"<relation ")
    if 0 <= ways < content.rfind(b"<node ") or 0 <= relations < content.rfind(b"<way "):
        root = etree.fromstring(content, etree.XMLParser(resolve_entities=False, no_network=True, recover=True))
        root[:] = [each for kind in ("node", "way", "relation") for each in root.iterfind(kind)]
        path.write_bytes(etree.tostring(root, encoding="utf-8", xml_declaration=True))


def osm_layers(path: Path, file: str) -> list[Layer]:
    """The buildings and the ways of an OpenStreetMap extract."""
    if path.suffix == ".osm":
        _put_nodes_first(path)
    with _gdal(file):
        buildings = _read(path, file, "multipolygons", where="building IS NOT NULL")
        streets = _read(path, file, "lines", where="highway IS NOT NULL")
    return [
        replace(buildings, name="buildings", open_street_map=True),
        replace(streets, name="streets", open_street_map=True),
    ]


def add_layer(
    path: Path, name: str, shapes: Sequence[Any], columns: Mapping[str, np.ma.MaskedArray], crs: str, about: str
) -> None:
    """Write shapes of one kind into a GeoPackage, which is made if there is none. A masked cell is blank."""
    pyogrio.raw.write(
        str(path),
        shapely.to_wkb(shapes),
        [each.data for each in columns.values()],
        list(columns),
        field_mask=[np.ma.getmaskarray(each) for each in columns.values()],
        layer=name,
        driver="GPKG",
        geometry_type=shapes[0].geom_type,
        crs=crs,
        dataset_options={"VERSION": "1.2"},  # older programs warn of a newer one
        layer_options={"DESCRIPTION": about},
    )
