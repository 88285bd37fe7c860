"""A plan's steps and the differences between plans, as facts, and the wording of each kind."""

import pytest
from pytest import approx

from solver.report.words.differences import difference
from solver.report.words.steps import advice_by_year, stage_lines
from solver.results.differences import Move, differences
from solver.results.measures import CLOSED, Action
from solver.results.outlays import Invested
from solver.results.points import Point
from solver.results.steps import Built, Ended, Installed, Retrofitted, Why, steps_of
from tests.district_studies import boilers, district, network, staged, town
from tests.support import row, solved


@pytest.fixture(scope="module")
def plan(tmp_path_factory):
    """Old ends after 2034, and Idle only costs. The sun lasts ten years, and the walls can be done at 8% a year."""
    sheets = town(
        boilers(),
        network(Investment=1, Fixed_investment=1000, Life=40, Max_share=30),
        settings=staged(),
        Districts=[district()],
        Plants=[
            row("Old", Type="boiler", Fuel="Wood", Size=2, Last_year=2034),
            row("Idle", Type="boiler", Fuel="Gas", Size=1, Upkeep=50, May_close="yes"),
            row("Sun", Type="heat source", Investment=100, Grant=20, Life=10, First_year=2035, Decision="force")
            | row(Min_new_size=3, Max_new_size=3),
        ],
        Buildings=[row(Building="Centre", Part="Wall", Area=1000, U_value=1)],
        Retrofits=[row("Clad", Building="Centre", Part="Wall", Cost=1, New_U_value=0.5, Pace=8, Max_share=70)],
    )
    return solved(tmp_path_factory.mktemp("steps"), sheets)


def of_kind(steps, kind):
    return [step for step in steps if isinstance(step, kind)]


def test_each_step_is_a_fact_of_its_stage(plan):
    first, second, _ = steps_of(plan)
    assert [(s.row.name, s.size, s.why) for s in of_kind(first + second, Ended)] == [
        ("Idle", 1, Why.CLOSED),
        ("Old", 2, Why.LAST_YEAR),
    ]
    (sun,) = of_kind(second, Built)
    assert (sun.size, sun.invested.outlay, sun.invested.net) == approx((3, 300_000, 240_000))
    walls = of_kind(first + second, Retrofitted)
    assert [(step.area_m2, step.further) for step in walls] == [(approx(400), False), (approx(300), True)]
    (pipes,) = of_kind(first, Installed)
    assert (pipes.share, pipes.heat_gwh, pipes.with_mains) == (approx(0.3), approx(0.3 * 8.76), True)


def test_the_steps_hold_the_whole_investment(plan):
    sums = Invested.of(step.invested for steps in steps_of(plan) for step in steps if not isinstance(step, Ended))
    assert sums.net == approx(plan.investment)


def test_the_wording_of_each_step(plan):
    first, second, _ = steps_of(plan)
    assert [line.amount for line in stage_lines(plan.study, first) + stage_lines(plan.study, second)] == [
        "close the existing 1.00 MW",
        "U-value 0.5, on 40% of the area",
        "new for 30% of Centre, with the mains",
        "retire the existing 2.00 MW: its Last year is 2034",
        "3.00 MW new (forced)",
        "U-value 0.5, on a further 30% of the area",
    ]
    assert [line.amount for line in stage_lines(plan.study, second, plain=True)][:2] == [
        "retire the existing 2.00 MW: its last year is 2034",
        "3.00 MW new (decided beforehand)",
    ]
    assert (
        advice_by_year(plan)[2030]
        == "2030: Close Idle. Carry out Clad on 40% of the area. Install Network for 30% of Centre."
    )


def point(*actions):
    return Point("optimal", 1.0, actions=actions)


def sun(year, size=1.0):
    return Action("Plants", "Sun", year, size)


def wool(share, thickness=0.2):
    return Action("Retrofits", "Wool", None, share, thickness)


IDLE = Action(CLOSED, "Idle", 2030, 1.0)


@pytest.mark.parametrize(
    ("before", "after", "move", "words"),
    [
        ([], [sun(2030), sun(2035)], Move.ENTERS, "builds Sun in 2030"),
        ([], [wool(0.4)], Move.ENTERS, "adds Wool (0.20 m) on 40% of the area"),
        ([wool(1)], [], Move.LEAVES, "drops Wool"),
        ([sun(2030)], [], Move.LEAVES, "no longer builds Sun"),
        ([sun(2030)], [sun(2035)], Move.OTHER_YEAR, "first builds Sun in 2035 instead of 2030"),
        ([wool(0.4)], [wool(1, 0.3)], Move.OTHER_EXTENT, "now has Wool (0.30 m) on 100% of the area"),
        ([], [IDLE], Move.CLOSES, "closes Idle in 2030"),
        ([IDLE], [], Move.STAYS_OPEN, "keeps Idle open"),
    ],
)
def test_each_kind_of_difference_and_its_wording(before, after, move, words):
    before, after = point(*before), point(*after)
    assert [each.move for each in differences(before, after)] == [move]
    assert difference(before, after) == f"The plan {words}."


def test_rows_share_a_sentence_and_too_many_sentences_are_counted():
    built = [Action("Plants", name, 2030, 1.0) for name in ("Sun", "Wind")]
    assert difference(point(), point(*built)) == "The plan builds Sun and Wind in 2030."
    yearly = [Action("Plants", f"Plant {year}", year, 1.0) for year in range(2030, 2045)]
    assert difference(point(), point(*yearly)).endswith("Plant 2041 in 2041. There are 3 more such steps.")


def test_another_size_or_a_sliver_more_is_no_difference():
    assert differences(point(sun(2030), wool(0.4)), point(sun(2030, 5), sun(2035), wool(0.401))) == []
