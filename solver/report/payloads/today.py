"""What --json prints of the plan against doing nothing. Keys are a promise: add to them, never rename or remove."""

from dataclasses import asdict

from solver.analysis.baseline import scenario_of
from solver.analysis.findings import Findings
from solver.analysis.solving import Outcome
from solver.model.plan import Plan
from solver.report.payloads.accounts import account_totals, cents, who_pays_json
from solver.report.payloads.plan import Json, whole
from solver.report.words.doing_nothing import broken_text, no_comparison, what_it_is
from solver.results.business_case import business_case
from solver.results.cash_flow import cash_flow
from solver.results.valuation import mean_co2


def _cash_flow(plan: Plan) -> list[Json]:
    return [
        {"time": time, **{part: cents(amount) for part, amount in asdict(paid).items()}}
        for time, paid in cash_flow(plan).items()
    ]


def _today(plan: Plan, outcome: Outcome) -> Json:
    today = outcome.plan
    case = business_case(plan, today, scenario_of(outcome)) if today else None
    rate = case.payback.rate_of_return if case else None
    return {
        "status": outcome.status,
        "life_cycle_cost": whole(today.life_cycle_cost) if today else None,
        "co2": round(today.co2, 3) if today else None,
        "payback_years": case.payback.years if case else None,
        "scenario": scenario_of(outcome) or None,
        "sentence": what_it_is(plan, outcome) if today else no_comparison(plan, outcome),
        "breaks": list(map(broken_text, case.broken)) if case else [],
        "mean_co2": round(mean_co2(today), 3) if today else None,
        "net_present_value": whole(case.saving) if case else None,
        "internal_rate_of_return": None if rate is None else rate * 100,
        "cash_flow_payback_years": case.payback.counting_all if case else None,
        "cash_flow": _cash_flow(today) if today else [],
        **account_totals(today),
    }


def today_json(findings: Findings) -> Json:
    """The key `who_pays`; and `today` and `cash_flow`, if doing nothing was looked at."""
    if not (plan := findings.plan):
        return {}
    if not (outcome := findings.today):
        return who_pays_json(plan, None)
    return {"today": _today(plan, outcome), "cash_flow": _cash_flow(plan), **who_pays_json(plan, outcome.plan)}
