"""The plan against doing nothing, in words. Each function gives whole sentences, or nothing."""

import math

from solver.model.plan import Plan
from solver.report.words.amounts import Money
from solver.report.words.doing_nothing import broken_text
from solver.results.broken_rules import BrokenLimit
from solver.results.business_case import BusinessCase, Payback
from solver.results.outlays import invested
from solver.text.formats import listed, number, rounded, with_percent_sign
from solver.text.language import N_, Nn_, _, ngettext, sentences

_SAVING = {  # against today's system, and against a scenario
    "same": (
        N_("The plan costs the same as today's system."),
        N_('The plan costs the same as the scenario "{scenario}".'),
    ),
    "saves": (
        N_("The plan saves {amount} against today's system."),
        N_('The plan saves {amount} against the scenario "{scenario}".'),
    ),
    "costs more": (
        N_("The plan costs {amount} more than today's system."),
        N_('The plan costs {amount} more than the scenario "{scenario}".'),
    ),
}
_CERTAINTY = {
    "sure": "",
    "too close": N_("That is too close to call."),
    "better may exist": N_("A better plan may exist."),
}
_PAID_BACK = {  # by whether doing nothing invests too, and whether the investment is net of something
    (False, False): Nn_(
        "Its investment is paid back in {years} year.", "Its investment is paid back in {years} years."
    ),
    (False, True): Nn_(
        "Its net investment is paid back in {years} year.", "Its net investment is paid back in {years} years."
    ),
    (True, False): Nn_(
        "Its extra investment is paid back in {years} year.", "Its extra investment is paid back in {years} years."
    ),
    (True, True): Nn_(
        "Its extra net investment is paid back in {years} year.",
        "Its extra net investment is paid back in {years} years.",
    ),
}


def with_years(forms: tuple[str, str], years: float, **blanks: object) -> str:
    """A sentence marked with `Nn_`, whose blank `{years}` is a span that is shown to two digits."""
    count = round(years) if years >= 10 else 2  # a figure with a decimal, even 1.0, takes the plural
    return ngettext(*forms, count).format(years=rounded(years, 2), **blanks)


def rate_text(rate: float) -> str:
    """A rate of return as a percentage. It is given as a fraction."""
    return with_percent_sign(number(rate * 100, 1))


def saving_text(case: BusinessCase, money: Money) -> str:
    """What the plan saves or costs more, and whether that is in doubt."""
    words = _(_SAVING[case.kind][bool(case.scenario)]).format(
        amount=money.text(abs(case.saving)), scenario=case.scenario
    )
    return words if case.kind == "same" else sentences(words, _(_CERTAINTY[case.certainty]))


def _paid_back(payback: Payback, years: float, plan: Plan, today: Plan) -> str:
    if payback.staged:
        forms = Nn_(
            "It is paid back {years} year after the start, in {year}.",
            "It is paid back {years} years after the start, in {year}.",
        )
        return with_years(forms, years, year=(plan.study.stage.year or today.study.stage.year or 0) + math.floor(years))
    words = with_years(_PAID_BACK[bool(today.investment), invested(plan).net != invested(plan).outlay], years)
    if payback.counting_all is None:
        return sentences(words, _("Later payments put it behind again."))
    forms = Nn_(
        "When every later payment is counted, it takes {years} year.",
        "When every later payment is counted, it takes {years} years.",
    )
    alike = rounded(payback.counting_all, 2) == rounded(years, 2)
    return words if alike else sentences(words, with_years(forms, payback.counting_all))


def payback_text(payback: Payback, plan: Plan, today: Plan) -> str:
    """When the plan is paid back, and its rate of return unless that is negative."""
    match payback.kind:
        case "nothing extra":
            return ""
        case "never behind":
            return _("At no time has it cost more.")
        case "never":
            words = _("It is never paid back.") if payback.staged else _("Its investment is never paid back.")
        case "by value left":
            words = _("It is paid back only at the project's end, when the value that is left is counted.")
        case "paid back" | "behind again":
            words = _paid_back(payback, payback.years or 0.0, plan, today)
    if payback.rate_of_return is None or payback.rate_of_return < 0:
        return words
    return sentences(words, _("The internal rate of return is {rate}.").format(rate=rate_text(payback.rate_of_return)))


def _doubt_text(case: BusinessCase, money: Money) -> str:
    if math.isinf(case.today_doubt):
        if not case.scenario:
            return _("The life-cycle cost of today's system may be lower than is shown, by an unknown sum.")
        words = _('The life-cycle cost of the scenario "{scenario}" may be lower than is shown, by an unknown sum.')
        return words.format(scenario=case.scenario)
    if case.scenario:
        words = _('The life-cycle cost of the scenario "{scenario}" may be lower than is shown, by up to {amount}.')
    else:
        words = _("The life-cycle cost of today's system may be lower than is shown, by up to {amount}.")
    return words.format(scenario=case.scenario, amount=money.text(case.today_doubt)) if case.today_doubt else ""


def _breaks_text(case: BusinessCase) -> str:
    if case.scenario:
        words = _('The scenario "{scenario}", run as cheaply as it can be, breaks {rules}.')
    else:
        words = _("Today's system, run as cheaply as it can be, breaks {rules}.")
    rules = listed(map(broken_text, case.broken), 6)
    return words.format(scenario=case.scenario, rules=rules) if rules else ""


def _yardstick_text(case: BusinessCase) -> str:
    """For a councillor, why doing nothing is not allowed: by name if it misses the town's targets."""
    missed = [broken_text(each, plain=True) for each in case.broken if isinstance(each, BrokenLimit)]
    if missed:
        return _("Doing nothing would not meet {rules}, so it is only a yardstick.").format(rules=listed(missed, 3))
    return _("Doing nothing is only a yardstick: the study's rules would not allow it.") if case.broken else ""


def case_text(case: BusinessCase, plan: Plan, today: Plan, money: Money, *, plain: bool = False) -> str:
    """The whole business case as a paragraph. With `plain`, for a councillor."""
    return sentences(
        saving_text(case, money),
        "" if case.kind == "same" else payback_text(case.payback, plan, today),
        _doubt_text(case, money),
        _yardstick_text(case) if plain else _breaks_text(case),
    )
