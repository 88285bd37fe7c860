"""Above the inputs: the answer to the changes that are being tried, and what can be done with them."""

from PySide6.QtWidgets import QFrame, QHBoxLayout, QVBoxLayout, QWidget

from gui import look
from gui.trial import Trial
from solver.report.declared.what_if import WHAT_IF
from solver.report.words.changes import changes_text
from solver.study.typed_changes import outlook_remarks

_LONGEST = 400  # letters of the list of changes


class TrialButtons(QWidget):
    """The buttons Undo, Redo and Write into the workbook. The widgets in `more` stand before the last."""

    def __init__(self, trial: Trial, *more: QWidget) -> None:
        super().__init__()
        self.trial = trial
        self.undo, self.redo = look.button("Undo", trial.undo), look.button("Redo", trial.redo)
        self.write = look.button("Write into the workbook", lambda: trial.write(self.window()), "primary")
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self.undo)
        row.addWidget(self.redo)
        row.addStretch(1)
        for widget in (*more, self.write):
            row.addWidget(widget)

    def refresh(self) -> None:
        """Enable what can be done."""
        self.undo.setEnabled(bool(self.trial.done))
        self.redo.setEnabled(bool(self.trial.undone))
        self.write.setEnabled(self.trial.can_be_kept)


class TrialBar(QFrame):
    """Tells what the changes that are being tried do to the plan. It is hidden until a cell is changed."""

    def __init__(self, trial: Trial) -> None:
        super().__init__()
        look.styled(self, "card")
        self.trial = trial
        self.answer, self.changed = look.label(kind="heading"), look.label(kind="note")
        self.more = look.button("See the What if", self._see)
        self.buttons = TrialButtons(trial, self.more)
        self._shown: tuple[object, ...] = ()
        column = QVBoxLayout(self)
        for widget in (self.answer, self.changed, self.buttons):
            column.addWidget(widget)
        trial.session.runs.changed.connect(self.refresh)

    def _see(self) -> None:
        if self.trial.tried is None or self.trial.session.out_of_date:
            self.trial.solve()
        self.trial.page_wanted.emit(WHAT_IF.window.title)

    def _answer(self) -> str:
        session, tried = self.trial.session, self.trial.tried
        if not self.trial.changes:
            return "The inputs are as in the workbook."
        if tried and session.findings and not session.out_of_date:
            return " ".join(each.text for each in WHAT_IF.page(session.findings, tried).main_texts)
        return "Solving…" if session.runs.running else "These changes have not been solved with the workbook as it is."

    def refresh(self) -> None:
        """Show the answer, if there is one yet."""
        session, changes = self.trial.session, self.trial.changes
        opened = session.opened
        self.buttons.refresh()
        self.more.setEnabled(bool(changes and session.study))
        state = (id(opened), id(session.findings), tuple(map(str, changes)), bool(session.runs.running))
        if state != self._shown and opened:
            self._shown = state
            self.answer.setText(self._answer())
            words = changes_text(opened.study, changes[:20]) if opened.study else "; ".join(map(str, changes))
            words = words if len(words) <= _LONGEST else f"{words[:_LONGEST]}…"
            remarks = outlook_remarks(opened.draft, changes[:5]) if opened.draft else []
            self.changed.setText(" ".join([f"Not in the workbook yet: {words}.", *remarks[:3]]))
            self.changed.setVisible(bool(changes))
