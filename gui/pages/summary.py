"""The answer at a glance, or why there is none."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from gui import look
from gui.glance import Figures, Notices, Timeline
from gui.pages.page import PlanPage, content_of
from gui.session import Session
from solver.report.pages.glance import Glance, glance_at, why_no_plan
from solver.report.pages.shown import OWN
from solver.text.language import sentences

_WIDEST = 820  # pixels; of the timeline
_NARROWEST = 320  # of the picture beside it


class SummaryPage(PlanPage):
    """The Summary of the plan that is shown, or the reasons why there is no plan."""

    pointed = Signal(object)  # the Place of a warning that was clicked

    def __init__(self, session: Session) -> None:
        super().__init__(session, lambda _: None)

    def result(self) -> object:
        """The reason for having no plan, or else the plan."""
        return self.session.no_plan or super().result()

    def glance(self) -> Glance | None:
        """What there is to show now, if anything."""
        session, shown = self.session, self.session.shown
        if (error := session.no_plan) and (shown is None or shown.name == OWN):
            return why_no_plan(error, session.study)
        findings = shown.findings if shown else session.findings
        return glance_at(findings) if findings else None

    def _build(self, glance: Glance) -> QWidget:
        content = look.styled(QWidget(), "paper")
        column = QVBoxLayout(content)
        column.setContentsMargins(look.MARGIN, 16, look.MARGIN, 12)
        column.setSpacing(4)
        headline, *rest = glance.sentences
        column.addWidget(look.label(headline, "headline"))
        for paragraph in filter(None, [sentences(*rest)] if glance.figures else rest):
            column.addWidget(look.label(paragraph, "note" if glance.figures else "body"))
        if glance.figures:
            column.addSpacing(8)
            column.addWidget(Figures(glance.figures))
        if glance.notices or glance.folded:
            column.addSpacing(6)
            column.addWidget(Notices(glance, self.pointed.emit))
        column.addSpacing(14)
        column.addLayout(below := QHBoxLayout())
        below.setSpacing(look.MARGIN)
        if glance.timeline:
            below.addWidget(timeline := Timeline(glance.timeline), 5)
            timeline.setMaximumWidth(_WIDEST)
        if glance.picture:
            below.addWidget(picture := content_of([glance.picture], margins=False), 4)
            picture.setMinimumWidth(_NARROWEST)
        below.addStretch(0)
        column.addStretch(1)
        return content

    def refresh(self) -> None:
        """Show the plan at a glance, or a sentence on why there is nothing to show."""
        if glance := self.glance():
            self.show_content(glance, lambda: self._build(glance))
        else:
            super().refresh()
