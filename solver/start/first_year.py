"""The hours of a first study: weather, heat load, prices and sunshine, from files or from monthly figures."""

from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta
from functools import cached_property, lru_cache
from pathlib import Path
from statistics import NormalDist

import numpy as np

from solver.catalogue.terms import MissingAnswerError, Terms, full_load_hours, within
from solver.errors import StudyError
from solver.series.export import Export, read_exports
from solver.series.heat_load import Network, heat_load
from solver.series.hours import HourlySeries, hourly_series
from solver.series.options import QuestionError
from solver.series.quantities import check_outdoors, converted
from solver.series.solar import Site, monthly_solar_profiles, solar_profiles
from solver.series.study_import import likely_target
from solver.series.timing import zone_or_refusal
from solver.series.value_columns import column_labels
from solver.series.zones import zone_name
from solver.start.answers import Answers, Download, Series
from solver.start.prices import country_price
from solver.study.declaration import District, Settings
from solver.study.study import Floats, Ints, degrees_short
from solver.study.timeline.cold_days import SPELLS, Split, split_hours
from solver.text.calendar import MONTHS
from solver.text.language import N_
from solver.text.messages import Wording, figure, message, paragraph

HEATING_LIMIT = 15.0
_PERIOD = "All hours"
_DESIGN = -14.0  # °C, where neither the planner nor the country set has one
_BY_DAY = 0.4  # the swing from night to day in made weather, beside that from spell to spell
_PLAIN_YEAR = 2023  # for monthly figures alone; any year of 365 days would do
_LOAD_WITH_LOSSES = N_(
    "It is {gwh} GWh a year with the network's losses of {losses}%, spread by the outdoor temperature with the BDEW "
    "standard load profiles (SigLinDe), adapted to a network."
)
_TEMPERATURE_SPREAD = N_("The hours' temperatures are taken to spread by {spread} K around each month's mean.")
# By the field of Answers: the words for it, its column and unit in Hourly, and the range of a monthly figure.
_SERIES = {
    "electricity_price": ("The electricity price", "Price", "¤/MWh", (-1e6, 1e7)),
    "weather": ("The outdoor temperature", "Outdoor temperature", "°C", (-50, 40)),
    "sunshine": ("The sunshine", "Irradiance", "W/m²", (0, 350)),
}


class FileQuestionError(MissingAnswerError):
    """The file of the field `answer` can be read in more than one way. `option` is the field of Options to set."""

    def __init__(self, answer: str, question: QuestionError) -> None:
        super().__init__(answer, f"{_SERIES[answer][0]}: {question}")
        self.option, self.answers = question.option, question.answers


@dataclass(frozen=True, eq=False)
class FirstYear:
    """The weather, heat load, price and sunshine of each hour. Where only monthly means are given, hours are made."""

    times: list[datetime]
    zone: str
    outdoor: Floats
    heat_mw: Floats
    peak_mw: float
    price: Floats
    solar: dict[str, Floats]
    how: Wording  # how the heat load was made
    notes: list[str]
    design: float  # °C
    hourly: bool
    spread: float  # K, if the weather was made

    @cached_property
    def split(self) -> Split:
        """Each month's cold, usual and mild hours."""
        return split_hours(self.times, [_PERIOD] * len(self.times), self.heat_mw, self.outdoor)

    def degree_hours(self) -> float:
        """The year's degree-hours, as the study will count them."""
        settings = Settings(discount_rate=0, project_life=1, heating_limit=HEATING_LIMIT)
        if self.hourly:
            return float(degrees_short(settings, self.outdoor).mean()) * 8760
        return float((degrees_short(settings, self.split.means(self.outdoor)) * self.split.hours).sum())

    def full_load_hours(self) -> float:
        """A district's yearly heat ÷ its design load."""
        if not self.degree_hours():
            raise MissingAnswerError("weather", "It is never cold enough to heat. Check the outdoor temperature.")
        return full_load_hours(self.degree_hours(), Settings.indoor - self.design, District.hot_water)

    @property
    def month(self) -> Ints:
        """Each hour's month. January is 0."""
        return _months(self.times)

    def means(self, values: Floats) -> Floats:
        """Each month's mean. It is rounded, so that a month typed as 0 comes back as 0."""
        means = np.bincount(self.month, values, 12) / np.maximum(np.bincount(self.month, None, 12), 1)
        return np.asarray(means.round(9) + 0.0)


def _months(times: list[datetime]) -> Ints:
    return np.array([time.month - 1 for time in times])


@lru_cache(4)
def _exports(file: Path, _stamp: object) -> list[Export]:
    return read_exports(file)


def _stamp(file: Path) -> object:
    """Changes with the file, so that a cached reading is not used for another content."""
    return (file.stat().st_mtime_ns, file.stat().st_size) if file.is_file() else None


def _columns_in(exports: list[Export], answer: str) -> tuple[list[str], str]:
    """A file's columns, and the first that looks like what is asked for."""
    labels = column_labels(exports)
    likely = [label for label in labels if likely_target(exports, label) == _SERIES[answer][1]]
    if answer == "electricity_price" and len(likely) > 1:  # one for each price area, which cannot be guessed
        return labels, ""
    return labels, next(iter(likely), labels[0] if len(labels) == 1 else "")


@lru_cache(8)
def _read(
    answer: str, given: Download, stamp: object, currency: str, zone: str, times: tuple[datetime, ...]
) -> HourlySeries:
    """In the unit of Hourly, and laid on `times` if it is of another year."""
    words, target, unit, _ = _SERIES[answer]
    try:
        exports, options = _exports(given.file, stamp), given.options
        if not options.column:
            labels, likely = _columns_in(exports, answer)
            if not likely:
                raise QuestionError("Which column of the file is it?", "column", *labels)
            options = replace(options, column=likely)
        own = zone_or_refusal(zone) if zone else None
        try:
            series = hourly_series(exports, options, own, list(times), target)
        except QuestionError as question:
            if question.option != "onto":
                raise
            options = replace(options, onto=times[0].year if times else _PLAIN_YEAR)
            series = hourly_series(exports, options, own, list(times), target)
        notes = [f'"{series.label}" of {given.file.name}.', *series.notes]
        values = converted(series.values, series.unit, unit, currency, options, notes)
        if answer == "weather":
            check_outdoors(values, series.unit)
    except QuestionError as question:
        raise FileQuestionError(answer, question) from None
    except StudyError as error:
        raise MissingAnswerError(answer, f"{words}: {error}") from None
    return replace(series, values=values, notes=[f"{words} is {' '.join(notes)}"])


def _twelve(answer: str, given: Series | None) -> Floats:
    words, _, _, (low, high) = _SERIES[answer]
    counts = (1, 12) if answer == "electricity_price" else (12,)  # one price may stand for the whole year
    if not isinstance(given, tuple) or len(given) not in counts:
        count = f", not {len(given)}" if isinstance(given, tuple) and given else ""
        raise MissingAnswerError(answer, f"{words} is needed: a file, or twelve monthly figures{count}.")
    figures = np.resize(given, 12).astype(float)
    for month, mean in zip(MONTHS, figures, strict=True):
        within(answer, f"{words} of {month}", mean, low, high)
    return figures


def _made_weather(means: Floats, spread: float, coldest: float, month: Ints) -> Floats:
    """Each month's hours lie in a normal distribution around its mean, and the cold ones come in spells."""
    made, normal = np.empty(len(month)), NormalDist()
    for each, mean in enumerate(means):
        hours = np.arange(count := np.count_nonzero(month == each))
        pattern = np.sin(hours / count * SPELLS * 2 * np.pi) - _BY_DAY * np.cos((hours - 4) / 24 * 2 * np.pi)
        ladder = np.array([normal.inv_cdf((rank + 0.5) / count) for rank in range(count)])
        reach = max(mean - coldest, spread)  # on both sides, so that the mean is kept
        made[month == each] = mean + (spread * ladder).clip(-reach, reach)[pattern.argsort().argsort()]
    return made


def _files(answers: Answers, wanted: list[str]) -> dict[str, HourlySeries]:
    """The first file sets the calendar, and prices come first since only they have weekdays to keep."""
    read: dict[str, HourlySeries] = {}
    zone, times = answers.time_zone.strip(), tuple[datetime, ...]()
    for answer in wanted:
        if isinstance(given := getattr(answers, answer), Download):
            series = read[answer] = _read(answer, given, _stamp(given.file), answers.currency, zone, times)
            zone, times = zone or zone_name(series.zone), times or tuple(series.times)
            if not answers.hourly and len(times) not in (8760, 8784):
                text = f"A study by month needs a whole year, but {given.file.name} has {len(times):,} hours."
                raise MissingAnswerError(answer, text)
        elif answers.hourly and answer != "electricity_price":
            raise MissingAnswerError(answer, f"{_SERIES[answer][0]} must come from a file, for a study by the hour.")
    return read


def _solar(answers: Answers, light: HourlySeries | None, outdoor: Floats, month: Ints) -> dict[str, Floats]:
    site = Site(
        within("latitude", "For solar plant, the latitude", answers.latitude, -90, 90),
        within("longitude", "For solar plant, the longitude", answers.longitude, -180, 180),
    )
    if light:
        return solar_profiles(light.utc, np.maximum(light.values, 0), outdoor, site)
    means = np.bincount(month, outdoor) / np.bincount(month)
    by_month = monthly_solar_profiles(_twelve("sunshine", answers.sunshine), means, site)
    return {name: values[month] for name, values in by_month.items()}


def design_temperature(answers: Answers) -> float:
    """The design outdoor temperature: the planner's, or else the country set's."""
    given = (answers.design_temperature, answers.country_set.design_temperature, _DESIGN)
    return within("design_temperature", "The design temperature", next(t for t in given if t is not None), -60, 10)


def first_year(answers: Answers, terms: Terms, *, solar: bool = False, priced: bool = True) -> FirstYear:
    """The year that the answers give, completed from the country set. Without `priced`, the price is left at 0."""
    sold = within("heat_sold_gwh", "The heat sold in a year (GWh)", answers.heat_sold_gwh, 0, 20_000)
    network = Network(losses=within("network_losses", "The network's losses (%)", answers.network_losses, 0, 60))
    design = design_temperature(answers)
    read = _files(answers, [*["electricity_price"] * priced, "weather", *["sunshine"] * solar])
    first = next(iter(read.values()), None)
    times = first.times if first else [datetime(_PLAIN_YEAR, 1, 1) + timedelta(hours=n) for n in range(8760)]
    month = _months(times)
    if "weather" in read:
        outdoor, spread = read["weather"].values, 0.0
    else:
        spread = within("spread", "The spread of the outdoor temperature (K)", answers.spread, 0.5, 15)
        means = _twelve("weather", terms.country.weather if answers.weather is None else answers.weather)
        outdoor = _made_weather(means, spread, design, month)
    price = np.zeros(len(times))
    if "electricity_price" in read:
        price = read["electricity_price"].values
    elif priced:
        usual = country_price("electricity_price", terms, terms.start_year)
        own = answers.electricity_price
        price = _twelve("electricity_price", (usual,) if own is None and usual is not None else own)[month]
    load = heat_load(times, outdoor, network.sent_out(sold) or 1, network, design)
    how = [message(_LOAD_WITH_LOSSES, gwh=figure(network.sent_out(sold), 4), losses=figure(network.losses))]
    how += [message(_TEMPERATURE_SPREAD, spread=figure(spread))] if spread else []
    return FirstYear(
        times,
        answers.time_zone.strip() or zone_name(first.zone if first else UTC),
        outdoor,
        load.mw * bool(sold),
        load.peak_mw * bool(sold),
        price,
        _solar(answers, read.get("sunshine"), outdoor, month) if solar else {},
        paragraph(how),
        [note for series in read.values() for note in series.notes],
        design,
        answers.hourly,
        spread,
    )
