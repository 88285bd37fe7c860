"""The years in which a first study may build."""

from collections.abc import Iterable, Sequence

from solver.catalogue.countries import Curve

_STEP = 5  # plans are made for 2030, 2035 and so on
_LEEWAY = 2  # years by which a stage may come late without a warning
_LONGEST_LAST = 7  # years
_MUCH = 0.14  # of a price's highest value: a little less than the drift within a stage that is warned of


def _drifts(curve: Curve, first: int, span: range, last: int) -> bool:
    moves = [abs(curve.at(year) - curve.at(span.start)) for year in span]
    return sum(moves) / len(moves) > _MUCH * max(abs(curve.at(year)) for year in range(first, last + 1))


def stage_years(
    start: int, years: int, step: int | None, needed: Iterable[int], endings: Iterable[int], paths: Sequence[Curve]
) -> tuple[int, ...]:
    """The stages' first years: every `step` years, or else the round years.

    `needed` are years in which a target starts, and `endings` those in which some plant is gone. A stage in which one
    of the `paths` moves much is cut in two.
    """
    end = start + years
    if step:
        stages = set(range(start, end, step))
    else:
        rounds = range(start - start % _STEP + _STEP, end, _STEP)
        stages = {start, *(year for year in rounds if year <= 2045 or end - year + _STEP > _LONGEST_LAST)}
    stages |= {year for year in needed if start < year < end}
    for year in sorted({year for year in endings if start < year < end}, reverse=True):
        if min(each for each in (*stages, end) if each >= year) - year > (_LEEWAY if step else 0):
            stages.add(year)
    while True:
        spans = map(range, ordered := sorted(stages), [*ordered[1:], end])
        long = [
            s for s in spans if len(s) > _LEEWAY + 1 and any(_drifts(path, start, s, ordered[-1]) for path in paths)
        ]
        if not long:
            return tuple(ordered)
        stages |= {span[len(span) // 2] for span in long}
