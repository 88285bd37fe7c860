"""The tree that the pipes form, from the plant out to the districts."""

from collections import defaultdict
from collections.abc import Mapping
from functools import cached_property

from solver.study.declaration import DISTRICT_HEAT, District, Heating, Pipe
from solver.study.study import Study


def can_lay(pipe: Pipe) -> bool:
    """Whether new pipe may be bought for the row, its First year aside."""
    return pipe.cost is not None and pipe.decision != "forbid"


def existing_size(study: Study, pipe: Pipe) -> float:
    """The MW of today's Size that serve the study's stage."""
    return 0.0 if study.stage.has_passed(pipe.last_year) else pipe.size


class PipeTree:
    """Which pipe feeds which, and which districts lie behind each, in one stage of a checked study."""

    def __init__(self, study: Study) -> None:
        self.study = study
        self.branches: dict[str, list[Pipe]] = defaultdict(list)  # by the pipe that feeds them; "" is the plant
        for pipe in study.pipes:
            self.branches[pipe.fed_by].append(pipe)
        self.outwards = list(self.branches[""])  # each pipe after the one that feeds it
        for pipe in self.outwards:
            self.outwards += self.branches[pipe.name]
        self.rows: dict[str, list[Heating]] = defaultdict(list)  # of district heat, by district
        for row in (row for row in study.heating if row.fuel == DISTRICT_HEAT):
            self.rows[row.district].append(row)
        self.districts: dict[str, list[District]] = defaultdict(list)  # with such rows, by the pipe that feeds them
        for district in (each for each in study.districts if each.fed_by and each.name in self.rows):
            self.districts[district.fed_by].append(district)

    def behind(self, amounts: Mapping[str, float]) -> dict[str, float]:
        """For each pipe, the sum of some figure of the districts behind it."""
        sums: dict[str, float] = {}
        for pipe in reversed(self.outwards):
            own = sum(amounts.get(each.name, 0.0) for each in self.districts[pipe.name])
            sums[pipe.name] = own + sum(sums[each.name] for each in self.branches[pipe.name])
        return sums

    def path(self, district: District) -> list[Pipe]:
        """The pipes that the district's heat passes, from its own back to the plant."""
        found, name = [], district.fed_by
        while name:
            found.append(self.study.row(Pipe, name))
            name = found[-1].fed_by
        return found

    @cached_property
    def served(self) -> dict[str, float]:
        """For each pipe, how many districts behind it can have district heat."""
        return self.behind(dict.fromkeys(self.rows, 1.0))

    def own_pipes(self, district: District) -> list[Pipe]:
        """The pipes that serve this district and no other."""
        return [pipe for pipe in self.path(district) if self.served[pipe.name] == 1 and district.name in self.rows]
