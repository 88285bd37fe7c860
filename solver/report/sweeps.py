"""The results of a sweep and of a tornado."""

from itertools import pairwise

from solver.analysis.sweep import Axis, Sweep, Tornado, point_of
from solver.model.plan import Plan
from solver.report.blocks import Block, Cell, Chart, Heading, Section, Series, Table, Text
from solver.report.investments import money_of
from solver.report.style import BLUE, GRID, ORANGE, PALETTE, Money, exact
from solver.report.wording import accuracy_note, difference, plan_text
from solver.study.changes import unit_of
from solver.study.study import Study


def _label(study: Study, axis: Axis) -> str:
    unit = "times today's" if axis.values[0].startswith("*") else unit_of(study, axis.change)
    name = axis.change.target.removeprefix("Settings/").replace("/", " / ")
    return f"{name} ({unit})" if unit else name


def _cells(axis: Axis) -> dict[str, Cell]:
    return dict(zip(axis.values, axis.numbers or axis.values, strict=True))


def _changes(sweep: Sweep) -> list[Block]:
    values = [exact(float(f"{value:.4g}")) for value in sweep.axes[0].numbers or ()] or sweep.axes[0].values
    found: list[Block] = [
        Text(f"Between {first} and {second}, {difference(before, after)}.")
        for (first, before), (second, after) in pairwise(zip(values, sweep.points, strict=True))
        if before.choices != after.choices and "stopped" not in (before.status, after.status)
    ]
    return [Text("Where the plan changes", "heading"), *(found or [Text("The same measures are chosen all the way.")])]


def sweep_section(study: Study, sweep: Sweep) -> Section:
    costs = [point.life_cycle_cost for point in sweep.points]
    money = Money.of(study, max((abs(cost) for cost in costs if cost is not None), default=0))
    plans = {point.choices: point for point in sweep.points if point.life_cycle_cost is not None}
    numbers = {choices: number for number, choices in enumerate(plans, 1)}
    labels, cells = [_label(study, axis) for axis in sweep.axes], [_cells(axis) for axis in sweep.axes]
    rows: list[list[Cell]] = [
        [
            *(cell[value] for cell, value in zip(cells, values, strict=True)),
            money.scaled(point.life_cycle_cost),
            point.co2,
            numbers.get(point.choices),
            plan_text(study, point),
        ]
        for values, point in zip(sweep.settings, sweep.points, strict=True)
    ]
    headings = [
        *map(Heading, labels),
        money.heading("Life-cycle cost"),
        Heading("CO2", "t/year", 0),
        Heading("Plan no.", "", 0),
        Heading("Plan"),
    ]
    table = Table(
        "Every point",
        headings,
        rows,
        "Points with the same number choose the same measures, perhaps in other sizes." + accuracy_note(study),
    )
    if not plans:
        return Section("Sweep", [Text("No point has a plan.", "warning"), table])

    places = [
        dict(zip(axis.values, axis.numbers or range(1, len(axis.values) + 1), strict=True)) for axis in sweep.axes
    ]
    labels = [
        label if axis.numbers else f"{label}: {', '.join(axis.values)}"
        for label, axis in zip(labels, sweep.axes, strict=True)
    ]
    x = [float(places[0][values[0]]) for values in sweep.settings]
    scaled, cost_label = [money.scaled(cost) for cost in costs], f"Life-cycle cost ({money.unit})"
    y = [float(places[1][values[1]]) for values in sweep.settings] if len(places) == 2 else scaled
    dots = []
    for choices, number in numbers.items():
        own = [index for index, point in enumerate(sweep.points) if point.choices == choices]
        first = next(iter(plans.values()))
        name = f"Plan {number}: {difference(first, plans[choices]) or plan_text(study, first, sizes=False)}"
        dots.append(
            Series(name, [y[i] for i in own], PALETTE[(number - 1) % len(PALETTE)], "dots", [x[i] for i in own])
        )
    if len(places) == 1:
        line = Series("Life-cycle cost", scaled, GRID, "line", x)
        return Section(
            "Sweep",
            [
                Chart("xy", "Cost and plan along the sweep", labels[0], cost_label, [line, *dots]),
                *_changes(sweep),
                table,
            ],
        )
    second = sweep.axes[1].values
    shown = range(0, len(second), -(-len(second) // 8))
    lines = [
        Series(second[i], scaled[i :: len(second)], PALETTE[n], "both", x[i :: len(second)])
        for n, i in enumerate(shown)
    ]
    return Section("Sweep", [
        Chart("xy", "Which plan is cheapest where", labels[0], labels[1], dots),
        Chart("xy", f"Cost for each {labels[1]}", labels[0], cost_label, lines), table,
    ])  # fmt: skip


def tornado_section(plan: Plan, tornado: Tornado) -> Section:
    money, base = money_of(plan), point_of(plan)
    if not tornado.swings:
        return Section("Tornado", [Text("The study has no prices to move.")])
    names = [f"{sign}{exact(tornado.percent)}%" for sign in "−+"]
    rows: list[list[Cell]] = []
    for swing in tornado.swings:
        ends = (swing.down, swing.up)
        moves = [
            f"{name}: {words}"
            for name, end in zip(names, ends, strict=True)
            if (words := end.reason or difference(base, end))
        ]
        extra = [
            None if end.life_cycle_cost is None else money.scaled(end.life_cycle_cost - plan.life_cycle_cost)
            for end in ends
        ]
        rows.append([swing.name, *extra, ". ".join(moves) or "the same measures"])
    series = [
        Series(name, [v if isinstance(v := row[at], float) else None for row in rows], colour)
        for at, name, colour in ((1, names[0], BLUE), (2, names[1], ORANGE))
    ]
    chart = Chart(
        "bars",
        "What moves the life-cycle cost most",
        "",
        f"Change in life-cycle cost ({money.unit})",
        series,
        [swing.name for swing in tornado.swings],
        stacked=False,
    )
    headings = [Heading("Input"), *(money.heading(f"At {name}") for name in names), Heading("What changes in the plan")]
    note = "Each input is moved alone, by a share of its own value, and the plan is chosen anew." + accuracy_note(
        plan.study
    )
    return Section("Tornado", [chart, Table("The main prices and the discount rate", headings, rows, note)])
