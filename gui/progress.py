"""What is running, for how long, and the button that stops it."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QHBoxLayout, QProgressBar, QWidget

from gui import look
from gui.session import Session
from solver.engine.control import Progress
from solver.report.pages.run import progress_text

_BAR = 140  # pixels


class ProgressBar(QWidget):
    """What is running and how far it has come, with a button that cancels it."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.progress = Progress()
        self.words = look.one_line()
        self.bar = look.named(QProgressBar(textVisible=False), "Progress", maximumWidth=_BAR, maximumHeight=14)
        self.stop = look.button("Cancel", session.runs.stop)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 8, 0)
        layout.addStretch(1)
        for widget in (self.words, self.bar, self.stop):
            layout.addWidget(widget)
        self.clock = QTimer(self, interval=200)
        self.clock.timeout.connect(self._show)
        session.runs.progressed.connect(self._note)
        session.runs.changed.connect(lambda: self._note(Progress()))
        session.disk.changed.connect(self._show)
        self._show()

    def _note(self, progress: Progress) -> None:
        self.progress = progress
        self._show()

    def _show(self) -> None:
        runs, now = self.session.runs, self.progress
        job = runs.running or self.session.disk.running
        for widget in (self.words, self.bar):
            widget.setVisible(job is not None)
        self.stop.setVisible(runs.running is not None)
        self.stop.setText("Stop, and keep the best" if now.has_plan else "Cancel")
        self.clock.start() if job else self.clock.stop()
        if job and runs.running and self.session.study:
            minutes, seconds = divmod(int(runs.seconds), 60)
            figures = f"{progress_text(self.session.study, now)} · {minutes}:{seconds:02}"
            metrics = self.words.fontMetrics()
            room = self.window().width() - self.stop.sizeHint().width() - _BAR - metrics.horizontalAdvance(figures) - 90
            self.words.setText(metrics.elidedText(now.stage or job.name, Qt.TextElideMode.ElideMiddle, room) + figures)
        elif job:
            self.words.setText(f"{job.name}…")
        self.bar.setRange(0, now.total)
        self.bar.setValue(now.done)
