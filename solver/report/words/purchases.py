"""The warnings on purchases, Bonuses and pipes: where the model's rules are known to give odd advice."""

from collections.abc import Iterable, Sequence

from solver.results.bonuses import BonusToTheEnd, IdleForBonus
from solver.results.cautions import OddAdvice
from solver.results.pipes import EmptyPipes, OverloadedPipes
from solver.results.purchases import BlockedPurchases, WastedLives
from solver.study.declaration import PIPES, PLANTS
from solver.study.lives import year_at
from solver.study.study import Study, sheet_of
from solver.text.formats import exact, listed, rounded
from solver.text.language import _, sentences

_NAMED = 3
_STAGES_NAMED = 5


def _same_goes_for(names: Iterable[str]) -> str:
    others = list(dict.fromkeys(names))[1:]
    return _("The same goes for {others}.").format(others=listed(others, _NAMED)) if others else ""


def _add_stages(years: Sequence[int]) -> str:
    return _("Add {years} to the Stages.").format(years=listed(map(str, years), _STAGES_NAMED))


def _wasted(study: Study, found: WastedLives) -> str:
    first = found.lapses[0]
    words = _(
        "What the plan builds of {name} in {built} lasts until {end}, but some or all of it is not bought again then, "
        "and so is not used from {start}: only what lasts a whole stage serves it."
    )
    built, end, start = (year_at(study, time) for time in (first.built, first.time, first.start))
    return sentences(
        words.format(name=first.row.name, built=built, end=end, start=start),
        _same_goes_for(each.row.name for each in found.lapses),
        _add_stages(found.stages),
    )


def _blocked(study: Study, found: BlockedPurchases) -> str:
    first = found.blocked[0]
    words = _(
        "{name} cannot be bought in {year}, although its Last purchase is {last} ({cell}): to last its stage it would "
        "have to be bought again in {renewal}."
    )
    cell, last = study.place(sheet_of(first.row), "Last purchase", first.row.name), round(first.row.last_purchase or 0)
    return sentences(
        words.format(name=first.row.name, year=first.year, last=last, cell=cell, renewal=first.renewal),
        _same_goes_for(each.row.name for each in found.blocked),
        _add_stages(found.stages),
    )


def _idle(study: Study, found: IdleForBonus) -> str:
    if study.later:
        words = _("{new} MW of {name} is built in {year} for its Bonus, while {idle} MW of its older size stands idle.")
    else:
        words = _("{new} MW of {name} is built for its Bonus, while {idle} MW of its older size stands idle.")
    cure = _("Check that the Bonus ({cell}) is paid for replacing a plant that still works.")
    return sentences(
        words.format(name=found.plant.name, year=found.year, new=rounded(found.new_mw), idle=rounded(found.idle_mw)),
        cure.format(cell=study.place(PLANTS, "Bonus", found.plant.name)),
    )


def _to_the_end(study: Study, found: BonusToTheEnd) -> str:
    if study.later:
        words = _("{name} may be built in {year} only because the project ends before its Bonus does ({cell}).")
    else:
        words = _("{name} may be in the plan only because the project ends before its Bonus does ({cell}).")
    why = _(
        "The model does not see the last {years} years of its Life, which have no Bonus, and with those it does not "
        "seem to pay. Solve with a longer Project life to test it."
    )
    cell = study.place(PLANTS, "Bonus years", found.plant.name)
    return sentences(
        words.format(name=found.plant.name, year=found.year, cell=cell),
        why.format(years=exact(round(found.years_without, 1))),
    )


def _empty(study: Study, found: EmptyPipes) -> str:
    first = found.pipes[0]
    if study.later:
        words = _("The new pipe {name} ({cell}) carries nothing in the stage from {year}.")
    else:
        words = _("The new pipe {name} ({cell}) carries nothing.")
    if first.row.decision == "force":
        why = _("It is in service because it is forced.")
    else:
        why = _("It may be laid early for its price or Grant, be no longer needed, or be there only to lose heat.")
    return sentences(
        words.format(name=first.row.name, cell=study.place(PIPES, "Name", first.row.name), year=first.year),
        why,
        _same_goes_for(each.row.name for each in found.pipes),
    )


def overload_text(found: OverloadedPipes) -> str:
    """The warning on pipes that are too small for a plan that is held in another study."""
    first = found.pipes[0]
    if first.year is None:
        words = _("The pipe {name} is too small: it would have to carry {load} MW, and can carry {size} MW.")
    else:
        words = _("The pipe {name} is too small in {year}: it would have to carry {load} MW, and can carry {size} MW.")
    return sentences(
        words.format(name=first.row.name, year=first.year, load=rounded(first.load_mw), size=rounded(first.size_mw)),
        _same_goes_for(each.row.name for each in found.pipes),
    )


def odd_advice_text(study: Study, found: OddAdvice) -> str:
    """One warning, with what to do about it."""
    return _("Warning: {warning}").format(warning=_told(study, found))


def _told(study: Study, found: OddAdvice) -> str:
    match found:
        case WastedLives():
            return _wasted(study, found)
        case BlockedPurchases():
            return _blocked(study, found)
        case IdleForBonus():
            return _idle(study, found)
        case BonusToTheEnd():
            return _to_the_end(study, found)
        case EmptyPipes():
            return _empty(study, found)
        case OverloadedPipes():
            return overload_text(found)
