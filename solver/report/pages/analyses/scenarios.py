"""The page of the scenarios: each one's own plan, the stress test of the base plan, and the no-regret measures."""

import math
from collections.abc import Sequence

from solver.analysis.no_regret import plans_that_count
from solver.analysis.not_valued import not_valued
from solver.analysis.scenarios import Scenario, most_regretted
from solver.model.plan import Plan
from solver.report.blocks import Block, Cell, Chart, Heading, Section, Series, Table, Text
from solver.report.colours import BLUE, ORANGE
from solver.report.pages.analyses.no_regret import no_regret_table
from solver.report.pages.money.investments import money_of
from solver.report.words.amounts import Money
from solver.report.words.changes import changes_text
from solver.report.words.differences import plan_text
from solver.report.words.emissions import co2_cell, co2_note
from solver.report.words.outlays import InvestmentColumns
from solver.report.words.purchases import overload_text
from solver.report.words.shifts import cost_shift_text, shift_sentences
from solver.report.words.years import study_terms
from solver.results.outlays import invested
from solver.results.valuation import comparable, too_close, value_at
from solver.study.study import Study
from solver.text.formats import number, percent
from solver.text.language import N_, _, ngettext, sentences
from solver.text.messages import quoted_names
from solver.text.units import name_with_unit

CANNOT = N_("not possible")
NOT_SOLVED = N_("not solved")
_MOST_SHIFTS = 3  # that are told of each scenario


def _plan_cell(study: Study, plan: Plan, base: Plan | None) -> str:
    told = [plan_text(plan)]
    if not comparable(plan.study, study):
        if why := not_valued(plan, study):
            told += [_("Its cost cannot be compared with the base's."), str(why)]
    elif base and too_close(plan, base):
        told.append(_("It is too close to call against the base."))
    if plan.status != "optimal":
        told.append(_("It is not proven the cheapest."))
        told.append(_("The gap is {gap}.").format(gap=percent(plan.gap)) if math.isfinite(plan.gap) else "")
    return sentences(*told)


def scenario_money(study: Study, scenarios: Sequence[Scenario]) -> Money:
    """The multiple of the currency that suits the first plan among them."""
    return next((money_of(each.outcome.plan) for each in scenarios if each.outcome.plan), Money.of(study, 0))


def _told(study: Study, plan: Plan, base: Plan, money: Money) -> tuple[float, str]:
    """By how much a scenario's cost differs from the base's, and its largest changes in words."""
    shifts, valued = shift_sentences(base, plan), value_at(plan, study)
    more = 0.0 if valued is None else valued - base.life_cycle_cost
    more *= abs(more) > 1e-8 * abs(base.life_cycle_cost)
    rest = len(shifts[_MOST_SHIFTS:])
    others = ngettext("There is {count} smaller change.", "There are {count} smaller changes.", rest)
    incomparable = _("Its cost cannot be compared with the base's.")
    return abs(more), sentences(
        *shifts[:_MOST_SHIFTS],
        others.format(count=number(rest)) if rest else "",
        sentences(incomparable, str(not_valued(plan, study))) if valued is None else cost_shift_text(more, money),
        _("That is too close to call.") if more and comparable(plan.study, study) and too_close(plan, base) else "",
        _("The run ended early, so this plan is not proven the cheapest.") if plan.status != "optimal" else "",
    )


def _what_changes(study: Study, scenarios: Sequence[Scenario], money: Money) -> list[Block]:
    """Scenarios with no plan come first, and then those whose cost differs most."""
    if (base := scenarios[0].outcome.plan) is None or len(scenarios) == 1:
        return []
    told = [
        (each.name, *_told(study, plan, base, money))
        if (plan := each.outcome.plan)
        else (each.name, math.inf, sentences(*each.outcome.reasons))
        for each in scenarios[1:]
    ]
    rows = [[name, words] for name, _size, words in sorted(told, key=lambda each: -each[1])]
    note = _("The run of the base ended early, so its plan is not proven the cheapest.")
    headings = [Heading(_("Scenario")), Heading(_("Against the base"))]
    return [Table(_("What changes"), headings, rows, "" if base.status == "optimal" else note)]


def _own_plans(study: Study, scenarios: Sequence[Scenario], money: Money) -> list[Block]:
    base, solved = scenarios[0].outcome.plan, [each.outcome.plan for each in scenarios if each.outcome.plan]
    others = [
        _('The life-cycle cost of "{scenario}" is at {terms}.').format(
            scenario=each.name, terms=study_terms(plan.study)
        )
        for each in scenarios
        if (plan := each.outcome.plan) and not comparable(plan.study, study) and not not_valued(plan, study)
    ]
    columns = InvestmentColumns.of(money, map(invested, solved))
    rows: list[list[Cell]] = []
    bars = {}
    for each in scenarios:
        plan = each.outcome.plan
        valued = value_at(plan, study) if plan else None
        above = None if valued is None or base is None else valued - base.life_cycle_cost
        if valued is not None and not (base and each is scenarios[0]):
            bars[each.name] = money.scaled(above if base else valued)
        rows.append(
            [
                each.name,
                money.scaled(plan.life_cycle_cost if plan else None),
                *[money.scaled(valued)] * bool(others),
                money.scaled(above),
                *columns.cells(invested(plan) if plan else None),
                co2_cell(plan) if plan else None,
                _plan_cell(study, plan, base) if plan else sentences(*each.outcome.reasons),
                changes_text(study, each.changes, opening=True),
            ]
        )
    headings = [
        Heading(_("Scenario")),
        money.heading(_("Life-cycle cost")),
        *[money.heading(_("At the base's rate"))] * bool(others),
        money.heading(_("Above the base")),
        *columns.headings,
        Heading(_("CO2"), _("t/year"), 0),
        Heading(_("Plan"), for_sheet=base is not None),
        Heading(_("Changes")),
    ]
    revalued = _(
        "Sums on different terms cannot be compared, so every plan is also valued at {terms}, and that is what is set "
        "against the base."
    )
    note = sentences(
        *others,
        revalued.format(terms=study_terms(study)) if others else "",
        columns.note,
        _("Investments are summed over the stages, and CO2 is the mean over the years.") if study.later else "",
        co2_note(*solved),
    )
    if others:
        label = _("Life-cycle cost above the base, at {terms}") if base else _("Life-cycle cost, at {terms}")
    else:
        label = _("Life-cycle cost above the base") if base else _("Life-cycle cost")
    label = name_with_unit(label.format(terms=study_terms(study)), money.unit)
    series = [Series(label, list(bars.values()), BLUE)]
    chart = Chart("bars", _("Scenarios against the base study"), "", label, series, list(bars))
    return [Table(_("Scenarios"), headings, rows, note), *[chart] * bool(bars)]


def _verdict(study: Study, tested: Sequence[Scenario], money: Money) -> str:
    words = [
        _(
            "The town must choose before it knows which scenario comes. Here the base plan is held, and run anew in "
            "each."
        )
    ]
    if failing := [each.name for each in tested if each.held and each.held.status == "infeasible"]:
        words.append(_("It cannot be held in, or cannot meet, {scenarios}.").format(scenarios=quoted_names(failing, 5)))
    if (worst := most_regretted(study, tested, money.size * 1e-6)) and worst.regret:
        regretted = _('It is most regretted in "{scenario}", where it costs {amount} more than the best plan.')
        words.append(regretted.format(scenario=worst.name, amount=money.text(worst.regret)))
    return sentences(*words)


def _remark(study: Study, scenario: Scenario) -> str:
    held, own = scenario.held, scenario.outcome.plan
    if held is None or held.cost is None:
        return sentences(*held.reasons) if held else ""
    close = (
        own is not None and not held.overloaded and own.life_cycle_cost != held.cost < own.life_cycle_cost + own.doubt
    )
    other_terms = _("These sums are at {terms}: do not compare them with other rows.")
    return sentences(
        overload_text(held.overloaded) if held.overloaded else "",
        _("The base plan is also the best here.") if own and held.cost == own.life_cycle_cost else "",
        _("The difference is too close to call.") if close else "",
        _("The run ended early, so the plan may cost less.") if held.status != "optimal" else "",
        other_terms.format(terms=study_terms(own.study)) if own and not scenario.is_on_terms_of(study) else "",
    )


def _stress_test(study: Study, scenarios: Sequence[Scenario], money: Money) -> list[Block]:
    if not (tested := [each for each in scenarios[1:] if each.held and each.held.status != "failed"]):
        return []
    rows: list[list[Cell]] = [
        [
            each.name,
            _(CANNOT) if each.held and each.held.status == "infeasible" else money.scaled(each.held_cost),
            money.scaled(each.outcome.plan.life_cycle_cost if each.outcome.plan else None),
            money.scaled(each.regret),
            _remark(study, each),
        ]
        for each in tested
    ]
    names = (_("Base plan held"), _("Its own best plan"), _("Regret"))
    headings = [Heading(_("Scenario")), *map(money.heading, names), Heading(_("Remark"))]
    note = _("Life-cycle costs. The regret is what knowing the scenario beforehand would have saved.")
    blocks: list[Block] = [Table(_("Stress test"), headings, rows, note), Text(_verdict(study, tested, money))]
    drawn = {e.name: money.scaled(e.regret) for e in tested if e.regret is not None and e.is_on_terms_of(study)}
    if any(drawn.values()):
        series = [Series(_("Regret"), list(drawn.values()), ORANGE)]
        label = name_with_unit(_("Regret"), money.unit)
        blocks.append(Chart("bars", _("Regret of the base plan"), "", label, series, list(drawn)))
    return blocks


def scenario_section(study: Study, scenarios: Sequence[Scenario]) -> Section:
    """The page of the scenarios."""
    money = scenario_money(study, scenarios)
    blocks = [
        *_what_changes(study, scenarios, money),
        *_own_plans(study, scenarios, money),
        *_stress_test(study, scenarios, money),
        *no_regret_table(plans_that_count(study, scenarios)[0]),
    ]
    if len(scenarios) == 1:
        blocks.append(Text(_("The study has no scenarios. Add rows to its sheet Scenarios, or keep a What if as one.")))
    return Section(_("Scenario results"), blocks)
