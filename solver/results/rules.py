"""How a plan stands with the study's limits: which bind, and what easing each would be worth."""

from collections import defaultdict
from dataclasses import dataclass

from solver.model.economics import stage_worth
from solver.model.plan import Plan
from solver.model.stage_plan import LimitState, StagePlan
from solver.model.year import Limit
from solver.study.declaration import Fuel
from solver.study.pipe_tree import can_lay
from solver.study.study import Study, can_grow

_TIGHT = 1e-5  # of the limit's own size
_OF_THE_PEAK = ("Heat peak", "Import limit")


@dataclass(frozen=True)
class Standing:
    """How a plan stands with one limit in one stage, in the unit in which the planner sets it."""

    stage: StagePlan
    limit: Limit
    fuel: str
    unit: str
    room: float
    binds: bool
    worth: float | None  # life-cycle cost saved by one unit more of room through the stage; None if unknown

    @property
    def as_price(self) -> float | None:
        """The price, per tonne of CO2 or per MWh of the fuel, that would do what the limit does. None for others."""
        study, per = self.stage.study, {"CO2 cap": 1, "Max use": 1000, "Min use": 1000}.get(self.limit)
        yearly = (self.worth or 0.0) / stage_worth(study)
        return yearly / per if per and yearly > 1e-6 else None


@dataclass(frozen=True)
class Rule:
    """A limit through the stages."""

    limit: Limit
    fuel: str
    binding: tuple[Standing, ...]  # the stages in which it binds


def _standing(stage: StagePlan, state: LimitState) -> Standing:
    settings, room, worth = stage.study.settings, state.room, state.worth
    if state.limit == "Renewable target":  # the model has it in GWh
        point = stage.energy(stage.heat_needed) / 1000 / 100
        room, worth = room / point if point > 1e-9 else 100.0, None if worth is None else worth * point
    fuel = stage.study.row(Fuel, state.name) if state.name else None
    unit, size = {
        "CO2 cap": ("t/year", settings.co2_cap),
        "Renewable target": ("percentage point", 100.0),
        "Investment limit": (stage.study.currency, settings.investment_limit),
        "Min use": ("GWh/year", fuel and fuel.min_use),
        "Max use": ("GWh/year", fuel and fuel.max_use),
    }.get(state.limit, ("MW", settings.heat_peak))
    scale = max(abs(size or 0.0), 1.0)
    binds = room <= _TIGHT * scale or (worth or 0.0) * scale > 1
    return Standing(stage, state.limit, state.name, unit, max(room, 0.0), binds, worth)


def standings(stage: StagePlan) -> list[Standing]:
    """How the plan stands with each of a stage's limits, the Heat peak among them."""
    return [_standing(stage, state) for state in stage.limits]


def rules_of(plan: Plan) -> list[Rule]:
    """The limits that the study sets in any stage.

    The Heat peak is a load to be met, not a rule to be eased, and the Import limit's standing is only that of its hour.
    """
    found: dict[tuple[Limit, str], list[Standing]] = defaultdict(list)
    for each in (each for stage in plan.stages for each in standings(stage) if each.limit not in _OF_THE_PEAK):
        found[each.limit, each.fuel].append(each)
    return [Rule(*key, tuple(each for each in stages if each.binds)) for key, stages in found.items()]


def has_whole_choices(study: Study) -> bool:
    """Whether a stage has yes-or-no choices, which a limit can decide without binding."""
    return (
        any(row.max_share is None and row.decision != "forbid" for row in study.retrofits)
        or any(can_grow(row) and (row.fixed_investment or row.min_new_size) for row in study.equipment)
        or any(row.may_close == "yes" or row.minimum_load for row in study.plants)
        or any(can_grow(row) and row.fixed_investment for row in study.heating)
        or any(map(can_lay, study.pipes))
    )
