"""A whole study: each stage is the workbook with the Outlook, and then the changes, applied to it."""

from collections.abc import Sequence
from dataclasses import replace

from solver.errors import Place, Problem, StudyError
from solver.study.assemble import assemble, degree_hours_of, in_order
from solver.study.changes import apply_changes
from solver.study.checks.last_purchase import forced_too_long
from solver.study.checks.plausibility import implausible
from solver.study.checks.unused_profiles import unused_profiles
from solver.study.declaration import DISTRICTS, SETTINGS, VARIANTS
from solver.study.heating_rows import with_heating_rows
from solver.study.outlook import Course, read_outlook
from solver.study.settings import currency_of, settings_of
from solver.study.study import Study
from solver.tables.reader import BAD, Reader
from solver.tables.table import Draft
from solver.text.language import N_
from solver.text.messages import message, paragraph


def _in_year(draft: Draft, courses: list[Course], year: int) -> Draft:
    """The draft with the Outlook's values for a year, and then with its own changes on top."""
    moves = [change for course in courses if (change := course.change_in(year))]
    return apply_changes(replace(draft.own, problems=draft.problems), [*moves, *draft.changes]) if moves else draft


def _refuse_if_too_large(draft: Draft) -> None:
    """Refuse a table that is past a limit, and say nothing else: other problems would follow from it."""
    large = [table for table in draft.own.tables.values() if table.too_large and table.sheet not in VARIANTS]
    resolution = settings_of(draft).resolution if large else None
    if problems := [each for table in large if table.sheet.resolution in (None, resolution) for each in table.problems]:
        raise StudyError(problems)


def _stage_years(draft: Draft) -> tuple[int, ...]:
    """The years of the Stages, or none if they cannot be read. Their problems are reported later."""
    settings = draft.filled(SETTINGS)
    years = Reader(draft).column(settings, SETTINGS.column("Stages"))[0] if settings else ()
    return () if years is BAD else years


def _dated(warning: Problem, year: int) -> Problem:
    dated = message(N_("That is with the Outlook's values for {year}."), year=year)
    return warning.reworded(paragraph([warning.wording, dated]))


def _no_stages(draft: Draft, course: Course) -> list[Problem]:
    settings = draft.filled(SETTINGS)
    if settings and settings.cells("Stages")[0] is not None:
        return []  # they could not be read, which is reported
    text = "The Outlook names years, but the study has no Stages. List them in Settings, such as 2026, 2030, 2035."
    return [Problem(next(iter(course.places.values())), text)]


def _as_typed(draft: Draft, courses: list[Course], problems: Sequence[Problem]) -> Sequence[Problem]:
    """The problems, with the blame moved to the Outlook's cell that was typed wrong.

    A stage's value may be wrong only because it lies on the line towards that cell's.
    """
    blamed = {each.place for each in problems if each.severity == "error"}
    found = list(problems)
    for course in (each for each in courses if each.kind != "text" and blamed.intersection(each.places.values())):
        typed = []
        for year, place in course.places.items():
            try:
                assemble(_in_year(draft, courses, year))
            except StudyError as error:
                typed += [each for each in error.problems if each.place == place and each.severity == "error"]
        if typed:
            found = [each for each in found if each.place not in course.places.values()] + typed
    return found


def study_of(draft: Draft, *, doubts: bool = True) -> Study:
    """Check a draft into a Study with all its stages. Raises StudyError, with all problems, if any is an error.

    Without `doubts` it is quicker, and has no warnings of implausible figures.
    """
    draft = with_heating_rows(draft)
    _refuse_if_too_large(draft)
    currency = currency_of(draft)
    years = _stage_years(draft)
    courses, problems = read_outlook(draft, currency)
    if courses and not years:
        problems += _no_stages(draft, courses[0])
    draft_with_problems = replace(draft, problems=(*draft.problems, *problems))
    moved = draft.filled(DISTRICTS) and (courses or draft.changes)
    degree_hours = degree_hours_of(draft.own) if moved else None

    drafts = {  # by the number of each stage that differs from the one before
        number: _in_year(draft_with_problems, courses, year)
        for number, year in enumerate(years or (0,))
        if not number or any(course.at(year) != course.at(years[number - 1]) for course in courses)
    }
    stages: list[Study] = []
    warnings: list[Problem] = []
    for number, year in enumerate(years or (0,)):
        if number not in drafts:
            stages.append(replace(stages[-1], stage_number=number))
            continue
        try:
            stage = assemble(drafts[number], degree_hours)
        except StudyError as error:
            wrong = _as_typed(draft_with_problems, courses, error.problems)
            warnings += unused_profiles([*drafts.values()], hourly=settings_of(draft).resolution == "hourly")
            raise StudyError(in_order([*wrong, *warnings])) from None
        said: set[Place] = {warning.place for warning in warnings}
        warnings += [_dated(each, year) if number else each for each in stage.warnings if each.place not in said]
        stages.append(replace(stage, stage_number=number, draft=draft, warnings=()))
    study = replace(stages[0], later=tuple(stages[1:]))
    if refused := forced_too_long(study):
        raise StudyError(in_order([*refused, *warnings]))
    warnings += unused_profiles([*drafts.values()], hourly=study.hourly)
    return replace(study, warnings=in_order([*warnings, *(implausible(study, courses) if doubts else ())]))
