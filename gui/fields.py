"""Fields for numbers, lists and rows. One that cannot be read raises FieldError, and is never taken as blank."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QValidator
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QGridLayout,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QSpinBox,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QVBoxLayout,
    QWidget,
)

from gui import look
from gui.tables import Index
from solver.errors import HeatplanError
from solver.text.cells import CellError
from solver.text.numbers import as_typed, plain_number, window_mark

ZONES = [
    "", "Europe/Stockholm", "Europe/Oslo", "Europe/Copenhagen", "Europe/Helsinki", "Europe/Berlin", "Europe/London",
    "UTC", "UTC+1", "UTC+2",
]  # fmt: skip


class FieldError(HeatplanError):
    """What is typed in `field` cannot be read."""

    def __init__(self, field: QWidget, message: str) -> None:
        super().__init__(message)
        self.field = field


class NumberField(QLineEdit):
    """A box for a number with either decimal mark. Where 1,500 could be both, the locale decides."""

    def __init__(self, name: str, value: float | None = None, hint: str = "", width: int = 130) -> None:
        super().__init__(as_typed(None if value is None else float(f"{value:.10g}")))
        look.named(self, name, placeholderText=hint, maximumWidth=width)

    def value(self) -> float | None:
        """The number, or None if the box is blank. Raises FieldError."""
        try:
            text = self.text().strip().removesuffix("%")
            return plain_number(text, window_mark()) if text else None
        except CellError as error:
            raise FieldError(self, f"{self.accessibleName()}: {error}") from None

    def whole(self) -> int | None:
        """The number as an int, for a year or a count. None if the box is blank; raises FieldError for a fraction."""
        value = self.value()
        if value is not None and not value.is_integer():
            raise FieldError(self, f"{self.accessibleName()} must be a whole number.")
        return None if value is None else int(value)


class CountField(QSpinBox):
    """A spin box that rounds a typed fraction. Qt's own would drop the decimal mark, and read 2.5 as 25."""

    def __init__(self, name: str, value: int, low: int, high: int, suffix: str) -> None:
        super().__init__(minimum=low, maximum=high, value=value, suffix=suffix)
        self.setAccessibleName(name)

    def _marked(self, text: str) -> str:
        """The number in the text, if it has a point or a comma."""
        return digits if re.fullmatch(r"\d+[.,]\d*", digits := text.removesuffix(self.suffix()).strip()) else ""

    def validate(self, text: str, at: int) -> Any:
        return (QValidator.State.Intermediate, text, at) if self._marked(text) else super().validate(text, at)

    def fixup(self, text: str) -> str:
        if digits := self._marked(text).rstrip(".,"):
            return f"{int(plain_number(digits, window_mark()) + 0.5)}{self.suffix()}"
        return text


def combo(name: str, letters: int = 12) -> QComboBox:
    """A drop-down list about so many letters wide, with a name for screen readers."""
    made = QComboBox()
    made.setAccessibleName(name)
    made.setToolTip(name)
    made.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    made.setMinimumContentsLength(letters)
    return made


def editable_combo(name: str, items: list[str], hint: str = "") -> QComboBox:
    """A drop-down list that can also be typed in."""
    box = combo(name, 16)
    box.setEditable(True)
    box.addItems(items)
    if edit := box.lineEdit():
        edit.setPlaceholderText(hint)
    return box


def offer(box: QComboBox, items: list[str], preferred: str = "") -> None:
    """Replace a list's items without a signal. The choice stays if it is still there, or else is `preferred`."""
    chosen = next((each for each in (box.currentText(), preferred) if each in items), items[0] if items else "")
    box.blockSignals(True)
    box.clear()
    box.addItems(items)
    box.setCurrentText(chosen)
    box.blockSignals(False)
    box.setEnabled(bool(items) or box.isEditable())


def choices(name: str, items: Mapping[str, str], letters: int = 14) -> QComboBox:
    """A drop-down list of the values of `items`. Its `currentData()` is the chosen key."""
    box = combo(name, letters)
    for key, words in items.items():
        box.addItem(words, key)
    return box


def watch(within: QWidget, changed: Callable[[], object]) -> None:
    """Call `changed` whenever this field, or any field within this widget, is edited."""
    for field in (within, *within.findChildren(QWidget)):
        if isinstance(field, QLineEdit | QSpinBox):
            field.textChanged.connect(lambda _: changed())
        elif isinstance(field, QComboBox):
            field.currentIndexChanged.connect(lambda _: changed())
        elif isinstance(field, QCheckBox):
            field.toggled.connect(lambda _: changed())
        elif isinstance(field, Ticks | Rows):
            field.changed.connect(changed)


class _Roomy(QStyledItemDelegate):
    """Qt measures a line with a tick box too narrow for the style sheet, and then cuts its text."""

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return super().sizeHint(option, index) + QSize(12, 0)


class Ticks(QListWidget):
    """A list of lines to tick, by a click anywhere on the line or by Space."""

    changed = Signal()

    def __init__(self, name: str, items: Mapping[str, str]) -> None:
        super().__init__()
        look.named(self, name, isWrapping=True)
        self.setResizeMode(QListWidget.ResizeMode.Adjust)  # Qt 6.8 cannot set an enumeration as a property
        self.setItemDelegate(_Roomy(self))
        for key, words in items.items():
            item = QListWidgetItem(words, self)
            item.setData(Qt.ItemDataRole.UserRole, key)
            item.setCheckState(Qt.CheckState.Unchecked)
        self._pressed: list[str] = []
        self.itemChanged.connect(self.changed)
        self.itemPressed.connect(self._press)
        self.itemClicked.connect(self._click)

    def _press(self) -> None:
        self._pressed = self.ticked()

    def _click(self, item: QListWidgetItem) -> None:
        if self.ticked() == self._pressed:  # the click missed the box itself
            self.tick(set(self._pressed) ^ {item.data(Qt.ItemDataRole.UserRole)})

    def _items(self) -> dict[str, QListWidgetItem]:
        return {self.item(at).data(Qt.ItemDataRole.UserRole): self.item(at) for at in range(self.count())}

    def ticked(self) -> list[str]:
        """The keys of the ticked lines."""
        return [key for key, item in self._items().items() if item.checkState() == Qt.CheckState.Checked]

    def tick(self, keys: Iterable[str]) -> None:
        """Tick these and no others."""
        wanted = set(keys)
        for key, item in self._items().items():
            item.setCheckState(Qt.CheckState.Checked if key in wanted else Qt.CheckState.Unchecked)


class Rows(QWidget):
    """A small table of fields, to which rows can be added."""

    changed = Signal()

    def __init__(self, add: str, headers: Sequence[str], make: Callable[[], list[QWidget]]) -> None:
        super().__init__()
        self.make = make
        self.rows: list[list[Any]] = []
        self.grid = QGridLayout()
        self.grid.setSpacing(4)
        self.grid.setColumnStretch(len(headers) + 1, 1)
        self.headers = [look.one_line(header, "note") for header in headers]
        for at, header in enumerate(self.headers):
            header.hide()
            self.grid.addWidget(header, 0, at, Qt.AlignmentFlag.AlignBottom)
        self.adding = look.button(add, lambda: self.add()[0].setFocus())
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addLayout(self.grid)
        column.addWidget(self.adding, 0, Qt.AlignmentFlag.AlignLeft)
        self.setFocusProxy(self.adding)

    def add(self) -> list[Any]:
        """Add a row, and return its fields."""
        fields, line = self.make(), self.grid.rowCount()
        remove = look.named(look.button("✕", lambda: self._remove(fields, remove), "quiet"), "Remove the row")
        remove.setToolTip("Remove the row")
        for at, field in enumerate([*fields, remove]):
            self.grid.addWidget(field, line, at)
            QWidget.setTabOrder(self.adding.previousInFocusChain() or self, field)
            watch(field, self.changed.emit)
            field.show()
        self.rows.append(fields)
        self._counted()
        return fields

    def _remove(self, fields: list[QWidget], button: QWidget) -> None:
        self.rows.remove(fields)
        self.setFocusProxy(self.adding)
        self.adding.setFocus()
        for widget in (*fields, button):
            widget.hide()
            widget.deleteLater()
        self._counted()

    def _counted(self) -> None:
        for header in self.headers:
            header.setVisible(bool(self.rows))
        self.changed.emit()

    def filled(self) -> list[list[Any]]:
        """The fields of each row in which something is typed."""
        return [row for row in self.rows if any(isinstance(each, QLineEdit) and each.text().strip() for each in row)]
