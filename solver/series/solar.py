"""What solar panels and collectors give, as a share of their size, from the irradiance on level ground.

The sun's place is by Spencer's series, the diffuse share by Erbs, and the tilt by Hay and Davies. Panels follow
PVWatts, with Faiman's module temperature. Collectors follow the usual quadratic efficiency curve.
"""

from dataclasses import dataclass

import numpy as np

from solver.errors import refusal
from solver.study.study import Floats, Ints
from solver.text.language import N_

SOLAR_HEAT, SOLAR_POWER = N_("Solar heat"), N_("Solar power")  # the profiles' names
_SOLAR_CONSTANT = 1366.1  # W/m²
_LOW_SUN = 0.065  # cosine of the zenith angle below which all light counts as diffuse
_ALBEDO = 0.2
_PV_KEPT = 0.86 * 0.96  # after PVWatts's system and inverter losses
_PV_PER_DEGREE = -0.0037
_FAIMAN_COOLING = 25 + 6.84 * 1.0  # W/m²K, in a wind of 1 m/s
_COLLECTOR = (0.75, 2.0, 0.005)  # assumed, for a large flat plate: optical efficiency, W/m²K, W/m²K²
_FIELD_KEPT = 0.85  # assumed: after shading between rows, slanting light, pipes and warming up
_RATED_W_PER_M2 = 700  # the convention by which a collector's area is given in kW


@dataclass(frozen=True)
class Site:
    """Where the panels stand, in degrees north and east, and their tilt. They face the equator."""

    latitude: float
    longitude: float
    tilt: float = 35
    fluid: float = 60  # °C, the mean in the collectors

    def __post_init__(self) -> None:
        if not (abs(self.latitude) <= 90 and abs(self.longitude) <= 180 and 0 <= self.tilt <= 90):
            raise refusal("Latitude runs from -90 to 90, longitude from -180 to 180, and tilt from 0 to 90.")
        if not 0 <= self.fluid <= 150:
            raise refusal("The collectors' mean temperature must be from 0 to 150 °C.")


def _sun(utc: Ints, site: Site) -> tuple[Floats, Floats]:
    """W/m² above the air in the middle of each hour, on a level plane and on the tilted one."""
    middle = (utc + 1800).astype("datetime64[s]")
    angle = 2 * np.pi * ((middle - middle.astype("datetime64[Y]")).astype(float) / 86400 - 0.5) / 365
    waves = np.array([wave(turns * angle) for turns in (1, 2, 3) for wave in (np.cos, np.sin)])
    declination = 0.006918 + np.dot([-0.399912, 0.070257, -0.006758, 0.000907, -0.002697, 0.00148], waves)
    ahead = 0.0000075 + np.dot([0.001868, -0.032077, -0.014615, -0.040849], waves[:4])
    hour_angle = 2 * np.pi * ((utc + 1800) % 86400 / 86400 - 0.5) + np.radians(site.longitude) + ahead

    def level_at(latitude: float) -> Floats:
        north = np.radians(latitude)
        cosine = np.sin(north) * np.sin(declination) + np.cos(north) * np.cos(declination) * np.cos(hour_angle)
        return np.asarray(_SOLAR_CONSTANT * (1 + 0.033 * waves[0]) * cosine)

    # A plane tilted towards the equator lies as level ground does that much nearer to it.
    return level_at(site.latitude), level_at(site.latitude - np.copysign(site.tilt, site.latitude))


def on_the_panels(utc: Ints, irradiance: Floats, site: Site) -> Floats:
    """W/m² on the tilted plane. `utc` is the start of each hour, in seconds."""
    level, tilted = _sun(utc, site)
    if irradiance[level < -0.1 * _SOLAR_CONSTANT].sum() > 0.01 * irradiance.sum():
        raise refusal("The irradiance has sunshine at night. Check the latitude, the longitude and the Time zone.")
    lowest = _LOW_SUN * _SOLAR_CONSTANT
    clear = np.minimum(irradiance / np.maximum(level, lowest), 1)
    share = np.select(
        [level < lowest, clear <= 0.22, clear <= 0.8],
        [1.0, 1 - 0.09 * clear, np.polyval([12.336, -16.638, 4.388, -0.1604, 0.9511], clear)],
        0.165,
    )
    through = clear * (1 - share)  # what passes the air as a beam; that share of the diffuse light is near the sun
    beam = (through + clear * share * through) * np.maximum(tilted, 0)
    sky = (1 + np.cos(np.radians(site.tilt))) / 2
    return np.asarray(beam + irradiance * (share * (1 - through) * sky + _ALBEDO * (1 - sky)))


def solar_profiles(utc: Ints, irradiance: Floats, outdoor: Floats, site: Site) -> dict[str, Floats]:
    """Each hour's availability from 0 to 1: of collectors at 0.7 kW/m², and of panels by their peak (DC) size."""
    light = on_the_panels(utc, irradiance, site)
    optical, linear, square = _COLLECTOR
    warmer = np.maximum(site.fluid - outdoor, 0)
    heat = (optical * light - linear * warmer - square * warmer**2) * _FIELD_KEPT / _RATED_W_PER_M2
    power = light / 1000 * (1 + _PV_PER_DEGREE * (outdoor + light / _FAIMAN_COOLING - 25)) * _PV_KEPT
    return {SOLAR_HEAT: np.clip(heat, 0, 1), SOLAR_POWER: np.clip(power, 0, 1)}


def monthly_solar_profiles(kwh_per_m2: Floats, outdoor: Floats, site: Site) -> dict[str, Floats]:
    """The profiles as twelve means, from each month's sunshine and temperature.

    Dull, fair and bright days are taken to alternate.
    """
    hours = np.arange("2023-01", "2024-01", dtype="datetime64[h]")
    month = hours.astype("datetime64[M]").astype(np.int64) % 12
    utc = hours.astype("datetime64[s]").astype(np.int64) - round(site.longitude * 240)  # days from midnight there
    shape = np.maximum(_sun(utc, site)[0], 0) * np.array([0.45, 1, 1.55])[np.arange(len(utc)) // 24 % 3]
    irradiance = shape * (kwh_per_m2 * 1000 / np.maximum(np.bincount(month, shape), 1))[month]
    hourly = solar_profiles(utc, irradiance, outdoor[month], site)
    return {name: np.bincount(month, values) / np.bincount(month) for name, values in hourly.items()}
