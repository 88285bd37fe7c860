"""When what is built at a stage's start must be bought again. Times are in years from the project's start."""

import math
from collections.abc import Sequence

from solver.study.declaration import Equipment, Heating
from solver.study.study import Purchasable, Stage, Study, can_grow

INSTANT = 1e-9  # years; two times closer than this are the same


def life_of(study: Study, row: Purchasable) -> float:
    """The row's Life, which is the Project life if it gives none."""
    return row.life or study.settings.project_life


def purchase_times(stage: Stage, built: float, life: float) -> tuple[float, ...]:
    """The times within a stage at which something that was built at `built` is bought, first or again."""
    first, last = (math.ceil((time - built - INSTANT) / life) for time in (stage.start, stage.end))
    return tuple(round(built + count * life, 10) for count in range(max(first, 0), last))


def ends_at_start(stage: Stage, built: float, life: float) -> bool:
    """Whether a life ends just as the stage starts. What was built is then retired, and not bought again."""
    lives = round((stage.start - built) / life)
    return lives > 0 and abs(built + lives * life - stage.start) <= INSTANT


def year_at(study: Study, time: float) -> int:
    """The calendar year of a time in the project. Without Stages, the whole years since its start."""
    return (study.calendar[0].year or 0) + math.floor(time + INSTANT)


def barred_times(study: Study, row: Purchasable, times: tuple[float, ...]) -> tuple[float, ...]:
    """Those of the times that come after the row's Last purchase."""
    last = getattr(row, "last_purchase", None)
    return () if last is None else tuple(time for time in times if year_at(study, time) > last)


def can_serve(span: Sequence[tuple[Study, Equipment | Heating]]) -> bool:
    """Whether what is built in the first of these stages can be kept in service through them all.

    Each stage comes with its own version of the row.
    """
    first, offer = span[0]
    built, life = first.stage.start, life_of(first, offer)
    for study, row in span:
        times = purchase_times(study.stage, built, life)
        if ends_at_start(study.stage, built, life) or (times and not can_grow(row)) or barred_times(study, row, times):
            return False
    return first.stage.has_reached(offer.first_year)
