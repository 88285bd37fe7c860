"""The Map page. Its content is loaded when it is first shown, so that a study without a map pays nothing for it."""

from typing import TYPE_CHECKING

from gui.pages.page import Page
from gui.session import Session

if TYPE_CHECKING:
    from gui.pages.town_map import TownMap


class MapPage(Page):
    """The map of whichever plan is being shown."""

    of_plan = True

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.content: TownMap | None = None
        self.offered = self._has_map

    def _has_map(self) -> bool:
        shown, study = self.session.shown, self.session.study
        return bool((shown and shown.plan.study.shapes) or (study and study.shapes))

    def refresh(self) -> None:
        """Make the content if this is its first showing, and bring it up to date."""
        if self.content is None:
            from gui.pages.town_map import TownMap

            self.content = TownMap(self.session)
            self.column.addWidget(self.content)
        self.content.refresh()
