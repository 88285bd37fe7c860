"""The proposed resolution: what to decide now, what can wait until when, and what to find out first."""

from collections import defaultdict

from solver.analysis.findings import Findings
from solver.analysis.stress import same_choices
from solver.model.plan import Plan
from solver.report.blocks import Text
from solver.report.pages.analyses.typical_figures import figure_name
from solver.report.pages.money.investments import money_of
from solver.report.paper.parts import Part
from solver.report.paper.phrases import is_untested
from solver.report.paper.turned_down import near_break_even
from solver.report.words.programme import districts_text, summary_of
from solver.results.points import point_of
from solver.results.programme import LEAD_YEARS, Deed, Item, decide_by, programme_of
from solver.results.sources import typical_rows
from solver.results.suitability import NEAR, suitability_of
from solver.study.provenance.origins import placeholders
from solver.study.study import sheet_of
from solver.text.formats import listed, number, percent
from solver.text.language import _, sentences
from solver.text.messages import quoted_names

_NAMED = 4


def _what_it_takes(plan: Plan, items: list[Item]) -> str:
    outlay = sum(each.invested.outlay for each in items)
    cost = _("Together these steps take an outlay of {outlay}, before any grants.")
    owners = _("What is done in private buildings is for their owners to decide; the town can advise and support them.")
    return sentences(
        cost.format(outlay=money_of(plan).text(outlay)) if outlay else "",
        owners if any(each.deed in (Deed.INSTALL, Deed.RENEW, Deed.RETROFIT) for each in items) else "",
    )


def _decisions(plan: Plan) -> list[Part]:
    due: dict[int | None, list[Item]] = defaultdict(list)
    for item in (each for each in programme_of(plan) if not each.minor and each.deed is not Deed.RETIRE):
        year = decide_by(plan, item)
        if not (year and item.partly and item.deed is Deed.INSTALL):  # the last few owners ask nothing of a council
            due[year].append(item)
    now, until = due.pop(None, []), plan.study.settings.commit_until
    parts: list[Part] = [
        Text(_("To decide now"), "heading"),
        Text(_("The council is asked to adopt this plan as the basis for the town's heat supply.")),
        *(Text(each, "headline") for each in summary_of(now)),
        Text(_what_it_takes(plan, now) if now else _("Nothing of note needs to be bought now.")),
    ]
    if not due:
        return parts
    fixed = _("The study takes the steps up to {year} as decided now.").format(year=round(until or 0))
    lead = _("We allow {count} years to prepare a plant or a network, and one for other steps.")
    parts += [
        Text(_("What can wait"), "heading"),
        Text(sentences("" if until is None else fixed, lead.format(count=number(LEAD_YEARS)))),
    ]
    words = _("To decide by {year}: {steps}")
    later = sorted(due, key=lambda year: year or 0)
    return [*parts, *(Text(words.format(year=year, steps=sentences(*summary_of(due[year])))) for year in later)]


def _figures(findings: Findings, plan: Plan) -> list[str]:
    """Sentences that ask for the town's own figures, in place of placeholders and typical ones."""
    draft, tried = findings.study.draft, findings.own.results.get("typical_figures")
    guessed = listed(dict.fromkeys(name for name, _place in placeholders(draft)), _NAMED)
    lines = [_("Get real figures for {names}: the plan rests on placeholders with no source.").format(names=guessed)]
    lines = lines if guessed else []
    if tried is not None:
        names = listed((figure_name(each.figure) for each in tried if each.changes_plan), _NAMED)
        words = _("Get the town's own figures for {names}: within their likely range, the plan changes.")
    else:
        typical, bought = typical_rows(draft), plan.study.equipment
        names = listed((r.name for r in bought if (sheet_of(r).name, r.name) in typical and plan.includes(r)), _NAMED)
        words = _("Get quotes for {names}: the plan rests on typical figures for them.")
    return [*lines, words.format(names=names)] if names else lines


def _close_districts(findings: Findings, plan: Plan) -> str:
    if not plan.study.districts:
        return ""
    close = [each.district for each in findings.firmness or () if each.too_close]
    near = [each.district for each in suitability_of(plan) if each.margin is not None and abs(each.margin) < NEAR]
    near = [name for name in near if name not in close]
    tie = _("Look more closely at {districts}: the choice of heating there is too close to call.")
    words = _(
        "Check the cost of pipes, and how many would connect, in {districts}: district heating and the best other "
        "heating are within {share} of each other in cost."
    )
    return sentences(
        tie.format(districts=districts_text(close)) if close else "",
        words.format(districts=districts_text(near), share=percent(NEAR)) if near else "",
    )


def _prices(findings: Findings, plan: Plan) -> str:
    tornado = findings.results.get("tornado")
    if tornado is None:
        return ""
    base = point_of(plan)
    names = listed((each.name for each in tornado.swings if each.changes(base)), _NAMED)
    words = _("Check what is assumed of {names}: a move of {share} changes the plan.")
    return words.format(names=names, share=percent(tornado.percent / 100)) if names else ""


def _scenarios(findings: Findings, plan: Plan) -> str:
    others = () if findings.future else (findings.scenarios or ())[1:]
    unlike = [each.name for each in others if each.outcome.plan and not same_choices(each.outcome.plan, plan)]
    words = _("Consider how likely these scenarios are, since another plan is cheapest in each: {names}.")
    return words.format(names=quoted_names(unlike, _NAMED)) if unlike else ""


def resolution(findings: Findings) -> list[Part]:
    """The chapter. It is empty where there is no plan."""
    if (plan := findings.plan) is None:
        return []
    doubts = [
        *_figures(findings, plan),
        _close_districts(findings, plan),
        near_break_even(findings),
        _prices(findings, plan),
        _scenarios(findings, plan),
        _("Test the plan against other prices and needs: that has not been done yet.") if is_untested(findings) else "",
    ]
    asked = [Text(each) for each in doubts if each]
    return [*_decisions(plan), *([Text(_("To find out first"), "heading"), *asked] if asked else ())]
