"""The report as a PDF."""

import io
from typing import Any
from xml.sax.saxutils import escape

from reportlab import platypus
from reportlab.lib.colors import HexColor
from reportlab.lib.enums import TA_RIGHT
from reportlab.lib.styles import ParagraphStyle
from reportlab.platypus.tableofcontents import TableOfContents

from solver.about import VERSION
from solver.report.blocks import Table, Text
from solver.report.paper import layout
from solver.report.paper.parts import Exhibit, Paper, Part, section_numbers
from solver.text.language import _

_HEIGHT = layout.PAGE[1] - 2 * layout.MARGIN
_ROOM = {"chapter": 110, "heading": 80, "table": 130}  # that must be left on the page for one to start there
_LARGEST_GAP = 260  # left at the foot of a page to keep a table or the last chapter whole
_LETTERS_PER_POINT = 6  # of a column's width; so many wide letters fill most of a page
_SHORT_TEXT = 200  # letters; too little to stand alone under a heading at the foot of a page


def _style(size: float, *, bold: bool = False, colour: str = "000000", **more: Any) -> ParagraphStyle:
    font = layout.BOLD if bold else layout.FONT
    return ParagraphStyle(
        "", fontName=font, fontSize=size, leading=size * 1.35, textColor=HexColor(f"#{colour}"), allowWidows=0, **more
    )


_STYLES = {
    "title": _style(19, bold=True, colour=layout.NAVY, spaceBefore=8, spaceAfter=2),
    "byline": _style(9.5, colour=layout.GREY, spaceAfter=4),
    "chapter": _style(14, bold=True, colour=layout.NAVY, spaceBefore=15, spaceAfter=7),
    "heading": _style(11, bold=True, colour=layout.NAVY, spaceBefore=12, spaceAfter=4),
    "headline": _style(
        10, backColor=HexColor(f"#{layout.TINT}"), borderPadding=(3, 6, 4), leftIndent=6, rightIndent=6, spaceAfter=6
    ),
    "body": _style(9.5, spaceAfter=6),
    "warning": _style(9.5, colour=layout.RUST, spaceAfter=6),
    "caption": _style(8.5, bold=True, colour=layout.NAVY, spaceBefore=3, spaceAfter=4),
    "note": _style(7.5, colour=layout.GREY),
}


def _paragraph(text: str, style: str) -> platypus.Paragraph:
    return platypus.Paragraph(escape(layout.printable(text)), _STYLES[style])


def _height(flowable: Any) -> float:
    """With the space before and after it."""
    return float(flowable.wrap(layout.WIDTH, _HEIGHT)[1] + flowable.getSpaceBefore() + flowable.getSpaceAfter())


def _grid(table: Table) -> platypus.Table:
    lines, right, strong = layout.lines_of(table), layout.numeric_columns(table), layout.strong_lines(table)
    cells = [
        [
            platypus.Paragraph(escape(text), _style(layout.TABLE_SIZE, bold=row in strong, alignment=TA_RIGHT * flush))
            for text, flush in zip(line, right, strict=True)
        ]
        for row, line in enumerate(lines)
    ]
    look: list[Any] = [
        ("BACKGROUND", (0, 0), (-1, 0), HexColor(f"#{layout.TINT}")),
        ("LINEBELOW", (0, 0), (-1, len(lines) - 1), 0.25, HexColor(f"#{layout.RULE}")),
        ("VALIGN", (0, 0), (-1, -1), "TOP"),
        *((f"{side}PADDING", (0, 0), (-1, -1), layout.PADDING) for side in ("LEFT", "RIGHT")),
        *((f"{side}PADDING", (0, 0), (-1, -1), 2) for side in ("TOP", "BOTTOM")),
    ]
    widths = layout.column_widths(table)
    # A row is split only if it may not fit on a page, since reportlab then repeats the header above it.
    tall = any(
        len(text) > _LETTERS_PER_POINT * width for line in lines for text, width in zip(line, widths, strict=True)
    )
    if table.note:  # as a row, so that it is never alone on the next page
        cells.append([_paragraph(table.note, "note"), *[_paragraph("", "note")] * (len(widths) - 1)])
        last = (0, len(lines)), (-1, len(lines))
        look += [("SPAN", *last), ("LEFTPADDING", *last, 0), ("TOPPADDING", *last, 3)]
    if all(len(text) < _SHORT_TEXT for line in lines[-2:] for text in line) and not tall:
        look.append(("NOSPLIT", (0, max(len(lines) - 2, 0)), (-1, -1)))
    return platypus.Table(cells, widths, repeatRows=1, style=look, splitInRow=int(tall))


class _Figure(platypus.KeepTogether):
    """A picture with its sentence and caption. It shrinks a little, rather than leave the rest of a page empty."""

    def __init__(self, lead: list[Any], picture: Any, caption: Any) -> None:
        self.flowables, self.picture = [*lead, picture, caption], picture
        self.size = picture.drawWidth, picture.drawHeight
        super().__init__(self.flowables)

    def shrink(self, by: float) -> None:
        """Makes the picture so much lower than its `size`, unless that would make it too small."""
        scale = 1 - by / self.size[1]
        scale = scale if layout.SMALLEST_PICTURE <= scale < 1 else 1.0
        self.picture.drawWidth, self.picture.drawHeight = (each * scale for each in self.size)

    def split(self, width: float, room: float) -> Any:
        """reportlab calls this with the room that is left on the page."""
        self.shrink(0)
        self.shrink(sum(map(_height, self.flowables)) - room)
        self.wrap(width, room)
        return super().split(width, room)


def _exhibit(exhibit: Exhibit, above: list[Any]) -> list[Any]:
    block, space = exhibit.block, platypus.Spacer(0, 10 if isinstance(exhibit.block, Table) else 5)
    lead = [*above, _paragraph(exhibit.sentence, "body")]
    caption = _paragraph(f"{exhibit.label} {exhibit.number}. {block.title}", "caption")
    if not isinstance(block, Table):
        png, width, height = layout.drawn(block)
        return [_Figure(lead, platypus.Image(io.BytesIO(png), width, height, hAlign="LEFT"), caption), space]
    whole = [*lead, caption, _grid(block)]
    *top, grid = map(_height, whole)
    room = min(sum(top) + grid, max(sum(top) + _ROOM["table"], _LARGEST_GAP))
    return [platypus.CondPageBreak(room), *whole, space]


class _Heading(platypus.Paragraph):
    """A heading that the contents list and the reader's bookmarks lead to."""

    depth = 0


def _heading(text: str, style: str) -> _Heading:
    heading = _Heading(escape(layout.printable(text)), _STYLES[style])
    heading.depth = int(style == "heading")
    return heading


def _is_headline(part: Part | None) -> bool:
    return isinstance(part, Text) and part.style == "headline"


def _gap(wanted: bool) -> list[Any]:
    return [platypus.Spacer(0, 3)] if wanted else []


def _chapter(number: int, title: str, parts: list[Part]) -> list[Any]:
    """A chapter's flowables. A heading is held in `above` until it can go on one page with what follows it."""
    story: list[Any] = []
    above: list[Any] = [_heading(f"{number} {title}", "chapter")]
    sections = section_numbers(number)
    for before, part, following in zip([None, *parts], parts, [*parts[1:], None], strict=False):
        if isinstance(part, Text) and part.style == "heading":
            above.append(_heading(f"{next(sections)} {part.text}", "heading"))
            continue
        if isinstance(part, Text) and above and isinstance(following, Exhibit) and len(part.text) < _SHORT_TEXT:
            above.append(_paragraph(layout.text_of(part), part.style))
            continue
        if isinstance(part, Text):
            panel = part.style == "headline"  # its ground reaches beyond its lines
            opens, ends = (panel and not _is_headline(each) for each in (before, following))
            room = [platypus.CondPageBreak(_ROOM["heading" if above[0].depth else "chapter"])] if above else []
            story += [*room, *above, *_gap(opens), _paragraph(layout.text_of(part), part.style), *_gap(ends)]
        else:
            story += _exhibit(part, above)
        above = []
    return story[:-1] if story and isinstance(story[-1], platypus.Spacer) else story  # or it may make a blank page


class _Document(platypus.BaseDocTemplate):
    def afterFlowable(self, flowable: Any) -> None:
        if isinstance(flowable, _Heading):
            text, key = flowable.getPlainText(), f"heading{id(flowable)}"
            self.canv.bookmarkPage(key)
            self.canv.addOutlineEntry(text, key, flowable.depth)
            self.notify("TOCEntry", (flowable.depth, escape(text), self.page, key))


def _contents() -> list[Any]:
    levels: list[Any] = [_style(9.5, spaceBefore=0), _style(8.5, colour=layout.GREY, leftIndent=16, spaceBefore=0)]
    tight = platypus.TableStyle(
        [(f"{side}PADDING", (0, 0), (-1, -1), 0) for side in ("LEFT", "RIGHT", "TOP", "BOTTOM")]
    )
    return [_paragraph(_("Contents"), "chapter"), TableOfContents(levelStyles=levels, dotsMinLevel=0, tableStyle=tight)]


def _fit_to_one_page(story: list[Any]) -> None:
    """Shrinks the map or chart of the first page, if that keeps a logo or a warning from making it two pages."""
    flat = (inner for each in story for inner in (each.flowables if isinstance(each, _Figure) else [each]))
    over = sum(_height(each) for each in flat if not isinstance(each, platypus.CondPageBreak)) - _HEIGHT
    for figure in (each for each in story if isinstance(each, _Figure)):
        figure.shrink(over)
        figure.size = figure.picture.drawWidth, figure.picture.drawHeight


def pdf_of(paper: Paper) -> bytes:
    """The content of a .pdf file."""
    layout.register_fonts()
    story: list[Any] = [_paragraph(paper.title, "title"), _paragraph(paper.byline, "byline")]
    if paper.logo:
        story.insert(0, platypus.Image(io.BytesIO(paper.logo.png), *paper.logo.points, hAlign="LEFT"))
    for number, chapter in enumerate(paper.chapters, 1):
        if number == 1 + paper.chapters[0].alone:
            story += [platypus.PageBreak(), *_contents()] if number > 1 else _contents()
        flowables = _chapter(number, chapter.title, list(chapter.parts))
        if chapter is paper.chapters[-1] and all(isinstance(part, Text) for part in chapter.parts):
            height = sum(_height(each) for each in flowables if not isinstance(each, platypus.CondPageBreak))
            story.append(platypus.CondPageBreak(min(height, _LARGEST_GAP)))  # or the last page may hold two lines
        story += flowables
        if chapter.alone:
            _fit_to_one_page(story)

    def footer(canvas: Any, document: Any) -> None:
        canvas.setFont(layout.FONT, 7.5)
        canvas.drawString(layout.MARGIN, 30, layout.printable(paper.footer))
        canvas.drawRightString(layout.MARGIN + layout.WIDTH, 30, str(document.page))

    buffer = io.BytesIO()
    frame = platypus.Frame(layout.MARGIN, layout.MARGIN, layout.WIDTH, _HEIGHT, 0, 0, 0, 0)
    pages = [platypus.PageTemplate(frames=[frame], onPage=footer)]
    facts: dict[str, Any] = {
        "title": paper.title,
        "author": paper.author,
        "creator": f"heatplan {VERSION}",
        "subject": "",
        "lang": layout.language_tag(),
    }
    _Document(buffer, pagesize=layout.PAGE, pageTemplates=pages, **facts).multiBuild(story)
    return buffer.getvalue()
