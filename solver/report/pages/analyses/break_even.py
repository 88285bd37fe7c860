"""The break-evens, in words, as a table and as charts."""

from collections.abc import Sequence

from solver.analysis.thresholds import BreakEven, Threshold
from solver.model.plan import Plan
from solver.model.retrofits import options
from solver.report.blocks import Block, Cell, Chart, Heading, Section, Series, Table, Text
from solver.report.colours import BLUE, ORANGE
from solver.report.pages.money.investments import money_of
from solver.report.words.break_evens import verdict
from solver.report.words.names import unit_text
from solver.report.words.plans import percent_text
from solver.results.differences import is_part
from solver.study.declaration import Equipment, Retrofit
from solver.study.study import Study, sheet_of, size_unit
from solver.text.formats import number, significant, with_percent_sign
from solver.text.language import N_, _, ngettext, sentences
from solver.text.units import conversion, name_with_unit

_MOST_BARS = 30
_MOST_CURVES = 12
_NET = N_(
    "The verdict is against the quoted price. Factor, Investment and Break-even are net of Avoided cost, and may be "
    "reached at another thickness."
)
_LAST_COLUMNS = N_(
    "The last two columns are the life-cycle cost above the plan's; blank means that there is no such plan, or no Max "
    "new size to force."
)
_PROVEN = N_(
    "The factor is proven to lie between At least and At most. A size or share under the one given may pay at a "
    "higher price still. The cost of having a row, and of each thickness, is estimated."
)


def own_unit_investment(study: Study, found: BreakEven, *, quoted: bool = False) -> tuple[float, str]:
    """The row's investment in the unit of its own header, in the stage that first builds it at the break-even.

    For a retrofit it is the cost per area at that thickness: net of Avoided cost, unless `quoted`.
    """
    at, sheet = found.price if quoted else found.net, sheet_of(found.row)
    versions = [(stage, stage.row(type(found.row), found.row.name)) for stage in study.stages]
    priced = [(stage, row) for stage, row in versions if isinstance(row, Retrofit) or row.investment is not None]
    stage, row = next((each for each in priced if each[0].stage.year == at.year), priced[0])
    if isinstance(row, Retrofit):
        offered = options(stage, row)
        option = next((each for each in offered if each.thickness == at.thickness), offered[0])
        column = sheet.column("Cost")
        amount = (option.outlay if quoted else option.investment) / (study.part_of(row).area or 1)
    else:
        column, amount = sheet.column("Investment"), row.investment or 0.0
    field, currency = study.draft.tables[sheet].find(column.name), study.settings.currency
    unit = field.unit if field and field.unit else column.unit
    return amount / conversion(unit, column.unit, currency), unit_text(unit, currency)


def factor_of(found: BreakEven, at: Threshold) -> float | None:
    """The factor on the investment at a threshold. None if it has none, or if the search failed."""
    return None if found.failure else at.factor


def _smallest(found: BreakEven) -> str | None:
    if found.smallest is None:
        return None
    return (
        f"{significant(found.smallest)} {size_unit(found.row)}"
        if isinstance(found.row, Equipment)
        else with_percent_sign(significant(100 * found.smallest))
    )


def _table(plan: Plan, found: Sequence[BreakEven]) -> Table:
    study, money = plan.study, money_of(plan)
    rough, quoted = any(each.accuracy >= 0.005 for each in found), any(each.quoted for each in found)
    proven = any(each.at_most is not None for each in found)
    investments = [own_unit_investment(study, each) for each in found]
    rows: list[list[Cell]] = []
    for each, (today, unit) in zip(found, investments, strict=True):
        price = own_unit_investment(study, each, quoted=True)[0]
        factor, of_price = factor_of(each, each.net), factor_of(each, each.price)
        first = next((stage.year for stage in plan.stages if stage.includes(each.row)), None)
        rows.append(
            [
                each.row.name,
                _("yes") if each.chosen else _("no"),
                *[str(first) if first else None] * bool(study.later),
                verdict(each),
                *[price, None if of_price is None else price * of_price] * quoted,
                factor,
                *([each.accuracy] * rough),
                *[each.at_least, each.at_most, _smallest(each)] * proven,
                today,
                None if factor is None else today * factor,
                unit,
                money.scaled(each.cost_in),
                money.scaled(each.cost_out),
            ]
        )
    decimals = 0 if all(amount >= 100 for amount, _unit in investments) else 2
    headings = [
        Heading(_("Option")),
        Heading(_("In the plan")),
        *[Heading(_("From"))] * bool(study.later),
        Heading(_("Verdict")),
        *[Heading(_("Quoted price"), "", decimals), Heading(_("Break-even price"), "", decimals)] * quoted,
        Heading(_("Factor"), "", 3),
        *([Heading(_("Accuracy"), "±", 2)] * rough),
        *[Heading(_("At least"), "", 2), Heading(_("At most"), "", 2), Heading(_("For sizes from"))] * proven,
        Heading(_("Investment"), "", decimals),
        Heading(_("Break-even"), "", decimals),
        Heading(_("Unit")),
        money.heading(_("Cost of having it")),
        money.heading(_("Cost of going without")),
    ]
    paced = any(getattr(each.row, "pace", None) is not None for each in found)
    note = sentences(
        _(_NET) if quoted else "",
        _(
            "A row is in the plan while its whole net investment, a fixed one included, is multiplied by less than "
            "the factor."
        ),
        _("Each row is moved alone, in every stage; its prices are those of the year in the verdict.")
        if study.later
        else _("Each row is moved alone."),
        _(_LAST_COLUMNS),
        _("Forcing a row sets its Pace aside, so having it may cost less than the plan.") if paced else "",
        _("The accuracy follows from the gap, and a smaller Gap in Settings sharpens it.") if rough else "",
        _(_PROVEN) if proven else "",
    )
    return Table(_("Break-even investment"), headings, rows, note)


def _factor(found: BreakEven) -> float:
    return factor_of(found, found.price) or 0.0


def _nearest(found: Sequence[BreakEven], most: int) -> list[BreakEven]:
    """The `most` options that are nearest to their break-even, in the order given."""
    kept = sorted(range(len(found)), key=lambda at: abs(_factor(found[at]) - 1))[:most]
    return [found[at] for at in sorted(kept)]


def _bounded(found: Sequence[BreakEven]) -> list[BreakEven]:
    return sorted((each for each in found if factor_of(each, each.price) is not None), key=_factor, reverse=True)


def charted(found: Sequence[BreakEven]) -> list[BreakEven]:
    """The options that `distance_chart` has a bar for, in its order."""
    return _nearest(_bounded(found), _MOST_BARS)


def distance_chart(found: Sequence[BreakEven]) -> Chart | None:
    """How far each option's price is from its break-even. None if no option has one."""
    shown = charted(found)
    series = [
        Series(name, [100 * (_factor(each) - 1) if (_factor(each) >= 1) == pays else None for each in shown], colour)
        for name, pays, colour in ((_("Pays today"), True, BLUE), (_("Must get cheaper"), False, ORANGE))
    ]
    title = _("How far each option is from its break-even")
    if len(shown) < len(_bounded(found)):
        title = _("How far each option is from its break-even: the nearest {count}").format(count=number(len(shown)))
    label = _("Change in the quoted price at which it just pays (%)")
    return Chart("bars", title, "", label, series, [each.row.name for each in shown]) if shown else None


def curved(found: Sequence[BreakEven]) -> list[BreakEven]:
    """The retrofits whose cost is drawn against their thickness."""
    return _nearest([each for each in found if len(each.curve) > 1], _MOST_CURVES)


def curve_chart(plan: Plan, found: BreakEven) -> Chart:
    """The life-cycle cost at each thickness of a retrofit."""
    money, row = money_of(plan), found.row
    costs = [money.scaled(plan.life_cycle_cost + extra) for _thickness, extra in found.curve]
    share = row.max_share / 100 if isinstance(row, Retrofit) and row.max_share is not None else 1.0
    year = next((each.year for each in plan.study.calendar if each.has_reached(row.first_year)), None)
    if plan.study.later:
        label = (
            _("Thickness (m), on {share} of the area, done in {year}")
            if is_part(share)
            else _("Thickness (m), done in {year}")
        )
    else:
        label = _("Thickness (m), on {share} of the area") if is_part(share) else _("Thickness (m)")
    return Chart(
        "xy",
        _("Life-cycle cost against thickness: {name}").format(name=row.name),
        label.format(share=percent_text(share), year=year),
        name_with_unit(_("Life-cycle cost"), money.unit),
        [Series(row.name, costs, BLUE, "both", [thickness for thickness, _extra in found.curve])],
    )


def break_even_section(plan: Plan, found: Sequence[BreakEven]) -> Section:
    """The page of the break-evens."""
    study = plan.study
    if not study.measures:
        return Section(_("Break-even"), [Text(_("The study has no retrofit, and no other row with an Investment."))])
    blocks: list[Block] = [_table(plan, found), *filter(None, [distance_chart(found)])]
    if len(found) < len(study.measures):
        count = len(study.measures)
        words = ngettext("Stopped after {done} of {count} row.", "Stopped after {done} of {count} rows.", count)
        blocks.insert(0, Text(words.format(done=number(len(found)), count=number(count)), "warning"))
    return Section(_("Break-even"), [*blocks, *(curve_chart(plan, each) for each in curved(found))])


def closest(break_evens: Sequence[BreakEven] | None) -> list[Block]:
    """For the Summary: the options that are nearest to entering the plan, and to leaving it."""
    found = [each for each in break_evens or () if _factor(each)]
    outside = sorted((each for each in found if not each.chosen), key=_factor, reverse=True)[:3]
    inside = sorted((each for each in found if each.chosen), key=_factor)
    shown = [*outside, *(each for index, each in enumerate(inside) if index == 0 or each.too_close)]
    forms = _("Not in the plan: {option}."), _("In the plan: {option}.")
    lines = [Text(sentences(forms[each.chosen].format(option=each.row.name), verdict(each))) for each in shown]
    return [Text(_("What came closest"), "heading"), *lines] if lines else []
