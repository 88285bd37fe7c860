"""What changes from one plan to another, as a planner would tell it: districts, plant, retrofits and pipes.

The size of a shift is the money that it moves: by how much the present values of its rows' cost lines differ.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from enum import Enum, auto

from solver.model.plan import Plan
from solver.results.differences import Move, by_row, differences
from solver.results.district_plans import DistrictPlan, town_plan
from solver.results.district_verdicts import SEEN, verdict_of
from solver.results.measures import CLOSED
from solver.results.pipes import pipes_in
from solver.results.points import point_of
from solver.study.declaration import DISTRICT_HEAT, HEATING, PIPES, RETROFITS
from solver.study.study import sheet_of

_SAME_SIZE = 0.01  # a size that differs by a smaller share of itself, or a share by less than this, is the same
_Moved = Mapping[tuple[str, str], float]


class ShiftKind(Enum):
    """The kinds of shift, and what their `before` and `after` hold."""

    LOSES_NETWORK = auto()
    GETS_NETWORK = auto()
    OTHER_HEATING = auto()  # the names of the main options
    HEATING_YEAR = auto()  # the years in which the main option starts to grow
    HEATING_SHARE = auto()  # the shares of the main option, `heating`, in the last stage
    HEATING_MIX = auto()  # the same main option, with other shares on the way
    BUILT = auto()  # after: the size, summed over the stages
    NOT_BUILT = auto()
    RESIZED = auto()  # the sizes, summed over the stages
    BUILT_YEAR = auto()  # the years in which it is first built
    CLOSES = auto()  # after: the year, if there are stages
    STAYS_OPEN = auto()
    RETROFITTED = auto()
    NOT_RETROFITTED = auto()
    RETROFIT_EXTENT = auto()
    PIPE_LENGTH = auto()  # the metres laid
    PIPE_LAYOUT = auto()  # as many metres, but other pipes, sizes or years


@dataclass(frozen=True)
class Shift:
    """One change. Districts, or retrofits, that change alike are one shift, with the largest named first."""

    kind: ShiftKind
    names: tuple[str, ...]
    money: float
    before: float | str | None = None
    after: float | str | None = None
    heating: str = ""
    year: int | None = None  # of what is newly built, if it is all built at once


_RETROFIT_SHIFTS = {Move.ENTERS: ShiftKind.RETROFITTED, Move.LEAVES: ShiftKind.NOT_RETROFITTED}


def _money_moved(before: Plan, after: Plan) -> _Moved:
    lines: dict[tuple[str, str, str], float] = defaultdict(float)
    for sign, plan in ((-1, before), (1, after)):
        for line in plan.costs:
            lines[line.sheet, line.item, line.category] += sign * line.present_value
    moved: dict[tuple[str, str], float] = defaultdict(float)
    for (sheet, item, _category), amount in lines.items():
        moved[sheet, item] += abs(amount)
    return moved


def _has_network(district: DistrictPlan) -> bool:
    return sum(district.stages[-1].shares[row.name] for row in district.options if row.fuel == DISTRICT_HEAT) >= SEEN


def _district(old: DistrictPlan, new: DistrictPlan, money: float) -> Shift | None:
    then, now, names = verdict_of(old), verdict_of(new), (new.name,)
    if _has_network(old) != _has_network(new):
        return Shift(ShiftKind.GETS_NETWORK if _has_network(new) else ShiftKind.LOSES_NETWORK, names, money)
    if then.main and now.main and then.main.name != now.main.name:
        return Shift(ShiftKind.OTHER_HEATING, names, money, then.main.option, now.main.option)
    if now.main and abs(now.share - then.share) >= _SAME_SIZE:
        return Shift(ShiftKind.HEATING_SHARE, names, money, round(then.share, 2), round(now.share, 2), now.main.option)
    if then.start and now.start and then.start != now.start:
        return Shift(ShiftKind.HEATING_YEAR, names, money, then.start, now.start)
    shares = {stage.year: stage.shares for stage in old.stages}
    pairs = [(shares[each.year], each.shares) for each in new.stages if each.year in shares]
    pairs.append((old.stages[-1].shares, new.stages[-1].shares))
    differs = any(abs(one.get(name, 0.0) - other[name]) >= _SAME_SIZE for one, other in pairs for name in other)
    return Shift(ShiftKind.HEATING_MIX, names, money) if differs else None


def _districts(before: Plan, after: Plan, moved: _Moved) -> Iterator[Shift]:
    if not (before.study.districts and after.study.districts):
        return
    old = {each.name: each for each in town_plan(before).districts}
    for new in (each for each in town_plan(after).districts if each.name in old):
        if found := _district(old[new.name], new, sum(moved[HEATING.name, row.name] for row in new.options)):
            yield found


def _rows(before: Plan, after: Plan, moved: _Moved) -> Iterator[Shift]:
    points = point_of(before), point_of(after)
    sheets = {row.name: sheet_of(row).name for plan in (before, after) for row in plan.study.equipment}
    for found in differences(*points):
        row, names = found.row, (found.row.name,)
        if row.kind == RETROFITS.name:
            yield Shift(_RETROFIT_SHIFTS.get(found.move, ShiftKind.RETROFIT_EXTENT), names, moved[row.kind, row.name])
        elif row.kind == CLOSED:
            kind, year = (ShiftKind.CLOSES, found.after[0].year) if found.after else (ShiftKind.STAYS_OPEN, None)
            yield Shift(kind, names, moved[sheets[row.name], row.name], after=year)
    old, new = map(by_row, points)
    for name, sheet in sheets.items():
        then, now, money = old.get((sheet, name), ()), new.get((sheet, name), ()), moved[sheet, name]
        was, size = (sum(each.amount for each in actions) for actions in (then, now))
        if bool(then) != bool(now):
            yield Shift(
                ShiftKind.BUILT if now else ShiftKind.NOT_BUILT,
                (name,),
                money,
                after=size,
                year=now[0].year if now and len(now) == 1 else None,
            )
        elif now:
            if abs(size - was) > _SAME_SIZE * max(size, was):
                yield Shift(ShiftKind.RESIZED, (name,), money, was, size)
            if then[0].year and now[0].year and then[0].year != now[0].year:
                yield Shift(ShiftKind.BUILT_YEAR, (name,), money, then[0].year, now[0].year)


def _pipes(before: Plan, after: Plan, money: float) -> Iterator[Shift]:
    old, new = (
        {(e.row.name, e.year): e for stage in plan.stages for e in pipes_in(stage) if e.laid_mw is not None}
        for plan in (before, after)
    )
    was, metres = (sum(each.row.length for each in laid.values()) for laid in (old, new))
    if abs(metres - was) > _SAME_SIZE * max(metres, was):
        yield Shift(ShiftKind.PIPE_LENGTH, (), money, was, metres)
    elif old.keys() != new.keys() or any(
        abs(each.size_mw - old[key].size_mw) > _SAME_SIZE * each.size_mw for key, each in new.items()
    ):
        yield Shift(ShiftKind.PIPE_LAYOUT, (), money)


def _together(shifts: list[Shift]) -> list[Shift]:
    """Gather shifts that differ only in their names."""
    alike: dict[object, Shift] = {}
    for each in sorted(shifts, key=lambda each: -each.money):
        key = each.kind, each.before, each.after, each.heating
        so_far = alike.get(key, replace(each, names=(), money=0.0))
        alike[key] = replace(each, names=so_far.names + each.names, money=so_far.money + each.money)
    return list(alike.values())


def shifts_between(before: Plan, after: Plan) -> list[Shift]:
    """What changes from one plan to the other, the largest first.

    Pipes never come before the largest change in the districts, since they are laid for those.
    """
    moved = _money_moved(before, after)
    districts, rows = _together(list(_districts(before, after, moved))), list(_rows(before, after, moved))
    retrofits = [each for each in rows if each.kind in (*_RETROFIT_SHIFTS.values(), ShiftKind.RETROFIT_EXTENT)]
    found = [*districts, *(each for each in rows if each not in retrofits), *_together(retrofits)]
    if before.study.pipes and after.study.pipes:
        money = sum(amount for (sheet, _name), amount in moved.items() if sheet == PIPES.name)
        found += _pipes(before, after, min(money, max((each.money for each in districts), default=money)))
    return sorted(found, key=lambda each: -each.money)
