"""How well a heat network, and heating in each building, suit each district in the last stage.

The four classes are those of § 19 of Germany's Wärmeplanungsgesetz. The law sets no thresholds, so these are ours.
"""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from enum import Enum, auto

from solver.model.plan import Plan
from solver.model.stage_plan import StagePlan
from solver.results.district_obstacles import margin_over_stages, obstacles_of
from solver.results.district_plans import DistrictPlan, town_plan
from solver.study.declaration import DISTRICT_HEAT, Heating
from solver.study.study import can_grow

NEAR, FAR = 0.10, 0.25  # by which one kind of supply is dearer than the other
_HALF = 0.5 - 1e-6
_RAISED = 0.005  # money per MWh
_BARRED = ("not on offer", "forced", "Max share", "Pace", "allows none", "no pipe")


class Grade(Enum):
    """The law's classes, from the best."""

    VERY_LIKELY_SUITABLE = auto()
    LIKELY_SUITABLE = auto()
    LIKELY_UNSUITABLE = auto()
    VERY_LIKELY_UNSUITABLE = auto()


@dataclass(frozen=True)
class Suitability:
    """How well each kind of supply suits one district. A grade is None where the study does not offer it."""

    district: str
    network: Grade | None
    own: Grade | None  # heating in each building
    margin: float | None  # by which the network's heat is dearer, as a share of the other's; None without both costs
    connected_in: int  # so many of the futures' best plans make it a network area
    futures: int
    beyond_mean: bool  # one of the margin's costs is that of a change, and above the option's mean


def network_areas(stage: StagePlan) -> dict[str, bool]:
    """For each district that is built, whether the network serves at least half of it."""
    piped: dict[str, float] = defaultdict(float)
    for row in (row for row in stage.study.heating if stage.heating[row.name]):
        piped[row.district] += stage.heating[row.name] * (row.fuel == DISTRICT_HEAT)
    return {district: share >= _HALF for district, share in piped.items()}


def _costs(plan: Plan, district: DistrictPlan, scarce: Collection[str]) -> dict[bool, tuple[float, bool]]:
    """Per MWh, of the cheapest that could serve half the district: from the network (True), and without it.

    An option that only looks cheaper than the plan's counts at the cost that keeps it out, such as under a CO2 cap.
    So that districts can be compared, an option on a `scarce` fuel counts at the cost of further heat in all of them.
    Any other does so as far as that also holds over all the stages, since the last alone may bear the whole cost of a
    plant. With each cost stands whether it was raised in one of these ways.
    """
    last, obstacles, found = district.stages[-1], obstacles_of(plan, district), dict[bool, tuple[float, bool]]()
    main = last.costs.get(district.main.name) if district.main else None
    for name, cost in last.costs.items():
        row, obstacle, total = plan.stages[-1].study.row(Heating, name), obstacles.get(name), cost.total
        barred = not can_grow(row) or cost.blocked or row.max_share < 50 or (obstacle and obstacle.kind in _BARRED)
        if total is None or row.investment is None or (barred and last.shares[name] < _HALF):
            continue
        if obstacle and obstacle.costs and obstacle.costs[1] > 0:
            total = (last.costs[obstacle.main.name].total or 0.0) * obstacle.costs[0] / obstacle.costs[1]
        elif main and main is not cost and cost.at_margin and (main.at_margin or 0) > 0:
            further = (main.total or 0.0) * cost.at_margin / (main.at_margin or 1.0)
            if row.fuel not in scarce:
                lasting = (main.total or 0.0) * (margin_over_stages(plan, district, row) or 0.0)
                further = min(further, cost.at_margin, lasting)
            total = max(total, further)
        piped, counted = row.fuel == DISTRICT_HEAT, (total, total > (cost.total or 0.0) + _RAISED)
        found[piped] = min(counted, found.get(piped, counted))
    return found


def _grade(chosen: bool, dearer: float | None, votes: int, futures: int) -> Grade:
    """The class of one kind of supply.

    `dearer` is its cost divided by that of the other kind, and `votes` counts the futures in which it is chosen.
    """
    if chosen:
        clear = dearer is not None and dearer * (1 + NEAR) <= 1 and votes == futures
        return Grade.VERY_LIKELY_SUITABLE if clear else Grade.LIKELY_SUITABLE
    if (dearer is not None and dearer < 1 + NEAR) or 0 < futures <= 2 * votes:
        return Grade.LIKELY_SUITABLE
    return Grade.LIKELY_UNSUITABLE if dearer is None or dearer < 1 + FAR or votes else Grade.VERY_LIKELY_UNSUITABLE


def suitability_of(plan: Plan, futures: Sequence[Plan] = ()) -> list[Suitability]:
    """Grade each district that is built by the last stage. `futures` are the best plans of the scenarios."""
    areas, elsewhere = network_areas(plan.stages[-1]), [network_areas(each.stages[-1]) for each in futures]
    districts, found = [each for each in town_plan(plan).districts if each.name in areas], []
    obstacles = (obstacle for each in districts for obstacle in obstacles_of(plan, each).values())
    scarce = {each.option.fuel for each in obstacles if each.kind == "margin"}
    for district in districts:
        counted = _costs(plan, district, scarce)
        costs = {piped: cost for piped, (cost, _raised) in counted.items()}
        votes = [each[district.name] for each in elsewhere if district.name in each]
        ratio = costs[True] / costs[False] if len(costs) == 2 and min(costs.values()) > 0 else None
        grades: dict[bool, Grade] = {}
        for piped, dearer in ((True, ratio), (False, ratio and 1 / ratio)):
            chosen = areas[district.name] == piped
            if chosen or any((row.fuel == DISTRICT_HEAT) == piped and can_grow(row) for row in district.options):
                grades[piped] = _grade(chosen, dearer, votes.count(piped), len(votes))
        margin = None if ratio is None else ratio - 1
        network, own, raised = grades.get(True), grades.get(False), any(each[1] for each in counted.values())
        found.append(Suitability(district.name, network, own, margin, sum(votes), len(votes), raised))
    return found
