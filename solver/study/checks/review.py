"""All that is wrong with a study that can be read: what `check` and the window list."""

from solver.errors import Problem, StudyError
from solver.study.assemble import in_order
from solver.study.checks.heating_supply import heating_shortfalls
from solver.study.checks.plausibility import max_load_left
from solver.study.futures import future_problems
from solver.study.scenarios import in_scenario, scenario_problems, scenarios_of
from solver.study.study import Study


def _variant_problems(study: Study) -> list[Problem]:
    problems = scenario_problems(study)
    try:
        scenarios = scenarios_of(study.draft)
    except StudyError:
        return problems
    told = {problem.place for problem in problems}  # a future that is a faulty scenario has the same faults
    problems += [problem for problem in future_problems(study) if problem.place not in told]
    for name, changes in scenarios.items() if not study.hourly else ():
        problems += [in_scenario(name, each) for each in max_load_left(study.draft, changes)]
    return problems


def all_problems(study: Study) -> tuple[Problem, ...]:
    """Every warning, after the errors of Scenarios and Futures, which leave the study itself fit to solve."""
    return in_order([*_variant_problems(study), *study.warnings, *heating_shortfalls(study)])
