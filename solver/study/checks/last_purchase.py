"""A Last purchase that leaves a forced row no plan."""

from dataclasses import replace
from typing import Any

from solver.errors import Problem
from solver.study.checks.heating_supply import left_of_today
from solver.study.declaration import District, Equipment, Heating
from solver.study.lives import can_serve, life_of, purchase_times
from solver.study.study import Study, can_grow, sheet_of

Span = list[tuple[Study, Any]]


def _unserved_share(span: Span) -> Study | None:
    """The first stage in which no purchase can supply a forced share of Heating. None if all are supplied."""
    for count, (stage, row) in enumerate(span, 1):
        needed = stage.stage.has_reached(row.first_year) and row.max_share / 100 > left_of_today(stage, row) + 1e-6
        if needed and not any(can_serve(span[at:count]) for at in range(count)):
            return stage
    return None


def _unserved_size(span: Span) -> Study | None:
    """The same for a forced size. No new one can be built until the life of the one before has ended."""
    holding: list[int] = []  # the stages whose vintage may be the one in service
    for now, (stage, row) in enumerate(span):
        if not (can_grow(row) and stage.stage.has_reached(row.first_year) and row.max_new_size):
            continue
        due = (purchase_times(stage.stage, span[at][0].stage.start, life_of(stage, row)) for at in holding)
        candidates = [*holding, now] if not holding or any(due) else holding
        holding = [at for at in candidates if can_serve(span[at : now + 1])]
        if not holding:
            return stage
    return None


def _unserved(study: Study, row: Equipment | Heating, **changed: Any) -> Study | None:
    span: Span = [(stage, stage.row(type(row), row.name)) for stage in study.stages]
    span = [(stage, replace(each, **changed)) for stage, each in span]
    if isinstance(row, Heating):
        since = study.row(District, row.district).first_year
        return _unserved_share([(stage, each) for stage, each in span if stage.stage.has_reached(since)])
    return _unserved_size(span)


def forced_too_long(study: Study) -> list[Problem]:
    """An error for each forced row that could be kept in service but for its Last purchase."""
    rows: tuple[Equipment | Heating, ...] = (*study.equipment, *study.heating)
    problems: dict[object, Problem] = {}
    for row in (row for row in rows if row.decision == "force" and row.last_purchase is not None):
        if (stage := _unserved(study, row)) and not _unserved(study, row, last_purchase=None):
            place = study.place(sheet_of(row), "Last purchase", row.name)
            words = (
                f'"{row.name}" is forced, but cannot serve the stage from {stage.stage.year} unless it is bought after '
                f"its Last purchase, {row.last_purchase:.0f}. Make that year later, or set Decision to optimise."
            )
            problems.setdefault(place, Problem(place, words))
    return list(problems.values())
