"""What could change the answer: prices, one input at a time, typical figures, and the price of less CO2."""

from collections.abc import Sequence
from dataclasses import replace

from solver.analysis.findings import Findings
from solver.analysis.front import Step
from solver.analysis.sweep import Axis, Sweep
from solver.analysis.tornado import Tornado
from solver.analysis.typical_figures import TriedFigure
from solver.analysis.what_if import WhatIf
from solver.report.blocks import Cell, Chart, Heading, Series, Table, Text
from solver.report.colours import PALETTE
from solver.report.pages.analyses.comparisons import comparison_table
from solver.report.pages.analyses.front import front_chart, steps_table
from solver.report.pages.analyses.sweeps import is_years
from solver.report.pages.analyses.tornado import by_width, swing_table, tornado_chart
from solver.report.pages.analyses.typical_figures import deciding_table, figure_name
from solver.report.pages.money.investments import money_of
from solver.report.paper.parts import Exhibit, Part, columns_of, in_brief, told
from solver.report.paper.phrases import advice
from solver.report.paper.scenarios import no_plan_text
from solver.report.words.amounts import Money
from solver.report.words.changes import cell_label, change_text, changes_text
from solver.report.words.differences import difference, point_text
from solver.report.words.names import unit_text
from solver.report.words.plans import mean_co2_note
from solver.report.words.years import study_terms
from solver.results.points import point_of
from solver.results.valuation import value_at
from solver.study.changes import unit_of
from solver.study.study import Study
from solver.text.formats import exact, listed, number, roughly, with_percent_sign
from solver.text.language import _, ngettext, sentences
from solver.text.units import name_with_unit

_MOST_LINES = 8
_MOST_POINTS = 25


def prices(findings: Findings, tornado: Tornado) -> list[Part]:
    """The section on the tornado: each main price moved down and up."""
    if not (swings := by_width(tornado)):
        return []
    plan, step = findings.solved_plan, with_percent_sign(exact(tornado.percent))
    parts: list[Part] = [Text(_("If prices move"), "heading")]
    if chart := tornado_chart(plan, tornado):
        words = _(
            'Each price was moved {share} down and up, one at a time. The one that matters most is "{price}": its two '
            "ends lie {amount} apart in life-cycle cost."
        )
        parts.append(
            Exhibit(words.format(share=step, price=swings[0].name, amount=money_of(plan).text(swings[0].width)), chart)
        )
    base = point_of(plan)
    if deciding := [each.name for each in swings if each.changes(base)]:
        words = _("Other measures are chosen after a move of {share} in any of these: {prices}.")
    else:
        words = _("No move of {share} changes which measures are chosen.")
    return [
        *parts,
        *told(Exhibit(words.format(share=step, prices=listed(deciding, 6)), swing_table(plan, tornado, plain=True))),
    ]


def _cases(study: Study, axis: Axis, *, opening: bool) -> dict[str, str]:
    """Each value of a sweep's axis as a change in words, rounded to four digits."""
    star = "*" if axis.scaled else ""
    values = [f"{star}{float(f'{each:.4g}'):.12g}" for each in axis.numbers or ()] or axis.values
    told = (change_text(study, replace(axis.change, value=each), opening=opening) for each in values)
    return dict(zip(axis.values, told, strict=True))


def _sweep_chart(study: Study, sweep: Sweep, money: Money) -> Chart | None:
    first, second = sweep.axes[0], sweep.axes[1:]
    if not (x := first.numbers):
        return None
    costs = [money.scaled(point.base_cost) for point in sweep.points]
    names = [*map(_cases(study, second[0], opening=True).__getitem__, second[0].values)] if second else [_("Cost")]
    series = [
        Series(names[at], costs[at :: len(names)], PALETTE[1 + n], "both", x)
        for n, at in enumerate(range(0, len(names), -(-len(names) // _MOST_LINES)))
    ]
    unit = _("times the study's figure") if first.scaled else unit_text(unit_of(study, first.change))
    along, label = (
        name_with_unit(cell_label(study, first.change), unit),
        name_with_unit(_("Life-cycle cost"), money.unit),
    )
    return Chart("xy", _("The cost over the range"), along, label, series, x_years=is_years(study, first))


def _sweep_table(study: Study, sweep: Sweep, money: Money) -> Table:
    cases = [_cases(study, axis, opening=not at) for at, axis in enumerate(sweep.axes)]
    thinned, before, rows = len(sweep.points) > _MOST_POINTS, None, list[list[Cell]]()
    for values, point in zip(sweep.settings, sweep.points, strict=True):
        if point.life_cycle_cost is None:
            words = no_plan_text(point.status)
        else:
            words = difference(before, point) if before else point_text(study, point, sizes=False)
            before = point
        if words or not thinned:
            case = listed(each[value] for each, value in zip(cases, values, strict=True))
            rows.append([case, money.scaled(point.base_cost), words or _("The measures stay the same.")])
    revalued = not all(point.comparable for point in sweep.points)
    note = sentences(
        _("The first plan is given whole, and each later one by how it differs from the one above."),
        _("Cases that change no measure are left out.") if thinned else "",
        _("Every plan is valued at {terms}.").format(terms=study_terms(study)) if revalued else "",
    )
    headings = [Heading(_("Case")), money.heading(_("Life-cycle cost")), Heading(_("The cheapest plan"))]
    return Table(_("Where the plan changes"), headings, rows, note)


def ranges(findings: Findings, sweep: Sweep) -> list[Part]:
    """The section on the sweep: the plan over a range of one or two inputs."""
    study, costs = findings.study, [point.base_cost for point in sweep.points if point.base_cost is not None]
    money, count = Money.of(study, max(map(abs, costs), default=0)), len(sweep.points)
    parts: list[Part] = [Text(_("Over a range of figures"), "heading")]
    if costs and (chart := _sweep_chart(study, sweep, money)):
        span = _("Over the range, the life-cycle cost lies between {least} and {most}.")
        parts += told(Exhibit(span.format(least=money.text(min(costs)), most=money.text(max(costs))), chart))
    made = ngettext("The plan was made anew in {count} case.", "The plan was made anew in {count} cases.", count)
    plans = len({point.choices for point in sweep.points if point.life_cycle_cost is not None})
    if plans > 1:
        outcome = ngettext("They give {count} set of measures.", "They give {count} different sets of measures.", plans)
    else:
        outcome = (
            _("The same measures are chosen wherever there is a plan.") if plans else _("None of them has a plan.")
        )
    words = sentences(made.format(count=number(count)), outcome.format(count=number(plans)))
    return [*parts, *in_brief(words, _sweep_table(study, sweep, money))]


def variant(findings: Findings, tried: WhatIf) -> list[Part]:
    """The section on the last What if, which it sets against the study's own plan."""
    study, base, after = findings.study, findings.plan, tried.outcome.plan
    heading = Text(_("A variant"), "heading")
    opening = _("This was also tried: {changes}.").format(changes=changes_text(study, tried.changes))
    if after is None:
        return [heading, Text(sentences(opening, _("No plan can meet the need then.")))]
    proven = "" if after.status == "optimal" else _("That plan is not proven the cheapest.")
    opening = sentences(opening, _("The advice would then be as follows."), *advice(after), proven)
    cost = value_at(after, study)
    if base is None or cost is None or after.study.settings.currency != study.settings.currency:
        own = _("Its life-cycle cost is {cost} at {terms}.").format(
            cost=money_of(after).text(after.life_cycle_cost), terms=study_terms(after.study)
        )
        return [heading, Text(sentences(opening, own))]
    if abs(more := cost - base.life_cycle_cost) <= 1e-8 * abs(cost):
        words = _("The variant costs the same as the plan.")
    else:
        words = (
            _("The variant costs {amount} more than the plan.")
            if more > 0
            else _("The variant costs {amount} less than the plan.")
        )
    table = comparison_table(
        _("The variant against the plan"), (_("The plan"), _("The variant")), base, after, study, plain=True
    )
    return [heading, Text(opening), *told(Exhibit(words.format(amount=money_of(base).text(abs(more))), table))]


def cleaner_plans(findings: Findings, steps: Sequence[Step]) -> list[Part]:
    """The section on the front: the plans from the cheapest to the cleanest."""
    plan = findings.solved_plan
    heading, money = Text(_("What less CO2 would cost"), "heading"), money_of(plan)
    if len(steps) < 2:
        return [heading, Text(_("A plan with less CO2 was sought among the options studied, and none was found."))]
    if plan.study.later:
        words = _(
            "The cleanest plan found cuts CO2 from {most} to {least} tonnes a year on average, and costs {amount} "
            "more than the cheapest."
        )
    else:
        words = _(
            "The cleanest plan found cuts CO2 from {most} to {least} tonnes a year, and costs {amount} more than the "
            "cheapest."
        )
    first, last = steps[0].point, steps[-1].point
    amount = money.text((last.life_cycle_cost or 0) - (first.life_cycle_cost or 0))
    words = words.format(most=roughly(first.mean_co2 or 0), least=roughly(last.mean_co2 or 0), amount=amount)
    tonnes = [number(each.cost_per_tonne or 0) for each in steps[1:]]
    if len(tonnes) > 1:
        each_step = _("The first step costs {first} {currency} for each tonne saved, and the last {last}.")
    else:
        each_step = _("The first step costs {first} {currency} for each tonne saved.")
    note = sentences(
        _("The cost of a step is on top of the study's own CO2 price."),
        mean_co2_note(plan.study, (each.point for each in steps), plain=True),
    )
    table = columns_of(steps_table(plan, steps), dict.fromkeys(("co2", "cost", "step", "changes"), ""))
    return [
        heading,
        *told(Exhibit(words, front_chart(plan, steps))),
        Exhibit(
            each_step.format(first=tonnes[0], last=tonnes[-1], currency=money.currency),
            replace(table, title=_("The steps to less CO2"), note=note),
        ),
    ]


def not_the_towns_own(findings: Findings, found: Sequence[TriedFigure]) -> list[Part]:
    """The section on the typical figures, each of which was moved to the ends of its range."""
    if not found:
        return []
    money, deciding = money_of(findings.solved_plan), [each for each in found if each.changes_plan]
    has = ngettext(
        "The study has {count} figure that is typical or assumed, and not the town's own.",
        "The study has {count} figures that are typical or assumed, and not the town's own.",
        len(found),
    )
    moved = _("Each was moved to the ends of its range, and none changed the plan.")
    if deciding:
        moved = ngettext(
            "Each was moved to the ends of its range, and {count} changed the plan.",
            "Each was moved to the ends of its range, and {count} changed the plan.",
            len(deciding),
        )
    unfinished = sum(each.unfinished for each in found)
    words = sentences(
        has.format(count=number(len(found))),
        moved.format(count=number(len(deciding))),
        _("For {count} of them the test was not finished.").format(count=number(unfinished)) if unfinished else "",
    )
    parts: list[Part] = [Text(_("Figures that are not the town's own"), "heading"), Text(words)]
    if deciding:
        names = listed(figure_name(each.figure) for each in deciding[:4])
        words = _("The town should first get its own figures for: {figures}.").format(figures=names)
        parts += in_brief(words, deciding_table(found, money, plain=True), 5)
    if (widest := max(found, key=lambda each: each.swing)).swing:
        words = _("{figure} moves the life-cycle cost most, by up to {amount}.")
        parts.append(Text(words.format(figure=figure_name(widest.figure), amount=money.text(widest.swing))))
    return parts
