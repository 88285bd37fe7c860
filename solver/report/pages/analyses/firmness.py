"""How firm the districts' verdicts are."""

from collections.abc import Sequence

from solver.analysis.firmness import Firmness
from solver.model.plan import Plan
from solver.report.blocks import Block, Cell, Heading, Section, Table, Text
from solver.report.pages.districts.overview import district_money
from solver.report.words.amounts import Money
from solver.report.words.firmness import firmness_text
from solver.results.district_plans import town_plan
from solver.text.formats import listed, number
from solver.text.language import N_, _, ngettext

FIRMNESS = "Firmness"
_METHOD = N_(
    "Each district is tested on its own, and the whole town is planned anew each time. Without its main option, none "
    "of that is built in any stage, and what there is today must be gone by the last. Where another option cannot "
    "serve the whole district, it may instead serve what it can, while the main option keeps the rest. The pipe cost "
    "is the Fixed investment of its district heat, or the Investment per kW where there is none. The verdict turns "
    "where district heat becomes, or stops being, the largest share of the last stage."
)


def _row(found: Firmness, money: Money) -> list[Cell]:
    factor, tested = found.turn.factor, found.extra_cost is not None
    return [
        found.district,
        found.option.option,
        money.scaled(found.extra_cost),
        None if factor is None else 100 * factor,
        (_("yes") if found.too_close else _("no")) if tested else None,
        firmness_text(found, money),
    ]


def firmness_section(plan: Plan, tested: Sequence[Firmness]) -> Section:
    """The page, with a row for each district that was tested."""
    money, count = district_money(plan), sum(each.main is not None for each in town_plan(plan).districts)
    blocks: list[Block] = []
    if len(tested) < count:
        words = ngettext(
            "Only {count} of {total} districts has been tested.",
            "Only {count} of {total} districts have been tested.",
            len(tested),
        )
        blocks.append(Text(words.format(count=number(len(tested)), total=number(count)), "warning"))
    if close := [each.district for each in tested if each.too_close]:
        words = _(
            "Too close to call: {districts}. The difference is inside the gap that the solver has left open. A lower "
            "Gap in Settings may settle it."
        )
        blocks.append(Text(words.format(districts=listed(close, 8))))
    headings = [
        Heading(_("District")),
        Heading(_("Main option")),
        Heading(_("Extra cost without it"), money.unit, 2),
        Heading(_("Turning pipe cost"), _("% of that given"), 0),
        Heading(_("Too close to call")),
        Heading(_("In words")),
    ]
    rows, note = [_row(each, money) for each in tested], _("The extra cost is the whole town's, over the project.")
    return Section(FIRMNESS, [*blocks, Table(_("How firm each verdict is"), headings, rows, note), Text(_(_METHOD))])
