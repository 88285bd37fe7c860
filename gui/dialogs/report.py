"""The dialog for the report's title, author, language, logo and chapters, and the planner's own text."""

from pathlib import Path

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QPixmap
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QFormLayout,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QPlainTextEdit,
    QVBoxLayout,
    QWidget,
)

from gui import asking, look
from gui.jobs import Job, Lane
from solver.errors import HeatplanError
from solver.report.paper.choices import CHAPTERS, Logo, ReportChoices, logo_of
from solver.study.study import Source
from solver.text.translations import language_codes, language_name
from solver.workbook.inputs.report_choices import save_choices
from solver.workbook.inputs.report_sheet import read_choices
from solver.workbook.xlsx.package import file_bytes

_Check = Qt.CheckState
_PREVIEW = QSize(180, 48)


class ReportDialog(QDialog):
    """Edits the report's contents. It stays open until they are saved, so no text is lost if Excel holds the file."""

    def __init__(self, parent: QWidget, source: Source) -> None:
        super().__init__(parent)
        self.setWindowTitle("Report contents")
        self.resize(QSize(860, 580).boundedTo(self.screen().availableSize() - QSize(20, 60)))
        self.path, self.lane = source.path, Lane(self)
        self.before, problems = read_choices(source.content)
        self.texts, self.logo = dict(self.before.texts), self.before.logo

        self.title, self.author = QLineEdit(self.before.title), QLineEdit(self.before.author)
        self.title.setPlaceholderText("The study's name")
        self.language, self.picture = QComboBox(), QLabel()
        for code in language_codes():
            self.language.addItem(language_name(code), code)
        self.language.setCurrentIndex(self.language.findData(self.before.language))
        choose, self.remove = look.button("Choose logo…", self._choose_logo), look.button("Remove", self._set_logo)
        form = QFormLayout()
        form.addRow("&Title", self.title)
        form.addRow("&Author", self.author)
        form.addRow("&Language", self.language)
        form.addRow("Logo", _row(self.picture, choose, self.remove, None))

        self.chapters = look.named(QListWidget(), "Chapters", spacing=2)
        for name in CHAPTERS:
            item = QListWidgetItem(name, self.chapters)
            item.setCheckState(_Check.Unchecked if name in self.before.left_out else _Check.Checked)
        self.about, self.text = look.label(), look.named(QPlainTextEdit(), "Your own text")
        self.text.setPlaceholderText("Your own text, to open this chapter. Each line is a paragraph.")
        self.text.setTabChangesFocus(True)
        right = QVBoxLayout()
        right.addWidget(self.about)
        right.addWidget(self.text)
        sides = QHBoxLayout()
        sides.addWidget(self.chapters, 1)
        sides.addLayout(right, 2)

        self.problem = look.label(kind="warning")
        save = look.button("Save in the study", self._save, "primary")
        column = QVBoxLayout(self)
        column.setContentsMargins(20, 18, 20, 14)
        column.addLayout(form)
        column.addWidget(look.label("Tick the chapters to include. One with nothing to say is left out anyway."))
        column.addLayout(sides, 1)
        column.addWidget(self.problem)
        column.addLayout(_row(None, save, look.button("Cancel", self.reject)))
        save.setDefault(True)

        self.chapters.currentTextChanged.connect(self._show_chapter)
        self.text.textChanged.connect(self._keep_text)
        self.chapters.setCurrentRow(0)
        self._set_logo(self.logo)
        self._tell("\n".join(map(str, problems[:3])))

    @property
    def choices(self) -> ReportChoices:
        """The report's contents, as the fields stand now."""
        items = map(self.chapters.item, range(self.chapters.count()))
        left_out = frozenset(item.text() for item in items if item.checkState() == _Check.Unchecked)
        texts = {name: text for name, text in self.texts.items() if text}
        return ReportChoices(
            self.title.text(), self.author.text(), self.logo, left_out, texts, self.language.currentData()
        )

    def _tell(self, words: str) -> None:
        self.problem.setText(words)
        self.problem.setVisible(bool(words))

    def _show_chapter(self, name: str) -> None:
        self.about.setText(f"{name}: {CHAPTERS[name]}")
        self.text.setPlainText(self.texts.get(name, ""))

    def _keep_text(self) -> None:
        if self.text.document().isModified():
            self.texts[self.chapters.currentItem().text()] = self.text.toPlainText()

    def _set_logo(self, logo: Logo | None = None) -> None:
        self.logo, shown = logo, QPixmap()
        self.remove.setEnabled(logo is not None)
        if logo and shown.loadFromData(logo.png):
            smooth = Qt.TransformationMode.SmoothTransformation
            self.picture.setPixmap(shown.scaled(_PREVIEW, Qt.AspectRatioMode.KeepAspectRatio, smooth))
        else:
            self.picture.setText("None")

    def _choose_logo(self) -> None:
        path: Path | None = asking.file_to_open(
            self, "Choose a logo", "Pictures (*.png *.jpg *.jpeg *.gif *.bmp)", "logo"
        )
        try:
            if path:
                self._set_logo(logo_of(file_bytes(path)))
                self._tell("")
        except HeatplanError as error:
            self._tell(str(error))

    def _save(self) -> None:
        def done(notes: list[str]) -> None:
            if notes:
                asking.choice(self, "\n\n".join(notes))
            self.accept()

        def failed(error: Exception) -> None:
            self.setEnabled(True)
            if not isinstance(error, HeatplanError):
                raise error
            self._tell(f"{error}\nWhat you have written is still here.")

        choices = self.choices
        self.setEnabled(False)
        self.lane.start(Job("Saving", lambda _: save_choices(self.path, choices, self.before), done, failed))

    def reject(self) -> None:
        """Close, after asking if changes would be lost."""
        if not self.isEnabled():  # what is being saved must be seen through
            return
        words = "Your changes to the report have not been saved."
        if self.choices == self.before or asking.choice(self, words, "Discard", "Go back") == "Discard":
            super().reject()

    def done(self, result: int) -> None:
        self.lane.abandon(wait=True)
        super().done(result)


def _row(*widgets: QWidget | None) -> QHBoxLayout:
    """These widgets side by side. None stands for free space."""
    row = QHBoxLayout()
    for widget in widgets:
        row.addStretch(1) if widget is None else row.addWidget(widget)
    return row
