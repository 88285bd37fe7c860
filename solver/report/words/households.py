"""What is said of a household's bill, and of whether households will join."""

from collections.abc import Sequence

from solver.model.plan import Plan
from solver.report.words.accounts import price_text, sum_text
from solver.report.words.amounts import Money
from solver.results.accounts.households import Home, Option, typical_household
from solver.results.accounts.joining import HalfConnect, Shortfall, Uptake
from solver.results.accounts.utility import accounts_of
from solver.study.declaration import DISTRICT_HEAT, SETTINGS
from solver.text.formats import exact, listed, percent, with_percent_sign
from solver.text.language import _, named_alone, ngettext, sentences


def option_text(option: Option) -> str:
    """A way of heating by name, and whether it comes with the plan's retrofits."""
    name = named_alone(option.row.option)
    return _("{heating}, with retrofits").format(heating=name) if option.retrofitted else name


def household_text(plan: Plan, homes: Sequence[Home]) -> str:
    """A typical household's bill with the plan, without it and today. Empty if no district is heated today."""
    if (typical := typical_household(homes)) is None:
        return ""
    bills = {"plan": typical.plan, "nothing": typical.doing_nothing, "today": typical.today}
    sums = {name: sum_text(bill.total, plan.study.currency) for name, bill in bills.items()}
    if sums["nothing"] == sums["today"]:
        words = _("A typical home pays {plan} a year for heat with the plan, against {today} today.")
    else:
        words = _(
            "A typical home pays {plan} a year for heat with the plan, and {nothing} with nothing done. Today it pays "
            "{today}, at today's prices and for equipment that is paid off."
        )
    first = _("The yearly cost with the plan includes paying off {amount}, which the owner must find up front.")
    up_front = first.format(amount=sum_text(typical.plan.up_front, plan.study.currency))
    used = (each for home in homes for each in (*home.today[:1], *home.planned[:1]))
    piped = any(each.row.fuel == DISTRICT_HEAT for each in used)
    return sentences(
        words.format(**sums),
        _("These are means over the districts.") if sum(bool(home.today) for home in homes) > 1 else "",
        up_front if typical.plan.up_front >= 1 else "",
        _("District heat is counted at the covering tariff, so a real bill may be higher.")
        if piped and all(each.heat_tariff is None for each in accounts_of(plan).settings)
        else "",
    )


def home_text(plan: Plan) -> str:
    """What the typical home is, and on which terms it is costed."""
    settings, accounts = plan.study.settings, accounts_of(plan)
    if settings.home_heat_use == SETTINGS.column("Home heat use").default:
        size = _("The home uses {heat} MWh of heat a year before retrofits, which is an assumption.")
    else:
        size = _("The home uses {heat} MWh of heat a year before retrofits.")
    vat = _("Its costs are after grants, and with VAT of {rate}.") if settings.vat else _("No VAT is added.")
    if not any(row.fuel == DISTRICT_HEAT for row in plan.study.heating):
        tariff = ""
    elif any(each.heat_tariff is not None for each in accounts.settings):
        tariff = _("District heat is bought at the study's own tariff.")
    elif accounts.heat_sold:
        tariff = _("District heat is bought at the covering tariff.")
    else:
        tariff = _("District heat is left out, as it has no tariff.")
    return sentences(
        size.format(heat=exact(settings.home_heat_use)),
        vat.format(rate=with_percent_sign(exact(settings.vat))),
        tariff,
        _("Equipment is paid off over its life, with interest at the discount rate."),
        _("But for today's, each cost is the discounted mean from the year shown to the end of the period.")
        if plan.study.later
        else "",
    )


def shortfall_text(plan: Plan, shortfalls: Sequence[Shortfall]) -> str:
    """Sentences on where the plan's choice is not a household's cheapest, and what grant would mend that."""
    if not shortfalls:
        return _("In every district, the plan's choice is also the cheapest that is open to a household.")
    names, worst = list(dict.fromkeys(each.district for each in shortfalls)), max(shortfalls, key=lambda s: s.extra)
    where = _("The plan's choice is not a household's cheapest in {districts}.").format(districts=listed(names, 4))
    if len(shortfalls) == 1:
        words = _("A home pays {extra} a year more, and a grant of {grant} would make up for it.")
    else:
        words = _(
            "The difference is largest in {district}, at {extra} a year: a grant of {grant} would make up for it."
        )
    extra, grant = (sum_text(amount, plan.study.currency) for amount in (worst.extra, worst.grant))
    return sentences(where, words.format(district=worst.district, extra=extra, grant=grant))


def _tightest(needs: Sequence[tuple[Uptake, float | None]]) -> tuple[list[str], dict[str, str]]:
    """The districts that need more customers than planned, and the blanks for the tightest of the others."""
    paying = [(each, needed) for each, needed in needs if needed is not None and needed <= each.planned + 1e-6]
    short = [each.district for each, needed in needs if (each, needed) not in paying]
    if not paying:
        return short, {}
    each, needed = max(paying, key=lambda pair: pair[1] / pair[0].planned)
    return short, {"district": each.district, "needed": percent(needed), "planned": percent(each.planned)}


def _at_the_tariff(uptakes: Sequence[Uptake], *, covering: bool) -> str:
    short, tightest = _tightest([(each, each.needed) for each in uptakes])
    if not short:
        words = ngettext(
            "At the utility's tariff, {district} pays for its heat and pipes once {needed} of it is connected; the "
            "plan has {planned}.",
            "At the utility's tariff, each new network pays for its heat and pipes. The risk is greatest in "
            "{district}, where {needed} must connect; the plan has {planned}.",
            len(uptakes),
        )
        return words.format(**tightest)
    words = _("At the utility's tariff, the customers in {districts} pay less than their heat and pipes cost.")
    others = _("The other customers make up the difference, as all pay the same.") if covering else ""
    return sentences(words.format(districts=listed(short, 4)), others)


def _at_the_highest(uptakes: Sequence[Uptake]) -> str:
    needs = [(each, each.needed_at_highest) for each in uptakes if each.highest_tariff is not None]
    short, tightest = _tightest(needs)
    if short:
        words = _("In {districts}, the network does not pay even at the highest tariff that a home would accept.")
        return words.format(districts=listed(short, 4))
    words = ngettext(
        "At the highest tariff that a home would accept, {district} pays once {needed} of it is connected; the plan "
        "has {planned}.",
        "At the highest tariff that a home would accept, each network pays. The risk is then greatest in {district}, "
        "where {needed} must connect; the plan has {planned}.",
        len(needs),
    )
    return words.format(**tightest) if needs else ""


def uptake_text(plan: Plan, uptakes: Sequence[Uptake]) -> str:
    """Whether the districts that get the network pay their way, and which has the least to spare."""
    covering = all(each.heat_tariff is None for each in accounts_of(plan).settings)
    short = _tightest([(each, each.needed) for each in uptakes])[0]
    return sentences(_at_the_tariff(uptakes, covering=covering), _at_the_highest(uptakes) if short else "")


def half_text(plan: Plan, half: HalfConnect, money: Money) -> str:
    """What becomes of the tariff if only half of the new customers connect."""
    prices = {"now": accounts_of(plan).covering_tariff or 0.0, "half": half.tariff, "built": half.tariff_all_built}
    texts = {name: price_text(price, money.currency) for name, price in prices.items()}
    if half.net_present_value >= 0:
        unchanged = _("With the tariff left as it is, the utility would gain {amount}, discounted.")
    else:
        unchanged = _("With the tariff left as it is, the utility would lose {amount}, discounted.")
    return sentences(
        _(
            "If only half of the planned new customers connect, and the pipes are laid all the same, the covering "
            "tariff goes from {now} to about {half}."
        ).format(**texts),
        unchanged.format(amount=money.text(abs(half.net_present_value))),
        _("If the plants too are built as planned, the tariff must be about {built}.").format(**texts)
        if texts["built"] != texts["half"]
        else "",
    )


def estimate_text() -> str:
    """How the shares that must connect, and the tariff for half, are estimated."""
    return _(
        "These are estimates, and nothing is solved anew. Each MWh sent out costs the utility its mean over the "
        "period, without pipes; where the plants are built as planned, it saves only their mean fuel and running cost. "
        "A district bears its own mains, and its part of shared pipes and their loss by the heat sold. Where the last "
        "MWh costs more than the mean, more must connect than is shown, and the tariff for half is lower."
    )
