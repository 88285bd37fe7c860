"""Warnings as the window's Summary gives them: short, with no cell address, and each with the cell to go to."""

from collections import defaultdict
from dataclasses import dataclass

from solver.errors import Place, Problem
from solver.model.plan import Plan
from solver.report.words.amounts import Money
from solver.report.words.changes import changes_text
from solver.report.words.purchases import overload_text
from solver.results import cautions as facts
from solver.results.bonuses import BonusToTheEnd, IdleForBonus
from solver.results.pipes import EmptyPipes, OverloadedPipes
from solver.results.purchases import BlockedPurchases, WastedLives
from solver.study.declaration import PIPES, PLANTS, SETTINGS, STORAGE
from solver.study.study import Study, sheet_of
from solver.text.formats import listed, number
from solver.text.language import _, ngettext, sentences
from solver.warning_kinds import Kind

_NAMED = 3


@dataclass(frozen=True)
class Notice:
    """One warning, or several that are alike."""

    text: str
    place: Place | None = None
    serious: bool = True  # it could change the answer


def input_notices(study: Study) -> list[Notice]:
    """A notice for each warning on the inputs. Those that differ only in their figures are told once.

    That of a short year is left to `plan_notices`.
    """
    alike: dict[object, list[Problem]] = defaultdict(list)
    for warning in (each for each in study.warnings if each.kind is not Kind.SHORT_YEAR):
        alike[warning.pattern].append(warning)
    found = []
    for first, *rest in alike.values():
        more = ngettext(
            "It is much the same in {count} more cell.", "It is much the same in {count} more cells.", len(rest)
        )
        text = sentences(first.text, more.format(count=number(len(rest))) if rest else "")
        serious = first.kind is None or first.kind.could_change_answer
        found.append(Notice(text, first.place if first.place.sheet else None, serious))
    return found


def short_year_text(found: facts.ShortYear) -> str:
    """The sentence on a study in which some hours stand for the whole year."""
    return ngettext(
        "This is only a trial: {count} hour stands for the whole year.",
        "This is only a trial: {count} hours stand for the whole year.",
        found.hours,
    ).format(count=number(found.hours))


def _odd_advice(study: Study, found: facts.OddAdvice) -> Notice:
    match found:
        case WastedLives(lapses=lapses, stages=years):
            words = _("The stages are too long to use the whole life of {names}: add {years} to them.")
            names = listed(dict.fromkeys(each.row.name for each in lapses), _NAMED)
            text = words.format(names=names, years=listed(map(str, years), _NAMED))
            return Notice(text, study.place(SETTINGS, "Stages"))
        case BlockedPurchases(blocked=blocked, stages=years):
            words = _("The stages are too long to buy {names} up to the Last purchase: add {years} to them.")
            names = listed(dict.fromkeys(each.row.name for each in blocked), _NAMED)
            text = words.format(names=names, years=listed(map(str, years), _NAMED))
            return Notice(text, study.place(sheet_of(blocked[0].row), "Last purchase", blocked[0].row.name))
        case IdleForBonus(plant=plant):
            words = _("The plan builds more of {name} for the Bonus, while older size stands idle.")
            return Notice(words.format(name=plant.name), study.place(PLANTS, "Bonus", plant.name))
        case BonusToTheEnd(plant=plant):
            words = _("The plan may build {name} only because the project ends before the Bonus does.")
            return Notice(words.format(name=plant.name), study.place(PLANTS, "Bonus years", plant.name))
        case EmptyPipes(pipes=pipes):
            words = ngettext(
                "The new pipe {names} carries nothing.", "The new pipes {names} carry nothing.", len(pipes)
            )
            text = words.format(names=listed((each.row.name for each in pipes), _NAMED))
            return Notice(text, study.place(PIPES, "Name", pipes[0].row.name))
        case OverloadedPipes(pipes=pipes):
            return Notice(overload_text(found), study.place(PIPES, "Name", pipes[0].row.name))


def _unproven(plan: Plan, found: facts.Unproven) -> str:
    if found.saving is None:
        return _("The run ended early: this plan works, but is not proven the cheapest.")
    words = _("The run ended early: this plan works, but a better one could save up to {saving}.")
    return words.format(saving=Money.of(plan.study, plan.life_cycle_cost).text(found.saving))


def _notice(plan: Plan, caution: facts.Caution) -> Notice:
    study = plan.study
    match caution:
        case facts.Changed(changes):
            words = _("These results include changes that are not in the input sheets: {changes}.")
            return Notice(words.format(changes=changes_text(study, changes)))
        case facts.Unproven():
            return Notice(_unproven(plan, caution))
        case facts.ShortYear():
            return Notice(short_year_text(caution))
        case facts.Placeholders(rows):
            words = _("The figures of {rows} are placeholders with no source: type your own over them.")
            return Notice(words.format(rows=listed((name for name, _place in rows), _NAMED)), rows[0][1])
        case facts.MadeColumns(names):
            return Notice(_("These hourly columns were made, not measured: {columns}.").format(columns=listed(names)))
        case facts.GridAtPeak():
            return Notice(_("In the hour of the heat peak, the grid's limit holds the plan back."), caution.place)
        case facts.PaidLosses(store):
            words = _("The losses of {store} earn money: the plan uses it to waste energy.")
            return Notice(words.format(store=store.name), study.place(STORAGE, "Name", store.name))
        case facts.DumpedForBonus(plants, places):
            words = _("Heat is dumped to earn the Bonus of {plants}: check that it is paid for such hours.")
            return Notice(words.format(plants=listed(plants, _NAMED)), places[0])
    return _odd_advice(study, caution)


def plan_notices(plan: Plan) -> list[Notice]:
    """A notice for each of the plan's cautions."""
    return [_notice(plan, each) for each in facts.cautions_of(plan.study, plan)]
