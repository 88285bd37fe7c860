"""No-regret measures: those that the best plan has, whichever future comes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from solver.analysis.scenarios import Scenario
from solver.model.plan import Plan
from solver.study.declaration import BASE, Equipment, Heating, Retrofit
from solver.study.futures import named_in_futures
from solver.study.study import Measure, Study, sheet_of, size_unit
from solver.text.names import fold


@dataclass(frozen=True)
class Uptake:
    """How one plan takes a measure."""

    amount: float  # the most new size in service, or the share of the area or district in percent
    year: int | None  # the first
    thicknesses: tuple[float, ...] = ()


@dataclass(frozen=True)
class Standing:
    """How often a measure is taken by the plans that were free to choose it; or by all plans, if none was."""

    name: str
    sheet: str
    closing: bool
    unit: str
    taken: Mapping[str, Uptake]  # by future
    among: tuple[str, ...]
    free: bool = True
    exists: bool = False  # the town has some of it today

    @property
    def verdict(self) -> Literal["every", "some", "none"]:
        """Whether every one of the plans takes it, some, or none."""
        return "none" if not self.taken else "every" if len(self.taken) == len(self.among) else "some"

    @property
    def amounts(self) -> list[float]:
        """How much of it each plan that takes it has."""
        return [each.amount for each in self.taken.values()]

    @property
    def years(self) -> list[int]:
        """The year in which each of those first takes it, in a pathway."""
        return [each.year for each in self.taken.values() if each.year is not None]


def _uptake(plan: Plan, row: Measure) -> Uptake | None:
    if not (first := next((stage for stage in plan.stages if stage.includes(row)), None)):
        return None
    if isinstance(row, Retrofit):
        parts = [each for each in plan.retrofits if each.name == row.name]
        thicknesses = tuple(each.thickness for each in parts if each.thickness)
        return Uptake(100 * sum(each.share for each in parts), first.year, thicknesses)
    if isinstance(row, Heating):
        since = plan.stages[plan.stages.index(first) :]
        return Uptake(100 * max(stage.heating[row.name] for stage in since), first.year)
    return Uptake(max(stage.figures("new in service").get(row.name, 0.0) for stage in plan.stages), first.year)


def standings(plans: Mapping[str, Plan]) -> list[Standing]:
    """Every measure and closing that some plan had on offer: those chosen most often first."""
    offers: dict[tuple[str, str], dict[str, Measure]] = {}
    closable: dict[str, dict[str, float]] = {}
    for name, plan in plans.items():
        for row in plan.study.measures:
            offers.setdefault((sheet_of(row).name, row.name), {})[name] = row
        for plant in (each for each in plan.study.plants if each.may_close == "yes" and each.size):
            closable.setdefault(plant.name, {})[name] = plant.size
    found = []
    for (sheet, measure), rows in offers.items():
        free = {name: row for name, row in rows.items() if row.decision == "optimise"}
        taken = {name: uptake for name, row in (free or rows).items() if (uptake := _uptake(plans[name], row))}
        row = next(iter(rows.values()))
        unit = "%" if isinstance(row, Retrofit | Heating) else size_unit(row)
        exists = isinstance(row, Equipment) and bool(row.size)
        found.append(Standing(measure, sheet, False, unit, taken, tuple(free or rows), bool(free), exists))
    for measure, sizes in closable.items():
        closed = {
            name: Uptake(size, stage.year)
            for name, size in sizes.items()
            for stage in plans[name].stages
            if measure in stage.closed
        }
        found.append(Standing(measure, "Plants", True, "MW", closed, tuple(sizes)))
    return sorted(found, key=lambda each: -len(each.taken) / len(each.among))


def plans_that_count(study: Study, scenarios: Sequence[Scenario]) -> tuple[dict[str, Plan], list[str]]:
    """The plans of the scenarios in the sheet Futures, or else of all; and the names of those that have none."""
    listed = named_in_futures(study.draft)
    futures = [each for each in scenarios if fold(BASE if each is scenarios[0] else each.name) in listed]
    counted = futures if len(futures) > 1 else scenarios
    plans = {each.name: each.outcome.plan for each in counted if each.outcome.plan}
    return plans, [each.name for each in counted if each.name not in plans]
