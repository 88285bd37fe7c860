"""The utility's yearly costs and earnings, and its debt."""

from solver.model.plan import Plan
from solver.report.blocks import Cell, Chart, Heading, Series, Table
from solver.report.colours import BLUE
from solver.report.words.amounts import Money, stage_name
from solver.report.words.costs import cost_label
from solver.results.accounts.ledger import POWER
from solver.results.accounts.utility import accounts_of
from solver.text.language import _, sentences


def yearly_table(plan: Plan, money: Money) -> Table:
    """A year's earnings and running costs in each stage."""
    accounts = accounts_of(plan)
    costs = [accounts.ledger.utility.by_kind(span.start) for span in accounts.calendar]
    lines = {
        _("Income from heat"): [
            tariff.yearly(sales) for tariff, sales in zip(accounts.tariffs, accounts.sales, strict=True)
        ]
    }
    kinds = dict.fromkeys(kind for each in costs for kind in each)
    for kind in sorted(kinds, key=lambda kind: sum(each.get(kind, 0.0) for each in costs) > 0):
        name = _("Electricity, net") if kind == POWER else cost_label(kind, plain=True)
        lines[name] = [-each.get(kind, 0.0) for each in costs]
    lines[_("Left for investments and interest")] = [sum(each) for each in zip(*lines.values(), strict=True)]
    rows: list[list[Cell]] = [[name, *map(money.scaled, amounts)] for name, amounts in lines.items()]
    headings = [Heading(_("Item")), *(money.yearly_heading(stage_name(each) or _("Each year")) for each in plan.stages)]
    note = sentences(
        _("Earnings are positive, and costs negative."),
        _(
            "Electricity is what the utility's plants and stores earn or cost: it buys all of the town's, with the "
            "fees and demand charges, and passes it on at what it would cost to buy."
        )
        if POWER in kinds
        else "",
        _("A bonus is that of the first of those years.") if "Bonus" in kinds else "",
    )
    return Table(_("The utility's yearly earnings and costs"), headings, rows, note, total=True)


def debt_chart(plan: Plan, money: Money) -> Chart | None:
    """The utility's debt over the years. None if it is never in debt."""
    accounts, first = accounts_of(plan), plan.study.stage.year
    if accounts.deepest_debt is None:
        return None
    times = [each.time + (first or 0) for each in accounts.balances]
    debts = [money.scaled(each.debt) for each in accounts.balances]
    years, label = _("Year") if first else _("Years from the project's start"), _("Debt ({unit})")
    series = [Series(_("Debt"), debts, BLUE, "line", times)]
    return Chart("xy", _("The utility's debt"), years, label.format(unit=money.unit), series, x_years=bool(first))
