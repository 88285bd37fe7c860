"""How the hour of the Heat peak stands: whether the grid holds plant back, and whether a unit could be out."""

from dataclasses import dataclass

from solver.model.stage_plan import StagePlan

_TRIFLE_MW = 1e-3
_ALL_UNITS = "0"  # the first of the hours that the model reports; each of the rest has a unit out


@dataclass(frozen=True)
class HeldBack:
    """Heat that the plants could make in that hour, but for one of the grid's limits."""

    limit: str  # Import limit or Export limit
    mw: float
    binds: bool  # the plan has no room left in that hour


def held_back(stage: StagePlan) -> list[HeldBack]:
    """The heat that each of the grid's limits holds back at the peak; with Spare plant, in the tightest case."""
    found = []
    for limit in ("Import limit", "Export limit"):
        if rooms := stage.readings.get(f"peak room {limit}"):
            hours = rooms if stage.study.settings.spare_plant == "yes" else [_ALL_UNITS]
            room, hour = min((float(rooms[each].min()), each) for each in hours)
            if (lost := float(stage.readings["peak room"][hour][0]) - room) > _TRIFLE_MW:
                found.append(HeldBack(limit, lost, room < _TRIFLE_MW))
    return found


def districts_fill_the_grid(stage: StagePlan) -> bool:
    """Whether the districts' electric heating takes all that the Import limit and the plants allow in that hour."""
    return any(each.limit == "Import limit" and each.room < _TRIFLE_MW for each in stage.limits)


def lacks_spare(stage: StagePlan) -> bool:
    """Whether the Heat peak would be missed with some one unit out."""
    sides = (
        stage.readings.get(f"peak room{side}", {}) for side in ("", " Import limit", " Export limit", " for districts")
    )
    return any(room.min() < -1e-5 for rooms in sides for room in rooms.values())
