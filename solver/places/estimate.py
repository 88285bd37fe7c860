"""A building's heat use, estimated from its floor area, use and age.

The figures per m² are those of TABULA and EPISCOPE (Institut Wohnen und Umwelt and partners) for Germany: space heating
and hot water, q_h_nd + q_w_nd. To 2009 they are the averages of the stock as it stands, refurbished or not
(DE.N.SFH-TH and DE.N.MFH-AB, SyAv.001), and after that the example buildings DE.N.SFH.11 and DE.N.MFH.11. All other
figures here are assumptions of ours.
"""

import numpy as np
import shapely
from scipy.spatial import KDTree

from solver.places.footprints import centres
from solver.places.reading.layer import Array
from solver.places.vocabulary import Use
from solver.study.study import Bools, Floats, Ints

LAST_YEARS = (1978, 1994, 2009)  # of each class of age but the newest
HOUSES_KWH_PER_M2 = (179, 132, 87, 92)
FLATS_KWH_PER_M2 = (144, 126, 92, 88)

USUAL_YEAR = 1985
STOREY_HEIGHT = 3.2  # m
_HEATED_SHARE = 0.85  # of the area within the outer walls' outsides
_HALL_SHARE = 0.5  # of what flats use for each m²
_LARGEST_HOUSE = 400  # m² of floor
_SMALLEST_HEATED = 35  # m² of footprint, for a building of unknown use
_SMALLEST_NAMED = 12  # and for any
_SMALLEST_HALL = 1500
_NEARBY = 70  # m


def unheated(uses: Ints, footprints: Floats) -> Bools:
    """Which buildings are garages, sheds and the like, by their use or their size. A point has no size."""
    smallest = np.where(uses == Use.UNKNOWN, _SMALLEST_HEATED, _SMALLEST_NAMED)
    return np.asarray((uses == Use.UNHEATED) | (footprints < smallest))


def built_over(shapes: Array, footprints: Floats) -> Floats:
    """The share of the ground around each building that other buildings cover."""
    places = centres(shapes)
    distances, nearest = KDTree(places).query(places, k=41, distance_upper_bound=_NEARBY)
    areas = np.append(np.minimum(np.nan_to_num(footprints), 600), 0)[np.asarray(nearest)[:, 1:]]
    reach = np.clip(np.asarray(distances)[:, -1], 20, _NEARBY)
    return np.asarray(areas.sum(axis=1) / (np.pi * reach**2))


def likely_uses(uses: Ints, footprints: Floats, storeys: Floats, cover: Floats) -> Ints:
    """A very large building in the open is a hall, unless it is known to be tall or lived in."""
    smallest = np.select([uses == Use.UNKNOWN, uses == Use.SERVICE], [_SMALLEST_HALL, 3 * _SMALLEST_HALL], np.inf)
    hall = (footprints > smallest) & ~(storeys > 2) & (cover < 0.15)
    return np.where(hall, Use.HALL, uses)


def likely_storeys(uses: Ints, footprints: Floats, cover: Floats) -> Floats:
    """Buildings are taller where they stand closer together, and an attic counts as half a storey."""
    by_cover = np.interp(cover, [0.12, 0.35], [1.5, 3.5])
    return np.select(
        [uses == Use.HALL, uses == Use.HOUSE, uses == Use.FLATS, footprints < 60],
        [1.0, np.minimum(by_cover, 2.5), np.maximum(by_cover, 3), np.minimum(by_cover, 2)],
        np.maximum(by_cover, np.interp(footprints, [200, 400], [1.5, 2])),
    )


def floor_areas(footprints: Floats, storeys: Floats) -> Floats:
    """The heated floor area in m², from the footprint and the storeys."""
    return footprints * storeys * _HEATED_SHARE


def kwh_per_m2(uses: Ints, floor_area: Floats, built: Floats) -> Floats:
    """The yearly heat use per m² of floor, by use and age. Offices, shops and schools are taken as flats."""
    age = np.searchsorted(LAST_YEARS, np.nan_to_num(built, nan=USUAL_YEAR))
    house = (uses == Use.HOUSE) | (np.isin(uses, (Use.UNKNOWN, Use.DWELLING)) & (floor_area <= _LARGEST_HOUSE))
    each = np.where(house, np.take(HOUSES_KWH_PER_M2, age), np.take(FLATS_KWH_PER_M2, age))
    return np.asarray(each * np.where(uses == Use.HALL, _HALL_SHARE, 1.0))


def footprint_areas(shapes: Array) -> Floats:
    """Each footprint's area in m², and NaN for a point."""
    areas = shapely.area(shapes)
    return np.where(areas > 0, areas, np.nan)
