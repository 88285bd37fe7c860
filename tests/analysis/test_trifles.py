"""Slivers are dropped from a plan where it can do without them, and told last where it cannot."""

import numpy as np
import pytest
from pytest import approx

from solver import Control, read_study, solve
from solver.analysis import tidying
from solver.analysis.optimum import optimum
from solver.report.words.steps import Verb, stage_lines
from solver.results.measures import actions_of
from solver.results.steps import steps_of
from solver.results.trifles import least_worth_telling, purchases_of, trifles_of
from tests.random_studies import random_sheets
from tests.support import flat, hourly, monthly, row, solved, write


def peaky(gap, **wood):
    """10 MW all year, and 10.01 in January. Wood pays for the 10, and a gas boiler is 80 cheaper for the rest.

    The sliver is 7.3 MWh. As gas it costs 0.01 MW × 2,000 + 7.3 × 20 = 166; as wood 0.01 × 17,300 + 7.3 × 10 = 246.
    """
    plants = [
        row("Gas boiler", Type="heat source", Running_cost=20, Investment=2),
        row("Wood boiler", Type="heat source", Running_cost=10, Investment=17.3) | row(**wood),
    ]
    return flat(settings={"Gap": gap}, Plants=plants, Heat_load=monthly(Heat=[10.01 * 0.73, 7.3]))


def test_a_sliver_goes_to_a_plant_that_is_built_anyway(tmp_path):
    exact, tidy = solved(tmp_path, peaky(0.001)), solved(tmp_path, peaky(0.1))
    assert exact.new_size == approx({"Gas boiler": 0.01, "Wood boiler": 10})
    assert tidy.new_size == approx({"Gas boiler": 0, "Wood boiler": 10.01})
    assert tidy.life_cycle_cost == approx(exact.life_cycle_cost + 80, abs=0.01)
    assert tidy.status == "optimal" and tidy.bound == approx(exact.bound) and tidy.marginal_heat is not None


def test_a_sliver_that_is_needed_stays_and_is_told_last(tmp_path):
    plan = solved(tmp_path, peaky(5, Max_new_size=10))
    assert plan.new_size["Gas boiler"] == approx(0.01)
    lines = stage_lines(plan.study, steps_of(plan)[0])
    assert [(line.name, line.verb) for line in lines] == [("Wood boiler", Verb.BUILD), ("Gas boiler", Verb.TRIFLE)]
    assert {each.name: each.trifle for each in actions_of(plan)} == {"Wood boiler": False, "Gas boiler": True}


def test_only_trifles_go_however_wide_the_gap(tmp_path):
    sheets = peaky(50) | {"Heat load": monthly(Heat=[10.5 * 0.73, 7.3])}
    assert solved(tmp_path, sheets).new_size == approx({"Gas boiler": 0.5, "Wood boiler": 10})
    assert solved(tmp_path, peaky(50), "Plants/Gas boiler/Max new size=0.01").new_size["Gas boiler"] == approx(0.01)


@pytest.mark.parametrize("minimum_load", [0, 30])
def test_an_hourly_year_loses_its_sliver_too(tmp_path, minimum_load):
    sheets = hourly({"Heat": [10.01] + [10] * 71}, settings={"Gap": 0.5}, Plants=peaky(0.5)["Plants"])
    changes = f"Plants/Gas boiler/Minimum load={minimum_load}", "Plants/Gas boiler/Max new size=5"
    study = read_study(write(tmp_path / "study.xlsx", sheets), changes)
    assert optimum(study, Control(), "direct", tidy=False).new_size["Gas boiler"] > 0
    for method in ("direct", "auto"):
        plan = solve(study, method=method)
        assert plan.new_size["Gas boiler"] == 0 and plan.status == "optimal"


def test_a_store_that_is_never_used_is_not_built(tmp_path):
    """It is free, and so a solver may build it; forced, it stays."""
    plants = [row("Boiler", Type="heat source", Size=2, Running_cost=10)]
    tank = row("Tank", Serves="heat", Investment=0, Max_new_size=50, Min_new_size=20, Efficiency=0.9)
    sheets = flat(heat=1, settings={"Format version": 3}, Plants=plants, Storage=[tank])
    assert solved(tmp_path, sheets).new_size["Tank"] == 0
    forced = solved(tmp_path, sheets, "Storage/Tank/Decision=force")
    assert forced.new_size["Tank"] == 50 and not trifles_of(forced)


@pytest.mark.parametrize("seed", [0, 8])
def test_tidying_keeps_the_gap_and_all_that_is_no_trifle(tmp_path, seed):
    study = read_study(
        write(tmp_path / "study.xlsx", random_sheets(seed, stages=3, limits=True, districts=True)),
        ["Settings/Gap=0.5", "Settings/Solver=CBC"],
    )
    raw, tidy = optimum(study, Control(), tidy=False), optimum(study, Control())
    assert tidy.gap <= 0.005 and tidy.bound <= raw.bound
    after, trifles = {key: amount for key, *_, amount in purchases_of(tidy)}, trifles_of(raw)
    for key, stage, bought, amount in purchases_of(raw):
        least = least_worth_telling(stage, bought) if amount else 0.0
        assert key in trifles or np.clip(after[key], amount, amount + 4 * least) == approx(after[key], abs=1e-5)


def test_in_a_long_year_only_the_days_around_a_sliver_are_run_anew(tmp_path, monkeypatch):
    monkeypatch.setattr(tidying, "_FEW_HOURS", 60)
    sheets = hourly({"Heat": [10] * 99 + [10.01] + [10] * 68}, settings={"Gap": 0.5}, Plants=peaky(0.5)["Plants"])
    plan = solved(tmp_path, sheets, method="direct")
    assert plan.new_size == approx({"Gas boiler": 0, "Wood boiler": 10.01})
    assert plan.output["Wood boiler"] == approx(plan.study.timeline.heat_mw)
