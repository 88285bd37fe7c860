"""What --json prints of who pays. Keys are a promise: add to them, never rename or remove."""

from dataclasses import asdict
from typing import TYPE_CHECKING, Any

from solver.model.plan import Plan
from solver.results.accounts.payers import paid_measures
from solver.results.accounts.utility import Accounts, accounts_of

if TYPE_CHECKING:
    from solver.results.accounts.households import Option


def cents(amount: float) -> float:
    """Money to two decimals, and never -0."""
    return round(amount, 2) + 0.0


def account_totals(plan: Plan | None) -> dict[str, Any]:
    """The keys `owners_cost`, `utility_cost` and `tariff`."""
    if plan is None:
        return dict.fromkeys(("owners_cost", "utility_cost", "tariff"))
    accounts = accounts_of(plan)
    return {
        "owners_cost": round(accounts.ledger.owners.cost),
        "utility_cost": round(accounts.ledger.utility.cost),
        "tariff": accounts.covering_tariff,
    }


def _utility(accounts: Accounts) -> dict[str, Any]:
    deepest = accounts.deepest_debt
    return {
        "net_present_value": round(accounts.net_present_value),
        "deepest_debt": round(deepest.debt) if deepest else 0,
        "deepest_debt_time": deepest.time if deepest else None,
        "stages": [
            {"heat_sold": round(sales.mwh / 1000, 6), **asdict(tariff)}
            for sales, tariff in zip(accounts.sales, accounts.tariffs, strict=True)
        ],
        "cash_flow": [
            {
                "time": each.time,
                **{part: cents(amount) for part, amount in asdict(each.paid).items() if part != "avoided"},
                "income": cents(each.heat_income + each.other_income),
                "debt": cents(each.debt),
            }
            for each in accounts.balances
        ],
    }


def _option(option: "Option") -> dict[str, Any]:
    parts = ("energy", "equipment", "upkeep", "total", "up_front", "grant")
    return {"name": option.row.name, **{part: cents(getattr(option.bill, part)) for part in parts}}


def _households(plan: Plan, today: Plan | None) -> dict[str, Any]:
    from solver.results.accounts.households import homes_of
    from solver.results.accounts.joining import half_connect, shortfalls_of, uptakes_of

    homes, half = homes_of(plan, today), half_connect(plan)
    return {
        "homes": [
            {
                "district": home.district,
                "year": plan.stages[home.stage].year,
                "today": _option(home.today[0]) if home.today else None,
                "doing_nothing": _option(home.kept[0]) if home.kept else None,
                "planned": [each.row.name for each in home.planned],
                "options": [_option(each) | {"barred": each.barred} for each in home.options],
            }
            for home in homes
        ],
        "not_cheapest": [
            {
                "district": each.district,
                "planned": each.planned.row.name,
                "cheapest": each.cheapest.row.name,
                "extra": cents(each.extra),
                "grant": cents(each.grant),
                "tariff": each.tariff,
            }
            for each in shortfalls_of(plan, homes)
        ],
        "must_connect": list(map(asdict, uptakes_of(plan, homes))),
        "half_connect": asdict(half) if half else None,
    }


def who_pays_json(plan: Plan, today: Plan | None) -> dict[str, Any]:
    """The key `who_pays`. `today` is the plan of doing nothing, if that is known."""
    accounts = accounts_of(plan)
    found = {
        "electric_load_cost": round(accounts.ledger.electricity.cost),
        "grants": round(accounts.ledger.utility.grants + accounts.ledger.owners.grants),
        "utility": _utility(accounts),
        "measures": [
            {
                "sheet": each.sheet,
                "name": each.name,
                "part": each.part or None,
                "payer": each.payer,
                "outlay": round(each.invested.outlay),
                "grants": round(each.invested.grant),
            }
            for each in paid_measures(plan)
        ],
    }
    return {"who_pays": found | (_households(plan, today) if plan.study.districts else {})}
