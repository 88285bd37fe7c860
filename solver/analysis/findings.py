"""A plan, with whichever analyses have been made of it."""

from collections.abc import Sequence
from dataclasses import dataclass

from solver.analysis.break_even import BreakEven
from solver.analysis.front import Step
from solver.analysis.scenarios import Scenario
from solver.analysis.solving import Outcome
from solver.analysis.sweep import Sweep, Tornado
from solver.analysis.what_if import WhatIf
from solver.model.plan import Plan
from solver.study.study import Study


@dataclass(frozen=True)
class Findings:
    study: Study
    plan: Plan | None = None  # a study with no plan of its own may still have scenarios or a sweep
    today: Outcome | None = None
    break_evens: Sequence[BreakEven] | None = None
    what_if: WhatIf | None = None
    scenarios: Sequence[Scenario] | None = None
    sweep: Sweep | None = None
    tornado: Tornado | None = None
    front: Sequence[Step] | None = None
