"""Every plan here has passed the independent check, since `solve` returns no other."""

import itertools
import random
import re
from dataclasses import replace
from datetime import datetime, timedelta

import numpy as np
import pytest
from pytest import approx

from solver import Control, read_study, solve
from solver.analysis import optimum
from solver.engine.decompose import fast, joins, lifting, subperiods
from solver.engine.decompose.commitment import long_enough
from solver.engine.decompose.periods import Periods
from solver.engine.decompose.run import Run
from solver.engine.decompose.schedule import scheduled
from solver.model import hints
from solver.model.audit import faults, faults_of_all
from solver.model.build import Question, build
from solver.model.hints import hints_for
from solver.model.netting import netted
from solver.model.readout import plans_from
from solver.model.year import BALANCES
from solver.study.futures import futures_of
from tests.random_studies import question_of, random_sheets
from tests.support import random_study, row, solved, write


def study_of(folder, seed, hours, *changes, on_off=True):
    return read_study(write(folder / "study.xlsx", random_study(seed, hours, on_off)), changes)


def as_if_long(monkeypatch):
    for module in ("hints", "planning"):
        monkeypatch.setattr(f"solver.engine.decompose.{module}.QUICK_HOURS", 0)


def fast_alone(study, gap):
    model, log = build(Question(study, soft=frozenset(BALANCES))), []
    control = Control(on_log=log.append)
    found = fast.solve(model.program, hints_for(model, control), gap, control)
    return plans_from(model, netted(model, found), 0)[0], " ".join(log)


@pytest.mark.parametrize("seed", range(10))
def test_the_bound_never_exceeds_the_direct_optimum(tmp_path, seed):
    study = study_of(tmp_path, seed, 48, "Settings/Gap=0.001")
    plan, _ = fast_alone(study, 1e-4)
    best = solve(study, method="direct")
    assert faults(plan) == []
    assert plan.bound <= best.life_cycle_cost * (1 + 1e-8)
    assert best.bound * (1 - 1e-8) <= plan.life_cycle_cost <= best.life_cycle_cost * 1.03


@pytest.mark.parametrize("seed", [3, *(pytest.param(seed, marks=pytest.mark.slow) for seed in (5, 9))])
def test_windows_raise_the_bound_but_not_past_the_optimum(tmp_path, monkeypatch, seed):
    monkeypatch.setattr(lifting, "BOUND_HOURS", 9)
    monkeypatch.setattr(subperiods, "PLAN_HOURS", 12)
    changes = ["Plants/CHP/Minimum load=80", "Plants/CHP/Start cost=900", "Plants/CHP/Size=25", "Fuels/Gas/Price=30"]
    study = study_of(tmp_path, seed, 60, *changes, "Settings/Gap=0.001", "Storage/*/Max new size=10")
    monkeypatch.setattr(joins, "PERIOD_HOURS", 40)
    plan, log = fast_alone(study, 1e-6)
    before, after = (
        float(bound.replace(",", "")) for bound in re.findall(r"Raising the bound: \S+ \S+ bound (\S+)", log)
    )
    assert "Improving" in log and after > before
    assert faults(plan) == []
    assert plan.bound <= solve(study, method="direct").life_cycle_cost * (1 + 1e-8)


@pytest.mark.parametrize("seed", range(3))
def test_a_co2_cap_is_met_and_priced_as_in_the_whole_model(tmp_path, seed):
    sheets = random_study(seed, 72, on_off=False)
    changes = ["Retrofits/*/Max share=100", "Settings/Gap=0.001"]
    changes.append(f"Settings/CO2 cap={solved(tmp_path, sheets, *changes).co2 * 0.97:.0f}")
    quick, whole = (solved(tmp_path, sheets, *changes, method=method) for method in ("auto", "direct"))
    assert quick.method == "fast"
    assert quick.life_cycle_cost == approx(whole.life_cycle_cost, rel=1e-5)
    assert quick.bound <= whole.life_cycle_cost * (1 + 1e-8)
    assert quick.implied_co2_price == approx(whole.implied_co2_price, rel=0.05)


def in_short_periods(folder, monkeypatch, seed):
    """A town with every rule, cut so fine that levels, limits, starts and ramps all cross from period to period."""
    for module, name, hours in (
        (joins, "PERIOD_HOURS", 16),
        (lifting, "BOUND_HOURS", 4),
        (subperiods, "PLAN_HOURS", 8),
    ):
        monkeypatch.setattr(module, name, hours)
    features = {
        "stages": 1 + seed % 2,
        "futures": seed % 4 == 2,
        "limits": True,
        "plant_rules": True,
        "districts": seed % 3 == 0,
    }
    changes = ["Storage/Tank/Hours to fill=100"] * (seed % 5 == 0) + ["Settings/Gap=0.05"]
    study = read_study(write(folder / "study.xlsx", random_sheets(seed, 32, **features)), changes)
    return Question(study, futures_of(study) if features["futures"] else ())


@pytest.mark.parametrize("seed", [0, *(pytest.param(seed, marks=pytest.mark.slow) for seed in (2, 3, 4, 8, 12, 14))])
def test_periods_never_prove_more_than_the_direct_optimum(tmp_path, monkeypatch, seed):
    question = in_short_periods(tmp_path, monkeypatch, seed)
    model = build(replace(question, soft=frozenset(BALANCES)))
    found = fast.solve(model.program, hints_for(model, Control()), 1e-4, Control())
    best = optimum.answer(question, Control(), "direct")
    assert best.objective * 0.9 < found.bound <= best.objective * (1 + 1e-7)
    assert model.program.holds(found.x, 1e-4) and found.objective >= best.bound * (1 - 1e-7)
    broken = faults_of_all(plans_from(model, netted(model, found), 0))
    assert [fault for fault in broken if "one way" not in fault] == []  # that rule is added when it is seen broken


@pytest.mark.parametrize("seed", range(5))
def test_rounding_keeps_the_least_run_and_stop_times(seed):
    regret = np.random.default_rng(seed).normal(size=200)
    pattern = long_enough(regret, 5, 3)
    runs = [
        (state, len(list(run)))
        for state, run in itertools.groupby(np.roll(pattern, -1 - np.diff(pattern).nonzero()[0][0]))
    ]
    assert len(runs) > 10 and all(length >= (5 if state else 3) for state, length in runs)
    assert list(long_enough(np.repeat([1.0, -1, 1], [6, 2, 6]), 3, 1)).count(1) == 3


def test_the_whole_model_closes_a_gap_that_the_fast_method_leaves(tmp_path):
    plan = solve(study_of(tmp_path, 3, 48, "Plants/CHP/Minimum load=80", "Plants/CHP/Size=30", "Settings/Gap=0.0001"))
    assert (plan.method, plan.status) == ("fast, then direct", "optimal")


def test_stop_keeps_the_best_plan_so_far(tmp_path):
    study = study_of(tmp_path, 3, 48, "Plants/CHP/Minimum load=80", "Plants/CHP/Size=30", "Settings/Gap=0.0001")
    seen = []
    control = Control(lambda progress: progress.has_plan and (seen.append(progress), control.stop()))
    plan = solve(study, control=control)
    assert plan.status == "feasible"
    assert plan.life_cycle_cost == approx(seen[0].best)
    assert plan.bound < plan.life_cycle_cost


def test_cbc_solves_hourly_studies_too(tmp_path, monkeypatch):
    monkeypatch.setattr(optimum, "_LONG", 24)
    plan, other = (solve(study_of(tmp_path, 1, 72, f"Settings/Solver={name}")) for name in ("CBC", "HiGHS"))
    assert (plan.solver, plan.status) == ("CBC", "optimal") and plan.method.startswith("rounding")
    assert plan.bound <= other.life_cycle_cost + 1 and other.bound <= plan.life_cycle_cost + 1


@pytest.mark.slow
def test_the_hourly_example_is_solved_by_the_fast_method(example):
    plan = solve(read_study(example("hourly")))
    assert (plan.status, plan.method, len(plan.purchase)) == ("optimal", "fast", 8760)
    assert plan.new_size["Heat pump"] > 0 and plan.new_size["Hot water tank"] > 0


@pytest.mark.parametrize("seed", [1, 4, 14])
def test_a_long_run_has_a_plan_to_keep_before_the_choices_are_made(tmp_path, monkeypatch, seed):
    as_if_long(monkeypatch)
    seen = []
    control = Control(lambda progress: progress.has_plan and (seen.append(progress), control.stop()))
    found = optimum.answer(in_short_periods(tmp_path, monkeypatch, seed), control, marginal=True)
    assert seen[0].stage == "Choosing what to build" and found.objective == approx(seen[0].best)
    assert found.plans[0].status == "feasible" and found.plans[0].marginal_heat is None


def test_a_limit_that_is_far_from_reached_is_worth_nothing(tmp_path, monkeypatch):
    monkeypatch.setattr(joins, "PERIOD_HOURS", 24)
    as_if_long(monkeypatch)
    plan = solve(study_of(tmp_path, 1, 72, "Settings/CO2 cap=1e7"))
    (cap,) = (each for each in plan.stages[0].limits if each.limit == "CO2 cap")
    assert plan.method == "fast" and cap.room > 1e6 and cap.worth == 0


def test_a_master_without_a_bottom_is_not_taken_for_one_without_a_choice(tmp_path):
    model = build(Question(study_of(tmp_path, 1, 48), soft=frozenset(BALANCES)))
    owner = Periods(model.program, hints_for(model, Control()), Control())
    master = owner.start(lambda: None)[0].master
    endless = np.full(master.count, np.inf)
    assert master.whole(-endless, endless, 1.0).status == "stopped"
    assert master.whole(np.ones(master.count) * 9, np.ones(master.count) * 9, 1.0).status == "infeasible"


def test_at_half_of_the_time_limit_a_plan_is_made_and_then_the_search_goes_on(tmp_path, monkeypatch):
    study, log = study_of(tmp_path, 1, 72), []
    best = solve(study, method="direct")
    monkeypatch.setattr(Control, "seconds_left", property(lambda _: 40.0 if "Choosing" in " ".join(log) else 100.0))
    monkeypatch.setattr(
        hints, "_guess", lambda model, _: (0 * model.program.cost, np.zeros(len(model.program.row_low)))
    )
    model = build(Question(study, soft=frozenset(BALANCES)))
    found = fast.solve(model.program, hints_for(model, Control()), study.gap, Control(on_log=log.append))
    assert re.search("Choosing .*Checking .*Choosing .*Checking", " ".join(log))
    assert 0.98 * best.life_cycle_cost < found.bound <= best.life_cycle_cost < found.objective * 1.005


def with_new_on_off_plant(folder, monkeypatch, seed):
    """Stages, renewals and pipes, with a boiler and a CHP to be sized that have a minimum load and a start cost."""
    as_if_long(monkeypatch)
    monkeypatch.setattr(joins, "PERIOD_HOURS", 12)
    monkeypatch.setattr(lifting, "BOUND_HOURS", 3)
    monkeypatch.setattr(subperiods, "PLAN_HOURS", 8)
    chance = random.Random(seed)
    sheets = random_sheets(seed, 24, stages=2, districts=True, purchases=True, pipes=True, limits=seed % 4 == 3)
    for name, own, investment in (
        ("New boiler", row(Type="boiler", Efficiency=1.1), chance.uniform(50, 300)),
        ("New CHP", row(Type="CHP", Efficiency=1.05, Heat_per_electricity=2), chance.uniform(200, 900)),
    ):
        sheets["Plants"].append(
            own
            | row(name, Fuel="Gas", Size=0, Investment=investment, Max_new_size=chance.uniform(8, 40))
            | row(Life=chance.choice((7, 12, 30)), Fixed_investment=chance.choice((0, 1e5)))
            | row(Minimum_load=chance.uniform(40, 90), Start_cost=chance.uniform(20, 300))
        )
    return question_of(folder, sheets, "Settings/Gap=0.05")


@pytest.mark.parametrize("seed", [0, *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(1, 8))])
def test_new_on_off_plant_gets_a_true_bound_and_a_sound_plan(tmp_path, monkeypatch, seed):
    question = with_new_on_off_plant(tmp_path, monkeypatch, seed)
    model = build(replace(question, soft=frozenset(BALANCES)))
    found = fast.solve(model.program, hints_for(model, Control()), 5e-4, Control())
    best = optimum.answer(question, Control(), "direct", tidy=False)
    assert best.objective * 0.9 < found.bound <= best.objective * (1 + 1e-7)
    assert model.program.holds(found.x, 1e-4) and found.objective >= best.bound * (1 - 1e-7)
    broken = faults_of_all(plans_from(model, netted(model, found), 0))
    assert [fault for fault in broken if "one way" not in fault] == []


def test_the_choices_leave_out_a_trifle_that_hardly_pays(tmp_path, monkeypatch):
    """0.01 MW of new boiler would save 0.01 × 8,760 × (11 − 10) a year and cost 50, of a total of 876,000."""
    as_if_long(monkeypatch)
    sheets = {
        "Settings": {"Discount rate": 0, "Project life": 1, "Time resolution": "hourly", "Gap": 0.5},
        "Hourly": [{"Time": datetime(2023, 1, 1) + timedelta(hours=hour), "Heat": 10} for hour in range(24)],
        "Plants": [
            row("Old", Type="boiler", Running_cost=10, Size=9.99),
            row("New", Type="boiler", Running_cost=10, Investment=5, Life=1),
            row("Spare", Type="boiler", Running_cost=11, Size=10),
        ],
    }
    question = question_of(tmp_path, sheets)
    assert optimum.answer(question, Control(), "direct", tidy=False).plans[0].new_size["New"] == approx(0.01)
    model = build(replace(question, soft=frozenset(BALANCES)))
    _, chosen = Run(model.program, hints_for(model, Control()), 0.005, Control()).search()
    assert not chosen.x[model.sizes].any() and chosen.trial.value == approx(876_087.6)


def schedule_of(folder, load, start_cost, **more):
    """The hours on of a cheap boiler that makes 4 MW or nothing."""
    sheets = {
        "Settings": {"Discount rate": 0, "Project life": 1, "Time resolution": "hourly"},
        "Hourly": [{"Time": datetime(2023, 1, 1) + timedelta(hours=hour), "Heat": mw} for hour, mw in enumerate(load)],
        "Plants": [
            row("Boiler", Type="boiler", Running_cost=10, Size=4, Minimum_load=100, Start_cost=start_cost),
            row("Spare", Type="boiler", Running_cost=100, Size=4),
        ],
    }
    model = build(replace(question_of(folder, sheets | more), soft=frozenset(BALANCES)))
    run = Run(model.program, hints_for(model, Control()), 1e-4, Control())
    planning = run.plan(*run.search())
    year, relaxed = planning.years[0], planning.unrounded[0]
    return scheduled(year, relaxed.x, relaxed.duals)[year.on]


def test_a_schedule_starts_a_plant_as_seldom_as_the_tank_allows(tmp_path):
    """With a load of 1 MW, three hours fill the tank, which then lasts for nine."""
    tank = row("Tank", Serves="heat", Size=9.4, Hours_to_fill=2, Efficiency=1, Loss=0)
    on = schedule_of(tmp_path, [1] * 48, 50, Storage=[tank])
    assert [len(list(hours)) for _, hours in itertools.groupby(np.roll(on, -np.diff(on).argmax() - 1))] == [3, 9] * 4


def test_with_no_tank_a_schedule_starts_a_plant_only_for_a_load_that_pays_the_start(tmp_path):
    """An hour at 4 MW saves 360, and a start costs 500. At 1 MW the boiler cannot run."""
    load = [1, 4, 1, 1, 4, 4, 1, 4, 4, 4, 1, 1] * 2
    assert list(schedule_of(tmp_path, load, 500)) == [0, 0, 0, 0, 1, 1, 0, 1, 1, 1, 0, 0] * 2
