"""What is declared of an analysis."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any, Generic, TypeVar

from solver.analysis.batch import Batch
from solver.analysis.findings import Findings
from solver.analysis.optimum import Method
from solver.analysis.typical_figures import Uncertain
from solver.errors import NoPlanError
from solver.model.plan import Plan
from solver.report.blocks import Section
from solver.report.paper.parts import Part
from solver.report.payloads.plan import Json
from solver.study.study import Study

Result = TypeVar("Result")


@dataclass(frozen=True)
class Request:
    """What an analysis is run on, and with which options."""

    findings: Findings  # the study, with its plan and the analyses so far
    batch: Batch = field(default_factory=Batch)
    options: Mapping[str, Any] = field(default_factory=dict)  # by name
    # The catalogue stands above this layer, so whoever asks hands in how to find a study's typical figures.
    uncertain_figures: Callable[[Study, float], Sequence[Uncertain]] = lambda study, percent: ()
    method: Method = "auto"
    shown: bool = True  # a person will read the results, and not only a program their JSON
    saved: bool = False  # they go into a workbook

    @property
    def study(self) -> Study:
        """The study that is asked about."""
        return self.findings.study

    @property
    def plan(self) -> Plan:
        """The study's own plan. An analysis whose basis is PLAN is never run without one."""
        return self.findings.solved_plan


@dataclass(frozen=True)
class Amount:
    """An option that is a number: `--name N` in the command, and a spin box in the window."""

    name: str
    help: str
    default: float  # an int, if it must be whole
    label: str  # as a screen reader names the box
    span: tuple[int, int]  # of the box
    suffix: str = ""
    caption: str = ""  # before the box


@dataclass(frozen=True)
class Switch:
    """An option of the command that is given or not."""

    name: str
    help: str


@dataclass(frozen=True)
class Words:
    """An option of the command that is text. With `many` its value is a list."""

    name: str
    help: str
    metavar: str
    many: bool = False
    required: bool = False
    positional: bool = False


@dataclass(frozen=True)
class Command(Generic[Result]):
    """An analysis at the command line."""

    name: str
    about: str
    with_solve: str = ""  # the help of `solve --NAME`, which is offered if this is given
    check: Callable[[Request], object] = lambda _: None  # refuses bad options before anything is solved
    asked: Callable[[Request], bool] = lambda _: True  # whether the flags ask for it, where that is optional
    plan_pages: Callable[[Plan], Iterable[Section]] | None = None  # printed in place of the Summary
    solves_plan: bool = True  # False if the study's own plan is solved only when a file is saved
    own_plan: Callable[[Request], Findings] | None = None  # runs it, if its plan is shown in place of the study's
    remarks: Callable[[Result], Iterable[str]] = lambda _: ()  # for standard error
    failure: Callable[[Result], NoPlanError | None] = lambda _: None  # ends the command with this error


class Question(Enum):
    """The planner's question under which the window lists a page."""

    HOW_SURE = "How sure is it?"
    WHAT_ELSE = "What else could be?"


@dataclass(frozen=True)
class Window:
    """An analysis in the window. Pages of one topic are tabs."""

    question: Question
    topic: str
    title: str
    button: str
    doing: str  # shown while it runs
    about: str  # shown until it has been run
    offered: Callable[[Request], object] = lambda _: True  # whether a study has this page


@dataclass(frozen=True)
class Wish:
    """Declares that a report wants an analysis, even if the planner has not asked for it."""

    name: str  # as in "The report can have scenarios."
    lacking: Callable[[Findings], bool]  # whether it is still to be made
    quick: Callable[[Plan], bool]  # whether it can be made without asking the planner to wait


class Basis(Enum):
    """What an analysis is worked out from, and so which changes make it out of date."""

    PLAN = auto()  # the study's plan, which it needs
    AGAINST_PLAN = auto()  # the study, and it is told against the plan if there is one
    STUDY = auto()  # the study alone
    SCENARIOS = auto()  # the study, with its sheets Scenarios and Futures

    @property
    def of_plan(self) -> bool:
        """Whether the result holds only for the plan that the study had when it was made."""
        return self in (Basis.PLAN, Basis.AGAINST_PLAN)


@dataclass(frozen=True, eq=False)
class Analysis(Generic[Result]):
    """A question that is answered by solving again. `page`, `chapter` and `json` get its findings and result."""

    name: str  # of its result in Findings, and in saved workbooks
    run: Callable[[Request], Result]
    page: Callable[[Findings, Result], Section]  # in the window, the workbook and the terminal
    chapter: Callable[[Findings, Result], Sequence[Part]]  # its part of "What could change the answer"
    json: Callable[[Findings, Result], Json]  # keys are a promise: add to them, never rename or remove
    command: Command[Result]
    window: Window
    basis: Basis = Basis.PLAN
    options: Sequence[Amount | Switch | Words] = ()
    rank: int = 100  # the lowest comes first in that chapter
    told_elsewhere: bool = False  # another chapter tells it, as long as it is of the recommended plan
    wish: Wish | None = None
    plans: Callable[[Result], Iterable[tuple[str, Plan | None]]] = lambda _: ()  # by name, for the window to show
    plan_to_show: Callable[[Result], str] | None = None  # the one that it shows after the run
    keeps_fuller: bool = True  # a run that was stopped does not replace one that came further

    @property
    def defaults(self) -> dict[str, Any]:
        """The options' values when none are given."""
        return {each.name: each.default if isinstance(each, Amount) else () for each in self.options}
