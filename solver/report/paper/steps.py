"""The plan: what is done, and when."""

from solver.analysis.findings import Findings
from solver.model.plan import Plan
from solver.report.blocks import Cell, Heading, Table
from solver.report.pages.measures import measure_table
from solver.report.pages.money.investments import money_of
from solver.report.pages.money.renewals import renewal_tables, renewals_text
from solver.report.pages.pathway import co2_by_stage, stage_table
from solver.report.paper.parts import BRIEF_TABLE, Exhibit, Part, columns_of, detail, shortened
from solver.report.words.programme import item_text
from solver.results.outlays import invested, invested_by_row
from solver.results.programme import Deed, over_years, programme_of
from solver.text.formats import listed, percent
from solver.text.language import _, sentences


def _largest_outlay(plan: Plan) -> str:
    money, whole = money_of(plan), invested(plan).outlay
    outlays = {row: sums.outlay for row, sums in invested_by_row(*plan.stages).items() if sums.outlay > 0}
    if not outlays:
        return _("The plan buys nothing new.")
    (_sheet, name), outlay = max(outlays.items(), key=lambda each: each[1])
    if len(outlays) == 1:
        words = _("The whole outlay of {outlay} is on {measure}.")
    elif plan.study.later:
        words = _("The measure with the largest outlay is {measure}: {outlay} in all, or {share} of the whole.")
    else:
        words = _("The measure with the largest outlay is {measure}: {outlay}, or {share} of the whole.")
    return words.format(measure=name, outlay=money.text(outlay), share=percent(outlay / whole))


def _programme(plan: Plan) -> Table:
    money, items = money_of(plan), over_years(programme_of(plan))
    rows: list[list[Cell]] = [
        [item_text(each), None if each.deed in (Deed.CLOSE, Deed.RETIRE) else money.scaled(each.invested.outlay)]
        for each in items
        if not each.minor
    ]
    if small := sum(each.invested.outlay for each in items if each.minor):
        rows.append([_("Smaller measures"), money.scaled(small)])
    rows.append([_("Total"), money.scaled(invested(plan).outlay)])
    note = _("A step is dated by the stages that do nine tenths of it. Its outlay is that of all years.")
    headings = [Heading(_("Step")), money.heading(_("Outlay"))]
    return Table(_("The steps"), headings, rows, note if plan.study.later else "", total=True)


def _money_by_stage(plan: Plan) -> Exhibit:
    money, first, last = money_of(plan), plan.stages[0], plan.stages[-1]
    heaviest = max(plan.stages, key=lambda stage: stage.investment)
    invests = _("The heaviest investment, {investment}, falls in {year}.")
    runs = _("The running cost goes from {first} a year to {last}.")
    words = sentences(
        invests.format(investment=money.text(heaviest.investment), year=heaviest.year)
        if heaviest.investment > 0
        else "",
        runs.format(first=money.text(first.yearly_cost), last=money.text(last.yearly_cost)),
    )
    names = {"stage": _("Years"), "yearly": _("Running cost")}
    names |= dict.fromkeys(("outlay", "net", "renewable", "co2"), "")
    return Exhibit(words, columns_of(stage_table(plan, plain=True), names))


def _stages(plan: Plan) -> list[Part]:
    parts: list[Part] = [_money_by_stage(plan)]
    if plan.study.shapes and (chart := co2_by_stage(plan)):  # without a map, it stands on page one
        parts.append(detail(Exhibit(_("The chart shows the CO2 of each stage, and where it comes from."), chart)))
    return parts


def the_plan(findings: Findings) -> list[Part]:
    """The chapter on the plan's steps and, for a pathway, on its stages."""
    if (plan := findings.plan) is None or (table := measure_table(plan, plain=True)) is None:
        return _stages(plan) if plan and plan.study.later else []
    largest = _largest_outlay(plan)
    if plan.study.later:
        when = _("The plan is made in stages, which start in {years}. What a stage builds is paid for at its start.")
        when = when.format(years=listed(str(stage.year) for stage in plan.stages))
    else:
        when = _("Everything in the plan is done at the start, and renewed when it wears out.")
    if not plan.study.later and len(table.rows) <= BRIEF_TABLE:
        return [Exhibit(sentences(when, largest), table)]
    renewed = (Exhibit(renewals_text(plan), shortened(t)) for t in renewal_tables(plan) if isinstance(t, Table))
    return [
        Exhibit(when, shortened(_programme(plan))),
        *map(detail, (Exhibit(largest, shortened(table)), *renewed)),
        *(_stages(plan) if plan.study.later else ()),
    ]
