"""The answer, or why there is none."""

from collections.abc import Sequence

from gui.pages.page import SectionPage
from gui.session import Session
from solver.report.blocks import Block, Text
from solver.report.summary import summary_section


class SummaryPage(SectionPage):
    def __init__(self, session: Session) -> None:
        super().__init__(session, summary_section)

    def blocks(self) -> Sequence[Block]:
        if error := self.session.no_plan:
            return [Text(error.reasons[0], "headline"), *map(Text, error.reasons[1:])]
        return super().blocks()
