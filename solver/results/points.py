"""What is kept of each run of a sweep, a tornado or a front, so that many plans can be compared."""

from dataclasses import dataclass

from solver.model.plan import Plan
from solver.model.stage_plan import TRACE_MWH
from solver.results.measures import Action, Extent, actions_of, extents_of
from solver.results.valuation import comparable, mean_co2, value_at
from solver.study import declaration as d
from solver.study.study import Study
from solver.text.language import sentences


@dataclass(frozen=True)
class Point:
    """What is kept of one run: its cost, its CO2 and what it does, or why it has no plan."""

    status: str
    life_cycle_cost: float | None = None  # at its own discount rate and project life
    co2: float | None = None  # t/year in the first stage
    retrofits: tuple[tuple[str, float | None], ...] = ()  # names and thicknesses
    new_size: tuple[tuple[str, float], ...] = ()
    why: tuple[object, ...] = ()  # the reasons why there is no plan; `str` gives each as a sentence
    actions: tuple[Action, ...] = ()
    extents: tuple[Extent, ...] = ()
    mean_co2: float | None = None  # t/year over the project's years
    sources: tuple[tuple[str, bool], ...] = ()  # each fuel used, or ELECTRICITY bought, and whether it has emissions
    base_cost: float | None = None  # at the base study's rate and life; None if it cannot be valued so
    comparable: bool = True  # whether its own rate and life are the base study's

    @property
    def reason(self) -> str:
        """Why there is no plan, in the language in use."""
        return sentences(*map(str, self.why))

    @property
    def choices(self) -> tuple[object, ...]:
        """A key that is equal for plans which start on the same things in the same years, in whatever sizes."""
        first = {(each.kind, each.name, each.thickness): each.year for each in reversed(self.actions)}
        return self.life_cycle_cost is None, frozenset(first.items())


def _sources(plan: Plan) -> tuple[tuple[str, bool], ...]:
    found: dict[str, bool] = {}
    for stage in plan.stages:
        use = stage.fuel_use
        used = [(fuel.name, use[fuel.name], fuel.co2) for fuel in stage.study.fuels]
        for name, mwh, co2 in (*used, (d.ELECTRICITY, stage.electricity_bought, stage.study.settings.grid_co2)):
            if mwh > TRACE_MWH:
                found[name] = found.get(name, False) or bool(co2)
    return tuple(found.items())


def point_of(plan: Plan, base: Study | None = None) -> Point:
    """A plan as a point, with its cost also valued at the discount rate and project life of `base`."""
    base = base or plan.study
    return Point(
        plan.status,
        plan.life_cycle_cost,
        plan.co2,
        tuple((taken.name, taken.thickness) for taken in plan.retrofits),
        tuple((name, size) for name, size in plan.new_size.items() if size),
        actions=actions_of(plan),
        extents=extents_of(plan),
        mean_co2=mean_co2(plan),
        sources=_sources(plan),
        base_cost=value_at(plan, base),
        comparable=comparable(plan.study, base),
    )
