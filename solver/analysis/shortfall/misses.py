"""Letting limits give way, and solving for the least by which they are missed."""

from dataclasses import dataclass

from solver.analysis.optimum import run_model, stopped_reason
from solver.engine.control import Control
from solver.engine.program import Floats
from solver.errors import NoPlanError
from solver.model.build import Question
from solver.model.choices import Held
from solver.model.year import HEAT, SIGN, Limit, Year
from solver.study.study import Study

NOISE = 1e-4
_FEW_HOURS = 400  # up to here the whole model is quick, and unlike the fast method it finds the very least


@dataclass(frozen=True, eq=False)
class Miss:
    """By how much one limit or balance is missed in one stage."""

    limit: Limit
    name: str  # of the fuel or the district
    study: Study  # of the stage
    amounts: Floats  # for a balance, MW in each slice; else one figure, in the unit of the limit's row in the program
    network_gwh: float  # the year's district-heat load

    @property
    def key(self) -> tuple[Limit, str, int]:
        """What is missed, and in which stage."""
        return self.limit, self.name, self.study.stage_number

    @property
    def worst(self) -> float:
        """The miss in the slice where it is largest."""
        return float(self.amounts.max())

    @property
    def total(self) -> float:
        """The miss summed over the slices."""
        return float(self.amounts.sum())


@dataclass(frozen=True)
class Least:
    """The misses of the plan that misses least."""

    misses: list[Miss]  # stage by stage; none if the limits can be met
    bound: float  # their total cannot be less

    def by_limit(self) -> list[list[Miss]]:
        """The misses of each limit, and of each fuel or district, over the stages."""
        groups: dict[tuple[Limit, str], list[Miss]] = {}
        for miss in self.misses:
            groups.setdefault((miss.limit, miss.name), []).append(miss)
        return list(groups.values())


def _network_gwh(year: Year, x: Floats) -> float:
    moves = (f.mw.at(x) * SIGN[f.role] for f in year.feeds if f.carrier == HEAT and f.role in ("saved", "load"))
    return float((year.study.timeline.heat_mw - sum(moves)) @ year.study.timeline.hours) / 1000


@dataclass(frozen=True)
class Search:
    """Solves for the least miss, of any plan or of the one that is `held`."""

    control: Control
    held: Held | None = None

    def every_miss(self, study: Study, limits: tuple[Limit, ...]) -> Least | None:
        """Solve for the least miss of these limits, and list them all, even those that are not missed."""
        question = Question(study, held=self.held, least_miss=frozenset(limits))
        few = len(study.timeline) * len(study.stages) <= _FEW_HOURS
        model, found = run_model(question, self.control.quiet(), "direct" if few else "auto")
        if found.status == "stopped":
            raise NoPlanError("stopped", [stopped_reason(study, self.control)])
        if not found.found:
            return None
        misses = [
            Miss(limit, name, year.study, miss.at(found.x), _network_gwh(year, found.x))
            for year in model.years
            for (limit, name), miss in year.misses.items()
            if limit in limits
        ]
        return Least(misses, found.bound)

    def least(self, study: Study, limits: tuple[Limit, ...]) -> Least | None:
        """The least by which these limits must be missed. None if even that makes no plan feasible."""
        found = self.every_miss(study, limits)
        return found and Least([miss for miss in found.misses if miss.worst > NOISE], found.bound)


def least_miss(study: Study, limits: tuple[Limit, ...], control: Control) -> dict[Limit, Floats] | None:
    """The least by which these limits must be missed in the first stage; None if that makes no plan feasible."""
    found = Search(control).every_miss(study, limits)
    return {miss.limit: miss.amounts for miss in found.misses if miss.study.stage_number == 0} if found else None
