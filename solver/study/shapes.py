"""The shapes that a study's maps are drawn from, and how they are packed as text for its workbook.

Coordinates are metres east and north on the ground, around the town's centre: draw them as they are, with equal axes
and north up. `Shapes.crs` turns them into any other system. Nothing here tells of a single building.
"""

import base64
import json
import zlib
from collections import Counter
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from solver.study.declaration import DISTRICTS, PIPES
from solver.tables.table import Draft, Table
from solver.text.cells import one_line, shown
from solver.text.names import fold

Line: TypeAlias = NDArray[np.float64]  # a row of x and y for each point
Polygon: TypeAlias = tuple[Line, ...]  # closed rings: the outer one anticlockwise, then its holes clockwise
Written: TypeAlias = Mapping[str, Sequence[Mapping[str, str | float]]]  # rows by sheet, each with its cells by column

_LAYOUT = 1  # saved workbooks hold it: keep reading it
_STEPS_PER_METRE = 2
_MOST_BYTES = 200_000_000


@dataclass(frozen=True, eq=False)
class Stretch:
    """Some neighbouring streets of one district, with at least five buildings, for the map of heat per metre."""

    lines: tuple[Line, ...]
    length: float  # m
    heat_use: float  # GWh/year

    @property
    def kwh_per_metre(self) -> float:
        """The heat sold in a year for each metre of trench."""
        return self.heat_use * 1e6 / max(self.length, 1.0)


@dataclass(frozen=True, eq=False)
class DistrictShape:
    """A district on the map. Its figures are the map's: the study's row may have been edited since."""

    name: str
    outline: tuple[Polygon, ...]  # overlaps no other district's
    label: tuple[float, float]  # a point inside it
    hectares: float
    buildings: int
    heat_use: float  # GWh/year
    street_length: float  # m of trench in its streets, trunks that its buildings stand along included
    service_length: float  # m
    fed_by: str  # the pipe that is its mains
    outlying: bool = False  # scattered buildings, kept apart so that they do not burden their neighbours
    stretches: tuple[Stretch, ...] = ()


@dataclass(frozen=True, eq=False)
class PipeShape:
    """The route of a trunk, or of all the mains of a district."""

    name: str
    lines: tuple[Line, ...]
    length: float  # m
    fed_by: str  # blank for the plant
    trunk: bool


@dataclass(frozen=True, eq=False)
class Shapes:
    """All that is drawn on a study's maps."""

    crs: str  # of these coordinates, as PROJ text
    file_crs: str  # of the planner's buildings, such as EPSG:25832: the one to export in
    districts: tuple[DistrictShape, ...]
    pipes: tuple[PipeShape, ...]
    sources: tuple[tuple[float, float], ...]  # none where the heat comes from existing pipes
    existing: tuple[Line, ...] = ()  # the pipes that were there, if the routes start from them
    streets: tuple[Line, ...] = ()  # a background
    routed: bool = True  # False if there were no streets, so that routes and lengths are estimates
    credit: str = ""  # to print under a map, if its data ask for that
    written: Written = field(default_factory=dict, repr=False)  # the rows that the map wrote, to find later edits

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        """West, south, east and north of the districts, pipes and sources."""
        points = np.vstack(
            [
                np.reshape(self.sources, (-1, 2)),
                *(polygon[0] for district in self.districts for polygon in district.outline),
                *(line for pipe in self.pipes for line in pipe.lines),
            ]
        )
        (west, south), (east, north) = points.min(axis=0), points.max(axis=0)
        return float(west), float(south), float(east), float(north)


def _steps(lines: Sequence[Line]) -> list[list[int]]:
    """Each line with its points as steps from the one before, which pack far smaller."""
    return [np.diff(np.rint(line * _STEPS_PER_METRE), axis=0, prepend=0).astype(int).ravel().tolist() for line in lines]


def _lines(steps: list[list[int]]) -> tuple[Line, ...]:
    return tuple(np.reshape(each, (-1, 2)).cumsum(axis=0) / _STEPS_PER_METRE for each in steps)


def pack(shapes: Shapes) -> str:
    """The shapes as letters and digits, to the half metre."""
    districts = [
        vars(each)
        | {
            "outline": [_steps(polygon) for polygon in each.outline],
            "stretches": [vars(part) | {"lines": _steps(part.lines)} for part in each.stretches],
        }
        for each in shapes.districts
    ]
    fields = vars(shapes) | {
        "districts": districts,
        "pipes": [vars(pipe) | {"lines": _steps(pipe.lines)} for pipe in shapes.pipes],
        "existing": _steps(shapes.existing),
        "streets": _steps(shapes.streets),
    }
    return base64.b64encode(zlib.compress(json.dumps([_LAYOUT, fields], separators=(",", ":")).encode())).decode()


def _district(fields: dict[str, Any]) -> DistrictShape:
    unpacked = {
        "outline": tuple(map(_lines, fields["outline"])),
        "label": tuple(fields["label"]),
        "stretches": tuple(Stretch(**part | {"lines": _lines(part["lines"])}) for part in fields["stretches"]),
    }
    return DistrictShape(**fields | unpacked)


def unpack(text: str) -> Shapes | None:
    """The shapes in a text from `pack`, under the names that they were saved with. None if it is blank or damaged."""
    try:
        layout, fields = json.loads(zlib.decompressobj().decompress(base64.b64decode(text), _MOST_BYTES))
        unpacked = {
            "districts": tuple(map(_district, fields["districts"])),
            "pipes": tuple(PipeShape(**pipe | {"lines": _lines(pipe["lines"])}) for pipe in fields["pipes"]),
            "sources": tuple(map(tuple, fields["sources"])),
            "existing": _lines(fields["existing"]),
            "streets": _lines(fields["streets"]),
        }
        return Shapes(**fields | unpacked) if layout == _LAYOUT else None
    except (ValueError, TypeError, LookupError, RecursionError, zlib.error):
        return None


def _rows(table: Table | None, *columns: str) -> dict[str, tuple[str, ...]]:
    """Some cells of each row, by its name."""
    if table is None:
        return {}
    cells = zip(table.row_names(), *map(table.cells, columns), strict=True)
    return {one_line(name): tuple(fold(shown(cell)) for cell in rest) for name, *rest in cells if name}


def _pair(found: dict[str, str], old: Mapping[str, Hashable], new: Mapping[str, Hashable]) -> None:
    """Add to `found` each unmatched shape and row that share a mark, such as a length, which no other has."""
    taken = set(found.values())
    shapes = {name: mark for name, mark in old.items() if mark and name not in found}
    rows = {name: mark for name, mark in new.items() if mark and name not in taken}
    among_shapes, among_rows = Counter(shapes.values()), Counter(rows.values())
    row_with = {mark: name for name, mark in rows.items()}
    found |= {name: row_with[mark] for name, mark in shapes.items() if among_shapes[mark] == among_rows[mark] == 1}


def present_names(shapes: Shapes, draft: Draft) -> tuple[dict[str, str], dict[str, str]]:
    """What each district and each pipe of the map is called in the workbook now. Deleted ones are missing.

    A row is known by its name, and once renamed by its figures, or by the district or pipe that it is tied to.
    """
    district_rows = _rows(draft.own.tables.get(DISTRICTS), "Heat use", "Buildings", "Fed by")
    pipe_rows = _rows(draft.own.tables.get(PIPES), "Length")
    districts: dict[str, str] = {}
    pipes: dict[str, str] = {}

    def pair_districts(of_shape: Callable[[DistrictShape], Hashable], of_row: Callable[..., Hashable]) -> None:
        marks = {name: of_row(name, *cells) for name, cells in district_rows.items()}
        _pair(districts, {each.name: of_shape(each) for each in shapes.districts}, marks)

    pair_districts(lambda each: (shown(each.heat_use), str(each.buildings)), lambda _, heat, count, __: (heat, count))
    pair_districts(lambda each: fold(each.name), lambda name, *_: fold(name))
    pair_districts(lambda each: shown(each.heat_use), lambda _, heat, *__: heat)
    folded = {name: fold(name) for name in pipe_rows}
    _pair(pipes, {pipe.name: fold(pipe.name) for pipe in shapes.pipes}, folded)
    _pair(pipes, {pipe.name: (shown(pipe.length),) for pipe in shapes.pipes}, pipe_rows)
    pair_districts(lambda each: fold(pipes.get(each.fed_by, "")), lambda *cells: cells[-1])
    feeding = {
        each.fed_by: district_rows[districts[each.name]][2] for each in shapes.districts if each.name in districts
    }
    _pair(pipes, feeding, folded)
    return districts, pipes


def shapes_of(draft: Draft) -> Shapes | None:
    """The workbook's shapes, named as its rows are now. None if it has no map, or none of the map's districts."""
    shapes = unpack(draft.packed_map)
    if shapes is None:
        return None
    districts, pipes = present_names(shapes, draft)
    if not districts:
        return None
    return replace(
        shapes,
        districts=tuple(
            replace(each, name=districts[each.name], fed_by=pipes.get(each.fed_by, ""))
            for each in shapes.districts
            if each.name in districts
        ),
        pipes=tuple(
            replace(pipe, name=pipes[pipe.name], fed_by=pipes.get(pipe.fed_by, ""))
            for pipe in shapes.pipes
            if pipe.name in pipes
        ),
    )
