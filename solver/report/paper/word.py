"""The report as a Word file, for the planner to go on writing in."""

import io
from datetime import UTC, datetime
from typing import Any

import docx
from docx.shared import Pt

from solver.about import VERSION
from solver.report.blocks import Table, Text
from solver.report.paper import layout
from solver.report.paper.layout import printable
from solver.report.paper.parts import Exhibit, Paper, section_numbers
from solver.report.paper.word_styles import CHART, TABLE, element, set_styles
from solver.text.language import _

_TEXT_STYLES = {"headline": "Decision", "body": "Normal", "warning": "Caution"}
_LONGEST_PROPERTY = 255


def _field_mark(paragraph: Any, kind: str) -> None:
    paragraph.add_run().element.append(element("fldChar", attributes=f'w:fldCharType="{kind}"'))


def _open_field(paragraph: Any, code: str) -> None:
    _field_mark(paragraph, "begin")
    paragraph.add_run().element.append(element("instrText", f" {code} ", 'xml:space="preserve"'))
    _field_mark(paragraph, "separate")


def _field(paragraph: Any, code: str, shown: str) -> None:
    _open_field(paragraph, code)
    paragraph.add_run(shown)
    _field_mark(paragraph, "end")


def _picture(paragraph: Any, png: bytes, width: float, height: float, description: str) -> None:
    shape = paragraph.add_run().add_picture(io.BytesIO(png), Pt(width), Pt(height))
    shape._inline.attrib.update({f"dist{side}": "0" for side in "TBLR"})  # or LibreOffice sets it in from the margin
    shape._inline.docPr.set("descr", printable(description))


class _Writer:
    def __init__(self) -> None:
        self.document: Any = docx.Document()
        set_styles(self.document)
        self.style_ids = {style.name: style.style_id for style in self.document.styles}
        self.headings: list[tuple[int, str]] = []

    def styled(self, paragraph: Any, style: str) -> Any:
        paragraph._p.style = self.style_ids[style]  # by name, python-docx searches every style for each cell
        return paragraph

    def paragraph(self, text: str, style: str) -> Any:
        return self.styled(self.document.add_paragraph(printable(text)), style)

    def heading(self, text: str, level: int, number: str) -> None:
        paragraph, at = self.paragraph(text, f"Heading {level}")._p, len(self.headings)
        paragraph.insert(1, element("bookmarkStart", attributes=f'w:id="{at}" w:name="_Toc{at:09}"'))
        paragraph.append(element("bookmarkEnd", attributes=f'w:id="{at}"'))
        self.headings.append((level, f"{number} {text}"))

    def caption(self, exhibit: Exhibit) -> Any:
        paragraph = self.paragraph(f"{exhibit.label} ", "Caption")
        _field(paragraph, rf"SEQ {exhibit.label} \* ARABIC", str(exhibit.number))
        paragraph.add_run(printable(f". {exhibit.block.title}"))
        return paragraph

    def table(self, table: Table) -> None:
        lines, widths, right = layout.lines_of(table), layout.column_widths(table), layout.numeric_columns(table)
        grid, strong = self.document.add_table(0, len(widths), TABLE), layout.strong_lines(table)
        grid.autofit, short = False, layout.is_short(table)
        for column, width in zip(grid.columns, widths, strict=True):
            column.width = Pt(width)
        for number, line in enumerate(lines):
            row, last = grid.add_row(), number == len(lines) - 1
            row._tr.get_or_add_trPr().extend(map(element, ("cantSplit",) if number else ("cantSplit", "tblHeader")))
            held = bool(table.note) if last else short or not 2 <= number < len(lines) - 2  # to the next row
            for cell, text, flush in zip(row.cells, line, right, strict=True):
                paragraph = self.styled(cell.paragraphs[0], "Table number" if flush else "Table text")
                paragraph.add_run(text).bold = number in strong or None
                paragraph.paragraph_format.keep_with_next = held or None

    def exhibit(self, exhibit: Exhibit, lower_by: float = 0.0) -> None:
        """Adds a table or a picture. `lower_by` asks for the picture to leave so much room for something else."""
        self.paragraph(exhibit.sentence, "Lead-in")
        if isinstance(block := exhibit.block, Table):
            self.caption(exhibit).paragraph_format.keep_with_next = True
            self.table(block)
            if block.note:
                self.paragraph(block.note, "Table note")
        else:
            png, width, height = layout.drawn(block)
            scale, about = max(1 - lower_by / height, layout.SMALLEST_PICTURE), f"{block.title}. {exhibit.sentence}"
            _picture(self.paragraph("", CHART), png, width * scale, height * scale, about)
            self.caption(exhibit)

    def contents(self, title: Any) -> None:
        """Adds the contents list below its title, without page numbers: those depend on the reader's program.

        Word adds them if the list is updated. It cannot be made to do so on opening without asking every reader.
        """
        before = title._p
        for at, (level, text) in enumerate(self.headings):
            paragraph = self.paragraph("", f"toc {level}")
            if not at:
                _open_field(paragraph, r'TOC \o "1-2" \h \z')
            link = element("hyperlink", attributes=f'w:anchor="_Toc{at:09}"')
            link.append(paragraph.add_run(printable(text)).element)
            paragraph._p.append(link)
            before.addnext(paragraph._p)
            before = paragraph._p
        if self.headings:  # in a paragraph of its own, as Word has it, or LibreOffice may leave the page half empty
            _field_mark(end := self.paragraph("", "Table text"), "end")
            before.addnext(end._p)

    def page(self, paper: Paper) -> None:
        section, facts = self.document.sections[0], self.document.core_properties
        section.page_width, section.page_height = map(Pt, layout.PAGE)
        section.left_margin = section.right_margin = section.top_margin = section.bottom_margin = Pt(layout.MARGIN)
        section.footer_distance = Pt(28)
        footer = section.footer.paragraphs[0]
        footer.add_run(f"{printable(paper.footer)}\t")
        _field(footer, "PAGE", "1")
        facts.title, facts.author = (printable(text)[:_LONGEST_PROPERTY] for text in (paper.title, paper.author))
        facts.last_modified_by, facts.comments = (
            facts.author,
            _("Written with heatplan {version}").format(version=VERSION),
        )
        facts.created = facts.modified = datetime.now(UTC)


def word_of(paper: Paper) -> bytes:
    """The content of a .docx file."""
    writer, contents = _Writer(), None
    writer.page(paper)
    if paper.logo:
        _picture(writer.paragraph("", CHART), paper.logo.png, *paper.logo.points, _("Logo"))
    writer.paragraph(paper.title, "Title")
    writer.paragraph(paper.byline, "Subtitle")
    for number, chapter in enumerate(paper.chapters, 1):
        if number == 1 + paper.chapters[0].alone:
            contents = writer.paragraph(_("Contents"), "TOC Heading")
            contents.paragraph_format.page_break_before = number > 1
        writer.heading(chapter.title, 1, str(number))
        sections = section_numbers(number)
        for before, part in zip([None, *chapter.parts], chapter.parts, strict=False):
            if not isinstance(part, Text):
                writer.exhibit(part, paper.logo.points[1] if paper.logo and chapter.alone else 0.0)
            elif part.style == "heading":
                writer.heading(part.text, 2, next(sections))
            else:
                paragraph = writer.paragraph(layout.text_of(part), _TEXT_STYLES[part.style])
                if isinstance(before, Exhibit):  # a table leaves no space below itself
                    paragraph.paragraph_format.space_before = Pt(8)
    if contents:
        writer.contents(contents)
    buffer = io.BytesIO()
    writer.document.save(buffer)
    return buffer.getvalue()
