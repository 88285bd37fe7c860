"""A plan's steps and the differences between plans, as facts."""

import pytest
from pytest import approx

from solver.results.differences import differences
from solver.results.measures import Action
from solver.results.outlays import Invested
from solver.results.points import Point
from solver.results.steps import Built, Ended, Installed, Retrofitted, Why, steps_of
from tests.district_studies import boilers, district, network, staged, town
from tests.support import row, solved


def every_kind_of_step():
    """Old ends after 2034, and Idle only costs. The sun lasts ten years, and the walls can be done at 8% a year."""
    return town(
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


@pytest.fixture(scope="module")
def plan(tmp_path_factory):
    return solved(tmp_path_factory.mktemp("steps"), every_kind_of_step())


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


def point(*actions):
    return Point("optimal", 1.0, actions=actions)


def sun(year, size=1.0):
    return Action("Plants", "Sun", year, size)


def wool(share, thickness=0.2):
    return Action("Retrofits", "Wool", None, share, thickness)


def test_another_size_or_a_sliver_more_is_no_difference():
    assert differences(point(sun(2030), wool(0.4)), point(sun(2030, 5), sun(2035), wool(0.401))) == []
