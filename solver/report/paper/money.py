"""The money: the outlay, where the cost lies, the cost of heat, the cash flow, and what the rules cost."""

import math
from bisect import bisect_right
from collections import defaultdict
from itertools import pairwise

from solver.analysis.findings import Findings
from solver.model.plan import Plan
from solver.report.blocks import Cell, Heading, Table, Text
from solver.report.pages.money.business_case import savings_chart
from solver.report.pages.money.investments import cost_chart, costs_by_kind, money_of, ranked_kinds
from solver.report.pages.money.renewals import renewals_text
from solver.report.pages.money.rules import easing_table
from solver.report.paper.parts import Exhibit, Part, detail, told
from solver.report.words.amounts import Money
from solver.report.words.business_case import rate_text, with_years
from solver.report.words.costs import cost_phrase
from solver.report.words.doing_nothing import no_comparison, what_it_is
from solver.report.words.rules import binding_text, worth_text
from solver.report.words.years import plural_count
from solver.results.cash_flow import cash_flow
from solver.results.heat_cost import heat_cost
from solver.results.outlays import invested
from solver.results.rules import rules_of
from solver.results.savings import savings_of
from solver.study.declaration import ELECTRICITY, HEATING, RETROFITS
from solver.text.formats import exact, rounded
from solver.text.language import N_, Nn_, _, ngettext, sentences

_SPAN = 5  # years in a row of the cash flow, in a study without stages
_INVESTED, _RUNNING, _LEFT = N_("Investment and renewals"), N_("Running costs"), N_("Value left")
_TOTAL, _TODAY, _SAVING = N_("Total"), N_("Doing nothing"), N_("Saving")


def _outlay(plan: Plan, money: Money) -> list[Part]:
    if not (sums := invested(plan)).outlay:
        return []
    first = invested(plan.stages[0]).outlay
    if not plan.study.later:
        outlay = _("The outlay, which is the price of all that the plan buys, is {amount}.")
    elif first:
        outlay = _(
            "The outlay, which is the price of all that the plan buys, is {amount}, of which {first} falls in {year}."
        )
    else:
        outlay = _(
            "The outlay, which is the price of all that the plan buys, is {amount}, of which nothing falls in {year}."
        )
    owners = any(each.sheet in (RETROFITS.name, HEATING.name) for stage in plan.stages for each in stage.purchases)
    parts = (
        (_("Grants pay {amount} of it."), sums.grant, sums.grant),
        (_("Work for {amount} would have had to be done anyway."), sums.avoided, sums.avoided),
        (_("That leaves a net investment of {amount}."), sums.net, sums.net != sums.outlay),
    )
    words = sentences(
        outlay.format(amount=money.text(sums.outlay), first=money.text(first), year=plan.stages[0].year),
        *(words.format(amount=money.text(amount)) for words, amount, holds in parts if holds),
        _("It counts what the owners of buildings pay as well as what the utility does.") if owners else "",
        renewals_text(plan),
    )
    return [Text(words)]


def _comparison(findings: Findings, plan: Plan) -> str:
    """What doing nothing stands for, or why it has no cost."""
    outcome = findings.today
    if outcome is None or outcome.plan is plan:
        return ""
    return what_it_is(plan, outcome, plain=True) if outcome.plan else no_comparison(plan, outcome, plain=True)


def _largest_moves(more: dict[str, float], money: Money) -> str:
    """A sentence on the largest differences in `more`: what the plan pays beyond doing nothing, scaled, by kind."""
    least, most = min(more, key=more.__getitem__), max(more, key=more.__getitem__)
    saves, spends = more[least] < -1e-6, more[most] > 1e-6
    if saves and spends:
        words = _(
            "Against doing nothing, the plan saves most on {less} ({saved}) and spends most extra on {more} ({spent})."
        )
    elif saves:
        words = _("Against doing nothing, the plan saves most on {less} ({saved}).")
    elif spends:
        words = _("Against doing nothing, the plan spends most extra on {more} ({spent}).")
    else:
        words = _("Against doing nothing, the plan costs the same in every part.")
    saved, spent = (money.text(abs(more[kind]) * money.size) for kind in (least, most))
    return words.format(less=cost_phrase(least), saved=saved, more=cost_phrase(most), spent=spent)


def _by_kind(plan: Plan, today: Plan | None, money: Money) -> list[Part]:
    if not plan.costs:
        return []
    chart, kinds, own = (
        cost_chart(plan, today, _(_TODAY), plain=True),
        ranked_kinds(plan, today),
        costs_by_kind(plan, money),
    )
    largest = _("The largest part of the life-cycle cost is {kind}, at {amount}.")
    words = sentences(
        largest.format(kind=cost_phrase(kinds[0]), amount=money.text(own[kinds[0]] * money.size)),
        _("Negative sums are income.") if own[kinds[-1]] <= -0.05 else "",  # less shows as 0.0
    )
    labels = [*chart.categories, _("Life-cycle cost")]
    ours = [*(own[kind] for kind in kinds), plan.life_cycle_cost / money.size]
    if today is None:
        headings = [Heading(_("Kind")), money.heading(_("The plan"))]
        return [Exhibit(words, Table(chart.title, headings, list(zip(labels, ours, strict=True)), total=True))]
    other = costs_by_kind(today, money)
    theirs = [*(other[kind] for kind in kinds), today.life_cycle_cost / money.size]
    rows: list[list[Cell]] = [[label, b, a, a - b] for label, a, b in zip(labels, ours, theirs, strict=True)]
    headings = [Heading(_("Kind")), *map(money.heading, (_(_TODAY), _("The plan"), _("Difference")))]
    note = _("Investments include renewals, less the value that is left at the end. All sums are discounted.")
    table = Table(_("The plan against doing nothing"), headings, rows, note, total=True)
    return [Exhibit(_largest_moves({k: own[k] - other[k] for k in kinds}, money), table)]


def _cost_of_heat(plan: Plan, money: Money) -> list[Part]:
    if (cost := heat_cost(plan)) is None:
        return []
    if any(stage.study.timeline.electricity_mw.any() for stage in plan.stages):
        meaning = _(
            "That is the life-cycle cost, less what the town would pay if it just bought its electricity, for each MWh "
            "of heat needed before insulation."
        )
    else:
        meaning = _("That is the life-cycle cost for each MWh of heat needed before insulation.")
    makes = any(f.carrier == ELECTRICITY and f.role == "made" and f.mw.any() for s in plan.stages for f in s.flows)
    words = sentences(
        _("Heat costs {cost} {currency}/MWh over the whole period.").format(
            cost=rounded(cost), currency=money.currency
        ),
        meaning,
        _("What the town's own electricity earns is credited to heat.") if makes else "",
        _("It is a cost to the town as a whole, not a tariff."),
    )
    return [Text(words)]


def _paid_in_spans(plan: Plan, starts: list[float]) -> dict[str, list[float]]:
    """Each column's payments in the spans of years that begin at `starts`.

    At the turn between two spans, an investment belongs to the later one and other payments to the earlier.
    """
    sums: dict[str, list[float]] = defaultdict(lambda: [0.0] * len(starts))
    for time, paid in cash_flow(plan).items():
        after, before = bisect_right(starts, time) - 1, max(bisect_right(starts, time - 1e-6) - 1, 0)
        for span, column, amount in (
            (after, _INVESTED, paid.outlay + paid.grants + paid.avoided + paid.renewals),
            (before, _RUNNING, paid.running),
            (before, _LEFT, paid.residual),
        ):
            sums[column][span] += amount
            sums[_TOTAL][span] += amount
    return sums


def _cash_flow_table(plan: Plan, today: Plan | None, money: Money) -> Exhibit:
    study, life = plan.study, plan.study.settings.project_life
    starts = (
        [each.start for each in study.calendar] if study.later else list(map(float, range(0, math.ceil(life), _SPAN)))
    )
    first = study.stage.year or 1
    spans = [
        dict.fromkeys((first + int(start), first + math.ceil(end) - 1)) for start, end in pairwise([*starts, life])
    ]
    names = ["–".join(map(str, span)) for span in spans]
    ours = _paid_in_spans(plan, starts)
    columns = {name: ours[name] for name in (_INVESTED, _RUNNING, _LEFT) if any(ours[name])} | {_TOTAL: ours[_TOTAL]}
    words = ngettext(
        "The plan pays {amount} over {count} year, before discounting.",
        "The plan pays {amount} over {count} years, before discounting.",
        plural_count(life),
    ).format(amount=money.text(sum(ours[_TOTAL])), count=exact(life))
    if today:
        columns[_TODAY] = _paid_in_spans(today, starts)[_TOTAL]
        columns[_SAVING] = [other - own for own, other in zip(ours[_TOTAL], columns[_TODAY], strict=True)]
        saved = sum(columns[_SAVING])
        against = (
            _("That is {amount} less than doing nothing.")
            if saved >= 0
            else _("That is {amount} more than doing nothing.")
        )
        words = sentences(words, against.format(amount=money.text(abs(saved))))
    rows: list[list[Cell]] = [
        [name, *(money.scaled(each[at]) for each in columns.values())] for at, name in enumerate(names)
    ]
    rows.append([_("All years"), *(money.scaled(sum(each)) for each in columns.values())])
    note = sentences(
        _("Sums for all the years in the row. Investments are net."),
        _("The value left is the unused part of what was last bought.") if _LEFT in columns else "",
    )
    headings = [Heading(_("Years")), *(money.heading(_(name)) for name in columns)]
    return Exhibit(words, Table(_("The cash flow"), headings, rows, note, total=True))


def _savings(plan: Plan, today: Plan, money: Money) -> Exhibit:
    savings, saved = savings_of(plan, today), today.life_cycle_cost - plan.life_cycle_cost
    if savings.payback is None:
        course = _("The plan does not catch up with doing nothing within the period.")
    elif savings.payback:
        forms = Nn_(
            "The plan is at most {amount} behind doing nothing, and is ahead for good after {years} year.",
            "The plan is at most {amount} behind doing nothing, and is ahead for good after {years} years.",
        )
        course = with_years(forms, savings.payback, amount=money.text(-min(savings.so_far)))
    else:
        course = _("The plan is never behind doing nothing.")
    if saved >= 0:
        end = _("Discounted, it ends {amount} ahead: its net present value.")
    else:
        end = _("Discounted, it ends {amount} behind: its net present value.")
    words = sentences(course, end.format(amount=money.text(abs(saved))))
    if (rate := savings.rate_of_return) is not None and rate >= 0:
        words = sentences(words, _("The extra money that it ties up earns {rate} a year.").format(rate=rate_text(rate)))
    return Exhibit(words, savings_chart(plan.study, money, savings))


def _rules(plan: Plan, money: Money) -> list[Part]:
    """What is said of the targets and limits that restrict the plan."""
    if not (rules := [rule for rule in rules_of(plan) if rule.binding]):
        return []
    if len(plan.stages) == 1:
        return [Text(worth_text(rule, money, plain=True)) for rule in rules]
    table = easing_table(rules, money, _("What easing each rule would save"), plain=True)
    return told(Exhibit(sentences(*(binding_text(rule, plain=True) for rule in rules)), table))


def the_money(findings: Findings) -> list[Part]:
    """The chapter. It is empty where there is no plan."""
    if (plan := findings.plan) is None:
        return []
    money, today = money_of(plan), findings.doing_nothing
    return [
        *_outlay(plan, money),
        Text(_comparison(findings, plan)),
        *_by_kind(plan, today, money),
        *_cost_of_heat(plan, money),
        detail(_cash_flow_table(plan, today, money)),
        *(told(_savings(plan, today, money)) if today else ()),
        *_rules(plan, money),
    ]
