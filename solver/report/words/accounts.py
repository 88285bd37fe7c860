"""What is said of the utility's accounts."""

import math

from solver.model.plan import Plan
from solver.report.words.amounts import Money
from solver.report.words.years import plural_count
from solver.results.accounts.utility import accounts_of
from solver.study.lives import year_at
from solver.text.formats import exact, number, rounded, with_percent_sign
from solver.text.language import _, ngettext, sentences


def price_text(price: float, currency: str) -> str:
    """Such as `57.0 EUR/MWh`."""
    return f"{rounded(price)} {currency}/MWh"


def sum_text(amount: float, currency: str) -> str:
    """A household's sum, to three digits that matter, such as `1,420 EUR`."""
    return f"{number(round(amount, min(2 - math.floor(math.log10(max(abs(amount), 1))), 0)))} {currency}"


def tariff_text(plan: Plan) -> str:
    """The tariff that covers the utility's cost, in one sentence."""
    if (tariff := accounts_of(plan).covering_tariff) is None:
        return _("The utility sells no heat, so it has no tariff.")
    if tariff < 0:
        words = _("The utility earns more than it spends before it sells any heat: the tariff could be {tariff}.")
    else:
        words = _("A tariff of {tariff} covers the utility's cost.")
    return words.format(tariff=price_text(tariff, plan.study.currency))


def tariff_today_text(plan: Plan, today: Plan | None) -> str:
    """The tariff that doing nothing would need, in one sentence. Empty unless both plans sell heat."""
    other = accounts_of(today).covering_tariff if today and today is not plan else None
    if other is None or not accounts_of(plan).heat_sold:
        return ""
    return _("Doing nothing would need {tariff}.").format(tariff=price_text(other, plan.study.currency))


def tariff_limits_text(plan: Plan) -> str:
    """What the covering tariff is, and why a real one is higher."""
    if not accounts_of(plan).heat_sold:
        return ""
    return sentences(
        _("The covering tariff is the same for all customers and in all years, without VAT and inflation."),
        _(
            "A real one is higher if it must also pay for old loans, a profit, or staff and upkeep that the study "
            "leaves out."
        ),
        _("Heat sold includes any network losses in today's heat load, so the price at the meter is higher too.")
        if any(stage.study.timeline.heat_mw.any() for stage in plan.stages)
        else "",
    )


def own_tariff_text(plan: Plan, money: Money) -> str:
    """The utility's result at the tariff that the planner has given. Empty if there is none."""
    accounts = accounts_of(plan)
    if not accounts.has_own_tariff or not accounts.heat_sold:
        return ""
    if all(each.heat_tariff is None for each in accounts.settings):
        words = _("With the study's charges per kW, a price of {tariff} covers the rest.")
        return words.format(tariff=price_text(accounts.tariffs[0].per_mwh, money.currency))
    if accounts.net_present_value >= 0:
        words = _("At the study's own tariff it gains {amount} over the period, discounted.")
    else:
        words = _("At the study's own tariff it loses {amount} over the period, discounted.")
    return words.format(amount=money.text(abs(accounts.net_present_value)))


def _deepest_text(plan: Plan, time: float, amount: str) -> str:
    if plan.study.stage.year is not None:
        return _("Its debt is deepest in {year}, at {amount}.").format(year=year_at(plan.study, time), amount=amount)
    if not time:
        return _("Its debt is deepest at the start, at {amount}.").format(amount=amount)
    words = ngettext(
        "Its debt is deepest after {count} year, at {amount}.",
        "Its debt is deepest after {count} years, at {amount}.",
        plural_count(time),
    )
    return words.format(count=exact(time), amount=amount)


def _end_text(plan: Plan, money: Money) -> str:
    accounts = accounts_of(plan)
    free, last = accounts.debt_free_from, accounts.balances[-1]
    if free is None:
        if accounts.ends_covered:
            words = _("At the end it still owes {amount}, which is covered by what is left of its investments.")
        elif last.paid.residual < 0:
            words = _("At the end it still owes {amount}, and what is left of its investments is worth only {left}.")
        else:
            words = _("At the end it still owes {amount}.")
        return words.format(amount=money.text(last.debt), left=money.text(-last.paid.residual))
    if free == last.time:
        return _("It is paid off as the period ends.")
    if plan.study.stage.year is not None:
        return _("It is free of debt from {year}.").format(year=year_at(plan.study, free))
    words = ngettext(
        "It is free of debt after {count} year.", "It is free of debt after {count} years.", plural_count(free)
    )
    return words.format(count=exact(free))


def debt_text(plan: Plan, money: Money) -> str:
    """What the utility invests, how deep its debt gets, and when that is paid off."""
    accounts = accounts_of(plan)
    net = sum(each.net for each in accounts.ledger.utility.payments if not each.again)
    if net < 1:
        invests = _("The utility invests nothing.")
    elif accounts.ledger.utility.grants:
        invests = _("The utility invests {amount}, after grants.")
    else:
        invests = _("The utility invests {amount}.")
    invests = invests.format(amount=money.text(net))
    if (deepest := accounts.deepest_debt) is None:
        return sentences(invests, _("It is never in debt.") if net >= 1 else "")
    saved = -min((each.debt for each in accounts.balances if each.time < deepest.time), default=0.0)
    first = _("That is only if it keeps what the tariff leaves over in earlier years: up to {amount}.")
    return sentences(
        invests,
        _deepest_text(plan, deepest.time, money.text(deepest.debt)),
        first.format(amount=money.text(saved)) if saved > 0.05 * deepest.debt else "",
        _end_text(plan, money) if accounts.heat_sold or net >= 1 else "",
    )


def debt_method_text(plan: Plan) -> str:
    """Sentences that explain what the utility's debt means."""
    words = _(
        "The debt is all that the utility has paid from the start and not yet earned back, with interest at the "
        "discount rate of {rate}."
    ).format(rate=with_percent_sign(exact(plan.study.settings.discount_rate)))
    saves = any(each.debt < -1 for each in accounts_of(plan).balances)
    return sentences(words, _("Below 0 it has savings.") if saves else "")
