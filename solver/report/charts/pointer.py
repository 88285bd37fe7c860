"""The values under the pointer. Each drawn chart answers through matplotlib's `Axes.format_coord`."""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from solver.report.blocks import Chart
from solver.text.formats import exact, number, rounded

_MOST_LINES = 20
_REACH = 0.08  # of the axes' size: how near to a point the pointer must be


def answer_with(axes: Axes, words: Callable[[float, float], str]) -> None:
    """Makes the axes answer with these words for the point under the pointer."""
    axes.format_coord = words  # type: ignore[method-assign,assignment]


def amount(value: float, unit: str) -> str:
    """A value with its unit, to a few digits."""
    return f"{rounded(value, 4 if abs(value) >= 100 else 3)} {unit}".strip()


def listing(title: str, values: Iterable[tuple[str, float | None]], unit: str) -> str:
    """A title and a line for each value. Those that are nothing are left out, unless all are."""
    known = [(name, value) for name, value in values if value is not None]
    shown = [(name, value) for name, value in known if abs(value) > 1e-6] or known[:1]
    lines = [f"{name}: {amount(value, unit)}" for name, value in shown]
    return "\n".join([title, *lines[:_MOST_LINES], *["…"] * (len(lines) > _MOST_LINES)])


def _years(chart: Chart, at: int) -> str:
    year, lines = 0.0, [chart.categories[at]]
    for series in chart.series:
        start, year = year, year + (series.values[at] or 0.0)
        if series.colour and year > start:
            lines.append(f"{series.phrase or series.name}: {start:.0f}–{np.ceil(year) - 1:.0f}")
    return "\n".join(lines)


def _category(chart: Chart, place: float) -> str:
    if not 0 <= (at := round(place)) < len(chart.categories):
        return ""
    if chart.years:
        return _years(chart, at)
    values = ((series.name, series.values[at]) for series in chart.series if series.colour)
    return listing(f"{chart.categories[at]}\n{chart.y_label}", values, "")


def _step(chart: Chart, x: float) -> str:
    ends = chart.series[0].x
    if x < 0 or (at := int(np.searchsorted(ends, x))) == len(ends):
        return ""
    title = f"Hours {number(ends[at - 1] if at else 0)} to {number(ends[at])}"
    return listing(title, ((series.name, series.values[at]) for series in chart.series), chart.y_label)


def _point(axes: Any, chart: Chart, x: float, y: float) -> str:
    """The nearest point of an xy chart in words, with every series that passes through it."""
    width, height = np.ptp(axes.get_xlim()), np.ptp(axes.get_ylim())
    points = [(s.name, at, up) for s in chart.series for at, up in zip(s.x, s.values, strict=True) if up is not None]
    far = [np.hypot((at - x) / width, (up - y) / height) for _, at, up in points]
    if not far or min(far) > _REACH:
        return ""
    _, at, up = points[int(np.argmin(far))]
    names = dict.fromkeys(name for name, *place in points if place == [at, up])
    across = f"{at:.0f}" if chart.x_years else exact(float(f"{at:.5g}"))
    return "\n".join([*names, f"{chart.x_label}: {across}", f"{chart.y_label}: {amount(up, '')}"])


def value_at(axes: Axes, chart: Chart, x: float, y: float) -> str:
    """What a chart shows at a point, in words. Empty where it shows nothing."""
    if chart.kind == "xy":
        return _point(axes, chart, x, y)
    return _step(chart, x) if chart.kind == "areas" else _category(chart, y if chart.kind == "bars" else x)
