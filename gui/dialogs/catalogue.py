"""Adding a row from the catalogue to the open study."""

from datetime import date
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QFormLayout, QLineEdit, QListWidget, QListWidgetItem, QWidget

from gui import look
from gui.dialogs.previewing import PreviewDialog, Work
from gui.fields import NumberField, choices, combo, offer, watch
from gui.tables import ResultView
from solver.catalogue.adding import OWN_FIGURES, add_entry, in_euros, own_columns, places_for, rows_to_add, terms_of
from solver.catalogue.countries import shipped
from solver.catalogue.entries import Entry, entry_named, sources
from solver.catalogue.listing import figures_table, matching, row_text
from solver.catalogue.notes import NewRow
from solver.catalogue.terms import Choice, Terms
from solver.errors import HeatplanError, refusal
from solver.study.settings import currency_of
from solver.tables.columns import Column
from solver.tables.table import Draft


class CatalogueDialog(PreviewDialog):
    """Shows an entry's figures, asks what its row needs, and adds it."""

    def __init__(self, parent: QWidget, study: Path, draft: Draft) -> None:
        super().__init__(parent, "Add from the catalogue", "&Add and solve", QSize(1100, 620))
        self.study, self.draft = study, draft
        self.search = look.named(QLineEdit(placeholderText="such as heat pump, tank or flats"), "Search")
        self.list = look.named(QListWidget(), "Entries", minimumWidth=400)
        self.fields: dict[str, Any] = {
            "country": choices("Country set", {"": "none"} | {code: each.name for code, each in shipped().items()}),
            "exchange_rate": NumberField("Exchange rate"),
            "price_index": NumberField("Price index", hint="the set's"),
            "name": look.named(QLineEdit(placeholderText="the entry's"), "Name"),
            "place": combo("For"),
            "floor_area": NumberField("Floor area"),
            "building_kw": NumberField("One building's design load", hint="the source's"),
            "mains_m": NumberField("Mains", hint="guess"),
            "size": NumberField("Largest size"),
            "investment": NumberField("Investment", hint="the entry's"),
            "price": NumberField("Price", hint="the entry's"),
        }
        left = QWidget()
        self.form = QFormLayout(left)
        self.form.addRow("&Search", self.search)
        self.form.addRow(self.list)
        words = (
            "&Country set", f"{currency_of(draft).replace('&', '&&') or 'Currency'} for one &euro", "Price &index",
            "&Name", "&For", "Floor a&rea (m²)", "One &building's design load (kW)", "&Mains (m)",
            "Size", "Investment", "Price",
        )  # fmt: skip
        for label, field in zip(words, self.fields.values(), strict=True):
            self.form.addRow(label, field)
        self.heading, self.source = look.label(kind="heading"), look.label(kind="note")
        self.figures: QWidget = QWidget()
        for widget in (self.source, self.figures, self.heading):
            self.words.insertWidget(0, widget)
        self.only_add = look.button("Add &only", partial(self._add, solve=False))
        self.buttons.insertWidget(2, self.only_add)
        self.put_fields(left, 0, self.only_add)
        watch(left, self.changed)
        self._own: dict[str, Column] = {}
        self._indices: dict[int, str] = {}  # as typed, by price year
        self.fields["price_index"].textEdited.connect(self._keep_index)
        self.search.textChanged.connect(self._list)
        self.list.currentItemChanged.connect(self._chosen)
        self._list()
        self.search.setFocus()

    @property
    def entry(self) -> Entry | None:
        """The entry of the catalogue that is chosen in the list."""
        item = self.list.currentItem()
        return entry_named(item.data(Qt.ItemDataRole.UserRole)) if item else None

    def _list(self) -> None:
        self.list.clear()
        for entry in matching(self.search.text()):
            QListWidgetItem(f"{entry.sheet}: {entry.name}", self.list).setData(Qt.ItemDataRole.UserRole, entry.key)
        self.list.setCurrentRow(0)
        self._chosen()

    def _keep_index(self, text: str) -> None:
        if entry := self.entry:
            self._indices[entry.price_year] = text

    def _first_year(self) -> int:
        """The year whose figures the row would get."""
        try:
            return terms_of(self.draft).start_year
        except HeatplanError:  # the preview says why
            return date.today().year

    def _chosen(self) -> None:
        entry = self.entry or Entry("", "", "")
        shown = {
            "country": not entry.parts,
            "exchange_rate": not entry.parts and not in_euros(self.draft),
            "price_index": entry.price_year,
            "name": True,
            "place": entry.sheet in ("Heating", "Retrofits"),
            "floor_area": entry.parts,
            "building_kw": entry.building_kw,
            "mains_m": entry.cells.get("Fuel") == "district heat",
        }
        self._own = own_columns(self.draft, entry)
        for name in OWN_FIGURES:
            shown[name] = name in self._own
            self.fields[name].clear()
            if column := self._own.get(name):
                header = column.header(currency_of(self.draft)).replace("&", "&&")
                self.form.labelForField(self.fields[name]).setProperty("text", header)
        for name, field in self.fields.items():
            self.form.setRowVisible(field, bool(entry.key and shown[name]))
        index = self.fields["price_index"]
        index.setText(self._indices.get(entry.price_year, ""))
        self.form.labelForField(index).setProperty("text", f"Price &index: today ÷ {entry.price_year}")
        offer(self.fields["place"], places_for(self.draft, entry))
        credit = [f"Source: {sources()[entry.source]}"] if entry.source else []
        self.source.setText("\n".join(filter(None, [entry.remark, *credit])))
        table = figures_table(entry, self._first_year())
        self.heading.setText(table.title)
        self.words.replaceWidget(self.figures, view := ResultView(table) if entry.key else QWidget())
        self.figures.hide()
        self.figures.deleteLater()
        self.figures = view
        self.changed()

    def _asked(self) -> tuple[Entry, Terms, Choice]:
        if not (entry := self.entry):
            raise refusal("No entry has all those words.")
        given = {
            name: field.value() if self.form.isRowVisible(field) else None
            for name, field in self.fields.items()
            if isinstance(field, NumberField)
        }
        rate, index = given.pop("exchange_rate"), given.pop("price_index")
        indices, country = {} if index is None else {entry.price_year: index}, self.fields["country"].currentData()
        terms = terms_of(self.draft, exchange_rate=rate, price_index=indices, country=country)
        name, place = self.fields["name"].text().strip(), self.fields["place"].currentText()
        return (
            entry,
            terms,
            Choice(
                name=name,
                place=place,
                floor_area=given["floor_area"],
                building_kw=given["building_kw"],
                mains_m=given["mains_m"],
                own={column.name: given[name] for name, column in self._own.items() if given[name] is not None},
            ),
        )

    def preview(self) -> Work:
        """The work that makes the rows to add."""
        return partial(rows_to_add, self.draft, *self._asked())

    def show_preview(self, result: list[NewRow]) -> None:
        """Show the rows that would be added, with the first one's Note."""
        rows = [row_text(row, currency_of(self.draft)) for row in result]
        self.notes.setText("\n\n".join(["This is added:", rows[0], f"Note: {result[0].note}", *rows[1:]]))

    def field_for(self, error: HeatplanError) -> QWidget | None:
        """The field of an answer that the catalogue lacks, or one that cannot be read."""
        return self.fields.get(getattr(error, "answer", "")) or super().field_for(error)

    def proceed(self) -> None:
        """Add the entry and solve. From the search box, go on to the entry's first figure instead."""
        if self.focusWidget() is self.search and (first := next(iter(self._own), None)):
            self.fields[first].setFocus()  # Enter takes the entry, and a second one adds it
        else:
            self._add(solve=True)

    def _add(self, *, solve: bool) -> None:
        def saved(done: tuple[list[NewRow], list[str]]) -> None:
            self.then_solve = solve
            self.finish(f"Added to {' and '.join(dict.fromkeys(row.sheet for row in done[0]))}.", done[1])

        self.run(lambda: partial(add_entry, self.study, *self._asked()), saved)
