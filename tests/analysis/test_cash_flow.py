import random

import openpyxl
import pytest
from pytest import approx

from solver.report.blocks import Heading, Section, Table
from solver.report.pages.money.cash_flow import cash_flow_section
from solver.report.pages.money.live_cells import live
from solver.results.cash_flow import cash_flow
from solver.results.savings import Savings, payback_years, rates_of_return
from solver.workbook.results.layout import Page
from solver.workbook.xlsx.edit import Editor
from tests.random_studies import random_sheets
from tests.support import findings_of, flat, row, solved, write

GAS = [row("Gas", Price=30)]
BOILER = row("Boiler", Type="boiler", Fuel="Gas", Size=50)
SUN = row("Sun", Type="heat source", Investment=1000, Max_new_size=1, Decision="force")


def town(life=10, rate=0, **sun):
    settings = {"Format version": 2, "Project life": life, "Discount rate": rate}
    return flat(heat=10, settings=settings, Fuels=GAS, Plants=[BOILER, SUN | row(**sun)])


def awkward_town(seed):
    """With lives, Bonus years and a project that end between years."""
    chance = random.Random(seed)
    sheets = random_sheets(seed, stages=1 + seed % 3, plant_rules=True, districts=seed % 2, on_off=False)
    sheets["Settings"] |= {"Project life": chance.choice([20, 24.5, 30.25]), "Heat peak": None}
    _, chp, wood, _ = sheets["Plants"]
    chp |= row(Investment=900, Max_new_size=20, Life=chance.choice([7.5, 25]))
    wood |= row(Investment=300, Bonus=8, Bonus_years=chance.choice([3, 8.5]), Life=chance.choice([6.3, 9, 40]))
    sheets["Retrofits"][1] |= row(Avoided_cost=45, Grant=10, Life=chance.choice([12.5, 30]), Decision="force")
    return sheets


def key_figures(findings):
    table = next(block for block in cash_flow_section(findings).blocks if isinstance(block, Table))
    return {name.split(" (")[0]: value for name, value in table.rows}


def save_pages(folder, sections):
    editor = Editor(write(folder / "pages.xlsx", {"Empty": []}).read_bytes())
    for number, section in enumerate(sections):
        page = Page(editor, section, "")
        for table in (block for block in section.blocks if isinstance(block, Table)):
            page.table(table)
        editor.put_sheet(f"Page {number}", page.xml(drawing=False, selected=False))
    (folder / "pages.xlsx").write_bytes(editor.to_bytes(".xlsx"))
    return folder / "pages.xlsx"


def test_each_payment_falls_where_it_should(tmp_path):
    flow = cash_flow(solved(tmp_path, town(life=6.5, Life=4.5, Grant=20, Bonus=10, Bonus_years=2.5)))
    fuel, bonus = 9 * 30 * 8760, -10 * 8760
    assert list(flow) == [0, 1, 2, 2.5, 3, 4, 4.5, 5, 6, 6.5]
    assert (flow[0].outlay, flow[0].grants, flow[4.5].renewals) == approx((1e6, -2e5, 1e6))
    assert [flow[time].running for time in (0, 2, 2.5, 3, 6.5)] == approx([0, fuel + bonus, bonus / 2, fuel, fuel / 2])
    assert flow[6.5].residual == approx(-1e6 * 2.5 / 4.5)


@pytest.mark.parametrize("seed", range(8))
def test_the_cash_flow_discounts_to_the_life_cycle_cost(tmp_path, seed):
    found = findings_of(tmp_path, awkward_town(seed))
    growth = 1 + found.study.settings.discount_rate / 100
    for plan in (found.plan, found.today.plan):
        worth = sum(paid.total / growth**time for time, paid in cash_flow(plan).items())
        assert worth == approx(plan.life_cycle_cost, rel=1e-7)


def test_rates_of_return_may_be_one_two_or_none():
    assert rates_of_return([0, 1], [-100, 110]) == approx([0.1])
    assert rates_of_return([3, 3.2], [-100, 110]) == approx([1.1**5 - 1])
    assert rates_of_return([0, 1, 2], [-100, 230, -132]) == approx([0.1, 0.2])
    assert rates_of_return([0, 1, 2], [-100, 100, -100]) == rates_of_return([0, 200], [0, 5]) == ()


@pytest.mark.parametrize(
    ("amounts", "running", "years"),
    [
        ((-10, 4, 4, 4), (0, 4, 4, 4), 2.5),
        ((-4, 8, -6, 8), (0, 8, 8, 8), 2.25),  # a renewal puts it behind again
        ((-10, 1, 1, 20), (0, 1, 1, 1), 3),  # only by the residual value
        ((-10, 1, 1, 1), (0, 1, 1, 1), None),
        ((-1e-9, 1, 1, 1), (0, 1, 1, 1), 0),
    ],
)
def test_payback_is_when_the_plan_is_ahead_for_good(amounts, running, years):
    assert Savings((0, 1, 2, 3), amounts, running, 1e-6).payback == years


def test_the_key_figures_by_hand(tmp_path):
    figures = key_figures(findings_of(tmp_path, town(life=2, Investment=438)))  # it saves 0.2628 MEUR a year
    assert figures["Net present value"] == approx(0.0876) and figures["Payback"] == approx(438 / 262.8)
    growth = 1 + figures["Internal rate of return"] / 100
    assert 262.8 / growth + 262.8 / growth**2 == approx(438)


def test_libreoffice_calculates_what_was_stored(tmp_path, libreoffice):
    plain = [town(rate=5), town(Running_cost=40, Upkeep=5), town(life=3, Investment=700, Life=2), town(Investment=0)]
    two_rates = town(life=12, rate=3, Investment=300, Bonus=30, Bonus_years=4, Upkeep=330)
    found = [findings_of(tmp_path, each) for each in (*map(awkward_town, range(3)), *plain, two_rates)]
    figures = [key_figures(each) for each in found]
    assert [figures[at]["Internal rate of return"] for at in (4, 6, 7)] == ["none", "none", "not unique"]
    assert figures[4]["Payback"] == "never"
    path = save_pages(tmp_path, map(cash_flow_section, found))
    stored, formulas = openpyxl.load_workbook(path, data_only=True), openpyxl.load_workbook(path)
    formulas.save(tmp_path / "bare.xlsx")  # which drops every stored value
    again = openpyxl.load_workbook(libreoffice(tmp_path / "bare.xlsx"), data_only=True)
    for number, each in enumerate(found):
        name = f"Page {number}"
        cells = [cell.coordinate for line in formulas[name] for cell in line if cell.data_type == "f"]
        assert len(cells) > 30
        for at in cells:
            value = stored[name][at].value
            close = approx(value, rel=1e-5, abs=1e-5) if isinstance(value, float | int) else value
            assert again[name][at].value == close, (name, at, formulas[name][at].value)
        label, worth = next(r[:2] for r in again[name].values if str(r[0]).startswith("Present value of the plan"))
        assert worth * (1e6 if "MEUR" in label else 1e3) == approx(each.plan.life_cycle_cost, rel=1e-7)


def test_only_our_own_cells_become_formulas(tmp_path):
    texts = ["=1+1", "\x000\x00", "{0}"]
    table = Table("T", [Heading("A"), Heading("B")], [[text, live(2.0, "1+1")] for text in texts])
    sheet = openpyxl.load_workbook(save_pages(tmp_path, [Section("S", [table])]))["Page 0"]
    assert [[cell.data_type for cell in line[:2]] for line in sheet[5:7]] == [["s", "f"]] * 3


@pytest.mark.parametrize(
    ("amounts", "rate"),
    [
        ((0.1, -100, 110), 0.1012),  # and 99,790%
        ((-100, 120, -10), 0.1099),  # and -91%
        ((0.1, -100, 90), -0.0992),
        ((-100, 400, -40), 2.8974),
        ((-100, 230, -132), None),  # 10% and 20%
        ((100, -110, 0.1), None),  # a loan
    ],
)
def test_a_rate_that_no_town_would_use_does_not_hide_the_rate_of_return(amounts, rate):
    """The rates are the roots of a quadratic."""
    assert Savings((0, 1, 2), amounts, amounts, 1e-6).rate_of_return == (rate and approx(rate, abs=1e-4))


@pytest.mark.parametrize(
    ("sun", "years"), [({}, 3.805), ({"Life": 4}, 3.805), ({"Running_cost": 29.9, "Life": 4}, None)]
)
def test_a_payback_after_the_projects_end_counts_only_if_the_plant_lasts_so_long(tmp_path, sun, years):
    found = findings_of(tmp_path, town(life=2 if sun else 10, **sun))
    assert payback_years(found.plan, found.today.plan) == (years and approx(years, abs=1e-3))
