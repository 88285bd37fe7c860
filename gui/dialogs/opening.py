"""Opening the dialogs from the menus, and taking up what they have written."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtWidgets import QWidget

from gui import asking
from gui.dialogs.guided_start import GuidedStart
from gui.dialogs.importing import EXPORTS, ImportDialog
from gui.dialogs.previewing import PreviewDialog
from gui.files import Files
from solver.tables.table import Draft


def guided_start(files: Files) -> None:
    """Open the dialog New study, and then open and solve the study that it has written."""

    def ask() -> None:
        dialog = GuidedStart(files.window)
        dialog.accepted.connect(lambda: solve(dialog.path) if dialog.path else None)
        asking.open_dialog(dialog)

    def solve(path: Path) -> None:
        asking.add_recent(path)
        files.session.load(path.absolute(), files.session.solve, anew=True)

    files.when_safe(ask)


def amend(files: Files, kind: Callable[[QWidget, Path, Draft], PreviewDialog]) -> None:
    """Open a dialog of this kind, which writes to the open study, and read the study again once it has."""
    session, opened = files.session, files.session.opened
    if opened and opened.draft:
        dialog = kind(files.window, opened.path, opened.draft)
        dialog.accepted.connect(lambda: session.reload(session.solve if dialog.then_solve else lambda: None))
        dialog.accepted.connect(lambda: session.told.emit(dialog.outcome))
        asking.open_dialog(dialog)


def import_values(files: Files, file: Path | None = None) -> None:
    """Open the dialog that reads hourly values from a file, after asking for the file if none is given."""
    if chosen := file or asking.file_to_open(files.window, "Import hourly values from", EXPORTS, "exports"):
        amend(files, lambda window, study, draft: ImportDialog(window, chosen, study, draft))


def from_map(files: Files) -> None:
    """Open the dialog that makes the open study's districts from map files."""
    from gui.dialogs.from_map import MapDialog  # with the libraries for map files, which are slow to load

    amend(files, MapDialog)
