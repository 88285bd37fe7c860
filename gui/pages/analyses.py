"""The page of an analysis, from its declaration: a button, a box for each number that it takes, and its results."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from PySide6.QtWidgets import QWidget

from gui import look
from gui.fields import CountField
from gui.pages.page import SectionPage
from gui.session import Session
from solver.analysis.findings import Findings
from solver.report.blocks import Block, Section, Text
from solver.report.declared.analysis import Amount, Analysis, Basis
from solver.report.pages.shown import OWN


def section_of(analysis: Analysis[Any], findings: Findings) -> Section | None:
    """The analysis's page, if it has been made."""
    result = findings.results.get(analysis.name)
    return None if result is None else analysis.page(findings, result)


class AnalysisPage(SectionPage):
    """An analysis's button, options and results.

    One whose options are not just numbers has a subclass, which overrides `lay_out` and `options`.
    """

    def __init__(self, session: Session, analysis: Analysis[Any]) -> None:
        super().__init__(session, partial(section_of, analysis), analysis.window.about)
        self.analysis = analysis
        self.run = look.button(analysis.window.button, lambda: session.analyse(analysis, self.options()), "primary")
        self.boxes: dict[Amount, CountField] = {}
        self.lay_out()

    def lay_out(self) -> None:
        """Add the button and the options' controls."""
        controls: list[QWidget] = []
        for each in (each for each in self.analysis.options if isinstance(each, Amount)):
            if each.caption:
                controls.append(look.one_line(each.caption))
            self.boxes[each] = CountField(each.label, int(each.default), *each.span, each.suffix)
            controls.append(self.boxes[each])
        self.add_controls(self.run, *controls, 0)

    def options(self) -> dict[str, Any]:
        """The analysis's options by name, as the controls stand now."""
        return {each.name: box.value() for each, box in self.boxes.items()}

    def result(self) -> object:
        """The analysis's result, if it has been run."""
        return self.session.findings and self.session.findings.results.get(self.analysis.name)

    def blocks(self) -> Sequence[Block]:
        """The results, with a warning if they are of the study's own plan while another plan is being shown."""
        session, blocks = self.session, super().blocks()
        made = session.findings and self.analysis.name in session.findings.results
        if made and self.analysis.basis is Basis.PLAN and (shown := session.shown) and shown.name != OWN:
            return [Text(f'This is of the study\'s own plan, and not of "{shown.name}".', "warning"), *blocks]
        return blocks

    def refresh(self) -> None:
        """Show the results, and enable the button if the analysis can be run."""
        self.run.setEnabled(self.session.study is not None and not self.session.runs.occupied)
        super().refresh()
