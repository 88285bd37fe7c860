"""What a page of results is made of. Each medium draws these in its own way."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import TYPE_CHECKING, Literal, TypeAlias

from solver.text.units import name_with_unit

if TYPE_CHECKING:
    from solver.study.shapes import Line, Shapes

Cell: TypeAlias = str | float | datetime | None
MONTH = "month"  # the key of a column of months, which sort in the order of the year


@dataclass(frozen=True)
class Text:
    """A paragraph, or a heading."""

    text: str
    style: Literal["headline", "heading", "body", "warning"] = "body"


@dataclass(frozen=True)
class Heading:
    """The heading of a table's column. Without `decimals` the column holds text, or numbers shown as they are."""

    name: str
    unit: str = ""
    decimals: int | None = None
    years: bool = False  # its figures are years, and have no mark between their thousands
    key: str = ""  # by which code finds the column, in any language
    for_sheet: bool = False  # the column is too wordy for the window, which leaves it out

    def __str__(self) -> str:
        return name_with_unit(self.name, self.unit)


class Marked(str):
    """A cell's text that makes its row stand out, wherever sorting puts the row."""

    __slots__ = ()


@dataclass(frozen=True)
class Table:
    """Rows of cells under headings, with a note below them."""

    title: str
    headings: Sequence[Heading]
    rows: Sequence[Sequence[Cell]]
    note: str = ""
    total: bool = False  # the last row is one
    sortable: bool = False  # a sheet gives it sort buttons; only one table on a page can have them
    for_sheet: Sequence[int] = ()  # rows that tell nothing, and are kept only for the formulas that look for them

    def in_window(self) -> "Table":
        """The table as the window shows it: without the rows and columns that are for the sheet alone."""
        kept = [at for at, each in enumerate(self.headings) if not each.for_sheet]
        if len(kept) == len(self.headings) and not self.for_sheet:
            return self
        rows = [[row[at] for at in kept] for index, row in enumerate(self.rows) if index not in self.for_sheet]
        return replace(self, headings=[self.headings[at] for at in kept], rows=rows, for_sheet=())

    def is_marked(self, row: Sequence[Cell]) -> bool:
        """Whether the row stands out."""
        return any(isinstance(cell, Marked) for cell in row)


@dataclass(frozen=True)
class Series:
    """One set of bars, or one line, of a chart."""

    name: str
    values: Sequence[float | None]
    colour: str
    style: Literal["bar", "line", "dots", "both"] = "bar"
    x: Sequence[float] = ()  # in an xy chart; in areas, where each step ends
    in_legend: bool = True
    hatched: bool = False  # as what goes into a store is
    phrase: str = ""  # how a sentence names it, if not by its name


@dataclass(frozen=True)
class Node:
    """A box of a flow diagram. Flows run from lower columns to higher ones."""

    name: str
    column: int
    colour: str
    phrase: str = ""  # how a sentence names it, if not by its name


@dataclass(frozen=True)
class Link:
    """A band of a flow diagram."""

    source: Node
    target: Node
    value: float
    colour: str


@dataclass(frozen=True)
class Chart:
    """A chart of one of five kinds.

    `columns` and `bars` stack their series over named categories, upright and lying down. `xy` plots them against their
    `x`, and `areas` stacks them in steps from 0. `flows` is a diagram of its links, or, in a medium that has no such
    kind, `bars` of its series.
    """

    kind: Literal["columns", "bars", "xy", "areas", "flows"]
    title: str
    x_label: str
    y_label: str  # always that of the values
    series: Sequence[Series]
    categories: Sequence[str] = ()
    stacked: bool = True
    years: tuple[float, float] | None = None  # the values are years, and their axis runs between these
    always_legend: bool = False  # also for a single series, which the title does not name
    links: Sequence[Link] = ()
    x_years: bool = False  # an xy chart runs along years

    @property
    def legend(self) -> list[int]:
        """The indices of the series that the legend names.

        A series with no colour is only a spacer, and is left out.
        """
        named = [at for at, series in enumerate(self.series) if series.in_legend and series.colour]
        return named if len(self.series) > 1 or self.always_legend else []


@dataclass(frozen=True)
class Symbol:
    """How something is drawn on a map, and what the legend calls it."""

    kind: Literal["area", "line", "hollow", "dashed", "plant"]
    name: str
    colour: str = ""  # an area without one is a faint grey
    stripes: str = ""  # a second colour of an area
    width: float = 1.0  # of a line, in points


@dataclass(frozen=True)
class Map:
    """A town's districts, with routes over them. The window and the report draw it; sheets and terminals do not."""

    title: str
    shapes: "Shapes"
    fills: Sequence[Symbol]  # this and the next go by `shapes.districts`
    tips: Sequence[str]  # what each says under the pointer
    routes: Sequence[tuple[Symbol, Sequence["Line"]]] = field(compare=False)  # the last lies on top
    legend_title: str
    legend: Sequence[Symbol]
    credit: str = ""
    low: bool = False  # it shares a page or a screen with much else
    cropped: bool = False  # far parts that use little heat may be left out, to show the rest larger


Block: TypeAlias = Text | Table | Chart | Map
_LONGEST_HEADLINES = 260  # letters


def crowded(blocks: Sequence[Block]) -> bool:
    """Whether the headlines would fill a screen in large type, as a pathway's may."""
    headlines = (block.text for block in blocks if isinstance(block, Text) and block.style == "headline")
    return sum(map(len, headlines)) > _LONGEST_HEADLINES


@dataclass(frozen=True)
class Section:
    """One page of the window, one sheet of the workbook."""

    name: str
    blocks: Sequence[Block]
    analysis: str = ""  # the name of the analysis that it shows, if any
    part_of: str = ""  # the page that it is one stage of, where each stage has a sheet

    @property
    def kind(self) -> str:
        """What it shows, whatever its sheet comes to be called: its analysis, or else its page."""
        return self.analysis or self.part_of or self.name

    @property
    def main_texts(self) -> list[Text]:
        """Its headlines and warnings, for where there is no room for the whole page."""
        return [each for each in self.blocks if isinstance(each, Text) and each.style in ("headline", "warning")]
