"""Finding any input by a few words, and giving it another value."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication, QDialog, QHBoxLayout, QLineEdit, QListWidget, QVBoxLayout, QWidget

from gui import asking, look
from gui.fields import CountField
from gui.trial import Trial
from solver.report.declared.what_if import WHAT_IF
from solver.study.change_search import Offer, Offers
from solver.study.changes import unit_of
from solver.study.study import Study
from solver.study.typed_changes import Target, target_of, with_typed
from solver.tables.table import Draft
from solver.text.numbers import as_typed
from solver.workbook.inputs.write_back import even_chance

_LIST_KEYS = (Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_PageUp, Qt.Key.Key_PageDown)


class ChangeDialog(QDialog):
    """Finds an input by a few words. Enter takes the chosen line, and a second Enter tries the new value."""

    def __init__(self, parent: QWidget, trial: Trial, study: Study, draft: Draft) -> None:
        super().__init__(parent)
        self.setWindowTitle("Change an input")
        self.resize(680, 460)
        self.owner, self.trial, self.study, self.draft = parent, trial, study, draft
        self.offers, self.found = Offers(study), list[Offer]()
        hint = "such as gas price, forbid wood or grant heat pumps"
        self.search = look.named(QLineEdit(placeholderText=hint), "What to change")
        self.list = look.named(QListWidget(), "Inputs")
        self.value = look.named(QLineEdit(placeholderText="New value, or *1.2 to scale"), "New value")
        self.now = look.label(kind="note")
        self.chance = CountField("The future's probability", even_chance(draft), 1, 99, " % likely")
        self.chance.setToolTip("The other futures share the rest, in the proportions that they have.")
        self.buttons = [
            look.button("Add as a scenario", lambda: self._keep(None)),
            look.button("Add as a future", lambda: self._keep(self.chance.value())),
            look.button("Try it", self._try, "primary"),
        ]
        self.buttons[-1].setDefault(True)
        typing, ends, column = QHBoxLayout(), QHBoxLayout(), QVBoxLayout(self)
        typing.addWidget(self.value, 1)
        typing.addWidget(self.now, 1)
        for widget in (*self.buttons[:2], self.chance):
            ends.addWidget(widget)
        ends.addStretch(1)
        ends.addWidget(self.buttons[-1])
        ends.addWidget(look.button("Cancel", self.reject))
        column.addWidget(self.search)
        column.addWidget(self.list, 1)
        column.addLayout(typing)
        column.addLayout(ends)
        self.search.installEventFilter(self)
        self.list.installEventFilter(self)
        self.search.textChanged.connect(self._list)
        self.list.currentRowChanged.connect(self._describe)
        self.list.clicked.connect(self._to_value)
        self.value.textChanged.connect(self._enable)
        self._list()

    @property
    def offer(self) -> Offer | None:
        """The line that is chosen."""
        return self.found[at] if 0 <= (at := self.list.currentRow()) < len(self.found) else None

    def _target(self) -> Target:
        assert self.offer is not None
        return target_of(self.draft, self.offer.change)

    def _list(self) -> None:
        self.found = self.offers.matching(self.search.text())
        self.list.clear()
        self.list.addItems([f"{each.words}  ·  {each.change.sheet}" for each in self.found])
        self.list.setCurrentRow(0)
        self._describe()

    def _describe(self) -> None:
        if offer := self.offer:
            target, given = self._target(), offer.change.value
            unit = ", ".join(target.choices) or unit_of(self.study, offer.change)
            said = [offer.change.column if given is not None else "", unit, target.text and f"now {target.text}"]
            self.now.setText("  ·  ".join(filter(None, said)))
            self.value.setText(as_typed(given))
        else:
            self.now.setText("No input has all those words.")
        self._enable()

    def _enable(self) -> None:
        for button in self.buttons:
            button.setEnabled(bool(self.offer and self.value.text().strip()))

    def _to_value(self) -> None:
        self.value.setFocus()
        self.value.selectAll()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not isinstance(event, QKeyEvent) or event.type() != QEvent.Type.KeyPress:
            return False
        if watched is self.search and event.key() in _LIST_KEYS:
            return QApplication.sendEvent(self.list, event)
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.offer and not self.value.text():
            self._to_value()
            return True
        return False

    def _try(self) -> None:
        self.trial.page_wanted.emit(WHAT_IF.window.title)
        self.trial.type_over(self._target(), self.value.text())
        self.accept()

    def _keep(self, percent: float | None) -> None:
        if changes := with_typed(self.draft, [], self._target(), self.value.text()):
            self.trial.keep(self.owner, changes, percent=percent, solve=True)
            self.accept()
        else:
            self.now.setText("The study has that value already.")


def ask_for_change(window: QWidget, trial: Trial) -> None:
    """Open the dialog Change an input, if the study can be solved."""
    if (opened := trial.session.opened) and opened.study and opened.draft:
        asking.open_dialog(ChangeDialog(window, trial, opened.study, opened.draft))
