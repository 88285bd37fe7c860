"""The menus and the toolbar, and when each of their actions can be used."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QApplication, QMainWindow, QMenu

from gui import asking, look
from gui.dialogs.catalogue import CatalogueDialog
from gui.dialogs.change import ask_for_change
from gui.dialogs.from_weather import HeatLoadDialog, SolarDialog
from gui.dialogs.opening import amend, from_map, guided_start, import_values
from gui.files import Files
from gui.manual import Manual, show_about
from gui.navigation import Workspace
from gui.trial import trial_of
from templates import EXAMPLES

_Key = QKeySequence.StandardKey


def _copy() -> None:
    focused = QApplication.focusWidget()
    if focused and hasattr(focused, "copy"):
        focused.copy()


class Menus:
    """The menu bar and the toolbar, whose actions are enabled as the session allows."""

    def __init__(
        self, window: QMainWindow, files: Files, workspace: Workspace, theme: str, set_theme: Callable[[str], object]
    ) -> None:
        self.files, self.session = files, workspace.session
        self.conditions: dict[QAction, Callable[[], object]] = {}
        self.toolbar = window.addToolBar("Main")
        self.toolbar.setObjectName("toolbar")
        self.toolbar.setMovable(False)
        self.toolbar.setIconSize(QSize(16, 16))
        self.toolbar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.toolbar.toggleViewAction().setVisible(False)
        file, edit, study, view, help_ = map(window.menuBar().addMenu, ("&File", "&Edit", "&Study", "&View", "&Help"))
        session, add = self.session, self._add

        def readable() -> object:
            return session.opened and session.opened.draft

        add(file, "&New study…", partial(guided_start, files), _Key.New)
        add(file, "&Blank workbook…", files.new)
        opening = add(file, "&Open…", files.choose, _Key.Open)
        recent, examples = file.addMenu("Open &recent"), file.addMenu("E&xamples")
        recent.aboutToShow.connect(partial(self._list_recent, recent))
        for name, about in EXAMPLES.items():
            add(examples, about, partial(files.example, name))
        file.addSeparator()
        save = add(file, "&Save results…", files.save_as, _Key.Save, lambda: session.findings)
        add(file, "Save results &in the study", files.save_in_study, "Ctrl+Shift+S", lambda: session.findings)
        add(file, "Report &contents…", files.report_contents, "", lambda: session.opened and session.opened.source)
        report = add(file, "Save re&port…", files.report, "Ctrl+P", lambda: session.study and not session.runs.occupied)
        file.addSeparator()
        add(file, "&Quit", window.close, "Ctrl+Q")

        trial = trial_of(session)
        add(edit, "&Undo the change", trial.undo, _Key.Undo, lambda: trial.done and session.study)
        redo = add(edit, "&Redo the change", trial.redo, "", lambda: trial.undone and session.study)
        redo.setShortcuts([QKeySequence("Ctrl+Y"), QKeySequence("Ctrl+Shift+Z")])
        change = add(edit, "C&hange an input…", partial(ask_for_change, window, trial), "Ctrl+F", lambda: session.study)
        add(edit, "&Write the changes into the workbook", partial(trial.write, window), "", lambda: trial.can_be_kept)
        edit.addSeparator()
        excel = add(edit, "Open in &Excel", files.open_in_excel, "Ctrl+E", lambda: session.opened)
        add(edit, "&Copy", _copy, _Key.Copy)

        solve = add(study, "&Solve", session.solve, "F5", lambda: session.study and not session.runs.occupied)
        add(study, "&Cancel", session.runs.stop, "Esc", lambda: session.runs.running)
        add(study, "&Read again", session.reload, "Ctrl+R", lambda: session.opened)
        study.addSeparator()
        add(study, "&Import hourly values…", partial(import_values, files), "Ctrl+I", readable)
        catalogue, *_ = [
            add(study, words, partial(amend, files, dialog), keys, readable)
            for words, dialog, keys in (
                ("&Add from the catalogue…", CatalogueDialog, "Ctrl+K"),
                ("&Heat load from the weather…", HeatLoadDialog, ""),
                ("S&olar profiles from the weather…", SolarDialog, ""),
            )
        ]
        catalogue.setIconText("Add a row")
        add(study, "&Districts from a map…", partial(from_map, files), "", readable)
        add(study, "Fill in &periods by rule", files.fill_periods, "", lambda: session.opened)
        add(study, "Sum into &months…", files.sum_into_months, "", lambda: session.study and session.study.hourly)
        add(study, "&Upgrade the workbook", files.upgrade, "", readable)

        add(view, "&Next page", partial(workspace.step, 1), "Ctrl+PgDown", lambda: session.opened)
        add(view, "&Previous page", partial(workspace.step, -1), "Ctrl+PgUp", lambda: session.opened)
        view.addSeparator()
        themes = QActionGroup(window)
        for name in look.THEMES:
            action = themes.addAction(add(view, f"&{name} theme", partial(set_theme, name)))
            action.setCheckable(True)
            action.setChecked(name == theme)

        add(help_, "&Manual", lambda: Manual(window).show(), "F1")
        add(help_, "&About heatplan", partial(show_about, window))

        pictures = ("open", "sheet", "change", "add", "solve", "save", "report")
        for action, picture in zip((opening, excel, change, catalogue, solve, save, report), pictures, strict=True):
            action.setIcon(look.icon(picture))
            action.setToolTip(f"{action.iconText()} ({action.shortcut().toString()})")
            action.setIconVisibleInMenu(False)
            self.toolbar.addAction(action)
        look.styled(self.toolbar.widgetForAction(solve), "primary")

    def _add(
        self,
        menu: QMenu,
        words: str,
        run: Callable[[], object],
        keys: _Key | str = "",
        when: Callable[[], object] = lambda: True,
    ) -> QAction:
        action = menu.addAction(words)
        action.setShortcut(QKeySequence(keys))
        action.triggered.connect(lambda: run())
        self.conditions[action] = when
        return action

    def _list_recent(self, menu: QMenu) -> None:
        menu.clear()
        for path in asking.recent_files():
            menu.addAction(str(path).replace("&", "&&")).triggered.connect(
                lambda _=False, path=path: self.files.open(path)
            )
        if menu.isEmpty():
            menu.addAction("None yet").setEnabled(False)

    def refresh(self) -> None:
        """Enable the actions that can be used now."""
        for action, when in self.conditions.items():
            action.setEnabled(bool(when()))
        self.toolbar.setVisible(self.session.opened is not None)
