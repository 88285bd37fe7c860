"""How it reads that one plan differs from another: in a table's cell, and in a What if."""

import pytest

from solver.report.words import shifts
from solver.report.words.amounts import Money
from solver.report.words.differences import difference, plan_text, point_text
from solver.results.differences import Move, differences
from solver.results.measures import CLOSED, Action
from solver.results.shifts import Shift, ShiftKind
from tests.analysis.test_over_stages import districts
from tests.analysis.test_trifles import peaky
from tests.futures import gas_town
from tests.results.test_steps import point, sun, wool
from tests.support import solved

IDLE = Action(CLOSED, "Idle", 2030, 1.0)
GLASS = [Action("Retrofits", "Glass", year, share) for year, share in ((2026, 0.7), (2036, 0.3))]
MOVES = [
    ([], [sun(2030), sun(2035)], Move.ENTERS, "builds Sun in 2030"),
    ([], [wool(0.4)], Move.ENTERS, "adds Wool at 0.20 m on 40% of the area"),
    ([wool(1)], [], Move.LEAVES, "drops Wool"),
    ([sun(2030)], [], Move.LEAVES, "no longer builds Sun"),
    ([sun(2030)], [sun(2035)], Move.OTHER_YEAR, "first builds Sun in 2035 instead of 2030"),
    ([wool(0.4)], [wool(1, 0.3)], Move.OTHER_EXTENT, "now has Wool at 0.30 m on 100% of the area"),
    ([], [IDLE], Move.CLOSES, "closes Idle in 2030"),
    ([IDLE], [], Move.STAYS_OPEN, "keeps Idle open"),
    (GLASS, GLASS[1:], Move.OTHER_EXTENT, "now has Glass on 30% of the area from 2036"),
]
SHIFTS = [
    (Shift(ShiftKind.LOSES_NETWORK, ("Nordstadt",), 1), "Nordstadt loses its network."),
    (Shift(ShiftKind.GETS_NETWORK, ("Nordstadt",), 1), "Nordstadt gets a network."),
    (
        Shift(ShiftKind.OTHER_HEATING, ("Big", "Hill"), 1, "Pumps", "Boilers"),
        "Big and Hill have Boilers instead of Pumps.",
    ),
    (
        Shift(ShiftKind.HEATING_YEAR, ("Hill",), 1, 2030, 2035),
        "Hill starts to change its heating in 2035 instead of 2030.",
    ),
    (Shift(ShiftKind.HEATING_SHARE, ("Hill",), 1, 1, 0.7, "Network"), "Hill has Network for 70% instead of 100%."),
    (Shift(ShiftKind.HEATING_MIX, ("Hill",), 1), "Hill ends up with the same main heating, by other steps."),
    (Shift(ShiftKind.BUILT, ("Sun",), 1, after=10), "The plan adds 10.0 MW of Sun."),
    (Shift(ShiftKind.BUILT, ("Sun",), 1, after=10, year=2031), "The plan adds 10.0 MW of Sun in 2031."),
    (Shift(ShiftKind.NOT_BUILT, ("Sun",), 1), "The plan no longer builds Sun."),
    (Shift(ShiftKind.RESIZED, ("Sun",), 1, 6, 3), "The plan builds 3.00 MW of Sun instead of 6.00 MW."),
    (Shift(ShiftKind.BUILT_YEAR, ("Sun",), 1, 2030, 2035), "The plan first builds Sun in 2035 instead of 2030."),
    (Shift(ShiftKind.CLOSES, ("Boiler",), 1, after=2030), "The plan closes Boiler in 2030."),
    (Shift(ShiftKind.STAYS_OPEN, ("Boiler",), 1), "The plan keeps Boiler open."),
    (Shift(ShiftKind.RETROFITTED, ("Wool",), 1), "The plan adds Wool."),
    (Shift(ShiftKind.NOT_RETROFITTED, ("Wool",), 1), "The plan drops Wool."),
    (Shift(ShiftKind.RETROFIT_EXTENT, ("Wool",), 1), "The plan changes the extent or timing of Wool."),
    (Shift(ShiftKind.PIPE_LENGTH, (), 1, 2000, 1500), "The plan lays 1.50 km of pipe instead of 2.00 km."),
    (Shift(ShiftKind.PIPE_LAYOUT, (), 1), "The plan lays as much pipe, but in other sizes, places or years."),
]


@pytest.fixture(scope="module")
def plan(tmp_path_factory):
    return solved(tmp_path_factory.mktemp("town"), gas_town())


def test_every_kind_is_worded_here():
    assert {move for _, _, move, _ in MOVES} == set(Move) and {shift.kind for shift, _ in SHIFTS} == set(ShiftKind)


@pytest.mark.parametrize(("before", "after", "move", "words"), MOVES)
def test_each_kind_of_difference_and_its_wording(before, after, move, words):
    before, after = point(*before), point(*after)
    assert [each.move for each in differences(before, after)] == [move]
    assert difference(before, after) == f"The plan {words}."


def test_rows_share_a_sentence_and_too_many_sentences_are_counted():
    built = [Action("Plants", name, 2030, 1.0) for name in ("Sun", "Wind")]
    assert difference(point(), point(*built)) == "The plan builds Sun and Wind in 2030."
    yearly = [Action("Plants", f"Plant {year}", year, 1.0) for year in range(2030, 2045)]
    assert difference(point(), point(*yearly)).endswith("Plant 2041 in 2041. There are 3 more such steps.")


def test_a_plan_is_told_with_its_shares_and_years(plan):
    assert point_text(plan.study, point(*GLASS)) == (
        "The plan adds Glass on 70% of the area in 2026. The plan adds Glass on 30% of the area in 2036."
    )


def test_a_trifle_is_told_last(tmp_path):
    assert plan_text(solved(tmp_path, peaky(5, Max_new_size=10))).startswith("The plan builds Wood boiler")


def test_many_districts_are_told_in_one_breath(tmp_path):
    plan = solved(tmp_path, districts(12), "Heating/Pumps/Investment=1000")
    assert plan_text(plan) == "The plan adds Pumps in 12 districts, starting in 2036."


@pytest.mark.parametrize(("shift", "words"), SHIFTS, ids=[shift.kind.name for shift, _ in SHIFTS])
def test_each_kind_of_shift(plan, monkeypatch, shift, words):
    monkeypatch.setattr(shifts, "shifts_between", lambda *_: [shift])
    assert shifts.shift_sentences(plan, plan) == [words]


def test_the_cost_and_a_plan_that_stays_the_same(plan):
    assert shifts.shift_sentences(plan, plan) == ["The measures stay the same."]
    assert [shifts.cost_shift_text(more, Money("EUR", 1e3, "kEUR")) for more in (262_800, -500, 0)] == [
        "The cost rises by 262.8 kEUR.",
        "The cost falls by 0.50 kEUR.",
        "The cost stays the same.",
    ]


def test_many_retrofits_do_not_crowd_out_a_plant():
    done = [Action("Retrofits", f"Wool {percent}", 2030, percent / 100) for percent in range(1, 21)]
    told = difference(point(), point(*done, Action("Plants", "Sun", 2040, 1.0)))
    assert told.endswith("The plan builds Sun in 2040. There are 9 more such steps.")
