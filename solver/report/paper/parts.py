"""What the report is made of, and how it takes a table or a chart from a page of results."""

import itertools
import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias

from solver.report.blocks import Cell, Chart, Map, Table, Text
from solver.report.paper.choices import Logo
from solver.text.formats import number
from solver.text.language import _, pgettext, sentences

LONGEST_TABLE = 60
BRIEF_TABLE = 10  # rows, outside the Appendix
SPARED = 2  # rows beyond the most, which are not worth cutting


@dataclass(frozen=True)
class Exhibit:
    """A table or a chart, under the sentence that says what to see in it. The block's title is its caption."""

    sentence: str
    block: Table | Chart | Map
    number: int = 0
    detail: bool = False  # it stands in the Appendix, and not in its chapter

    @property
    def label(self) -> str:
        """The word before its number in a caption."""
        return pgettext("caption", "Table") if isinstance(self.block, Table) else pgettext("caption", "Figure")


Part: TypeAlias = Text | Exhibit


@dataclass(frozen=True)
class Chapter:
    """A numbered chapter of the report."""

    title: str
    parts: Sequence[Part]
    alone: bool = False  # on a page of its own, before the contents list


@dataclass(frozen=True)
class Paper:
    """The whole report, ready for either writer."""

    title: str
    byline: str
    author: str
    logo: Logo | None
    chapters: Sequence[Chapter]

    @property
    def footer(self) -> str:
        """The title, short enough for the foot of a page."""
        return self.title if len(self.title) <= 90 else f"{self.title[:89]}…"


def section_numbers(chapter: int) -> Iterator[str]:
    """Such as 3.1, 3.2 and so on."""
    return (f"{chapter}.{section}" for section in itertools.count(1))


def columns_of(table: Table, names: Mapping[str, str]) -> Table:
    """The table with only the columns whose `Heading.key` is in `names`, renamed by it. A blank keeps the old name."""
    kept = [at for at, heading in enumerate(table.headings) if heading.key in names]
    headings = [replace(old, name=names[old.key] or old.name) for old in (table.headings[at] for at in kept)]
    return replace(table, headings=headings, rows=[[row[at] for at in kept] for row in table.rows])


def without_empty_columns(table: Table) -> Table:
    """The table with only those columns in which a row has something."""
    kept = [at for at in range(len(table.headings)) if any(row[at] is not None for row in table.rows)]
    rows = [[row[at] for at in kept] for row in table.rows]
    return replace(table, headings=[table.headings[at] for at in kept], rows=rows)


def shortened(table: Table, most: int = LONGEST_TABLE, *, keep: Collection[int] = ()) -> Table:
    """A table cut to `most` rows and its total, with a note that says so.

    The rows numbered in `keep` are the planner's own. Every other row is cut before one of them is.
    """
    count = len(table.rows) - table.total
    if count <= most:
        return table
    shown = sorted(sorted(range(count), key=lambda at: at not in keep)[:most])
    if shown[-1] == most - 1:
        words = _("These are the first {shown} of {count} rows; the workbook has them all.")
    else:
        words = _("These are {shown} of {count} rows. Typical figures were left out first; the workbook has them all.")
    note = sentences(table.note, words.format(shown=number(most), count=number(count)))
    return replace(table, rows=[*(table.rows[at] for at in shown), *table.rows[count:]], note=note)


def detail(exhibit: Exhibit) -> Exhibit:
    """The exhibit, marked to stand in the Appendix alone."""
    return replace(exhibit, detail=True)


def told(exhibit: Exhibit) -> list[Part]:
    """The exhibit's sentence for the chapter, and the whole exhibit for the Appendix."""
    return [Text(exhibit.sentence), detail(exhibit)]


def in_brief(sentence: str, table: Table, most: int = BRIEF_TABLE, *, keep: Collection[int] = ()) -> list[Part]:
    """The table as `shortened` cuts it for a chapter, and at length for the Appendix if that is longer."""
    brief = table if len(table.rows) <= most + SPARED else shortened(table, most, keep=keep)
    rest = [] if brief is table else [detail(Exhibit(sentence, shortened(table, keep=keep)))]
    return [Exhibit(sentence, brief), *rest]


def of_largest(sentence: str, table: Table, weights: Sequence[float], most: int = BRIEF_TABLE) -> list[Part]:
    """A table of districts: the rows with the largest `weights` for a chapter, and all of it for the Appendix."""
    if len(weights) <= most + SPARED:
        return [Exhibit(sentence, table)]
    shown = sorted(sorted(range(len(weights)), key=lambda at: -weights[at])[:most])
    words = _("These are the {shown} largest of {count} districts; the workbook has them all.")
    note = sentences(words.format(shown=number(most), count=number(len(weights))), table.note)
    brief = replace(table, rows=[table.rows[at] for at in shown], note=note)
    return [Exhibit(sentence, brief), detail(Exhibit(sentence, table))]


def with_fewer_digits(table: Table) -> Table:
    """The table rounded for a councillor, to about three digits that matter.

    Columns of one unit get the same decimals: as few as the largest figure needs, if the smallest is still readable.
    """
    sizes: dict[str, list[float]] = {heading.unit: [] for heading in table.headings}
    for row in table.rows:
        for cell, heading in zip(row, table.headings, strict=True):
            if isinstance(cell, float) and heading.decimals and abs(cell) >= 0.5 / 10**heading.decimals:
                sizes[heading.unit].append(abs(cell))
    headings = []
    for heading in table.headings:
        if heading.decimals and (own := sizes[heading.unit]):
            needed = max(-math.floor(math.log10(2 * min(own))), int(min(own) < 2))
            deserved = max(2 - math.floor(math.log10(max(own))), needed)
            headings.append(replace(heading, decimals=min(heading.decimals, deserved)))
        else:
            headings.append(heading)
    whole = [heading.decimals == 0 and not heading.years for heading in headings]

    def rough(cell: Cell, is_whole: bool) -> Cell:
        return float(f"{cell:.3g}") if is_whole and isinstance(cell, float) and abs(cell) >= 1000 else cell

    rows = table.rows if table.total else [list(map(rough, row, whole)) for row in table.rows]  # a total must add up
    return replace(table, headings=headings, rows=rows)
