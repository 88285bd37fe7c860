"""The town's limits, put back one by one. Each that cannot be met beside those before it is named, and eased."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from solver.analysis.shortfall.causes import Suspect, causes, cell_suspect
from solver.analysis.shortfall.misses import Least, Miss, Search
from solver.analysis.shortfall.wording import cell_of, during, figure, headline, when_unbalanced
from solver.errors import Place
from solver.model.limits import MILLION
from solver.model.year import BALANCES, Limit
from solver.study.declaration import FUELS, SETTINGS, Fuel
from solver.study.study import Study
from solver.tables.columns import Column

_IN_TURN: tuple[Limit, ...] = (
    "Heat peak", "Spare plant", "Import limit", "Max use", "Min use", "Renewable target", "CO2 cap", "Investment limit",
)  # fmt: skip
_PLAIN = ("Heat peak", "Import limit", "CO2 cap")  # among these, "kept" says enough
_OF_FUELS = ("Min use", "Max use")
_HALVINGS = 10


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


def _quantity(stage: Study, limit: Limit, number: str) -> str:
    return f"{number} {_column(limit).unit.replace('¤', stage.settings.currency)}".replace(" %", "%").strip()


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
    """The lowest Investment limit for all stages. The least total miss may crowd the investments into one."""
    short = study.settings.investment_limit or 0.0
    for _ in range(_HALVINGS):
        if (middle := math.ceil((short + enough) / 2000) * 1000) >= enough:
            break
        found = search.least(study.with_settings(investment_limit=middle), ("Investment limit",))
        short, enough = (short, middle) if found and not found.misses else (middle, enough)
    return enough


def _cannot_be_met(stage: Study, miss: Miss, nearest: float, when: str) -> str:
    limit, name = miss.limit, miss.name
    unmet = f"cannot be met {when}".strip()
    if limit in ("Heat peak", "Spare plant"):
        peak = f"Heat peak of {figure(stage.settings.heat_peak or 0)} MW {unmet}"
        can = f"{nearest:,.1f} MW can" if nearest >= 0 else f"the districts alone lack {-nearest:,.1f} MW"
        if limit == "Heat peak":
            return f"The {peak}. With all that may be built and retrofitted, {can}."
        return (
            f"With the largest unit out, as Spare plant asks, the {peak}: {can}. Add plant, or give Units for a row "
            "that is several."
        )
    value, whole = _value(stage, limit, name), limit in ("CO2 cap", "Investment limit")
    given = _quantity(stage, limit, f"{value:,.0f}" if whole else figure(value)) + f" of {name}" * bool(name)
    extreme = "highest" if limit in ("Min use", "Renewable target") else "lowest"
    found = " found" * (stage.hourly or len(stage.calendar) > 1 or limit == "Renewable target")
    can = _quantity(stage, limit, f"{nearest:,.{0 if whole else 1}f}")
    return f"The {limit} of {given} {unmet}. The {extreme}{found} that can is {can}."


def _alike(misses: list[Miss], study: Study) -> list[list[Miss]]:
    """One limit's misses, by the value that the study gives it in their stages."""
    groups: dict[float, list[Miss]] = {}
    for miss in misses:
        limit: Limit = "Heat peak" if miss.limit == "Spare plant" else miss.limit
        groups.setdefault(_value(study.stages[miss.study.stage_number], limit, miss.name), []).append(miss)
    return list(groups.values())


def _told(search: Search, study: Study, loose: Study, misses: list[Miss]) -> str:
    limit, name = misses[0].limit, misses[0].name
    place = _place(misses[0].study, limit, name)
    if search.held:
        return f"{place}: {headline(misses)}."
    hardest = min if limit in ("Heat peak", "Spare plant", "Min use", "Renewable target") else max
    nearest, when = hardest(map(_nearest, misses)), during(misses)
    if limit == "Investment limit" and study.later and len({_value(s, limit, "") for s in study.stages}) == 1:
        spread = _spread_evenly(search, loose, nearest)
        nearest, when = spread, when if spread == nearest else "over the stages"
    return f"{place}: {_cannot_be_met(study.stages[misses[0].study.stage_number], misses[0], nearest, when)}"


def _suspects(study: Study, limit: Limit, kept: list[Limit]) -> Iterator[Suspect]:
    for other in (other for other in kept if not (other in _PLAIN and limit in _PLAIN)):
        for name in _names(study, other) if (other, limit) != ("Heat peak", "Spare plant") else ():
            words = f"of the {other}" + f" of {name}" * bool(name) + " rule" * (other == "Spare plant")
            yield Suspect(
                other, words, partial(_place, limit=other, name=name), partial(_lifted, limit=other, name=name)
            )
    if limit not in _PLAIN or study.later or study.districts:
        for row in (row for row in study.measures if row.decision == "force"):
            yield cell_suspect(row, "Decision", "force", decision="optimise")


def _when_import_binds(search: Search, study: Study) -> list[str]:
    means = study.in_every_stage(lambda stage: replace(stage, timeline=replace(stage.timeline, max_loads=())))
    found = search.least(means, BALANCES) or Least([], 0.0)
    lines = [line for misses in found.by_limit() for line in when_unbalanced(misses[0])]
    return lines or ["It is the months' Max loads that it cannot carry."] * bool(study.timeline.max_loads)


def peak_reasons(search: Search, study: Study, loose: Study) -> Iterator[str]:
    """For a study that is short of heat: the Heat peak, which as a rule takes more plant than the load does."""
    if not _names(study, "Heat peak"):
        return
    found = search.least(_restored(loose, study, "Heat peak"), (*BALANCES, "Heat peak"))
    if misses := [miss for miss in (found.misses if found else ()) if miss.limit == "Heat peak"]:
        yield f"{_place(misses[0].study, 'Heat peak', '')}: {headline(misses)}."


def limit_reasons(search: Search, study: Study, loose: Study) -> Iterator[str]:
    """`loose` is the study without its limits, and has a plan."""
    kept: list[Limit] = []
    first = True  # later limits may fail only because this one is eased to its very edge, so they get no causes
    for limit in (limit for limit in _IN_TURN if _names(study, limit)):
        loose = _restored(loose, study, limit)
        if (found := search.least(loose, (limit,))) and found.misses:
            beside = [each for each in kept if each != "Spare plant" and (each, limit) != ("Heat peak", "Spare plant")]
            note = f" That is with the {' and the '.join(beside)} kept." * bool(beside and not search.held)
            if len({miss.name for miss in found.misses}) > 1 and not search.held:
                note += " The fuels named here are eased together."
            for misses in (group for each in found.by_limit() for group in _alike(each, study)):
                yield _told(search, study, loose, misses) + note
            others = [] if search.held else list(_suspects(loose, limit, kept))
            yield from causes(search, loose, (limit,), found, others) if first else ()
            first = False
            if limit == "Import limit":
                yield from _when_import_binds(search, loose)
            for miss in found.misses:
                eased = _column(limit).default if search.held or limit == "Spare plant" else _nearest(miss)
                loose = _with(loose, limit, miss.name, {miss.study.stage_number: eased})
        kept.append(limit)
