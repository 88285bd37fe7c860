"""Inputs are changed where they are shown, and a question takes at most three steps."""

import sys
from contextlib import contextmanager

import openpyxl
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QComboBox, QDialog, QLineEdit
from pytest import approx

from solver import read_study
from solver.errors import Place
from solver.study.futures import futures_of
from tests.gui.test_guided_start import type_in
from tests.support import flat, row, write
from tests.workbook.test_held_files import DELETE, READ, SHARE_READING, WRITE, held
from tests.workbook.test_saving import assert_sound, edit

GAS_PRICE, LEFT = Place("Fuels", 2, 2), Qt.MouseButton.LeftButton


@pytest.fixture
def town(planner, tmp_path):
    """10 MW all year, half from wood and half from gas, and two districts that burn gas."""
    sheets = flat(
        heat=10,
        settings={"Format version": 3, "Currency": "EUR", "Project life": 20},
        Fuels=[row("Natural gas", Price=40), row("Wood chips", Price=20)],
        Plants=[
            row("Gas boiler", Type="boiler", Fuel="Natural gas", Size=20),
            row("Wood boiler", Type="boiler", Fuel="Wood chips", Size=5, Decision="optimise"),
        ],
        Districts=[row("North", Heat_use=8.76), row("South", Heat_use=8.76)],
        Heating=[
            row("Boilers", District="*", Fuel="Natural gas", Today=100),
            row("Heat pumps", District="*", Fuel="electricity", Efficiency=4, Investment=2000),
        ],
    )
    planner.open(path := write(tmp_path / "town.xlsx", sheets))
    return path


def settle(planner):
    for _ in range(3):  # one job starts the next
        planner.wait()
        QApplication.processEvents()


def double_click(planner, place):
    page = planner.page("Inputs")
    view, model = page.sheets[place.sheet]
    bar = page.tabs.tabBar()
    planner.qtbot.mouseClick(bar, LEFT, pos=bar.tabRect(page.tabs.indexOf(view)).center())
    QApplication.processEvents()
    index = model.index(model.rows.index(place.row), model.columns.index(place.column))
    for press in (planner.qtbot.mouseClick, planner.qtbot.mouseDClick):
        press(view.viewport(), LEFT, pos=view.visualRect(index).center())
    return view


def type_over(planner, place, text):
    double_click(planner, place)
    assert isinstance(QApplication.focusWidget(), QLineEdit)
    type_in(planner, text + "\n")
    settle(planner)


def shown(planner, place):
    """A cell's text, and whether it is marked as changed."""
    _, model = planner.window.workspace.pages["Inputs"].sheets[place.sheet]
    index = model.index(model.rows.index(place.row), model.columns.index(place.column))
    return index.data(), index.data(Qt.ItemDataRole.BackgroundRole) is not None


def rise(planner):
    found = planner.session.findings
    return found.what_if.outcome.plan.life_cycle_cost - found.plan.life_cycle_cost


@contextmanager
def open_in_excel(path):
    if sys.platform == "win32":
        with held(path, READ | WRITE | DELETE, SHARE_READING):
            yield
    else:
        (owner := path.with_name(f"~${path.name}")).touch()
        yield
        owner.unlink()


def test_edit_undo_redo_and_write_back(planner, town):
    before = town.read_bytes()
    type_over(planner, GAS_PRICE, "41")
    assert planner.told_rise() == approx(7 * 8760 * 20)
    assert shown(planner, GAS_PRICE) == ("41", True) and town.read_bytes() == before
    assert QApplication.focusWidget().currentIndex().data() == "41"
    planner.keys("Ctrl+Z")
    assert shown(planner, GAS_PRICE) == ("40", False) and planner.session.findings.what_if is None
    planner.keys("Ctrl+Y")
    tried = planner.session.findings.what_if.outcome.plan.life_cycle_cost
    planner.click("Write into the workbook")
    settle(planner)
    assert read_study(town).fuels[0].price == 41 and planner.window.workspace.current == "Summary"
    assert planner.session.findings.plan.life_cycle_cost == approx(tried) and not planner.session.out_of_date
    assert "Fuels!B2" in planner.window.statusBar().currentMessage() and planner.told == []
    planner.page("Inputs")
    assert shown(planner, GAS_PRICE) == ("41", False) and "Not in the workbook" not in planner.reads()
    assert_sound(town)


def test_a_wrong_value_is_told_and_cannot_be_written(planner, town):
    type_over(planner, Place("Plants", 2, 4), "-3")
    page = planner.page("Inputs")
    assert "must be at least 0" in planner.reads() and not page.bar.buttons.write.isEnabled()
    planner.click("Undo")
    assert "must be" not in planner.reads()
    double_click(planner, Place("Fuels", 2, 1))
    assert "Open in Excel" in planner.window.statusBar().currentMessage()
    double_click(planner, GAS_PRICE)
    type_in(planner, "99")
    planner.qtbot.keyClick(QApplication.focusWidget(), Qt.Key.Key_Escape)
    assert page.trial.changes == []


def test_a_choice_is_picked_and_empty_cells_can_be_shown(planner, town):
    box = double_click(planner, Place("Plants", 3, 5)).findChild(QComboBox)
    planner.until(box.view().isVisible)
    for key in (Qt.Key.Key_Down, Qt.Key.Key_Return):
        planner.qtbot.keyClick(box.view(), key)
    settle(planner)
    assert planner.session.findings.what_if.changes == ("Plants/Wood boiler/Decision=forbid",)
    edit(town, "Fuels", "C1", "CO2")
    planner.keys("Ctrl+R")
    planner.page("Inputs").everything.click()
    type_over(planner, Place("Fuels", 2, 3), "200")
    assert planner.session.findings.what_if.outcome.plan.study.fuels[0].co2 == 200


def test_edits_that_follow_quickly_end_in_the_answer_to_all(planner, town):
    for place, text in ((GAS_PRICE, "41"), (Place("Fuels", 3, 2), "21")):
        double_click(planner, place)
        type_in(planner, text + "\n")
        QApplication.processEvents()
    settle(planner)
    assert rise(planner) == approx(12 * 8760 * 20)


def test_a_workbook_that_excel_holds_keeps_the_changes_waiting(planner, town):
    type_over(planner, GAS_PRICE, "41")
    before = town.read_bytes()
    with open_in_excel(town):
        planner.answers.append("Try again")
        planner.click("Write into the workbook")
        planner.until(lambda: len(planner.told) == 2)
        settle(planner)
    assert "open in Excel" in planner.told[0] and town.read_bytes() == before
    assert shown(planner, GAS_PRICE) == ("41", True)
    edit(town, "Fuels", "B2", 45)
    edit(town, "Fuels", "B3", 22)
    planner.keys("Ctrl+R")
    planner.click("Write into the workbook")
    assert "now holds 45" in planner.told[2] and read_study(town).fuels[0].price == 45
    planner.answers.append("Write over it")
    planner.click("Write into the workbook")
    settle(planner)
    assert [fuel.price for fuel in read_study(town).fuels] == [41, 22]


def test_keeping_the_workbooks_value_drops_just_that_change(planner, town):
    type_over(planner, GAS_PRICE, "*2")
    type_over(planner, Place("Fuels", 3, 2), "21")
    edit(town, "Fuels", "B2", 45)
    planner.keys("Ctrl+R")
    planner.answers.append("Keep the workbook's")
    planner.click("Write into the workbook")
    settle(planner)
    assert "multiplies what is there now by 2." in planner.told[0] and shown(planner, GAS_PRICE) == ("45", False)
    planner.page("Inputs")
    planner.click("Write into the workbook")
    settle(planner)
    assert [fuel.price for fuel in read_study(town).fuels] == [45, 21] and len(planner.told) == 1


def steps(planner, button, *entries):
    """From the Summary: one click, and then each entry, typed and ended with Enter."""
    planner.keys("F5")
    assert planner.window.workspace.current == "Summary"
    planner.click(button)
    dialog = next(each for each in planner.window.findChildren(QDialog) if each.isVisible())
    dialog.activateWindow()
    planner.until(dialog.isActiveWindow)
    for entry in entries:
        type_in(planner, entry + "\n")
    return dialog


def test_changing_the_gas_price(planner, town):
    steps(planner, "Change an input", "gas price", "41")
    settle(planner)
    assert planner.told_rise() == approx(7 * 8760 * 20)


def test_forbidding_wood(planner, town):
    steps(planner, "Change an input", "forbid wood")
    settle(planner)
    assert planner.told_rise() == approx(5 * 8760 * 20 * 20)


def test_giving_a_grant_in_all_districts(planner, town):
    steps(planner, "Change an input", "grant heat pumps", "90")
    settle(planner)
    assert planner.told_rise() < 0
    planner.click("Write into the workbook")
    settle(planner)
    assert [each.grant for each in read_study(town).heating if "pumps" in each.name] == [90, 90]


def test_adding_waste_heat(planner, town):
    steps(planner, "Add a row", "waste heat", "4\t\t5")
    planner.until(lambda: "Industrial waste heat" in planner.session.findings.plan.new_size)
    settle(planner)
    plant = read_study(town).plants[-1]
    assert (plant.max_new_size, plant.running_cost) == (4, 5)
    assert planner.session.findings.plan.new_size[plant.name] == approx(4) and plant.name in planner.reads()


def test_adding_a_future(planner, town):
    dialog = steps(planner, "Change an input", "gas price")
    type_in(planner, "80")
    planner.click("Add as a future", dialog)
    planner.until(lambda: planner.session.findings.robust)
    settle(planner)
    assert planner.window.workspace.current == "Many futures" and "Natural gas" in planner.reads()
    assert [(each.probability, each.study.fuels[0].price) for each in futures_of(read_study(town))] == [
        (0.5, 40),
        (0.5, 80),
    ]


def test_a_what_if_is_kept_as_a_future(planner, town):
    type_over(planner, GAS_PRICE, "60")
    planner.click("See the What if")
    planner.click("Keep as future")
    planner.until(lambda: planner.session.findings.robust)
    assert len(futures_of(read_study(town))) == 2


def test_the_analysis_last_asked_for_has_a_tab_in_the_saved_workbook(planner, town):
    planner.page("Tornado")
    planner.click("Move the prices")
    planner.keys("Ctrl+Shift+S")
    book = openpyxl.load_workbook(town)
    assert (book["Tornado"].sheet_state, book["Dispatch"].sheet_state) == ("visible", "hidden")
