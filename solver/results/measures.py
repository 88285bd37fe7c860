"""What a plan does and when, in a form light enough to keep for every run of a batch."""

from collections import defaultdict
from dataclasses import dataclass

from solver.model.plan import Plan
from solver.model.stage_plan import StagePlan
from solver.results.trifles import is_trifle
from solver.study.declaration import District, Heating, Retrofit
from solver.study.study import Measure, Study, sheet_of, size_unit

CLOSED = "closed"
OF_AREA, OF_HEAT = "% of the area", "% of the heat use"
_SLIVER = 1e-4  # of all that is done with a row; less is not worth a word, nor a first year


@dataclass(frozen=True)
class Action:
    """Something that is done at a stage's start."""

    kind: str  # the row's sheet, or CLOSED
    name: str
    year: int | None  # None in a study with one stage
    amount: float  # MW or MWh; or the share of an area or a district, from 0 to 1
    thickness: float | None = None
    way: str = ""  # of heating: the Name that the row shares with other districts' rows
    district: str = ""
    trifle: bool = False


@dataclass(frozen=True)
class Extent:
    """How far a plan goes with one option."""

    name: str
    unit: str
    amount: float


def actions_at(stage: StagePlan, year: int | None = None) -> list[Action]:
    """What is retrofitted, built, installed and closed at one stage's start, each dated with `year`."""
    study, built = stage.study, stage.chosen("heating built")

    def action(row: Measure, amount: float, thickness: float | None = None) -> Action:
        way, district = (row.option, row.district) if isinstance(row, Heating) else ("", "")
        return Action(
            sheet_of(row).name, row.name, year, amount, thickness, way, district, is_trifle(stage, row, amount)
        )

    return [
        *(action(study.row(Retrofit, each.name), each.share, each.thickness) for each in stage.retrofits),
        *(action(row, size) for row in study.equipment if (size := stage.new_size.get(row.name))),
        *(action(row, share) for row in study.heating if (share := built.get(row.name))),
        *(Action(CLOSED, name, year, 1.0) for name in stage.closed),
    ]


def actions_of(plan: Plan) -> tuple[Action, ...]:
    """All that a plan does, stage by stage, without slivers."""
    found = [each for stage in plan.stages for each in actions_at(stage, stage.year if plan.study.later else None)]
    totals: dict[tuple[str, str], float] = defaultdict(float)
    for each in found:
        totals[each.kind, each.name] += each.amount
    return tuple(each for each in found if each.amount > _SLIVER * totals[each.kind, each.name])


def _heat_use(study: Study, row: Heating) -> float:
    district = study.row(District, row.district)
    return district.heat_use * study.stage.has_reached(district.first_year)


def extents_of(plan: Plan) -> tuple[Extent, ...]:
    """The most new size in service in any stage, the area retrofitted, and the districts' heating in the last stage."""
    found = [
        Extent(row.name, size_unit(row), max(s.figures("new in service").get(row.name, 0.0) for s in plan.stages))
        for row in plan.study.equipment
    ]
    shares: dict[tuple[str, str], float] = defaultdict(float)
    for taken in plan.retrofits:
        shares[taken.name, OF_AREA] += taken.share
    last = plan.stages[-1]
    whole = sum({row.district: _heat_use(last.study, row) for row in last.study.heating}.values())
    for row in last.study.heating if whole else ():
        shares[row.option, OF_HEAT] += last.heating[row.name] * _heat_use(last.study, row) / whole
    found += [Extent(name, unit, 100 * share) for (name, unit), share in shares.items()]
    return tuple(each for each in found if each.amount > 1e-6)
