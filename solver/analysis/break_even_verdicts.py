"""Which kind of verdict a break-even gives on the price that is quoted. The words are in report/words."""

import math
from dataclasses import dataclass
from enum import Enum, auto

from solver.analysis.thresholds import BreakEven
from solver.study.declaration import Equipment

_ROUGH = 0.05  # of the factor


class Kind(Enum):
    """The kinds of verdict. Those with OR are for hourly studies: what is proven, and what may hold beyond that."""

    TOO_LATE = auto()  # no stage starts in or after its First year
    FAILED = auto()
    NEEDED = auto()  # there is no plan without it
    COSTS_NOTHING = auto()  # its net investment is not above 0
    NEVER = auto()
    WITHIN_GAP = auto()  # it would pay, but saves less than the plan's gap
    CHEAPER = auto()
    DEARER = auto()
    TIMES = auto()
    TIMES_OR_MORE = auto()
    TIMES_OR_FAR_MORE = auto()
    DEARER_OR_MORE = auto()
    DEARER_OR_TIMES = auto()
    AS_IT_IS_OR_DEARER = auto()
    AS_IT_IS_OR_TIMES = auto()
    CHEAPER_OR_AS_IT_IS = auto()
    CHEAPER_OR_LESS = auto()
    NEVER_OR_AS_IT_IS = auto()
    NEVER_OR_CHEAPER = auto()

    @property
    def has_price(self) -> bool:
        """Whether there is a price at which the row enters or leaves the plan."""
        return self not in (Kind.TOO_LATE, Kind.FAILED, Kind.NEEDED, Kind.COSTS_NOTHING, Kind.NEVER)


@dataclass(frozen=True)
class Verdict:
    """A row pays up to a factor on its price between `low` and `high`, which are equal if one figure is told."""

    kind: Kind
    low: float = 0.0
    high: float = 0.0
    rough: bool = False  # one figure is told, though the gap leaves it uncertain


def _between(low: float, high: float) -> Kind:
    """The kind of verdict for a factor that is only known to lie between two bounds."""
    least, most = math.floor(low * 100), math.ceil(high * 100)  # in percent, as they are told
    if low >= 2:
        return Kind.TIMES_OR_MORE if high < 3 * low else Kind.TIMES_OR_FAR_MORE
    if least > 100:
        return Kind.DEARER_OR_MORE if high < 2 else Kind.DEARER_OR_TIMES
    if low >= 1:
        return Kind.AS_IT_IS_OR_DEARER if high < 2 else Kind.AS_IT_IS_OR_TIMES
    if least > 0:
        return Kind.CHEAPER_OR_AS_IT_IS if most >= 100 else Kind.CHEAPER_OR_LESS
    return Kind.NEVER_OR_AS_IT_IS if most >= 100 else Kind.NEVER_OR_CHEAPER


def verdict_of(found: BreakEven) -> Verdict:
    """Classify a break-even. It is a range if the factor is rough, or if it is unproven whether it pays today."""
    price, factor = found.price, found.price.factor
    if found.too_late or found.failure:
        return Verdict(Kind.TOO_LATE if found.too_late else Kind.FAILED)
    if factor is None:
        return Verdict(Kind.NEEDED if found.cost_out is None else Kind.COSTS_NOTHING)
    low, high, rough = price.at_least, price.at_most, price.accuracy > _ROUGH * factor
    if factor == 0 and not high:
        return Verdict(Kind.NEVER)
    if found.row.decision == "optimise" and not found.chosen and factor > 1:
        return Verdict(Kind.WITHIN_GAP, factor, factor)
    if low is not None and high is not None and (rough or low <= 1 <= high):
        return Verdict(_between(low, high), low, high)
    return Verdict(Kind.CHEAPER if factor < 1 else Kind.DEARER if factor < 2 else Kind.TIMES, factor, factor, rough)


def held_back_by_pace(found: BreakEven) -> bool:
    """Whether a row that does not pay at its Pace would lower the plan's cost if it were all done at once."""
    paced = not isinstance(found.row, Equipment) and found.row.pace is not None
    return (
        paced and (found.price.factor or 0) < 1 and (found.cost_in or 0) < 0 and not (found.chosen or found.too_close)
    )
