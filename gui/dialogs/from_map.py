"""Making the open study's districts and pipes from files of buildings and streets."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QScrollArea, QWidget

from gui import asking, look
from gui.dialogs.map_fields import MapFields
from gui.dialogs.map_preview import MapPreview
from gui.dialogs.previewing import PreviewDialog, Work, scrolling
from gui.fields import NumberField, choices
from solver.catalogue.countries import ELSEWHERE, shipped
from solver.errors import HeatplanError
from solver.places.making import town_text
from solver.places.options import MapQuestionError
from solver.places.remembered import Saving
from solver.places.saving import Saved, save_town
from solver.places.town import Town
from solver.study.shapes import unpack
from solver.tables.table import Draft


class MapDialog(PreviewDialog):
    """Makes districts from map files and shows them. They can be saved in the study only once they have been seen."""

    def __init__(self, parent: QWidget, study: Path, draft: Draft) -> None:
        super().__init__(parent, "Districts from a map", "&Save in the study", QSize(1260, 700))
        self.study = study
        self.town: Town | None = None
        self.fields = MapFields()
        self.map = MapPreview(self.fields)
        self.map.hide()
        if words := self.right.findChild(QScrollArea):  # they stand under the fields, so that the map has the height
            words.hide()
        self.shown.addWidget(self.map, 1)
        earlier = Saving().after(unpack(draft.packed_map))
        sets = {code: each.name for code, each in shipped().items()}
        self.country = choices("Costs and prices of", ({"": "as before"} if earlier.country else {}) | sets)
        self.country.setCurrentIndex(self.country.findData("" if earlier.country else ELSEWHERE))
        self.rate = NumberField("Exchange rate", earlier.rate, "for one euro")
        self.fields.put("today", earlier.today)
        self.fields.form.addRow("&Costs and prices of", self.country)
        self.fields.form.addRow("Exchange &rate", self.rate)
        self.fields.form.setRowVisible(self.rate, earlier.rate is not None)
        width = self.fields.sizeHint().width()
        self.fields.form.addRow(self.question)
        self.fields.form.addRow(self.notes)
        self.stop = look.button("Stop", self._stop)
        self.again = look.button("Read the files", self.changed)
        for button in (self.stop, self.again):
            self.buttons.insertWidget(0, button)
            button.hide()
        left = scrolling(self.fields)
        left.setFixedWidth(width + 30)
        self.fields.form.setContentsMargins(0, 9, 6, 0)
        self.put_fields(left)
        self.fields.edited.connect(self.changed)
        self.fields.setFocus()
        self.changed()

    def changed(self) -> None:
        """Forget the town that was shown, and start on a new one."""
        self.town = None
        self.go.setEnabled(False)
        self.again.hide()
        self.fields.stop()
        super().changed()

    def preview(self) -> Work:
        """The work that reads the files and cuts the town into districts."""
        work = self.fields.work()
        self.question.hide()
        self.notes.setText("Reading the files, and cutting the town into districts…")
        self.stop.show()
        return work

    def _stop(self) -> None:
        self.fields.stop()
        self.hold_preview()
        self.stop.hide()
        self.map.hide()
        self.again.show()
        self.notes.setText("Stopped.")

    def show_preview(self, result: Town) -> None:
        """Draw the town with its remarks, and allow saving it."""
        self.town = result
        self.stop.hide()
        self.go.setEnabled(True)
        self.fields.offer_columns(result)
        self.map.show_town(result.shapes)
        self.notes.setText("\n".join([town_text(result), *(f"• {each}" for each in result.remarks)]))

    def refuse(self, error: HeatplanError, *, insist: bool) -> None:
        """Show a fault. A doubt about the files is asked at once, and one about dropping typed rows in a box."""
        self.stop.hide()
        self.map.setVisible(insist)  # which is when the town was made, but could not be saved
        if isinstance(error, MapQuestionError) and error.option == "typed":
            if asking.choice(self, str(error), "Drop it", "Cancel") == "Drop it":
                self._save("drop")
            return
        super().refuse(error, insist=insist)
        if isinstance(error, MapQuestionError):  # it is asked at once, but the focus stays where the planner types
            self.field_for(error)
            self.question.show()
            self.notes.clear()

    def field_for(self, error: HeatplanError) -> QWidget | None:
        """The field that answers a question about the map, which is made visible."""
        if not isinstance(error, MapQuestionError):
            return super().field_for(error)
        if error.option == "rate":
            self.fields.form.setRowVisible(self.rate, True)
            return self.rate
        return self.fields.ask(error)

    def proceed(self) -> None:
        """Save the town in the study."""
        self._save("")

    def _save(self, typed: str) -> None:
        def read() -> Work:
            saving = Saving(self.country.currentData(), self.rate.value(), self.fields.text("today"), typed)
            return partial(save_town, town, self.study, saving)

        def saved(result: Saved) -> None:
            new = [str(each) for each in result.town.remarks if each not in town.remarks]
            self.finish(f"Saved the districts and their pipes in {self.study.name}.", [*new, *result.warnings])

        if (made := self.town) is not None:
            town = made
            self.run(read, saved)

    def done(self, result: int) -> None:
        self.fields.stop()
        super().done(result)
