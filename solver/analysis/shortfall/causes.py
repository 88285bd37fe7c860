"""The cells behind a miss. A cell is blamed only if the miss is proven a tenth smaller without it.

The cells tried, for up to two minutes, are those of `_RULES`, forced rows, the limits kept so far, and Outlook rows
that move a load or a plant's performance. Where the Outlook sets a limit, its cell is the one named.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from solver.analysis.shortfall.misses import NOISE, Least, Miss, Search
from solver.analysis.shortfall.wording import cell_of, headline
from solver.errors import NoPlanError, Place, Reason
from solver.model.year import Limit
from solver.study import declaration as d
from solver.study.changes import columns_named
from solver.study.outlook import Course, read_outlook
from solver.study.study import Study, can_grow, sheet_of
from solver.tables.columns import Column
from solver.text.language import N_, Nn_
from solver.text.messages import Blank, Listing, Message, counted, figure, message, term
from solver.warning_kinds import ReasonKind

_ONE_BY_ONE = 8  # with more suspects in one column, they are tried only together
_NAMED = 3
_LEFT = 0.9  # of the miss, at most
_SECONDS = 120
_RULES = ("Last year", "First year", "Last purchase", "Pace", "Min new size", "Minimum run", "Minimum stop", "Ramp")
_UNITS = {"%/year": N_("{value}%/year"), "%/h": N_("{value}%/h")}
_HOURLY_RULES = ("Minimum run", "Minimum stop", "Ramp")
_PHYSICAL = ("Availability", "Minimum load", "Efficiency", "Heat per electricity", "Renewable", "CO2", "Heat use")
_LOADS = {"Heat": ("heat_mw",), "Electricity": ("electricity_mw",), "Outdoor temperature": ("outdoor", "heat_mw")}


@dataclass(frozen=True)
class Suspect:
    """A cell that may be behind a miss, and how to make a study without it."""

    kind: str  # those of one kind are tried together first
    words: Message  # they follow "because" in a headline, and stand nowhere else
    place: Callable[[Study], Place]  # in a stage
    lift: Callable[[Study], Study]


@dataclass(frozen=True)
class Cause:
    """The reason that names some cells, with the misses that they are behind."""

    reason: Reason
    misses: Sequence[Miss] = ()


def cell_suspect(row: Any, column: str, value: Blank, **lifted: Any) -> Suspect:
    """A suspect for one cell of a row. `lifted` are the values that the row would have without that cell."""
    place = partial(cell_of, sheet=sheet_of(row), column=column, row=row.name)
    text = N_("{name}' {column} is {value}") if row.name.endswith("s") else N_("{name}'s {column} is {value}")
    words = message(text, name=row.name, column=term(column), value=value)
    return Suspect(column, words, place, lambda study: study.with_row(row, **lifted))


def _as_typed(value: float, column: Column) -> Blank:
    if column.year:
        return int(value)
    return message(_UNITS.get(column.unit, "{value} {unit}"), value=figure(value), unit=column.unit)


def _matters(row: Any, column: str, value: float, last: Study) -> bool:
    """Whether the rule can bear on any stage up to this one."""
    if column == "Last year":
        return last.stage.has_passed(value) and bool(row.today if isinstance(row, d.Heating) else row.size)
    if column in _HOURLY_RULES:
        return last.hourly
    sized = not isinstance(row, d.Retrofit | d.Pipe)
    offered = can_grow(last.row(type(row), row.name)) if sized else row.decision != "forbid"
    return offered and (column != "First year" or not last.calendar[0].has_reached(value))


def _rules(study: Study, last: Study) -> Iterator[Suspect]:
    for row in (*last.equipment, *last.retrofits, *last.heating, *last.pipes):
        for column in (column for column in sheet_of(row).columns if column.name in _RULES):
            value = getattr(row, column.attribute)
            if value != column.default and _matters(row, column.name, value, last):
                yield cell_suspect(row, column.name, _as_typed(value, column), **{column.attribute: column.default})
    for plant in (
        each for each in last.plants if any(s.row(d.Plant, each.name).must_run == "yes" for s in study.stages)
    ):
        yield cell_suspect(plant, "Must run", term("yes"), must_run="no")
    for district in (each for each in study.districts if not study.stage.has_reached(each.first_year)):
        if last.stage.has_reached(district.first_year):
            yield cell_suspect(district, "First year", int(district.first_year or 0), heat_use=0.0)


def _as_at_first(study: Study, course: Course) -> Callable[[Study], Study] | None:
    """A function that undoes this row of the Outlook in a stage. None if it moves only money, or a limit."""
    sheet, columns = d.sheet_named(course.target.sheet), columns_named(study.draft.own, course.target)
    if sheet is None or not columns:
        return None
    name, attribute, kind = columns[0].name, columns[0].attribute, sheet.record
    if name == "Hourly sheet":
        return lambda stage: replace(stage, timeline=study.timeline, billed_slices=study.billed_slices)
    if loads := ("electricity_mw", "max_loads") if sheet is d.ELECTRIC_LOAD else _LOADS.get(name):
        first = {load: getattr(study.timeline, load) for load in loads}
        return lambda stage: replace(stage, timeline=replace(stage.timeline, **first))
    if kind is None or name not in _PHYSICAL:
        return None
    target = course.target.row.casefold()

    def undone(row: Any) -> Any:
        if sheet_of(row) is not sheet:
            return row
        if target not in ("*", row.name.casefold(), (row.option if sheet is d.HEATING else row.name).casefold()):
            return row
        value = getattr(study.row(kind, row.name), attribute)
        return replace(row, **{attribute: value}) if isinstance(value, float | int) else row

    return lambda stage: replace(stage, rows=tuple(map(undone, stage.rows)))


def _outlook(study: Study, last: Study) -> Iterator[Suspect]:
    def suspect(course: Course, undo: Callable[[Study], Study]) -> Suspect:
        def place(stage: Study) -> Place:
            change = course.change_in(stage.stage.year or 0)
            return change.places["Value"] if change else course.target.places["Name"]

        sheet, target = d.sheet_named(course.target.sheet), course.target
        if sheet in (d.HEAT_LOAD, d.ELECTRIC_LOAD, d.HOURLY):
            words = message(N_('the Outlook\'s "{name}" changes the load'), name=course.name)
        else:
            text = N_('the Outlook\'s "{name}" changes the {column}')
            words = message(text, name=course.name, column=term(target.column or target.row))
        return Suspect("Outlook", words, place, lambda whole: whole.in_every_stage(undo))

    years = [stage.year or 0 for stage in study.calendar[: last.stage_number + 1]]
    for course in read_outlook(study.draft, study.settings.currency)[0]:
        if len({course.at(year) for year in years}) > 1 and (undo := _as_at_first(study, course)):
            yield suspect(course, undo)


@dataclass(frozen=True)
class _Inquiry:
    """Finds which suspects are behind a miss, by solving without them."""

    search: Search
    study: Study
    limits: tuple[Limit, ...]
    least: Least

    def eased(self, suspects: Sequence[Suspect]) -> list[Miss]:
        """The misses that shrink when these suspects are lifted, of the limit that gains most. May be empty."""
        study = self.study
        for suspect in suspects:
            study = suspect.lift(study)
        after = self.search.least(study, self.limits)
        if after is None or sum(miss.total for miss in after.misses) > self.least.bound * _LEFT:
            return []
        left = {miss.key: miss.total for miss in after.misses}
        gain = {miss.key: miss.total - left.get(miss.key, 0.0) for miss in self.least.misses}
        group = max(self.least.by_limit(), key=lambda misses: sum(gain[miss.key] for miss in misses))
        return [miss for miss in group if gain[miss.key] > NOISE]

    def blamed(self, suspects: list[Suspect]) -> Iterator[tuple[list[Suspect], list[Miss]]]:
        """Each suspect that matters by itself, or else the fewest that matter together; with their misses."""
        if not suspects or not (together := self.eased(suspects)):
            return
        kinds: dict[str, list[Suspect]] = defaultdict(list)
        for suspect in suspects:
            kinds[suspect.kind].append(suspect)
        parts = list(kinds.values()) if len(kinds) > 1 else [[suspect] for suspect in suspects]
        if len(parts) == 1 or (len(kinds) == 1 and len(parts) > _ONE_BY_ONE):
            yield suspects, together
            return
        alone = False
        for part in parts:
            for found in self.blamed(part):
                alone = True
                yield found
        if not alone:
            for part in parts:
                if fewer := self.eased(rest := [each for each in suspects if each not in part]):
                    suspects, together = rest, fewer
            yield suspects, together


def _because(suspects: list[Suspect], misses: list[Miss]) -> Cause:
    stage, first = misses[0].study, suspects[0]
    words = [first.words]
    words += [message("{words} ({cell})", words=s.words, cell=str(s.place(stage))) for s in suspects[1:_NAMED]]
    if len(suspects) > _NAMED:
        words.append(counted(Nn_("of {count} more such cell", "of {count} more such cells"), len(suspects) - _NAMED))
    wording = headline(misses, Listing(tuple(words)))
    return Cause(Reason(ReasonKind.CAUSE, wording, first.place(stage), misses[0].limit), misses)


def _against_held(study: Study) -> tuple[str, ...]:
    """The columns that can be to blame when a held plan falls short.

    A Last year counts only if a change has moved it, since the plan was made to get by after the others.
    """
    changed = {column.name for change in study.draft.changes for column in columns_named(study.draft, change)}
    return (*changed & {"Last year"}, "Must run", *_HOURLY_RULES)


def causes(
    search: Search, study: Study, limits: tuple[Limit, ...], least: Least, others: Sequence[Suspect] = ()
) -> list[Cause]:
    """The causes of these misses, as far as there is time. `others` are suspects beyond the rows' own cells."""
    last = study.stages[-1] if "Investment limit" in limits else least.misses[-1].study  # money is spent ahead of need
    rules = [each for each in _rules(study, last) if not search.held or each.kind in _against_held(study)]
    suspects = [*rules, *others, *_outlook(study, last)]
    hurried = replace(search, control=search.control.within(_SECONDS))
    found: list[Cause] = []
    try:
        for blamed, misses in _Inquiry(hurried, study.with_settings(gap=2.0), limits, least).blamed(suspects):
            found.append(_because(blamed, misses))
    except NoPlanError:
        wording = message(N_("The search for the cells behind this did not finish."))
        found.append(Cause(Reason(ReasonKind.UNFINISHED, wording)))
    return found
