"""The Map page, and making districts from a map in the window."""

import threading
from types import SimpleNamespace

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QApplication
from pytest import approx

from gui.dialogs.from_map import MapDialog
from gui.dialogs.guided_start import GuidedStart
from solver.analysis.findings import Findings
from solver.places import making
from solver.report.words.verdicts import verdict_text
from solver.results.district_plans import town_plan
from solver.results.district_verdicts import verdict_of
from solver.text import formats
from templates.invented_town import BUILDINGS_FILE, STREETS_FILE
from tests.gui.test_guided_start import go_on, opened
from tests.mapped import FOLDER, mapped_plan

LEFT = Qt.MouseButton.LeftButton


def drawn(planner, canvas):
    planner.until(lambda: canvas.drawn and canvas.drawn[0] == canvas.arranged.view)
    return canvas.arranged


def click_on(planner, view, district):
    shape = next(each for each in view.block.shapes.districts if each.name == district)
    point = view.canvas.point_of(drawn(planner, view.canvas), *shape.label)
    planner.qtbot.mouseClick(view.canvas, LEFT, pos=point.toPoint())


@pytest.fixture
def town_map(planner, example):
    """The example's Map page, with the plan that the other tests share."""
    planner.open(example("map"))
    planner.session.findings = planner.session.saved = Findings(planner.session.study, mapped_plan())
    planner.session.changed.emit()
    return planner.page("Map").content


def test_only_a_study_with_a_map_has_the_page_and_it_needs_no_plan(planner, example):
    planner.open(example("districts"))
    assert "Map" not in planner.window.workspace.offered and planner.window.workspace.pages["Map"].content is None
    planner.open(example("map"))
    content = planner.page("Map").content
    click_on(planner, content.view, "Park Avenue")
    assert content.view.block.title == "Heat use per metre of street" and not content.export.isEnabled()
    assert "Press Solve" in planner.reads() and "Trench" in planner.reads()


def told_verdict(planner, plan, name):
    """The facts of a district's verdict, which the window must be showing."""
    (district,) = (each for each in town_plan(plan).districts if each.name == name)
    assert verdict_text(district) in planner.reads()
    found = verdict_of(district)
    return found.main.fuel, found.start, round(found.share, 2)


def test_a_click_gives_a_districts_figures_in_the_chosen_stage(planner, town_map):
    assert town_map.view.block.title.endswith("from 2045")
    click_on(planner, town_map.view, "Tanners Row")
    assert told_verdict(planner, planner.session.findings.plan, "Tanners Row") == ("district heat", 2030, 0.85)
    assert "Share lost" in planner.reads()
    town_map.stage.setCurrentIndex(0)
    assert town_map.view.block.title.endswith("2027–2029") and "Share lost" not in planner.reads()
    town_map.layer.setCurrentText("Heat per hectare")
    assert town_map.view.block.title == "Heat use per hectare"


def test_it_zooms_about_the_pointer_and_pans_with_it_and_a_drag_is_no_click(planner, town_map):
    canvas, point = town_map.view.canvas, QPointF(260, 200)
    layout = drawn(planner, canvas)
    place, scale = canvas.place_at(layout, point), layout.view.metres_per_inch
    wheel = (Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier, Qt.ScrollPhase.NoScrollPhase, False)
    QApplication.sendEvent(canvas, QWheelEvent(point, point, QPoint(), QPoint(0, 240), *wheel))
    assert canvas.place_at(layout, point) == approx(place) and layout.view.metres_per_inch == approx(scale / 1.4**2)
    planner.qtbot.mousePress(canvas, LEFT, pos=QPoint(260, 200))
    planner.qtbot.mouseMove(canvas, QPoint(300, 230))
    planner.qtbot.mouseRelease(canvas, LEFT, pos=QPoint(300, 230))
    assert canvas.place_at(layout, QPointF(300, 230)) == approx(place) and town_map.district.currentIndex() == 0
    shown = drawn(planner, canvas).axes.transData.transform(place) / canvas.device_pixel_ratio
    assert shown == approx((300, canvas.height() - 230), abs=1)
    town_map.stage.setCurrentIndex(1)
    assert drawn(planner, canvas).view == layout.view
    planner.click("Whole town")
    assert drawn(planner, canvas).view.metres_per_inch > 1.5 * layout.view.metres_per_inch


@pytest.mark.slow
def test_the_network_is_forced_and_forbidden_in_a_district_as_a_what_if(planner, town_map):
    def colour(name):
        block = town_map.view.block
        return next(
            fill.colour for shape, fill in zip(block.shapes.districts, block.fills, strict=True) if shape.name == name
        )

    network, pumps = colour("Park Avenue"), colour("Meadow View")
    click_on(planner, town_map.view, "Meadow View")
    planner.click("Force")  # its trunk may be laid only from 2030
    assert planner.session.shown.name == "What if" and colour("Meadow View") == network != pumps
    forced = planner.session.findings.what_if.outcome.plan
    assert told_verdict(planner, forced, "Meadow View")[:2] == ("district heat", 2030) and planner.told_rise() > 0
    click_on(planner, town_map.view, "Park Avenue")
    planner.click("Forbid")
    assert (colour("Park Avenue"), colour("Meadow View")) == (pumps, network)
    assert planner.page("What if").listed.count() == 3
    planner.page("Map")
    for name in ("Park Avenue", "Meadow View"):
        click_on(planner, town_map.view, name)
        planner.click("Take back")
    assert planner.session.shown.plan is mapped_plan() and colour("Meadow View") == pumps


def test_the_plan_is_exported_but_not_over_the_towns_own_data(planner, town_map, tmp_path):
    (theirs := tmp_path / "town.gpkg").write_text("theirs")
    planner.files += [theirs, tmp_path / "plan.gpkg"]
    for _ in range(2):
        planner.click("Export for GIS")
    assert theirs.read_text() == "theirs" and "would be lost" in planner.told[0]
    assert (tmp_path / "plan.gpkg").read_bytes().startswith(b"SQLite")


def fill(planner, dialog, fields, **more):
    for name, text in ({"buildings": FOLDER / BUILDINGS_FILE, "streets": FOLDER / STREETS_FILE} | more).items():
        fields.put(name, str(text))
    planner.until(lambda: dialog.settled)


def map_dialog(planner, path):
    planner.open(path)
    next(each for each in planner.window.menus.conditions if each.text() == "&Districts from a map…").trigger()
    dialog = planner.window.findChild(MapDialog)
    planner.until(lambda: dialog.settled)
    return dialog


def test_the_dialog_asks_what_is_unclear_shows_the_town_and_saves_it(planner, example):
    dialog = map_dialog(planner, example("pathway"))
    fill(planner, dialog, dialog.fields, heat="warmth", districts=6)
    assert 'no column "warmth"' in dialog.question.text() and dialog.question.isVisible() and not dialog.go.isEnabled()
    dialog.fields.fields["heat"].setCurrentIndex(dialog.fields.fields["heat"].findText("heat (kWh)"))
    planner.until(lambda: dialog.town)
    assert "108 buildings have no heat use" in dialog.notes.text() and not dialog.question.isVisible()
    clicked = dialog.town.shapes.districts[1]
    click_on(planner, dialog.map, clicked.name)
    planner.until(lambda: dialog.town)
    assert dialog.town.shapes.sources[0] == approx(clicked.label, abs=10)
    planner.click("Save in the study", dialog, wait=False)
    planner.until(lambda: planner.session.study.districts)
    assert len(planner.session.study.shapes.districts) == 6 and "Map" in planner.window.workspace.offered


def test_a_doubt_gets_a_field_of_its_own(planner, example, tmp_path):
    rows = "".join(f"{581000 + 20 * at};{5850000 + 15 * (at % 3)};20000\n" for at in range(30))
    (tmp_path / "houses.csv").write_text(f"x;y;heat (kWh)\n{rows}")
    dialog = map_dialog(planner, example("pathway"))
    assert not dialog.fields.fields["crs"].isVisible()
    fill(planner, dialog, dialog.fields, buildings=tmp_path / "houses.csv", streets="", heat="heat (kWh)")
    assert dialog.fields.fields["crs"].isVisible() and "Which are they in?" in dialog.question.text()
    dialog.fields.put("crs", "EPSG:25832")
    planner.until(lambda: dialog.town)
    assert dialog.town.buildings == 30
    dialog.reject()


def test_stop_ends_the_work_at_its_next_step(planner, example, monkeypatch):
    begun, stopped, cut = threading.Event(), threading.Event(), making.map_town

    def held(*arguments):
        begun.set()
        stopped.wait(30)
        return cut(*arguments)

    monkeypatch.setattr(making, "map_town", held)
    dialog = map_dialog(planner, example("pathway"))
    dialog.fields.put("districts", "4")
    dialog.fields.put("buildings", str(FOLDER / BUILDINGS_FILE))
    planner.until(begun.is_set)
    planner.click("Stop", dialog)
    stopped.set()
    planner.until(lambda: dialog.settled)
    assert dialog.town is None and not any(key[0].districts == 4 for key in making._last_town)
    planner.click("Read the files", dialog)
    planner.until(lambda: dialog.town)
    dialog.reject()


def test_the_guided_start_takes_its_districts_from_a_map(planner, tmp_path):
    dialog = opened(planner, GuidedStart)
    go_on(planner, dialog, "Lindby")
    go_on(planner, dialog, "0")
    dialog.page.mapped.setChecked(True)
    assert not dialog.go.isEnabled()
    fill(planner, dialog, dialog.page.map, heat="heat (kWh)", districts=3)
    assert dialog.map.isVisible() and "in 3 districts" in dialog.notes.text()
    while dialog.page is not dialog.pages[-1]:
        go_on(planner, dialog)
        assert not dialog.map.isVisible()
    prices = dialog.pages[-2]
    assert prices.form.isRowVisible(prices.lines["household_grid_fee"])
    planner.files.append(tmp_path / "Lindby.xlsx")
    planner.click("Save and solve", dialog, wait=False)
    planner.until(lambda: planner.session.study)
    planner.session.runs.stop()
    planner.wait()
    assert len(planner.session.study.shapes.districts) == 3 and planner.session.study.warnings == ()


def test_the_sums_of_a_map_are_shown_as_they_would_be_typed():
    formats.marks.decimal, formats.marks.group = ",", "."
    shapes = SimpleNamespace(districts=["North"])
    town = SimpleNamespace(shapes=shapes, buildings=9, heat_use=1.5, street_length=1500, service_length=90)
    words = making.town_text(town)
    assert "1,50 GWh" in words and "1.500 m" in words
