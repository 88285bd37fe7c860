"""The paper as a council gets it: gathered steps, page one, the resolution, the Appendix and the number of pages."""

import io
from dataclasses import replace

import pypdf
import pytest
from PIL import Image
from pytest import approx

from solver import read_study
from solver.analysis.baseline import solve_and_compare
from solver.analysis.batch import Batch
from solver.analysis.break_even import break_evens
from solver.analysis.findings import Findings
from solver.analysis.tornado import tornado
from solver.engine.control import Control
from solver.report.blocks import Chart, Heading, Table
from solver.report.paper.chapters import paper_of
from solver.report.paper.choices import LAW, OPTIONAL, ReportChoices, logo_of
from solver.report.paper.parts import Exhibit, with_fewer_digits
from solver.report.paper.pdf import pdf_of
from solver.report.words.programme import item_text, summary_of
from solver.results.outlays import invested
from solver.results.price_paths import price_paths
from solver.results.programme import Deed, decide_by, programme_of
from solver.study.provenance.names import NAMES
from solver.text.formats import roughly
from solver.text.language import _, speaking
from solver.text.translations import language_codes, language_of
from tests.benchmarks.district_towns import piped_town
from tests.district_studies import BOILER, boilers, district, network, pumps, staged, town
from tests.report.test_paper import chapters, village
from tests.support import course, findings_of, row, solved, write


def connecting(**settings):
    """Network heat saves 30 a MWh. From 2035 it reaches 10% a year of two districts; the third gets pumps at once."""
    return town(
        boilers(),
        network(First_year=2035, Pace=10, Investment=100, Max_share="Reach"),
        pumps(District="Hill", Investment=200),
        Districts=[district(Reach=100), district("Docks", Reach=100, Heat_use=17.52), district("Hill", Reach=0)],
        settings=staged() | {"Currency": "EUR", "Discount rate": 1} | settings,
    )


def test_steps_are_gathered_over_districts_and_stages(tmp_path):
    plan = solved(tmp_path, connecting())
    items = programme_of(plan)
    assert [(each.deed, each.names, each.first, each.last, each.partly) for each in items] == [
        (Deed.INSTALL, ("Hill",), 2030, 2030, False),
        (Deed.CONNECT, ("Docks", "Centre"), 2035, 2040, False),
    ]
    assert items[0].way == "Pumps"
    assert [each.invested.outlay for each in items] == approx([1750 * 200, 3 * 1750 * 100])
    assert sum(each.invested.outlay for each in items) == approx(invested(plan).outlay)
    assert [decide_by(plan, each) for each in items] == [None, 2032]


def test_the_last_few_percent_do_not_stretch_a_step_and_a_small_part_is_not_named(tmp_path):
    sheets = town(boilers(), network(Pace=19), settings=staged())
    items = programme_of(solved(tmp_path, sheets))
    assert [(each.deed, each.first, each.last) for each in items] == [(Deed.CONNECT, 2030, 2030)]
    sheets = town(
        boilers(), network(Max_share=99, Investment=10), pumps(Efficiency=3, Investment=10), settings=staged()
    )
    items = programme_of(solved(tmp_path, sheets))
    assert [each.minor for each in items] == [False, True]
    assert (items[0].deed, items[0].names, items[0].first, items[0].last) == (Deed.CONNECT, ("Centre",), 2030, 2030)
    assert summary_of(items) == [item_text(items[0])]


def test_the_retrofits_of_districts_are_gathered_by_measure(tmp_path):
    places, parts = ("Centre", "Hill"), {"Wall": 2, "Roof": 1}
    sheets = town(
        boilers(),
        Districts=[district(each) for each in places],
        Buildings=[row(Building=each, Part=part, Area=1000) | {"U-value": 1} for each in places for part in parts],
        Retrofits=[
            row(f"{each}: {part} insulation", Building=each, Part=part, Cost=cost) | {"New U-value": 0.2}
            for each in places
            for part, cost in parts.items()
        ],
    )
    items = programme_of(solved(tmp_path, sheets))
    assert [(each.deed, each.way, each.names) for each in items] == [
        (Deed.RETROFIT, f"{part} insulation", places) for part in parts
    ]


def test_the_resolution_says_what_can_wait_unless_it_is_committed(tmp_path):
    found = findings_of(tmp_path, connecting())
    pumps_now, connect = (item_text(each).removesuffix(".") for each in programme_of(found.plan))
    now, wait = chapters(found)["Proposed resolution"].split("What can wait")
    assert pumps_now in now and "an outlay of 0.35 MEUR" in now
    assert f"To decide by 2032: {connect}" in wait and connect.split()[0] not in now
    text = chapters(findings_of(tmp_path, connecting(**{"Commit until": 2035})))["Proposed resolution"]
    assert connect in text and "What can wait" not in text


def test_what_to_find_out_first_follows_from_the_analyses(tmp_path):
    sheets = village()
    sheets["Plants"][1] |= {"Investment": 4000, "Note": "Placeholder"}  # it pays up to 4,380
    found = findings_of(tmp_path, sheets)
    text = chapters(found)["Proposed resolution"]
    assert "Get real figures for Sun" in text and "Test the plan" in text
    found = replace(found, break_evens=break_evens(found.plan, Batch()))
    assert "Test the plan" in chapters(found)["Proposed resolution"]
    found = replace(found, tornado=tornado(found.study, Batch(), 20))
    text = chapters(found)["Proposed resolution"]
    assert "Get firm prices for Sun:" in text and "assumed of Gas price" in text and "Test the plan" not in text


def test_page_one_names_districts_and_reaches_the_last_stage(tmp_path):
    found = findings_of(tmp_path, connecting())
    text, (pumps_now, connect) = chapters(found)["Recommendation"], map(item_text, programme_of(found.plan))
    assert f"{connect}\n{pumps_now}" in text
    assert f"CO2 in 2040 (tonnes a year) | {roughly(4 * 8760 * 0.2)} | {roughly(3 * 8760 * 0.01)}" in text
    assert "The utility: tariff that covers its cost (EUR/MWh) |  | 20.0" in text and "A typical home" in text


def test_a_warning_that_could_change_the_answer_needs_no_appendix(tmp_path):
    found = findings_of(tmp_path, village(), "Settings/Discount rate=0.05")
    text = chapters(found, left_out=OPTIONAL)
    assert "Appendix" not in text and "warnings could change the answer" in text["Recommendation"]
    (odd,) = (each for each in found.study.warnings if "Discount rate" in each.text)
    assert odd.text in text["Method and limits"]


def test_the_prices_that_matter_are_drawn_with_their_co2_price(tmp_path):
    sheets = town(boilers(), network(First_year=2040), settings=staged() | {"CO2 price": 100})
    sheets["Fuels"] = [*sheets["Fuels"], row("Oil", Price=90)]
    found = findings_of(tmp_path, sheets | {"Outlook": [course("Dearer", "Fuels/Gas/Price", {2030: 50, 2040: 70})]})
    assert [(each.carrier, each.prices) for each in price_paths(found.plan)] == [
        ("Gas", approx((70, 80, 90))),
        ("Wood", approx((21, 21, 21))),
    ]
    chapter = next(c for c in paper_of(found, ReportChoices()).chapters if c.title == "Assumptions and sources")
    assert isinstance(chapter.parts[0].block, Chart) and "Gas and Wood" in chapter.parts[0].sentence


def test_a_long_table_is_whole_in_the_appendix(tmp_path):
    districts = [district(f"Area {at}", Heat_use=1 + at) for at in range(14)]
    found = findings_of(tmp_path, town(boilers(), network(), Districts=districts, Plants=[BOILER | row(Size=99)]))
    parts = [part for each in paper_of(found, ReportChoices(left_out=frozenset())).chapters for part in each.parts]
    brief, whole = (p.block for p in parts if isinstance(p, Exhibit) and p.block.title == "The plan for each district")
    assert [cells[0] for cells in brief.rows] == [f"Area {at}" for at in range(4, 14)] and len(whole.rows) == 14


def test_a_table_is_not_cut_for_one_row_and_a_peak_of_nothing_is_not_told(tmp_path):
    districts = [district(f"Area {at}", Heat_use=1 + at) for at in range(11)]
    sheets = town(boilers(), network(), Districts=districts, Plants=[BOILER | row(Size=99)], settings={"Heat peak": 0})
    text = chapters(findings_of(tmp_path, sheets), left_out=OPTIONAL)
    assert "Area 0 |" in text["The districts"] and "largest of" not in text["The districts"]
    assert "coldest weather" not in text["Assumptions and sources"]


def test_a_term_that_changes_is_given_for_the_first_stage_and_the_last(tmp_path):
    sheets = town(boilers(), network(), settings=staged() | {"CO2 price": 100, "Currency": "EUR"})
    sheets["Outlook"] = [course("Dearer", "Settings/CO2 price", {2030: 100, 2040: 300})]
    text = chapters(findings_of(tmp_path, sheets))["Assumptions and sources"]
    assert "Assumption | 2030 | 2040\nPrice of CO2 | 100 EUR a tonne | 300 EUR a tonne" in text


def test_our_names_are_told_plainly_but_stay_whole_in_the_appendix(tmp_path):
    def names(*plants):
        keyed = [BOILER | row(NAMES[key], Key=key) for key in plants]
        sheets = town(boilers(Name="gas boilers", Key="by-gas-boiler"), Plants=keyed, settings={"Format version": 3})
        return chapters(findings_of(tmp_path, sheets))

    one = names("chip-boiler-small")
    assert "\nWood-chip boiler |" in one["The town today"] and "\nWood-chip boiler, small |" in one["Appendix"]
    assert "heated by gas boilers" in one["The town today"] and "Centre | Gas boilers |" in one["Who pays"]
    assert "\nWood-chip boiler, small |" in names("chip-boiler-small", "chip-boiler-large")["The town today"]


def test_a_plant_that_may_not_run_is_no_reserve(tmp_path):
    sheets = village()
    sheets["Plants"] += [row(name, Type="boiler", Fuel="Gas", Size=1, Running_cost=9) for name in ("Spare", "Banned")]
    text = chapters(findings_of(tmp_path, sheets, "Plants/Banned/Availability=0"))["How the system runs"]
    assert "Sun runs at full load nearly all year. Spare stands in reserve. Out of use by then: Banned." in text


def test_the_appendix_does_not_repeat_a_table_of_the_laws_chapter(tmp_path):
    found, title = findings_of(tmp_path, village()), "Who pays for each measure"
    assert [name for name, text in chapters(found).items() if title in text] == [LAW]
    assert title in chapters(found, left_out=frozenset({LAW}))["Appendix"]


def test_figures_have_the_digits_that_they_deserve():
    assert list(map(roughly, (52_783, 427.2, 9.996, -0.01234, 0))) == ["52,800", "427", "10.0", "-0.0123", "0"]
    headings = [Heading("Cost", "MEUR", 2), Heading("CO2", "t", 0), Heading("Year", "", 0, years=True)]
    table = with_fewer_digits(Table("", headings, [[427.21, 52_783.0, 2034.0], [3.3, 12.0, 2035.0]]))
    assert table.headings[0].decimals == 0 and table.rows[0][1:] == [52_800, 2034]
    assert with_fewer_digits(Table("", headings[:1], [[427.21], [0.3]])).headings[0].decimals == 1


@pytest.mark.slow
def test_the_paper_is_short_however_many_districts_there_are(example, tmp_path):
    def pages(path):
        study = read_study(path)
        paper = paper_of(Findings(study, *solve_and_compare(study, Control())), ReportChoices())
        found = [page.extract_text() for page in pypdf.PdfReader(io.BytesIO(pdf_of(paper))).pages]
        assert "Key figures" in found[0] and found[1].count("Contents") == 1
        return len(found)

    few, many = pages(example("districts")), pages(write(tmp_path / "many.xlsx", piped_town(100)))
    assert few <= 12 and many <= few + 1


@pytest.mark.slow
def test_the_map_example_is_short_in_every_language_and_its_first_page_holds_a_logo(example):
    study, picture = read_study(example("map")), io.BytesIO()
    Image.new("RGB", (90, 90)).save(picture, "PNG")
    found = Findings(study, *solve_and_compare(study, Control()))
    choices = ReportChoices(logo=logo_of(picture.getvalue()), left_out=OPTIONAL - {LAW})
    for code in language_codes():
        with speaking(language_of(code)):
            pages = pypdf.PdfReader(io.BytesIO(pdf_of(paper_of(found, choices)))).pages
            assert len(pages) <= 12 and _("Contents") in pages[1].extract_text().splitlines()[:3], code
