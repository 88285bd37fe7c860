import json

import docx
import openpyxl
import pypdf
import pytest
from pytest import approx

from solver.analysis import optimum
from solver.cli.run import run_command
from solver.report.words.robust import steering_text
from solver.workbook.opened import open_workbook
from solver.workbook.xlsx.package import Package
from tests.facts import KEUR
from tests.futures import GAS, SUN, gas_town, with_futures
from tests.support import sheet_text, write


@pytest.fixture
def town(tmp_path):
    return write(tmp_path / "town.xlsx", gas_town())


@pytest.fixture
def answer(capsys):
    def command(*words, code=0):
        assert run_command([*map(str, words), "--json"]) == code
        return json.loads(capsys.readouterr().out)

    return command


def test_the_json_has_the_keys_of_solve_and_each_future(answer, town):
    found = answer("robust", town, "--set", "Plants/Sun/Max new size=0", "--set", "Settings/Caution=50")
    assert set(answer("solve", town)) <= set(found) and "plans" not in found
    assert (found["life_cycle_cost"], found["bound"], found["expected_cost"]) == approx((75 * GAS, 75 * GAS, 60 * GAS))
    assert [(f["name"], f["probability"], f["life_cycle_cost"], f["own_best"]) for f in found["futures"]] == [
        ("Base", 50, 30 * GAS, 30 * GAS),
        ("Dear", 50, 90 * GAS, 90 * GAS),
    ]
    assert answer("robust", town, "--compare")["plans"][0]["costs"] == {"Base": 30 * GAS, "Dear": 90 * GAS}


def test_no_regret_measures_reach_the_summary_with_the_scenarios(answer, town):
    answer("solve", town, "-o", town)
    assert "No-regret" not in sheet_text(town, "Summary")
    found = answer("scenarios", town, "-o", town)
    assert (found["scenarios"][1]["held_cost"], found["no_regret"][0]["chosen_in"]) == (90 * GAS, ["Dear"])
    assert "Chosen in some: Sun." in sheet_text(town, "Summary")


def test_a_robust_plan_has_the_sheets_and_the_report_of_any_other(answer, town, tmp_path):
    other = tmp_path / "ordinary.xlsx"
    answer("solve", town, "-o", other, "--pdf", tmp_path / "ordinary.pdf")
    ordinary = set(Package(other.read_bytes()).sheets())
    answer("break-even", town, "-o", town)
    answer("robust", town, "-o", town, "--pdf", tmp_path / "report.pdf", "--future", "dear")
    assert set(Package(town.read_bytes()).sheets()) == ordinary | {"Many futures"}
    report = " ".join(" ".join(page.extract_text().split()) for page in pypdf.PdfReader(tmp_path / "report.pdf").pages)
    for text in (sheet_text(town, "Summary"), report):
        assert "Build Sun" in text and 'are those in "Dear"' in text
    saved = open_workbook(town).findings
    assert (saved.plan.life_cycle_cost, saved.robust.objective) == approx((30 * GAS, SUN)) and saved.break_evens

    answer("solve", town, "-o", town)
    assert "Build Sun" not in sheet_text(town, "Summary") and open_workbook(town).findings.robust
    book = openpyxl.load_workbook(town)
    book["Futures"]["B2"], book["Futures"]["B3"] = 90, 10
    book.save(town)
    assert open_workbook(town).findings.robust is None


def test_bad_futures_are_refused_by_robust_but_not_by_solve(answer, town):
    assert "Dear" in answer("robust", town, "--future", "Deer", code=2)["problems"][0]["message"]
    write(town, with_futures(gas_town(), Base=50, Dear=40))
    assert answer("robust", town, code=2)["problems"][0]["cell"] == "Futures!B2"
    assert answer("solve", town)["status"] == "optimal"


def test_one_time_limit_covers_the_plan_and_each_futures_own_best(town, answer, monkeypatch):
    runs, run_model = [], optimum.run_model

    def watched(question, control, method):
        runs.append((control._deadline, method))
        return run_model(question, control, method)

    monkeypatch.setattr(optimum, "run_model", watched)
    found = answer("robust", town, "--method", "direct")
    (joint, method), *later = runs
    assert method == "direct" and all(each["own_best"] for each in found["futures"])
    first, second = (deadline for deadline, _ in later[:2])
    assert joint < first == second


def test_a_future_of_probability_0_that_steers_is_told_everywhere(answer, town, tmp_path):
    write(town, gas_town(0, Caution=50))
    found = answer("robust", town, "-o", town, "--docx", report := tmp_path / "report.docx")
    assert (found["steered_by"]["futures"], found["steered_by"]["extra_cost"]) == (["Dear"], SUN - 30 * GAS)
    paper = " ".join(each.text for each in docx.Document(report).paragraphs)
    fact, *_ = steering_text(open_workbook(town).findings.robust, KEUR).partition(". ")
    for text in (sheet_text(town, "Summary"), sheet_text(town, "Many futures"), paper):
        assert '"Dear"' in fact and fact in text
    assert "steered_by" not in answer("robust", town, "--set", "Settings/Caution=0")
