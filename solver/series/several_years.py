"""Importing into further sheets of hours: one by name, or a sheet, a scenario and a future for each year of a file."""

from collections import Counter
from dataclasses import dataclass, replace
from pathlib import Path

from solver.errors import Place, refusal
from solver.series.borrowed_columns import Borrowed, borrowed_columns, fill_borrowed
from solver.series.export import Export
from solver.series.hour_sheets import hours_sheet, need_format_2, sheet_in_use
from solver.series.options import Options, QuestionError
from solver.series.stamps import date_of, date_order
from solver.series.study_import import Import, fill_hours, in_segments, prepare
from solver.study.declaration import FUTURES, HOURLY, SCENARIOS, SETTINGS
from solver.study.futures import named_in_futures
from solver.study.provenance.made_columns import made_columns
from solver.study.provenance.our_texts import our_name, our_note
from solver.study.scenarios import scenarios_of
from solver.study.study import Source
from solver.tables.table import Draft
from solver.text.cells import shown
from solver.text.language import N_
from solver.text.messages import message
from solver.text.names import fold, squash
from solver.workbook.inputs.annotated import AnnotatedAmendment
from solver.workbook.inputs.read import open_draft
from solver.workbook.marks import is_result_sheet

_DAYS_OF_A_YEAR = 335  # a year with readings on so many days counts as whole
_MOST_YEARS = 30


@dataclass(frozen=True, eq=False)
class SheetImports:
    """An import into one or more sheets of hours, ready to be saved."""

    imports: list[Import]  # one for each sheet
    notes: list[str]
    amendment: AnnotatedAmendment


def whole_years(exports: list[Export], dates: str = "") -> list[int]:
    """The years that a file covers whole, or nearly so."""
    days: set[int | None] = set()
    for export in (each for each in exports if not each.typical):
        try:
            order = date_order(export.stamps, dates)
        except QuestionError:
            return []
        days.update(stamp.day(order) for stamp in export.stamps)
    counts = Counter(date_of(day).year for day in days if day is not None)
    return sorted(year for year, count in counts.items() if count >= _DAYS_OF_A_YEAR)


def _into(
    book: AnnotatedAmendment, name: str, exports: list[Export], options: Options, asked: tuple[str, str], *, whole: bool
) -> Import:
    title, own = hours_sheet(book.draft, name)
    if title in book.editor.sheets.parts and is_result_sheet(book.editor.sheets, title):
        raise refusal(f'"{title}" is a sheet of results. Name a sheet of hours, such as Hourly 2022.')
    ready, sheet = prepare(exports, options, book.draft, *asked, sheet=title), book.for_hours(title)
    borrowed = Borrowed({}, [], [])
    if fold(title) != fold(sheet_in_use(book.draft)):
        borrowed = borrowed_columns(book.draft, own, ready, made_columns(sheet.draft), needed=whole)
    fill_hours(sheet, ready)
    fill_borrowed(sheet, borrowed)
    return replace(ready, notes=[*ready.notes, *borrowed.notes])


def _scenario_for(book: AnnotatedAmendment, title: str, year: int) -> str:
    """The name of the scenario that only switches to this sheet of hours. It is added if there is none."""
    scenarios = scenarios_of(book.draft)
    for name, changes in scenarios.items():
        if [(squash(each.row), fold(shown(each.value))) for each in changes] == [("hourlysheet", fold(title))]:
            return name
    book.texts.append(named := our_name(message(N_("Year {year}"), year=year)))
    name = named.text
    while fold(name) in map(fold, scenarios):
        name += " again"
    book.add_row(SCENARIOS, {"Scenario": name, "Sheet": SETTINGS.name, "Row": "Hourly sheet", "Value": title})
    return name


def _add_futures(book: AnnotatedAmendment, scenarios: list[str]) -> list[str]:
    table, listed = book.draft.filled(FUTURES), named_in_futures(book.draft)
    new = [name for name in scenarios if fold(name) not in listed]
    book.texts.append(real := our_note(message(N_("A real year."))))
    for name in new:
        book.add_noted_row(FUTURES, {"Scenario": name, "Probability": 0 if table else 100 / len(new)}, real.text)
    if new and table:
        return [f"Futures had rows already, so {', '.join(new)} got a Probability of 0. Share out the 100% anew."]
    return ["Each year is a scenario, and a future as likely as the others."] if new else []


def _each_year(
    book: AnnotatedAmendment, exports: list[Export], options: Options, asked: tuple[str, str]
) -> SheetImports:
    draft, years = book.draft, whole_years(exports, options.dates)
    need_format_2(draft)
    if options.year or options.onto:
        raise refusal("With a sheet for each year, no single year can be chosen or laid onto.")
    if not 2 <= len(years) <= _MOST_YEARS:
        raise refusal(f"A sheet for each year needs from 2 to {_MOST_YEARS} whole years. The file has {len(years)}.")
    if in_segments(draft):
        message = "The study is in segments, and real years need an hourly one. Import one year first, and switch."
        raise refusal(message, Place(SETTINGS.name))
    imports = [
        _into(book, f"{HOURLY.name} {year}", exports, replace(options, year=year), asked, whole=True) for year in years
    ]
    notes = [f"{each.sheet}: {len(each.times):,} hours, with a mean of {each.values.mean():,.4g}." for each in imports]
    for note in dict.fromkeys(note for each in imports for note in each.notes[1:]):
        sheets = [each.sheet for each in imports if note in each.notes]
        notes.append(note if len(sheets) == len(imports) else f"{', '.join(sheets)}: {note}")
    notes += _add_futures(book, [_scenario_for(book, e.sheet, year) for e, year in zip(imports, years, strict=True)])
    if not draft.filled(HOURLY):
        book.set("Hourly sheet", imports[-1].sheet)
        notes.append(
            f"The study had no hours, so it now uses {imports[-1].sheet}. Import the other columns for each year too: "
            "a load or a price that is missing counts as 0."
        )
    return SheetImports(imports, notes, book)


def prepare_sheets(
    exports: list[Export], options: Options, draft: Draft, source: Source, target: str, zone: str = "", sheet: str = ""
) -> SheetImports:
    """Work out an import into the `sheet` named, or with none, into a sheet for each whole year of the file."""
    if options.segments:
        raise refusal("A further sheet holds hours, and leaves the Time resolution alone. Choose one or the other.")
    book = AnnotatedAmendment(draft, source)
    if not sheet.strip():
        return _each_year(book, exports, options, (target, zone))
    ready = _into(book, sheet, exports, options, (target, zone), whole=False)
    notes = ready.notes
    if fold(ready.sheet) != fold(sheet_in_use(draft)):
        notes = [*notes, f'To use it, name "{ready.sheet}" in the setting Hourly sheet, or in a scenario.']
    return SheetImports([ready], notes, book)


def save_sheets(
    exports: list[Export], options: Options, path: Path, target: str, zone: str = "", sheet: str = ""
) -> list[Import]:
    """As `prepare_sheets`, and save all the sheets or none. The first import returned has the notes on them all."""
    ready = prepare_sheets(exports, options, *open_draft(path), target, zone, sheet)
    stale = ready.amendment.save()
    return [replace(ready.imports[0], notes=ready.notes + stale, stale=tuple(stale)), *ready.imports[1:]]
