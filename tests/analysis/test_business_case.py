"""The plan against doing nothing, as facts.

A MW of sun saves 262,800 of gas a year. It is forced, so that the plan may also be a bad one.
"""

import gettext
import re
from dataclasses import replace

import pytest
from pytest import approx

from solver.analysis.batch import Batch
from solver.analysis.firmness import firmness
from solver.report.pages.money.investments import money_of
from solver.report.paper.district_heating import the_districts
from solver.report.paper.law import what_the_law_asks
from solver.report.paper.money import the_money
from solver.report.words.business_case import case_text
from solver.results.business_case import business_case
from solver.text.language import Language, speaking
from tests import district_studies as d
from tests.analysis.test_cash_flow import town
from tests.report.whole_town import texts
from tests.support import findings_of, row


def test_doubt_about_either_cost_is_told(tmp_path):
    found = findings_of(tmp_path, town())
    today = replace(found.today.plan, bound=found.today.plan.life_cycle_cost - 2e6)
    case = business_case(found.plan, today)
    assert (case.kind, case.saving, case.certainty, case.today_doubt) == ("saves", approx(1_628_000), "too close", 2e6)
    assert business_case(replace(found.plan, status="feasible"), today).certainty == "better may exist"


class Shouting(gettext.NullTranslations):
    """A language with no small letters."""

    def gettext(self, text):
        return re.sub(r"{\w+}|[a-z]", lambda found: found[0] if len(found[0]) > 1 else found[0].upper(), text)

    def ngettext(self, one, many, count):
        return self.gettext(one if count == 1 else many)


@pytest.mark.parametrize("settings", [{}, d.staged()])
def test_the_chapters_translate_all_our_words_and_none_of_the_planners(tmp_path, settings):
    """The planner's names are phrases that the report has its own words for."""
    gas, pumps, home = "the Max use of", "Sun (forced) binds.", "the Heat load"
    sheets = d.town(
        d.boilers(Name="OLD", Fuel=gas, Investment=0),
        d.network(Name="NET", Fixed_investment=1000, Max_share=30, Grant=10),
        d.pumps(Name=pumps, Efficiency=1),
        heat=1,
        settings=settings | {"CO2 cap": 500},
        Fuels=[d.GAS | row(gas), d.WOOD | row("WOOD")],
        Plants=[d.BOILER | row("BOILER", Fuel="WOOD")],
        Districts=[d.district(home)],
    )
    found = findings_of(tmp_path, sheets)
    found = replace(found, firmness=firmness(found.plan, Batch()))
    with speaking(Language(sentences=Shouting())):
        parts = [*the_money(found), *the_districts(found), *what_the_law_asks(found)]
        said = "\n".join(text for part in parts for text in texts(part))
        case = business_case(plan := found.plan, today := found.today.plan)
        said += case_text(case, plan, today, money_of(plan), plain=True)
    for name in (gas, pumps, home):
        assert name in said
        said = said.replace(name, "")
    assert re.findall(r"\w*[a-z]\w*", re.sub(r"\b(MWh|kEUR|and)\b", "", said)) == []  # lists go by the locale
