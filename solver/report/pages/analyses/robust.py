"""One plan for many futures: what it is, what it costs in each, and what it buys."""

from solver.analysis.findings import Findings
from solver.analysis.robust import Rival, Robust
from solver.analysis.stress import Trial, regret, trial_of
from solver.report.blocks import Block, Cell, Chart, Heading, Section, Series, Table, Text
from solver.report.colours import BLUE, PALETTE
from solver.report.pages.analyses.no_regret import IN_SUMMARY, no_regret_table, own_plans
from solver.report.pages.analyses.scenarios import CANNOT, NOT_SOLVED
from solver.report.pages.money.investments import money_of
from solver.report.words.amounts import Money
from solver.report.words.differences import actions_text, plan_text
from solver.report.words.emissions import co2_cell, co2_note
from solver.report.words.robust import buys_text, cost_text, steering_text
from solver.results.measures import actions_at
from solver.study.declaration import BASE
from solver.text.formats import number
from solver.text.language import N_, _, ngettext, sentences
from solver.text.messages import quoted_names
from solver.text.units import name_with_unit

ONE_PLAN = N_("One plan for all futures")
_NOT_PROVEN = N_(
    "The run was stopped, or reached its time limit. This plan meets every future, but is not proven the best."
)
_OTHER_COLOURS = [colour for colour in PALETTE if colour != BLUE]


def robust_money(robust: Robust) -> Money:
    """The multiple of the currency that suits the one plan."""
    return money_of(robust.future().plan)


def _rival_name(rival: Rival) -> str:
    return _("The base plan") if rival.name == BASE else _("Best for {future}").format(future=rival.name)


def _warnings(robust: Robust) -> list[Block]:
    names = [each.name for each in robust.futures if not each.settled]
    unsettled = _("The run ended early, so in {futures} the plan may cost less than is shown.")
    told = (
        steering_text(robust, robust_money(robust)),
        unsettled.format(futures=quoted_names(names, 5)) if names else "",
    )
    return [Text(each, "warning") for each in told if each]


def waiting_table(robust: Robust, until: float) -> Table:
    """What is done in each stage: in every future up to the year of Commit until, and then in each."""
    rows: list[list[Cell]] = []
    for at, stage in enumerate(robust.future().plan.stages):
        waits = stage.study.stage.has_passed(until)
        versions = {each.name: each.plan.stages[at] for each in robust.futures} if waits else {_("Every one"): stage}
        when = [str(stage.year), _("later") if waits else _("now")]
        rows += [[*when, name, actions_text(each.study, actions_at(each))] for name, each in versions.items()]
    headings = [Heading(name) for name in (_("Stage"), _("Decided"), _("Future"), _("What to do"))]
    note = _("What is done after {year} is decided once it is known which future has come.").format(year=round(until))
    return Table(_("What to decide now, and what can wait"), headings, rows, note)


def _futures_table(robust: Robust) -> Table:
    money = robust_money(robust)
    rows: list[list[Cell]] = [
        [
            each.name,
            each.probability * 100,
            money.scaled(each.plan.life_cycle_cost),
            _(NOT_SOLVED) if each.own_best is None else money.scaled(each.own_best),
            money.scaled(each.regret),
            co2_cell(each.plan),
        ]
        for each in robust.futures
    ]
    headings = [
        Heading(_("Future")),
        Heading(_("Probability"), "%", 1),
        *map(money.heading, (_("Life-cycle cost"), _("Its own best plan"), _("Regret"))),
        Heading(_("CO2"), _("t/year"), 0),
    ]
    note = sentences(
        _("The regret is what knowing the future beforehand would have saved."),
        _("CO2 is the mean over the years.") if robust.future().plan.study.later else "",
        co2_note(*(each.plan for each in robust.futures)),
    )
    return Table(_("The plan in each future"), headings, rows, note)


def _trial_cell(trial: Trial, money: Money) -> Cell:
    return (
        _(CANNOT) if trial.status == "infeasible" else _(NOT_SOLVED) if trial.cost is None else money.scaled(trial.cost)
    )


def _trials(robust: Robust) -> dict[str, tuple[Trial, ...]]:
    own = {_(ONE_PLAN): tuple(trial_of(each.plan) for each in robust.futures)}
    return own | {_rival_name(each): each.trials for each in robust.rivals or ()}


def rivals_table(robust: Robust) -> Table | None:
    """Each plan's cost in each future. None unless there are rivals and several futures."""
    if not robust.rivals or len(robust.futures) < 2:
        return None
    money, trials, rows = robust_money(robust), _trials(robust), list[list[Cell]]()
    for name, found in trials.items():
        costs = [each.cost for each in found if each.cost is not None]
        sums = (robust.mean(costs), max(costs)) if len(costs) == len(found) else (None, None)
        rows.append([name, *(_trial_cell(each, money) for each in found), *map(money.scaled, sums)])
    names = [*(_("In {future}").format(future=each.name) for each in robust.futures), _("Expected"), _("Dearest")]
    until, failing = robust.commit_until, any(each.cost is None for found in trials.values() for each in found)
    note = sentences(
        _("Life-cycle costs, with each plan held and run at least cost in each future."),
        _("The base plan is the cheapest if things go as the study assumes.")
        if any(each.name == BASE for each in robust.rivals)
        else "",
        "" if until is None else _("Each is held until {year}, and then chooses anew.").format(year=round(until)),
        _("The chart leaves out a plan that lacks a cost.") if failing else "",
    )
    return Table(_("Plans against futures"), [Heading(_("Plan")), *map(money.heading, names)], rows, note)


def _regret_chart(robust: Robust) -> Chart:
    money, futures, series = robust_money(robust), robust.futures, []
    for at, (name, found) in enumerate(_trials(robust).items()):
        if all(each.cost is not None for each in found):  # a missing bar would read as no loss
            regrets = [money.scaled(regret(t.cost, f.own.plan)) for t, f in zip(found, futures, strict=True)]
            series.append(Series(name, regrets, _OTHER_COLOURS[(at - 1) % len(_OTHER_COLOURS)] if at else BLUE))
    label = name_with_unit(_("Cost above that future's own best plan"), money.unit)
    names = [each.name for each in futures]
    return Chart("columns", _("What each plan loses in each future"), _("Future"), label, series, names, stacked=False)


def _plans_against_futures(robust: Robust) -> list[Block]:
    if (table := rivals_table(robust)) is None:
        return []
    short = [
        Text(sentences(_('The base plan cannot meet "{future}".').format(future=future.name), *trial.reasons))
        for rival in robust.rivals or ()
        for future, trial in zip(robust.futures, rival.trials, strict=True)
        if rival.name == BASE and trial.status == "infeasible"
    ]
    return [table, *short, *([_regret_chart(robust)] if all(each.own.plan for each in robust.futures) else [])]


def robust_section(robust: Robust) -> Section:
    """The page of the one plan for many futures."""
    count, money, plan, until = len(robust.futures), robust_money(robust), robust.future().plan, robust.commit_until
    serves = ngettext("One plan serves the only future.", "One plan serves {count} futures.", count)
    blocks: list[Block] = [
        Text(buys_text(robust, money) or serves.format(count=number(count)), "headline"),
        *([] if robust.proven else [Text(_(_NOT_PROVEN), "warning")]),
        *_warnings(robust),
        Text(plan_text(plan)) if until is None else waiting_table(robust, until),
        Text(cost_text(robust, money)),
        _futures_table(robust),
        *_plans_against_futures(robust),
        *(no_regret_table(own_plans(robust)[0]) if len(plan.study.measures) > IN_SUMMARY else ()),
    ]
    return Section(_("Many futures"), blocks)


def robust_lead(findings: Findings) -> list[Block]:
    """What the Summary says first, once there is a robust plan: which of the two it is of."""
    if (robust := findings.robust) is None:
        return []
    if findings.future is None:
        return [Text(_("This is the study's own plan. The one plan for all futures is under Many futures."))]
    money, until = robust_money(robust), robust.commit_until
    opening = _("This is one plan for {futures}.").format(
        futures=quoted_names((each.name for each in robust.futures), 6)
    )
    if until is None:
        shown = _('From here on, the costs and the operation are those in "{future}".')
    else:
        shown = _(
            'From here on, the costs and the operation are those in "{future}", and so is what is done after {year}.'
        )
    return [
        Text(sentences(opening, cost_text(robust, money), buys_text(robust, money))),
        *_warnings(robust),
        Text(shown.format(future=findings.future, year=round(until or 0))),
    ]


def shown_name(future: str) -> str:
    """What the robust plan, as run in a future, is called among the plans that can be shown."""
    return f"One plan, in {future}"
