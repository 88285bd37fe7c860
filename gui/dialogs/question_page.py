"""What all pages of the guided start share: labelled fields that fill in the answers."""

from collections.abc import Callable
from typing import Any

from PySide6.QtWidgets import QFormLayout, QHBoxLayout, QLabel, QVBoxLayout, QWidget

from gui import look
from gui.fields import NumberField
from solver.start import previews
from solver.start.answers import Answers
from solver.text.formats import exact


class QuestionPage(QWidget):
    """A form, with a preview of what its answers and the earlier ones give."""

    title = about = ""
    preview: Callable[[Answers], previews.Preview]

    def __init__(self) -> None:
        super().__init__()
        self.form, column = QFormLayout(), QVBoxLayout(self)
        column.addLayout(self.form)
        column.addStretch(1)
        self.fields: dict[str, Any] = {}  # by the field of Answers
        self.lines: dict[str, QWidget] = {}
        self.hints: dict[str, QLabel] = {}
        self.build()

    def build(self) -> None:
        """Add the fields."""

    def enter(self, earlier: Answers) -> None:
        """Called when the page is turned to, with the answers of the pages before it."""

    def add(self, answer: str, words: str, field: QWidget, hint: str = "") -> None:
        """Add a line with a label, a field and a hint. `answer` names the field of Answers that it fills."""
        self.fields[answer], self.lines[answer] = field, field
        if hint:
            row = QHBoxLayout(line := QWidget())
            row.setContentsMargins(0, 0, 0, 0)
            row.addWidget(field)
            row.addWidget(self.hints.setdefault(answer, look.label(hint, "note")), 1)
            line.setFocusProxy(field)
            self.lines[answer] = line
        self.form.addRow(words, self.lines[answer]) if words else self.form.addRow(self.lines[answer])

    def number(self, answer: str, words: str, hint: str, value: float | None = None) -> None:
        """Add a line for a number, which starts as `value`, or else as the default in Answers."""
        field = NumberField(words.replace("&", ""), getattr(Answers, answer, None) if value is None else value)
        self.add(answer, words, field, hint)

    def say(self, words: str, kind: str = "heading") -> None:
        """Add a heading or a note."""
        self.form.addRow(look.label(words, kind))

    def if_blank(self, answer: str, value: float | None) -> None:
        """Show in grey what a blank field stands for."""
        self.fields[answer].setPlaceholderText("" if value is None else exact(value))

    def reveal(self, answer: str, shown: bool) -> None:
        """Show or hide a line."""
        self.form.setRowVisible(self.lines[answer], shown)

    def read(self, *answers: str) -> dict[str, Any]:
        """The values of these fields, by name. That of a hidden field is None."""
        return {a: self.fields[a].value() if self.form.isRowVisible(self.lines[a]) else None for a in answers}

    def answers(self) -> dict[str, Any]:
        """This page's answers, by their names in Answers."""
        return {}
