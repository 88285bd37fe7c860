"""All that the planner's files say of a town, on one plane: buildings, streets, the source and their own areas."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np
import shapely

from solver.errors import refusal
from solver.places import own_areas
from solver.places.buildings import Buildings, heated_buildings
from solver.places.footprints import centres, missing, only_buildings
from solver.places.options import MapOptions, MapQuestionError
from solver.places.own_areas import OwnAreas
from solver.places.reading.choosing import BUILDINGS, OWN_AREAS, SOURCE, STREETS, Role, layer_for
from solver.places.reading.files import read_layers
from solver.places.reading.layer import AREAS, LINES, Layer, cells_of
from solver.places.reading.projection import Ground, checked_crs, on_the_ground
from solver.places.remarks import Kind, Remarks
from solver.places.streets import Segments, segments_of, usable_streets
from solver.places.vocabulary import Way
from solver.study.study import Floats
from solver.text.messages import figure, whole
from solver.text.names import squash

_FARTHEST_SOURCE = 60_000  # m
_MOST_SOURCES = 20
_NUMBER = r"([-+]?\d+(?:[.,]\d+)?)"


@dataclass(frozen=True, eq=False)
class Site:
    """A town as it was read, before it is cut into districts."""

    ground: Ground
    buildings: Buildings
    streets: Segments | None
    sources: Floats  # a row of x and y for each; none if it is still to be chosen
    existing: Segments | None  # pipes
    areas: OwnAreas | None
    open_street_map: bool
    remarks: Remarks
    columns: tuple[str, ...] = ()  # of the buildings, to choose from


def _needed(role: Role, layers: list[Layer], asked: str, column: str = "") -> Layer:
    found = layer_for(role, layers, asked, column)
    if found is None:
        shapes = {"buildings": "footprints or points", "streets": "lines", "areas": "outlines"}.get(role.what, "shapes")
        raise refusal(f'"{layers[0].file}" has no {shapes}, so it cannot hold the {role.what}.')
    return found


def _typed_place(text: str) -> tuple[float, float] | None:
    found = re.fullmatch(rf"[(\s]*{_NUMBER}\s*(?:[;,]\s*|\s+){_NUMBER}[)\s]*", text)
    return (float(found[1].replace(",", ".")), float(found[2].replace(",", "."))) if found else None


def _sources(layer: Layer, ground: Ground, remarks: Remarks) -> tuple[Floats, Segments | None]:
    """The plants and the existing pipes in a layer. Points and outlines are plants, and lines are pipes."""
    shapes = ground.placed(layer, _FARTHEST_SOURCE, remarks).shapes
    shapes = shapes[~missing(shapes)]
    lines = shapes[shapely.get_dimensions(shapes) == LINES]
    existing = segments_of(lines, np.full(len(lines), Way.EXISTING_PIPE), cells_of([""] * len(lines)))
    if len(existing):
        remarks.add(Kind.FROM_PIPES, length=whole(shapely.length(lines).sum()))
        return np.empty((0, 2)), existing
    if len(shapes) > _MOST_SOURCES:
        question = f'"{layer.file}" has {len(shapes):,} places, too many to be plants. Where is the source?'
        raise MapQuestionError(question, "source")
    remarks.add(Kind.SEVERAL_SOURCES, len(shapes) > 1, number=len(shapes))
    return centres(shapes), None


def _check(options: MapOptions) -> None:
    if options.total is not None and not 0 < options.total < 1e5:
        raise refusal(f"The total heat use is in GWh a year, so it cannot be {options.total:g}.")
    if options.districts is not None and options.districts < 1:
        raise refusal("There must be at least one district.")
    if options.districts and (options.areas or options.area_layer):
        raise refusal("Give either your own areas or a number of districts, not both.")
    if options.unit and not options.heat:
        raise MapQuestionError("A unit is given, but not the column of heat use that it is for.", "heat")


def read_site(options: MapOptions, go_on: Callable[[], None] = lambda: None) -> Site:
    """Read the planner's files. `go_on` is called between the steps, and may raise to stop the work.

    Raises MapQuestionError where the files leave a doubt, and StudyError where they cannot be used.
    """
    _check(options)
    remarks, given = Remarks(), checked_crs(options.crs)
    read = cache(lambda path: read_layers(path, options))
    layers = read(options.buildings)
    go_on()
    houses = only_buildings(_needed(BUILDINGS, layers, options.layer, options.heat), remarks)
    beside = [each for each in layers if each.name != houses.name]
    if options.streets:
        ways: Layer | None = _needed(STREETS, read(options.streets), options.street_layer)
    else:
        able = [each for each in layers if options.street_layer or STREETS.names_it(each) or not SOURCE.names_it(each)]
        ways = layer_for(STREETS, able, options.street_layer)
    go_on()
    ground, houses, ways = on_the_ground(houses, ways, given, remarks)
    go_on()
    buildings = heated_buildings(houses, options, remarks)
    go_on()

    sources, existing = np.empty((0, 2)), None
    plants = [each for each in beside if SOURCE.names_it(each) and not STREETS.names_it(each)]
    if typed := _typed_place(options.source):
        if (place := ground.point(*typed, _FARTHEST_SOURCE)) is None:
            example = ground.in_file_terms(buildings.places[0])
            raise MapQuestionError(
                f"The source at {options.source} is not near the town. Where is it?", "source", example
            )
        sources = place[None]
    elif options.source or options.source_layer:
        found = _needed(SOURCE, read(Path(options.source)) if options.source else layers, options.source_layer)
        sources, existing = _sources(found, ground, remarks)
    elif len(plants) == 1 and len(plants[0]) == 1 and not plants[0].count(LINES):
        remarks.add(Kind.SOURCE_LAYER, layer=plants[0].name)
        sources, existing = _sources(plants[0], ground, remarks)
    away = max((np.hypot(*(buildings.places - each).T).min() for each in sources), default=0)
    remarks.add(Kind.SOURCE_FAR, away > 3_000, distance=figure(away / 1000, 2))

    areas = None
    if options.areas or options.area_layer:
        named = options.area_layer or next((e.name for e in beside if squash(e.name) == squash(options.areas)), "")
        is_file = options.areas not in houses.columns and bool(Path(options.areas).suffix)
        if is_file or (named and options.areas not in houses.columns):
            drawn = _needed(OWN_AREAS, read(Path(options.areas)) if is_file else beside, named)
            drawn = ground.placed(drawn.only(shapely.get_dimensions(drawn.shapes) == AREAS), 20_000, remarks)
            areas = own_areas.from_layer(buildings, drawn, options.area_names, remarks)
        else:
            areas = own_areas.from_column(buildings, houses, houses.column(options.areas, "areas"), remarks)

    streets = usable_streets(ways, np.vstack([buildings.places, sources]), remarks) if ways is not None else None
    tagged = any(
        each is not None and (each.open_street_map or each.named(["osm_id", "@id"])) for each in (houses, ways)
    )
    return Site(ground, buildings, streets, sources, existing, areas, tagged, remarks, tuple(houses.columns))
