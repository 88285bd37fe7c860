"""Rows of the Outlook that are allowed, and yet probably do not say what the planner means."""

from collections.abc import Iterator, Sequence

from solver.errors import Problem, warning_at
from solver.study.changes import cells_named, locate
from solver.study.checks.doubts import same_goes_for
from solver.study.checks.pathway_doubts import drift_warning
from solver.study.declaration import sheet_named
from solver.study.outlook import Course
from solver.study.study import Study
from solver.text.cells import shown
from solver.text.language import N_
from solver.text.messages import figure, message, paragraph, quoted_names, whole
from solver.warning_kinds import Kind

_FAR = 3.0  # a number this many times above or below a cell is nowhere near it
_LOAD_MOVED = 0.1  # of the highest heat load; beyond this, the Heat peak should move with it


def _overlaps(study: Study, courses: Sequence[Course]) -> Iterator[Problem]:
    """A warning if two rows name the same cell."""
    moved_by: dict[object, Course] = {}
    pairs = []
    for course in courses:
        cells = [
            (sheet_named(course.target.sheet), cell) for cell in sorted(cells_named(study.draft.own, course.target))
        ]
        if earlier := next((moved_by[cell] for cell in cells if cell in moved_by), None):
            pairs.append((earlier, course))
        moved_by |= dict.fromkeys(cells, course)
    if pairs:
        earlier, later = pairs[0]
        multiplies = N_(
            '"{later}" in the Outlook names the same cell as "{earlier}" in row {row}, and from {year} it multiplies '
            "that row's value. Keep one row, unless that is meant."
        )
        replaces = N_(
            '"{later}" in the Outlook names the same cell as "{earlier}" in row {row}, and from {year} it replaces '
            "that row's value. Keep one row, unless that is meant."
        )
        text, row = multiplies if later.kind == "factor" else replaces, earlier.target.places["Row"].row
        says = message(text, later=later.name, earlier=earlier.name, row=row, year=min(later.values))
        more = same_goes_for(quoted_names(each.name for _, each in pairs[1:]))
        yield warning_at(later.target.places["Row"], Kind.OUTLOOK_OVERLAP, paragraph([says, more]))


def _scales_nothing(study: Study, course: Course, courses: Sequence[Course]) -> bool:
    """Whether a row of factors has only cells that are 0 or blank to scale."""
    cells, column, _ = locate(study.draft.own, course.target)
    numbered = any(each.kind != "factor" and each.target == course.target for each in courses)
    zero = all(shown(cell) == "0" or (cell is None and column and column.default in (0, None)) for cell in cells)
    return course.kind == "factor" and zero and not numbered


def _lacks_star(study: Study, course: Course) -> Iterator[Problem]:
    """Numbers that look like an index on 1 or 100, where the cells that they replace are nowhere near."""
    if course.kind != "number" or course.unit == "°C":
        return
    own = [abs(cell) for cell in locate(study.draft.own, course.target)[0] if isinstance(cell, float) and cell]
    if not own:
        return
    values, usual = [float(value) for value in course.values.values()], sum(own) / len(own)
    hundreds = values[0] == 100 and len(set(values)) > 1 and not course.unit.startswith("%")
    base = 100 if hundreds else 1
    far = not 1 / _FAR < usual / values[0] < _FAR if values[0] == base else usual > _FAR**2 * max(values)
    if far and base / _FAR < values[0] and all(0 < value < base * _FAR**2 for value in values):
        year, last = next(iter(course.values)), values[-1] / base
        text = (
            N_('"{name}" in the Outlook holds numbers, so in {year} it puts {value} in the place of about {own}.')
            if len(set(own)) > 1
            else N_('"{name}" in the Outlook holds numbers, so in {year} it puts {value} in the place of {own}.')
        )
        says = message(text, name=course.name, year=year, value=figure(values[0]), own=figure(usual, 3))
        advice = N_("If they are meant as an index, type them as factors, such as *{factor}.")
        wording = paragraph([says, message(advice, factor=figure(last))])
        yield warning_at(course.places[year], Kind.OUTLOOK_INDEX, wording)


def _peak_left(study: Study, courses: Sequence[Course]) -> Iterator[Problem]:
    """A warning if the Outlook moves the heat load, but not the Heat peak that plant is sized for."""
    peak, first = study.settings.heat_peak, float(study.timeline.heat_mw.max())
    if not peak or not first or any(stage.settings.heat_peak != peak for stage in study.stages):
        return
    farthest = max(study.stages, key=lambda stage: abs(stage.timeline.heat_mw.max() - first))
    moved, year = float(farthest.timeline.heat_mw.max()) / first - 1, farthest.stage.year or 0
    for course in courses if abs(moved) > _LOAD_MOVED else ():
        column = locate(study.draft.own, course.target)[1]
        if column and column.name == "Heat" and (change := course.change_in(year)):
            higher = N_(
                'With "{name}" in the Outlook, the highest heat load is {share}% higher in {year}, but the Heat peak '
                "that plant is sized for stays at {peak} MW."
            )
            lower = N_(
                'With "{name}" in the Outlook, the highest heat load is {share}% lower in {year}, but the Heat peak '
                "that plant is sized for stays at {peak} MW."
            )
            share = whole(100 * abs(moved))
            says = message(higher if moved > 0 else lower, name=course.name, share=share, year=year, peak=figure(peak))
            advice = message(N_("To move it too, add a row with Sheet Settings and Row Heat peak."))
            yield warning_at(change.places["Value"], Kind.HEAT_PEAK_LEFT, paragraph([says, advice]))
            return


def outlook_warnings(study: Study, courses: Sequence[Course]) -> Iterator[Problem]:
    """All the warnings about rows of the Outlook that could be read."""
    idle = [course for course in courses if _scales_nothing(study, course, courses)]
    if idle:
        text = N_(
            "The Outlook's factors in {names} are not used: the cells that they scale are 0 or blank. Fill those in, "
            "or give numbers here."
        )
        wording = message(text, names=quoted_names(course.name for course in idle))
        yield warning_at(next(iter(idle[0].places.values())), Kind.OUTLOOK_NOT_USED, wording)
    yield from (problem for course in courses for problem in _lacks_star(study, course))
    yield from _peak_left(study, courses)
    yield from _overlaps(study, courses)
    yield from drift_warning(study, [course for course in courses if course not in idle])
