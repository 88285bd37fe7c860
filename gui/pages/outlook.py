"""The Outlook as curves, so that a typing error is seen before solving."""

from collections.abc import Sequence

from gui.pages.page import SectionPage
from gui.session import Session
from solver.report.blocks import Block
from solver.report.pages.outlook import outlook_section
from solver.study.declaration import OUTLOOK


class OutlookPage(SectionPage):
    """The Outlook of the workbook as it is now, whatever has been solved."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.offered = lambda: session.opened and session.opened.draft and session.opened.draft.filled(OUTLOOK)

    def blocks(self) -> Sequence[Block]:
        """The Outlook's charts, if it can be read."""
        opened = self.session.opened
        section = outlook_section(opened.draft) if opened and opened.draft else None
        return section.blocks if section else []
