"""What the planner must say before a source's figure can stand in a study."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

from solver.about import FORMAT_VERSION
from solver.catalogue.countries import ELSEWHERE, Country, shipped
from solver.catalogue.entries import entries
from solver.catalogue.notes import Sourced
from solver.errors import Place, Problem, StudyError, refusal
from solver.study.provenance.keys import RowKey
from solver.study.temperatures import Temperatures
from solver.text.currencies import currency_code

MONEY = ("Investment", "Fixed investment", "Upkeep", "Running cost", "Cost", "Cost per metre", "Size cost", "Price")


class MissingAnswerError(StudyError):
    """What the planner must still say, or correct. `answer` is its field of Terms, Choice or Answers."""

    def __init__(self, answer: str, question: str) -> None:
        super().__init__([Problem(Place(), question)])
        self.answer = answer


def within(answer: str, what: str, value: float | None, low: float, high: float) -> float:
    """The value, if it is given and in range. `answer` is the field to ask for, and `what` the words for it."""
    if value is None:
        raise MissingAnswerError(answer, f"{what} is needed.")
    if not (low <= value <= high and math.isfinite(value)):
        low_text, high_text = (f"{end:,.10g}" if not 1000 < end < 2300 else f"{end:g}" for end in (low, high))
        raise MissingAnswerError(answer, f"{what} must be from {low_text} to {high_text}, not {value:.10g}.")
    return value


def require_positive(what: str, value: float | None) -> None:
    """Refuses a figure that is given, and is not above 0."""
    if value is not None and not 0 < value < math.inf:
        raise refusal(f"{what} must be a number above 0, not {value:g}.")


def price_years() -> list[int]:
    """The years in whose prices the catalogue's own costs are."""
    return sorted({entry.price_year for entry in entries()} - {0})


def steady_index(percent: float, year: int, also: Iterable[int] = ()) -> dict[int, float]:
    """The price index if prices rose by this much each year, up to the year of the study's prices."""
    if not (-20 <= percent <= 100 and 1990 <= year <= 2100):
        raise refusal("Inflation must be from -20 to 100% a year, and the study's year from 1990 to 2100.")
    return {then: round((1 + percent / 100) ** (year - then), 3) for then in (*price_years(), *also)}


def full_load_hours(degree_hours: float, design_degrees: float, hot_water: float = 15) -> float:
    """A district's yearly heat ÷ its design load. `design_degrees` is the indoor less the design temperature."""
    return 1 / ((1 - hot_water / 100) * design_degrees / degree_hours + hot_water / 100 / 8760)


@dataclass(frozen=True, kw_only=True)
class Terms:
    """What the catalogue must know of a study: its money, years, format and network."""

    currency: str
    start_year: int  # new plant is priced as the source expects it in this year
    exchange_rate: float | None = None  # of the study's currency for one euro
    price_index: Mapping[int, float] = field(default_factory=dict)  # the study's euro prices ÷ those of that year
    stages: tuple[int, ...] = ()
    version: int = FORMAT_VERSION  # the workbook's format
    hourly: bool = False
    outdoor: bool = False  # the study has outdoor temperatures, which air heat pumps can follow
    country: Country = field(default_factory=lambda: shipped()[ELSEWHERE])
    network: Temperatures | None = None  # the study has them, as the profile Network temperature
    years: int = 25
    discount_rate: float = 4
    full_load_hours: float = 3000  # of a district

    def __post_init__(self) -> None:
        require_positive("The exchange rate", self.exchange_rate)
        if not 1990 <= self.start_year <= 2100:
            raise refusal(f"The start year must be from 1990 to 2100, not {self.start_year}.")
        for year, index in self.price_index.items():
            if not 0.2 <= index <= 20:
                raise refusal(f"The price index for {year} is {index:g}. It is a factor: for 30% more, give 1.3.")

    @property
    def in_euros(self) -> bool:
        """Whether the study's currency is the catalogue's."""
        return currency_code(self.currency) == "EUR"

    def rate(self) -> float:
        """The study's currency for one euro."""
        if self.in_euros:
            if self.exchange_rate not in (None, 1):
                raise refusal("The study is in euros, like the catalogue, so it takes no exchange rate.")
            return 1.0
        if self.exchange_rate is None:
            money = self.currency or "of the study's currency"
            raise MissingAnswerError("exchange_rate", f"The catalogue is in euros. How many {money} is one euro?")
        return self.exchange_rate

    def index(self, price_year: int) -> float:
        """The study's euro prices ÷ those of a year."""
        if price_year not in self.price_index:
            raise MissingAnswerError(
                "price_index",
                f"These costs are in {price_year} prices. By what factor have prices risen since? 1 leaves them as is.",
            )
        return self.price_index[price_year]

    def bridged(self, price_year: int) -> "Terms":
        """These terms with an index for every price year, made from this year's by how euro prices rose."""
        usual = shipped()[ELSEWHERE].price_index
        if price_year not in self.price_index or price_year not in usual:
            return self
        others = {
            year: round(self.price_index[price_year] * each / usual[price_year], 3) for year, each in usual.items()
        }
        return replace(self, price_index={**others, **self.price_index})

    def money(self, price_year: int) -> float:
        """What a euro of that year is in the study. Placeholders are in no year's prices, and take only the rate."""
        return self.rate() * (self.index(price_year) if price_year else 1)

    def convert(self, cells: dict[str, Sourced]) -> str:
        """Turn the cells that hold money into the study's, in place. Returns a sentence that says how."""
        priced = {name: cell for name, cell in cells.items() if name in MONEY}
        cells |= {name: replace(cell.times(self.money(cell.price_year)), price_year=0) for name, cell in priced.items()}
        rate = f" × {self.rate():g} {self.currency or '¤'} per EUR" if priced and not self.in_euros else ""
        if years := sorted({cell.price_year for cell in priced.values()} - {0}):
            indexed = ", and ".join(f"{year} EUR × a price index of {self.index(year):g}" for year in years)
            return f"Costs are in {indexed}{rate}."
        return f"Money is in EUR{rate}." if rate else ""


@dataclass(frozen=True, kw_only=True)
class Choice:
    """What the planner says about one entry that is added: its name, its place, and figures of their own."""

    name: str = ""  # of the row, or of the building; else the entry's
    naming: RowKey | None = None  # what `name` was made from, if it is one of ours
    place: str = ""  # the district of a Heating row, or the building of a retrofit
    floor_area: float | None = None  # Buildings, m²
    heated_by: str = "district heat"  # Buildings; blank for those of a district
    building_kw: float | None = None  # Heating: one building's design load
    mains_m: float | None = None  # district heat: the length of trench
    heat_use_gwh: float | None = None  # district heat: the district's, from which that length is guessed
    built: int | None = None  # Heating: the year in which the buildings were built
    without_radiators: float = 0  # Heating: percent of the buildings
    service_m: float | None = None  # district heat: one building's service pipe
    piped: bool = False  # district heat: the district's mains are a row of Pipes
    assumed: Mapping[str, Sourced] = field(default_factory=dict)  # further cells of ours, in the study's currency
    # The planner's own cells by column, in the study's currency and the declared units. None leaves one blank.
    own: Mapping[str, str | float | None] = field(default_factory=dict)

    def __post_init__(self) -> None:
        require_positive("The floor area", self.floor_area)
        require_positive("A building's design load", self.building_kw)
        require_positive("The length of the mains", self.mains_m)
