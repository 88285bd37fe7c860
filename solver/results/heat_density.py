"""How much heat a town's buildings use for each hectare, and for each metre of street. No plan is needed."""

from bisect import bisect_right
from collections.abc import Sequence

from solver.study.declaration import District
from solver.study.shapes import DistrictShape, Stretch
from solver.study.study import Study

# The classes that German heat plans usually map.
PER_HECTARE = (70, 175, 415, 1050)  # MWh a year
PER_METRE = (700, 1500, 2000)  # kWh a year


def class_of(value: float, limits: Sequence[float]) -> int:
    """The number of the class that a value falls in. What is under the first limit is in class 0."""
    return bisect_right(limits, value)


def mwh_per_hectare(study: Study, district: DistrictShape) -> float:
    """A district's heat density, by the Heat use in the workbook, which may have been edited since the map."""
    return study.row(District, district.name).heat_use * 1000 / district.hectares


def kwh_per_metre(study: Study, district: DistrictShape, stretch: Stretch) -> float:
    """The heat use along a stretch of street, scaled to its district's Heat use in the workbook."""
    return stretch.kwh_per_metre * study.row(District, district.name).heat_use / (district.heat_use or 1.0)


def heat_share_from(study: Study, least: float) -> float:
    """The share of the mapped heat use that lies along streets with at least so many kWh a metre."""
    dense = whole = 0.0
    for district in study.shapes.districts if study.shapes else ():
        for stretch in district.stretches:
            value = kwh_per_metre(study, district, stretch)
            whole += (heat := value * max(stretch.length, 1.0))
            dense += heat if value >= least else 0.0
    return dense / (whole or 1.0)
