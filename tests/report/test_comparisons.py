import math
from dataclasses import replace

import pytest

from solver import solve
from solver.analysis.scenarios import Scenario
from solver.analysis.solving import Outcome
from solver.report.blocks import Table
from solver.report.comparisons import scenario_section


@pytest.mark.parametrize(("share", "remark"), [(0.9, "(not proven: gap 10%)"), (-math.inf, "(not proven)")])
def test_a_stopped_scenario_is_listed_with_or_without_a_bound(malmo, share, remark):
    plan = solve(malmo)
    stopped = replace(plan, status="feasible", bound=plan.life_cycle_cost * share - 1)
    section = scenario_section(malmo, [Scenario("Base", (), Outcome("feasible", stopped))])
    table = next(block for block in section.blocks if isinstance(block, Table))
    assert any(str(cell).endswith(remark) for cell in table.rows[0])
