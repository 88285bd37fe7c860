"""The cells that a change can name, for choosing one from lists."""

from collections import Counter

from solver.study.changes import Change, column_names, locate
from solver.study.declaration import (
    DISTRICT_HEAT,
    ELECTRICITY,
    EVERY,
    HEATING,
    HOURLY,
    OUTLOOK,
    PERIOD_RULES,
    SCENARIOS,
    SETTINGS,
    SHEETS,
    VARIANTS,
    sheet_named,
)
from solver.study.period_changes import parts_of
from solver.study.study import Study
from solver.tables.columns import Sheet
from solver.text.calendar import MONTHS
from solver.text.cells import Value, shown
from solver.text.names import fold
from solver.text.numbers import as_typed, is_numeric
from solver.text.years import year_in_header

_FACTORS = ("*0.5", "*0.8", "*1.2", "*1.5")
_NOT_OF_THE_PLAN = ("Format version", "Study name", "Currency", "Commit until", "Caution")


def sheets_in_use(study: Study) -> list[Sheet]:
    """The filled sheets that this study reads, and whose cells a change can name."""
    read = (sheet for sheet in SHEETS if sheet.resolution in (None, study.settings.resolution))
    return [sheet for sheet in read if study.draft.filled(sheet) and sheet not in (*VARIANTS, PERIOD_RULES)]


def rows_of(study: Study, sheet: Sheet) -> list[str]:
    """The rows that a change can name in this sheet."""
    if sheet is SETTINGS:
        unused = (*_NOT_OF_THE_PLAN, "Heat balance" if study.hourly else "Hourly sheet")
        return [column.name for column in sheet.columns if column.name not in unused]
    if sheet.monthly or sheet is HOURLY:
        return [EVERY, *MONTHS]
    table = study.draft.tables[sheet]
    # A Name that several districts share comes first, and stands for them all.
    shared = [name for name, count in Counter(table.aliases).items() if count > 1]
    names = table.row_names()
    if sheet is OUTLOOK:  # without its subheadings
        names = [name for name, target in zip(names, table.cells("Sheet"), strict=True) if target]
    return [*dict.fromkeys(filter(None, [*shared, *names])), EVERY]


def columns_of(study: Study, sheet: Sheet, *, numbers_only: bool = False) -> list[str]:
    """The columns that a change can name in this sheet. With `numbers_only`, those that can be swept over a range."""
    if sheet is SETTINGS:
        return []
    names = column_names(study.draft, sheet)
    if sheet is OUTLOOK:
        return [name for name in names if year_in_header(name)]
    left_out = {"District"} | {c.name for c in sheet.columns if c.year and (numbers_only or not study.settings.stages)}
    left_out |= {column.name for column in sheet.columns if column.hidden}
    if sheet.by_period and (table := study.draft.filled(sheet)):  # those of its periods that the study uses
        ours = {column.name for column in sheet.columns}
        left_out |= {
            name for name in names if name not in ours and not table.has(parts_of(study.draft, table, name)[0])
        }
    if numbers_only:
        left_out |= {column.name for column in sheet.columns if column.kind != "number" or column.name == "Units"}
    return [name for name in names if name not in left_out] + ([EVERY] if sheet.per_period else [])


def _present(study: Study, change: Change) -> Value:
    cells, column, _ = locate(study.draft, change)
    if len(cells) != 1:
        return None
    return column.default if cells[0] is None and column and isinstance(column.default, float | str) else cells[0]


def present_value(study: Study, change: Change) -> str:
    """What the cell holds, or its default, as it would be typed. Empty for none, or if the change names several."""
    return as_typed(_present(study, change))


def suggested_values(study: Study, change: Change) -> list[str]:
    """Values to offer for the cell that a change names."""
    cells, column, _ = locate(study.draft, change)
    sheet, stages, factors = sheet_named(change.sheet), study.settings.stages, list(map(as_typed, _FACTORS))
    if column is None:  # a profile, or a year of the Outlook
        return factors if any(is_numeric(cell) or shown(cell).startswith("*") for cell in cells) else []
    if column.name == "Fuel":
        return [*(fuel.name for fuel in study.fuels), ELECTRICITY, *([DISTRICT_HEAT] if sheet is HEATING else [])]
    if column.name == "Compare with" and (scenarios := study.draft.filled(SCENARIOS)):
        return list(dict.fromkeys(filter(None, scenarios.row_names())))
    if column.name == "Hourly sheet" and (others := study.draft.other_sheets):
        return [name for name in others.names if fold(name).startswith(fold(HOURLY.name))]
    if column.year:
        return [str(year - 1) for year in stages[1:]] if column.name == "Last year" else list(map(str, stages))
    return factors if column.kind == "number" else list(column.choices)


def suggested_range(study: Study, change: Change) -> tuple[str, str]:
    """The ends to offer for a sweep: half and 1.5 times today's value, within the limit of a share."""
    try:
        value = float(shown(_present(study, change)))
    except ValueError:
        return as_typed("*0.5"), as_typed("*1.5")
    column = locate(study.draft, change)[1]
    most = column.high if column and column.unit in ("", "%") else float("inf")
    first, last = (value / 2, min(value * 1.5, most)) if value else (0, min(100, most))
    return as_typed(float(f"{first:.6g}")), as_typed(float(f"{last:.6g}"))
