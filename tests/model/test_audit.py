from dataclasses import replace

import pytest

from solver import SolverError, read_study, solve
from solver.engine import direct
from solver.model.audit import faults
from tests.support import random_study, solved


def test_the_check_finds_each_kind_of_fault(tmp_path):
    plan = solved(tmp_path, random_study(2, hours=48))
    assert faults(plan) == []
    spoilt = {
        "electricity balance": replace(plan, purchase=plan.purchase + 0.01),
        "heat balance": replace(plan, output={**plan.output, "Backup": plan.output["Backup"] - 50}),
        "capacity of Backup": replace(plan, output={**plan.output, "Backup": plan.output["Backup"] + 100}),
        "level of Tank": replace(plan, level={**plan.level, "Tank": plan.level["Tank"] + 500}),
        "new size of Pump": replace(plan, new_size={**plan.new_size, "Pump": 31}),
        "Export limit": replace(plan, export=plan.export + 9),
        "cost works out": replace(plan, life_cycle_cost=plan.life_cycle_cost * 0.999),
        "do not add up": replace(plan, costs=plan.costs[1:]),
        "minimum load": replace(plan, study=plan.study.with_row(plan.study.plants[3], size=1e4, minimum_load=90)),
        "CO2 cap": replace(plan, study=plan.study.with_settings(co2_cap=1.0)),
    }
    for rule, wrong in spoilt.items():
        assert any(rule in fault for fault in faults(wrong)), rule


def test_a_wrong_answer_from_a_solver_is_never_shown(example, monkeypatch):
    true = direct.with_duals
    monkeypatch.setattr(direct, "with_duals", lambda *given: replace(found := true(*given), x=found.x * 0.99))
    with pytest.raises(SolverError, match="failed heatplan's check"):
        solve(read_study(example("malmo")))
