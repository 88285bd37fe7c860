import json
import signal
import subprocess
import sys
from pathlib import Path

import openpyxl
import pypdf
import pytest
from pytest import approx

import solver
from solver.analysis.solving import Outcome
from solver.analysis.thresholds import BreakEven
from solver.cli import solving
from solver.cli.run import run_command, wants_window
from solver.report.payloads.plan import json_text, outcome_json
from solver.report.words.break_evens import short_verdict
from solver.report.words.steps import advice_by_year
from solver.results.steps import steps_of
from tests.support import row, small_town, write

MAIN = Path(__file__).parents[2] / "main.py"


@pytest.fixture
def run(capsys):
    def command(*words):
        code = run_command([str(word) for word in words])
        out, err = capsys.readouterr()
        return code, json.loads(out) if "--json" in words else out, err

    return command


def test_solve_prints_a_summary_and_writes_nothing(run, example, tmp_path):
    code, out, _ = run("solve", example("malmo"))
    plan = solver.solve(solver.read_study(example("malmo")))
    assert (
        code == 0 and not any(steps_of(plan)) and out.startswith(advice_by_year(plan)[None]) and "11,818.5 MSEK" in out
    )
    assert [path.name for path in tmp_path.iterdir()] == ["malmo.xlsx"]


@pytest.mark.parametrize("name", ["malmo", "pathway"])
def test_the_json_is_what_the_library_would_write(example, name):
    answer = outcome_json(Outcome("optimal", solver.solve(solver.read_study(example(name)))))
    assert json_text(answer) == json.dumps(answer)


def test_the_json_of_solve(run, example):
    _, answer, _ = run("solve", example("malmo"), "--set", "Retrofits/Attic insulation/Decision=force", "--json")
    assert answer["status"] == "optimal" and isinstance(answer["life_cycle_cost"], int)
    assert answer["bound"] <= answer["life_cycle_cost"] and answer["co2"] == 0
    assert answer["retrofits"] == [{"name": "Attic insulation", "thickness": 0.05, "share": 1}]
    assert answer["new_size"] == {"Gas turbine": 0, "Night heat store": 0}
    low = answer["dispatch"][1]
    assert (low["month"], low["period"], low["plants"]["CHP"]) == (1, "Low", 48) and "time" not in low
    assert (low["purchase"], low["marginal_heat"], low["marginal_electricity"]) == approx((205.7, 107.5, 142), abs=0.05)


@pytest.mark.parametrize(("change", "code", "status", "words"), [
    ("Plants/Coal/Size=-1", 2, None, "Plants!D7"),
    ("Heat load/February/Heat=900", 3, "infeasible", "MW in February"),
    ("Settings/Time limit=0.001", 4, "stopped", "Time limit"),
])  # fmt: skip
def test_exit_codes(run, example, change, code, status, words):
    found, answer, err = run("solve", example("malmo"), "--set", change, "--json")
    assert (found, answer.get("status")) == (code, status) and words in err


def test_new_never_overwrites_and_check_lists_problems(run, tmp_path):
    assert run("new", tmp_path / "a.xlsx")[0] == 0
    code, _, err = run("check", tmp_path / "a.xlsx")
    assert code == 2 and "Settings!B8" in err
    assert run("new", tmp_path / "a.xlsx", "--example", "malmo")[0] == 2
    assert run("new", tmp_path / "b.xlsx", "--example", "malmo")[0] == 0
    assert run("check", tmp_path / "b.xlsx")[:2] == (0, "No errors, and no warnings.\n")


def test_check_also_finds_what_is_wrong_with_a_scenario(run, example):
    book = openpyxl.load_workbook(path := example("malmo"))
    book["Scenarios"]["C5"] = "Atic insulation"
    book.save(path)
    assert run("solve", path)[0] == 0
    code, _, err = run("check", path)
    assert code == 2 and "Scenarios!C5" in err
    code, answer, err = run("scenarios", path, "--json")
    assert code == 0 and [each["status"] for each in answer["scenarios"]][:3] == ["optimal", "stopped", "optimal"]


@pytest.mark.parametrize(
    ("words", "key", "sheet"),
    [
        (["break-even"], "options", "Break-even"),
        (["scenarios"], "scenarios", "Scenario results"),
        (["what-if", "Plants/Pump/Decision=forbid"], "what_if", "What if"),
        (["tornado"], "swings", "Tornado"),
        (["sweep", "--vary", "Fuels/Gas/Price=20:60:2", "--vary", "Settings/CO2 price=0;90"], "points", "Sweep"),
        (["front", "--points", "3"], "front", "Cost and CO2"),
    ],
)
def test_each_analysis_gives_json_and_a_sheet_with_a_chart(run, tmp_path, words, key, sheet):
    sheets = small_town()
    del sheets["Plants"][0]["Minimum load (%)"]
    sheets["Fuels"] = [fuel | row(CO2=co2) for fuel, co2 in zip(sheets["Fuels"], (10, 200), strict=True)]
    sheets["Scenarios"] = [row(Scenario=f"At {n}", Sheet="Fuels", Row="Gas", Column="Price", Value=n) for n in (9, 900)]
    path = write(tmp_path / "town.xlsx", sheets)
    code, answer, _ = run(words[0], path, *words[1:], "-o", path, "--json")
    assert code == 0 and len(answer[key]) >= 3
    assert openpyxl.load_workbook(path)[sheet]._charts


def test_the_report(run, example, tmp_path):
    book = openpyxl.load_workbook(path := example("malmo"))
    book["Plants"]["A5"] = "<b>Å & $a_b^$"
    book.save(path)
    assert run("solve", path, "--pdf", tmp_path / "report.pdf")[0] == 0
    pages = pypdf.PdfReader(tmp_path / "report.pdf").pages
    text = " ".join(" ".join(page.extract_text() for page in pages).split())
    for words in (
        "Recommendation",
        "11,800 MSEK",
        short_verdict(BreakEven(solver.read_study(path).retrofits[0], False, 0.23)),
        "Store allowed",
        "Assumptions",
        "<b>Å & $a_b^$",
    ):
        assert words in text
    assert len(pages) <= 8 and sum(len(page.images) for page in pages) == 1


def test_import_asks_by_naming_the_flag(run, tmp_path):
    (tmp_path / "a.csv").write_text("Time;Load\n" + "".join(f"01/02/2024 {hour}:00;{hour}\n" for hour in range(24)))
    code, _, err = run("import", tmp_path / "a.csv", "--column", "Load")
    assert code == 2 and "--dates" in err
    _, answer, _ = run("import", tmp_path / "a.csv", "--column", "Load", "--dates", "mdy", "--json")
    assert (answer["hours"], answer["mean"], answer["filled"]) == (24, 11.5, 0)


def test_an_unexpected_error_is_logged_not_shown(run, example, tmp_path, monkeypatch):
    monkeypatch.setattr(solving, "read_study", lambda *_: 1 / 0)
    code, _, err = run("solve", example("malmo"))
    assert code == 1 and "Traceback" not in err and "heatplan.log" in err
    assert "ZeroDivisionError" in (tmp_path / "heatplan.log").read_text()


def test_commands_load_neither_qt_nor_matplotlib(example, tmp_path):
    command = [
        sys.executable,
        "-X",
        "importtime",
        MAIN,
        "solve",
        example("malmo"),
        "--break-even",
        "-o",
        tmp_path / "r.xlsx",
    ]
    loaded = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    assert "pulp" in loaded and "PySide6" not in loaded and "matplotlib" not in loaded


@pytest.mark.skipif(sys.platform == "win32", reason="sends a signal")
def test_ctrl_c_keeps_what_a_batch_has_finished(example):
    command = [
        sys.executable,
        MAIN,
        "sweep",
        example("malmo"),
        "--vary",
        "Fuels/Oil/Price=1:99:5000",
        "--json",
        "--log",
    ]
    with subprocess.Popen(
        [*command, "-o", example("malmo")], stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    ) as process:
        next(line for line in process.stderr if line.startswith("Sweeping") and ": 0 of" not in line)
        process.send_signal(signal.SIGINT)
        statuses = [point["status"] for point in json.loads(process.communicate()[0])["points"]]
    assert "optimal" in statuses and statuses[-1] == "stopped"


def test_what_opens_the_window():
    assert wants_window([]) and wants_window(["town.xlsx"])
    assert not any(map(wants_window, (["solve"], ["--help"], ["slove"], ["slove", "town.xlsx"])))


def test_the_public_api_is_what_was_promised():
    promised = (
        "Control HeatplanError NoPlanError Plan Problem Progress SaveError SolverError Study StudyError __version__ "
        "read_study solve write_results"
    )
    assert set(solver.__all__) >= set(promised.split())


def test_a_quick_report_leaves_out_what_was_not_asked_for(run, example, tmp_path):
    words = ("solve", example("malmo"), "--pdf", tmp_path / "report.pdf", "--quick", "--json")
    assert not {"options", "scenarios"} & set(run(*words)[1])
    assert "Recommendation" in pypdf.PdfReader(tmp_path / "report.pdf").pages[0].extract_text()
    assert {"options", "scenarios"} <= set(run(*words, "--scenarios", "--break-even")[1])
