"""What the Summary says that each kind of rule costs."""

from dataclasses import replace

import pytest
from pytest import approx

from tests.report.test_plan_pages import answer, boiler, two_fuels, words
from tests.support import YEAR, solved


@pytest.mark.parametrize(
    ("sheets", "said", "worth"),
    [
        (two_fuels(wood={"Max_use": 50}), "Max use of Wood binds, and acts as 30.0 EUR/MWh on the price", 30_000),
        (two_fuels(gas={"Min_use": 5}), "With 1 GWh a year less, the life-cycle cost would be about 30,000", 30_000),
        (two_fuels({"CO2 cap": 900}, {"Price": 60}), "further CO2 price of 50.0 EUR/t", 50),
        (two_fuels({"Renewable target": 60}, {"Price": 60}), "1 percentage point less", 10 * YEAR / 100 * 10),
    ],
)
def test_what_a_rule_costs(tmp_path, sheets, said, worth):
    plan = solved(tmp_path, sheets)
    (limit,) = answer(plan)["stages"][0]["limits"]
    assert said in words(plan) and limit["binds"] and limit["worth"] == approx(worth)


def test_a_limit_with_room_left_may_still_keep_a_whole_choice_out(tmp_path):
    sheets = two_fuels({"Investment limit": 400_000})
    sheets["Plants"][0] |= {"Size": 0, "Investment": 100, "Min new size": 5, "Max new size": 10}
    said = words(solved(tmp_path, sheets))
    assert "The Investment limit does not bind" in said and "can also decide a yes-or-no choice" in said


def test_a_worth_that_was_not_found_is_not_shown_as_nothing(tmp_path):
    plan = solved(tmp_path, two_fuels(wood={"Max_use": 50}))
    stage = replace(plan.stages[0], limits=(replace(plan.stages[0].limits[0], worth=None),))
    assert "would save is not known" in words(replace(plan, stages=(stage,)))


def test_the_rule_on_spare_plant(tmp_path):
    sheets = two_fuels({"Heat peak": 12, "Spare plant": "yes"})
    sheets["Plants"].append(boiler("Reserve", "Gas", Investment=70))
    said = words(solved(tmp_path, sheets))
    assert "Spare plant rule binds. With 1 MW less to cover, the life-cycle cost would be about 70,000" in said
