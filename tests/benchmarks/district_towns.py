"""Invented towns of any number of districts, for the benchmark: three options each, five stages, in segments.

The year, the prices and the Outlook are those of the example `districts`. Densities run from a city centre's to a
village's, so that the network pays in some districts, not in others, and is a close call in a few.
"""

import math
import random

from templates.sources import _contents
from tests.support import row, write

SIZES = (4, 40, 400)
_EXAMPLE_GWH = 130  # the example's districts together; plant and loads are scaled from it
_SIZED = ("Size", "Max new size", "Fixed investment")


def _district(chance, number, count):
    gwh = round(chance.uniform(4, 28), 1)
    sparse = (number + chance.random()) / count  # 0 in the centre, 1 at the edge
    pumps = chance.randint(0, 12)
    return row(f"District {number + 1:03}", Heat_use=gwh, Hot_water=chance.randint(10, 22)) | {
        "Gas today (%)": 100 - pumps,
        "Heat pumps today (%)": pumps,
        "Mains (EUR)": round(gwh * 70_000 * 10**sparse * chance.uniform(0.8, 1.2), -3),
        "Connection (EUR/kW)": round(300 + 500 * sparse * chance.uniform(0.7, 1.3)),
        "Pipe efficiency": round(0.94 - 0.14 * sparse, 3),
        "Heat pump (EUR/kW)": chance.randint(1200, 1900),
    }


def _unpriced(plant):
    """Without the example's price for renewing a forbidden plant, so that the plan alone is solved and timed."""
    left_out = ("Investment", "Life", "Decision", "Note") if plant.get("Decision") == "forbid" else ()
    return {key: value for key, value in plant.items() if key not in left_out}


def _in_any_size(plant):
    """With its Fixed investment spread over its largest size, so that the yes-or-no choices are the districts'."""
    plain = {key: value for key, value in plant.items() if key not in ("Min new size", "Fixed investment")}
    if fixed := plant.get("Fixed investment"):
        plain["Investment"] += fixed / plant["Max new size"] / 1000
    return plain


def _heating():
    return [
        row("Gas boilers", District="*", Fuel="Household gas", Efficiency=0.9, Today="Gas today", Last_year=2044)
        | row(Investment=350, Upkeep=14, Life=20),
        row("District heat", District="*", Fuel="district heat", Efficiency="Pipe efficiency", Investment="Connection")
        | row(Fixed_investment="Mains", Upkeep=6, Life=40, Max_share=90, Pace=9, First_year=2030),
        row("Heat pumps", District="*", Fuel="electricity", Today="Heat pumps today", Last_year=2044, Running_cost=12)
        | row(Investment="Heat pump", Upkeep=22, Life=20, Pace=7)
        | row(Source_temperature="Outdoor temperature", Supply_temperature=52, Carnot_share=45),
    ]


def district_town(count, seed=1, gap=0.1):
    """The sheets of a study, for `tests.support.write`. The gap is in percent."""
    chance, example = random.Random(seed), _contents("districts")
    districts = [_district(chance, number, count) for number in range(count)]
    scale = sum(each["Heat use"] for each in districts) / _EXAMPLE_GWH

    def scaled(sheet, *columns):
        return [{key: v * scale if key in columns else v for key, v in each.items()} for each in example.tables[sheet]]

    kept = ("Hours", "Tariff", "Export price", "Profiles", "Demand charges", "Outlook")
    settings = {**example.settings, "Format version": 2, "Study name": f"{count} districts (invented)", "Gap": gap}
    return {name: list(example.tables[name]) for name in kept} | {
        "Settings": settings | {name: settings[name] * scale for name in ("Heat peak", "Export limit")},
        "Electric load": scaled("Electric load", "Day", "Night", "Max load"),
        "Heat load": scaled("Heat load", "Heat"),
        "Fuels": [each for each in example.tables["Fuels"] if each["Name"] != "Pellets"],
        "Plants": [_unpriced(_in_any_size(each)) for each in scaled("Plants", *_SIZED)],
        "Districts": districts,
        "Heating": _heating(),
    }


def _pipe(name, fed_by, metres, cost, loss):
    return row(name, Fed_by=fed_by, Length=round(metres), Cost=cost, Size_cost=25, Loss=loss, Life=40)


def piped_town(count, seed=1, gap=0.5):
    """The same town, with each district's mains, and a trunk from its nearest neighbour on the way to the plant."""
    sheets, chance = district_town(count, seed, gap), random.Random(f"pipes {seed}")
    places, pipes = {None: 0j}, []
    for number, district in enumerate(sheets["Districts"], 1):
        name, angle = district["Name"], chance.uniform(0, 2 * math.pi)
        place = 450 * number**0.5 * chance.uniform(0.8, 1.2) * complex(math.cos(angle), math.sin(angle))
        nearest = min(places, key=lambda trunk, here=place: abs(places[trunk] - here))
        pipes.append(_pipe(f"To {name}", nearest, abs(places[nearest] - place) + 50, 900, 25))
        pipes.append(_pipe(f"{name} mains", f"To {name}", district.pop("Mains (EUR)") / 700, 600, 15))
        places[f"To {name}"], district["Fed by"], district["Pipe efficiency"] = place, f"{name} mains", 0.98
    del sheets["Heating"][1]["Fixed investment"]
    return sheets | {"Settings": sheets["Settings"] | {"Format version": 3}, "Pipes": pipes}


def write_town(folder, count):
    return write(folder / f"districts-{count}.xlsx", district_town(count))
