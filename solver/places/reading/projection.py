"""Finding out where on earth a layer lies, and turning its coordinates into metres on the ground."""

import warnings
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
import pyproj.network
import shapely
from pyproj import CRS, Transformer
from pyproj.aoi import AreaOfInterest
from pyproj.database import query_crs_info
from pyproj.enums import PJType
from pyproj.exceptions import ProjError

from solver.errors import refusal
from solver.places.options import MapQuestionError
from solver.places.reading.layer import AREAS, Array, Layer, single_lines
from solver.places.remarks import Kind, Remarks
from solver.study.study import Floats

pyproj.network.set_network_enabled(False)  # type: ignore[attr-defined]

DEGREES = "EPSG:4326"
_BEYOND_AREA_OF_USE = 7.0  # degrees: countries stretch one zone over all their land
_SAMPLE = 300
_METRES_PER_DEGREE = 111_200


@lru_cache(maxsize=256)
def _crs(text: str) -> CRS | None:
    """The coordinate system that a text names. None if it is unknown, or not tied to the earth."""
    with suppress(ProjError), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        crs = CRS.from_user_input(text).to_2d()
        return crs if crs.is_geographic or crs.is_projected else None
    return None


@lru_cache(maxsize=256)
def _transformer(start: str, end: str) -> Transformer:
    return Transformer.from_crs(_crs(start), _crs(end), always_xy=True)


@lru_cache(maxsize=256)
def crs_name(text: str) -> str:
    """A coordinate system's short name, such as EPSG:25832; or its whole definition, if it has no number."""
    crs = _crs(text)
    code = crs.to_authority(min_confidence=70) if crs else None
    return DEGREES if code == ("OGC", "CRS84") else ":".join(code) if code else text


def _title(text: str) -> str:
    crs, name = _crs(text), crs_name(text)
    return crs.name if crs and len(name) > 30 else name


def checked_crs(typed: str) -> str:
    """The projection that the planner has named. Raises StudyError if there is no such."""
    text = f"EPSG:{typed.strip()}" if typed.strip().isdigit() else typed.strip()
    if text and _crs(text) is None:
        raise MapQuestionError(f'"{typed}" is not a known projection. Give its EPSG number.', "crs", "EPSG:25832")
    return text


@dataclass(frozen=True)
class Reading:
    """One way to understand a layer's coordinates."""

    crs: str
    swapped: bool = False

    def to(self, crs: str, points: Floats) -> Floats:
        """The points in another system. Those that have no place in it are infinite."""
        east, north = points.T[::-1] if self.swapped else points.T
        try:
            return np.column_stack(_transformer(self.crs, crs).transform(east.tolist(), north.tolist()))
        except ProjError:
            return np.full_like(points, np.inf)

    def is_plausible(self, points: Floats) -> bool:
        """Whether the points then lie where the system is used, and spread as a town does."""
        crs = _crs(self.crs)
        middle = np.median(points, axis=0, keepdims=True)
        if crs is None or crs.is_geographic != _look_like_degrees(points):
            return False
        ((east, north),) = self.to(DEGREES, middle)
        if not (abs(east) <= 180 and abs(north) <= 84):
            return False
        known = crs.area_of_use or getattr(_crs(crs_name(self.crs)), "area_of_use", None)
        if known is None or crs.is_geographic:
            return True
        width = (known.east - known.west) % 360 or 360
        within = (east - known.west + _BEYOND_AREA_OF_USE) % 360 <= width + 2 * _BEYOND_AREA_OF_USE
        return bool(within and known.south - _BEYOND_AREA_OF_USE <= north <= known.north + _BEYOND_AREA_OF_USE)


def _look_like_degrees(points: Floats) -> bool:
    low, high = np.percentile(points, [20, 80], axis=0)
    return bool(np.abs(np.median(points, axis=0)).max() <= 180 and (high - low).max() < 5)


def _sample(layer: Layer, count: int = _SAMPLE) -> Floats:
    points = shapely.get_coordinates(layer.shapes)
    points = points[np.isfinite(points).all(axis=1)]
    if not len(points):
        raise refusal(f'"{layer.file}" has no usable shapes or coordinates.')
    return points[:: max(len(points) // count, 1)]


def _skew(layer: Layer, reading: Reading) -> float:
    """How far the footprints' corners are from square. Degrees in the wrong order shear them."""
    chosen = layer.shapes[shapely.get_dimensions(layer.shapes) == AREAS]
    points, owner = shapely.get_coordinates(chosen[:: max(len(chosen) // _SAMPLE, 1)], return_index=True)
    points = points[:, ::-1] if reading.swapped else points
    if len(points) < 50:
        return 0.0
    walls = np.diff(points, axis=0) @ [np.cos(np.radians(np.nanmedian(points[:, 1]))), 1j]
    corners = (owner[2:] == owner[:-2]) & (abs(walls[1:] * walls[:-1]) > 0)
    return float(np.mean(np.minimum(abs(np.sin(2 * np.angle(walls[1:] * walls[:-1].conj())[corners])), 0.5)))


def _readings(layer: Layer, systems: Sequence[str]) -> list[Reading]:
    """The plausible ways to read a layer's coordinates in these systems or in degrees, the likeliest first."""
    points, found = _sample(layer), []
    for crs in dict.fromkeys(filter(None, (*systems, DEGREES))):
        both = [each for each in (Reading(crs), Reading(crs, True)) if each.is_plausible(points)]
        if both[1:] and _look_like_degrees(points) and _skew(layer, both[1]) < 0.6 * _skew(layer, both[0]):
            both.reverse()
        found += both
    return found


def _near(points: Floats, others: Floats, reach: float) -> bool:
    """Whether a tenth of the points, in degrees, have one of the others within so many metres."""
    points, others = (each[np.isfinite(each).all(axis=1)] for each in (points, others))
    if not len(points) or not len(others):
        return False
    scale = _METRES_PER_DEGREE * np.array([np.cos(np.radians(np.median(points[:, 1]))), 1])
    tree = shapely.STRtree(np.asarray(shapely.points(others * scale)))
    close = tree.query_nearest(shapely.points(points * scale), max_distance=reach, all_matches=False)
    return bool(close.shape[1] >= 0.1 * len(points))


def _fitting_systems(points: Floats, others: Floats, reach: float) -> Iterator[str]:
    """The systems in which these points would lie near the others, which are in degrees."""
    east, north = np.median(others, axis=0)
    local = query_crs_info("EPSG", PJType.PROJECTED_CRS, AreaOfInterest(east, north, east, north))
    middle = np.median(points, axis=0)
    for each in local:
        with suppress(ProjError), warnings.catch_warnings():
            warnings.simplefilter("ignore")
            there = np.array(pyproj.Proj(f"EPSG:{each.code}")(east, north))  # far quicker than a Transformer
            for reading in (Reading(f"EPSG:{each.code}"), Reading(f"EPSG:{each.code}", True)):
                close = np.hypot(*(there[:: -1 if reading.swapped else 1] - middle)) < 50_000
                if close and _near(reading.to(DEGREES, points), others, reach):
                    yield reading.crs


def _which_crs(layer: Layer, others: Floats | None = None, reach: float = 0) -> MapQuestionError:
    points = _sample(layer)
    east, north = np.median(points, axis=0)
    fitting = list(_fitting_systems(points, others, reach)) if others is not None else []
    fault = (
        f"do not fit the projection that it states, {_title(layer.crs)}"
        if _crs(layer.crs)
        else "have no stated projection"
    )
    question = f'The coordinates of "{layer.file}", such as {east:.7g} and {north:.7g}, {fault}. Which are they in?'
    fitting.sort(key=lambda crs: not crs.startswith("EPSG:258"))  # Europe's usual ones first
    return MapQuestionError(question, "crs", *fitting[:6])


def _where(layer: Layer, reading: Reading) -> str:
    east, north = np.median(reading.to(DEGREES, _sample(layer)), axis=0)
    return f'"{layer.file}" lies at {abs(north):.3f}° {"NS"[int(north < 0)]}, {abs(east):.3f}° {"EW"[int(east < 0)]}'


def _tell(layer: Layer, reading: Reading, given: str, remarks: Remarks) -> None:
    if _crs(layer.crs) and crs_name(layer.crs) != crs_name(reading.crs):
        remarks.add(Kind.CRS_REPLACED, file=layer.file, stated=_title(layer.crs), crs=_title(reading.crs))
    elif not _crs(layer.crs) and reading.crs != given:
        kind = Kind.DEGREES_ASSUMED if crs_name(reading.crs) == DEGREES else Kind.CRS_BORROWED
        remarks.add(kind, file=layer.file, crs=_title(reading.crs))
    remarks.add(Kind.AXES_SWAPPED, reading.swapped, file=layer.file)


@dataclass(frozen=True, eq=False)
class Ground:
    """A plane that touches the earth at the town's centre, so that its metres are true and its north is up."""

    crs: str
    buildings: Reading
    systems: tuple[str, ...]  # those that the files and the planner name
    given: str
    town: Floats  # some of the buildings, in degrees

    def shapes(self, layer: Layer, reading: Reading) -> Array:
        """A layer's shapes on this plane. Those with a point that has no place on it are None."""
        points, owner = shapely.get_coordinates(layer.shapes, return_index=True)
        moved = reading.to(self.crs, points).reshape(-1, 2)
        lost = np.asarray(~np.isfinite(moved).all(axis=1))
        shapes: Array = shapely.set_coordinates(layer.shapes.copy(), np.where(lost[:, None], 0, moved))
        shapes[owner[lost]] = None
        return shapes

    def placed(self, layer: Layer, reach: float, remarks: Remarks) -> Layer:
        """A further layer on this plane. It must come within `reach` metres of the buildings."""
        own = _readings(layer, (layer.crs, self.given, *self.systems))
        points = _sample(layer, 100_000)
        for reading in own:
            if _near(self.town, reading.to(DEGREES, points), reach):
                _tell(layer, reading, self.given, remarks)
                return replace(layer, shapes=self.shapes(layer, reading))
        if not own or own[0].crs not in (layer.crs, DEGREES):
            raise _which_crs(layer, self.town, reach)
        raise refusal(
            f"{_where(layer, own[0])}, which is not where the buildings are. Check the file and its projection."
        )

    def point(self, east: float, north: float, reach: float) -> Floats | None:
        """Typed coordinates on this plane, in whichever system and order puts them nearest the town."""
        typed = np.array([[east, north]])
        readings = [Reading(crs, swapped) for crs in (*self.systems, DEGREES) for swapped in (False, True)]
        places = [each.to(self.crs, typed)[0] for each in readings if each.is_plausible(typed)]
        return next((place for place in places if np.hypot(*place) < reach), None)

    def in_file_terms(self, place: Floats) -> str:
        """A place on this plane, as the planner could type it for the source."""
        ((east, north),) = Reading(self.crs).to(self.buildings.crs, place[None])
        decimals = 5 if abs(north) <= 90 else 0
        return f"{east:.{decimals}f},{north:.{decimals}f}"


def _agreeing(buildings: Layer, streets: Layer, given: str) -> tuple[Reading, Reading]:
    """The likeliest readings that put the streets among the buildings."""
    reach = 400.0
    houses, ways = _sample(buildings), _sample(streets, 100_000)
    ours = _readings(buildings, (given, buildings.crs, streets.crs))
    theirs = _readings(streets, (streets.crs, given, buildings.crs))
    if len(ways) < 1000 and len(lines := single_lines(streets.shapes)[0]):  # a straight one has points only at its ends
        ways = shapely.get_coordinates(shapely.segmentize(lines, shapely.length(lines).max() / 50))
    placed = [(each, each.to(DEGREES, ways)) for each in theirs]
    trust = 2 if _crs(buildings.crs) or buildings.count(AREAS) else 1  # a table's x and y are soonest mixed up
    for at, other_at in sorted(np.ndindex(len(ours), len(theirs)), key=lambda pair: trust * pair[0] + 2 * pair[1]):
        if _near(ours[at].to(DEGREES, houses), placed[other_at][1], reach):
            return ours[at], theirs[other_at]
    sure = [bool(own) and own[0].crs in (layer.crs, DEGREES) for layer, own in ((buildings, ours), (streets, theirs))]
    if not sure[0] and not (ours and ours[0].crs == given):
        raise _which_crs(buildings, placed[0][1] if sure[1] else None, reach)
    town = ours[0].to(DEGREES, houses)
    if not theirs or (not sure[1] and theirs[0].crs != given):
        raise _which_crs(streets, town, 5 * reach)
    fitting = _which_crs(buildings, placed[0][1], reach).answers or _which_crs(streets, town, 5 * reach).answers
    apart = (
        f"The buildings and the streets do not overlap: {_where(buildings, ours[0])}, and {_where(streets, theirs[0])}."
    )
    if fitting:
        raise MapQuestionError(f"{apart} They would in another projection. Which is the right one?", "crs", *fitting)
    raise refusal(f"{apart} Check that the files are of the same town, and their projections.")


def on_the_ground(
    buildings: Layer, streets: Layer | None, given: str, remarks: Remarks
) -> tuple[Ground, Layer, Layer | None]:
    """The town's plane, and both layers on it. `given` is the projection that the planner has named, if any."""
    other = None
    if streets is not None:
        reading, other = _agreeing(buildings, streets, given)
    elif own := _readings(buildings, (given, buildings.crs)):
        reading = own[0]
    elif given:
        question = _which_crs(buildings)
        raise MapQuestionError(f"{_title(given)} does not fit. {question}", "crs", *question.answers)
    else:
        raise _which_crs(buildings)
    town = reading.to(DEGREES, _sample(buildings))
    east, north = np.median(town[np.isfinite(town).all(axis=1)], axis=0)
    plane = f"+proj=tmerc +lat_0={north:.2f} +lon_0={east:.2f} +k=1 +datum=WGS84 +units=m +no_defs"
    systems = tuple(filter(None, (reading.crs, other.crs if other else "", given)))
    ground = Ground(plane, reading, systems, given, town)
    _tell(buildings, reading, given, remarks)
    if streets is not None and other is not None:
        if (streets.file, other) != (buildings.file, reading):
            _tell(streets, other, given, remarks)
        streets = replace(streets, shapes=ground.shapes(streets, other))
    return ground, replace(buildings, shapes=ground.shapes(buildings, reading)), streets
