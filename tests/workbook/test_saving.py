import errno
import io
import os
import posixpath
import subprocess
import sys
import zipfile
from pathlib import Path

import openpyxl
import pytest
from lxml import etree
from openpyxl.chart import BarChart, Reference
from openpyxl.comments import Comment
from openpyxl.drawing.image import Image
from openpyxl.styles import Font
from openpyxl.workbook.defined_name import DefinedName
from PIL import Image as Picture
from pytest import approx

from solver import Control, SaveError, read_study, solve, write_results
from solver.analysis.baseline import do_nothing
from solver.analysis.batch import Batch
from solver.analysis.break_even import break_evens
from solver.analysis.findings import Findings
from solver.workbook.results.saving import write_findings
from tests.support import book_of, quick_town, small_town, write


@pytest.fixture
def study(tmp_path):
    return write(tmp_path / "study.xlsx", quick_town())


@pytest.fixture
def plan(study):
    return solve(read_study(study))


def parts(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def edit(path, sheet, cell, value):
    book = openpyxl.load_workbook(path)
    (book[sheet] if sheet in book else book.create_sheet(sheet))[cell] = value
    book.save(path)


def assert_sound(path):
    """What Excel would offer to repair: broken links, untyped or stray parts, repeated ids, styles out of range."""
    found = parts(path)
    trees = {name: etree.fromstring(content) for name, content in found.items() if name.endswith((".xml", ".rels"))}
    types = trees["[Content_Types].xml"]
    typed = [each.get("PartName")[1:] for each in types if each.get("PartName")]
    assert len(typed) == len(set(typed)) and set(typed) <= set(found)
    linked = {"[Content_Types].xml"}
    for name in (name for name in trees if name.endswith(".rels")):
        assert len({each.get("Id") for each in trees[name]}) == len(trees[name])
        targets = (each.get("Target") for each in trees[name] if each.get("TargetMode") != "External")
        linked |= {
            name,
            *(posixpath.normpath(posixpath.join("/", posixpath.dirname(name), "..", t))[1:] for t in targets),
        }
    assert linked == set(found)
    assert all(name in typed for name in found if name.endswith(".xml") and name.startswith("xl/"))
    sheets = trees["xl/workbook.xml"].findall("{*}sheets/{*}sheet")
    assert (
        len({each.get("sheetId") for each in sheets})
        == len({each.get("name").lower() for each in sheets})
        == len(sheets)
    )
    assert all(len(each.get("name")) <= 31 for each in sheets)
    styles = trees["xl/styles.xml"]
    assert all(int(group.get("count")) == len(group) for group in styles if group.get("count"))
    selected = 0
    for tree in (tree for name, tree in trees.items() if name.startswith("xl/worksheets/sheet")):
        numbers = [int(each.get("r")) for each in tree.iter("{*}row")]
        assert numbers == sorted(set(numbers))
        assert all(int(cell.get("s", 0)) < len(styles.find("{*}cellXfs")) for cell in tree.iter("{*}c"))
        selected += any(view.get("tabSelected") in ("1", "true") for view in tree.iter("{*}sheetView"))
    assert selected <= 1


def test_the_results_workbook(malmo, tmp_path):
    write_results(solve(malmo), tmp_path / "results.xlsx")
    assert_sound(tmp_path / "results.xlsx")
    book = openpyxl.load_workbook(tmp_path / "results.xlsx")
    assert book.active.title == "Summary" and "11,818.5 MSEK" in book["Summary"]["A5"].value
    assert book.views[0].firstSheet == book.sheetnames.index("Summary")
    header, january = list(book["Dispatch"].values)[4:6]
    assert dict(zip(header, january, strict=True))["CHP, Low (MW)"] == 48
    assert book["Dispatch"]["B6"].number_format == "#,##0.0"
    costs = [line for line in book["Costs"].values if isinstance(line[4], float)]
    assert sum(line[4] for line in costs[:-1]) == approx(costs[-1][4])
    assert [line[2] for line in book["Retrofit results"].values].count("no") == 13
    charts = {chart.title.tx.rich.p[0].r[0].t: chart for page in book for chart in page._charts}
    assert {"Heat by plant and month", "Electricity by source and month", "Life-cycle cost by kind"} <= set(charts)
    for title, series in ((page.title, series) for page in book for chart in page._charts for series in chart.series):
        sheet, cells = series.val.numRef.f.replace("$", "").split("!")
        assert sheet.strip("'") == title
        assert [cell.value for (cell,) in book[sheet.strip("'")][cells]] == approx(
            [p.v and float(p.v) for p in series.val.numRef.numCache.pt]
        )
    assert solve(read_study(tmp_path / "results.xlsx")).life_cycle_cost == solve(malmo).life_cycle_cost


def test_a_second_save_replaces_the_result_sheets_and_adds_nothing(study, plan):
    write_findings(
        Findings(plan.study, plan, do_nothing(plan, Control()), break_evens=break_evens(plan, Batch())), study
    )
    first = parts(study)
    assert write_results(plan, study) == []
    assert_sound(study)
    assert len(parts(study)) == len(first) and len(parts(study)["xl/styles.xml"]) < 1.3 * len(first["xl/styles.xml"])


def decorated(path):
    book = book_of(quick_town())
    own = book.create_sheet("Summary")
    for line in (["Mine", 260], ["More", 30]):
        own.append(line)
    own["A1"].font, own["A2"].comment = Font(italic=True), Comment("Ask Eva", "me")
    chart, picture = BarChart(), io.BytesIO()
    chart.add_data(Reference(own, 2, 1, 2, 2))
    own.add_chart(chart, "D2")
    Picture.new("RGB", (8, 8), "red").save(picture, "png")
    own.add_image(Image(picture), "D20")
    book.defined_names["mine"] = DefinedName("mine", attr_text="Summary!$B$1")
    book["Fuels"]["B2"] = "=mine+Summary!B2"
    book.save(path)
    return path


@pytest.mark.slow
def test_writing_back_keeps_all_that_libreoffice_saved(tmp_path, plan, libreoffice):
    path = libreoffice(decorated(tmp_path / "mine.xlsx"))
    before, again = parts(path), solve(read_study(path))
    assert again.life_cycle_cost == approx(plan.life_cycle_cost)
    write_results(again, path)
    write_results(again, path)
    assert_sound(path)
    after, indexes = (
        parts(path),
        {"[Content_Types].xml", "xl/workbook.xml", "xl/_rels/workbook.xml.rels", "xl/styles.xml"},
    )
    assert {name for name in before if before[name].replace(b' tabSelected="true"', b"") != after[name]} == indexes
    assert any("media" in name for name in after) and any("comments" in name for name in after)
    book = openpyxl.load_workbook(path)
    assert book["Summary"]["A1"].font.italic and book["Fuels"]["B2"].value.startswith("=") and "Summary (2)" in book
    assert solve(read_study(path)).life_cycle_cost == again.life_cycle_cost

    resaved = libreoffice(path.rename(tmp_path / "resaved.xlsx"))
    write_results(solve(read_study(resaved)), resaved)
    assert_sound(resaved)
    assert openpyxl.load_workbook(resaved).sheetnames == book.sheetnames


def test_macros_stay_in_an_xlsm_and_out_of_an_xlsx(study, tmp_path):
    found = parts(study) | {"xl/vbaProject.bin": b"macros"}
    link = (
        b'<Relationship Id="vba" Type="http://schemas.microsoft.com/office/2006/relationships/vbaProject" '
        b'Target="vbaProject.bin"/>'
    )
    found["xl/_rels/workbook.xml.rels"] = found["xl/_rels/workbook.xml.rels"].replace(b"</Rel", link + b"</Rel")
    with zipfile.ZipFile(tmp_path / "study.xlsm", "w") as archive:
        for name, content in found.items():
            archive.writestr(name, content)
    plan = solve(read_study(tmp_path / "study.xlsm"))
    for name, macros in (("study.xlsm", True), ("results.xlsx", False)):
        write_results(plan, tmp_path / name)
        assert_sound(tmp_path / name)
        saved = parts(tmp_path / name)
        assert ("xl/vbaProject.bin" in saved) == (b"macroEnabled" in saved["[Content_Types].xml"]) == macros


def test_an_edited_study_is_never_overwritten_with_the_old_inputs(study, plan, tmp_path):
    edit(study, "Fuels", "B2", 999)
    edited = study.read_bytes()
    with pytest.raises(SaveError, match="edited since it was solved"):
        write_results(plan, study, overwrite=True)
    assert study.read_bytes() == edited
    write_results(plan, tmp_path / "old.xlsx")
    assert read_study(tmp_path / "old.xlsx").fuels[0].price == 290


def test_work_in_the_planners_own_sheets_since_the_solve_is_kept(study, plan):
    edit(study, "Thoughts", "A1", "later")
    write_results(plan, study)
    assert openpyxl.load_workbook(study)["Thoughts"]["A1"].value == "later"


def test_another_study_or_edited_results_are_not_saved_over(plan, example, tmp_path):
    results = tmp_path / "results.xlsx"
    write_results(solve(read_study(example("malmo"))), results)
    write_results(plan, results)  # results that nobody has worked in
    edit(results, "Fuels", "B2", 999)
    write_results(solve(read_study(written_back := example("malmo"))), written_back)
    for path in (example("town"), results, written_back):
        with pytest.raises(SaveError, match="would be lost"):
            write_results(plan, path)
    write_results(plan, results, overwrite=True)
    assert read_study(results).fuels[0].price == 290


def test_saving_results_again_follows_the_study_unless_the_results_have_been_worked_in(study, plan, tmp_path):
    results = tmp_path / "results.xlsx"
    write_results(plan, results)
    edit(study, "From the study", "A1", 1)
    write_results(plan, results)
    edit(results, "From the results", "A1", 1)
    for _ in range(2):
        write_results(plan, results)
    assert {"From the study", "From the results"} <= set(openpyxl.load_workbook(results).sheetnames)


def test_a_renamed_result_sheet_becomes_the_planners(study, plan):
    write_results(plan, study)
    book = openpyxl.load_workbook(study)
    book["Costs"].title = "Costs in May"
    book.save(study)
    write_results(plan, study)
    assert {"Costs", "Costs in May"} <= set(openpyxl.load_workbook(study).sheetnames)


@pytest.mark.parametrize(("call", "code", "words"), [
    ("os.fsync", errno.ENOSPC, "disk is full"), ("pathlib.Path.replace", errno.EACCES, "open in Excel"),
    ("pathlib.Path.open", errno.EROFS, "folder is read-only"),
])  # fmt: skip
def test_a_failed_save_leaves_the_old_file_whole(study, plan, monkeypatch, call, code, words):
    before, true_open = study.read_bytes(), Path.open

    def fail(*given, **named):
        if call.endswith("open") and "x" not in (given[1:] or [named.get("mode", "r")])[0]:
            return true_open(*given, **named)
        raise OSError(code, os.strerror(code))

    monkeypatch.setattr(call, fail)
    with pytest.raises(SaveError, match=words):
        write_results(plan, study)
    monkeypatch.undo()
    assert study.read_bytes() == before and list(study.parent.iterdir()) == [study]


def test_a_kill_during_the_save_leaves_the_old_file_whole(study):
    before = study.read_bytes()
    script = (
        "import os, sys, solver; os.fsync = lambda _: os._exit(9); p = sys.argv[1]; "
        "solver.write_results(solver.solve(solver.read_study(p)), p)"
    )
    assert subprocess.run([sys.executable, "-c", script, study], cwd=Path(__file__).parents[2]).returncode == 9
    assert study.read_bytes() == before


def test_a_workbook_that_is_open_or_read_only_is_left_alone(study, plan):
    lock = study.with_name(f".~lock.{study.name}#")
    lock.touch()
    with pytest.raises(SaveError, match="open in Excel or another"):
        write_results(plan, study)
    lock.unlink()
    study.chmod(0o444)
    with pytest.raises(SaveError, match="read-only"):
        write_results(plan, study)


def test_names_stay_text(tmp_path, libreoffice):
    book, names = book_of(small_town()), ["=1+1", "<b>x & $a_b$", "_x0041_ '\""]
    for cell, name in zip(book["Plants"]["A"][1:], names, strict=True):
        cell.value, cell.data_type = name.replace("_x", "_x005F_x"), "s"
    book.save(tmp_path / "odd.xlsx")
    write_results(solve(read_study(tmp_path / "odd.xlsx")), tmp_path / "results.xlsx")
    assert_sound(tmp_path / "results.xlsx")
    saved = openpyxl.load_workbook(tmp_path / "results.xlsx")
    formulas = {(page.title, cell.value) for page in saved for line in page for cell in line if cell.data_type == "f"}
    assert {title for title, _ in formulas} == {"Cash flow", "Who pays"}
    assert not any("1+1" in formula for _, formula in formulas)
    page = openpyxl.load_workbook(libreoffice(tmp_path / "results.xlsx"))["New plant and storage"]
    shown = [cell for cell in page["A"] if cell.value in names]
    assert [cell.data_type for cell in shown] == ["s"] * 3
