"""Small pieces that the texts on plans share: thicknesses and shares, notes under tables, and kinds of heating."""

from collections.abc import Callable, Iterable

from solver.report.blocks import Cell
from solver.report.words.emissions import NOT_GIVEN, uncounted_note
from solver.report.words.names import fuel_label
from solver.results.differences import is_part
from solver.results.emissions import point_without_factor
from solver.results.points import Point
from solver.study.declaration import Heating
from solver.study.study import Study
from solver.text.formats import number, percent
from solver.text.language import _, sentences

_MOST_KINDS = 8


def thickness_text(thickness: float) -> str:
    """A thickness of insulation, such as `0.20 m`."""
    return f"{number(thickness, 2 if round(thickness, 2) == thickness else 3)} m"


def percent_text(share: float) -> str:
    """A share from 0 to 1 as a percentage. Within a solver's rounding of the whole, it is 100%."""
    return percent(share if is_part(share) else 1.0)


def point_co2(study: Study, point: Point) -> Cell:
    """A table's cell with a run's mean tonnes a year, or that they are not given. Put `mean_co2_note` under it."""
    unknown = point.sources and len(point_without_factor(study, point)) == len(point.sources)
    return _(NOT_GIVEN) if unknown else point.mean_co2


def mean_co2_note(study: Study, points: Iterable[Point], *, plain: bool = False) -> str:
    """Sentences on what the figures of `point_co2` are, and leave out. May be empty."""
    names = dict.fromkeys(name for point in points for name in point_without_factor(study, point))
    mean = _("CO2 is the mean over the project's years: all its tonnes, divided by its years.")
    return sentences(mean if study.later else "", uncounted_note(names, plain=plain))


def gap_note(study: Study) -> str:
    """A sentence on how exact the costs of an hourly study are. Empty for one in segments."""
    words = _("Each cost is within {gap} of the cheapest possible; smaller differences are too close to call.")
    return words.format(gap=percent(study.gap)) if study.hourly else ""


def named_alike(study: Study) -> bool:
    """Whether the districts' heating options share a few names, by which they can be told together."""
    names = {row.option for row in study.heating}
    return (len(study.districts) == 1 or len(names) < len(study.heating)) and len(names) <= _MOST_KINDS


def kind_of(study: Study) -> Callable[[Heating], str]:
    """A function that gives the kind of a heating row, by which rows in different districts are told together.

    It is their name or, if each has a name of its own, their fuel.
    """
    return (lambda row: row.option) if named_alike(study) else lambda row: fuel_label(row.fuel)
