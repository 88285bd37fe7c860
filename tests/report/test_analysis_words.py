"""What the analyses say is all marked for translation, and leaves the planner's names alone."""

import gettext
import re

import pytest

from solver import read_study, solve
from solver.analysis.findings import Findings
from solver.analysis.typical_figures import Uncertain
from solver.report.declared.analyses import ANALYSES
from solver.report.declared.analysis import Request
from solver.report.pages.analysis_pages import pages_of_analyses
from solver.report.paper.analyses import what_could_change
from solver.report.paper.turned_down import turned_down
from solver.text.language import Language, speaking
from tests.futures import change, gas_town, with_futures
from tests.report.whole_town import texts
from tests.support import write

SUN, DEAR = "sun (forced) enters", "some: This plan"
OPTIONS = {
    "sweep": {"vary": ["Fuels/Gas/Price=*1:*3:2"]},
    "what_if": {"changes": ["Fuels/Gas/Price=*3"]},
    "front": {"points": 2},
}


class OnlyBlanks(gettext.NullTranslations):
    def gettext(self, text):
        return " ".join(["§", *re.findall(r"\{\w+\}", text)])

    def ngettext(self, one, many, count):
        return self.gettext(many)


@pytest.fixture(scope="module")
def findings(tmp_path_factory):
    sheets = gas_town() | {"Scenarios": [change(DEAR, "Fuels/Gas/Price", "*3")]}
    sheets["Plants"][1]["Name"], sheets["Fuels"][0]["CO2"] = SUN, 200
    study = read_study(
        write(tmp_path_factory.mktemp("town") / "town.xlsx", with_futures(sheets, Base=50, **{DEAR: 50}))
    )
    found, doubt = (
        Findings(study, solve(study)),
        Uncertain("Plants", SUN, "Investment", "EUR/kW", 400, 9, 900, True, False),
    )
    for each in (each for each in ANALYSES if each.name != "firmness"):
        options = each.defaults | OPTIONS.get(each.name, {})
        found = found.with_results(
            {each.name: each.run(Request(found, options=options, uncertain_figures=lambda *_: [doubt]))}
        )
    return found


def told(findings):
    pages = (block for page in pages_of_analyses(findings) for block in page.blocks)
    return [text for part in (*turned_down(findings), *what_could_change(findings), *pages) for text in texts(part)]


@pytest.mark.parametrize("robust", [False, True])
def test_no_word_of_ours_escapes_translation(findings, robust):
    with speaking(Language(sentences=OnlyBlanks())):
        text = " ".join(told(findings.in_future() if robust else findings))
    words = set(re.findall(r"[A-Za-z]{2,}", text.replace(SUN, "").replace(DEAR, "")))
    address, units = {"Fuels", "Price"}, {"EUR", "MW", "kW"}
    assert words - address - units - {"and"} == {"Gas", "Boiler", "Base"}  # English lists have their own "and"


def test_names_that_read_like_our_own_words_are_left_alone(findings):
    text = " ".join(told(findings))
    assert len(re.findall(r"(?i)sun \(", text)) == text.count(SUN) > 10
    assert len(re.findall(r"some: (?!\d)(?!sun)", text)) == text.count(DEAR) > 10
