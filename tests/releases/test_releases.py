"""Programs written for earlier releases, and workbooks saved by release 2.0, go on working.

`workbook/release-2` holds our examples as that release saved them into themselves: the town after `solve`,
`break-even`, `scenarios`, `tornado` and `sweep`; the districts after `districts --firmness`; and the pathway after
`scenarios` and `robust`.
"""

import os
import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest
from openpyxl.utils.cell import coordinate_to_tuple
from pytest import approx

from solver import read_study, solve
from solver.cli.run import run_command
from solver.workbook.opened import open_workbook
from tests.support import course, filled_cells, flat, row, slow, staged, write
from tests.workbook.test_saving import assert_sound

ROOT = Path(__file__).parents[2]
SAVED = ROOT / "tests" / "workbook"
ANALYSES = {
    "town": ["Break-even", "Scenario results", "Tornado", "Sweep"],
    "districts": ["Firmness"],
    "pathway": ["Scenario results"],
}


def run(*words):
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    done = subprocess.run([sys.executable, *words], cwd=ROOT, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done


@pytest.mark.parametrize(("release", "study"), [(1, "town"), (2, "districts")])
@pytest.mark.slow
def test_a_program_written_for_a_release_still_runs(release, study):
    run(Path(__file__).with_name(f"script_{release}.py"), SAVED / f"release-{release}" / f"{study}.xlsx")


def test_an_edit_in_python_reaches_every_stage_and_keeps_the_rest_of_the_outlook(tmp_path):
    """8,760 MWh a year of gas at 10 and then 30, for a year each. Then it pays 5 for its 1 t of CO2 too, or costs 7."""
    sheets = flat(
        heat=1,
        settings=staged("2030, 2031", 2, CO2_price=5),
        Fuels=[row("Gas", Price=10)],
        Plants=[row("Boiler", Type="boiler", Fuel="Gas", Efficiency=1, Size=2)],
        Outlook=[course("Dearer", "Fuels/Gas/Price", {2031: 30})],
    )
    study = read_study(write(tmp_path / "study.xlsx", sheets))
    [gas], [boiler] = study.fuels, study.plants
    assert solve(replace(study, fuels=[replace(gas, co2=1000)])).life_cycle_cost == approx(8760 * 50)
    assert solve(replace(study, fuels=[replace(gas, price=7)])).life_cycle_cost == approx(8760 * 14)
    other = replace(study, fuels=[gas, replace(gas, name="Wood", price=2)], plants=[replace(boiler, fuel="Wood")])
    assert solve(other).life_cycle_cost == approx(8760 * 4)
    assert solve(study).life_cycle_cost == approx(8760 * 40)


def test_the_callers_own_highs_may_use_two_threads_before_and_after_ours():
    own = "h = highspy.Highs(); h.silent(); h.setOptionValue('threads', 2); h.addVar(0, 1); assert h.run().value == 0"
    ours = "solver.solve(solver.read_study('templates/malmo.xlsx', ['Settings/Solver=HiGHS']))"
    run("-c", "; ".join(["import highspy, solver", ours, own, ours, own]))


def analysed(cells, name):
    """What a sheet holds below its title, mark and remark."""
    return {value for (sheet, place), value in cells.items() if sheet == name and coordinate_to_tuple(place)[0] >= 4}


@pytest.mark.parametrize("name", ["town", slow("districts"), slow("pathway")])
def test_a_workbook_saved_by_release_2_opens_solves_and_saves(tmp_path, name):
    path = Path(shutil.copy(SAVED / "release-2" / f"{name}.xlsx", tmp_path))
    before, fingerprint = filled_cells(path, ANALYSES[name]), read_study(path).source.fingerprint
    assert open_workbook(path).study is not None
    assert run_command(["solve", str(path), "-o", str(path)]) == 0
    assert_sound(path)
    after = filled_cells(path, ANALYSES[name])
    study = read_study(path)
    assert study.source.fingerprint == fingerprint
    for sheet in ANALYSES[name]:
        assert set() < analysed(before, sheet) <= analysed(after, sheet)
        assert "out of date" in after[sheet, "A3"]
    cost = solve(study).life_cycle_cost
    assert run_command(["upgrade", str(path)]) == 0
    assert solve(read_study(path)).life_cycle_cost == approx(cost, rel=3e-5)
