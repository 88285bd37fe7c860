"""What a What if takes over from the hourly run before it."""

import pickle
import random

import pytest
from pytest import approx

from solver import Control, read_study, solve
from solver.analysis.optimum import optimum
from solver.analysis.what_if import what_if
from solver.engine.decompose import joins, lifting, master, planning, subperiods
from solver.engine.decompose.earlier import Earlier
from solver.model import hints
from solver.study.scenarios import changed
from tests.engine.test_fast import with_new_on_off_plant
from tests.random_studies import random_sheets
from tests.support import course, random_study, write


@pytest.fixture(autouse=True)
def as_if_long(monkeypatch):
    for module in ("hints", "planning"):
        monkeypatch.setattr(f"solver.engine.decompose.{module}.QUICK_HOURS", 0)
    monkeypatch.setattr(joins, "PERIOD_HOURS", 12)
    monkeypatch.setattr(lifting, "BOUND_HOURS", 3)
    monkeypatch.setattr(subperiods, "PLAN_HOURS", 8)


@pytest.fixture
def inherited(monkeypatch):
    """By the period's number, whether any cut of the earlier run held for it."""
    found, cuts_for = {}, Earlier.cuts_for

    def noted(earlier, period):
        found[period.number] = bool(cuts := cuts_for(earlier, period))
        return cuts

    monkeypatch.setattr(Earlier, "cuts_for", noted)
    return found


def solved_town(folder, sheets, *changes):
    study = read_study(write(folder / "study.xlsx", sheets), changes)
    return study, solve(study)


def tried(study, plan, *changes):
    return what_if(study, changes, Control(), like=plan).outcome.plan


@pytest.mark.parametrize(
    ("change", "holding"),
    [
        ("Plants/Pump/Investment=*0.5", [True] * 4),
        ("Settings/CO2 cap=9e5", [True] * 4),
        ("Outlook/Gas/2032=*1.6", [True, True, False, False]),
        ("Fuels/Gas/Price=*1.01", [False] * 4),
        ("Hourly/*/Heat=*1.01", [False] * 4),
    ],
)
def test_cuts_are_kept_for_the_periods_whose_operation_is_unchanged(tmp_path, inherited, change, holding):
    sheets = random_sheets(2, 24, stages=2, on_off=False)
    sheets["Outlook"] = [course("Gas", "Fuels/Gas/Price", {2026: "*1", 2032: "*1.5"})]
    assert tried(*solved_town(tmp_path, sheets, "Settings/CO2 cap=1e6"), change).status == "optimal"
    assert list(inherited.values()) == holding


def test_a_slightly_dearer_investment_keeps_the_plan_with_no_guess_and_no_rounding(tmp_path, monkeypatch):
    study, plan = solved_town(tmp_path, random_study(1, 48))
    assert plan.method == "fast" and plan.new_size["Pump"] > 1
    monkeypatch.delattr(hints, "_guess")
    monkeypatch.delattr(planning.Planning, "round")
    dearer = tried(study, plan, "Plants/Pump/Investment=*1.001")
    assert dearer.status == "optimal" and dearer.new_size == approx(plan.new_size)
    assert plan.life_cycle_cost < dearer.life_cycle_cost < plan.life_cycle_cost * 1.001
    assert dearer.marginal_heat is not None


_CHEAPER = ("Plants/Pump/Investment", "Storage/Tank/Investment", "Plants/Wood/Investment", "Fuels/Gas/Price")


@pytest.mark.parametrize("seed", [0, 1, *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(2, 10))])
def test_a_row_of_what_ifs_has_true_bounds_and_never_loses_to_the_plan_before(tmp_path, seed):
    chance = random.Random(seed)
    sheets = random_sheets(seed, 24, stages=1 + seed % 2, plant_rules=seed % 3 == 2, limits=seed % 4 == 3)
    study, plan = solved_town(tmp_path, sheets, "Settings/Gap=1")
    changes = []
    for cell in chance.sample(_CHEAPER, 3):
        changes.append(f"{cell}=*{chance.choice((0.3, 0.9, 0.999, 1.1, 3))}")
        before, plan = plan, tried(study, plan, *changes)
        best = solve(read_study(study.source.path, ["Settings/Gap=0.001", *changes]), method="direct")
        assert plan.status == "optimal" and plan.bound <= best.life_cycle_cost * (1 + 1e-7)
        if "=*0." in changes[-1] and before.method == plan.method == "fast":
            assert plan.life_cycle_cost <= before.life_cycle_cost * (1 + 1e-4)


def test_a_run_in_a_batch_neither_takes_nor_keeps_more_than_the_bases(tmp_path, inherited):
    study, plan = solved_town(tmp_path, random_study(1, 48))
    again = optimum(study, Control().quiet(), starts=plan.starts)
    assert plan.starts[0].earlier and not inherited and again.starts[0].earlier is None
    (sent,) = pickle.loads(pickle.dumps(plan.starts))
    assert sent.earlier is None and len(sent.bases) == 4


def test_an_eased_limit_never_loses_to_the_plan_before(tmp_path, monkeypatch):
    """The new run is made to round badly, by keeping every on/off plant on."""
    study, plan = solved_town(tmp_path, random_study(1, 48), "Settings/CO2 cap=1e6", "Settings/Gap=50")
    monkeypatch.setattr(planning, "dive", lambda year, _: year.lp.bound(year.on, 1.0, 1.0))
    assert solve(study).life_cycle_cost > plan.life_cycle_cost * 1.001
    assert tried(study, plan, "Settings/CO2 cap=2e6").life_cycle_cost == approx(plan.life_cycle_cost, rel=1e-4)


@pytest.mark.slow
def test_a_master_that_presolve_spoils_is_solved_all_the_same(tmp_path, monkeypatch):
    """With presolve, HiGHS 1.16 branches on this What if's master until the Time limit."""
    study = changed(with_new_on_off_plant(tmp_path, monkeypatch, 28).study, ["Settings/Gap=0.5"])
    for large in (0, 1500):
        monkeypatch.setattr(master, "_LARGE", large)
        assert tried(study, solve(study), "Plants/New boiler/Investment=*0.9").status == "optimal"
