"""The maps: what they show of a plan, and that they can be read at any size."""

from dataclasses import replace
from itertools import combinations

import docx
import numpy as np
import pytest
from matplotlib.figure import Figure
from pytest import approx

from solver import read_study, solve
from solver.analysis.findings import Findings
from solver.report.blocks import Map
from solver.report.charts.axes import LIGHT
from solver.report.charts.map_layout import View, round_length
from solver.report.charts.maps import district_at, draw_map
from solver.report.colours import carrier_colours, colours
from solver.report.pages.districts.maps import draft_map, hectare_map, metre_map, plan_map
from solver.report.pages.districts.overview import heating_chart
from solver.report.pages.glance import glance_at
from solver.report.paper.chapters import paper_of
from solver.report.paper.choices import ReportChoices
from solver.report.paper.parts import Exhibit
from solver.report.paper.saving import write_report
from solver.results.heat_density import PER_HECTARE, PER_METRE, class_of
from solver.study.shapes import DistrictShape, Shapes
from tests.district_studies import boilers, network, town
from tests.mapped import mapped_plan
from tests.report.test_pictures import SIGHTS, lab
from tests.support import write

EVERYTHING = ReportChoices(left_out=frozenset())


def fills(block):
    return {shape.name: fill for shape, fill in zip(block.shapes.districts, block.fills, strict=True)}


def drawn(block, size=(9, 6)):
    drawing = Figure(figsize=size, dpi=100)
    layout = draw_map(drawing, block, LIGHT)
    drawing.draw_without_rendering()
    return drawing, layout


def squares(count, name="District {} Street"):
    """A grid of districts of 9 ha."""
    ring, side = np.array([(0, 0), (300, 0), (300, 300), (0, 300), (0, 0)], dtype=float), int(np.ceil(count**0.5))
    corners = [np.multiply(divmod(at, side), 300) for at in range(count)]
    districts = (
        DistrictShape(name.format(at), ((ring + corner,),), tuple(corner + 150.0), 9, 50, 1 + at % 7, 2000, 0, "")
        for at, corner in enumerate(corners)
    )
    return Shapes("", "", tuple(districts), (), ((150.0, 150.0),))


def test_the_example_connects_its_dense_districts_and_has_the_colours_of_the_other_charts():
    plan = mapped_plan()
    block, colour = plan_map(plan), {each.name: each.colour for each in heating_chart(plan).series}
    shown = {name: fill.colour for name, fill in fills(block).items()}
    assert {shown[name] for name in ("Tanners Row", "Park Avenue", "Rampart Walk")} == {colour["district heat"]}
    assert {shown[name] for name in ("Meadow View", "Ashby Green", "Outlying buildings")} == {colour["air heat pumps"]}
    assert {each.name for each in block.legend} == {"district heat", "air heat pumps", "Mains", "Trunk", "Heat plant"}


def test_the_ways_of_heating_are_far_apart_for_every_kind_of_sight_and_no_plant_has_their_colours():
    study = mapped_plan().study
    used = carrier_colours(study).values()
    assert len(used) == 5 and not set(used) & set(colours(study).values())
    for sight in SIGHTS:
        assert min(np.linalg.norm(lab(a, sight) - lab(b, sight)) for a, b in combinations(used, 2)) > 20


def test_pipes_appear_in_the_stage_in_which_they_are_laid():
    plan = mapped_plan()
    line = {pipe.name: id(pipe.lines[0]) for pipe in plan.study.shapes.pipes}

    def look(stage, pipe):
        routes = plan_map(plan, stage, laying=True).routes
        return [symbol.kind for symbol, lines in routes if line[pipe] in map(id, lines)]

    assert [look(at, "Tanners Row: mains") for at in range(3)] == [[], ["hollow"], ["line"]]
    assert [look(at, "Park Avenue: mains") for at in range(3)] == [["line"]] * 3
    assert look(-1, "Meadow View: mains") == []


def test_a_large_second_way_of_heating_is_striped():
    plan = mapped_plan()
    colour, early = carrier_colours(plan.study), fills(plan_map(plan, 1))["Park Avenue"]
    assert (early.colour, early.stripes) == (colour["district heat"], colour["Gas for buildings"])  # 56% and 44%
    assert fills(plan_map(plan))["Park Avenue"].stripes == ""  # 85% and 15%


def test_densities_are_in_the_usual_classes_and_follow_an_edited_heat_use(example):
    assert [class_of(each, PER_METRE) for each in (699, 700, 1500, 1999, 2000)] == [0, 1, 2, 2, 3]
    assert [class_of(each, PER_HECTARE) for each in (0, 70, 414, 1050)] == [0, 1, 2, 4]
    study, edited = read_study(example("map")), read_study(example("map"), ["Districts/*/Heat use=*0.01"])
    assert fills(hectare_map(study))["Park Avenue"].name == "415 to 1,050"
    assert fills(hectare_map(edited))["Park Avenue"].name == "Under 70"
    assert len(metre_map(study).routes) == 4 and [each.name for each, _ in metre_map(edited).routes] == ["Under 700"]


@pytest.mark.parametrize(("count", "size"), [(1, (9, 6)), (5, (4, 3.7)), (100, (9, 6)), (100, (3.4, 3.7))])
def test_names_never_collide_and_nothing_leaves_the_drawing(count, size):
    drawing, layout = drawn(draft_map(squares(count)), size)
    names = [each.text.get_window_extent() for each in layout.names if each.text.get_visible()]
    (legend,) = (each.get_window_extent() for each in layout.legends if each.get_visible())
    assert len(names) == count if count <= 5 else len(names) >= 10 * (size[0] > 5)
    assert not any(one.overlaps(other) for one, other in combinations([*names, legend], 2))
    assert not legend.overlaps(layout.axes.bbox)
    assert all(drawing.bbox.padded(1).contains(*corner) for box in (*names, legend) for corner in box.corners())


def test_the_scale_bar_is_true_in_both_directions_at_any_zoom():
    drawing, layout = drawn(draft_map(squares(100)))
    for view, words, metres in ((None, "500 m", 500), (View(900, 900, 100), "100 m", 100)):
        layout.chosen = view
        drawing.draw_without_rendering()
        bar, label = layout.bar
        across, up = np.diff(layout.axes.transData.transform([(0, 0), (metres, metres)]), axis=0)[0]
        assert label.get_text() == words and across == approx(up) == approx(np.ptp(bar.get_xdata()) * drawing.dpi)
    assert [round_length(each) for each in (0.9, 1, 199, 200, 999)] == [0.5, 1, 100, 200, 500]


def test_a_small_map_says_when_it_leaves_a_far_farm_out():
    shapes = squares(9)
    farm = replace(shapes.districts[0], name="Farm", heat_use=0.1, label=(9150.0, 150.0))
    farm = replace(farm, outline=((farm.outline[0][0] + (9000, 0),),))
    block = draft_map(replace(shapes, districts=(*shapes.districts, farm)))
    whole, small = drawn(block)[1], drawn(replace(block, cropped=True))[1]
    assert whole.axes.get_xlim()[1] > 9300 > small.axes.get_xlim()[1]
    assert small.cut_off.get_visible() and not whole.cut_off.get_visible()


def test_a_point_in_a_hole_is_not_in_the_district_and_odd_names_are_drawn_as_typed():
    shapes = squares(1, r"_$\bad{}$")
    (one,) = shapes.districts
    outer = one.outline[0][0]
    shapes = replace(shapes, districts=(replace(one, outline=((outer, outer[::-1] / 3 + 100),)),))
    assert [bool(district_at(shapes, x, 150)) for x in (-1, 50, 150)] == [False, True, False]
    assert drawn(draft_map(shapes))[1].axes.format_coord(50, 150).startswith(one.name)


def exhibits(findings):
    chapters = paper_of(findings, EVERYTHING).chapters
    return [(each.title, part) for each in chapters for part in each.parts if isinstance(part, Exhibit)]


def test_the_first_map_is_on_the_summary_and_page_one_and_maps_are_numbered_with_the_charts():
    findings = Findings(mapped_plan().study, mapped_plan())
    figures = [(chapter, part) for chapter, part in exhibits(findings) if part.label == "Figure"]
    (chapter, first), glanced = figures[0], glance_at(findings).picture
    assert chapter == "Recommendation" and replace(first.block, legend=glanced.legend) == glanced
    assert [each.name for each in first.block.legend] == [each.name.capitalize() for each in glanced.legend]
    assert [part.number for _, part in figures] == list(range(1, len(figures) + 1))
    titles = [part.block.title for _, part in figures if isinstance(part.block, Map)]
    assert titles[1:4] == [
        "Heat use per metre of street", "Heat use per hectare", "How the districts are heated in 2027–2029",
    ]  # fmt: skip


@pytest.mark.slow
def test_the_word_file_holds_every_map(tmp_path):
    findings = Findings(mapped_plan().study, mapped_plan())
    assert not write_report(findings, EVERYTHING, tmp_path / "a.docx", word=True)
    pictures = docx.Document(tmp_path / "a.docx").inline_shapes
    assert len(pictures) == sum(part.label == "Figure" for _, part in exhibits(findings))


def test_a_study_without_a_map_has_none(tmp_path):
    plan = solve(read_study(write(tmp_path / "a.xlsx", town(boilers(), network()))))
    findings = Findings(plan.study, plan)
    assert plan_map(plan) is hectare_map(plan.study) is metre_map(plan.study) is None
    blocks = [glance_at(findings).picture, *(part.block for _, part in exhibits(findings))]
    assert not any(isinstance(each, Map) for each in blocks)
