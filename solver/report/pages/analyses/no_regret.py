"""No-regret measures: what the best plan has in every future, in some, or in none."""

from collections.abc import Callable, Mapping, Sequence

from solver.analysis.findings import Findings
from solver.analysis.no_regret import Standing, plans_that_count, standings
from solver.analysis.robust import Robust
from solver.model.plan import Plan
from solver.report.blocks import Block, Cell, Heading, Table, Text
from solver.report.words.plans import percent_text, thickness_text
from solver.study.declaration import HEATING
from solver.text.formats import listed, number, rounded
from solver.text.language import _, ngettext, sentences

IN_SUMMARY = 12  # rows


def _range(values: Sequence[float], text: Callable[[float], str]) -> str:
    least, most = (text(min(values)), text(max(values))) if values else ("", "")
    return least if least == most else _("{least} to {most}").format(least=least, most=most)


def measure_name(each: Standing) -> str:
    """A measure's name, which says so if it is to close a plant, or to add to one that the town has."""
    if each.closing:
        return _("Closing {name}").format(name=each.name)
    return _("New {name}").format(name=each.name) if each.exists else each.name


def _how_much(each: Standing) -> str:
    if not each.taken:
        return ""
    if each.unit != "%":
        return f"{_range(each.amounts, rounded)} {each.unit}"
    thick = _range([value for uptake in each.taken.values() for value in uptake.thicknesses], thickness_text)
    if each.sheet == HEATING.name:
        words = _("{share} of the district")
    else:
        words = _("{thickness}, on {share} of the area") if thick else _("{share} of the area")
    return words.format(thickness=thick, share=_range(each.amounts, lambda amount: percent_text(amount / 100)))


def _how_often(each: Standing, *, plain: bool) -> str:
    if each.verdict == "some":
        words = _("{chosen} of {count}") if plain else _("some: {chosen} of {count}")
        return words.format(chosen=number(len(each.taken)), count=number(len(each.among)))
    return _("none") if each.verdict == "none" else _("all") if plain else _("every future")


def _where(each: Standing, count: int) -> str:
    if not each.free:
        return _("The study leaves no choice")
    left, told = [name for name in each.among if name not in each.taken], []
    if each.verdict == "some":
        words, names = (
            (_("Not in {futures}"), left) if len(left) < len(each.taken) else (_("In {futures}"), [*each.taken])
        )
        told.append(words.format(futures=listed(names, 4)))
    if len(each.among) < count:
        told.append(
            _("Free to be chosen in {free} of {count}").format(free=number(len(each.among)), count=number(count))
        )
    return ". ".join(told)


def _sentence(found: Sequence[Standing], plans: Mapping[str, Plan], missing: Sequence[str]) -> str:
    def told(verdict: str, words: str) -> str:
        names = [measure_name(each) for each in found if each.free and each.verdict == verdict]
        return words.format(measures=listed(names, 6)) if names else ""

    opening = ngettext(
        "Each of {count} future has a best plan of its own: {futures}.",
        "Each of {count} futures has a best plan of its own: {futures}.",
        len(plans),
    )
    return sentences(
        opening.format(count=number(len(plans)), futures=listed(plans, 6)),
        told("every", _("Chosen in every one: {measures}.")) or _("No measure is chosen in every one."),
        told("some", _("Chosen in some: {measures}.")),
        told("none", _("Chosen in none: {measures}.")),
        _("Left out, with no plan found: {futures}.").format(futures=listed(missing, 6)) if missing else "",
    )


def standings_table(
    title: str, shown: Sequence[Standing], plans: Mapping[str, Plan], note: str, *, plain: bool = False
) -> Table:
    """How often each measure is chosen, and how much of it. With `plain`, for a councillor, it leaves out where."""
    dated = any(len(plan.stages) > 1 for plan in plans.values())
    rows: list[list[Cell]] = [
        [
            measure_name(each),
            _how_often(each, plain=plain),
            _how_much(each),
            *([_range(each.years, str)] if dated else []),
            *([] if plain else [_where(each, len(plans))]),
        ]
        for each in shown
    ]
    names = [_("Measure"), _("Chosen in"), _("How much"), *[_("First year")] * dated, *[_("Where")] * (not plain)]
    return Table(title, list(map(Heading, names)), rows, note)


def no_regret_table(plans: Mapping[str, Plan]) -> list[Block]:
    """The table of how often every measure is chosen. The Summary has only those that are chosen most often."""
    if len(plans) < 2 or not (found := standings(plans)):
        return []
    note = _("By the best plan for each of {futures}.").format(futures=listed(plans, 6))
    return [standings_table(_("Measures across the futures"), found, plans, note)]


def own_plans(robust: Robust) -> tuple[dict[str, Plan], list[str]]:
    """Each future's own best plan, and the futures that have none."""
    plans = {each.name: each.own.plan for each in robust.futures if each.own.plan}
    return plans, [each.name for each in robust.futures if each.name not in plans]


def plans_compared(findings: Findings) -> tuple[dict[str, Plan], list[str]]:
    """The best plan in each future that counts, and the futures that have none."""
    if findings.scenarios and not findings.future:
        return plans_that_count(findings.study, findings.scenarios)
    return own_plans(findings.robust) if findings.robust else ({}, [])


def no_regret_summary(findings: Findings) -> list[Block]:
    """The Summary's part on no-regret measures. Empty until the scenarios or the futures have been solved."""
    plans, missing = plans_compared(findings)
    if len(plans) < 2 or not (found := standings(plans)):
        return []
    chosen = [each for each in found if each.taken and each.free]
    note = ""
    if len(chosen) > IN_SUMMARY:
        note = _("These are the first {shown} of {count}.").format(shown=number(IN_SUMMARY), count=number(len(chosen)))
    table = [standings_table("", chosen[:IN_SUMMARY], plans, note)] if chosen else []
    return [Text(_("No-regret measures"), "heading"), Text(_sentence(found, plans, missing)), *table]
