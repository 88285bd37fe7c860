"""Districts that use 1 MW all year and 1.75 at the design temperature. District heat saves each 262,800 a year."""

import json
from dataclasses import replace

import pytest
from pytest import approx

from solver import Control, StudyError, read_study
from solver.analysis.baseline import reference
from solver.analysis.batch import Batch
from solver.analysis.firmness import firmness
from solver.analysis.optimum import answer, optimum
from solver.analysis.solving import Outcome
from solver.analysis.stress import trial_of
from solver.analysis.tidying import tidied
from solver.engine import direct
from solver.errors import NoPlanError
from solver.model.audit import faults
from solver.model.build import build
from solver.model.readout import plans_from
from solver.report.pages.districts.pipes import pipe_section
from solver.report.pages.operation.energy_flows import energy_links
from solver.report.payloads.plan import outcome_json
from solver.results.cautions import cautions_of
from solver.results.pipes import EmptyPipes, OverloadedPipes
from solver.results.rules import has_whole_choices
from solver.results.steps import Laid, steps_of
from solver.warning_kinds import Kind, ReasonKind
from tests.district_studies import BOILER, boilers, district, network, staged, town
from tests.facts import facts_of, why_no_plan
from tests.random_studies import question_of
from tests.support import YEAR, course, row, solved, write

GAS, WOOD = 50 * YEAR, 20 * YEAR  # a year, for one district
PATHWAY = staged(15)


def pipe(name="Mains", **cells):
    return row(name, Length=1000, Cost=100) | row(**cells)


def piped(*pipes, heating=None, settings=(), **sheets):
    sheets = {"Districts": [district(Fed_by="Mains")], "Pipes": list(pipes)} | sheets
    return town(*heating or (boilers(), network()), settings={"Format version": 3, **dict(settings)}, **sheets)


def forked(trunk, **more):
    """Two districts, each with mains for 100,000, behind one trunk."""
    districts = [district(name, Fed_by=name) for name in ("East", "West")]
    return piped(trunk, pipe("East", Fed_by="Trunk"), pipe("West", Fed_by="Trunk"), Districts=districts, **more)


def sizes(plan, name="Mains"):
    return [stage.pipes[name] for stage in plan.stages]


def told(plan, kind):
    """The first pipe that the plan's caution of this kind names."""
    (found,) = (each for each in cautions_of(plan.study, plan) if isinstance(each, kind))
    return found.pipes[0]


@pytest.mark.parametrize(("cost", "size", "total"), [(100, 1.75, WOOD + 117_500), (250, 0, GAS)])
def test_a_pipe_is_laid_for_its_length_and_size_if_it_pays(tmp_path, cost, size, total):
    plan = solved(tmp_path, piped(pipe(Cost=cost, Size_cost=10)))
    assert sizes(plan) == approx([size]) and plan.life_cycle_cost == approx(total)


def test_size_that_is_free_is_no_larger_than_needed(tmp_path):
    plan = solved(tmp_path, forked(pipe("Trunk")), "Pipes/West/Cost=900")
    assert plan.stages[0].pipes == approx({"Trunk": 1.75, "East": 1.75, "West": 0})


@pytest.mark.parametrize(("cost", "size"), [(300, 3.5), (330, 0)])
def test_a_trunk_carries_and_is_paid_for_by_all_behind_it(tmp_path, cost, size):
    assert sizes(solved(tmp_path, forked(pipe("Trunk", Cost=cost))), "Trunk") == approx([size])  # too dear for one


def test_the_load_is_after_retrofits_and_over_the_lowest_efficiency(tmp_path):
    walls = [row(Building="Centre", Part="Wall", Area=1e4, U_value=1)]
    wool = [row("Wool", Building="Centre", Part="Wall", Cost=0, New_U_value=0.6)]
    sheets = piped(pipe(Size_cost=1), heating=(boilers(), network(Efficiency=0.7)), Buildings=walls, Retrofits=wool)
    assert sizes(solved(tmp_path, sheets)) == approx([1.75 * 0.6 / 0.7])


def test_the_existing_size_limits_the_share_where_no_more_can_be_laid(tmp_path):
    plan = solved(tmp_path, piped(pipe(Size=0.7, Cost=None)))
    assert plan.stages[0].heating["Centre: Network"] == approx(0.4)


def test_only_a_new_pipe_loses_heat_and_no_other_pipe_carries_that(tmp_path):
    sheets = piped(pipe("Trunk", Size=1.75, Loss=999), pipe(Fed_by="Trunk", Loss=100), settings={"Heat peak": 0})
    plan = solved(tmp_path, sheets)
    assert plan.life_cycle_cost == approx(1.1 * WOOD + 1e5) and sizes(plan, "Trunk") == approx([1.75])
    assert plan.stages[0].limits[0].room == approx(10 - 1.85)
    links = {link.target.name: link.value for link in energy_links(plan.stages[0])}
    assert links["Losses"] == approx(0.876) and "Heat load" not in links


def test_the_loss_is_part_of_the_load_in_the_renewable_target(tmp_path):
    plants = [BOILER, row("Green", Type="heat source", Size=9, Running_cost=30, Renewable=100)]
    plan = solved(tmp_path, piped(pipe(Loss=100), Plants=plants, settings={"Renewable target": 50}))
    assert plan.energy(plan.output["Green"]) == approx(0.55 * YEAR)


@pytest.mark.parametrize(("size_cost", "laid", "count"), [(1, [3.5], 1), (900, [1.75, 1.75], 2)])
def test_a_pipe_is_laid_large_for_later_or_a_second_is_laid_beside_it(tmp_path, size_cost, laid, count):
    growth = [course("Use", "Districts/Centre/Heat use", {2030: "*1", 2035: "*1", 2040: "*2"})]
    plan = solved(tmp_path, piped(pipe(Size_cost=size_cost, Loss=10), settings=PATHWAY, Outlook=growth))
    assert [each.amount for each in plan.payments] == approx(laid)
    assert plan.stages[-1].pipe_loss_mwh == approx(count * 0.01 * YEAR)


def test_a_pipe_has_its_years_and_grant_and_is_bought_again(tmp_path):
    old = pipe(Size=1.75, Last_year=2030, First_year=2035, Life=7, Grant=40, Loss=10)
    later = [course("Cost", "Pipes/Mains/Cost", {2040: 110}), course("Grant", "Pipes/Mains/Grant", {2040: 0})]
    plan = solved(tmp_path, piped(old, settings=PATHWAY, Outlook=later))
    assert [(each.time, each.net) for each in plan.payments] == [(5, approx(60_000)), (12, approx(110_000))]


def test_a_pipe_counts_for_the_investment_limit(tmp_path):
    assert sizes(solved(tmp_path, piped(pipe(), settings={"Investment limit": 99_000}))) == [0]


def test_a_forced_pipe_is_in_service_from_its_first_year_and_is_told_if_it_carries_nothing(tmp_path):
    forced = pipe(Decision="force", First_year=2035, Loss=100, Size_cost=1, Life=5)
    plan = solved(tmp_path, piped(forced, heating=(boilers(), network(Investment=1e5)), settings=PATHWAY))
    assert plan.life_cycle_cost == approx(15 * GAS + 2e5 + 10 * 0.1 * WOOD) and sizes(plan) == [0, 0, 0]
    assert (told(plan, EmptyPipes).row.name, told(plan, EmptyPipes).year) == ("Mains", 2035)


def test_a_pipe_that_a_solver_left_within_the_gap_and_that_carries_nothing_is_dropped(tmp_path):
    model = build(question_of(tmp_path, piped(pipe(), pipe("Stub", Cost=1, Loss=1)), "Settings/Gap=5"))
    low, best = model.program.low.copy(), direct.solve(model.program, "CBC", 0.0, Control())
    low[model.years[0].chosen["pipe laid", "Stub"][1].columns] = 1.0
    loose = replace(direct.solve(replace(model.program, low=low), "CBC", 0.0, Control()), bound=best.bound)

    def read(found):
        return plans_from(model, found, 0.0)

    assert read(loose)[0].investment == approx(101_000)
    assert tidied(model, loose, read(loose), read, Control())[1][0].life_cycle_cost == approx(WOOD + 1e5)


def test_shares_are_tied_to_their_pipes_so_the_relaxation_pays_for_a_whole_trunk(tmp_path):
    question = question_of(tmp_path, forked(pipe("Trunk")), "Pipes/West/Cost=900")
    relaxed = direct.solve(build(question).program.relaxed(), "CBC", 0.0, Control())
    assert relaxed.objective == approx(GAS + WOOD + 2e5)  # with half a trunk, 50,000 less


def test_one_pipe_is_large_enough_for_every_future(tmp_path):
    scenarios = [row(Scenario="Cold", Sheet="Districts", Row="Centre", Column="Heat use", Value="*2")]
    futures = [row(Scenario="Base", Probability=50), row(Scenario="Cold", Probability=50)]
    plans = answer(question_of(tmp_path, piped(pipe(), Scenarios=scenarios, Futures=futures)), Control()).plans
    assert [sizes(plan) for plan in plans] == [approx([3.5])] * 2


@pytest.mark.parametrize(("factor", "overload"), [(2, 1.75), (0.5, None)])
def test_a_held_plan_is_not_failed_by_a_pipe_that_is_too_small(tmp_path, factor, overload):
    plan = solved(tmp_path, piped(pipe(Size_cost=10)))
    other = read_study(tmp_path / "study.xlsx", [f"Districts/Centre/Heat use=*{factor}"])
    held = optimum(other, Control(), held=plan.held())
    trial = trial_of(held)
    assert trial.cost == approx(factor * WOOD + 117_500)
    assert (trial.overloaded and trial.overloaded.pipes[0].overload_mw) == approx(overload)
    if overload:
        assert (told(held, OverloadedPipes).load_mw, told(held, OverloadedPipes).size_mw) == approx((3.5, 1.75))
        with pytest.raises(NoPlanError):
            optimum(other, Control(), held=plan.held(strict=True))


@pytest.mark.parametrize(("change", "rule"), [
    ("Districts/Centre/Heat use=*2", "the size of Mains"), ("Pipes/Mains/Loss=50", "the heat balance"),
    ("Pipes/Mains/Decision=forbid", "the laying of Mains"), ("Pipes/Spare/Decision=force", "the forcing of Spare"),
    ("Pipes/Mains/Size cost=11", "its cost works out"),
])  # fmt: skip
def test_the_audit_knows_these_rules(tmp_path, change, rule):
    plan, other = solved(tmp_path, piped(pipe(), pipe("Spare"))), read_study(tmp_path / "study.xlsx", [change])
    found = faults(replace(plan, study=other, stages=(replace(plan.stages[0], study=other),)))
    assert any(fault.startswith(rule) for fault in found)


@pytest.mark.parametrize(("pipes", "words"), [
    ([pipe(Fed_by="Mains")], 'Pipes!D2: "Mains" feeds itself'),
    ([pipe(Fed_by="trunk"), pipe("Trunk", Fed_by="Mains")], '"Mains" and "Trunk" feed each other in a circle'),
    ([pipe(Fed_by="Trunc"), pipe("Trunk")], 'Pipes!D2: There is no pipe "Trunc". Did you mean'),
    ([pipe("Main")], 'Districts!D2: There is no pipe "Mains"'),
])  # fmt: skip
def test_a_circle_or_an_unknown_name_is_refused(tmp_path, pipes, words):
    with pytest.raises(StudyError, match=words):
        read_study(write(tmp_path / "study.xlsx", piped(*pipes)))


@pytest.mark.parametrize(("sheets", "kind", "cell"), [
    (piped(pipe(), heating=(boilers(), network(Fixed_investment=1e6))), Kind.MAINS_TWICE, "Heating"),
    (piped(pipe(Size=0.5), heating=(boilers(Today=50), network(Today=50))), Kind.SMALL_PIPE, "Pipes"),
    (piped(pipe(Cost=None)), Kind.SMALL_PIPE, "Pipes"),
    (piped(pipe(), pipe("Stub")), Kind.IDLE_ROW, "Pipes"),
    (piped(pipe(), Districts=[district(Fed_by="Mains"), district("Edge")]), Kind.NO_PIPE, "Districts"),
])  # fmt: skip
def test_doubtful_pipes_are_warned_of(tmp_path, sheets, kind, cell):
    def kinds(study):
        return {(each.kind, each.place.sheet) for each in read_study(write(tmp_path / "study.xlsx", study)).warnings}

    assert (kind, cell) in kinds(sheets) - kinds(piped(pipe()))


def test_a_pipe_that_is_too_small_for_any_plan_is_named(tmp_path):
    reasons = why_no_plan(tmp_path, piped(pipe(Cost=None, Size=0.55), heating=(network(Today=100),)))
    assert facts_of(reasons, ReasonKind.MISS) == [("pipe short", "Pipes!D2", {"miss": (1.2, "Mains")})]


def test_doing_nothing_lays_only_what_todays_heating_needs(tmp_path):
    pipes = pipe(Size=5, Last_year=2034, Size_cost=10, Life=10, Decision="forbid"), pipe("Stub", Decision="force")
    sheets = piped(*pipes, heating=(boilers(Today=60), network(Today=40)), settings=PATHWAY)
    today = reference(read_study(write(tmp_path / "study.xlsx", sheets)), Control()).plan
    assert sizes(today) == approx([5, 0.7, 0.7]) and today.investment == approx(107_000)


def test_firmness_moves_the_cost_of_the_pipes_that_serve_the_district_alone(tmp_path):
    plan = solved(tmp_path, forked(pipe("Trunk")), "Pipes/East/Size cost=10")
    turn = firmness(plan, Batch(Control()), ["East"])[0].turn
    assert (turn.kind, turn.column, turn.cost) == ("at", "Cost", 1e5)
    assert turn.factor == approx((GAS - WOOD - 17_500) / 1e5, rel=1e-3)


def test_pipes_are_shown_as_pipes_and_have_no_break_even(tmp_path):
    plan = solved(tmp_path, piped(pipe(Loss=100)))
    assert [row.name for row in plan.study.measures] == ["Centre: Network"]
    assert pipe_section(plan).blocks[0].rows[0][:7] == [
        "Mains",
        "the plant",
        1000,
        *map(approx, (1.75, 1.75, 1.75, 0.876)),
    ]
    assert [step.row.name for step in steps_of(plan)[0] if isinstance(step, Laid)] == ["Mains"]
    answered = json.loads(json.dumps(outcome_json(Outcome("optimal", plan))))
    assert answered["stages"][0]["pipes"] == {"Mains": 1.75} and "Mains" not in answered["new_size"]
    assert [(each["sheet"], each["outlay"]) for each in answered["purchases"]] == [("Pipes", 100_000)]


def test_laying_a_pipe_is_a_yes_or_no_choice_that_a_limit_can_decide(tmp_path):
    sheets = town(boilers(), network(), Districts=[district(Fed_by="Mains")], Pipes=[pipe(Size=5)])
    sheets["Settings"]["Format version"] = 3
    assert has_whole_choices(read_study(path := write(tmp_path / "study.xlsx", sheets)))
    assert not has_whole_choices(read_study(path, ["Pipes/Mains/Decision=forbid"]))
