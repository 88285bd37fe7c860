"""Opening a map file, packed or not. Its format is told by its content, and not by its name."""

import bz2
import gzip
import re
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path, PurePosixPath
from typing import IO

from solver.errors import StudyError, refusal
from solver.places.options import MOST_FILE_BYTES, MapOptions
from solver.places.reading import gdal
from solver.places.reading.geojson import geojson_layers
from solver.places.reading.layer import Layer
from solver.places.reading.tables import table_layers

FORMATS = "GeoPackage, Shapefile, GeoJSON, FlatGeobuf, OpenStreetMap extracts, and CSV or Excel with coordinates"
SUFFIXES = (".gpkg", ".shp", ".geojson", ".json", ".geojsonl", ".fgb", ".osm", ".pbf", ".csv", ".xlsx", ".xls", ".gz")
_SHAPEFILE = (".shp", ".shx", ".dbf", ".prj", ".cpg")
_DEEPEST_PACKING = 2


class _Folder:
    """A temporary folder of copies under plain names. GDAL sees only these, so no name can send it elsewhere."""

    def __init__(self, path: Path) -> None:
        self.path, self.bytes, self.files = path, 0, 0

    def new(self) -> Path:
        self.files += 1
        return self.path / f"file{self.files}"

    def copy(self, stream: IO[bytes] | gzip.GzipFile | bz2.BZ2File, target: Path, name: str) -> Path:
        with target.open("wb") as copy:
            while chunk := stream.read(1 << 20):
                self.bytes += len(chunk)
                if self.bytes > MOST_FILE_BYTES:
                    limit = f"{MOST_FILE_BYTES / 1e9:g} GB"
                    raise refusal(f'"{name}" is larger than the limit of {limit}. Cut out the town in a GIS first.')
                copy.write(chunk)
        return target

    def copy_with(self, path: Path, endings: dict[str, str], name: str) -> Path:
        """Copies the files beside `path` whose names are the keys, in any case. The values end their new names."""
        stem = self.new()
        for each in path.parent.iterdir():
            if ending := endings.get(each.name.lower()):
                with each.open("rb") as stream:
                    self.copy(stream, stem.with_name(stem.name + ending), name)
        return stem


def _from_zip(path: Path, name: str, folder: _Folder, options: MapOptions, depth: int) -> list[Layer]:
    with zipfile.ZipFile(path) as packed:
        if "[Content_Types].xml" in packed.namelist():
            return table_layers(path, name, options)
        stems: dict[str, Path] = {}
        found = []
        for member in packed.infolist():
            inner = PurePosixPath(member.filename.replace("\\", "/"))
            suffix = inner.suffix.lower()
            if suffix in (*SUFFIXES, *_SHAPEFILE, ".zip") and not inner.name.startswith("."):
                stem = stems.setdefault(str(inner.with_suffix("")).lower(), folder.new())
                with packed.open(member) as stream:
                    copy = folder.copy(stream, stem.with_suffix(suffix), name)
                found += [(copy, inner.name)] * (suffix not in _SHAPEFILE[1:])
    return _from_several(found, name, folder, options, depth + 1)


def _from_several(
    files: list[tuple[Path, str]], name: str, folder: _Folder, options: MapOptions, depth: int
) -> list[Layer]:
    """The layers of several files. A table or JSON that cannot be read is skipped if another file holds a map."""
    layers, faults = [], []
    for path, inner in files:
        try:
            layers += _layers(path, inner, folder, options, depth)
        except StudyError as fault:
            if path.suffix.lower() not in (".csv", ".json", ".xlsx", ".xls"):
                raise
            faults.append(fault)
    if not layers:
        raise faults[0] if faults else refusal(f'"{name}" holds no map. heatplan reads {FORMATS}.')
    return layers


def _layers(path: Path, name: str, folder: _Folder, options: MapOptions, depth: int = 0) -> list[Layer]:
    """The layers of one file, whose format is told by its first bytes."""
    with path.open("rb") as stream:
        head = stream.read(4096)
    text = head.removeprefix(b"\xef\xbb\xbf").lstrip(b" \t\r\n\x1e")
    own = path.name.lower()
    if not text:
        raise refusal(f'"{name}" is empty.')
    if head.startswith((b"PK\x03\x04", b"\x1f\x8b", b"BZh91AY")) and depth > _DEEPEST_PACKING:
        raise refusal(f'"{name}" is packed too many times over. Unpack it first.')
    if head.startswith(b"PK\x03\x04"):
        return _from_zip(path, name, folder, options, depth)
    if head.startswith(b"\x1f\x8b") or re.match(rb"BZh\d1AY", head):
        with gzip.GzipFile(path) if head[0] == 0x1F else bz2.BZ2File(path) as packed:
            copy = folder.copy(packed, folder.new(), name)
        return _layers(copy, re.sub(r"(?i)\.(gz|bz2)$", "", name), folder, options, depth + 1)
    if head.startswith(b"\0\0\x27\x0a"):
        endings = {path.stem.lower() + suffix: suffix for suffix in _SHAPEFILE} | {own: ".shp"}
        return gdal.shapefile_layers(folder.copy_with(path, endings, name).with_suffix(".shp"), name)
    if head.startswith(b"SQLite format 3\0") and head[68:70] == b"GP":
        endings = {own: ".gpkg", f"{own}-wal": ".gpkg-wal"}  # the second holds what an open GIS has just saved
        return gdal.plain_layers(folder.copy_with(path, endings, name).with_suffix(".gpkg"), name)
    if head.startswith(b"fgb\x03"):
        return gdal.plain_layers(folder.copy_with(path, {own: ".fgb"}, name).with_suffix(".fgb"), name)
    if head[6:15] == b"OSMHeader":
        return gdal.osm_layers(folder.copy_with(path, {own: ".pbf"}, name).with_suffix(".pbf"), name)
    if re.match(rb"(<\?xml[^>]*>\s*)?(<!--.*?-->\s*)*<osm[\s>]", text, re.DOTALL):
        return gdal.osm_layers(folder.copy_with(path, {own: ".osm"}, name).with_suffix(".osm"), name)
    if text.startswith(b"{"):
        with path.open("rb") as stream:
            return geojson_layers(folder.copy(stream, folder.new(), name).read_bytes(), name)
    if text.startswith((b"<", b"SQLite", b"%PDF", b"\x89PNG", b"II*", b"PAR1", b"7z", b"Rar!")) or own.endswith(".shp"):
        raise refusal(f'"{name}" is damaged, or of a kind that heatplan does not read. It reads {FORMATS}.')
    return table_layers(path, name, options)


@contextmanager
def _told_plainly(name: str) -> Iterator[None]:
    try:
        yield
    except (zipfile.BadZipFile, gzip.BadGzipFile, zlib.error, EOFError, NotImplementedError, RuntimeError) as error:
        raise refusal(f'"{name}" is damaged or password-protected ({error}).') from None
    except OSError as error:
        raise refusal(f'"{name}" cannot be read: {error.strerror or error}.') from None


def read_layers(path: Path, options: MapOptions) -> list[Layer]:
    """Every layer of a file on this computer, or of the files in a folder. Raises StudyError."""
    with _told_plainly(path.name), tempfile.TemporaryDirectory(prefix="heatplan", ignore_cleanup_errors=True) as made:
        folder = _Folder(Path(made))
        if path.is_dir():
            files = [(each, each.name) for each in sorted(path.iterdir()) if each.suffix.lower() in SUFFIXES]
            return _from_several(files, path.name, folder, options, 0)
        if not path.is_file():
            raise refusal(f'There is no file "{path}".')
        if path.suffix.lower() in _SHAPEFILE[1:]:
            main = next((each for each in map(path.with_suffix, (".shp", ".SHP")) if each.is_file()), None)
            if main is None:
                raise refusal(f'"{path.name}" is only a part of a Shapefile. Put "{path.stem}.shp" beside it.')
            path = main
        return _layers(path, path.name, folder, options)
