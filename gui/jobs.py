"""Work done off the window's thread, which reports back by signals."""

import time
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import QObject, QThread, Signal

from solver.engine.control import Control, Progress


@dataclass(frozen=True)
class Job:
    """Work for another thread. `on_done` and `on_error` are called on the window's."""

    name: str
    work: Callable[[Control], Any]
    on_done: Callable[[Any], object]
    on_error: Callable[[Exception], object]
    gives_way: bool = False  # stopped when anything else is asked for
    subject: object = None  # by which `Lane.is_at` knows it, such as the analysis that it runs


class _Worker(QThread):
    progressed = Signal(Progress)
    logged = Signal(str)

    def __init__(self, job: Job) -> None:
        super().__init__()
        self.job = job
        self.control = Control(self.progressed.emit, self.logged.emit)
        self.began = time.monotonic()
        self.result: Any = None
        self.error: Exception | None = None
        self.wanted = True

    def run(self) -> None:
        try:
            self.result = self.job.work(self.control)
        except Exception as error:
            self.error = error


class Lane(QObject):
    """A queue of jobs, which are run one at a time on another thread."""

    changed = Signal()
    progressed = Signal(Progress)
    logged = Signal(str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._waiting: deque[Job] = deque()
        self._worker: _Worker | None = None
        self.cut_short = False  # whether the job that last ended was stopped

    @property
    def running(self) -> Job | None:
        """The job that is being done."""
        return self._worker.job if self._worker else None

    def is_at(self, subject: object) -> bool:
        """Whether the running job has this subject."""
        return self.running is not None and self.running.subject is subject

    @property
    def occupied(self) -> bool:
        """Whether a job that the planner asked for is running or waiting. One that gives way does not count."""
        return bool(self._waiting) or (self._worker is not None and not self._worker.job.gives_way)

    @property
    def seconds(self) -> float:
        """How long the running job has taken so far."""
        return time.monotonic() - self._worker.began if self._worker else 0.0

    def start(self, job: Job) -> None:
        """Do the job after those that wait."""
        if self._worker and self._worker.job.gives_way and not job.gives_way:
            self._worker.control.stop()
        self._waiting.append(job)
        self._next()

    def stop(self) -> None:
        """Drop the waiting jobs, and stop the running one, which still hands over what it has."""
        self._waiting.clear()
        if self._worker:
            self._worker.control.stop()

    def abandon(self, *, wait: bool = False) -> None:
        """Stop, and throw away whatever the running job hands over."""
        self.stop()
        if self._worker:
            self._worker.wanted = False
            if wait:
                self._worker.wait()

    def _next(self) -> None:
        if self._worker is None and self._waiting:
            self._worker = _Worker(self._waiting.popleft())
            self._worker.progressed.connect(self.progressed)
            self._worker.logged.connect(self.logged)
            self._worker.finished.connect(self._finish)
            self._worker.start()
        self.changed.emit()

    def _finish(self) -> None:
        worker, self._worker = self._worker, None
        assert worker is not None
        worker.wait()
        self.cut_short = worker.control.stopped
        self.changed.emit()
        try:
            if worker.wanted:
                worker.job.on_error(worker.error) if worker.error else worker.job.on_done(worker.result)
        finally:
            self._next()
