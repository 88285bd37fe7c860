"""The warnings on purchases and Bonuses: each is given where the advice is odd, and not where it is sound."""

import pytest

from solver.analysis.findings import Findings
from solver.report.blocks import Table
from solver.report.pages.summary import summary_section
from solver.report.words.steps import stage_lines
from solver.results.bonuses import BonusToTheEnd, IdleForBonus
from solver.results.cautions import cautions_of
from solver.results.steps import Why, steps_of
from tests.model.test_purchases import V3, WELL
from tests.model.test_stages import BOILER, SUN, pathway
from tests.support import row, solved


def told(folder, *plants):
    plan = solved(folder, pathway(*plants, settings=V3))
    return cautions_of(plan.study, plan)


@pytest.mark.parametrize(("life", "warned"), [(7, False), (8, True), (10, False)])
def test_more_than_two_wasted_years_of_a_life_are_told_with_a_stage_to_add(tmp_path, life, warned):
    found = [(each.lapses[0], each.stages) for each in told(tmp_path, SUN | row(Life=life), WELL)]
    assert [(lapse.row.name, lapse.built, lapse.time, stages) for lapse, stages in found] == (
        [("Sun", 0, 8, (2038,))] if warned else []
    )


def test_the_summary_says_what_is_not_bought_again(tmp_path):
    plan = solved(tmp_path, pathway(SUN | row(Life=8), WELL))
    blocks = summary_section(Findings(plan.study, plan)).blocks
    tables = {block.title: block.rows for block in blocks if isinstance(block, Table)}
    assert tables["What is not bought again"] == [[2038, "Sun", 2035]]
    ended = steps_of(plan)[1][0]
    assert (ended.why, ended.year) == (Why.NOT_RENEWED, 2038)
    assert stage_lines(plan.study, [ended])[0].amount in str(tables["What to do"])


def test_a_purchase_that_a_forbidden_renewal_blocks_is_told(tmp_path):
    (found,) = told(tmp_path, BOILER, SUN | row(Life=3, Last_purchase=2032))
    assert [(each.row.name, each.year) for each in found.blocked] == [("Sun", 2030)] and found.stages == (2033,)
    assert not told(tmp_path, BOILER, SUN | row(Life=5, Last_purchase=2032))


@pytest.mark.parametrize(("cells", "warned"), [(row(Size=10), True), (row(Size=4), True), ({}, False)])
def test_new_size_for_a_bonus_beside_idle_older_size_is_told(tmp_path, cells, warned):
    """A MW earns 438,000 in five years, and costs 100,000. The existing Size earns it only until 2035."""
    found = told(tmp_path, SUN | row(Bonus=10, Bonus_years=5 if cells else 15) | cells)
    assert ((2035, pytest.approx(10)) in [(f.year, f.idle_mw) for f in found if isinstance(f, IdleForBonus)]) == warned


@pytest.mark.parametrize(("cells", "warned"), [
    (row(Investment=9000, Bonus_years=5), True),  # 9 million over 30 years against 7.9 of gas, and 0.4 of Bonus
    (row(Investment=7000, Bonus_years=5), False),  # it pays with no Bonus at all
    (row(Investment=9000), False),  # its Bonus lasts as long as it does
])  # fmt: skip
def test_a_plant_that_pays_only_until_the_project_ends_is_told(tmp_path, cells, warned):
    sun = SUN | row(Life=30, Bonus=10, First_year=2040) | cells
    found = [(each.plant.name, each.year) for each in told(tmp_path, BOILER, sun) if isinstance(each, BonusToTheEnd)]
    assert found == ([("Sun", 2040)] if warned else [])
