import io
import zipfile
from dataclasses import replace
from pathlib import Path

import openpyxl
import pytest
from pytest import approx

from solver import StudyError, read_study, solve, write_results
from solver.catalogue.adding import add_entry, terms_of
from solver.catalogue.entries import entry_named
from solver.start.first_study import write_first_study
from solver.study.declaration import DISTRICTS, PLANTS, SHEETS, STORAGE
from solver.study.futures import futures_of
from solver.study.scenarios import scenario_problems
from solver.warning_kinds import Kind
from solver.workbook.inputs.amend import Amendment
from solver.workbook.inputs.contents import Contents
from solver.workbook.inputs.hidden_sheets import TEXTS_SHEET
from solver.workbook.inputs.monthly import write_monthly
from solver.workbook.inputs.read import open_draft
from solver.workbook.inputs.template import HEADER_ROW, study_workbook
from templates import EXAMPLES, template
from templates.reference import reference_page
from templates.sources import all_contents
from tests.start.towns import answers
from tests.support import book_of, small_town

ROOT = Path(__file__).parents[2]


def undated(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist() if not name.startswith("docProps")}


@pytest.mark.parametrize(
    "name", ["blank", "malmo", "town", "pathway", "districts", pytest.param("hourly", marks=pytest.mark.slow)]
)
def test_the_templates_are_current(name):
    assert undated(template(name)) == undated(study_workbook(all_contents()[name])), "run python -m templates"


def test_the_reference_is_current():
    assert (ROOT / "docs/workbook-reference.md").read_text(encoding="utf-8") == reference_page()


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_examples_have_no_problems(example, name):
    study = read_study(example(name))
    assert study.warnings == () and scenario_problems(study) == []


def test_in_the_invented_town_some_things_pay_and_some_do_not(example):
    plan = solve(read_study(example("town")))
    assert [name for name, size in plan.new_size.items() if size] == ["Sewage heat pump", "Hot water tank"]
    assert 0 < len(plan.retrofits) < len(plan.study.retrofits)


def test_the_blank_study_explains_itself_and_says_what_it_needs(example):
    book = openpyxl.load_workbook(example("blank"))
    assert book.sheetnames == ["Start", *(sheet.name for sheet in SHEETS), TEXTS_SHEET.name]
    for page in book.worksheets[2:-1]:
        assert page.freeze_panes == f"B{HEADER_ROW + 1}"
        assert page["A2"].value.startswith("Needed ") and "e.g. " in page.cell(HEADER_ROW - 1, 1).value
        for above, header in zip(page[HEADER_ROW - 1], page[HEADER_ROW], strict=True):
            assert above.value or not header.value or header.value.startswith("More: ")
    assert any("heat pump" in (rule.formula1 or "") for rule in book["Plants"].data_validations.dataValidation)
    with pytest.raises(StudyError) as caught:
        read_study(example("blank"))
    assert [str(problem.place) for problem in caught.value.problems] == ["Settings!B8", "Settings!B9", "Hours"]


def in_view(page):
    folded = {at for each in page.column_dimensions.values() if each.hidden for at in range(each.min, each.max + 1)}
    return [cell.value.partition(" (")[0] for cell in page[HEADER_ROW] if cell.column not in folded]


def test_a_newcomer_sees_eight_columns_of_plants_and_no_word_of_the_paper(example):
    book = openpyxl.load_workbook(example("blank"))
    assert [name for name in in_view(book["Plants"]) if not name.startswith("More: ")] == [
        "Name", "Type", "Fuel", "Size", "Efficiency", "Running cost", "Investment", "Life", "Note",
    ]  # fmt: skip
    settings = {row[0].value: row[1] for row in book["Settings"].iter_rows(min_row=HEADER_ROW + 1)}
    assert settings["Stages"].number_format == "@" and book["Settings"].row_dimensions[settings["Solver"].row].hidden
    assert sum(page.sheet_state == "visible" for page in book) == 12
    for name, cited in (("blank", False), ("town", False), ("malmo", True)):
        assert any(b"paper" in part for part in undated(template(name)).values()) == cited


def test_cells_that_are_not_for_a_type_are_grey(example):
    page = openpyxl.load_workbook(example("blank"))["Plants"]
    rules = {page.cell(HEADER_ROW, min(each.sqref.ranges).min_col).value: each for each in page.conditional_formatting}
    assert rules["Power loss"].rules[0].formula == ['AND(TRIM($B5)<>"",TRIM($B5)<>"extraction CHP")']
    assert len(rules) == sum(bool(column.types) for column in PLANTS.columns)


@pytest.mark.parametrize("name", ["malmo", "town", "pathway", "districts"])
def test_no_input_of_an_example_is_out_of_sight(example, name):
    for page in openpyxl.load_workbook(example(name)).worksheets[2:-1]:
        columns = page.iter_cols(min_row=HEADER_ROW, values_only=True)
        used = {header.partition(" (")[0] for header, *cells in columns if any(c is not None for c in cells)}
        assert used <= (set(in_view(page)) if page.sheet_state == "visible" else {"Month"})


@pytest.mark.parametrize("name", ["blank", "districts", "guided"])
def test_a_dozen_rows_fit_a_laptop_and_unused_columns_are_folded(example, tmp_path, name):
    """Excel at 1366 × 768 has about 330 points for its rows."""
    path = tmp_path / "guided.xlsx" if name == "guided" else example(name)
    if name == "guided":
        write_first_study(answers(), path)
        draft = open_draft(path)[0]
        add_entry(path, entry_named("waste-heat-pump-3"), terms_of(draft, country="elsewhere"))
    book = openpyxl.load_workbook(path)
    for sheet in (each for each in SHEETS if each.name in book and not each.is_settings):
        page = book[sheet.name]
        assert sum(page.row_dimensions[row].height or 15 for row in range(1, HEADER_ROW + 13)) <= 310
        columns = page.iter_cols(min_row=HEADER_ROW, values_only=True)
        used = {header.partition(" (")[0] for header, *cells in columns if any(c is not None for c in cells)}
        grouped = {column.name for column in sheet.columns if column.group}
        assert grouped & set(in_view(page)) == grouped & used
        prompted = {str(rule.sqref) for rule in page.data_validations.dataValidation if rule.prompt}
        cut = [cell.column_letter for cell in page[HEADER_ROW - 1] if "…" in str(cell.value)]
        assert prompted == {f"{letters}{HEADER_ROW - 1}:{letters}{HEADER_ROW}" for letters in cut}


def test_a_group_of_the_planners_own_is_opened_whole_and_stays_a_group(tmp_path):
    book = book_of(small_town())
    book["Plants"].column_dimensions.group("D", "F", hidden=True)
    book.save(path := tmp_path / "own.xlsx")
    amendment = Amendment(*open_draft(path))
    amendment.add_row(PLANTS, {"Name": "New", "Minimum load": 20})
    amendment.save()
    group = openpyxl.load_workbook(path)["Plants"].column_dimensions["D"]
    assert (group.min, group.max, group.outlineLevel, group.hidden) == (4, 6, 1, False)


@pytest.mark.slow
def test_libreoffice_folds_the_same_groups(example, libreoffice):
    amendment = Amendment(*open_draft(path := example("town")))
    amendment.add_row(PLANTS, {"Name": "New", "Last year": 2040, "Ramp": 50, "Bypass": "no"})
    amendment.save()
    ours, theirs = map(openpyxl.load_workbook, (path, libreoffice(path)))
    assert in_view(theirs["Plants"]) == in_view(ours["Plants"])
    rows = [[n for n, row in book["Settings"].row_dimensions.items() if row.hidden] for book in (ours, theirs)]
    assert rows[0] == rows[1]


def test_what_heatplan_adds_comes_into_view(example):
    amendment = Amendment(*open_draft(path := example("blank")))
    amendment.add_row(STORAGE, {"Name": "Pit", "Serves": "heat", "Cycle": "seasonal"})
    amendment.add_row(DISTRICTS, {"Name": "Harbour"})
    amendment.save()
    book = openpyxl.load_workbook(path)
    assert "Cycle" in in_view(book["Storage"]) and not {"Grant", "Loss"} & set(in_view(book["Storage"]))
    assert (book["Districts"].sheet_state, book["Heating"].sheet_state) == ("visible", "hidden")


def test_contents_may_list_the_stages_and_give_a_unit(tmp_path):
    town = all_contents()["pathway"]
    rows = [{key.replace("Size", "Size (kW)"): value for key, value in row.items()} for row in town.tables["Plants"]]
    contents = replace(town, settings={**town.settings, "Stages": [2026, 2032]}, tables={**town.tables, "Plants": rows})
    (tmp_path / "town.xlsx").write_bytes(study_workbook(contents))
    study = read_study(tmp_path / "town.xlsx")
    assert study.plants[0].size == approx(0.055) and [s.settings.co2_price for s in study.stages] == [70, 110]
    years = openpyxl.load_workbook(io.BytesIO(study_workbook(Contents({"Stages": "2027, 2033, 2041"}))))["Outlook"]
    assert in_view(years)[4:] == ["2033", "2041", "Note"]


def test_the_pathway_example_builds_in_more_than_one_stage_and_has_futures(example):
    study = read_study(example("pathway"))
    stages = solve(study).stages
    assert sum(any(size > 0.01 for size in stage.new_size.values()) for stage in stages) > 1
    assert stages[0].size["Coal boiler"] == 55 and stages[2].size["Coal boiler"] == 0
    assert len(futures_of(study)) == 4


@pytest.mark.slow
def test_an_hourly_year_is_summed_into_months(example, tmp_path):
    hours = read_study(example("hourly"))
    write_monthly(hours, tmp_path / "months.xlsx")
    months = read_study(tmp_path / "months.xlsx")
    assert all(each.kind in (Kind.IDLE_CELL, Kind.SLOW_STORE, Kind.NO_HEAT_PEAK) for each in months.warnings)
    assert months.plants[:4] == hours.plants[:4]
    one, other = hours.timeline, months.timeline
    assert other.heat_mw @ other.hours == approx(one.heat_mw.sum())
    assert (other.electricity_mw * other.price) @ other.hours == approx(one.electricity_mw @ one.price)
    assert other.period[3:6] == ("High: cold", "High: usual", "High: mild")
    assert other.hours[3:6].sum() == 21 * 16  # January 2025: 23 weekdays, less 1 and 6 January
    assert max(peak.load_mw for peak in other.max_loads) == one.electricity_mw.max()
    assert solve(months).status == "optimal"


def test_a_workbook_saved_in_format_1_still_opens_whole(tmp_path):
    """format-1.xlsx holds inputs, scenarios and results as the first release saved them. Never make it anew."""
    path = tmp_path / "old.xlsx"
    path.write_bytes((ROOT / "tests/workbook/format-1.xlsx").read_bytes())
    sheets, plan = openpyxl.load_workbook(path).sheetnames, solve(read_study(path))
    assert plan.life_cycle_cost == approx(544_047_320, rel=1e-5)
    assert scenario_problems(plan.study) == [] and plan.study.warnings == ()
    write_results(plan, path)
    assert set(sheets) - set(openpyxl.load_workbook(path).sheetnames) <= {"Chart data"}
