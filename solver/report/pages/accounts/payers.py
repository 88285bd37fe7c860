"""The tables of who pays how much, and for which measure."""

from collections import defaultdict

from solver.model.plan import Plan
from solver.report.blocks import Cell, Heading, Table
from solver.report.words.amounts import Money
from solver.report.words.plans import kind_of
from solver.results.accounts.payers import PaidMeasure, paid_measures
from solver.results.accounts.utility import accounts_of
from solver.results.outlays import Invested
from solver.study.declaration import HEATING, PIPES, RETROFITS, Heating, Retrofit
from solver.study.study import Study
from solver.text.formats import listed
from solver.text.language import N_, _, sentences

_PAYERS = {"utility": N_("The utility"), "owners": N_("Owners")}
_MOST_NAMED = 6  # of the districts' heating, pipes or retrofits; more are gathered


def _shares(plan: Plan) -> list[float]:
    """The present values of the utility, the owners, the Electric load, and the grants."""
    ledger = accounts_of(plan).ledger
    return [
        ledger.utility.cost,
        ledger.owners.cost,
        ledger.electricity.cost,
        ledger.utility.grants + ledger.owners.grants,
    ]


def payers_table(plan: Plan, today: Plan | None, money: Money) -> Table:
    """Each payer's cost, before and after heat is paid for. `today` is doing nothing, if it differs from the plan."""

    def after_tariff(of: Plan) -> list[float]:
        (utility, owners, *rest), income = _shares(of), accounts_of(of).income
        return [utility - income, owners + income, *rest]

    columns = {_("Before heat is paid for"): _shares(plan), _("After it is paid for"): after_tariff(plan)}
    columns |= {_("Doing nothing, after it is paid for"): after_tariff(today)} if today else {}
    names = (*map(_, _PAYERS.values()), _("Users of electricity"), _("Givers of grants"))
    shown = [at for at in range(len(names)) if at < 2 or any(each[at] for each in columns.values())]
    rows: list[list[Cell]] = [
        [names[at], *(money.scaled(round(each[at], 2)) for each in columns.values())] for at in shown
    ]
    rows.append([_("Total"), *(money.scaled(sum(each)) for each in columns.values())])
    note = sentences(
        _("All sums are for the whole period, discounted, and without VAT."),
        _("Owners pay for retrofits and their own heating, and pay the utility for district heat."),
        _("Users of electricity pay what their whole load would cost to buy with no plant.") if 2 in shown else "",
        _("The life-cycle cost is the total less the grants.")
        if 3 in shown
        else _("The total is the life-cycle cost."),
        _("A bonus counts as the utility's income.")
        if any(line.kind == "Bonus" for line in accounts_of(plan).ledger.utility.yearly)
        else "",
    )
    return Table(_("What each pays"), [Heading(_("Payer")), *map(money.heading, columns)], rows, note, total=True)


def _gathered(study: Study, measures: list[PaidMeasure]) -> dict[tuple[str, str, str], list[PaidMeasure]]:
    """The measures by sheet, name and payer. Where the districts have many alike, they share one name."""

    def district_part(each: PaidMeasure) -> str:
        part = study.part_of(study.row(Retrofit, each.name)) if each.sheet == RETROFITS.name else None
        return part.part if part and not part.heated_by else ""

    many_heating = sum(each.sheet == HEATING.name and not each.part for each in measures) > _MOST_NAMED
    many_pipes = sum(each.sheet == PIPES.name for each in measures) > _MOST_NAMED
    many_retrofits = sum(bool(district_part(each)) for each in measures) > _MOST_NAMED
    kind, found = kind_of(study), defaultdict(list)
    for each in measures:
        name = each.name
        if each.sheet == HEATING.name:
            heating = kind(study.row(Heating, each.name)) if many_heating else name
            if not each.part:
                words = _("Heating in the buildings: {heating}")
            else:
                words = _("Mains: {heating}") if each.payer == "utility" else _("Fixed investment: {heating}")
            name = words.format(heating=heating)
        elif each.sheet == PIPES.name and many_pipes:
            name = _("Pipes")
        elif many_retrofits and district_part(each):
            name = _("Retrofits: {part}").format(part=district_part(each))
        found[each.sheet, name, str(each.payer)].append(each)
    return found


def measures_table(plan: Plan, money: Money) -> Table | None:
    """Each measure with its payer, the utility's first. None if nothing is bought."""
    if not (measures := paid_measures(plan)):
        return None
    whole, dated = Invested.of(each.invested for each in measures), bool(plan.study.later)

    def sums(invested: Invested) -> list[Cell]:
        parts = [invested.grant, invested.outlay - invested.grant] * bool(whole.grant)
        return [money.scaled(each) for each in (invested.outlay, *parts)]

    rows: list[list[Cell]] = []
    for (_sheet, name, payer), own in sorted(
        _gathered(plan.study, measures).items(), key=lambda e: e[0][2] != "utility"
    ):
        years = sorted({year for each in own for year in each.years})
        when = f"{years[0]}–{years[-1]}" if len(years) > 2 else listed(map(str, years))
        rows.append([name, _(_PAYERS[payer]), *[when] * dated, *sums(Invested.of(each.invested for each in own))])
    rows.append([_("Total"), None, *[None] * dated, *sums(whole)])
    headings = [
        Heading(_("Measure")), Heading(_("Paid by")), *[Heading(_("Bought in"))] * dated,
        *(Heading(name, money.unit, 2) for name in (_("Outlay"), *[_("Grants"), _("Left to pay")] * bool(whole.grant))),
    ]  # fmt: skip
    note = _("First purchases, not discounted. Whoever pays for a measure also pays for renewing it.")
    return Table(_("Who pays for each measure"), headings, rows, note, total=True)
