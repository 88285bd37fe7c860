"""The cost of heat: what the plan costs beyond just buying the town's electricity, for each MWh of heat used."""

from solver.model.economics import stage_worth
from solver.model.grid import bills_of, price_of_buying
from solver.model.plan import Plan
from solver.study.study import Study


def electricity_bill(study: Study) -> float:
    """A year's cost of buying the whole Electric load, with no plant."""
    timeline, price = study.timeline, price_of_buying(study)
    bill, highest = float(timeline.electricity_mw * price @ timeline.hours), timeline.electricity_mw.copy()
    for peak in timeline.max_loads:
        highest[peak.slice] = max(highest[peak.slice], peak.load_mw)
    for charge in study.demand_charges:
        bill += sum(highest[slices].max() for slices in bills_of(study, charge)) * 1000 * charge.charge
    return float(bill)


def heat_used_mwh(study: Study) -> float:
    """The heat that is used in a year of the stage before retrofits: the heat load and the districts' use."""
    districts = sum(each.heat_use for each in study.districts if study.stage.has_reached(each.first_year))
    return float(study.timeline.heat_mw @ study.timeline.hours) + 1000 * districts


def heat_cost(plan: Plan) -> float | None:
    """The plan's cost per MWh of heat, with what its own electricity earns credited. None with no heat."""
    stages = [(stage, stage_worth(stage)) for stage in plan.study.stages]
    heat = sum(worth * heat_used_mwh(stage) for stage, worth in stages)
    electricity = sum(worth * electricity_bill(stage) for stage, worth in stages)
    return (plan.life_cycle_cost - electricity) / heat if heat > 0 else None
