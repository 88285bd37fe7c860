"""A page that shows a section of results, drawn only when it is looked at."""

from collections.abc import Callable, Sequence
from functools import partial

from matplotlib.figure import Figure
from PySide6.QtWidgets import QFrame, QHBoxLayout, QScrollArea, QVBoxLayout, QWidget

from gui import look
from gui.charts import ChartView
from gui.session import Session
from gui.tables import ResultView
from solver.analysis.findings import Findings
from solver.report.blocks import Block, Chart, Map, Section, Table, Text, crowded
from solver.report.charts.axes import Theme
from solver.report.charts.drawing import draw, height_inches
from solver.report.pages.shown import Shown

SOLVE_FIRST = "Press Solve (F5) to find the plan."
_HAS_ERRORS = "The study has errors. See Inputs, mend them in the workbook, and save it."
_LONGEST_LINE = 860  # pixels


class Page(QWidget):
    """The base of every page. `refresh` is called when it is shown, and when the session changes while it is."""

    of_plan = False  # it shows the plan that is chosen in the bar above it
    of_stage = False  # and of that, the chosen stage

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.offered: Callable[[], object] = lambda: True  # whether the open study has this page
        self.column = QVBoxLayout(self)
        self.column.setContentsMargins(0, 0, 0, 0)
        self.column.setSpacing(0)

    def refresh(self) -> None:
        """Show the session as it is now."""
        raise NotImplementedError

    def add_controls(self, *widgets: QWidget | int) -> QWidget:
        """Add a row of controls above the content, and return it.

        A number among them is the stretch of the widget before it, and 0 is empty room.
        """
        bar = QWidget()
        row = QHBoxLayout(bar)
        row.setContentsMargins(look.MARGIN, 8, look.MARGIN, 2)
        for widget in widgets:
            if isinstance(widget, QWidget):
                row.addWidget(widget)
            else:
                row.setStretch(row.count() - 1, widget) if widget else row.addStretch(1)
        self.column.insertWidget(self.column.count() - 1, bar)
        return bar


def _paint(chart: Chart | Map, drawing: Figure, theme: Theme) -> None:
    draw(drawing, chart, theme)


def _paragraph(text: str, kind: str) -> QHBoxLayout:
    """A label whose lines stay short enough to read, however wide the window is."""
    row = QHBoxLayout()
    row.addWidget(words := look.label(text, kind), 1)
    row.addStretch(0)
    words.setMaximumWidth(_LONGEST_LINE)
    return row


def content_of(blocks: Sequence[Block], *, margins: bool = True) -> QWidget:
    """A widget that shows these texts, tables and charts one below the other."""
    content = look.styled(QWidget(), "paper")
    layout = QVBoxLayout(content)
    layout.setContentsMargins(*((look.MARGIN, 18, look.MARGIN, 18) if margins else (0, 0, 0, 0)))
    layout.setSpacing(8)
    fills = False
    headline = "heading" if crowded(blocks) else "headline"
    for block in blocks:
        if isinstance(block, Text):
            layout.addSpacing(14 * (block.style == "heading"))
            layout.addLayout(_paragraph(block.text, headline if block.style == "headline" else block.style))
        elif isinstance(block, Table):
            if (table := block.in_window()) is not block and not table.rows:
                continue
            if block.title:
                layout.addSpacing(14 * bool(layout.count()))
                layout.addWidget(look.label(block.title, "heading"))
            view = ResultView(table)
            layout.addWidget(view, view.long)
            fills |= view.long
            if block.note:
                layout.addLayout(_paragraph(block.note, "note"))
        else:
            layout.addSpacing(10 * bool(layout.count()))
            chart = ChartView(block.title)
            chart.canvas.setFixedHeight(int(height_inches(block) * 96))
            chart.setMaximumWidth(1150)
            chart.show_drawing(partial(_paint, block))
            if isinstance(block, Chart) and block.kind == "flows":
                chart.repaint_when_resized()
            layout.addWidget(chart)
    layout.addStretch(0 if fills else 1)
    return content


class SectionPage(Page):
    """Shows a section of the findings, or `empty` until there is one."""

    def __init__(
        self, session: Session, section: Callable[[Findings], Section | None] = lambda _: None, empty: str = SOLVE_FIRST
    ) -> None:
        super().__init__(session)
        self.section, self.empty = section, empty
        self.area = QScrollArea()
        self.area.setWidgetResizable(True)
        self.area.setFrameShape(QFrame.Shape.NoFrame)
        self.column.addWidget(self.area, 1)
        self._shown: object = None
        self._result: object = None

    def current_section(self) -> Section | None:
        """What there is to show now, if anything."""
        return self.section(self.session.findings) if self.session.findings else None

    def blocks(self) -> Sequence[Block]:
        """The section's blocks, or a sentence on why there are none."""
        if section := self.current_section():
            return section.blocks
        if self.of_plan and self.session.shown:
            return [Text("This plan has nothing to show here.")]
        return [Text(self.empty if self.session.study else _HAS_ERRORS)]

    def result(self) -> object:
        """The result that the page is about. When it changes, the page is scrolled to its top."""
        return self.session.findings

    def show_content(self, content: object, build: Callable[[], QWidget]) -> None:
        """Build the page anew, if its content or the theme has changed."""
        bar, result = self.area.verticalScrollBar(), self.result()
        position = bar.value() if result is self._result else 0
        if (content, look.chart_theme()) != self._shown:
            self._shown = content, look.chart_theme()
            self.area.setWidget(build())
        self._result = result
        bar.setValue(position)

    def refresh(self) -> None:
        """Show the blocks as they are now."""
        blocks = self.blocks()
        self.show_content(blocks, lambda: content_of(blocks))


class PlanPage(SectionPage):
    """A section of whichever plan is being shown."""

    of_plan = True

    def __init__(self, session: Session, section: Callable[[Shown], Section | None], *, of_stage: bool = False) -> None:
        super().__init__(session)
        self.section_of, self.of_stage = section, of_stage

    def result(self) -> object:
        """The study's own plan, so that choosing another plan or stage keeps the scroll position."""
        return self.session.findings and self.session.findings.plan

    def current_section(self) -> Section | None:
        """The section of the plan that is shown, if there is one."""
        shown = self.session.shown
        return self.section_of(shown) if shown else super().current_section()
