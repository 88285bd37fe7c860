"""The districts' verdicts and pages."""

import pytest

from solver.analysis.findings import Findings
from solver.report.blocks import Chart, Table, Text
from solver.report.pages.sections import district_sections
from solver.report.pages.summary import summary_section
from solver.report.paper.district_heating import the_districts
from solver.report.words.plans import kind_of
from solver.report.words.verdicts import district_summary, verdict_lines
from solver.results.district_plans import town_plan
from solver.results.district_verdicts import groups_of, verdict_of
from tests.district_studies import BOILER, WOOD, boilers, district, network, pumps, staged, town
from tests.support import flat, row, solved


def tables(plan):
    blocks = (block for section in district_sections(plan) for block in section.blocks)
    return {block.title: block for block in blocks if isinstance(block, Table)}


def test_a_verdict_as_facts(tmp_path):
    plan = solved(tmp_path, town(boilers(), network(First_year=2035, Pace=8, Max_share=85), settings=staged()))
    (centre,) = town_plan(plan).districts
    found = verdict_of(centre)
    assert (found.kind, found.main.name, found.start, found.reached) == ("grows", "Centre: Network", 2035, 2040)
    assert [(row.name, share) for row, share in found.others] == [("Centre: Boilers", pytest.approx(0.15))]


def with_a_late_area():
    return town(
        pumps(Today="Now"),
        settings=staged(),
        Districts=[district(Now=100), district("Meadow", First_year=2045, Now=0)],
        Buildings=[row(Building="Centre", Part="Attic", Area=1000, U_value=1)],
        Retrofits=[row("Wool", Building="Centre", Part="Attic", Cost=100, Avoided_cost=40, New_U_value=0.5)],
    )


def test_insulation_and_an_area_that_comes_too_late(tmp_path):
    sheets = with_a_late_area()
    plan = solved(tmp_path, sheets)
    centre, meadow = town_plan(plan).districts
    assert (verdict_of(centre).kind, verdict_of(meadow).kind) == ("keeps", "not built")
    assert (centre.retrofits, meadow.retrofits) == ({"Wool": pytest.approx(1)}, {})
    assert [line[5] for line in tables(plan)["All districts"].rows] == [60, 0]
    assert "an outlay of 100.0 kEUR" in tables(plan)["All districts"].note
    paced = solved(tmp_path, sheets, "Retrofits/Wool/Max share=30", "Retrofits/Wool/Pace=4")
    assert town_plan(paced).districts[0].retrofits == {"Wool": pytest.approx(0.3)}  # 20% first, then 10%


def test_many_districts_are_summed_up_and_all_are_in_the_table_and_the_chart(tmp_path):
    districts = [district(f"Area {at}", Mains=1e6 * (at >= 20)) for at in range(80)]
    sheets = town(boilers(), network(Fixed_investment="Mains"), Districts=districts, Plants=[BOILER | row(Size=99)])
    plan = solved(tmp_path, sheets)
    groups = groups_of(town_plan(plan).districts, kind_of(plan.study))
    assert [(each.heating, len(each.districts), each.share, each.districts[0].name) for each in groups] == [
        ("Boilers", 60, pytest.approx(0.75), "Area 20"),
        ("Network", 20, pytest.approx(0.25), "Area 0"),
    ]
    assert [block.text for block in district_summary(plan)[1:-1]] == verdict_lines(plan)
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
