"""Scenarios: each one's own plan, and the base plan held in it."""

from collections.abc import Sequence

from solver.analysis.findings import Findings
from solver.analysis.no_regret import plans_that_count
from solver.analysis.scenarios import Scenario, quick_enough, solve_scenarios
from solver.errors import NoPlanError
from solver.model.plan import Plan
from solver.report.declared.analysis import Analysis, Basis, Command, Question, Window, Wish
from solver.report.pages.analyses.scenarios import scenario_section
from solver.report.paper.scenarios import scenario_parts
from solver.report.payloads.plan import Json, outcome_json, whole
from solver.report.payloads.purchases import overload_json
from solver.report.payloads.variants import no_regret_json, valued_json
from solver.report.words.changes import changes_text
from solver.study import declaration
from solver.study.study import Study


def _scenario(study: Study, scenario: Scenario, base: Plan | None) -> Json:
    return {
        "name": scenario.name,
        "changes": list(scenario.changes),
        "changes_in_words": changes_text(study, scenario.changes),
        **outcome_json(scenario.outcome),
        **valued_json(study, scenario.outcome.plan, base),
        "held_cost": whole(scenario.held_cost),
        "held_reasons": list(scenario.held.reasons) if scenario.held else [],
        "held_overload": overload_json(scenario.held.overloaded if scenario.held else None),
        "regret": whole(scenario.regret),
    }


def _json(findings: Findings, scenarios: Sequence[Scenario]) -> Json:
    return {
        "scenarios": [_scenario(findings.study, each, scenarios[0].outcome.plan) for each in scenarios],
        "no_regret": no_regret_json(plans_that_count(findings.study, scenarios)[0]),
    }


def _failure(scenarios: Sequence[Scenario]) -> NoPlanError | None:
    if any(each.outcome.plan for each in scenarios):
        return None
    infeasible = scenarios[0].outcome.status == "infeasible"
    return NoPlanError("infeasible" if infeasible else "stopped", ["Neither the study nor any scenario has a plan."])


def _has_scenarios(study: Study) -> bool:
    return study.draft.filled(declaration.SCENARIOS) is not None


SCENARIOS = Analysis[Sequence[Scenario]](
    "scenarios",
    run=lambda asked: solve_scenarios(asked.study, asked.batch, asked.findings.plan),
    page=lambda findings, scenarios: scenario_section(findings.study, scenarios),
    chapter=scenario_parts,
    json=_json,
    command=Command(
        "scenarios",
        "solve the study and each of its scenarios",
        with_solve="also solve the scenarios",
        remarks=lambda scenarios: (
            f'Scenario "{each.name}": {why}' for each in scenarios for why in each.outcome.reasons
        ),
        failure=_failure,
    ),
    window=Window(
        Question.WHAT_ELSE,
        "Scenarios",
        "Scenarios",
        "Solve scenarios",
        "Solving scenarios",
        "Press Solve scenarios to set each variant in the workbook's sheet Scenarios beside the study.",
        offered=lambda asked: _has_scenarios(asked.study),
    ),
    basis=Basis.SCENARIOS,
    rank=20,
    wish=Wish(
        "scenarios", lambda findings: findings.scenarios is None and _has_scenarios(findings.study), quick_enough
    ),
    plans=lambda scenarios: [(f"Scenario: {each.name}", each.outcome.plan) for each in scenarios[1:]],
)
