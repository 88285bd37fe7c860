"""An hourly study's Outlook, as the rows that say the same of its monthly tables."""

from collections.abc import Collection
from typing import Any

from solver.study import declaration as d
from solver.study.changes import locate
from solver.study.outlook import Course, read_outlook
from solver.study.study import Study
from solver.tables.layout import recognise
from solver.tables.unit_labels import unit_factor
from solver.text.names import fold

# The settings that the monthly study does not take over.
LEFT_SETTINGS = ("Time resolution", "Heat balance", "Gap", "Heating limit", "Hourly sheet", "Compare with")
_SUMMED = {
    "Heat": [(d.HEAT_LOAD, "Heat")],
    "Electricity": [(d.ELECTRIC_LOAD, "*"), (d.ELECTRIC_LOAD, "Max load")],
    "Price": [(d.TARIFF, "*")],
    "Export price": [(d.EXPORT_PRICE, "*")],
}


def _targets(study: Study, course: Course, profiles: Collection[str]) -> list[tuple[str, str, float]]:
    """The monthly sheets and columns that a row of the Outlook goes to, each with the factor between the units."""
    sheet, column = d.sheet_named(course.target.sheet), locate(study.draft, course.target)[1]
    assert sheet is not None
    numbers, currency = course.kind == "number", study.settings.currency
    factor = unit_factor(course.unit, sheet, column, currency) if numbers and column else 1.0
    if sheet is d.HOURLY:
        name = recognise(course.target.column, sheet.columns)[1]
        as_profile = [(d.PROFILES.name, each, 1.0) for each in profiles if fold(each) == fold(name)]
        if course.kind == "factor" and name != "Outdoor temperature":
            return [(into.name, each, 1.0) for into, each in _SUMMED.get(name, ())] + as_profile
        if numbers and name in ("Price", "Export price") and not as_profile:
            return [(name.replace("Price", d.TARIFF.name), "*", factor / 1000)]
        return as_profile if numbers and not column and not course.unit else []
    if sheet.resolution or (sheet.is_settings and column and column.name in LEFT_SETTINGS):
        return []
    return [(sheet.name, course.target.column, 1.0 if sheet in (d.DISTRICTS, d.HEATING) else factor)]


def _cell(course: Course, value: float | str, factor: float) -> float | str:
    if isinstance(value, str):
        return value
    return f"*{value:.15g}" if course.kind == "factor" else value * factor


def monthly_outlook(study: Study, profiles: Collection[str]) -> tuple[list[dict[str, Any]], list[str]]:
    """The monthly study's rows of the Outlook, and the names of the rows that months cannot state.

    Numbers are in the declared units, but for Districts and Heating, which keep their headers.
    """
    rows, left = [], []
    for course in read_outlook(study.draft, study.settings.currency)[0]:
        targets = _targets(study, course, profiles)
        if not targets:
            left.append(course.name)
        for sheet, column, factor in targets:
            values = {str(year): _cell(course, value, factor) for year, value in course.values.items()}
            name = f"{course.name} ({sheet}, {column})" if targets[1:] else course.name
            rows.append({"Name": name, "Sheet": sheet, "Row": course.target.row, "Column": column or None, **values})
    return rows, left
