"""Tables that sort, and copy into Excel as cells."""

import csv
import html
import io
import textwrap
from datetime import datetime
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QFont, QKeyEvent, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QApplication, QHeaderView, QTableView

from solver.report.blocks import MONTH, Cell, Table
from solver.report.words.amounts import cell_text
from solver.text.formats import marks

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
TOP = QModelIndex()
_LONG = 40  # rows; a longer table scrolls by itself
_WORDY = (220, 110)  # pixels to which a wide column of text may be wrapped: usually, and in a cramped table


def tooltip(text: str) -> str:
    """Plain text as a tooltip. It is escaped, since Qt reads whatever looks like HTML as HTML."""
    return f"<p>{html.escape(text)}</p>"


class ResultModel(QAbstractTableModel):
    """A table of results, for Qt's table."""

    def __init__(self, table: Table) -> None:
        super().__init__()
        self.table, self.rows = table, list(table.rows)

    def rowCount(self, parent: Index = TOP) -> int:
        return len(self.rows)

    def columnCount(self, parent: Index = TOP) -> int:
        return len(self.table.headings)

    def _alignment(self, column: int) -> Qt.AlignmentFlag:
        side = (
            Qt.AlignmentFlag.AlignLeft if self.table.headings[column].decimals is None else Qt.AlignmentFlag.AlignRight
        )
        return side | Qt.AlignmentFlag.AlignVCenter

    def _strong(self, row: int) -> bool:
        return (self.table.total and row == len(self.rows) - 1) or self.table.is_marked(self.rows[row])

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role == Role.DisplayRole:
            return cell_text(self.rows[index.row()][index.column()], self.table.headings[index.column()])
        if role == Role.EditRole:
            return self.rows[index.row()][index.column()]
        if role == Role.TextAlignmentRole:
            return self._alignment(index.column())
        if role == Role.FontRole and self._strong(index.row()):
            font = QFont()
            font.setBold(True)
            return font
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation != Qt.Orientation.Horizontal:
            return None
        heading = self.table.headings[section]
        if role == Role.DisplayRole:
            count = len(self.table.headings)
            width = 8 if count >= 10 else 12 if count > 6 else 30
            width = 7 if count > 14 else max(width, len(heading.name) // 2 + 3)
            lines = textwrap.wrap(heading.name, width, break_long_words=False)
            return "\n".join([*lines, heading.unit] if heading.unit else lines)
        if role == Role.TextAlignmentRole:
            return self._alignment(section)
        return str(heading) if role == Role.EditRole else None

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        """Sort the rows by a column. A total stays last, and months keep the order of the year."""
        rows = list(self.table.rows[: len(self.rows) - self.table.total])

        def key(row: Any) -> tuple[Any, ...]:
            cell = row[column]
            return cell is None, isinstance(cell, str), cell.casefold() if isinstance(cell, str) else cell or 0

        if column >= 0 and self.table.headings[column].key != MONTH:
            rows.sort(key=key)
        self.beginResetModel()
        self.rows[: len(rows)] = rows[::-1] if column >= 0 and order == Qt.SortOrder.DescendingOrder else rows
        self.endResetModel()


def _for_excel(cell: Cell) -> str:
    if isinstance(cell, float | int):
        return f"{cell:.10g}".replace(".", marks.decimal)
    if isinstance(cell, datetime):
        return f"{cell:%Y-%m-%d %H:%M}"
    return f" {cell}" if cell and cell[0] in "=+-@" else cell or ""  # a name is never a formula


class CellView(QTableView):
    """A table whose cells can be copied into Excel."""

    def __init__(self) -> None:
        super().__init__()
        self.setTabKeyNavigation(False)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.horizontalHeader().setResizeContentsPrecision(60)
        self.horizontalHeader().setHighlightSections(False)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 11)

    def copy(self) -> None:
        """Copy the selection, or the whole table if there is none. Whole columns come with their headers."""
        model, selection = self.model(), self.selectionModel().selection()
        ranges = [selection.at(index) for index in range(selection.count())]
        rows = sorted({row for each in ranges for row in range(each.top(), each.bottom() + 1)})
        columns = sorted({at for each in ranges for at in range(each.left(), each.right() + 1)})
        if not ranges:
            rows, columns = list(range(model.rowCount())), list(range(model.columnCount()))
        lines = [[model.data(model.index(row, at), Role.EditRole) for at in columns] for row in rows]
        if len(rows) == model.rowCount():
            lines.insert(0, [model.headerData(at, Qt.Orientation.Horizontal, Role.EditRole) for at in columns])
        text = io.StringIO()
        csv.writer(text, delimiter="\t", lineterminator="\n").writerows([map(_for_excel, line) for line in lines])
        QApplication.clipboard().setText(text.getvalue())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        self.copy() if event.matches(QKeySequence.StandardKey.Copy) else super().keyPressEvent(event)


class ResultView(CellView):
    """A table of results, as tall as its rows unless it has many. Space sorts by the current column."""

    def __init__(self, table: Table) -> None:
        super().__init__()
        self.setProperty("kind", "results")
        self.setShowGrid(False)
        self.long = len(table.rows) > _LONG
        self.results = ResultModel(table)
        self.setModel(self.results)
        self.setAccessibleName(table.title)
        self.verticalHeader().hide()
        self.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.horizontalHeader().setSortIndicatorClearable(True)
        self.setSortingEnabled(True)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Interactive)
        self.setWordWrap(False)
        header, metrics = self.horizontalHeader(), self.fontMetrics()

        def of_header(at: int) -> int:
            lines = self.results.headerData(at, Qt.Orientation.Horizontal).split("\n")
            return max(metrics.horizontalAdvance(line) + 18 for line in lines)

        self._of_headers = [of_header(at) for at in range(header.count())]  # they do not wrap
        self.natural = [max(self.sizeHintForColumn(at) + 6, width) for at, width in enumerate(self._of_headers)]
        self.setWordWrap(not self.long)
        self.results.modelReset.connect(self._fit)
        if self.long:
            self.setMinimumHeight(320)
        else:
            self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._fit()

    def _spare(self, least: int) -> list[int]:
        """What each column can give up, if text is wrapped down to this width."""
        return [max(width - max(least, own), 0) for width, own in zip(self.natural, self._of_headers, strict=True)]

    def _fit(self) -> None:
        room = self.viewport().width()
        wide, narrow = _WORDY
        at_wide, at_narrow = (sum(self.natural) - sum(self._spare(least)) for least in _WORDY)
        cramped = at_wide + (sum(self.natural) - at_wide) / 3 > room  # the longest text would take over three lines
        least = narrow if cramped and at_narrow <= room and not self.long else wide
        spare = self._spare(least)
        squeeze = min(max(sum(self.natural) - room, 0) / (sum(spare) or 1), 1)
        widths = [int(width - extra * squeeze) for width, extra in zip(self.natural, spare, strict=True)]
        if not self.long:
            for at, width in enumerate(widths):  # Qt measures wrapped text without the cells' padding
                self.setColumnWidth(at, width - 12 * (width < self.natural[at]))
            self.resizeRowsToContents()
            for row in range(self.results.rowCount()):
                self.setRowHeight(row, self.rowHeight(row) + 4)
        for at, width in enumerate(widths):
            self.setColumnWidth(at, width)
        if not self.long:
            bar = self.horizontalScrollBar().sizeHint().height() * (sum(widths) > room)
            self.setFixedHeight(
                self.horizontalHeader().sizeHint().height()
                + self.verticalHeader().length()
                + 2 * self.frameWidth()
                + bar
            )
            self.setMaximumWidth(sum(self.natural) + 2 * self.frameWidth())

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self._fit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        header, column = self.horizontalHeader(), max(self.currentIndex().column(), 0)
        if event.key() != Qt.Key.Key_Space:
            super().keyPressEvent(event)
            return
        again = header.sortIndicatorSection() == column and header.sortIndicatorOrder() == Qt.SortOrder.AscendingOrder
        self.sortByColumn(column, Qt.SortOrder.DescendingOrder if again else Qt.SortOrder.AscendingOrder)
        self.setCurrentIndex(self.results.index(0, column))
