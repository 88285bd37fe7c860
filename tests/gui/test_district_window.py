"""The districts' pages in the window."""

from solver.report.pages.districts.overview import DISTRICT_PAGES
from solver.report.words.verdicts import verdict_lines
from solver.results.district_plans import town_plan
from tests.district_studies import boilers, district, network, town
from tests.support import flat, write


def test_the_pages_come_with_districts_and_verdicts_are_tested_one_by_one_or_all(planner, tmp_path):
    def hidden():
        return {name not in planner.window.workspace.offered for name in (*DISTRICT_PAGES, "Firmness")}

    planner.open(write(tmp_path / "none.xlsx", flat(power=1)))
    assert hidden() == {True}
    sheets = town(boilers(), network(Fixed_investment=1000), Districts=[district(), district("Edge")])
    planner.open(write(tmp_path / "study.xlsx", sheets))
    assert hidden() == {False}
    planner.keys("F5")
    assert "District heat is the main heating in 2 of 2 districts." in planner.reads()
    planner.page("Step by step")
    plan = planner.session.findings.plan
    assert town_plan(plan).districts[1].main.fuel == "district heat" and verdict_lines(plan)[1] in planner.reads()
    planner.page("District costs")
    assert "District heat is valued at" in planner.reads()
    page = planner.page("Firmness")
    page.which.setCurrentText("Edge")
    while_running = []
    planner.session.runs.progressed.connect(lambda now: now.so_far and while_running.append(planner.reads()))
    planner.click("Test the verdicts")
    assert "Only 1 of 2 districts" in while_running[0]
    assert "Only 1 of 2 districts" in planner.reads()
    page.which.setCurrentIndex(0)
    planner.click("Test the verdicts")
    assert [each.district for each in planner.session.findings.firmness] == ["Centre", "Edge"]
