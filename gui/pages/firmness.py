"""Testing the verdict of one district, or of all."""

from typing import Any

from PySide6.QtWidgets import QComboBox

from gui import look
from gui.pages.analyses import AnalysisPage
from solver.engine.control import Progress
from solver.report.blocks import Section


class FirmnessPage(AnalysisPage):
    """The Firmness page, with a list to choose the district from. Each is shown as soon as it is done."""

    def lay_out(self) -> None:
        """Add the button and the list of districts."""
        self.which = look.named(QComboBox(), "Districts to test")
        self.which.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self._names: list[str] | None = None
        self.add_controls(self.run, self.which, 0)
        self._so_far: object = None  # of the test that is running
        self.session.runs.progressed.connect(self._follow)
        self.session.runs.changed.connect(self._forget_if_ended)

    def _forget_if_ended(self) -> None:
        if not self.session.runs.is_at(self.analysis):
            self._so_far = None

    def _follow(self, progress: Progress) -> None:
        if progress.so_far and self.session.runs.is_at(self.analysis):
            self._so_far = progress.so_far
            if self.isVisible():
                self.refresh()

    def current_section(self) -> Section | None:
        """The districts that are done so far, while a test runs; or else the last result."""
        findings = self.session.findings
        if self._so_far and self.session.runs.is_at(self.analysis) and findings and findings.plan:
            return self.section(findings.with_results({self.analysis.name: self._so_far}))
        return super().current_section()

    def options(self) -> dict[str, Any]:
        """The district to test, or none for all."""
        return {"test": [self.which.currentText()] if self.which.currentIndex() > 0 else []}

    def refresh(self) -> None:
        """Offer the study's districts, and show the results."""
        names = [district.name for district in self.session.study.districts] if self.session.study else []
        if names != self._names:
            self._names = names
            self.which.clear()
            self.which.addItems(["All districts", *names])
        super().refresh()
