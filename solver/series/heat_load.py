"""A network's hourly heat load, from its yearly total and the outdoor temperature.

Space heating follows the German standard load profiles (BDEW, "Abwicklung von Standardlastprofilen Gas"), for a town
of one third each of houses, flats and businesses:

    felt = (T(today) + T(yesterday) / 2 + T(2 days ago) / 4 + T(3 days ago) / 8) / 1.875
    h    = A / (1 + (B / (felt - 40)) ^ C) + D + max(mH × felt + bH, mW × felt + bW)

Those profiles are for single gas customers. What makes a network of them is our own: hot water and pipe losses as
shares of their own, days that slide by the hour, a weight on the season, and a damped, later rhythm.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

import numpy as np

from solver.errors import refusal
from solver.study.study import Floats

# A, B, C, D, mH, bH, mW, bW of BDEW's profiles HEF34, HMF34 and GHD34.
_CURVES = (
    (1.3819663, -37.4124155, 6.1723179, 0.0396284, -0.0672159, 1.1167138, -0.0019982, 0.1355070),
    (1.0443538, -35.0333754, 6.2240634, 0.0502917, -0.0535830, 0.9995901, -0.0021758, 0.1633299),
    (1.2569600, -36.6078453, 7.3211870, 0.0776960, -0.0696826, 1.1379702, -0.0008522, 0.1921068),
)
_DAY_WEIGHTS = (1, 0.5, 0.25, 0.125)
# BDEW's hourly factors from 00:00, at 0 to 5 °C: the mean of flats and businesses.
_GAS_RHYTHM = np.array([
    0.66, 0.69, 0.73, 0.80, 0.97, 1.24, 1.26, 1.22, 1.19, 1.15, 1.10, 1.05,
    1.03, 1.03, 1.03, 1.04, 1.07, 1.08, 1.08, 1.07, 1.04, 0.93, 0.82, 0.70,
])  # fmt: skip
_BUSINESS_WEEK = np.array([1.03, 1.03, 1.02, 1.03, 1.01, 0.93, 0.94])  # BDEW's, from Monday
# These are assumptions, not BDEW's.
_NO_HEATING = 22.0  # °C; what the curves give here is hot water
_AT_ONCE = 0.35  # of an hour's departure from the day's mean temperature is felt in that hour
_PER_DEGREE = 0.015  # more hot water and losses for each degree colder: colder mains water and ground, hotter pipes
_OF_SEASON = 0.25  # the weight of the month's mean, for what goes with it: sun, wind, the ground and habit
_SEASON_HOURS = 30 * 24
_LEAST_SPREAD = 0.2  # a spread of the curve's values wide enough to fit a line to


@dataclass(frozen=True)
class Network:
    """How a network's load is made up, in percent. Hot water and losses are shares of the year's heat sent out."""

    hot_water: float = 15
    losses: float = 12
    rhythm: float = 50  # of a gas customer's swing over the day
    inertia: float = 100  # of the weights on the three days before and on the season

    def __post_init__(self) -> None:
        if not (self.hot_water >= 0 and self.losses >= 0 and self.hot_water + self.losses < 100):
            raise refusal("Hot water and losses are percentages of the year's heat: 0 or more, and under 100 together.")
        if not (0 <= self.rhythm <= 200 and 0 <= self.inertia <= 200):
            raise refusal("Rhythm and inertia are percentages from 0 to 200.")

    def sent_out(self, sold_gwh: float) -> float:
        """The GWh that the plants must deliver for this much to be sold."""
        return sold_gwh / (1 - self.losses / 100)


@dataclass(frozen=True, eq=False)
class HeatLoad:
    """A heat load for each hour, and the Heat peak that goes with it."""

    mw: Floats
    peak_mw: float  # the top hour of a spell at the design temperature, or the year's if that is higher


def _curve(felt: Floats) -> Floats:
    at = np.minimum(felt, _NO_HEATING)
    curves = [
        a / (1 + (b / (at - 40)) ** c) + d + np.maximum(cold * at + cold_0, warm * at + warm_0)
        for a, b, c, d, cold, cold_0, warm, warm_0 in _CURVES
    ]
    return np.asarray(np.mean(curves, axis=0))


def _space_heating(felt: Floats) -> Floats:
    return np.maximum(_curve(felt) - _curve(np.array([_NO_HEATING])), 0)


def _sliding_mean(values: Floats, hours: int) -> Floats:
    """The mean over so many hours around each hour. Near the ends, the first or last whole span stands in."""
    hours = min(hours, len(values))
    means = np.convolve(values, np.ones(hours) / hours, "valid")
    return np.pad(means, (hours // 2, hours - 1 - hours // 2), "edge")


def _with_season(spell: Floats, season: Floats, inertia: float) -> Floats:
    return spell + (season - spell) * _OF_SEASON * inertia / 100


def felt_temperature(outdoor: Floats, inertia: float = 100) -> Floats:
    """The temperature that heating follows: the outdoor one, delayed and smoothed by the buildings' mass."""
    daily, hours = _sliding_mean(outdoor, 24), np.arange(len(outdoor))
    weights = [weight * (inertia / 100 if day else 1) for day, weight in enumerate(_DAY_WEIGHTS)]
    days = [daily[np.maximum(hours - 24 * day, 0)] for day in range(len(weights))]
    lagged = np.average(days, axis=0, weights=weights)
    return _with_season(lagged, _sliding_mean(outdoor, _SEASON_HOURS), inertia) + _AT_ONCE * (outdoor - daily)


def _rhythm(share: float) -> Floats:
    """The load's factor for each weekday and hour, spread over three hours since the water takes time."""
    day = np.mean([np.roll(_GAS_RHYTHM, late) for late in range(3)], axis=0)
    week = 1 + (_BUSINESS_WEEK - 1) / len(_CURVES) * (share > 0)
    return np.outer(week, 1 + (day / day.mean() - 1) * share / 100)


def heat_load(
    times: Sequence[datetime], outdoor: Floats, yearly_gwh: float, network: Network, design_outdoor: float
) -> HeatLoad:
    """Spread a year's heat over these hours by the weather. `times` follow the town's clock.

    `yearly_gwh` is the heat sent out. Fewer hours than a year's stand for a whole one.
    """
    if not 0 < yearly_gwh <= 1e6:
        raise refusal("The yearly heat must be above 0, and at most a million GWh.")
    pattern = _rhythm(network.rhythm)
    rhythm = pattern[[time.weekday() for time in times], [time.hour for time in times]]
    space = _space_heating(felt_temperature(outdoor, network.inertia)) * rhythm
    if space.mean() < 0.01:
        raise refusal("These outdoor temperatures are too warm for any space heating. Are they in °C?")
    season = _sliding_mean(outdoor, _SEASON_HOURS)
    base = np.maximum(1 + _PER_DEGREE * (season.mean() - season), 0)

    mean_mw = yearly_gwh * 1000 / (len(times) if len(times) == 8784 else 8760)
    per_space = mean_mw * (1 - (network.hot_water + network.losses) / 100) / space.mean()
    hot_water = mean_mw * network.hot_water / 100 * base * rhythm / (base * rhythm).mean()
    steady = hot_water + mean_mw * network.losses / 100 * base / base.mean()
    load = per_space * space + steady
    coldest = _with_season(np.array([design_outdoor]), season.min(keepdims=True), network.inertia)
    at_design = per_space * _space_heating(coldest)[0] * pattern.max() + steady.max()
    return HeatLoad(load, float(max(at_design, load.max())))


def in_other_weather(load: Floats, outdoor: Floats, other: Floats) -> Floats:
    """What a load that went with one year's temperatures would be in another's, hour for hour."""
    network, space = Network(), [_space_heating(felt_temperature(each)) for each in (outdoor, other)]
    steady = (network.hot_water + network.losses) / 100
    base = max(float(space[0].mean()), 0.01) * steady / (1 - steady)
    if space[0].std() > _LEAST_SPREAD:  # the load itself shows how much of it follows the weather
        slope, rest = np.polyfit(space[0], load, 1)
        base = rest / slope if slope > 0 and rest > 0.05 * load.mean() else base
    return np.asarray(load * (space[1] + base) / (space[0] + base))
