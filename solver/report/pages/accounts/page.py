"""The page Who pays: the answers first, and the long tables last."""

from solver.analysis.findings import Findings
from solver.model.plan import Plan
from solver.report.blocks import Block, Section, Text
from solver.report.pages.accounts.cash_flow import UtilityTables
from solver.report.pages.accounts.payers import measures_table, payers_table
from solver.report.pages.accounts.utility import debt_chart, yearly_table
from solver.report.pages.money.investments import money_of
from solver.report.words.accounts import debt_text, own_tariff_text, tariff_limits_text, tariff_text, tariff_today_text
from solver.report.words.amounts import Money
from solver.text.language import sentences

WHO_PAYS = "Who pays"


def _households(plan: Plan, today: Plan | None, money: Money) -> tuple[str, list[Block], list[Block]]:
    """The sentences for the top, the tables by district, and the long one. Only districts load their code."""
    if not plan.study.districts:
        return "", [], []
    from solver.report.pages.accounts.households import homes_table, joining_blocks, options_table
    from solver.report.words.households import household_text
    from solver.results.accounts.households import homes_of

    if not (homes := homes_of(plan, today)):
        return "", [], []
    by_district = [homes_table(plan, homes), *joining_blocks(plan, homes, money)]
    return household_text(plan, homes), by_district, [options_table(plan, homes)]


def who_pays_section(findings: Findings) -> Section | None:
    """The page Who pays. None where there is no plan."""
    if (plan := findings.plan) is None:
        return None
    today, money = findings.doing_nothing, money_of(plan)
    household, by_district, by_option = _households(plan, today, money)
    tariff = sentences(tariff_today_text(plan, today), own_tariff_text(plan, money), tariff_limits_text(plan))
    tables = UtilityTables(plan, money)
    blocks = [
        Text(tariff_text(plan), "headline"),
        *(Text(words) for words in (tariff, debt_text(plan, money), household) if words),
        payers_table(plan, today, money),
        measures_table(plan, money),
        *by_district,
        tables.key_figures(),
        debt_chart(plan, money),
        yearly_table(plan, money),
        tables.sales(),
        tables.cash_flow(),
        *by_option,
    ]
    return Section(WHO_PAYS, [block for block in blocks if block])
