"""Spans of years, and the discount rate and project life by which plans are valued, as text."""

import math

from solver.study.study import Study
from solver.text.formats import exact, with_percent_sign
from solver.text.language import ngettext


def plural_count(amount: float) -> int:
    """The count by which `ngettext` picks the form for an amount that may have a fraction: 1.5 years are several."""
    return int(amount) if float(amount).is_integer() else max(math.ceil(amount), 2)


def years_text(years: float) -> str:
    """A span of time as it was typed, such as `25 years`."""
    return ngettext("{count} year", "{count} years", plural_count(years)).format(count=exact(years))


def rate_and_life(rate: float, life: float) -> str:
    """Such as `4% over 25 years`."""
    words = ngettext("{rate} over {count} year", "{rate} over {count} years", plural_count(life))
    return words.format(rate=with_percent_sign(exact(rate)), count=exact(life))


def study_terms(study: Study) -> str:
    """The study's discount rate and project life, such as `4% over 25 years`."""
    return rate_and_life(study.settings.discount_rate, study.settings.project_life)
