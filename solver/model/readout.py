"""Reading a plan from a solution. This knows no technology: a plan holds whatever was stated for each year."""

from dataclasses import replace

import numpy as np

from solver.engine.program import Floats, Solution
from solver.model.bought import in_service, purchases_by_stage
from solver.model.build import Model
from solver.model.limits import MILLION
from solver.model.linear import Linear
from solver.model.plan import Plan
from solver.model.retrofits import options
from solver.model.stage_plan import Burnt, CostLine, Flow, LimitState, Purchase, StagePlan, Taken
from solver.model.trimming import trimmed
from solver.model.year import HEAT, INVESTMENT, Rule, Year
from solver.study.declaration import ELECTRICITY

# A choice below this is solver noise; 1e-9 for the rest.
_NOTHING = {"new size": 1e-6, "size renewed": 1e-6, "heating built": 1e-7, "heating renewed": 1e-7}


def _worth(rules: list[Rule], duals: Floats | None) -> float | None:
    """The life-cycle cost that one more unit of room in a limit would save. None if its duals are not known."""
    saved = np.nan if duals is None else -sum(float(duals[rule.rows].sum()) * rule.per_unit for rule in rules)
    return None if np.isnan(saved) else max(0.0, saved)  # in this order, never -0.0


def _limits(year: Year, x: Floats, duals: Floats | None, eased: Floats | None) -> tuple[LimitState, ...]:
    grouped: dict[tuple[str, str], list[Rule]] = {}
    for rule in year.rules:
        grouped.setdefault((rule.limit, rule.name), []).append(rule)
    return tuple(
        LimitState(
            rules[0].limit,
            rules[0].name,
            min(rule.room.value(x) / rule.per_unit for rule in rules),
            _worth(rules, eased),
            _worth(rules, duals) or 0.0,
        )
        for rules in grouped.values()
    )


def _stage(year: Year, x: Floats, duals: Floats | None, eased: Floats | None, purchases: list[Purchase]) -> StagePlan:
    def cleaned(amount: Linear) -> Floats:
        values = amount.at(x)
        return np.where(np.abs(values) > 1e-8, values, 0.0)

    def marginal(carrier: str) -> Floats | None:
        rows, hours = year.balance_rows[carrier]
        return None if duals is None else duals[rows] / (year.worth * hours) + 0.0

    choices = {
        key: round(value, 12) if value > _NOTHING.get(key[0], 1e-9) else 0.0
        for keys, variables in year.chosen.values()
        for key, value in zip(keys, variables.at(x).tolist(), strict=True)
    }
    taken = [
        Taken(row.name, option, share)
        for row in year.study.retrofits
        for option in options(year.study, row)
        if (share := choices.get(("retrofit", row.name, year.stage.start, option.thickness or 0.0)))
    ]
    limits = _limits(year, x, duals, eased)
    costs = [CostLine(INVESTMENT, each.name, each.net, each.present_value, each.sheet) for each in purchases]
    for cost in year.costs:
        if abs((amount := cost.amount.value(x)) * cost.factor) > 1e-4:
            costs.append(CostLine(cost.category, cost.item, amount, amount * cost.factor, cost.sheet, cost.end))
    burnt = [(each, each.mwh.value(x)) for each in year.burnings]
    cap = next((each.worth for each in limits if each.limit == "CO2 cap"), None)
    return StagePlan(
        study=year.study,
        choices=choices,
        retrofits=tuple(taken),
        purchases=tuple(purchases),
        costs=tuple(costs),
        flows=tuple(Flow(f.name, f.carrier, f.role, np.maximum(cleaned(f.mw), 0), f.renewable) for f in year.feeds),
        burnt=tuple(
            Burnt(b.user, b.sheet, b.fuel.name, mwh, b.cost.value(x), mwh * b.fuel.co2 / 1000) for b, mwh in burnt
        ),
        readings={what: {n: cleaned(each) for n, each in named.items()} for what, named in year.readings.items()},
        limits=limits,
        marginal_heat=marginal(HEAT),
        marginal_electricity=marginal(ELECTRICITY),
        implied_co2_price=None if cap is None else cap / year.worth,
        vintages=tuple(in_service(year, x)),
    )


def plans_from(model: Model, solution: Solution, seconds: float, eased: Floats | None = None) -> list[Plan]:
    """The plan in each future. With several futures, none has a bound: only their weighted cost has.

    `eased` are the duals from which the limits' worth is read, if not the solution's own.
    """
    plans, futures = [], model.question.each_future
    solution = replace(solution, x=trimmed(model, solution.x))
    caution = model.question.study.settings.caution / 100 if model.dearest else 0.0
    for number, future in enumerate(futures):
        duals, years = solution.duals, [year for year in model.years if year.future == number]
        worths = duals if eased is None else eased
        if duals is not None and worths is not None and len(futures) > 1:
            as_dearest = duals[model.dearest_rows[number]] / MILLION if model.dearest else 0.0
            weight = future.probability * (1 - caution) + as_dearest
            duals, worths = (duals / weight, worths / weight) if weight > 1e-6 else (None, None)
        alone, bought = len(futures) == 1, purchases_by_stage(years, solution.x)
        plans.append(
            Plan(
                study=future.study,
                status="optimal" if solution.status == "optimal" else "feasible",
                life_cycle_cost=solution.objective if alone else sum(y.present_value.value(solution.x) for y in years),
                bound=solution.bound if alone else -np.inf,
                stages=tuple(_stage(year, solution.x, duals, worths, bought[year.stage.start]) for year in years),
                solver=solution.solver,
                method=solution.method,
                seconds=seconds,
                starts=solution.starts[number * len(years) : (number + 1) * len(years)],
            )
        )
    return plans
