"""Typing over a cell of Inputs."""

from collections.abc import Callable

from PySide6.QtCore import QAbstractItemModel, QObject, QTimer
from PySide6.QtWidgets import QComboBox, QLineEdit, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from gui import look
from gui.tables import Index
from gui.trial import Trial
from solver.study.typed_changes import Target
from solver.text.cells import CellError


class CellEditor(QStyledItemDelegate):
    """The editor of a cell of Inputs. What is typed becomes a change to try; the table's model is left alone."""

    def __init__(self, parent: QObject, trial: Trial, target_at: Callable[[Index], Target]) -> None:
        super().__init__(parent)
        self.trial, self.target_at = trial, target_at
        self._target = Target((), "")

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        try:
            self._target = target = self.target_at(index)
        except CellError as error:
            self.trial.session.told.emit(str(error))
            return None  # type: ignore[return-value]
        if not target.choices:
            return look.named(QLineEdit(target.text, parent), "New value")
        box = look.named(QComboBox(parent), "New value")
        box.addItems(list(dict.fromkeys([target.text, *target.choices])))
        box.activated.connect(lambda _: self._finish(box))
        QTimer.singleShot(0, box, box.showPopup)
        return box

    def _finish(self, box: QComboBox) -> None:
        self.commitData.emit(box)
        self.closeEditor.emit(box)

    def updateEditorGeometry(self, editor: QWidget, option: QStyleOptionViewItem, index: Index) -> None:
        super().updateEditorGeometry(editor, option, index)
        editor.resize(max(editor.width(), 110), editor.height())

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        """Does nothing, since `createEditor` has set the text."""

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        text = editor.currentText() if isinstance(editor, QComboBox) else editor.property("text")
        target, self._target = self._target, Target((), text)  # Qt may hand the same text over twice
        if target.cells and text != target.text:
            self.trial.type_over(target, text)
