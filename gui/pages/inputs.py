"""The inputs as they were read, their problems, and the changes that are being tried."""

from collections.abc import Collection, Mapping, Sequence
from datetime import datetime
from functools import partial
from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt, QTimer
from PySide6.QtGui import QColor, QFont
from PySide6.QtWidgets import QCheckBox, QListWidget, QListWidgetItem, QSplitter, QStyle, QTabWidget

from gui import look
from gui.cell_editor import CellEditor
from gui.pages.page import Page
from gui.session import Session
from gui.tables import TOP, CellView, Index, Role, tooltip
from gui.trial import trial_of
from gui.trial_bar import TrialBar
from solver.errors import Place, Problem, column_letters
from solver.study.cell_edits import ADDED
from solver.study.changes import Change
from solver.study.declaration import SETTINGS
from solver.study.provenance.keys import KEY
from solver.study.typed_changes import Target, target_at
from solver.text.cells import CellError, Value
from solver.text.formats import exact
from solver.text.numbers import as_typed
from solver.workbook.inputs.guide import MORE
from solver.workbook.opened import Edited, Opened, SheetView, edited

_MARKS = {"error": "#ffc9b8", "warning": "#ffe9a8"}
_ICONS = {"error": QStyle.StandardPixmap.SP_MessageBoxCritical, "warning": QStyle.StandardPixmap.SP_MessageBoxWarning}


def _changed_look(role: int, before: Value) -> Any:
    if role == Role.FontRole:
        font = QFont()
        font.setBold(True)
        return font
    if role in (Role.BackgroundRole, Role.ForegroundRole):
        return QColor(look.shades().chosen if role == Role.BackgroundRole else look.shades().accent)
    return tooltip(f"The workbook has {as_typed(before) or 'nothing'} here.") if role == Role.ToolTipRole else None


class SheetModel(QAbstractTableModel):
    """The cells of one input sheet, for Qt's table."""

    def __init__(self) -> None:
        super().__init__()
        self.view = SheetView("", 0, {}, {})
        self.problems: dict[tuple[int, int], Problem] = {}
        self.before: dict[tuple[int, int], Value] = {}  # of the cells that have been changed
        self.rows: list[int] = []
        self.columns: list[int] = []

    def show(
        self,
        view: SheetView,
        problems: Sequence[Problem],
        before: Mapping[Place, Value],
        unused: Collection[int] | None,
    ) -> None:
        """Show a sheet, with its problems and changed cells marked. `before` has those cells' values in the workbook.

        The `unused` rows and all empty columns are left out. If `unused` is None, everything is shown.
        """
        self.beginResetModel()
        self.view = view
        self.problems = {(p.place.row, p.place.column): p for p in reversed(problems) if p.place.sheet == view.name}
        self.before = {(place.row, place.column): cell for place, cell in before.items() if place.sheet == view.name}
        marked = [*self.problems, *self.before]
        filled = {at for cells in view.grid.values() for at, cell in cells.items() if cell is not None}
        named = {at for at, header in view.headers.items() if not header.startswith(MORE) and header != KEY}
        filled -= view.headers.keys() - named
        self.rows = sorted(
            {*(view.grid.keys() - set(unused or ())), *(row for row, _ in marked)} - {0, view.header_row}
        )
        self.columns = sorted(
            {*filled, *(named if unused is None or not filled else ()), *(at for _, at in marked)} - {0}
        )
        self.endResetModel()

    def place(self, index: Index) -> Place:
        """Where a cell is in the workbook."""
        return Place(self.view.name, self.rows[index.row()], self.columns[index.column()])

    def flags(self, index: Index) -> Qt.ItemFlag:
        return super().flags(index) | Qt.ItemFlag.ItemIsEditable

    def rowCount(self, parent: Index = TOP) -> int:
        return len(self.rows)

    def columnCount(self, parent: Index = TOP) -> int:
        return len(self.columns)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        row, at = self.rows[index.row()], self.columns[index.column()]
        cell, problem = self.view.grid.get(row, {}).get(at), self.problems.get((row, at))
        if role == Role.DisplayRole:
            return exact(cell) if isinstance(cell, float) and at not in self.view.years else as_typed(cell)
        if role == Role.EditRole:
            return cell if isinstance(cell, float | datetime) else as_typed(cell)
        if role == Role.TextAlignmentRole and isinstance(cell, float):
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        if (row, at) in self.before:
            return _changed_look(role, self.before[row, at])
        if problem and role in (Role.BackgroundRole, Role.ForegroundRole):
            return QColor(_MARKS[problem.severity] if role == Role.BackgroundRole else "#1d1f23")
        return tooltip(problem.message) if problem and role == Role.ToolTipRole else None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Vertical:
            number = "new" if self.rows[section] >= ADDED else str(self.rows[section])
            return number if role == Role.DisplayRole else None
        title = self.view.headers.get(self.columns[section], "")
        letters = "new" if self.columns[section] >= ADDED else column_letters(self.columns[section])
        lines = f"{letters}\n" + title.replace(" (", "\n(")
        return lines.strip() if role == Role.DisplayRole else title if role == Role.EditRole else None


def _unused_settings(opened: Opened, view: SheetView) -> list[int]:
    """The rows of Settings to hide: those that are blank, and that few studies need."""
    table = opened.draft.tables.get(SETTINGS) if opened.draft else None
    if table is None or table.title != view.name or not view.header_row:
        return []
    return [each.header.row for each in table.fields if not each.filled and SETTINGS.column(each.name).group]


def _verdict(opened: Opened) -> str:
    errors = sum(problem.severity == "error" for problem in opened.problems)
    warnings = len(opened.problems) - errors
    kinds = ((errors, "error", "errors"), (warnings, "warning", "warnings"))
    counts = " and ".join(f"{count} {one if count == 1 else several}" for count, one, several in kinds if count)
    if opened.untouched:
        return (
            "This study is blank. Press Open in Excel, fill in the yellow cells, and save: it is read again by "
            "itself. The list below shows what is still needed."
        )
    if opened.study:
        found = f"The study can be solved, with {counts}." if counts else "No problems found."
        return f"{found} Press Solve (F5), or double-click a cell to try another value."
    return (
        f"Found {counts}. Click one to see its cell. Mend it with Open in Excel, and save: the study is read again "
        "by itself."
    )


class InputsPage(Page):
    """The study's sheets as they were read, and their problems."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.tabs = look.named(QTabWidget(documentMode=True), "Input sheets")
        self.problems = look.named(QListWidget(), "Problems", wordWrap=True, spacing=2)
        self.problems.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.problems.currentRowChanged.connect(self._show_cell)
        self.problems.clicked.connect(lambda index: self._show_cell(index.row()))
        self.splitter = QSplitter(Qt.Orientation.Vertical)
        self.splitter.addWidget(self.problems)
        self.splitter.addWidget(self.tabs)
        self.splitter.setStretchFactor(1, 1)
        self.column.addWidget(self.splitter, 1)
        self.verdict = look.label()
        self.everything = QCheckBox("Show empty columns")
        self.everything.toggled.connect(lambda _: self.refresh())
        self.add_controls(self.verdict, 1, self.everything)
        self.trial = trial_of(session)
        self.bar = TrialBar(self.trial)
        self.trying = self.add_controls(self.bar, 1)
        self.edited = Edited(None, ())
        self._state: tuple[Sequence[Change], bool] = ([], False)
        self.opened: Opened | None = None
        self.sheets: dict[str, tuple[CellView, SheetModel]] = {}

    def _target(self, model: SheetModel, index: Index) -> Target:
        if self.session.study is None or self.edited.draft is None:
            raise CellError("The study has errors. Mend them with Open in Excel first.")
        return target_at(self.edited.draft, model.place(index))

    def _add_sheet(self, name: str) -> None:
        view, model = self.sheets[name] = CellView(), SheetModel()
        model.setParent(view)
        view.setModel(model)
        view.setItemDelegate(CellEditor(view, self.trial, partial(self._target, model)))
        view.setWordWrap(False)
        view.horizontalHeader().setMaximumSectionSize(320)
        self.tabs.addTab(view, "")

    def _show_sheets(self, opened: Opened) -> None:
        """Fill the tabs with the sheets as changed. Each keeps its chosen cell, and how far it is scrolled."""
        self.edited = edited(opened, self.trial.changes)
        for name in self.sheets.keys() - {sheet.name for sheet in self.edited.views}:
            view, _ = self.sheets.pop(name)
            self.tabs.removeTab(self.tabs.indexOf(view))
            view.deleteLater()
        for position, sheet in enumerate(self.edited.views):
            if sheet.name not in self.sheets:
                self._add_sheet(sheet.name)
            view, model = self.sheets[sheet.name]
            chosen = model.place(view.currentIndex()) if view.currentIndex().isValid() else Place()
            scrolled = {bar: bar.value() for bar in (view.horizontalScrollBar(), view.verticalScrollBar())}
            unused = None if self.everything.isChecked() else _unused_settings(opened, sheet)
            if (focused := self.window().focusWidget()) and view.isAncestorOf(focused):
                QTimer.singleShot(0, view, view.setFocus)  # the editor that has it is about to go
            model.show(sheet, opened.problems, self.edited.before, unused)
            view.resizeColumnsToContents()
            if chosen.row in model.rows and chosen.column in model.columns:
                view.setCurrentIndex(model.index(model.rows.index(chosen.row), model.columns.index(chosen.column)))
            for bar, value in scrolled.items():
                bar.setValue(value)
            self.tabs.tabBar().moveTab(self.tabs.indexOf(view), position)
            title = sheet.name.strip().replace("&", "&&")
            self.tabs.setTabText(position, f"{title} •" if model.before else title)

    def refresh(self) -> None:
        """Show the sheets and problems anew, if the workbook or the changes are no longer the same."""
        opened, trial = self.session.opened, self.trial
        if opened is None:
            return
        self.bar.refresh()
        self.trying.setVisible(bool(trial.changes or trial.done or trial.undone))
        state = (trial.changes, self.everything.isChecked())
        if opened is not self.opened or state != self._state:
            self._show_sheets(opened)
        self._state = state
        if opened is not self.opened:
            self.opened = opened
            self._show_problems(opened)

    def _show_problems(self, opened: Opened) -> None:
        self.verdict.setText(_verdict(opened))
        self.problems.clear()
        for problem in opened.problems:
            self.problems.addItem(QListWidgetItem(self.style().standardIcon(_ICONS[problem.severity]), str(problem)))
        self.problems.setVisible(bool(opened.problems))
        height = min(len(opened.problems), 5) * (self.fontMetrics().height() + 12) + 24
        self.splitter.setSizes([height, max(self.height() - height, 300)])

    def _show_cell(self, row: int) -> None:
        place = self.opened.problems[row].place if self.opened and 0 <= row < len(self.opened.problems) else Place()
        self.show_place(place)

    def show_place(self, place: Place) -> None:
        """Choose a sheet, or one of its cells."""
        if place.sheet not in self.sheets:
            return
        view, model = self.sheets[place.sheet]
        self.tabs.setCurrentWidget(view)
        if place.column not in model.columns:
            return
        if place.row in model.rows:
            view.setCurrentIndex(model.index(model.rows.index(place.row), model.columns.index(place.column)))
        elif place.row:  # a header
            view.selectColumn(model.columns.index(place.column))
        view.scrollTo(view.currentIndex())
