"""Each kind of break-even verdict: when it is given, and how it reads."""

from dataclasses import replace

import pytest

from solver import read_study
from solver.analysis.break_even_verdicts import Kind, verdict_of
from solver.analysis.thresholds import BreakEven
from solver.report.words.break_evens import verdict
from tests.analysis.test_over_stages import GLASS, WINDOWS, districts
from tests.futures import gas_town
from tests.support import write


def between(low, high):
    return {"factor": (low + high) / 2, "accuracy": high - low, "at_least": low, "at_most": high}


CASES = {
    Kind.TOO_LATE: ({"too_late": True}, "is never on offer: no stage starts in or after its First year, 2040"),
    Kind.FAILED: ({"failure": "CBC was killed."}, "Its break-even could not be worked out. CBC was killed."),
    Kind.NEEDED: ({"factor": None}, "is needed at any price"),
    Kind.COSTS_NOTHING: (
        {"factor": None, "cost_out": 1},
        "pays at any multiple of its investment, which is not above 0",
    ),
    Kind.NEVER: ({"factor": 0}, "does not pay even if free"),
    Kind.WITHIN_GAP: ({"factor": 1.01, "chosen": False}, "would pay at its price, but saves less than the plan's gap"),
    Kind.CHEAPER: ({"factor": 0.23}, "pays if 77% cheaper"),
    Kind.DEARER: ({"factor": 1.5, "accuracy": 0.2}, "pays until it is 50% dearer. The figure is a rough one"),
    Kind.TIMES: ({"factor": 3.14}, "pays up to 3.1 times its price"),
    Kind.TIMES_OR_MORE: (between(2.58, 3.51), "pays up to at least 2.5 times its price, and perhaps up to 3.6 times"),
    Kind.TIMES_OR_FAR_MORE: (between(12.5, 90), "pays up to at least 12 times its price, and perhaps far more"),
    Kind.DEARER_OR_MORE: (between(1.25, 1.5), "pays even if 25% dearer, and perhaps until it is 50% dearer"),
    Kind.DEARER_OR_TIMES: (between(1.25, 2.5), "pays even if 25% dearer, and perhaps up to 2.5 times its price"),
    Kind.AS_IT_IS_OR_DEARER: (between(1, 1.5), "pays at its price, and perhaps until it is 50% dearer"),
    Kind.AS_IT_IS_OR_TIMES: (between(1, 2.5), "pays at its price, and perhaps up to 2.5 times its price"),
    Kind.CHEAPER_OR_AS_IT_IS: (between(0.75, 1.5), "pays if 25% cheaper, and perhaps at its price as it is"),
    Kind.CHEAPER_OR_LESS: (between(0.5, 0.75), "pays if 50% cheaper, and perhaps if only 25% cheaper"),
    Kind.NEVER_OR_AS_IT_IS: (between(0, 1.5), "may not pay even if free, but may pay at its price as it is"),
    Kind.NEVER_OR_CHEAPER: (between(0, 0.75), "must be at least 25% cheaper, and may not pay even if free"),
}


@pytest.fixture(scope="module")
def sun(tmp_path_factory):
    study = read_study(write(tmp_path_factory.mktemp("town") / "town.xlsx", gas_town()))
    return BreakEven(replace(study.plants[1], name="Sun (forced)", first_year=2040), True, 1.0)


@pytest.mark.parametrize("kind", Kind)
def test_each_kind_is_given_and_worded(sun, kind):
    figures, words = CASES[kind]
    found = replace(sun, **figures)
    assert verdict_of(found).kind is kind
    assert verdict(found) == (words if kind is Kind.FAILED else f"It {words}.")


def test_a_councillor_is_told_without_the_workbooks_terms(sun):
    found = replace(sun, row=replace(sun.row, decision="forbid"), factor=0.5, year=2040, too_close=True)
    assert verdict(found, plain=True) == (
        "It pays if 50% cheaper. It would then first be built in 2040. It was ruled out beforehand. "
        "That is too close to call."
    )
    assert "CBC" not in verdict(replace(sun, failure="CBC was killed."), plain=True)


@pytest.mark.parametrize(
    ("chosen", "low", "factor", "high", "words"),
    [
        (True, 10.7, 14.7, 20.2, "pays up to at least 10 times its price, and perhaps up to 21 times"),
        (True, 26.9, 28.2, 416, "pays up to at least 26 times its price, and perhaps far more"),
        (True, 1.205, 1.4, 1.595, "pays even if 20% dearer, and perhaps until it is 60% dearer"),
        (True, 3.27, 3.3, 3.32, "pays up to 3.3 times its price"),
        (False, 0.905, 1.0, 1.16, "pays if 10% cheaper, and perhaps at its price as it is"),
        (False, 0.405, 0.5, 0.595, "pays if 60% cheaper, and perhaps if only 40% cheaper"),
        (False, 0.0, 0.0, 0.295, "must be at least 70% cheaper, and may not pay even if free"),
        (False, 1.15, 1.16, 1.17, "would pay at its price, but saves less than the plan's gap"),
    ],
)
def test_a_range_is_rounded_outwards(sun, chosen, low, factor, high, words):
    measure = sun.row
    accuracy = max(factor - low, high - factor)
    assert verdict(BreakEven(measure, chosen, factor, accuracy, at_least=low, at_most=high)) == f"It {words}."


@pytest.fixture(scope="module")
def rows(tmp_path_factory):
    sheets = districts(1) | {"Buildings": WINDOWS, "Retrofits": [GLASS]}
    study = read_study(write(tmp_path_factory.mktemp("town") / "town.xlsx", sheets))
    return {"heating": replace(study.heating[1], pace=2), "retrofit": study.retrofits[0]}


@pytest.mark.parametrize(("row", "figures", "words"), [
    ("heating", {"share": 0.6, "year": 2036},
     " That is for 60% of the district. It would then first be built in 2036."),
    ("heating", {"cost_in": -1e5}, " Done faster than its pace allows, it would pay at its price."),
    ("heating", {"cost_in": 1e5}, ""),
    ("retrofit", {"share": 0.4, "year": 2036}, " That is on 40% of the area. It would then first be done in 2036."),
    ("retrofit", {"thickness": 0.2}, " That is at 0.20 m."),
    ("retrofit", {"thickness": 0.2, "share": 0.4}, " That is at 0.20 m on 40% of the area."),
])  # fmt: skip
def test_how_the_row_would_be_taken(rows, row, figures, words):
    assert verdict(BreakEven(rows[row], False, 0.4, **figures)) == f"It pays if 60% cheaper.{words}"


def test_a_planner_is_told_of_the_decision(sun):
    assert verdict(replace(sun, row=replace(sun.row, decision="forbid"), factor=0.5)).endswith(
        " It is forbidden in this study."
    )
