"""The Summary's own widgets: headline figures, warnings that lead to their cells, and the timeline."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QPen, QResizeEvent
from PySide6.QtWidgets import QFrame, QGridLayout, QHBoxLayout, QSizePolicy, QVBoxLayout, QWidget

from gui import look
from solver.errors import Place
from solver.report.pages.glance import Figure, Glance, Milestone
from solver.report.words.notices import Notice

_TOP = Qt.AlignmentFlag.AlignTop
ShowPlace = Callable[[Place], object]


def _card(figure: Figure) -> QFrame:
    card = look.styled(QFrame(), "card")
    card.setAccessibleName(f"{figure.name}: {figure.value} {figure.unit}, {figure.against}")
    column, amount = QVBoxLayout(card), QHBoxLayout()
    column.setContentsMargins(12, 10, 6, 10)
    column.setSpacing(2)
    amount.setSpacing(5)
    amount.addWidget(value := look.one_line(figure.value, "figure"))
    amount.addWidget(unit := look.one_line(figure.unit, "note"), 1, Qt.AlignmentFlag.AlignBottom)
    value.ensurePolished()
    unit.setContentsMargins(0, 0, 0, value.fontMetrics().descent() - unit.fontMetrics().descent())
    column.addWidget(look.label(figure.name, "note"))
    column.addLayout(amount)
    if figure.against:
        column.addWidget(look.label(figure.against, figure.tone))
    column.addStretch(1)
    return card


class Figures(QWidget):
    """The headline figures as cards side by side, in more rows if the window is narrow."""

    def __init__(self, figures: Sequence[Figure]) -> None:
        super().__init__()
        self.cards, self.grid, self._across = list(map(_card, figures)), QGridLayout(self), 0
        self.grid.setContentsMargins(0, 0, 0, 0)
        self.grid.setSpacing(10)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self._arrange(len(self.cards))

    def _arrange(self, across: int) -> None:
        if across != self._across:
            self._across = across
            for at, card in enumerate(self.cards):
                self.grid.removeWidget(card)
                self.grid.addWidget(card, *divmod(at, across))
                self.grid.setColumnStretch(at, at < across)

    def resizeEvent(self, event: QResizeEvent) -> None:
        widths = [card.minimumSizeHint().width() + self.grid.spacing() for card in self.cards]
        fit = sum(widths) - self.grid.spacing() <= self.width()
        self._arrange(len(widths) if fit else min(max(self.width() // max(widths), 1), (len(widths) + 1) // 2))


class NoticeRow(QFrame):
    """One warning. A click anywhere on it, or its button, shows its cell."""

    def __init__(self, notice: Notice, show: ShowPlace) -> None:
        super().__init__()
        look.styled(self, "warning" if notice.serious else "card")
        self.go = partial(show, notice.place) if notice.place else None
        row = QHBoxLayout(self)
        row.setContentsMargins(12, 5, 6, 5)
        row.addWidget(words := look.label(notice.text), 1)
        if self.go and notice.place:
            words.setTextInteractionFlags(Qt.TextInteractionFlag.NoTextInteraction)
            self.setCursor(Qt.CursorShape.PointingHandCursor)
            button = look.button(f"Show in {notice.place.sheet.strip().replace('&', '&&')}", self.go, "link")
            button.setAccessibleDescription(notice.text)
            row.addWidget(button)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self.go and event.button() == Qt.MouseButton.LeftButton:
            self.go()


class Notices(QWidget):
    """The warnings that are in view, and a line that unfolds the rest."""

    def __init__(self, glance: Glance, show: ShowPlace) -> None:
        super().__init__()
        self.column, self.folded, self.show_place = QVBoxLayout(self), glance.folded, show
        self.column.setContentsMargins(0, 0, 0, 0)
        self.column.setSpacing(4)
        self.rest: list[NoticeRow] = []
        for notice in glance.notices:
            self.column.addWidget(NoticeRow(notice, show))
        if glance.folded:
            self.fold = look.button(glance.fold_text, self._unfold, "quiet")
            self.fold.setCheckable(True)
            self.fold.setIcon(look.icon("down"))
            self.column.addWidget(self.fold, 0, Qt.AlignmentFlag.AlignLeft)

    def _unfold(self) -> None:
        self.rest = self.rest or [NoticeRow(notice, self.show_place) for notice in self.folded]
        self.fold.setIcon(look.icon("up" if self.fold.isChecked() else "down"))
        for row in self.rest:
            self.column.addWidget(row)
            row.setVisible(self.fold.isChecked())


class _Rail(QWidget):
    """A stage's dot, and the line from it to the next."""

    def __init__(self, *, first: bool, last: bool) -> None:
        super().__init__()
        self.first, self.last = first, last
        self.setFixedWidth(14)

    def paintEvent(self, event: QPaintEvent) -> None:
        painter, dot = QPainter(self), QPointF(self.width() / 2, self.fontMetrics().height() / 2 + 1)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(QColor(look.shades().line), 2))
        ends = dot.y() if self.first else 0, dot.y() if self.last else self.height()
        painter.drawLine(*(QPointF(dot.x(), y) for y in ends))
        painter.setPen(QPen(QColor(look.shades().paper), 2))
        painter.setBrush(QColor(look.shades().accent))
        painter.drawEllipse(dot, 5, 5)


class Timeline(QWidget):
    """The years from top to bottom, each with the steps that start in it."""

    def __init__(self, milestones: Sequence[Milestone]) -> None:
        super().__init__()
        grid, row = QGridLayout(self), 0
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setHorizontalSpacing(12)
        grid.setVerticalSpacing(0)
        grid.setColumnStretch(2, 1)
        for each in milestones:
            lines = [(look.label(text), outlay) for text, outlay in each.steps]
            lines += [(look.label(each.remark, "note"), "")] if each.remark else []
            grid.addWidget(look.one_line(each.when, "heading"), row, 0, 2, 1, _TOP)
            grid.addWidget(_Rail(first=not row, last=each is milestones[-1]), row, 1, len(lines) + 1, 1)
            for words, outlay in lines:
                for column, part in enumerate((words, look.one_line(outlay, "note")), 2):
                    part.setContentsMargins(0, 1, 0, 3)
                    part.setAlignment(_TOP if part is words else _TOP | Qt.AlignmentFlag.AlignRight)
                    grid.addWidget(part, row, column)
                row += 1
            grid.setRowMinimumHeight(row, 10)
            row += 1
        grid.setRowStretch(row, 1)
