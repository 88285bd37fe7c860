"""The inputs, as tables for the report."""

import re
from datetime import date

from solver.report.blocks import Cell, Heading, Table
from solver.report.words.names import declared, unit_text
from solver.study.declaration import (
    BUILDINGS,
    DISTRICT_HEAT,
    ELECTRICITY,
    NETWORK_TEMPERATURE,
    OUTLOOK,
    SETTINGS,
    SHEETS,
)
from solver.study.study import Study
from solver.tables.columns import Column, Sheet
from solver.tables.table import Field
from solver.tables.table import Table as InputTable
from solver.text.calendar import month_named, weekday_named
from solver.text.cells import Percent, Value, shown, unscaled
from solver.text.formats import exact, month_name, weekday_name, with_marks
from solver.text.language import ENGLISH, _, named, spoken


def _with_its_unit(text: str) -> str:
    """A text such as `3600000.0 EUR`, as Heating takes it from Districts, with its figure written as others are."""
    return re.sub(r"^-?\d+\.\d+(?= )", lambda figure: exact(float(figure[0])), text)


def _marked(cell: Value) -> str:
    """A cell as it was typed, but a percentage, a factor or a scaled number has the language's decimal mark."""
    figure = isinstance(unscaled(cell), float | Percent) or re.fullmatch(r"\*\d+\.\d+", shown(cell))
    return with_marks(shown(cell)) if figure else shown(cell)


def _calendar_text(text: str, kind: str) -> str:
    """Months or weekdays as they were typed, such as `Nov-Mar`, with their names in the language in use."""

    def name(word: re.Match[str]) -> str:
        if kind == "months":
            return month_name(month, short=True) if (month := month_named(word[0])) else word[0]
        day = weekday_named(word[0])
        return weekday_name(date.fromisocalendar(2024, 1, day), short=True) if day else word[0]

    return text if spoken().code == ENGLISH else re.sub(r"[A-Z][a-z]+", name, text)


def _cell_text(column: Column, field: Field, cell: Value) -> str:
    name = declared(column.name)
    if isinstance(cell, float) and not column.year:
        return f"{name} {exact(cell)} {unit_text(field.unit)}".strip()
    if cell == NETWORK_TEMPERATURE:
        return ": ".join((name, _("Network temperature")))
    if column.kind in ("months", "weekdays"):
        return f"{name}: {_calendar_text(shown(cell), column.kind)}"
    ours = cell in column.choices or cell in (ELECTRICITY, DISTRICT_HEAT, "Outdoor temperature")
    return f"{name}: {declared(shown(cell)) if ours else named(_with_its_unit(_marked(cell)))}"


def _named_table(table: InputTable) -> Table:
    """A sheet of named rows, with its many columns run together as text, to fit a page."""
    sheet = table.sheet
    naming = {sheet.key.name, *["Part"] * (sheet is BUILDINGS)}
    ours = [(sheet.column(field.name), field) for field in table.fields if field not in table.others]

    def words(index: int) -> str:
        return "; ".join(
            _cell_text(column, field, cell)
            for column, field in ours
            if not (column.hidden or column.name in naming) and (cell := field.cells[index]) is not None
        )

    rows: list[list[Cell]] = [[name, words(index)] for index, name in enumerate(table.row_names())]
    return Table(declared(sheet.name), [Heading(_("Name")), Heading(_("Figures"))], rows)


def _setting_text(study: Study, column: Column, value: object) -> str:
    if isinstance(value, float) and not column.year:
        return f"{exact(value)} {unit_text(column.unit, study.settings.currency)}"
    if isinstance(value, str):
        return declared(value) if value in column.choices else value
    if isinstance(value, tuple):
        return ", ".join(map(str, value))
    return shown(study.draft.tables[SETTINGS].cells(column.name)[0])


def _settings_table(study: Study) -> Table:
    """The settings that are required, or that say something."""
    rows: list[list[Cell]] = []
    for column in SETTINGS.columns[2:]:
        value = getattr(study.settings, column.attribute)
        unused = column.since > 1 and value == column.default
        if column.required or not (unused or value in (None, "", 0, ())):
            rows.append([declared(column.name), _setting_text(study, column, value)])
    return Table(declared(SETTINGS.name), [Heading(_("Setting")), Heading(_("Value"))], rows)


def _outlook_table(table: InputTable) -> Table:
    rows: list[list[Cell]] = []
    for index, name in enumerate(table.row_names()):
        sheet, row, column = (shown(table.cells(part)[index]) for part in ("Sheet", "Row", "Column"))
        row = declared(row) if sheet == SETTINGS.name else named(row)
        target = "/".join(filter(None, (declared(sheet), row, declared(column))))
        cells = [(field.name, field.cells[index]) for field in table.others if field.cells[index] is not None]
        course = "; ".join(
            f"{year}: {exact(cell) if isinstance(cell, float) else _marked(cell)}" for year, cell in cells
        )
        rows.append([name, target, course])
    return Table(declared(OUTLOOK.name), [Heading(_("Name")), Heading(_("Changes")), Heading(_("Course"))], rows)


def input_tables(study: Study) -> dict[Sheet, Table]:
    """The settings, each sheet of named rows, and the Outlook. A row's first cell is its name."""
    tables = {SETTINGS: _settings_table(study)}
    for sheet in SHEETS:
        if sheet.record and (table := study.draft.filled(sheet)):
            tables[sheet] = _named_table(table)
    if outlook := study.draft.filled(OUTLOOK):
        tables[OUTLOOK] = _outlook_table(outlook)
    return tables
