"""Sweeps: the study solved over a range of one or two inputs."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from solver.analysis.batch import Batch
from solver.analysis.solving import NOT_RUN, Outcome, Variant, attempt, variant_of
from solver.engine.control import Control
from solver.engine.program import Starts
from solver.errors import StudyError, refusal
from solver.results.points import Point, point_of
from solver.study.changes import Change, apply_changes, parse_change
from solver.study.study import Study
from solver.tables import limits
from solver.text.cells import CellError
from solver.text.numbers import plain_number


def _missing(outcome: Outcome) -> Point:
    return Point(outcome.status, why=outcome.why)


def _point(variant: Variant, control: Control) -> tuple[Point, Starts]:
    outcome = attempt(variant, control)
    if outcome.plan is None:
        return _missing(outcome), ()
    return point_of(outcome.plan, variant.study), () if variant.starts else outcome.plan.starts


def solve_points(stage: str, variants: Sequence[Variant], batch: Batch) -> list[Point]:
    """Solve each variant, and keep only its point.

    Of hourly years, every third is solved first and its neighbours start from it. That order is fixed, so the results
    are the same on any machine.
    """
    count, found = len(variants), dict[int, tuple[Point, Starts]]()
    grouped = count > 2 and variants[0].study.hourly
    first_of = [min(at - at % 3 + 1, count - 1) if grouped else at for at in range(count)]
    for first in (True, False):
        wave = [at for at in range(count) if (first_of[at] == at) == first]
        runs = [(variants[at] if first else replace(variants[at], starts=found[first_of[at]][1]),) for at in wave]
        results = batch.run(stage, _point, runs, before=len(found), after=count - len(found) - len(runs))
        found |= {at: result or (_missing(NOT_RUN), ()) for at, result in zip(wave, results, strict=True)}
    return [found[at][0] for at in range(count)]


@dataclass(frozen=True)
class Axis:
    """An input that is swept, and its values as they would be typed."""

    change: Change  # names the cell
    values: tuple[str, ...]

    @property
    def scaled(self) -> bool:
        """Whether the values are multiples of the study's own."""
        return self.values[0].startswith("*")

    @property
    def numbers(self) -> list[float] | None:
        """The values as numbers. None unless every one is a number."""
        try:
            return [plain_number(value.lstrip("*"), ".") for value in self.values]
        except CellError:
            return None


@dataclass(frozen=True)
class Sweep:
    """A plan for each combination of the inputs' values."""

    axes: tuple[Axis, ...]
    points: tuple[Point, ...]  # the last axis runs fastest

    @property
    def settings(self) -> list[tuple[str, ...]]:
        """The inputs' values at each point."""
        return list(itertools.product(*(axis.values for axis in self.axes)))


def parse_axis(study: Study, text: str) -> Axis:
    """Read an input to sweep: `CELL=FROM:TO:COUNT`, with `*` before FROM to scale; or `CELL=A;B;C`."""
    try:
        change = parse_change(study.draft, text)
        if unknown := apply_changes(study.draft, [replace(change, value=None)]).problems:
            raise StudyError(unknown)
        parts = str(change.value or "").split(":")
        if len(parts) != 3:
            values = [value.strip() for value in str(change.value or "").split(";") if value.strip()]
        else:
            first, last, count = (
                plain_number(part.strip().lstrip("*"), "." if "," not in part else None) for part in parts
            )
            if count != int(count) or not 2 <= count <= limits.SWEEP_POINTS:
                raise CellError(f"the number of points must be a whole number from 2 to {limits.SWEEP_POINTS:,}.")
            star = "*" if parts[0].strip().startswith("*") else ""
            if not star and parts[1].strip().startswith("*"):
                raise CellError("it runs from a value to a factor. Give two values, or two factors.")
            values = [f"{star}{value:.10g}" for value in np.linspace(first, last, int(count))]
        if len(values) < 2:
            raise CellError("give its values as FROM:TO:COUNT, such as 60:200:15, or as a list, such as 60;85;120.")
    except CellError as error:
        raise refusal(f'Cannot sweep "{text}": {error}') from None
    return Axis(change, tuple(values))


def sweep(study: Study, inputs: Sequence[str], batch: Batch) -> Sweep:
    """Solve each combination of one or two inputs, written as `parse_axis` reads them. Raises StudyError."""
    axes = tuple(parse_axis(study, text) for text in inputs)
    if len(axes) not in (1, 2) or math.prod(len(axis.values) for axis in axes) > limits.SWEEP_POINTS:
        raise refusal(f"A sweep takes one or two inputs, and at most {limits.SWEEP_POINTS:,} points in all.")
    grid = itertools.product(*([replace(axis.change, value=value) for value in axis.values] for axis in axes))
    return Sweep(axes, tuple(solve_points("Sweeping", [variant_of(study, changes) for changes in grid], batch)))
