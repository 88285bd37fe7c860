"""Our names and Notes are known by what the workbook stores of them, and never by their wording."""

import json

import openpyxl
import pytest

from solver import read_study
from solver.report.paper.sources import sources
from solver.report.paper.translating import with_names_of
from solver.results.sources import noted_sources, typical_rows
from solver.series.from_weather import save_heat_load
from solver.series.heat_load import Network
from solver.study.declaration import OUTLOOK
from solver.study.provenance.made_columns import made_columns, made_note
from solver.study.provenance.names import from_source
from solver.study.provenance.our_texts import our_note, our_texts
from solver.tables.table import Draft
from solver.text.language import named, speaking
from solver.text.messages import figure, message, paragraph, term
from solver.text.translations import language_of
from solver.workbook.inputs.hidden_sheets import TEXTS_SHEET
from solver.workbook.inputs.read import open_draft
from templates import template
from tests.start.test_sound_study import german, made
from tests.support import hourly, row, write

WEATHER = {"Outdoor temperature": [-5, 0, 5, 10] * 6, "Heat": [2] * 24}
BOILER = [row("A", Type="heat source", Size=50)]


def retyped(path, changes):
    """The study once every cell that holds one of these texts has been typed over."""
    book = openpyxl.load_workbook(path)
    for page in (page for page in book if page.sheet_state == "visible"):
        for cell in (cell for line in page.iter_rows() for cell in line if cell.value in changes):
            cell.value = changes[cell.value]
    book.save(path)
    return read_study(path)


def in_german(study):
    """What the report says beside each row's figures."""
    with speaking(language_of("de")):
        return {(each.sheet.name, each.name): str(each.words) for each in noted_sources(study)}


@pytest.fixture
def districts(tmp_path):
    (tmp_path / "a.xlsx").write_bytes(template("districts"))
    return tmp_path / "a.xlsx"


def test_a_text_is_read_as_it_was_stored():
    how = paragraph([message("{a} of {year}, {b} K.", a="Mine {x}", year=2030, b=figure(1234.5678, 5)), term("{No}.")])
    stored = [made_note("Heat", how, [1.5, 12.3456789]), our_note(from_source("ariadne"))]
    found = list(our_texts(Draft({}, stored_texts=tuple(map(str, stored)))).values())
    assert list(map(str, found))[1] == str(stored[1]) and (found[0].column, found[0].highest) == ("Heat", 12.3457)
    assert str(found[0].words) == str(how) == "Mine {x} of 2030, 1,234.6 K. {No}."


@pytest.mark.parametrize(
    "words",
    [7, {}, {"": 7}, {"": "{a}"}, {"": "{"}, {"": "{a.b}", "a": ""}, {"": "{a:9}", "a": ""}, {"": "", "count": 1}],
)
def test_a_damaged_text_is_passed_over(words):
    lines = ("", "[]", json.dumps({"kind": "note", "text": "A", "words": words}), str(our_note(term("B"))))
    assert list(our_texts(Draft({}, stored_texts=lines))) == ["B"]


def test_an_examples_name_or_note_is_translated_until_the_planner_changes_it(districts):
    study = retyped(districts, {"Old town": "Older town", "Long pipes lose more.": "Long pipes lose more. Ask Eva."})
    with speaking(with_names_of(study, language_of("de"))):
        assert [named(f"{each}: Heat pumps") for each in ("Older town", "Mill meadow")] == [
            "Older town: Wärmepumpen",
            "Mühlwiese: Wärmepumpen",
        ]
    notes = in_german(study)
    assert notes["Heating", "Garden suburb: District heat"] == "Long pipes lose more. Ask Eva."
    assert notes["Heating", "Older town: District heat"] == "Manche Gassen sind zu eng für Leitungen."


def test_without_the_hidden_sheet_the_study_is_the_same_and_its_words_are_the_planners(districts):
    before, book = read_study(districts), openpyxl.load_workbook(districts)
    del book[TEXTS_SHEET.name]
    book.save(districts)
    after = read_study(districts)
    assert after.source.fingerprint == before.source.fingerprint and sources(after) == sources(before)
    assert "Long pipes lose more." in in_german(after).values()
    assert "Old town" not in with_names_of(after, language_of("de")).names


def test_the_source_of_a_setting_or_an_outlook_row_is_worded_from_data(tmp_path):
    study = made(tmp_path, german())
    notes, ours = in_german(study), str(from_source("ariadne"))
    assert notes["Settings", "CO2 price"] == notes["Outlook", "CO2 price"] != ours
    assert "KN2045_Mix" in notes["Settings", "CO2 price"] and ("Settings", "Currency") not in notes
    about = next(each.text for each in our_texts(study.draft).values() if each.column == "Discount rate")
    notes = in_german(retyped(study.source.path, {ours: f"{ours} Ask Eva.", about: f"{about} The treasurer's."}))
    assert notes["Settings", "CO2 price"] == notes["Outlook", "CO2 price"] == f"{ours} Ask Eva."
    assert notes["Settings", "Discount rate"] == "The treasurer's."


def test_a_path_is_ours_until_one_of_its_factors_is_typed_over(tmp_path):
    study, name = made(tmp_path, german()), "Electricity price"
    outlook = study.draft.tables[OUTLOOK]
    last = outlook.cells(str(study.settings.stages[-1]))[outlook.row_names().index(name)]
    assert ("Outlook", name) in typical_rows(study.draft)
    assert ("Outlook", name) not in typical_rows(retyped(study.source.path, {last: "*1.2345"}).draft)


def test_a_made_column_is_told_from_data_and_its_note_as_typed_once_added_to(tmp_path):
    path = write(tmp_path / "a.xlsx", hourly(WEATHER, Plants=BOILER))
    save_heat_load(path, 20.5, Network())
    study = read_study(path)
    assert "20,5 GWh" in in_german(study)["Hourly", "Heat"]
    (note,) = our_texts(study.draft)
    study = retyped(path, {note: f"{note} Ask Eva."})
    assert list(in_german(study).values()) == [f"{note} Ask Eva."]
    save_heat_load(path, 30, Network())
    notes = in_german(read_study(path))
    assert len(notes) == 2 and "30 GWh" in notes["Hourly", "Heat"]


def test_a_sheet_of_the_planners_under_that_name_is_left_alone(tmp_path):
    path = write(tmp_path / "a.xlsx", hourly(WEATHER, Plants=BOILER) | {TEXTS_SHEET.name: [{"Mine": 1}]})
    save_heat_load(path, 20, Network())
    assert list(openpyxl.load_workbook(path)[TEXTS_SHEET.name].values) == [("Mine",), (1,)]
    assert list(made_columns(open_draft(path)[0])) == ["Heat"]


@pytest.mark.parametrize(("highest", "still"), [(2, ["Heat"]), (3, [])])
def test_the_note_of_an_older_workbook_still_marks_a_made_column(tmp_path, highest, still):
    note = f"Heat was made, not measured. It is {{so}}. This holds while its highest value is {highest}."
    study = read_study(write(tmp_path / "a.xlsx", hourly(WEATHER | {"Note": [note] + [None] * 23}, Plants=BOILER)))
    assert list(made_columns(study.draft)) == still
    assert [each.note for each in noted_sources(study)] == ["Heat was made, not measured. It is {so}."] * len(still)
