import sys
import tempfile
import threading

import numpy as np
import psutil
import pytest
from pytest import approx

from solver import Control, NoPlanError, SolverError, read_study, solve
from solver.engine import cbc, direct
from solver.model.linear import Builder
from tests.support import flat, random_study, row, solved, write


def endless_program(columns=60):
    """A market split problem: a plan is found at once, and the proof takes days."""
    weights = np.random.default_rng(1).integers(0, 100, (7, columns)).astype(float)
    builder = Builder()
    picked, over, under = builder.choices(columns, high=1.0, integer=True), builder.choices(7), builder.choices(7)
    for at, each in enumerate(weights):
        builder.equal((picked * each).total() + (over - under)[np.array([at])], each.sum() // 2)
    return builder.program((over + under).total() + 1.0)


@pytest.fixture
def temp(tmp_path, monkeypatch):
    folder = tmp_path / "Anna Märta Berg"
    folder.mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    return folder


@pytest.fixture(params=["CBC", "HiGHS", "HiGHS apart"])
def solver(request, monkeypatch):
    if request.param == "HiGHS apart":
        monkeypatch.setattr(direct, "_SMALL", 0)
    return request.param.split()[0]


def solver_processes():
    return [each for each in psutil.Process().children(recursive=True) if each.status() != psutil.STATUS_ZOMBIE]


def test_a_run_that_hits_its_time_limit_is_not_called_optimal(solver):
    found = direct.solve(endless_program(), solver, 1e-6, Control().within(1.5))
    assert found.status == "feasible"
    assert 0.99 <= found.bound < found.objective


def test_stop_ends_the_solver_and_leaves_nothing_behind(solver, temp):
    before, control = solver_processes(), Control(on_log=lambda _: threading.Timer(0.4, control.stop).start())
    found = direct.solve(endless_program(), solver, 1e-6, control)
    assert found.status in ("feasible", "stopped")
    assert solver_processes() == before
    assert list(temp.iterdir()) == []


def test_a_space_in_the_temp_path_does_no_harm(malmo, temp):
    assert solve(malmo).solver == "CBC"
    assert list(temp.iterdir()) == []


def test_names_that_would_collide_as_variables_stay_apart(tmp_path):
    names = ["Oil-1", "Oil 1", "Oil_1", "Öl/1=x", "a" * 300]
    plants = [row(name, Type="heat source", Size=1, Running_cost=cost) for cost, name in enumerate(names)]
    plan = solved(tmp_path, flat(heat=2.5, Plants=plants))
    assert [plan.output[name][0] for name in names] == approx([1, 1, 0.5, 0, 0])


def test_highs_steps_in_where_cbc_cannot_run(malmo, monkeypatch, tmp_path):
    monkeypatch.setenv("HEATPLAN_CBC", str(tmp_path / "no such cbc"))
    assert solve(malmo).solver == "HiGHS"
    with pytest.raises(SolverError, match="CBC could not be run"):
        cbc.solve(endless_program(), 0.0, Control())


@pytest.mark.parametrize("name", ["CBC", "HiGHS"])
def test_a_killed_solver_gives_a_message(name, temp, monkeypatch):
    monkeypatch.setattr(direct, "_SMALL", 0)
    before = solver_processes()

    def kill():
        for process in (each for each in solver_processes() if each not in before):
            process.kill()

    timer = threading.Timer(1.0, kill)
    timer.start()
    with pytest.raises(SolverError, match=f"{name} ended before it was done"):
        direct.solve(endless_program(), name, 1e-6, Control().within(30))
    assert list(temp.iterdir()) == []


@pytest.mark.skipif(sys.platform == "win32", reason="needs a shell script")
def test_a_solver_that_ignores_stop_is_killed(tmp_path, monkeypatch):
    script = tmp_path / "cbc"
    script.write_text("#!/bin/sh\ntrap '' INT\necho started\nwhile :; do :; done\n")
    script.chmod(0o755)
    monkeypatch.setenv("HEATPLAN_CBC", str(script))
    control = Control(on_log=lambda _: control.stop())
    assert cbc.solve(endless_program(), 0.0, control).status == "stopped"


def test_a_time_limit_without_a_plan_says_so(example):
    with pytest.raises(NoPlanError, match="Time limit") as caught:
        solve(read_study(example("town"), ["Settings/Time limit=0.001"]))
    assert caught.value.status == "stopped"


@pytest.mark.parametrize("seed", range(10))
def test_cbc_and_highs_agree_on_random_studies(tmp_path, seed):
    path = write(tmp_path / "study.xlsx", random_study(seed))
    one, other = (solve(read_study(path, [f"Settings/Solver={name}"])) for name in ("CBC", "HiGHS"))
    assert one.status == other.status == "optimal"
    assert one.life_cycle_cost == approx(other.life_cycle_cost, rel=1e-5)
    assert one.bound <= other.life_cycle_cost + 1 and other.bound <= one.life_cycle_cost + 1
