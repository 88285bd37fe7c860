"""Colours that mean the same on every page."""

from solver.analysis.what_if import what_if
from solver.engine.control import Control
from solver.report.colours import colours
from solver.report.pages.analyses.what_if import what_if_section
from solver.report.pages.operation.mixes import heating_colours, source_colours
from tests.report.test_paper import village
from tests.support import findings_of


def test_a_way_of_heating_has_its_fuels_colour_and_never_a_plants(tmp_path):
    study = findings_of(tmp_path, village()).study
    own = heating_colours(study, {"Stoves": "Wood", "Pipes": "district heat", "Fireplaces": "Wood"})
    assert own["Stoves"] == source_colours(study)["Wood"]
    assert len(set(own.values()) - set(colours(study).values()) - {source_colours(study)["Gas"]}) == 3


def test_a_what_if_draws_each_plant_in_its_colour(tmp_path):
    found = findings_of(tmp_path, village())
    chart = what_if_section(found.plan, what_if(found.study, ["Plants/Sun/Decision=forbid"], Control())).blocks[-1]
    drawn = {each.name: (each.colour, round(each.values[at], 2)) for at, each in enumerate(chart.series)}
    assert drawn == {"Boiler": (colours(found.study)["Boiler"], 4.38), "Sun": (colours(found.study)["Sun"], -4.38)}
