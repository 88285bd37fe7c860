"""The window's Summary."""

import re
from dataclasses import replace

import pytest
from pytest import approx

from solver import Control, read_study, solve
from solver.analysis.baseline import do_nothing
from solver.analysis.findings import Findings
from solver.errors import NoPlanError, Place
from solver.report.pages.glance import glance_at, why_no_plan, with_notices
from solver.report.words.notices import Notice, plan_notices
from solver.results.key_figures import Key, key_figures
from templates import template
from tests.facts import blanks
from tests.futures import gas_town
from tests.support import row, small_town, write


def findings_of(path):
    plan = solve(study := read_study(path))
    return Findings(study, plan, today=do_nothing(plan, Control()))


@pytest.fixture
def sunny(tmp_path):
    """A year of gas costs 7,884 kEUR, and the sun that replaces it 4,000."""
    return findings_of(write(tmp_path / "study.xlsx", gas_town() | {"Fuels": [row("Gas", Price=90, CO2=200)]}))


def test_the_figures_stand_beside_those_of_doing_nothing(sunny):
    found = {each.key: (each.value, each.today) for each in key_figures(sunny.plan, sunny.today.plan)}
    assert found[Key.COST] == approx((4e6, 7.884e6)) and found[Key.OUTLAY] == approx((4e6, 0))
    glance = glance_at(sunny)
    assert glance.sentences[0] == "The plan saves 3,884.0 kEUR against doing nothing."
    assert (glance.figures[0].against, glance.figures[0].tone) == ("49% below doing nothing", "good")
    assert [each.steps for each in glance.timeline] == [(("Build Sun (10 MW).", "4,000.0 kEUR"),)]


def test_without_doing_nothing_no_figure_is_compared(sunny):
    assert {each.against for each in glance_at(Findings(sunny.study, sunny.plan)).figures} == {""}


def test_a_stopped_run_says_so_in_view(sunny):
    stopped = replace(sunny.plan, status="feasible", bound=3e6)
    notice = glance_at(replace(sunny, plan=stopped)).notices[0]
    assert [notice] == plan_notices(stopped) and "1,000.0 kEUR" in notice.text


@pytest.mark.parametrize("example", ["malmo", "town", "pathway", "districts"])
def test_an_example_opens_with_few_words_and_no_warning(tmp_path, example):
    (path := tmp_path / "study.xlsx").write_bytes(template(example))
    glance = glance_at(findings_of(path))
    assert 1 <= len(re.findall(r"\.(?: |$)", " ".join(glance.sentences))) <= 5
    assert len(glance.figures) in (4, 5) and not glance.notices
    assert sum(len(each.steps) for each in glance.timeline) <= 11 and (glance.timeline or glance.picture)


def test_with_no_plan_the_cause_leads_to_its_cell_and_the_months_are_folded(tmp_path):
    sheets = small_town()
    sheets["Settings"]["Import limit (MW)"] = 1
    study = read_study(write(tmp_path / "study.xlsx", sheets))
    with pytest.raises(NoPlanError) as raised:
        solve(study)
    glance = why_no_plan(raised.value, study)
    (cause,) = glance.notices
    assert cause.place == Place("Settings", 6, 2) and cause.text == str(raised.value.facts[1].wording)
    assert blanks(raised.value.facts[1])["limit"] == "Import limit"
    assert len(glance.sentences) == 1 and 2 + len(glance.folded) == len(raised.value.reasons)


def test_the_folded_line_says_when_it_holds_warnings_that_matter():
    minor, serious = Notice("Untidy.", Place("Fuels", 5, 1), serious=False), Notice("Check this.")
    few, many = (with_notices(["The answer."], [minor, *[serious] * count]) for count in (1, 5))
    assert (few.notices, few.folded, few.fold_text) == ((serious,), (minor,), "1 minor warning")
    assert len(many.notices) == 3 and many.fold_text == "3 more warnings, of which 2 could change the answer"
