"""Present values and prices. Times are in years from the project's start."""

import math

from solver.engine.program import Floats
from solver.study.declaration import Fuel, Settings
from solver.study.study import Study


def discount(settings: Settings, years: float) -> float:
    """What 1 is worth today if it is paid so many years into the project."""
    return float((1 + settings.discount_rate / 100) ** -years)


def present_worth(settings: Settings, start: float = 0.0, end: float | None = None) -> float:
    """What 1 a year is worth today: PW(end) − PW(start), with PW(n) = (1 − (1+r)^−n) / r."""
    rate, years = settings.discount_rate / 100, max((settings.project_life if end is None else end) - start, 0.0)
    return discount(settings, start) * (-math.expm1(-years * math.log1p(rate)) / rate if rate else years)


def stage_worth(study: Study) -> float:
    """What 1 a year through the study's stage is worth today."""
    return present_worth(study.settings, study.stage.start, study.stage.end)


def price_of_burning(study: Study, name: str) -> Floats:
    """A fuel's price per MWh in each slice, with the price of its CO2."""
    fuel = study.row(Fuel, name)
    return study.series(fuel.price) + fuel.co2 * study.settings.co2_price / 1000


def unused_share(settings: Settings, life: float, time: float) -> float:
    """The share of a purchase at this time that is credited at the project's end, by the setting Residual value."""
    left = time + life - settings.project_life
    if left <= 1e-9:
        return 0.0
    if settings.residual_value == "annuity":
        return present_worth(settings, 0.0, left) / present_worth(settings, 0.0, life)
    return left / life


def purchase_worth(settings: Settings, life: float, time: float) -> float:
    """What 1 that is paid for a purchase at this time adds to the life-cycle cost, its residual value deducted."""
    return discount(settings, time) - unused_share(settings, life, time) * discount(settings, settings.project_life)
