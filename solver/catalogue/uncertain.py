"""The typical figures and placeholders that a study still has, each with a range to try."""

from collections import defaultdict
from statistics import fmean

from solver.analysis.typical_figures import Uncertain
from solver.errors import refusal
from solver.study import declaration as d
from solver.study.declaration import EVERY
from solver.study.provenance.origins import OurFigure, RowOrigin, origins
from solver.study.study import Study
from solver.text.units import in_currency

# Without a range from their source, these are taken as known, or as a choice.
_SETTLED = (
    "Area", "Conductivity", "New U-value", "Heat per electricity", "Power loss", "Hours to fill", "Min new size",
    "Supply temperature", "Source temperature",
)  # fmt: skip
_BY_DISTRICT, _FEW = (d.PIPES, d.BUILDINGS, d.RETROFITS), 4  # more of their rows than that are moved together
_NARROW = ("Efficiency", "Carnot share")


def _assumed(figure: OurFigure, percent: float) -> tuple[float, float]:
    """An efficiency is far better known than a price, and moves a fifth as much."""
    narrow, value = figure.column.name in _NARROW, figure.value
    low, high = sorted(value * (1 + way * percent / (500 if narrow else 100)) for way in (-1, 1))
    most = 1.0 if narrow and value <= 1 else figure.column.high
    return low, high if most is None else min(high, most)


def _together(study: Study, row: RowOrigin, column: str) -> tuple[str, int]:
    """The name that moves a cell together with those like it, and how many cells that is."""
    table = study.draft.tables[row.sheet]
    filled = [cell is not None for cell in table.cells(column)]
    if table.aliases:
        return row.typed_name, sum(alias == row.typed_name for alias in table.aliases)
    return (EVERY, sum(filled)) if row.sheet in _BY_DISTRICT and sum(filled) > _FEW else (row.name, 1)


def uncertain_figures(study: Study, percent: float = 30) -> list[Uncertain]:
    """Each figure that is still ours, with its source's range, or else with one of `percent` each way.

    One that every district has is listed once, as their mean, under the name that moves it in all of them.
    """
    if not 0 < percent < 100:
        raise refusal("The swing must be above 0 and under 100 percent.")
    groups = defaultdict(list)
    for row in origins(study.draft):
        for figure in row.figures:
            column = figure.column
            if figure.value and (figure.placeholder or figure.span or column.name not in _SETTLED):
                groups[row.sheet, column, figure.placeholder, *_together(study, row, column.name)].append((row, figure))
    found = []
    for (sheet, column, placeholder, name, cells), members in groups.items():
        whole = len(members) == cells > 1
        for called, figures in [(name, [f for _, f in members])] if whole else [(r.name, [f]) for r, f in members]:
            value = fmean(figure.value for figure in figures)
            spans = [figure.span or _assumed(figure, percent) for figure in figures]
            low, high = (fmean(span[end] for span in spans) for end in (0, 1))
            if (most := 1.0 if column.name == "Efficiency" and value <= 1 else column.high) and whole:
                high = max(min(high, value * most / max(figure.value for figure in figures)), value)
            unit, sourced = in_currency(column.unit, study.settings.currency), all(each.span for each in figures)
            found.append(Uncertain(sheet.name, called, column.name, unit, value, low, high, placeholder, sourced))
    return found
