"""The sheet Settings: reading it, and the rules between its cells."""

from collections import Counter
from typing import Any

from solver.about import FORMAT_VERSION
from solver.errors import Place, Problem, StudyError
from solver.study import declaration as d
from solver.study.rows import Row, read_rows
from solver.tables import limits
from solver.tables.reader import BAD, Reader
from solver.tables.table import Draft
from solver.text.cells import CellError, shown
from solver.text.clock import zone_named
from solver.text.currencies import ROUGHLY_PER_EURO, currency_code, money
from solver.text.language import N_
from solver.text.messages import message
from solver.text.names import fold
from solver.warning_kinds import Kind


def typed_setting(draft: Draft, name: str) -> str:
    """A setting as text, unchecked. Empty if it is blank or missing."""
    table = draft.filled(d.SETTINGS)
    return shown(table.cells(name)[0]).strip() if table else ""


def currency_of(draft: Draft) -> str:
    """The study's currency: the setting, or else the one that most headers name."""
    if stated := typed_setting(draft, "Currency"):
        return stated
    words = [fold(f.unit).split("/")[0].strip() for t in draft.tables.values() for f in t.fields if f.filled]
    codes = Counter(
        code for word in words for code in (currency_code(word), currency_code(word[1:])) if code in ROUGHLY_PER_EURO
    )
    return codes.most_common(1)[0][0] if codes else "kr" if "kr" in words else ""


def _check_stages(row: Row) -> None:
    if not row.given("Stages"):
        return
    years = row["Stages"]
    if len(years) > limits.STAGES:
        row.refuse("Stages", f"There are {len(years)} stages, and the limit is {limits.STAGES}.")
    elif row.known("Project life") and years[-1] - years[0] >= row["Project life"]:
        row.refuse(
            "Stages",
            f"The stage {years[-1]} starts when the Project life of {row['Project life']:g} years from {years[0]} is "
            "over. Remove it, or raise the Project life.",
        )
    elif len(years) > 1 and isinstance(row.table.cells("Stages")[0], float):
        text = N_("Excel has made one number of Stages. It is read as {years}.")
        row.warn("Stages", Kind.STAGES_AS_NUMBER, message(text, years=", ".join(map(str, years))))


def settings_row(reader: Reader) -> Row | None:
    """The settings as one checked row. None if the sheet is missing, which the reader then has as a problem."""
    rows = read_rows(reader, d.SETTINGS)
    if not rows:
        if not any(table.problems for table in reader.draft.tables.values() if table.sheet is d.SETTINGS):
            text = "A study needs the sheet Settings, with a Discount rate and a Project life. Start from New study."
            reader.problems.append(Problem(Place("Settings"), text))
        return None
    row = rows[0]
    if row.known("Format version") and row["Format version"] > FORMAT_VERSION:
        text = (
            f"This workbook has format version {row['Format version']:g}, and this heatplan reads up to "
            f"{FORMAT_VERSION}. Install a newer heatplan."
        )
        raise StudyError([row.table.problem("Format version", 0, text)])
    if row["Time zone"] not in ("", BAD):
        try:
            zone_named(row["Time zone"])
        except CellError as error:
            row.refuse("Time zone", f"Time zone: {error}")
    if (amount := money(fold(reader.currency), "")) and amount[0] != 1:
        row.refuse(
            "Currency",
            f'Currency is "{reader.currency}", but must be a whole currency such as SEK. Multiples go in the headers.',
        )
    if (
        row.known("Indoor temperature", "Design outdoor temperature")
        and row["Design outdoor temperature"] >= row["Indoor temperature"]
    ):
        row.refuse("Design outdoor temperature", "The Design outdoor temperature must be below the Indoor temperature.")
    if row["Time resolution"] == "hourly" and row["Heat balance"] == "month":
        text = N_("Heat balance is not used: an hourly study balances heat in every hour.")
        row.warn("Heat balance", Kind.IDLE_CELL, message(text))
    if not row.known("Time resolution") and not reader.draft.filled(d.HOURS):
        row.values["Time resolution"] = "hourly"
    _check_stages(row)
    return row


def read_settings(reader: Reader) -> d.Settings:
    """The settings, with a stand-in for each that was reported, so that the other sheets can still be checked."""
    return settings_from(reader, settings_row(reader))


def settings_of(draft: Draft) -> d.Settings:
    """The settings of a study that need not be valid yet. Faulty ones get a default, and are not reported."""
    return read_settings(Reader(draft, currency_of(draft)))


def settings_from(reader: Reader, row: Row | None) -> d.Settings:
    """The Settings of a checked row. A faulty value gets a default, so that the other sheets can be checked."""
    values: dict[str, Any] = {"discount_rate": 0.0, "project_life": 1.0}
    values |= {name: value for name, value in (row.fields() if row else {}).items() if value is not BAD}
    return d.Settings(**values | {"currency": reader.currency})
