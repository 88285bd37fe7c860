"""How a district's verdict reads, with what else decides it and how firm it is."""

from dataclasses import replace
from typing import get_args

import pytest

from solver import read_study
from solver.analysis.firmness import Firmness, Turn
from solver.report.words.firmness import firmness_text
from solver.report.words.verdicts import obstacle_text, verdict_lines
from solver.results.district_obstacles import Obstacle, ObstacleKind
from solver.results.district_plans import town_plan
from solver.results.district_verdicts import Verdict, verdict_of
from tests.district_studies import boilers, district, network, pumps, staged, town
from tests.facts import KEUR, kinds_of
from tests.report.test_district_pages import with_a_late_area
from tests.support import solved, write

VERDICTS = [
    ([boilers()], {}, "Keeps Boilers"),
    ([boilers(), network(Max_share=85)], {}, "District heat, 85% connected. Boilers for 15%"),
    ([boilers(), pumps(First_year=2035)], staged(), "Pumps from 2035"),
    (
        [boilers(), network(First_year=2035, Pace=8, Max_share=85)],
        staged(),
        "District heat from 2035, 85% connected by 2040. Boilers for 15%",
    ),
    (
        [boilers(Today=80), network(Today=20, First_year=2035)],
        staged(),
        "District heat from 2035, 100% connected. Its share today is 20%",
    ),
    ([boilers(), pumps(Max_share=30)], staged(), "Keeps Boilers for 70%. Its share today is 100%. Pumps for 30%"),
]
OBSTACLES = {
    "not on offer": "The study allows no new Pumps by then.",
    "forced": "The district's heating was decided beforehand.",
    "Max share": "The study allows no larger share for Pumps.",
    "Pace": "The change to Pumps already goes as fast as the study allows.",
    "allows none": "There is no room for Pumps under the CO2 cap.",
    "no pipe": "The study allows no pipe that is large enough for Pumps.",
    "margin": (
        "Each further MWh would cost the town 55 EUR/MWh with Pumps, and 50 with Boilers. That counts the cost of "
        "keeping to the CO2 cap."
    ),
    "other stages": "Over all the years, heat costs 55 EUR/MWh with Pumps, and 50 with Boilers.",
    "margin over stages": (
        "Over all the years, each further MWh would cost the town 55 EUR/MWh with Pumps, and 50 with Boilers."
    ),
    "in service": (
        "What is installed is paid for, so going on with Boilers costs 50 EUR/MWh, and a change to Pumps 55."
    ),
    "later payments": (
        "With renewals and the value left at the end, heat costs 55 EUR/MWh with Pumps, and 50 with Boilers."
    ),
    "Investment limit": "The investment limit leaves no money for Pumps.",
    "estimate": "No network runs, so the figure for Pumps is only an estimate.",
    "too close": "It is too close to call between Boilers and Pumps.",
    "whole town": (
        "These figures do not settle it: a change to Pumps would also change the town's plants and what their "
        "energy costs."
    ),
}
MAINS = Turn("never", "Fixed investment", 100_000)
FIRMNESS = [  # the main option, and how the test differs from one in which Boilers cost 162,800 more
    (
        "Network",
        {"turn": replace(MAINS, kind="at", factor=2.628, to="Boilers")},
        "With Boilers instead, the plan costs 162.8 kEUR more. It turns to Boilers if the pipes cost more than "
        "262.8 kEUR (now 100.0 kEUR).",
    ),
    (
        "Pumps",
        {"turn": replace(MAINS, kind="at", factor=0.438, to="Network")},
        "With Boilers instead, the plan costs 162.8 kEUR more. It turns to Network if the pipes cost less than "
        "43.8 kEUR (now 100.0 kEUR).",
    ),
    (
        "Network",
        {"extra_cost": None, "instead": None, "turn": MAINS},
        "There is no plan in which another option serves more than Network. It holds even if the pipes cost 100 "
        "times as much.",
    ),
    (
        "Pumps",
        {"turn": MAINS, "share": 0.7, "kept": 0.3},
        "With Boilers instead, the plan costs 162.8 kEUR more. That is with Boilers for 70% of the district, and "
        "Pumps for 30%. It holds even if the mains are free.",
    ),
    (
        "Pumps",
        {"too_close": True, "turn": Turn("no pipes")},
        "Too close to call between Pumps and Boilers. No new pipes are on offer at a price.",
    ),
    (
        "Forced",
        {"extra_cost": -37_200, "turn": Turn("forced")},
        "Forced: with Boilers instead, the plan would cost 37.2 kEUR less. The choice is forced, whatever the "
        "pipes cost.",
    ),
    (
        "Network",
        {"turn": Turn("unknown"), "failure": "CBC was killed."},
        "With Boilers instead, the plan costs 162.8 kEUR more. The pipe cost was not found. CBC was killed.",
    ),
]


@pytest.fixture(scope="module")
def options(tmp_path_factory):
    sheets = town(boilers(), pumps(), network(), network(Name="Forced", Decision="force"))
    return {each.option: each for each in read_study(write(tmp_path_factory.mktemp("town") / "a.xlsx", sheets)).heating}


def test_every_kind_of_obstacle_and_of_turn_is_worded_here():
    assert set(OBSTACLES) == set(get_args(ObstacleKind))
    assert {figures["turn"].kind for _, figures, _ in FIRMNESS} == kinds_of(Turn)


def test_each_kind_of_verdict(tmp_path):
    sheets = with_a_late_area()
    sheets["Districts"].append(district("Hill", Now=0))
    sheets["Heating"].append(boilers(District="Hill"))
    plan = solved(tmp_path, sheets)
    assert {verdict_of(each).kind for each in town_plan(plan).districts} == kinds_of(Verdict)
    assert verdict_lines(plan) == [
        "Centre: Keeps Pumps. With Wool.",
        "Meadow: Not built by the last stage.",
        "Hill: Pumps from 2030.",
    ]
    assert verdict_lines(solved(tmp_path, sheets, "Retrofits/Wool/Max share=30"))[0].endswith(
        " With Wool on 30% of its area."
    )


@pytest.mark.parametrize(("heating", "settings", "said"), VERDICTS)
def test_shares_and_years(tmp_path, heating, settings, said):
    assert verdict_lines(solved(tmp_path, town(*heating, settings=settings))) == [f"Centre: {said}."]


@pytest.mark.parametrize(("count", "opening"), [(1, "Area 0: Air heat pumps"), (13, "Air heat pumps: 13 of 13")])
def test_our_name_for_a_way_of_heating_opens_a_verdict_with_a_capital(tmp_path, count, opening):
    districts = [district(f"Area {at}") for at in range(count)]
    sheets = town(boilers(), pumps() | {"Name": "air heat pumps"}, Districts=districts)
    assert verdict_lines(solved(tmp_path, sheets))[0].startswith(opening)


def test_many_districts_are_summed_up(tmp_path):
    districts = [district(f"Area {at}", Mains=1e6 * (at >= 4)) for at in range(16)]
    assert verdict_lines(solved(tmp_path, town(boilers(), network(Fixed_investment="Mains"), Districts=districts))) == [
        "Boilers: 12 of 16 districts, which use 75% of the heat (Area 4, Area 5, Area 6 and 9 more).",
        "Network: 4 of 16 districts, which use 25% of the heat (Area 0, Area 1, Area 2 and Area 3).",
    ]


@pytest.mark.parametrize("kind", OBSTACLES)
def test_what_else_decides(options, kind):
    costs, limits = (None if kind == "allows none" else (55, 50)), (("CO2 cap", ""),)
    found = Obstacle(
        kind, options["Pumps"], options["Boilers"], costs, limits if kind in ("allows none", "margin") else ()
    )
    assert obstacle_text(found, "EUR") == OBSTACLES[kind]


@pytest.mark.parametrize(("main", "figures", "words"), FIRMNESS)
def test_how_firm_it_is(options, main, figures, words):
    found = replace(Firmness("Centre", options[main], 162_800, options["Boilers"]), **figures)
    found = replace(found, turn=replace(found.turn, to=options.get(found.turn.to)))
    assert firmness_text(found, KEUR) == words
