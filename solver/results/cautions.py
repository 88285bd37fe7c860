"""What a reader must know before trusting a plan. The warnings about the inputs are `study.warnings`."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TypeAlias

from solver.errors import Place
from solver.model.plan import Plan
from solver.results.bonuses import BonusToTheEnd, IdleForBonus, bonus_cautions
from solver.results.heat_peak import districts_fill_the_grid, held_back
from solver.results.pipes import EmptyPipes, OverloadedPipes, pipe_cautions
from solver.results.purchases import BlockedPurchases, WastedLives, purchase_cautions
from solver.results.waste import dumped_for_bonus, paid_losses
from solver.study.declaration import PLANTS, SETTINGS, Store
from solver.study.provenance.made_columns import made_columns
from solver.study.provenance.origins import placeholders
from solver.study.study import Study


@dataclass(frozen=True)
class Changed:
    """The run made changes that are not in the input sheets."""

    changes: tuple[str, ...]


@dataclass(frozen=True)
class Unproven:
    """The run ended before the plan was proven the cheapest."""

    saving: float | None  # the most that a better plan could save; None if nothing is known of that
    gap: float


@dataclass(frozen=True)
class ShortYear:
    """Some hours are scaled up to stand for a whole year."""

    hours: int


@dataclass(frozen=True)
class Placeholders:
    """Rows whose figures are invented, each with the cell to look at."""

    rows: tuple[tuple[str, Place], ...]


@dataclass(frozen=True)
class MadeColumns:
    """Columns of Hourly that were made from the weather, and not measured."""

    names: tuple[str, ...]


@dataclass(frozen=True)
class PaidLosses:
    """A store earns money by losing energy."""

    store: Store
    years: tuple[int | None, ...]  # in which those stages start
    most_mwh: float  # a year, in any of them


@dataclass(frozen=True)
class DumpedForBonus:
    """Heat is dumped while plants earn a Bonus for running."""

    plants: tuple[str, ...]
    places: tuple[Place, ...]
    years: tuple[int | None, ...]
    most_mwh: float


@dataclass(frozen=True)
class GridAtPeak:
    """In the hour of the Heat peak, one of the grid's limits decides the plan."""

    limit: str
    place: Place
    years: tuple[int | None, ...]
    most_mw: float  # of the plants' heat that it holds back; 0 if it is the districts' electric heating


OddAdvice: TypeAlias = WastedLives | BlockedPurchases | IdleForBonus | BonusToTheEnd | EmptyPipes | OverloadedPipes
Caution: TypeAlias = (
    GridAtPeak | Changed | Unproven | ShortYear | Placeholders | MadeColumns | PaidLosses | DumpedForBonus | OddAdvice
)


def unproven(plan: Plan) -> Unproven:
    """How far from proven a plan is."""
    return Unproven(plan.doubt if math.isfinite(plan.gap) else None, plan.gap)


def _of_inputs(study: Study) -> Iterator[Caution]:
    if study.hourly and study.timeline.hours[0] != 1:
        yield ShortYear(len(study.timeline))
    if guessed := placeholders(study.draft):
        yield Placeholders(tuple(guessed))
    if study.hourly and (made := made_columns(study.draft)):
        yield MadeColumns(tuple(made))


def _paid_losses(plan: Plan) -> Iterator[PaidLosses]:
    by_stage = [(stage.year, paid_losses(stage)) for stage in plan.stages]
    for store in plan.study.stores:
        if found := {year: mwh for year, lost in by_stage for each, mwh in lost.items() if each.name == store.name}:
            yield PaidLosses(store, tuple(found), max(found.values()))


def _dumped_for_bonus(plan: Plan) -> Iterator[DumpedForBonus]:
    by_stage = [(stage.year, *dumped_for_bonus(stage)) for stage in plan.stages]
    if found := {year: mwh for year, earning, mwh in by_stage if earning}:
        names = tuple(dict.fromkeys(name for _year, earning, _mwh in by_stage for name in earning))
        places = tuple(dict.fromkeys(plan.study.place(PLANTS, "Bonus", name) for name in names))
        yield DumpedForBonus(names, places, tuple(found), max(found.values()))


def _grid_at_peak(plan: Plan) -> Iterator[GridAtPeak]:
    for limit in ("Import limit", "Export limit"):
        found = {s.year: 0.0 for s in plan.stages if limit == "Import limit" and districts_fill_the_grid(s)}
        found |= {s.year: each.mw for s in plan.stages for each in held_back(s) if each.limit == limit and each.binds}
        if found:
            years = tuple(stage.year for stage in plan.stages if stage.year in found)
            yield GridAtPeak(limit, plan.study.place(SETTINGS, limit), years, max(found.values()))


def odd_advice(plan: Plan) -> list[OddAdvice]:
    """Where the rules on purchases, Bonuses and pipes are known to give advice that needs a second look."""
    return [*purchase_cautions(plan), *bonus_cautions(plan), *pipe_cautions(plan)]


def cautions_of(study: Study, plan: Plan | None) -> list[Caution]:
    """Of a study, and of its plan if it has one."""
    found: list[Caution] = [Changed(tuple(study.changes))] if study.changes else []
    if plan and plan.status != "optimal":
        found.append(unproven(plan))
    found += _of_inputs(study)
    if plan:
        found += [*_grid_at_peak(plan), *_paid_losses(plan), *_dumped_for_bonus(plan), *odd_advice(plan)]
    return found
