"""A map in the window, which pans and zooms.

While it is moved, the last drawing is only shifted and stretched. It is drawn anew once the hand rests.
"""

from dataclasses import replace
from functools import partial

from matplotlib.figure import Figure
from PySide6.QtCore import QPointF, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QImage, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QWheelEvent

from gui import look
from gui.charts import Canvas, ChartView
from solver.report.blocks import Map
from solver.report.charts.axes import Theme
from solver.report.charts.map_layout import MapLayout, View
from solver.report.charts.maps import draw_map, mark_district

_REST_MILLISECONDS = 120
_CLICK_PIXELS = 4  # a press that moves farther is a drag
ZOOM_STEP = 1.4
_ARROWS = {Qt.Key.Key_Left: (1, 0), Qt.Key.Key_Right: (-1, 0), Qt.Key.Key_Up: (0, 1), Qt.Key.Key_Down: (0, -1)}
_ZOOMS = {Qt.Key.Key_Plus: ZOOM_STEP, Qt.Key.Key_Equal: ZOOM_STEP, Qt.Key.Key_Minus: 1 / ZOOM_STEP}


class MapCanvas(Canvas):
    """The canvas of a map, moved by mouse and keys. Places are in metres east and north, and points in pixels."""

    clicked = Signal(float, float)

    def __init__(self, drawing: Figure) -> None:
        super().__init__(drawing)  # type: ignore[no-untyped-call]
        self.arranged: MapLayout | None = None
        self.drawn: tuple[View, QImage] | None = None
        self._held: QPointF | None = None
        self._dragged = False
        self._rest = QTimer(self, singleShot=True, interval=_REST_MILLISECONDS)
        self._rest.timeout.connect(self.draw_idle)
        self.mpl_connect("draw_event", self._keep)

    def _keep(self, _: object) -> None:
        if self.arranged:
            pixels = self.buffer_rgba()  # type: ignore[no-untyped-call]
            height, width = pixels.shape[:2]
            self.drawn = self.arranged.view, QImage(pixels, width, height, QImage.Format.Format_RGBA8888).copy()

    def _frame(self, arranged: MapLayout) -> QRectF:
        box, width, height = arranged.axes.get_position(), self.width(), self.height()
        return QRectF(box.x0 * width, (1 - box.y1) * height, box.width * width, box.height * height)

    def _metres_per_pixel(self, view: View) -> float:
        return view.metres_per_inch * float(self.figure.get_figwidth()) / int(self.width())

    def place_at(self, arranged: MapLayout, point: QPointF) -> tuple[float, float]:
        """The place in the town that lies under a point of the widget."""
        view = arranged.view
        off = (point - self._frame(arranged).center()) * self._metres_per_pixel(view)
        return view.east + off.x(), view.north - off.y()

    def point_of(self, arranged: MapLayout, east: float, north: float) -> QPointF:
        """The point of the widget at which a place is shown."""
        view = arranged.view
        off = QPointF(east - view.east, view.north - north) / self._metres_per_pixel(view)
        return self._frame(arranged).center() + off

    def _look_at(self, arranged: MapLayout, view: View) -> None:
        arranged.look_at(view)
        self.update()
        self._rest.start()

    def pan(self, by: QPointF) -> None:
        """Move the town by so many pixels."""
        if arranged := self.arranged:
            east, north = self.place_at(arranged, self._frame(arranged).center() - by)
            self._look_at(arranged, replace(arranged.view, east=east, north=north))

    def zoom(self, factor: float, about: QPointF | None = None) -> None:
        """Zoom in by a factor, keeping the place under the point `about`, or in the middle, where it is."""
        if arranged := self.arranged:
            view = arranged.view
            east, north = (view.east, view.north) if about is None else self.place_at(arranged, about)
            share = (scale := arranged.allowed(view.metres_per_inch / factor)) / view.metres_per_inch
            self._look_at(
                arranged, View(east + (view.east - east) * share, north + (view.north - north) * share, scale)
            )

    def show_whole(self) -> None:
        """Zoom out to the whole town."""
        if self.arranged:
            self.arranged.chosen = None
            self.draw_idle()  # type: ignore[no-untyped-call]

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)  # type: ignore[no-untyped-call]
        if not (arranged := self.arranged) or not self.drawn or self.drawn[0] == arranged.view:
            return
        (then, image), frame = self.drawn, self._frame(arranged).adjusted(1, 1, -1, -1)
        ratio, grown = image.width() / self.width(), then.metres_per_inch / arranged.view.metres_per_inch
        target = QRectF(QPointF(), frame.size() * grown)
        target.moveCenter(self.point_of(arranged, then.east, then.north))
        with QPainter(self) as painter:
            painter.setClipRect(frame)
            painter.fillRect(frame, QColor(arranged.ground))
            painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
            painter.drawImage(target, image, QRectF(frame.topLeft() * ratio, frame.size() * ratio))

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.zoom(ZOOM_STEP ** (event.angleDelta().y() / 120), event.position())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        inside = self.arranged and self._frame(self.arranged).contains(event.position())
        if inside and event.button() == Qt.MouseButton.LeftButton:
            self._held, self._dragged = event.position(), False

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.zoom(2, event.position())

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._held is None:
            super().mouseMoveEvent(event)  # type: ignore[no-untyped-call]
        elif self._dragged or (event.position() - self._held).manhattanLength() > _CLICK_PIXELS:
            self.setCursor(Qt.CursorShape.ClosedHandCursor)
            self.pan(event.position() - self._held)
            self._held, self._dragged = event.position(), True

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        held, self._held = self._held, None
        self.unsetCursor()
        if held is not None and not self._dragged and self.arranged:
            self.clicked.emit(*self.place_at(self.arranged, event.position()))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _ARROWS:
            self.pan(QPointF(*_ARROWS[Qt.Key(event.key())]) * 60)
        elif event.key() in _ZOOMS:
            self.zoom(_ZOOMS[Qt.Key(event.key())])
        elif event.key() == Qt.Key.Key_Home:
            self.show_whole()
        else:
            event.ignore()


class MapView(ChartView):
    """Shows a map. When another map of the same town replaces it, the zoom and position stay."""

    canvas_kind = MapCanvas
    canvas: MapCanvas

    def __init__(self) -> None:
        super().__init__("Map", saves=False)
        self.canvas.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.canvas.setAccessibleDescription("The arrow keys pan, + and - zoom, and Home shows the whole town.")
        self.block: Map | None = None

    def _paint(self, block: Map, marked: str, drawing: Figure, theme: Theme) -> None:
        earlier, arranged = self.canvas.arranged, draw_map(drawing, block, theme)
        arranged.chosen = earlier.chosen if earlier else None
        if drawing is self.canvas.figure:  # and not one that is being saved
            mark_district(arranged, block, marked, look.shades().accent, theme)
            self.canvas.arranged, self.canvas.drawn = arranged, None

    def show_map(self, block: Map, marked: str = "") -> None:
        """Draw this map, with a line around the district that is named by `marked`."""
        if self.block and self.block.shapes.crs != block.shapes.crs:  # another town
            self.canvas.arranged = None
        self.block, self.title = block, block.title
        self.canvas.setAccessibleName(block.title or "Map")
        self.show_drawing(partial(self._paint, block, marked))
