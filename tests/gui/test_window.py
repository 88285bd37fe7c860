import os
import sys
import threading

import openpyxl
import pypdf
import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDesktopServices, QDropEvent
from PySide6.QtWidgets import QApplication, QLabel
from pytest import approx

from gui import asking, session, system
from gui.dialogs.importing import ImportDialog
from gui.manual import Manual
from gui.tables import ResultView
from gui.window import MainWindow
from solver import SolverError, read_study
from solver.analysis.batch import Batch
from solver.cli.run import run_command
from solver.engine import direct
from solver.report.words.break_evens import short_verdict
from solver.report.words.steps import advice_by_year
from solver.results.steps import steps_of
from tests.engine.test_solvers import endless_program, solver_processes
from tests.facts import blanks, why_no_plan
from tests.support import quick_town, random_study, small_town, write
from tests.workbook.test_saving import assert_sound, edit


@pytest.fixture
def town(planner, tmp_path):
    path = write(tmp_path / "town.xlsx", quick_town())
    planner.open(path)
    return path


def test_from_the_start_page_to_a_saved_file(planner, tmp_path):
    planner.click("Try the Malmö example")
    assert "No problems found" in planner.reads()
    planner.click("Solve")
    found = planner.session.findings
    (closest,) = (each for each in found.break_evens if each.factor == approx(0.48, abs=0.005))
    assert not any(steps_of(found.plan)) and advice_by_year(found.plan)[None] in planner.reads()
    assert short_verdict(closest) in planner.reads()
    assert "Solver" not in planner.reads() and "CBC" in planner.page("Run and log").log.toPlainText()
    for name in planner.window.workspace.offered:
        assert planner.page(name).isVisible() and planner.reads()
    assert planner.page("Dispatch").findChild(ResultView).model().index(0, 2).data() == "48.0"
    planner.files.append(tmp_path / "results")
    planner.click("Save results")
    assert {"Summary", "Break-even"} <= set(openpyxl.load_workbook(tmp_path / "results.xlsx").sheetnames)
    assert planner.window.close() and planner.told == []


def test_a_new_study_says_what_to_do_and_opens_in_excel(planner, tmp_path, monkeypatch):
    opened = []
    monkeypatch.setattr(QDesktopServices, "openUrl", lambda url: opened.append(url.toLocalFile()) or True)
    planner.files.append(tmp_path / "new.xlsx")
    planner.click("Blank workbook")
    assert "This study is blank" in planner.reads()
    planner.click("Open in Excel")
    assert opened == [(tmp_path / "new.xlsx").as_posix()]


def test_a_click_on_a_problem_shows_its_cell_and_mending_it_is_noticed(planner, town):
    edit(town, "Plants", "C3", "Gaz")
    edit(town, "Fuels", "D1", "CO22")
    edit(town, "Fuels", "D2", 200)
    planner.until(lambda: len(planner.session.opened.problems) == 2 and planner.session.study is None)
    inputs = planner.page("Inputs")
    planner.pick(inputs.problems, inputs.problems.item(1))
    assert inputs.tabs.currentWidget().currentIndex().data() == "Gaz"
    planner.pick(inputs.problems, inputs.problems.item(0))
    assert [index.column() for index in inputs.tabs.currentWidget().selectionModel().selectedColumns()] == [2]
    write(town, quick_town())
    planner.until(lambda: planner.session.study)


def test_an_edit_marks_results_as_out_of_date_and_they_do_not_overwrite_it(planner, town, tmp_path):
    planner.keys("F5")
    planner.keys("Ctrl+Shift+S")
    planner.until(lambda: planner.session.opened.source.content == town.read_bytes())
    assert "out of date" not in planner.reads() and not planner.session.unsaved
    edit(town, "Fuels", "B2", 400)
    planner.until(lambda: "out of date" in planner.reads())
    planner.answers.append("Save as…")
    planner.files.append(tmp_path / "old.xlsx")
    planner.keys("Ctrl+Shift+S")
    planner.until((tmp_path / "old.xlsx").exists)
    assert "edited since it was solved" in planner.told[0] and read_study(town).fuels[0].price == 400
    planner.keys("F5")
    assert "out of date" not in planner.reads()


def test_unsaved_results_are_asked_about(planner, town, tmp_path):
    planner.click("Solve")
    planner.answers.append("Cancel")
    planner.window.close()
    assert planner.window.isVisible() and planner.session.findings
    planner.answers.append("Save results…")
    planner.files.append(tmp_path / "kept.xlsx")
    planner.window.close()
    planner.until(lambda: not planner.window.isVisible())
    assert_sound(tmp_path / "kept.xlsx")


def test_cancel_ends_the_solver_while_the_window_stays_alive(planner, town, monkeypatch):
    true, before, threads = direct.solve, solver_processes(), []
    endless = endless_program()

    def never_done(_, *rest, **named):
        threads.append(threading.current_thread())
        true(endless, *rest, **named)
        return true(_, *rest, **named)

    monkeypatch.setattr(direct, "solve", never_done)
    planner.click("Solve", wait=False)
    planner.until(lambda: solver_processes() != before and "0:01" in planner.reads())
    planner.click(planner.window.progress.stop.text())
    assert solver_processes() == before and threads[0] is not threading.main_thread()
    assert "Stopped before a plan was found" in planner.reads()


@pytest.mark.parametrize(("error", "words"), [(SolverError("CBC ended"), "CBC ended"), (KeyError("x"), "heatplan.log")])
def test_after_an_error_the_window_carries_on(planner, town, monkeypatch, error, words):
    def fail(*_):
        raise error

    with monkeypatch.context() as patch:
        patch.setattr(session, "solve_and_compare", fail)
        planner.click("Solve")
    assert words in planner.told[0]
    planner.click("Solve")
    assert "Cost over" in planner.reads()


def too_little_import(folder):
    """Why the town has no plan with an Import limit of 1 MW."""
    (folder := folder / "apart").mkdir()
    _, unmet, *_ = why_no_plan(folder, quick_town(), "Settings/Import limit=1")
    assert (unmet.limit, blanks(unmet)["value"][0]) == ("Import limit", 1)
    return str(unmet.wording)


def test_no_feasible_plan_is_explained_and_a_file_that_is_no_study_is_named(planner, town, tmp_path):
    edit(town, "Settings", "A7", "Import limit")
    edit(town, "Settings", "B7", 1)
    planner.keys("F5")
    reason = too_little_import(tmp_path)
    planner.until(lambda: reason in planner.reads())
    (tmp_path / "letter.xlsx").write_text("Dear Eva")
    planner.open(tmp_path / "letter.xlsx")
    assert "not an Excel workbook" in planner.told[0] and planner.session.opened.path == town


def test_what_if_leaves_the_workbook_alone_until_it_is_kept(planner, town):
    before, page = town.read_bytes(), planner.page("What if")
    page.measure.setCurrentText("Pump")
    planner.click("Forbid")
    assert planner.told_rise() > 0
    page.value.setEditText("*2")
    planner.click("Change")
    assert "more than the last What if" in planner.reads() and town.read_bytes() == before
    cost = planner.session.findings.what_if.outcome.plan.life_cycle_cost
    planner.click("Keep as scenario")
    planner.until(lambda: "Scenarios" in planner.window.workspace.offered)
    planner.page("Scenarios")
    planner.click("Solve scenarios")
    assert planner.session.findings.scenarios[1].outcome.plan.life_cycle_cost == approx(cost)
    assert_sound(town)


@pytest.mark.parametrize(("page", "button", "words"), [
    ("Sweep", "Sweep", "Where the plan changes"), ("Tornado", "Move the prices", "The main prices"),
    ("Cost and CO2", "Trace the front", "No cleaner plan"), ("Break-even", "Find break-evens", "Break-even investment"),
])  # fmt: skip
def test_an_analysis_solves_first_if_it_must(planner, town, page, button, words):
    planner.page(page)
    assert button in planner.reads()
    planner.click(button)
    assert words in planner.reads() and planner.session.findings.plan


@pytest.mark.slow
def test_tables_sort_and_copy_and_charts_and_the_report_save(planner, town, tmp_path, qtbot):
    planner.click("Solve")
    view = planner.page("Costs").findChild(ResultView)
    view.setFocus()
    view.setCurrentIndex(view.model().index(0, 4))
    qtbot.keyClick(view, Qt.Key.Key_Space)
    view.selectAll()
    qtbot.keyClick(view, Qt.Key.Key_C, Qt.KeyboardModifier.ControlModifier)
    header, *lines, total = (line.split("\t") for line in QApplication.clipboard().text().splitlines())
    values = [float(line[4]) for line in lines]
    assert header[4] == "Present value (MSEK)" and values == sorted(values) and sum(values) == approx(float(total[4]))
    for name, start in (("chart.png", b"\x89PNG"), ("chart.svg", b"<?xml"), ("report.pdf", b"%PDF")):
        planner.files.append(tmp_path / name)
        planner.click("Save report" if name.endswith("pdf") else "Save chart")
        assert (tmp_path / name).read_bytes().startswith(start)


def test_names_stay_text(planner, town):
    edit(town, "Plants", "A4", "<b>x")
    planner.keys("F5")
    planner.until(lambda: "Build <b>x" in planner.reads())
    labels = [label for label in planner.window.findChildren(QLabel) if "<b>" in label.text()]
    assert {label.textFormat() for label in labels} == {Qt.TextFormat.PlainText}


@pytest.mark.slow
def test_an_hourly_plan_zooms(planner, tmp_path, qtbot):
    planner.open(write(tmp_path / "hours.xlsx", random_study(0, hours=96)))
    planner.click("Solve")
    page = planner.page("Hour by hour")
    qtbot.keyClick(page.span, Qt.Key.Key_End)
    planner.until(page.day.maximum)
    qtbot.keyClick(page.day, Qt.Key.Key_End)
    planner.until(lambda: "2021-02-02 to 2021-02-02" in page.chart.canvas.figure.axes[0].get_title("left"))
    assert planner.session.findings.break_evens is None


def test_the_import_dialog_asks_previews_and_fills_the_sheet(planner, example, tmp_path):
    planner.open(example("blank"))
    (tmp_path / "spot.csv").write_text("Time;Spot (EUR/MWh)\n" + "".join(f"01/02/2024 {h}:00;{h}\n" for h in range(24)))
    planner.files.append(tmp_path / "spot.csv")
    planner.keys("Ctrl+I")
    dialog = planner.window.findChild(ImportDialog)
    planner.until(lambda: 'Answer under "Dates"' in dialog.question.text())
    dialog.dates.setCurrentText("day first")
    planner.until(dialog.go.isEnabled)
    assert dialog.table.model().index(23, 0).data() == "2024-02-01 23:00"
    planner.click("Import", dialog)
    planner.until(lambda: "Hourly" in [view.name for view in planner.session.opened.views])
    assert openpyxl.load_workbook(tmp_path / "blank.xlsx")["Hourly"]["F28"].value == 23


def test_a_dropped_file_opens_and_the_next_day_it_is_remembered(planner, example):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(example("malmo")))])
    planner.window.dropEvent(
        QDropEvent(QPointF(), Qt.DropAction.CopyAction, data, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier)
    )
    planner.until(lambda: planner.session.study)
    planner.window.set_theme("Dark")
    planner.window.resize(780, 560)
    planner.window.close()
    later = MainWindow()
    assert later.start.recent.item(0).text().startswith("malmo.xlsx") and asking.recent_files()[0].name == "malmo.xlsx"
    assert (later.theme, later.height()) == ("Dark", 560) and later.palette().base().color().lightness() < 60
    later.close()


def test_every_page_fits_a_small_screen_and_is_reached_by_keys(planner, tmp_path):
    planner.open(write(tmp_path / "town.xlsx", small_town()))
    planner.keys("F5")
    seen = set()
    for _ in range(16):
        planner.keys("Ctrl+PgDown")
        seen.add(planner.window.workspace.current)
    assert len(seen) == 16
    needed = planner.window.minimumSizeHint()
    assert needed.width() <= 960 and needed.height() <= 480  # 1920 × 1080 at 200%


def test_every_help_topic_has_its_page(planner):
    manual = Manual(planner.window)
    for topic in range(manual.topics.count()):
        manual.topics.setCurrentRow(topic)
        assert len(manual.page.toPlainText()) > 500


@pytest.mark.skipif(not sys.platform.startswith("linux"), reason="only Linux needs system libraries")
def test_linux_is_told_what_it_lacks(monkeypatch):
    monkeypatch.setattr(os, "environ", {})
    assert "no display" in system.obstacle()
    monkeypatch.setattr(os, "environ", {"DISPLAY": ":0"})
    monkeypatch.setattr(system, "_loads", lambda name: "icccm" not in name and "keysyms" not in name)
    assert "sudo apt install libxcb-icccm4 libxcb-keysyms1" in system.obstacle()


@pytest.mark.slow
def test_saved_results_are_shown_on_opening_and_can_be_worked_on(planner, tmp_path, monkeypatch):
    path = write(tmp_path / "hours.xlsx", random_study(0, hours=48, on_off=False))
    assert run_command(["what-if", str(path), "settings/Discount rate/Value=1", "-o", str(path)]) == 0
    monkeypatch.setattr(session, "solve_and_compare", None)
    planner.open(path)
    assert planner.window.workspace.current == "Summary" and "Cost over" in planner.reads()
    assert not planner.session.unsaved
    for name in planner.window.workspace.offered:
        assert planner.page(name).isVisible()
    planner.page("What if")
    assert "Changed: " in planner.reads() and "The cost " in planner.reads()
    planner.page("Break-even")
    planner.click("Find break-evens")
    assert planner.session.findings.break_evens and planner.session.unsaved and planner.told == []


@pytest.mark.parametrize(("page", "button", "field"), [
    ("Break-even", "Find break-evens", "break_evens"), ("Tornado", "Move the prices", "tornado"),
    ("Sweep", "Sweep", "sweep"),
])  # fmt: skip
def test_an_analysis_outlives_a_cancelled_second_run_and_a_second_solve(
    planner, town, monkeypatch, page, button, field
):
    planner.page(page)
    planner.click(button)
    first, true = planner.session.findings.results.get(field), Batch.run
    with monkeypatch.context() as patch:
        patch.setattr(Batch, "run", lambda batch, *a, **k: batch.control.stop() or true(batch, *a, **k))
        planner.click(button)
    assert first and planner.session.findings.results.get(field) is first
    assert "Cancelled" in planner.window.statusBar().currentMessage()
    planner.keys("F5")
    assert planner.session.findings.results.get(field) is first and not planner.window.statusBar().currentMessage()


def report_text(planner, path):
    planner.files.append(path)
    planner.click("Save report")
    planner.until(path.exists)
    return "".join(page.extract_text() for page in pypdf.PdfReader(path).pages)


def test_an_hourly_report_need_not_wait_for_break_evens(planner, tmp_path):
    planner.open(write(tmp_path / "hours.xlsx", random_study(0, hours=48, on_off=False)))
    planner.answers.append("Leave them out")
    assert "Recommendation" in report_text(planner, tmp_path / "report.pdf")
    assert "break-evens" in planner.told[0] and planner.session.findings.break_evens is None


def test_a_refused_what_if_is_neither_kept_nor_reported(planner, town, tmp_path):
    page = planner.page("What if")
    page.value.setEditText("nonsense")
    planner.click("Change")
    assert "nonsense" in planner.reads() and not page.keep.isEnabled()
    assert "nonsense" not in report_text(planner, tmp_path / "report.pdf")
    planner.keys("Ctrl+Shift+S")
    assert "What if" not in openpyxl.load_workbook(town)


def test_banners_go_with_their_cause(planner, town):
    planner.keys("F5")
    edit(town, "Settings", "A7", "Import limit")
    edit(town, "Settings", "B7", 1)
    planner.keys("F5")
    reason = too_little_import(town.parent)
    planner.until(lambda: reason in planner.reads())
    assert "Press Solve" not in planner.reads() and planner.window.statusBar().currentMessage()
    write(town, quick_town())
    planner.until(lambda: "Cost over" in planner.reads())
    assert "out of date" not in planner.reads() and not planner.window.statusBar().currentMessage()
