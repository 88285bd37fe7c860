"""A map in a study: its rows, its shapes, and doing it again."""

import base64
import json
import shutil
import subprocess
import zlib

import numpy as np
import openpyxl
import pytest

from solver import read_study, solve
from solver.catalogue.adding import terms_of
from solver.catalogue.districts import fuels_of
from solver.cli.run import run_command
from solver.errors import StudyError
from solver.places.options import MapQuestionError
from solver.places.remarks import Kind
from solver.places.remembered import Saving
from solver.places.rows import by_sheet, town_rows, with_map
from solver.places.saving import save_town
from solver.report.paper.choices import LAW, ReportChoices
from solver.study.provenance.kept_names import kept_names
from solver.study.shapes import pack, unpack
from solver.workbook.inputs.hidden_sheets import MAP_SHEET
from solver.workbook.inputs.report_choices import save_choices
from solver.workbook.inputs.report_sheet import read_choices
from templates.invented_town import SOURCE
from tests.places.towns import BUILDINGS, STREETS, by_hand, houses, invented, kinds, lines, row_of
from tests.support import flat, row, write

SETTINGS = {"Format version": 3, "Currency": "EUR", "Project life": 25, "Discount rate": 3}


def study_at(path, settings=(), **sheets):
    plant = {
        "Fuels": [row("Chips", Price=10)],
        "Plants": [row("Boiler", Type="boiler", Fuel="Chips", Efficiency=1, Size=99)],
    }
    return write(path, flat(heat=1, settings=SETTINGS | dict(settings), **plant) | sheets)


@pytest.fixture
def mapped(tmp_path):
    path = study_at(tmp_path / "town.xlsx")
    save_town(invented(), path, Saving())
    return path


def edit(path, sheet, name, **cells):
    """Types in the row of this name, in a new column if need be. With no cells, deletes all rows that name it."""
    book = openpyxl.load_workbook(path)
    page = book[sheet]
    for line in reversed(
        [line for line in page.iter_rows() if name in [cell.value for cell in line[: 1 if cells else 2]]]
    ):
        if not cells:
            page.delete_rows(line[0].row)
        for column, value in row(**cells).items():
            at = next(
                (cell.column for cell in page[1] if str(cell.value).split(" (")[0] == column), page.max_column + 1
            )
            page.cell(1, at, page.cell(1, at).value or column)
            page.cell(line[0].row, at, value)
    book.save(path)


def rename(path, old, new):
    book = openpyxl.load_workbook(path)
    for cell in (cell for page in book for line in page.iter_rows() for cell in line if cell.value == old):
        cell.value = new
    book.save(path)


def named(rows):
    return {each.name: each for each in rows}


def test_the_command_fills_a_study_whose_plan_connects_the_blocks_and_not_the_farms(tmp_path, capsys):
    path = study_at(tmp_path / "town.xlsx")
    words = [
        "map",
        str(BUILDINGS),
        "--streets",
        str(STREETS),
        "--source",
        SOURCE,
        "--heat",
        "heat",
        "--into",
        str(path),
    ]
    assert run_command([*words, "--json"]) == 0
    answer, study = json.loads(capsys.readouterr().out), read_study(path)
    assert [(d.name, d.buildings, d.heat_use, d.fed_by) for d in study.districts] == [
        (d["name"], d["buildings"], d["heat_use"], d["fed_by"]) for d in answer["districts"]
    ]
    assert {(p.name, p.length, p.fed_by or None) for p in study.pipes} == {
        (p["name"], p["length"], p["fed_by"]) for p in answer["pipes"]
    }
    assert all(pipe.cost > 100 and pipe.loss > 5 for pipe in study.pipes)
    laid = solve(study).stages[0].pipes
    assert laid["Park Avenue: mains"] > 1 and not laid.get("Outlying buildings: mains")


def test_a_question_names_its_flag(tmp_path, capsys):
    assert run_command(["map", str(BUILDINGS), "--heat", "warmth"]) == 2
    assert 'Answer with --heat, such as "use"' in capsys.readouterr().err
    assert run_command(["map", str(BUILDINGS), "--source", "-2.6,51.4"]) == 2
    assert "Answer with --source" in capsys.readouterr().err
    path = study_at(tmp_path / "town.xlsx", {"Currency": "SEK"})
    assert run_command(["map", str(BUILDINGS), "--into", str(path)]) == 2
    assert "Answer with --rate" in capsys.readouterr().err


def test_longer_service_pipes_raise_the_investment_and_a_district_on_a_trunk_has_no_mains(tmp_path):
    terms, found = terms_of(read_study(study_at(tmp_path / "s.xlsx")).draft, country="elsewhere"), []
    for setback in (12, 42):
        (folder := tmp_path / str(setback)).mkdir()
        town = by_hand(folder, houses(row_of(24, y=setback)), lines([(0, 0), (900, 0)]), districts=2)
        rows = town_rows(town, terms)
        found += [next(each.cells["Investment"] for each in rows if each.cells.get("Fuel") == "district heat")]
        pipes = {each.cells["Name"] for each in rows if each.sheet == "Pipes"}
        assert pipes == {each.cells["Fed by"] for each in rows if each.sheet == "Districts"} and len(pipes) == 2
    assert found[1] > 1.3 * found[0]


def test_the_shapes_come_back_to_the_half_metre_and_tell_of_no_single_building(mapped):
    study, made = read_study(mapped), invented().shapes
    assert openpyxl.load_workbook(mapped)[MAP_SHEET.name].sheet_state == "hidden"
    assert (study.shapes.crs, study.shapes.sources) == (made.crs, made.sources)
    for ours, theirs in zip(study.shapes.pipes, made.pipes, strict=True):
        assert np.vstack(ours.lines) == pytest.approx(np.vstack(theirs.lines), abs=0.25)
    assert all(len(each.stretches) <= each.buildings / 5 for each in study.shapes.districts)
    assert len(zlib.decompress(base64.b64decode(study.draft.packed_map))) < 100_000 and len(study.shapes.streets) > 20


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")
def test_shapes_and_the_record_of_what_was_written_survive_libreoffice(tmp_path):
    path = study_at(tmp_path / "town.xlsx")
    save_town(town := invented(districts=120), path, Saving())
    packed = read_study(path).draft.packed_map
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    words = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", tmp_path / "again", path]
    subprocess.run(words, check=True, capture_output=True, timeout=200)
    assert len(packed) > 30_000 and read_study(tmp_path / "again" / path.name).draft.packed_map == packed
    assert Kind.TYPED_KEPT not in kinds(save_town(town, tmp_path / "again" / path.name, Saving()).town)


def test_shapes_follow_renamed_rows_and_leave_with_deleted_ones(mapped):
    rename(mapped, "Park Avenue", "The blocks"), rename(mapped, "Park Avenue: mains", "Block pipes")
    edit(mapped, "Districts", "The blocks", Heat_use=9, Buildings=40)
    rename(mapped, "Meadow View", "x"), rename(mapped, "Works Road", "Meadow View"), rename(mapped, "x", "Works Road")
    edit(mapped, "Districts", "Ashby Green"), edit(mapped, "Heating", "Ashby Green")
    edit(mapped, "Pipes", "Ashby Green: mains")
    shapes, made = read_study(mapped).shapes, named(invented().shapes.districts)
    found = named(shapes.districts)
    assert (found["The blocks"].label, found["The blocks"].fed_by) == (made["Park Avenue"].label, "Block pipes")
    assert found["Works Road"].label == made["Meadow View"].label
    assert len(found) == len(made) - 1 and "Ashby Green: mains" not in named(shapes.pipes)


def test_a_damaged_map_is_no_map_and_no_error(mapped):
    text = pack(invented().shapes)
    assert unpack(text) and not any(
        map(unpack, ("", text[:-40], "ä", base64.b64encode(zlib.compress(b"[1,{}]")).decode()))
    )
    book = openpyxl.load_workbook(mapped)
    book[MAP_SHEET.name]["B2"] = 7
    book.save(mapped)
    assert read_study(mapped).shapes is None


def test_doing_it_again_updates_our_cells_and_keeps_the_planners(mapped):
    rename(mapped, "Park Avenue", "The blocks"), rename(mapped, "Gas boilers", "Gas")
    edit(mapped, "Pipes", "Park Avenue: mains", Cost=777, Grant=30)
    edit(mapped, "Districts", "Works Road", Heat_use=1.5)
    edit(mapped, "Districts", "Ashby Green"), edit(mapped, "Heating", "Ashby Green")
    before = read_study(mapped)
    for _ in range(2):
        said = kinds(save_town(invented(total=2 * invented().heat_use), mapped, Saving()).town)
        after = read_study(mapped)
        districts, pipe = named(after.districts), named(after.pipes)["Park Avenue: mains"]
        assert (pipe.cost, pipe.grant, districts["Works Road"].heat_use, said[Kind.TYPED_KEPT].count) == (
            777,
            30,
            1.5,
            3,
        )
        assert districts["The blocks"].heat_use == pytest.approx(
            2 * named(before.districts)["The blocks"].heat_use, rel=1e-3
        )
        assert (list(districts), list(named(after.heating))) == (
            list(named(before.districts)),
            list(named(before.heating)),
        )
    save_town(invented(), mapped, Saving(typed="reset"))
    assert (
        named(read_study(mapped).districts)["Works Road"].heat_use > 2
        and len(read_study(mapped).districts) == len(districts) + 1
    )


def test_another_cut_replaces_the_rows_but_asks_before_it_drops_what_was_typed(mapped):
    save_town(invented(districts=25), mapped, Saving())
    largest = read_study(mapped).districts[0].name
    edit(mapped, "Districts", largest, Contact="Ann")
    content = mapped.read_bytes()
    with pytest.raises(MapQuestionError, match=r"Districts![A-Z]\d+") as asked:
        save_town(invented(districts=3), mapped, Saving())
    assert asked.value.option == "typed" and mapped.read_bytes() == content
    save_town(invented(districts=3), mapped, Saving(typed="drop"))
    fresh = study_at(mapped.with_name("fresh.xlsx"))
    save_town(invented(districts=3), fresh, Saving())
    assert set(read_study(mapped).rows) == set(read_study(fresh).rows)


def test_a_scenario_that_names_a_district_which_would_go_stops_the_change(tmp_path):
    change = row(Scenario="Less", Sheet="Districts", Row="Park Avenue", Column="Heat use", Value="*0.8")
    path = study_at(tmp_path / "town.xlsx", Scenarios=[change])
    save_town(invented(), path, Saving())
    content = path.read_bytes()
    with pytest.raises(StudyError, match=r"nothing was changed(.|\n)*Scenarios!.*Park Avenue"):
        save_town(invented(districts=1), path, Saving())
    assert path.read_bytes() == content


def test_the_studys_own_districts_are_untouched_and_keep_their_names(tmp_path):
    own = row("Stoves", District="Park Avenue", Fuel="Chips", Today=100)
    path = study_at(tmp_path / "town.xlsx", Districts=[row("Park Avenue", Heat_use=2)], Heating=[own])
    for _ in range(2):
        assert Kind.OWN_DISTRICTS in kinds(save_town(invented(), path, Saving()).town)
        study = read_study(path)
        assert [each.name for each in study.heating if each.district == "Park Avenue"] == ["Stoves"]
        assert (
            "Park Avenue 2" in named(study.shapes.districts) and len(study.districts) == len(study.shapes.districts) + 1
        )


def test_the_studys_own_heating_for_all_districts_holds_for_the_new_ones(tmp_path):
    own = row("Stoves", District="*", Fuel="Chips", Today=100)
    path = study_at(tmp_path / "town.xlsx", Districts=[row("Old", Heat_use=2)], Heating=[own])
    assert Kind.OWN_HEATING in kinds(save_town(invented(), path, Saving()).town)
    assert len(read_study(path).heating) == len(read_study(path).districts)


def test_heating_for_all_districts_that_names_their_columns_is_refused_with_a_way_out(tmp_path):
    own, old = row("Stoves", District="*", Fuel="Chips", Today="Stoves"), row("Old", Heat_use=2, Stoves=100)
    path = study_at(tmp_path / "town.xlsx", Districts=[old], Heating=[own])
    with pytest.raises(StudyError, match=r'no figures for "Stoves" in Districts.*replace each row for \*'):
        save_town(invented(), path, Saving())
    edit(path, "Heating", "Stoves", District="Old")
    save_town(invented(), path, Saving())
    assert len(read_study(path).districts) == len(invented().shapes.districts) + 1


def test_the_rate_and_todays_heating_are_remembered(tmp_path):
    path, town = study_at(tmp_path / "town.xlsx", {"Currency": "SEK"}), invented(heating="none")
    save_town(town, path, Saving(rate=11, today="oil=70, heat pump=30"))
    rows = read_study(path).rows
    save_town(town, path, Saving())
    assert read_study(path).rows == rows and {each.today for each in read_study(path).heating} == {0, 30, 70}
    with pytest.raises(MapQuestionError, match="add up to 100"):
        save_town(town, path, Saving(today="oil=70"))


@pytest.mark.parametrize(
    "settings, sheets, said",
    [({"Format version": 2}, {}, "Upgrade"), ({}, {MAP_SHEET.name: [{"Mine": 1}]}, "Rename yours")],
)
def test_a_workbook_that_cannot_take_a_map_is_refused(tmp_path, settings, sheets, said):
    with pytest.raises(StudyError, match=said):
        save_town(invented(), study_at(tmp_path / "town.xlsx", settings, **sheets), Saving())


def test_beside_the_catalogues_rows_for_all_districts_only_each_districts_own_figures_are_added(tmp_path):
    systems = [("gas boilers", "Chips"), ("district heat", "district heat"), ("air heat pumps", "electricity")]
    heating = [row(name, District="*", Fuel=fuel, Investment=123, Life=20) for name, fuel in systems]
    heating += [row("gas boilers", District="Old", Today=100)]
    path = study_at(tmp_path / "town.xlsx", Districts=[row("Old", Heat_use=2)], Heating=heating)
    save_town(invented(heating="none"), path, Saving())
    found = named(read_study(path).heating)
    assert (found["Park Avenue: gas boilers"].today, found["Park Avenue: gas boilers"].investment) == (100, 123)
    assert found["Old: district heat"].investment == 123 != found["Park Avenue: district heat"].investment


def test_a_new_workbook_that_was_made_with_its_map_can_take_it_again(tmp_path):
    path = study_at(tmp_path / "town.xlsx")
    rows = town_rows(invented(), terms_of(read_study(path).draft, country="elsewhere"))
    fuels = [row(name, Price=50) for name in ("Chips", *(fuel.name for fuel in fuels_of(rows)))]
    study_at(path, Fuels=fuels, **by_sheet(rows))
    path.write_bytes(with_map(path.read_bytes(), invented(), rows, Saving()))
    count = len(read_study(path).rows)
    assert not {Kind.TYPED_KEPT, Kind.OWN_DISTRICTS} & set(kinds(save_town(invented(), path, Saving()).town))
    assert len(read_study(path).rows) == count


@pytest.mark.parametrize(
    ("country", "chosen", "asked"), [("Germany", False, True), ("", False, False), ("DE", True, False)]
)
def test_a_map_of_a_german_town_includes_the_laws_chapter_unless_choices_are_saved(tmp_path, country, chosen, asked):
    path = study_at(tmp_path / "town.xlsx")
    if chosen:
        save_choices(path, ReportChoices(title="Ours"))
    save_town(invented(), path, Saving(country=country))
    choices, problems = read_choices(path.read_bytes())
    assert (LAW not in choices.left_out, choices.title, problems) == (asked, "Ours" if chosen else "", [])


def test_the_names_that_a_map_gave_are_ours_and_those_of_the_planners_areas_are_not(mapped, tmp_path):
    ours = kept_names(read_study(mapped))
    assert dict(ours["Foundry Road trunk"].blanks) == {"street": "Foundry Road"}
    assert "Outlying buildings" in ours and "Park Avenue" not in ours
    parts = houses(row_of(20), part=["North"] * 10 + ["Centre"] * 10)
    path = study_at(tmp_path / "own.xlsx")
    save_town(by_hand(tmp_path, parts, lines([(0, 0), (500, 0)]), areas="part"), path, Saving())
    study = read_study(path)
    assert {each.name for each in study.districts} == {"North", "Centre"}
    assert not {"North", "Centre"} & kept_names(study).keys()
