import io
import json
import re
import subprocess
import sys
import zipfile
from pathlib import Path

import openpyxl
import pytest
from openpyxl.chart import BarChart, Reference
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.table import Table
from pytest import approx

from solver import StudyError, read_study, solve, write_results
from solver.cli.run import run_command
from solver.study.declaration import SHEETS
from solver.warning_kinds import Kind
from solver.workbook.inputs.read import open_draft
from solver.workbook.inputs.upgrade import upgrade
from solver.workbook.opened import open_workbook
from solver.workbook.xlsx.package import Package
from tests.support import book_of, filled_cells, small_town

HERE = Path(__file__).parent
SAVED = ["format-1.xlsx", "release-1/malmo.xlsx", "release-1/town.xlsx", "release-1/hourly-results.xlsx"]
WIDENED = ("Settings", "Fuels", "Plants", "Buildings", "Retrofits", "Storage", "Scenarios")


def saved(tmp_path, book):
    book.save(tmp_path / "study.xlsx")
    return tmp_path / "study.xlsx"


def copied(tmp_path, name):
    (tmp_path / "old.xlsx").write_bytes((HERE / name).read_bytes())
    return tmp_path / "old.xlsx"


def column(page, name, row=1):
    return next(cell.column for cell in page[row] if str(cell.value).partition(" (")[0] == name)


@pytest.mark.parametrize("name", SAVED)
def test_what_the_first_release_saved_upgrades_with_the_same_answer(tmp_path, name):
    path = copied(tmp_path, name)
    old, before, cells = Package(path.read_bytes()), read_study(path), filled_cells(path, WIDENED)
    assert upgrade(path).warnings == []
    new, after = Package(path.read_bytes()), read_study(path)
    assert solve(after).life_cycle_cost == approx(solve(before).life_cycle_cost, rel=1e-9)
    assert after.draft.version == 3 and after.settings.heating_limit is None
    assert filled_cells(path, WIDENED).items() >= (cells | {("Settings", "B5"): 3}).items()
    edited = {old.sheets()[title] for title in WIDENED if title in old.sheets()}
    edited |= {old.workbook, old.related("styles"), "[Content_Types].xml", "xl/_rels/workbook.xml.rels"}
    parts = set(zipfile.ZipFile(io.BytesIO(old.content)).namelist()) - edited - {old.related("calcChain")}
    assert [part for part in parts if new.read(part) != old.read(part)] == []
    for sheet in (sheet for sheet in SHEETS if sheet.since > 1 or sheet.name in WIDENED):
        assert all(after.draft.tables[sheet].find(each.name) for each in sheet.columns), sheet.name
    assert not upgrade(path).changed and path.read_bytes() == new.content


def test_the_new_cells_are_read_and_look_like_the_templates(tmp_path):
    upgrade(path := copied(tmp_path, "release-1/town.xlsx"))
    book = openpyxl.load_workbook(path)
    plants, at = book["Plants"], column(book["Plants"], "Last year", 4)
    assert "existing Size" in plants.cell(3, at).value and plants.cell(5, at).fill.fgColor.rgb.endswith("FFFBE6")
    assert plants.column_dimensions[plants.cell(4, at).column_letter].hidden
    assert any("extraction CHP" in rule.formula1 for rule in plants.data_validations.dataValidation)
    assert any(
        str(rule.formula1).startswith("'Fuels'!$A$5") for rule in book["Heating"].data_validations.dataValidation
    )
    stages = next(cell for cell in book["Settings"]["A"] if cell.value == "Stages").offset(0, 1)
    assert stages.number_format == "@"
    stages.value, plants.cell(5, at).value = "2026, 2030", 2029
    for name, value in {"Sheet": "Settings", "Row": "CO2 price", "2030": 120}.items():
        book["Outlook"].cell(5, column(book["Outlook"], name, 4), value)
    study = read_study(saved(tmp_path, book))
    assert study.plants[0].last_year == 2029 and study.stages[1].settings.co2_price == 120


@pytest.mark.parametrize("name", ["town", "pathway", "districts"])
@pytest.mark.slow
def test_what_the_second_release_saved_upgrades_without_clutter(tmp_path, name):
    path = copied(tmp_path, f"release-2/{name}.xlsx")
    before, cells = read_study(path), filled_cells(path)
    assert [each.kind for each in upgrade(path).warnings] == [Kind.NO_HOUSEHOLD_FEE] * (name == "districts")
    after, book = read_study(path), openpyxl.load_workbook(path)
    assert after.rows == before.rows and after.settings.residual_value == "straight line"
    kept = filled_cells(path)
    assert [at for at, value in cells.items() if kept[at] != value and "record" not in at[0].lower()] == [
        ("Settings", "B5")
    ]
    assert all(table.find(c.name) for table in after.draft.tables.values() for c in table.sheet.columns)
    assert book["Pipes"].sheet_state == ("visible" if name == "districts" else "hidden")
    plants = book["Plants"]
    for new in ("Must run", "Key"):
        assert plants.column_dimensions[plants.cell(4, column(plants, new, 4)).column_letter].hidden
    assert len(headers := [cell.value for cell in plants[4]]) == len(set(headers))
    assert any("Pipes" in rule.formula1 for rule in book["Outlook"].data_validations.dataValidation)
    assert not upgrade(path).changed


def test_a_planners_own_work_stays_where_it_is(tmp_path):
    book = book_of(small_town())
    own = book.create_sheet("Budget")
    own["A1"], own["A2"] = 5, "=SUM(Plants!E2:E4)"
    own.add_chart(chart := BarChart(), "C3")
    chart.add_data(Reference(own, 1, 1, 1, 2))
    own.defined_names["mine"], book.active = DefinedName("mine", attr_text="Budget!$A$1"), own
    book["Plants"]["J1"], book["Plants"]["K1"], book["Plants"]["J2"] = "Name", "Phone", "Eva"
    book["Plants"]["P30"], book["Settings"]["D9"] = "far below", "checked in May"
    book["Fuels"].add_table(Table(displayName="Prices", ref="A1:B3"))
    book["Storage"].auto_filter.ref = "A1:D2"
    before = filled_cells(path := saved(tmp_path, book))
    upgrade(path)
    after = openpyxl.load_workbook(path)
    assert filled_cells(path).items() >= (before | {("Settings", "B2"): 3}).items()
    assert column(after["Plants"], "Bypass") > 16 and after["Settings"]["A11"].value == "Stages"
    assert after.active.title == "Budget" and "mine" in after["Budget"].defined_names and after["Budget"]._charts
    table = after["Fuels"].tables["Prices"]
    assert table.ref == table.autoFilter.ref == "A1:F3" and table.column_names == [c.value for c in after["Fuels"][1]]
    assert after["Storage"].auto_filter.ref == f"A1:{after['Storage'][1][-1].column_letter}2"


def test_macros_and_the_values_of_formulas_are_kept(tmp_path):
    book = book_of(small_town())
    book["Fuels"]["B2"] = "=COUNT(Plants!E2:Z2)*145"
    package = Package(saved(tmp_path, book).read_bytes())
    fuels = package.sheets()["Fuels"]
    package.replace(fuels, re.sub(rb"</f><v ?(/>|></v>)", b"</f><v>290</v>", package.read(fuels)))
    macros = package.add("xl/vbaProject", "application/vnd.ms-office.vbaProject", b"a macro")
    package.relate(package.workbook, "vbaProject", macros)
    (path := tmp_path / "study.xlsm").write_bytes(package.to_bytes(b""))
    upgrade(path)
    assert Package(path.read_bytes()).read(macros) == b"a macro" and read_study(path).fuels[0].price == 290


@pytest.mark.parametrize(
    ("cells", "said"),
    [
        ({"outlook!A1": "Our view"}, 'outlook!A1: The sheet "outlook" is your own'),
        ({"Plants!H1": "Last year", "Plants!H2": 1500}, 'Plants!H1: The column "Last year" is your own'),
        ({"Storage!E1": "Grant (SEK)"}, 'Storage!E1: The column "Grant .SEK." is your own'),
        ({"Settings!A6": "Stages", "Settings!B6": "draft, final"}, 'Settings!A6: The setting "Stages" is your own'),
        ({"Plants!H1": "Last years", "Plants!H2": 1500}, 'Plants!H1: Nothing was changed.*"Last years"'),
        ({"Heat load!D1": "Day (GWh)", "Heat load!D2": 4}, 'Heat load!D1: The column "Day .GWh." is your own'),
        ({"Settings!B2": 2, "Pipes!A1": "Ours"}, 'Pipes!A1: The sheet "Pipes" is your own'),
        ({"Settings!B2": 4}, "Settings!B2: .* newer heatplan"),
    ],
)
def test_where_a_name_would_change_its_meaning_nothing_is_changed(tmp_path, cells, said):
    book = book_of(small_town())
    for place, value in cells.items():
        name, cell = place.split("!")
        (book[name] if name in book else book.create_sheet(name))[cell] = value
    before = (path := saved(tmp_path, book)).read_bytes()
    with pytest.raises(StudyError, match=said):
        upgrade(path)
    assert path.read_bytes() == before


def test_a_result_that_would_be_read_otherwise_is_not_saved(tmp_path, monkeypatch):
    before = (path := saved(tmp_path, book_of(small_town()))).read_bytes()
    monkeypatch.setattr(
        "solver.workbook.inputs.upgrade._renew_drop_downs", lambda e, _: e.fill("Fuels", {(2, 2): 291.0})
    )
    with pytest.raises(StudyError, match=r"Fuels.*would not be read as it is now"):
        upgrade(path)
    assert path.read_bytes() == before


def test_an_unfinished_study_with_no_version_is_upgraded(tmp_path, capsys):
    town = small_town()
    del town["Settings"]["Format version"], town["Settings"]["Project life (years)"]
    path = saved(tmp_path, book_of(town))
    assert run_command(["upgrade", str(path), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["sheets"] == ["Districts", "Heating", "Pipes", "Outlook", "Futures"]
    assert open_draft(path)[0].version == 3


def test_saved_results_are_still_shown(tmp_path):
    plan = solve(read_study(path := saved(tmp_path, book_of(small_town()))))
    write_results(plan, path)
    upgrade(path)
    assert open_workbook(path).findings.plan.life_cycle_cost == plan.life_cycle_cost


def test_a_kill_during_the_upgrade_leaves_the_workbook_whole(tmp_path):
    before = (path := saved(tmp_path, book_of(small_town()))).read_bytes()
    script = (
        "import os, sys, pathlib; from solver.workbook.inputs.upgrade import upgrade; "
        "os.fsync = lambda _: os._exit(9); "
        "upgrade(pathlib.Path(sys.argv[1]))"
    )
    assert subprocess.run([sys.executable, "-c", script, path], cwd=HERE.parents[1]).returncode == 9
    assert path.read_bytes() == before and upgrade(path).changed
