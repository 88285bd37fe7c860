"""How the plan against doing nothing reads: what that is, the payback, the rules it breaks, or why there is none."""

from dataclasses import replace
from typing import get_args

import pytest
from pytest import approx

from solver.analysis.solving import Outcome
from solver.report.pages.money.business_case import against_today_text
from solver.report.words.business_case import case_text
from solver.report.words.doing_nothing import broken_text
from solver.results.broken_rules import BrokenCell, BrokenLimit, RowRule
from solver.results.business_case import BusinessCase, NoComparison, Payback, business_case
from tests.analysis.test_cash_flow import town
from tests.analysis.test_doing_nothing import BOILER, ENDING, SUN, compared, said, why_not
from tests.facts import KEUR, kinds_of
from tests.futures import change
from tests.support import course, findings_of, row

STAGED = {"Stages": "2030, 2035"}
PAYBACKS = [
    ({}, {}, "paid back", 3.805, "Its investment is paid back in 3.8 years. The internal rate of return is 23.0%."),
    ({"Grant": 50}, {}, "paid back", 1.903, "Its net investment is paid back in 1.9 years."),
    ({"Life": 3.9}, {}, "paid back", 3.805, "When every later payment is counted, it takes 10 years."),
    ({"Life": 2}, {}, "behind again", 3.805, "in 3.8 years. Later payments put it behind again."),
    ({"Investment": 5256, "Life": 40}, {}, "by value left", 20, "It is paid back only at the project's end"),
    ({"Running_cost": 29.95}, {}, "never", None, "more than today's system. Its investment is never paid back."),
    ({"Investment": 0}, {}, "nothing extra", 0, "The plan saves 2.6 MEUR against today's system."),
    ({}, STAGED, "paid back", 3.805, "It is paid back 3.8 years after the start, in 2033."),
    ({"Investment": 0}, STAGED, "never behind", 0, "At no time has it cost more."),
    ({"Running_cost": 29.95}, STAGED, "never", None, "It is never paid back."),
]


@pytest.mark.parametrize(("sun", "settings", "kind", "years", "words"), PAYBACKS)
def test_each_kind_of_payback(tmp_path, sun, settings, kind, years, words):
    sheets = town(**sun)
    sheets["Settings"] |= settings
    found = findings_of(tmp_path, sheets)
    payback = business_case(found.plan, found.today.plan).payback
    assert (payback.kind, payback.years) == (kind, years and approx(years, abs=1e-3))
    assert words in against_today_text(found.plan, found.today)


@pytest.fixture(scope="module")
def found(tmp_path_factory):
    return findings_of(tmp_path_factory.mktemp("town"), town())


LIMITS = (
    BrokenLimit("Renewable target"),
    BrokenLimit("Spare plant"),
    BrokenLimit("Min use", "Wood"),
    BrokenLimit("CO2 cap", "", (2036, 2046), lasting=True),
    BrokenLimit("Investment limit", "", (2036,)),
)
CASES = [  # the kind, the scenario that stands for doing nothing, the certainty, and other facts
    ("saves", "Carry on", "sure", {}, 'The plan saves 58.8 kEUR against the scenario "Carry on".'),
    (
        "saves",
        "",
        "too close",
        {"today_doubt": 2e6},
        "The plan saves 58.8 kEUR against today's system. That is too close to call. The life-cycle cost of "
        "today's system may be lower than is shown, by up to 2,000.0 kEUR.",
    ),
    (
        "costs more",
        "",
        "better may exist",
        {},
        "The plan costs 58.8 kEUR more than today's system. A better plan may exist.",
    ),
    (
        "same",
        "",
        "sure",
        {"broken": LIMITS},
        "The plan costs the same as today's system. Today's system, run as cheaply as it can be, breaks the "
        "Renewable target, the rule of Spare plant, the Min use of Wood, the CO2 cap from 2036 and the Investment "
        "limit in 2036.",
    ),
]


@pytest.mark.parametrize(("kind", "name", "certainty", "more", "words"), CASES)
def test_the_saving_and_what_is_in_doubt(found, kind, name, certainty, more, words):
    case = BusinessCase(kind, name, 58_800, certainty, Payback("nothing extra", False, 0, 0, None), 0, ())
    assert case_text(replace(case, **more), found.plan, found.today.plan, KEUR) == words


def test_a_broken_cell(found):
    assert [broken_text(BrokenCell(column, found.study.plants[:1])) for column in get_args(RowRule)] == [
        "the ban on renewing Boiler",
        "the First year of Boiler",
        "the Min new size of Boiler",
        "the Max new size of Boiler",
        "the Pace of Boiler",
        "the Max share of Boiler",
    ]


def against(target, value):
    return {"settings": {"Compare with": "A"}, "Plants": [BOILER], "Scenarios": [change("A", target, value)]}


NEW_AREA = {
    "Districts": [row("New", Heat_use=1, First_year=2046)],
    "Heating": [row("Pumps", District="*", Fuel="electricity", Efficiency=3, Investment=100)],
}


@pytest.mark.parametrize(
    ("study", "words"),
    [
        (
            {"Plants": [ENDING], **NEW_AREA},
            "What wears out is replaced like for like, at the study's costs: Boiler. New has no heating today, and "
            "gets the cheapest.",
        ),
        (
            against("Settings/Discount rate", 19),
            "Its plan was chosen at 19% over 30 years, and is valued here at the study's 0%",
        ),
    ],
)
def test_what_doing_nothing_is(tmp_path, study, words):
    assert words in said(*compared(tmp_path, **study))


GROWTH = course("Growth", "Heat load/*/Heat", {2026: "*1", 2046: "*2"})
NO_COMPARISON = [
    (
        "unpriced",
        {"Plants": [SUN, BOILER | row(Last_year=2035)]},
        "No saving is shown, since Boiler wears out and the study does not say what the same "
        "would cost again. For a comparison, give an Investment in Plants!C3, with the Decision forbid if the plan "
        "must not build it. Or name a scenario in a new row of Settings, Compare with.",
    ),
    (
        "falls short",
        {"settings": {"Compare with": None}, "Plants": [ENDING, SUN], "Outlook": [GROWTH]},
        "Today's system, even if replaced like for like, cannot meet the load within its "
        "limits, so doing nothing is not an option. For a comparison, name a scenario in the setting Compare with "
        "(Settings!B7).",
    ),
    (
        "scenario infeasible",
        against("Plants/Boiler/Size", 1),
        'The scenario "A" has no feasible plan, so no saving is shown. Mend it in Scenarios, '
        "or name another in the setting Compare with (Settings!B7).",
    ),
    (
        "failed",
        against("Plants/Boyler/Size", 1),
        'The scenario "A" gives no comparison. Scenarios!C2: The change '
        '"Plants/Boyler/Size=1" cannot be made: Plants has no row "Boyler". Did you mean "Boiler"?',
    ),
    (
        "failed",
        against("Settings/Stages", "2030, 2040"),
        'The scenario "A" gives no comparison. It cannot be valued on the study\'s terms. Its '
        "project starts in another year.",
    ),
    ("stopped", {"Plants": [BOILER]}, "Today's system was not solved."),
]


@pytest.mark.parametrize(("kind", "study", "words"), NO_COMPARISON, ids=[kind for kind, *_ in NO_COMPARISON])
def test_why_there_is_no_comparison(tmp_path, kind, study, words):
    plan, today = compared(tmp_path, **study)
    today = Outcome("stopped") if kind == "stopped" else today
    assert today.plan is None and why_not(plan, today).kind == kind
    assert said(plan, today) == words


def test_every_kind_is_worded_here():
    assert {kind for _, _, kind, *_ in PAYBACKS} == kinds_of(Payback)
    assert {kind for kind, *_ in CASES} == kinds_of(BusinessCase)
    assert {certainty for _, _, certainty, *_ in CASES} == kinds_of(BusinessCase, "certainty")
    assert {kind for kind, *_ in NO_COMPARISON} == kinds_of(NoComparison)
