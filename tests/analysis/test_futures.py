"""The stress test and the robust plan.

By hand: 10 MW of heat costs 87,600 × the gas price from the boiler, or 4 MEUR from the sun, which pays above 45.7.
"""

import math
import random
from dataclasses import replace
from functools import partial

import pytest
from pytest import approx

from solver import Control, NoPlanError, StudyError, solve
from solver.analysis import rivals, stress
from solver.analysis import robust as module
from solver.analysis.batch import Batch
from solver.analysis.no_regret import plans_that_count, standings
from solver.analysis.rivals import compared
from solver.analysis.robust import robust_plan
from solver.analysis.scenarios import solve_scenarios
from solver.warning_kinds import ReasonKind
from tests.facts import blanks, facts_of
from tests.futures import GAS, SUN, change, gas_town, with_futures
from tests.support import hourly, random_study, row, study_of

STAGED = {"Stages": "2030, 2031", "Project life": 2}


@pytest.fixture
def study(tmp_path):
    return partial(study_of, tmp_path)


def test_the_base_plan_is_held_in_each_scenario(study):
    sheets = gas_town()
    sheets["Scenarios"] += [change("Cold", "Heat load/*/Heat", "*1.5"), change("Typo", "Fuels/Gaz/Price", 1)]
    base, dear, cold, typo = solve_scenarios(study(sheets), Batch())
    assert (base.held_cost, base.regret) == approx((30 * GAS, 0))
    assert (dear.held_cost, dear.regret) == approx((90 * GAS, 90 * GAS - SUN))
    assert cold.outcome.plan and cold.held_cost is None and "short by 3.0 MW" in " ".join(cold.held.reasons)
    assert typo.held_cost is None


def test_a_plan_cannot_be_held_where_its_measure_is_forbidden(study):
    sheets = gas_town() | {"Scenarios": [change("No sun", "Plants/Sun/Decision", "forbid")]}
    _, found = solve_scenarios(study(sheets, "Fuels/Gas/Price=60"), Batch())
    assert found.outcome.plan.life_cycle_cost == approx(60 * GAS)
    assert found.held_cost is None and "Sun" in found.held.reasons[0]


@pytest.mark.parametrize(
    ("dear", "caution", "minimised", "sun"),
    [(20, 0, 42 * GAS, 0), (50, 0, SUN, 10), (20, 50, SUN, 10), (20, 5, (0.95 * 42 + 0.05 * 90) * GAS, 0)],
)
def test_probability_and_caution_decide_the_plan(study, dear, caution, minimised, sun):
    found = robust_plan(study(gas_town(dear, Caution=caution)), Batch())
    assert found.proven and found.objective == approx(minimised)
    assert [each.plan.new_size["Sun"] for each in found.futures] == approx([sun, sun])
    assert [each.own_best for each in found.futures] == approx([30 * GAS, SUN])


def test_the_plan_may_be_none_of_the_futures_own(study):
    """Alone they take 0 and 10 MW. In the third, half the load makes the last 5 MW worth nothing."""
    sheets = gas_town()
    sheets["Scenarios"] += [change("Small", "Fuels/Gas/Price", 44), change("Small", "Heat load/*/Heat", "*0.5")]
    found = robust_plan(study(with_futures(sheets, Base=20, Dear=20, Small=60)), Batch())
    assert [each.own.plan.new_size["Sun"] for each in found.futures] == approx([0, 10, 0])
    assert found.future().plan.new_size["Sun"] == approx(5)


@pytest.mark.parametrize("solver", ["CBC", "HiGHS"])
@pytest.mark.parametrize(("dear", "caution"), [(100, 0), (50, 100)])
def test_a_future_of_no_weight_is_still_run_at_least_cost(study, solver, dear, caution):
    sheets = gas_town(dear, Caution=caution, Solver=solver)
    oil = row("Oil boiler", Type="boiler", Fuel="Oil", Size=12)
    sheets |= {"Plants": [oil, sheets["Plants"][0]], "Fuels": [row("Oil", Price=70), *sheets["Fuels"]]}
    found = robust_plan(study(sheets), Batch())
    assert found.costs == approx([30 * GAS, 70 * GAS]) and found.objective == approx(70 * GAS)
    assert found.futures[0].plan.marginal_heat == approx(30)


def test_what_can_wait_is_chosen_in_each_future_even_of_no_probability(study):
    found = robust_plan(study(gas_town(0, Commit_until=2030, **STAGED)), Batch())
    assert [[stage.new_size["Sun"] for stage in each.plan.stages] for each in found.futures] == [[0, 0], [0, 10]]
    assert found.costs == approx([60 * GAS, 90 * GAS + SUN])


def test_each_plan_is_held_in_each_future_and_nothing_is_solved_twice(study, monkeypatch):
    town = study(gas_town(50))
    scenarios = solve_scenarios(town, Batch())
    for name in ("outcome_of", "attempt_explained"):
        monkeypatch.setattr(module, name, None)
    monkeypatch.setattr(stress, "attempt", None)
    found = compared(robust_plan(town, Batch(), scenarios=scenarios), Batch(), scenarios)
    assert found.base is scenarios[0].outcome.plan
    assert [trial.cost for rival in found.rivals for trial in rival.trials] == approx([30 * GAS, 90 * GAS, SUN, SUN])


def test_stop_keeps_the_plan(study):
    control = Control(lambda progress: progress.stage == "Solving each future alone" and control.stop())
    found = compared(robust_plan(study(gas_town(50, Caution=100)), Batch(control)), Batch(control))
    assert found.objective == approx(SUN) and not found.rivals
    assert [(each.own_best, each.settled) for each in found.futures] == [(None, False)] * 2
    assert not replace(found, bound=-math.inf).proven


@pytest.mark.parametrize(
    ("sheets", "cell", "words"),
    [
        (with_futures(gas_town(), Base=50, Dear=40), "Futures!B2", "90%"),
        (with_futures(gas_town(), Base=50, Deer=50), "Futures!A3", '"Dear"'),
        (gas_town() | {"Scenarios": [change("Dear", "Settings/Discount rate", 2)]}, "Scenarios!C2", "Discount rate"),
        (gas_town() | {"Scenarios": [change("Dear", "Plants/Sun/Decision", "forbid")]}, "Scenarios!D2", "Decision"),
        (gas_town(**STAGED) | {"Scenarios": [change("Dear", "Settings/Commit until", 2030)]}, "Scenarios!C2", "Commit"),
    ],
)
def test_futures_are_refused_with_their_cells(study, sheets, cell, words):
    with pytest.raises(StudyError) as refused:
        robust_plan(study(sheets), Batch())
    (problem,) = refused.value.problems
    assert str(problem.place) == cell and words in problem.message


def test_the_futures_that_conflict_are_named(study):
    """The cold future needs 3 MW of sun, which the poor one cannot pay for."""
    scenarios = [change("Cold", "Heat load/*/Heat", "*1.5"), change("Poor", "Settings/Investment limit", 1e5)]
    with pytest.raises(NoPlanError) as refused:
        robust_plan(study(with_futures(gas_town() | {"Scenarios": scenarios}, Base=50, Cold=25, Poor=25)), Batch())
    assert refused.value.status == "infeasible"
    assert blanks(refused.value.facts[1]) == {"names": ["Cold", "Poor"]} and "Base" not in str(refused.value)


def test_three_futures_may_conflict_where_no_two_do(study):
    """Each needs 3 MW from two of three sources, and there is money for 4.2 MW. All three would take 4.5."""
    sheets = gas_town(Investment_limit=4.2 * 4e5)
    sheets["Plants"][1:] = [row(name, Type="heat source", Investment=400) for name in "ABC"]
    sheets["Scenarios"] = [
        each
        for name in "ABC"
        for each in (change(name, "Heat load/*/Heat", "*1.5"), change(name, f"Plants/{name}/Availability", 0))
    ]
    with pytest.raises(NoPlanError) as refused:
        robust_plan(study(with_futures(sheets, Base=25, A=25, B=25, C=25)), Batch())
    assert blanks(refused.value.facts[1]) == {"names": ["A", "B", "C"]}


def test_a_future_with_no_plan_of_its_own_is_named(study):
    sheets = gas_town(Investment_limit=0) | {"Scenarios": [change("Dear", "Heat load/*/Heat", "*2")]}
    with pytest.raises(NoPlanError) as refused:
        robust_plan(study(sheets), Batch())
    assert blanks(refused.value.facts[1]) == {"name": "Dear"} and facts_of(refused.value.facts[2:], ReasonKind.LIMIT)


def test_measures_are_chosen_in_every_future_in_some_or_in_none(study):
    sheets = gas_town(**STAGED)
    sheets["Plants"] += [
        row("Waste", Type="heat source", Investment=100, Max_new_size=2, Life=1),
        row("Gold", Type="heat source", Investment=9000),
        row("Old", Type="boiler", Fuel="Gas", Size=1, Upkeep=5, May_close="yes"),
    ]
    sheets["Scenarios"] += [
        change("Gilded", "Plants/Gold/Decision", "force"),
        change("Gilded", "Plants/Gold/Max new size", 1),
    ]
    town = study(sheets)
    scenarios = solve_scenarios(town, Batch())
    assert list(plans_that_count(town, scenarios)[0]) == ["Base", "Dear"]
    found = {each.name: each for each in standings({each.name: each.outcome.plan for each in scenarios})}
    assert {name: each.verdict for name, each in found.items()} == {
        "Waste": "every",
        "Old": "every",
        "Sun": "some",
        "Gold": "none",
    }
    assert (found["Waste"].amounts, found["Sun"].amounts, found["Sun"].years) == ([2, 2, 2], [8], [2030])


def test_a_future_may_have_hours_of_its_own(study):
    sheets = gas_town()
    hours = hourly({"Heat": [10] * 48}, settings={"Format version": 2})
    sheets = hours | {name: sheets[name] for name in ("Fuels", "Plants", "Futures")}
    sheets["Hourly cold"] = hourly({"Heat": [15] * 48})["Hourly"]
    sheets["Scenarios"] = [change("Dear", "Settings/Hourly sheet", "Hourly cold")]
    found = robust_plan(study(sheets), Batch())
    assert found.costs == approx([0.3 * SUN + 30 * share * GAS for share in (0.7, 1.2)], rel=1e-5)


def _random_futures(seed, **settings):
    chance, sheets = random.Random(seed), random_study(seed, on_off=False)
    sheets["Settings"] |= {"Format version": 2, "Heat peak": None, **settings}
    targets = {"Fuels/Gas/Price": (0.4, 3), "Tariff/*/*": (0.4, 3), "Heat load/*/Heat": (0.8, 1.2)}
    sheets["Scenarios"] = [
        change(name, target, f"*{chance.uniform(*span):.2f}") for name in "AB" for target, span in targets.items()
    ]
    first, second = chance.randint(5, 45), chance.randint(5, 45)
    return with_futures(sheets, Base=100 - first - second, A=first, B=second)


@pytest.mark.parametrize("seed", range(3))
def test_base_as_the_only_future_gives_the_cost_of_solve(study, seed):
    town = study(with_futures(_random_futures(seed, Caution=seed * 50), Base=100))
    assert robust_plan(town, Batch()).objective == approx(solve(town).life_cycle_cost, rel=2 * town.gap)


@pytest.mark.parametrize("seed", range(3))
def test_the_expected_cost_lies_between_foresight_and_the_base_plan(study, seed):
    town = study(_random_futures(seed))
    scenarios = solve_scenarios(town, Batch())
    found = robust_plan(town, Batch(), scenarios=scenarios)
    slack = 2 * town.gap * abs(found.expected_cost)
    assert found.mean([each.own_best for each in found.futures]) <= found.expected_cost + slack
    assert found.expected_cost <= found.mean([each.held_cost for each in scenarios]) + slack


@pytest.mark.parametrize("seed", range(2))
def test_a_later_commit_until_never_lowers_the_cost(study, seed):
    sheets = _random_futures(seed, Stages="2030, 2040", Caution=seed * 40)
    del sheets["Retrofits"], sheets["Storage"]
    found = [robust_plan(study(sheets, f"Settings/Commit until={year}"), Batch(), shown=False) for year in (2030, 2040)]
    assert found[0].objective < found[1].bound  # in these towns, waiting is even worth something


@pytest.mark.parametrize(("caution", "cold", "steers"), [(0, False, ()), (50, False, ("Dear",)), (0, True, ("Cold",))])
def test_a_future_of_probability_0_is_named_where_it_steers_the_plan(study, caution, cold, steers):
    sheets = gas_town(0, Caution=caution)
    if cold:  # 15 MW against the boiler's 12, so 3 MW of sun are built, which save gas in Base
        sheets["Scenarios"] += [change("Cold", "Heat load/*/Heat", "*1.5")]
        sheets = with_futures(sheets, Base=100, Dear=0, Cold=0)
    found = robust_plan(study(sheets), Batch()).steering
    assert (found.futures if found else ()) == steers
    if steers:
        assert found.extra_cost == approx((SUN - 30 * GAS) * (0.3 if cold else 1))


def test_after_stop_no_more_plans_are_compared_or_runs_queued(study, monkeypatch):
    robust, control, calls = robust_plan(study(gas_town()), Batch()), Control(), []
    control.stop()
    monkeypatch.setattr(rivals, "same_choices", lambda *given: calls.append(given))
    assert compared(robust, Batch(control)).rivals is None
    assert Batch(control).run("", lambda _: calls.append(1), [()] * 1000) == [None] * 1000 and not calls
