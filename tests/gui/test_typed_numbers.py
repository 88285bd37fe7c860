"""Every box in the window reads a typed number the same way: the locale settles a doubtful one."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLineEdit
from pytest import approx

from gui.fields import CountField
from solver import StudyError, read_study
from solver.analysis.sweep import parse_axis
from solver.errors import Place
from solver.text import formats
from tests.gui.test_editing import double_click, settle
from tests.gui.test_import_dialog import finish, importing
from tests.series.downloads import START, table
from tests.support import flat, hourly, row, write

GERMAN, ENGLISH = (",", "."), (".", ",")


def gas_town(tmp_path, **sheets):
    plants = [row("Boiler", Type="boiler", Fuel="Gas", Size=20)]
    return write(tmp_path / "town.xlsx", flat(heat=10, Fuels=[row("Gas", Price=2.125)], Plants=plants, **sheets))


def page_for_the_gas_price(planner, tmp_path, name, marks):
    formats.marks.decimal, formats.marks.group = marks
    planner.open(gas_town(tmp_path))
    return planner.page(name)


@pytest.mark.parametrize(("marks", "text", "price"), [
    (GERMAN, "1.500", 1500), (GERMAN, "1,500", 1.5), (GERMAN, "1.5", 1.5), (GERMAN, "*1,200", 2.55),
    (ENGLISH, "1.500", 1.5), (ENGLISH, "1,500", 1500), (GERMAN, None, 2.125),
])  # fmt: skip
def test_what_if(planner, tmp_path, marks, text, price):
    page = page_for_the_gas_price(planner, tmp_path, "What if", marks)
    if text:  # or else the value that the box starts with
        page.value.setEditText(text)
    planner.click("Change")
    settle(planner)
    assert planner.session.findings.what_if.outcome.plan.study.fuels[0].price == approx(price)


@pytest.mark.parametrize(("marks", "ends", "values"), [
    (GERMAN, ("1.000", "1.500"), ("1000", "1500")), (ENGLISH, ("1,000", "1,500"), ("1000", "1500")),
    (GERMAN, ("*0,5", "*1,125"), ("*0.5", "*1.125")), (GERMAN, (), ("1.0625", "3.1875")),
])  # fmt: skip
def test_sweep(planner, tmp_path, marks, ends, values):
    axis = page_for_the_gas_price(planner, tmp_path, "Sweep", marks).axes[0]
    assert axis.first.text() == f"1{marks[0]}0625"
    for edit, text in zip((axis.first, axis.last), ends, strict=False):
        edit.setText(text)
    axis.points.setValue(2)
    planner.click("Sweep")
    settle(planner)
    assert planner.session.findings.results["sweep"].axes[0].values == values


def test_a_sweep_from_a_value_to_a_factor_is_refused(tmp_path):
    with pytest.raises(StudyError, match="two values, or two factors"):
        parse_axis(read_study(gas_town(tmp_path)), "Fuels/Gas/Price=20:*1.5:3")


def test_a_factor_of_the_outlook_is_edited_with_the_locales_mark(planner, tmp_path):
    formats.marks.decimal, formats.marks.group = GERMAN
    outlook = [{"Name": "Dearer gas", "Sheet": "Fuels", "Row": "Gas", "Column": "Price", "2030": "*1.025"}]
    settings = {"Format version": 3, "Stages": "2025, 2030", "Project life": 10}
    planner.open(gas_town(tmp_path, Outlook=outlook, settings=settings))
    assert double_click(planner, Place("Outlook", 2, 5)).findChild(QLineEdit).text() == "*1,025"


@pytest.mark.parametrize(("keys", "value"), [("2.4", 2), ("2,5", 3), ("25", 25)])
def test_a_box_for_a_whole_number_rounds_a_fraction(planner, keys, value):
    planner.qtbot.addWidget(box := CountField("Probability", 50, 1, 99, " % likely"))
    box.selectAll()
    planner.qtbot.keyClicks(box, keys)
    planner.qtbot.keyClick(box, Qt.Key.Key_Return)
    assert (box.value(), box.text()) == (value, f"{value} % likely")


def test_the_exchange_rate_of_an_import(planner, tmp_path):
    sheets = hourly({"Heat": [1] * 24}, START, {"Time zone": "UTC", "Currency": "SEK"})
    study, dialog = importing(planner, tmp_path, sheets, table([10, 20] * 12, "Time (UTC);Price (EUR/MWh)"))
    planner.until(lambda: "What is the exchange rate" in dialog.question.text())
    dialog.rate.setText("-11")
    planner.until(lambda: "must be above 0" in dialog.question.text())
    dialog.rate.clear()
    planner.qtbot.keyClicks(dialog.rate, "11,5")
    finish(planner, dialog)
    assert read_study(study).timeline.price[0] == approx(115)
