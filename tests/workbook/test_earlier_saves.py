"""What earlier saves put in a workbook, and what the planner built on it, outlives the next save.

`release-1` holds our examples as release 1.0 saved them: `sweep malmo.xlsx -o malmo.xlsx --pdf ...`, `tornado
town.xlsx -o town.xlsx --pdf ...` and, of the hourly example's first 48 hours, `front -o hourly-results.xlsx --pdf ...`.
"""

import shutil
from dataclasses import replace
from pathlib import Path

import docx
import openpyxl
import pytest
from openpyxl.chart import BarChart, Reference
from openpyxl.workbook.defined_name import DefinedName
from pytest import approx

from solver import read_study, solve, write_results
from solver.analysis.batch import Batch
from solver.analysis.break_even import break_evens
from solver.analysis.findings import Findings
from solver.analysis.front import front
from solver.analysis.scenarios import solve_scenarios
from solver.analysis.sweep import sweep
from solver.analysis.tornado import tornado
from solver.analysis.what_if import what_if
from solver.cli.run import run_command
from solver.report.pages.sections import sections
from solver.workbook.opened import open_workbook
from solver.workbook.results import record
from solver.workbook.results.saving import write_findings
from tests.support import filled_cells, flat, hourly, quick_town, row, slow, small_town, write
from tests.workbook.test_formulas import calculated, rewrite
from tests.workbook.test_saving import assert_sound, edit

RELEASE_1 = {"malmo": "Sweep", "town": "Tornado", "hourly-results": "Cost and CO2"}
SCENARIOS = {"Scenarios": [row(Scenario="Dear", Sheet="Fuels", Row="Gas", Column="Price", Value="*2")]}
A_DAY = hourly(
    {"Heat": [5 + at % 7 for at in range(24)], "Electricity": [2] * 24, "Price": [40 + at for at in range(24)]},
    Fuels=[row("Gas", Price=30, CO2=200)],
    Plants=[row("Boiler", Type="boiler", Fuel="Gas", Efficiency=0.9, Size=9)],
    Storage=[row("Tank", Serves="heat", Investment=5)],
)


@pytest.fixture
def study(tmp_path):
    return write(tmp_path / "study.xlsx", quick_town() | SCENARIOS)


def save(command, study, *more, to=None):
    assert run_command([command, str(study), "-o", str(to or study), *more]) == 0
    assert_sound(to or study)


def saved(command, study, *more, to=None):
    save(command, study, *more, to=to)
    return openpyxl.load_workbook(to or study)


def notice(command, study, sheet, *more, to=None):
    """What the save leaves in the cell that says that this sheet is out of date."""
    save(command, study, *more, to=to)
    cells = filled_cells(to or study, [sheet])
    assert cells, sheet
    return cells.get((sheet, "A3"))


def charted(book, name):
    """What the cells hold that a sheet's charts read."""
    places = [(series.val or series.yVal).numRef.f for chart in book[name]._charts for series in chart.series]
    found = [
        [cell.value for (cell,) in book[sheet.strip("'")][cells]]
        for sheet, cells in (p.split("!") for p in places if ":" in p)
    ]
    assert found
    return found


@pytest.mark.parametrize("results", ["study.xlsx", "results.xlsx"])
@pytest.mark.slow
def test_an_analysis_stays_and_is_marked_while_the_inputs_differ(study, results, capsys):
    to = study.with_name(results)
    first = saved("tornado", study, to=to)
    for changes, stale in (((), False), (("--set", "Fuels/Chips/Price=400"), True), ((), False)):
        book = saved("solve", study, *changes, to=to)
        assert list(book["Tornado"].values)[3:] == list(first["Tornado"].values)[3:]
        assert charted(book, "Tornado") == charted(first, "Tornado") and book["Tornado"]["A1"].font.bold
        assert ("out of date" in (book["Tornado"]["A3"].value or "")) == stale == ("Tornado" in capsys.readouterr().err)
    edit(study, "Fuels", "B2", 400)
    assert "out of date" in notice("solve", study, "Tornado", to=to)
    assert notice("tornado", study, "Tornado", to=to) is None


@pytest.mark.parametrize("results", ["study.xlsx", "results.xlsx"])
def test_an_analysis_comes_back_into_the_report_with_its_inputs(study, results):
    to, report = study.with_name(results), study.with_name("report.docx")
    save("tornado", study, to=to)
    save("front", study, "--points", "2", "--set", "Fuels/Chips/Price=400", to=to)
    save("solve", study, "--set", "Fuels/Chips/Price=500", to=to)
    book = saved("solve", study, "--docx", str(report), "--quick", to=to)
    assert book["Tornado"]["A3"].value is None and "is out of date" in book["Cost and CO2"]["A3"].value
    assert "If prices move" in [each.text for each in docx.Document(report).paragraphs]
    assert set(open_workbook(to).findings.results) == {"tornado"}


@pytest.mark.parametrize(
    ("name", "value", "why"), [("VERSION", "2.0.0", "another version"), ("PACKED_BYTES", 9, "not kept")]
)
def test_a_sheet_whose_results_cannot_be_taken_over_is_kept_and_marked(study, monkeypatch, capsys, name, value, why):
    with monkeypatch.context() as patch:
        patch.setattr(record, name, value)
        first = saved("tornado", study)
    for _ in range(2):
        book = saved("solve", study)
        assert why in book["Tornado"]["A3"].value and why in capsys.readouterr().err
        assert charted(book, "Tornado") == charted(first, "Tornado")
    assert notice("tornado", study, "Tornado") is None


def test_only_scenario_results_go_out_of_date_with_the_scenarios(study):
    save("solve", study, "--scenarios", "--break-even")
    edit(study, "Scenarios", "E2", "*3")
    found = open_workbook(study).findings
    assert found.break_evens and found.scenarios is None
    book = saved("solve", study)
    assert "out of date" in book["Scenario results"]["A3"].value and book["Break-even"]["A3"].value is None


def test_a_deleted_analysis_stays_deleted_and_another_study_takes_none_over(study, example, tmp_path):
    book = saved("tornado", study)
    del book["Tornado"]
    book.save(study)
    assert "Tornado" not in saved("solve", study)
    save("tornado", study, to=tmp_path / "results.xlsx")
    assert "Tornado" not in saved("solve", example("malmo"), to=tmp_path / "results.xlsx")


def test_a_stopped_analysis_does_not_replace_a_finished_one(study):
    save("break-even", study)
    found = open_workbook(study).findings
    write_findings(replace(found, break_evens=found.break_evens[:1]), study, stopped=True)
    assert open_workbook(study).findings.break_evens == found.break_evens and len(found.break_evens) > 1


@pytest.mark.parametrize("sheets", [small_town(), A_DAY], ids=["segments", "hourly"])
def test_every_page_is_the_same_after_opening_also_when_libreoffice_has_saved(tmp_path, libreoffice, sheets):
    path, batch = write(tmp_path / "study.xlsx", sheets | SCENARIOS), Batch()
    plan = solve(study := read_study(path))
    found = Findings(
        study,
        plan,
        break_evens=break_evens(plan, batch),
        what_if=what_if(study, ["Fuels/Gas/Price=99"], batch.control),
        scenarios=solve_scenarios(study, batch, plan),
        sweep=sweep(study, ["Fuels/Gas/Price=20;80"], batch),
        tornado=tornado(study, batch),
        front=front(plan, batch, 2),
    )
    write_findings(found, path)
    for saved in (path, libreoffice(path)):
        opened = open_workbook(saved)
        assert len(sections(opened.findings)) > 12
        assert sections(opened.findings)[:-1] == sections(found)[:-1]  # all but Run, which tells the time
        assert opened.findings.plan.study.source is opened.source
        assert opened.findings.scenarios[0].outcome.plan is opened.findings.plan


def test_results_that_do_not_fit_are_not_shown(study, monkeypatch):
    save("solve", study, "--set", "Fuels/Gas/Price=1")
    assert open_workbook(study).findings is None
    book = saved("solve", study)
    assert open_workbook(study).findings
    with monkeypatch.context() as patch:
        patch.setattr(record, "VERSION", "9.0")
        assert open_workbook(study).findings is None
    for sheet, cell in (("Fuels", "B2"), (record.RECORD, f"B{book[record.RECORD].max_row}")):
        book.save(study)
        edit(study, sheet, cell, 300)
        assert open_workbook(study).study and open_workbook(study).findings is None
    monkeypatch.setattr(record, "PACKED_BYTES", 10)
    assert "Summary" in saved("solve", study) and open_workbook(study).findings is None


def boilers(path):
    fuels = [row("Coal", Price=50), row("Gas", Price=20), row("Oil", Price=60)]
    sizes = {"Coal": 6, "Gas": 10, "Oil": 10}
    plants = [row(f"{name} boiler", Type="boiler", Fuel=name, Efficiency=1, Size=size) for name, size in sizes.items()]
    return write(path, flat(heat=10, Fuels=fuels, Plants=plants))


def test_formulas_names_and_charts_follow_rows_that_move(tmp_path, libreoffice, capsys):
    book = saved("solve", path := boilers(tmp_path / "study.xlsx"))
    costs = book["Costs"]
    total = next(cell.row for cell in costs["A"] if cell.value == "Life-cycle cost")
    column = next(cell.column_letter for cell in costs[total - 2] if cell.value.startswith("Present value"))
    own, chart = book.create_sheet("Mine"), BarChart()
    gas = f"{column}{total - 1}"
    own.append([f"=Costs!${column}${total}", f"=SUM(Costs!{gas}:{column}{total})/2", "=total", f"=Costs!{gas}", "=1+2"])
    book.defined_names["total"] = DefinedName("total", attr_text=f"Costs!${column}${total}")
    chart.add_data(Reference(costs, range_string=f"Costs!{gas}:{column}{total}"))
    own.add_chart(chart)
    calculated(book, path)

    book = saved("solve", path, "--set", "Fuels/Gas/Price=99")  # 6 MW of coal and 4 of oil take the place of gas
    assert "no longer has" in capsys.readouterr().err and len(charted(book, "Mine")[0]) == 3
    stored = openpyxl.load_workbook(path, data_only=True)["Mine"]
    assert [cell.value for cell in stored[1]] == [None, None, None, None, 3]
    *totals, lost, _ = next(openpyxl.load_workbook(libreoffice(path), data_only=True)["Mine"].values)
    assert totals == approx([(6 * 50 + 4 * 60) * 8.76] * 3) and lost == "#N/A"  # kEUR
    assert saved("solve", path)["Mine"]["D1"].value == f"=Costs!{gas}"


def test_a_formula_follows_a_figure_of_the_run_beside_labels_that_repeat(tmp_path):
    two_changes = ("--set", "Fuels/Oil/Price=70", "--set")
    book = saved("solve", path := boilers(tmp_path / "study.xlsx"), *two_changes, "Fuels/Gas/Price=20")
    cost = next(f"B{cell.row}" for cell in book["Run"]["A"] if str(cell.value).startswith("Life-cycle cost"))
    before = book["Run"][cost].value
    book.create_sheet("Mine")["A1"] = f"=Run!{cost}"
    book.save(path)
    book = saved("solve", path, *two_changes, "Fuels/Gas/Price=30")
    assert book["Run"][book["Mine"]["A1"].value.removeprefix("=Run!")].value == approx(1.5 * before)


def test_a_shared_formula_follows_each_of_its_rows(tmp_path):
    book = saved("solve", path := boilers(tmp_path / "study.xlsx"))
    total = next(cell.row for cell in book["Costs"]["A"] if cell.value == "Life-cycle cost")
    own = book.create_sheet("Mine")
    own["A1"], own["A2"] = f"=Costs!A{total - 1}", "=0"
    book.save(path)
    first, rest = b'<f t="shared" ref="A1:A2" si="0">Costs', b'<f t="shared" si="0"/>'
    rewrite(path, lambda xml: xml.replace(b"<f>Costs", first).replace(b"<f>0</f>", rest))
    book = saved("solve", path, "--set", "Fuels/Gas/Price=55")
    rows = [int(cell.value.removeprefix("=Costs!A")) for cell in book["Mine"]["A"]]
    assert book["Costs"].cell(rows[0], 2).value.startswith("Gas") and rows[1] == total + 1
    assert book["Costs"].cell(rows[1], 1).value == "Life-cycle cost"


def test_saving_results_leaves_the_values_of_input_formulas(study):
    book = saved("solve", study)
    book["Fuels"]["B2"] = "=INDIRECT(Plants!Z1)"
    save("solve", calculated(book, study))
    assert read_study(study).fuels[0].price == 3


@pytest.fixture(params=["malmo", slow("town"), slow("hourly-results")])
def old(request, tmp_path):
    return Path(shutil.copy(Path(__file__).parent / "release-1" / f"{request.param}.xlsx", tmp_path))


def test_a_workbook_of_release_1_opens_solves_and_saves_with_its_analyses(old):
    before, opened = openpyxl.load_workbook(old), open_workbook(old)
    assert {"Break-even", "Scenario results", RELEASE_1[old.stem]} <= set(before.sheetnames)
    assert opened.findings is None and not [each for each in opened.problems if each.severity == "error"]
    plan = solve(opened.study)
    cost = next(line[1] for line in before["Run"].values if str(line[0]).startswith("Life-cycle cost"))
    same_answer = abs(cost - plan.life_cycle_cost) <= 1 + plan.study.gap * cost
    for _ in range(2):
        write_results(plan, old)
        assert_sound(old)
        after = openpyxl.load_workbook(old)
        assert set(before.sheetnames) <= set(after.sheetnames)
        assert charted(after, RELEASE_1[old.stem]) == charted(before, RELEASE_1[old.stem])
        assert ("another version" if same_answer else "is out of date") in after["Break-even"]["A3"].value
    assert open_workbook(old).findings.plan.life_cycle_cost == plan.life_cycle_cost
    assert "is out of date" in notice("solve", old, "Break-even", "--set", "Settings/Discount rate=9")


@pytest.mark.parametrize("old", ["malmo"], indirect=True)
def test_release_1_sheets_after_an_edit_and_chart_data_while_it_is_used(old):
    book = openpyxl.load_workbook(old)
    book["Costs"].title = "Costs in May"
    figures = charted(book, "Costs in May")
    book.save(old)
    assert "may be out of date" in notice("solve", old, "Sweep")
    book = saved("solve", old, "--set", "Settings/Discount rate=9")
    assert charted(book, "Costs in May") == figures != charted(book, "Costs")
    for name in ("Costs in May", "Sweep", "Break-even", "Scenario results"):
        del book[name]
    book.save(old)
    assert "Chart data" not in saved("solve", old)


@pytest.mark.parametrize("old", ["malmo"], indirect=True)
def test_removing_chart_data_leaves_names_in_a_sheet_that_is_called_much_the_same(old):
    book = openpyxl.load_workbook(old)
    for name in ("Sweep", "Break-even", "Scenario results"):
        del book[name]
    book.create_sheet("My Chart data")["A1"] = 5
    book.defined_names["Mine"] = DefinedName("Mine", attr_text="'My Chart data'!$A$1")
    book.save(old)
    book = saved("solve", old)
    assert "Chart data" not in book and book.defined_names["Mine"].attr_text == "'My Chart data'!$A$1"
