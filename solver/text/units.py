"""Reading the unit in a header, and converting to the one we work in."""

import re
from collections import Counter
from dataclasses import dataclass
from functools import lru_cache

from solver.text.cells import CellError
from solver.text.currencies import money
from solver.text.names import fold

_PREFIXES = {"": 1e-6, "k": 1e-3, "m": 1.0, "g": 1e3, "t": 1e6, "p": 1e9}
_ENERGY = ("power", "hour")
_WORDS: dict[str, tuple[float, tuple[str, ...]]] = (
    {f"{prefix}w": (size, ("power",)) for prefix, size in _PREFIXES.items()}
    | {f"{prefix}wh": (size, _ENERGY) for prefix, size in _PREFIXES.items()}
    | {f"{prefix}j": (size / 3600, _ENERGY) for prefix, size in _PREFIXES.items()}
    | {
        word: (size, tuple(kinds.split()))
        for words, size, kinds in (
            ("h hr hrs hour hours tim timmar timer std stunden", 1, "hour"),
            ("s sec second seconds", 1 / 3600, "hour"),
            ("min minute minutes", 1 / 60, "hour"),
            ("d day days dagar dage dager tage", 1, "day"),
            ("a y yr yrs year years år jahr jahre vuosi vuotta", 1, "year"),
            ("month mo mån månad måned mnd monat kk", 1, "month"),
            ("g", 1e-3, "mass"),
            ("kg", 1, "mass"),
            ("t ton tons tonn tonne tonnes", 1e3, "mass"),
            ("kt kton ktonne", 1e6, "mass"),
            ("mt mton", 1e9, "mass"),
            ("mm", 1e-3, "length"),
            ("cm", 1e-2, "length"),
            ("dm", 0.1, "length"),
            ("m", 1, "length"),
            ("km", 1e3, "length"),
            ("m2 kvm sqm qm", 1, "length length"),
            ("ha", 1e4, "length length"),
            ("km2", 1e6, "length length"),
            ("m3", 1, "length length length"),
            ("k °c c° degc celsius", 1, "degree"),
            ("mk m°c", 1, "length degree"),
            ("m2k m2°c m2c", 1, "length length degree"),
            ("% percent procent prozent", 0.01, ""),
            ("- fraction share ratio pu cop", 1, ""),
            ("thousand tusen tsd", 1e3, ""),
            ("million mio mill milj", 1e6, ""),
        )
        for word in words.split()
    }
)
_CELSIUS = ("°c", "c", "c°", "oc", "degc", "degreesc", "celsius", "degreecelsius", "degreescelsius")
# Words that say what a unit is of, without changing its size: MW_th, kg CO2, MWh fuel.
_OF_WHAT = re.compile(r"co2[- ]?(?:eq|e)?|(?<=w|h)[_ -]?(?:el|e|th|heat|fuel)\b|\bof\b")


@dataclass(frozen=True)
class Unit:
    """A unit as a multiple of our base units: MW, h, kg, m, degrees and whole money."""

    size: float
    kinds: frozenset[tuple[str, int]]  # each base kind with its power
    per: str  # "year", "month" or nothing; kept apart because headers often leave it out
    foreign: bool  # holds money of another currency


@lru_cache(maxsize=1024)
def parse_unit(text: str, currency: str = "") -> Unit | None:
    """Read a unit such as `kEUR/MWh`. None if it is not one that we know."""
    plain = fold(text.replace("º", "°").replace("˚", "°")).replace("^", "").replace("° ", "°").replace("p.u.", "pu")
    plain = re.sub(r"\bper\b", "/", _OF_WHAT.sub(" ", re.sub(r"(?<=\d) (?=000)", "", plain)))
    plain = re.sub(r"(?<=w)[-·]?(?=(?:a|yr|year|month)$)", "/", plain)  # kW-year
    plain = re.sub(r"^c(?= ?/)", "ct", re.sub(r"^([kmt]) (?=[^\W\d]{3}\b|kr\b|[€$£])", r"\1", plain))  # c/kWh, k SEK
    size, per, foreign = 1.0, "", False
    kinds = Counter[str]()
    for position, group in enumerate(plain.split("/")):
        power = -1 if position else 1
        words = [word for word in re.split(r"[\s·⋅*×,()]+|\.(?:\s|$)", group) if word]
        if not words:
            return None
        for word in words:
            if word in _WORDS:
                factor, found = _WORDS[word]
            elif amount := money(word, currency):
                factor, found, foreign = amount[0], ("money",), foreign or not amount[1]
            elif re.fullmatch(r"10{0,9}", word):
                factor, found = float(word), ()
            else:
                return None
            if position and found in (("year",), ("month",)):
                per = found[0]
                continue
            size *= factor**power
            for kind in found:
                kinds[kind] += power
    return Unit(size, frozenset((kind, power) for kind, power in kinds.items() if power), per, foreign)


def is_celsius(text: str) -> bool:
    """Whether this is one of the ways to write °C."""
    return fold(text.replace("º", "°").replace("˚", "°")).replace(" ", "") in _CELSIUS


def in_currency(unit: str, currency: str) -> str:
    """A unit with the study's currency in the place of ¤."""
    return unit.replace("¤", currency or "¤")


def conversion(found: str, wanted: str, currency: str, also_per: tuple[str, ...] = ()) -> float:
    """The factor from one unit to another. `also_per` names spans of time that the column implies."""
    if not found or found == wanted or (wanted == "°C" and is_celsius(found)):
        return 1.0
    right = f"Use {in_currency(wanted, currency)}, or a multiple of it." if wanted else "It takes a plain number or %."
    have, need = parse_unit(found, currency), parse_unit(wanted or "-", currency)
    assert need is not None, wanted
    if have is None:
        raise CellError(f'the unit "{found}" is not one that heatplan knows. {right}')
    if have.foreign:
        raise CellError(f'the unit "{found}" is in another currency than the study, which is in {currency}. {right}')
    kinds = have.kinds
    if "hour" in also_per and kinds == {("power", 1), ("hour", 1)}:
        kinds = frozenset({("power", 1)})
    months = 12 if (have.per, need.per) == ("month", "year") else 1
    if kinds != need.kinds or wanted == "°C" or (months == 1 and have.per not in ("", need.per, *also_per)):
        raise CellError(f'"{found}" is the wrong kind of unit here. {right}')
    return float(f"{have.size / need.size * months:.15g}")


def name_with_unit(name: str, unit: str) -> str:
    """A header such as `Size (MW)`, or the name alone if there is no unit. `split_header` takes it apart."""
    return f"{name} ({unit})" if unit else name


def split_header(header: str) -> tuple[str, str]:
    """A header's name and unit: `Size (MW)` gives Size and MW. The unit may hold brackets of its own."""
    text = " ".join(header.split())
    depth = 0
    for at in range(len(text) - 1, 0, -1) if text.endswith((")", "]")) else ():
        depth += (text[at] in ")]") - (text[at] in "([")
        if depth == 0:
            return text[:at].strip(), text[at + 1 : -1].strip()
    return text, ""
