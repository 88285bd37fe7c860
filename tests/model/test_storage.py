import pytest
from pytest import approx

from tests.support import flat, hourly, row, solved

BATTERY = row("Battery", Serves="electricity", Size=73)


@pytest.mark.parametrize(("cells", "discharge", "charge"), [
    (row(), 4, 4),  # 73 MWh × 20 workdays over 365 h
    (row(Efficiency=0.8), 4, 5),
    (row(Hours_to_fill=73), 1, 1),
    (row(Running_cost=91), 0, 0),  # the spread is 90
])  # fmt: skip
def test_a_store_moves_energy_within_each_month(tmp_path, cells, discharge, charge):
    plan = solved(tmp_path, flat(power=10, price=(100, 10), Storage=[BATTERY | cells]))
    assert plan.purchase[:2] == approx([10 - discharge, 10 + charge])


@pytest.mark.parametrize(("investment", "size"), [(21, 182.5), (22, 0)])
def test_a_store_is_built_if_it_pays(tmp_path, investment, size):
    """A kWh cycles 240 times at 0.09, which is 21.6."""
    plan = solved(tmp_path, flat(power=10, price=(100, 10), Storage=[BATTERY | row(Size=0, Investment=investment)]))
    assert plan.new_size["Battery"] == approx(size)


def test_a_tank_works_on_the_heat_balance(tmp_path):
    kettle = row("Kettle", Type="boiler", Fuel="electricity", Size=50)
    sheets = flat(heat=10, price=(100, 10), Plants=[kettle], Storage=[BATTERY | row(Serves="heat")])
    assert solved(tmp_path, sheets).output["Kettle"][:2] == approx([6, 14])


def test_night_stores_together_serve_no_more_than_the_electric_heating(tmp_path):
    houses = row(Building="Houses", Heated_by="electricity", Part="Attic", Area=1e5, U_value=1)
    stores = [BATTERY | row(name, Serves="electric heating") for name in "AB"]
    retrofit = row("Wool", Building="Houses", Part="Attic", Cost=0, New_U_value=0.75, Decision="force")
    plan = solved(tmp_path, flat(power=10, price=(100, 10), Buildings=[houses], Retrofits=[retrofit], Storage=stores))
    assert plan.purchase[0] == approx(10 - 0.5 - 1.5)  # they could give 8 MW


def test_the_hourly_level_leaks_is_bounded_and_runs_round(tmp_path):
    """It is filled in the last hour for the first, and a tenth is lost on the way."""
    battery = BATTERY | row(Size=5, Loss=10, Efficiency=0.5, Hours_to_fill=0.1)
    plan = solved(tmp_path, hourly({"Electricity": [10] * 3, "Price": [100, 50, 1]}, Storage=[battery]))
    assert plan.level["Battery"] == approx([0, 0, 5])
    assert plan.purchase == approx([10 - 4.5, 10, 20])
