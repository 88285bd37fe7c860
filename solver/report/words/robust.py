"""One plan for many futures, in sentences: what it costs, what it gains on the base plan, and what steers it."""

import math

from solver.analysis.rivals import Gain, against_base
from solver.analysis.robust import Robust
from solver.report.words.amounts import Money
from solver.study.declaration import BASE
from solver.text.formats import exact, listed, percent, with_percent_sign
from solver.text.language import _, ngettext, sentences
from solver.text.messages import quoted_names

_MOST_TOLD = 6  # futures


def _where(future: str) -> str:
    return _("if things go as the study assumes") if future == BASE else _('in "{future}"').format(future=future)


def cost_text(robust: Robust, money: Money) -> str:
    """The expected cost and its range, what Caution makes of it, and how much another plan might save."""
    costs, expected = robust.costs, money.text(robust.expected_cost)
    words = (
        _("The plan's expected life-cycle cost is {cost}, from {least} at best to {most} {where}.")
        if len(costs) > 1
        else _("The plan's expected life-cycle cost is {cost}.")
    )
    dearest = robust.futures[costs.index(max(costs))].name
    told = [
        words.format(cost=expected, least=money.text(min(costs)), most=money.text(max(costs)), where=_where(dearest))
    ]
    if robust.caution and len(costs) > 1:
        if robust.caution < 1:
            words = _(
                "For caution, the plan is chosen by a sum that is {share} the dearest future's cost and otherwise the "
                "expected cost: {sum}."
            )
        else:
            words = _("For caution, the plan is chosen by a sum that is {share} the dearest future's cost: {sum}.")
        told.append(
            words.format(share=with_percent_sign(exact(robust.caution * 100)), sum=money.text(robust.objective))
        )
    if 5e-5 < robust.gap < math.inf:
        words = _("No one plan lowers that by more than {amount} ({gap}).")
        told.append(words.format(amount=money.text(robust.objective - robust.bound), gap=percent(robust.gap)))
    return sentences(*told)


def _gain(gain: Gain, money: Money, *, first: bool) -> str:
    if not gain.saved:
        words = _("the same as the base plan {where}") if first else _("the same {where}")
    elif gain.saved > 0:
        words = _("{amount} less than the base plan {where}") if first else _("{amount} less {where}")
    else:
        words = _("{amount} more than the base plan {where}") if first else _("{amount} more {where}")
    return words.format(amount=money.text(abs(gain.saved)), where=_where(gain.future))


def buys_text(robust: Robust, money: Money, *, plain: bool = False) -> str:
    """What the robust plan gains on the base plan; empty if they have not been compared. `plain` is for the report."""
    if (found := against_base(robust)) is None:
        return ""
    subject = _("The one plan") if plain else _("This plan")
    if found.same_plan:
        if robust.commit_until is None:
            return _("{plan} is the base plan: planning for the other futures changes nothing.").format(plan=subject)
        words = _("{plan} is the base plan until {year}: planning for the other futures changes nothing.")
        return words.format(plan=subject, year=round(robust.commit_until))
    told = []
    if gains := found.gains if len(found.gains) <= _MOST_TOLD else (found.gains[0], found.gains[-1]):
        costs = listed(_gain(each, money, first=not at) for at, each in enumerate(gains))
        told.append(_("{plan} costs {differences}.").format(plan=subject, differences=costs))
    if found.unmet:
        told.append(_("It meets {futures}, which the base plan cannot.").format(futures=quoted_names(found.unmet, 5)))
    if (saved := found.expected_saving) is not None:
        words = (
            _("Weighed by the probabilities, it costs {amount} less.")
            if saved >= 0
            else _("Weighed by the probabilities, it costs {amount} more.")
        )
        told.append(words.format(amount=money.text(abs(saved))))
        if abs(saved) < robust.objective - robust.bound:
            told.append(_("That is too close to call."))
    return sentences(*told)


def steering_text(robust: Robust, money: Money) -> str:
    """Sentences on the futures of probability 0 that steer the plan. Empty if none does."""
    if (steering := robust.steering) is None:
        return ""
    count, names = len(steering.futures), str(quoted_names(steering.futures, 5))
    if steering.extra_cost is None:
        fact = ngettext(
            "The future {names} has a probability of 0, but may steer the plan.",
            "The futures {names} have a probability of 0, but may steer the plan.",
            count,
        )
    else:
        fact = ngettext(
            "The future {names} has a probability of 0, but steers the plan.",
            "The futures {names} have a probability of 0, but steer the plan.",
            count,
        )
    if robust.caution:
        why = _("The plan must meet every future that is listed, and Caution weighs the dearest, however unlikely.")
    else:
        why = _("The plan must meet every future that is listed, however unlikely.")
    cost = ""
    if (extra := steering.extra_cost) and extra > 1e-6 * abs(robust.expected_cost):
        cost = _("That raises the expected cost by {amount}.").format(amount=money.text(extra))
    return sentences(
        fact.format(names=names), why, cost, _("A future that is not to count must be left out of the study's futures.")
    )
