"""How each kind of caution about a plan reads. When each is given is tested in tests/results."""

from dataclasses import replace
from typing import get_args

import pytest

from solver.errors import Place
from solver.report.pages.cautions import caution_text
from solver.report.words.notices import plan_notices
from solver.results import cautions as facts
from solver.results.bonuses import BonusToTheEnd, IdleForBonus
from solver.results.pipes import EmptyPipes, OverloadedPipes, pipes_in
from solver.results.purchases import Blocked, BlockedPurchases, Lapse, WastedLives
from tests.district_studies import BOILER, staged
from tests.model.test_pipes import pipe, piped
from tests.support import row, solved

CELL = Place("Settings", 7, 2)
WORDS = {
    "changed": "These results include changes that are not in the input sheets: Gas twice as dear.",
    "unproven": (
        "The run was stopped, or reached its time limit. This plan works, but is not proven the cheapest. A better "
        "one could save up to 500.0 kEUR (2.0%)."
    ),
    "unproven, with no bound": (
        "The run was stopped, or reached its time limit. This plan works, but is not proven the cheapest."
    ),
    "short year": "This is only a trial: 48 hours stand for the whole year.",
    "placeholders": (
        "Placeholders with no source remain in Sun (Plants!D3) and Network (Heating!E3). Type your own figures "
        "over them, and delete any Note that starts with the word Placeholder."
    ),
    "made columns": "These hourly columns were made, not measured: Heat. Their notes say how.",
    "paid losses": (
        "The losses of Tank earn money: it wastes heat at times when it pays to be rid of it. That is 900 MWh a "
        "year, in the stage from 2030. It is then used as a cooler. If the town can cool heat away, set Heat "
        "dumping to yes."
    ),
    "dumped in a stage": (
        "Heat is dumped while Sun earns a Bonus (Plants!E3). That is 17,520 MWh a year, in the stage from 2030. "
        "Check that the Bonus is paid when the heat is not used. If it is not, lower the Bonus hours, or set Heat "
        "dumping to no."
    ),
    "dumped in stages": (
        "Heat is dumped while Sun earns a Bonus (Plants!E3). That is up to 17,520 MWh a year, in the stages from "
        "2030 and 2035. Check that the Bonus is paid when the heat is not used. If it is not, lower the Bonus "
        "hours, or set Heat dumping to no."
    ),
    "export at the peak": (
        "In the hour of the Heat peak, the Export limit (Settings!B7) leaves the plants' electricity nowhere to "
        "go, so up to 10.0 MW of their heat cannot be counted on. That is so in the stage from 2030. A higher "
        "limit may give a cheaper plan."
    ),
    "import at the peak": (
        "In the hour of the Heat peak, the Import limit (Settings!B7) leaves too little electricity for the "
        "plants, so up to 10.0 MW of their heat cannot be counted on. That is so in the stages from 2030 and 2035. "
        "A higher limit may give a cheaper plan."
    ),
    "districts at the peak": (
        "In the hour of the Heat peak, the Import limit (Settings!B7) allows the districts no more electric "
        "heating. That is so in the stage from 2030. A higher limit may give a cheaper plan."
    ),
    "wasted lives": (
        "Warning: What the plan builds of Sun in 2030 lasts until 2038, but some or all of it is not bought again "
        "then, and so is not used from 2035: only what lasts a whole stage serves it. Add 2038 to the Stages."
    ),
    "blocked purchases": (
        "Warning: Sun cannot be bought in 2030, although its Last purchase is 2032 (Plants!G3): to last its stage "
        "it would have to be bought again in 2033. Add 2033 to the Stages."
    ),
    "idle for a Bonus": (
        "Warning: 4.00 MW of Sun is built in 2035 for its Bonus, while 10.0 MW of its older size stands idle. "
        "Check that the Bonus (Plants!E3) is paid for replacing a plant that still works."
    ),
    "Bonus to the end": (
        "Warning: Sun may be built in 2040 only because the project ends before its Bonus does (Plants!F3). The "
        "model does not see the last 25 years of its Life, which have no Bonus, and with those it does not seem to "
        "pay. Solve with a longer Project life to test it."
    ),
    "empty pipes": (
        "Warning: The new pipe Mains (Pipes!A2) carries nothing in the stage from 2035. It may be laid early for "
        "its price or Grant, be no longer needed, or be there only to lose heat."
    ),
    "overloaded pipes": (
        "Warning: The pipe Mains is too small in 2035: it would have to carry 3.50 MW, and can carry 1.75 MW."
    ),
}
IN_SHORT = {  # as the window's Summary has them
    "changed": "These results include changes that are not in the input sheets: Gas twice as dear.",
    "unproven": "The run ended early: this plan works, but a better one could save up to 500.0 kEUR.",
    "unproven, with no bound": "The run ended early: this plan works, but is not proven the cheapest.",
    "short year": "This is only a trial: 48 hours stand for the whole year.",
    "placeholders": "The figures of Sun and Network are placeholders with no source: type your own over them.",
    "made columns": "These hourly columns were made, not measured: Heat.",
    "paid losses": "The losses of Tank earn money: the plan uses it to waste energy.",
    "dumped in a stage": "Heat is dumped to earn the Bonus of Sun: check that it is paid for such hours.",
    "export at the peak": "In the hour of the heat peak, the grid's limit holds the plan back.",
    "wasted lives": "The stages are too long to use the whole life of Sun: add 2038 to them.",
    "blocked purchases": "The stages are too long to buy Sun up to the Last purchase: add 2033 to them.",
    "idle for a Bonus": "The plan builds more of Sun for the Bonus, while older size stands idle.",
    "Bonus to the end": "The plan may build Sun only because the project ends before the Bonus does.",
    "empty pipes": "The new pipe Mains carries nothing.",
    "overloaded pipes": "The pipe Mains is too small in 2035: it would have to carry 3.50 MW, and can carry 1.75 MW.",
}


@pytest.fixture(scope="module")
def plan(tmp_path_factory):
    plants = [BOILER, row("Sun", Type="heat source", Bonus=10, Bonus_years=5, Last_purchase=2032)]
    sheets = piped(pipe(), settings=staged(), Plants=plants, Storage=[row("Tank", Serves="heat", Size=4)])
    return solved(tmp_path_factory.mktemp("town"), sheets)


@pytest.fixture(scope="module")
def cautions(plan):
    sun, (mains,) = plan.study.plants[1], pipes_in(plan.stages[1])
    dumped = facts.DumpedForBonus(("Sun",), (Place("Plants", 3, 5),), (2030,), 17_520)
    return {
        "changed": facts.Changed(("Fuels/Gas/Price=*2",)),
        "unproven": facts.Unproven(500_000, 0.02),
        "unproven, with no bound": facts.Unproven(None, float("inf")),
        "short year": facts.ShortYear(48),
        "placeholders": facts.Placeholders((("Sun", Place("Plants", 3, 4)), ("Network", Place("Heating", 3, 5)))),
        "made columns": facts.MadeColumns(("Heat",)),
        "paid losses": facts.PaidLosses(plan.study.stores[0], (2030,), 900),
        "dumped in a stage": dumped,
        "dumped in stages": replace(dumped, years=(2030, 2035)),
        "export at the peak": facts.GridAtPeak("Export limit", CELL, (2030,), 10),
        "import at the peak": facts.GridAtPeak("Import limit", CELL, (2030, 2035), 10),
        "districts at the peak": facts.GridAtPeak("Import limit", CELL, (2030,), 0),
        "wasted lives": WastedLives((Lapse(sun, 0, 5, 8, 10, False),), (2038,)),
        "blocked purchases": BlockedPurchases((Blocked(sun, 2030, 2033),), (2033,)),
        "idle for a Bonus": IdleForBonus(sun, 2035, 4, 10),
        "Bonus to the end": BonusToTheEnd(sun, 2040, 25),
        "empty pipes": EmptyPipes((mains,)),
        "overloaded pipes": OverloadedPipes((replace(mains, load_mw=3.5),)),
    }


def test_every_kind_is_worded_here(cautions):
    for worded in (WORDS, IN_SHORT):
        assert {type(cautions[case]) for case in worded} == set(get_args(facts.Caution))


@pytest.mark.parametrize("case", WORDS)
def test_the_wording_of_a_kind(plan, cautions, case):
    assert caution_text(plan, cautions[case]) == WORDS[case]


@pytest.mark.parametrize("case", IN_SHORT)
def test_the_short_wording_of_a_kind(plan, cautions, monkeypatch, case):
    monkeypatch.setattr(facts, "cautions_of", lambda *_: [cautions[case]])
    assert plan_notices(plan)[0].text == IN_SHORT[case]


def test_one_stage_names_no_year(plan, cautions):
    alone = replace(plan, study=replace(plan.study, later=()))
    assert " That is 17,520 MWh a year. Check" in caution_text(alone, cautions["dumped in a stage"])
