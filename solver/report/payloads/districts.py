"""What --json prints of districts. Keys are a promise: add to them, never rename or remove."""

from collections.abc import Sequence
from typing import Any

from solver.analysis.firmness import Firmness
from solver.model.plan import Plan
from solver.report.pages.districts.overview import district_money
from solver.report.words.emissions import uncounted
from solver.report.words.firmness import firmness_text
from solver.report.words.verdicts import obstacle_text, verdict_text
from solver.results.district_costs import HeatCost
from solver.results.district_networks import DistrictNetwork, networks_in
from solver.results.district_obstacles import obstacles_of
from solver.results.district_plans import DistrictPlan, DistrictStage, town_plan, uses_in
from solver.results.outlays import Invested
from solver.study.declaration import District


def _figure(value: float | None, per: float = 1.0) -> float | None:
    return None if value is None else round(value / per, 6) + 0.0


def _cost(cost: HeatCost) -> dict[str, Any]:
    names = ("energy", "equipment", "pipes", "total", "at_margin", "share", "earned")
    return {name: _figure(getattr(cost, name)) for name in names} | {"estimated_with": cost.supplier or None}


def _stage(stage: DistrictStage, network: DistrictNetwork) -> dict[str, Any]:
    invested = Invested.of(stage.purchases)
    return {
        "year": stage.year,
        "heating": {name: _figure(share) for name, share in stage.shares.items()},
        "heat": _figure(stage.heat, 1000),
        "co2": _figure(stage.co2),
        "outlay": round(invested.outlay),
        "investment": round(invested.net),
        "retrofits": list(stage.retrofits),
        "network_peak": _figure(stage.network_peak_mw),
        "grid_peak": _figure(stage.grid_peak_mw),
        "heat_sold": _figure(network.sold, 1000),
        "sold_per_metre": _figure(network.sold_kwh_per_metre),
        "network_loss": _figure(network.lost, 1000),
        "heat_cost": {name: _cost(cost) for name, cost in stage.costs.items()},
    }


def _district(plan: Plan, district: DistrictPlan, networks: Sequence[DistrictNetwork]) -> dict[str, Any]:
    return {
        "name": district.name,
        "buildings": plan.stages[-1].study.row(District, district.name).buildings,
        "trench": _figure(networks[-1].trench_m),
        "heat_per_metre": _figure(networks[-1].kwh_per_metre),
        "verdict": verdict_text(district),
        "main_option": district.main.name if district.main else None,
        "cheaper_options": [
            {"option": name, "decided_by": each.kind, "sentence": obstacle_text(each, plan.study.currency)}
            for name, each in obstacles_of(plan, district).items()
        ],
        "stages": list(map(_stage, district.stages, networks)),
    }


def districts_json(plan: Plan) -> dict[str, Any]:
    """The keys `districts` and `town`."""
    town, uses = town_plan(plan), uses_in(plan)
    totals = [
        {
            "year": stage.year,
            "network_heat_cost": _figure(stage.network_cost),
            "network_earns": _figure(stage.network_earns),
            "co2_not_given": uncounted(plan.stages[at]),
            "carriers": [
                {"carrier": u.carrier, "use": u.by, "final_energy": _figure(u.final_mwh, 1000), "co2": _figure(u.co2)}
                for u in (each[at] for each in uses)
            ],
        }
        for at, stage in enumerate(town.stages)
    ]
    networks = zip(*(networks_in(plan, at) for at in range(len(plan.stages))), strict=True)
    districts = [_district(plan, each, own) for each, own in zip(town.districts, networks, strict=True)]
    return {"districts": districts, "town": totals}


def firmness_json(plan: Plan, tested: Sequence[Firmness]) -> dict[str, Any]:
    """The key `firmness`, with an entry for each district that was tested."""
    money = district_money(plan)
    listed = [
        {
            "district": each.district,
            "main_option": each.option.name,
            "extra_cost": None if each.extra_cost is None else round(each.extra_cost),
            "instead": each.instead.name if each.instead else None,
            "instead_share": _figure(each.share) if each.instead else None,
            "too_close": each.too_close,
            "turn": each.turn.kind,
            "pipe_column": each.turn.column or None,
            "pipe_factor": each.turn.factor,
            "pipe_cost": None if each.turn.factor is None else round(each.turn.cost * each.turn.factor),
            "accuracy": each.turn.accuracy if each.turn.accuracy < float("inf") else None,
            "turns_to": each.turn.to.name if each.turn.to else None,
            "sentence": firmness_text(each, money),
            "failure": each.failure or None,
        }
        for each in tested
    ]
    return {"firmness": listed}
