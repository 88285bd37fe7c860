"""The Summary: the answer in plain words, for the first sheet, the terminal and the window's tabs."""

import math
from collections.abc import Callable

from solver.analysis.findings import Findings
from solver.model.plan import Plan
from solver.model.stage_plan import StagePlan
from solver.report.blocks import Block, Section, Text
from solver.report.pages.cautions import cautions, input_warnings
from solver.report.pages.measures import headlines, measure_table
from solver.report.pages.money.business_case import against_today
from solver.report.pages.money.investments import cost_chart, money_of
from solver.report.pages.money.renewals import renewal_tables, renewals_text
from solver.report.pages.money.rules import rule_blocks
from solver.report.pages.pathway import stage_charts, stage_table, timeline_chart
from solver.report.words.doing_nothing import label_of
from solver.report.words.emissions import beside_co2, co2_note
from solver.report.words.outlays import invested_text
from solver.report.words.years import years_text
from solver.results.emissions import co2_given
from solver.results.heat_cost import heat_cost
from solver.results.outlays import invested
from solver.results.performance import counts_renewables
from solver.text.formats import exact, number, percent, rounded, with_percent_sign
from solver.text.language import _, sentences


def _over_time(plan: Plan, figure: Callable[[StagePlan], str], steady: str, moving: str) -> str:
    """The sentence `steady` if a figure is the same in every stage, and else `moving`, with its first and last."""
    first, last = plan.stages[0], plan.stages[-1]
    words = steady if len(set(map(figure, plan.stages))) == 1 else moving
    return words.format(first=figure(first), first_year=first.year, last=figure(last), last_year=last.year)


def _cost(plan: Plan) -> str:
    money, settings, sums = money_of(plan), plan.study.settings, invested(plan)
    blanks = {
        "cost": money.text(plan.life_cycle_cost),
        "years": years_text(settings.project_life),
        "rate": with_percent_sign(exact(settings.discount_rate)),
        "outlay": invested_text(sums, money),
        "yearly": money.text(plan.yearly_cost),
    }
    whole = _("The life-cycle cost is {cost} over {years} at {rate}.").format(**blanks)
    if len(plan.stages) > 1:
        outlay = _("The outlay over all stages is {outlay}.").format(**blanks)
        running = _over_time(
            plan,
            lambda stage: money.text(stage.yearly_cost),
            _("Running the system costs {first} a year."),
            _("Running the system costs {first} a year in {first_year} and {last} from {last_year}."),
        )
        return sentences(whole, outlay if sums.outlay or sums.avoided else "", running)
    if sums.grant or sums.avoided:
        words = _("The outlay now is {outlay}, and running the system costs {yearly} a year.")
        return sentences(whole, words.format(**blanks))
    if sums.outlay:
        words = _(
            "The life-cycle cost is {cost} over {years} at {rate}: {outlay} to invest now, and {yearly} a year to run."
        )
    else:
        words = _("The life-cycle cost is {cost} over {years} at {rate}: {yearly} a year to run.")
    return words.format(**blanks)


def _emissions(plan: Plan) -> str:
    if not co2_given(plan):
        return _("The plan's CO2 is not given: nothing that it burns or buys has a CO2 factor.")
    tonnes = _over_time(
        plan,
        lambda stage: f"{number(stage.co2)} t" if co2_given(stage) else _("an unknown amount"),
        _("The plan emits {first} of CO2 a year."),
        _("The plan emits {first} of CO2 a year in {first_year} and {last} from {last_year}."),
    )
    return sentences(tonnes, co2_note(plan), beside_co2(plan))


def _renewables(plan: Plan) -> str:
    if not counts_renewables(plan.study) or all(stage.renewable_share is None for stage in plan.stages):
        return ""
    return _over_time(
        plan,
        lambda stage: _("none") if stage.renewable_share is None else percent(round(stage.renewable_share / 100, 6)),
        _("The renewable share of the network's heat is {first}."),
        _("The renewable share of the network's heat is {first} in {first_year} and {last} from {last_year}."),
    )


def _cost_of_heat(plan: Plan) -> list[Block]:
    if (cost := heat_cost(plan)) is None:
        return []
    words = _(
        "The cost of heat is {cost} {currency}/MWh: the life-cycle cost, less that of buying the whole electric load, "
        "for each MWh of heat needed before retrofits. What the town's own electricity earns is thus credited to heat."
    )
    return [Text(words.format(cost=rounded(cost), currency=plan.study.currency))]


def _accuracy(plan: Plan) -> list[Block]:
    if not (plan.status == "optimal" and 5e-5 < plan.gap < math.inf):
        return []
    words = _("No plan is more than {saving} ({gap}) cheaper. Choices that differ by less are too close to call.")
    return [Text(words.format(saving=money_of(plan).text(plan.doubt), gap=percent(plan.gap)))]


def _from_analyses(findings: Findings) -> tuple[list[Block], list[Block], list[Block]]:
    """What a robust plan says first, the measures of no regret, and the options that came closest."""
    if not findings.analysed:
        return [], [], []
    from solver.report.pages.analyses.break_even import closest
    from solver.report.pages.analyses.no_regret import no_regret_summary
    from solver.report.pages.analyses.robust import robust_lead

    return robust_lead(findings), no_regret_summary(findings), closest(findings.break_evens)


def _districts(plan: Plan) -> list[Block]:
    if not plan.study.districts:
        return []
    from solver.report.words.verdicts import district_summary

    return district_summary(plan)


def _sums(plan: Plan) -> list[Block]:
    whole = Text(sentences(_cost(plan), renewals_text(plan), _emissions(plan), _renewables(plan)))
    return [whole, *_cost_of_heat(plan), *_accuracy(plan)]


def _measures(plan: Plan, no_regret: list[Block]) -> list[Block]:
    pathway = len(plan.stages) > 1
    blocks: list[Block] = [each for each in (timeline_chart(plan) if pathway else None, measure_table(plan)) if each]
    blocks += [*renewal_tables(plan), *no_regret]
    if pathway:
        blocks += [stage_table(plan), *stage_charts(plan)]
    return [*blocks, *rule_blocks(plan)]


def _comparison(findings: Findings, plan: Plan) -> list[Block]:
    chart = [cost_chart(plan, findings.doing_nothing, label_of(findings.today))] if plan.costs else []
    return [*against_today(plan, findings.today), *chart]


def summary_section(findings: Findings) -> Section:
    """The first sheet, and the terminal's summary: warnings, what to do, its cost, and doing nothing.

    The window gives a glance at it, and the rest as the three sections below.
    """
    plan, warnings = findings.plan, input_warnings(findings.study)
    if plan is None:
        return Section("Summary", [*warnings, Text(_("The study as it stands has no plan."), "headline")])
    lead, no_regret, closest = _from_analyses(findings)
    advice = headlines(plan, findings.future or "", findings.commit_until)
    opening = [*warnings, *advice, *cautions(plan), *lead, *_sums(plan), *_districts(plan)]
    return Section("Summary", [*opening, *_measures(plan, no_regret), *closest, *_comparison(findings, plan)])


def comparison_section(findings: Findings, plan: Plan) -> Section:
    """What the plan costs and emits, and how that compares with doing nothing."""
    return Section("Against doing nothing", [*_sums(plan), *_comparison(findings, plan)])


def steps_section(findings: Findings, plan: Plan) -> Section:
    """Every step of the plan, its stages, and the rules that it keeps."""
    lead, no_regret, closest = _from_analyses(findings)
    measures = _measures(plan, no_regret) or headlines(plan, findings.future or "", findings.commit_until)
    return Section("Step by step", [*lead, *measures, *_districts(plan), *closest])


def warnings_section(findings: Findings, plan: Plan) -> Section:
    """Every warning in full, with its cell's address and what to do about it."""
    found = [*cautions(plan), *input_warnings(findings.study)]
    return Section("Warnings", [Text(each.text) for each in found] or [Text(_("There are no warnings."))])
