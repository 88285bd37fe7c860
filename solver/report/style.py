"""Numbers in words, and each plant's colour."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime

from solver.model.stage_plan import StagePlan
from solver.report.blocks import Cell, Heading
from solver.study.study import Study

# Okabe and Ito's seven. Each of the rest is the colour that lies farthest from all before it, and from the greys, for
# whichever of normal, protan, deutan and tritan sight tells them apart least.
PALETTE = (
    "#E69F00", "#0072B2", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#F0E442", "#774422", "#99EE77", "#55EEAA",
    "#AA9955", "#8888FF", "#3344AA", "#991144", "#BB5555", "#AACCEE", "#773388", "#995522", "#77BB99", "#22CC77",
    "#EEBB55", "#886699", "#CC9944", "#BB0066",
)  # fmt: skip
ORANGE, BLUE = PALETTE[:2]
GRID = "#9AA0A6"
SLATE = "#5F6B7A"
PALE = "#C9CDD2"
NO_COLOUR = ""
INK = "#222222"  # drawn in the text colour of the theme
_YEARS = ("First year", "Last year")


def nth_colour(index: int) -> str:
    """The palette, and then the palette again, paler and darker by turns."""
    lap, at = divmod(index, len(PALETTE))
    towards, share = 255 * (lap % 2), 1 - 0.65 ** ((lap + 1) // 2)
    return "#" + "".join(f"{round(part + (towards - part) * share):02X}" for part in bytes.fromhex(PALETTE[at][1:]))


def colours(study: Study) -> dict[str, str]:
    """By the row's place in the study, so that it is the same in every chart, stage and scenario."""
    return {row.name: nth_colour(index) for index, row in enumerate(study.equipment)}


def other_colours(study: Study, names: Iterable[str]) -> dict[str, str]:
    """For what is not a plant or a store: colours that none of those has."""
    return {name: nth_colour(index) for index, name in enumerate(dict.fromkeys(names), len(study.equipment))}


@dataclass
class Marks:
    decimal: str = "."
    group: str = ","


marks = Marks()  # the window sets these from the user's locale


def _local(text: str) -> str:
    return text.translate({ord(","): marks.group, ord("."): marks.decimal})


def number(value: float, decimals: int = 0) -> str:
    return _local(f"{round(value, decimals) + 0.0:,.{decimals}f}")


def rounded(value: float, digits: int = 3) -> str:
    """To so many digits that matter, but never coarser than whole numbers."""
    return number(value, min(max(digits - 1 - math.floor(math.log10(abs(value))), 0), 6) if abs(value) > 1e-7 else 0)


def exact(value: float) -> str:
    """An input as it was typed."""
    return _local(f"{value:,.10g}" if abs(value) < 1e10 else f"{value:,.0f}")


def percent(share: float) -> str:
    """A part of a whole, which never reads as all or none of it unless it is."""
    return f"{number(min(share * 100, 99.9), 1) if 0.995 <= share < 1 else rounded(share * 100, 2)}%"


def stage_name(stage: StagePlan) -> str:
    """Its years, such as 2026–2029. Empty in a study without Stages."""
    if stage.year is None:
        return ""
    last = stage.year + math.ceil(stage.study.stage.years) - 1
    return f"{stage.year}–{last}" if last > stage.year else str(stage.year)


def titled(title: str, stage: StagePlan) -> str:
    """With the stage's years, if the study has several stages."""
    return f"{title}, {stage_name(stage)}" if len(stage.study.calendar) > 1 else title


def names_years(label: str) -> bool:
    """Of a column or an axis, whose figures then have no mark between their thousands."""
    return label == "Year" or label.startswith(_YEARS) or label.endswith(_YEARS)


def cell_text(cell: Cell, heading: Heading) -> str:
    if cell is None or isinstance(cell, str):
        return cell or ""
    if isinstance(cell, datetime):
        return f"{cell:%Y-%m-%d %H:%M}"
    if heading.decimals is None and names_years(heading.name):
        return _local(f"{cell:g}")
    return exact(cell) if heading.decimals is None else number(cell, heading.decimals)


@dataclass(frozen=True)
class Money:
    """The multiple of the currency in which a study's sums are shown."""

    currency: str
    size: float
    unit: str

    @classmethod
    def of(cls, study: Study, typical: float) -> "Money":
        currency = study.currency
        size, letter, word = (1e6, "M", "million") if abs(typical) >= 5e6 else (1e3, "k", "thousand")
        return cls(currency, size, f"{letter}{currency}" if len(currency) <= 3 else f"{word} {currency}")

    def heading(self, name: str, per: str = "") -> Heading:
        return Heading(name, self.unit + per, 2 if per else 1)

    def scaled(self, amount: float | None) -> float | None:
        return None if amount is None else amount / self.size

    def text(self, amount: float) -> str:
        scaled = amount / self.size
        return f"{number(scaled, 1) if abs(scaled) >= 1 else rounded(scaled, 2)} {self.unit}"
