"""The attic is 100,000 m² at U = 1, so 0.1 MW/K, and it is 20 degrees colder outdoors. Heat costs 30."""

import pytest
from pytest import approx

from tests.support import YEAR, flat, monthly, row, solved

ATTIC = row(Building="Flats", Heated_by="district heat", Part="Attic", Area=1e5, U_value=1)
GLASS = row("Glass", Building="Flats", Part="Attic", Cost=1, New_U_value=0.5)
WOOL = row("Wool", Building="Flats", Part="Attic", Cost=0, Step=0.04, Max_thickness=0.16, Conductivity=0.04)


def town(*retrofits, heat=10, part=ATTIC, **more):
    boiler = row("Boiler", Type="heat source", Size=50, Running_cost=30)
    return flat(heat=heat, Plants=[boiler], Buildings=[part], Retrofits=list(retrofits), **more)


@pytest.mark.parametrize(("net_cost", "taken"), [(2.6, True), (2.7, False)])
def test_a_replacement_is_taken_whole_if_its_net_cost_pays(tmp_path, net_cost, taken):
    """It saves 1 MW, worth 2.628 per m²."""
    plan = solved(tmp_path, town(GLASS | row(Setup_cost=4, Cost=net_cost + 1, Avoided_cost=5)))
    assert [each.share for each in plan.retrofits] == [1] * taken
    assert plan.life_cycle_cost == approx(270 * YEAR + net_cost * 1e5 if taken else 300 * YEAR)


def test_the_best_thickness_is_chosen(tmp_path):
    """U is 1/2, 1/3, 1/4 and 1/5. The steps save 2.63, 0.88, 0.44 and 0.26 per m², and each costs 0.6."""
    (taken,) = solved(tmp_path, town(WOOL | row(Cost_per_metre=15))).retrofits
    assert (taken.thickness, taken.option.u_value) == approx((0.08, 1 / 3))


def test_forced_insulation_still_gets_its_best_thickness_and_forbidden_gets_none(tmp_path):
    sheets = town(WOOL | row(Cost=99, Cost_per_metre=15, Decision="force"), GLASS | row(Decision="forbid"))
    assert [(each.name, each.thickness) for each in solved(tmp_path, sheets).retrofits] == [("Wool", 0.08)]


@pytest.mark.parametrize("cells", [row(), row(Cost=99, Decision="force")])
def test_max_share_limits_a_row_and_is_exact_when_forced(tmp_path, cells):
    assert solved(tmp_path, town(GLASS | row(Max_share=40) | cells)).retrofits[0].share == approx(0.4)


def test_rows_on_one_part_share_its_area(tmp_path):
    plan = solved(tmp_path, town(GLASS | row(Max_share=100), GLASS | row("Better", New_U_value=0.1, Max_share=30)))
    assert {each.name: each.share for each in plan.retrofits} == approx({"Glass": 0.7, "Better": 0.3})


def test_no_saving_exceeds_the_load(tmp_path):
    plan = solved(tmp_path, town(GLASS | row(Decision="force"), heat=0.5))
    assert plan.output["Boiler"] == approx([0.25] * 24)  # half of the load, not the 1 MW of the formula


def test_a_retrofit_lowers_the_heat_peak(tmp_path):
    plan = solved(tmp_path, town(GLASS | row(Cost=99), settings={"Heat peak": 51.7}))  # 0.05 × 35 = 1.75 MW
    assert [each.name for each in plan.retrofits] == ["Glass"]


def test_an_electric_retrofit_lowers_the_peak_by_the_cold_at_that_peak(tmp_path):
    sheets = town(GLASS, part=ATTIC | row(Heated_by="electricity"), Demand_charges=[row("Peak", Charge=1)])
    sheets["Electric load"] = monthly(Day=3.65, Night=1.825, Max_load=15, Temperature_at_max_load=-19)
    plan = solved(tmp_path, sheets)
    assert plan.purchase[:2] == approx([9, 4])
    assert [line.amount for line in plan.costs if line.item == "Peak"] == approx([(15 - 0.05 * 40) * 1000])


def test_a_blank_heat_load_comes_from_the_buildings_and_hot_water(tmp_path):
    sheets = town(settings={"Hot water": 8.76}) | {"Heat load": monthly(Heat=None, Outdoor_temperature=[1, 25])}
    assert solved(tmp_path, sheets).output["Boiler"][[0, 2]] == approx([2 + 1, 1])
