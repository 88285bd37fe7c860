"""The law's indicators and classes, on studies worked by hand."""

import re
from dataclasses import replace

import pytest
from pytest import approx

from solver.report.paper.district_heating import margin_note
from solver.results.indicators import cumulative_co2, indicators_of
from solver.results.suitability import Grade, suitability_of
from tests.district_studies import BOILER, boilers, district, network, pumps, staged, town
from tests.report.test_paper import chapters
from tests.support import YEAR, course, findings_of, row, solved

BEST, GOOD, POOR, WORST = Grade


@pytest.fixture(scope="module")
def found(tmp_path_factory):
    """Two districts of 1 MW on gas at 80%. One is connected in 2035, to a network that sends 1 MW to others."""
    sheets = town(
        boilers(Efficiency=0.8),
        network(District="Centre", First_year=2035),
        Districts=[district(Buildings=100), district("Hill", Buildings=300)],
        heat=1,
        power=1,
        settings=staged() | {"Format version": 3, "Grid CO2": 500},
    )
    return findings_of(tmp_path_factory.mktemp("law"), sheets)


def test_the_indicators_are_of_heat_alone(found):
    before, after = map(indicators_of, found.plan.stages[:2])
    assert before.final_mwh == approx({"Gas": 2.5 * YEAR, "district heat": YEAR})
    assert after.final_mwh == approx({"Gas": 1.25 * YEAR, "district heat": 2 * YEAR})
    assert (before.co2, after.co2) == approx((0.51 * YEAR, 0.27 * YEAR))
    assert after.network_shares == {"Wood": 1} and after.buildings == approx({"Gas": 300, "district heat": 100})
    assert cumulative_co2(found.plan, 10) == approx(5 * (0.51 + 0.27) * YEAR)
    assert cumulative_co2(found.plan, 20) == approx((5 * 0.51 + 15 * 0.27) * YEAR)


def test_the_chapter(found):
    text = chapters(found)["What the law asks for"]
    for words in (
        "do not show that the plan complies", "also asks for 2045,", "Indicator | Today | 2030 | 2035 | 2040",
        "Final energy for heat (GWh) | 30.7 | 30.7 | 28.5 | 28.5",
        "\nDistrict heat | 8.8 (29%) | 8.8 (29%) | 17.5 (62%) | 17.5 (62%)",
        "District heat | 0 | 0 | 100 (25%) | 100 (25%)",
        "until 2040 begins, heat emits 34,200 tonnes of CO2. With nothing done, it would be 44,700 tonnes.",
        "Centre | Decentralised | Heat network | Heat network", "Hill | Not studied | Likely suitable", "Hydrogen",
    ):  # fmt: skip
        assert words in text
    assert "What the law asks for" not in chapters(replace(found, plan=None))


def test_the_districts_chapter_has_the_margins_of_the_classes(tmp_path):
    text = chapters(findings_of(tmp_path, priced(-1, 12)))
    for chapter in ("The districts", "What the law asks for"):
        assert re.findall(r"^Area \d \|.* \| (-?\d+)$", text[chapter], re.MULTILINE)[:2] == ["-24", "28"]


def priced(*extra):
    """Pumps cost 25 a MWh, and the network 20 and each district's `extra`."""
    districts = [district(f"Area {at}", Extra=each) for at, each in enumerate(extra)]
    return town(boilers(), pumps(), network(Running_cost="Extra"), Districts=districts)


def grades(plan, *futures):
    return [(each.network, each.own) for each in suitability_of(plan, futures)]


def test_the_classes_by_cost(tmp_path):
    plan = solved(tmp_path, priced(-1, 2, 4, 6, 9, 12))
    assert [each.margin for each in suitability_of(plan)] == approx([-0.24, -0.12, -0.04, 0.04, 0.16, 0.28])
    assert grades(plan) == [(BEST, WORST), (BEST, POOR), (GOOD, GOOD), (GOOD, GOOD), (POOR, BEST), (WORST, BEST)]


@pytest.mark.parametrize("extras", [(1, 6), (6,)])
def test_where_further_network_heat_is_dearer_every_district_left_out_counts_that(tmp_path, extras):
    """The wood at 20 suffices for the network's other customers, and further heat comes from gas at 50.

    Pumps cost 25. At its mean cost the network looks cheaper only with an Extra of 1, and the other district's class
    does not depend on there being such a one.
    """
    sheets = town(
        boilers(), pumps(), network(Running_cost="Extra"), heat=1,
        Districts=[district(f"Area {each}", Extra=each) for each in extras],
        Plants=[BOILER | row(Size=1), row("Peak", Type="boiler", Fuel="Gas", Size=9)],
    )  # fmt: skip
    plan = solved(tmp_path, sheets, "Plants/Wood boiler/Size=1.001", "Fuels/Wood/Max use=8.76")
    assert [each.margin for each in suitability_of(plan)] == approx([(50 + e) / 25 - 1 for e in extras], abs=0.01)
    assert grades(plan) == [(WORST, BEST)] * len(extras) and "not at its mean cost" in margin_note(plan)


def test_further_heat_that_is_dear_in_the_last_stage_alone_counts_as_over_all_stages(tmp_path):
    """Further heat costs 20 + 6 for five years, and 50 + 6 for five once the wood is limited. Pumps cost 25."""
    sheets = town(
        boilers(), pumps(), network(Running_cost=6), heat=1,
        Plants=[BOILER | row(Size=9), row("Peak", Type="boiler", Fuel="Gas", Size=9)],
        Outlook=[course("Wood", "Fuels/Wood/Max use", {2030: 99, 2035: 8.7})],
        settings=staged() | {"Stages": "2030, 2035", "Project life": 10},
    )  # fmt: skip
    (found,) = suitability_of(solved(tmp_path, sheets))
    assert found.margin == approx((26 + 56) / 2 / 25 - 1, abs=0.01)


def test_the_futures_temper_the_classes(tmp_path):
    plan, dear = solved(tmp_path, priced(-1, 12)), solved(tmp_path, priced(-1, 12), "Fuels/Wood/Price=40")
    assert grades(plan, plan, plan, dear) == [(GOOD, POOR), (WORST, BEST)]
    assert grades(plan, plan, dear) == [(GOOD, GOOD), (WORST, BEST)]


def test_an_option_that_cannot_serve_the_district_is_not_suitable_for_being_cheap(tmp_path):
    assert grades(solved(tmp_path, town(boilers(), pumps(), network(Max_share=20)))) == [(POOR, GOOD)]
    capped = town(
        boilers(Investment=0), network(), Fuels=[row("Gas", Price=10, CO2=200), row("Wood", Price=20, CO2=0)],
        settings={"CO2 cap": 0},
    )  # fmt: skip
    assert grades(solved(tmp_path, capped))[0][1] in (POOR, WORST)
