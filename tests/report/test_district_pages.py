"""The districts' verdicts and pages."""

import pytest

from solver.analysis.findings import Findings
from solver.report.blocks import Chart, Table, Text
from solver.report.pages.sections import district_sections
from solver.report.pages.summary import summary_section
from solver.report.paper.district_heating import the_districts
from solver.report.words.verdicts import district_summary, verdict_lines, verdict_text
from solver.results.district_plans import town_plan
from solver.results.district_verdicts import verdict_of
from tests.district_studies import BOILER, WOOD, boilers, district, network, pumps, staged, town
from tests.support import flat, row, solved


def tables(plan):
    blocks = (block for section in district_sections(plan) for block in section.blocks)
    return {block.title: block for block in blocks if isinstance(block, Table)}


@pytest.mark.parametrize(
    ("heating", "settings", "said"),
    [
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
    ],
)
def test_verdicts(tmp_path, heating, settings, said):
    assert verdict_lines(solved(tmp_path, town(*heating, settings=settings))) == [f"Centre: {said}."]


def test_a_verdict_as_facts_and_alone_in_a_cell(tmp_path):
    plan = solved(tmp_path, town(boilers(), network(First_year=2035, Pace=8, Max_share=85), settings=staged()))
    (centre,) = town_plan(plan).districts
    found = verdict_of(centre)
    assert (found.kind, found.main.name, found.start, found.reached) == ("grows", "Centre: Network", 2035, 2040)
    assert [(row.name, share) for row, share in found.others] == [("Centre: Boilers", pytest.approx(0.15))]
    assert verdict_text(centre).startswith("District heat from 2035")


def test_insulation_and_an_area_that_comes_too_late(tmp_path):
    sheets = town(
        pumps(Today="Now"),
        settings=staged(),
        Districts=[district(Now=100), district("Meadow", First_year=2045, Now=0)],
        Buildings=[row(Building="Centre", Part="Attic", Area=1000, U_value=1)],
        Retrofits=[row("Wool", Building="Centre", Part="Attic", Cost=100, Avoided_cost=40, New_U_value=0.5)],
    )
    plan = solved(tmp_path, sheets)
    assert verdict_lines(plan) == ["Centre: Keeps Pumps. With Wool.", "Meadow: Not built by the last stage."]
    assert [line[5] for line in tables(plan)["All districts"].rows] == [60, 0]
    assert "an outlay of 100.0 kEUR" in tables(plan)["All districts"].note
    paced = solved(tmp_path, sheets, "Retrofits/Wool/Max share=30", "Retrofits/Wool/Pace=4")
    assert verdict_lines(paced)[0] == "Centre: Keeps Pumps. With Wool on 30% of its area."  # 20% first, then 10%


def test_many_districts_are_summed_up_and_all_are_in_the_table_and_the_chart(tmp_path):
    districts = [district(f"Area {at}", Mains=1e6 * (at >= 20)) for at in range(80)]
    sheets = town(boilers(), network(Fixed_investment="Mains"), Districts=districts, Plants=[BOILER | row(Size=99)])
    plan = solved(tmp_path, sheets)
    assert [block.text for block in district_summary(plan)[1:3]] == [
        "Boilers: 60 of 80 districts, which use 75% of the heat (Area 20, Area 21, Area 22 and 57 more).",
        "Network: 20 of 80 districts, which use 25% of the heat (Area 0, Area 1, Area 2 and 17 more).",
    ]
    table, chart = district_sections(plan)[0].blocks
    assert isinstance(chart, Chart) and len(chart.categories) == len(table.rows) == 80
    assert len(the_districts(Findings(plan.study, plan))[1].block.rows) == 80  # for the Appendix


def test_options_with_names_of_their_own_are_grouped_by_fuel(tmp_path):
    heating = boilers(Name="Old boilers", District="Centre"), boilers(Name="Stoves", District="Edge")
    plan = solved(tmp_path, town(*heating, Districts=[district(), district("Edge")]))
    table = tables(plan)["Shares, investment, CO2 and peaks"]
    assert (str(table.headings[1]), [line[1] for line in table.rows]) == ("Gas (%)", [100, 100])


def test_co2_with_no_factor_is_not_shown_as_zero(tmp_path):
    plan = solved(tmp_path, town(boilers(), heat=1, power=1, Fuels=[row("Gas", Price=50), WOOD]))
    assert tables(plan)["All districts"].rows[0][6] == "not given"
    assert dict(tables(plan)["CO2 by carrier"].rows) == {
        "Gas in the districts": "not given",
        "District heat for the Heat load": pytest.approx(87.6),
        "Subtotal for heat": pytest.approx(87.6),
        "Electricity for the Electric load": "not given",
        "Total": pytest.approx(87.6),
    }
    assert "Gas and bought electricity" in tables(plan)["CO2 by carrier"].note


@pytest.mark.parametrize(("mains", "said"), [(1000, "the network's mean cost"), (1e9, "is an estimate")])
def test_the_page_says_how_district_heat_is_valued(tmp_path, mains, said):
    blocks = district_sections(solved(tmp_path, town(boilers(), network(Fixed_investment=mains))))[2].blocks
    assert any(said in block.text for block in blocks if isinstance(block, Text))


def test_a_study_without_districts_has_none_of_it(tmp_path):
    plan = solved(tmp_path, flat(power=1))
    assert district_sections(plan) == []
    assert "each district" not in str(summary_section(Findings(plan.study, plan)))
