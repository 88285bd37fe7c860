"""How tables are fitted to the report's pages."""

import io

import pypdf

from solver.report.blocks import Chart, Heading, Series, Table, Text
from solver.report.paper import layout
from solver.report.paper.parts import Chapter, Exhibit, Paper
from solver.report.paper.pdf import pdf_of


def pages_of(table):
    paper = Paper("Title", "Today", "", None, [Chapter("Chapter", [Exhibit("A sentence.", table, 1)], alone=True)])
    return [page.extract_text() for page in pypdf.PdfReader(io.BytesIO(pdf_of(paper))).pages]


def test_a_long_tables_note_is_never_alone_on_its_page():
    lengths = set()
    for count in range(34, 46):
        pages = pages_of(Table("Long", [Heading("Name")], [[f"Row {n}"] for n in range(count)], "The note. " * 30))
        assert f"Row {count - 2}" in pages[-1] and pages[-1].count("note.") == 30
        lengths.add(len(pages))
    assert lengths == {1, 2}


def test_a_row_taller_than_a_page_is_split_above_its_note():
    pages = pages_of(Table("Tall", [Heading("Name"), Heading("Text")], [["One", "word " * 3000]], "The note."))
    assert sum(page.count("word") for page in pages) == 3000 and "The note." in pages[-1]


def test_the_picture_of_the_first_page_shrinks_a_little_to_keep_it_one_page(monkeypatch):
    def pages(lines):
        chart = Chart("columns", "Title", "", "", [Series("One", [1.0], "#000000")], ["A"])
        parts = [Exhibit("A sentence.", chart, 1), *[Text("A line.")] * lines]
        paper = Paper("Title", "Today", "", None, [Chapter("Chapter", parts, alone=True)])
        return len(pypdf.PdfReader(io.BytesIO(pdf_of(paper))).pages)

    assert [pages(24), pages(30)] == [1, 2]
    monkeypatch.setattr("solver.report.paper.layout.SMALLEST_PICTURE", 1)
    assert pages(24) == 2


def test_the_column_with_most_text_gets_most_room():
    little, much = layout.column_widths(Table("", [Heading("A"), Heading("B")], [["word " * 15, "word " * 90]]))
    assert much > 1.7 * little
