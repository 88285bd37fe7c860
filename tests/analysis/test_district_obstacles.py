"""The cost beside a verdict explains it, or says what else decides.

A district uses 1 MW. A MWh of heat costs 50 from gas, 25 from heat pumps and 20 from the network's wood.
"""

import pytest
from pytest import approx

from solver import read_study, solve
from solver.analysis.findings import Findings
from solver.report.paper.district_heating import the_districts
from solver.report.words.verdicts import obstacle_text
from solver.results.district_obstacles import obstacles_of
from solver.results.district_plans import town_plan
from tests.district_studies import BOILER, GAS, WOOD, boilers, district, network, pumps, staged, town
from tests.support import YEAR, course, monthly, row, solved

CHP = row("CHP", Type="CHP", Fuel="Gas", Efficiency=0.8, Size=10, Heat_per_electricity=1)  # burns 125 a MWh
PEAKER = row("Peaker", Type="boiler", Fuel="Gas", Size=10)
PER_MWH = YEAR / 1750  # the Investment per kW that is 1 a MWh, over one year
FORMAT_3 = {"Format version": 3}


def judged(folder, sheets, at=0):
    plan = solved(folder, sheets)
    found = town_plan(plan).districts[at]
    costs = {name.partition(": ")[2]: cost for name, cost in found.stages[-1].costs.items()}
    return plan, costs, list(obstacles_of(plan, found).values())


def selling_town(*heating, **settings):
    """Electricity costs 100 + 80 to buy, and sells for 60."""
    sheets = town(*heating, heat=1, Plants=[CHP], settings={"Export limit": 9, "Grid fee": 80} | settings)
    return sheets | {"Export price": monthly(Day=0.06, Night=0.06)}


def test_a_chp_is_not_credited_with_purchases_that_only_the_heat_pumps_would_make(tmp_path):
    """It makes 1 MW, which the pumps use. At 180 a MWh, district heat would cost -55, and lose to pumps at 180."""
    plan, costs, obstacles = judged(tmp_path, selling_town(pumps(Efficiency=1, Today=100), network()))
    assert (costs["Pumps"].total, costs["Network"].total, costs["Network"].earned) == approx((60, 65, 60))
    assert town_plan(plan).districts[0].main.name == "Centre: Pumps" and not obstacles
    assert "net of up to 60 EUR/MWh" in the_districts(Findings(plan.study, plan))[-1].block.note


def test_households_that_buy_for_themselves_get_none_of_the_spare_electricity(tmp_path):
    sheets = selling_town(pumps(Today=100), network(), **FORMAT_3, **{"Household grid fee": 40})
    cost = judged(tmp_path, sheets)[1]["Pumps"]
    assert (cost.total, cost.at_margin) == approx((35, 35))


def test_a_chp_that_is_only_estimated_sells_what_the_town_does_not_buy(tmp_path):
    sheets = selling_town(boilers(), network()) | {"Heat load": monthly(Heat=0, Outdoor_temperature=1)}
    sheets["Electric load"] = monthly(Day=0.25 * 0.365, Night=0.25 * 0.365)
    sheets["Heating"][1]["Fixed investment"] = 1e7
    cost = judged(tmp_path, sheets)[1]["Network"]
    assert (cost.supplier, cost.energy) == ("CHP", approx(125 - 0.25 * 180 - 0.75 * 60))


GAS_FALLS = [course("Gas", "Fuels/Gas/Price", {2030: 90, 2040: 27})]
CASES = {
    "not on offer": (town(boilers(), pumps(Decision="forbid")), None),
    "forced": (town(boilers(Investment=0, Decision="force"), pumps()), None),
    "Max share": (town(boilers(), pumps(Max_share=30)), None),
    "Pace": (town(boilers(), pumps(Pace=1), settings=staged()), None),
    "allows none": (
        town(
            network(Today=100, Running_cost=9),
            pumps(),
            Fuels=[GAS, WOOD | row(CO2=0)],
            settings={"CO2 cap": 0, "Grid CO2": 99},
        ),
        None,
    ),
    "margin": (
        town(pumps(Today=100, Efficiency=2.5), network(), heat=1, Plants=[BOILER | row(Size=1), PEAKER]),
        (50, 40),
    ),
    "other stages": (  # pumps at 25 + 4 were bought when gas cost 90, and are not worth leaving when it costs 27
        town(
            boilers(), pumps(Investment=80 * PER_MWH, Life=20), settings=staged(stages="2030, 2040"), Outlook=GAS_FALLS
        ),
        ((90 + 27) / 2, 29),
    ),
    "in service": (town(boilers(Investment=40 * PER_MWH), pumps(Investment=30 * PER_MWH)), (55, 50)),
    "later payments": (  # only the first of two purchases gets the grant
        town(
            boilers(Investment=0, Last_year=2029),
            pumps(Investment=160 * PER_MWH, Life=1, Grant=90),
            settings=staged(2, "2030"),
        ),
        (25 + (16 + 160) / 2, 50),
    ),
    "Investment limit": (town(boilers(), pumps(Investment=PER_MWH), settings={"Investment limit": 876}), None),
    "no pipe": (
        town(
            boilers(),
            network(),
            settings=FORMAT_3,
            Districts=[district(Fed_by="Old")],
            Pipes=[row("Old", Length=9, Size=0.35)],
        ),
        None,
    ),
}


@pytest.mark.parametrize("kind", CASES)
def test_a_cheaper_option_that_is_not_chosen_says_what_else_decides(tmp_path, kind):
    sheets, costs = CASES[kind]
    obstacle = judged(tmp_path, sheets)[2][-1]
    assert (obstacle.kind, obstacle.costs) == (kind, costs and approx(costs))


def test_under_a_cap_the_cheaper_fuel_is_the_dearer_at_the_margin(tmp_path):
    sheets = town(boilers(Investment=0), pumps(Efficiency=1), settings={"CO2 cap": 0.2 * 0.3 * YEAR})
    plan, _, (obstacle,) = judged(tmp_path, sheets)
    assert (obstacle.kind, obstacle.costs, obstacle.limits) == ("margin", approx((100, 100)), (("CO2 cap", ""),))
    assert obstacle_text(obstacle, "EUR") == the_districts(Findings(plan.study, plan))[-1].block.rows[0][-1]


def test_a_trunk_is_shared_by_those_connected_and_a_districts_own_pipe_is_its_alone(tmp_path):
    """Each pipe costs 8,760, or 1 a MWh, and the trunk 1,000 a MW as well. It loses 0.1 MW of heat at 20."""
    pipes = [
        row("Trunk", Length=1000, Cost=8.76, Size_cost=1, Loss=100),
        row("Spur", Fed_by="Trunk", Length=1000, Cost=8.76),
    ]
    districts = [district(Fed_by="Trunk"), district("Edge", Fed_by="Spur")]
    plan, costs, _ = judged(
        tmp_path, town(boilers(), network(), settings=FORMAT_3, Districts=districts, Pipes=pipes), 1
    )
    size = 1750 / YEAR
    assert (costs["Network"].energy, costs["Network"].pipes) == approx((21, 0.5 + 1 + size))
    assert costs["Network"].at_margin == approx(20 + 1 + size)
    assert [each.name for each in town_plan(plan).districts[1].stages[0].purchases if each.outlay] == ["Spur"]


def test_in_the_example_every_cheaper_option_is_explained_by_its_figures(example):
    plan = solve(read_study(example("districts"), ["Fuels/Pellets/Price=30"]))  # cheap, but there are too few
    found = [each for district in town_plan(plan).districts for each in obstacles_of(plan, district).values()]
    assert found and all(each.costs[0] > each.costs[1] for each in found)


def test_electricity_that_nobody_uses_would_be_bought_at_the_margin(tmp_path):
    assert judged(tmp_path, town(network(Today=100), pumps()))[1]["Pumps"].at_margin == approx(25)
