import math
from dataclasses import replace

import pytest
from pytest import approx

from solver import Control, read_study, solve
from solver.analysis.batch import Batch
from solver.analysis.rivals import compared
from solver.analysis.robust import robust_plan
from solver.analysis.scenarios import Scenario, solve_scenarios
from solver.analysis.solving import Outcome
from solver.analysis.what_if import what_if
from solver.report.blocks import Table, Text
from solver.report.pages.analyses.robust import robust_section
from solver.report.pages.analyses.scenarios import scenario_section
from solver.report.pages.analyses.what_if import what_if_section
from tests.futures import change, gas_town
from tests.support import row, write


@pytest.mark.parametrize(
    ("share", "remark"),
    [(0.9, "It is not proven the cheapest. The gap is 10%."), (-math.inf, "It is not proven the cheapest.")],
)
def test_a_stopped_scenario_is_listed_with_or_without_a_bound(malmo, share, remark):
    plan = solve(malmo)
    stopped = replace(plan, status="feasible", bound=plan.life_cycle_cost * share - 1)
    section = scenario_section(malmo, [Scenario("Base", (), Outcome("feasible", stopped))])
    table = next(block for block in section.blocks if isinstance(block, Table))
    assert any(str(cell).endswith(remark) for cell in table.rows[0])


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
    section = what_if_section(solve(town), what_if(town, [tried], Control()))
    assert words(section).startswith(
        "The measures stay the same. The cost stays the same. Both are valued at 20% over 1 year."
    )
    assert tables(section)[""]["Life-cycle cost (kEUR)"]["Difference"] == approx(0, abs=1e-6)


def test_a_what_if_on_a_pathway_counts_every_stage(study):
    sheets = gas_town(Stages="2030, 2031", Project_life=2)
    sheets["Plants"][1] |= row(First_year=2031, Grant=25)
    town = study(sheets)
    section = what_if_section(solve(town), what_if(town, ["Fuels/Gas/Price=*2"], Control()))
    now = {name.partition(" (")[0]: cells["Now"] for name, cells in tables(section)[""].items()}
    assert (now["Outlay in all stages"], now["Investment in all stages"], now["Fuel"]) == approx((4, 3, 43.8))
    assert "Changed: Gas twice as dear." in words(section) and words(section).startswith(
        "The plan adds 10.0 MW of Sun in 2031."
    )


def test_a_robust_plan_says_what_it_buys(study):
    section = robust_section(compared(robust_plan(study(gas_town()), Batch()), Batch()))
    assert words(section).startswith(
        "This plan costs 1,372.0 kEUR more than the base plan if things go as the study assumes and 3,884.0 kEUR "
        'less in "Dear". Weighed by the probabilities, it costs 1,256.0 kEUR less.'
    )
    assert tables(section)["Plans against futures"]["The base plan"]["In Dear"] == approx(7884)
