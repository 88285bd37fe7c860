"""Present values."""

import math

from solver.study.declaration import Settings


def present_worth(settings: Settings) -> float:
    """What 1 a year through the project is worth today: (1 − (1+r)^−n) / r."""
    rate, years = settings.discount_rate / 100, settings.project_life
    return -math.expm1(-years * math.log1p(rate)) / rate if rate else years


def renewal_factor(settings: Settings, life: float | None) -> float:
    """What an investment of 1 costs in all: bought again each life, less the unused share of the last purchase."""
    growth, years = 1 + settings.discount_rate / 100, settings.project_life
    life = life or years
    purchases = math.ceil(years / life - 1e-9)
    unused = purchases - years / life
    return float(sum(growth ** -(count * life) for count in range(purchases)) - unused * growth**-years)
