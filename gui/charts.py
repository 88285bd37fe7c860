"""A chart in the window, which saves as PNG or SVG."""

import html
import re
from collections.abc import Callable
from typing import Any

from matplotlib.backends.backend_qtagg import FigureCanvasQTAgg
from matplotlib.figure import Figure
from matplotlib.font_manager import fontManager
from matplotlib.text import Text
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPalette, QWheelEvent
from PySide6.QtWidgets import QToolTip, QVBoxLayout, QWidget

from gui import asking, look
from solver.errors import SaveError
from solver.report.charts.axes import LIGHT, Theme
from solver.report.charts.drawing import save_picture

Painter = Callable[[Figure, Theme], object]


def _set_font(drawing: Figure, family: str) -> None:
    """Use the window's own font, if matplotlib has it. Letters that it lacks come from matplotlib's."""
    if family in fontManager.get_font_names():
        for text in drawing.findobj(Text):
            text.set_fontfamily([family, "DejaVu Sans"])


class Canvas(FigureCanvasQTAgg):
    """The widget that matplotlib draws on."""

    def wheelEvent(self, event: QWheelEvent) -> None:
        """The page scrolls, unless the chart listens for the wheel itself."""
        if self.property("zooms"):
            super().wheelEvent(event)  # type: ignore[no-untyped-call]
        else:
            event.ignore()


class ChartView(QWidget):
    """A chart, with a tip under the pointer and a button that saves it."""

    canvas_kind: type[Canvas] = Canvas

    def __init__(self, title: str, *, saves: bool = True) -> None:
        super().__init__()
        self.title = title
        self.painter: Painter = lambda drawing, theme: drawing.set_facecolor(theme.paper)
        self.canvas = self.canvas_kind(Figure(dpi=96))
        self.canvas.setAccessibleName(title)
        self.canvas.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.canvas.setMinimumSize(200, 120)
        self.canvas.mpl_connect("motion_notify_event", self._point)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.canvas, 1)
        if saves:
            layout.addWidget(look.button("Save chart…", self.save, "quiet"), 0, Qt.AlignmentFlag.AlignRight)

    def _point(self, event: Any) -> None:
        words = event.inaxes.format_coord(event.xdata, event.ydata) if event.inaxes else ""
        if words and event.guiEvent:
            tip = f'<p style="white-space: pre">{html.escape(words)}</p>'
            QToolTip.showText(event.guiEvent.globalPosition().toPoint(), tip, self.canvas)
        else:
            QToolTip.hideText()

    def show_drawing(self, painter: Painter) -> None:
        """Draw it anew, with this function."""
        self.painter = painter
        painter(self.canvas.figure, look.chart_theme())
        self.canvas.setPalette(QPalette(QColor(look.shades().paper)))  # shows at its edge, on a screen scaled by 125%
        _set_font(self.canvas.figure, self.font().family())
        self.canvas.draw_idle()  # type: ignore[no-untyped-call]

    def repaint_when_resized(self) -> None:
        """Draw it anew whenever its size changes, as a picture must whose words are wrapped to its width."""
        self.canvas.mpl_connect("resize_event", self._repaint)

    def _repaint(self, _: object) -> None:
        self.show_drawing(self.painter)

    def save(self) -> None:
        """Ask for a file, and save the chart there on white, whatever the window's theme."""
        name = re.sub(r"[^\w ,-]", "", self.title)[:80]
        if path := asking.file_to_save(
            self, "Save the chart as", "PNG picture (*.png);;SVG drawing (*.svg)", f"{name}.png", "charts"
        ):
            drawing = Figure(figsize=self.canvas.figure.get_size_inches().tolist())
            self.painter(drawing, LIGHT)
            try:
                save_picture(drawing, path)
            except SaveError as error:
                asking.choice(self, str(error))
