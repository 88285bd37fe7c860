"""What --json prints. Keys are a promise: add to them, never rename or remove."""

import json
import math
from collections.abc import Iterable, Mapping
from dataclasses import asdict
from typing import Any

from solver.analysis.solving import Outcome
from solver.errors import Problem
from solver.model.plan import Plan
from solver.model.stage_plan import StagePlan, Taken
from solver.report.payloads.accounts import account_totals
from solver.report.payloads.purchases import pipes_json, purchases_json
from solver.report.words.emissions import uncounted
from solver.results.emissions import co2_given
from solver.results.heat_cost import heat_cost
from solver.results.outlays import Invested, invested, invested_by_row
from solver.results.performance import performance
from solver.results.rules import Standing, standings
from solver.results.waste import paid_losses
from solver.study.study import Floats

Json = dict[str, Any]


def whole(money: float | None) -> int | None:
    """Money as a whole number. None stays None, and so does what is not finite."""
    return round(money) if money is not None and math.isfinite(money) else None


def problem_json(problem: Problem) -> Json:
    """An error or a warning about the inputs, with its cell."""
    return {"severity": problem.severity, "cell": str(problem.place), "message": problem.message}


def _rounded(figures: Mapping[str, float], decimals: int = 6) -> Json:
    return {name: round(figure, decimals) for name, figure in figures.items()}


def _dispatch(plan: StagePlan) -> list[Json]:
    timeline = plan.study.timeline

    def as_list(values: Floats | None) -> list[Any]:
        return [None] * len(timeline) if values is None else (values.round(6) + 0.0).tolist()

    def by_name(arrays: Any) -> list[Json]:
        rows = zip(*map(as_list, arrays.values()), strict=True)
        return [dict(zip(arrays, row, strict=True)) for row in rows] or [{}] * len(timeline)

    columns: dict[str, Any] = {
        "month": timeline.month.tolist(),
        "period": [period or None for period in timeline.period],
    }
    if timeline.times:
        columns["time"] = [time.isoformat() for time in timeline.times]
    if timeline.times or plan.level:
        columns["level"] = by_name(plan.level)
    columns |= {
        "purchase": as_list(plan.purchase),
        "export": as_list(plan.export),
        "plants": by_name(plan.output),
        "heat": by_name(plan.heat),
        "charge": by_name(plan.charge),
        "discharge": by_name(plan.discharge),
        "marginal_heat": as_list(plan.marginal_heat),
        "marginal_electricity": as_list(plan.marginal_electricity),
    }
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def _retrofits(taken: Iterable[Taken]) -> list[Json]:
    return [{"name": each.name, "thickness": each.thickness, "share": round(each.share, 9)} for each in taken]


def _invested(sums: Invested) -> Json:
    return {
        "outlay": whole(sums.outlay),
        "grants": whole(sums.grant),
        "avoided_cost": whole(sums.avoided),
        "investment": whole(sums.net),
    }


def _co2(plan: Plan | StagePlan) -> Json:
    first = plan.stages[0] if isinstance(plan, Plan) else plan
    return {
        "co2": round(plan.co2, 3),
        "co2_given": co2_given(plan),
        "co2_not_counted": uncounted(plan),
        "export_co2": round(first.export_co2, 3),
        "cold_days_missing": plan.study.lacks_cold_days,
    }


def _limit(each: Standing) -> Json:
    return {
        "limit": each.limit,
        "fuel": each.fuel or None,
        "unit": each.unit,
        "binds": each.binds,
        "room": round(each.room, 6),
        "worth": each.worth,
    }


def choices_json(stage: StagePlan) -> Json:
    """What is built, retrofitted and closed in a stage, and how the districts are heated."""
    return {
        "new_size": _rounded(stage.new_size),
        "retrofits": _retrofits(stage.retrofits),
        "closed": stage.closed,
        "heating": _rounded(stage.heating, 9),
    }


def _stage(stage: StagePlan) -> Json:
    return {
        "year": stage.year,
        **_co2(stage),
        "renewable_share": stage.renewable_share,
        "fuel_use": {name: round(mwh / 1000, 6) for name, mwh in stage.fuel_use.items()},
        **choices_json(stage),
        "pipes": _rounded(stage.pipes),
        "pipe_figures": pipes_json(stage),
        "size": _rounded(stage.size),
        **_invested(invested(stage)),
        "investments": [
            {"sheet": sheet, "name": name, **_invested(sums)} for (sheet, name), sums in invested_by_row(stage).items()
        ],
        "yearly_cost": whole(stage.yearly_cost),
        "household_electricity": round(stage.households.mwh / 1000, 6),
        "limits": list(map(_limit, standings(stage))),
        "performance": {
            row.name: asdict(performance(stage, row)) for row in stage.study.equipment if row.name in stage.output
        },
        "paid_losses": {store.name: round(mwh, 6) for store, mwh in paid_losses(stage).items()},
        "dispatch": _dispatch(stage),
    }


def _districts(plan: Plan) -> Json:
    if not plan.study.districts:
        return {}
    from solver.report.payloads.districts import districts_json

    return districts_json(plan)


def outcome_json(outcome: Outcome) -> Json:
    """The keys of `heatplan solve`. Without a plan, the main ones are still there, and empty."""
    plan = outcome.plan
    if plan is None:
        status = "stopped" if outcome.status == "failed" else outcome.status
        empty: Json = {
            "life_cycle_cost": None,
            "bound": None,
            "co2": None,
            "retrofits": [],
            "new_size": {},
            "dispatch": [],
            "heat_cost": None,
            **account_totals(None),
            "stages": [],
        }
        return {"status": status, "reasons": list(outcome.reasons), **empty}
    stages = [_stage(stage) for stage in plan.stages]
    return {
        "status": plan.status,
        "life_cycle_cost": whole(plan.life_cycle_cost),
        "bound": whole(plan.bound),
        "currency": plan.study.settings.currency,
        **_co2(plan),
        **_invested(invested(plan)),
        "implied_co2_price": plan.implied_co2_price,
        "retrofits": _retrofits(plan.retrofits),
        "new_size": _rounded(plan.new_size),
        "costs": [
            {"kind": line.category, "item": line.item, "present_value": whole(line.present_value)}
            for line in plan.costs
        ],
        "solver": plan.solver,
        "method": plan.method,
        "heat_cost": heat_cost(plan),
        **account_totals(plan),
        "dispatch": stages[0]["dispatch"],
        "stages": stages,
        **purchases_json(plan),
        **_districts(plan),
    }


def json_text(answer: Json) -> str:
    """The answer as `json.dumps` writes it, but faster: the dispatch that stands in it twice is encoded only once."""
    encode, stages = json.JSONEncoder(allow_nan=False, check_circular=False).encode, answer.get("stages")
    if not answer.get("dispatch") or not stages or stages[0].get("dispatch") is not answer["dispatch"]:
        return encode(answer)

    def joined(figures: Json, ready: dict[str, str]) -> str:
        pairs = (f"{encode(key)}: {ready.get(key) or encode(value)}" for key, value in figures.items())
        return f"{{{', '.join(pairs)}}}"

    dispatch = {"dispatch": encode(answer["dispatch"])}
    listed = [joined(stages[0], dispatch), *map(encode, stages[1:])]
    return joined(answer, dispatch | {"stages": f"[{', '.join(listed)}]"})
