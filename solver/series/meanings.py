"""What a column of an export measures, as far as its name and unit tell."""

import re

from solver.series.quantities import is_irradiance, is_temperature, kinds_of
from solver.text.names import fold

LOADS = ("Heat", "Electricity")
_PRICE = re.compile(r"price|pris|preis|hinta|prijs|prix|spot|day.?ahead|tarif")
_USE = re.compile(r"load|demand|consum|usage|last\b|verbrauch|bedarf|bezug|f[oö]rbru[kg]|användning|kulutus|verbruik")
_HEAT = re.compile(r"heat|w[aä]e?rme|v[aä]rme|lämpö(?!tila)|warmte")
_ELECTRIC = re.compile(r"electr|elektr|str[oøö]m|\bel(\b|f[oö]rbr|anv)|sähkö|netzlast|total load")
_TEMPERATURE = re.compile(r"temp|lämpötila|dry.?bulb")
_WEATHER = re.compile(r"solar|\bsol|\bsun|\bpv\b|photovolt|wind|vind|tuuli|strahl|strål|radia|\bcop\b")


def column_meant(label: str, unit: str) -> str:
    """The column of Hourly, or the name of a profile, that the values look like; empty if nothing tells."""
    name, kinds = fold(label), kinds_of(unit)
    if is_temperature(unit) or (_TEMPERATURE.search(name) and not kinds):
        return "Outdoor temperature"
    if "money" in kinds or _PRICE.search(name):
        return "Price"
    if is_irradiance(unit):
        return "Irradiance"
    if _WEATHER.search(name) or (kinds and kinds.get("power") != 1):
        return ""
    if _ELECTRIC.search(name) and not _HEAT.search(name):
        return "Electricity"
    return "Heat" if kinds or _HEAT.search(name) or _USE.search(name) else ""


def is_consumption(label: str, unit: str) -> bool:
    """Whether a column's header and unit say that it is a use of heat or electricity."""
    return column_meant(label, unit) in LOADS and bool(_USE.search(fold(label)) or _HEAT.search(fold(label)))


def follows_the_week(target: str, label: str, unit: str) -> bool:
    """Whether the values depend on the weekday, as prices and loads do and weather does not."""
    if target in (*LOADS, "Price", "Export price", "Outdoor temperature"):
        return target != "Outdoor temperature"
    return column_meant(f"{target} {label}", unit) in (*LOADS, "Price")
