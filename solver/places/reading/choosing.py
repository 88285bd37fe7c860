"""Which of a file's layers hold the buildings, the streets, the source and the planner's areas."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely

from solver.places.options import MapQuestionError
from solver.places.reading.layer import AREAS, LINES, POINTS, Layer
from solver.text.names import fold, squash


@dataclass(frozen=True)
class Role:
    """What a layer is wanted for."""

    what: str
    option: str  # the field of MapOptions that names the layer
    dimensions: tuple[int, ...]
    names: str  # a pattern for what such a layer is often called

    def names_it(self, layer: Layer) -> bool:
        """Whether the layer is called as one of this role would be."""
        return bool(re.search(self.names, fold(layer.name)))


BUILDINGS = Role(
    "buildings", "layer", (AREAS, POINTS),
    "build|geb(ä|ae|a)ud|haus|häuser|house|footprint|bygg|bygn|rakennu|b[aâ]ti|pand|edifici|demand|consumer|bedarf",
)  # fmt: skip
STREETS = Role(
    "streets", "street_layer", (LINES,),
    "street|road|stra(ss|s)e|weg|way|gat(a|or|e)|väg|vej|tiet|katu|rue|route|verkehr",
)  # fmt: skip
SOURCE = Role(
    "source", "source_layer", (POINTS, LINES, AREAS),
    r"source|\bplants?\b|supply|quelle|heiz(kraft)?werk|erzeug|zentrale|värmeverk|pipe|leitung|wärmenetz|ledning",
)  # fmt: skip
OWN_AREAS = Role(
    "areas", "area_layer", (AREAS,), "area|district|zone|gebiet|quartier|bezirk|ortsteil|stadtteil|område|boundar|grenz"
)
_ROLES = (BUILDINGS, STREETS, SOURCE, OWN_AREAS)


def _without_collections(layer: Layer) -> Layer:
    """The layer, with each collection of shapes replaced by its parts of the highest dimension."""
    shapes = layer.shapes.copy()
    for index in np.flatnonzero(shapely.get_type_id(shapes) == shapely.GeometryType.GEOMETRYCOLLECTION):
        parts = shapely.get_parts(shapely.get_parts(shapes[index]))
        dimension = int(shapely.get_dimensions(shapes[index]))
        join = (shapely.multipoints, shapely.multilinestrings, shapely.multipolygons)[dimension]
        shapes[index] = join(parts[shapely.get_dimensions(parts) == dimension]) if len(parts) else None
    return replace(layer, shapes=shapes)


def _for_role(layer: Layer, role: Role) -> Layer:
    """The layer's rows that have the role's kind of shape. Rows with no shape stay, if most others fit."""
    layer = _without_collections(layer)
    dimensions = shapely.get_dimensions(layer.shapes)
    fits = np.isin(dimensions, role.dimensions)
    return layer.only(fits | ((dimensions < 0) & (fits.sum() >= (dimensions >= 0).sum() / 2)))


def layer_for(role: Role, layers: Sequence[Layer], asked: str = "", column: str = "") -> Layer | None:
    """The layer for a role, or None if no layer has its kind of shape. `column` is one that it should have.

    Raises MapQuestionError if several could be meant.
    """
    able = [layer for layer in layers if any(map(layer.count, role.dimensions))]
    names = [layer.name for layer in able]
    if asked:
        able = [layer for layer in able if squash(layer.name) == squash(asked)]
        if not able:
            raise MapQuestionError(f'No layer "{asked}" could hold the {role.what}. Which does?', role.option, *names)
    largest = max(map(len, able), default=0)
    for test in (
        lambda layer: column and any(squash(column) in squash(each) for each in layer.columns),
        lambda layer: role.names_it(layer),
        lambda layer: not any(other.names_it(layer) for other in _ROLES if other is not role),
        lambda layer: role is BUILDINGS and (layer.named(["building"]) or len(layer) >= largest / 20),
        lambda layer: role is STREETS and layer.named(["highway"]),
    ):
        able = list(filter(test, able)) or able
    if len(able) > 1:
        raise MapQuestionError(f"Which layer holds the {role.what}?", role.option, *(layer.name for layer in able))
    return _for_role(able[0], role) if able else None
