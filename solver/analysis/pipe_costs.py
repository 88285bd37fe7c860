"""The cells that hold the cost of one district's pipes, for Firmness to move."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from solver.model.plan import Plan
from solver.study.declaration import DISTRICT_HEAT, HEATING, PIPES, District, Heating, Pipe
from solver.study.pipe_tree import PipeTree, can_lay
from solver.study.study import Study, can_grow


class InHeating:
    """A district's pipe cost where its rows of district heat hold it."""

    def __init__(self, study: Study, options: Sequence[Heating]) -> None:
        offered = [row.name for row in options if row.fuel == DISTRICT_HEAT]
        rows = [row for stage in study.stages for name in offered if can_grow(row := stage.row(Heating, name))]
        self.mains = any(row.fixed_investment for row in rows)
        self.field = "fixed_investment" if self.mains else "investment"
        self.rows = [row for row in rows if getattr(row, self.field)]
        self.names = {row.name for row in self.rows}

    def as_it_stands(self, option: Heating) -> tuple[str, float]:
        """The column that holds the cost, and the cost."""
        first = next((row for row in self.rows if row.name == option.name), self.rows[0])
        return "Fixed investment" if self.mains else "Investment", getattr(first, self.field)

    def paid(self, plan: Plan) -> float:
        """The present value of what the plan pays of this cost."""
        own = (each for each in plan.payments if each.sheet == HEATING.name and each.name in self.names)
        return sum(each.present_value for each in own if bool(each.part) == self.mains)

    def priced(self, row: Any, factor: float) -> Any:
        """Any row of the study, with this cost multiplied. An infinite factor forbids new pipes."""
        if not isinstance(row, Heating) or row.name not in self.names or row.investment is None:
            return row
        if math.isinf(factor):
            return replace(row, decision="forbid")
        return replace(row, **{self.field: getattr(row, self.field) * factor})


class InPipes:
    """A district's pipe cost where it is the Cost of the rows of Pipes that serve it alone, and are not forced."""

    def __init__(self, study: Study, district: str) -> None:
        own = [each for each in PipeTree(study).own_pipes(study.row(District, district)) if each.decision != "force"]
        versions = (stage.row(Pipe, pipe.name) for stage in reversed(study.stages) for pipe in own)
        self.first = {pipe.name: pipe for pipe in versions if can_lay(pipe) and pipe.cost and pipe.length}
        self.rows = list(self.first.values())

    def as_it_stands(self, _option: Heating) -> tuple[str, float]:
        """The column that holds the cost, and what laying them all once costs by it."""
        return "Cost", sum(pipe.length * (pipe.cost or 0.0) for pipe in self.rows)

    def paid(self, plan: Plan) -> float:
        """The present value of what the plan pays of this cost."""
        total = 0.0
        for each in (p for p in plan.payments if p.sheet == PIPES.name and p.name in self.first and p.outlay):
            then = [stage for stage in plan.study.stages if stage.stage.start <= each.time][-1].row(Pipe, each.name)
            total += each.present_value * then.length * (then.cost or 0.0) / each.outlay
        return total

    def priced(self, row: Any, factor: float) -> Any:
        """Any row of the study, with this cost multiplied. An infinite factor forbids new pipes."""
        if not isinstance(row, Pipe) or row.name not in self.first or row.cost is None:
            return row
        if math.isinf(factor):
            return replace(row, decision="forbid")
        return replace(row, cost=row.cost * factor)


def pipe_cost_of(study: Study, options: Sequence[Heating]) -> InPipes | InHeating:
    """Where the pipe cost stands for the district that has these Heating rows."""
    own = InPipes(study, options[0].district)
    return own if own.rows else InHeating(study, options)
