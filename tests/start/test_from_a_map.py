"""The guided start with a map in place of typed districts."""

import shutil
from dataclasses import replace

import pytest
from pytest import approx

from solver import read_study
from solver.catalogue.districts import Area
from solver.catalogue.terms import MissingAnswerError
from solver.cli.run import run_command
from solver.places.making import MapStoppedError, town_of
from solver.places.options import MapOptions
from solver.places.remarks import Kind, Remark
from solver.places.remembered import Saving
from solver.places.saving import save_town
from solver.start.answers_file import read_answers
from solver.start.first_study import first_study, write_first_study
from templates.invented_town import BUILDINGS_FILE, STREETS_FILE
from templates.map_example import map_workbook
from tests.mapped import FOLDER

ANSWERS = FOLDER / "map.toml"


def answers_with(folder, old, new):
    for name in (BUILDINGS_FILE, STREETS_FILE):
        shutil.copy(FOLDER / name, folder)
    (folder / "a.toml").write_text(ANSWERS.read_text(encoding="utf-8").replace(old, new), encoding="utf-8")
    return folder / "a.toml"


def test_the_shipped_example_is_what_its_answers_and_files_give(tmp_path, example):
    (tmp_path / "new.xlsx").write_bytes(map_workbook())
    new, shipped = read_study(tmp_path / "new.xlsx"), read_study(example("map"))
    assert new.settings == shipped.settings and new.rows == shipped.rows, "run python -m templates"
    assert new.shapes.bounds == approx(shipped.shapes.bounds, abs=1) and "invented" in shipped.title


def test_the_same_map_again_changes_no_row_of_a_first_study(tmp_path):
    own = {"retrofits": ("roof-insulation",), "pace": 9, "winter_supply": 80, "return_temperature": 40, "inflation": 5}
    given, path = replace(read_answers(ANSWERS), **own), tmp_path / "a.xlsx"
    made = write_first_study(given, path)
    before = read_study(path)
    assert before.retrofits and str(Remark(Kind.NO_HEAT, 108, ())) in made.notes
    save_town(given.mapped, path, Saving())
    assert read_study(path).rows == before.rows


def test_todays_heating_is_taken_from_the_answers_where_the_files_do_not_tell(tmp_path):
    given = read_answers(answers_with(tmp_path, "[map]", '[map]\nheating = "none"'))
    assert any("gas is assumed" in each for each in first_study(given).notes)
    told = replace(given, heating_today="gas=60, oil=40")
    assert {tuple(area.today.items()) for area in told.areas} == {(("gas-boiler", 60), ("oil-boiler", 40))}


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ('"heat (kWh)"', '"warmth"', "Answer with heat, under [map], in a.toml"),
        ("streets =", "stret =", 'There is no key "map.stret". Did you mean "streets"'),
        ('buildings = "', '# buildings = "', "map.buildings is needed."),
        ("[map]", 'heating_today = "gas=60"\n[map]', "Answer with heating_today in a.toml"),
        ("[map]", '[map]\ntoday = "gas=100"', "above the first [table]"),
    ],
)
def test_a_doubt_names_the_key_that_settles_it(tmp_path, capsys, old, new, said):
    assert run_command(["start", str(answers_with(tmp_path, old, new)), "-o", str(tmp_path / "a.xlsx")]) == 2
    assert said in capsys.readouterr().err and not (tmp_path / "a.xlsx").exists()


def test_a_map_and_typed_districts_are_not_mixed():
    with pytest.raises(MissingAnswerError, match="either a map or districts"):
        first_study(replace(read_answers(ANSWERS), districts=(Area(name="East"),)))


def test_a_town_is_made_again_only_when_its_files_change_and_can_be_stopped(tmp_path):
    options = MapOptions(shutil.copyfile(FOLDER / BUILDINGS_FILE, tmp_path / "b.geojson"), heat="heat (kWh)")
    with pytest.raises(MapStoppedError):
        town_of(options, lambda: True)
    first = town_of(options)
    assert town_of(options) is first and len(town_of(replace(options, districts=3)).shapes.districts) == 3
    lines = options.buildings.read_text(encoding="utf-8").splitlines()
    options.buildings.write_text("\n".join([lines[0], *lines[11:]]), encoding="utf-8")
    assert town_of(options).buildings == first.buildings - 10


def test_the_example_comes_with_its_two_files_and_replaces_none(tmp_path):
    (tmp_path / STREETS_FILE).write_text("mine")
    assert run_command(["new", str(tmp_path / "a.xlsx"), "--example", "map"]) == 0
    assert (tmp_path / BUILDINGS_FILE).read_bytes() == (FOLDER / BUILDINGS_FILE).read_bytes()
    assert (tmp_path / STREETS_FILE).read_text() == "mine" and (tmp_path / "invented-town-streets 2.geojson").exists()
