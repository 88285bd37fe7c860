"""Break-evens, sweeps, the tornado and the front, on pathways and with districts."""

from dataclasses import replace

import pytest
from pytest import approx

from solver import solve
from solver.analysis.batch import Batch
from solver.analysis.break_even import break_evens, quick_enough
from solver.analysis.break_even_verdicts import Kind, verdict_of
from solver.analysis.findings import Findings
from solver.analysis.front import front
from solver.analysis.sweep import sweep
from solver.analysis.tornado import tornado
from solver.cli.analyses import analyses_json
from solver.cli.plain import plain_text
from solver.report.blocks import Chart, Table, Text
from solver.report.pages.analyses.break_even import break_even_section, own_unit_investment
from solver.report.pages.analyses.front import front_section
from solver.report.pages.analyses.sweeps import sweep_section
from solver.report.pages.analyses.tornado import tornado_section
from solver.report.words.break_evens import verdict
from solver.report.words.differences import difference
from solver.report.words.shifts import shift_sentences
from solver.results.differences import Move, differences
from solver.results.points import point_of
from tests.support import YEAR, course, flat, row, solved

PATHWAY = {"Format version": 2, "Project life": 20, "Stages": "2026, 2036"}
BOILER = row("Boiler", Type="boiler", Fuel="Gas", Size=50)
SUN = row("Sun", Type="heat source", Investment=8000, Life=10)
GAS_DOUBLES = [course("Gas", "Fuels/Gas/Price", {2026: 30, 2036: 60})]
WINDOWS = [row(Building="Flats", Heated_by="district heat", Part="Windows", Area=1e5, U_value=3)]
GLASS = row("Glass", Building="Flats", Part="Windows", Cost=100, New_U_value=1)  # saves 4 MW, or 10.512 EUR/m² a year


def town(settings=PATHWAY, heat=10, **sheets):
    return flat(heat=heat, settings=settings, **({"Fuels": [row("Gas", Price=30)], "Plants": [BOILER]} | sheets))


def districts(count):
    heating = [
        row("Stoves", District="*", Fuel="Gas", Today=100),
        row("Pumps", District="*", Fuel="electricity", Efficiency=2.5, Investment=3504, Life=10, Max_share=60),
    ]
    areas = [row(f"Area {number}", Heat_use=8.76, Hot_water=100) for number in range(count)]
    return town(heat=0, Districts=areas, Heating=heating, Outlook=GAS_DOUBLES)


def of_kind(section, kind):
    return [block for block in section.blocks if isinstance(block, kind)]


def test_a_break_even_says_when_the_option_would_first_be_built(tmp_path):
    outlook = [*GAS_DOUBLES, course("Sun", "Plants/Sun/Investment", {2036: 6000})]
    plan = solved(tmp_path, town(Plants=[BOILER, SUN], Outlook=outlook))
    (sun,) = break_evens(plan, Batch())
    assert (verdict_of(sun).kind, sun.factor, sun.year) == (Kind.CHEAPER, approx(0.88, abs=0.005), 2036)
    assert own_unit_investment(plan.study, sun)[0] * sun.factor == approx(60 * 87.6)


def test_a_way_of_heating_has_a_break_even(tmp_path):
    (pumps,) = break_evens(solved(tmp_path, districts(1)), Batch())
    assert (verdict_of(pumps).kind, pumps.year) == (Kind.CHEAPER, 2036)
    assert (pumps.factor, pumps.share) == approx((0.5, 0.6), abs=0.005)


def test_break_evens_are_not_found_unasked_for_forty_districts(tmp_path, malmo):
    assert quick_enough(replace(solve(malmo), seconds=0.1))
    assert not quick_enough(replace(solved(tmp_path, districts(40)), seconds=0.1))


@pytest.mark.parametrize(
    ("avoided", "factor", "kind"), [(80, approx(105.12 / 20), Kind.DEARER), (120, None, Kind.TIMES)]
)
def test_a_break_even_is_told_against_the_quoted_price(tmp_path, avoided, factor, kind):
    glass = GLASS | row(Avoided_cost=avoided, Max_share=40)
    plan = solved(tmp_path, town({"Project life": 10}, Buildings=WINDOWS, Retrofits=[glass]))
    found = break_evens(plan, Batch())
    (told,) = analyses_json(Findings(plan.study, plan, break_evens=found))["options"]
    assert (told["factor"], told["sentence"]) == (factor, verdict(found[0]))
    assert verdict_of(found[0]).kind is kind
    assert (verdict_of(found[0]).low, found[0].price.share) == approx(((105.12 + avoided) / 100, 0.4))
    assert told["break_even_price"] == approx(105.12 + avoided)
    assert of_kind(break_even_section(plan, found), Chart)[0].series[0].values == approx([5.12 + avoided])


def test_the_quoted_break_even_holds_with_a_grant_renewals_and_thicknesses(tmp_path):
    wool = row("Wool", Building="Flats", Part="Windows", Cost=300, Cost_per_metre=900, Avoided_cost=60, Grant=30)
    wool |= row(Step=0.05, Max_thickness=0.3, Conductivity=0.04, Life=8, Max_share=70)
    sheets = town(PATHWAY | {"Discount rate": 5}, Buildings=WINDOWS, Retrofits=[wool], Outlook=GAS_DOUBLES)
    (found,) = break_evens(solved(tmp_path, sheets), Batch())
    for nudge in (0.998, 1.002):
        changes = [f"Retrofits/Wool/{column}=*{found.price.factor * nudge}" for column in ("Cost", "Cost per metre")]
        assert solved(tmp_path, sheets, *changes, "Settings/Gap=1e-7").includes(found.row) == (nudge < 1)


def test_a_break_even_stops_at_the_investment_limit(tmp_path):
    settings = {"Format version": 2, "Project life": 30, "Investment limit": 1.5e7}
    (glass,) = break_evens(solved(tmp_path, town(settings, Buildings=WINDOWS, Retrofits=[GLASS])), Batch())
    assert glass.factor == approx(1.5, rel=3e-3)  # 3.15 without it


def test_plans_are_compared_by_their_shares_and_years(tmp_path):
    sheets = town(Buildings=WINDOWS, Retrofits=[GLASS | row(Max_share=70, Pace=4)])
    paced, late, none = (
        point_of(solved(tmp_path, sheets, f"Retrofits/Glass/{change}"))
        for change in ("Cost=50", "First year=2036", "Decision=forbid")
    )
    assert [(each.year, each.amount) for each in paced.actions] == [(2026, approx(0.4)), (2036, approx(0.3))]
    assert [(each.year, each.amount) for each in late.actions] == [(2036, approx(0.4))]
    assert [each.move for each in differences(none, late) + differences(paced, late)] == [
        Move.ENTERS,
        Move.OTHER_EXTENT,
    ]
    assert paced.choices != late.choices


def test_a_sweep_draws_the_sizes_and_says_when_co2_is_not_given(tmp_path):
    study = solved(tmp_path, town(Plants=[BOILER, SUN], Outlook=GAS_DOUBLES)).study
    page = sweep_section(study, sweep(study, ["Plants/Sun/Investment=2000;4000;6000"], Batch()))
    cost, sizes = of_kind(page, Chart)
    assert [series.name for series in cost.series[1:]] == ["Plan 1", "Plan 2", "Plan 3"]
    assert sizes.series[0].values == approx([10, 10, 0])
    assert (
        Text("Between 2,000 and 4,000: The plan first builds Sun in 2036 instead of 2026. That is plan 2.")
        in page.blocks
    )
    assert [cells[2] for cells in of_kind(page, Table)[0].rows] == [0, "not given", "not given"]


@pytest.mark.parametrize("axis", ["Settings/Discount rate=0;15", "Settings/Project life=20;5"])
def test_a_sweep_of_the_rate_or_the_life_draws_each_plan_at_the_studys(tmp_path, axis):
    sun = SUN | row(Investment=2000, Life=None)
    study = solved(tmp_path, town({"Project life": 20}, Plants=[BOILER, sun])).study
    page = sweep_section(study, sweep(study, [axis], Batch()))
    assert of_kind(page, Chart)[0].series[0].values == approx([20, 20 * 300 * YEAR / 1e6])


def test_the_tornado_keeps_the_discount_rate_apart(tmp_path):
    sun = SUN | row(Investment=2150, Life=None)
    plan = solved(tmp_path, town({"Project life": 20, "Discount rate": 10}, Plants=[BOILER, sun]))
    found = tornado(plan.study, Batch())
    page = tornado_section(plan, found)
    assert of_kind(page, Chart)[0].categories == ["Gas price", "Electricity price"]
    lower, higher = of_kind(page, Table)[1].rows
    (rate,) = (each for each in found.swings if each.is_rate)
    assert lower == ["Lower", 8, approx(0, abs=1e-6), *shift_sentences(plan, plan)]
    assert higher == ["Higher", 12, approx(2.628 * 8.513564 - 21.5), difference(point_of(plan), rate.up)]
    assert [(each.move, each.row.name) for each in differences(point_of(plan), rate.up)] == [(Move.LEAVES, "Sun")]
    told = next(s for s in analyses_json(Findings(plan.study, tornado=found))["swings"] if s["name"] == "Discount rate")
    assert told["up"]["life_cycle_cost"] == approx(2.628e6 * 7.469444)


def test_the_tornado_moves_the_districts_fuel_and_a_price_that_comes_later(tmp_path):
    sheets = districts(1) | {"Plants": [], "Fuels": [row("Gas", Price=30, CO2=200)]}
    sheets["Outlook"] = [course("Tax", "Settings/CO2 price", {2036: 50})]
    widths = {each.name: each.width for each in tornado(solved(tmp_path, sheets).study, Batch()).swings}
    assert (widths["Gas price"], widths["CO2 price"]) == approx((0.4 * 30 * 20 * YEAR, 0.4 * 10 * 10 * YEAR))


def test_the_front_of_a_pathway_cuts_first_in_the_years_where_that_is_cheapest(tmp_path):
    plants = [BOILER, row("Wood", Type="heat source", Size=10, Running_cost=70)]
    plan = solved(tmp_path, town(Fuels=[row("Gas", Price=30, CO2=200)], Plants=plants, Outlook=GAS_DOUBLES))
    steps = front(plan, Batch(), 4)
    assert [step.point.mean_co2 / YEAR for step in steps] == approx([2, 1, 0], abs=1e-3)
    assert [step.cost_per_tonne for step in steps[1:]] == approx([50, 200], rel=1e-3)
    assert "mean over the project" in of_kind(front_section(plan, steps), Table)[0].note


def test_a_sweep_of_years_writes_them_as_years(tmp_path):
    study = solved(tmp_path, town(Plants=[BOILER, SUN | row(Investment=1)])).study
    section = sweep_section(study, sweep(study, ["Plants/Sun/First year=2026;2036"], Batch()))
    text = plain_text([section])
    assert "Between 2026 and 2036" in text and "\n2036 " in text and "2,03" not in text


def test_a_row_that_no_stage_may_build_is_not_called_too_dear(tmp_path):
    plan = solved(tmp_path, town(Plants=[BOILER, SUN | row(Investment=1, First_year=2040)]))
    (found,) = break_evens(plan, Batch())
    assert verdict_of(found).kind is Kind.TOO_LATE
