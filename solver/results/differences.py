"""How one plan differs from another, row by row."""

from collections import defaultdict
from dataclasses import dataclass
from enum import Enum, auto

from solver.results.measures import CLOSED, Action
from solver.results.points import Point
from solver.study.declaration import HEATING, RETROFITS


class Move(Enum):
    """What has become of a row in the second plan."""

    ENTERS = auto()
    LEAVES = auto()
    OTHER_YEAR = auto()  # a plant or store is first built in another stage
    OTHER_EXTENT = auto()  # a retrofit or a way of heating has another share, thickness or timing
    CLOSES = auto()  # or closes in another year
    STAYS_OPEN = auto()


@dataclass(frozen=True)
class Difference:
    """All that each of two plans does with one row, where that is not the same."""

    move: Move
    before: tuple[Action, ...]
    after: tuple[Action, ...]

    @property
    def row(self) -> Action:
        """One of the actions, for the row's sheet, name and district."""
        return (self.before or self.after)[0]


def is_part(share: float) -> bool:
    """Whether a share falls short of the whole by more than a solver's rounding."""
    return share < 0.9995


def is_share(action: Action) -> bool:
    """Whether its amount is a share of an area or a district, and not a size."""
    return action.kind in (RETROFITS.name, HEATING.name)


def by_row(point: Point) -> dict[tuple[str, str], tuple[Action, ...]]:
    """A plan's actions in order of time, by their kind and name. Rows with only trifles come last."""
    rows: dict[tuple[str, str], tuple[Action, ...]] = defaultdict(tuple)
    for action in point.actions:
        rows[action.kind, action.name] += (action,)
    return dict(sorted(rows.items(), key=lambda each: all(action.trifle for action in each[1])))


def _coarsely(actions: tuple[Action, ...]) -> list[tuple[object, ...]]:
    """The actions rounded for comparing: shares to a whole percent, or to a tenth of one near 0 and near 100."""
    return [(a.year, a.thickness, round(a.amount, 2 if 0.01 <= a.amount < 0.995 else 3)) for a in actions]


def _move(before: tuple[Action, ...], after: tuple[Action, ...]) -> Move | None:
    if (before or after)[0].kind == CLOSED:
        return Move.STAYS_OPEN if not after else None if before == after else Move.CLOSES
    if not (before and after):
        return Move.LEAVES if before else Move.ENTERS
    if is_share(after[0]):
        return None if _coarsely(before) == _coarsely(after) else Move.OTHER_EXTENT
    return None if before[0].year == after[0].year else Move.OTHER_YEAR


def differences(before: Point, after: Point) -> list[Difference]:
    """The rows that two plans treat differently. A plant or store that only changes its size is not among them."""
    old, new = by_row(before), by_row(after)
    pairs = ((old.get(key, ()), new.get(key, ())) for key in {**new, **old})
    return [Difference(move, then, now) for then, now in pairs if (move := _move(then, now))]
