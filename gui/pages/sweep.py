"""Sweeping one input, or two."""

from typing import Any

from PySide6.QtWidgets import QLabel, QLineEdit, QWidget

from gui import look
from gui.fields import CountField
from gui.pages.analyses import AnalysisPage
from gui.picker import CellPicker
from solver.study.changeable_cells import suggested_range
from solver.study.changes import unit_of
from solver.text.cells import shown


class _Axis:
    def __init__(self, points: int) -> None:
        self.picker = CellPicker(numbers_only=True)
        self.first, self.last = look.named(QLineEdit(), "From"), look.named(QLineEdit(), "To")
        self.unit = look.label()
        self.unit.setWordWrap(False)
        self.points = CountField("Points", points, 2, 100, " points")
        for edit in (self.first, self.last):
            edit.setFixedWidth(edit.fontMetrics().horizontalAdvance("0" * 9))
            edit.setToolTip("A value, or *1.5 for a multiple of today's")
        self.picker.picked.connect(self._suggest)

    def widgets(self) -> tuple[QWidget | int, ...]:
        return self.picker, 1, QLabel("from"), self.first, QLabel("to"), self.last, self.unit, self.points

    def _suggest(self) -> None:
        if study := self.picker.study:
            first, last = suggested_range(study, self.picker.change())
            self.first.setText(first)
            self.last.setText(last)
            self.unit.setText("times" if first.startswith("*") else unit_of(study, self.picker.change()))

    def text(self) -> str:
        """The input and its range, as `heatplan sweep --vary` takes them."""
        first, last = (shown(self.picker.typed_change(edit.text()).value) for edit in (self.first, self.last))
        return str(self.picker.change(f"{first}:{last}:{self.points.value()}"))


class SweepPage(AnalysisPage):
    """With a picker and a range for each input."""

    def lay_out(self) -> None:
        self.axes = _Axis(11), _Axis(5)
        self.both = look.tick_box("Vary a second input")
        self.add_controls(*self.axes[0].widgets())
        second = self.add_controls(*self.axes[1].widgets())
        second.hide()
        self.both.toggled.connect(second.setVisible)
        self.add_controls(self.run, self.both, 0)

    def options(self) -> dict[str, Any]:
        return {"vary": [axis.text() for axis in self.axes[: 1 + self.both.isChecked()]]}

    def refresh(self) -> None:
        if study := self.session.study:
            for axis in self.axes:
                axis.picker.show_study(study)
        super().refresh()
