"""What all drawn charts share: the theme, the look of their axes, and the legend."""

import textwrap
import warnings
from dataclasses import dataclass
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter

from solver.report.colours import INK
from solver.text.formats import exact

# A letter that the font lacks is drawn as a box. Whoever saves a report is told so in plain words (paper/letters.py).
warnings.filterwarnings("ignore", r"Glyph \d+|Matplotlib currently does not support", UserWarning, r"(solver|gui)\.")

LEGEND_ROWS = 14
_MOST_IN_LEGEND = 3 * LEGEND_ROWS


@dataclass(frozen=True)
class Theme:
    """The colours of a chart's ground and of its text."""

    paper: str = "#ffffff"
    ink: str = INK
    quiet: str = "#5a626d"  # the axes' labels
    line: str = "#e5e7eb"  # the grid

    def colour(self, colour: str) -> str:
        """A series' colour in this theme."""
        return self.ink if colour == INK else colour


LIGHT = Theme()


def literal(text: str, width: int = 60) -> str:
    """A planner's text as matplotlib must be given it to show it unchanged, and not too long for a label."""
    return (text if len(text) <= width else text[: width - 1] + "…").replace("$", r"\$")


def wipe(drawing: Figure, theme: Theme) -> None:
    """Empties a drawing, so that another chart can be drawn on it."""
    drawing.clear()
    drawing.set_facecolor(theme.paper)
    drawing.set_layout_engine("constrained")


def dress(axes: Axes, theme: Theme, title: str, x_label: str, y_label: str) -> None:
    """Gives the axes their title, labels and our look."""
    axes.set_facecolor(theme.paper)
    look: dict[str, Any] = {"color": theme.ink, "fontsize": 11, "fontweight": "bold"}
    if title and len(axes.figure.axes) == 1:  # at the picture's edge, in line with the text around it
        axes.figure.suptitle(literal(title, 90), x=0.001, ha="left", **look)
    else:
        axes.set_title(literal(title, 90), loc="left", **look)
    axes.set_xlabel(literal(x_label, 90), color=theme.quiet, fontsize=9)
    axes.set_ylabel("\n".join(literal(line) for line in textwrap.wrap(y_label, 38)), color=theme.quiet, fontsize=9)
    axes.tick_params(colors=theme.quiet, labelsize=9, length=0, pad=5)
    axes.spines[:].set_visible(False)
    axes.set_axisbelow(True)
    axes.grid(axis="y", color=theme.line)
    axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: exact(round(value, 9) + 0.0)))


def add_legend(axes: Axes, theme: Theme, handles: list[Any], names: list[str]) -> None:
    """Adds a legend beside the axes. Its names are set last, as matplotlib drops one that starts with an underscore."""
    labels = [
        "\n".join(literal(line) for line in textwrap.wrap(name, 34, max_lines=3, placeholder="…"))
        for name in names[:_MOST_IN_LEGEND]
    ]
    legend = axes.legend(
        handles[:_MOST_IN_LEGEND],
        ["x"] * len(labels),
        loc="upper left",
        bbox_to_anchor=(1.0, 1.0),
        frameon=False,
        fontsize=8.5,
        handlelength=1.2,
        labelcolor=theme.ink,
        ncols=1 + (len(labels) - 1) // LEGEND_ROWS,
    )
    for text, label in zip(legend.get_texts(), labels, strict=True):
        text.set_text(label)


def filling(colour: str, theme: Theme, *, hatched: bool) -> dict[str, Any]:
    """matplotlib's settings for a bar or an area of this colour."""
    return {"facecolor": colour or "none", "edgecolor": theme.paper, "hatch": "/////" if hatched else None}
