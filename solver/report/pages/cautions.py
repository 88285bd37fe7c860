"""What a reader must know before trusting the plan, in the workbook's own terms."""

from collections import defaultdict

from solver.errors import Problem
from solver.model.plan import Plan
from solver.report.blocks import Text
from solver.report.pages.money.investments import money_of
from solver.report.words.changes import changes_text
from solver.report.words.notices import short_year_text
from solver.report.words.purchases import odd_advice_text
from solver.results import cautions as facts
from solver.study.study import Study
from solver.text.formats import listed, number, percent, rounded
from solver.text.language import _, named, ngettext, sentences
from solver.warning_kinds import Kind

_TOLD_APART = 3  # warnings that are alike


def warning_text(warning: Problem) -> str:
    """A warning about the inputs, after the cell or sheet that it is about."""
    return f"{warning.place}: {warning.text}" if warning.place.sheet else warning.text


def input_warnings(study: Study) -> list[Text]:
    """The warnings about the inputs. Many that are alike are told once; a short year is left to `cautions`."""
    alike: dict[object, list[Problem]] = defaultdict(list)
    for warning in (each for each in study.warnings if each.kind is not Kind.SHORT_YEAR):
        alike[warning.pattern].append(warning)
    lines: list[str] = []
    for first, *rest in alike.values():
        if len(rest) < _TOLD_APART:
            lines += map(warning_text, (first, *rest))
            continue
        more = ngettext(
            "It is much the same in {count} more cell, from {first} to {last}.",
            "It is much the same in {count} more cells, from {first} to {last}.",
            len(rest),
        )
        more = more.format(count=number(len(rest)), first=rest[0].place, last=rest[-1].place)
        lines.append(sentences(warning_text(first), more))
    return [Text(_("Warning: {warning}").format(warning=line), "warning") for line in lines]


def _yearly_amount(plan: Plan, found: facts.PaidLosses | facts.DumpedForBonus) -> str:
    if not plan.study.later:
        words = _("That is {energy} MWh a year.")
    elif len(found.years) == 1:
        words = _("That is {energy} MWh a year, in the stage from {years}.")
    else:
        words = _("That is up to {energy} MWh a year, in the stages from {years}.")
    return words.format(energy=rounded(found.most_mwh), years=listed(map(str, found.years)))


def _dumped_for_bonus(plan: Plan, found: facts.DumpedForBonus) -> str:
    words = ngettext(
        "Heat is dumped while {plants} earns a Bonus ({cells}).",
        "Heat is dumped while {plants} earn a Bonus ({cells}).",
        len(found.plants),
    )
    return sentences(
        words.format(plants=listed(found.plants), cells=listed(map(str, found.places))),
        _yearly_amount(plan, found),
        _("Check that the Bonus is paid when the heat is not used."),
        _("If it is not, lower the Bonus hours, or set Heat dumping to no."),
    )


def _paid_losses(plan: Plan, found: facts.PaidLosses) -> str:
    if found.store.serves == "heat":
        words = _("The losses of {store} earn money: it wastes heat at times when it pays to be rid of it.")
        cure = _("It is then used as a cooler. If the town can cool heat away, set Heat dumping to yes.")
    else:
        words = _("The losses of {store} earn money: it wastes electricity at times when it pays to be rid of it.")
        cure = _("With Heat dumping set to yes, a plant that makes heat from electricity could earn that too.")
        cure = cure if plan.study.settings.heat_dumping == "no" else ""
    return sentences(words.format(store=found.store.name), _yearly_amount(plan, found), cure)


def _grid_at_peak(plan: Plan, found: facts.GridAtPeak) -> str:
    if not found.most_mw:
        words = _(
            "In the hour of the Heat peak, the Import limit ({cell}) allows the districts no more electric heating."
        )
    elif found.limit == "Import limit":
        words = _(
            "In the hour of the Heat peak, the Import limit ({cell}) leaves too little electricity for the plants, so "
            "up to {power} MW of their heat cannot be counted on."
        )
    else:
        words = _(
            "In the hour of the Heat peak, the Export limit ({cell}) leaves the plants' electricity nowhere to go, so "
            "up to {power} MW of their heat cannot be counted on."
        )
    when = ngettext("That is so in the stage from {years}.", "That is so in the stages from {years}.", len(found.years))
    return sentences(
        words.format(cell=found.place, power=rounded(found.most_mw)),
        when.format(years=listed(map(str, found.years))) if plan.study.later else "",
        _("A higher limit may give a cheaper plan."),
    )


def caution_text(plan: Plan, caution: facts.Caution) -> str:
    """One caution, with the cells to look at and what to do about it."""
    match caution:
        case facts.Changed(changes):
            words = _("These results include changes that are not in the input sheets: {changes}.")
            return words.format(changes=changes_text(plan.study, changes))
        case facts.Unproven(saving, gap):
            better = _("A better one could save up to {saving} ({gap}).")
            return sentences(
                _("The run was stopped, or reached its time limit. This plan works, but is not proven the cheapest."),
                "" if saving is None else better.format(saving=money_of(plan).text(saving), gap=percent(gap)),
            )
        case facts.ShortYear():
            return short_year_text(caution)
        case facts.Placeholders(rows):
            words = _(
                "Placeholders with no source remain in {rows}. Type your own figures over them, and delete any Note "
                "that starts with the word Placeholder."
            )
            return words.format(rows=listed(f"{named(name)} ({place})" for name, place in rows))
        case facts.MadeColumns(names):
            words = _("These hourly columns were made, not measured: {columns}. Their notes say how.")
            return words.format(columns=listed(names))
        case facts.GridAtPeak():
            return _grid_at_peak(plan, caution)
        case facts.PaidLosses():
            return _paid_losses(plan, caution)
        case facts.DumpedForBonus():
            return _dumped_for_bonus(plan, caution)
    return odd_advice_text(plan.study, caution)


def cautions(plan: Plan) -> list[Text]:
    """A warning for each of the plan's cautions."""
    return [Text(caution_text(plan, each), "warning") for each in facts.cautions_of(plan.study, plan)]
