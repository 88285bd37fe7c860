"""What could change the answer: the scenarios, and the measures that are safe in all of them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from solver.analysis.findings import Findings
from solver.analysis.no_regret import standings
from solver.analysis.scenarios import Scenario, most_regretted
from solver.analysis.solving import Outcome
from solver.analysis.stress import same_choices
from solver.model.plan import Plan
from solver.report.blocks import Cell, Heading, Table, Text
from solver.report.pages.analyses.no_regret import measure_name, plans_compared, standings_table
from solver.report.pages.analyses.scenarios import CANNOT, scenario_money
from solver.report.paper.parts import Exhibit, Part, in_brief, shortened, told
from solver.report.paper.phrases import measures_text
from solver.report.words.amounts import Money
from solver.report.words.changes import changes_text
from solver.report.words.differences import difference, plan_text
from solver.report.words.years import study_terms
from solver.results.differences import is_share
from solver.results.district_plans import town_plan
from solver.results.measures import Action
from solver.results.points import Point, point_of
from solver.results.valuation import value_at
from solver.study.declaration import HEATING, Heating
from solver.study.study import Study
from solver.text.language import _, sentences
from solver.text.messages import quoted_names

_MOST_NAMED = 6
_HALF = 50  # percent of a district


def no_plan_text(status: str) -> str:
    """For a cell, where a run has no plan."""
    return _("No plan can meet the need.") if status == "infeasible" else _("Not solved.")


def _in_outline(plan: Plan) -> Point:
    """What the plan does, without the districts' heating and trifles, and with all of a retrofit as one action."""
    point, found = point_of(plan), dict[tuple[str, str], Action]()
    for action in (each for each in point.actions if not (each.way or each.trifle)):
        first = found.setdefault((action.kind, action.name), replace(action, amount=0.0))
        year = None if is_share(action) else first.year
        found[action.kind, action.name] = replace(first, amount=first.amount + action.amount, year=year)
    return replace(point, actions=tuple(found.values()))


def _main_changes(base: Plan, other: Plan) -> str:
    """What the other plan does otherwise. Of the districts' heating, only a change of the main one is told."""
    whole = difference(point_of(base), point_of(other))
    if not (whole and base.study.districts):
        return whole
    before, changed = {each.name: each.main and each.main.name for each in town_plan(base).districts}, []
    for district in town_plan(other).districts:
        if district.main and district.main.name != before.get(district.name):
            changed.append(district.main)
    if changed:
        heating = _("The main heating changes to {heating}.").format(heating=measures_text((), changed, _MOST_NAMED))
    else:
        heating = _("The main heating is as planned in every district.")
    return sentences(heating, difference(_in_outline(base), _in_outline(other)))


def _other_plan(base: Plan | None, outcome: Outcome) -> str:
    if outcome.plan is None:
        return no_plan_text(outcome.status)
    if base is None:
        return plan_text(outcome.plan)
    words = _main_changes(base, outcome.plan) or (
        _("The plan is the same.")
        if same_choices(base, outcome.plan)
        else _("The measures are the same, perhaps in other sizes.")
    )
    return sentences(words, "" if outcome.status == "optimal" else _("It is not proven the cheapest."))


def _span(costs: Mapping[str, float], base: Plan | None, money: Money) -> str:
    if not costs:
        return _("No scenario has a cost that can be shown.")
    low, high = (pick(costs, key=costs.__getitem__) for pick in (min, max))
    if low == high and base:
        words = _('The life-cycle cost is {least} in "{low}", against {own} on the study\'s own figures.')
    elif low == high:
        words = _('The life-cycle cost is {least} in "{low}".')
    elif base:
        words = _(
            'The life-cycle cost lies between {least} in "{low}" and {most} in "{high}", against {own} on the '
            "study's own figures."
        )
    else:
        words = _('The life-cycle cost lies between {least} in "{low}" and {most} in "{high}".')
    least, most, own = map(money.text, (costs[low], costs[high], base.life_cycle_cost if base else 0.0))
    return sentences(
        _("Each scenario was planned anew."), words.format(least=least, low=low, most=most, high=high, own=own)
    )


def _own_plans(study: Study, base: Plan | None, others: Sequence[Scenario], money: Money) -> list[Part]:
    costs = {each.name: value_at(each.outcome.plan, study) if each.outcome.plan else None for each in others}
    rows: list[list[Cell]] = [
        [
            each.name,
            changes_text(study, each.changes, opening=True) or _("Nothing"),
            money.scaled(costs[each.name]),
            _other_plan(base, each.outcome),
        ]
        for each in others
    ]
    headings = [
        *map(Heading, (_("Scenario"), _("What is different"))),
        money.heading(_("Life-cycle cost")),
        Heading(_("How the cheapest plan changes") if base else _("The cheapest plan")),
    ]
    known = {name: cost for name, cost in costs.items() if cost is not None}
    note = ""
    if not all(each.is_on_terms_of(study) for each in others):
        note = _("Every plan is valued at {terms}, so that the costs can be compared.").format(terms=study_terms(study))
    return in_brief(_span(known, base, money), Table(_("The scenarios"), headings, rows, note))


def _kept(study: Study, others: Sequence[Scenario], money: Money, *, recommended: bool) -> list[Part]:
    """What keeping to the base plan costs in each scenario, but for those at another discount rate or project life."""
    tested = [
        (each, each.held)
        for each in others
        if each.held and each.held.status not in ("failed", "stopped") and each.is_on_terms_of(study)
    ]
    if not tested:
        return []
    rows: list[list[Cell]] = [
        [
            each.name,
            _(CANNOT) if held.cost is None else money.scaled(held.cost),
            money.scaled(each.outcome.plan.life_cycle_cost if each.outcome.plan else None),
            money.scaled(each.regret),
        ]
        for each, held in tested
    ]
    failing = [each.name for each, held in tested if held.cost is None]
    words = [_("The town must choose before it knows which scenario will come.")]
    if (worst := most_regretted(study, others, 1e-6 * money.size)) and worst.regret:
        dearest = (
            _('Keeping to the plan costs most in "{scenario}": {amount} more than the best plan there.')
            if recommended
            else _('Keeping to the base plan costs most in "{scenario}": {amount} more than the best plan there.')
        )
        words.append(dearest.format(scenario=worst.name, amount=money.text(worst.regret)))
    elif len(failing) < len(tested):
        words.append(
            _("Keeping to the plan costs nothing extra wherever it can be kept.")
            if recommended
            else _("Keeping to the base plan costs nothing extra wherever it can be kept.")
        )
    if failing:
        cannot = (
            _("The plan cannot be carried out, or cannot meet the need, in {scenarios}.")
            if recommended
            else _("The base plan cannot be carried out, or cannot meet the need, in {scenarios}.")
        )
        words.append(cannot.format(scenarios=quoted_names(failing, 5)))
    headings = [Heading(_("Scenario")), *map(money.heading, (_("Plan kept"), _("Best plan there"), _("Extra cost")))]
    title = _("If the plan is kept") if recommended else _("If the base plan is kept")
    return told(Exhibit(sentences(*words), shortened(Table(title, headings, rows, _("Life-cycle costs.")))))


def scenario_parts(findings: Findings, found: Sequence[Scenario]) -> list[Part]:
    """Each scenario's own plan, what keeping to the base plan costs in it, and what is safe to decide."""
    if len(found) < 2:
        return safe_measures(findings)
    study, money = findings.study, scenario_money(findings.study, found)
    return [
        Text(_("Other scenarios"), "heading"),
        *_own_plans(study, found[0].outcome.plan, found[1:], money),
        *_kept(study, found[1:], money, recommended=not findings.future),
        *safe_measures(findings),
    ]


def safe_measures(findings: Findings) -> list[Part]:
    """How often each measure is chosen, among the best plans for the scenarios or the futures."""
    plans = plans_compared(findings)[0]
    if len(plans) < 2 or not (chosen := [each for each in standings(plans) if each.taken and each.free]):
        return []
    words = _("No measure is chosen in every case studied.")
    if always := [each for each in chosen if each.verdict == "every" and len(each.taken) > 1]:
        weighty = [each for each in always if each.sheet != HEATING.name or min(each.amounts) >= _HALF] or always
        names = (measure_name(each) for each in weighty if each.sheet != HEATING.name)
        heating = (findings.study.row(Heating, each.name) for each in weighty if each.sheet == HEATING.name)
        words = _("Chosen in every case that leaves the choice open, and so the safest to decide on: {measures}.")
        words = words.format(measures=measures_text(names, heating, _MOST_NAMED))
    note = _("The cases are {cases}, each with its own best plan.").format(cases=quoted_names(plans, 8))
    table = standings_table(_("How often each measure is chosen"), chosen, plans, note, plain=True)
    return told(Exhibit(words, shortened(table)))
