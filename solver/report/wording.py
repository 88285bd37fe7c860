"""Plans, and the differences between them, in words."""

from solver.analysis.sweep import Point
from solver.report.style import number, rounded
from solver.study.study import Study, size_unit

TOO_CLOSE = "too close to call"


def thickness_text(thickness: float) -> str:
    return f"{number(thickness, 2 if round(thickness, 2) == thickness else 3)} m"


def _retrofit_name(name: str, thickness: float | None) -> str:
    return f"{name} {thickness_text(thickness)}" if thickness else name


def plan_text(study: Study, point: Point, *, sizes: bool = True) -> str:
    if point.life_cycle_cost is None:
        return point.reason
    units = {row.name: size_unit(row) for row in study.equipment}
    built = [
        f"{name} {rounded(size)} {units.get(name, '')}".strip() if sizes else name for name, size in point.new_size
    ]
    return "; ".join([*(_retrofit_name(*each) for each in point.retrofits), *built]) or "Nothing new"


def difference(before: Point, after: Point) -> str:
    """What enters and leaves between two plans."""
    if before.life_cycle_cost is None or after.life_cycle_cost is None:
        return "there is no plan" if after.life_cycle_cost is None else "there is a plan again"
    old, new = dict(before.retrofits), dict(after.retrofits)
    moves = [f"{name} goes to {thickness_text(t)}" for name, t in new.items() if t and old.get(name, t) != t]
    for verb, first, second, other in (("enters", after, before, old), ("leaves", before, after, new)):
        names = [_retrofit_name(name, t) for name, t in first.retrofits if name not in other]
        names += [name for name, _ in first.new_size if name not in dict(second.new_size)]
        moves += [f"{name} {verb}" for name in names]
    return "; ".join(moves)


def accuracy_note(study: Study) -> str:
    return (
        f" Each cost is within {rounded(study.gap * 100, 2)}% of the cheapest possible; smaller differences are "
        f"{TOO_CLOSE}." * study.hourly
    )
