"""Which typical figures and placeholders the plan depends on."""

from collections.abc import Sequence

from solver.analysis.typical_figures import RESIZED, End, Move, TriedFigure, Uncertain
from solver.model.plan import Plan
from solver.report.blocks import Block, Cell, Chart, Heading, Marked, Section, Series, Table, Text
from solver.report.colours import BLUE, ORANGE
from solver.report.pages.money.investments import money_of
from solver.report.words.amounts import Money
from solver.report.words.names import declared
from solver.report.words.plans import gap_note
from solver.study.declaration import EVERY, HEATING, PLANTS, STORAGE
from solver.text.formats import exact, listed, number, percent, rounded, with_percent_sign
from solver.text.language import _, ngettext, sentences
from solver.text.units import name_with_unit

_CHARTED, _NAMED, _MOVES_TOLD = 10, 3, 3
_MUCH = 0.01  # of the life-cycle cost


def figure_name(figure: Uncertain) -> str:
    """A typical figure's name, such as `Investment of Heat pump`."""
    words = _("{column} of every row in {sheet}") if figure.row == EVERY else _("{column} of {row}")
    return words.format(column=declared(figure.column), row=figure.row, sheet=declared(figure.sheet))


def _amount(figure: Uncertain, value: float) -> str:
    return f"{rounded(value)} {figure.unit}".strip()


def _move(move: Move) -> str:
    unit = {PLANTS.name: "MW", STORAGE.name: "MWh"}.get(move.sheet)
    before, after = (f"{rounded(each, 2)} {unit}" if unit else percent(each) for each in (move.before, move.after))
    if not move.after:
        words = _("The plan no longer builds {names}.") if unit else _("The plan drops {names}.")
    elif unit and move.before:
        words = _("The plan builds {after} of {names} instead of {before}.")
    elif unit:
        words = _("The plan adds {after} of {names}.")
    elif move.sheet == HEATING.name and move.before:
        words = _("The plan has {names} for {share} of the district instead of {before}.")
    elif move.sheet == HEATING.name:
        words = _("The plan adds {names} for {share} of the district.")
    elif move.before:
        words = _("The plan has {names} on {share} of the area instead of {before}.")
    else:
        words = _("The plan adds {names} on {share} of the area.")
    return words.format(names=move.name, before=before, after=after, share=after)


def _moves_text(moves: Sequence[Move]) -> str:
    rest = len(moves[_MOVES_TOLD:])
    more = ngettext("There is {count} more such step.", "There are {count} more such steps.", rest)
    return sentences(*map(_move, moves[:_MOVES_TOLD]), more.format(count=number(rest)) if rest else "")


def _ends(each: TriedFigure) -> list[tuple[float, End]]:
    return [(each.figure.low, each.low), (each.figure.high, each.high)]


def _what_changes(each: TriedFigure, *, plain: bool = False) -> str:
    told = []
    for value, end in _ends(each):
        at = _amount(each.figure, value)
        if end.why and plain:
            told.append(_("At {value}: no plan was found.").format(value=at))
        elif end.why:
            told.append(_("At {value}: {sentences}").format(value=at, sentences=end.reason))
        elif moves := sorted(end.moves, key=lambda move: bool(move.before and move.after)):
            told.append(_("At {value}: {sentences}").format(value=at, sentences=_moves_text(moves)))
    return sentences(*told)


def _regret(each: TriedFigure) -> float | None:
    return each.regret if all(end.regret is not None for end in (each.low, each.high) if end.moves) else None


def _kind(figure: Uncertain) -> str:
    return _("placeholder") if figure.placeholder else _("typical") if figure.sourced else _("typical, range assumed")


def _opening(plan: Plan, found: Sequence[TriedFigure]) -> list[Block]:
    deciding = [each for each in found if each.changes_plan]
    costly = [each for each in found if not each.changes_plan and each.swing >= _MUCH * abs(plan.life_cycle_cost)]
    unfinished = sum(each.unfinished for each in found)
    if deciding:
        count = len(found)
        headline = ngettext(
            "The plan depends on the {count} typical figure or placeholder.",
            "The plan depends on {deciding} of the {count} typical figures and placeholders.",
            count,
        )
    else:
        count = len(found) - unfinished
        headline = ngettext(
            "The {count} typical figure or placeholder tried does not change the plan.",
            "No one of the {count} typical figures and placeholders tried changes the plan.",
            count,
        )
    blocks: list[Block] = [Text(headline.format(deciding=number(len(deciding)), count=number(count)), "headline")]
    if deciding:
        names = listed(figure_name(each.figure) for each in deciding[:_NAMED])
        blocks.append(Text(_("Get your own figures first for: {figures}.").format(figures=names)))
    if costly:
        words = _("These leave the plan as it is, but move its cost by {share} or more: {figures}.")
        names = listed((figure_name(each.figure) for each in costly), _NAMED)
        blocks.append(Text(words.format(share=with_percent_sign(exact(100 * _MUCH)), figures=names)))
    if unfinished:
        words = ngettext(
            "{count} of the figures could not be tried at both ends, or was stopped.",
            "{count} of the figures could not be tried at both ends, or were stopped.",
            unfinished,
        )
        blocks.append(Text(words.format(count=number(unfinished)), "warning"))
    return blocks


def swing_chart(found: Sequence[TriedFigure], money: Money) -> Chart:
    """The figures that move the life-cycle cost most, the widest first."""
    widest = sorted(found, key=lambda each: each.swing, reverse=True)[:_CHARTED]
    series = [
        Series(_("At its low end"), [money.scaled(each.low.extra_cost) for each in widest], BLUE),
        Series(_("At its high end"), [money.scaled(each.high.extra_cost) for each in widest], ORANGE),
    ]
    label = name_with_unit(_("Change in life-cycle cost"), money.unit)
    names = [figure_name(each.figure) for each in widest]
    return Chart("bars", _("The figures that move the cost most"), "", label, series, names, stacked=False)


def deciding_table(found: Sequence[TriedFigure], money: Money, *, plain: bool = False) -> Table:
    """The figures that change the plan. With `plain`, it is for a councillor."""
    rows: list[list[Cell]] = [
        [
            figure_name(each.figure),
            _amount(each.figure, each.figure.value),
            _what_changes(each, plain=plain),
            money.scaled(_regret(each)),
        ]
        for each in found
        if each.changes_plan
    ]
    headings = [
        Heading(_("Figure")),
        Heading(_("Now")),
        Heading(_("What changes")),
        money.heading(_("Cost of being wrong")),
    ]
    note = _("The cost of being wrong is what keeping the plan would then cost, over the best one.")
    if not plain:
        change = _("A change is a measure that enters or leaves, or grows or shrinks by over {share}.")
        note = sentences(change.format(share=percent(RESIZED)), note, _("It is blank if the plan cannot be kept."))
    return Table(_("Figures that change the plan"), headings, rows, note)


def typical_figures_section(plan: Plan, found: Sequence[TriedFigure]) -> Section:
    """The page of the typical figures."""
    if not found:
        words = _("The study has no typical figures or placeholders: no Note from the catalogue fits a figure in use.")
        return Section(_("Typical figures"), [Text(words)])
    money, blocks = money_of(plan), _opening(plan, found)
    if any(each.changes_plan for each in found):
        blocks.append(deciding_table(found, money))
    rows: list[list[Cell]] = [
        [
            figure_name(each.figure),
            _kind(each.figure),
            _("{least} to {most}").format(least=rounded(each.figure.low), most=_amount(each.figure, each.figure.high)),
            *(money.scaled(end.extra_cost) for end in (each.low, each.high)),
            Marked(_("yes")) if each.changes_plan else _what_changes(each) or _("no"),
        ]
        for each in found
    ]
    headings = [
        *map(Heading, (_("Figure"), _("Kind"), _("Range"))),
        money.heading(_("Cost at low end")),
        money.heading(_("Cost at high end")),
        Heading(_("Changes the plan")),
    ]
    note = _(
        "Each figure is moved alone and the plan is chosen anew; several together may change more. Costs are changes "
        "in the life-cycle cost. A range is the source's where that gives one, and is otherwise assumed."
    )
    every = Table(_("Every figure"), headings, rows, sentences(note, gap_note(plan.study)))
    return Section(
        _("Typical figures"), [*blocks, *[swing_chart(found, money)] * any(each.swing for each in found), every]
    )
