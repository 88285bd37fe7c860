import pytest

from solver import read_study, solve
from solver.analysis.batch import Batch
from solver.analysis.typical_figures import Move, Uncertain, typical_figures
from solver.catalogue.uncertain import uncertain_figures
from solver.report.pages.analyses.typical_figures import typical_figures_section
from solver.start.first_study import write_first_study
from tests.district_studies import network, town
from tests.start.towns import answers
from tests.support import flat, row, solved, write

GUESSED = "Placeholder, with no source: Price. Put in your own, and delete this."
TYPICAL = "Typical figures from a source: Investment 200 (100 to 1,000); Running cost 2 (1 to 3); Life 7 (5 to 9)."


def village(folder):
    """1 MW for a year. Gas costs 438,000; the new plant 200,000 and 17,520 to run, which is less."""
    plants = [
        row("Old", Type="boiler", Fuel="Gas", Size=5),
        row("New", Type="heat source", Investment=200, Running_cost=2, Life=1, Note=TYPICAL),
    ]
    return read_study(write(folder / "v.xlsx", flat(1, Fuels=[row("Gas", Price=50, Note=GUESSED)], Plants=plants)))


def test_each_figure_is_moved_over_its_range(tmp_path):
    plan = solve(study := village(tmp_path))
    investment, running, price = found = typical_figures(plan, uncertain_figures(study), Batch())  # Life was typed over
    assert (investment.figure.column, investment.changes_plan) == ("Investment", True)
    assert investment.low.extra_cost == pytest.approx(-100_000) and investment.low.moves == ()
    assert investment.high.extra_cost == pytest.approx(438_000 - 217_520)
    assert investment.high.moves == (Move("Plants", "New", pytest.approx(1), 0),)
    assert investment.regret == pytest.approx(1_017_520 - 438_000)
    assert (running.changes_plan, running.swing) == (False, pytest.approx(8760))
    assert (price.figure.low, price.figure.high, price.figure.placeholder, price.swing) == (35, 65, True, 0)
    blocks = typical_figures_section(plan, found).blocks
    assert "depends on 1 of the 3" in blocks[0].text and "Investment of New" in blocks[1].text


def test_a_wider_swing_finds_the_placeholder_too(tmp_path):
    study = village(tmp_path)
    found = typical_figures(solve(study), uncertain_figures(study, 60), Batch())
    assert [each.figure.column for each in found if each.changes_plan] == ["Investment", "Price"]


def test_the_catalogues_own_notes_are_read_back(tmp_path):
    write_first_study(answers(stage_years=10), path := tmp_path / "town.xlsx")
    figures = {(each.row, each.column): each for each in uncertain_figures(read_study(path))}
    pump = figures["Air heat pump, 3 MW class", "Investment"]
    assert pump.sourced and pump.low < pump.value < pump.high and pump.high > 1000
    assert figures["Natural gas", "Price"].placeholder
    quoted = read_study(path, ["Plants/Air heat pump, 3 MW class/Investment=999"])
    assert len(uncertain_figures(quoted)) == len(figures) - 1


def test_replacing_a_plant_sooner_is_not_another_plan(tmp_path):
    note = "Typical figures from a source: Life 20 (10 to 20)."
    plants = [row("New", Type="heat source", Investment=200, Life=20, Note=note)]
    settings = {"Format version": 2, "Project life": 20, "Stages": "2030, 2040"}
    study = read_study(write(tmp_path / "v.xlsx", flat(1, settings=settings, Plants=plants)))
    (life,) = typical_figures(solve(study), uncertain_figures(study), Batch())
    assert not life.changes_plan and life.low.extra_cost == pytest.approx(200_000)


def test_a_figure_can_be_tried_at_the_very_limit_of_its_cell(tmp_path):
    """1 ÷ 0.944, rounded to ten decimals, would take the Efficiency above the 1 that district heat may have."""
    plan = solved(tmp_path, town(network(Today=100, Efficiency=0.944)))
    figure = Uncertain("Heating", "Centre: Network", "Efficiency", "", 0.944, 0.9, 1.0, False, False)
    (tried,) = typical_figures(plan, [figure], Batch())
    assert not tried.unfinished and tried.high.extra_cost == pytest.approx(-0.056 * plan.life_cycle_cost)
