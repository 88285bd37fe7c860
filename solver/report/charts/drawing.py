"""Charts drawn with matplotlib, for the window and the report."""

import io
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from solver.files import write_atomically
from solver.report.blocks import Chart, Map, Series
from solver.report.charts.axes import LEGEND_ROWS, LIGHT, Theme, add_legend, dress, filling, literal, wipe
from solver.report.charts.flow_diagram import diagram_inches, draw_diagram
from solver.report.charts.pointer import answer_with, value_at

_MARKERS = "osD^vP*X"
_NEAR_ZERO = 0.6  # of the highest value; curves that come lower are drawn from 0


def _numbers(series: Series) -> Any:
    return np.array(series.values, dtype=float)


def _categories(axes: Axes, chart: Chart, theme: Theme) -> list[Any]:
    places = np.arange(len(chart.categories))
    above, below = np.zeros(len(places)), np.zeros(len(places))
    handles: list[Any] = []
    for index, series in enumerate(chart.series):
        values = np.nan_to_num(_numbers(series))
        if series.style != "bar":
            handles += axes.plot(
                places, _numbers(series), color=theme.colour(series.colour), marker="o", markersize=3, linewidth=1.2
            )
            continue
        width = 0.75 / (1 if chart.stacked else len(chart.series))
        at = places if chart.stacked else places + (index - (len(chart.series) - 1) / 2) * width
        start = np.where(values >= 0, above, below) * chart.stacked
        look = filling(series.colour, theme, hatched=series.hatched) | {"linewidth": 0.4 * bool(series.colour)}
        handles.append(
            axes.bar(at, values, width, start, **look)
            if chart.kind == "columns"
            else axes.barh(at, values, width, start, **look)
        )
        above, below = above + np.maximum(values, 0), below + np.minimum(values, 0)
    axes.use_sticky_edges = False  # or the top of a stack touches the frame
    axes.margins(0.03)
    labels = [literal(name, 42) for name in chart.categories]
    if chart.kind == "columns":
        step = -(-len(places) // 36)
        axes.set_xticks(places[::step], labels[::step], rotation=90 if len(places) > 12 else 0)
        axes.axhline(0, color=theme.ink, linewidth=0.6)
    else:
        axes.set_yticks(places, labels)
        spare = max(len(chart.legend) / 2 - len(places), 0) / 4  # or a long legend makes few bars fat
        axes.set_ylim(len(places) - 0.45 + spare, -0.55 - spare)
        axes.axvline(0, color=theme.ink, linewidth=0.6)
    return handles


def _xy(axes: Axes, chart: Chart, theme: Theme) -> list[Any]:
    values = [value for series in chart.series for value in series.values if value is not None]
    if values and 0 < min(values) < _NEAR_ZERO * max(values):  # or the ups and downs would look larger than they are
        axes.set_ylim(0, 1.05 * max(values))
    return [
        axes.plot(
            series.x,
            _numbers(series),
            color=theme.colour(series.colour),
            linewidth=1.6,
            markersize=6,
            linestyle="none" if series.style == "dots" else "-",
            marker="" if series.style == "line" else _MARKERS[index % len(_MARKERS)],
        )[0]
        for index, series in enumerate(chart.series)
    ]


def _areas(axes: Axes, chart: Chart, theme: Theme) -> list[Any]:
    edges = [0.0, *chart.series[0].x]
    above, below = np.zeros(len(edges) - 1), np.zeros(len(edges) - 1)
    handles = []
    for series in chart.series:
        values = _numbers(series)
        if series.style == "line":
            handles.append(axes.stairs(values, edges, baseline=None, color=theme.colour(series.colour), linewidth=1.3))
            continue
        start, look = np.where(values >= 0, above, below), filling(series.colour, theme, hatched=series.hatched)
        handles.append(axes.stairs(start + values, edges, baseline=start, fill=True, linewidth=0, **look))
        above, below = above + np.maximum(values, 0), below + np.minimum(values, 0)
    axes.use_sticky_edges = bool(below.min() > -1e-9)
    axes.set_xlim(0, edges[-1])
    axes.axhline(0, color=theme.ink, linewidth=0.6)
    return handles


def height_inches(chart: Chart | Map, width_inches: float = 9.0) -> float:
    """The height that a chart needs for its bars and its legend, or that suits a map of this width."""
    if isinstance(chart, Map):
        from solver.report.charts.maps import map_inches

        return map_inches(chart, width_inches)
    if chart.kind == "flows":
        return diagram_inches(chart)
    lines = sum(1 + len(chart.series[at].name) // 32 for at in chart.legend[:LEGEND_ROWS])
    return max(1.2 + 0.27 * min(len(chart.categories), 40) if chart.kind == "bars" else 3.4, 0.6 + 0.19 * lines)


def draw(drawing: Figure, chart: Chart | Map, theme: Theme = LIGHT) -> None:
    """Draws a chart or a map in place of whatever the drawing held."""
    if isinstance(chart, Map):
        from solver.report.charts.maps import draw_map

        draw_map(drawing, chart, theme)
        return
    wipe(drawing, theme)
    axes = drawing.add_subplot()
    lying = chart.kind == "bars"
    dress(axes, theme, chart.title, *((chart.y_label, chart.x_label) if lying else (chart.x_label, chart.y_label)))
    if chart.kind == "flows":
        draw_diagram(axes, chart, theme, (drawing.get_figwidth(), height_inches(chart)))
        return
    answer_with(axes, lambda x, y: value_at(axes, chart, x, y))
    if chart.kind != "columns":
        axes.xaxis.set_major_formatter(axes.yaxis.get_major_formatter())
        axes.grid(axis="x", color=theme.ink, alpha=0.12)
    if lying:
        axes.yaxis.set_major_formatter("{x}")
        axes.grid(False, axis="y")
    handles = {"xy": _xy, "areas": _areas}.get(chart.kind, _categories)(axes, chart, theme)
    if chart.years:
        axes.set_xlim(*chart.years)
    if chart.years or chart.x_years:
        axes.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))
        axes.xaxis.set_major_formatter("{x:.0f}")
    if named := chart.legend:
        add_legend(axes, theme, [handles[at] for at in named], [chart.series[at].name for at in named])


def drawing_of(chart: Chart | Map, width_inches: float = 9.0) -> Figure:
    """A new drawing of a chart."""
    drawing = Figure(figsize=(width_inches, height_inches(chart, width_inches)))
    draw(drawing, chart)
    return drawing


def picture(drawing: Figure, kind: str) -> bytes:
    """A drawing as the content of a file, of the kind `png` or `svg`."""
    buffer = io.BytesIO()
    drawing.savefig(buffer, format=kind, dpi=200)
    return buffer.getvalue()


def save_picture(drawing: Figure, path: Path) -> None:
    """Saves a drawing as SVG if the file's name says so, and else as PNG."""
    write_atomically(path, picture(drawing, "svg" if path.suffix.lower() == ".svg" else "png"))
