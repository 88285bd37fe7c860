"""What wears out within the project and is bought again. It is in the life-cycle cost, but in no outlay."""

from collections import defaultdict

from solver.model.plan import Plan
from solver.report.blocks import Block, Cell, Heading, Table
from solver.report.pages.money.investments import money_of
from solver.report.words.business_case import with_years
from solver.results.cash_flow import Renewal, renewals_of
from solver.results.purchases import lapses_of
from solver.study.lives import year_at
from solver.text.formats import listed
from solver.text.language import Nn_, _

_NAMED = 4
_AFTER = Nn_(
    "Buying again what wears out takes a further {amount}, after {years} year.",
    "Buying again what wears out takes a further {amount}, after {years} years.",
)
_STARTING_AFTER = Nn_(
    "Buying again what wears out takes a further {amount}, starting after {years} year.",
    "Buying again what wears out takes a further {amount}, starting after {years} years.",
)


def renewals_text(plan: Plan) -> str:
    """A sentence to follow the one on the outlay; blank if nothing is bought again."""
    if not (found := renewals_of(plan)):
        return ""
    first = found[0]
    total = money_of(plan).text(sum(each.amount for each in found))
    spread = year_at(plan.study, found[-1].time) > year_at(plan.study, first.time)
    if plan.study.stage.year:
        if spread:
            words = _("Buying again what wears out takes a further {amount}, starting in {year}.")
        else:
            words = _("Buying again what wears out takes a further {amount}, in {year}.")
        return words.format(amount=total, year=year_at(plan.study, first.time))
    return with_years(_STARTING_AFTER if spread else _AFTER, first.time, amount=total)


def _lapse_tables(plan: Plan) -> list[Block]:
    years: dict[tuple[int, int], dict[str, None]] = defaultdict(dict)
    for each in (each for each in lapses_of(plan) if each.wasted):
        years[year_at(plan.study, each.time), year_at(plan.study, each.start)][each.row.name] = None
    rows: list[list[Cell]] = [[end, listed(names, _NAMED), start] for (end, start), names in years.items()]
    headings = [Heading(_("Wears out in"), years=True), Heading(_("Measure")), Heading(_("Not used from"), years=True)]
    note = _("Some or all of it is not replaced, and so does not serve the stage in which it wears out.")
    return [Table(_("What is not bought again"), headings, rows, note)] if rows else []


def renewal_tables(plan: Plan) -> list[Block]:
    """Tables of what is bought again and what is not. Without them, nothing would seem bought between stages."""
    years: dict[int, list[Renewal]] = defaultdict(list)
    for each in renewals_of(plan) if plan.study.later else ():
        years[year_at(plan.study, each.time)].append(each)
    money = money_of(plan)
    rows: list[list[Cell]] = [
        [year, listed(dict.fromkeys(r.purchase.name for r in own), _NAMED), money.scaled(sum(r.amount for r in own))]
        for year, own in years.items()
    ]
    note = _("At the prices of the stage in which each falls, less any Avoided cost, and with no grant.")
    headings = [Heading(_("Year"), years=True), Heading(_("Measure")), money.heading(_("Cost"))]
    return [*[Table(_("What is bought again"), headings, rows, note)] * bool(rows), *_lapse_tables(plan)]
