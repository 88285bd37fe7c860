"""New study: a few pages of questions, and a workbook that solves."""

import re
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QStackedWidget, QVBoxLayout, QWidget

from gui import asking, look
from gui.dialogs.previewing import PreviewDialog, Work, scrolling
from gui.dialogs.question_page import QuestionPage
from gui.dialogs.series_field import SeriesField
from gui.dialogs.start_pages import PAGES, DistrictsPage
from gui.fields import watch
from solver.errors import HeatplanError
from solver.places.options import MapQuestionError
from solver.report.charts.drawing import draw
from solver.start.answers import Answers
from solver.start.first_study import write_first_study
from solver.start.first_year import FileQuestionError
from solver.start.previews import Preview

if TYPE_CHECKING:
    from gui.dialogs.map_preview import MapPreview
    from solver.places.town import Town

_PREVIEW_WIDTH, _ANY_WIDTH = 400, 16_777_215


class GuidedStart(PreviewDialog):
    """Turns the pages, previews their answers, and saves the study."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, "New study", "&Next", QSize(1260, 640))
        self.path: Path | None = None  # once it is saved
        self.pages: list[QuestionPage] = [page() for page in PAGES]
        self.districts = next(page for page in self.pages if isinstance(page, DistrictsPage))
        self.map: MapPreview | None = None  # until there is a town to show
        self.stack = QStackedWidget()
        for page in self.pages:
            self.stack.addWidget(scrolling(page))
            watch(page, self.changed)
        self.heading, self.about = look.label(kind="headline"), look.label(kind="note")
        top = QVBoxLayout()
        top.setContentsMargins(9, 0, 0, 0)
        top.addWidget(self.heading)
        top.addWidget(self.about)
        self.rows.insertLayout(0, top)
        self.back = look.button("&Back", lambda: self._turn_to(self.stack.currentIndex() - 1))
        self.buttons.insertWidget(1, self.back)
        self.put_fields(self.stack, 1, self.back)
        self._turn_to(0)

    @property
    def page(self) -> QuestionPage:
        """The page in view."""
        return self.pages[self.stack.currentIndex()]

    def answers(self, pages: int | None = None) -> Answers:
        """The answers of the first so many pages, or of those up to the one in view."""
        shown = self.pages[: self.stack.currentIndex() + 1 if pages is None else pages]
        return Answers(**{name: value for page in shown for name, value in page.answers().items()})

    def _turn_to(self, index: int) -> None:
        last = index == len(self.pages) - 1
        self.pages[index].enter(self.answers(index))
        self.stack.setCurrentIndex(index)
        self.stack.setVisible(not last)
        self.heading.setText(f"{index + 1} of {len(self.pages)}: {self.page.title}")
        self.about.setText(self.page.about)
        self.back.setEnabled(index > 0)
        self.go.setText("&Save and solve…" if last else "&Next")
        for widget in (self.question, self.chart):
            widget.hide()
        self.notes.clear()
        first = next(iter(self.page.fields.values()), self.go)
        (first.first() if isinstance(first, SeriesField) else first).setFocus()
        self.changed()

    @property
    def _mapping(self) -> bool:
        return self.page is self.districts and self.districts.mapped.isChecked()

    def changed(self) -> None:
        """Start a new preview.

        With a map, Next waits for it, since a map is slow to read and Next cannot be stopped.
        """
        wide = self._mapping or self.page is self.pages[-1]
        self.right.setMaximumWidth(_ANY_WIDTH if wide else _PREVIEW_WIDTH)
        self.sides.setStretchFactor(self.right, 2 if self._mapping else 1)
        self.stack.setMinimumWidth(self.districts.map.sizeHint().width() + 40 if self._mapping else 0)
        self.go.setEnabled(not self._mapping)
        self.districts.map.stop()
        if self.map and not self._mapping:
            self.map.hide()
        super().changed()

    def preview(self) -> Work:
        """The work that previews the page in view, with the answers so far."""
        work = partial(type(self.page).preview, self.answers())
        if not self._mapping:
            return work
        make = self.districts.map.work()
        self.notes.setText("Reading the files, and cutting the town into districts…")
        return lambda: make() and work()

    def _show_town(self, town: "Town") -> None:
        if self.map is None:
            from gui.dialogs.map_preview import MapPreview

            self.map = MapPreview(self.districts.map)
            self.shown.insertWidget(0, self.map, 3)
        self.districts.map.offer_columns(town)
        self.map.show_town(town.shapes)
        self.go.setEnabled(True)

    def show_preview(self, result: Preview) -> None:
        """Show the page's sentences, and its map or chart."""
        if result.town:
            self._show_town(result.town)
        self.notes.setText("\n\n".join(result.lines))
        self.chart.setVisible(result.chart is not None)
        if chart := result.chart:
            self.chart.show_drawing(lambda figure, theme: draw(figure, chart, theme))

    def _page_of(self, error: HeatplanError) -> QuestionPage | None:
        return next((page for page in self.pages if getattr(error, "answer", "") in page.fields), None)

    def refuse(self, error: HeatplanError, *, insist: bool) -> None:
        """Show a fault, with a field for any question about a file. After Next, turn back to the page at fault."""
        page = self._page_of(error)
        if self.map:
            self.map.hide()
        if isinstance(error, MapQuestionError):
            page = self.districts
            page.map.ask(error)
        if page and isinstance(error, FileQuestionError) and (field := page.fields[error.answer].ask(error)):
            watch(field, self.changed)
        if insist and page and self.pages.index(page) < self.stack.currentIndex():
            self._turn_to(self.pages.index(page))
            self.hold_preview()
        super().refuse(error, insist=insist)
        self.question.setVisible(insist or isinstance(error, FileQuestionError | MapQuestionError))
        self.notes.setText("" if self.question.isVisible() else str(error))

    def field_for(self, error: HeatplanError) -> QWidget | None:
        """The field on this page that an error is about."""
        field = self.page.fields.get(getattr(error, "answer", ""))
        return field.first() if isinstance(field, SeriesField) else field or super().field_for(error)

    def proceed(self) -> None:
        """Check the answers and turn the page; on the last page, ask for a file and save the study."""
        if self.page is not self.pages[-1]:
            self.run(self.preview, lambda _: self._turn_to(self.stack.currentIndex() + 1))
            return
        answers = self.answers()
        name = re.sub(r'[<>:"/\\|?*]', " ", answers.town).strip(" .") or "New study"
        if path := asking.file_to_save(self, "Save the new study as", asking.XLSX, f"{name}.xlsx"):
            self.path = path
            self.run(lambda: partial(write_first_study, answers, path), lambda _: self.accept())

    def reject(self) -> None:
        """Close, after asking if answers would be lost."""
        begun = self.isEnabled() and (self.stack.currentIndex() > 0 or self.pages[0].fields["town"].text())
        if not begun or asking.choice(self, "The answers have not been saved.", "Discard", "Go on") == "Discard":
            super().reject()

    def done(self, result: int) -> None:
        self.districts.map.stop()
        super().done(result)
