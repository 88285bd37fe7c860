"""The dialog that fills a column of the Hourly sheet from a downloaded file."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QComboBox, QFormLayout, QHBoxLayout, QLineEdit, QPushButton, QSpinBox, QWidget

from gui import asking, look
from gui.dialogs.previewing import PreviewDialog, Work
from gui.fields import ZONES, CountField, NumberField, choices, combo, editable_combo, offer, watch
from gui.tables import ResultView
from solver.errors import HeatplanError
from solver.report.charts.hours import draw_series
from solver.series.export import Export, read_exports
from solver.series.options import SHORT_GAP_HOURS, Options, QuestionError
from solver.series.several_years import prepare_sheets, save_sheets, whole_years
from solver.series.study_import import (
    FILLABLE,
    Import,
    in_segments,
    likely_target,
    prepare,
    preview_table,
    save_import,
    study_zone,
)
from solver.series.value_columns import column_labels
from solver.tables.table import Draft
from solver.workbook.inputs.read import open_draft

EXPORTS = "Exported data (*.csv *.txt *.tsv *.xlsx *.xls *.json *.epw *.dat)"
_AUTOMATIC = "as the file shows"


def _choices(name: str, values: dict[str, str], unset: str = _AUTOMATIC) -> QComboBox:
    return choices(name, {"": unset} | {value: words for words, value in values.items()}, 12)


class ImportDialog(PreviewDialog):
    """Imports one column of a downloaded file into the study, after a preview."""

    def __init__(self, parent: QWidget, file: Path, study: Path, draft: Draft) -> None:
        super().__init__(parent, f"Import hourly values from {file.name}", "Import", parent.size() * 0.9, scrolls=False)
        self.study, self.draft = study, draft
        self.exports: list[Export] = []
        self.targets: dict[str, str] = {}  # what each column of the file looks like

        self.column, self.target = (
            combo("Column of the file", 22),
            editable_combo("A column of Hourly, or a profile's name", list(FILLABLE)),
        )
        self.zone = editable_combo("The town's time zone", ZONES, "that of the file")
        self.zone.setEditText(study_zone(draft))
        self.zone.setEnabled(not study_zone(draft))
        self.year = look.named(QSpinBox(minimum=1899, maximum=2200), "Year", specialValueText=_AUTOMATIC)
        self.unit, self.where = QLineEdit(placeholderText=_AUTOMATIC), QLineEdit(placeholderText="all rows")
        self.time_column = QLineEdit(placeholderText=_AUTOMATIC)
        self.file_zone = editable_combo("The file's time zone", ZONES, _AUTOMATIC)
        self.dates = _choices("Dates", {"day first": "dmy", "month first": "mdy"})
        self.decimal = _choices("Decimal mark", {"point": ".", "comma": ","})
        self.stamps = _choices("Times", {"the start of a step": "start", "the end of a step": "end"})
        self.max_gap = CountField("Gaps", -1, -1, 8784, " h")
        self.max_gap.setSpecialValueText(f"{SHORT_GAP_HOURS} h, if few")
        self.rate = NumberField("Exchange rate", hint="none")
        self.onto = look.named(QSpinBox(minimum=1900, maximum=2199), "Lay onto the year", specialValueText="no")
        self.keep = _choices(
            "What laid values keep", {"their dates": "dates", "their weekdays": "weekdays"}, "as suits them"
        )
        self.negative = _choices("A negative load", {"flip the sign": "flip", "keep the sign": "keep"}, "ask")
        self.unreadable = _choices("Unreadable rows", {"skip them": "skip"}, "ask")
        self.segments = _choices(
            "How a study in segments is filled",
            {"monthly figures": "monthly", "hours; switch to hourly": "hourly", "hours; do not use yet": "unused"},
            "choose…",
        )
        self.years = _choices("Several years", {"a sheet for each year": "each"}, "one year")
        self.sheet = look.named(QLineEdit(placeholderText="the one in use"), "Into the sheet")
        self.several = False  # whether the file has several whole years
        fields = QWidget()
        self.form = QFormLayout(fields)
        for words, field in {
            "&Column": self.column,
            "Import &as": self.target,
            "Fill &with": self.segments,
            "Ta&ke": self.years,
            "&Into sheet": self.sheet,
            "&Year": self.year,
            "Lay &onto year": self.onto,
            "&Laid values keep": self.keep,
            "Town's time &zone": self.zone,
            "&File's time zone": self.file_zone,
            "&Unit": self.unit,
            "&Dates": self.dates,
            "Deci&mal mark": self.decimal,
            "&Times mark": self.stamps,
            "Tim&e column": self.time_column,
            "Only &rows with": self.where,
            "Fill &gaps up to": self.max_gap,
            "E&xchange rate": self.rate,
            "&Negative load": self.negative,
            "Unreada&ble rows": self.unreadable,
        }.items():
            self.form.addRow(words, field)
        watch(fields, self.changed)
        self.form.setRowVisible(self.segments, in_segments(draft))
        self.form.setVerticalSpacing(4)
        self.column.currentTextChanged.connect(self._suggest_target)
        self._suggested = ""

        self.offered = QHBoxLayout()  # a button for each answer that a question has
        self.table: QWidget = QWidget()
        self._lay_out(fields)
        self.notes.setText("Reading the file…")
        self.changed()
        self.look_up(lambda: partial(self._read, file), self._offer_columns)

    def _lay_out(self, fields: QWidget) -> None:
        self.words.insertLayout(1, self.offered)
        self.shown.removeWidget(self.chart)
        self.previews = QHBoxLayout()
        self.previews.addWidget(self.table)
        self.previews.addWidget(self.chart, 1)
        self.shown.addLayout(self.previews, 1)
        self.chart.canvas.setAccessibleName("The imported values")
        self.chart.setMinimumHeight(0)
        self.chart.show()
        self.rows.removeItem(self.buttons)  # the fields need the whole height of a small screen
        self.shown.addLayout(self.buttons)
        for layout in (self.form, self.shown):
            layout.setContentsMargins(0, 0, 0, 0)
        self.put_fields(fields)
        self.column.setFocus()

    @staticmethod
    def _read(file: Path) -> tuple[list[Export], dict[str, str], list[int]]:
        exports = read_exports(file)
        return exports, {label: likely_target(exports, label) for label in column_labels(exports)}, whole_years(exports)

    def _offer_columns(self, read: tuple[list[Export], dict[str, str], list[int]]) -> None:
        self.exports, self.targets, years = read
        self.several = len(years) > 1 and not in_segments(self.draft)
        offer(self.column, list(self.targets), next((label for label, target in self.targets.items() if target), ""))
        self.target.setEditText("")
        self._suggest_target()
        self.changed()

    def _suggest_target(self) -> None:
        """Suggest what to import the chosen column as, unless the planner has chosen that already."""
        if self.target.currentText() in ("", self._suggested):
            self._suggested = self.targets.get(self.column.currentText(), "")
            self.target.setEditText(self._suggested)

    @property
    def _each_year(self) -> bool:
        return bool(self.years.currentData())

    def _further(self) -> str | None:
        """The name of another sheet of hours to fill; blank for a sheet for each year; None for the sheet in use."""
        return "" if self._each_year else self.sheet.text().strip() or None

    def _options(self) -> Options:
        options = Options(
            column=self.column.currentText(),
            year=self.year.value() if self.year.value() > self.year.minimum() else None,
            unit=self.unit.text().strip(),
            file_zone=self.file_zone.currentText().strip(),
            dates=self.dates.currentData(),
            decimal=self.decimal.currentData(),
            stamps=self.stamps.currentData(),
            where=self.where.text().strip(),
            time_column=self.time_column.text().strip(),
            max_gap=self.max_gap.value() if self.max_gap.value() >= 0 else None,
            rate=self.rate.value(),
            negative=self.negative.currentData(),
            unreadable=self.unreadable.currentData(),
            onto=self.onto.value() if self.onto.value() > self.onto.minimum() else None,
            keep=self.keep.currentData(),
            segments=self.segments.currentData(),
        )
        return replace(options, year=None, onto=None) if self._each_year else options

    def changed(self) -> None:
        """Show the fields that now apply, drop the last question, and start a new preview."""
        self.go.setEnabled(False)
        self.question.hide()
        self.form.setRowVisible(self.years, self.several)
        self.form.setRowVisible(self.sheet, not self._each_year and not in_segments(self.draft))
        for field in (self.year, self.onto):
            self.form.setRowVisible(field, not self._each_year)
        self.form.setRowVisible(self.keep, self.onto.value() > self.onto.minimum() and not self._each_year)
        while item := self.offered.takeAt(0):
            if button := item.widget():
                button.hide()
                button.deleteLater()
        if self.exports:
            super().changed()

    def preview(self) -> Work:
        """The work that reads the chosen column without saving it."""
        if not self.target.currentText().strip():
            raise QuestionError("What are the values of this column?", "target")
        if self.form.isRowVisible(self.segments) and not self.segments.currentData():
            question = (
                "This study is in segments: it reads monthly figures, and not the sheet Hourly. Are the values to be "
                "made into monthly figures, or is the study to become hourly?"
            )
            raise QuestionError(question, "segments", "monthly", "hourly")
        file, into = (self.exports, self._options()), (self.target.currentText(), self.zone.currentText().strip())
        sheet = self._further()

        def work() -> Import:
            if sheet is None:
                return prepare(*file, self.draft, *into)
            ready = prepare_sheets(*file, *open_draft(self.study), *into, sheet)
            return replace(ready.imports[0], notes=ready.notes)

        return work

    def _offer_each_year(self) -> None:
        if self.several and not self._each_year:
            words = "Make a sheet, a scenario and a future for each year"
            self.offered.addWidget(button := look.button(words, lambda: self.years.setCurrentIndex(1)))
            self.offered.addStretch(1)
            button.show()

    def show_preview(self, ready: Import) -> None:
        """Show the notes, some of the values and their chart, and allow importing."""
        self._offer_each_year()
        self.notes.setText("\n".join(ready.notes))
        table = ResultView(preview_table(ready))
        table.setFixedWidth(sum(table.natural) + 24)
        table.setMinimumHeight(100)
        self.previews.replaceWidget(self.table, table)
        self.table.deleteLater()
        self.table = table
        self.chart.show()
        self.chart.show_drawing(
            lambda figure, theme: draw_series(
                figure, ready.times, ready.values, ready.series.filled, ready.title, theme
            )
        )
        self.go.setEnabled(True)

    @staticmethod
    def _answering(field: object, answer: str) -> QPushButton:
        if isinstance(field, QSpinBox):
            return look.button(f"Lay onto {answer}", lambda: field.setValue(int(answer)))
        assert isinstance(field, QComboBox)
        index = field.findData(answer)
        return look.button(field.itemText(index).capitalize(), lambda: field.setCurrentIndex(index))

    def refuse(self, error: HeatplanError, *, insist: bool) -> None:
        """Show a question about the file, with a button for each likely answer; or a failure to save, in a box."""
        if insist:  # it could not be saved, and the preview still holds
            asking.choice(self, str(error))
            return
        field = getattr(self, error.option) if isinstance(error, QuestionError) else None
        asked = self.form.labelForField(field).property("text").replace("&", "") if field else ""
        self.question.setText(f'{error} Answer under "{asked}".' if field else str(error))
        self.question.show()
        if isinstance(error, QuestionError) and error.answers:
            for answer in error.answers:
                self.offered.addWidget(button := self._answering(field, answer))
                button.show()
            self.offered.addStretch(1)
        if isinstance(error, QuestionError) and error.option in ("year", "onto"):
            self._offer_each_year()
        self.notes.clear()
        self.table.hide()
        self.chart.show_drawing(lambda figure, _: figure.clear())

    def proceed(self) -> None:
        """Save the values in the study."""
        asked = self.exports, self._options(), self.study, self.target.currentText(), self.zone.currentText().strip()
        sheet = self._further()

        def work() -> list[Import]:
            return [save_import(*asked)] if sheet is None else save_sheets(*asked, sheet)

        def saved(sheets: list[Import]) -> None:
            names = ", ".join(each.sheet for each in sheets)
            self.finish(f"The values are in the {'sheets' if sheets[1:] else 'sheet'} {names}.", list(sheets[0].stale))

        self.run(lambda: work, saved)
