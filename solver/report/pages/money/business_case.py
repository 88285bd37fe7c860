"""The plan against doing nothing: in words, as a table, and as a chart of what it saves."""

from solver.analysis.baseline import scenario_of
from solver.analysis.solving import Outcome
from solver.model.economics import discount
from solver.model.plan import Plan
from solver.report.blocks import Block, Chart, Series, Text
from solver.report.colours import BLUE, ORANGE
from solver.report.pages.analyses.comparisons import comparison_table
from solver.report.pages.money.investments import money_of
from solver.report.words.amounts import Money
from solver.report.words.business_case import case_text
from solver.report.words.doing_nothing import label_of, needs_explaining, no_comparison, what_it_is
from solver.results.business_case import business_case
from solver.results.savings import Savings
from solver.study.study import Study
from solver.text.language import _


def against_today_text(plan: Plan, outcome: Outcome) -> str:
    """The business case as one paragraph, or why there is none."""
    if (today := outcome.plan) is None:
        return no_comparison(plan, outcome)
    return case_text(business_case(plan, today, scenario_of(outcome)), plan, today, money_of(plan))


def against_today(plan: Plan, outcome: Outcome | None) -> list[Block]:
    """The Summary's comparison with doing nothing. Empty if that was not solved, or is the plan."""
    if outcome is None or outcome.plan is plan:
        return []
    blocks: list[Block] = [Text(_("Against doing nothing"), "heading"), Text(against_today_text(plan, outcome))]
    if outcome.plan is None:
        return blocks
    if needs_explaining(plan.study, outcome):
        blocks.append(Text(what_it_is(plan, outcome)))
    return [*blocks, comparison_table("", (label_of(outcome), _("The plan")), outcome.plan, plan)]


def savings_chart(study: Study, money: Money, savings: Savings) -> Chart:
    """What the plan has saved so far against doing nothing, discounted and not."""
    times, worth, discounted = savings.times, 0.0, []
    for time, amount in zip(times, savings.amounts, strict=True):
        worth += amount * discount(study.settings, time) / money.size
        discounted.append(worth)
    series = [
        Series(_("Not discounted"), [each / money.size for each in savings.so_far], BLUE, "line", times),
        Series(_("Discounted"), discounted, ORANGE, "line", times),
    ]
    year = study.stage.year
    years = _("Years from the start of {year}").format(year=year) if year else _("Years from the project's start")
    label = _("Saved so far ({unit})").format(unit=money.unit)
    return Chart("xy", _("What the plan has saved against doing nothing"), years, label, series)
