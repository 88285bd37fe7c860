"""Drawing a flow diagram, in which a band is as wide as what flows in it."""

import textwrap
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from solver.report.blocks import Chart
from solver.report.charts.axes import Theme, literal
from solver.report.charts.flow_layout import Band, Box, lay_out, most_in_a_column
from solver.report.charts.pointer import amount, answer_with
from solver.text.formats import roughly

_BOX = 0.09  # of a column's width
_LABEL_INCHES = 0.3  # two lines


def diagram_inches(chart: Chart) -> float:
    """The height that a flow diagram needs for its labels."""
    return min(max(2.6 + 0.36 * most_in_a_column(chart.links), 4.0), 8.5)


def _top(band: Band, x: Any) -> Any:
    along = np.clip((x - band.left.column - _BOX) / (1 - _BOX), 0, 1)
    return band.left_top + (band.right_top - band.left_top) * along**2 * (3 - 2 * along)


def _label(box: Box, name: str, letters: int) -> str:
    figure = roughly(box.value, 3 if box.value >= 1 else 2)
    if len(name) + len(figure) + 2 <= letters:
        return literal(f"{name}  {figure}")
    lines = textwrap.wrap(name, letters)
    rest = " ".join(lines[1:])
    room = letters - len(figure) - 2
    second = f"{literal(rest, room)}  {figure}" if rest else figure
    return f"{literal(lines[0])}\n{second}"


def _under(boxes: list[Box], x: float, y: float, unit: str) -> str:
    for box in boxes:
        if box.node and 0 <= x - box.column <= _BOX and -0.01 <= y - box.top <= box.height + 0.01:
            return f"{box.node.name}: {amount(box.value, unit)}"
    for band in (band for box in boxes if box.column <= x < box.column + 1 for band in box.out):
        if -0.003 <= y - _top(band, x) <= band.height + 0.003:
            return "\n".join(f"{k.source.name} to {k.target.name}: {amount(k.value, unit)}" for k in band.links)
    return ""


def draw_diagram(axes: Axes, chart: Chart, theme: Theme, inches: tuple[float, float]) -> None:
    """Draws a chart of the kind `flows`, in a space of this width and height."""
    boxes = lay_out(chart.links, _LABEL_INCHES / (inches[1] - 0.45))
    last = max(box.column for box in boxes)
    letters = max(int(inches[0] / (last + 1) * 15.5), 14)
    for box in boxes:
        for band in box.out:
            x = np.linspace(box.column + _BOX * bool(box.node), box.column + 1, 32)
            top = _top(band, x)
            axes.fill_between(x, top, top + max(band.height, 0.002), color=band.links[0].colour, alpha=0.4, linewidth=0)
        if box.node:
            size = _BOX, max(box.height, 0.004)
            axes.add_patch(Rectangle((box.column, box.top), *size, color=box.node.colour, linewidth=0))
            text = _label(box, box.node.name, letters)
            axes.text(box.column, box.top - 0.003, text, va="bottom", color=theme.ink, fontsize=8, in_layout=False)
    axes.set(xlim=(0, last + 1), ylim=(1.005, 0))
    axes.set_axis_off()
    answer_with(axes, lambda x, y: _under(boxes, x, y, chart.y_label))
