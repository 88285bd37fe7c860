import pytest
from PySide6.QtGui import QColor

from gui import theme
from gui.tables import ResultView
from solver.report.blocks import Heading, Table
from tests.support import quick_town, write


def brightness(colour):
    parts = [part / 12.92 if part <= 0.04045 else ((part + 0.055) / 1.055) ** 2.4 for part in QColor(colour).getRgbF()]
    return 0.2126 * parts[0] + 0.7152 * parts[1] + 0.0722 * parts[2] + 0.05


@pytest.mark.parametrize("shades", [theme.LIGHT, theme.DARK])
def test_all_text_has_the_contrast_that_wcag_asks_for(shades):
    texts = (shades.ink, shades.quiet, shades.accent, shades.good, shades.bad)
    grounds = (shades.paper, shades.ground, shades.hover, shades.chosen, shades.warning, shades.error)
    for pair in [("#ffffff", shades.filled), *((text, ground) for text in texts for ground in grounds)]:
        dark, light = sorted(map(brightness, pair))
        assert light / dark >= 4.5, pair


def test_a_page_keeps_its_place_until_there_is_a_new_result(planner, tmp_path):
    planner.open(write(tmp_path / "town.xlsx", quick_town()))
    planner.window.resize(1000, 400)
    planner.keys("F5")
    bar = planner.page("Costs").area.verticalScrollBar()
    planner.until(lambda: bar.maximum() > 40)
    bar.setValue(40)
    planner.page("Inputs")
    planner.page("Costs")
    assert bar.value() == 40
    planner.keys("F5")
    planner.page("Costs")
    assert bar.maximum() > 40 and bar.value() == 0


def test_a_cramped_table_wraps_its_text_and_keeps_its_headers_whole(planner):
    names = ["Extra cost without it", "Turning pipe cost", "Too close to call"]
    headings = [*(Heading(name, "MEUR", 2) for name in names), Heading("In words")]
    view = ResultView(Table("Verdicts", headings, [[1.0, 2.0, 3.0, "It holds even if the mains are free. " * 12]]))
    planner.qtbot.addWidget(view)
    view.resize(900, 200)
    view.show()
    header = view.horizontalHeader()
    assert header.length() <= 900
    for at in range(len(names)):
        lines = view.results.headerData(at, header.orientation()).split("\n")
        assert view.columnWidth(at) >= max(map(header.fontMetrics().horizontalAdvance, lines)) + 14
