"""The town's limits, put back one by one. Each that cannot be met beside those before it is named, and eased."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

from solver.analysis.shortfall.causes import Suspect, causes, cell_suspect
from solver.analysis.shortfall.misses import Least, Miss, Search
from solver.analysis.shortfall.wording import cell_of, during, missed, when_unbalanced, with_unit_of
from solver.errors import Place, Reason
from solver.model.limits import MILLION
from solver.model.year import BALANCES, Limit
from solver.study.declaration import CHP_TYPES, FUELS, SETTINGS, Fuel
from solver.study.study import Study
from solver.tables.columns import Column
from solver.text.language import N_
from solver.text.messages import (
    Blank,
    Listing,
    Message,
    Number,
    Wording,
    dated,
    figure,
    message,
    paragraph,
    term,
    whole,
)
from solver.warning_kinds import ReasonKind

_IN_TURN: tuple[Limit, ...] = (
    "Heat peak", "Spare plant", "Import limit", "Max use", "Min use", "Renewable target", "CO2 cap", "Investment limit",
)  # fmt: skip
_PLAIN = ("Heat peak", "Import limit", "CO2 cap")  # where one of these hinders another, no cell is searched for
_OF_FUELS = ("Min use", "Max use")
_HALVINGS = 10
_UNMET = N_("The {limit} of {value} cannot be met."), N_("The {limit} of {value} cannot be met {when}.")
_FUEL_UNMET = (
    N_("The {limit} of {value} of {fuel} cannot be met."),
    N_("The {limit} of {value} of {fuel} cannot be met {when}."),
)
_SPARE_UNMET = (
    N_("With the largest unit out, as Spare plant asks, the Heat peak of {value} cannot be met."),
    N_("With the largest unit out, as Spare plant asks, the Heat peak of {value} cannot be met {when}."),
)
_NEAREST = {  # by whether the limit is a floor, and whether a nearer value may have been missed
    (True, False): N_("The highest that can is {value}."),
    (True, True): N_("The highest found that can is {value}."),
    (False, False): N_("The lowest that can is {value}."),
    (False, True): N_("The lowest found that can is {value}."),
}


def _column(limit: Limit) -> Column:
    return (FUELS if limit in _OF_FUELS else SETTINGS).column(limit)


def _value(stage: Study, limit: Limit, name: str) -> float:
    value: float = getattr(stage.row(Fuel, name) if name else stage.settings, _column(limit).attribute)
    return value


def _names(study: Study, limit: Limit) -> list[str]:
    """The fuels that have this limit in some stage; for a setting that is set, one blank name."""
    names = [fuel.name for fuel in study.fuels] if limit in _OF_FUELS else [""]
    return [name for name in names if any(_value(s, limit, name) != _column(limit).default for s in study.stages)]


def _with(study: Study, limit: Limit, name: str, values: dict[int, object]) -> Study:
    """The study with the limit's value replaced in these stages."""

    def change(stage: Study) -> Study:
        if stage.stage_number not in values:
            return stage
        alone, value = replace(stage, later=()), {_column(limit).attribute: values[stage.stage_number]}
        return alone.with_row(stage.row(Fuel, name), **value) if name else alone.with_settings(**value)

    return study.in_every_stage(change)


def _lifted(study: Study, limit: Limit, name: str) -> Study:
    return _with(study, limit, name, dict.fromkeys(range(len(study.stages)), _column(limit).default))


def without_limits(study: Study) -> Study:
    """The study with none of the town's limits, in any stage."""
    for limit in _IN_TURN:
        for name in _names(study, limit):
            study = _lifted(study, limit, name)
    return study


def _restored(loose: Study, study: Study, limit: Limit) -> Study:
    for name in _names(study, limit):
        loose = _with(loose, limit, name, {s.stage_number: _value(s, limit, name) for s in study.stages})
    return loose


def _place(stage: Study, limit: Limit, name: str) -> Place:
    return cell_of(stage, FUELS if name else SETTINGS, limit, name)


def _quantity(stage: Study, limit: Limit, value: Number) -> Blank:
    return message(N_("{value}%"), value=value) if limit == "Renewable target" else with_unit_of(limit, value, stage)


def _nearest(miss: Miss) -> float:
    """The value that can be met, rounded to the safe side."""
    value = _value(miss.study, "Heat peak" if miss.limit == "Spare plant" else miss.limit, miss.name)
    if miss.limit == "Renewable target":
        return max(math.floor((value - 100 * miss.worst / max(miss.network_gwh, 1e-9)) * 10 + 1e-6) / 10, 0.0)
    if miss.limit in ("Heat peak", "Spare plant", "Min use"):
        return math.floor((value - miss.worst) * 10 + 1e-6) / 10
    if miss.limit == "Investment limit":
        return math.ceil((value + miss.worst * MILLION) / 1000 - 1e-6) * 1000
    if miss.limit == "CO2 cap":
        return math.ceil(value + miss.worst - 1e-6)
    return math.ceil((value + miss.worst) * 10 - 1e-6) / 10


def _spread_evenly(search: Search, study: Study, enough: float) -> float:
    """The lowest Investment limit that can be met in all stages, found by bisection.

    The plan that misses least may crowd its investments into one stage, so it does not tell.
    """
    short = study.settings.investment_limit or 0.0
    for _ in range(_HALVINGS):
        if (middle := math.ceil((short + enough) / 2000) * 1000) >= enough:
            break
        found = search.least(study.with_settings(investment_limit=middle), ("Investment limit",))
        short, enough = (short, middle) if found and not found.misses else (middle, enough)
    return enough


def _peak_unmet(stage: Study, limit: Limit, nearest: float, when: Message | None) -> Wording:
    peak, mw = _quantity(stage, limit, figure(stage.settings.heat_peak or 0)), Number(abs(nearest), "fixed", 1)
    if limit == "Heat peak":
        can = N_("With all that may be built and retrofitted, {mw} MW can.")
        lack = N_("With all that may be built and retrofitted, the districts alone lack {mw} MW.")
        return paragraph(
            [dated(_UNMET, when, limit=term(limit), value=peak), message(can if nearest >= 0 else lack, mw=mw)]
        )
    can, lack = N_("{mw} MW can."), N_("The districts alone lack {mw} MW.")
    advice = message(N_("Add plant, or give Units for a row that is several."))
    return paragraph([dated(_SPARE_UNMET, when, value=peak), message(can if nearest >= 0 else lack, mw=mw), advice])


def _cannot_be_met(stage: Study, miss: Miss, nearest: float, when: Message | None) -> Wording:
    limit, name = miss.limit, miss.name
    if limit in ("Heat peak", "Spare plant"):
        return _peak_unmet(stage, limit, nearest, when)
    value, is_whole = _value(stage, limit, name), limit in ("CO2 cap", "Investment limit")
    given = _quantity(stage, limit, whole(value) if is_whole else figure(value))
    can = _quantity(stage, limit, Number(nearest, "fixed", 0 if is_whole else 1))
    unproven = stage.hourly or len(stage.calendar) > 1 or limit == "Renewable target"
    unmet = dated(_FUEL_UNMET if name else _UNMET, when, limit=term(limit), value=given, fuel=name)
    return paragraph([unmet, message(_NEAREST[limit in ("Min use", "Renewable target"), unproven], value=can)])


def _alike(misses: list[Miss], study: Study) -> list[list[Miss]]:
    """One limit's misses, by the value that the study gives it in their stages."""
    groups: dict[float, list[Miss]] = {}
    for miss in misses:
        limit: Limit = "Heat peak" if miss.limit == "Spare plant" else miss.limit
        groups.setdefault(_value(study.stages[miss.study.stage_number], limit, miss.name), []).append(miss)
    return list(groups.values())


def _told(search: Search, study: Study, loose: Study, misses: list[Miss]) -> Reason:
    limit, name = misses[0].limit, misses[0].name
    place = _place(misses[0].study, limit, name)
    if search.held:
        return missed(misses, place)
    hardest = min if limit in ("Heat peak", "Spare plant", "Min use", "Renewable target") else max
    nearest, when = hardest(map(_nearest, misses)), during(misses)
    if limit == "Investment limit" and study.later and len({_value(s, limit, "") for s in study.stages}) == 1:
        spread = _spread_evenly(search, loose, nearest)
        nearest, when = spread, when if spread == nearest else message(N_("over the stages"))
    wording = _cannot_be_met(study.stages[misses[0].study.stage_number], misses[0], nearest, when)
    return Reason(ReasonKind.LIMIT, wording, place, limit)


def _provisos(limit: Limit, kept: list[Limit], misses: list[Miss]) -> Iterator[Message]:
    """What the nearest value that can be met depends on."""
    if beside := [each for each in kept if each != "Spare plant" and (each, limit) != ("Heat peak", "Spare plant")]:
        limits = Listing(tuple(message(N_("the {limit}"), limit=term(each)) for each in beside))
        yield message(N_("That is with {limits} kept."), limits=limits)
    if len({miss.name for miss in misses}) > 1:
        yield message(N_("The fuels named here are eased together."))


def _suspects(study: Study, limit: Limit, kept: list[Limit]) -> Iterator[Suspect]:
    for other in (other for other in kept if not (other in _PLAIN and limit in _PLAIN)):
        for name in _names(study, other) if (other, limit) != ("Heat peak", "Spare plant") else ():
            text = N_("of the {limit} of {fuel}") if name else N_("of the {limit}")
            words = message(
                N_("of the Spare plant rule") if other == "Spare plant" else text, limit=term(other), fuel=name
            )
            yield Suspect(
                other, words, partial(_place, limit=other, name=name), partial(_lifted, limit=other, name=name)
            )
    if limit not in _PLAIN or study.later or study.districts:
        for row in (row for row in study.measures if row.decision == "force"):
            yield cell_suspect(row, "Decision", term("force"), decision="optimise")


def _peak_hour_suspects(study: Study, limit: Limit) -> Iterator[Suspect]:
    """Suspects in the hour of the Heat peak: it and the grid's limits may each cause a miss of the other."""
    if limit == "Import limit" and _names(study, "Heat peak"):
        words = message(N_("of the electricity that is needed in the hour of the Heat peak"))
        peak: dict[str, Any] = {"limit": "Heat peak", "name": ""}
        yield Suspect("Heat peak", words, partial(_place, **peak), partial(_lifted, **peak))
    if limit in ("Heat peak", "Spare plant") and any(plant.type in CHP_TYPES for plant in study.plants):
        words = message(N_("the Export limit leaves a CHP's electricity nowhere to go in that hour"))
        place = partial(cell_of, sheet=SETTINGS, column="Export limit", row="")
        yield Suspect("Export limit", words, place, lambda whole: whole.with_settings(export_limit=100 * study.peak_mw))


def _when_import_binds(search: Search, study: Study) -> list[Reason]:
    """When in the year the Import limit falls short. The hour of the Heat peak is left out."""
    study = _lifted(study, "Heat peak", "")
    means = study.in_every_stage(lambda stage: replace(stage, timeline=replace(stage.timeline, max_loads=())))
    found = search.least(means, BALANCES) or Least([], 0.0)
    lines = [line for misses in found.by_limit() for line in when_unbalanced(misses[0])]
    if lines or not study.timeline.max_loads:
        return lines
    if not (search.least(study, ("Import limit",)) or Least([], 0.0)).misses:
        return []
    wording = message(N_("It is the months' Max loads that it cannot carry."))
    return [Reason(ReasonKind.MAX_LOADS, wording, limit="Import limit")]


def peak_reasons(search: Search, study: Study, loose: Study) -> Iterator[Reason]:
    """What the Heat peak lacks, in a study that is short of heat. It usually needs more plant than the load."""
    if not _names(study, "Heat peak"):
        return
    found = search.least(_restored(loose, study, "Heat peak"), (*BALANCES, "Heat peak"))
    if misses := [miss for miss in (found.misses if found else ()) if miss.limit == "Heat peak"]:
        yield missed(misses, _place(misses[0].study, "Heat peak", ""))


def limit_reasons(search: Search, study: Study, loose: Study) -> Iterator[Reason]:
    """Put each limit back into `loose`, the study without them, and give a reason for each that is missed."""
    kept: list[Limit] = []
    first = True  # later limits may fail only because this one is eased to its very edge, so they get no causes
    for limit in (limit for limit in _IN_TURN if _names(study, limit)):
        loose = _restored(loose, study, limit)
        if (found := search.least(loose, (limit,))) and found.misses:
            provisos = [] if search.held else list(_provisos(limit, kept, found.misses))
            for misses in (group for each in found.by_limit() for group in _alike(each, study)):
                reason = _told(search, study, loose, misses)
                yield replace(reason, wording=paragraph([reason.wording, *provisos]))
            others = [] if search.held else list(_suspects(loose, limit, kept))
            others += _peak_hour_suspects(loose, limit)
            if first:
                yield from (cause.reason for cause in causes(search, loose, (limit,), found, others))
            first = False
            if limit == "Import limit":
                yield from _when_import_binds(search, loose)
            for miss in found.misses:
                eased = _column(limit).default if search.held or limit == "Spare plant" else _nearest(miss)
                loose = _with(loose, limit, miss.name, {miss.study.stage_number: eased})
        kept.append(limit)
