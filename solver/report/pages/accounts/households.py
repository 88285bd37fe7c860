"""The tables of a household's bill, and of whether households will join."""

from collections.abc import Sequence

from solver.model.plan import Plan
from solver.report.blocks import Block, Cell, Heading, Marked, Table, Text
from solver.report.words.amounts import Money
from solver.report.words.households import estimate_text, half_text, home_text, option_text, shortfall_text, uptake_text
from solver.results.accounts.households import Home, Option
from solver.results.accounts.joining import Shortfall, Uptake, half_connect, shortfalls_of, uptakes_of
from solver.text.language import N_, _, sentences

_BARS = {
    "not allowed": N_("cannot be bought then"),
    "no network": N_("the plan brings no network"),
    "wears out": N_("wears out, and cannot be bought again"),
}


def _yearly(plan: Plan, name: str) -> Heading:
    return Heading(name, _("{unit}/year").format(unit=plan.study.currency), 0)


def homes_table(plan: Plan, homes: Sequence[Home]) -> Table:
    """A row for each district: the home's cost today, with nothing done and with the plan."""
    dated, rows = bool(plan.study.later), list[list[Cell]]()
    for home in homes:
        costs = (each[0].bill.total if each else None for each in (home.today, home.kept, home.planned))
        name, up_front = (option_text(home.planned[0]), home.planned[0].bill.up_front) if home.planned else (None, None)
        rows.append([home.district, name, *[str(plan.stages[home.stage].year)] * dated, *costs, up_front])
    headings = [
        Heading(_("District")), Heading(_("The plan's heating")), *[Heading(_("From"))] * dated,
        *(_yearly(plan, name) for name in (_("Today"), _("Doing nothing"), _("The plan"))),
        Heading(_("Paid up front"), plan.study.currency, 0),
    ]  # fmt: skip
    doing_nothing = _("Doing nothing keeps the district's most common heating, and buys it again if it wears out.")
    return Table(_("What heat costs a typical home"), headings, rows, sentences(home_text(plan), doing_nothing))


def options_table(plan: Plan, homes: Sequence[Home]) -> Table:
    """The home's bill in its parts, today and with each option."""
    rows: list[list[Cell]] = []

    def add(home: Home, name: str, option: Option, remark: str | None = None) -> None:
        bill = option.bill
        parts = bill.energy, bill.equipment, bill.upkeep, bill.total, bill.up_front, bill.grant or None
        rows.append([home.district, name, *parts, remark or (option.barred and _(_BARS[option.barred]))])

    for home in homes:
        for each in home.today:
            add(home, _("Today: {heating}").format(heating=each.row.option), each)
        for each in (each for each in home.kept[:1] if all(each.bill != other.bill for other in home.options)):
            add(home, _("Doing nothing: {heating}").format(heating=each.row.option), each)
        for each in home.options:
            add(home, option_text(each), each, Marked(_("the plan")) if each in home.planned else None)
        for bare, other in zip(home.bare, home.options, strict=False):
            if bare.bill.total < other.bill.total and all(bare.bill != each.bill for each in home.kept[:1]):
                add(home, option_text(bare), bare)
    headings = [
        Heading(_("District")), Heading(_("Option")),
        *(_yearly(plan, name) for name in (_("Energy"), _("Equipment"), _("Upkeep"), _("Total"))),
        *(Heading(name, plan.study.currency, 0) for name in (_("Paid up front"), _("Grant"))), Heading(_("Remark")),
    ]  # fmt: skip
    note = _(
        "Energy includes the CO2 price, grid fee and Running cost. Equipment is what is paid up front, spread over its "
        "Life: the Investment and any Connection charge, less the Grant. Retrofits are the home's even share of those "
        "in its district, less their Avoided cost. The settings Home heat use and VAT are yours to change."
    )
    return Table(_("A typical home's bill with each option"), headings, rows, note, sortable=True)


def shortfalls_table(plan: Plan, shortfalls: Sequence[Shortfall]) -> Table:
    """The districts where a home has cheaper heating than the plan's, with the grant or tariff that evens it out."""
    currency, rows = plan.study.currency, list[list[Cell]]()
    for each in shortfalls:
        share = None if each.grant_share is None else 100 * each.grant_share
        names = each.district, option_text(each.planned), option_text(each.cheapest)
        rows.append([*names, each.extra, each.grant, share, each.tariff])
    headings = [
        Heading(_("District")), Heading(_("The plan")), Heading(_("Cheapest")), _yearly(plan, _("Extra cost")),
        Heading(_("Further grant"), currency, 0), Heading(_("Grant in all"), "%", 0),
        Heading(_("Or a tariff of"), f"{currency}/MWh", 1),
    ]  # fmt: skip
    note = _(
        "Either the grant for each home or the tariff makes the two cost the same. The percentage is of the heating's "
        "price. A blank means that this alone cannot do it. An option may be the cheapest and yet have room for only a "
        "few homes."
    )
    return Table(_("Where a household would choose otherwise"), headings, rows, note)


def uptakes_table(plan: Plan, uptakes: Sequence[Uptake]) -> Table:
    """The share that must connect in each district that gets the network."""

    def share(needed: float | None) -> Cell:
        return _("over 100") if needed is None or needed > 1 + 1e-6 else 100 * needed

    rows: list[list[Cell]] = [
        [
            each.district, 100 * each.today, 100 * each.planned, share(each.needed), each.own_tariff,
            each.highest_tariff, None if each.highest_tariff is None else share(each.needed_at_highest),
        ]
        for each in uptakes
    ]  # fmt: skip
    unit = f"{plan.study.currency}/MWh"
    headings = [
        Heading(_("District")),
        *(Heading(name, "%", 0) for name in (_("Today"), _("Planned"), _("Must connect"))),
        Heading(_("Tariff that it needs"), unit, 0), Heading(_("Highest tariff for a home"), unit, 0),
        Heading(_("Must connect at the highest"), "%", 0),
    ]  # fmt: skip
    note = _(
        "The first share that must connect is at the utility's tariff. At the tariff that it needs, the district just "
        "pays with the share that is planned. Above the highest, a home is better off with other heating. Tariffs are "
        "without VAT, and beside any charges per kW."
    )
    return Table(
        _("The share that must connect for the network to pay"), headings, rows, sentences(note, estimate_text())
    )


def joining_blocks(plan: Plan, homes: Sequence[Home], money: Money) -> list[Block]:
    """The part of the page that asks whether they will join."""
    shortfalls, uptakes, half = shortfalls_of(plan, homes), uptakes_of(plan, homes), half_connect(plan)
    blocks: list[Block] = [Text(_("Will they join?"), "heading"), Text(shortfall_text(plan, shortfalls))]
    blocks += [Text(uptake_text(plan, uptakes))] if uptakes else []
    blocks += [Text(half_text(plan, half, money))] if half and uptakes else []
    blocks += [shortfalls_table(plan, shortfalls)] if shortfalls else []
    return blocks + ([uptakes_table(plan, uptakes)] if uptakes else [])
