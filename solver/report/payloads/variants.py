"""What --json prints of plans that are set beside the study's own."""

from collections.abc import Mapping

from solver.analysis.no_regret import standings
from solver.model.plan import Plan
from solver.report.payloads.plan import Json, whole
from solver.results.points import Point
from solver.results.valuation import comparable, value_at
from solver.study.declaration import RETROFITS
from solver.study.study import Study


def point_json(point: Point) -> Json:
    """One run of a sweep, a tornado or a front."""

    def share(name: str, thickness: float | None) -> float:
        wanted = RETROFITS.name, name, thickness
        return round(sum(each.amount for each in point.actions if (each.kind, each.name, each.thickness) == wanted), 9)

    return {
        "status": point.status,
        "life_cycle_cost": whole(point.life_cycle_cost),
        "co2": point.co2,
        "retrofits": [{"name": name, "thickness": t, "share": share(name, t)} for name, t in point.retrofits],
        "new_size": dict(point.new_size),
        "reason": point.reason or None,
        "mean_co2": point.mean_co2,
        "cost_at_base_terms": whole(point.base_cost),
        "comparable": point.comparable,
        "actions": [
            {part: getattr(each, part) for part in ("kind", "name", "year", "amount", "thickness")}
            for each in point.actions
        ],
    }


def valued_json(study: Study, plan: Plan | None, base: Plan | None) -> Json:
    """A variant's cost at the study's own discount rate and project life."""
    value = value_at(plan, study) if plan else None
    return {
        "comparable": comparable(plan.study, study) if plan else None,
        "cost_at_base_rate": whole(value),
        "difference_at_base_rate": whole(value - base.life_cycle_cost) if value is not None and base else None,
    }


def no_regret_json(plans: Mapping[str, Plan]) -> list[Json]:
    """How often each measure is chosen in these plans."""
    return [
        {
            "name": each.name,
            "sheet": each.sheet,
            "closing": each.closing,
            "chosen": each.verdict,
            "chosen_in": list(each.taken),
            "free": each.free,
            "unit": each.unit,
            "sizes": [round(pick(each.amounts), 6) for pick in (min, max)] if each.amounts else None,
            "years": [min(each.years), max(each.years)] if each.years else None,
        }
        for each in standings(plans)
    ]
