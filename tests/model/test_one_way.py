"""A store never charges and discharges in one slice, and only the town's own electricity is sold."""

import numpy as np
import pytest
from pytest import approx

from solver import NoPlanError
from solver.warning_kinds import Kind
from tests.support import YEAR, flat, hourly, monthly, row, solved

BATTERY = row("Battery", Serves="electricity", Size=1000, Efficiency=0.5)
TANK = BATTERY | row("Tank", Serves="heat")
SOLVERS = pytest.mark.parametrize("solver", ["CBC", "HiGHS"])


def one_way(plan):
    return all(np.minimum(plan.charge[name], plan.discharge[name]).max() < 1e-6 for name in plan.charge)


@SOLVERS
def test_a_battery_burns_no_electricity_within_a_period(tmp_path, solver):
    """It gives the 10 MW load in one period, for 20 in the other. Both ways at once, it would waste 27 MW all year."""
    plan = solved(tmp_path, flat(power=10, price=-10, Storage=[BATTERY]), f"Settings/Solver={solver}")
    assert sorted(plan.purchase[:2]) == approx([0, 30]) and one_way(plan)
    assert plan.life_cycle_cost == approx(-150 * YEAR)


@pytest.mark.parametrize("method", ["auto", "direct"])
def test_nor_within_an_hour(tmp_path, method):
    """Both ways at once, it would take 1,000 MW in the first hour."""
    plan = solved(tmp_path, hourly({"Electricity": [10, 10], "Price": [-10, 50]}, Storage=[BATTERY]), method=method)
    assert plan.purchase == approx([30, 0])


def test_a_tank_is_not_bought_as_a_cooler(tmp_path):
    """With one period a month there is nothing to cycle between. As a cooler it would let the CHP make 10 MW."""
    chp = row("CHP", Type="CHP", Fuel="Gas", Size=10, Heat_per_electricity=1)
    sheets = flat(heat=4, Fuels=[row("Gas", Price=10)], Plants=[chp], Storage=[TANK | row(Size=0, Investment=1)])
    sheets |= {"Hours": monthly(All=730), "Electric load": monthly(All=7.3), "Tariff": monthly(All=0.1)}
    plan = solved(tmp_path, sheets)
    assert plan.new_size["Tank"] == 0 and plan.output["CHP"] == approx([4] * 12)


def test_two_stores_may_feed_each_other_but_each_runs_one_way(tmp_path):
    """Each takes 4 MW in one hour and gives 2 in the other. Both ways at once, they would waste twice as much."""
    stores = [BATTERY | row(name, Hours_to_fill=250) for name in "AB"]
    plan = solved(tmp_path, hourly({"Electricity": [0, 0], "Price": [-10, -10]}, Storage=stores))
    assert plan.purchase == approx([2, 2]) and one_way(plan)
    assert plan.charge["A"] + plan.charge["B"] == approx([4, 4])


@SOLVERS
@pytest.mark.parametrize("by_hour", [False, True])
def test_a_study_is_solved_where_only_its_relaxation_is_unbounded(tmp_path, solver, by_hour):
    """Both ways at once, each kWh built would earn more than it costs, without end."""
    rows = {"Storage": [BATTERY | row(Size=0, Investment=0.1)], "settings": {"Solver": solver}}
    sheets = hourly({"Electricity": [10] * 2, "Price": [-10] * 2}, **rows) if by_hour else flat(0, 10, -10, **rows)
    plan = solved(tmp_path, sheets)
    size = 20 if by_hour else 10 * 365 / 20
    assert plan.new_size["Battery"] == approx(size) and one_way(plan)
    assert plan.life_cycle_cost == approx(-150 * YEAR + 100 * size)


def test_a_study_that_needs_a_cooler_has_no_plan(tmp_path):
    chp = row("CHP", Type="CHP", Fuel="Gas", Size=10, Heat_per_electricity=1)
    rows = {"Fuels": [row("Gas", Price=10)], "Plants": [chp], "Storage": [TANK], "settings": {"Import limit": 0}}
    with pytest.raises(NoPlanError):
        solved(tmp_path, hourly({"Heat": [0, 0], "Electricity": [5, 5]}, **rows))


def feed_in(**sheets):
    return flat(power=10, settings={"Export limit": 50}, Export_price=monthly(Day=0.3, Night=0.3), **sheets)


def test_a_feed_in_tariff_is_paid_on_the_towns_own_electricity_only(tmp_path):
    plan = solved(tmp_path, feed_in(Plants=[row("Sun", Type="generator", Size=4)]))
    assert plan.export == approx([4] * 24) and plan.purchase == approx([10] * 24)  # 50 and 56 if it could resell
    assert sum(warning.kind is Kind.FEED_IN_TARIFF for warning in plan.study.warnings) == 1


@pytest.mark.parametrize("by_hour", [False, True])
def test_a_lossless_battery_does_not_pass_bought_electricity_straight_through(tmp_path, by_hour):
    """It sells 5 MW half of the time. Both ways at once, it would sell 5 MW all the time."""
    battery = [BATTERY | row(Efficiency=1, Hours_to_fill=200)]
    columns = {"Electricity": [10] * 2, "Price": [100] * 2, "Export price": [300] * 2}
    sheets = hourly(columns, settings={"Export limit": 50}, Storage=battery) if by_hour else feed_in(Storage=battery)
    plan = solved(tmp_path, sheets)
    assert sorted(plan.export[:2]) == approx([0, 5]) and one_way(plan)
    assert plan.life_cycle_cost == approx((1000 - 2.5 * 200) * YEAR)


def test_a_night_store_has_nothing_to_sell(tmp_path):
    houses = row(Building="Houses", Heated_by="electricity", Part="Rest", Loss=0.2)
    store = BATTERY | row(Serves="electric heating", Efficiency=1)
    assert solved(tmp_path, feed_in(Buildings=[houses], Storage=[store])).export == approx([0] * 24)


def test_a_tank_can_take_all_that_a_plant_with_an_availability_above_1_makes(tmp_path):
    """The plant is paid to run. It makes 20 MW for the tank, and then the 10 MW that the tank does not give back."""
    paid = row("Paid", Type="heat source", Size=10, Availability=2, Running_cost=-10)
    plan = solved(tmp_path, hourly({"Heat": [0, 20]}, Plants=[paid], Storage=[TANK]), method="direct")
    assert plan.output["Paid"] == approx([20, 10]) and one_way(plan)
