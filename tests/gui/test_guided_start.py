from datetime import datetime

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QPushButton

from gui.dialogs.catalogue import CatalogueDialog
from gui.dialogs.from_weather import HeatLoadDialog, SolarDialog
from gui.dialogs.guided_start import GuidedStart
from gui.dialogs.importing import ImportDialog
from gui.dialogs.opening import amend, guided_start
from gui.dialogs.series_field import SeriesField
from gui.fields import NumberField, Rows, Ticks
from solver import read_study
from solver.series.options import QuestionError
from solver.start.first_study import write_first_study
from solver.start.first_year import FileQuestionError
from solver.text import formats
from tests.series.downloads import made_columns, saved, table
from tests.start.towns import answers, price_file, weather_file
from tests.support import flat, hourly, row, staged, write


def opened(planner, kind):
    guided_start(planner.window.files) if kind is GuidedStart else amend(planner.window.files, kind)
    dialog = planner.window.findChildren(kind)[-1]
    dialog.activateWindow()
    planner.until(dialog.isActiveWindow)
    return dialog


def type_in(planner, keys):
    """Into whatever has the focus. A tab moves on, and ↓ takes the next of a list."""
    for key in keys:
        special = {"\t": Qt.Key.Key_Tab, "\n": Qt.Key.Key_Return, "↓": Qt.Key.Key_Down, "\b": Qt.Key.Key_Delete}
        planner.qtbot.keyClick(QApplication.focusWidget(), special.get(key, key))


def go_on(planner, dialog, keys=""):
    page = dialog.page
    type_in(planner, keys)
    type_in(planner, "\n") if keys else planner.click("Next", dialog)
    planner.until(lambda: dialog.settled)
    assert dialog.page is not page, dialog.question.text()
    assert dialog.width() <= 1366 and dialog.height() <= 700


def solved(planner, dialog, path):
    planner.files.append(path)
    planner.click("Save and solve", dialog, wait=False)
    planner.until(lambda: planner.session.findings)
    planner.session.runs.stop()
    planner.wait()
    return planner.session.findings.plan


def test_a_german_town_by_keyboard(planner, tmp_path):
    dialog = opened(planner, GuidedStart)
    go_on(planner, dialog, "Lindby")
    type_in(planner, "60\t110")
    assert dialog.page.fields["return_temperature"].placeholderText() == "60"
    go_on(planner, dialog)
    go_on(planner, dialog)
    go_on(planner, dialog, "\t30\t0.92")
    planner.click("Add buildings", dialog)
    go_on(planner, dialog, "\t1965\t150000")
    assert float(dialog.page.fields["co2_price"].placeholderText()) > 100
    go_on(planner, dialog, "\t\t\t80")
    assert "Max use of Wood chips" in dialog.notes.text()
    plan = solved(planner, dialog, tmp_path / "Lindby.xlsx")
    study = plan.study
    assert plan.status == "optimal" and planner.window.workspace.current == "Summary" and study.warnings == ()
    assert (study.plants[0].size, study.plants[0].efficiency, study.settings.co2_price) == (30, 0.92, 80)
    assert study.settings.winter_supply == 110 and len(study.retrofits) == 3
    assert sum(plan.new_size.values()) > 5 and plan.stages[-1].co2 == pytest.approx(0, abs=1e-3)


def test_a_country_set_of_ones_own_is_chosen_as_a_file(planner, tmp_path):
    (own := tmp_path / "ours.toml").write_text('name = "Ours"\ntaxes = "With our own taxes."')
    dialog = opened(planner, GuidedStart)
    planner.files.append(own)
    type_in(planner, "Lindby\t↓↓\t\t ")
    planner.until(lambda: "With our own taxes." in dialog.notes.text())
    assert dialog.answers().country == str(own)
    planner.answers.append("Discard")
    dialog.reject()


@pytest.mark.slow
def test_an_hourly_pathway_with_districts(planner, tmp_path):
    formats.marks.decimal, formats.marks.group = ",", " "
    dialog = opened(planner, GuidedStart)
    type_in(planner, "Norrby\t↓\t\b\tSEK\n")
    planner.until(dialog.question.isVisible)
    assert "How many SEK is one euro?" in dialog.question.text()
    go_on(planner, dialog, "11,200\t\t\t\t10\t2,5")
    planner.files += [weather_file(tmp_path), price_file(tmp_path)]
    type_in(planner, "40\t\t\t\t\t\t↓")
    planner.click("Choose a file", dialog)
    dialog.page.fields["hourly"].click()
    go_on(planner, dialog)
    planner.click("Back", dialog)
    assert dialog.page.fields["heat_sold_gwh"].text() == "40"
    go_on(planner, dialog)
    for keys in ("East\t6\t400\t\t\t\t70", "West\t9\t30"):
        planner.click("Add a district", dialog)
        type_in(planner, keys)
    go_on(planner, dialog)
    options = dialog.page.fields["options"]
    planner.pick(options, options.findItems("Wood-chip boiler, under 3 MW", Qt.MatchFlag.MatchExactly)[0])
    dialog.page.fields["plants"].setFocus()
    go_on(planner, dialog, "\t25\t\t2040")
    go_on(planner, dialog)
    prices = dialog.page.fields["electricity_price"]
    prices.way.setCurrentText("a downloaded file")
    planner.click("Choose a file", dialog)
    planner.until(lambda: "column" in prices.asked)
    prices.asked["column"].setCurrentIndex(1)
    planner.until(lambda: "rate" in prices.asked)
    planner.qtbot.keyClicks(prices.asked["rate"], "11")
    go_on(planner, dialog)
    plan = solved(planner, dialog, tmp_path / "Norrby.xlsx")
    study = plan.study
    assert study.hourly and len(plan.stages) == 4 and study.timeline.price[0] == 440
    assert sorted(row.today for row in study.heating if row.today) == [30, 70, 100]
    assert sum(plan.stages[-1].heating.values()) == pytest.approx(2)
    assert "Wood-chip boiler, under 3 MW" not in plan.new_size and 12_000 < study.plants[1].investment < 17_000


def test_a_file_with_two_clocks_gets_a_field_to_choose_one(planner):
    planner.qtbot.addWidget(field := SeriesField("Outdoor temperature"))
    field.ask(FileQuestionError("weather", QuestionError("Which one is right?", "time_column"))).setEditText("logger")
    field.way.setCurrentText("a downloaded file")
    field.path.setText("weather.csv")
    assert field.value().options.time_column == "logger"


def test_twelve_figures_are_pasted_and_a_slip_is_not_taken_as_blank(planner):
    dialog = opened(planner, GuidedStart)
    type_in(planner, "Lindby" + "\t" * 11)
    assert dialog.go.hasFocus()
    go_on(planner, dialog)
    type_in(planner, "6o" + "\t" * 7)
    QApplication.clipboard().setText("\r\n".join(f"{n},5" for n in range(12)) + "\r\n")
    QApplication.focusWidget().paste()
    assert dialog.page.fields["weather"].value() == tuple(n + 0.5 for n in range(12))
    type_in(planner, "\n")
    assert '"6o"' in dialog.question.text() and dialog.page.fields["heat_sold_gwh"].hasFocus()
    dialog.reject()
    assert dialog.isVisible() and "not been saved" in planner.told[0]
    planner.answers.append("Discard")
    dialog.reject()


@pytest.mark.parametrize(("mark", "value"), [(",", 1.5), (".", 1500)])
def test_the_locale_settles_a_doubtful_number(planner, mark, value):
    formats.marks.decimal = mark
    field = NumberField("Size", 0.25)
    assert field.text() == f"0{mark}25"
    field.setText("1,500")
    assert field.value() == value


def test_a_row_is_added_from_the_catalogue(planner, tmp_path):
    write_first_study(answers(currency="SEK", exchange_rate=10), path := tmp_path / "town.xlsx")
    planner.open(path)
    dialog = opened(planner, CatalogueDialog)
    type_in(planner, "water tank\n\n")
    planner.until(dialog.question.isVisible)
    assert "Danish Energy Agency" in dialog.source.text() and dialog.figures.model().rowCount() == 5
    type_in(planner, "10\t1.5")
    planner.until(lambda: "price index of 1.5 × 10 SEK" in dialog.notes.text())
    type_in(planner, "\n")
    planner.until(lambda: planner.session.study.stores)
    assert planner.session.study.stores[0].investment == pytest.approx(2.96 * 0.53 * 15, rel=0.01)


def test_a_load_and_solar_profiles_are_made_from_the_weather(planner, tmp_path):
    columns = {"Outdoor temperature": [2] * 48, "Irradiance (W/m²)": [300 * (9 < n % 24 < 14) for n in range(48)]}
    planner.open(path := write(tmp_path / "s.xlsx", hourly(columns, settings={"Time zone": "UTC"})))
    for kind, keys, words in ((HeatLoadDialog, "87.6", "Suggested Heat peak"), (SolarDialog, "50\t0", "full-load")):
        dialog, before = opened(planner, kind), planner.session.opened
        type_in(planner, keys)
        planner.until(lambda dialog=dialog, words=words: words in dialog.notes.text())
        type_in(planner, "\n")
        planner.until(lambda before=before: planner.session.opened is not before)
        planner.wait()
    study = read_study(path)
    assert study.timeline.heat_mw.mean() == pytest.approx(10, rel=1e-4)
    assert list(made_columns(path)) == ["Heat", "Solar heat", "Solar power"]


@pytest.mark.slow
def test_a_file_of_several_years_is_offered_a_sheet_for_each(planner, tmp_path):
    write(path := tmp_path / "s.xlsx", {"Settings": {"Format version": 2, "Discount rate": 0, "Project life": 1}})
    planner.open(path)
    planner.files.append(saved(tmp_path, table([3, 4] * 8772, "Time (UTC);Heat (MW)", start=datetime(2023, 1, 1))))
    planner.keys("Ctrl+I")
    dialog = planner.window.findChild(ImportDialog)
    planner.until(lambda: "Which year" in dialog.question.text())
    planner.click("Make a sheet, a scenario and a future for each year", dialog)
    planner.until(dialog.go.isEnabled)
    planner.click("Import", dialog)
    planner.until(lambda: planner.session.study)
    assert len(planner.session.study.timeline) == 8784


def test_the_names_to_tick_are_not_cut_short(planner):
    ticks = Ticks("Retrofits", {"walls": "Wall insulation", "roofs": "Seawater heat pump at a power station"})
    planner.qtbot.addWidget(ticks)
    ticks.resize(600, 200)
    ticks.show()
    QApplication.processEvents()
    whole = ticks.grab().toImage()
    ticks.setTextElideMode(Qt.TextElideMode.ElideNone)
    assert ticks.grab().toImage() == whole


def test_the_button_that_removes_a_row_does_not_look_like_an_empty_field(planner):
    rows = Rows("Add", ["Size"], lambda: [NumberField("Size")])
    planner.qtbot.addWidget(rows)
    rows.add()
    rows.show()
    QApplication.processEvents()
    (remove,) = (each for each in rows.findChildren(QPushButton) if each is not rows.adding)
    assert remove.width() >= remove.sizeHint().width()


def test_the_catalogue_shows_the_figures_of_the_studys_first_year(planner, tmp_path):
    sheets = flat(heat=1, settings=staged("2040, 2050", 20), Plants=[row("Boiler", Type="electric boiler", Size=5)])
    planner.open(write(tmp_path / "later.xlsx", sheets))
    dialog = opened(planner, CatalogueDialog)
    assert "for 2040" in dialog.heading.text()
    dialog.reject()
