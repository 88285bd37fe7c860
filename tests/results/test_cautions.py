"""What a reader must know before trusting a plan, as facts."""

from dataclasses import replace

import pytest
from pytest import approx

from solver import read_study, solve
from solver.errors import Place
from solver.report.pages.cautions import input_warnings
from solver.results import cautions as facts
from solver.results.cautions import cautions_of
from solver.series.from_weather import save_heat_load
from solver.series.heat_load import Network
from solver.warning_kinds import Kind
from tests.support import YEAR, flat, hourly, row, solved, write

V2 = {"Format version": 2}


def of_kind(plan, kind):
    return [each for each in cautions_of(plan.study, plan) if isinstance(each, kind)]


def chp_town(**settings):
    """At full output it makes 2 MW of heat too much. A MWh of electricity costs 40, and saves 30 and the Bonus."""
    chp = row("Engine", Type="CHP", Fuel="Gas", Size=5, Efficiency=1, Heat_per_electricity=1, Bonus=50)
    return flat(
        heat=3,
        power=5,
        price=30,
        settings=row(Format_version=2, Heat_dumping="yes") | row(**settings),
        Fuels=[row("Gas", Price=20, Max_use=500)],
        Plants=[chp],
    )


@pytest.fixture(scope="module")
def dumping(tmp_path_factory):
    return solved(tmp_path_factory.mktemp("dumping"), chp_town())


def test_heat_that_is_dumped_for_a_bonus_is_warned_of(dumping):
    (found,) = cautions_of(dumping.study, dumping)
    assert found == facts.DumpedForBonus(("Engine",), (Place("Plants", 2, 7),), (None,), approx(2 * YEAR))


@pytest.mark.parametrize(
    "changes",
    [
        ["Settings/Heat dumping=no"],
        ["Plants/Engine/Bonus=5"],  # too little to run for
        ["Plants/Engine/Bonus=0", "Tariff/*/*=0.09"],  # dumped for the price alone
    ],
)
def test_no_warning_without_both_the_dumping_and_the_bonus(tmp_path, changes):
    assert of_kind(solved(tmp_path, chp_town(), *changes), facts.DumpedForBonus) == []


def test_the_warning_names_the_stages_in_which_the_bonus_is_still_paid(tmp_path):
    plan = solved(tmp_path, chp_town(Stages="2030, 2035", Project_life=10), "Plants/Engine/Bonus years=5")
    (found,) = of_kind(plan, facts.DumpedForBonus)
    assert found.years == (2030,)


@pytest.mark.parametrize("dumping", ["no", "yes"])
def test_a_tank_used_as_a_cooler_is_named(tmp_path, dumping):
    sheets = hourly(
        {"Heat": [2] * 4},
        settings={"Heat dumping": dumping},
        Fuels=[row("Waste", Price=-20)],
        Plants=[row("Burner", Type="boiler", Fuel="Waste", Size=10)],
        Storage=[row("Tank", Serves="heat", Size=4, Efficiency=0.5)],
    )
    found = of_kind(solved(tmp_path, sheets), facts.PaidLosses)
    assert [each.store.name for each in found] == ["Tank"] * (dumping == "no")


def test_changes_a_short_year_placeholders_and_made_columns_are_listed(tmp_path):
    plants = [
        row("Pump", Type="heat source", Size=50, Note="Placeholder: Size"),
        row("Sun", Type="heat source", Note="Ours"),
    ]
    districts = {
        "Districts": [row("Hill", Heat_use=1), row("Dale", Heat_use=1)],
        "Heating": [row("Pipes", District="*", Fuel="district heat", Today=100, Note="placeholder")],
    }
    sheets = hourly({"Outdoor temperature": [2] * 48}, settings=V2, Plants=plants, **districts)
    save_heat_load(path := write(tmp_path / "a.xlsx", sheets), 10, Network())
    plan = solve(read_study(path, ["Plants/Pump/Running cost=1"]))
    found = cautions_of(plan.study, plan)
    assert found == [
        facts.Changed(("Plants/Pump/Running cost=1",)),
        facts.ShortYear(48),
        facts.Placeholders((("Pump", Place("Plants", 2, 4)), ("Pipes", Place("Heating", 2, 5)))),
        facts.MadeColumns(("Heat",)),
    ]
    (warning,) = (each for each in plan.study.warnings if each.kind is Kind.SHORT_YEAR)
    assert not any(warning.text in each.text for each in input_warnings(plan.study))


@pytest.mark.parametrize("saving", [5000, None])
def test_a_plan_that_is_not_proven_says_what_a_better_one_could_save(dumping, saving):
    plan = replace(dumping, status="feasible", bound=dumping.life_cycle_cost - (saving or float("inf")))
    (found,) = of_kind(plan, facts.Unproven)
    assert found.saving == approx(saving)
