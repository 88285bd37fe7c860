"""A plan's districts and pipes as features with attributes, for the town's GIS. The attributes' names are a promise."""

from dataclasses import dataclass

from solver.model.plan import Plan
from solver.results.district_networks import networks_in
from solver.results.district_plans import DistrictPlan, lacking_factors, main_option, town_plan
from solver.results.heat_density import mwh_per_hectare
from solver.results.outlays import Invested, invested_by_row
from solver.results.pipes import pipes_in
from solver.study.declaration import DISTRICT_HEAT, PIPES, District
from solver.study.shapes import DistrictShape, PipeShape, Shapes

Attributes = dict[str, str | int | float | None]


@dataclass(frozen=True)
class Features:
    """The map's districts and pipes, each with its attributes.

    Figures without a year in their name are the last stage's; investments are those of all stages.
    """

    districts: list[tuple[DistrictShape, Attributes]]
    pipes: list[tuple[PipeShape, Attributes]]


def _heating(plan: Plan, district: DistrictPlan, number: int, suffix: str = "") -> Attributes:
    stage, lacking = district.stages[number], lacking_factors(plan.stages[number])
    main = main_option(district.options, stage.shares)
    connected = sum(stage.shares[row.name] for row in district.options if row.fuel == DISTRICT_HEAT)
    unknown = any(row.fuel in lacking and stage.shares[row.name] for row in district.options)
    return {
        f"heating{suffix}": main.option if main else None,
        f"connected_pct{suffix}": round(100.0 * connected, 1),
        f"co2_t{suffix}": None if unknown and not stage.co2 else round(float(stage.co2), 1),
    }


def _figure(value: float | None, digits: int, per: float = 1.0) -> float | None:
    return None if value is None else round(float(value) / per, digits) + 0.0


def _districts(plan: Plan, shapes: Shapes) -> list[tuple[DistrictShape, Attributes]]:
    planned, networks = {e.name: e for e in town_plan(plan).districts}, {e.name: e for e in networks_in(plan)}
    found = []
    for shape in shapes.districts:
        district, network, row = planned[shape.name], networks[shape.name], plan.study.row(District, shape.name)
        cost = district.stages[-1].costs.get(district.main.name) if district.main else None
        piped = [each.name for each in district.options if each.fuel == DISTRICT_HEAT]
        own: Attributes = {
            "name": shape.name,
            "buildings": round(row.buildings or shape.buildings),
            "hectares": float(shape.hectares),
            "heat_use_gwh": row.heat_use,
            "mwh_per_ha": _figure(mwh_per_hectare(plan.study, shape), 0),
            "trench_m": _figure(network.trench_m, 0),
            "kwh_per_m": _figure(network.kwh_per_metre, 0),
            **_heating(plan, district, -1),
            "network_from": next((e.year for e in district.stages if any(e.shares[n] > 1e-6 for n in piped)), None),
            "heat_sold_gwh": _figure(network.sold, 4, 1000),
            "loss_gwh": _figure(network.lost, 4, 1000),
            "heat_cost_per_mwh": _figure(cost.total if cost else None, 1),
            "investment": _figure(Invested.of(p for stage in district.stages for p in stage.purchases).net, 0),
            "currency": plan.study.currency,
        }
        for number, stage in enumerate(plan.stages if plan.study.later else ()):
            own |= _heating(plan, district, number, f"_{stage.year}")
        found.append((shape, own))
    return found


def _pipes(plan: Plan, shapes: Shapes) -> list[tuple[PipeShape, Attributes]]:
    stages = [{each.row.name: each for each in pipes_in(stage)} for stage in plan.stages]
    invested, found = list(map(invested_by_row, plan.stages)), []
    for shape in shapes.pipes:
        course = [stage[shape.name] for stage in stages]
        last = course[-1]
        own: Attributes = {
            "name": shape.name,
            "kind": "trunk" if shape.trunk else "mains",
            "fed_by": last.row.fed_by or None,
            "length_m": last.row.length,
            "in_service": int(last.in_service),
            "laid": next((each.year for each in course if each.laid_mw is not None), None),
            "size_mw": _figure(last.size_mw, 3),
            "load_mw": _figure(last.load_mw, 3),
            "dn": last.diameter,
            "supply_c": float(last.network.winter),
            "return_c": float(last.network.back),
            "loss_gwh": _figure(last.loss_mwh, 4, 1000),
            "investment": _figure(sum(each[PIPES.name, shape.name].net for each in invested), 0),
            "currency": plan.study.currency,
        }
        own |= {f"size_mw_{each.year}": _figure(each.size_mw, 3) for each in course if plan.study.later}
        found.append((shape, own))
    return found


def features_of(plan: Plan, shapes: Shapes) -> Features:
    """Every district and pipe of the map, laid or not."""
    return Features(_districts(plan, shapes), _pipes(plan, shapes))
