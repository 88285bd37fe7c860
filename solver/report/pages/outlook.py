"""The Outlook as curves, with the steps that the stages make of them. It needs no plan."""

import math
from collections.abc import Sequence

from solver.report.blocks import Block, Cell, Chart, Heading, Section, Series, Table, Text
from solver.report.colours import ORANGE, PALETTE
from solver.report.words.names import unit_text
from solver.results.sources import own_rows
from solver.study.declaration import OUTLOOK
from solver.study.heating_rows import with_heating_rows
from solver.study.outlook import Course, read_outlook
from solver.study.settings import currency_of, read_settings
from solver.tables.reader import Reader
from solver.tables.table import Draft
from solver.text.language import _, sentences

NAME = "Outlook curves"  # the sheet Outlook is the planner's
_MOST_CHARTS = 24


def _value(course: Course, own: float | None, year: int) -> float | str | None:
    return own if (value := course.at(year)) is None else value


def _unit(course: Course, currency: str) -> str:
    return _("× the study's figure") if course.kind == "factor" else unit_text(course.unit, currency)


def _target(course: Course) -> str:
    row = _("all rows") if course.target.row == "*" else course.target.row
    return ", ".join(part for part in (course.target.sheet, row, course.target.column) if part not in ("", "*"))


def _chart(course: Course, own: float | None, stages: Sequence[int], years: range, currency: str) -> Chart | None:
    points = [
        (year, given, used)
        for year in years
        if isinstance(given := _value(course, own, year), float)
        and isinstance(used := _value(course, own, max(stage for stage in stages if stage <= year)), float)
    ]
    if not points:
        return None
    series = [
        Series(_("What the plan uses: each stage's first year"), [used for *_rest, used in points], PALETTE[4]),
        Series(_("The Outlook"), [given for _year, given, _used in points], ORANGE, "line"),
    ]
    label = _unit(course, currency) or course.target.column or course.target.row
    return Chart("columns", course.name, _("Year"), label, series, [str(year) for year, *_rest in points])


def _cell(value: float | str | None) -> Cell:
    if value is None:
        return _("as in the study")
    return float(f"{value:.5g}") if isinstance(value, float) and abs(value) < 1e5 else value


def _own_value(course: Course, draft: Draft) -> float | None:
    return own if isinstance(own := course.own_value(draft), float) else None


def _by_stage(course: Course, own: float | None, stages: Sequence[int]) -> list[Cell]:
    return [_cell(_value(course, own, year)) for year in stages]


def stage_values(draft: Draft) -> list[tuple[Course, list[Cell]]]:
    """Each row of the Outlook, with the value that each stage uses. Empty without an Outlook or Stages."""
    if not draft.filled(OUTLOOK):
        return []
    draft, currency = with_heating_rows(draft), currency_of(draft)
    stages = read_settings(Reader(draft, currency)).stages
    courses = read_outlook(draft, currency)[0] if stages else ()
    return [(course, _by_stage(course, _own_value(course, draft), stages)) for course in courses]


def _some_charts(charts: dict[int, Chart], own: set[int]) -> list[Block]:
    """The charts that there is room for: those of the planner's own rows before those from the catalogue."""
    drawn = sorted(sorted(charts, key=lambda at: at not in own)[:_MOST_CHARTS])
    if drawn == list(charts)[:_MOST_CHARTS]:
        words = _("The first {count} rows are drawn. The table has them all.")
    else:
        words = _("Only {count} rows are drawn, your own before typical figures. The table has them all.")
    return [*(charts[at] for at in drawn), *[Text(words.format(count=_MOST_CHARTS))] * (len(charts) > _MOST_CHARTS)]


def outlook_section(draft: Draft) -> Section | None:
    """The page of curves, or None without an Outlook. A study with errors has what can be read of it."""
    if not draft.filled(OUTLOOK):
        return None
    draft, currency = with_heating_rows(draft), currency_of(draft)
    settings = read_settings(Reader(draft, currency))
    courses, problems = read_outlook(draft, currency)
    blocks: list[Block] = [Text(str(problem), "warning") for problem in problems if problem.severity == "error"]
    if not (stages := settings.stages):
        return Section(NAME, [*blocks, Text(_("The Outlook needs Stages in Settings, such as 2026, 2030, 2035."))])
    years = range(stages[0], max(stages[0] + math.ceil(settings.project_life), stages[-1] + 1))
    valued = [(course, _own_value(course, draft)) for course in courses]
    rows: list[list[Cell]] = [
        [course.name, _target(course), _unit(course, currency), *_by_stage(course, own, stages)]
        for course, own in valued
    ]
    headings = [Heading(_("Name")), Heading(_("Changes")), Heading(_("Unit")), *(Heading(str(y)) for y in stages)]
    note = sentences(
        _("A stage uses the value of its first year for all its years."),
        _("Where a curve leaves its steps far behind, add a stage in Settings."),
        _("This run's changes come on top of these values.") if draft.changes else "",
    )
    charts = {at: chart for at, each in enumerate(valued) if (chart := _chart(*each, stages, years, currency))}
    own = own_rows(draft, [(OUTLOOK.name, each.name) for each in courses]) if len(charts) > _MOST_CHARTS else set()
    return Section(NAME, [*blocks, Table(_("What each stage uses"), headings, rows, note), *_some_charts(charts, own)])
