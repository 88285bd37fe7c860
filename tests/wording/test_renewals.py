"""What is bought again is told, and adds up to the Cash flow's renewals."""

from pytest import approx

from solver.analysis.findings import Findings
from solver.report.blocks import Table, Text
from solver.report.pages.summary import summary_section
from solver.report.paper.steps import the_plan
from solver.results.cash_flow import cash_flow
from tests.support import flat, row, solved, staged


def told(folder, settings, life):
    """A boiler of 1 MW at 100 kEUR, of which others pay half the first time."""
    boiler = row("Boiler", Type="boiler", Fuel="Gas", Investment=100, Life=life, Grant=50)
    plan = solved(folder, flat(heat=1, settings=settings, Plants=[boiler], Fuels=[row("Gas", Price=1)]))
    blocks = summary_section(Findings(plan.study, plan)).blocks
    words = " ".join(block.text for block in blocks if isinstance(block, Text))
    return plan, words, {block.title: block.rows for block in blocks if isinstance(block, Table)}


def test_a_pathway_says_when_each_thing_is_bought_again(tmp_path):
    plan, words, tables = told(tmp_path, staged("2026, 2036", 13), 4)
    assert "Buying again what wears out takes a further 300.0 kEUR, starting in 2030." in words
    assert tables["What is bought again"] == [[year, "Boiler", approx(100)] for year in (2030, 2034, 2038)]
    assert sum(paid.renewals for paid in cash_flow(plan).values()) == approx(300_000)
    assert "What is bought again" in str(the_plan(Findings(plan.study, plan)))


def test_plant_that_lasts_its_stages_is_not_bought_again(tmp_path):
    _, words, tables = told(tmp_path, staged("2026, 2036", 13), 10)
    assert "again" not in words and "What is bought again" not in tables
    assert "its Life is over" in str(tables["What to do"])


def test_a_study_without_stages_gets_the_sentence_alone(tmp_path):
    _, words, tables = told(tmp_path, staged(None, 13), 10)
    assert "takes a further 100.0 kEUR, after 10 years." in words and "What is bought again" not in tables
