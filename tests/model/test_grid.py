from datetime import datetime

import pytest
from pytest import approx

from tests.support import YEAR, flat, hourly, monthly, row, solved

ENGINE = row("Engine", Type="generator", Size=30, Running_cost=150)


def charges(plan):
    return sum(line.amount for line in plan.costs if line.category == "Demand charge")


def test_the_fee_and_grid_co2_are_on_purchases_only(tmp_path):
    settings = {"Grid fee": 7, "Grid CO2": 100, "Export limit": 3}
    sun = row("Sun", Type="generator", Size=30, Availability="Sun")
    sheets = flat(power=10, settings=settings, Plants=[sun], Profiles=monthly(Sun=[1, 0]))
    plan = solved(tmp_path, sheets | {"Export price": monthly(Day=0.05, Night=0.05)})
    assert plan.export[:3] == approx([3, 3, 0])  # 20 without the limit
    assert plan.life_cycle_cost == approx(11 * 730 * 10 * 107 - 730 * 3 * 50)
    assert plan.co2 == approx(11 * 730)


def test_the_import_limit_calls_on_a_dearer_generator(tmp_path):
    plan = solved(tmp_path, flat(power=10, settings={"Import limit": 6}, Plants=[ENGINE]))
    assert plan.life_cycle_cost == approx((6 * 100 + 4 * 150) * YEAR)


@pytest.mark.parametrize(("charge", "kw"), [
    (row(), 10_000), (row(Billed="monthly"), 120_000), (row(Months="Nov-Feb, Apr", Billed="monthly"), 50_000),
    (row(Periods="Night"), 4_000),
])  # fmt: skip
def test_what_a_demand_charge_bills(tmp_path, charge, kw):
    plan = solved(tmp_path, flat(power=(10, 4), Demand_charges=[row("Peak", Charge=2) | charge]))
    assert charges(plan) == approx(2 * kw)


def test_the_max_load_falls_in_the_busiest_period_and_is_shaved_by_mean_output(tmp_path):
    sheets = flat(Plants=[ENGINE | row(Size=2)], Demand_charges=[row("Peak", Charge=100, Periods="Night")])
    sheets["Electric load"] = monthly(Day=4 * 0.365, Night=10 * 0.365, Max_load=[16, None])
    plan = solved(tmp_path, sheets)
    assert plan.output["Engine"][:4] == approx([0, 2, 0, 0])
    assert charges(plan) == approx(14_000 * 100)  # 10,000 kW without the Max load


def test_the_import_limit_holds_at_the_max_load(tmp_path):
    sheets = flat(settings={"Import limit": 12}, Plants=[ENGINE])
    sheets["Electric load"] = monthly(Day=10 * 0.365, Night=0, Max_load=[15, None])
    assert solved(tmp_path, sheets).output["Engine"][:3] == approx([3, 0, 0])


def test_a_period_may_have_no_hours_in_a_month(tmp_path):
    sheets = flat() | {
        "Hours": monthly(Day=[0, 365], Night=[730, 365]),
        "Electric load": monthly(Day=[None, 1], Night=1),
        "Tariff": monthly(Day=[None, 0.1], Night=0.1),
    }
    plan = solved(tmp_path, sheets)
    assert len(plan.purchase) == 23
    assert plan.life_cycle_cost == approx(23 * 1000 * 100)


def test_hourly_charges_bill_real_peaks_and_are_not_scaled(tmp_path):
    columns = {"Electricity": [3, 9, 5, 7], "Price": [1] * 4, "Period": ["High", "Low", "High", "High"]}
    peak = row("Peak", Charge=1, Periods="High", Billed="monthly")
    plan = solved(tmp_path, hourly(columns, datetime(2021, 1, 31, 22), Demand_charges=[peak]))
    assert charges(plan) == approx(3000 + 7000)
    assert plan.life_cycle_cost == approx(10_000 + 24 * 8760 / 4)
