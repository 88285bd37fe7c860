"""What the Summary says, and leaves unsaid, where features meet."""

from solver.analysis.batch import Batch
from solver.analysis.findings import Findings
from solver.analysis.robust import robust_plan
from solver.analysis.scenarios import solve_scenarios
from solver.cli.plain import plain_text
from solver.engine.control import Control
from solver.report.blocks import Heading, Section, Table
from solver.report.pages.run import run_section
from solver.report.pages.summary import summary_section
from solver.report.words.changes import change_text
from tests.district_studies import boilers, district, pumps, staged, town
from tests.futures import GAS, change, gas_town
from tests.results.test_cautions import chp_town
from tests.support import findings_of, row, study_of


def text(findings):
    return " ".join(plain_text([summary_section(findings)]).split())


def said(folder, sheets, *changes):
    return text(findings_of(folder, sheets, *changes))


def test_a_fuel_limit_that_is_not_reached_is_not_mentioned(tmp_path):
    assert "What the rules cost" not in said(tmp_path, chp_town())
    assert "The Max use of Gas binds" in said(tmp_path, chp_town(), "Fuels/Gas/Max use=60")


def three_districts(**settings):
    return town(
        boilers(Last_year=2034, Investment=100, Life=30, Decision="forbid"),
        pumps(Life=30, Investment=10, First_year=2035),
        settings=staged() | row(**settings),
        Districts=[district(name) for name in ("North", "South", "East")],
        Plants=[],
    )


def test_idle_stages_have_no_headline_and_heating_is_told_by_its_kind(tmp_path):
    words = said(tmp_path, three_districts())
    assert "2035: Install Pumps in 3 districts. The life-cycle cost" in words and "2040:" not in words
    assert "breaks the ban on renewing Boilers in 3 districts." in words
    assert "at the study's costs: Boilers in 3 districts." in words


def test_the_compared_scenario_is_told_in_words(tmp_path):
    words = said(tmp_path, gas_town(Compare_with="Dear"))
    assert 'the scenario "Dear" (Gas 3 times as dear)' in words and "Fuels/" not in words


def test_a_ban_on_a_row_that_exists_is_on_new_ones_only(tmp_path):
    study = study_of(tmp_path, three_districts())
    assert change_text(study, "Heating/Boilers/Decision=forbid") == "no new Boilers"
    assert change_text(study, "Heating/Pumps/Decision=forbid") == "Pumps ruled out"
    assert change_text(study_of(tmp_path, gas_town()), "Plants/Boiler/Decision=forbid") == "no new Boiler"


def test_what_can_wait_is_headed_by_its_future(tmp_path):
    study = study_of(tmp_path, gas_town(Stages="2030, 2031", Project_life=2, Commit_until=2030))
    robust = robust_plan(study, Batch(Control()))
    words = text(Findings(study, robust.base, robust=robust).in_future("Dear"))
    assert "2030: Build Sun (10.0 MW)." in words and '2031, in "Dear": Retire' in words


def test_the_facts_of_a_robust_run_tell_the_future_from_the_whole(tmp_path):
    """Gas at 30 or 90 costs 2.6 or 7.9 million, and the sun 4. With 10% for dear gas, gas is kept."""
    study = study_of(tmp_path, gas_town(dear=10))
    findings = Findings(study, robust=robust_plan(study, Batch(Control()))).in_future("Dear")
    facts = dict(run_section(findings).blocks[0].rows)
    assert (facts["Future shown"], facts["Life-cycle cost (EUR)"]) == ("Dear", 90 * GAS)
    assert facts["Sum minimised over all futures (EUR)"] == 36 * GAS


def test_more_of_a_plant_that_exists_is_called_new_among_the_measures(tmp_path):
    sheets = gas_town() | {"Scenarios": [change("Dear", "Fuels/Gas/Price", "*3")]}
    study = study_of(tmp_path, sheets, "Plants/Sun/Size=1")
    scenarios = solve_scenarios(study, Batch(Control()))
    assert "Chosen in some: New Sun." in text(Findings(study, scenarios[0].outcome.plan, scenarios=scenarios))


def test_a_long_cell_is_wrapped_in_its_column_in_a_terminal():
    table = Table("", [Heading("Plan"), Heading("Cost", "", 0)], [["word " * 20, 1], ["short", 2]])
    lines = plain_text([Section("", [table])]).splitlines()
    assert max(map(len, lines)) < 70 and len(lines) == 4
    assert lines[1].index("1") == lines[3].index("2")


def test_twelve_like_warnings_are_told_once(tmp_path):
    words = said(tmp_path, gas_town())
    assert words.count("The hours of") == 1 and "11 more cells, from Hours!B3 to Hours!B13." in words


def test_a_plan_that_never_pays_has_no_rate_of_return(tmp_path):
    sheets = gas_town(Stages="2030, 2035", Project_life=10, Discount_rate=4)
    forced = (f"Plants/Sun/{each}" for each in ("Decision=force", "Max new size=1", "Life=10", "Investment=5000"))
    words = said(tmp_path, sheets, *forced)
    assert "It is never paid back." in words and "rate of return" not in words
