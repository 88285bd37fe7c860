"""The answer at a glance, as the window's Summary gives it: a few figures, a few sentences, and a timeline."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Literal

from solver.analysis.baseline import scenario_of
from solver.analysis.findings import Findings
from solver.errors import NoPlanError, Reason
from solver.model.plan import Plan
from solver.report.blocks import Block, Text
from solver.report.pages.money.investments import money_of
from solver.report.pages.operation.before_and_after import heat_before_and_after
from solver.report.words.amounts import Money
from solver.report.words.business_case import with_years
from solver.report.words.emissions import uncounted
from solver.report.words.notices import Notice, input_notices, plan_notices
from solver.report.words.programme import item_text
from solver.report.words.steps import advice_by_year
from solver.report.words.years import years_text
from solver.results.business_case import BusinessCase, business_case
from solver.results.emissions import co2_given
from solver.results.key_figures import Key, KeyFigure, key_figures
from solver.results.programme import Deed, Item, programme_of
from solver.results.steps import steps_of
from solver.study.declaration import DISTRICT_HEAT
from solver.study.study import Study
from solver.text.formats import listed, number, percent, roughly, rounded
from solver.text.language import N_, Nn_, _, ngettext, sentences
from solver.warning_kinds import ReasonKind

MOST_SENTENCES = 5
MOST_NOTICES = 3  # in view; the line that folds the rest says if they could change the answer
_MOST_STEPS = 10  # that the timeline names
_BY_PERIOD = ReasonKind.MISS, ReasonKind.UNBALANCED
_VERDICTS = {
    "saves": N_("The plan saves {amount} against doing nothing."),
    "costs more": N_("The plan costs {amount} more than doing nothing."),
    "same": N_("The plan costs the same as doing nothing."),
}


@dataclass(frozen=True)
class Figure:
    """A headline figure, and a line under it that sets it against doing nothing."""

    name: str
    value: str
    unit: str
    against: str = ""
    tone: Literal["good", "bad", "note"] = "note"


@dataclass(frozen=True)
class Milestone:
    """What starts in one year."""

    when: str
    steps: tuple[tuple[str, str], ...]  # what to do, and its outlay
    remark: str = ""


@dataclass(frozen=True)
class Glance:
    """All of the window's Summary. The first sentence is the headline."""

    sentences: tuple[str, ...]
    notices: tuple[Notice, ...] = ()
    folded: tuple[Notice, ...] = ()
    figures: tuple[Figure, ...] = ()
    timeline: tuple[Milestone, ...] = ()
    details: bool = False  # what is folded says more of why there is no plan
    picture: Block | None = None  # the map; or, of a plan with no steps, its heat mix

    @property
    def fold_text(self) -> str:
        """The one line that stands for the folded warnings."""
        count = len(self.folded)
        serious = sum(each.serious for each in self.folded)
        if self.details:
            words = ngettext("{count} more detail", "{count} more details", count)
        elif serious:
            words = ngettext(
                "{count} more warning, which could change the answer",
                "{count} more warnings, of which {serious} could change the answer",
                count,
            )
        else:
            words = ngettext("{count} minor warning", "{count} minor warnings", count)
        return words.format(count=number(count), serious=number(serious))


def with_notices(told: Sequence[str], notices: Sequence[Notice]) -> Glance:
    """A Summary of words alone, with its warnings sorted into those in view and those that are folded."""
    ordered = sorted(notices, key=lambda each: not each.serious)
    count = min(sum(each.serious for each in notices), MOST_NOTICES)
    return Glance(tuple(told), tuple(ordered[:count]), tuple(ordered[count:]))


def _reason_text(reason: object) -> str:
    """A reason for having no plan, without the address of its cell."""
    return str(reason.wording if isinstance(reason, Reason) else reason)


def why_no_plan(error: NoPlanError, study: Study | None) -> Glance:
    """The Summary of a study that has no plan. Reasons with a cell to go to are in view, and the details folded."""
    first, *rest = error.facts
    placed = [Notice(_reason_text(each), each.place) for each in rest if isinstance(each, Reason) and each.place]
    others = [each for each in rest if not (isinstance(each, Reason) and each.place)]
    told = [each for each in others if not (placed and isinstance(each, Reason) and each.kind in _BY_PERIOD)]
    told = told[: MOST_SENTENCES - 1]
    details = [Notice(_reason_text(each), serious=False) for each in others if each not in told]
    words = with_notices(list(map(_reason_text, (first, *told))), [*placed, *(input_notices(study) if study else ())])
    return replace(words, folded=(*words.folded, *details), details=bool(details))


def _against(figure: KeyFigure, money: Money) -> str:
    if figure.today is None or (change := figure.change) is None:
        return ""
    if not change:
        return _("as with doing nothing")
    if figure.key is Key.OUTLAY or figure.today <= 0 or figure.value < 0:
        sums = figure.key in (Key.OUTLAY, Key.COST, Key.RUNNING)
        return _("doing nothing: {amount}").format(amount=money.text(figure.today) if sums else rounded(figure.today))
    words = _("{share} above doing nothing") if change > 0 else _("{share} below doing nothing")
    share = float(f"{abs(change) / figure.today:.2g}")
    return words.format(share=percent(min(share, 0.99) if change < 0 < round(figure.value, 3) else share))


def _figure(figure: KeyFigure, plan: Plan, money: Money) -> Figure:
    study, value, year = plan.study, figure.value, plan.stages[-1].year if plan.study.later else None
    scaled = value / money.size
    sum_text = number(scaled, 1) if abs(scaled) >= 1 else rounded(scaled, 2)
    name, text, unit = {
        Key.COST: (_("Cost over {years}"), sum_text, money.unit),
        Key.OUTLAY: (_("To invest, in all stages") if year else _("To invest"), sum_text, money.unit),
        Key.RUNNING: (_("Yearly cost from {year}") if year else _("Yearly cost"), sum_text, money.yearly_unit),
        Key.CO2: (_("CO2 from {year}") if year else _("CO2"), number(value), _("t/year")),
        Key.HEAT: (_("Cost of heat"), rounded(value), f"{study.currency}/MWh"),
        Key.HOUSEHOLD: (_("A typical home's heat"), roughly(value), _("{unit}/year").format(unit=study.currency)),
    }[figure.key]
    name, against = name.format(year=year, years=years_text(study.settings.project_life)), _against(figure, money)
    if figure.key is Key.OUTLAY or not figure.change:
        return Figure(name, text, unit, against)
    return Figure(name, text, unit, against, "bad" if figure.change > 0 else "good")


def _step(item: Item, money: Money) -> tuple[str, str]:
    outlay = money.text(item.invested.outlay) if item.invested.outlay else ""
    text = item_text(replace(item, first=None, last=None))
    if item.last == item.first:
        return text, outlay
    words = _("{outlay}, until {year}") if outlay else _("until {year}")
    return text, words.format(outlay=outlay, year=item.last)


def _decisive(item: Item, plan: Plan) -> bool:
    """Whether a step matters however little it costs: a closure, a new network, or the plant to build first."""
    return item.deed in (Deed.CLOSE, Deed.CONNECT) or (item.deed is Deed.BUILD and item.first == plan.stages[0].year)


def _timeline(findings: Findings, plan: Plan, money: Money) -> Iterator[Milestone]:
    """The steps by year. Of many, the decisive and the dearest are named, and the rest are counted."""
    until, items = findings.commit_until, programme_of(plan)
    ranked = sorted(items, key=lambda each: (each.minor, not _decisive(each, plan), -each.invested.outlay))
    named = ranked if len(ranked) <= _MOST_STEPS + 1 else ranked[:_MOST_STEPS]
    for year, group in groupby(items, key=lambda each: each.first):
        own = list(group)
        steps = [_step(each, money) for each in own if each in named]
        count = len(own) - len(steps)
        more = ngettext("{count} other step.", "{count} other steps.", count).format(count=number(count))
        waits = _('The steps of this year are those in "{future}".').format(future=findings.future)
        remark = sentences(more if count else "", waits if year and until and year > until else "")
        yield Milestone(str(year or _("Now")), tuple(steps), remark)


def _doubts(case: BusinessCase) -> Iterator[str]:
    if case.certainty == "too close" and case.kind != "same":
        yield _("That is too close to call.")
    elif case.today_doubt > abs(case.saving) / 100:
        yield _("Doing nothing may cost less than is shown, as its run was not taken to the end.")
    if case.broken:
        yield _("Doing nothing breaks the study's own limits or rules.")


def _payback(case: BusinessCase) -> str:
    payback = case.payback
    if case.kind != "saves" or payback.kind != "paid back" or not payback.counting_all:
        return ""
    forms = Nn_("It is paid back in {years} year.", "It is paid back in {years} years.")
    return with_years(forms, payback.counting_all)


def _verdict(findings: Findings, plan: Plan, money: Money) -> Iterator[str]:
    outcome = findings.today
    if not any(steps_of(plan)):
        yield from advice_by_year(plan).values()
    elif outcome and outcome.plan:
        case = business_case(plan, outcome.plan, scenario_of(outcome))
        yield _(_VERDICTS[case.kind]).format(amount=money.text(abs(case.saving)))
        yield from list(_doubts(case)) or [_payback(case)]
    else:
        words = _("The plan costs {cost} over {years}.")
        yield words.format(cost=money.text(plan.life_cycle_cost), years=years_text(plan.study.settings.project_life))
        if outcome:
            yield _("It cannot be set against doing nothing: the next tab says why.")


def _network(plan: Plan) -> str:
    from solver.results.district_plans import town_plan

    districts = town_plan(plan).districts
    count = sum(each.main is not None and each.main.fuel == DISTRICT_HEAT for each in districts)
    words = ngettext(
        "District heat is the main heating in {count} of {total} district.",
        "District heat is the main heating in {count} of {total} districts.",
        len(districts),
    )
    return words.format(count=number(count), total=number(len(districts)))


def _sentences(findings: Findings, plan: Plan, money: Money) -> Iterator[str]:
    """All the sentences that the Summary could have, the most needed first."""
    yield from _verdict(findings, plan, money)
    if findings.future:
        yield _('This is one plan for all futures, with the figures of "{future}".').format(future=findings.future)
    elif findings.robust:
        yield _("This is the study's own plan, and not the one for many futures.")
    if not co2_given(plan):
        yield _("The study gives no CO2 factors for what is burnt and bought.")
    elif names := uncounted(plan):
        yield _("No CO2 is counted for {sources}, for lack of a factor.").format(sources=listed(names, 3))
    if findings.today and (scenario := scenario_of(findings.today)):
        yield _('Doing nothing is the scenario "{scenario}".').format(scenario=scenario)
    if len(plan.study.districts) > 1:
        yield _network(plan)
    if findings.break_evens:
        from solver.report.pages.analyses.break_even import closest

        lines = [each.text for each in closest(findings.break_evens) if isinstance(each, Text) and each.style == "body"]
        yield from lines[: 1 if any(steps_of(plan)) else None]
    if plan.study.lacks_cold_days and co2_given(plan):
        yield _("The loads lack cold days, so the CO2 may be higher.")
    if plan.status == "optimal" and 5e-5 < plan.gap < 1:
        yield _("No other plan is more than {saving} cheaper.").format(saving=money.text(plan.doubt))


def _robust_notices(findings: Findings) -> list[Notice]:
    if not findings.future:
        return []
    from solver.report.pages.analyses.robust import robust_lead

    return [Notice(e.text) for e in robust_lead(findings) if isinstance(e, Text) and e.style == "warning"]


def _map(plan: Plan) -> Block | None:
    if not plan.study.shapes:
        return None
    from solver.report.pages.districts.maps import plan_map

    block = plan_map(plan)
    return block and replace(block, low=True, cropped=True)


def glance_at(findings: Findings) -> Glance:
    """The window's Summary of a solved study."""
    plan, notices = findings.plan, input_notices(findings.study)
    if plan is None:
        return with_notices([_("The study as it stands has no plan.")], notices)
    money = money_of(plan)
    words = with_notices(
        list(filter(None, _sentences(findings, plan, money)))[:MOST_SENTENCES],
        [*plan_notices(plan), *_robust_notices(findings), *notices],
    )
    figures = key_figures(plan, findings.doing_nothing)
    timeline = tuple(_timeline(findings, plan, money))
    picture = _map(plan) or (None if timeline else heat_before_and_after(plan, findings.today))
    return replace(words, figures=tuple(_figure(e, plan, money) for e in figures), timeline=timeline, picture=picture)
