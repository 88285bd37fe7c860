"""Where the report cuts a table, typical figures go before anything that the planner typed."""

import pytest

from solver import read_study
from solver.analysis.batch import Batch
from solver.analysis.break_even import break_evens
from solver.analysis.findings import Findings
from solver.report.blocks import Chart, Heading, Table
from solver.report.pages.outlook import outlook_section
from solver.report.paper.assumptions import assumptions
from solver.report.paper.method import appendix
from solver.report.paper.parts import LONGEST_TABLE, Exhibit, shortened
from solver.report.paper.turned_down import turned_down
from solver.study.provenance.keys import RowKey, Written, note_mark
from tests.support import course, flat, row, solved, staged, write

MANY = 76  # of each kind, so that their notes overfill the table of sources too


def typical(number, sheet, figures, *, keyed):
    """The cells by which a row is known to come from the catalogue: a Key, or in an older format its Note."""
    told = "; ".join(f"{column} {value}" for column, value in figures.items())
    note = f"Typical figures from book {sheet} {number}: {told}."
    written = {column: Written(value, f"book {sheet} {number}") for column, value in figures.items()}
    return (
        figures | {"Note": note} | ({"Key": str(RowKey("any", figures=written, note=note_mark(note)))} if keyed else {})
    )


@pytest.fixture(scope="module", params=[2, 3])
def study(request, tmp_path_factory):
    """The planner's own rows come last, and so does a catalogue row in which they have typed over a figure."""
    keyed, note = request.param > 2, "Typical figures from a book and later: the central estimate, without inflation."
    fuels = [row(f"Fuel {n}") | typical(n, "one", {"Price": 20}, keyed=keyed) for n in range(MANY)]
    plants = [
        row(f"Plant {n}", Type="heat source") | typical(n, "two", {"Investment": 900}, keyed=keyed) for n in range(MANY)
    ]
    paths = [
        course(f"Path {n}", f"Plants/Plant {n}/Investment", {2026: "*1.0000", 2030: "*0.9000"}) | {"Note": note}
        for n in range(MANY)
    ]
    fuels[-1] |= {"Name": "Changed", "Price": 25}
    plants[-1] |= {"Investment": 700}
    paths[-1] |= {"Name": "Changed", 2030: "*0.5"}
    sheets = flat(
        heat=1,
        settings=staged("2026, 2030", 10) | {"Format version": request.param},
        Fuels=[*fuels, row("Mine", Price=30)],
        Plants=[*plants, row("Mine", Type="heat source", Investment=500, Note="A quote")],
        Outlook=[*paths, course("Mine", "Fuels/Mine/Price", {2030: 60}) | {"Note": "The council's guess"}],
    )
    return read_study(write(tmp_path_factory.mktemp("long") / "study.xlsx", sheets))


def tables(parts):
    return {part.block.title: part.block for part in parts if isinstance(part, Exhibit)}


def test_every_long_table_keeps_the_planners_own_rows(study):
    found = tables([*assumptions(Findings(study)), *appendix(Findings(study))])
    for titles, changed in (
        (("Energy prices and emissions", "Fuels", "How figures change over the years", "Outlook"), "Changed"),
        (("What new plant costs", "Plants"), f"Plant {MANY - 1}"),
    ):
        for table in map(found.get, titles):
            names = [cells[0] for cells in table.rows]
            assert len(names) == LONGEST_TABLE and {"Mine", changed} <= set(names), table.title
            assert "Typical figures were left out first" in table.note
    for title in ("Sources", "The notes in full"):
        assert "rows" in found[title].note and {"A quote", "The council's guess"} <= {r[2] for r in found[title].rows}


def test_the_planners_own_curves_are_drawn(study):
    drawn = [block.title for block in outlook_section(study.draft).blocks if isinstance(block, Chart)]
    assert len(drawn) == 24 and drawn[-2:] == ["Changed", "Mine"]


def test_the_planners_own_option_is_not_cut_from_those_turned_down(tmp_path, monkeypatch):
    monkeypatch.setattr("solver.report.paper.turned_down._MOST_ROWS", 1)
    monkeypatch.setattr("solver.report.paper.turned_down._MOST_NAMED", 2)
    offers = [
        row(f"Plant {n}", Type="heat source") | typical(n, "", {"Investment": 900}, keyed=False) for n in range(3)
    ]
    plants = [row("Old", Type="boiler", Fuel="Gas", Size=2), *offers, row("Mine", Type="heat source", Investment=5000)]
    plan = solved(tmp_path, flat(heat=1, Fuels=[row("Gas", Price=20)], Plants=plants))
    assert "Mine, Plant 0 and 2 more" in turned_down(Findings(plan.study, plan))[-1].text
    parts = turned_down(Findings(plan.study, plan, break_evens=break_evens(plan, Batch())))
    brief, whole = (part.block for part in parts if isinstance(part, Exhibit))
    assert [cells[0] for cells in brief.rows] == ["Mine"] and len(whole.rows) == 4


def test_no_change_or_warning_is_cut_from_the_facts_of_the_run(tmp_path):
    sheets = flat(heat=1, Fuels=[row(f"Fuel {n}", Price=20) for n in range(MANY)])
    study = read_study(write(tmp_path / "a.xlsx", sheets), [f"Fuels/Fuel {n}/Price=30" for n in range(MANY)])
    facts = [fact for fact, _ in tables(appendix(Findings(study)))["Facts of the run"].rows]
    assert (facts.count("Change"), facts.count("Warning")) == (MANY, len(study.warnings)) and study.warnings


def test_a_cut_table_keeps_its_order_and_its_total():
    table = Table("", [Heading("Name")], [[name] for name in "abcde"] + [["Total"]], "A note.", total=True)
    assert shortened(table, 5) is table
    assert [name for (name,) in shortened(table, 3, keep={4}).rows] == ["a", "b", "e", "Total"]
    assert shortened(table, 3).note == "A note. These are the first 3 of 5 rows; the workbook has them all."
