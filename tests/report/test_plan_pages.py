"""The plan's own pages, on studies small enough to work out by hand."""

import zipfile
from dataclasses import dataclass, replace

import openpyxl
import pytest
from pytest import approx

from solver import read_study, solve, write_results
from solver.analysis.findings import Findings
from solver.analysis.solving import Outcome
from solver.cli.plain import plain_text
from solver.model import build
from solver.model.sizes import size_of
from solver.report.blocks import Chart, Heading, Section, Table
from solver.report.pages.inputs import input_tables
from solver.report.pages.money.investments import cost_table, money_of
from solver.report.pages.run import run_section
from solver.report.pages.sections import sections
from solver.report.pages.summary import summary_section
from solver.report.paper.choices import ReportChoices
from solver.report.paper.layout import narrow_tables
from solver.report.paper.saving import write_report
from solver.report.payloads.plan import outcome_json
from solver.report.words.steps import advice_by_year
from solver.results.rules import rules_of
from solver.results.steps import Built, Ended, Installed, Retrofitted, steps_of
from solver.study import declaration
from solver.tables.columns import REQUIRED, Sheet, cell, columns_of, number, text
from tests.support import YEAR, flat, hourly, monthly, row, solved, write

V2 = {"Format version": 2}
GWH = YEAR / 1000  # from 1 MW


def boiler(name, fuel, **cells):
    return row(name, Type="boiler", Fuel=fuel, **cells)


def words(plan):
    return " ".join(plain_text([summary_section(Findings(plan.study, plan))]).split())


def blocks(plan, kind):
    found = [block for section in sections(Findings(plan.study, plan)) for block in section.blocks]
    return {block.title: block for block in found if isinstance(block, kind)}


def column(table, name):
    at = [heading.name for heading in table.headings].index(name)
    return [each[at] for each in table.rows]


def answer(plan):
    return outcome_json(Outcome(plan.status, plan))


def two_fuels(settings=(), wood=(), gas=()):
    """10 MW for a year. Wood costs 20, and gas 50 with 200 kg of CO2."""
    return flat(
        heat=10,
        settings=V2 | dict(settings),
        Fuels=[row("Wood", **{"Price": 20} | dict(wood)), row("Gas", Price=50, CO2=200, **dict(gas))],
        Plants=[boiler("Chips", "Wood", Size=10, Renewable=100), boiler("Peaker", "Gas", Size=10)],
    )


@pytest.fixture(scope="module")
def pathway(tmp_path_factory):
    sheets = flat(
        heat=10,
        settings=V2 | {"Stages": "2026, 2030, 2040", "Project life": 20},
        Fuels=[row("Coal", Price=10, CO2=300)],
        Plants=[
            boiler("Old", "Coal", Size=10, Last_year=2029),
            row("Pump", Type="heat pump", Fuel="electricity", Efficiency=4, Investment=500, Grant=20, Life=10),
        ],
    )
    return solved(tmp_path_factory.mktemp("pathway"), sheets)


def test_outlay_avoided_cost_and_the_share_of_the_area(tmp_path):
    sheets = two_fuels() | {
        "Buildings": [row(Building="Flats", Heated_by="district heat", Part="Glass", Area=10000, U_value=3)],
        "Retrofits": [
            row("Panes", Building="Flats", Part="Glass", Cost=300, Avoided_cost=200, Max_share=40, Grant=10)
            | {"New U-value": 1, "Decision": "force"}
        ],
    }
    plan = solved(tmp_path, sheets)
    assert [(type(step), step.row.name, step.share) for step in steps_of(plan)[0]] == [
        (Retrofitted, "Panes", approx(0.4))
    ]
    assert "1,200.0 kEUR (280.0 kEUR net of 120.0 kEUR in grants and 800.0 kEUR that would be spent" in words(plan)
    tables = blocks(plan, Table)
    assert tables["What to do"].rows[0][2:] == approx([1200, 120, 800, 280])
    assert tables["Costs"].rows[0][2:6] == approx([1200, 120, 800, 280])
    assert column(tables["Every option"], "Outlay") == approx([3000])
    assert [answer(plan)[key] for key in ("outlay", "avoided_cost", "investment")] == [1_200_000, 800_000, 280_000]


@pytest.mark.parametrize(
    ("wood", "said", "cells"),
    [
        ({}, "The plan's CO2 is not given", ["not given", 0, "not given", "not given"]),
        ({"CO2": 0}, "The plan emits 0 t of CO2 a year. The", [0, 0, "not given", 0]),
        (
            {"Max_use": 5 * GWH},
            "8,760 t of CO2 a year. No CO2 factor is given for Wood,",
            ["not given", 8760, "not given", 8760],
        ),
    ],
)
def test_co2_with_no_factor_is_not_zero(tmp_path, wood, said, cells):
    plan = solved(tmp_path, two_fuels(wood=wood))
    assert said in words(plan)
    assert column(blocks(plan, Table)["Fuel and CO2"], "CO2") == approx(cells)
    assert answer(plan)["co2_not_counted"] == ["Wood"] * ("CO2" not in wood)


def test_the_worth_of_money_and_of_spare_plant(tmp_path):
    sheets = two_fuels({"Investment limit": 400_000})
    sheets["Plants"][0] |= {"Size": 0, "Investment": 100}
    assert answer(solved(tmp_path, sheets))["stages"][0]["limits"][0]["worth"] == approx(30 * YEAR / 100_000 - 1)
    sheets = two_fuels({"Heat peak": 12, "Spare plant": "yes"})
    sheets["Plants"].append(boiler("Reserve", "Gas", Investment=70))
    (rule,) = rules_of(solved(tmp_path, sheets))
    assert (rule.limit, rule.binding[0].worth) == ("Spare plant", approx(70_000))


def test_one_stage_gains_no_clutter(tmp_path):
    plan = solved(tmp_path, two_fuels())
    assert "cost of heat is 20.0 EUR/MWh" in words(plan) and "credited to heat" in words(plan)
    assert (
        "stage"
        not in plain_text(
            [*sections(Findings(plan.study, plan)), Section("", list(input_tables(plan.study).values()))]
        ).lower()
    )
    assert "rules" not in words(plan)


def test_a_pathway_opens_with_the_plan_in_time(pathway):
    plan = pathway
    assert words(replace(plan, study=replace(plan.study, warnings=()))).startswith(
        " ".join(advice_by_year(plan).values())
    )
    renewal = [(Ended, "Pump", approx(10)), (Built, "Pump", approx(10))]
    assert [[(type(step), step.row.name, step.size) for step in steps] for steps in steps_of(plan)] == [
        [],
        [(Ended, "Old", 10), renewal[1]],
        renewal,
    ]
    tables, charts = blocks(plan, Table), blocks(plan, Chart)
    timeline = {series.name: series.values for series in charts["What is in service"].series}
    assert timeline == {"From": [2026, 2030], "Existing": [4, 0], "New": [0, 16], "Not in service (2)": [16, 0]}
    assert column(tables["Stage by stage"], "CO2") == [approx(26280), "not given", "not given"]
    assert column(tables["Stage by stage"], "Outlay") == approx([0, 5, 5])
    assert column(tables["Plants, 2030–2039"], "In service") == approx([0, 10])
    assert column(tables["Plants, 2030–2039"], "Yearly COP") == [None, approx(4)]
    assert tables["Costs"].rows[-1][-4:-1] == approx([0.876, 2.19, 2.19])
    assert [each.values for each in charts["Heat mix by stage"].series] == [
        approx([87.6, 0, 0]),
        approx([0, 87.6, 87.6]),
    ]
    assert "Last year: 2029" in plain_text([Section("", list(input_tables(plan.study).values()))])


def test_a_pathway_is_saved_with_every_stage_and_a_native_timeline(tmp_path, pathway):
    plan = pathway
    write_results(plan, tmp_path / "out.xlsx")
    titles = [cells[0] for cells in openpyxl.load_workbook(tmp_path / "out.xlsx")["Dispatch"].values]
    assert {"Dispatch, 2026–2029", "Dispatch, 2030–2039", "Dispatch, 2040–2045"} <= set(titles)
    with zipfile.ZipFile(tmp_path / "out.xlsx") as book:
        (xml,) = (
            text for name in book.namelist() if "charts/" in name and b"is in service" in (text := book.read(name))
        )
    assert b'min val="2026"' in xml and b"noFill" in xml
    write_report(Findings(plan.study, plan), ReportChoices(left_out=frozenset()), tmp_path / "out.pdf", word=False)
    assert (tmp_path / "out.pdf").read_bytes().count(b"/Subtype /Image") >= 5


def test_a_table_too_wide_for_the_report_is_split_and_loses_no_figure():
    headings = [Heading("Kind"), *(Heading(f"From {2026 + at}", "MEUR/year", 2) for at in range(14))]
    parts = narrow_tables(Table("Costs", headings, [["Fuel", *map(float, range(14))]], "A note."))
    assert [each.note for each in parts] == ["", "", "A note."]
    assert [figure for each in parts for figure in each.rows[0][1:]] == list(range(14))
    assert {each.rows[0][0] for each in parts} == {"Fuel"}


def test_heating_rows_and_a_districts_retrofit(tmp_path):
    sheets = two_fuels() | {
        "Districts": [row("Hill", Heat_use=10, Hot_water=0)],
        "Heating": [
            row("Stoves", District="Hill", Fuel="Gas", Efficiency=0.8, Today=100),
            row("Pipes", District="Hill", Fuel="district heat", Investment=1, Max_share=60),
        ],
        "Buildings": [row(Building="Hill", Part="Wall", Area=1000, U_value=1)],
        "Retrofits": [row("Clad", Building="Hill", Part="Wall", Cost=1) | {"New U-value": 0.75}],
    }
    plan = solved(tmp_path, sheets)
    tables = blocks(plan, Table)
    assert [(type(step), step.row.name, step.share) for step in steps_of(plan)[0]] == [
        (Retrofitted, "Clad", approx(1)),
        (Installed, "Pipes", approx(0.6)),
    ]
    assert advice_by_year(plan)[None] in words(plan)
    assert column(tables["Every option"], "Energy saved") == approx([2.5])
    assert column(tables["Heating in the districts"], "Heat") == approx([3, 4.5])
    assert column(tables["Fuel and CO2"], "Energy")[-1] == approx(plan.fuel_mwh / 1000)


def test_the_measures_of_many_districts_are_summed(tmp_path):
    names = [f"Area {number}" for number in range(10)]
    sheets = two_fuels() | {
        "Districts": [row(name, Heat_use=2) for name in names],
        "Heating": [
            row("Stoves", District="*", Fuel="Gas", Today=100),
            row("Pellets", District="*", Fuel="Wood", Investment=1, Max_share=50),
        ],
        "Buildings": [row(Building=name, Part="Wall", Area=1000, U_value=1) for name in names],
        "Retrofits": [
            row(f"Clad {name}", Building=name, Part="Wall", Cost=1, Max_share=30) | {"New U-value": 0.5}
            for name in names
        ],
    }
    plan = solved(tmp_path, sheets)
    assert len(steps_of(plan)[0]) == 20 and advice_by_year(plan)[None] in words(plan)
    assert all(each in advice_by_year(plan)[None] for each in ("Pellets", "10 districts", "3,000 m²"))
    table = blocks(plan, Table)["What to do"]
    assert "use 10.0 GWh a year" in table.rows[1][1]
    assert sum(column(table, "Investment")) == approx(plan.investment / money_of(plan).size)
    brief = cost_table(plan, brief=True)
    assert len(brief.rows) < 8 and sum(column(brief, "Present value")[:-1]) == approx(
        plan.life_cycle_cost / money_of(plan).size
    )


def test_starts_and_every_warning_with_its_cell(tmp_path):
    sheets = hourly(
        {"Heat": [1, 3, 1, 3]},
        Fuels=[row("Wood", Price=20, CO2=0.1), row("Gas", Price=50, CO2=0.2)],
        Plants=[boiler("Base", "Wood", Size=2), boiler("Peak", "Gas", Size=2)],
    )
    plan = solved(tmp_path, sheets)
    assert column(blocks(plan, Table)["Plants"], "Starts") == approx([0, YEAR / 2])
    before = words(plan).partition(advice_by_year(plan)[None])[0]
    assert before != words(plan) and "Fuels!C2" in before and "Fuels!C3" in before


def test_a_seasonal_stores_level(tmp_path):
    sheets = two_fuels() | {"Storage": [row("Pit", Serves="heat", Size=20000, Cycle="seasonal")]}
    sheets["Heat load"] = monthly(Heat=[7.3 + 2, 7.3 - 2, 7.3], Outdoor_temperature=1)
    levels = column(blocks(solved(tmp_path, sheets), Table)["Seasonal stores at the end of each month"], "Pit")
    assert levels[11] - levels[0] == approx(2000)


def test_the_run_lists_the_holidays(tmp_path):
    rules = [row(Period="High", Holidays="excluded"), row(Period="Low")]
    sheets = hourly({"Electricity": [1] * 72}, settings={"Holidays": "SE"}, Period_rules=rules)
    (table,) = run_section(Findings(read_study(write(tmp_path / "a.xlsx", sheets)))).blocks
    assert [value[:14] for fact, value in table.rows if fact == "Holiday"] == ["Wed 6 Jan 2021"]


@dataclass(frozen=True, kw_only=True)
class Pipeline(declaration.Equipment):
    name: str = cell(text("Name", REQUIRED, ""))
    size: float = cell(number("Size", "MW", 0, ""))
    investment: float | None = cell(number("Investment", "¤/kW", None, ""))
    max_new_size: float | None = cell(number("Max new size", "MW", None, ""))


def test_a_new_technology_needs_no_edit_to_the_report(tmp_path, monkeypatch):
    def add_pipelines(year):
        for each in year.study.rows_of(Pipeline):
            year.pay("Heat bought", each.name, year.flow(each.name, into="heat", at_most=size_of(year, each).total) * 5)

    sheet = Sheet("Pipelines", "", columns_of(Pipeline), record=Pipeline)
    monkeypatch.setattr("solver.study.study.SHEETS", (*declaration.SHEETS, sheet))
    monkeypatch.setattr(build, "TECHNOLOGIES", [*build.TECHNOLOGIES, add_pipelines])
    monkeypatch.setattr("solver.analysis.optimum.faults_of_all", lambda _: [])  # the audit is a statement of its own
    study = read_study(write(tmp_path / "a.xlsx", two_fuels()))
    plan = solve(replace(study, rows=(*study.rows, Pipeline(name="Link", investment=10, max_new_size=4))))
    tables = blocks(plan, Table)
    assert [(type(step), step.row.name) for step in steps_of(plan)[0]] == [(Built, "Link")]
    assert column(tables["What to do"], "Measure") == ["Link"]
    assert tables["Pipelines"].rows == [("Link", 0, approx(4), approx(40), approx(4 * GWH), 0, approx(YEAR))]
    assert column(tables["Dispatch"], "Link") == approx([4] * 12)
    assert column(tables["Heat by plant and month"], "Link")[-1] == approx(4 * GWH)
    assert answer(plan)["dispatch"][0]["heat"]["Link"] == approx(4)
