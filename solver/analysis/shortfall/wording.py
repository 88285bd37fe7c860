"""Misses in a planner's words: when, by how much, and in which cell the figure stands."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from solver.analysis.shortfall.misses import NOISE, Miss
from solver.errors import Place, Reason
from solver.model.limits import MILLION
from solver.model.year import Limit
from solver.study.changes import apply_changes
from solver.study.declaration import OUTLOOK
from solver.study.outlook import read_outlook
from solver.study.study import Study
from solver.tables.columns import Sheet
from solver.text.language import N_, Nn_
from solver.text.messages import Blank, Listing, Message, Month, Number, counted, dated, figure, message, whole
from solver.warning_kinds import ReasonKind

_LISTED = 12
_MW, _GWH = N_("{value} MW"), N_("{value} GWh/year")
_UNITS: dict[Limit, str] = {
    "heating short": N_("{value}%"),
    "CO2 cap": N_("{value} t/year"),
    "Min use": _GWH,
    "Max use": _GWH,
    "Renewable target": _GWH,
    "Investment limit": N_("{value} {currency}"),
}
_MISSED: dict[Limit, str] = {  # each fills the blank {miss} of a headline
    "heat short": N_("{amount} too little heat"),
    "heat surplus": N_("{amount} too much heat"),
    "electricity short": N_("{amount} too little electricity"),
    "electricity surplus": N_("{amount} too much electricity"),
    "heating short": N_("{amount} of {name} without heating"),
    "pipe short": N_("{amount} more to carry than the pipe {name} can"),
    "Heat peak": N_("{amount} too little for the Heat peak"),
    "Spare plant": N_("{amount} too little for the Heat peak with the largest unit out"),
    "Import limit": N_("{amount} more to buy than the Import limit allows"),
    "CO2 cap": N_("{amount} more CO2 than the CO2 cap allows"),
    "Min use": N_("{amount} less use for {name} than its Min use"),
    "Max use": N_("{amount} more need for {name} than its Max use"),
    "Renewable target": N_("{amount} too little renewable heat for the Renewable target"),
    "Investment limit": N_("{amount} more to invest than the Investment limit allows"),
}
_HEADLINES = {  # by whether the miss grows, and whether its causes are known
    (False, False): (N_("There is {miss}."), N_("{when} there is {miss}.")),
    (False, True): (N_("There is {miss}, because {causes}."), N_("{when} there is {miss}, because {causes}.")),
    (True, False): ("", N_("{when} there is {miss}, rising to {most} in {year}.")),
    (True, True): ("", N_("{when} there is {miss}, rising to {most} in {year}, because {causes}.")),
}
# Each within a sentence, and at its start.
_IN_STAGES = N_("in the stages {years}"), N_("In the stages {years}")
_FROM = N_("from {first}"), N_("From {first}")
_IN_YEAR = N_("in {first}"), N_("In {first}")
_FROM_TO = N_("from {first} to {last}"), N_("From {first} to {last}")
_UNBALANCED: dict[Limit, tuple[str, str]] = {  # {extent} is one of those in `when_unbalanced`
    "heat short": (N_("Heat is short {extent}."), N_("In {when}, heat is short {extent}.")),
    "heat surplus": (N_("Heat is in surplus {extent}."), N_("In {when}, heat is in surplus {extent}.")),
    "electricity short": (N_("Electricity is short {extent}."), N_("In {when}, electricity is short {extent}.")),
    "electricity surplus": (
        N_("Electricity is in surplus {extent}."),
        N_("In {when}, electricity is in surplus {extent}."),
    ),
}


def amount(value: float) -> Number:
    """A blank for a result: with one decimal, or with two digits if it is small."""
    return Number(float(value), "fixed", 1) if value >= 1 else figure(value, 2)


def with_unit_of(limit: Limit, value: Number, study: Study) -> Blank:
    """A figure in the unit in which a limit's misses are told."""
    if limit == "Investment limit" and not study.settings.currency:
        return value
    return message(_UNITS.get(limit, _MW), value=value, currency=study.settings.currency)


def during(misses: Sequence[Miss], *, opening: bool = False) -> Message | None:
    """Such as `from 2040`, to stand within a sentence or at its `opening`. None in a study of one stage."""
    calendar, numbers = misses[0].study.calendar, sorted({miss.study.stage_number for miss in misses})
    if len(calendar) == 1:
        return None
    years = [stage.year or 0 for stage in calendar]
    if numbers[-1] - numbers[0] >= len(numbers):
        return message(_IN_STAGES[opening], years=Listing(tuple(years[number] for number in numbers), _LISTED - 1))
    first = years[numbers[0]]
    if numbers[-1] == len(calendar) - 1:
        return message(_FROM[opening], first=first)
    last = years[numbers[-1] + 1] - 1
    return message((_IN_YEAR if first == last else _FROM_TO)[opening], first=first, last=last)


def cell_of(study: Study, sheet: Sheet, column: str, row: str = "") -> Place:
    """Where this stage's figure stands: in the Outlook, if that gives it."""
    draft, year = study.draft, study.stage.year
    courses, _ = read_outlook(draft, study.settings.currency)
    if moves := [change for course in courses if year and (change := course.change_in(year))]:
        overriding = [change for change in draft.changes if not str(change.value).startswith("*")]
        table = apply_changes(draft.own, [*moves, *overriding]).tables.get(sheet)
        names = [" ".join(name.split()) for name in table.row_names()] if table and row else [""]
        field = table.find(column) if table and row in names else None
        origin = field.changed.get(names.index(row)) if field else None
        if origin and origin.place.sheet == draft.tables[OUTLOOK].title:
            return origin.place
    return study.place(sheet, column, row)


def _size(miss: Miss) -> Number:
    """A miss rounded as it is shown, so that two which read alike are equal."""
    if miss.limit == "CO2 cap":
        return whole(np.ceil(miss.worst - NOISE))
    if miss.limit == "Investment limit":
        return whole(round(miss.worst * MILLION))
    size = miss.worst * (100 if miss.limit == "heating short" else 1)
    return replace(amount(size), value=round(size, 1) if size >= 1 else float(f"{size:.2g}"))


def headline(misses: Sequence[Miss], causes: Listing | None = None) -> Message:
    """Such as `From 2040 there is 9.0 MW too little heat.`, for the misses of one limit."""
    first, worst = misses[0], max(misses, key=lambda miss: miss.worst)
    size, most = (with_unit_of(miss.limit, _size(miss), miss.study) for miss in (first, worst))
    if np.ptp(first.amounts) > NOISE:
        size = message(N_("up to {amount}"), amount=size)
    return dated(
        _HEADLINES[_size(worst).value != _size(first).value, causes is not None],
        during(misses, opening=True),
        miss=message(_MISSED[first.limit], amount=size, name=first.name),
        most=most,
        year=worst.study.stage.year or 0,
        causes=causes or "",
    )


def missed(misses: Sequence[Miss], place: Place | None = None) -> Reason:
    """The `headline` as a reason, at the cell of the limit if it has one."""
    return Reason(ReasonKind.MISS, headline(misses), place, misses[0].limit)


def _periods(miss: Miss, most: int) -> Iterator[Message]:
    """The extent of a miss in each of its worst periods, and then in the rest."""
    mw, timeline = miss.amounts, miss.study.timeline
    where = np.flatnonzero(mw > NOISE)
    worst = sorted(sorted(where.tolist(), key=lambda index: -round(float(mw[index]), 6))[:most])
    for at in worst:
        if miss.limit in ("heat short", "heat surplus") and miss.study.monthly_heat_balance:
            yield message(N_("by {mw} MW in {month}"), mw=amount(mw[at]), month=Month(at + 1))
        else:
            month, period = Month(int(timeline.month[at])), timeline.period[at]
            yield message(N_("by {mw} MW in {month} ({period})"), mw=amount(mw[at]), month=month, period=period)
    if len(where) > most:
        less = Nn_("in {count} more period, by less", "in {count} more periods, by less")
        as_much = Nn_("in {count} more period, by as much", "in {count} more periods, by as much")
        yield counted(less if mw[where].min() < mw[worst].min() - NOISE else as_much, len(where) - most)


def _hours(miss: Miss) -> Message:
    mw, timeline = miss.amounts, miss.study.timeline
    where = np.flatnonzero(mw > NOISE)
    forms = Nn_(
        "in {count} hour of {months}: by up to {mw} MW, on {time}",
        "in {count} hours of {months}: by up to {mw} MW, on {time}",
    )
    months = Listing(tuple(map(Month, dict.fromkeys(timeline.month[where].tolist()))))
    return counted(forms, len(where), months=months, mw=amount(mw.max()), time=timeline.times[int(mw.argmax())])


def when_unbalanced(miss: Miss) -> list[Reason]:
    """The periods or hours in which a balance cannot hold."""
    year = miss.study.stage.year if len(miss.study.calendar) > 1 else None
    extents = [_hours(miss)] if miss.study.hourly else _periods(miss, 3 if year else _LISTED)
    wordings = (dated(_UNBALANCED[miss.limit], year, extent=extent) for extent in extents)
    return [Reason(ReasonKind.UNBALANCED, wording, limit=miss.limit) for wording in wordings]
