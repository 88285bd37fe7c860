"""Choosing one cell of the study from three lists."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHBoxLayout, QWidget

from gui.fields import combo, offer
from solver.study import changeable_cells
from solver.study.changes import Change
from solver.study.declaration import sheet_named
from solver.study.study import Study
from solver.study.typed_changes import typed_value
from solver.text.cells import Value


class CellPicker(QWidget):
    """Lists in which to choose a sheet, a row and a column of the study."""

    picked = Signal()

    def __init__(self, *, numbers_only: bool = False) -> None:
        super().__init__()
        self.numbers_only = numbers_only
        self.study: Study | None = None
        self.sheet, self.row = combo("Sheet", 6), combo("Row or setting; * is every row", 8)
        self.column = combo("Column; * is every period", 6)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for box, stretch in ((self.sheet, 2), (self.row, 3), (self.column, 2)):
            layout.addWidget(box, stretch)
            box.currentIndexChanged.connect(self._narrow)
        self.setFocusProxy(self.sheet)

    def show_study(self, study: Study) -> None:
        """Offer the cells of this study."""
        if study is not self.study:
            self.study = study
            offer(self.sheet, [sheet.name for sheet in changeable_cells.sheets_in_use(study)], "Fuels")
            self._narrow()

    def _narrow(self) -> None:
        if self.study and (sheet := sheet_named(self.sheet.currentText())):
            offer(self.row, changeable_cells.rows_of(self.study, sheet))
            offer(self.column, changeable_cells.columns_of(self.study, sheet, numbers_only=self.numbers_only))
            self.picked.emit()

    def change(self, value: Value = None) -> Change:
        """The change of the chosen cell to a value."""
        return Change(self.sheet.currentText(), self.row.currentText(), self.column.currentText(), value)

    def typed_change(self, text: str) -> Change:
        """The change that is meant by typing this for the chosen cell. Numbers are read as everywhere in the window."""
        assert self.study is not None
        return self.change(typed_value(self.study.draft, self.change(), text))
