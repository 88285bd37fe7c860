"""The town's limits, in one year at 0%. A MW all year is 8.76 GWh."""

import pytest
from pytest import approx

from solver.warning_kinds import ReasonKind
from tests.facts import facts_of, why_no_plan
from tests.model.test_plant_rules import BOILER, GAS, town
from tests.support import YEAR, row, solved

CHIPS = row("Chips", Type="boiler", Fuel="Wood", Efficiency=0.5, Size=50, Renewable=100)


def with_wood(price, settings=(), plant=CHIPS, **wood):
    return town(BOILER, plant, heat=10, settings=settings, Fuels=[*GAS, row("Wood", Price=price, **wood)])


def state(plan, limit):
    return next(each for each in plan.stages[0].limits if each.limit == limit)


def test_max_use_is_on_the_fuel_and_not_the_heat(tmp_path):
    plan = solved(tmp_path, with_wood(10, Max_use=35.04))
    assert plan.energy(plan.output["Chips"]) == approx(2 * YEAR)  # 10 MW without
    assert state(plan, "Max use").worth == approx(500 * (30 - 20))  # a GWh more makes 500 MWh of heat


def test_min_use(tmp_path):
    plan = solved(tmp_path, with_wood(20, Min_use=35.04))
    assert plan.energy(plan.output["Chips"]) == approx(2 * YEAR)  # none without
    assert state(plan, "Min use").worth == approx(500 * (40 - 30))


@pytest.mark.parametrize(("renewable", "mw"), [(100, 4), (50, 8)])
def test_the_renewable_target(tmp_path, renewable, mw):
    plan = solved(tmp_path, with_wood(20, {"Renewable target": 40}, CHIPS | row(Renewable=renewable)))
    assert plan.energy(plan.output["Chips"]) == approx(mw * YEAR)  # none without
    assert plan.stages[0].renewable_share == approx(40)


def test_dumped_renewable_heat_does_not_count_towards_it(tmp_path):
    """The CHP would make 20 MW of heat. Its heat is held to 60% of the load, however much else is dumped."""
    chp = row("CHP", Type="CHP", Fuel="Gas", Size=10, Heat_per_electricity=2)
    sun = row("Sun", Type="heat source", Size=90, Renewable=100)
    plan = solved(tmp_path, town(chp, sun, heat=10, power=10, settings={"Renewable target": 40, "Heat dumping": "yes"}))
    assert plan.energy(plan.heat["CHP"]) == approx(6 * YEAR)


def test_it_is_of_the_load_after_savings(tmp_path):
    sheets = with_wood(20, {"Renewable target": 50}) | {
        "Buildings": [row(Building="Flats", Heated_by="district heat", Part="Attic", Area=2e5, U_value=1)],
        "Retrofits": [row("Wool", Building="Flats", Part="Attic", Cost=0, New_U_value=0.5)],
    }
    plan = solved(tmp_path, sheets)
    assert plan.energy(plan.output["Chips"]) == approx(4 * YEAR)  # half of 8 MW; 3 if the saving counted as renewable


@pytest.mark.parametrize(("spare", "old_units", "new_units", "new"), [
    ("no", 1, 1, 0),
    ("yes", 4, 4, 2),  # 12 MW less a unit of 3, and 2 new
    ("yes", 2, 1, 5),
    ("yes", 1, 2, 11),
])  # fmt: skip
def test_the_heat_peak_with_any_one_unit_out(tmp_path, spare, old_units, new_units, new):
    old, more = BOILER | row(Size=12, Units=old_units), BOILER | row("New", Size=0, Investment=1, Units=new_units)
    plan = solved(tmp_path, town(old, more, heat=5, settings={"Heat peak": 11, "Spare plant": spare}))
    assert plan.new_size["New"] == approx(new)


def test_the_unit_that_is_out_may_be_a_new_one(tmp_path):
    old, more = BOILER | row(Size=6, Units=6), BOILER | row("New", Size=0, Investment=1, Units=2)
    plan = solved(tmp_path, town(old, more, heat=5, settings={"Heat peak": 11, "Spare plant": "yes"}))
    assert plan.new_size["New"] == approx(10)  # 6 if only old units could fail


def test_what_one_more_unit_of_the_investment_limit_is_worth(tmp_path):
    sun = row("Sun", Type="heat source", Investment=100)
    plan = solved(tmp_path, town(BOILER, sun, heat=10, settings={"Investment limit": 2e5}))
    assert state(plan, "Investment limit").worth == approx(30 * YEAR / 1e5 - 1)


@pytest.mark.parametrize("solver", ["CBC", "HiGHS"])
def test_a_study_that_only_whole_choices_make_infeasible(tmp_path, solver):
    """The limit pays for 6 MW. CBC proves that before it searches, and then has no solution to save."""
    new = BOILER | row(Size=0, Investment=100, Min_new_size=8, Max_new_size=20)
    reasons = why_no_plan(tmp_path, town(new, heat=5, settings={"Investment limit": 6e5, "Solver": solver}))
    assert facts_of(reasons, ReasonKind.LIMIT)[0][2]["value"] == ((6e5, "EUR"), (8e5, "EUR"))
