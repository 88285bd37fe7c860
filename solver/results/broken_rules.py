"""The study's rules that doing nothing is not held to, and does not meet."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, TypeAlias

from solver.model.plan import Plan
from solver.model.stage_plan import StagePlan
from solver.model.year import Limit
from solver.results.heat_peak import lacks_spare
from solver.results.like_for_like import worn_rows
from solver.study.declaration import Equipment, Heating
from solver.study.study import Study

RowRule: TypeAlias = Literal["Decision", "First year", "Min new size", "Max new size", "Pace", "Max share"]
_SLACK = 1e-6


@dataclass(frozen=True)
class BrokenLimit:
    """A target or limit for the whole town that doing nothing does not meet."""

    limit: Limit
    fuel: str = ""
    years: tuple[int, ...] = ()  # of the stages that break it; none if all do
    lasting: bool = False  # they are several, and run to the project's end


@dataclass(frozen=True)
class BrokenCell:
    """A column whose cells would keep the plan from replacing these rows as doing nothing does."""

    column: RowRule
    rows: tuple[Equipment | Heating, ...]


def _broken_in(stage: StagePlan, asked: Study) -> Iterator[tuple[Limit, str]]:
    settings, share = asked.settings, stage.renewable_share
    if settings.co2_cap is not None and stage.co2 > settings.co2_cap + _SLACK * abs(settings.co2_cap):
        yield "CO2 cap", ""
    if share is not None and share < settings.renewable_target - 1e-4:
        yield "Renewable target", ""
    if settings.investment_limit is not None and stage.investment > settings.investment_limit * (1 + _SLACK):
        yield "Investment limit", ""
    if settings.spare_plant == "yes" and lacks_spare(stage):
        yield "Spare plant", ""
    for fuel in asked.fuels:
        if stage.fuel_use.get(fuel.name, 0.0) / 1000 < (fuel.min_use or 0.0) * (1 - _SLACK):
            yield "Min use", fuel.name


def broken_limits(study: Study, today: Plan) -> Iterator[BrokenLimit]:
    """The study's limits that doing nothing breaks, in the order in which they are first broken."""
    broken: dict[tuple[Limit, str], list[int]] = defaultdict(list)
    for stage in today.stages:
        asked = [each for each in study.stages if each.stage.start <= stage.study.stage.start][-1]
        for key in _broken_in(stage, asked):
            broken[key].append(stage.year or 0)
    every = [stage.year or 0 for stage in today.stages]
    for (limit, fuel), years in broken.items():
        if years == every:
            yield BrokenLimit(limit, fuel)
        else:
            yield BrokenLimit(limit, fuel, tuple(years), len(years) > 1 and years == every[-len(years) :])


def broken_cells(study: Study, today: Plan) -> Iterator[BrokenCell]:
    """The cells that would forbid replacing today's system like for like, as doing nothing does."""
    alike: dict[RowRule, list[Equipment | Heating]] = {"Decision": [], "Pace": []}
    for row in worn_rows(study):
        building = [stage for stage in today.stages if stage.includes(row)]
        if building and row.decision == "forbid":
            alike["Decision"].append(row)
        elif building and not building[0].study.stage.has_reached(row.first_year):
            yield BrokenCell("First year", (row,))
        elif isinstance(row, Equipment):
            if not row.min_new_size <= row.size <= (row.size if row.max_new_size is None else row.max_new_size):
                yield BrokenCell("Min new size" if row.size < row.min_new_size else "Max new size", (row,))
        elif row.pace is not None and any(
            each.chosen("heating built")[row.name] > row.pace / 100 * each.study.stage.years + _SLACK
            for each in building
        ):
            alike["Pace"].append(row)
    alike["Max share"] = [row for row in study.heating if row.today > row.max_share + _SLACK]
    yield from (BrokenCell(column, tuple(rows)) for column, rows in alike.items() if rows)
