from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from solver import Control, read_study, solve
from solver.analysis.baseline import do_nothing, solve_and_compare
from solver.analysis.batch import Batch
from solver.analysis.break_even import break_evens
from solver.analysis.break_even_verdicts import Kind, verdict_of
from solver.analysis.front import front
from solver.model.economics import present_worth
from solver.report.pages.analyses.break_even import own_unit_investment
from solver.results.savings import payback_years
from solver.results.valuation import too_close
from solver.study.study import sheet_of
from tests.support import YEAR, flat, random_study, row, slow, solved

BOILER = row("Boiler", Type="boiler", Fuel="Gas", Size=50)
GAS = [row("Gas", Price=30, CO2=200)]
SUN = row("Sun", Type="heat source", Investment=100)
_MONEY = ("Cost", "Cost per metre", "Setup cost", "Avoided cost", "Investment", "Fixed investment")


def by_name(plan):
    return {each.row.name: each for each in break_evens(plan, Batch())}


def test_malmos_break_evens(malmo):
    found = by_name(solve(malmo))
    attic, store = found["Attic insulation"], found["Night heat store"]
    assert verdict_of(attic).kind is Kind.CHEAPER
    assert (attic.price.factor, attic.price.thickness) == approx((0.23, 0.2), abs=0.005)
    assert attic.cost_in == approx(747.6e6, abs=0.1e6) and attic.cost_out == 0
    assert [thickness for thickness, _ in attic.curve] == approx([0, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3])
    assert store.factor == approx(3.61, abs=0.005) and store.cost_in < 0 and store.row.decision == "forbid"
    assert found["Gas turbine"].factor * 12_000 == approx(4285, abs=1)
    assert max(each.solves for each in found.values()) <= 7


@pytest.mark.parametrize(("seed", "hours"), [slow(0, 0), (1, 0), (4, 0), (7, 0), slow(2, 24)])
def test_just_under_each_break_even_the_row_is_in_and_just_over_it_is_not(tmp_path, seed, hours):
    plan = solved(tmp_path, random_study(seed, hours), "Settings/Gap=0.0000001")
    bounded = [each for each in by_name(plan).values() if each.factor]
    assert len(bounded) >= 4
    for each in bounded:
        columns = [c.name for c in sheet_of(each.row).columns if c.name in _MONEY and getattr(each.row, c.attribute)]
        for nudge in (0.998, 1.002):
            changes = [f"{sheet_of(each.row).name}/{each.row.name}/{c}=*{each.factor * nudge}" for c in columns]
            moved = solve(read_study(tmp_path / "study.xlsx", ["Settings/Gap=0.0000001", *changes]))
            assert moved.includes(each.row) == (nudge < 1), (each.row.name, nudge)


def test_never_always_and_the_workbooks_own_unit(tmp_path):
    plants = [
        row("Needed", Type="boiler", Fuel="Gas", Investment=1),
        row("Useless", Type="generator", Running_cost=999, Investment=1),
        row("Sun", Type="heat source", Investment=0.1, Max_new_size=2),
    ]
    plants = [{key.replace("Investment", "Investment (MEUR/MW)"): v for key, v in each.items()} for each in plants]
    plan = solved(tmp_path, flat(heat=10, Fuels=GAS, Plants=plants), "Plants/Needed/Investment=0.001")
    found = by_name(plan)
    assert (found["Needed"].factor, found["Useless"].factor) == (None, 0)
    assert found["Sun"].factor == approx((262.8 + 1) / 100)
    assert own_unit_investment(plan.study, found["Sun"]) == (approx(0.1), "MEUR/MW")


@pytest.mark.parametrize(("seed", "hours"), [(1, 0), (2, 0), (3, 0), (0, 48)])
def test_marginal_costs_lie_between_the_finite_differences(tmp_path, seed, hours):
    plan = solved(
        tmp_path, random_study(seed, hours, on_off=not hours), "Retrofits/*/Decision=forbid", "Settings/Gap=0.0000001"
    )
    study, timeline, step = plan.study, plan.study.timeline, 1e-3
    for load, marginal in (("heat_mw", plan.marginal_heat), ("electricity_mw", plan.marginal_electricity)):
        for at in (1, 8, 15):
            together = study.monthly_heat_balance and load == "heat_mw"
            moved = timeline.month == timeline.month[at] if together else np.arange(len(timeline)) == at
            slopes = []
            for way in (-step, step):
                peaks = [
                    replace(p, load_mw=p.load_mw + way * (p.slice == at and load != "heat_mw"))
                    for p in timeline.max_loads
                ]
                nudged = replace(timeline, max_loads=tuple(peaks), **{load: getattr(timeline, load) + way * moved})
                extra = solve(replace(study, timeline=nudged)).life_cycle_cost - plan.life_cycle_cost
                slopes.append(extra / way / timeline.hours[moved].sum() / present_worth(study.settings))
            assert slopes[0] - 0.02 <= marginal[at] <= slopes[1] + 0.02


def test_the_price_of_a_co2_cap_is_its_finite_difference(example):
    one, other = (solve(read_study(example("town"), [f"Settings/CO2 cap={cap}"])) for cap in (30_000, 29_999))
    slope = (other.life_cycle_cost - one.life_cycle_cost) / present_worth(one.study.settings)
    assert one.implied_co2_price == approx(slope, rel=1e-3) and slope > 0


def test_against_doing_nothing(tmp_path):
    plan = solved(tmp_path, flat(heat=10, Fuels=GAS, Plants=[BOILER, SUN]))
    today = do_nothing(plan, Control()).plan
    assert (today.life_cycle_cost, today.co2, today.fuel_mwh) == approx((300 * YEAR, 2 * YEAR, 10 * YEAR))
    assert payback_years(plan, today) == approx(100 / 262.8)
    assert do_nothing(solved(tmp_path, flat(heat=10, Plants=[SUN])), Control()).status == "infeasible"


def test_an_hourly_plan_is_compared_too(tmp_path):
    study = solved(tmp_path, random_study(0, 48), "Settings/Heat peak=").study
    plan, today = solve_and_compare(study, Control())
    assert not any(map(today.plan.includes, study.measures))
    assert today.plan.life_cycle_cost > plan.life_cycle_cost


def test_too_close_to_call_means_that_the_gaps_overlap(malmo):
    plan = solve(malmo)
    dearer = replace(plan, life_cycle_cost=plan.life_cycle_cost * 1.003)
    assert too_close(plan, replace(dearer, bound=plan.life_cycle_cost * 0.999))
    assert not too_close(plan, replace(dearer, bound=plan.life_cycle_cost * 1.001))


def test_the_front_prices_each_step(tmp_path):
    plants = [BOILER, row("Wood", Type="heat source", Size=5, Running_cost=40), SUN | row(Investment=525.6)]
    steps = front(solved(tmp_path, flat(heat=10, settings={"CO2 cap": 9000}, Fuels=GAS, Plants=plants)), Batch(), 3)
    assert [step.point.co2 / YEAR for step in steps] == approx([2, 1, 0], abs=1e-3)
    assert [step.cost_per_tonne for step in steps[1:]] == approx([50, 150], rel=1e-3)
    assert [name for name, _ in steps[-1].point.new_size] == ["Sun"]


def test_the_front_of_an_hourly_study(tmp_path):
    steps = front(solved(tmp_path, random_study(0, 48, on_off=False)), Batch(), 3)
    assert len(steps) == 3 and steps[2].cost_per_tonne > steps[1].cost_per_tonne > 0
