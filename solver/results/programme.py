"""A plan's steps gathered as a person would tell them: one item for all that is alike and starts in the same year."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from itertools import accumulate

from solver.model.plan import Plan
from solver.results.district_verdicts import SEEN
from solver.results.outlays import Invested
from solver.results.steps import Built, Ended, Installed, Laid, Retrofitted, Step, Why, steps_of
from solver.study.declaration import DISTRICT_HEAT, Equipment, Heating, Retrofit

LEAD_YEARS = 3  # from the decision on a plant or a network to its first heat; an assumption of ours
_MOSTLY = 0.9  # work that is spread over stages is told as done once this much of it is
_MINOR = 0.02  # of the districts' heat


class Deed(Enum):
    """What an item does. Items of the same year come in this order."""

    CONNECT = auto()  # districts to the network
    INSTALL = auto()  # heating in the buildings
    RENEW = auto()  # a way of heating, for no more of a district than has it today
    BUILD = auto()
    LAY = auto()
    RETROFIT = auto()
    CLOSE = auto()  # early
    RETIRE = auto()  # what is worn out, which needs no decision


@dataclass(frozen=True)
class Item:
    """One thing to do. Its years are those in which stages start, and None in a study without Stages."""

    deed: Deed
    first: int | None
    last: int | None
    names: tuple[str, ...]  # of the districts, retrofits or pipes, or the one plant; the largest first
    amounts: tuple[float, ...]  # of each: GWh of heat a year, m², metres, or a size
    invested: Invested = Invested()  # noqa: RUF009 (it is frozen)
    way: str = ""  # of heating or of retrofitting the districts in `names`
    equipment: Equipment | None = None
    partly: bool = False  # the heating ends up serving less than half of each district
    minor: bool = False  # too small to be named in a summary

    @property
    def amount(self) -> float:
        """The sum of `amounts`."""
        return sum(self.amounts)


def _span(years: Sequence[int | None], amounts: Sequence[float]) -> tuple[int | None, int | None]:
    """From the first of the years until the work is mostly done."""
    sums = list(accumulate(amounts))
    return years[0], next(year for year, done in zip(years, sums, strict=True) if done >= _MOSTLY * sums[-1])


def merged(items: Iterable[Item], alike: Callable[[Item], Hashable]) -> list[Item]:
    """One item for all those that give the same `alike`, in the order of the first of each."""
    groups: dict[Hashable, list[Item]] = defaultdict(list)
    for item in items:
        groups[alike(item)].append(item)
    found = []
    for own in groups.values():
        amounts: dict[str, float] = defaultdict(float)
        for name, amount in (pair for each in own for pair in zip(each.names, each.amounts, strict=True)):
            amounts[name] += amount
        names = tuple(sorted(amounts, key=lambda name: -round(amounts[name], 6)))
        first, last = min(each.first or 0 for each in own), max(each.last or 0 for each in own)
        whole = replace(own[0], first=first or None, last=last or None, names=names)
        sums = Invested.of(each.invested for each in own)
        found.append(replace(whole, amounts=tuple(map(amounts.__getitem__, names)), invested=sums))
    return found


def _heating_item(plan: Plan, years: Sequence[int | None], steps: Sequence[Installed]) -> Item:
    row: Heating = steps[0].row
    shares, piped = [stage.heating[row.name] for stage in plan.stages], row.fuel == DISTRICT_HEAT
    grows = max(shares) > row.today / 100 + SEEN or not row.today
    first, last = _span(years, [each.share for each in steps])
    if grows and first:  # what is bought later only replaces what wears out
        nearly = row.today / 100 + _MOSTLY * (max(shares) - row.today / 100)
        last = max(first, next(s.year or 0 for s, share in zip(plan.stages, shares, strict=True) if share >= nearly))
    return Item(
        (Deed.CONNECT if piped else Deed.INSTALL) if grows else Deed.RENEW,
        first,
        last,
        (row.district,),
        (sum(each.heat_gwh for each in steps),),
        Invested.of(each.invested for each in steps),
        way="" if piped and grows else row.option,
        partly=shares[-1] < 0.5 - 1e-6,
    )


def _place_and_way(plan: Plan, retrofit: str) -> tuple[str, str]:
    """The two halves of a name like `Old town: Wall insulation`. Any other name is returned whole, with no way."""
    building = plan.study.row(Retrofit, retrofit).building
    if retrofit.startswith(f"{building}: ") and any(each.name == building for each in plan.study.districts):
        return building, retrofit.removeprefix(f"{building}: ")
    return retrofit, ""


def _items_of_row(plan: Plan, dated: Sequence[tuple[int | None, Step]]) -> Iterator[Item]:
    """Of one row's steps. Each purchase of plant or pipe is a decision of its own."""
    trifle, sums = all(step.trifle for _, step in dated), [s.invested for _, s in dated if not isinstance(s, Ended)]
    told = [(year, step) for year, step in dated if trifle or not step.trifle]
    years, whole = [year for year, _ in told], Invested.of(sums)
    if installed := [step for _, step in told if isinstance(step, Installed)]:
        yield replace(_heating_item(plan, years, installed), invested=whole, minor=trifle)
    elif areas := [step.area_m2 for _, step in told if isinstance(step, Retrofitted)]:
        name, way = _place_and_way(plan, told[0][1].row.name)
        yield Item(Deed.RETROFIT, *_span(years, areas), (name,), (sum(areas),), whole, way, minor=trifle)
    for year, step in dated:
        names = (step.row.name,)
        if isinstance(step, Built):
            yield Item(Deed.BUILD, year, year, names, (step.size,), step.invested, "", step.row, minor=step.trifle)
        elif isinstance(step, Laid):
            yield Item(Deed.LAY, year, year, names, (step.row.length,), step.invested, minor=step.trifle)
        elif isinstance(step, Ended):
            deed, when = Deed.CLOSE if step.why is Why.CLOSED else Deed.RETIRE, year and (step.year or year)
            yield Item(deed, when, when, names, (step.size,), equipment=step.row, minor=step.trifle)


def programme_of(plan: Plan) -> list[Item]:
    """All that the plan does, by year. The items' investments add up to the plan's."""
    by_row: dict[tuple[type, str], list[tuple[int | None, Step]]] = defaultdict(list)
    for stage, steps in zip(plan.stages, steps_of(plan), strict=True):
        for step in steps:
            by_row[type(step.row), step.row.name].append((stage.year, step))
    items = merged(
        (item for dated in by_row.values() for item in _items_of_row(plan, dated)),
        lambda each: (each.deed, each.first, each.way, each.partly, each.minor, each.equipment and each.names),
    )
    least = _MINOR * sum(district.heat_use for district in plan.study.districts)
    items = [replace(each, minor=True) if each.partly and 0 < each.amount < least else each for each in items]
    return sorted(items, key=lambda each: (each.first or 0, each.deed.value, -each.invested.outlay))


def over_years(items: Iterable[Item]) -> list[Item]:
    """The items, with one for all the years of each plant, lesser heating or retrofit of districts, and of pipes."""

    def alike(item: Item) -> Hashable:
        repeats = item.partly or item.deed in (Deed.BUILD, Deed.LAY) or (item.deed is Deed.RETROFIT and item.way)
        return (item.deed, item.way, item.minor, item.equipment and item.names) if repeats else id(item)

    return merged(items, alike)


def decide_by(plan: Plan, item: Item) -> int | None:
    """The year until which a decision on the item can wait. None if it cannot, as up to the study's Commit until."""
    start, until = plan.stages[0].year, plan.study.settings.commit_until
    if item.first is None or start is None or (until is not None and item.first <= until):
        return None
    year = item.first - (LEAD_YEARS if item.deed in (Deed.CONNECT, Deed.BUILD, Deed.LAY) else 1)
    return year if year > start else None
