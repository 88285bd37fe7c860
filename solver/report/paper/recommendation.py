"""The first page: what to do, what it costs, and how sure that is."""

from collections.abc import Callable
from dataclasses import replace

from solver.analysis.baseline import Compared, scenario_of
from solver.analysis.findings import Findings
from solver.model.plan import Plan
from solver.report.blocks import Cell, Heading, Table, Text
from solver.report.pages.money.investments import money_of
from solver.report.pages.operation.before_and_after import co2_before_and_after
from solver.report.pages.pathway import co2_by_stage
from solver.report.paper.method import weighty_warnings
from solver.report.paper.parts import Exhibit, Part
from solver.report.paper.phrases import advice, running_today
from solver.report.words.amounts import Money
from solver.report.words.business_case import case_text
from solver.report.words.changes import changes_text
from solver.report.words.emissions import beside_co2, co2_note
from solver.report.words.notices import short_year_text
from solver.report.words.robust import steering_text
from solver.report.words.years import years_text
from solver.results.accounts.utility import accounts_of
from solver.results.business_case import business_case
from solver.results.cautions import Placeholders, ShortYear, cautions_of
from solver.results.emissions import co2_given
from solver.results.outlays import invested
from solver.study.declaration import BASE
from solver.text.formats import exact, number, percent, roughly, with_percent_sign
from solver.text.language import _, ngettext, sentences

_MOST_STEPS = 4
_TRIFLE = 0.02  # of the saving; a smaller doubt about it is not told


def _opening(findings: Findings, plan: Plan) -> str:
    if findings.future and findings.robust:
        return ngettext(
            "We propose the one plan that does best across {count} possible future:",
            "We propose the one plan that does best across {count} possible futures:",
            count := len(findings.robust.futures),
        ).format(count=number(count))
    if plan.status != "optimal":
        return _("We propose the cheapest plan that was found:")
    return _("We propose the cheapest plan that the options studied allow:")


def _which_future(findings: Findings) -> str:
    if not (findings.future and (robust := findings.robust)):
        return ""
    if findings.future == BASE:
        words = _(
            'The costs and the operation in this report are those in "{future}", where the study\'s own figures come '
            "true."
        )
    else:
        words = _('The costs and the operation in this report are those in "{future}".')
    waits, until = _("So are the steps after {year}, which can wait until the future is known."), robust.commit_until
    return sentences(words.format(future=findings.future), "" if until is None else waits.format(year=round(until)))


def _over_futures(findings: Findings, money: Money) -> str:
    if not (findings.future and (robust := findings.robust)):
        return ""
    if len(robust.costs) > 1:
        words = _(
            "Over all the futures, the life-cycle cost is expected to be {cost}, and lies between {least} and {most}."
        )
    else:
        words = _("Over all the futures, the life-cycle cost is expected to be {cost}.")
    cost, least, most = map(money.text, (robust.expected_cost, min(robust.costs), max(robust.costs)))
    return sentences(words.format(cost=cost, least=least, most=most), steering_text(robust, money))


def _cost(findings: Findings, plan: Plan, money: Money) -> str:
    whole = _("Over {years}, the plan costs the town as a whole {cost} in today's money.")
    whole = whole.format(years=years_text(plan.study.settings.project_life), cost=money.text(plan.life_cycle_cost))
    if findings.today is None or findings.today.plan is plan:
        return whole
    if findings.today.plan is None:
        return sentences(whole, _("The study gives no cost for doing nothing, so no saving is shown."))
    case = business_case(plan, today := findings.today.plan, scenario_of(findings.today))
    doubt = case.today_doubt if case.today_doubt > _TRIFLE * abs(case.saving) else 0.0
    case = replace(case, today_doubt=doubt, payback=replace(case.payback, rate_of_return=None))  # The money has it
    return sentences(whole, case_text(case, plan, today, money, plain=True))


def _key_note(findings: Findings, plan: Plan, today: Plan | None, money: Money) -> str:
    if today is None or isinstance(findings.today, Compared):
        meaning = ""
    elif invested(today).outlay:
        meaning = _("Doing nothing means keeping today's system, and replacing what wears out.")
    else:
        meaning = _("Doing nothing means keeping today's system.")
    terms = _("All money is without inflation. In the life-cycle cost, later payments are discounted at {rate} a year.")
    terms = terms.format(rate=with_percent_sign(exact(plan.study.settings.discount_rate)))
    return sentences(
        meaning, money.meaning, terms, co2_note(*filter(None, (today, plan)), plain=True), beside_co2(plan, plain=True)
    )


def _homes(plan: Plan, today: Plan | None) -> tuple[float, float] | None:
    """A typical home's yearly cost with nothing done, and with the plan."""
    if not plan.study.districts:
        return None
    from solver.results.accounts.households import homes_of, typical_household

    typical = typical_household(homes_of(plan, today))
    return (typical.doing_nothing.total, typical.plan.total) if typical else None


def _key_figures(findings: Findings, plan: Plan, money: Money) -> Table:
    today, year, homes = findings.doing_nothing, plan.stages[-1].year, _homes(plan, findings.doing_nothing)

    def by_utility(of: Plan) -> float:
        return sum(each.outlay for each in accounts_of(of).ledger.utility.payments if not each.again) / money.size

    def net(of: Plan) -> float | None:
        netted = any(invested(each).net != invested(each).outlay for each in (today, plan) if each)
        return invested(of).net / money.size if netted else None

    def at_home(of: Plan) -> float | None:
        return homes[of is plan] if homes else None

    co2 = _("CO2 in {year} (tonnes a year)") if plan.study.later else _("CO2 (tonnes a year)")
    figures: list[tuple[str, Callable[[Plan], float | None]]] = [
        (_("The town: life-cycle cost ({unit})"), lambda of: of.life_cycle_cost / money.size),
        (_("The town: outlay, before any grants ({unit})"), lambda of: invested(of).outlay / money.size),
        (_("The town: outlay, less grants and what would be spent anyway ({unit})"), net),
        (_("The utility: its part of the outlay ({unit})"), by_utility),
        (_("The utility: tariff that covers its cost ({currency}/MWh)"), lambda of: accounts_of(of).covering_tariff),
        (_("A typical home: cost of heat ({currency} a year)"), at_home),
        (co2, lambda of: of.stages[-1].co2 if co2_given(of.stages[-1]) else None),
    ]
    rows: list[list[Cell]] = []
    for name, figure in figures:
        values = [figure(each) for each in (today, plan) if each]
        if any(value is not None for value in values):
            cells = (None if value is None else roughly(value, finest=1) for value in values)
            rows.append([name.format(unit=money.unit, currency=money.currency, year=year), *cells])
    names = (_("Doing nothing"), _("The plan")) if today else (_("The plan"),)
    headings = [Heading(_("Figure")), *(Heading(name, "", 1) for name in names)]
    return Table(_("Key figures"), headings, rows, _key_note(findings, plan, today, money))


def _emissions(findings: Findings, plan: Plan) -> str:
    first, last, today, now = plan.stages[0], plan.stages[-1], findings.doing_nothing, running_today(findings)
    if not all(map(co2_given, plan.stages)):
        return ""
    if last is not first and now and co2_given(now):
        words = _("By {last_year}, CO2 is {last} tonnes a year, against {first} today.")
        return words.format(first=roughly(now.co2), last=roughly(last.co2), last_year=last.year)
    if last is not first:
        words = _("By {last_year}, CO2 is {last} tonnes a year, against {first} in {first_year}.")
        return words.format(
            first=roughly(first.co2), first_year=first.year, last=roughly(last.co2), last_year=last.year
        )
    if today and co2_given(today) and today.co2 > 0 and abs(change := plan.co2 / today.co2 - 1) >= 0.005:
        words = _("CO2 falls by {share}.") if change < 0 else _("CO2 rises by {share}.")
        return words.format(share=percent(abs(change)))
    return _("It emits {co2} tonnes of CO2 a year.").format(co2=roughly(plan.co2))


def _picture(findings: Findings, plan: Plan) -> list[Part]:
    emissions = _emissions(findings, plan)
    if plan.study.shapes:
        from solver.report.paper.maps import first_map

        return first_map(plan, emissions)
    if not emissions:
        return []
    chart = co2_by_stage(plan) if plan.study.later else co2_before_and_after(plan, findings.today)
    return [Exhibit(emissions, chart) if chart else Text(emissions)]


def _unproven(findings: Findings, plan: Plan, money: Money) -> str:
    if findings.robust.proven if findings.future and findings.robust else plan.status == "optimal":
        return ""
    solved, better = findings.as_solved or plan, _("A better one could save up to {saving}.")
    return sentences(
        _("The calculation ended early. The plan works, but is not proven the cheapest."),
        better.format(saving=money.text(solved.doubt)) if solved.gap < 10 else "",
    )


def _cautions(findings: Findings, plan: Plan, money: Money) -> list[Part]:
    study, found = findings.study, cautions_of(findings.study, None)
    changed = _("These results depart from the study's own figures: {changes}.")
    warned = ngettext(
        "{count} warning could change the answer, and should be checked.",
        "{count} warnings could change the answer, and should be checked.",
        count := len(weighty_warnings(findings)),
    )
    words = sentences(
        changed.format(changes=changes_text(study, study.changes)) if study.changes else "",
        _unproven(findings, plan, money),
        *(short_year_text(each) for each in found if isinstance(each, ShortYear)),
        _("Some of the figures behind the plan are placeholders with no source.")
        if any(isinstance(each, Placeholders) for each in found)
        else "",
        warned.format(count=number(count)) if count else "",
    )
    return [Text(words, "warning")] if words else []


def recommendation(findings: Findings) -> list[Part]:
    """The first page's chapter."""
    if (plan := findings.plan) is None:
        words = _("No plan can be recommended: none was found that meets all that the study asks for.")
        return [Text(words, "headline")]
    money = money_of(plan)
    futures = sentences(_which_future(findings), _over_futures(findings, money))
    return [
        Text(_opening(findings, plan)),
        *(Text(line, "headline") for line in advice(plan, _MOST_STEPS)),
        *_picture(findings, plan),
        Exhibit(_cost(findings, plan, money), _key_figures(findings, plan, money)),
        Text(futures),
        *_cautions(findings, plan, money),
    ]
