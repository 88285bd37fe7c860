"""The planner's own districts, from a column of the buildings or a layer of areas."""

from dataclasses import dataclass

import numpy as np
import shapely

from solver.errors import refusal
from solver.places.buildings import Buildings
from solver.places.districts import Cut, without_small_groups
from solver.places.footprints import mended, missing
from solver.places.graphs import renumbered
from solver.places.names import tidy
from solver.places.options import MapQuestionError
from solver.places.reading.layer import Array, Layer, cells_of
from solver.places.remarks import Kind, Remarks
from solver.places.vocabulary import COLUMNS
from solver.study.study import Ints
from solver.tables.limits import DISTRICTS
from solver.text.language import _
from solver.text.messages import quoted_names
from solver.text.names import fold

_JUST_OUTSIDE = 30  # m from an area, within which a building still belongs to it


@dataclass(frozen=True, eq=False)
class OwnAreas:
    """The districts that the planner has drawn or named."""

    cut: Cut
    names: list[str]
    outlines: Array  # None for one that they have not drawn


def _named(text: str) -> str:
    name = tidy(text)
    return _("Area {number}").format(number=name) if name and not any(map(str.isalpha, name)) else name


def _areas(buildings: Buildings, names: list[str], which: Ints, drawn: Array, remarks: Remarks) -> OwnAreas:
    """Districts from named areas. `which` has each building's index in `names`, or -1. Equal names are one area."""
    first: dict[str, int] = {}
    names, drawn = [*names, _("Other buildings")], np.append(drawn, cells_of([None]))
    area_of = np.array([first.setdefault(fold(name), at) for at, name in enumerate(names)])
    given = area_of[which]
    if (count := len(np.unique(given))) > 5 * DISTRICTS:
        raise refusal(f"There are {count:,} areas, and the limit is {DISTRICTS:,}. Choose a coarser division.")
    labels = without_small_groups(given, buildings.places, np.zeros(len(given), dtype=np.int64))
    kept = np.unique(labels)
    if len(kept) > DISTRICTS:
        raise refusal(f"There are {len(kept):,} areas, and the limit is {DISTRICTS:,}. Choose a coarser division.")
    small, empty = np.setdiff1d(given, kept), np.setdiff1d(area_of[:-1], given)
    remarks.add(Kind.SMALL_AREAS, len(small), areas=quoted_names(names[at] for at in small))
    remarks.add(Kind.EMPTY_AREAS, len(empty), areas=quoted_names(names[at] for at in empty))
    for label, outside in zip(*np.unique(labels[which < 0], return_counts=True), strict=True):
        remarks.add(Kind.OUTSIDE_AREAS, outside, district=names[label])
    now = np.full(len(names), -1)
    now[given] = labels
    outlines = cells_of(shapely.union_all(drawn[now[area_of] == label]) for label in kept)
    outlines[missing(outlines)] = None
    outlying = (kept == len(names) - 1) & (len(kept) > 1)
    return OwnAreas(Cut(renumbered(labels), outlying), [names[at] for at in kept], outlines)


def from_column(buildings: Buildings, layer: Layer, column: str, remarks: Remarks) -> OwnAreas:
    """Districts as a column of the buildings names them. `layer` is the one that the buildings came from."""
    texts = list(map(_named, layer.only(buildings.rows).texts(column)))
    numbers = {name: at for at, name in enumerate(filter(None, dict.fromkeys(texts)))}
    if not numbers:
        raise MapQuestionError(f'"{column}" is empty. Which column has the areas?', "areas", *layer.columns)
    which = np.array([numbers.get(text, -1) for text in texts])
    return _areas(buildings, list(numbers), which, cells_of([None] * len(numbers)), remarks)


def _names(layer: Layer, asked: str) -> list[str]:
    worded = [
        column
        for column in layer.columns
        if len(set(texts := layer.texts(column))) > len(texts) / 2 and any(map(str.isalpha, "".join(texts)))
    ]
    found = [layer.column(asked, "area_names")] if asked else layer.named(COLUMNS["name"])[:1] or worded
    if len(found) > 1:
        raise MapQuestionError(f'Which column of "{layer.file}" names the areas?', "area_names", *found)
    texts = layer.texts(found[0]) if found else [""] * len(layer)
    return [_named(text) or _named(str(number)) for number, text in enumerate(texts, 1)]


def from_layer(buildings: Buildings, layer: Layer, name_column: str, remarks: Remarks) -> OwnAreas:
    """Districts from a layer of areas in metres. Where two overlap, a building belongs to the smaller."""
    layer = mended(layer, remarks)
    layer = layer.only(shapely.area(layer.shapes) > 0)
    names, order = _names(layer, name_column), np.argsort(shapely.area(layer.shapes), kind="stable")
    points, tree = np.asarray(shapely.points(buildings.places)), shapely.STRtree(layer.shapes[order])
    which = np.full(len(buildings), len(layer))
    np.minimum.at(which, *tree.query(points, "intersects"))
    outside = np.flatnonzero(which == len(layer))
    near, area = tree.query_nearest(points[outside], max_distance=_JUST_OUTSIDE, all_matches=False)
    which[outside[near]] = area
    if (which == len(layer)).all():
        raise refusal(f'No building lies in an area of "{layer.file}". Check the file and its projection.')
    return _areas(buildings, names, np.append(order, -1)[which], layer.shapes, remarks)
