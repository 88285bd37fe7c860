from dataclasses import replace

import pytest

from solver import SolverError, read_study, solve
from solver.engine import direct
from solver.model.audit import faults
from tests.support import random_study, solved, with_first_stage


def with_flow(plan, name, role, by):
    (stage,) = plan.stages
    flows = [replace(f, mw=f.mw + by) if (f.name, f.role) == (name, role) else f for f in stage.flows]
    readings = {**stage.readings, "output": {n: mw + by * (n == name) for n, mw in stage.output.items()}}
    return with_first_stage(plan, flows=tuple(flows), readings=readings)


def test_the_check_finds_each_kind_of_fault(tmp_path):
    plan = solved(tmp_path, random_study(2, hours=48))
    (stage,) = plan.stages
    assert faults(plan) == []
    levels = {**plan.level, "Tank": plan.level["Tank"] + 500}
    spoilt = {
        "electricity balance": with_flow(plan, "Grid", "bought", 0.01),
        "heat balance": with_flow(plan, "Backup", "made", -50),
        "capacity of Backup": with_flow(plan, "Backup", "made", 100),
        "level of Tank": with_first_stage(plan, readings={**stage.readings, "level": levels}),
        "new size of Pump": with_first_stage(plan, choices={**stage.choices, ("new size", "Pump", 0, 0): 31}),
        "Export limit": with_flow(plan, "Grid", "sold", 9),
        "own electricity": with_flow(plan, "Grid", "sold", 90),
        "one way of Tank": with_flow(with_flow(plan, "Tank", "charge", 1), "Tank", "discharge", 1),
        "cost works out": replace(plan, life_cycle_cost=plan.life_cycle_cost * 0.999),
        "do not add up": with_first_stage(plan, costs=stage.costs[1:]),
        "minimum load": with_first_stage(
            plan, study=plan.study.with_row(plan.study.plants[3], size=1e4, minimum_load=90)
        ),
        "CO2 cap": with_first_stage(plan, study=plan.study.with_settings(co2_cap=1.0)),
    }
    for rule, wrong in spoilt.items():
        assert any(rule in fault for fault in faults(wrong)), rule


def test_a_wrong_answer_from_a_solver_is_never_shown(example, monkeypatch):
    true = direct.with_duals
    monkeypatch.setattr(direct, "with_duals", lambda *given: replace(found := true(*given), x=found.x * 0.99))
    with pytest.raises(SolverError, match="failed heatplan's check"):
        solve(read_study(example("malmo")))
