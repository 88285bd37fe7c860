"""A plan, with whichever analyses have been made of it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from solver.analysis.solving import Outcome
from solver.model.plan import Plan
from solver.study.study import Study

if TYPE_CHECKING:
    from solver.analysis.firmness import Firmness
    from solver.analysis.robust import Robust
    from solver.analysis.scenarios import Scenario
    from solver.analysis.thresholds import BreakEven
    from solver.analysis.what_if import WhatIf


@dataclass(frozen=True, init=False)
class Findings:
    """All that is known of a study. Results may be given by name: `Findings(study, plan, tornado=found)`."""

    study: Study
    plan: Plan | None  # a study with no plan of its own may still have scenarios or a sweep
    today: Outcome | None
    future: str | None  # if `plan` is the robust one: the future that it is run in
    behind: Findings | None  # if `plan` is the robust one: the findings with the study's own plan
    results: Mapping[str, Any]  # by the name of the analysis

    def __init__(
        self, study: Study, plan: Plan | None = None, today: Outcome | None = None, *, future: str | None = None,
        behind: Findings | None = None, results: Mapping[str, Any] | None = None, **more: Any,
    ) -> None:  # fmt: skip
        made = {name: result for name, result in {**(results or {}), **more}.items() if result is not None}
        vars(self).update(study=study, plan=plan, today=today, future=future, behind=behind, results=made)

    @property
    def analysed(self) -> bool:
        """Whether any analysis has been made."""
        return bool(self.results)

    @property
    def own(self) -> Findings:
        """The findings with the study's own plan: these, unless a robust plan stands in its place."""
        return self.behind or self

    @property
    def solved_plan(self) -> Plan:
        """The plan, where there must be one."""
        assert self.plan is not None
        return self.plan

    @property
    def as_solved(self) -> Plan | None:
        """The plan, with the cost that was minimised and its bound: of a robust plan, those of all futures."""
        return self.robust.as_one(self.future) if self.robust and self.future else self.plan

    @property
    def doing_nothing(self) -> Plan | None:
        """The plan of doing nothing, if it was found and is not the plan itself."""
        return self.today.plan if self.today and self.today.plan is not self.plan else None

    @property
    def commit_until(self) -> float | None:
        """If the plan is the robust one: the year after which its steps are those of one future."""
        return self.robust.commit_until if self.robust and self.future else None

    def with_results(self, results: Mapping[str, Any]) -> Findings:
        """A copy with these results added or replaced, by name. A result of None takes one away."""
        return replace(self, results={**self.results, **results})

    def in_future(self, name: str | None = None) -> Findings:
        """The findings with the robust plan, as it is run in one future, in place of the study's own plan."""
        own = self.own
        if own.robust is None:
            return own
        future = own.robust.future(name)
        return Findings(
            own.study, future.plan, future.today, future=future.name, behind=own, robust=own.robust,
            scenarios=own.scenarios,
        )  # fmt: skip

    def reportable(self) -> Findings:
        """A copy without any What if that was refused or stopped. One with no feasible plan stays."""
        if self.behind:
            return replace(self, behind=self.behind.reportable())
        return self.with_results({"what_if": None}) if self.what_if and not self.what_if.answered else self

    def same_results(self, other: Findings) -> bool:
        """Whether both hold the very same plan and results."""
        names = {*self.results, *other.results}
        return self.plan is other.plan and all(self.results.get(name) is other.results.get(name) for name in names)

    # The results that pages and chapters other than their own draw on.

    @property
    def break_evens(self) -> Sequence[BreakEven] | None:
        """The break-evens of the study's own plan, if they have been found."""
        return self.results.get("break_evens")

    @property
    def firmness(self) -> Sequence[Firmness] | None:
        """How firm the verdict is, for each district that has been tested."""
        return self.results.get("firmness")

    @property
    def robust(self) -> Robust | None:
        """The one plan for all futures, if it has been found."""
        return self.results.get("robust")

    @property
    def scenarios(self) -> Sequence[Scenario] | None:
        """The scenarios, with the base study first, if they have been solved."""
        return self.results.get("scenarios")

    @property
    def what_if(self) -> WhatIf | None:
        """The last What if that was tried."""
        return self.results.get("what_if")
