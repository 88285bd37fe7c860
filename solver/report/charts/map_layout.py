"""Where a map's parts stand, worked out whenever it is drawn: the frame, the legend, the scale bar and the names.

Lengths on the drawing are in inches, and those on the ground in metres.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from matplotlib.axes import Axes
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from matplotlib.layout_engine import LayoutEngine
from matplotlib.legend import Legend
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.text import Text
from matplotlib.transforms import Bbox

from solver.text.formats import exact

Bounds = tuple[float, float, float, float]  # west, south, east, north
FOOT = 0.3  # under the frame, for the north arrow and the scale bar
BAR_START, BAR_HEIGHT = 0.42, 0.1
_HEAD, _GAP, _EDGE = 0.3, 0.08, 0.01
_SPARE = 1.08  # ground that is shown, against what the town needs
_LONGEST_BAR = 1.1
_MANY_NAMES = 20
_NAMES_COVER = 0.09  # of the town on the drawing, at most
_NEAREST, _TRUE_WIDTHS = 25.0, 300.0  # metres to the inch
# Where a name is tried, from its point and in its own width and height. That of a small district stands beside it.
_SHIFTS = ((0, 0), (0, 0.7), (0, -0.7), (0.35, 0), (-0.35, 0), (0, 1.3), (0, -1.3))
_BESIDE = ((0, 0.95), (0, -0.95), (0.6, 0), (-0.6, 0))


@dataclass(frozen=True)
class View:
    """The part of the town that is shown."""

    east: float
    north: float
    metres_per_inch: float


@dataclass(frozen=True)
class Name:
    """A district's name, and where it belongs."""

    text: Text
    point: tuple[float, float]
    hectares: float


def round_length(most: float) -> float:
    """The largest of 1, 2, 5, 10, 20 and so on that does not exceed `most`."""
    power = 10.0 ** math.floor(math.log10(most))
    return power * max(step for step in (1, 2, 5) if step * power <= most * (1 + 1e-9))


def _middle(core: tuple[float, float], whole: tuple[float, float], span: float) -> float:
    """Along one axis: the middle of a frame `span` wide that holds the `core`, and as much of the `whole` as it can."""
    slack = max(span - _SPARE * (core[1] - core[0]), 0) / 2
    pull = (max(whole[1] - core[1], 0) - max(core[0] - whole[0], 0)) / 2
    return sum(core) / 2 + min(max(pull, -slack), slack)


class MapLayout(LayoutEngine):
    """Places a map's parts. Of the `legends`, which differ only in shape, it shows the one that costs least room."""

    _adjust_compatible, _colorbar_gridspec = False, False

    def __init__(
        self,
        axes: Axes,
        bounds: Bounds,
        *,
        lines: Sequence[Patch],
        everything: Bounds,
        cut_off: Text,
        title: Text,
        legends: Sequence[Legend],
        names: Sequence[Name],
        plants: Sequence[tuple[float, float]],
        bar: tuple[Line2D, Text],
    ) -> None:
        super().__init__()
        self.axes, self.bounds, self.title, self.legends = axes, bounds, title, legends
        self.names, self.plants, self.bar = names, plants, bar
        self.widths = [(line, line.get_linewidth()) for line in lines]
        self.everything, self.cut_off = everything, cut_off  # which is shown if the frame leaves some out
        self.chosen: View | None = None  # by panning and zooming; else the whole town
        self.whole = View(0, 0, 1)
        self._sizes: dict[tuple[int, float], tuple[float, float]] = {}

    @property
    def view(self) -> View:
        """What is shown."""
        return self.chosen or self.whole

    @property
    def ground(self) -> str:
        """The colour of the land between the districts."""
        return to_hex(self.axes.get_facecolor())

    def look_at(self, view: View) -> None:
        """Pan and zoom, but not so far that the town is lost."""
        west, south, east, north = self.bounds
        scale = self.allowed(view.metres_per_inch)
        self.chosen = View(min(max(view.east, west), east), min(max(view.north, south), north), scale)

    def allowed(self, metres_per_inch: float) -> float:
        """The nearest scale that can be shown."""
        return min(max(metres_per_inch, _NEAREST), 2 * self.whole.metres_per_inch)

    def set(self) -> None:
        """matplotlib requires this method, but the layout has no settings."""

    def _size(self, part: Any) -> tuple[float, float]:
        dpi = self.axes.figure.dpi
        if (id(part), dpi) not in self._sizes:
            part.set_visible(True)
            box = part.get_window_extent()
            self._sizes[id(part), dpi] = box.width / dpi, box.height / dpi
        return self._sizes[id(part), dpi]

    def _scale_in(self, frame: Bbox) -> float:
        west, south, east, north = self.bounds
        return _SPARE * max((east - west) / max(frame.width, 0.1), (north - south) / max(frame.height, 0.1))

    def _arrange(self, drawing: Figure) -> Bbox:
        """Shows one legend, and returns the frame."""
        width, height = map(float, drawing.get_size_inches())
        top = height - (_HEAD if self.title.get_text() else _EDGE)
        choices = []
        for legend in self.legends:
            wide, high = self._size(legend)
            if legend is self.legends[0]:
                frame, corner = Bbox.from_extents(_EDGE, FOOT, width - wide - _GAP, top), (width - wide - _EDGE, top)
            else:
                frame, corner = Bbox.from_extents(_EDGE, FOOT + high, width - _EDGE, top), (0, high)
            fits = wide <= width and high <= top and frame.width > 0.5 and frame.height > 0.5
            worth = self._scale_in(frame) * (0.85 if legend is self.legends[0] else 1)
            choices.append((not fits, worth, legend, frame, corner))
            legend.set_visible(False)
        *_, legend, frame, corner = min(choices, key=lambda each: each[:2])
        legend.set_visible(True)
        legend.set_bbox_to_anchor(corner, drawing.dpi_scale_trans)
        return Bbox.from_bounds(frame.x0, frame.y0, max(frame.width, 0.1), max(frame.height, 0.1))

    def _show_scale(self, frame: Bbox) -> None:
        line, words = self.bar
        metres = round_length(min(_LONGEST_BAR, frame.width / 4) * self.view.metres_per_inch)
        end, low = BAR_START + metres / self.view.metres_per_inch, BAR_HEIGHT
        line.set_data([BAR_START, BAR_START, end, end], [low + 0.05, low, low, low + 0.05])
        words.set_x(end + 0.06)
        words.set_text(f"{exact(metres / 1000)} km" if metres >= 1000 else f"{exact(metres)} m")

    def _show_names(self, frame: Bbox) -> None:
        """Places the districts' names in their order. One that finds no room near its district is left out."""
        view, (west, south, east, north) = self.view, self.bounds
        scale = view.metres_per_inch
        left = _NAMES_COVER * min((east - west) / scale, frame.width) * min((north - south) / scale, frame.height)

        def box(east: float, north: float, wide: float, high: float) -> Bbox:
            return Bbox.from_bounds(
                (east - view.east) / scale - wide / 2, (north - view.north) / scale - high / 2, wide, high
            )

        inside = box(view.east, view.north, frame.width, frame.height)
        taken = [box(*each, 0.16, 0.16) for each in self.plants]
        for name in self.names:
            wide, high = self._size(name.text)
            name.text.set_visible(False)
            inches = math.sqrt(name.hectares * 1e4) / scale
            if left <= 0 or not inside.overlaps(box(*name.point, 0, 0)):
                continue
            if len(self.names) > _MANY_NAMES and inches < 0.55 * wide:  # among many, it would name a neighbour
                continue
            for right, up in (*_BESIDE, *_SHIFTS) if inches < 1.5 * high else _SHIFTS:
                place = name.point[0] + right * wide * scale, name.point[1] + up * high * scale
                room = box(*place, wide + 0.05, high + 0.03)
                if inside.contains(*room.p0) and inside.contains(*room.p1) and not room.count_overlaps(taken):
                    name.text.set(position=place, visible=True)
                    taken.append(room)
                    left -= wide * high
                    break

    def execute(self, fig: Figure) -> None:
        """matplotlib calls this before it draws."""
        frame, core, town = self._arrange(fig), self.bounds, self.everything
        scale = self._scale_in(frame)
        east = _middle(core[::2], town[::2], frame.width * scale)
        self.whole = View(east, _middle(core[1::2], town[1::2], frame.height * scale), scale)
        view, (width, height) = self.view, fig.get_size_inches()
        self.axes.set_position((frame.x0 / width, frame.y0 / height, frame.width / width, frame.height / height))
        across, up = frame.width * view.metres_per_inch / 2, frame.height * view.metres_per_inch / 2
        self.axes.set(xlim=(view.east - across, view.east + across), ylim=(view.north - up, view.north + up))
        for line, points in self.widths:  # from afar they are thinner, or they would run together
            line.set_linewidth(points * min(max((_TRUE_WIDTHS / view.metres_per_inch) ** 0.6, 0.35), 1.4))
        reach = Bbox.from_bounds(view.east - across, view.north - up, 2 * across, 2 * up)
        whole = reach.contains(*self.everything[:2]) and reach.contains(*self.everything[2:])
        self.cut_off.set_visible(not whole and self.chosen is None)
        self._show_scale(frame)
        self._show_names(frame)
