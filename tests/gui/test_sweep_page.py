from PySide6.QtCore import Qt

from gui.pages.sweep import SweepPage


def test_a_unit_from_the_workbook_is_never_taken_for_markup(planner):
    page = planner.window.findChild(SweepPage)
    assert [axis.unit.textFormat() for axis in page.axes] == [Qt.TextFormat.PlainText] * 2
