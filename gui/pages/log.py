"""The facts of the run, and the solver's own words."""

from PySide6.QtGui import QFontDatabase
from PySide6.QtWidgets import QPlainTextEdit

from gui import look
from gui.pages.page import PlanPage
from gui.session import Session
from solver.report.pages.run import run_section


class LogPage(PlanPage):
    """The facts of the run, and the solver's log."""

    def __init__(self, session: Session) -> None:
        super().__init__(session, lambda shown: run_section(shown.findings))
        self.section = run_section  # for findings with no plan
        self.log = look.named(QPlainTextEdit(readOnly=True, maximumBlockCount=5000, tabChangesFocus=True), "Solver log")
        self.log.setPlaceholderText("The solver's log appears here while it runs.")
        self.log.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        self.log.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
        self.column.addWidget(self.log, 1)
        session.runs.logged.connect(self.log.appendPlainText)
        session.loaded.connect(lambda another: self.log.clear() if another else None)
