"""The study's scenarios: each with a plan of its own, and with the base plan held in it."""

from collections.abc import Sequence
from dataclasses import dataclass

from solver.analysis.batch import Batch
from solver.analysis.solving import NOT_RUN, Outcome, attempt_explained, variant_of
from solver.analysis.stress import NOT_TRIED, Trial, hold, regret, same_choices, trial_of
from solver.model.plan import Plan
from solver.results.valuation import comparable
from solver.study.changes import Change
from solver.study.declaration import BASE, SCENARIOS
from solver.study.scenarios import scenarios_of
from solver.study.study import Study

_UNASKED_YEARS = 100  # operating years solved, in all
_UNASKED_SECONDS = 60


@dataclass(frozen=True)
class Scenario:
    """A scenario's own best plan, and how the base plan fares in it."""

    name: str
    changes: tuple[str, ...]
    outcome: Outcome
    held: Trial | None = None  # of the base plan; None if there is none

    @property
    def held_cost(self) -> float | None:
        """The life-cycle cost of the base plan, held in this scenario."""
        return self.held.cost if self.held else None

    @property
    def regret(self) -> float | None:
        """How much more the base plan costs in this scenario than the scenario's own plan."""
        return regret(self.held_cost, self.outcome.plan)

    def is_on_terms_of(self, study: Study) -> bool:
        """Whether its sums can stand beside the study's: the discount rate and the project life are the same."""
        return self.outcome.plan is None or comparable(self.outcome.plan.study, study)


def most_regretted(study: Study, scenarios: Sequence[Scenario], least: float) -> Scenario | None:
    """The scenario in which keeping to the base plan costs most extra, if that is more than `least`."""
    regretted = (each for each in scenarios if (each.regret or 0.0) > least and each.is_on_terms_of(study))
    return max(regretted, key=lambda each: each.regret or 0.0, default=None)


def _stress_test(
    study: Study, base: Plan, variants: list[tuple[list[Change], Outcome]], batch: Batch
) -> list[Trial | None]:
    """Hold the base plan in each scenario. No run is needed where the scenario chose the same plan."""
    trials: list[Trial | None] = []
    runs = {}
    for at, (changes, outcome) in enumerate(variants):
        own = outcome.plan
        if own and same_choices(own, base):
            trials.append(trial_of(own))
        elif outcome.status == "failed":
            trials.append(Trial(outcome.status, None, outcome.why))
        else:
            trials.append(NOT_TRIED)
            there, more = (own.study, []) if own else (study, changes)
            runs[at] = (variant_of(there, more, held=base.held(), like=own or base), True)
    for at, trial in zip(runs, batch.run("Holding the plan in each scenario", hold, list(runs.values())), strict=True):
        trials[at] = trial or NOT_TRIED
    return trials


def quick_enough(plan: Plan) -> bool:
    """Whether the scenarios take so little time that they may be solved without being asked for."""
    study, table = plan.study, plan.study.draft.filled(SCENARIOS)
    solves = 2 * len(set(table.cells("Scenario"))) if table else 0  # its own plan, and the study's kept in it
    return (
        not study.hourly and solves * len(study.stages) <= _UNASKED_YEARS and solves * plan.seconds <= _UNASKED_SECONDS
    )


def solve_scenarios(study: Study, batch: Batch, base: Plan | None = None) -> list[Scenario]:
    """Solve the base study and each scenario. One that is infeasible or fails does not stop the rest."""
    listed = scenarios_of(study.draft)
    variants = list(listed.values()) if base else [[], *listed.values()]
    runs = [(variant_of(study, changes, like=base),) for changes in variants]
    found = batch.run("Solving scenarios", attempt_explained, runs)
    outcomes = ([Outcome(base.status, base)] if base else []) + [outcome or NOT_RUN for outcome in found]
    name = BASE
    while name in listed:
        name += " study"
    named: dict[str, list[Change]] = {name: [], **listed}
    base, solved = outcomes[0].plan, list(zip(named.values(), outcomes, strict=True))
    trials = _stress_test(study, base, solved, batch) if base else [None] * len(solved)
    return [
        Scenario(name, tuple(map(str, changes)), outcome, trial)
        for name, (changes, outcome), trial in zip(named, solved, trials, strict=True)
    ]
