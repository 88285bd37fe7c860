"""Purchases that are too small to be advice, such as a boiler of 0.01 MW for a town of 40 MW."""

from collections.abc import Iterator

import numpy as np

from solver.model.choices import AGAIN, SHARES, SIZES, TRIFLING, Key
from solver.model.plan import Plan
from solver.model.stage_plan import StagePlan
from solver.results.pipes import pipes_in
from solver.study.declaration import Equipment, Heating, Retrofit, Store

_LAID = ("pipe laid", AGAIN["pipe laid"])
_UNUSED_MWH = 1e-3


def _peak_mw(stage: StagePlan, *, heat: bool) -> float:
    if heat:
        return max(float(np.max(sum(stage.heat.values(), 0.0))), stage.study.settings.heat_peak or 0.0)
    return float(max(stage.study.timeline.electricity_mw.max(), stage.purchase.max(), stage.export.max()))


def _serves_heat(stage: StagePlan, row: Equipment) -> bool:
    return row.serves == "heat" if isinstance(row, Store) else row.name in stage.heat


def least_worth_telling(stage: StagePlan, row: Equipment | Heating | Retrofit) -> float:
    """The size or share below which a purchase is a trifle. Half of what the planner allows at most never is."""
    if row.decision == "force":
        return 0.0
    if isinstance(row, Equipment):
        least = TRIFLING * _peak_mw(stage, heat=_serves_heat(stage, row))
        return min(least, np.inf if row.max_new_size is None else row.max_new_size / 2)
    paced = np.inf if row.pace is None else row.pace * stage.study.stage.years
    return min(TRIFLING, (row.max_share or np.inf) / 200, paced / 200)


def _never_used(plan: Plan, row: Equipment) -> bool:
    """Whether a row never runs in any stage. Under a Heat peak a plant may be there for that, and is not counted."""
    if row.decision == "force" or (plan.study.settings.heat_peak and not isinstance(row, Store)):
        return False
    flows = (stage.energy(flow.mw) for stage in plan.stages for flow in stage.flows if flow.name == row.name)
    return sum(flows) < _UNUSED_MWH


def _empty_pipes(plan: Plan) -> Iterator[Key]:
    """The choices that lay a pipe, first or again, which carries nothing from then on and is not forced."""
    used = {each.name for each in plan.study.pipes if each.decision == "force"}
    for stage in reversed(plan.stages):
        used |= {each.row.name for each in pipes_in(stage) if not each.empty}
        yield from (key for key, laid in stage.choices.items() if laid and key[0] in _LAID and key[1] not in used)


def purchases_of(plan: Plan) -> Iterator[tuple[Key, StagePlan, Equipment | Heating | Retrofit, float]]:
    """Each size or share that the plan may buy: the choice, its stage, its row and the amount, which may be 0."""
    for stage in plan.stages:
        study = stage.study
        rows: dict[tuple[str, str], Equipment | Heating | Retrofit] = {}
        for whats, own in ((SIZES, study.equipment), (SHARES, study.heating), (("retrofit",), study.retrofits)):
            rows |= {(what, row.name): row for what in whats for row in own}
        for key, amount in stage.choices.items():
            if (row := rows.get(key[:2])) is not None:
                yield key, stage, row, amount


def trifles_of(plan: Plan) -> set[Key]:
    """The choices that buy too little to be advice, or a plant, store or pipe that is never used."""
    return set(_empty_pipes(plan) if plan.study.pipes else ()) | {
        key
        for key, stage, row, amount in purchases_of(plan)
        if amount and (is_trifle(stage, row, amount) or (isinstance(row, Equipment) and _never_used(plan, row)))
    }


def is_trifle(stage: StagePlan, row: Equipment | Heating | Retrofit, amount: float) -> bool:
    """Whether a purchase is too small to be advice. One that stays in a plan is needed, for a limit or the Gap."""
    return 0 < amount < least_worth_telling(stage, row)
