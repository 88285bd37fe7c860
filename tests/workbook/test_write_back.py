"""Changes written into the workbook's own cells give the study that was tried, or are not written at all."""

import random
import re
import zipfile

import openpyxl
import pytest
from openpyxl.styles import Font
from openpyxl.worksheet.formula import ArrayFormula
from pytest import approx

from solver import SaveError, StudyError, read_study
from solver.catalogue.adding import add_entry, terms_of
from solver.catalogue.entries import entry_named
from solver.catalogue.terms import Choice
from solver.errors import Place
from solver.study.change_search import Offers
from solver.study.changeable_cells import present_value
from solver.study.changes import parse_change
from solver.study.futures import futures_of
from solver.study.scenarios import changed, scenarios_of
from solver.study.typed_changes import outlook_remarks, target_at, with_typed
from solver.text import formats
from solver.text.cells import CellError
from solver.workbook.inputs.amend import keep_scenario
from solver.workbook.inputs.read import open_draft
from solver.workbook.inputs.write_back import EditedMeanwhileError, keep_future, write_changes
from solver.workbook.opened import edited, open_workbook
from tests.support import book_of, course, filled_cells, flat, hourly, row, small_town, staged, write
from tests.workbook.test_saving import assert_sound, edit, parts


@pytest.fixture
def town(tmp_path):
    sheets = small_town()
    sheets["Settings"]["Format version"] = 3
    return write(tmp_path / "town.xlsx", sheets)


@pytest.fixture
def districts(tmp_path):
    heating = [
        row("Boilers", District="*", Fuel="Gas", Today=100, Investment=100),
        row("Pumps", District="*", Fuel="electricity", Efficiency=3, Investment=900),
        row("Pumps", District="North", Investment=1200),
    ]
    areas = [row(name, Heat_use=10) for name in ("North", "South", "West")]
    sheets = flat(settings={"Format version": 3}, Fuels=[row("Gas", Price=40)], Districts=areas, Heating=heating)
    return write(tmp_path / "districts.xlsx", sheets)


def pathway(folder, values):
    sheets = flat(
        heat=1, settings=staged("2030, 2040", 20), Fuels=[row("Gas", Price=40)],
        Plants=[row("Boiler", Type="boiler", Fuel="Gas", Size=5)],
        Outlook=[course("Dearer", "Fuels/Gas/Price", values)],
    )  # fmt: skip
    return write(folder / "pathway.xlsx", sheets)


def changes_in(path, *texts):
    return [parse_change(open_draft(path)[0], text) for text in texts]


def cells(path):
    return {"!".join(place): value for place, value in filled_cells(path).items()}


def written(path, *changes):
    """The cells that differ afterwards."""
    before = cells(path)
    write_changes(path, changes_in(path, *changes) if isinstance(changes[0], str) else changes)
    assert_sound(path)
    after = cells(path)
    return {name: after.get(name) for name in before | after if before.get(name) != after.get(name)}


def refused(path, *texts):
    before = path.read_bytes()
    with pytest.raises(StudyError) as caught:
        write_changes(path, changes_in(path, *texts))
    assert path.read_bytes() == before
    return str(caught.value)


def typed(path, place, text, listed=()):
    draft = open_draft(path)[0]
    return with_typed(draft, listed, target_at(draft, place), text)


def test_only_the_named_cell_changes(town):
    before = parts(town)
    assert written(town, "Fuels/Gas/Price=600") == {"Fuels!B3": 600}
    sheets = [name for name, content in parts(town).items() if "worksheets" in name and before[name] != content]
    assert len(sheets) == 1


@pytest.mark.parametrize(("change", "expected"), [
    ("Fuels/*/Price=*2", {"Fuels!B2": 580, "Fuels!B3": 1041}),
    ("Fuels/Gas/Price=0.7 SEK/kWh", {"Fuels!B3": 700}),
    ("Tariff/March/Day (SEK/MWh)=800", {"Tariff!B4": 0.8}),
    ("Plants/Wood/Minimum load=", {"Plants!F2": None}),
    ("Plants/Pump/Grant=30%", {"Plants!H1": "Grant (%)", "Plants!H4": 30}),
    ("Plants/Pump/Availability=*0.5", {"Plants!H1": "Availability", "Plants!H4": 0.5}),
    ("Settings/CO2 price=900", {"Settings!A6": "CO2 price (SEK/t)", "Settings!B6": 900}),
    ("Settings/Discount rate=6", {"Settings!B4": 6}),
    ("Fuels/Gas/Price=520.5", {}),
])  # fmt: skip
def test_factors_units_and_what_the_workbook_lacks(town, change, expected):
    assert written(town, change) == expected


def test_a_missing_monthly_sheet_is_added(town):
    assert "Export price" in [
        view.name for view in edited(open_workbook(town), changes_in(town, "Export price/*/*=0.2")).views
    ]
    written(town, "Export price/*/*=0.2")
    assert read_study(town).timeline.export_price == approx(200)


def test_cells_in_percent_and_headers_in_other_units_stay_so(tmp_path):
    book = book_of(small_town())
    book["Plants"]["E1"], book["Plants"]["E2"], book["Plants"]["E3"] = "Size (kW)", 18_000, 60_000
    book["Settings"]["B4"] = 0.04
    for cell in (book["Settings"]["B4"], book["Plants"]["D2"], book["Plants"]["F3"]):
        cell.number_format = "0%"
    book.save(path := tmp_path / "own.xlsx")
    changes = "Settings/Discount rate=6", "Plants/Wood/Efficiency=85%", "Plants/Peaker/Minimum load=10"
    expected = {"Settings!B4": 0.06, "Plants!D2": 0.85, "Plants!F3": 0.1, "Plants!E2": 20_000}
    assert written(path, *changes, "Plants/Wood/Size=20 MW") == expected
    assert read_study(path).settings.discount_rate == approx(6)


def test_text_that_looks_like_a_formula_stays_text(town):
    assert written(town, "Settings/Study name==1+1")["Settings!B6"] == "=1+1"
    assert openpyxl.load_workbook(town)["Settings"]["B6"].data_type == "s"


@pytest.mark.parametrize("formula", ["=2*3", ArrayFormula("C2:C3", "={1;2}")])
def test_a_formula_is_never_written_over(town, formula):
    edit(town, "Fuels", "C1", "CO2")
    edit(town, "Fuels", "C3" if isinstance(formula, str) else "C2", formula)
    edit(town, "Fuels", "C3", 2) if not isinstance(formula, str) else None
    content = parts(town)
    with zipfile.ZipFile(town, "w") as archive:  # as Excel saves it: with the formula's value
        for name, part in content.items():
            archive.writestr(name, re.sub(rb"</f><v ?/>|</f><v></v>", b"</f><v>6</v>", part))
    assert "Fuels!C3" in (said := refused(town, "Fuels/Chips/Price=1", "Fuels/Gas/CO2=200")) and "formula" in said


def test_formulas_that_read_a_changed_cell_are_told_of(town):
    edit(town, "Mine", "A1", "=Fuels!B3*2")
    content = parts(town)
    with zipfile.ZipFile(town, "w") as archive:
        for name, part in content.items():
            archive.writestr(name, re.sub(rb"</f><v ?/>|</f><v></v>", b"</f><v>1041</v>", part))
    assert '"Mine"' in write_changes(town, changes_in(town, "Fuels/Gas/Price=600"))[1][0]
    assert cells(town)["Mine!A1"] == "=Fuels!B3*2"


def test_what_cannot_stand_in_a_cell_is_refused(town, tmp_path):
    assert "must be" in refused(town, "Plants/Wood/Efficiency=90")
    old = write(tmp_path / "old.xlsx", small_town())
    assert "version 2" in refused(old, "Plants/Pump/Grant=30")
    assert written(old, "Fuels/Gas/Price=600") == {"Fuels!B3": 600}
    sheets = hourly(
        {"Heat": [5, 6], "Gas price": [30, 40]},
        Fuels=[row("Gas", Price="Gas price")],
        Plants=[row("Boiler", Type="boiler", Fuel="Gas", Size=9)],
    )
    path = write(tmp_path / "hours.xlsx", sheets)
    assert "Gas price × 2" in refused(path, "Fuels/Gas/Price=*2")
    assert written(path, "Hourly/*/Gas price=*2") == {"Hourly!C2": 60, "Hourly!C3": 80}


def test_what_was_saved_meanwhile_is_not_lost(town):
    changes = changes_in(town, "Fuels/Gas/Price=600")
    seen = {changes[0].target: open_draft(town)[0]}
    book = openpyxl.load_workbook(town)
    book["Fuels"].insert_rows(2)
    book["Fuels"]["A2"], book["Fuels"]["B2"], book["Fuels"]["B4"] = "Oil", 900, 555
    book.save(town)
    with pytest.raises(EditedMeanwhileError, match="555 SEK/MWh"):
        write_changes(town, changes, seen)
    edit(town, "Fuels", "B4", 520.5)
    assert write_changes(town, changes, seen)[0] == [Place("Fuels", 4, 2)]
    assert [fuel.price for fuel in read_study(town).fuels] == [900, 290, 600]


def test_a_workbook_that_is_open_is_left_alone(town):
    before = town.read_bytes()
    town.with_name(f".~lock.{town.name}#").touch()
    with pytest.raises(SaveError, match="open in Excel"):
        write_changes(town, changes_in(town, "Fuels/Gas/Price=600"))
    assert town.read_bytes() == before


@pytest.mark.parametrize(("change", "expected"), [
    ("Heating/Pumps/Grant=30", {"Heating!G1": "Grant (%)", "Heating!G3": 30}),
    ("Heating/Pumps/Investment=*2", {"Heating!E3": 1800, "Heating!E4": 2400}),
    ("Heating/North: Pumps/Efficiency=4", {"Heating!F4": 4}),
    ("Heating/West: Pumps/Investment=500", {"Heating!A5": "Pumps", "Heating!B5": "West", "Heating!E5": 500}),
])  # fmt: skip
def test_rows_for_all_districts_stay_one_row(districts, change, expected):
    assert written(districts, change) == expected


def test_the_weather_of_districts_is_not_written_since_their_heat_use_would_not_follow(districts):
    assert "Heat use" in refused(districts, "Settings/Indoor temperature=19")


def test_typing_in_a_row_for_all_spares_a_district_with_its_own_figure(districts):
    assert list(map(str, typed(districts, Place("Heating", 3, 6), "3.5"))) == ["Heating/Pumps/Efficiency=3.5"]
    assert written(districts, *typed(districts, Place("Heating", 3, 5), "800")) == {"Heating!E3": 800}


@pytest.mark.parametrize(("values", "expected"), [
    ({"2040": 60}, {"Fuels!B2": 50, "Outlook!E2": 75}), ({"2040": "*1.5"}, {"Fuels!B2": 50}),
])  # fmt: skip
def test_a_cell_that_the_outlook_moves_goes_on_moving(tmp_path, values, expected):
    path = pathway(tmp_path, values)
    assert '"Dearer" moves' in refused(path, "Fuels/Gas/Price=50")
    changes = typed(path, Place("Fuels", 2, 2), "50")
    assert "scaled" in outlook_remarks(open_draft(path)[0], changes)[0]
    assert written(path, *changes) == expected
    assert [stage.fuels[0].price for stage in read_study(path).stages] == approx([50, 75])


def test_what_is_typed_follows_the_locale_and_the_old_value_takes_a_change_back(town, monkeypatch):
    monkeypatch.setattr(formats.marks, "decimal", ",")
    place = Place("Fuels", 3, 2)
    assert target_at(open_draft(town)[0], place).text == "520,5"
    listed = typed(town, place, "1,234")
    assert [each.value for each in listed] == [1.234] and typed(town, place, "*1,250")[0].value == "*1.25"
    assert typed(town, place, "520,5", listed) == []
    with pytest.raises(CellError, match="which row"):
        typed(town, Place("Fuels", 3, 1), "Oil")


@pytest.mark.parametrize("name", ["town", "pathway", "districts"])
def test_any_factor_on_an_example_is_written_as_it_was_tried(example, name):
    path, chance = example(name), random.Random(1)
    study = read_study(path)
    offered = [each.change for each in Offers(study).matching("", 10_000) if each.change.value is None]
    wanted = ("Price", "Investment", "Running cost", "Heat", "Cost", "CO2 price", "Heat use")
    numbers = [
        each for each in offered if (each.column or each.row) in wanted and present_value(study, each)[:1].isdigit()
    ]
    texts = [f"{each.target}=*0.9" for each in chance.sample([c for c in numbers if c.sheet != "Heat load"], 5)]
    tried = read_study(path, texts)
    assert written(path, *texts)
    for one, other in zip(read_study(path).stages, tried.stages, strict=True):
        assert [each.price for each in one.fuels] == approx([each.price for each in other.fuels])
        assert [each.investment or 0 for each in one.plants] == approx([each.investment or 0 for each in other.plants])


def test_futures_share_out_the_probability(town):
    assert keep_future(town, "=Dear", changes_in(town, "Fuels/Gas/Price=*2"), 40) == "=Dear"
    book = openpyxl.load_workbook(town)
    book["Futures"]["B2"] = 0.6
    book["Futures"]["B2"].number_format = book["Futures"]["B4"].number_format = "0%"
    book["Futures"]["A3"].data_type = book["Scenarios"]["A2"].data_type = "s"
    book.save(town)
    assert keep_future(town, "Base", changes_in(town, "Fuels/Gas/Price=*0.5"), 25) == "Base 2"
    found = {each.name: each.probability for each in futures_of(read_study(town))}
    assert found == approx({"Base": 0.45, "=Dear": 0.3, "Base 2": 0.25})
    before = town.read_bytes()
    with pytest.raises(StudyError, match="cannot change Decision"):
        keep_future(town, "None", changes_in(town, "Plants/Pump/Decision=forbid"), 10)
    assert town.read_bytes() == before


@pytest.mark.parametrize("number_format", ["0%", "yyyy-mm-dd"])
def test_a_scenario_is_kept_as_it_was_tried_whatever_the_format_of_its_column(town, number_format):
    book = openpyxl.load_workbook(town)
    page = book.create_sheet("Scenarios")
    page.append(["Scenario", "Sheet", "Row", "Column", "Value"])
    page.column_dimensions["E"].number_format, page.column_dimensions["E"].font = number_format, Font(italic=True)
    book.save(town)
    changes = changes_in(town, "Settings/Discount rate=0.5", "Fuels/Gas/Price=41")
    keep_scenario(town, "Kept", changes)
    keep_future(town, "Future", changes[1:], 20)
    study = read_study(town)
    kept = changed(study, scenarios_of(study.draft)["Kept"])
    assert (kept.settings.discount_rate, kept.fuels[1].price) == (0.5, 41)
    assert futures_of(study)[1].study.fuels[1].price == 41
    assert openpyxl.load_workbook(town)["Scenarios"]["E2"].font.italic
    assert_sound(town)


def test_a_catalogue_row_in_a_column_of_percentages_is_not_a_hundred_times_too_large(town):
    book = openpyxl.load_workbook(town)
    book["Plants"].column_dimensions["F"].number_format = "0%"
    book.save(town)
    terms = terms_of(open_draft(town)[0], exchange_rate=11, inflation=2)
    add_entry(town, entry_named("Industrial waste heat"), terms, Choice(own={"Minimum load": 0.8}))
    assert read_study(town).plants[-1].minimum_load == approx(0.8)


def test_a_list_with_a_comma_is_not_kept_as_a_decimal(tmp_path):
    path = pathway(tmp_path, {"2040": 60})
    keep_scenario(path, "Named", changes_in(path, "Settings/Study name=1,2"))
    assert scenarios_of(open_draft(path)[0])["Named"][0].value == "1,2"


@pytest.mark.parametrize(("mark", "text", "size"), [
    (",", "19.500 kW", 19.5), (",", "19,500 MW", 19.5), (".", "19,500 kW", 19.5), (".", "19.125 MW", 19.125),
])  # fmt: skip
def test_a_number_typed_with_its_unit_follows_the_locale_too(town, monkeypatch, mark, text, size):
    monkeypatch.setattr(formats.marks, "decimal", mark)
    assert written(town, *typed(town, Place("Plants", 2, 5), text)) == {"Plants!E2": size}
