"""A break-even's verdict in words, such as `It pays if 77% cheaper. That is at 0.20 m.`"""

import math

from solver.analysis.break_even_verdicts import Kind, Verdict, held_back_by_pace, verdict_of
from solver.analysis.thresholds import BreakEven
from solver.report.words.plans import percent_text, thickness_text
from solver.results.differences import is_part
from solver.study.declaration import Retrofit
from solver.text.formats import number, with_percent_sign
from solver.text.language import N_, _, sentences

_VERDICTS = {
    Kind.TOO_LATE: N_("It is never on offer: no stage starts in or after its First year, {year}."),
    Kind.FAILED: N_("Its break-even could not be worked out."),
    Kind.NEEDED: N_("It is needed at any price."),
    Kind.COSTS_NOTHING: N_("It pays at any multiple of its investment, which is not above 0."),
    Kind.NEVER: N_("It does not pay even if free."),
    Kind.WITHIN_GAP: N_("It would pay at its price, but saves less than the plan's gap."),
    Kind.CHEAPER: N_("It pays if {change} cheaper."),
    Kind.DEARER: N_("It pays until it is {change} dearer."),
    Kind.TIMES: N_("It pays up to {factor} times its price."),
    Kind.TIMES_OR_MORE: N_("It pays up to at least {low} times its price, and perhaps up to {high} times."),
    Kind.TIMES_OR_FAR_MORE: N_("It pays up to at least {low} times its price, and perhaps far more."),
    Kind.DEARER_OR_MORE: N_("It pays even if {sure} dearer, and perhaps until it is {perhaps} dearer."),
    Kind.DEARER_OR_TIMES: N_("It pays even if {sure} dearer, and perhaps up to {high} times its price."),
    Kind.AS_IT_IS_OR_DEARER: N_("It pays at its price, and perhaps until it is {perhaps} dearer."),
    Kind.AS_IT_IS_OR_TIMES: N_("It pays at its price, and perhaps up to {high} times its price."),
    Kind.CHEAPER_OR_AS_IT_IS: N_("It pays if {sure} cheaper, and perhaps at its price as it is."),
    Kind.CHEAPER_OR_LESS: N_("It pays if {sure} cheaper, and perhaps if only {perhaps} cheaper."),
    Kind.NEVER_OR_AS_IT_IS: N_("It may not pay even if free, but may pay at its price as it is."),
    Kind.NEVER_OR_CHEAPER: N_("It must be at least {perhaps} cheaper, and may not pay even if free."),
}
# For a planner, and for a councillor.
_DECIDED = {
    "force": (N_("It is forced in this study."), N_("It was decided beforehand.")),
    "forbid": (N_("It is forbidden in this study."), N_("It was ruled out beforehand.")),
}


def _figures(told: Verdict) -> dict[str, str]:
    """The figures for a verdict's blanks. A range is rounded outwards, so that it claims no more than is proven."""
    low, high, change = told.low, min(told.high, 1e12), abs(told.low - 1) * 100
    decimals = int(low < 10)
    return {
        "change": with_percent_sign(number(change, 0 if 1 <= change <= 99 or change > 100 else 1)),
        "factor": number(low, 1),
        "low": number(math.floor(low * 10**decimals) / 10**decimals, decimals),
        "high": number(math.ceil(high * 10**decimals) / 10**decimals, decimals),
        "sure": with_percent_sign(number(abs(math.floor(low * 100) - 100))),
        "perhaps": with_percent_sign(number(abs(math.ceil(high * 100) - 100))),
    }


def _extent_text(found: BreakEven) -> str:
    """How much of a retrofit or a way of heating is taken at its break-even. Empty if there is nothing to tell."""
    thickness, share = found.price.thickness, found.price.share or 1.0
    if not is_part(share):
        words = _("That is at {thickness}.") if thickness else ""
    elif thickness:
        words = _("That is at {thickness} on {share} of the area.")
    elif isinstance(found.row, Retrofit):
        words = _("That is on {share} of the area.")
    else:
        words = _("That is for {share} of the district.")
    return words.format(thickness=thickness_text(thickness or 0), share=percent_text(share))


def short_verdict(found: BreakEven) -> str:
    """One sentence on the price at which an option pays, to follow its name."""
    told = verdict_of(found)
    return _(_VERDICTS[told.kind]).format(year=round(found.row.first_year or 0), **_figures(told))


def verdict(found: BreakEven, *, plain: bool = False) -> str:
    """The short verdict, with how the option would be taken and how sure that is. With `plain`, for a councillor."""
    told, words = verdict_of(found), short_verdict(found)
    if not told.kind.has_price:
        return sentences(words, "" if plain else found.failure)
    if isinstance(found.row, Retrofit):
        first = _("It would then first be done in {year}.")
    else:
        first = _("It would then first be built in {year}.")
    return sentences(
        words,
        _extent_text(found),
        first.format(year=found.price.year) if found.price.year else "",
        _("Done faster than its pace allows, it would pay at its price.") if held_back_by_pace(found) else "",
        _("The figure is a rough one.") if told.rough else "",
        _(_DECIDED[found.row.decision][plain]) if found.row.decision in _DECIDED else "",
        _("That is too close to call.") if found.too_close else "",
    )
