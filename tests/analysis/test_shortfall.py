"""Why a study has no plan. The sentences are in tests/wording/test_reasons.py."""

from datetime import datetime

import pytest

from solver.warning_kinds import ReasonKind
from tests.facts import facts_of, why_no_plan
from tests.support import flat, hourly, monthly, row, solved

GAS = [row("Gas", Price=30, CO2=200)]
BOILER = row("Boiler", Type="boiler", Fuel="Gas", Size=10)
CHP = row("CHP", Type="CHP", Fuel="Gas", Size=10, Heat_per_electricity=2)


def unbalanced(reasons):
    """Each balance that cannot hold, with by how much and when."""
    extents = ((limit, told["extent"]) for limit, _, told in facts_of(reasons, ReasonKind.UNBALANCED))
    return [(limit, *extent) for limit, extent in extents if isinstance(extent, tuple)]  # the rest are only counted


def test_a_shortage_is_told_with_its_time_and_size(tmp_path):
    sheets = flat(Fuels=GAS, Plants=[BOILER]) | {"Heat load": monthly(Heat=[1, 12.5 * 0.73, 1])}
    assert unbalanced(why_no_plan(tmp_path, sheets)) == [("heat short", 2.5, "February", at) for at in ("Day", "Night")]


def test_an_hourly_shortage(tmp_path):
    reasons = why_no_plan(tmp_path, hourly({"Heat": [5, 11, 14, 5]}, Fuels=GAS, Plants=[BOILER]))
    assert unbalanced(reasons) == [("heat short", ["January"], 4, datetime(2021, 1, 4, 2), 2)]


def test_a_surplus(tmp_path):
    reasons = why_no_plan(tmp_path, flat(heat=8, power=3.5, Fuels=GAS, Plants=[CHP]))
    assert unbalanced(reasons)[0] == ("electricity surplus", 0.5, "January", "Day")


@pytest.mark.parametrize(("setting", "could", "told"), [
    ("CO2 cap=100", 8760, {"value": (100, 8760)}),
    ("Heat peak=30", 10, {"value": 30, "mw": 10}),
    ("Import limit=4", 7, {"value": (4, 7)}),
])  # fmt: skip
def test_a_limit_is_named_with_the_value_that_can_be_met(tmp_path, setting, could, told):
    name, value = setting.split("=")
    sheets = flat(heat=5, power=7, settings={name: int(value)}, Fuels=GAS, Plants=[BOILER])
    assert facts_of(why_no_plan(tmp_path, sheets), ReasonKind.LIMIT) == [(name, "Settings!B5", {"limit": name, **told})]
    assert solved(tmp_path, sheets, f"Settings/{name}={could}").status == "optimal"


def test_two_limits_at_once(tmp_path):
    reasons = why_no_plan(tmp_path, flat(heat=5, settings={"CO2 cap": 1, "Heat peak": 30}, Fuels=GAS, Plants=[BOILER]))
    found = {limit: told["value"] for limit, _, told in facts_of(reasons, ReasonKind.LIMIT)}
    assert found == {"Heat peak": 30, "CO2 cap": (1, 8760)}


def test_a_forced_plant_whose_minimum_load_is_too_high(tmp_path):
    boiler = BOILER | row(Investment=1, Max_new_size=90, Minimum_load=40, Decision="force")
    reasons = why_no_plan(tmp_path, flat(heat=5, Fuels=GAS, Plants=[boiler]))
    assert facts_of(reasons, ReasonKind.FORCED) == [("", "Plants!H2", {"name": "Boiler", "column": "Max new size"})]


def forced_twice():
    attic = row(Building="Flats", Heated_by="district heat", Part="Attic", Area=1, U_value=1)
    both = [row(name, Building="Flats", Part="Attic", Cost=1, New_U_value=0.5, Decision="force") for name in "AB"]
    return flat(heat=5, Fuels=GAS, Plants=[BOILER], Buildings=[attic], Retrofits=both)


def test_two_retrofits_forced_on_one_part(tmp_path):
    reasons = why_no_plan(tmp_path, forced_twice())
    assert facts_of(reasons, ReasonKind.FORCED) == [("", "Retrofits!F3", {"name": "B", "part": "Flats: Attic"})]


def unbounded(solver, by_hour):
    plants = [BOILER | row(Investment=1), row("Burner", Type="boiler", Fuel="Waste", Investment=1)]
    rows = {"settings": {"Heat dumping": "yes", "Solver": solver}, "Fuels": [*GAS, row("Waste", Price=-50)]}
    return hourly({"Heat": [5, 6]}, Plants=plants, **rows) if by_hour else flat(heat=5, Plants=plants, **rows)


@pytest.mark.parametrize("solver", ["CBC", "HiGHS"])
@pytest.mark.parametrize("by_hour", [False, True])
def test_an_unbounded_study_names_its_row(tmp_path, solver, by_hour):
    _, *reasons = why_no_plan(tmp_path, unbounded(solver, by_hour))
    assert facts_of(reasons, ReasonKind.UNBOUNDED) == [("", "Plants!A3", {"name": "Burner"})] and len(reasons) == 1
