"""Pipes as rows for a study: a district's mains, a trunk, and a building's service pipe."""

import math
import tomllib
from functools import cache

from solver.catalogue.countries import Curve
from solver.catalogue.entries import data_text
from solver.catalogue.notes import NewRow, Sourced, figure_text, new_row
from solver.catalogue.terms import Terms, require_positive
from solver.study.provenance.keys import PLACEHOLDER, RowKey
from solver.study.provenance.names import english_name
from solver.study.temperatures import Temperatures
from solver.text.records import record_from

SERVICE_M = 15.0  # from the street to a building, as the Danish Energy Agency takes it
_GROUND = 10.0  # °C
_SMALLEST_MM = 25.0
_DN100_MW_PER_K, _FLOW_POWER = 0.05, 2.6  # what a pipe carries at 150 Pa/m, and how that grows with its diameter


@cache
def pipe_figures() -> dict[str, Curve]:
    """The tables of `data/pipes.toml`."""
    return {name: record_from(Curve, table) for name, table in tomllib.loads(data_text("pipes")).items()}


def _network(terms: Terms) -> Temperatures:
    return terms.network or Temperatures.usual()


def trench_length(land_m2: float, plot_ratio: float) -> float:
    """Metres of trench for an area whose streets are not known, after Persson and Werner."""
    return land_m2 / min(137.5 * plot_ratio + 5, 60)


def mean_diameter(length_m: float, heat_gwh: float) -> float:
    """The mean diameter in mm of a district's mains, from its heat per metre, after Persson and Werner."""
    return max(48.6 * math.log(heat_gwh * 3600 / length_m) + 0.7, _SMALLEST_MM)


def diameter(load_mw: float, network: Temperatures) -> float:
    """The diameter in mm that carries a load in winter."""
    per_kelvin = max(load_mw, 0) / (network.winter - network.back)
    return max(100 * math.pow(per_kelvin / _DN100_MW_PER_K, 1 / _FLOW_POWER), _SMALLEST_MM)


def _cost(terms: Terms) -> Curve:
    return terms.country.pipes or pipe_figures()["cost"]


def _watts(curve: Curve, size: float, terms: Terms) -> float:
    return curve.at(size) * (_network(terms).mean_water - _GROUND)


def mains_cost(length_m: float, heat_gwh: float, terms: Terms) -> Sourced:
    """What a metre of a district's mains costs, in the source's money."""
    return _cost(terms).cell(_cost(terms).at(mean_diameter(length_m, heat_gwh)))


def mains_loss(length_m: float, heat_gwh: float, terms: Terms) -> float:
    """What a district's mains lose, in W per metre."""
    return _watts(pipe_figures()["loss"], mean_diameter(length_m, heat_gwh), terms)


def service_cost(load_kw: float, length_m: float, terms: Terms) -> Sourced:
    """What one building's service pipe costs, in the source's money."""
    curve = terms.country.service_pipes or pipe_figures()["service_cost"]
    return curve.cell(curve.at(load_kw) * length_m)


def service_loss_mwh(load_kw: float, length_m: float, terms: Terms) -> float:
    """What one building's service pipe loses in a year."""
    return _watts(pipe_figures()["service_loss"], load_kw, terms) * length_m * 8760 / 1e6


def _row(name: str, key: RowKey, fed_by: str, cells: dict[str, Sourced], terms: Terms, remarks: list[str]) -> NewRow:
    life = pipe_figures()["life"]
    cells = {"Name": Sourced(name), **({"Fed by": Sourced(fed_by)} if fed_by else {}), **cells}
    cells["Life"] = life.cell(life.at(0))
    converted = terms.convert(cells)
    return new_row("Pipes", cells, key, [*remarks, f"The Loss is for a network at {_network(terms)}.", converted])


def mains_name(district: str) -> str:
    """The name of the row that `mains_row` makes."""
    return english_name(RowKey("mains", place=district))


def mains_row(
    district: str, length_m: float, heat_gwh: float, terms: Terms, fed_by: str = "", *, guessed: str = ""
) -> NewRow:
    """One row for all of a district's mains. If the length is a placeholder, `guessed` says how it was found."""
    require_positive(f'The length of the mains of "{district}"', length_m)
    require_positive(f'The heat use of "{district}"', heat_gwh)
    cells = {
        "Length": Sourced(length_m, PLACEHOLDER if guessed else ""),
        "Cost": mains_cost(length_m, heat_gwh, terms),
        "Loss": pipe_figures()["loss"].cell(mains_loss(length_m, heat_gwh, terms)),
    }
    sized = (
        f"At {heat_gwh * 1000 / length_m:.2g} MWh a metre and year, the mean diameter is about "
        f"{mean_diameter(length_m, heat_gwh):.0f} mm."
    )
    return _row(mains_name(district), RowKey("mains", place=district), fed_by, cells, terms, [guessed, sized])


def trunk_row(name: str, length_m: float, load_mw: float, terms: Terms, fed_by: str = "") -> NewRow:
    """A pipe whose size the plan chooses. `load_mw` is the most that lies behind it.

    A pipe's cost grows ever less with its size, so it is taken on the line through that load and a quarter of it.
    """
    require_positive(f'The length of "{name}"', length_m)
    require_positive(f'The load behind "{name}"', load_mw)
    curve, loss = _cost(terms), pipe_figures()["loss"]
    small, middle, full = (diameter(load_mw * share, _network(terms)) for share in (0.25, 0.6, 1))
    per_mw = max(curve.at(full) - curve.at(small), 0) / (0.75 * load_mw)
    cells = {
        "Length": Sourced(length_m),
        "Cost": curve.cell(curve.at(full) - per_mw * load_mw),
        "Size cost": curve.cell(per_mw),
        "Loss": loss.cell(_watts(loss, middle, terms)),
    }
    sized = f"The costs hold up to about {figure_text(load_mw)} MW, which needs a diameter of {full:.0f} mm."
    return _row(name, RowKey("trunk"), fed_by, cells, terms, [sized])
