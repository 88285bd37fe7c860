"""The lines that a pipe may follow, as short straight segments."""

from dataclasses import dataclass, fields
from functools import cached_property

import numpy as np
import shapely

from solver.errors import refusal
from solver.places.footprints import missing
from solver.places.reading.layer import Array, Layer, cells_of, single_lines
from solver.places.remarks import Kind, Remarks
from solver.places.vocabulary import COLUMNS, NOT_WAYS, WAYS, Way, meanings
from solver.study.study import Bools, Floats, Ints

_LONGEST_SEGMENT = 50  # m
_MARGIN = 2_000  # m around the buildings and the source, in which a pipe might run


@dataclass(frozen=True, eq=False)
class Segments:
    """Straight pieces of streets or pipes. Each field has a value for every one."""

    starts: Floats
    ends: Floats
    ways: Ints  # a Way
    names: Array
    lines: Ints  # the same for the segments of one line

    def __len__(self) -> int:
        return len(self.ways)

    def only(self, kept: Bools | Ints) -> "Segments":
        """Just these segments."""
        return Segments(*(getattr(self, field.name)[kept] for field in fields(self)))

    def plus(self, other: "Segments") -> "Segments":
        """These and the others."""
        joined = [np.concatenate([getattr(self, each.name), getattr(other, each.name)]) for each in fields(self)]
        joined[-1][len(self) :] += self.lines.max(initial=0) + 1
        return Segments(*joined)

    @cached_property
    def shapes(self) -> Array:
        """The segments as shapely's lines."""
        return np.asarray(shapely.linestrings(np.stack([self.starts, self.ends], axis=1)))

    @cached_property
    def tree(self) -> shapely.STRtree:
        """An index for finding the segments near a shape."""
        return shapely.STRtree(self.shapes)


def segments_of(shapes: Array, ways: Ints, names: Array) -> Segments:
    """Cut lines into short segments, each with its way and name. One that is there twice is kept as the better way."""
    parts, owners = single_lines(shapes)
    points, lines = shapely.get_coordinates(shapely.segmentize(parts, _LONGEST_SEGMENT), return_index=True)
    at = np.flatnonzero((lines[1:] == lines[:-1]) & (np.hypot(*np.diff(points, axis=0).T) > 1e-3))
    at = at[np.argsort(ways[owners[lines[at]]], kind="stable")]
    marks = np.column_stack([points[at] + points[at + 1], abs(points[at] - points[at + 1])]).round(1)
    at = np.sort(at[np.unique(marks, axis=0, return_index=True)[1]])
    return Segments(points[at], points[at + 1], ways[owners[lines[at]]], names[owners[lines[at]]], lines[at])


def ways_of(layer: Layer) -> Ints:
    """What kind of way each line is, by the strictest of the columns that tell."""
    ways = np.full(len(layer), Way.STREET, dtype=np.int64)
    highway = layer.named(["highway"])
    for column in highway or layer.named(COLUMNS["way"]):
        ways = np.maximum(ways, meanings(layer.texts(column), WAYS, Way.STREET))

    for column in highway[:1] if layer.named(NOT_WAYS) else ():
        blank = cells_of(layer.texts(column)) == ""
        ways[blank & ~blank.all()] = Way.BARRED
    for column in layer.named(["motorroad"]):
        ways[cells_of(layer.texts(column)) == "yes"] = Way.BARRED
    return ways


def _names(layer: Layer) -> Array:
    for column in layer.named(COLUMNS["name"]):
        names = cells_of(text if any(map(str.isalpha, text)) else "" for text in layer.texts(column))
        if len(set(names)) > 2:
            return names
    return cells_of([""] * len(layer))


def usable_streets(layer: Layer, places: Floats, remarks: Remarks) -> Segments:
    """The streets around these places that a pipe may follow, from a layer in metres."""
    lost = missing(layer.shapes)
    remarks.add(Kind.NO_SHAPE, lost.sum(), file=layer.file)
    box = shapely.box(*places.min(axis=0) - _MARGIN, *places.max(axis=0) + _MARGIN)
    near = layer.only(~lost & shapely.intersects(shapely.envelope(layer.shapes), box))
    ways = ways_of(near)
    remarks.add(Kind.BARRED_WAYS, (ways == Way.BARRED).sum())
    allowed = ways != Way.BARRED
    shapes = near.shapes[allowed]
    leaving = ~shapely.contains(box, shapely.envelope(shapes)) & (shapely.length(shapes) > 0)
    shapes[leaving] = shapely.clip_by_rect(shapes[leaving], *box.bounds)
    found = segments_of(shapes, ways[allowed], _names(near)[allowed])
    if not len(found):
        raise refusal(f'"{layer.file}" has no street near the buildings that a pipe may follow.')
    return found
