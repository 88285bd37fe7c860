"""Sweeping one input, or two."""

from typing import Any

from PySide6.QtWidgets import QCheckBox, QLabel, QLineEdit, QWidget

from gui import look
from gui.fields import CountField
from gui.pages.analyses import AnalysisPage
from gui.picker import CellPicker
from solver.study.changeable_cells import suggested_range
from solver.study.changes import unit_of
from solver.text.cells import shown


class _Axis:
    """The controls for one swept input: its cell, its range and the number of points."""

    def __init__(self, points: int) -> None:
        self.picker = CellPicker(numbers_only=True)
        self.first, self.last = look.named(QLineEdit(), "From"), look.named(QLineEdit(), "To")
        self.unit = look.one_line()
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
    """The Sweep page, with a cell and a range to choose for each input."""

    def lay_out(self) -> None:
        """Add a row of controls for each input, and the button."""
        self.axes = _Axis(11), _Axis(5)
        self.both = QCheckBox("Vary a second input")
        self.add_controls(*self.axes[0].widgets())
        second = self.add_controls(*self.axes[1].widgets())
        second.hide()
        self.both.toggled.connect(second.setVisible)
        self.add_controls(self.run, self.both, 0)

    def options(self) -> dict[str, Any]:
        """The one or two inputs to vary."""
        return {"vary": [axis.text() for axis in self.axes[: 1 + self.both.isChecked()]]}

    def refresh(self) -> None:
        """Offer the open study's cells, and show the results."""
        if study := self.session.study:
            for axis in self.axes:
                axis.picker.show_study(study)
        super().refresh()
