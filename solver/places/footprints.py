"""Tidying a layer's shapes: mending the broken, and leaving out what is no building or cannot be placed."""

from dataclasses import replace

import numpy as np
import shapely

from solver.places.reading.layer import AREAS, POINTS, Array, Layer
from solver.places.remarks import Kind, Remarks
from solver.study.study import Bools, Floats

_FARTHEST_FROM_TOWN = 100_000  # m


def centres(shapes: Array) -> Floats:
    """A row of x and y for each shape, none of which may be missing."""
    return shapely.get_coordinates(shapely.centroid(shapes))


def missing(shapes: Array) -> Bools:
    """Which shapes are not there, or have no points."""
    return np.asarray(shapely.is_missing(shapes) | shapely.is_empty(shapes))


def mended(layer: Layer, remarks: Remarks) -> Layer:
    """The layer, with outlines that cross themselves redrawn, and those with no area turned into points."""
    shapes = layer.shapes.copy()
    broken = (shapely.get_dimensions(shapes) == AREAS) & ~shapely.is_valid(shapes)
    redrawn = shapely.make_valid(shapes[broken], method="structure", keep_collapsed=False)
    shapes[broken] = np.where(shapely.is_empty(redrawn), shapely.centroid(shapes[broken]), redrawn)
    remarks.add(Kind.SHAPES_MENDED, broken.sum(), file=layer.file)
    return replace(layer, shapes=shapes)


def only_buildings(layer: Layer, remarks: Remarks) -> Layer:
    """The layer without what is not tagged as a building. One from OpenStreetMap may hold fields and bus stops."""
    column = next(iter(layer.named(["building"])), "")
    others = layer.named(["landuse", "natural", "leisure", "amenity", "highway", "boundary", "place", "osm_id", "@id"])
    if not column or not others:
        return layer
    tagged = np.array(layer.texts(column), dtype=object) != ""
    remarks.add(Kind.NOT_BUILDINGS, (~tagged).sum() * tagged.any())
    return layer.only(tagged) if tagged.any() else layer


def strays(places: Floats) -> Bools:
    """Which places are too far from the town to belong to it, as after a slip in typing a coordinate."""
    distances = np.hypot(*(places - np.median(places, axis=0)).T)
    return np.asarray(distances > min(max(20_000, 5 * np.percentile(distances, 90)), _FARTHEST_FROM_TOWN))


def repeats(shapes: Array, *alike: Floats) -> Bools:
    """Which footprints are an earlier one over again, with the same figures. Points may be flats at one address."""
    marks = np.column_stack([centres(shapes).round(1), shapely.area(shapes).round(), *alike])
    again = np.ones(len(shapes), dtype=bool)
    again[np.unique(np.nan_to_num(marks), axis=0, return_index=True)[1]] = False
    return np.asarray(again & (shapely.get_dimensions(shapes) != POINTS))
