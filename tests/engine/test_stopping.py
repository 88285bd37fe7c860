"""Stop does not wait for the fast method's threads, and changing an LP while HiGHS solves it ends the process."""

import threading
from contextlib import contextmanager
from dataclasses import replace
from datetime import datetime

import pytest

from solver import Control, read_study, solve
from solver.engine import direct
from solver.engine.decompose import fast
from solver.engine.decompose.planning import Planning
from solver.engine.decompose.run import Run
from solver.engine.decompose.sketch import sketch
from solver.engine.decompose.threads import AbandonedError
from solver.engine.decompose.variants import Variant, Variants
from solver.engine.highs import Highs
from solver.model.build import Question, build
from solver.model.hints import hints_for
from solver.model.year import BALANCES
from tests.engine.test_fast import as_if_long, in_short_periods, study_of
from tests.support import row, write


@contextmanager
def stopped_in_a_solve(monkeypatch, control):
    """Stop comes while another thread has begun an LP. That LP must then be left alone."""
    busy, touched, done, run = [], [], threading.Event(), Highs.run

    def held_up(self):
        if threading.current_thread() is not threading.main_thread():
            busy.append(self)
            control.stop()
            done.wait(20)
        return run(self)

    def watched(method):
        return lambda self, *values: touched.append(method.__name__) if self in busy else method(self, *values)

    with monkeypatch.context() as patch:
        patch.setattr(Highs, "run", held_up)
        for name in ("bound", "restore"):
            patch.setattr(Highs, name, watched(getattr(Highs, name)))
        try:
            yield
        finally:
            done.set()
            assert busy and touched == []


def model_of(question):
    model = build(replace(question, soft=frozenset(BALANCES)))
    return model, hints_for(model, Control())


def test_stop_during_the_first_rough_plan(tmp_path, monkeypatch):
    as_if_long(monkeypatch)
    (model, hints), control = model_of(in_short_periods(tmp_path, monkeypatch, 1)), Control()

    def interrupted(*arguments):
        with stopped_in_a_solve(monkeypatch, control):
            return sketch(*arguments)

    monkeypatch.setattr("solver.engine.decompose.run.sketch", interrupted)
    assert fast.solve(model.program, hints, 1e-4, control).status == "stopped"


def test_stop_during_a_break_even_that_holds_hours_off(tmp_path, monkeypatch):
    (model, hints), control = model_of(Question(study_of(tmp_path, 3, 48))), Control()
    variants = Variants(model.program, hints, control)
    with stopped_in_a_solve(monkeypatch, control), pytest.raises(AbandonedError):
        variants.relaxed(Variant(shut=model.switches[0].on[:3]), 1.0)


def test_stop_before_a_second_plan_is_begun_keeps_the_first(tmp_path):
    wasteful = study_of(tmp_path, 1, 48, "Hourly/*/Price=-500", "Storage/*/Max new size=10")
    (model, hints), control = model_of(Question(wasteful)), Control()
    run = Run(model.program, hints, 1e-4, control)
    periods, chosen = run.search()
    run.plan(periods, chosen)
    run.planning = Planning(run.record, periods, chosen)
    control.stop()
    found = run.solution()
    assert found.found and found.objective == pytest.approx(run.record.value)


def test_a_stopped_plan_never_gives_the_penalty_as_a_marginal_cost(tmp_path):
    """The boiler is only just large enough, so one MW more in the peak would miss the balance."""
    hours = [{"Time": datetime(2023, 1, 1, hour), "Heat": 10 + hour % 7} for hour in range(24)]
    sheets = {
        "Settings": {"Discount rate": 0, "Project life": 10, "Time resolution": "hourly"},
        "Hourly": hours,
        "Plants": [row("Boiler", Type="boiler", Running_cost=20, Size=16 - 5e-7)],
    }
    control = Control(lambda progress: progress.has_plan and control.stop())
    plan = solve(read_study(write(tmp_path / "study.xlsx", sheets)), control=control)
    assert plan.marginal_heat is None or plan.marginal_heat.max() < 100


def test_stop_leaves_a_modest_run_of_a_batch_behind(tmp_path, monkeypatch):
    """It is solved in this process, where HiGHS may not look for Stop at once."""
    model, control, ended = build(Question(study_of(tmp_path, 1, 48))), Control(), threading.Event()
    monkeypatch.setattr(direct, "_SMALL", 0)
    assert direct.solve(model.program, "HiGHS", 0.01, control.quiet()).status == "optimal"
    monkeypatch.setattr("solver.engine.highs.solve", lambda *_: (control.stop(), ended.wait(20)))
    assert direct.solve(model.program, "HiGHS", 0.01, control.quiet()).status == "stopped"
    ended.set()
