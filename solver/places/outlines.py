"""An outline for each district, around its buildings and clear of its neighbours."""

import numpy as np
import shapely
from scipy.spatial import Delaunay, KDTree

from solver.places.buildings import Buildings
from solver.places.graphs import components, members, neighbours, sums
from solver.places.reading.layer import AREAS, LINES, Array, cells_of
from solver.study.shapes import Line, Polygon
from solver.study.study import Floats, Ints

_MARGIN = 25  # m beyond the buildings
_WIDEST_BAY = 160  # m between buildings, up to which the land between is inside
_SMALLEST_HOLE = 30_000  # m²
_LARGEST_SPECK = 2_500  # m²
_LARGE_BUILDING = 500  # m² of footprint, from which its walls count and not just its centre
_SMOOTHING = 22  # m


def _points(buildings: Buildings, districts: Ints) -> tuple[Floats, Ints]:
    """Points that stand for the buildings, no two alike, and the district of each."""
    large = np.flatnonzero(shapely.area(buildings.shapes) > _LARGE_BUILDING)
    walls = shapely.segmentize(shapely.simplify(buildings.shapes[large], 5), 40)
    corners, owners = shapely.get_coordinates(walls, return_index=True)
    corners += 0.1 * (buildings.places[large[owners]] - corners)
    points, labels = np.vstack([buildings.places, corners]), np.append(districts, districts[large[owners]])
    first = np.unique(np.column_stack([points.round(), labels]), axis=0, return_index=True)[1]
    return points[first] + np.random.default_rng(0).uniform(-0.2, 0.2, (len(first), 2)), labels[first]


def _areas(shape: shapely.Geometry) -> Array:
    parts = shapely.get_parts(shapely.get_parts(shape))
    return np.asarray(parts[(shapely.get_dimensions(parts) == AREAS) & ~shapely.is_empty(parts)])


def _built_land(points: Floats) -> shapely.Geometry:
    """The land between and just around the points."""
    alone, land = np.ones(len(points), dtype=bool), []
    if len(points) > 3:
        corners = Delaunay(points - points.mean(axis=0)).simplices
        sides = np.linalg.norm(points[corners] - points[np.roll(corners, 1, axis=1)], axis=2)
        close = corners[sides.max(axis=1) < _WIDEST_BAY]
        alone[close] = False
        land = [shapely.coverage_union_all(shapely.polygons(points[close]))] if len(close) else []
    around = shapely.union_all(
        shapely.buffer([*land, *np.asarray(shapely.points(points[alone]))], 3 * _MARGIN, quad_segs=4)
    )
    filled = [
        shapely.Polygon(part.exterior, [hole for hole in part.interiors if shapely.Polygon(hole).area > _SMALLEST_HOLE])
        for part in _areas(around.buffer(-2 * _MARGIN, quad_segs=4))
    ]
    return shapely.simplify(shapely.union_all(filled), 3)


def _without_specks(points: Floats, labels: Ints, cells: Array) -> Ints:
    """The labels, with a house or two in the midst of another district drawn as part of that one."""
    pairs = neighbours(points)
    patches = components(len(points), pairs[labels[pairs[:, 0]] == labels[pairs[:, 1]]])
    areas = sums(patches, shapely.area(cells))[patches]
    largest = np.zeros(labels.max() + 1)
    np.maximum.at(largest, labels, areas)
    speck = (areas < _LARGEST_SPECK) & (areas < largest[labels])
    tidied = labels.copy()
    tidied[speck] = labels[~speck][KDTree(points[~speck]).query(points[speck])[1]]
    return tidied


def outlines_of(buildings: Buildings, districts: Ints) -> Array:
    """Each district's built land, as far as it is nearer to its own buildings than to another's."""
    points, labels = _points(buildings, districts)
    frame = shapely.box(*points.min(axis=0) - 500, *points.max(axis=0) + 500)
    cells = shapely.get_parts(shapely.voronoi_polygons(shapely.multipoints(points), extend_to=frame, ordered=True))
    own = members(_without_specks(points, labels, cells), districts.max() + 1)
    exact = cells_of(shapely.coverage_union_all(cells[each]) for each in own)
    smooth = shapely.coverage_simplify(exact, _SMOOTHING, simplify_boundary=False)
    outlines = []
    for each, reach in zip(own, shapely.make_valid(smooth), strict=True):
        parts = _areas(shapely.intersection(_built_land(points[each]), reach))
        inhabited = shapely.intersects(parts, shapely.multipoints(points[each]))
        outlines.append(shapely.multipolygons(parts[inhabited] if inhabited.any() else parts))
    return cells_of(outlines)


def apart(outlines: Array) -> Array:
    """The outlines, each without what a smaller one covers."""
    outlines, tree, areas = outlines.copy(), shapely.STRtree(outlines), shapely.area(outlines)
    for one, other in tree.query(outlines, "intersects").T.tolist():
        if (areas[other], other) < (areas[one], one):
            outlines[one] = shapely.multipolygons(_areas(shapely.difference(outlines[one], tree.geometries[other])))
    return outlines


def label_of(outline: shapely.Geometry, otherwise: Floats) -> tuple[float, float]:
    """The point that lies deepest inside an outline's largest part."""
    parts = _areas(outline)
    widest = shapely.maximum_inscribed_circle(parts[shapely.area(parts).argmax()], 5) if len(parts) else None
    east, north = widest.coords[0] if widest else otherwise
    return round(east), round(north)


def rings_of(outline: shapely.Geometry) -> tuple[Polygon, ...]:
    """An outline as the workbook keeps it: rings of points to the half metre, and still valid."""
    parts = shapely.orient_polygons(_areas(shapely.set_precision(outline, 0.5)))
    return tuple(tuple(map(shapely.get_coordinates, shapely.get_rings(part))) for part in parts)


def lines_of(starts: Floats, ends: Floats, tolerance: float = 1.0) -> tuple[Line, ...]:
    """Straight segments, joined into as few lines as possible and simplified to `tolerance` metres."""
    if not len(starts):
        return ()
    joined = shapely.line_merge(
        shapely.multilinestrings(np.asarray(shapely.linestrings(np.stack([starts, ends], axis=1))))
    )
    parts = shapely.simplify(shapely.get_parts(joined), tolerance)
    points, owners = shapely.get_coordinates(parts[shapely.get_dimensions(parts) == LINES], return_index=True)
    return tuple(np.split(points, np.flatnonzero(np.diff(owners)) + 1)) if len(points) else ()
