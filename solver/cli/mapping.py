"""The map command: districts and pipes from files of buildings and streets.

The parser is built for every command, so the work is imported only when it is asked for.
"""

import re
from argparse import ArgumentParser, Namespace
from dataclasses import fields
from pathlib import Path
from typing import TYPE_CHECKING, Any

from solver.cli.streams import warn

if TYPE_CHECKING:
    from solver.places.town import Town

_MOST_ANSWERS = 12


def add_map_arguments(command: ArgumentParser) -> None:
    """Declare the flags of `heatplan map`, most of which are the fields of MapOptions."""
    command.add_argument(
        "buildings",
        type=Path,
        metavar="BUILDINGS",
        help="GeoPackage, Shapefile, GeoJSON, an OpenStreetMap extract, or CSV or Excel with coordinates",
    )
    command.add_argument("--streets", type=Path, metavar="FILE", help="unless BUILDINGS holds them too")
    command.add_argument("--source", default="", metavar="FILE|X,Y", help="where the plant is, or existing pipes")
    command._negative_number_matcher = re.compile(r"-\d")  # else a source west of Greenwich is taken for a flag
    heat = command.add_argument_group("heat use, which is estimated unless a column is named")
    heat.add_argument("--heat", default="", metavar="COLUMN", help="each building's heat use in a year")
    heat.add_argument("--unit", default="", help="of that column: kWh, MWh, GJ or kWh/m2")
    heat.add_argument("--total", type=float, metavar="GWH", help="scale the heat use of all the buildings to this")
    cut = command.add_argument_group("districts")
    cut.add_argument("--districts", type=int, metavar="COUNT", help="how many to cut")
    cut.add_argument("--areas", default="", metavar="COLUMN|LAYER|FILE", help="instead: your own")
    cut.add_argument("--area-names", default="", metavar="COLUMN", help="that names the areas of a layer or file")
    study = command.add_argument_group("the study, which remembers --country, --rate and --today")
    study.add_argument("--into", type=Path, metavar="STUDY.xlsx", help="write Districts, Pipes, Heating and the map")
    study.add_argument("--country", default="", metavar="SET", help="whose costs and prices are taken")
    study.add_argument("--rate", type=float, help="the study's currency for one euro")
    study.add_argument("--today", default="", metavar="gas=60,oil=40", help="the heating, if no column tells")
    study.add_argument(
        "--typed",
        default="",
        choices=("drop", "reset"),
        help="drop what you typed in rows that this map no longer has, or reset all the earlier map's rows",
    )
    columns = command.add_argument_group("other columns, which are found by their usual names; none for not at all")
    for name in ("use", "storeys", "floor-area", "built", "heating"):
        columns.add_argument(f"--{name}", default="", metavar="COLUMN")
    doubts = command.add_argument_group("when the files leave a doubt")
    doubts.add_argument("--crs", default="", metavar="EPSG:CODE", help="of files that state none, or a wrong one")
    doubts.add_argument("--xy", default="", metavar="EAST,NORTH", help="a table's columns of coordinates")
    doubts.add_argument("--decimal", default="", choices=("point", "comma"))
    for name in ("layer", "street-layer", "source-layer", "area-layer"):
        doubts.add_argument(f"--{name}", default="", metavar="NAME")


def _figures(town: "Town") -> dict[str, Any]:
    districts = [
        {
            "name": each.name,
            "buildings": each.buildings,
            "heat_use": each.heat_use,
            "fed_by": each.fed_by or None,
            "street_length": each.street_length,
            "service_length": each.service_length,
            "hectares": each.hectares,
            "outlying": each.outlying,
        }
        for each in town.shapes.districts
    ]
    return {
        "buildings": town.buildings,
        "heat_use": town.heat_use,
        "street_length": town.street_length,
        "service_length": town.service_length,
        "districts": districts,
        "pipes": [
            {"name": each.name, "fed_by": each.fed_by or None, "length": each.length, "trunk": each.trunk}
            for each in town.shapes.pipes
        ],
    }


def _listing(town: "Town") -> str:
    from solver.places.making import town_text

    width = max(len("District"), *(len(each.name) for each in town.shapes.districts))
    rows = [
        f"{each.name:{width}}  {each.buildings:9,}  {each.heat_use:8,.2f}  {each.street_length:10,.0f}  "
        + (f"{each.heat_use * 1e6 / each.street_length:7,.0f}" if each.street_length else f"{'-':>7}")
        for each in town.shapes.districts
    ]
    return "\n".join([f"{'District':{width}}  Buildings  GWh/year  Trench (m)    kWh/m", *rows, "", town_text(town)])


def make_map(arguments: Namespace) -> tuple[dict[str, Any], str]:
    """Run `heatplan map`. Returns its JSON and its text."""
    from solver.errors import refusal
    from solver.places.options import MapOptions, MapQuestionError
    from solver.places.remembered import Saving
    from solver.places.saving import save_town
    from solver.places.site import read_site
    from solver.places.town import map_town

    options = MapOptions(**{field.name: getattr(arguments, field.name) for field in fields(MapOptions)})
    saving = Saving(arguments.country, arguments.rate, arguments.today, arguments.typed)
    if saving != Saving() and not arguments.into:
        raise refusal("--country, --rate, --today and --typed say how a study is filled, so they need --into.")
    try:
        town = map_town(read_site(options), options.districts)
        saved = save_town(town, arguments.into, saving) if arguments.into else None
    except MapQuestionError as question:
        flag = f"--{question.option.replace('_', '-')}"
        answers = ", ".join(f'"{each}"' for each in question.answers[:_MOST_ANSWERS])
        raise refusal(f"{question} Answer with {flag}{f', such as {answers}' if answers else ''}.") from None
    town = saved.town if saved else town
    notes = [{"kind": each.kind.name.lower(), "message": str(each)} for each in town.remarks]
    notes += [{"kind": "workbook", "message": each} for each in (saved.warnings if saved else ())]
    warn(note["message"] for note in notes)
    return _figures(town) | {"notes": notes}, _listing(town) + (f' Saved in "{arguments.into}".' if saved else "")
