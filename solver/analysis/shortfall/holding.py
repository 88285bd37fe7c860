"""Why a study does not allow a plan that was made for another."""

from collections import defaultdict
from collections.abc import Iterator
from typing import TypeAlias

from solver.analysis.shortfall.wording import amount, cell_of
from solver.errors import Reason
from solver.model.choices import AGAIN, Held
from solver.model.retrofits import options
from solver.study.checks.heating_supply import left_of_today
from solver.study.declaration import SETTINGS, District, Equipment, Heating, Pipe, Retrofit
from solver.study.lives import barred_times, ends_at_start, life_of, purchase_times, year_at
from solver.study.study import Purchasable, Study, sheet_of, size_unit
from solver.text.language import N_, Nn_
from solver.text.messages import Blank, Message, counted, dated, figure, message, paragraph
from solver.warning_kinds import ReasonKind

_SLACK = 1e-6
Choices: TypeAlias = dict[tuple[str, str], list[tuple[float, float, float]]]  # start, option and value, by what and row
Obstacles: TypeAlias = Iterator[tuple[str, Message, Message]]  # a column, what the plan does, and what holds here

# What the plan does, each for a study of one stage and for one of several.
_BUILDS = N_("The plan builds {size} {unit} of {name}."), N_("The plan builds {size} {unit} of {name} in {when}.")
_HAS = N_("The plan has {size} {unit} of new {name}."), N_("The plan has {size} {unit} of new {name} in {when}.")
_CLOSES = N_("The plan closes {name}."), N_("The plan closes {name} in {when}.")
_HAS_DONE = (
    N_("The plan has {name} on {share}% of the area."),
    N_("The plan has {name} on {share}% of the area in {when}."),
)
_TAKES = (
    N_("The plan takes {name} on {share}% of the area."),
    N_("The plan takes {name} on {share}% of the area in {when}."),
)
_HEATS = (
    N_("The plan heats {share}% of {district} with {name}."),
    N_("The plan heats {share}% of {district} with {name} in {when}."),
)
_INSTALLS = (
    N_("The plan builds {name} for {share}% of {district}."),
    N_("The plan builds {name} for {share}% of {district} in {when}."),
)
_LAYS = N_("The plan lays the pipe {name}."), N_("The plan lays the pipe {name} in {when}.")
_LACKS = N_("The plan has no new pipe {name}."), N_("The plan has no new pipe {name} in {when}.")
_TURNS = "", N_("The plan turns {share}% of {district} to {name} in {when}.")
_MAX_SHARE = N_("Here its Max share is {share}%.")


def _does(texts: tuple[str, str], stage: Study, row: Purchasable, **blanks: Blank) -> Message:
    """The sentence on what the plan does with a row, dated if the study has several stages."""
    return dated(texts, stage.stage.year if len(stage.calendar) > 1 else None, name=row.name, **blanks)


def _now(stage: Study, made: list[tuple[float, float, float]]) -> float:
    """How much of a choice the plan makes at this stage's start."""
    return sum(value for start, _, value in made if start == stage.stage.start)


def _vintages(
    stage: Study, row: Equipment | Heating | Pipe, choices: Choices, what: str
) -> Iterator[tuple[float, float]]:
    """When each of the plan's vintages was built, and how much of it serves the stage with this study's Life."""
    life, now = life_of(stage, row), stage.stage.start
    again = {(start, built): value for start, built, value in choices[AGAIN[what], row.name]}
    for built, _, left in (made for made in choices[what, row.name] if made[0] <= now):
        for then in (each for each in stage.calendar if built < each.start <= now):
            if ends_at_start(then, built, life):
                left = 0.0
            elif purchase_times(then, built, life):
                left = min(left, again.get((then.start, built), 0.0))
        yield built, left


def _in_service(stage: Study, row: Equipment | Heating | Pipe, choices: Choices, what: str) -> float:
    return sum(left for _, left in _vintages(stage, row, choices, what))


def _too_late(stage: Study, row: Equipment | Heating, choices: Choices, what: str) -> Obstacles:
    for built, left in _vintages(stage, row, choices, what):
        if left and (late := barred_times(stage, row, purchase_times(stage.stage, built, life_of(stage, row)))):
            does = message(N_("The plan buys {name} in {year}."), name=row.name, year=year_at(stage, late[0]) or 0)
            here = message(N_("Here its Last purchase is {year}."), year=int(row.last_purchase or 0))
            yield "Last purchase", does, here


def _not_on_offer(stage: Study, row: Purchasable, does: Message) -> Obstacles:
    if row.decision == "forbid":
        yield "Decision", does, message(N_("Here it is forbidden."))
    elif isinstance(row, Pipe) and row.cost is None:
        yield "Cost", does, message(N_("Here it has no Cost."))
    elif not isinstance(row, Retrofit | Pipe) and row.investment is None:
        yield "Investment", does, message(N_("Here it has no Investment."))
    elif not stage.stage.has_reached(row.first_year):
        yield "First year", does, message(N_("Here its First year is {year}."), year=int(row.first_year or 0))


def _too_fast(stage: Study, row: Retrofit | Heating, share: float, does: Message) -> Obstacles:
    if row.pace is not None and row.decision != "force" and share > row.pace / 100 * stage.stage.years + _SLACK:
        yield "Pace", does, message(N_("Here its Pace allows {share}%."), share=amount(row.pace * stage.stage.years))


def _equipment(stage: Study, row: Equipment, choices: Choices) -> Obstacles:
    made, unit, most = choices["new size", row.name], size_unit(row), row.max_new_size
    if new := _now(stage, made):
        does = _does(_BUILDS, stage, row, size=amount(new), unit=unit)
        yield from _not_on_offer(stage, row, does)
        if new < row.min_new_size - _SLACK:
            here = message(N_("Here its Min new size is {size} {unit}."), size=figure(row.min_new_size), unit=unit)
            yield "Min new size", does, here
    yield from _too_late(stage, row, choices, "new size")
    serving = _in_service(stage, row, choices, "new size")
    has = _does(_HAS, stage, row, size=amount(serving), unit=unit)
    if most is not None and serving > most + _SLACK * max(most, 1):
        yield "Max new size", has, message(N_("Here its Max new size is {size} {unit}."), size=figure(most), unit=unit)
    forced = row.decision == "force" and row.investment is not None and stage.stage.has_reached(row.first_year)
    if forced and most is not None and serving < most - _SLACK * max(most, 1):
        yield "Decision", has, message(N_("Here {size} {unit} are forced."), size=figure(most), unit=unit)
    if _now(stage, choices["closed", row.name]) and row.may_close != "yes":
        yield "May close", _does(_CLOSES, stage, row), message(N_("Here it may not close."))


def _retrofit(stage: Study, row: Retrofit, choices: Choices) -> Obstacles:
    made, most = choices["retrofit", row.name], 1.0 if row.max_share is None else row.max_share / 100
    offered = {each.thickness or 0.0 for each in options(stage, row)}
    done = sum(value for start, _, value in made if start <= stage.stage.start)
    has = _does(_HAS_DONE, stage, row, share=amount(100 * done))
    if new := _now(stage, made):
        does = _does(_TAKES, stage, row, share=amount(100 * new))
        yield from _not_on_offer(stage, row, does)
        yield from _too_fast(stage, row, new, does)
    for thickness in sorted({option for _, option, _ in made} - offered):
        does = message(N_("The plan takes {name} at {thickness} m."), name=row.name, thickness=figure(thickness))
        yield "Max thickness", does, message(N_("Here that thickness is not on offer."))
    if done > most + _SLACK:
        yield "Max share", has, message(_MAX_SHARE, share=figure(100 * most))
    if row.max_share is None and any(value < 1 - _SLACK for _, _, value in made):
        does = message(N_("The plan takes {name} on a part of the area."), name=row.name)
        yield "Max share", does, message(N_("Here it is all or nothing."))
    if row.decision == "force" and stage.stage.has_reached(row.first_year) and done < most - _SLACK:
        yield "Decision", has, message(N_("Here it is forced on {share}%."), share=figure(100 * most))


def _heating(stage: Study, row: Heating, choices: Choices) -> Obstacles:
    made, share = choices["heating built", row.name], _now(stage, choices["heating", row.name])
    has = _does(_HEATS, stage, row, share=amount(100 * share), district=row.district)
    if not stage.stage.has_reached(stage.row(District, row.district).first_year):
        if share:
            yield "District", has, message(N_("Here that district is not built by then."))
        return
    if new := _now(stage, made):
        does = _does(_INSTALLS, stage, row, share=amount(100 * new), district=row.district)
        yield from _not_on_offer(stage, row, does)
        yield from _too_fast(stage, row, new, does)
    yield from _too_late(stage, row, choices, "heating built")
    if stage.stage_number:
        earlier = stage.calendar[stage.stage_number - 1].start
        rise = share - sum(value for start, _, value in choices["heating", row.name] if start == earlier)
        turns = _does(_TURNS, stage, row, share=amount(100 * rise), district=row.district)
        yield from _too_fast(stage, row, rise, turns)
    if share > row.max_share / 100 + _SLACK:
        yield "Max share", has, message(_MAX_SHARE, share=figure(row.max_share))
    if share > (serving := left_of_today(stage, row) + _in_service(stage, row, choices, "heating built")) + _SLACK:
        column = "Life" if not row.today else "Today" if row.last_year is None else "Last year"
        yield column, has, message(N_("Here only {share}% is in service."), share=amount(100 * serving))
    if row.decision == "force" and stage.stage.has_reached(row.first_year) and share < row.max_share / 100 - _SLACK:
        yield "Decision", has, message(N_("Here {share}% is forced."), share=figure(row.max_share))


def _pipe(stage: Study, row: Pipe, choices: Choices) -> Obstacles:
    if _now(stage, choices["pipe laid", row.name]):
        yield from _not_on_offer(stage, row, _does(_LAYS, stage, row))
    forced = row.decision == "force" and row.cost is not None and stage.stage.has_reached(row.first_year)
    if forced and not _in_service(stage, row, choices, "pipe laid"):
        yield "Decision", _does(_LACKS, stage, row), message(N_("Here one is forced."))


def obstacles(study: Study, held: Held) -> list[Reason]:
    """A reason for each row whose cells rule out what the plan does with it."""
    stages = [stage for stage in study.stages if not stage.stage.has_passed(held.until)]
    last = stages[-1].stage.start if stages and held.until is not None else float("inf")
    choices: Choices = defaultdict(list)
    for (what, name, start, option), value in held.values.items():
        if value and start <= last:
            choices[what, name].append((start, option, value))
    if odd := {start for made in choices.values() for start, _, _ in made} - {each.start for each in study.calendar}:
        forms = Nn_(
            "The plan has a stage {count} year into the project, but here none starts then.",
            "The plan has a stage {count} years into the project, but here none starts then.",
        )
        return [Reason(ReasonKind.RULED_OUT, counted(forms, round(min(odd))), study.place(SETTINGS, "Stages"))]
    rows: tuple[Purchasable, ...] = (*study.equipment, *study.retrofits, *study.heating, *study.pipes)
    known = {row.name for row in rows}
    lacking = N_("The plan has {name}, but here there is no such row.")
    found: dict[object, Reason] = {
        name: Reason(ReasonKind.RULED_OUT, message(lacking, name=name)) for _, name in choices if name not in known
    }
    for stage in stages:
        checked: list[tuple[Purchasable, Obstacles]] = [
            *((row, _equipment(stage, row, choices)) for row in stage.equipment),
            *((row, _retrofit(stage, row, choices)) for row in stage.retrofits),
            *((row, _heating(stage, row, choices)) for row in stage.heating),
            *((row, _pipe(stage, row, choices)) for row in stage.pipes),
        ]
        for row, against in checked:
            if (type(row), row.name) not in found and (first := next(against, None)):
                place = cell_of(stage, sheet_of(row), first[0], row.name)
                found[type(row), row.name] = Reason(ReasonKind.RULED_OUT, paragraph(first[1:]), place)
    return list(found.values())
