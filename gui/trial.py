"""The changes that are being tried, wherever they were made: their undo, their answer, and writing them."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from gui import asking
from gui.jobs import Job
from gui.session import Session
from solver.analysis.what_if import WhatIf
from solver.errors import Place, SaveError
from solver.report.declared.analysis import Analysis
from solver.report.declared.robust import ROBUST
from solver.report.declared.scenarios import SCENARIOS
from solver.report.declared.what_if import WHAT_IF
from solver.report.words.changes import changes_text
from solver.study.changes import Change, parse_change
from solver.study.typed_changes import Target, with_typed
from solver.tables.table import Draft
from solver.text.formats import listed, number
from solver.workbook.inputs.amend import keep_scenario
from solver.workbook.inputs.write_back import EditedMeanwhileError, keep_future, write_changes

_CELLS_NAMED = 4


class Trial(QObject):
    """A list of changes, which is solved as a What if whenever it changes."""

    page_wanted = Signal(str)

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.session = session
        self.changes: list[Change] = []
        self.done: list[list[Change]] = []  # the earlier lists of changes, for Undo
        self.undone: list[list[Change]] = []
        self._seen: dict[str, Draft] = {}  # by target: the workbook as it was when the change was made
        self._as_saved: dict[tuple[str, ...], tuple[str, ...]] = {}  # the same changes, as a saved What if spells them
        self._asked: Sequence[Change] | None = None  # what the run under way will answer
        session.loaded.connect(self._loaded)
        session.runs.changed.connect(self._run_changed)

    def _loaded(self, another: bool) -> None:
        if another:
            found, opened = self.session.findings, self.session.opened
            saved = found.what_if.changes if found and found.what_if else ()
            self.changes = [parse_change(found.study.draft, text) for text in saved] if found else []
            self._as_saved, self.done, self.undone = {tuple(map(str, self.changes)): saved}, [], []
            self._seen = {each.target: opened.draft for each in self.changes if opened and opened.draft}
            self.session.changed.emit()

    def _run_changed(self) -> None:
        if self.session.runs.cut_short and not self.session.runs.running:
            self._asked = None

    @property
    def tried(self) -> WhatIf | None:
        """The result for the changes that are listed."""
        tried = self.session.findings.what_if if self.session.findings else None
        texts = tuple(map(str, self.changes))
        return tried if tried and tried.changes in (texts, self._as_saved.get(texts)) else None

    @property
    def can_be_kept(self) -> bool:
        """Whether there are changes, and they have not been refused."""
        refused = (tried := self.tried) and tried.outcome.status == "failed"
        return bool(self.changes and self.session.study and not refused)

    def set_changes(self, changes: list[Change]) -> None:
        """Replace the list of changes and solve it. This can be undone."""
        if changes != self.changes:
            if (opened := self.session.opened) and opened.draft:
                self._seen |= {each.target: opened.draft for each in changes if each not in self.changes}
            self.done, self.undone, self.changes = [*self.done, self.changes], [], changes
        self.solve()

    def add(self, change: Change) -> None:
        """Try this change too, in place of any earlier change of the same cell."""
        self.set_changes([*(old for old in self.changes if old.target != change.target), change])

    def type_over(self, target: Target, text: str) -> None:
        """Add the change that the planner means by typing this."""
        if (opened := self.session.opened) and opened.draft:
            self.set_changes(with_typed(opened.draft, self.changes, target, text))

    def undo(self) -> None:
        """Go back to the list of changes before this one."""
        self._step(self.done, self.undone)

    def redo(self) -> None:
        """Take back an undo."""
        self._step(self.undone, self.done)

    def _step(self, source: list[list[Change]], other: list[list[Change]]) -> None:
        if source:
            other.append(self.changes)
            self.changes = source.pop()
            self.solve()

    def solve(self) -> None:
        """Solve the changes as a What if.

        An earlier What if is stopped; a run for the study's own plan is waited for.
        """
        session = self.session
        if session.runs.is_at(WHAT_IF):
            session.runs.stop()
            self._asked = None
        if not self.changes:
            session.forget(WHAT_IF)
        elif self._asked is None or not session.runs.occupied:
            self._asked = self.changes
            session.analyse(WHAT_IF, {"changes": list(self.changes)}, then=self._catch_up)
        session.changed.emit()

    def _catch_up(self) -> None:
        asked, self._asked = self._asked, None
        if asked is not None and asked != self.changes:
            self.solve()

    def _save(
        self,
        window: QWidget,
        name: str,
        work: Callable[[Path], Any],
        done: Callable[[Any], object],
        subject: object = None,
    ) -> None:
        session, opened = self.session, self.session.opened

        def failed(error: Exception) -> None:
            if isinstance(error, EditedMeanwhileError):
                answer = asking.choice(window, str(error), "Keep the workbook's", "Write over it", "Cancel")
                if answer == "Write over it":
                    self.write(window, over=True)
                elif answer != "Cancel":
                    self.set_changes([each for each in self.changes if each.target not in error.targets])
            elif not isinstance(error, SaveError):
                session.failed.emit(error)
            elif asking.choice(window, f"{error}\n\nNothing was written.", "Try again", "Cancel") == "Try again":
                self._save(window, name, work, done, subject)

        if opened:
            session.disk.start(Job(name, lambda _: work(opened.path), done, failed, subject=subject))

    def _read_again(self, words: str, then: Callable[[], object]) -> None:
        def go_on() -> None:
            then()
            self.session.told.emit(words)

        self.session.reload(go_on)

    def write(self, window: QWidget, *, over: bool = False) -> None:
        """Write the changes into the workbook's cells, and solve it.

        A cell that has been edited there meanwhile raises a question, unless `over` says to write over it.
        """
        session, changes, seen = self.session, self.changes, {} if over else dict(self._seen)

        def done(result: tuple[list[Place], list[str]]) -> None:
            places, notes = result
            self.changes = [each for each in self.changes if each not in changes]
            self.done, self.undone = [], []
            session.runs.stop()
            session.forget(WHAT_IF)
            cells = listed(map(str, places)) if len(places) <= _CELLS_NAMED else f"{number(len(places))} cells"
            self._read_again(f"Wrote {cells}." if places else "The workbook has these values already.", session.solve)
            session.warned.emit(notes)

        if changes and not session.disk.is_at(write_changes):
            self._save(
                window, "Writing the changes", lambda path: write_changes(path, changes, seen), done, write_changes
            )

    def keep(
        self, window: QWidget, changes: Sequence[Change], name: str = "", percent: float | None = None, *, solve: bool
    ) -> None:
        """Add the changes to the workbook as a scenario, and with a probability as a future too."""
        session = self.session
        if session.study is None:
            return
        name = name.strip() or changes_text(session.study, changes, opening=True)
        analysis: Analysis[Any] = SCENARIOS if percent is None else ROBUST

        def work(path: Path) -> str:
            if percent is None:
                return keep_scenario(path, name, changes, session.warned.emit)
            return keep_future(path, name, changes, percent, session.warned.emit)

        def show() -> None:
            if solve and session.study:
                self.page_wanted.emit(analysis.window.title)
                session.analyse(analysis)

        sheets = "the sheet Scenarios" if percent is None else "the sheets Scenarios and Futures"
        self._save(
            window, "Saving the scenario", work, lambda kept: self._read_again(f'Added "{kept}" to {sheets}.', show)
        )


def trial_of(session: Session) -> Trial:
    """The session's one Trial, which all pages share. It is made on first use."""
    return session.findChild(Trial) or Trial(session)
