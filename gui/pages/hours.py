"""The hourly plan, zoomed anywhere from the year to a day."""

from typing import Any

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QScrollBar, QStackedWidget

from gui import look
from gui.charts import ChartView
from gui.fields import choices, combo
from gui.pages.page import SOLVE_FIRST, Page
from gui.session import Session
from solver.report.charts.hours import draw_hours

_SPANS = {"Year": 8784, "Three months": 2208, "Month": 744, "Week": 168, "Three days": 72, "Day": 24}


class HoursPage(Page):
    """The operation of an hourly study, hour by hour."""

    of_plan = of_stage = True

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.chart = ChartView("Hour by hour", saves=False)
        self.views = QStackedWidget()
        self.views.addWidget(look.label(SOLVE_FIRST))
        self.views.addWidget(self.chart)
        self.column.addWidget(self.views, 1)
        self.carrier = choices("Heat or electricity", {"heat": "Heat", "electricity": "Electricity"}, 8)
        self.span = combo("How much to show; the mouse wheel zooms too", 10)
        self.span.addItems(list(_SPANS))
        self.day = look.named(QScrollBar(Qt.Orientation.Horizontal), "First day shown")
        look.styled(self.day, "slider")
        self.day.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.add_controls(self.carrier, self.span, self.day, 1, look.button("Save chart…", self.chart.save))
        self._soon = QTimer(self, singleShot=True, interval=30)
        self._soon.timeout.connect(self.refresh)
        for signal in (self.carrier.currentIndexChanged, self.span.currentIndexChanged, self.day.valueChanged):
            signal.connect(lambda: self._soon.start())
        self.chart.canvas.setProperty("zooms", True)
        self.chart.canvas.mpl_connect("scroll_event", self._zoom)
        self._shown: object = None

    def _days(self) -> int:
        return _SPANS[self.span.currentText()] // 24

    def _zoom(self, event: Any) -> None:
        """Zoom by the mouse wheel, keeping the day under the pointer where it is."""
        if event.inaxes:
            left, right = event.inaxes.get_xlim()
            share, day = (event.xdata - left) / (right - left), self.day.value() + event.xdata - left
            self.span.setCurrentIndex(
                min(max(self.span.currentIndex() + (1 if event.step > 0 else -1), 0), len(_SPANS) - 1)
            )
            self.day.setMaximum(366)
            self.day.setValue(int(day - share * (self._days() - 1)))

    def refresh(self) -> None:
        """Draw the chosen days of the stage that is shown."""
        stage = shown.stage if (shown := self.session.shown) else None
        self.views.setCurrentIndex(int(bool(stage and stage.study.hourly)))
        if stage and stage.study.hourly:
            self.day.setPageStep(self._days())
            self.day.setMaximum(max(-(-len(stage.study.timeline) // 24) - self._days(), 0))
            view = self.carrier.currentData(), self.day.value() * 24, self._days() * 24
            if (stage, view, look.chart_theme()) != self._shown:
                self._shown = stage, view, look.chart_theme()
                self.chart.show_drawing(lambda drawing, theme: draw_hours(drawing, stage, *view, theme))
