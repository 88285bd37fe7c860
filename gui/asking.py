"""File dialogs and message boxes, and the folders and recent studies that the window remembers."""

import re
from pathlib import Path

from PySide6.QtCore import QSettings, QStandardPaths, Qt
from PySide6.QtWidgets import QDialog, QFileDialog, QMessageBox, QWidget

WORKBOOKS = "Excel workbooks (*.xlsx *.xlsm)"
XLSX = "Excel workbook (*.xlsx)"
_RECENT = 8


def settings() -> QSettings:
    """What the window remembers between sessions."""
    return QSettings(QSettings.Format.IniFormat, QSettings.Scope.UserScope, "heatplan", "heatplan")


def documents() -> Path:
    """The user's folder for documents."""
    return Path(QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation) or Path.home())


def _folder(purpose: str) -> Path:
    return Path(str(settings().value(f"folders/{purpose}", documents())))


def _remember(purpose: str, chosen: str) -> Path | None:
    if chosen:
        settings().setValue(f"folders/{purpose}", str(Path(chosen).parent))
    return Path(chosen) if chosen else None


def file_to_open(parent: QWidget, title: str, kinds: str, purpose: str = "studies") -> Path | None:
    """Ask for a file to read. None if the planner cancels."""
    return _remember(
        purpose, QFileDialog.getOpenFileName(parent, title, str(_folder(purpose)), f"{kinds};;All files (*)")[0]
    )


def file_to_save(parent: QWidget, title: str, kinds: str, name: str | Path, purpose: str = "studies") -> Path | None:
    """Ask for a file to write, and add its kind's ending if that was left out. None if the planner cancels."""
    chosen, kind = QFileDialog.getSaveFileName(parent, title, str(_folder(purpose) / name), kinds)
    if chosen and f"*{Path(chosen).suffix.lower() or '?'}" not in kinds:
        chosen += re.findall(r"\*(\.\w+)", kind or kinds)[0]
        if (
            Path(chosen).exists()
            and choice(parent, f'"{Path(chosen).name}" already exists.', "Replace it", "Cancel") != "Replace it"
        ):
            return None
    return _remember(purpose, chosen)


def choice(parent: QWidget, text: str, *answers: str) -> str:
    """Show a message with a button for each answer, and return the one that is pressed. Escape gives the last."""
    box = QMessageBox(QMessageBox.Icon.Warning, "heatplan", "", parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text[:3000])
    buttons = [box.addButton(answer, QMessageBox.ButtonRole.ActionRole) for answer in answers or ("OK",)]
    box.setDefaultButton(buttons[0])
    box.setEscapeButton(buttons[-1])
    box.exec()
    return (box.clickedButton() or buttons[-1]).text()


def open_dialog(dialog: QDialog) -> None:
    """Show a dialog over its window without waiting for it, and delete it once it is closed."""
    dialog.finished.connect(dialog.deleteLater)
    dialog.open()


def recent_files() -> list[Path]:
    """The studies that were last opened."""
    return [Path(line) for line in str(settings().value("recent", "")).splitlines()]


def add_recent(path: Path) -> None:
    """Put a study first among the recent ones."""
    paths = list(dict.fromkeys([path.absolute(), *recent_files()]))
    settings().setValue("recent", "\n".join(map(str, paths[:_RECENT])))
