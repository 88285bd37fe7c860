"""The workbook reference, written from the declaration."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from itertools import groupby

from solver.about import FORMAT_VERSION
from solver.study.declaration import SETTINGS, SHEETS
from solver.tables.columns import Column, Sheet
from solver.workbook.inputs.contents import grouped

_SINCE: dict[int, str] = {1: ""} | dict(enumerate("²³⁴⁵⁶⁷⁸⁹", 2))
_OPENING = f"""# Workbook reference

Format version {FORMAT_VERSION}. This page is made by `python -m templates` from `solver/study/declaration.py`.

A header is a name and, in brackets, a unit. The units here are the defaults, and `¤` is the study's currency. Unless a
range is given, a number is 0 or more, and a percentage at most 100. The sheet Start says which sheets a study needs;
the others may be missing or empty. A `Note` column changes no result. ² and ³ mark what is read only from that
[format version](versions.md) on.
"""
_LONG = 20  # a table of more columns than this shows the names of their groups
_Row = tuple[str, str, str, str]


def _allowed(column: Column) -> list[str]:
    """What a cell may hold, where the opening and the column's meaning leave that unsaid."""
    if column.year:
        return []
    if column.kind != "number":
        told = all(f"{choice}:" in column.about for choice in column.choices)
        return [] if told else [f"`{choice}`" for choice in column.choices]
    low, high = f"{column.low:,g}", f"{column.high:,g}"
    span = "any sign" if column.low < -1000 else f"from {low}" if column.high > 1e5 - 1 else f"{low}–{high}"
    span = span.replace("–", " to ") if column.low < 0 else span
    return [span] * (span != ("0–100" if column.unit == "%" else "from 0")) + ["or profile"] * column.profile


def _row(column: Column) -> _Row:
    """A column's name, unit, default and meaning. Sheets share a column if all four are the same."""
    allowed = ", ".join(_allowed(column)).replace(", or ", " or ")
    about = column.about.replace("*", r"\*") + (f" ({allowed})" if allowed else "")
    return column.name, column.unit, "" if column.blank_means == "none" else column.blank_means, about


def _line(row: _Row, mark: str = "") -> str:
    name, unit, blank, about = row
    in_unit = f" ({unit})" if unit else ""
    return f"| {name}{mark}{in_unit} | {blank} | {about} |"


def _table(first: str, lines: Iterable[str]) -> str:
    return "\n".join([f"| {first} | If blank | Meaning |", "|---|---|---|", *lines])


def _columns(sheet: Sheet) -> list[Column]:
    period = [replace(sheet.per_period, name="*each period*")] if sheet.per_period else []
    optional = [replace(each, name=each.name.replace("period", "*each period*")) for each in sheet.by_period]
    return [sheet.key, *period, *grouped(sheet.columns[1:]), *optional]


def _sheet(sheet: Sheet, common: list[_Row]) -> str:
    def mark(column: Column) -> str:
        return _SINCE[column.since] if column.since > sheet.since else ""

    shared = [each.name + mark(each) for each in _columns(sheet) if _row(each) in common]
    lines = []
    for group, columns in groupby((each for each in _columns(sheet) if _row(each) not in common), lambda c: c.group):
        if group and len(sheet.columns) > _LONG:
            lines.append(f"| **{group}** | | |")
        lines += [_line(_row(each), mark(each)) for each in columns]
    about = (
        sheet.about.replace("*", r"\*")
        + _SINCE[sheet.since]
        + (f" {sheet.resolution.capitalize()} only." if sheet.resolution else "")
        + (f" Paper: {sheet.paper}." if sheet.paper else "")
        + (f" [Common columns](#common-columns): {', '.join(shared)}." if shared else "")
    )
    table = [_table("Setting" if sheet is SETTINGS else "Column", lines)] * bool(lines)
    return "\n\n".join([f"## {sheet.name}", about, *table]) + "\n"


def reference_page() -> str:
    """The text of docs/workbook-reference.md. A column that several sheets share is described once."""
    uses = Counter(_row(column) for sheet in SHEETS for column in _columns(sheet))
    repeated = [row for row, count in uses.most_common() if count > 1]
    common = [row for at, row in enumerate(repeated) if row[0] not in (each[0] for each in repeated[:at])]
    first = f"## Common columns\n\n{_table('Column', map(_line, sorted(common)))}\n"
    return "\n".join([_OPENING, first, *(_sheet(sheet, common) for sheet in SHEETS)])
