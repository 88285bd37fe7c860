"""Country sets: prices to 2050 and local costs, as data files that a consultant can copy."""

import math
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from importlib import resources
from pathlib import Path

import numpy as np

from solver.catalogue.entries import SYSTEMS, TYPOLOGIES, data_text, entries
from solver.catalogue.notes import Sourced
from solver.errors import StudyError, refusal
from solver.text.names import squash, suggestion
from solver.text.records import read_toml, record_from

ELSEWHERE = "elsewhere"
PRICES = ("electricity_price", "grid_fee", "household_grid_fee", "co2_price", "grid_co2")


@dataclass(frozen=True)
class Curve:
    """A figure by year, load or diameter, with its source. `low` and `high` are factors that give its range."""

    source: str
    points: Mapping[int, float]
    price_year: int = 0
    low: float = 1
    high: float = 1

    def at(self, where: float) -> float:
        """The figure, on a straight line between the points. Beyond them it stays level."""
        places, values = np.array(sorted(self.points.items())).T
        return float(np.interp(where, places, values))

    def cost_of(self, load_kw: float) -> float:
        """A building's cost: a power of its load between the points, and the same per kW above the last."""
        loads, costs = np.log(sorted(self.points.items())).T
        return float(np.exp(np.interp(math.log(load_kw), loads, costs))) * max(load_kw / max(self.points), 1)

    def cell(self, value: float) -> Sourced:
        """A figure that was read off it, with its source and range."""
        span = (value * self.low, value * self.high) if self.low != self.high else None
        return Sourced(value, self.source, span, self.price_year)


@dataclass(frozen=True)
class Targets:
    """The least renewable share of a network's heat that the law asks for, in percent from each year on."""

    source: str
    existing: Mapping[int, float]
    new: Mapping[int, float] = field(default_factory=dict)


@dataclass(frozen=True)
class Country:
    """One set, as `data/countries/de.toml` explains it. What it lacks is asked for, or is the catalogue's own."""

    name: str
    taxes: str = ""
    caution: str = ""
    typology: str = "DE"
    price_index: Mapping[int, float] = field(default_factory=dict)
    design_temperature: float | None = None
    weather: tuple[float, ...] = ()
    weather_source: str = ""
    targets: Targets | None = None
    prices: Mapping[str, Curve] = field(default_factory=dict)  # by the names in PRICES
    fuels: Mapping[str, Curve] = field(default_factory=dict)  # by entry
    heating: Mapping[str, Curve] = field(default_factory=dict)  # by the keys of SYSTEMS
    rated_hours: float | None = None  # a building's yearly heat ÷ the load by which `heating` prices it
    pipes: Curve | None = None
    service_pipes: Curve | None = None

    @property
    def curves(self) -> dict[str, Curve]:
        """All its curves, by their place in the file."""
        tables = {"prices": self.prices, "fuels": self.fuels, "heating": self.heating}
        named = {f"{table}.{key}": curve for table, curves in tables.items() for key, curve in curves.items()}
        return named | {key: curve for key in ("pipes", "service_pipes") if (curve := getattr(self, key))}


def _check_curve(name: str, curve: Curve, country: Country) -> None:
    sized = name.startswith("heating.") or name.endswith("pipes")
    least = 1e-9 if sized else -math.inf if name.startswith("fuels.") else 0
    if not curve.points or not all(least <= each < 1e9 for point in curve.points.items() for each in point):
        raise refusal(f"{name}.points needs at least one point, and only numbers that can be a cost or a price.")
    if not curve.source.strip() or not 0 < curve.low <= 1 <= curve.high < 100:
        raise refusal(f"{name} needs a source. Its low must be a factor up to 1, and its high one from 1 up.")
    if name != "prices.grid_co2" and curve.price_year not in country.price_index:
        raise refusal(f"{name} needs a price_year that is in price_index.")


def _checked(country: Country) -> Country:
    fuels = [entry.key for entry in entries() if entry.sheet == "Fuels"]
    for table, known in (("prices", PRICES), ("fuels", fuels), ("heating", list(SYSTEMS))):
        for key in (key for key in getattr(country, table) if key not in known):
            raise refusal(f'There is no key "{table}.{key}". {suggestion(key, known)}')
    for name, curve in country.curves.items():
        _check_curve(name, curve, country)
    if country.rated_hours is not None and not 500 <= country.rated_hours <= 8760:
        raise refusal("rated_hours must be from 500 to 8,760.")
    if country.typology not in TYPOLOGIES:
        raise refusal(f"typology must be one of {', '.join(TYPOLOGIES)}, not {country.typology!r}.")
    return country


def country_text(code: str) -> str:
    """The text of a shipped set's file, for the planner to copy."""
    return data_text(f"countries/{code}")


@cache
def shipped() -> dict[str, Country]:
    """The sets that come with heatplan, by their code, with "elsewhere" last."""
    files = resources.files("solver.catalogue").joinpath("data/countries").iterdir()
    codes = sorted((each.name.removesuffix(".toml") for each in files), key=lambda code: (code == ELSEWHERE, code))
    return {code: _checked(record_from(Country, tomllib.loads(country_text(code)))) for code in codes}


def country_named(name: str) -> Country:
    """The set with this code or name, or the planner's own at this path. A blank name means "elsewhere"."""
    if name.strip().casefold().endswith(".toml"):
        given = read_toml(path := Path(name.strip()))
        try:
            return _checked(record_from(Country, given))
        except StudyError as error:
            raise refusal(f'In the country set "{path.name}": {error}') from None
    for code, country in shipped().items():
        if squash(name or ELSEWHERE) in (code, squash(country.name)):
            return country
    known = ", ".join(country.name for country in shipped().values())
    raise refusal(f'There is no country set "{name}". Choose from {known}, or name a .toml file of your own.')
