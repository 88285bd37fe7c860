"""Maps drawn with matplotlib, from the shapes that a workbook holds. No library for map files is needed."""

import textwrap
from collections.abc import Sequence
from typing import Any, cast

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_hex, to_rgb
from matplotlib.figure import Figure
from matplotlib.legend import Legend
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, PathPatch, Polygon
from matplotlib.path import Path
from matplotlib.patheffects import withStroke
from matplotlib.text import Text
from matplotlib.transforms import ScaledTranslation

from solver.report.blocks import Map, Symbol
from solver.report.charts.axes import Theme, literal, wipe
from solver.report.charts.map_layout import BAR_HEIGHT, BAR_START, FOOT, Bounds, MapLayout, Name
from solver.report.charts.pointer import answer_with
from solver.study.shapes import DistrictShape, Line, Shapes
from solver.text.language import _, pgettext

_STRIPES = "////"
_LOW = 3.7  # inches
_SMALLEST_TOWN = 150.0  # m
_NEAR_ENOUGH = 0.5  # of the districts' extent: a plant farther out is left outside the frame
_LITTLE = 0.1  # of the heat use
_ROUND: dict[str, Any] = {"capstyle": "round", "joinstyle": "round", "fill": False}


def _path(lines: Sequence[Line], *, closed: bool = False) -> Path:
    """The lines as one path, which is drawn many times faster than each line alone."""
    if not lines:
        return Path(np.empty((0, 2)))
    ends = np.cumsum([len(line) for line in lines])
    codes = np.full(ends[-1], Path.LINETO, dtype=Path.code_type)
    codes[ends - 1] = Path.CLOSEPOLY if closed else Path.LINETO
    codes[[0, *ends[:-1]]] = Path.MOVETO
    return Path(np.vstack(lines), codes)


def outline_of(district: DistrictShape) -> Path:
    """A district's outline as one path, with its holes."""
    return _path([ring for polygon in district.outline for ring in polygon], closed=True)


def district_at(shapes: Shapes, east: float, north: float) -> DistrictShape | None:
    """The district in which a point lies."""
    for district in shapes.districts:
        for outer, *holes in district.outline:
            near = (outer.min(axis=0) <= (east, north)).all() and (outer.max(axis=0) >= (east, north)).all()
            if near and sum(Path(ring).contains_point((east, north)) for ring in (outer, *holes)) == 1:
                return district
    return None


def _box(points: Line) -> Bounds:
    low, high = points.min(axis=0), points.max(axis=0)
    spare = np.maximum(_SMALLEST_TOWN - (high - low), 0) / 2
    (west, south), (east, north) = (low - spare).tolist(), (high + spare).tolist()
    return west, south, east, north


def _town_points(shapes: Shapes, *, core: bool) -> Line:
    """The districts' corners. With `core`, without far parts that use little heat, if that shows the rest larger."""
    rings, weights = [], []
    for district in shapes.districts:
        own = [polygon[0] for polygon in district.outline] or [np.array([district.label])]
        sizes = np.array([np.prod(np.ptp(ring, axis=0)) + 1 for ring in own])
        rings += own
        weights += (sizes / sizes.sum() * (district.heat_use + 1e-9)).tolist()
    middles, every = np.array([ring.mean(axis=0) for ring in rings]), np.vstack(rings)
    far = np.hypot(*(middles - np.average(middles, axis=0, weights=weights)).T)
    order = np.argsort(-far)
    kept = np.vstack([rings[at] for at in order[np.cumsum(np.take(weights, order)) > _LITTLE * sum(weights)]])
    return kept if core and np.ptp(kept, axis=0).max() < 0.7 * np.ptp(every, axis=0).max() else every


def _bounds(block: Map, *, core: bool = False) -> Bounds:
    points = _town_points(block.shapes, core=core)
    low, high = points.min(axis=0), points.max(axis=0)
    reach = max((0.1 if core else _NEAR_ENOUGH) * (high - low).max(), _SMALLEST_TOWN)
    routes = (line for symbol, lines in block.routes if symbol.kind != "dashed" for line in lines)
    others = np.vstack([np.reshape(block.shapes.sources, (-1, 2)), *routes])
    return _box(np.vstack([points, others[((others > low - reach) & (others < high + reach)).all(axis=1)]]))


def _mixed(theme: Theme, ink: float) -> str:
    """A colour that lies the share `ink` of the way from the theme's paper to its ink."""
    return to_hex(tuple(np.multiply(to_rgb(theme.paper), 1 - ink) + np.multiply(to_rgb(theme.ink), ink)))


def _filling(symbol: Symbol, theme: Theme) -> dict[str, Any]:
    look = {"facecolor": symbol.colour or _mixed(theme, 0.09), "linewidth": 0}
    return look | ({"hatch": _STRIPES, "edgecolor": symbol.stripes} if symbol.stripes else {})


def _strokes(symbol: Symbol, theme: Theme) -> list[dict[str, Any]]:
    """The strokes that make up a line, the lowest first. A wider one below sets it off from what lies under it."""
    colour, width = theme.colour(symbol.colour), symbol.width
    if symbol.kind == "dashed":
        return [{"color": colour, "linewidth": width, "linestyle": (0, (3, 2))}]
    if symbol.kind == "hollow":
        return [{"color": colour, "linewidth": width + 1.6}, {"color": theme.paper, "linewidth": width * 0.9}]
    casing = {"color": theme.paper if colour == theme.ink else theme.ink, "alpha": 0.4, "linewidth": width + 0.7}
    return [casing, {"color": colour, "linewidth": width}]


def _plant(theme: Theme) -> dict[str, Any]:
    return {"marker": "^", "markersize": 10, "color": theme.ink, "markeredgecolor": theme.paper, "linestyle": "none"}


def _handle(symbol: Symbol, theme: Theme) -> Any:
    if symbol.kind == "area":
        return Patch(**_filling(symbol, theme))
    if symbol.kind == "plant":
        return Line2D([], [], **_plant(theme))
    return tuple(Line2D([], [], solid_capstyle="round", **stroke) for stroke in _strokes(symbol, theme))


def _legend(drawing: Figure, block: Map, theme: Theme, columns: int) -> Legend:
    legend = drawing.legend(
        [_handle(symbol, theme) for symbol in block.legend],
        ["x"] * len(block.legend),  # matplotlib would leave out a name that starts with an underscore
        loc="upper left",
        ncols=columns,
        title=literal(block.legend_title),
        title_fontproperties={"size": 8.5, "weight": "bold"},
        alignment="left",
        frameon=False,
        fontsize=8.5,
        labelcolor=theme.ink,
        handlelength=1.6,
        handleheight=1.0,
        handletextpad=0.6,
        columnspacing=1.2,
        labelspacing=0.45,
        borderaxespad=0,
        borderpad=0.2,
    )
    legend.get_title().set_color(theme.ink)
    for text, symbol in zip(legend.get_texts(), block.legend, strict=True):
        text.set_text("\n".join(map(literal, textwrap.wrap(symbol.name, 24, max_lines=3, placeholder="…"))))
    return legend


def _ground(axes: Axes, block: Map, theme: Theme) -> list[PathPatch]:
    """Draws the districts, the streets over them, and the routes over those. Returns all that is drawn as lines."""
    shapes = block.shapes
    outlines = [outline_of(district) for district in shapes.districts]
    for outline, symbol in zip(outlines, block.fills, strict=True):
        axes.add_artist(PathPatch(outline, **_filling(symbol, theme)))
    borders = Path.make_compound_path(*outlines)
    lines = [
        PathPatch(_path(shapes.streets), color=theme.ink, alpha=0.22, linewidth=0.6, **_ROUND),
        PathPatch(borders, color=theme.paper, linewidth=1.3, **_ROUND),
    ]
    for symbol, route in block.routes:
        path, strokes = _path(route), enumerate(_strokes(symbol, theme))
        lines += [PathPatch(path, zorder=2 + level / 10, **stroke, **_ROUND) for level, stroke in strokes]
    for line in lines:
        axes.add_artist(line)
    if any(symbol.kind == "plant" for symbol in block.legend):
        axes.add_artist(Line2D(*np.transpose(shapes.sources), zorder=4, **_plant(theme)))
    return lines


def _names(axes: Axes, shapes: Shapes, theme: Theme) -> list[Name]:
    halo, names = [withStroke(linewidth=2.4, foreground=theme.paper, alpha=0.9)], []
    for district in sorted(shapes.districts, key=lambda each: (each.outlying, -each.heat_use)):
        lines = textwrap.wrap(district.name, 14, max_lines=3, placeholder="…", break_long_words=False)
        text = axes.text(*district.label, "\n".join(literal(line, 26) for line in lines), ha="center", va="center")
        text.set(fontsize=7.5, color=theme.ink, path_effects=halo, zorder=5, linespacing=1.0)
        names.append(Name(text, district.label, district.hectares / max(len(district.outline), 1)))
    return names


def _small_print(axes: Axes, words: str, theme: Theme, *, top: bool = False) -> Text:
    """Writes small words in the frame's lower right corner, or with `top` in its upper left."""
    place, ha, va = ((0.008, 0.988), "left", "top") if top else ((0.992, 0.012), "right", "bottom")
    ground = {"facecolor": axes.get_facecolor(), "linewidth": 0, "pad": 1, "alpha": 0.85}
    look: dict[str, Any] = {"color": theme.quiet, "fontsize": 7, "zorder": 6, "bbox": ground, "ha": ha, "va": va}
    return axes.text(*place, literal(words, 90), transform=axes.transAxes, **look)


def _foot(drawing: Figure, axes: Axes, theme: Theme) -> tuple[Line2D, Text]:
    """Draws the north arrow, and returns a scale bar and its label, whose length `MapLayout` sets."""
    inches = drawing.dpi_scale_trans
    raised = inches + ScaledTranslation(0, -FOOT, inches) + ScaledTranslation(0, 0, cast(Any, axes.transAxes))
    arrow = [(0.08, 0.25), (0.14, 0.06), (0.08, 0.11), (0.02, 0.06)]
    drawing.add_artist(Polygon(arrow, color=theme.ink, linewidth=0, transform=raised))
    look: dict[str, Any] = {"color": theme.ink, "fontsize": 8, "transform": raised}
    drawing.text(0.17, BAR_HEIGHT, literal(pgettext("north, on a map", "N")), **look)
    line = Line2D([], [], color=theme.ink, linewidth=1, transform=raised)
    drawing.add_artist(line)
    return line, drawing.text(BAR_START, BAR_HEIGHT, "", **look)


def draw_map(drawing: Figure, block: Map, theme: Theme) -> MapLayout:
    """Draws a map in place of whatever the drawing held. Its layout pans and zooms."""
    wipe(drawing, theme)
    axes = drawing.add_axes((0, 0, 1, 1), facecolor=_mixed(theme, 0.025), xticks=[], yticks=[], autoscale_on=False)
    axes.spines[:].set_color(theme.line)
    _small_print(axes, block.credit, theme)
    tips = dict(zip(block.shapes.districts, block.tips, strict=True))
    answer_with(axes, lambda x, y: tips[found] if (found := district_at(block.shapes, x, y)) else "")
    layout = MapLayout(
        axes,
        _bounds(block, core=block.cropped),
        lines=_ground(axes, block, theme),
        everything=_box(_town_points(block.shapes, core=False)),
        cut_off=_small_print(axes, _("Some outlying buildings lie beyond the frame."), theme, top=True),
        title=drawing.text(0.001, 0.995, literal(block.title, 90), va="top", color=theme.ink, size=11, weight="bold"),
        legends=[_legend(drawing, block, theme, columns) for columns in (1, 4, 3, 2)],
        names=_names(axes, block.shapes, theme),
        plants=block.shapes.sources,
        bar=_foot(drawing, axes, theme),
    )
    drawing.set_layout_engine(layout)
    return layout


def mark_district(layout: MapLayout, block: Map, name: str, accent: str, theme: Theme) -> None:
    """Draws a line around the district of that name, if there is one."""
    for district in (each for each in block.shapes.districts if each.name == name):
        for colour, width in ((theme.paper, 5.0), (accent, 2.6)):
            layout.axes.add_artist(PathPatch(outline_of(district), color=colour, linewidth=width, zorder=3, **_ROUND))


def map_inches(block: Map, width: float) -> float:
    """The height that suits the town's shape, in a drawing of this width."""
    west, south, east, north = _bounds(block, core=block.cropped)
    wanted = (width - 1.8) * (north - south) / (east - west) + FOOT
    return max(min(wanted, _LOW if block.low else 0.75 * width), 0.4 * width, 0.6 + 0.21 * len(block.legend))
