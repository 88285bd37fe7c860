"""The districts command, and what it saves."""

import json

import openpyxl
from pytest import approx

from solver import read_study
from solver.cli.run import run_command
from solver.report.pages.districts.overview import district_money
from solver.report.words.firmness import firmness_text
from solver.workbook.opened import open_workbook
from tests.district_studies import boilers, district, network, town
from tests.support import flat, write


def study(folder):
    districts = [district(Mains=100_000), district("Edge <b>", Mains=400_000)]
    sheets = town(boilers(), network(Fixed_investment="Mains"), Districts=districts)
    return str(write(folder / "study.xlsx", sheets))


def test_json(tmp_path, capsys):
    assert run_command(["districts", study(tmp_path), "--json", "--test", "centre"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert [each["verdict"] for each in found["districts"]] == ["District heat.", "Keeps Boilers."]
    assert found["districts"][0]["stages"][0]["heat_cost"]["Centre: Network"]["total"] == approx(20 + 100_000 / 8760)
    assert sum(each["co2"] for each in found["town"][0]["carriers"]) == approx(found["co2"])
    assert [(each["extra_cost"], each["pipe_cost"]) for each in found["firmness"]] == [(162_800, 262_800)]


def test_the_workbook_sorts_and_opens_again_with_the_firmness(tmp_path, capsys):
    path = study(tmp_path)
    warned = read_study(path).warnings
    assert run_command(["districts", path, "--firmness", "-o", path, "--pdf", str(tmp_path / "a.pdf"), "--quick"]) == 0
    printed = " ".join(capsys.readouterr().out.split())
    page = openpyxl.load_workbook(path)["District verdicts"]
    assert [line[0].value for line in page[page.auto_filter.ref]] == ["District", "Centre", "Edge <b>"]
    opened = open_workbook(tmp_path / "study.xlsx")
    assert len(opened.findings.firmness) == 2 and opened.study.warnings == warned
    (turning,) = (each for each in opened.findings.firmness if each.turn.to.option == "Network")
    assert turning.turn.factor < 1 and firmness_text(turning, district_money(opened.findings.plan)) in printed


def test_an_unknown_district_and_a_study_with_none_are_refused(tmp_path, capsys):
    assert run_command(["districts", study(tmp_path), "--test", "Nowhere"]) == 2
    assert run_command(["districts", str(write(tmp_path / "none.xlsx", flat(power=1)))]) == 2
    said = capsys.readouterr().err
    assert 'has no "Nowhere"' in said and "The study has no districts" in said
