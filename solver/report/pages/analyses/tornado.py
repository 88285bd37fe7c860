"""The tornado of the main prices, and beside it what another discount rate does to the plan."""

from collections.abc import Sequence

from solver.analysis.tornado import Swing, Tornado
from solver.model.plan import Plan
from solver.report.blocks import Block, Cell, Chart, Heading, Section, Series, Table, Text
from solver.report.colours import BLUE, ORANGE
from solver.report.pages.money.investments import money_of
from solver.report.words.differences import difference
from solver.report.words.plans import gap_note
from solver.report.words.years import study_terms
from solver.results.points import Point, point_of
from solver.text.formats import exact, with_percent_sign
from solver.text.language import _, sentences
from solver.text.units import name_with_unit


def _extra(plan: Plan, end: Point) -> float | None:
    return None if end.base_cost is None else money_of(plan).scaled(end.base_cost - plan.life_cycle_cost)


def _steps(tornado: Tornado) -> list[str]:
    return [sign + with_percent_sign(exact(tornado.percent)) for sign in "−+"]


def by_width(tornado: Tornado) -> list[Swing]:
    """The swings in order: the prices that matter most first, and the discount rate last."""
    return sorted(tornado.swings, key=lambda each: (each.is_rate, -each.width))


def tornado_chart(plan: Plan, tornado: Tornado) -> Chart | None:
    """A bar for each price, down and up. If both ends lie on the same side, each gets a line of its own."""
    if not (swings := [each for each in by_width(tornado) if not each.is_rate]):
        return None
    names = _steps(tornado)
    lines: list[tuple[str, float | None, float | None]] = []
    for swing in swings:
        down, up = _extra(plan, swing.down), _extra(plan, swing.up)
        if down and up and down * up > 0 and min(abs(down), abs(up)) > 1e-6:
            lines += [(f"{swing.name} {names[0]}", down, None), (f"{swing.name} {names[1]}", None, up)]
        else:
            lines.append((swing.name, down, up))
    series = [
        Series(names[0], [line[1] for line in lines], BLUE),
        Series(names[1], [line[2] for line in lines], ORANGE),
    ]
    label = name_with_unit(_("Change in life-cycle cost"), money_of(plan).unit)
    return Chart("bars", _("What moves the life-cycle cost most"), "", label, series, [line[0] for line in lines])


def _moves(plan: Plan, swing: Swing, names: Sequence[str], *, plain: bool) -> str:
    base, told = point_of(plan), []
    for name, end in zip(names, (swing.down, swing.up), strict=True):
        if end.life_cycle_cost is not None:
            words = difference(base, end)
        elif plain:
            words = _("No plan can meet the need.") if end.status == "infeasible" else _("Not solved.")
        else:
            words = end.reason
        if words:
            told.append(f"{name}: {words}")
    return sentences(*told) or _("The measures stay the same.")


def swing_table(plan: Plan, tornado: Tornado, *, plain: bool = False) -> Table:
    """What each price does to the cost and the plan. With `plain`, for a councillor, it has the discount rate too."""
    if plain:
        step, ends = with_percent_sign(exact(tornado.percent)), [_("Lower"), _("Higher")]
        title = _("What each price does to the plan")
        names = [
            _("Figure"),
            _("{share} lower").format(share=step),
            _("{share} higher").format(share=step),
            _("The plan"),
        ]
        note = _("Changes in the life-cycle cost, with the plan made anew each time and valued at {terms}.").format(
            terms=study_terms(plan.study)
        )
    else:
        title, ends = _("The main prices"), _steps(tornado)
        names = [_("Input"), *(_("At {step}").format(step=end) for end in ends), _("What changes in the plan")]
        if plan.study.later:
            note = _(
                "Each input is moved alone, by a share of its own value in every stage, and the plan is chosen anew."
            )
        else:
            note = _("Each input is moved alone, by a share of its own value, and the plan is chosen anew.")
        note = sentences(note, gap_note(plan.study))
    rows: list[list[Cell]] = [
        [swing.name, _extra(plan, swing.down), _extra(plan, swing.up), _moves(plan, swing, ends, plain=plain)]
        for swing in by_width(tornado)
        if plain or not swing.is_rate
    ]
    return Table(title, [Heading(names[0]), *map(money_of(plan).heading, names[1:3]), Heading(names[3])], rows, note)


def _rates(plan: Plan, swing: Swing, step: float) -> Table:
    base, rate = point_of(plan), plan.study.settings.discount_rate
    rows: list[list[Cell]] = [
        [
            case,
            round(rate * (1 + way * step / 100), 9),
            _extra(plan, end),
            end.reason or difference(base, end) or _("The measures stay the same."),
        ]
        for case, way, end in ((_("Lower"), -1, swing.down), (_("Higher"), 1, swing.up))
    ]
    own = with_percent_sign(exact(rate))
    headings = [
        Heading(_("Case")),
        Heading(_("Discount rate"), "%", 2),
        money_of(plan).heading(_("Extra cost at {rate}").format(rate=own)),
        Heading(_("What changes in the plan")),
    ]
    note = _(
        "The discount rate is not a cost, and present values at different rates cannot be compared. So the plan is "
        "chosen anew at each rate, and then valued at the study's {rate}, against the study's own plan."
    ).format(rate=own)
    return Table(_("The discount rate"), headings, rows, note)


def tornado_section(plan: Plan, tornado: Tornado) -> Section:
    """The page of the tornado."""
    chart = tornado_chart(plan, tornado)
    rates = [_rates(plan, each, tornado.percent) for each in tornado.swings if each.is_rate]
    blocks: list[Block] = (
        [chart, swing_table(plan, tornado)] if chart else [Text(_("The study has no prices to move."))]
    )
    return Section(_("Tornado"), [*blocks, *rates])
