"""Few result sheets are in view, and the planner's own choice of them stands."""

import shutil
from pathlib import Path

import openpyxl
import pytest

from solver.report.declared.analyses import ANALYSES
from solver.report.pages.sheet_index import INDEX, ResultSheet, in_order, index_section, worth_a_tab
from solver.workbook.marks import mark
from solver.workbook.results.record import RECORD
from tests.support import hourly, quick_town, row, staged, write
from tests.workbook.test_earlier_saves import SCENARIOS, save, saved

HERE = Path(__file__).parent


@pytest.fixture
def study(tmp_path):
    return write(tmp_path / "study.xlsx", quick_town() | SCENARIOS)


def results(book, state=None):
    ours = (page for page in book if page["A2"].value == mark(page.title) and page.title != RECORD)
    return [page.title for page in ours if state in (None, page.sheet_state)]


def index(book):
    rows = list(book[INDEX].iter_rows(min_row=6, max_col=4, values_only=True))
    return {name: (tab, holds) for _, name, tab, holds in rows if name}


def set_states(path, **states):
    book = openpyxl.load_workbook(path)
    for name, state in states.items():
        book[name].sheet_state = state
    book.save(path)


def test_the_index_tells_of_every_sheet_in_the_order_of_the_tabs(example):
    book = saved("solve", example("districts"))
    shown = results(book, "visible")
    assert len(shown) <= 10 < len(results(book)) and {"Who pays", "District verdicts", "Cash flow"} <= set(shown)
    assert (shown[0], shown[-1], book.active.title) == ("Summary", INDEX, "Summary")
    assert [*index(book), INDEX] == results(book) and "Unhide" in book[INDEX]["A4"].value
    for name, (tab, holds) in index(book).items():
        assert (tab == "in view") == (name in shown) and holds.endswith(".")
    assert [page.title for page in book if page.sheet_view.tabSelected] == ["Summary"]


def test_whatever_was_run_the_last_analysis_is_among_ten(malmo):
    plain = ["Summary", "District verdicts", "Costs", "Cash flow", "Who pays", "Dispatch", "Run", INDEX]
    analyses = [ResultSheet(each.window.title, each.name, each.name) for each in ANALYSES]
    sheets = [*map(ResultSheet, plain, plain), *analyses]
    for last in analyses:
        wanted = worth_a_tab(sheets, malmo, [last.analysis, *(each.name for each in ANALYSES)])
        assert len(wanted) == 10 and {last.name, "Summary", "Who pays", INDEX} <= {each.name for each in wanted}
    assert all(holds for *_, holds in index_section(sheets, (), {}).blocks[1].rows)
    assert [each.name for each in in_order(sheets)][-2:] == ["Run", INDEX]


@pytest.mark.parametrize("recorded", [True, False])
def test_a_stages_sheet_is_known_after_a_later_save_with_or_without_its_recorded_kind(tmp_path, recorded):
    plants = [row("A", Type="heat source", Size=50)]
    path = write(tmp_path / "a.xlsx", hourly({"Heat": [1] * 4}, settings=staged("2030, 2035", 10), Plants=plants))
    book = openpyxl.load_workbook(path)
    book.create_sheet("Costs")["A1"] = "Mine"
    book.save(path)
    book = saved("solve", path)
    stage = next(name for name in index(book) if name.startswith("Dispatch "))
    assert index(book)["Costs (2)"] == ("in view", "The life-cycle cost, item by item.")
    assert ("Sheet", stage, "Dispatch") in [(*line[:2], line[5]) for line in book[RECORD].values]
    if not recorded:
        book[RECORD].delete_cols(6)
    next(line for line in book["Settings"].rows if line[0].value == "Stages")[1].value = None
    book.save(path)
    assert index(saved("solve", path))[stage][1].startswith("Each plant's output in every period or hour. It is from")


def test_tabs_stay_as_the_planner_left_them(study):
    book = saved("solve", study)
    assert (book["Dispatch"].sheet_state, book["Costs"].sheet_state) == ("hidden", "visible")
    book.move_sheet("Cash flow", -book.sheetnames.index("Cash flow"))
    book.save(study)
    set_states(study, Dispatch="visible", Costs="hidden")
    for command in ("scenarios", "solve"):
        book = saved(command, study)
        assert {"Dispatch", "Scenario results"} <= set(shown := results(book, "visible")) and "Costs" not in shown
        assert book.sheetnames[0] == "Cash flow" and index(book)["Dispatch"][0] == "in view"
    assert book.sheetnames.index("Scenario results") < book.sheetnames.index("Run")
    assert all(page.title in page.print_area for page in book if page.print_area)
    set_states(study, Dispatch="hidden", **{"Scenario results": "hidden"})
    shown = results(saved("scenarios", study), "visible")
    assert "Scenario results" in shown and "Dispatch" not in shown


def test_an_unhidden_sheet_outlives_the_record(study):
    book = saved("solve", study)
    book["Run"].sheet_state = "visible"
    del book[RECORD]
    book.save(study)
    shown = results(saved("solve", study), "visible")
    assert "Run" in shown and "Dispatch" not in shown


@pytest.mark.slow
def test_through_libreoffice_tabs_stay_and_formulas_read_hidden_sheets(study, libreoffice):
    book = saved("solve", study)
    (cell,) = (row[1] for row in book["Run"].iter_rows() if str(row[0].value).startswith("Life-cycle cost"))
    book.create_sheet("Mine")["A1"] = f"=Run!{cell.coordinate}"
    book["Dispatch"].sheet_state = "visible"
    book.save(study)
    shutil.copy(libreoffice(study), study)
    save("solve", study, "--set", "Fuels/Chips/Price=400")
    book = openpyxl.load_workbook(libreoffice(study), data_only=True)
    (cost,) = (row[1] for row in book["Run"].values if str(row[0]).startswith("Life-cycle cost"))
    assert book["Mine"]["A1"].value == cost != cell.value
    assert (book["Run"].sheet_state, book["Dispatch"].sheet_state) == ("hidden", "visible")


@pytest.mark.parametrize("release", ["release-1", "release-2"])
def test_a_workbook_of_an_earlier_release_keeps_every_sheet(tmp_path, release):
    path = Path(shutil.copy(min((HERE / release).glob("*.xlsx"), key=lambda each: each.stat().st_size), tmp_path))
    before = openpyxl.load_workbook(path)
    book = saved("solve", path)
    assert set(before.sheetnames) - {"Chart data"} <= set(book.sheetnames) and len(results(book, "visible")) <= 10
    assert [*index(book), INDEX] == results(book)
    own = [(page.title, page.sheet_state) for page in before if page.title not in (*results(before), RECORD)]
    assert [(page.title, page.sheet_state) for page in book][: len(own)] == own
