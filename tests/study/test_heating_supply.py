import pytest

from solver import NoPlanError, read_study, solve
from solver.cli.run import run_command
from solver.study.checks.heating_supply import heating_shortfalls
from solver.warning_kinds import Kind
from tests.facts import some_blanks
from tests.support import flat, row, write


def losing_gas():
    """Gas is gone after 2035: half of it by the second stage, and all by the third."""
    return flat(
        settings={"Format version": 2, "Stages": "2026, 2031, 2036", "Project life": 15},
        Fuels=[row("Gas", Price=40)],
        Districts=[row("North", Heat_use=10), row("South", Heat_use=5)],
        Heating=[
            row("Boilers", District="*", Fuel="Gas", Today=100, Last_year=2035),
            row("Pumps", District="*", Fuel="electricity", Efficiency=3, Investment=900, Pace=10, Max_share=100)
            | row(First_year=2026, Decision="optimise"),
        ],
    )


@pytest.fixture(scope="module")
def town(tmp_path_factory):
    path = write(tmp_path_factory.mktemp("town") / "study.xlsx", losing_gas())
    return lambda *changes: read_study(path, [f"Heating/{change}" for change in changes])


@pytest.mark.parametrize(
    ("changes", "cell", "figures"),
    [
        (["Pumps/Investment="], "E2", {"when": 2031, "share": 50, "district": "North", "name": "North: Boilers"}),
        (["Pumps/Pace=6"], "H3", {"when": 2036, "share": 10, "district": "North", "name": "North: Pumps"}),
        (["Pumps/Pace=6"], "H3", {"pace": (6, 6.7), "origin": "Heating/Pumps/Pace=6", "districts": ["South"]}),
        (["Pumps/Life=10", "Pumps/Pace=7"], "H3", {"pace": (7, 10)}),
        (["Pumps/First year=2036"], "J3", {"year": 2036}),
        (["South: Pumps/Max share=80"], "I3", {"when": 2036, "share": (20, 80), "district": "South"}),
        (["Pumps/Decision=forbid"], "K3", {"share": 50, "name": "North: Pumps"}),
        (["*/Decision=force"], "K3", {"share": 200}),
        (["Boilers/Decision=force"], "K2", {"when": 2031, "name": "North: Boilers"}),
    ],
)
def test_the_cell_that_leaves_a_district_cold_is_named_and_the_solver_agrees(town, changes, cell, figures):
    study = town(*changes)
    (problem,) = heating_shortfalls(study)
    assert (problem.kind, str(problem.place)) == (Kind.UNHEATED_DISTRICT, f"Heating!{cell}")
    assert some_blanks(problem, figures) == figures
    with pytest.raises(NoPlanError):
        solve(study)


def test_the_pace_that_is_advised_is_enough(town):
    study = town("Pumps/Pace=6.7")
    assert heating_shortfalls(study) == [] and solve(study).life_cycle_cost > 0
    assert heating_shortfalls(town("Pumps/Pace=6.6"))


def test_check_warns_of_it_and_refuses_an_unknown_comparison(town, capsys):
    path = str(town().source.path)
    assert run_command(["check", path, "--set", "Heating/Pumps/Pace=6"]) == 0
    assert str(heating_shortfalls(town("Pumps/Pace=6"))[0]) in capsys.readouterr().err
    assert run_command(["check", path, "--set", "Settings/Compare with=Idle"]) == 2
    assert 'Compare with names "Idle"' in capsys.readouterr().err
