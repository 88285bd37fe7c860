"""How firm a district's verdict is, in words. With `plain`, they are for a councillor."""

import math

from solver.analysis.firmness import DEAREST, Firmness, Turn
from solver.report.words.amounts import Money
from solver.results.district_verdicts import SEEN
from solver.study.declaration import DISTRICT_HEAT
from solver.text.formats import number, percent, rounded
from solver.text.language import _, sentences


def instead_text(found: Firmness, money: Money, *, plain: bool = False) -> str:
    """What it would cost for another option to be the main one."""
    name = found.option.option
    if found.extra_cost is None or found.instead is None:
        if found.failure:
            return sentences(_("Not tested."), found.failure)
        return _("There is no plan in which another option serves more than {option}.").format(option=name)
    rest = _("That is with {other} for {share} of the district, and {option} for {kept}.") if found.kept >= SEEN else ""
    if found.option.decision == "force" and found.extra_cost < 0:
        if plain:
            words = _("Decided beforehand: with {other} instead, the plan would cost {amount} less.")
        else:
            words = _("Forced: with {other} instead, the plan would cost {amount} less.")
    elif found.too_close:
        words = _("Too close to call between {option} and {other}.")
    else:
        words = _("With {other} instead, the plan costs {amount} more.")
    blanks = {"option": name, "other": found.instead.option, "amount": money.text(abs(found.extra_cost))}
    return sentences(
        words.format(**blanks), rest.format(share=percent(found.share), kept=percent(found.kept), **blanks)
    )


def _no_turn(found: Firmness, plain: bool) -> str:
    match found.turn.kind:
        case "no pipes":
            return _("No new pipes are on offer at a price.")
        case "forced" if plain:
            return _("The choice was made beforehand, whatever the pipes cost.")
        case "forced":
            return _("The choice is forced, whatever the pipes cost.")
        case "never" if found.option.fuel == DISTRICT_HEAT:
            return _("It holds even if the pipes cost {factor} times as much.").format(factor=number(DEAREST))
        case "never" if found.turn.per_kw:
            return _("It holds even if the pipes are free.")
        case "never":
            return _("It holds even if the mains are free.")
    return "" if found.extra_cost is None else sentences(_("The pipe cost was not found."), found.failure)


def _pipe_cost(turn: Turn, factor: float, money: Money) -> str:
    return f"{rounded(turn.cost * factor)} {money.currency}/kW" if turn.per_kw else money.text(turn.cost * factor)


def turn_text(found: Firmness, money: Money, *, plain: bool = False) -> str:
    """The cost of the pipes at which the verdict turns, or why there is none."""
    turn, connected = found.turn, found.option.fuel == DISTRICT_HEAT
    if turn.factor is None:
        return _no_turn(found, plain)
    if turn.to and connected:
        words = _("It turns to {other} if the pipes cost more than {cost} (now {now}).")
    elif turn.to:
        words = _("It turns to {other} if the pipes cost less than {cost} (now {now}).")
    else:
        words = _("There is no plan if the pipes cost more than {cost} (now {now}).")
    cost, now = (_pipe_cost(turn, factor, money) for factor in (turn.factor, 1.0))
    words = words.format(other=turn.to.option if turn.to else "", cost=cost, now=now)
    if turn.accuracy <= 0.02 * turn.factor:
        return words
    if math.isinf(turn.accuracy):
        return sentences(words, _("That limit is not proven."))
    return sentences(words, _("That limit may be off by {cost}.").format(cost=_pipe_cost(turn, turn.accuracy, money)))


def firmness_text(found: Firmness, money: Money, *, plain: bool = False) -> str:
    """All that the test of one district found."""
    if plain and found.failure:
        return _("The test was not finished.")
    return sentences(instead_text(found, money, plain=plain), turn_text(found, money, plain=plain))
