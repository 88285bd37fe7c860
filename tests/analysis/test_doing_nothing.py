import pytest
from pytest import approx

from solver import Control, StudyError, read_study
from solver.analysis.baseline import scenario_of, solve_and_compare
from solver.analysis.findings import Findings
from solver.report.blocks import Text
from solver.report.pages.money.business_case import against_today
from solver.report.payloads.today import today_json
from solver.report.words.doing_nothing import no_comparison
from solver.results.broken_rules import BrokenLimit
from solver.results.business_case import business_case, why_no_comparison
from solver.results.like_for_like import new_areas, worn_rows
from tests.futures import change
from tests.support import YEAR, flat, row, write

PATHWAY = {"Format version": 2, "Project life": 30, "Stages": "2026, 2036, 2046"}
GAS = [row("Gas", Price=30, CO2=200)]
BOILER = row("Boiler", Type="boiler", Fuel="Gas", Size=12)
ENDING = BOILER | row(Last_year=2035, Investment=100, Life=10)
SUN = row("Sun", Type="heat source", Investment=2000, Renewable=100)
FUEL = 30 * 300 * YEAR  # for 10 MW through the project


def compared(folder, settings=(), heat=10, **sheets):
    sheets = flat(heat=heat, settings=PATHWAY | dict(settings), **({"Fuels": GAS} | sheets))
    return solve_and_compare(read_study(write(folder / "study.xlsx", sheets)), Control())


def said(plan, today):
    """What the Summary has under its heading on doing nothing."""
    return " ".join(block.text for block in against_today(plan, today)[1:] if isinstance(block, Text))


def case_of(plan, today):
    return business_case(plan, today.plan, scenario_of(today))


def broken_cells(plan, today):
    return [(each.column, *(row.name for row in each.rows)) for each in case_of(plan, today).broken]


def why_not(plan, today):
    return why_no_comparison(plan.study, today.status, scenario_of(today))


def test_what_ends_is_replaced_at_its_own_size_and_again_when_that_wears_out(tmp_path):
    tank = row("Tank", Serves="heat", Size=50, Last_year=2045, Investment=4, Life=10)
    plants = [ENDING | row(Decision="forbid", May_close="yes", Upkeep=1), SUN]
    plan, today = compared(tmp_path, Plants=plants, Storage=[tank])
    assert [stage.new_size["Boiler"] for stage in today.plan.stages] == approx([0, 12, 12])
    assert today.plan.life_cycle_cost == approx(FUEL + 2 * 1.2e6 + 50 * 4000 + 30 * 12_000)
    assert [each.name for each in worn_rows(plan.study)] == ["Boiler", "Tank"]
    assert broken_cells(plan, today) == [("Decision", "Boiler")]


def test_a_plan_that_only_closes_a_plant_is_compared_with_keeping_it(tmp_path):
    idle = row("Idle", Type="boiler", Fuel="Gas", Size=5, Running_cost=9, Upkeep=20, May_close="yes")
    plan, today = compared(tmp_path, Plants=[BOILER, idle])
    assert today.plan.life_cycle_cost - plan.life_cycle_cost == approx(30 * 5 * 20_000)


def test_a_district_keeps_its_heating_and_a_new_area_gets_the_cheapest(tmp_path):
    districts = [row("Old", Heat_use=8.76, Hot_water=100), row("New", Heat_use=8.76, Hot_water=100, First_year=2046)]
    heating = [
        row("Stoves", District="Old", Fuel="Gas", Today=100, Last_year=2045, Investment=200, Life=10, Max_share=40),
        row("Pumps", District="*", Fuel="electricity", Efficiency=10, Investment=100, Life=10),
    ]
    plan, today = compared(tmp_path, heat=0, Districts=districts, Heating=heating)
    assert [stage.heating["Stoves"] for stage in today.plan.stages] == approx([1, 1, 1])
    assert today.plan.life_cycle_cost == approx(30 * 30 * YEAR + 1.5 * 200_000 + 10 * 10 * YEAR + 100_000)
    assert list(new_areas(plan.study)) == ["New"] and broken_cells(plan, today) == [("Max share", "Stoves")]


def test_no_saving_is_claimed_without_a_price_for_what_ends(tmp_path):
    plan, today = compared(tmp_path, Plants=[SUN, BOILER | row(Last_year=2035)])
    assert (why_not(plan, today).kind, why_not(plan, today).unpriced) == ("unpriced", plan.study.plants[1:])
    assert today.plan is None and said(plan, today) == no_comparison(plan, today) and "Plants!C3" in said(plan, today)
    told = today_json(Findings(plan.study, plan, today))["today"]
    assert [told[key] for key in ("status", "life_cycle_cost", "co2", "payback_years")] == ["infeasible", *[None] * 3]


def test_no_saving_is_claimed_against_a_system_that_the_load_outgrows(tmp_path):
    outlook = [row("Growth", Sheet="Heat load", Row="*", Column="Heat") | {2026: "*1", 2046: "*2"}]
    plan, today = compared(tmp_path, {"Compare with": None}, Plants=[ENDING, SUN], Outlook=outlook)
    assert (why_not(plan, today).kind, why_not(plan, today).renewed) == ("falls short", True)
    assert (
        today.status == "infeasible"
        and said(plan, today) == no_comparison(plan, today)
        and "Settings!B7" in said(plan, today)
    )


def test_it_is_not_held_to_the_plans_aims_and_those_that_it_breaks_are_listed(tmp_path):
    aims = {"Renewable target": 50, "Heat peak": 10, "Spare plant": "yes", "Investment limit": 1e6}
    outlook = [row("Cap", Sheet="Settings", Row="CO2 cap") | {2036: 5000}]
    plants = [ENDING, row("Wood", Type="boiler", Fuel="Wood", Investment=10, Renewable=100, Units=5)]
    fuels = [*GAS, row("Wood", Price=50, Min_use=1)]
    plan, today = compared(tmp_path, aims, Plants=plants, Outlook=outlook, Fuels=fuels)
    assert today.plan.life_cycle_cost == approx(FUEL + 2.4e6)
    assert case_of(plan, today).broken == (
        BrokenLimit("Renewable target"),
        BrokenLimit("Spare plant"),
        BrokenLimit("Min use", "Wood"),
        BrokenLimit("CO2 cap", "", (2036, 2046), lasting=True),
        BrokenLimit("Investment limit", "", (2036, 2046), lasting=True),
    )


def test_a_scenario_can_stand_for_doing_nothing(tmp_path):
    plants = [BOILER | row(Last_year=2035), SUN]
    scenarios = [change("Carry on", "Plants/Boiler/Last year", None), change(None, "Plants/Sun/Decision", "forbid")]
    plan, today = compared(tmp_path, {"Compare with": "carry ON", "CO2 cap": 0}, Plants=plants, Scenarios=scenarios)
    assert today.plan.life_cycle_cost == approx(FUEL)
    assert (case_of(plan, today).scenario, case_of(plan, today).saving) == ("Carry on", approx(58.8e6, abs=5e4))
    assert case_of(plan, today).broken == (BrokenLimit("CO2 cap"),)


def test_a_scenario_at_another_rate_is_valued_at_the_studys(tmp_path):
    settings, scenarios = {"Compare with": "Impatient"}, [change("Impatient", "Settings/Discount rate", 19)]
    _, today = compared(tmp_path, settings, Plants=[BOILER, SUN], Scenarios=scenarios)
    assert today.plan.life_cycle_cost == approx(FUEL)
    assert today.own_terms == (19, 30)


def test_an_unknown_scenario_is_refused_with_its_cell(tmp_path):
    with pytest.raises(StudyError, match=r'Settings!B7: Compare with names "Cary on".*Did you mean "Carry on"'):
        compared(
            tmp_path, {"Compare with": "Cary on"}, Plants=[BOILER], Scenarios=[change("Carry on", "Fuels/Gas/CO2", 1)]
        )
