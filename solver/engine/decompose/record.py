"""The best plan and the best bound that a run of the fast method has found so far."""

from collections.abc import Sequence

import numpy as np

from solver.engine.control import Control, Progress
from solver.engine.decompose.operation import Point
from solver.engine.program import Floats, Program, Solution, relative_gap


class Record:
    """The search, the planning and the proof each enter here what they find, and the user follows it from here."""

    def __init__(self, program: Program, gap: float, control: Control) -> None:
        self.program, self.gap, self.control = program, gap, control
        self.points: Sequence[Point] = ()  # each year's part of the best plan
        self.x, self.value, self.bound = np.zeros(0), np.inf, -np.inf
        self.sketch = Solution("stopped")  # a rough plan, to fall back on

    @property
    def proven(self) -> bool:
        """Whether the best plan is within the gap of the bound."""
        return relative_gap(self.value, self.bound) <= self.gap

    def report(self, stage: str) -> None:
        """Tell the user what is being done, with the best cost and bound."""
        best = min(self.value, self.sketch.objective)
        self.control.on_progress(Progress(stage, best, self.bound))
        self.control.on_log(f"{stage}: best {best:,.0f}, bound {self.bound:,.0f}")

    def prove(self, bound: float) -> None:
        """Keep this bound if it is the highest."""
        self.bound = max(self.bound, bound)

    def fall_back_on(self, x: Floats) -> None:
        """Keep a plan with no duals, to show and to end with until a better one is offered."""
        self.sketch = Solution("feasible", x, self.program.objective(x), solver="HiGHS", method="fast")

    def offer(self, x: Floats, points: Sequence[Point]) -> None:
        """Keep this plan if it meets every balance and is no dearer than the best."""
        value = self.program.objective(x)
        if not any(point.missed for point in points) and value <= self.value + 1e-9 * abs(value):
            self.points, self.x, self.value = points, x, value
