"""What the guided start asks. Money is in the study's currency, and a blank answer is None."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from solver.catalogue.countries import ELSEWHERE, Country, Curve, country_named, shipped
from solver.catalogue.districts import RETROFITS, Area, Trunk
from solver.catalogue.entries import Entry, entry_named
from solver.catalogue.terms import MissingAnswerError, Terms, steady_index, within
from solver.catalogue.uptake import Uptake
from solver.errors import StudyError, refusal
from solver.places.options import MapOptions
from solver.series.options import Options
from solver.start.stages import stage_years
from solver.study.temperatures import Temperatures
from solver.tables import limits

if TYPE_CHECKING:
    from solver.places.town import Town

_NEW_NETWORK = 75  # °C in winter: an assumption of ours
_LIKELY_TO_CONNECT = 0.5  # of the districts' heat, for choosing the size classes of plant


def entry_of(key: str, *sheets: str) -> Entry:
    """The catalogue's entry of this key or name, which must be for one of these sheets."""
    entry = entry_named(key)
    if entry.sheet not in sheets:
        raise refusal(f'"{entry.name}" is an entry for {entry.sheet}, not for {" or ".join(sheets)}.')
    return entry


@dataclass(frozen=True)
class Download:
    """A file as it was downloaded. With no column named, the one that looks right is taken."""

    file: Path
    options: Options = field(default_factory=lambda: Options(""))


Series = Download | tuple[float, ...]  # or twelve monthly figures; a price may be one for the whole year


@dataclass(frozen=True, kw_only=True)
class OldPlant:
    """A plant that the network has today."""

    kind: str  # an entry of the catalogue
    heat_mw: float | None = None  # also for a CHP
    efficiency: float | None = None
    last_year: int | None = None


@dataclass(frozen=True, kw_only=True)
class Stock:
    """Buildings of one kind and age on today's network."""

    kind: str = "flats"  # or houses
    built: int | None = None
    floor_area: float | None = None


@dataclass(frozen=True, kw_only=True)
class Answers:
    """All that the planner says in the guided start. `example_answers.toml` explains each field."""

    town: str = ""
    country: str = ""  # a set's name or file; else "elsewhere"
    neutral_year: int | None = None
    legal_targets: bool = False
    currency: str = "EUR"
    exchange_rate: float | None = None  # for one euro
    inflation: float | None = None  # %/year up to today, for the years that `price_index` lacks
    price_index: Mapping[int, float] = field(default_factory=dict)
    start_year: int | None = None  # else next year
    years: int | None = 25
    stage_years: int | None = None  # the plan may build again this often
    discount_rate: float | None = 4

    heat_sold_gwh: float | None = None
    network_losses: float | None = 12
    winter_supply: float | None = None
    summer_supply: float | None = None
    return_temperature: float | None = None
    design_temperature: float | None = None
    hourly: bool = False
    time_zone: str = ""
    weather: Series | None = None  # °C
    spread: float | None = 4.5  # K; an assumption of ours

    plants: tuple[OldPlant, ...] = ()
    options: tuple[str, ...] | None = None  # entries for Plants and Storage; else the usual ones
    local_mw: Mapping[str, float] = field(default_factory=dict)  # the most of an option that the town's site allows
    wood_gwh: float | None = None
    sunshine: Series | None = None  # kWh/m² in each month, on level ground
    latitude: float | None = None
    longitude: float | None = None

    typology: str = ""
    buildings: tuple[Stock, ...] = ()
    retrofits: tuple[str, ...] = RETROFITS
    districts: tuple[Area, ...] = ()
    trunks: tuple[Trunk, ...] = ()
    map: MapOptions | None = None  # in place of those two
    heating_today: str = ""  # such as "gas=60, oil=40", where the map's buildings do not tell
    pace: float | None = None
    connect_share: float | None = None

    electricity_price: Series | None = None  # per MWh
    grid_fee: float | None = None
    household_grid_fee: float | None = None
    grid_co2: float | None = None
    co2_price: float | None = None
    last_grid_co2: float | None = None
    last_co2_price: float | None = None
    fuel_prices: Mapping[str, float] = field(default_factory=dict)  # per MWh, by entry

    @cached_property
    def country_set(self) -> Country:
        """The set that `country` names."""
        try:
            return country_named(self.country)
        except StudyError as error:
            raise MissingAnswerError("country", str(error)) from None

    @cached_property
    def mapped(self) -> "Town | None":
        """The town that the map's files give. Raises MapQuestionError where they leave a doubt."""
        if self.map is None:
            return None
        if self.districts or self.trunks:
            raise MissingAnswerError("map", "Give either a map or districts. More can be added in the workbook.")
        from solver.places.making import town_of

        return town_of(self.map)

    @cached_property
    def areas(self) -> tuple[Area, ...]:
        """The districts, as typed or from the map."""
        if self.mapped is None:
            return self.districts
        from solver.places.remembered import shares_in
        from solver.places.rows import town_areas

        return tuple(town_areas(self.mapped, shares_in(self.heating_today)))

    @property
    def first_year(self) -> int:
        """The year in which the plan starts."""
        year = date.today().year + 1 if self.start_year is None else self.start_year
        return int(within("start_year", "The first year", year, 1990, 2100))

    @property
    def end(self) -> int:
        """The year after the plan's last."""
        return self.first_year + int(within("years", "The number of years", self.years, 1, 100))

    @property
    def network_gwh(self) -> float:
        """Roughly the heat that the network will sell."""
        return (self.heat_sold_gwh or 0) + _LIKELY_TO_CONNECT * sum(area.heat_use_gwh or 0 for area in self.areas)

    def targets(self) -> dict[int, float]:
        """The least renewable share of the network's heat, by the year in which it rises."""
        found: dict[int, float] = {}
        if self.legal_targets:
            if (law := self.country_set.targets) is None:
                raise MissingAnswerError("legal_targets", f'The set "{self.country_set.name}" has no legal targets.')
            found |= law.new if law.new and self.heat_sold_gwh == 0 else law.existing
        if self.neutral_year is not None:
            within("neutral_year", "The climate-neutral year", self.neutral_year, self.first_year + 1, self.end - 1)
            found = {year: share for year, share in found.items() if year < self.neutral_year} | {
                self.neutral_year: 100
            }
        return {year: share for year, share in sorted(found.items()) if year < self.end}

    def own_paths(self) -> dict[str, Curve]:
        """The straight lines from the planner's first figures to the last, by the field of the first."""
        paths, last_year = {}, self.neutral_year or self.end - 1
        for answer, words, most in (("co2_price", "CO2 price", 1e7), ("grid_co2", "Grid CO2", 2000)):
            if (last := getattr(self, f"last_{answer}")) is not None:
                first = within(answer, f"With a last figure, the first year's {words}", getattr(self, answer), 0, most)
                last = within(f"last_{answer}", f"The last {words}", last, 0, most)
                paths[answer] = Curve("", {last_year: last, self.first_year: first})
        return paths

    def retrofit_keys(self) -> tuple[str, ...]:
        """The catalogue's keys of the retrofits to weigh, each once."""
        return tuple(dict.fromkeys(entry_of(key, "Retrofits").key for key in self.retrofits))

    def uptake(self) -> Uptake:
        """How the districts can change."""
        for answer, words in (("pace", "The pace (% a year)"), ("connect_share", "The share that will connect (%)")):
            if (value := getattr(self, answer)) is not None:
                within(answer, words, value, 2, 100)
        return Uptake(self.pace, self.connect_share, self.neutral_year)

    def _stages(self) -> tuple[int, ...]:
        """The years in which the plan may build. Empty if nothing in the answers moves with the years."""
        years, step = self.end - self.first_year, self.stage_years
        if step is not None:
            within("stage_years", "The years between stages", step, 1, years)
        endings = [plant.last_year + 1 for plant in self.plants if plant.last_year is not None]
        chosen = self.country_set
        paths = [*(dict(chosen.prices) | self.own_paths()).values(), *chosen.fuels.values()]
        if not (step or endings or paths or self.districts or self.map or self.targets()):
            return ()
        stages = stage_years(self.first_year, years, step, self.targets(), endings, paths)
        if len(stages) > limits.STAGES:
            message = f"That gives {len(stages)} stages, and the limit is {limits.STAGES}."
            raise MissingAnswerError("stage_years", message)
        return stages

    def temperatures(self) -> Temperatures:
        """The network's temperatures, with ours for those that are not given. They are not checked yet."""
        winter = _NEW_NETWORK if self.winter_supply is None and self.heat_sold_gwh == 0 else self.winter_supply
        return Temperatures.usual(winter, self.summer_supply, self.return_temperature)

    def _network(self) -> Temperatures:
        network = self.temperatures()
        within("winter_supply", "The winter supply temperature (°C)", network.winter, 45, 160)
        within("summer_supply", "The summer supply temperature (°C)", network.summer, 45, network.winter)
        within("return_temperature", "The return temperature (°C)", network.back, 15, network.summer - 5)
        return network

    def terms(self) -> Terms:
        """The terms for the catalogue. It checks the answers on money, years and the network's temperatures."""
        if not self.town.strip():
            raise MissingAnswerError("town", "The town's name is needed.")
        if not self.currency.strip():
            raise MissingAnswerError("currency", "The currency is needed, such as EUR or SEK.")
        index = {**shipped()[ELSEWHERE].price_index, **self.country_set.price_index}
        index |= {} if self.inflation is None else steady_index(self.inflation, date.today().year, index)
        terms = Terms(
            currency=self.currency.strip(),
            start_year=self.first_year,
            exchange_rate=self.exchange_rate,
            price_index={**index, **self.price_index},
            stages=self._stages(),
            hourly=self.hourly,
            outdoor=True,
            country=self.country_set,
            network=self._network(),
            years=self.end - self.first_year,
            discount_rate=within("discount_rate", "The discount rate", self.discount_rate, 0, 30),
        )
        terms.rate()
        return terms
