"""Where the Stages are too coarse for the years that the study names, or for its Outlook."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from math import ceil
from typing import Any

from solver.errors import Problem, warning_at
from solver.study.checks.doubts import Doubt, on_row, same_goes_for
from solver.study.declaration import District, Equipment, Heating, Pipe, Retrofit
from solver.study.outlook import Course
from solver.study.study import Study
from solver.text.language import N_
from solver.text.messages import Blank, Listing, Message, figure, message, paragraph, quoted_names
from solver.warning_kinds import Kind

_LEEWAY = 2  # years by which the stages may delay a First or Last year without a warning
_MUCH = 0.15  # of a row's largest value: how far a stage's mean may lie from the value that the stage takes
_DEGREES = 20.0  # K; in place of the largest value for a temperature, since 0 °C is an arbitrary zero


def _spans(study: Study) -> list[range]:
    """The calendar years of each stage."""
    years = study.settings.stages
    return list(map(range, years, [*years[1:], years[0] + ceil(study.settings.project_life)]))


def _add_stages(years: set[int]) -> Message:
    return message(N_("Add {years} to the Stages."), years=Listing(tuple(sorted(years)), 7))


def _named_years(study: Study) -> Iterator[tuple[Any, str, int]]:
    """Each First and Last year that counts, with the year from which it changes something."""
    opens = {(district.name, district.first_year) for district in study.districts}
    for row in (*study.districts, *study.measures, *study.pipes):
        if isinstance(row, Retrofit) and (row.building, row.first_year) in opens:
            continue  # the year is its district's
        if row.first_year and (isinstance(row, District) or row.decision != "forbid"):
            yield row, "First year", int(row.first_year)
    existing: list[Equipment | Heating | Pipe] = [row for row in study.equipment if row.size]
    existing += [pipe for pipe in study.pipes if pipe.size]
    for old in existing + [row for row in study.heating if row.today]:
        if old.last_year:
            yield old, "Last year", int(old.last_year) + 1


def moved_years(study: Study) -> Iterator[Doubt]:
    """First and Last years that lie outside the project, or take effect much later than they say."""
    if not study.settings.stages:
        return
    spans, moved, wanted = _spans(study), [], set()
    for row, column, year in _named_years(study):
        span = next((span for span in spans if year in span[1:]), None)
        if column == "Last year" and year <= spans[0].start:
            text = N_("{cell} is {year}, before the project starts in {start}, so what exists today never serves.")
            says = message(text, year=year - 1, start=spans[0].start)
            yield on_row(row, column, Kind.YEAR_OUTSIDE_PROJECT, says, "before")
        elif column == "First year" and year >= spans[-1].stop:
            text = N_("{cell} is {year}, after the project ends in {end}, so the row is never used.")
            says = message(text, year=year, end=spans[-1].stop - 1)
            yield on_row(row, column, Kind.YEAR_OUTSIDE_PROJECT, says, "after")
        elif span and (span.stop - year > _LEEWAY or (column == "First year" and span is spans[-1])):
            wanted.add(year)
            if column == "Last year":
                text = N_("{cell} is {year}, but it serves until {end}, when the stage from {start} ends.")
                says = message(text, year=year - 1, end=span.stop - 1, start=span.start)
            elif span is spans[-1]:
                text = N_("{cell} is {year}, after the last stage starts, so the row is never used.")
                says = message(text, year=year)
            else:
                text = N_("{cell} is {year}, but counts from {start}, when the next stage starts.")
                says = message(text, year=year, start=span.stop)
            moved.append(on_row(row, column, Kind.YEAR_BETWEEN_STAGES, says, "moved"))
    yield from (replace(doubt, advice=_add_stages(wanted)) for doubt in moved)


@dataclass(frozen=True)
class _Drift:
    """A stage within which a row of the Outlook moves much."""

    course: Course
    stage: int
    year: int  # where a stage would help most
    says: Message


def _value(course: Course, value: float | str | None) -> Blank:
    if isinstance(value, float):
        return message("*{factor}", factor=figure(value, 3)) if course.kind == "factor" else figure(value, 3)
    return quoted_names([value]) if value else message(N_("the workbook's own value"))


def _drifts(study: Study, course: Course) -> Iterator[_Drift]:
    own = course.own_value(study.draft)
    paths = [{year: own if (at := course.at(year)) is None else at for year in span} for span in _spans(study)]
    numbers = [abs(value) for path in paths for value in path.values() if isinstance(value, float)]
    scale = _DEGREES if course.unit == "°C" and course.kind == "number" else max(numbers, default=0.0)
    taken = [value for path in paths if isinstance(value := path[min(path)], float)]
    for path in paths:
        start, first = next(iter(path.items()))
        missed = False  # a peak or a dip, however short, that is over before the next stage starts
        if isinstance(first, float):
            moves = {year: abs(float(value or 0.0) - first) for year, value in path.items()}
            much, most = sum(moves.values()) / len(moves) > _MUCH * scale, max(moves.values())
            beyond = max(
                max(value - max(taken), min(taken) - value) for value in path.values() if isinstance(value, float)
            )
            missed = path is not paths[-1] and beyond > _MUCH * scale
        else:
            moves = {year: float(value != first) for year, value in path.items()}
            much, most = True, 1.0
        if missed or (much and sum(move > 0 for move in moves.values()) > _LEEWAY):
            farthest = max(moves, key=lambda year: moves[year])
            says = message(
                N_(
                    '"{name}" in the Outlook moves much within a stage: the stage from {start} to {end} takes {first} '
                    "for all its years, although the row comes to {farthest} in {year}."
                ),
                name=course.name,
                start=start,
                end=max(path),
                first=_value(course, first),
                farthest=_value(course, path[farthest]),
                year=farthest,
            )
            yield _Drift(course, start, next(year for year, move in moves.items() if move >= most / 2), says)


def drift_warning(study: Study, courses: Sequence[Course]) -> Iterator[Problem]:
    """One warning for all the Outlook's rows that move much within a stage, with the stages to add."""
    if drifts := [drift for course in courses for drift in _drifts(study, course)]:
        course, year = drifts[0].course, drifts[0].year
        others = list(dict.fromkeys(drift.course.name for drift in drifts if drift.course is not course))
        years = {drift.stage: drift.year for drift in reversed(drifts)}
        wording = paragraph([drifts[0].says, same_goes_for(quoted_names(others)), _add_stages(set(years.values()))])
        given = next((each for each in course.places if each >= year), max(course.places))
        yield warning_at(course.places[given], Kind.COARSE_STAGES, wording)
