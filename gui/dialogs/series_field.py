"""A field for a year of values: twelve monthly figures, or a downloaded file."""

import re
from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFormLayout, QGridLayout, QHBoxLayout, QLineEdit, QVBoxLayout, QWidget

from gui import asking, look
from gui.dialogs.importing import EXPORTS
from gui.fields import FieldError, NumberField, choices, combo, offer
from solver.series.options import Options
from solver.start.answers import Download, Series
from solver.start.first_year import FileQuestionError
from solver.text.calendar import MONTHS

_ASKED = {
    "column": "Column", "year": "Year", "unit": "Unit", "file_zone": "File's time zone", "dates": "Dates",
    "decimal": "Decimal mark", "stamps": "Times mark the", "where": "Only rows with", "max_gap": "Fill gaps up to (h)",
    "rate": "Exchange rate", "negative": "Negative values", "unreadable": "Unreadable rows", "keep": "Values keep",
    "time_column": "Time column",
}  # fmt: skip
_WORDS = {"dmy": "day first", "mdy": "month first", ".": "point", ",": "comma"}


class SeriesField(QWidget):
    """Takes monthly figures or a file. Each question that the file raises gets a field, which then stays."""

    def __init__(self, name: str, *, single: bool = False) -> None:
        super().__init__()
        self.name = name
        ways = {"one": "one figure for the year"} if single else {}
        self.way = choices(name, ways | {"months": "twelve monthly figures", "file": "a downloaded file"}, 22)
        self.one = NumberField(f"{name}, all year")
        self.path = look.named(QLineEdit(readOnly=True, placeholderText="CSV, Excel, EPW, PVGIS…"), f"{name}, file")
        self.path.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.browse = look.button("Choose a file…", self._choose)
        top = QHBoxLayout()
        for widget in (self.way, self.one, self.browse):
            top.addWidget(widget)
        top.addWidget(self.path, 9)
        top.addStretch(1)
        self.by_month, self.questions = QWidget(), QWidget()
        self.months = [NumberField(f"{name}, {month}", width=56) for month in MONTHS]
        grid = QGridLayout(self.by_month)
        grid.setSpacing(2)
        grid.setColumnStretch(12, 1)
        for at, field in enumerate(self.months):
            grid.addWidget(look.label(MONTHS[at][:3], "note"), 0, at)
            grid.addWidget(field, 1, at)
            field.setMinimumWidth(36)
        self.months[0].textEdited.connect(self._spread)
        self.form = QFormLayout(self.questions)
        self.asked: dict[str, Any] = {}
        column = QVBoxLayout(self)
        column.addLayout(top)
        column.addWidget(self.by_month)
        column.addWidget(self.questions)
        for layout in (column, grid, self.form):
            layout.setContentsMargins(0, 0, 0, 0)
        self.way.currentIndexChanged.connect(self._show_way)
        self._show_way()

    def _show_way(self) -> None:
        way = self.way.currentData()
        shown: dict[str, list[QWidget]] = {
            "one": [self.one],
            "months": [self.by_month],
            "file": [self.browse, self.path, self.questions],
        }
        for key, widgets in shown.items():
            for widget in widgets:
                widget.setVisible(key == way)

    def first(self) -> QWidget:
        """The field to put the focus in: the first blank month, or the file's latest question."""
        blank = next((field for field in self.months if not field.text().strip()), self.months[0])
        file = next(reversed(self.asked.values()), self.browse)
        found: QWidget = {"one": self.one, "months": blank, "file": file}[self.way.currentData()]
        return found

    def _spread(self, text: str) -> None:
        """Fill all twelve months from a row or a column that is pasted into January."""
        if len(figures := re.split(r"[\s;]+", text.strip())) == len(self.months):
            for field, figure in zip(self.months, figures, strict=True):
                field.setText(figure)

    def _choose(self) -> None:
        if path := asking.file_to_open(self, f"{self.name} from", EXPORTS, "exports"):
            self.asked.clear()
            while self.form.rowCount():
                self.form.removeRow(0)
            self.path.setText(str(path))

    def ask(self, question: FileQuestionError) -> QWidget | None:
        """Add a field for the answer to a question about the file, and return it. None if it has one already."""
        option = question.option
        if option in self.asked or option not in _ASKED:
            return None
        field: Any
        if option in ("year", "max_gap", "rate"):
            field = NumberField(_ASKED[option])
        elif question.answers:
            field = choices(_ASKED[option], {"": "choose…"} | {a: _WORDS.get(a, a) for a in question.answers}, 30)
        else:
            field = combo(_ASKED[option], 20)
            field.setEditable(True)
            offer(field, [""])
        self.asked[option] = field
        self.form.addRow(_ASKED[option], field)
        QWidget.setTabOrder([self.browse, *self.asked.values()][-2], field)
        made: QWidget = field
        return made

    def _options(self) -> Options:
        given: dict[str, Any] = {"column": ""}
        for option, field in self.asked.items():
            if isinstance(field, NumberField):
                given[option] = field.value() if option == "rate" else field.whole()
            else:
                given[option] = field.currentText().strip() if field.isEditable() else field.currentData()
        return Options(**given)

    def value(self) -> Series | None:
        """The file or the figures that were given, or None if it is blank."""
        if self.way.currentData() == "file":
            return Download(Path(self.path.text()), self._options()) if self.path.text() else None
        fields = [self.one] if self.way.currentData() == "one" else self.months
        figures = tuple(value for field in fields if (value := field.value()) is not None)
        if 0 < len(figures) < len(fields):
            raise FieldError(self.first(), f"{self.first().accessibleName()} is needed.")
        return figures or None
