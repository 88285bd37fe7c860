"""A dialog whose fields are on the left, with what they would give on the right."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QSize, Qt, QTimer
from PySide6.QtWidgets import QDialog, QFrame, QHBoxLayout, QScrollArea, QVBoxLayout, QWidget

from gui import asking, look
from gui.charts import ChartView
from gui.jobs import Job, Lane
from solver.errors import HeatplanError

Work = Callable[[], Any]


def scrolling(content: QWidget) -> QScrollArea:
    """The widget in a frameless area that scrolls if it does not fit."""
    area = QScrollArea(widgetResizable=True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setWidget(content)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    return area


class PreviewDialog(QDialog):
    """The base of dialogs that show what they would write.

    A subclass gives `preview`, `show_preview` and `proceed`, and calls `changed` when a field is edited. The work is
    done off the window's thread.
    """

    def __init__(self, parent: QWidget, title: str, verb: str, size: QSize, *, scrolls: bool = True) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.resize(size.boundedTo(self.screen().availableSize() - QSize(20, 60)))
        self.outcome = ""  # a sentence, once it is saved
        self.then_solve = False
        self.lane, self._busy = Lane(self), False
        self._soon = QTimer(self, singleShot=True, interval=250)
        self._soon.timeout.connect(self._preview)
        self.question, self.notes = look.label(kind="warning"), look.label()
        self.chart = ChartView(title, saves=False)
        self.chart.setMinimumHeight(230)
        self.chart.hide()
        self.question.hide()
        words = QWidget()
        self.words = column = QVBoxLayout(words)
        column.setContentsMargins(0, 0, 0, 0)
        for widget in (self.question, self.notes):
            column.addWidget(widget)
        column.addStretch(1)
        self.right = QWidget()
        self.shown = shown = QVBoxLayout(self.right)
        shown.addWidget(scrolling(words) if scrolls else words, int(scrolls))
        shown.addWidget(self.chart, 1)
        self.sides, self.buttons = QHBoxLayout(), QHBoxLayout()
        self.sides.addWidget(self.right, 1)
        self.go, self.cancel = look.button(verb, self.proceed, "primary"), look.button("Cancel", self.reject)
        self.buttons.addStretch(1)
        self.buttons.addWidget(self.go)
        self.buttons.addWidget(self.cancel)
        self.rows = layout = QVBoxLayout(self)
        layout.setContentsMargins(14, 14, 16, 14)
        layout.addLayout(self.sides, 1)
        layout.addLayout(self.buttons)
        self.go.setDefault(True)

    def put_fields(self, fields: QWidget, stretch: int = 0, *more_buttons: QWidget) -> None:
        """Put the fields to the left of the preview, and before the buttons in the tab order."""
        self.sides.insertWidget(0, fields, stretch)
        for button in (self.go, *more_buttons, self.cancel):
            QWidget.setTabOrder(self.previousInFocusChain() or self, button)

    def preview(self) -> Work:
        """Read the fields, and return the work that makes the preview on another thread."""
        raise NotImplementedError

    def show_preview(self, result: Any) -> None:
        """Show what the preview's work has returned."""
        raise NotImplementedError

    def proceed(self) -> None:
        """Do what the main button says."""
        raise NotImplementedError

    @property
    def settled(self) -> bool:
        """Whether no preview is waiting or being made."""
        return not (self._soon.isActive() or self.lane.running)

    def changed(self) -> None:
        """Drop the preview that is being made, and start a new one shortly."""
        if not self._busy:
            self.lane.abandon()
            self._soon.start()

    def hold_preview(self) -> None:
        """Drop any preview that is waiting or being made, and start none."""
        self._soon.stop()
        self.lane.abandon()

    def _preview(self) -> None:
        self.look_up(self.preview, self.show_preview)

    def look_up(self, read: Callable[[], Work], then: Callable[[Any], object]) -> None:
        """Run the work that `read` returns, and hand its result to `then`. The fields can be edited meanwhile."""
        self._run(read, then, insist=False)

    def run(self, read: Callable[[], Work], then: Callable[[Any], object]) -> None:
        """As `look_up`, for what the planner has asked for: the dialog is disabled meanwhile, and a fault is marked."""
        if not self._busy:
            self.hold_preview()
            self._run(read, then, insist=True)

    def _wait(self, busy: bool) -> None:
        self._busy = busy
        self.setEnabled(not busy)

    def _run(self, read: Callable[[], Work], then: Callable[[Any], object], *, insist: bool) -> None:
        def failed(error: Exception) -> None:
            self._wait(False)
            if not isinstance(error, HeatplanError):
                raise error
            self.refuse(error, insist=insist)

        def done(result: Any) -> None:
            self._wait(False)
            self.question.hide()
            then(result)

        try:
            work = read()
        except HeatplanError as error:
            failed(error)
            return
        self._wait(insist)
        self.lane.start(Job(self.windowTitle(), lambda _: work(), done, failed))

    def refuse(self, error: HeatplanError, *, insist: bool) -> None:
        """Show an error: as a note while the planner types, or with `insist` as a warning that focuses its field."""
        self.question.setText(str(error))
        self.question.setVisible(insist)
        self.notes.setText("" if insist else str(error))
        self.chart.hide()
        if insist and (field := self.field_for(error)):
            field.setFocus()

    def field_for(self, error: HeatplanError) -> QWidget | None:
        """The field that an error is about, if any."""
        return getattr(error, "field", None)

    def finish(self, outcome: str, warnings: list[str]) -> None:
        """Close the dialog as done, after showing any warnings."""
        self.outcome = outcome
        if warnings:
            asking.choice(self, "\n\n".join([outcome, *warnings]))
        self.accept()

    def reject(self) -> None:
        if not self._busy:  # what is being saved must be seen through
            super().reject()

    def done(self, result: int) -> None:
        self._soon.stop()
        self.lane.abandon(wait=True)
        super().done(result)
