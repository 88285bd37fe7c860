"""What a further sheet of hours takes from the one in use, so that the study solves on it too."""

from dataclasses import dataclass
from datetime import datetime

import numpy as np

from solver.errors import Place, refusal
from solver.report.blocks import Cell
from solver.series.heat_load import in_other_weather
from solver.series.options import QuestionError
from solver.series.other_years import by_weekdays
from solver.series.study_import import Import
from solver.series.timing import real_hours
from solver.study.declaration import HOURLY, PERIOD_RULES
from solver.study.settings import currency_of
from solver.study.study import Floats
from solver.study.timeline.hourly import hourly_times
from solver.tables.reader import Reader
from solver.tables.table import Draft, Field
from solver.text.cells import Fault, shown
from solver.text.language import N_
from solver.text.messages import Paragraph, Wording, message, paragraph
from solver.text.names import fold
from solver.workbook.inputs.annotated import AnnotatedAmendment

_OUTDOOR = "Outdoor temperature"
_FOLLOWS = message(N_("It follows this sheet's Outdoor temperature, so a colder year needs more."))


@dataclass(frozen=True, eq=False)
class Borrowed:
    """The columns that a sheet of hours lacks, taken from the sheet in use, with notes for the planner."""

    made: dict[str, tuple[Floats, Wording]]  # the declared columns, in their default units, and how each was made
    others: list[tuple[Field, list[Cell]]]  # periods and profiles, as they stand
    notes: list[str]


def _numbers(draft: Draft, name: str) -> Floats | None:
    table = draft.filled(HOURLY)
    if table is None or not table.has(name):
        return None
    reader = Reader(draft, currency_of(draft))
    values = reader.column(table, HOURLY.column(name), gaps=False)
    reader.raise_if_failed()
    return np.array(values, dtype=float)


def _as_they_stand(field: Field) -> list[Cell]:
    if fault := next((cell for cell in field.cells if isinstance(cell, Fault)), None):
        raise refusal(f"A cell of {field.name} {fault.reason}", field.header)
    return [cell if cell is None or isinstance(cell, float | datetime) else shown(cell) for cell in field.cells]


def _lacking(base: Draft, own: Draft, imported: str) -> list[Field]:
    table, there = base.filled(HOURLY), own.filled(HOURLY)
    skipped = {"time", fold(imported), "period"} if base.filled(PERIOD_RULES) else {"time", fold(imported)}
    return [
        field
        for field in (table.fields if table else ())
        if field.filled and fold(field.name) not in skipped and not (there and there.has(field.name))
    ]


def borrowed_columns(
    base: Draft, own: Draft, ready: Import, made_here: dict[str, Wording], *, needed: bool
) -> Borrowed:
    """The columns that the sheet being filled (`own`) lacks, taken from the sheet in use (`base`).

    All move together, by weekday, so that the loads stay with the weather that caused them. `made_here` are the columns
    of `own` that were not measured. If they are `needed`, too few hours in `base` are refused.
    """
    made: dict[str, tuple[Floats, Wording]] = {}
    others, notes = [], []
    if lacking := _lacking(base, own, ready.name):
        title, names, zone = base.tables[HOURLY].title, ", ".join(f.name for f in lacking), ready.series.zone
        times = hourly_times(base)
        try:
            source = by_weekdays(real_hours(times, zone), zone, ready.series.utc, "", 0).source
        except QuestionError:
            lack = (
                f'The sheet "{title}" has {len(times):,} hours, too few to give {names} for these dates. Import '
                f"{'them' if lacking[1:] else 'it'} too"
            )
            if needed:
                raise refusal(f"{lack}, into each year's sheet, or first fill a whole year.", Place(title)) from None
            return Borrowed({}, [], [f"{lack}: a load or a price that is missing counts as 0."])
        how = message(N_('It is laid by weekday from the sheet "{sheet}", of {year}.'), sheet=title, year=times[0].year)
        for field in lacking:
            if any(field.name == column.name and column.kind == "number" for column in HOURLY.columns):
                values = _numbers(base, field.name)
                assert values is not None
                made[field.name] = values[source], how
            else:
                cells = _as_they_stand(field)
                others.append((field, [cells[at] for at in source.tolist()]))
        notes.append(
            f"The file does not give {names}, so {'they are' if lacking[1:] else 'that is'} laid by weekday from the "
            f'sheet "{title}". That parts cold days from dear ones: import each year\'s own values if you can.'
        )
        if ready.name == _OUTDOOR and "Heat" in made and (was := _numbers(base, _OUTDOOR)) is not None:
            made["Heat"] = _following(made["Heat"], was[source], ready, notes)
    if ready.name == _OUTDOOR and "Heat" in made_here and "Heat" not in made:
        heat, was = _numbers(own, "Heat"), _numbers(own, _OUTDOOR)
        if heat is not None and was is not None:
            made["Heat"] = _following((heat, made_here["Heat"]), was, ready, notes)
    return Borrowed(made, others, notes)


def _following(heat: tuple[Floats, Wording], was: Floats, ready: Import, notes: list[str]) -> tuple[Floats, Wording]:
    """A heat load that went with the temperatures `was`, adjusted to the imported ones, and how it was made."""
    notes.append("Heat is adjusted to the imported temperatures, so a colder year needs more.")
    values, how = heat
    said = isinstance(how, Paragraph) and _FOLLOWS in how.parts
    return in_other_weather(values, was, ready.celsius), how if said else paragraph([how, _FOLLOWS])


def fill_borrowed(amendment: AnnotatedAmendment, borrowed: Borrowed) -> None:
    """Write the borrowed columns into the sheet of hours."""
    for field, cells in borrowed.others:
        amendment.fill_column(HOURLY, field.name, field.unit, cells)
    for name, (values, how) in borrowed.made.items():
        amendment.fill_made_column(name, values.tolist(), how)
