"""A plan's steps in words: as advice, and as the lines of a table. Many of one kind are told together."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from enum import Enum

from solver.model.plan import Plan
from solver.model.stage_plan import StagePlan
from solver.report.words.names import fuel_phrase, size_text
from solver.report.words.plans import named_alike, thickness_text
from solver.results.outlays import Invested
from solver.results.steps import Built, Ended, Installed, Laid, Retrofitted, Step, Why, steps_of
from solver.study.study import Purchasable, Study
from solver.text.formats import exact, listed, number, percent, rounded
from solver.text.language import N_, _, named, ngettext, sentences

_NAMED = 3  # measures of one kind in a sentence
_MANY = 8  # rows of one kind in a stage; more are summed
_WHOLE = 1 - 1e-6


class Verb(Enum):
    """What is to be done, as a sentence with a blank for the measures. Sentences come in this order."""

    CLOSE = N_("Close {measures}.")
    RETIRE = N_("Retire {measures}.")
    BUILD = N_("Build {measures}.")
    LAY = N_("Lay {measures}.")
    MAINS = N_("Lay the mains for {measures}.")
    INSTALL = N_("Install {measures}.")
    RETROFIT = N_("Carry out {measures}.")
    TRIFLE = N_("Only a trifle is needed of {measures}.")


@dataclass(frozen=True)
class Line:
    """One step in words, or several that are alike."""

    verb: Verb
    name: str
    phrase: str  # follows the verb; empty if it is worth a line of the table alone
    amount: str
    invested: Invested | None = None


def _if_forced(amount: str, row: Purchasable, plain: bool) -> str:
    words = _("{amount} (decided beforehand)") if plain else _("{amount} (forced)")
    return words.format(amount=amount) if row.decision == "force" else amount


def _ended(step: Ended, plain: bool) -> Line:
    name, size = step.row.name, size_text(step.size, step.row)
    existing = _("the existing {plant}").format(plant=name) if step.new_stays else name
    if step.why is Why.CLOSED:
        return Line(Verb.CLOSE, name, existing, _("close the existing {size}").format(size=size))
    if step.why is Why.LAST_YEAR:
        if plain:
            words = _("retire the existing {size}: its last year is {year}")
        else:
            words = _("retire the existing {size}: its Last year is {year}")
        return Line(Verb.RETIRE, name, existing, words.format(size=size, year=round(step.row.last_year or 0)))
    if step.why is Why.NOT_RENEWED:
        words = _("retire {size} built earlier: it wears out in {year}, and is not bought again")
    elif plain:
        words = _("retire {size} built earlier: it is worn out")
    else:
        words = _("retire {size} built earlier: its Life is over")
    phrase = _("{size} of {plant}").format(size=size, plant=name)
    return Line(Verb.RETIRE, name, phrase, words.format(size=size, year=step.year))


def _built(study: Study, step: Built, plain: bool) -> Line:
    name, size = step.row.name, size_text(step.size, step.row)
    amount = _if_forced(_("{size} new").format(size=size), step.row, plain)
    return Line(Verb.BUILD, name, f"{named(name)} ({size})" if study.later else name, amount, step.invested)


def _retrofitted(step: Retrofitted, plain: bool) -> Line:
    name, option, share = step.row.name, step.option, percent(step.share)
    if step.share > _WHOLE:
        phrase, amount = "{retrofit}", _("{option}, on the whole area")
    elif step.further:
        phrase = _("{retrofit} on a further {share} of the area")
        amount = _("{option}, on a further {share} of the area")
    else:
        phrase, amount = _("{retrofit} on {share} of the area"), _("{option}, on {share} of the area")
    what = thickness_text(option.thickness) if option.thickness else _("U-value {u}").format(u=exact(option.u_value))
    amount = _if_forced(amount.format(option=what, share=share), step.row, plain)
    return Line(Verb.RETROFIT, name, phrase.format(retrofit=name, share=share), amount, step.invested)


def _retrofits(steps: Sequence[Retrofitted], plain: bool) -> Iterator[Line]:
    groups: dict[str | int, list[Retrofitted]] = defaultdict(list)
    for at, step in enumerate(steps):
        groups[step.row.part if len(steps) > _MANY else at].append(step)
    for alike in groups.values():
        if (count := len(alike)) == 1:
            yield _retrofitted(alike[0], plain)
            continue
        name = ngettext("{count} {part} retrofit", "{count} {part} retrofits", count)
        name, area = name.format(count=number(count), part=alike[0].row.part), rounded(sum(s.area_m2 for s in alike))
        phrase = _("{retrofits} on {area} m²").format(retrofits=name, area=area)
        total = Invested.of(step.invested for step in alike)
        yield Line(Verb.RETROFIT, name, phrase, _("on {area} m²").format(area=area), total)


def _pipes(steps: Sequence[Laid], plain: bool) -> Iterator[Line]:
    metres = sum(step.row.length for step in steps)
    phrase = _("{length} km of pipe").format(length=rounded(metres / 1000, 2))
    if len(steps) > _MANY:
        name = ngettext("{count} pipe", "{count} pipes", len(steps)).format(count=number(len(steps)))
        amount = _("{length} m of new pipe").format(length=number(metres))
        yield Line(Verb.LAY, name, phrase, amount, Invested.of(step.invested for step in steps))
        return
    for step in steps:
        amount = _("{length} m of new pipe, for {size} MW").format(
            length=number(step.row.length), size=rounded(step.size)
        )
        yield Line(Verb.LAY, step.row.name, phrase, _if_forced(amount, step.row, plain), step.invested)


def _districts(steps: Sequence[Installed]) -> str:
    if (count := len({step.row.district for step in steps})) == 1:
        return steps[0].row.district
    return ngettext("{count} district", "{count} districts", count).format(count=number(count))


def _installed(step: Installed, plain: bool, together: str) -> Line:
    row, whole = step.row, step.share > _WHOLE
    blanks = {"heating": row.option, "district": row.district, "share": percent(step.share)}
    if not step.share:
        phrase = _("{heating} in {district}").format(**blanks)
        return Line(Verb.MAINS, row.name, phrase, _("the mains alone"), step.invested)
    phrase = _("{heating} for all of {district}") if whole else _("{heating} for {share} of {district}")
    if step.with_mains:
        amount = (
            _("new for all of {district}, with the mains")
            if whole
            else _("new for {share} of {district}, with the mains")
        )
    else:
        amount = _("new for all of {district}") if whole else _("new for {share} of {district}")
    amount = _if_forced(amount.format(**blanks), row, plain)
    return Line(Verb.INSTALL, row.name, together or phrase.format(**blanks), amount, step.invested)


def _heating(study: Study, steps: Sequence[Installed], plain: bool) -> Iterator[Line]:
    by_name = named_alike(study)

    def kind(step: Installed) -> str:
        return step.row.option if by_name else fuel_phrase(step.row.fuel)

    def together(alike: Sequence[Installed]) -> str:
        words = _("{heating} in {districts}") if by_name else _("heating by {heating} in {districts}")
        return words.format(heating=kind(alike[0]), districts=_districts(alike))

    kinds: dict[str, list[Installed]] = defaultdict(list)
    for step in steps:
        kinds[kind(step)].append(step)
    if len(steps) <= _MANY:
        for step in steps:
            alike = [each for each in kinds[kind(step)] if each.share]
            yield _installed(step, plain, together(alike) if len(alike) > 1 else "")
        return
    for name, alike in kinds.items():
        amount = _("in {districts}, for buildings that use {heat} GWh a year")
        amount = amount.format(districts=_districts(alike), heat=rounded(sum(step.heat_gwh for step in alike)))
        label = name if by_name else _("Heating by {fuel}").format(fuel=name)
        yield Line(Verb.INSTALL, label, together(alike), amount, Invested.of(step.invested for step in alike))


def _lines(study: Study, steps: Sequence[Step], plain: bool) -> list[Line]:
    return [
        *(_ended(step, plain) for step in steps if isinstance(step, Ended)),
        *(_built(study, step, plain) for step in steps if isinstance(step, Built)),
        *_retrofits([step for step in steps if isinstance(step, Retrofitted)], plain),
        *_pipes([step for step in steps if isinstance(step, Laid)], plain),
        *_heating(study, [step for step in steps if isinstance(step, Installed)], plain),
    ]


def _as_trifle(line: Line) -> Line:
    if line.verb is Verb.RETIRE:
        return replace(line, verb=Verb.TRIFLE, phrase="")
    return replace(
        line, verb=Verb.TRIFLE, amount=_("{amount}: a trifle that the plan needs").format(amount=line.amount)
    )


def stage_lines(study: Study, steps: Sequence[Step], *, plain: bool = False) -> list[Line]:
    """One stage's steps in words, with trifles last. With `plain`, they are for a councillor, and use none of the
    workbook's terms.
    """
    trifles = _lines(study, [step for step in steps if step.trifle], plain)
    return [*_lines(study, [step for step in steps if not step.trifle], plain), *map(_as_trifle, trifles)]


def _measures(lines: Sequence[Line]) -> dict[Verb, str]:
    phrases: dict[Verb, dict[str, None]] = defaultdict(dict)
    for line in (each for each in lines if each.phrase):
        phrases[line.verb][line.phrase] = None
    return {verb: listed(each, _NAMED) for verb, each in phrases.items()}


def _all_at_once(measures: dict[Verb, str]) -> str:
    told = {Verb.RETROFIT: _("Retrofit nothing.")}
    if not measures.keys() & {Verb.INSTALL, Verb.LAY, Verb.MAINS, Verb.TRIFLE}:
        told[Verb.BUILD] = _("Build nothing new.")
    told |= {verb: _(verb.value).format(measures=names) for verb, names in measures.items()}
    return sentences(*(told.get(verb, "") for verb in Verb))


def _in_a_stage(stage: StagePlan, measures: dict[Verb, str], future: str, until: float | None) -> str:
    steps = sentences(*(_(verb.value).format(measures=names) for verb, names in measures.items()))
    words = _('{year}, in "{future}": {sentences}') if stage.study.stage.has_passed(until) else "{year}: {sentences}"
    return words.format(year=stage.year, future=future, sentences=steps or _("Nothing new is done yet."))


def advice_by_year(plan: Plan, future: str = "", until: float | None = None) -> dict[int | None, str]:
    """What to do, by the stage's first year: for the first stage, and each later one in which something is done.

    What is done after the year `until` holds for that `future` alone.
    """
    steps, first = steps_of(plan), plan.stages[0]
    if not any(steps):
        return {first.year: _("Keep today's system: build nothing new, and retrofit nothing.")}
    measures = [_measures(stage_lines(plan.study, each)) for each in steps]
    if not plan.study.later:
        return {first.year: _all_at_once(measures[0])}
    return {
        stage.year: _in_a_stage(stage, each, future, until)
        for stage, each in zip(plan.stages, measures, strict=True)
        if each or stage is first
    }
