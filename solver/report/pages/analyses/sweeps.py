"""The results of a sweep."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from solver.analysis.sweep import Axis, Sweep
from solver.report.blocks import Block, Cell, Chart, Heading, Section, Series, Table, Text
from solver.report.colours import GRID, PALETTE, SLATE, colours
from solver.report.words.amounts import Money
from solver.report.words.differences import difference, point_text
from solver.report.words.names import declared
from solver.report.words.plans import gap_note, mean_co2_note, point_co2
from solver.report.words.years import rate_and_life
from solver.results.change_meanings import meaning_of
from solver.results.measures import OF_AREA, OF_HEAT
from solver.results.points import Point
from solver.study.changes import unit_of
from solver.study.declaration import HOURLY, SETTINGS, sheet_named
from solver.study.study import Study
from solver.text.formats import exact, number
from solver.text.language import N_, _, named, sentences
from solver.text.units import name_with_unit

_MOST_LINES = 8
_MOST_PLANS = 11  # with a colour of their own
_MOST_SIZE_CHARTS = 4
_EXTENTS = {  # by unit: the chart's title, and its axis
    "MW": (N_("New plant"), N_("New size")),
    "MWh": (N_("New storage"), N_("New size")),
    OF_AREA: (N_("Retrofits"), N_("Done")),
    OF_HEAT: (N_("The districts' heating"), N_("Share")),
}


def _unit(study: Study, axis: Axis) -> str:
    return _("times today's") if axis.scaled else unit_of(study, axis.change)


def _label(study: Study, axis: Axis) -> str:
    """A swept cell's address, without the sheet for a setting. Planners' formulas find the column by it."""
    change = axis.change
    parts = ("" if sheet_named(change.sheet) is SETTINGS else change.sheet, change.row, change.column)
    return name_with_unit(" / ".join(part.replace("/", " / ") for part in parts if part), _unit(study, axis))


def _in_words(study: Study, axis: Axis) -> str:
    """A swept input's name for a chart. A table keeps the cell's address instead, by which formulas find the column."""
    change, sheet = axis.change, sheet_named(axis.change.sheet)
    if sheet is None or not change.column:
        return _label(study, axis)
    if sheet.monthly or sheet is HOURLY:
        name = ", ".join(declared(named(part)) for part in (sheet.name, change.row, change.column) if part != "*")
    else:
        words = _("{column} of every row in {sheet}") if change.row == "*" else _("{column} of {row}")
        name = words.format(column=declared(change.column), row=change.row, sheet=declared(sheet.name))
    return name_with_unit(name, _unit(study, axis))


def is_years(study: Study, axis: Axis) -> bool:
    """Whether a swept input's values are years, which have no mark between their thousands."""
    found = meaning_of(study, axis.change)
    return bool(found and found.column and found.column.year)


def _short(study: Study, axis: Axis) -> list[str]:
    if is_years(study, axis):
        return list(axis.values)
    return [exact(float(f"{value:.4g}")) for value in axis.numbers or ()] or list(axis.values)


@dataclass(frozen=True)
class _Swept:
    """A sweep, with what its tables and charts share."""

    study: Study
    sweep: Sweep
    money: Money
    numbers: dict[tuple[object, ...], int]  # of the plans, by their choices

    @property
    def revalued(self) -> bool:
        """Whether the points differ in their discount rate or project life."""
        return not all(point.comparable for point in self.sweep.points)

    @property
    def terms(self) -> str:
        return rate_and_life(self.study.settings.discount_rate, self.study.settings.project_life)

    @property
    def costs(self) -> list[float | None]:
        return [self.money.scaled(point.base_cost) for point in self.sweep.points]

    @property
    def cost_label(self) -> str:
        name = _("Life-cycle cost at {terms}").format(terms=self.terms) if self.revalued else _("Life-cycle cost")
        return name_with_unit(name, self.money.unit)

    def chart(self, title: str, label: str, series: Sequence[Series]) -> Chart:
        """A chart of these series along the first input."""
        return Chart("xy", title, self.label(0), label, series, x_years=is_years(self.study, self.sweep.axes[0]))

    def label(self, number: int) -> str:
        axis = self.sweep.axes[number]
        return _in_words(self.study, axis) + ("" if axis.numbers else f": {', '.join(axis.values)}")

    def places(self, number: int) -> list[float]:
        """Where each point lies on an axis."""
        axis = self.sweep.axes[number]
        at = dict(zip(axis.values, axis.numbers or range(1, len(axis.values) + 1), strict=True))
        return [float(at[values[number]]) for values in self.sweep.settings]


def _table(swept: _Swept) -> Table:
    study, sweep, money = swept.study, swept.sweep, swept.money
    cells = [dict[str, Cell](zip(axis.values, axis.numbers or axis.values, strict=True)) for axis in sweep.axes]
    rows: list[list[Cell]] = [
        [
            *(cell[value] for cell, value in zip(cells, values, strict=True)),
            money.scaled(point.life_cycle_cost),
            *[money.scaled(point.base_cost)] * swept.revalued,
            point_co2(study, point),
            swept.numbers.get(point.choices),
            point_text(study, point),
        ]
        for values, point in zip(sweep.settings, sweep.points, strict=True)
    ]
    headings = [
        *(Heading(_label(study, axis), years=is_years(study, axis)) for axis in sweep.axes),
        money.heading(_("Life-cycle cost")),
        *[money.heading(_("Valued at {terms}").format(terms=swept.terms))] * swept.revalued,
        Heading(_("CO2"), _("t/year"), 0),
        Heading(_("Plan no."), "", 0),
        Heading(_("Plan")),
    ]
    if study.later:
        same = _(
            "Points with the same number choose the same measures in the same first years, perhaps in other sizes."
        )
    else:
        same = _("Points with the same number choose the same measures, perhaps in other sizes.")
    unvalued = any(point.life_cycle_cost is not None and point.base_cost is None for point in sweep.points)
    note = sentences(
        same,
        mean_co2_note(study, sweep.points),
        gap_note(study),
        _("The life-cycle costs are each on their own terms, and cannot be compared.") if swept.revalued else "",
        _("A plan with no value beside it cannot be laid on the study's years.") if unvalued else "",
    )
    return Table(_("Every point"), headings, rows, note)


def _plan_dots(swept: _Swept, y: Sequence[float | None]) -> list[Series]:
    """A series of dots for each plan, named by its number. The plans are told in words under the chart."""
    x, numbers = swept.places(0), [swept.numbers.get(point.choices) for point in swept.sweep.points]
    groups = [
        (_("Plan {number}").format(number=n), PALETTE[n - 1], {n}) for n in swept.numbers.values() if n <= _MOST_PLANS
    ]
    if rest := {n for n in swept.numbers.values() if n > _MOST_PLANS}:
        groups.append((_("Other plans"), SLATE, rest))
    dots = []
    for name, colour, wanted in groups:
        own = [index for index, number in enumerate(numbers) if number in wanted]
        dots.append(Series(name, [y[i] for i in own], colour, "dots", [x[i] for i in own]))
    return dots


def _plans(swept: _Swept) -> list[Block]:
    firsts = {swept.numbers.get(point.choices): point for point in reversed(swept.sweep.points)}
    lines = [_("Plan 1: {sentences}").format(sentences=point_text(swept.study, firsts[1], sizes=False))]
    if len(swept.sweep.axes) == 2:
        others = range(2, min(len(swept.numbers), _MOST_PLANS) + 1)
        lines += [
            _("Plan {number}, against plan 1: {sentences}").format(number=n, sentences=difference(firsts[1], firsts[n]))
            for n in others
        ]
        return [Text(line) for line in lines]
    moves = []
    for (first, before), (second, after) in pairwise(
        zip(_short(swept.study, swept.sweep.axes[0]), swept.sweep.points, strict=True)
    ):
        if "stopped" in (before.status, after.status) or before.life_cycle_cost is after.life_cycle_cost is None:
            continue
        if words := difference(before, after):
            number = swept.numbers.get(after.choices) if before.choices != after.choices else None
            told = _("Between {first} and {second}: {sentences}").format(first=first, second=second, sentences=words)
            moves.append(sentences(told, _("That is plan {number}.").format(number=number) if number else ""))
    lines += moves or [_("The same measures are chosen all the way.")]
    return [Text(_("Where the plan changes"), "heading"), *map(Text, lines)]


def _extents(points: Sequence[Point]) -> dict[tuple[str, str], list[float | None]]:
    """The size or share of each option at each point, by unit and name. Those that move most come first."""
    amounts = [{(each.unit, each.name): each.amount for each in point.extents} for point in points]
    found = {
        key: [None if p.life_cycle_cost is None else own.get(key, 0.0) for p, own in zip(points, amounts, strict=True)]
        for key in dict.fromkeys(key for own in amounts for key in own)
    }
    return dict(sorted(found.items(), key=lambda item: -_movement(item[1])))


def _movement(values: Sequence[float | None]) -> float:
    known = [value for value in values if value is not None]
    return round(1 - min(known) / max(known), 3)


def _axis_label(study: Study, unit: str) -> str:
    name = _(_EXTENTS[unit][1])
    if study.later and unit != OF_AREA:
        name = (
            _("Share from {year}").format(year=study.calendar[-1].year)
            if unit == OF_HEAT
            else _("Most new size in service")
        )
    return name_with_unit(name, unit)


def _size_charts(swept: _Swept) -> list[Chart]:
    """For a sweep of one input: a chart for each unit, with a line for each option but retrofits always done whole."""
    extents, x, own, charts = _extents(swept.sweep.points), swept.places(0), colours(swept.study), []
    for unit, (title, _axis) in _EXTENTS.items():
        shown = [(name, values) for (its, name), values in extents.items() if its == unit]
        shown = [(name, values) for name, values in shown if unit != OF_AREA or set(values) - {100.0, None}]
        if shown:
            lines = [
                Series(name, values, own[name] if unit.startswith("MW") and name in own else PALETTE[at], "both", x)
                for at, (name, values) in enumerate(shown[:_MOST_LINES])
            ]
            words = (
                _("{subject} along the sweep: the {count} that move most")
                if len(shown) > _MOST_LINES
                else _("{subject} along the sweep")
            )
            heading = words.format(subject=shown[0][0] if len(shown) == 1 else _(title), count=number(_MOST_LINES))
            charts.append(swept.chart(heading, _axis_label(swept.study, unit), lines))
    return charts


def _by_second(swept: _Swept, what: str, label: str, values: Sequence[float | None]) -> Chart:
    """For a sweep of two inputs: a line for each value of the second."""
    x, second = swept.places(0), _short(swept.study, swept.sweep.axes[1])
    lines = [
        Series(second[i], values[i :: len(second)], PALETTE[n], "both", x[i :: len(second)])
        for n, i in enumerate(range(0, len(second), -(-len(second) // _MOST_LINES)))
    ]
    title = _("{subject} for each {input}").format(subject=what, input=_in_words(swept.study, swept.sweep.axes[1]))
    return swept.chart(title, label, lines)


def sweep_section(study: Study, sweep: Sweep) -> Section:
    """The page of a sweep."""
    solved = [point for point in sweep.points if point.life_cycle_cost is not None]
    money = Money.of(study, max((abs(point.life_cycle_cost or 0) for point in solved), default=0))
    plans = dict.fromkeys(point.choices for point in solved)
    swept = _Swept(study, sweep, money, {choices: number for number, choices in enumerate(plans, 1)})
    if not solved:
        return Section(_("Sweep"), [Text(_("No point has a plan."), "warning"), _table(swept)])
    caution = _(
        "Present values at different discount rates or project lives cannot be compared. So each plan is chosen on "
        "its own terms, and drawn at what it would cost at the study's {terms}."
    ).format(terms=swept.terms)
    blocks: list[Block] = [Text(caution)] if swept.revalued else []
    if len(sweep.axes) == 1:
        series = [
            Series(_("Life-cycle cost"), swept.costs, GRID, "line", swept.places(0)),
            *_plan_dots(swept, swept.costs),
        ]
        blocks.append(swept.chart(_("Cost and plan along the sweep"), swept.cost_label, series))
        blocks += [*_plans(swept), *_size_charts(swept)]
    else:
        dots = _plan_dots(swept, swept.places(1))
        blocks += [swept.chart(_("Which plan is cheapest where"), swept.label(1), dots), *_plans(swept)]
        blocks.append(_by_second(swept, _("Cost"), swept.cost_label, swept.costs))
        moving = [(key, values) for key, values in _extents(sweep.points).items() if _movement(values)]
        blocks += [
            _by_second(swept, name, _axis_label(study, unit), v) for (unit, name), v in moving[:_MOST_SIZE_CHARTS]
        ]
    return Section(_("Sweep"), [*blocks, _table(swept)])
