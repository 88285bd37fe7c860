"""The catalogue as it stands in its data files: in euros of each source's price year, and in the declared units."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from importlib import resources
from typing import Any

import numpy as np

from solver.errors import refusal
from solver.study.provenance.keys import RowKey
from solver.study.provenance.names import SOURCES, english_name
from solver.text.names import nearest, squash

TYPOLOGIES = {"DE": "German", "DK": "Danish", "SE": "Swedish"}
# The ways to heat a district, and what their rows are called.
SYSTEMS = {
    system: english_name(RowKey(f"by-{system}"))
    for system in (
        "gas-boiler", "oil-boiler", "pellet-boiler", "electric", "air-heat-pump", "ground-heat-pump", "district-heat",
    )
}  # fmt: skip


@dataclass(frozen=True)
class Figure:
    """A source's estimates by year. Between years they lie on a straight line, and beyond them they hold."""

    by_year: Mapping[int, float]
    ranges: Mapping[int, list[float]]

    def at(self, year: int) -> float:
        """The central estimate for a year."""
        return float(np.interp(year, list(self.by_year), list(self.by_year.values())))

    def range_at(self, year: int) -> tuple[float, float] | None:
        """The low and high estimate. These are given for fewer years, so they are widened to hold the central one."""
        if not self.ranges:
            return None
        ends = [float(np.interp(year, list(self.ranges), end)) for end in zip(*self.ranges.values(), strict=True)]
        return min(*ends, self.at(year)), max(*ends, self.at(year))


@dataclass(frozen=True)
class Entry:
    """One kind of plant, store, heating, retrofit, building or fuel."""

    key: str
    name: str
    sheet: str
    source: str = ""  # a key of `sources()`; none if all its figures are placeholders
    reference: str = ""  # where in the source
    price_year: int = 0
    remark: str = ""
    fuel: str = ""  # the key of the entry that it burns
    cells: Mapping[str, str | float] = field(default_factory=dict)  # what the row is, and what is tried: no figures
    figures: Mapping[str, Figure] = field(default_factory=dict)
    placeholders: Mapping[str, float] = field(default_factory=dict)
    kind: str = ""  # Plants: the key of its name without the size class
    unit_mw: float = 0  # the size that the costs are for; a store's is in MWh
    smallest_mw: float = 0  # below this, they no longer hold
    fixed_share: float = 0  # in place of that: the share of the unit's cost that is the same at any size
    local: bool = False  # the town's own resources limit it
    rating: tuple[float, ...] = ()  # heat pumps: °C of the source, and of the network out and back
    hot_extra: float = 0  # heat pumps: the share by which a network at 80 °C raises the investment
    condensing: float = 0  # how much of the Efficiency comes from condensing the flue gas
    dew_point: float = 0  # °C: the return at which none does
    building_kw: float = 0  # Heating: the design load over which one building's costs are spread
    built: tuple[int, int] = (0, 0)  # Buildings: the first and last year
    parts: Mapping[str, list[float]] = field(default_factory=dict)  # Buildings: m² per m² of floor, and U-value
    floor_share: float = 1  # Buildings: how much of the floor's loss counts
    heat_kwh: float = 0  # Buildings: the calculated space heat, per m² and year

    @property
    def system(self) -> str:
        """Of a Heating entry: its key in SYSTEMS."""
        return self.key.partition("-")[2]

    def citations(self, year: int) -> dict[str, str]:
        """How a Note cites its source, by the source's key: with the place in it, and the year of the figures."""
        parts = [SOURCES.get(self.source, ""), f'"{self.reference}"' if self.reference else ""]
        if year and any(len(figure.by_year) > 1 for figure in self.figures.values()):
            parts.append(f"for {year}")
        return {self.source: ", ".join(filter(None, parts))}

    @property
    def fossil(self) -> bool:
        """Whether it burns fossil fuel. Waste does not count, since its heat would be there anyway."""
        co2 = entry_named(self.fuel).figures.get("CO2") if self.fuel else None
        return bool(co2 and co2.at(0))

    @property
    def profile(self) -> str:
        """The profile that the study must have for it."""
        return str(self.cells.get("Availability", ""))


def data_text(name: str) -> str:
    """The text of one of the TOML files in the folder `data`."""
    return resources.files("solver.catalogue").joinpath(f"data/{name}.toml").read_text(encoding="utf-8")


@cache
def _file(name: str) -> dict[str, Any]:
    return tomllib.loads(data_text(name))


def _figure(given: float | dict[str, Any]) -> Figure:
    if not isinstance(given, dict):
        return Figure({0: given}, {})
    by_year, ranges = ({int(year): each for year, each in given.get(key, {}).items()} for key in ("by_year", "range"))
    return Figure(by_year, ranges)


def sources() -> dict[str, str]:
    """The full credit of each source, by its key."""
    return {key: fields["credit"] for key, fields in _file("cited")["sources"].items()}


@cache
def entries() -> tuple[Entry, ...]:
    """The whole catalogue, sheet by sheet."""
    found = []
    for key, fields in (_file("technologies") | _file("cited") | _file("buildings")).items():
        if key != "sources":
            figures = {name: _figure(given) for name, given in fields.get("figures", {}).items()}
            tuples = {name: tuple(fields[name]) for name in ("built", "rating") if name in fields}
            found.append(Entry(key, english_name(RowKey(key)), **fields | tuples | {"figures": figures}))
    order = ["Plants", "Storage", "Heating", "Retrofits", "Buildings", "Fuels"]
    return tuple(sorted(found, key=lambda entry: order.index(entry.sheet)))


def entry_named(name: str) -> Entry:
    """The entry with this key or name. Raises StudyError if there is none."""
    for entry in entries():
        if squash(name) in (squash(entry.key), squash(entry.name)):
            return entry
    near = nearest(name, [entry.key for entry in entries()], 0.6)
    raise refusal(f'The catalogue has no entry "{name}".' + (f' Did you mean "{near}"?' if near else ""))


def buildings_from(country: str, kind: str, year: int) -> Entry:
    """The typical houses or flats (`kind`) that were built in a year, in one of the TYPOLOGIES."""
    classes = [entry for entry in entries() if entry.parts and entry.key.startswith(f"{country.lower()}-{kind}-")]
    if not classes:
        raise refusal(f"The catalogue has houses and flats of {', '.join(TYPOLOGIES)}, not {kind} of {country}.")
    return next((entry for entry in classes if year <= entry.built[1]), classes[-1])
