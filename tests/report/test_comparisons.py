import pytest
from pytest import approx

from solver import Control, read_study, solve
from solver.analysis.batch import Batch
from solver.analysis.scenarios import solve_scenarios
from solver.analysis.what_if import what_if
from solver.report.blocks import Table, Text
from solver.report.pages.analyses.scenarios import scenario_section
from solver.report.pages.analyses.what_if import what_if_section
from solver.report.words.changes import change_text
from solver.report.words.shifts import shift_sentences
from solver.results.shifts import ShiftKind, shifts_between
from tests.futures import change, gas_town
from tests.report.test_shifts import told_of
from tests.support import row, write


def tables(section):
    return {
        table.title: {row[0]: dict(zip((each.name for each in table.headings), row, strict=True)) for row in table.rows}
        for table in section.blocks
        if isinstance(table, Table)
    }


def words(section):
    return " ".join(block.text for block in section.blocks if isinstance(block, Text))


@pytest.fixture
def study(tmp_path):
    return lambda sheets: read_study(write(tmp_path / "study.xlsx", sheets))


def test_a_scenario_at_another_rate_is_valued_at_the_base_rate(study):
    """At 20% the sun costs 4 MEUR against 3.65 of gas. At 0% gas costs 4.38, so the sun is built."""
    sheets = gas_town(Discount_rate=20) | {"Fuels": [row("Gas", Price=50)]}
    town = study(sheets | {"Scenarios": [change("Low interest", "Settings/Discount rate", 0)]})
    found = tables(scenario_section(town, solve_scenarios(town, Batch())))
    low = found["Scenarios"]["Low interest"]
    assert (low["Above the base"], low["Changes"]) == (approx(350), "The discount rate at 0%")
    assert found["Scenarios"]["Base"]["CO2"] == "not given"
    assert found["Stress test"]["Low interest"]["Regret"] == approx(380)


@pytest.mark.parametrize("tried", ["Settings/Discount rate=0", "Settings/Project life=3"])
def test_a_what_if_that_changes_only_the_terms_costs_the_same(study, tried):
    town = study(gas_town(Discount_rate=20))
    section = what_if_section(plan := solve(town), what_if(town, [tried], Control()))
    assert words(section).startswith(f"{told_of(plan, plan, 0)} Both are valued at 20% over 1 year.")
    assert tables(section)[""]["Life-cycle cost (kEUR)"]["Difference"] == approx(0, abs=1e-6)


def test_a_what_if_on_a_pathway_counts_every_stage(study):
    sheets = gas_town(Stages="2030, 2031", Project_life=2)
    sheets["Plants"][1] |= row(First_year=2031, Grant=25)
    town = study(sheets)
    base, tried = solve(town), what_if(town, ["Fuels/Gas/Price=*2"], Control())
    section = what_if_section(base, tried)
    now = {name.partition(" (")[0]: cells["Now"] for name, cells in tables(section)[""].items()}
    assert (now["Outlay in all stages"], now["Investment in all stages"], now["Fuel"]) == approx((4, 3, 43.8))
    (shift,) = shifts_between(base, tried.outcome.plan)
    assert (shift.kind, shift.names, shift.after, shift.year) == (ShiftKind.BUILT, ("Sun",), approx(10), 2031)
    assert words(section).startswith(*shift_sentences(base, tried.outcome.plan))
    assert f"Changed: {change_text(town, 'Fuels/Gas/Price=*2')}." in words(section)
