from matplotlib.figure import Figure
from pytest import approx

from solver import read_study, solve
from solver.report import colours
from solver.report.blocks import Chart, Series
from solver.report.charts.axes import LIGHT
from solver.report.charts.drawing import drawing_of, picture
from solver.report.charts.hours import draw_hours
from solver.report.pages.operation.dispatch import electricity_flows, energy_blocks, heat_flows
from solver.report.pages.operation.duration import duration_section
from solver.text import formats
from tests.support import random_study, solved


def test_names_are_drawn_as_they_are():
    names = ["$a_b$", "_hidden", r"$\bad{$"]
    chart = Chart("columns", names[2], "x", "y", [Series(name, [1.0], "#000000") for name in names], [names[2]])
    figure = drawing_of(chart)
    assert picture(figure, "png").startswith(b"\x89PNG")
    assert [text.get_text().replace(r"\$", "$") for text in figure.axes[0].get_legend().get_texts()] == names


def test_flows_add_up_to_the_loads_and_a_plant_keeps_its_colour(tmp_path):
    plan = solved(tmp_path, random_study(1, hours=48), "Fuels/Gas/Price=15").stages[0]
    assert sum(flow.mw for flow in heat_flows(plan)) == approx(plan.heat_needed, abs=1e-3)
    assert sum(flow.mw for flow in electricity_flows(plan)) == approx(plan.electricity_needed, abs=1e-3)
    charts = [*(chart for chart, _ in energy_blocks(plan)), *duration_section(plan).blocks[1:]]
    assert [series.colour for chart in charts for series in chart.series if series.name == "CHP"] == [
        colours.PALETTE[1]
    ] * 6
    draw_hours(figure := Figure(), plan, "heat", 24, 24, LIGHT)
    left, right = figure.axes[0].get_xlim()
    assert right - left == approx(1)


def test_the_monthly_table_holds_the_years_energy(example):
    plan = solve(read_study(example("malmo"))).stages[0]
    (_, heat), _ = energy_blocks(plan)
    assert heat.rows[-1][-1] == approx(2576.1)


def test_numbers_follow_the_locales_marks(monkeypatch):
    monkeypatch.setattr(formats, "marks", formats.Marks(",", " "))
    assert (formats.number(11818.54, 1), formats.rounded(0.012345), formats.number(-0.001, 1)) == (
        "11 818,5",
        "0,0123",
        "0,0",
    )
