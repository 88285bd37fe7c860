"""The report: its chapters, its words, and its two writers."""

import json
import re
import zipfile
from dataclasses import replace

import docx
import openpyxl
import pypdf
import pytest
from pytest import approx

from solver import read_study
from solver.analysis.batch import Batch
from solver.analysis.break_even import break_evens
from solver.analysis.findings import Findings
from solver.analysis.firmness import firmness
from solver.analysis.front import front
from solver.analysis.rivals import compared
from solver.analysis.robust import robust_plan
from solver.analysis.scenarios import solve_scenarios
from solver.analysis.sweep import sweep
from solver.analysis.tornado import tornado
from solver.analysis.typical_figures import Uncertain, typical_figures
from solver.analysis.what_if import what_if
from solver.cli.run import run_command
from solver.engine.control import Control
from solver.report.blocks import Table, Text
from solver.report.declared.analyses import ANALYSES
from solver.report.paper import layout
from solver.report.paper.chapters import paper_of
from solver.report.paper.choices import ReportChoices
from solver.report.paper.parts import Exhibit
from solver.report.paper.saving import write_report
from solver.report.words.break_evens import short_verdict
from solver.report.words.notices import short_year_text
from solver.results.cautions import ShortYear
from tests.support import YEAR, course, findings_of, flat, random_study, row, staged, write

JARGON = re.compile(
    r"\w![A-Z]+\d|=\*|/\*|\w / \w|[=×±]|\b(solver|gap|infeasible|feasible|optimal|optimise|bound|binds?|slices?|"
    r"segments|forbid|forbidden|forced?|regret|sweep|tornado|CBC|HiGHS|None|nan|inf|Max \w+|Min \w+)\b(?! of the)"
)
TYPICAL = "Typical figures from a book, table 2.2: Price 20 (15 to 25); CO2 0. Check it."


def village(**more):
    """1 MW of heat. Gas costs 50 a MWh; the sun costs 2 million, and wood 20 a MWh and 9 million."""
    sheets = flat(heat=1, settings={"Format version": 2, "Currency": "EUR", "Discount rate": 0, "Project life": 10})
    return sheets | {
        "Fuels": [row("Gas", Price=50, CO2=200, Note="The 2025 contract"), row("Wood", Price=20, CO2=0, Note=TYPICAL)],
        "Plants": [
            row("Boiler", Type="boiler", Fuel="Gas", Size=2),
            row("Sun", Type="heat source", Investment=2000, Max_new_size=0.5),
            row("Stove", Type="boiler", Fuel="Wood", Investment=9000),
        ],
        "Scenarios": [
            row(Scenario="Dear", Sheet="Fuels", Row="Gas", Column="Price", Value="*3"),
            row(Scenario="Tight", Sheet="Settings", Row="CO2 cap", Value=-1),
        ],
        "Futures": [row(Scenario="Base", Probability=50), row(Scenario="Dear", Probability=50)],
        **more,
    }  # fmt: skip


def chapters(findings, **choices):
    """The words of each."""

    def words(part):
        if isinstance(part, Text):
            return [part.text]
        block = part.block
        if isinstance(block, Table):
            return [part.sentence, block.title, block.note, *map(" | ".join, layout.lines_of(block))]
        return [part.sentence, block.title, block.x_label, block.y_label, *(each.name for each in block.series)]

    paper = paper_of(findings, ReportChoices(**{"left_out": frozenset()} | choices))
    for part in (part for chapter in paper.chapters for part in chapter.parts if isinstance(part, Exhibit)):
        assert part.block.title and re.fullmatch(r"[^a-z ].* .*[^ ]\.", part.sentence), part.sentence
        assert not isinstance(part.block, Table) or sum(layout.column_widths(part.block)) == approx(layout.WIDTH)
    found = {each.title: "\n".join(line for part in each.parts for line in words(part)) for each in paper.chapters}
    plain = (text.split("Warnings for the planner")[0] for title, text in found.items() if title != "Appendix")
    assert [match[0] for text in plain for match in JARGON.finditer(text)] == []
    return found


def pdf_text(path):
    return " ".join(" ".join(page.extract_text() for page in pypdf.PdfReader(path).pages).split())


def test_a_one_year_study_has_only_its_own_chapters_and_figures_worked_by_hand(tmp_path):
    found = chapters(findings_of(tmp_path, village()))
    assert list(found) == [
        "Recommendation", "Proposed resolution", "The town today", "The plan", "How the system runs", "The money",
        "Who pays", "What was turned down", "What the law asks for", "Assumptions and sources",
        "Method and limits", "Appendix",
    ]  # fmt: skip
    gas = YEAR * 50 * 10 / 1000
    assert f"life-cycle cost (kEUR) | {gas:,.0f} | {gas / 2 + 1000:,.0f}" in found["Recommendation"]
    assert "CO2 falls by 50%" in found["Recommendation"] and "Boiler (100%)" in found["The town today"]
    assert "1–5 | 1,000.0 | 1,095.0 | 2,095.0 | 2,190.0 | 95.0" in found["Appendix"]
    assert "not part of the plan: Stove" in found["What was turned down"]
    assert "Fuels | Gas | The 2025 contract" in found["Assumptions and sources"]
    assert found["Assumptions and sources"].endswith("table 2.2.") and TYPICAL in found["Appendix"]
    assert "has not been tested" in found["Method and limits"]


def test_every_analysis_is_told_in_plain_words(tmp_path):
    districts = {
        "Districts": [row("Hill", Heat_use=2)],
        "Heating": [
            row("Stoves", District="Hill", Fuel="Gas", Efficiency=0.5, Today=100),
            row("Pipes", District="Hill", Fuel="district heat", Investment=100),
        ],
    }
    found, batch = findings_of(tmp_path, village(**districts), "Fuels/Wood/Price=*1.5"), Batch(Control())
    study, plan = found.study, found.plan
    made = {
        "break_evens": break_evens(plan, batch),
        "what_if": what_if(study, ["Plants/Sun/Decision=forbid"], Control()),
        "scenarios": solve_scenarios(study, batch, plan),
        "sweep": sweep(study, ["Fuels/Gas/Price=10:150:3"], batch),
        "tornado": tornado(study, batch, 20),
        "front": front(plan, batch, 3),
        "firmness": firmness(plan, batch, []),
        "typical_figures": typical_figures(
            plan, [Uncertain("Plants", "Sun", "Investment", "EUR/kW", 2000, 1000, 9000, True, False)], batch
        ),
        "robust": compared(robust_plan(study, batch, shown=True), batch),
    }
    assert set(made) == {each.name for each in ANALYSES}
    text = chapters(replace(found, **made))
    assert "Wood 50% dearer" in text["Recommendation"] and "Fuels/Wood/Price=*1.5" in text["Appendix"]
    stove = next(each for each in made["break_evens"] if each.row.name == "Stove")
    assert 0 < stove.factor < 1 and f"Stove came closest. {short_verdict(stove)}" in text["What was turned down"]
    assert "With Stoves instead, the plan costs" in text["Appendix"] and "narrowest margin" in text["The districts"]
    for words in (
        "Dear | Gas 3 times as dear", "No plan can meet the need", "Sun ruled out", "Gas at 150 EUR/MWh", '"Gas price"',
        "cuts CO2 from", "Investment of Sun", "is the plan that this report recommends",
    ):  # fmt: skip
        assert words in text["What could change the answer"]
    robust = chapters(replace(found, **made).in_future("Dear"))
    assert 'are those in "Dear"' in robust["Recommendation"]
    before, of_base_plan = robust["What could change the answer"].split("Tests of the base plan")
    for words in ("Stove came closest", "narrowest margin", "Sun ruled out", "cuts CO2 from", '"Gas price"'):
        assert words in of_base_plan and words not in before
    assert f"as a whole {made['robust'].costs[1] / 1e6:.1f} MEUR in today's money" in robust["Recommendation"]
    assert f"expected to be {made['robust'].expected_cost / 1e6:.1f} MEUR" in robust["Recommendation"]


def test_a_pathway_with_a_rule_and_nothing_to_compare_with(tmp_path):
    sheets = village(Outlook=[course("Cap", "Settings/CO2 cap", {2031: 400})])
    sheets["Settings"] = flat(settings=staged("2026, 2031", 10) | {"Currency": "EUR"})["Settings"]
    sheets["Plants"].append(row("Old", Type="boiler", Fuel="Gas", Size=1, Last_year=2030))
    text = chapters(findings_of(tmp_path, sheets))
    assert (
        "Build Sun (0.5 MW) in 2026." in text["The plan in time"]
        and "Retire Old (1 MW) in 2031" in text["Recommendation"]
    )
    assert "The CO2 cap restricts the plan in 2031" in text["The money"] and "2031–2035 |" in text["Appendix"]
    assert "no saving is shown" in text["Recommendation"] and "Plants!" in text["Appendix"]


@pytest.mark.parametrize(("seed", "hours"), [(0, 48), (1, 0), (2, 0), (3, 24)])
def test_any_study_has_a_report(tmp_path, seed, hours):
    text = chapters(findings_of(tmp_path, random_study(seed, hours=hours, on_off=False)))
    assert (short_year_text(ShortYear(hours)).partition(":")[0] in text["Recommendation"]) == bool(hours)


def test_a_study_without_a_plan_recommends_none(tmp_path):
    study = read_study(write(tmp_path / "study.xlsx", village()), ["Settings/CO2 cap=-1"])
    text = chapters(Findings(study, what_if=what_if(study, ["Settings/CO2 cap="], Control())))
    assert text["Recommendation"].startswith("No plan can be recommended") and "The money" not in text
    assert "as follows. Build Sun (0.5 MW)." in text["What could change the answer"]


def test_the_help_in_a_new_workbook_is_no_source(example):
    book = openpyxl.load_workbook(path := example("pathway"))
    note = next(cells[2] for cells in book["Settings"].rows if str(cells[0].value).startswith("Discount rate"))
    note.value += " Set by the council."
    book.save(path)
    sources = chapters(Findings(read_study(path)))["Assumptions and sources"]
    assert re.findall("Settings .*", sources) == ["Settings | Discount rate | Set by the council."]
    assert "Fuels | Wood chips | All that the forests nearby can give." in sources


def test_the_planners_choices_and_text_reach_both_files(tmp_path):
    own = "=1+1 <b>Å & ö</b> {PAGE}\x07\n\nSecond"
    choices = ReportChoices(
        "A <i>title",
        "K & K",
        None,
        frozenset({"Appendix", "How the system runs", "What the law asks for"}),
        {"Next steps": own},
    )
    found = findings_of(tmp_path, village())
    for name in ("a.pdf", "a.docx"):
        write_report(found, choices, tmp_path / name, word=name.endswith("docx"))
    document = docx.Document(tmp_path / "a.docx")
    for text in (pdf_text(tmp_path / "a.pdf"), " ".join(each.text for each in document.paragraphs)):
        assert "A <i>title K & K, " in text and "=1+1 <b>Å & ö</b> {PAGE}" in text and "Appendix" not in text
    assert document.core_properties.author == pypdf.PdfReader(tmp_path / "a.pdf").metadata.author == "K & K"

    def styled(name):
        return [each.text for each in document.paragraphs if each.style.name == name]

    assert styled("toc 1") == [f"{number} {text}" for number, text in enumerate(styled("Heading 1"), 1)]
    assert [each.split(" ", 1)[1] for each in styled("toc 2")] == styled("Heading 2") and "8 Next steps" in styled(
        "toc 1"
    )
    for kind, count in (("Table", len(document.tables)), ("Figure", len(document.inline_shapes))):
        numbers = [int(each.split()[1][:-1]) for each in styled("Caption") if each.startswith(kind)]
        assert numbers == list(range(1, count + 1)) and document.element.xml.count(f"SEQ {kind}") == count > 0
    assert all(table.rows[0]._tr.xpath("w:trPr/w:tblHeader") for table in document.tables)


@pytest.mark.slow
def test_the_word_file_the_pdf_the_workbook_and_the_json_have_the_same_figures(example, tmp_path, capsys, libreoffice):
    files = ["-o", tmp_path / "out.xlsx", "--pdf", tmp_path / "a.pdf", "--docx", tmp_path / "b.docx"]
    assert run_command(list(map(str, ["solve", example("town"), *files, "--quick", "--json"]))) == 0
    answer = json.loads(capsys.readouterr().out)
    cost, today = answer["life_cycle_cost"], answer["today"]["life_cycle_cost"]
    exact = f"{cost / 1e6:,.1f} MEUR", f"{answer['co2']:,.0f} t"
    rough = f"{cost / 1e6:,.0f} MEUR", f"{round(answer['co2'], -2):,.0f}"
    figures = [
        f"saves {(today - cost) / 1e6:,.1f} MEUR",
        f"{answer['heat_cost']:.1f} EUR/MWh",
        f"{answer['new_size']['Sewage heat pump']:.1f} MW new",
        f"paid back in {answer['today']['payback_years']:.1f} years",
    ]
    sheet = openpyxl.load_workbook(tmp_path / "out.xlsx")["Summary"]
    opened = libreoffice(tmp_path / "b.docx", "pdf")
    for text, own in (
        (" ".join(str(c) for cells in sheet.values for c in cells), exact),
        (pdf_text(tmp_path / "a.pdf"), rough),
        (pdf_text(opened), rough),
    ):
        assert [each for each in (*figures, *own) if each not in text] == []
    for path in (tmp_path / "a.pdf", opened):
        first, second = (" ".join(page.extract_text().split()) for page in pypdf.PdfReader(path).pages[:2])
        assert "Key figures" in first and "Contents" not in first
        assert "Contents" in second and "6 The money" in second and "(invented) 2" in second


@pytest.mark.slow
def test_the_word_contents_lead_by_the_numbers_that_the_headings_get_and_guess_no_page(tmp_path, libreoffice):
    found = findings_of(tmp_path, village())
    found = replace(found, tornado=tornado(found.study, Batch(Control()), 20))
    for name in ("a.pdf", "b.docx"):
        write_report(found, ReportChoices(), tmp_path / name, word=name.endswith("docx"))
    document = docx.Document(tmp_path / "b.docx")
    entries = [each for each in document.paragraphs if each.style.name.startswith("toc ")]
    headings = [each for each in document.paragraphs if each.style.name.startswith("Heading ")]
    assert "9.1 If prices move" in [each.text for each in entries]
    opened, printed = pdf_text(libreoffice(tmp_path / "b.docx", "pdf")), pdf_text(tmp_path / "a.pdf")
    for entry, heading in zip(entries, headings, strict=True):
        assert entry._p.xpath("w:hyperlink/@w:anchor") == heading._p.xpath("w:bookmarkStart/@w:name")
        assert re.fullmatch(rf"[\d.]+ {re.escape(heading.text)}", entry.text)
        assert opened.count(entry.text) == printed.count(entry.text) == 2, entry.text
    assert not re.search("updateFields|w:dirty", document.settings.element.xml + document.element.xml)


@pytest.mark.slow
def test_a_word_report_starts_only_quick_analyses_and_takes_those_that_are_saved(tmp_path, capsys):
    def solve(study, *words):
        assert run_command(list(map(str, [*words, study, "--json"]))) == 0
        return set(json.loads(capsys.readouterr().out))

    word, small = tmp_path / "a.docx", write(tmp_path / "small.xlsx", village())
    assert {"options", "scenarios"} <= solve(small, "solve", "--docx", word)
    hours = write(tmp_path / "hours.xlsx", random_study(0, hours=24, on_off=False))
    assert not {"options", "scenarios"} & solve(hours, "solve", "--docx", word)
    solve(small, "tornado", "-o", small)
    assert "options" not in solve(small, "solve", "--docx", word, "--quick")
    assert "If prices move" in [each.text for each in docx.Document(word).paragraphs]


def test_a_word_file_that_has_been_worked_in_is_not_replaced_unasked(tmp_path, capsys):
    word, study = tmp_path / "a.docx", str(write(tmp_path / "study.xlsx", village()))
    docx.Document().save(word)
    before = word.read_bytes()
    assert run_command(["solve", study, "--docx", str(word)]) == run_command(["solve", study, "--docx", study]) == 2
    assert "--overwrite" in capsys.readouterr().err and word.read_bytes() == before
    assert run_command(["solve", study, "--docx", str(word), "--overwrite", "--quick"]) == 0
    assert b"Recommendation" in zipfile.ZipFile(word).read("word/document.xml")


@pytest.mark.parametrize("terminal", [True, False])
def test_a_terminal_shows_an_input_warning_once(tmp_path, capsys, monkeypatch, terminal):
    monkeypatch.setattr("solver.cli.streams.Output.isatty", lambda _: terminal)
    assert (
        run_command(["solve", str(write(tmp_path / "a.xlsx", village())), "--set", "Settings/Discount rate=0.05"]) == 0
    )
    out, err = capsys.readouterr()
    assert "Warning" in err and ("Warning" in out) != terminal
