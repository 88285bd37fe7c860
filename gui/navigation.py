"""The list of topics, the tabs of the chosen one, and the page that is shown."""

from collections.abc import Iterator
from itertools import islice
from typing import cast

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QFont
from PySide6.QtWidgets import QHBoxLayout, QListWidget, QListWidgetItem, QStackedWidget, QTabBar, QVBoxLayout, QWidget

from gui import look
from gui.contents import questions
from gui.pages.inputs import InputsPage
from gui.pages.page import Page
from gui.pages.summary import SummaryPage
from gui.plan_bar import PlanBar
from gui.session import Session
from gui.trial import trial_of
from solver.errors import Place

_OUT_OF_DATE = "The workbook has changed since these results were found, so they are out of date."


class Workspace(QWidget):
    """All that the window shows once a study is open."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.current = "Inputs"
        self.list = look.styled(look.named(QListWidget(), "Topics"), "topics")
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.tabs = look.styled(look.named(QTabBar(), "Pages", expanding=False, drawBase=False), "pages")
        self.title = look.one_line(kind="heading")  # in place of the tabs, where a topic has one page
        self.title.setIndent(10)
        self.stack = QStackedWidget()
        self.pages: dict[str, Page] = {}
        self.items: dict[str, QListWidgetItem] = {}  # each page's topic
        self._topics: dict[str, list[str]] = {}
        self._last: dict[str, str] = {}  # by topic: the page that it was left on
        for question, topics in questions(session).items():
            self._add_item(question, heading=True)
            for topic, pages in topics.items():
                self._topics[topic], item = list(pages), self._add_item(topic)
                for name, page in pages.items():
                    self.pages[name], self.items[name] = page, item
                    self.stack.addWidget(page)
        self.list.setFixedWidth(self.fontMetrics().horizontalAdvance("Plant and retrofits") + 76)
        self.banner = look.label(kind="warning")
        self.bar = PlanBar(session)
        header = look.styled(QWidget(), "header")
        header.setMinimumHeight(self.fontMetrics().height() + 26)
        above = QHBoxLayout(header)
        above.setContentsMargins(look.MARGIN - 10, 0, 0, 0)
        above.addWidget(self.title)
        above.addWidget(self.tabs, 0, Qt.AlignmentFlag.AlignBottom)
        above.addStretch(1)
        above.addWidget(self.bar)
        paper = look.styled(QWidget(), "paper")
        right = QVBoxLayout(paper)
        right.setContentsMargins(0, 0, 0, 0)
        right.setSpacing(0)
        right.addWidget(header)
        right.addWidget(self.banner)
        right.addWidget(self.stack, 1)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.list)
        layout.addWidget(paper, 1)
        self.list.currentItemChanged.connect(self._open_topic)
        self.tabs.currentChanged.connect(lambda at: self.go_to(self.tabs.tabText(at)))
        cast(SummaryPage, self.pages["Summary"]).pointed.connect(self.show_cell)
        trial_of(session).page_wanted.connect(self.go_to)

    def _add_item(self, text: str, *, heading: bool = False) -> QListWidgetItem:
        item = QListWidgetItem(text, self.list)
        item.setData(Qt.ItemDataRole.UserRole, text)
        item.setSizeHint(QSize(0, self.fontMetrics().height() + (16 if heading else 11)))
        if heading:
            font = item.font()
            font.setPointSizeF(self.font().pointSizeF() * 0.85)
            font.setWeight(QFont.Weight.DemiBold)
            item.setFont(font)
            item.setFlags(Qt.ItemFlag.NoItemFlags)
            item.setTextAlignment(Qt.AlignmentFlag.AlignBottom)
        return item

    def _pages_of(self, topic: str) -> Iterator[str]:
        return (name for name in self._topics[topic] if self.pages[name].offered())

    def _open_topic(self, item: QListWidgetItem) -> None:
        topic = item.data(Qt.ItemDataRole.UserRole)
        if names := list(self._pages_of(topic)):
            self.go_to(self._last[topic] if self._last.get(topic) in names else names[0])

    @property
    def offered(self) -> list[str]:
        """The names of the pages that the open study has."""
        return [name for name in self.pages if self.pages[name].offered()]

    def go_to(self, name: str) -> None:
        """Show the page of this name."""
        self.current = name
        self.refresh()

    def show_cell(self, place: Place) -> None:
        """Show Inputs, with this cell chosen."""
        self.go_to("Inputs")
        cast(InputsPage, self.pages["Inputs"]).show_place(place)

    def step(self, by: int) -> None:
        """Show a later page, or an earlier one."""
        names = self.offered
        self.go_to(names[(names.index(self.current) + by) % len(names)])

    def _show_topics_and_tabs(self) -> None:
        """Bring the list and the tabs up to date. A topic with one page goes by its name, and has no tabs."""
        self.list.blockSignals(True)
        self.tabs.blockSignals(True)
        self.list.setCurrentItem(item := self.items[self.current])
        for topic, pages in self._topics.items():
            some = list(islice(self._pages_of(topic), 2))
            self.items[pages[0]].setHidden(not some)
            self.items[pages[0]].setText(some[0] if len(some) == 1 else topic)
        topic = item.data(Qt.ItemDataRole.UserRole)
        self._last[topic], names = self.current, list(self._pages_of(topic))
        if names != [self.tabs.tabText(at) for at in range(self.tabs.count())]:
            while self.tabs.count():
                self.tabs.removeTab(0)
            for name in names:
                self.tabs.addTab(name)
        self.tabs.setCurrentIndex(names.index(self.current))
        self.tabs.setVisible(len(names) > 1)
        self.title.setVisible(len(names) == 1)
        self.title.setText(self.current)
        self.list.blockSignals(False)
        self.tabs.blockSignals(False)

    def refresh(self) -> None:
        """Show the current page as the session is now, or a usual page if the study no longer has that one."""
        session = self.session
        if not self.pages[self.current].offered():
            self.current = "Summary" if session.findings else "Inputs"
        self._show_topics_and_tabs()
        can_solve = session.study and not session.no_plan and not session.runs.occupied
        self.banner.setText(f"{_OUT_OF_DATE} Press Solve (F5)." if can_solve else _OUT_OF_DATE)
        no_results_in_view = self.current == "Inputs" or (self.current == "Summary" and session.no_plan)
        self.banner.setVisible(
            session.out_of_date and not (no_results_in_view and (session.no_plan or not session.study))
        )
        page = self.pages[self.current]
        self.bar.refresh(of_plan=page.of_plan, of_stage=page.of_stage)
        self.stack.setCurrentWidget(page)
        page.refresh()
