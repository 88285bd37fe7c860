import re

from PySide6.QtCore import Qt

from gui.glance import NoticeRow
from tests.support import quick_town, write


def test_warnings_fold_unless_they_matter_and_a_click_goes_to_the_cell(planner, tmp_path):
    sheets = quick_town()
    sheets["Settings"]["Discount rate (%)"] = 0.1
    sheets["Fuels"][0]["Supplier"] = 3
    planner.open(write(tmp_path / "study.xlsx", sheets))
    planner.keys("F5")
    workspace = planner.window.workspace
    assert "Supplier" not in planner.reads() and not re.search(r"![A-Z]+\d", planner.reads())
    (shown,) = (each for each in workspace.pages["Summary"].findChildren(NoticeRow) if each.isVisible())
    planner.qtbot.mouseClick(shown, Qt.MouseButton.LeftButton)
    assert (
        workspace.current == "Inputs" and workspace.pages["Inputs"].tabs.currentWidget().currentIndex().data() == "0.1"
    )
    planner.page("Summary")
    planner.click("1 minor warning")
    assert "Supplier" in planner.reads()
    planner.click("Show in Fuels")
    tabs = workspace.pages["Inputs"].tabs
    assert workspace.current == "Inputs" and tabs.tabText(tabs.currentIndex()) == "Fuels"
    planner.page("Warnings")
    assert re.search(r"Settings![A-Z]+\d", planner.reads())
