"""How the plan was found, what it leaves out, and the appendix for whoever checks it."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from solver.about import VERSION
from solver.analysis.findings import Findings
from solver.model.plan import Plan
from solver.report.blocks import Text
from solver.report.pages.cautions import caution_text, cautions, input_warnings
from solver.report.pages.inputs import input_tables
from solver.report.pages.money.investments import cost_table, money_of
from solver.report.pages.run import run_table
from solver.report.paper.parts import LONGEST_TABLE, Exhibit, Part, columns_of, shortened
from solver.report.paper.phrases import is_untested
from solver.report.paper.sources import notes_in_full
from solver.report.words.doing_nothing import no_comparison
from solver.report.words.emissions import co2_note
from solver.report.words.names import declared
from solver.results.cautions import Changed, MadeColumns, PaidLosses, Placeholders, ShortYear, Unproven, cautions_of
from solver.results.sources import typical_rows
from solver.study.study import sheet_of
from solver.text.formats import listed, number
from solver.text.language import _, ngettext, sentences

_TOLD_ELSEWHERE = (Changed, Unproven, ShortYear, Placeholders, MadeColumns, PaidLosses)


def _accuracy(findings: Findings) -> str:
    if (solved := findings.as_solved) is None or findings.plan is None:
        return ""
    if solved.gap >= 10:
        return _("The calculation ended before it could show how near the plan is to the cheapest.")
    if solved.gap <= 5e-5:
        if findings.future:
            return _("Weighed in that way, no other mix of the options is noticeably cheaper.")
        return _("On the study's figures, no other mix of the options is noticeably cheaper.")
    if findings.future:
        words = _("Weighed in that way, no other mix of the options is more than {saving} cheaper.")
    else:
        words = _("On the study's figures, no other mix of the options is more than {saving} cheaper.")
    saving = money_of(findings.plan).text(solved.doubt)
    return sentences(words.format(saving=saving), _("Smaller differences are too close to call."))


def _weighing(findings: Findings) -> str:
    if not (findings.future and (robust := findings.robust)):
        return ""
    if robust.caution:
        return _(
            "Here the costs in the futures are weighed together by their probabilities, with an extra weight on the "
            "dearest, so in any one future another plan may be cheaper."
        )
    return _(
        "Here the costs in the futures are weighed together by their probabilities, so in any one future another plan "
        "may be cheaper."
    )


def _limits(findings: Findings) -> list[str]:
    study, plan = findings.study, findings.plan
    found = cautions_of(study, plan)
    made = listed(declared(name) for each in found if isinstance(each, MadeColumns) for name in each.names)
    wasting = listed(each.store.name for each in found if isinstance(each, PaidLosses))
    estimated = _("These hourly figures were estimated, not measured: {columns}.")
    wasteful = _("Part of the worth of {stores} comes from losing energy at times when it pays to be rid of it.")
    return [
        _("Only the options in the study were compared, and the answer is no better than its prices and forecasts."),
        _(
            "The plan is chosen for the town as a whole, whoever pays, and tariffs take no part in the choice. "
            "What today's plants once cost is not counted."
        ),
        _(
            "Every year of a stage is taken to be like its first, with all that the stage builds in place. Real works "
            "take years, so savings come somewhat later."
        )
        if study.later
        else _("Every year is taken to be like the one studied: prices and needs do not change over time."),
        _(
            "The plants are run with the whole year's weather and prices known beforehand. Real operation costs "
            "somewhat more."
        )
        if study.hourly
        else _(
            "The year is described by months and tariff periods, not hour by hour. Short peaks and swings in price "
            "are smoothed out, so the worth of stores and flexible plants is only roughly known."
        ),
        _("Pipes are sized for the coldest day. Their pressures and temperatures are not worked out.")
        if study.pipes
        else _(
            "The network is treated as one point: whether its pipes can carry the heat to each place is not checked."
        ),
        _("Each district is treated as a whole. The plan does not say what is best for a single building.")
        if study.districts
        else "",
        estimated.format(columns=made) if made else "",
        wasteful.format(stores=wasting) if wasting else "",
        co2_note(plan, plain=True) if plan else "",
    ]


def weighty_warnings(findings: Findings) -> list[Text]:
    """The warnings that could change the answer and stand nowhere else. They name the workbook's cells."""
    study, plan = findings.study, findings.plan
    odd = [each for each in cautions_of(study, plan) if not isinstance(each, _TOLD_ELSEWHERE)]
    weighty = replace(
        study, warnings=tuple(each for each in study.warnings if not each.kind or each.kind.could_change_answer)
    )
    return [*(Text(caution_text(plan, each), "warning") for each in odd if plan), *input_warnings(weighty)]


def method(findings: Findings) -> list[Part]:
    """The chapter on how the plan was found, and on what it leaves out."""
    words = sentences(
        _(
            "The plan was worked out with the program heatplan. It weighs all the study's options together, and "
            "chooses what to build and how to run it, so that the need is always met at the lowest life-cycle cost."
        ),
        _(
            "That cost is all investments, renewals and running costs, less income and the value left at the end, "
            "discounted to the start."
        ),
        _weighing(findings),
        _accuracy(findings),
    )
    untested = _("The plan has not been tested against other prices or needs for this report.")
    parts: list[Part] = [Text(words), Text(sentences(*_limits(findings), untested if is_untested(findings) else ""))]
    warnings = weighty_warnings(findings)
    return [*parts, Text(_("Warnings for the planner to check"), "heading"), *warnings] if warnings else parts


def _remarks(findings: Findings) -> list[Part]:
    """The plan's cautions, and why any run has no plan. They name the workbook's cells."""
    plan, today, scenarios = findings.plan, findings.today, findings.scenarios or ()
    unsolved = [
        *((_('Scenario "{name}": {reasons}'), each.name, each.outcome.reasons) for each in scenarios),
        (_("The variant: {reasons}"), "", findings.what_if.outcome.reasons if findings.what_if else ()),
        *((_('The plan, kept in "{name}": {reasons}'), s.name, s.held.reasons) for s in scenarios if s.held),
        *(
            (_("The break-even of {name}: {reasons}"), each.row.name, (str(each.failure),))
            for each in findings.break_evens or ()
            if each.failure
        ),
    ]
    lines = [
        *(each.text for each in (cautions(plan) if plan else ())),
        *([no_comparison(plan, today)] if plan and today and today.plan is None else ()),
        *(words.format(name=name, reasons=sentences(*reasons)) for words, name, reasons in unsolved if reasons),
    ]
    return [Text(_("Remarks"), "heading"), *map(Text, lines)] if lines else []


def _run(findings: Findings) -> Exhibit:
    """The facts of the run. The table is never cut, since the run's changes and warnings come last."""
    if count := len(findings.study.warnings):
        words = ngettext(
            "The results were made with heatplan {version}, and the inputs gave {count} warning.",
            "The results were made with heatplan {version}, and the inputs gave {count} warnings.",
            count,
        )
    else:
        words = _("The results were made with heatplan {version}, and the inputs gave no warnings.")
    return Exhibit(words.format(version=VERSION, count=number(count)), run_table(findings, holidays=False))


def _costs(plan: Plan) -> Exhibit:
    costs = cost_table(plan, brief=len(cost_table(plan).rows) > LONGEST_TABLE / 2)
    kept = {each.key: "" for each in costs.headings if not (plan.study.later and each.key == "yearly")}
    words = _("The present values add up to the life-cycle cost of {cost}.")
    table = replace(columns_of(costs, kept), title=_("Every cost"))
    return Exhibit(words.format(cost=money_of(plan).text(plan.life_cycle_cost)), shortened(table))


def _inputs(findings: Findings) -> list[Part]:
    study, plan, typical, parts = findings.study, findings.plan, typical_rows(findings.study.draft), list[Part]()
    taken = Counter(sheet_of(row) for row in study.measures if plan and plan.includes(row))
    for sheet, table in input_tables(study).items():
        if taken[sheet]:
            words = ngettext(
                "The study uses {count} row of the sheet {sheet}, and the plan invests in {taken}.",
                "The study uses {count} rows of the sheet {sheet}, and the plan invests in {taken}.",
                len(table.rows),
            )
        else:
            words = ngettext(
                "The study uses {count} row of the sheet {sheet}.",
                "The study uses {count} rows of the sheet {sheet}.",
                len(table.rows),
            )
        own = {at for at, row in enumerate(table.rows) if (sheet.name, row[0]) not in typical}
        words = words.format(count=number(len(table.rows)), sheet=table.title, taken=number(taken[sheet]))
        parts.append(Exhibit(words, shortened(table, keep=own)))
    return parts


def appendix(findings: Findings, details: Sequence[Part] = ()) -> list[Part]:
    """The chapter for whoever checks the study: the `details` of other chapters, every cost, and the inputs."""
    plan = findings.plan
    return [
        Text(_("This is for whoever checks the study. It uses the terms of the workbook.")),
        _run(findings),
        *_remarks(findings),
        *details,
        *((Text(_("Costs"), "heading"), _costs(plan)) if plan and plan.costs else ()),
        Text(_("Inputs"), "heading"),
        *_inputs(findings),
        *notes_in_full(findings.study),
    ]
