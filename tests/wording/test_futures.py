"""What is said of scenarios, and of one plan for many futures."""

import math
from dataclasses import replace

import pytest
from pytest import approx

from solver import read_study, solve
from solver.analysis.batch import Batch
from solver.analysis.rivals import compared
from solver.analysis.robust import robust_plan
from solver.analysis.scenarios import Scenario
from solver.analysis.solving import Outcome
from solver.report.blocks import Table
from solver.report.pages.analyses.robust import robust_section
from solver.report.pages.analyses.scenarios import scenario_section
from solver.report.words.robust import steering_text
from tests.facts import KEUR
from tests.futures import gas_town
from tests.report.test_comparisons import tables, words
from tests.support import write


@pytest.mark.parametrize(
    ("share", "remark"),
    [(0.9, "It is not proven the cheapest. The gap is 10%."), (-math.inf, "It is not proven the cheapest.")],
)
def test_a_stopped_scenario_is_listed_with_or_without_a_bound(malmo, share, remark):
    plan = solve(malmo)
    stopped = replace(plan, status="feasible", bound=plan.life_cycle_cost * share - 1)
    section = scenario_section(malmo, [Scenario("Base", (), Outcome("feasible", stopped))])
    table = next(block for block in section.blocks if isinstance(block, Table))
    assert any(str(cell).endswith(remark) for cell in table.rows[0])


def test_a_robust_plan_says_what_it_buys(tmp_path):
    section = robust_section(
        compared(robust_plan(read_study(write(tmp_path / "a.xlsx", gas_town())), Batch()), Batch())
    )
    assert words(section).startswith(
        "This plan costs 1,372.0 kEUR more than the base plan if things go as the study assumes and 3,884.0 kEUR "
        'less in "Dear". Weighed by the probabilities, it costs 1,256.0 kEUR less.'
    )
    assert tables(section)["Plans against futures"]["The base plan"]["In Dear"] == approx(7884)


def test_a_future_of_probability_0_that_steers(tmp_path):
    robust = robust_plan(read_study(write(tmp_path / "a.xlsx", gas_town(0, Caution=50))), Batch())
    assert steering_text(robust, KEUR) == (
        'The future "Dear" has a probability of 0, but steers the plan. The plan must meet every future that is '
        "listed, and Caution weighs the dearest, however unlikely. That raises the expected cost by 1,372.0 kEUR. "
        "A future that is not to count must be left out of the study's futures."
    )
