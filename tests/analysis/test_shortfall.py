import pytest

from solver import NoPlanError
from tests.support import flat, hourly, monthly, row, solved

GAS = [row("Gas", Price=30, CO2=200)]
BOILER = row("Boiler", Type="boiler", Fuel="Gas", Size=10)
CHP = row("CHP", Type="CHP", Fuel="Gas", Size=10, Heat_per_electricity=2)


def why(folder, sheets):
    with pytest.raises(NoPlanError) as caught:
        solved(folder, sheets)
    assert caught.value.status == "infeasible"
    return str(caught.value)


def test_a_shortage_is_told_with_its_time_and_size(tmp_path):
    sheets = flat(Fuels=GAS, Plants=[BOILER]) | {"Heat load": monthly(Heat=[1, 12.5 * 0.73, 1])}
    words = why(tmp_path, sheets)
    assert "Heat is short by 2.5 MW in February (Day)" in words and "January" not in words


def test_an_hourly_shortage(tmp_path):
    words = why(tmp_path, hourly({"Heat": [5, 11, 14, 5]}, Fuels=GAS, Plants=[BOILER]))
    assert "Heat is short in 2 hours of January: by up to 4.0 MW, on 4 January 02:00" in words


def test_a_surplus(tmp_path):
    assert "Electricity is in surplus by 0.5 MW" in why(
        tmp_path, flat(heat=8, power=3.5, Fuels=GAS, Plants=[CHP])
    ).replace("0.50", "0.5")


@pytest.mark.parametrize(("setting", "value", "could", "words"), [
    ("CO2 cap", 100, 8760, "lowest that can is 8,760 t/year"),
    ("Heat peak", 30, 10, "10.0 MW can"),
    ("Import limit", 4, 7, "lowest that can is 7.0 MW"),
])  # fmt: skip
def test_a_limit_is_named_with_the_value_that_can_be_met(tmp_path, setting, value, could, words):
    sheets = flat(heat=5, power=7, settings={setting: value}, Fuels=GAS, Plants=[BOILER])
    said = why(tmp_path, sheets)
    assert f"Settings!B5: The {setting} of {value}" in said and words in said
    assert solved(tmp_path, sheets, f"Settings/{setting}={could}").status == "optimal"


def test_two_limits_at_once(tmp_path):
    words = why(tmp_path, flat(heat=5, settings={"CO2 cap": 1, "Heat peak": 30}, Fuels=GAS, Plants=[BOILER]))
    assert "CO2 cap of 1" in words and "Heat peak of 30" in words


def test_a_forced_plant_whose_minimum_load_is_too_high(tmp_path):
    boiler = BOILER | row(Investment=1, Max_new_size=90, Minimum_load=40, Decision="force")
    assert 'Plants!H2: "Boiler" cannot be forced' in why(tmp_path, flat(heat=5, Fuels=GAS, Plants=[boiler]))


def test_two_retrofits_forced_on_one_part(tmp_path):
    attic = row(Building="Flats", Heated_by="district heat", Part="Attic", Area=1, U_value=1)
    both = [row(name, Building="Flats", Part="Attic", Cost=1, New_U_value=0.5, Decision="force") for name in "AB"]
    words = why(tmp_path, flat(heat=5, Fuels=GAS, Plants=[BOILER], Buildings=[attic], Retrofits=both))
    assert '"B" cannot be forced' in words and "more than the whole area" in words


@pytest.mark.parametrize("solver", ["CBC", "HiGHS"])
@pytest.mark.parametrize("by_hour", [False, True])
def test_an_unbounded_study_names_its_row(tmp_path, solver, by_hour):
    plants = [BOILER | row(Investment=1), row("Burner", Type="boiler", Fuel="Waste", Investment=1)]
    rows = {"settings": {"Heat dumping": "yes", "Solver": solver}, "Fuels": [*GAS, row("Waste", Price=-50)]}
    sheets = hourly({"Heat": [5, 6]}, Plants=plants, **rows) if by_hour else flat(heat=5, Plants=plants, **rows)
    words = why(tmp_path, sheets)
    assert "unbounded" in words and '"Burner"' in words and '"Boiler"' not in words
