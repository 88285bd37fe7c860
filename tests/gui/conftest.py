import pytest
from PySide6.QtCore import QEvent, QSettings, Qt, QTimer
from PySide6.QtWidgets import QAbstractButton, QApplication, QFileDialog, QLabel, QMessageBox

from gui import asking
from gui.window import MainWindow
from solver.report.pages.money.investments import money_of
from solver.report.words.shifts import cost_shift_text
from solver.text import formats

PATIENCE = 60_000


class Planner:
    """Uses the window by clicks and keys, and answers its boxes."""

    def __init__(self, qtbot, window):
        self.qtbot, self.window, self.session = qtbot, window, window.session
        self.answers, self.told, self.files = [], [], []
        self.timer = QTimer(interval=20)
        self.timer.timeout.connect(self._answer)
        self.timer.start()

    def _answer(self):
        if isinstance(box := QApplication.activeModalWidget(), QMessageBox):
            self.told.append(box.text())
            wanted = self.answers.pop(0) if self.answers else box.buttons()[-1].text()
            self.qtbot.mouseClick(next(b for b in box.buttons() if b.text() == wanted), Qt.MouseButton.LeftButton)

    def until(self, condition):
        self.qtbot.waitUntil(lambda: bool(condition()), timeout=PATIENCE)

    def wait(self):
        self.until(lambda: not self.session.runs.running and not self.session.disk.running)

    def click(self, words, within=None, wait=True):
        buttons = (within or self.window).findChildren(QAbstractButton)
        (button,) = (each for each in buttons if each.isVisible() and each.text().replace("&", "").rstrip("…") == words)
        assert button.isEnabled(), words
        self.qtbot.mouseClick(button, Qt.MouseButton.LeftButton)
        if wait:
            self.wait()

    def pick(self, view, item):
        self.qtbot.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, pos=view.visualItemRect(item).center())

    def keys(self, sequence):
        self.window.activateWindow()
        self.until(self.window.isActiveWindow)
        self.qtbot.keySequence(self.window, sequence)
        self.wait()

    def open(self, path):
        self.files.append(path)
        self.keys("Ctrl+O")

    def page(self, name):
        workspace = self.window.workspace
        self.pick(workspace.list, workspace.items[name])
        if workspace.current != name:
            tabs = workspace.tabs
            at = [tabs.tabText(at) for at in range(tabs.count())].index(name)
            QApplication.processEvents()
            self.qtbot.mouseClick(tabs, Qt.MouseButton.LeftButton, pos=tabs.tabRect(at).center())
        QApplication.processEvents()
        assert workspace.current == name
        return workspace.pages[name]

    def reads(self):
        QApplication.processEvents()
        return "\n".join(label.text() for label in self.window.findChildren(QLabel) if label.isVisible())

    def told_rise(self):
        """By how much the What if is dearer than the study's plan. The window must say so."""
        before, after = self.session.findings.plan, self.session.findings.what_if.outcome.plan
        more = after.life_cycle_cost - before.life_cycle_cost
        assert cost_shift_text(more, money_of(after)) in self.reads()
        return more


@pytest.fixture(autouse=True)
def english_marks_afterwards():
    yield
    formats.marks.decimal, formats.marks.group = ".", ","


@pytest.fixture
def planner(qtbot, tmp_path, monkeypatch):
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(tmp_path / "settings"))
    monkeypatch.setattr(asking, "documents", lambda: tmp_path)
    window = MainWindow()
    formats.marks.decimal, formats.marks.group = ".", ","
    window.resize(1366, 700)
    window.show()
    user = Planner(qtbot, window)
    for name in ("getOpenFileName", "getSaveFileName"):
        monkeypatch.setattr(QFileDialog, name, lambda *_: (str(user.files.pop(0)) if user.files else "", ""))
    yield user
    user.timer.stop()
    window.session.findings = None
    window.close()
    window.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)  # or the next window's styling takes this one in
