"""The languages that ship: each has every sentence, gives the same figures, and leaves only the planner's words."""

import io
import json
import re
import runpy
from collections import Counter
from dataclasses import replace
from pathlib import Path

import docx
import pytest
from babel import Locale
from babel.messages import Message

from solver import read_study
from solver.analysis.baseline import solve_and_compare
from solver.analysis.findings import Findings
from solver.cli.run import run_command
from solver.engine.control import Control
from solver.report.paper.choices import CHAPTERS, ReportChoices
from solver.report.paper.translating import with_names_of
from solver.study.provenance.names import SOURCES
from solver.text import formats
from solver.text.language import _, named, speaking
from solver.text.messages import message
from solver.text.translations import FOLDER, code_of, language_codes, language_of
from solver.workbook.inputs.report_choices import save_choices
from solver.workbook.inputs.report_sheet import read_choices
from templates import EXAMPLES, files_beside, template
from templates.sources import example_texts
from tests.report.whole_town import NO_WORDS, report_texts
from tests.start.test_sound_study import german, made
from tests.support import hourly, row, write

TOOL = runpy.run_path(str(Path(__file__).parents[2] / ".tools" / "languages.py"))
OTHERS = language_codes()[1:]
_UNITS = "kW MW kWh MWh GWh kg kt km ha mK EUR kEUR MEUR HiGHS CBC xlsx UTC SE"
_CELL = re.compile(r"[A-Z][a-z]+(?: [a-z]+)?![A-Z]+\d+")  # the workbook stays in English


@pytest.fixture(scope="module")
def marked():
    return TOOL["marked_texts"]()


@pytest.mark.parametrize("code", OTHERS)
def test_every_marked_text_has_a_translation(marked, code):
    catalog = TOOL["read"](FOLDER / f"{code}.po")
    assert TOOL["faults"](marked, catalog) == []
    copied = [each.id for each in catalog if each.id == each.string and re.search(r"\b(the|of|and|is)\b", str(each.id))]
    assert copied == []


def test_no_sentence_has_the_same_translation_in_two_languages():
    catalogs = [TOOL["read"](FOLDER / f"{code}.po") for code in OTHERS]
    texts = Counter(
        str(each.string) for catalog in catalogs for each in {m.string: m for m in catalog if m.id}.values()
    )
    shared = (text for text, count in texts.items() if count > 1)
    assert [text for text in shared if len(re.findall(r"[^\W\d]{3,}", re.sub(r"\{\w+\}", "", text))) > 2] == []


@pytest.mark.parametrize(
    ("translated", "fault"),
    [
        (None, "missing"),
        (Message("{a} is shut", " "), "empty"),
        (Message("{a} is shut", "{a} ist zu", flags=["fuzzy"]), "fuzzy"),
        (Message("{a} is shut", "{b} ist zu"), "other blanks"),
        (Message("{a} is shut", "ist zu"), "other blanks"),
        (Message("{a} is shut", "{a ist zu"), "a brace without its pair"),
        (Message("{a} is shut", "Zu ist {a}"), ""),
    ],
)
def test_what_is_wrong_with_a_translation(translated, fault):
    assert TOOL["fault_of"](Message("{a} is shut"), translated) == fault


_EXAMPLES = [name if name == "districts" else pytest.param(name, marks=pytest.mark.slow) for name in EXAMPLES]


@pytest.fixture(scope="module", params=["guided start", *_EXAMPLES])
def reports(request, tmp_path_factory):
    """The names that are not ours to translate, and each language's texts by chapter."""
    folder = tmp_path_factory.mktemp("languages")
    if request.param == "guided start":
        study = made(folder, german())
    else:
        (folder / "example.xlsx").write_bytes(template(request.param))
        study = read_study(folder / "example.xlsx")
    findings, texts = Findings(study, *solve_and_compare(study.with_settings(gap=10.0), Control())), {}
    for code in language_codes():
        with speaking(language_of(code)):
            texts[code] = list(report_texts(findings).values())
    typed = [study.source.path.name]
    if request.param == "guided start":
        typed += [study.title, *(each.name for each in study.districts)]
    if request.param == "map":
        streets = json.loads(files_beside("map")["invented-town-streets.geojson"])["features"]
        typed += {each["properties"]["name"] for each in streets if each["properties"].get("name")}
    return typed, texts


def words_in(texts):
    return {word for text in texts for word in re.findall(r"[^\W\d_²³]{2,}", text)}


@pytest.mark.parametrize("code", OTHERS)
def test_no_english_is_left_but_what_the_planner_typed(reports, code):
    typed, texts = reports
    forms = (each.string for each in TOOL["read"](FOLDER / f"{code}.po") if each.id)
    ours = [re.sub(r"\{\w+\}", " ", text) for each in forms for text in ((each,) if isinstance(each, str) else each)]
    months = [name for names in Locale(code).months["stand-alone"].values() for name in names.values()]
    months += Locale(code).days["stand-alone"]["abbreviated"].values()
    known, kept = words_in([*ours, *months, _UNITS]), "|".join(map(re.escape, sorted(typed, key=len, reverse=True)))
    lines = {_CELL.sub("", re.sub(kept, "", text)) for chapter in texts[code] for text in chapter}
    unknown = {word: line for line in lines for word in words_in([line]) - known}
    assert not unknown, "\n".join(f"{word}: {line}" for word, line in unknown.items())


@pytest.mark.parametrize("code", OTHERS)
def test_no_name_or_note_of_an_example_is_left_in_english(reports, code):
    """The test by words would miss one whose words a translation has too, such as `Gas today`."""
    (typed, texts), catalog = reports, TOOL["read"](FOLDER / f"{code}.po")
    text = "\n".join(each for chapter in texts[code] for each in chapter)
    translated = " ".join(str(each.string) for each in catalog)
    english = (re.compile(rf"\b{re.escape(each)}(?!\w)") for each in example_texts() - set(typed))
    assert [each.pattern for each in english if each.search(text) and not each.search(translated)] == []


def figures_in(texts, code):
    """But for those in citations, and the number of a table that is too wide for the page in this language."""
    with speaking(language_of(code)):
        group, decimal = formats.with_marks(",.")
        cited = "|".join(re.escape(_(source)) for source in SOURCES.values())
        continued = _("Table {number} goes on here, with its further columns.").format(number=r"\d+")
    text = "\n".join(each for each in texts if not re.fullmatch(continued, each))
    text = re.sub(rf"{cited}|CO2|§+\s\d+(\D{{1,5}}\d+)?", "", text)
    found = re.findall(rf"\d+(?:{re.escape(group)}\d{{3}})*(?:{re.escape(decimal)}\d+)?", text)
    return Counter(float(each.replace(group, "").replace(decimal, ".")) for each in found)


@pytest.mark.parametrize("code", OTHERS)
def test_the_figures_are_the_same(reports, code):
    """A translation may repeat a figure, write CO2 as a word, or cite the statute otherwise.

    The Appendix is left out, since only in English does it print our Notes as they stand.
    """
    _typed, texts = reports
    for english, other in zip(texts["en"][:-1], texts[code][:-1], strict=True):
        ours, theirs = figures_in(english, "en"), figures_in(other, code)
        assert (english[0], ours - theirs, theirs.keys() - ours.keys()) == (english[0], {}, set())


@pytest.mark.parametrize("robust", [False, True], ids=["own plan", "robust plan"])
def test_a_name_of_ours_is_translated_in_every_analysis(whole_town, robust, monkeypatch):
    """As if we had named every row. The run's changes are printed as they were typed."""
    study = whole_town.study
    rows = [each.name for each in study.rows if hasattr(each, "name")]
    names = [*rows, *(name.rpartition(": ")[2] for name in rows), *(f"{p.building}: {p.part}" for p in study.parts)]
    ours = {name: message(name.replace("Zq", "Xy")) for name in (*names, NO_WORDS["wall"], NO_WORDS["cap"])}
    monkeypatch.setattr("solver.report.paper.translating.kept_names", lambda _study: ours)
    with speaking(language_of("de")):
        chapters = report_texts(whole_town.in_future() if robust else whole_town)
    texts = {text.replace(study.changes[0], "") for chapter in chapters.values() for text in chapter}
    assert not (left := [text for text in texts if any(name in text for name in ours)]), "\n".join(left)


def test_only_a_name_that_we_gave_is_translated(tmp_path):
    keyed = {"Type": "heat source", "Size": 5, "Key": "gas-boiler"}
    plants = [row("Gas boiler", **keyed), row("Old Gas boiler", **keyed), row("Pellet boiler", Type="heat source")]
    sheets = hourly({"Heat": [2, 3]}, Plants=plants, settings={"Format version": 3})
    with speaking(with_names_of(read_study(write(tmp_path / "a.xlsx", sheets)), language_of("sv"))):
        assert [named(each["Name"]) for each in plants] == ["Gaspanna", "Old Gas boiler", "Pellet boiler"]
        assert "Gaspanna" in _("{row} may close").format(row="Gas boiler")
    assert named("Gas boiler") == "Gas boiler"


def test_the_workbook_keeps_the_language_and_the_flag_goes_before_it(tmp_path):
    path = write(tmp_path / "a.xlsx", hourly({"Heat": [2, 3]}, Plants=[row("A", Type="heat source", Size=10)]))
    short = ReportChoices(left_out=frozenset(CHAPTERS) - {"Method and limits"})
    assert read_choices(path.read_bytes())[0].language == "en"

    def written(*flags):
        assert run_command(["solve", str(path), "--quick", "--docx", str(tmp_path / "a.docx"), *flags]) == 0
        word = docx.Document(io.BytesIO((tmp_path / "a.docx").read_bytes()))
        return word.styles.element.xpath("w:docDefaults//w:lang/@w:val")[0], word.paragraphs[0].text.split(":")[0]

    save_choices(path, short)
    save_choices(path, replace(short, language="sv"), short)
    assert written() == ("sv-SE", "Värmeplan") and written("--language", "en") == ("en-GB", "Heat plan")
    save_choices(path, replace(short, language="Klingon"))
    choices, (problem,) = read_choices(path.read_bytes())
    assert choices.language == "en" and "Klingon" in str(problem) and problem.place.row
    assert [code_of(each) for each in ("SV", "Swedish", "svenska", "English")] == ["sv", "sv", "sv", "en"]
