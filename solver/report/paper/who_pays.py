"""Who pays: the utility, a typical household, and whether households will join."""

from solver.analysis.findings import Findings
from solver.model.plan import Plan
from solver.report.blocks import Text
from solver.report.pages.accounts.households import homes_table, shortfalls_table, uptakes_table
from solver.report.pages.accounts.payers import measures_table, payers_table
from solver.report.pages.accounts.utility import debt_chart
from solver.report.pages.money.investments import money_of
from solver.report.paper.parts import Exhibit, Part, detail, of_largest, told
from solver.report.words.accounts import (
    debt_method_text,
    debt_text,
    own_tariff_text,
    tariff_limits_text,
    tariff_text,
    tariff_today_text,
)
from solver.report.words.amounts import Money
from solver.report.words.households import half_text, household_text, shortfall_text, uptake_text
from solver.results.accounts.households import homes_of
from solver.results.accounts.joining import half_connect, shortfalls_of, uptakes_of
from solver.results.accounts.utility import accounts_of
from solver.text.language import _, sentences


def _payers(plan: Plan, today: Plan | None, money: Money) -> list[Part]:
    ledger = accounts_of(plan).ledger
    words = _(
        "The plan is chosen for the town as a whole. Before any heat is paid for, it costs the utility {utility} and "
        "the owners of buildings {owners}."
    ).format(utility=money.text(ledger.utility.cost), owners=money.text(ledger.owners.cost))
    grants = ledger.utility.grants + ledger.owners.grants
    given = _("Grants pay a further {amount}.").format(amount=money.text(grants)) if grants else ""
    power = _("The electricity that the town uses besides costs {amount}.")
    words = sentences(words, power.format(amount=money.text(cost)) if (cost := ledger.electricity.cost) else "")
    who = _("The utility pays for plants, stores and the network, and owners for what is done in their buildings.")
    measures = measures_table(plan, money)
    return [
        Text(sentences(words, given, who if measures else "")),
        detail(Exhibit(sentences(words, given), payers_table(plan, today, money))),
        *([detail(Exhibit(who, measures))] if measures else ()),
    ]


def _utility(plan: Plan, today: Plan | None, money: Money) -> list[Part]:
    tariff = tariff_text(plan), tariff_today_text(plan, today), own_tariff_text(plan, money), tariff_limits_text(plan)
    debt, chart = debt_text(plan, money), debt_chart(plan, money)
    return [
        Text(_("The utility"), "heading"),
        Text(sentences(*tariff)),
        Exhibit(sentences(debt, debt_method_text(plan)), chart) if chart else Text(debt),
    ]


def _households(plan: Plan, today: Plan | None, money: Money) -> list[Part]:
    if not plan.study.districts or not (homes := homes_of(plan, today)):
        return []
    words = household_text(plan, homes) or _("No district is heated today, so there is no bill to compare with.")
    parts: list[Part] = [
        Text(_("A household"), "heading"),
        *of_largest(words, homes_table(plan, homes), [home.count for home in homes]),
        Text(_("Will they join?"), "heading"),
    ]
    shortfalls = shortfalls_of(plan, homes)
    words = shortfall_text(plan, shortfalls)
    parts += told(Exhibit(words, shortfalls_table(plan, shortfalls))) if shortfalls else [Text(words)]
    if uptakes := uptakes_of(plan, homes):
        parts += told(Exhibit(uptake_text(plan, uptakes), uptakes_table(plan, uptakes)))
    return parts + ([Text(half_text(plan, half, money))] if uptakes and (half := half_connect(plan)) else [])


def who_pays(findings: Findings) -> list[Part]:
    """The chapter. It is empty where there is no plan."""
    if (plan := findings.plan) is None:
        return []
    today, money = findings.doing_nothing, money_of(plan)
    return [*_payers(plan, today, money), *_utility(plan, today, money), *_households(plan, today, money)]
