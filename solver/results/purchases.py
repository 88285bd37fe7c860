"""What a plan does not buy again, and where the stages make the rules on purchases give odd advice."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from solver.model.plan import Plan
from solver.model.stage_plan import StagePlan
from solver.study.declaration import District, Equipment, Heating
from solver.study.lives import INSTANT, barred_times, ends_at_start, life_of, purchase_times, year_at
from solver.study.study import Purchasable, Study, can_grow, row_named

_LEEWAY = 2.0  # years of a life that may be wasted without a warning
_SLIVER = 1e-3  # of a vintage


@dataclass(frozen=True)
class Lapse:
    """Some of a vintage wears out and is not bought again. It serves no stage from `start` on.

    Times are in years from the project's start.
    """

    row: Purchasable
    built: float
    start: float  # of the stage in which its life ends, or at whose start it does
    time: float  # at which its life ends
    amount: float  # MW or MWh, or a share of the district
    barred: bool  # Last purchase forbids buying it again

    @property
    def wasted(self) -> float:
        """The years of its life that are paid for and not used."""
        return self.time - self.start


def _lapses(before: StagePlan, stage: StagePlan) -> Iterator[Lapse]:
    study, now = stage.study, stage.study.stage
    kept = {(each.sheet, each.name, each.built): each.amount for each in stage.vintages}
    for old in before.vintages:
        left = kept.get((old.sheet, old.name, old.built))
        if (left is None and old.whole) or old.amount - (left or 0.0) > max(_SLIVER * old.amount, 1e-5):
            row = row_named(study, old.sheet, old.name)
            life = life_of(study, row)
            times = () if ends_at_start(now, old.built, life) else purchase_times(now, old.built, life)
            barred = bool(barred_times(study, row, times))
            yield Lapse(row, old.built, now.start, min(times, default=now.start), old.amount - (left or 0.0), barred)


def lapses_of(plan: Plan) -> list[Lapse]:
    """All size, heating shares and pipes that the plan builds and then lets go, in order of time."""
    found = (lapse for pair in pairwise(plan.stages) for lapse in _lapses(*pair))
    return sorted(found, key=lambda lapse: lapse.time)


@dataclass(frozen=True)
class WastedLives:
    """Purchases that are out of use for over two years of their life, since it ends within a stage."""

    lapses: tuple[Lapse, ...]  # the most years first
    stages: tuple[int, ...]  # the years in which a stage would let them serve on


@dataclass(frozen=True)
class Blocked:
    """A purchase that Last purchase allows, but that would have to be renewed too late within its stage."""

    row: Equipment | Heating
    year: int
    renewal: int  # the year of the first renewal that is forbidden


@dataclass(frozen=True)
class BlockedPurchases:
    """The purchases that the length of a stage rules out, the earliest first."""

    blocked: tuple[Blocked, ...]
    stages: tuple[int, ...]  # the years in which a stage would allow them


def _wasted_lives(plan: Plan) -> Iterator[WastedLives]:
    if found := [lapse for lapse in lapses_of(plan) if lapse.wasted > _LEEWAY + INSTANT]:
        years = {year_at(plan.study, lapse.time) for lapse in found}
        yield WastedLives(tuple(sorted(found, key=lambda lapse: -lapse.wasted)), tuple(sorted(years)))


def _may_build(study: Study, row: Equipment | Heating) -> bool:
    exists = not isinstance(row, Heating) or study.stage.has_reached(study.row(District, row.district).first_year)
    return exists and study.stage.has_reached(row.first_year)


def _blocked(study: Study, before: StagePlan | None) -> Iterator[Blocked]:
    rows: tuple[Equipment | Heating, ...] = (*study.equipment, *study.heating)
    for row in (row for row in rows if row.last_purchase is not None and can_grow(row)):
        life, choice = life_of(study, row), "heating built" if isinstance(row, Heating) else "new size"
        older = [v.built for v in (before.vintages if before else ()) if (v.choice, v.name) == (choice, row.name)]
        for built in (*older, *[study.stage.start] * _may_build(study, row)):
            times = () if ends_at_start(study.stage, built, life) else purchase_times(study.stage, built, life)
            if (late := barred_times(study, row, times)) and late != times:
                yield Blocked(row, year_at(study, times[0]), year_at(study, late[0]))


def _blocked_purchases(plan: Plan) -> Iterator[BlockedPurchases]:
    pairs = zip(plan.stages, (None, *plan.stages), strict=False)
    if found := sorted((each for now, before in pairs for each in _blocked(now.study, before)), key=lambda b: b.year):
        yield BlockedPurchases(tuple(found), tuple(sorted({each.renewal for each in found})))


def purchase_cautions(plan: Plan) -> list[WastedLives | BlockedPurchases]:
    """The cases in which one more stage might give a better plan."""
    return [*_wasted_lives(plan), *_blocked_purchases(plan)]
