"""The main window: it holds the pages together, and owns none of their work."""

from pathlib import Path

from PySide6.QtCore import QByteArray, QSize, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow, QStackedWidget

from gui import asking, look
from gui.dialogs.opening import import_values
from gui.files import Files
from gui.menus import Menus
from gui.navigation import Workspace
from gui.pages.start import StartPage
from gui.progress import ProgressBar
from gui.session import Session
from solver.crashes import log_crash
from solver.errors import HeatplanError

_MESSAGE_MILLISECONDS = 20_000


class MainWindow(QMainWindow):
    """heatplan's window."""

    def __init__(self) -> None:
        super().__init__()
        self.theme = str(asking.settings().value("theme", look.THEMES[0]))
        look.apply_theme(self.theme)
        look.follow_locale()
        self.setWindowIcon(look.icon())
        self.setAcceptDrops(True)
        self.session = session = Session(self)
        self.files = Files(self, session)
        with look.styled_afterwards():
            self.start, self.workspace = StartPage(self.files), Workspace(session)
            self.views = QStackedWidget()
            self.views.addWidget(self.start)
            self.views.addWidget(self.workspace)
            self.setCentralWidget(self.views)
        self.progress = ProgressBar(session)
        self.statusBar().setSizeGripEnabled(False)
        self.statusBar().addPermanentWidget(self.progress)
        self.statusBar().setMinimumHeight(self.progress.stop.sizeHint().height() + 6)
        self.menus = Menus(self, self.files, self.workspace, self.theme, self.set_theme)
        self._leaving = False

        session.changed.connect(self.refresh)
        session.runs.changed.connect(self.refresh)
        session.loaded.connect(self._loaded)
        session.solved.connect(lambda: self.workspace.go_to("Summary"))
        session.failed.connect(self.show_error)
        session.warned.connect(self._warn)
        session.told.connect(lambda words: self.statusBar().showMessage(words, _MESSAGE_MILLISECONDS))
        self.resize(self.screen().availableSize().boundedTo(QSize(1350, 850)) * 0.95)
        if isinstance(geometry := asking.settings().value("geometry"), QByteArray):
            self.restoreGeometry(geometry)
        self.refresh()

    def refresh(self) -> None:
        """Show the session as it is now: the title, the menus, and the start page or the open study."""
        opened = self.session.opened
        self.setWindowTitle(f"{opened.path.name}[*] – heatplan" if opened else "heatplan[*]")
        self.setWindowModified(self.session.unsaved)
        self.menus.refresh()
        shown = self.workspace if opened else self.start
        self.views.setCurrentWidget(shown)
        shown.refresh()

    def _loaded(self, another: bool) -> None:
        if another or self.session.study is None:
            self.workspace.go_to("Summary" if another and self.session.findings else "Inputs")
        if another:
            self.statusBar().clearMessage()
            self.workspace.list.setFocus()
        self.refresh()

    def _warn(self, sentences: list[str]) -> None:
        if sentences:
            asking.choice(self, "\n\n".join(sentences))

    def show_error(self, error: BaseException) -> None:
        """Tell the planner of an error, in a box."""
        asking.choice(self, str(error) if isinstance(error, HeatplanError) else log_crash(error))

    def set_theme(self, name: str) -> None:
        """Change to the named theme."""
        self.theme = name
        asking.settings().setValue("theme", name)
        look.apply_theme(name)
        self.refresh()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        path = next(Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile())
        data = self.session.opened and path.suffix.lower() in (".csv", ".txt", ".tsv", ".json", ".epw", ".dat")
        # After the drop has ended, so that a question does not hold up the program that the file came from.
        QTimer.singleShot(0, self, lambda: import_values(self.files, path) if data else self.files.open(path))

    def closeEvent(self, event: QCloseEvent) -> None:
        if self.session.unsaved and not self._leaving:
            event.ignore()
            self.files.when_safe(self._leave)
            return
        asking.settings().setValue("geometry", self.saveGeometry())
        self.session.close()
        event.accept()

    def _leave(self) -> None:
        self._leaving = True
        QTimer.singleShot(0, self, self.close)
