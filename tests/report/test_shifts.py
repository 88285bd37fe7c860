"""What a What if and the scenarios say has changed."""

import pytest

from solver import Control, read_study, solve
from solver.analysis.batch import Batch
from solver.analysis.scenarios import solve_scenarios
from solver.analysis.what_if import what_if
from solver.report.blocks import Table, Text
from solver.report.pages.analyses.scenarios import scenario_section
from solver.report.pages.analyses.what_if import what_if_section
from solver.report.words.shifts import cost_shift_text, shift_sentences
from solver.results.shifts import ShiftKind, shifts_between
from tests.district_studies import boilers, district, network, pumps, town
from tests.facts import KEUR
from tests.futures import change, gas_town
from tests.support import flat, row, write


@pytest.fixture
def plans(tmp_path):
    def solved(sheets, *changes):
        study = read_study(write(tmp_path / "study.xlsx", sheets))
        return solve(study), what_if(study, changes, Control())

    return solved


def shifts(before, after):
    return [(each.kind, each.names, each.before, each.after) for each in shifts_between(before, after)]


def told_of(before, after, more):
    """What a page should say of two plans whose costs differ by so much."""
    return " ".join([*shift_sentences(before, after), cost_shift_text(more, KEUR)])


def test_a_district_loses_its_network_and_the_other_is_not_named(plans):
    """Gas costs 30 EUR/MWh more than wood, which is 262.8 kEUR for a year of 1 MW."""
    sheets = town(boilers(), network(), Districts=[district(), district("Nordstadt")])
    base, tried = plans(sheets, "Heating/Nordstadt: Network/Decision=forbid")
    told = [each.text for each in what_if_section(base, tried).blocks if isinstance(each, Text)]
    assert told[0] == told_of(base, tried.outcome.plan, 262_800)
    assert [each[:2] for each in shifts(base, tried.outcome.plan)] == [(ShiftKind.LOSES_NETWORK, ("Nordstadt",))]
    (table,) = (each for each in what_if_section(base, tried).blocks if isinstance(each, Table))
    assert {line[0] for line in table.rows} - {line[0] for line in table.in_window().rows} == {
        "Investment now (kEUR)",
        "Fuel (GWh/year)",
        "Electricity bought (GWh/year)",
    }
    assert "Centre" not in " ".join(told)
    assert [each[:2] for each in shifts(tried.outcome.plan, base)] == [(ShiftKind.GETS_NETWORK, ("Nordstadt",))]


def test_districts_that_change_alike_are_told_together_with_the_largest_first(plans):
    sheets = town(boilers(), pumps(), Districts=[district(), district("Big", Heat_use=20)])
    base, tried = plans(sheets, "Fuels/Gas/Price=1")
    assert shifts(base, tried.outcome.plan) == [(ShiftKind.OTHER_HEATING, ("Big", "Centre"), "Pumps", "Boilers")]


def test_another_share_is_told_with_its_figures(plans):
    base, tried = plans(town(boilers(), network()), "Heating/Network/Max share=70")
    assert shifts(base, tried.outcome.plan) == [
        (ShiftKind.HEATING_SHARE, ("Centre",), pytest.approx(1), pytest.approx(0.7))
    ]
    assert shifts_between(base, tried.outcome.plan)[0].heating == "Network"


def test_the_change_that_moves_most_money_comes_first(plans):
    plants = [
        row("Boiler", Type="boiler", Fuel="Gas", Size=12),
        row("Small", Type="heat source", Investment=100, Life=1, Max_new_size=1),
        row("Same", Type="heat source", Investment=100, Life=1, Max_new_size=2),
        row("Large", Type="heat source", Investment=100, Life=1, Max_new_size=6),
    ]
    sheets = flat(heat=10, settings=row(Format_version=2), Fuels=[row("Gas", Price=30)], Plants=plants)
    base, tried = plans(sheets, "Plants/Small/Decision=forbid", "Plants/Large/Max new size=3")
    found = [(each.kind, each.names, each.money) for each in shifts_between(base, tried.outcome.plan)]
    assert found == [
        (ShiftKind.RESIZED, ("Large",), pytest.approx(300_000)),
        (ShiftKind.NOT_BUILT, ("Small",), pytest.approx(100_000)),
    ]


def test_a_pipe_follows_the_district_that_it_serves(plans):
    pipes = [row("Main", Length=2000, Cost=100, Life=1)]
    sheets = town(
        boilers(), network(), settings={"Format version": 3}, Districts=[district(Fed_by="Main")], Pipes=pipes
    )
    base, tried = plans(sheets, "Fuels/Gas/Price=21")
    assert [each.kind for each in shifts_between(base, tried.outcome.plan)] == [
        ShiftKind.LOSES_NETWORK,
        ShiftKind.PIPE_LENGTH,
    ]


def test_scenarios_are_told_by_how_much_their_cost_differs(tmp_path):
    scenarios = [change("A bit", "Fuels/Gas/Price", 31), change("Dear", "Fuels/Gas/Price", 90)]
    study = read_study(write(tmp_path / "study.xlsx", gas_town() | {"Scenarios": scenarios}))
    found = solve_scenarios(study, Batch())
    base, a_bit, dear = (each.outcome.plan for each in found)
    assert (shifts(base, a_bit), shifts(base, dear)) == ([], [(ShiftKind.BUILT, ("Sun",), None, pytest.approx(10))])
    assert scenario_section(study, found).blocks[0].rows == [
        ["Dear", told_of(base, dear, 1_372_000)],
        ["A bit", told_of(base, a_bit, 87_600)],
    ]
