"""The page, and how tables and charts are fitted to it. Both writers follow this. Lengths are in points."""

import math
import re
from dataclasses import replace
from functools import cache
from pathlib import Path

import matplotlib
from reportlab.lib.pagesizes import A4
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont

from solver.report.blocks import Chart, Map, Table, Text
from solver.report.charts.drawing import drawing_of, picture
from solver.report.words.amounts import cell_text
from solver.text.language import _, pgettext

PAGE = A4
MARGIN = 57
WIDTH = PAGE[0] - 2 * MARGIN
TABLE_SIZE = 8
PADDING = 4
FONT, BOLD = "DejaVuSans", "DejaVuSans-Bold"
NAVY, RUST, GREY, TINT, RULE = "1F3A5F", "A63A00", "555555", "E4EBF3", "C9CDD2"
SMALLEST_PICTURE = 0.75  # of its size, to which a chart or a map may shrink to fit a page
_SHORT_TABLE = 14  # lines of text
_CHART_INCHES = 7.8
_LOW_CHART_INCHES, _SHORT_LEGEND = 2.7, 8
_LOW_MAP_INCHES, _MAP_INCHES = 3.1, 4.7  # two of the taller fit on a page
_TALLEST_CHART = 600
_LONGEST_WORD, _LONGEST_LINE = 110, 330
_LOW_HEADER = 66  # of a column's width, that a long header may claim before the cells do
_LONGEST_FIGURE = 18  # letters, with its unit
_PROSE_LETTERS = 100  # a column with so long a cell gets all of _LONGEST_WORD


@cache
def register_fonts() -> None:
    """Makes our fonts known to reportlab, once."""
    for name in (FONT, BOLD):  # matplotlib ships them, and they have every Nordic letter
        pdfmetrics.registerFont(TTFont(name, str(Path(matplotlib.get_data_path(), "fonts", "ttf", f"{name}.ttf"))))


def language_tag() -> str:
    """The language in use, as Word's spelling check and a PDF's reader know it."""
    return pgettext("the tag of your language, such as de-DE", "en-GB")


def printable(text: str) -> str:
    """A text without the control characters that XML cannot hold."""
    return re.sub("[\x00-\x1f\ud800-\udfff\ufffe\uffff]", " ", text)


def text_of(paragraph: Text) -> str:
    """Its text, in which a size such as `(1.6 MW)` stays on one line."""
    return re.sub(r"(?<=\d) (?=MWh?\))", "\u00a0", paragraph.text)


def lines_of(table: Table) -> list[list[str]]:
    """A table as text: the header, and then the rows."""
    rows = [[cell_text(cell, heading) for cell, heading in zip(row, table.headings, strict=True)] for row in table.rows]
    return [list(map(printable, line)) for line in (map(str, table.headings), *rows)]


def strong_lines(table: Table) -> set[int]:
    """The numbers of those of `lines_of` that are set in bold: the header, marked rows and the total."""
    marked = (at for at, row in enumerate(table.rows, 1) if table.is_marked(row))
    return {0, *marked, len(table.rows) if table.total else 0}


def numeric_columns(table: Table) -> list[bool]:
    """For each column, whether it is set flush right."""
    return [
        heading.decimals is not None or (heading.name.isdigit() and at > 0) for at, heading in enumerate(table.headings)
    ]


def _width(text: str, *, bold: bool) -> float:
    register_fonts()
    return pdfmetrics.stringWidth(text, BOLD if bold else FONT, TABLE_SIZE) + 2 * PADDING + 2


def _least_widths(table: Table) -> list[float]:
    """Room for each column's longest word. A short figure stays on one line with its unit."""
    lines, right, strong = lines_of(table), numeric_columns(table), strong_lines(table)

    def words(text: str, *, figure: bool) -> list[str]:
        return [text] if figure and len(text) < _LONGEST_FIGURE and re.search(r"\d", text) else text.split(" ")

    return [
        _LONGEST_WORD
        if any(len(line[at]) > _PROSE_LETTERS for line in lines[1:])
        else min(
            max(
                _width(word, bold=number in strong)
                for number, line in enumerate(lines)
                for word in words(line[at], figure=number > 0 and right[at])
            ),
            _LONGEST_WORD,
        )
        for at in range(len(right))
    ]


def column_widths(table: Table) -> list[float]:
    """They fill the page. What is left after each column's longest word goes to the cells, and then to the headers."""
    widths, (header, *rows) = _least_widths(table), lines_of(table)
    columns, strong = range(len(widths)), strong_lines(table)
    cells = [
        min(max((_width(row[at], bold=line in strong) for line, row in enumerate(rows, 1)), default=0), _LONGEST_LINE)
        for at in columns
    ]
    headers = [_width(text, bold=True) for text in header]
    letters = [math.sqrt(1 + sum(len(row[at]) for row in rows)) for at in columns]  # more text gets more room
    alike, low = [1.0] * len(widths), [min(each / 2, _LOW_HEADER) for each in headers]
    for wanted, weights in ((low, alike), (cells, letters), (headers, alike)):
        asking = sorted(columns, key=lambda at: (wanted[at] - widths[at]) / weights[at])
        for done, at in enumerate(asking):  # those that ask for little get it all
            share = weights[at] / sum(weights[each] for each in asking[done:])
            widths[at] += max(min(wanted[at] - widths[at], (WIDTH - sum(widths)) * share), 0)
    return [each * WIDTH / sum(widths) for each in widths]


def is_short(table: Table) -> bool:
    """Whether Word is to keep the table on one page. A longer one would leave much of a page empty."""
    widths = column_widths(table)
    lines = (
        max(math.ceil(_width(text, bold=False) / width - 1e-6) for text, width in zip(line, widths, strict=True))
        for line in lines_of(table)
    )
    return sum(lines) <= _SHORT_TABLE


def narrow_tables(table: Table) -> list[Table]:
    """The table, or if it is too wide for the page, several. Each has the one or two columns that name its rows."""
    least = _least_widths(table)
    names = [0, 1] if len(least) > 1 and not numeric_columns(table)[1] else [0]
    groups: list[list[int]] = [[]]
    for at in range(len(names), len(least)):
        if groups[-1] and sum(least[each] for each in (*names, *groups[-1], at)) > WIDTH:
            groups.append([])
        groups[-1].append(at)
    if len(groups) == 1:
        return [table]
    rest = [at for group in groups for at in group]
    if len(groups) == 2 and sum(least[at] for at in (*names, *rest[len(rest) // 2 :])) <= WIDTH:
        half = min(len(rest) // 2, len(groups[0]))
        groups = [rest[:half], rest[half:]]
    return [
        Table(
            table.title if group is groups[0] else _("{title}, continued").format(title=table.title),
            [table.headings[at] for at in (*names, *group)],
            [[row[at] for at in (*names, *group)] for row in table.rows if any(row[at] is not None for at in group)],
            table.note if group is groups[-1] else "",
            table.total and any(table.rows[-1][at] is not None for at in group),
        )
        for group in groups
    ]


def drawn(chart: Chart | Map) -> tuple[bytes, float, float]:
    """A PNG, and its width and height on the page. Its title stands in the caption instead."""
    drawing = drawing_of(replace(chart, title=""), _CHART_INCHES)
    if isinstance(chart, Chart) and chart.kind in ("columns", "xy", "areas") and len(chart.legend) <= _SHORT_LEGEND:
        drawing.set_figheight(_LOW_CHART_INCHES)
    elif isinstance(chart, Map):
        drawing.set_figheight(min(drawing.get_figheight(), _LOW_MAP_INCHES if chart.low else _MAP_INCHES))
    width, height = map(float, drawing.get_size_inches())
    scale = min(WIDTH / width, _TALLEST_CHART / height)
    return picture(drawing, "png"), width * scale, height * scale
