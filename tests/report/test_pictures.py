from collections import defaultdict
from itertools import combinations, pairwise

import numpy as np
import openpyxl
import pytest
from matplotlib.figure import Figure
from pytest import approx

from solver import Control, read_study, solve
from solver.analysis.baseline import solve_and_compare
from solver.analysis.findings import Findings
from solver.report.blocks import Chart, Series
from solver.report.charts.axes import LIGHT
from solver.report.charts.drawing import drawing_of, picture
from solver.report.charts.flow_layout import lay_out
from solver.report.charts.hours import draw_hours
from solver.report.colours import PALETTE, colours, nth_colour
from solver.report.pages.operation.before_and_after import before_and_after
from solver.report.pages.operation.duration import duration_chart
from solver.report.pages.operation.flow_diagram import flow_chart
from solver.workbook.results.saving import write_findings
from tests.support import random_study, solved


def assert_balanced(stage):
    chart, into, out = flow_chart(stage), defaultdict(float), defaultdict(float)
    for link in chart.links:
        assert link.source.column < link.target.column and link.value > 0
        out[link.source] += link.value
        into[link.target] += link.value
    for node in into.keys() & out.keys():
        assert into[node] == approx(out[node], abs=1e-2), node.name
    sources = {node.name: gwh for node, gwh in out.items() if node not in into}
    assert sum(sources.values()) == approx(sum(gwh for node, gwh in into.items() if node not in out), abs=1e-2)
    for fuel, mwh in stage.fuel_use.items():
        assert sources.get(fuel, 0) == approx(mwh / 1000, abs=1e-2)
    assert sources.get("Electricity bought", 0) == approx(stage.electricity_bought / 1000, abs=1e-2)
    boxes = sorted(lay_out(chart.links, 0.06), key=lambda box: (box.column, box.top))
    assert all(a.top + a.height < b.top for a, b in pairwise(boxes) if a.column == b.column)
    assert all(box.top >= 0 and box.top + box.height <= 1 + 1e-9 for box in boxes)


def assert_areas_are_energy(stage):
    chart = duration_chart(stage)
    *areas, load = chart.series
    hours = np.diff([0, *load.x])
    assert sum(np.array(each.values) for each in areas) == approx(load.values, abs=1e-2)
    assert list(load.values) == sorted(load.values, reverse=True)
    for name, mw in stage.heat.items():
        assert sum(hours @ each.values for each in areas if each.name == name) == approx(stage.energy(mw), abs=1)
    return chart


@pytest.mark.parametrize("name", ["malmo", "town", "districts"])
def test_the_examples_flows_balance_and_their_areas_are_their_energy(example, name):
    for stage in solve(read_study(example(name))).stages:
        assert_balanced(stage)
        assert_areas_are_energy(stage)


@pytest.mark.parametrize("seed", range(4))
def test_so_do_those_of_hours_whose_peak_is_shown(tmp_path, seed):
    stage = solved(tmp_path, random_study(seed, hours=48)).stages[0]
    assert_balanced(stage)
    assert assert_areas_are_energy(stage).series[-1].values[0] == approx(stage.heat_needed.max())


def test_before_and_after_adds_up_and_the_workbook_has_native_charts(example, tmp_path):
    study = read_study(example("town"))
    plan, today = solve_and_compare(study, Control())
    heat, cost, co2 = charts = before_and_after(plan, today)
    totals = [np.sum([each.values for each in chart.series], axis=0) for chart in (cost, co2)]
    assert totals[0] * 1e6 == approx([today.plan.life_cycle_cost, plan.life_cycle_cost])
    assert totals[1] == approx([today.plan.co2, plan.co2])
    assert all(each.colour == colours(study)[each.name] for each in heat.series)
    assert not {each.colour for each in (*cost.series, *co2.series)} & set(colours(study).values())
    for chart in (*charts, flow_chart(plan.stages[0]), duration := duration_chart(plan.stages[0])):
        assert picture(drawing_of(chart), "svg")
    assert [each.hatched for each in duration.series if "tank" in each.name] == [False, True]
    write_findings(Findings(study, plan, today), tmp_path / "results.xlsx")
    book = openpyxl.load_workbook(tmp_path / "results.xlsx")
    assert [len(book[name]._charts) for name in ("Before and after", "Energy flows", "Duration curves")] == [3, 1, 2]


def pointed(chart, x, y):
    return drawing_of(chart).axes[0].format_coord(x, y)


def test_every_kind_of_chart_tells_the_value_under_the_pointer(tmp_path):
    series = [Series("Gas", [1.0, 1234.5], "#000000", x=[10, 30]), Series("Oil", [2.0, 0.0], "#000000", x=[10, 30])]
    assert pointed(Chart("columns", "", "", "GWh", series, ["Jan", "Feb"]), 1.2, 5) == "Feb\nGWh\nGas: 1,234"
    assert pointed(Chart("bars", "", "", "GWh", series, ["Jan", "Feb"]), 1.2, 0) == "Jan\nGWh\nGas: 1.00\nOil: 2.00"
    assert pointed(Chart("areas", "", "", "MW", series), 11, 0) == "Hours 10 to 30\nGas: 1,234 MW"
    assert pointed(Chart("xy", "", "Price", "MW", series), 29.9, 1200) == "Gas\nPrice: 30\nMW: 1,234"
    assert pointed(Chart("xy", "", "Price", "MW", series), 20, 600) == ""
    stage = solved(tmp_path, random_study(1, hours=48)).stages[0]
    axes = drawing_of(flow_chart(stage)).axes[0]
    assert any("Heat network to Heat load" in axes.format_coord(axes.get_xlim()[1] - 1.1, y / 99) for y in range(99))
    draw_hours(figure := Figure(), stage, "heat", 24, 24, LIGHT)
    words = figure.axes[1].format_coord(figure.axes[1].get_xlim()[0] + 2.5 / 24, 0).splitlines()
    assert words[0].endswith("02:00") and words[1].startswith("Electricity price")
    assert float(words[1].split()[2]) == approx(stage.study.timeline.price[26], rel=0.01)


# Machado, Oliveira and Fernandes (2009), at full severity: normal, protan, deutan and tritan sight, in linear RGB.
SIGHTS = (
    np.eye(3),
    [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
    [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
    [[1.256, -0.077, -0.179], [-0.078, 0.931, 0.148], [0.005, 0.691, 0.304]],
)
TO_XYZ = np.array([[0.434, 0.376, 0.190], [0.213, 0.715, 0.072], [0.018, 0.109, 0.873]])  # with white at 1


def lab(colour, sight):
    rgb = np.array(list(bytes.fromhex(colour[1:]))) / 255
    linear = np.where(rgb > 0.04045, ((rgb + 0.055) / 1.055) ** 2.4, rgb / 12.92)
    x, y, z = np.cbrt(TO_XYZ @ np.clip(np.array(sight) @ linear, 0, 1))
    return np.array([116 * y - 16, 500 * (x - y), 200 * (y - z)])


def test_colours_differ_for_every_kind_of_sight_and_never_repeat():
    for sight in SIGHTS:
        assert min(np.linalg.norm(lab(a, sight) - lab(b, sight)) for a, b in combinations(PALETTE, 2)) > 10
    assert len({nth_colour(index) for index in range(100)}) == 100
