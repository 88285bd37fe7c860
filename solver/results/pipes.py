"""What each pipe carries and loses in a plan, and which are empty or overloaded."""

from dataclasses import dataclass

from solver.model.plan import Plan
from solver.model.stage_plan import StagePlan
from solver.results.diameters import nominal_size, temperatures_of
from solver.study.declaration import Pipe
from solver.study.temperatures import Temperatures

_TRACE_MW = 1e-4


@dataclass(frozen=True)
class PipeInStage:
    """One row of Pipes in one stage. Loads are those at the design temperature."""

    row: Pipe
    year: int | None
    size_mw: float  # in service, old and new
    load_mw: float
    new_pipes: int  # that are in service side by side
    laid_mw: float | None  # at this stage's start; None if nothing is
    loss_mwh: float  # a year
    network: Temperatures

    @property
    def diameter(self) -> int | None:
        """The DN of one pipe with all the size in service."""
        return nominal_size(self.size_mw if self.size_mw > _TRACE_MW else None, self.network)

    @property
    def laid_diameter(self) -> int | None:
        """The DN of the pipe that is laid at this stage's start."""
        return nominal_size(self.laid_mw, self.network)

    @property
    def in_service(self) -> bool:
        """Whether any pipe, old or new, lies in its trench."""
        return bool(self.size_mw > _TRACE_MW or self.new_pipes)

    @property
    def empty(self) -> bool:
        """Whether it carries nothing."""
        return self.load_mw < _TRACE_MW

    @property
    def overload_mw(self) -> float:
        """The load beyond its size. Only a plan that is held in another study can have any."""
        over = self.load_mw - self.size_mw
        return over if over > _TRACE_MW * max(self.size_mw, 1.0) else 0.0


def pipes_in(stage: StagePlan) -> list[PipeInStage]:
    """Every row of Pipes, in the study's order."""
    loads, counts, hours = stage.figures("pipe load"), stage.figures("new pipes"), stage.study.timeline.hours.sum()
    laid, sizes = stage.chosen("pipe laid"), stage.chosen("pipe size")
    network = temperatures_of(stage.study)
    return [
        PipeInStage(
            row, stage.year, stage.pipes[row.name], max(loads[row.name], 0.0), round(counts[row.name]),
            sizes[row.name] if laid.get(row.name, 0.0) > 0.5 else None,
            float(round(counts[row.name]) * row.length * row.loss / 1e6 * hours), network,
        )
        for row in stage.study.pipes
    ]  # fmt: skip


def trench_in_service(stage: StagePlan) -> float:
    """The metres of all the rows of Pipes that are in service."""
    return sum(each.row.length for each in pipes_in(stage) if each.in_service)


@dataclass(frozen=True)
class EmptyPipes:
    """New pipes that are in service and carry nothing: each in the first stage in which that is so."""

    pipes: tuple[PipeInStage, ...]


@dataclass(frozen=True)
class OverloadedPipes:
    """Pipes that are too small for a held plan: each in the stage in which it is most so, the worst first."""

    pipes: tuple[PipeInStage, ...]


def overloaded_pipes(plan: Plan) -> OverloadedPipes | None:
    """None if every pipe carries its load."""
    found = (each for stage in plan.stages for each in pipes_in(stage) if each.overload_mw)
    worst: dict[str, PipeInStage] = {}
    for each in sorted(found, key=lambda pipe: -pipe.overload_mw):
        worst.setdefault(each.row.name, each)
    return OverloadedPipes(tuple(worst.values())) if worst else None


def pipe_cautions(plan: Plan) -> list[EmptyPipes | OverloadedPipes]:
    """The new pipes that carry nothing, and the pipes that are too small, if there are any."""
    empty: dict[str, PipeInStage] = {}
    for each in (each for stage in plan.stages for each in pipes_in(stage)):
        if each.new_pipes and each.empty:
            empty.setdefault(each.row.name, each)
    found: list[EmptyPipes | OverloadedPipes] = [EmptyPipes(tuple(empty.values()))] if empty else []
    return [*found, *filter(None, [overloaded_pipes(plan)])]
