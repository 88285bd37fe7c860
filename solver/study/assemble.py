"""From a draft to the Study of one stage, with every problem found on the way reported together."""

from collections.abc import Iterable
from dataclasses import replace

from solver.errors import Problem, StudyError
from solver.study import declaration as d
from solver.study.checks.building_rules import wait_for_districts
from solver.study.checks.timeline_rules import (
    billed_slices,
    check_needed_sheets,
    check_split_months,
    doubt_buildings,
    doubt_feed_in,
)
from solver.study.named_rows import read_named_rows, refuse_years
from solver.study.settings import currency_of, settings_from, settings_of, settings_row
from solver.study.study import Study, Timeline, degrees_short
from solver.study.timeline.hourly import read_hourly
from solver.study.timeline.profiles import read_profiles
from solver.study.timeline.segments import read_segments
from solver.tables.reader import Reader
from solver.tables.table import Draft


def _timeline(
    reader: Reader, settings: d.Settings, district_loss: float, *, buildings: bool
) -> tuple[Timeline | None, list[str]]:
    """The year's slices (None if a problem was reported), and the names of the tariff periods."""
    if settings.resolution != "hourly":
        return read_segments(reader, settings, district_loss, buildings=buildings)
    return read_hourly(reader, settings, buildings=buildings)


def _degree_hours(settings: d.Settings, timeline: Timeline) -> float:
    return float(degrees_short(settings, timeline.outdoor) @ timeline.hours)


def degree_hours_of(draft: Draft) -> float | None:
    """The degree-hours of the draft's year. None if it cannot be read, or has no temperatures."""
    settings = settings_of(draft)
    timeline, _ = _timeline(Reader(draft, settings.currency), settings, 0.0, buildings=False)
    return (_degree_hours(settings, timeline) or None) if timeline else None


def assemble(draft: Draft, degree_hours: float | None = None) -> Study:
    """Check a draft into the Study of one stage. Raises StudyError, with all problems, if any is an error.

    `degree_hours` are those in which the districts have their Heat use: the draft's own unless given.
    """
    reader = Reader(draft, currency_of(draft), list(draft.problems))
    setting_cells = settings_row(reader)
    settings = settings_from(reader, setting_cells)
    for table in draft.tables.values():
        if table.sheet.resolution in (None, settings.resolution) and table.sheet not in d.VARIANTS:
            reader.problems += table.problems
        for change in (change for field in table.fields for change in field.changed.values()):
            if table.sheet.resolution not in (None, settings.resolution):
                text = f"{table.sheet.name} is not read when Time resolution is {settings.resolution}."
                reader.problems.append(Problem(change.place, f"{text} ({change.wording})"))
    unreadable = {table.sheet.name for table in draft.tables.values() if table.unreadable}

    rows = read_named_rows(reader, settings)
    every_row = [*filter(None, [setting_cells]), *(row for listed in rows.values() for row in listed)]
    if setting_cells and setting_cells["Stages"] == ():
        refuse_years(every_row)
    parts = rows[d.BUILDINGS]
    heated = [d.BuildingPart(**r.fields()) for r in parts if r["Heated by"] == d.DISTRICT_HEAT and r.known(*r.values)]
    loss = sum(part.loss_mw_per_k for part in heated)
    timeline, periods = _timeline(reader, settings, loss, buildings=bool(parts or rows[d.DISTRICTS]))
    profiles = read_profiles(reader, every_row, settings, timeline)
    billed = billed_slices(rows[d.DEMAND_CHARGES], timeline, periods)
    if timeline:
        check_needed_sheets(reader, rows, timeline, settings)
        check_split_months(reader, timeline, setting_cells, stores=bool(rows[d.STORAGE]))
        degree_hours = degree_hours or _degree_hours(settings, timeline)
        if rows[d.DISTRICTS] and not degree_hours and not reader.failed:
            rows[d.DISTRICTS][0].refuse(
                "Heat use",
                "It is never cold enough to heat, so Heat use cannot be spread over the year. "
                "Check the Outdoor temperature.",
            )
    if reader.failed or timeline is None:
        # A table that could not be found has been reported; it is not also missing.
        raise StudyError(in_order(p for p in reader.problems if p.place.row or p.place.sheet not in unreadable))

    wait_for_districts(rows[d.RETROFITS], parts, rows[d.DISTRICTS])
    study = Study(
        settings=settings_from(reader, setting_cells),  # now with the keys of its profiles
        timeline=replace(timeline, profiles=profiles),
        rows=tuple(sheet.record(**row.fields()) for sheet in rows if sheet.record for row in rows[sheet]),
        billed_slices=billed,
        draft=draft,
        degree_hours=degree_hours or 0.0,
    )
    doubt_buildings(study, parts)
    doubt_feed_in(reader, study)
    return replace(study, warnings=in_order(reader.problems))


def in_order(problems: Iterable[Problem]) -> tuple[Problem, ...]:
    """The problems without repeats: errors first, then sheet by sheet and row by row."""

    def rank(problem: Problem) -> tuple[bool, int, int, int]:
        sheet = d.sheet_named(problem.place.sheet)
        position = d.SHEETS.index(sheet) if sheet else -1
        return problem.severity == "warning", position, problem.place.row, problem.place.column

    return tuple(sorted(dict.fromkeys(problems), key=rank))
