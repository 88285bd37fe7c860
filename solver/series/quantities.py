"""The unit of a column of an export, and the conversion to a study's."""

import re
from statistics import mode

from solver.series.export import Export
from solver.series.options import Options, QuestionError
from solver.series.stamps import text_of
from solver.series.time_columns import cell_at
from solver.series.zone_clues import in_block
from solver.study.study import Floats
from solver.text.currencies import ROUGHLY_PER_EURO
from solver.text.names import fold
from solver.text.units import Unit, in_currency, is_celsius, parse_unit

IRRADIANCE = "W/m²"
_CODES = "|".join(ROUGHLY_PER_EURO)
_MONEY = rf"(?:{_CODES.lower()}|euro|€|\$|£|kr\.?|kronor|kroner|öre|øre|ore|ct\.?|cents?|snt|c|p|rp\.?|zł|kč)"
_PER = r" ?(?:/|per|pro|pr\.?|je) ?"
_IN_WORDS = re.compile(
    rf"(?<![a-zåäöø])({_MONEY}{_PER}[kmg]wh|(?:[km]?wh?|[km]?j)(?:{_PER}c?m\^?[2²]| ?c?m(?:\^|\*\*)?(?:-2|⁻²))"
    rf"|[^\s(\[/]+ ?/ ?[kmg]wh|[kmg]wh/(?:h|kwp?)|[kmgt]?wh|[kmg]w|[kmgt]j|[mg]cal|mmbtu|° ?[cf]|[℃℉]"
    r"|(?:deg(?:rees?)?|grad(?:er)?)\.? ?(?:celsius|fahrenheit|[cfk])|celsius|fahrenheit|kelvin)(?![a-zåäö])"
)
_DEGREES = {"c": (1.0, 0.0), "f": (5 / 9, -160 / 9), "k": (1.0, -273.15)}
_IN_MWH = {"kcal": 1.163e-6, "mcal": 1.163e-3, "gcal": 1.163, "mmbtu": 0.29307107, "kbtu": 2.9307107e-4}
_ENERGY = frozenset({("power", 1), ("hour", 1)})
_OUTDOORS = (-80, 60)
# Publishers that give their units only in their documentation, known by the header of their times.
_BY_PUBLISHER = {
    r"mess datum": {  # Deutscher Wetterdienst
        "°C": r"TT_TU|TT_10|TM5_10|TD_10|TT|TD",
        "J/cm²": r"[DGL]S_10|(ATMO|FD|FG)_LBERG|(ATMO|FD|FG)_STRAHL",
    },
    r"time(\(utc\))?$": {"°C": r"T2m", IRRADIANCE: r"(G[bdr]?|IR)\([hin]\)"},  # PVGIS
}


def _unit(text: str, currency: str = "") -> Unit | None:
    """As `parse_unit`, but it also knows the spellings of weather services and meters."""
    plain = re.sub(r"(?:\^|\*\*)", "", fold(text)).replace("−", "-")
    plain = re.sub(rf"{_PER}(?:\d+ ?min\w*|¼ ?h|1⁄4 ?h|interval\w*)$", "", plain)
    plain = re.sub(r"[ .·]?(c?m)-2", r"/\g<1>2", re.sub(r" (?:pro|pr\.?|je) ", "/", plain))
    plain = plain.replace("cm2", "cm/cm").replace("kwp", "kw")
    if plain in _IN_MWH:
        return Unit(_IN_MWH[plain], _ENERGY, "", foreign=False)
    return parse_unit(plain, currency) if plain else None


def _degrees(unit: str) -> tuple[float, float] | None:
    """The factor and the term that turn a temperature into °C. A wrong code page may have spoilt the degree sign."""
    found = re.fullmatch(
        r"(0[.,]1)?(?:[°o˚ø¡?\ufffd]|\u030a|deg(?:rees?)?\.?|grad(?:er)?)?(c(?:elsius)?|f(?:ahrenheit)?|k(?:elvin)?)°?",
        fold(unit).replace(" ", "").replace("_", ""),
    )
    if not found:
        return None
    factor, term = _DEGREES[found[2][0]]
    return factor * (0.1 if found[1] else 1), term


def is_temperature(unit: str) -> bool:
    """Whether this is a unit of temperature."""
    return _degrees(unit) is not None


def is_unit(text: str) -> bool:
    """Whether the text is a unit, in any spelling that downloads use. A bare number is none."""
    return is_temperature(text) or (bool(re.search(r"[^\d\s-]", text)) and _unit(text) is not None)


def kinds_of(unit: str) -> dict[str, int]:
    """What a unit is made of, such as power, hour, money and length, each with its exponent. Empty if unknown."""
    known = None if is_temperature(unit) else _unit(unit)
    return dict(known.kinds) if known else {}


def is_irradiance(unit: str) -> bool:
    """Whether this is a unit of power or energy per area."""
    return kinds_of(unit) in ({"power": 1, "length": -2}, {"power": 1, "hour": 1, "length": -2})


def is_energy(unit: str) -> bool:
    """Whether values in this unit are summed over an hour, and not averaged.

    That holds for energy, also per area or per kW of panels, and for a volume.
    """
    kinds = kinds_of(unit)
    return kinds in (dict(_ENERGY), dict(_ENERGY) | {"length": -2}, {"length": 3}) or (
        kinds == {"hour": 1} and "wh" in fold(unit)
    )


def _in_words(text: str) -> list[str]:
    """The units that are named anywhere in a text."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z])|_", " ", text.replace("º", "°"))
    matches = _IN_WORDS.finditer(spaced.lower()) if len(spaced.lower()) == len(spaced) else ()
    return list(dict.fromkeys(spaced[found.start() : found.end()] for found in matches))


def _in_header(export: Export, column: int) -> str:
    label = export.label(column)
    name = text_of(cell_at(export.headers[0], column)) if export.headers else ""
    for time, units in _BY_PUBLISHER.items():
        for unit, names in units.items():
            if re.match(time, export.time_label) and re.fullmatch(names, name):
                return unit
    if mean := re.search(r"\baverage ([kmg]wh)\b(?!/)", label, re.IGNORECASE):
        return f"{mean[1]}/h"
    brackets = re.findall(r"[\[(]([^\])]+)[\])]", label)[::-1]
    for text in (*brackets, name if len(export.headers) > 1 else "", *in_block(export, f"{fold(name)} units")):
        if ", " not in text and is_unit(text):
            return str(text)
    if found := _in_words(label):
        return found[-1]
    if letter := re.search(r"(?i:temp|tmp)\w*?[ _,]*(?:in )?((?<=[ _,])[CFKcfk]|(?<=[a-z])[CFK]|(?<=tmp)[cf])$", label):
        return {"c": "°C", "f": "°F", "k": "K"}[letter[1].lower()]
    currency = re.search(rf"(?<![A-Z])({_CODES})(?![A-Z])", label)
    return currency[1] if currency else ""


def _beside(export: Export, column: int) -> list[str]:
    """The units in the file's columns of units. Of several such columns, that after the values is theirs."""
    usual = [mode(text_of(cell_at(row, at)) for row in export.rows[:50]).rstrip(".") for at in range(export.width)]
    places = [at for at, text in enumerate(usual) if _in_words(text) == [text]]
    places = [column + 1] if column + 1 in places else places
    if len(places) == 1:
        units = {
            fold(text).rstrip("."): text for cell in set(export.cells(places[0])) if is_unit(text := text_of(cell))
        }
        if len(units) > 1:
            raise QuestionError(
                f"The rows are in different units: {', '.join(sorted(units.values()))}. Which rows are meant?", "where"
            )
    return [usual[at] for at in places]


def unit_of(export: Export, column: int) -> str:
    """A column's unit, from its header, a column of units or the titles. Empty if none of them says."""
    if unit := _in_header(export, column):
        return unit
    label = export.label(column)
    lines = [" ".join(map(text_of, row)) for row in export.titles]
    legend = lines + [" ".join(map(text_of, row)) for row in export.footer[:40]]
    naming = [line for line in legend if re.search(rf"(?<!\w){re.escape(label)}(?!\w)", line)]
    if any(re.search(r"0[.,]1 (degrees|graden) celsius", line, re.IGNORECASE) for line in naming):
        return "0.1 °C"
    for line in naming:  # a legend, which may give other columns other units
        if own := re.search(rf"(?<!\w){re.escape(label)} in ([^,;]+)", line):
            return next(iter(_in_words(own[1])), "")
        if re.fullmatch(rf"{re.escape(label)}\s.*\(C\)\s*", line):
            return "°C"
    for units in (_beside(export, column), _in_words(" ".join(naming)), _in_words(" ".join(lines))):
        if len(set(map(fold, units))) == 1:
            return units[0]
    return ""


def profile_unit(unit: str) -> str:
    """The unit in which a new profile is written, if it is not the file's."""
    return "°C" if is_temperature(unit) else IRRADIANCE if is_irradiance(unit) else ""


def check_outdoors(celsius: Floats, unit: str) -> None:
    """Ask about the unit if the values cannot be outdoor temperatures."""
    if celsius.min() < _OUTDOORS[0] or celsius.max() > _OUTDOORS[1]:
        raise QuestionError(
            f"Read as {unit or '°C'}, the values run from {celsius.min():,.0f} to {celsius.max():,.0f} °C, which is "
            "no outdoor temperature. Is their unit °F, K or 0.1 °C?",
            "unit",
        )


def _money_in(unit: str) -> str:
    """What one whole unit of the file's money is called."""
    word = re.split(_PER, unit)[0].strip()
    if re.fullmatch(r"[öøo]re|ct\.?|cents?|snt|c|p|rp\.?", fold(word)):
        return f"whole unit of the file's currency (not one {word})"
    return word.upper() if word.upper() in ROUGHLY_PER_EURO else word


def exchange_rate(options: Options, unit: str) -> float:
    """The rate that the planner gave, or 1. A rate for values that are plainly not money is questioned."""
    if options.rate not in (None, 1) and (is_temperature(unit) or (kinds_of(unit) and "money" not in kinds_of(unit))):
        raise QuestionError(f"An exchange rate is given, but values in {unit} are not money. Leave it out.", "rate")
    return options.rate or 1


def converted(values: Floats, unit: str, wanted: str, currency: str, options: Options, notes: list[str]) -> Floats:
    """Hourly values converted from the file's `unit` to the one `wanted`. Raises QuestionError if they cannot be."""
    if unit and is_celsius(wanted) and (scale := _degrees(unit)):  # a rate is passed over, as scripts may rely on
        if scale != _DEGREES["c"]:
            notes.append(f"The values were converted from {unit} to °C.")
        return values * scale[0] + scale[1]
    shown, rate = in_currency(wanted, currency), exchange_rate(options, wanted)
    if not unit:
        notes.append(f"The file gives no unit, so its values are taken to be in {shown}.")
        return values * rate
    if kinds_of(unit) == {"money": 1}:
        notes.append(f"The file gives only the currency, so its prices are taken to be in {unit}/MWh.")
        unit = f"{unit}/MWh"
    have, need = _unit(unit, currency), _unit(wanted, currency)
    if have and need and not is_celsius(wanted):
        # The values are by the hour, so energy and mean power are the same number.
        kinds = [each.kinds - {("hour", 1)} if ("power", 1) in each.kinds else each.kinds for each in (have, need)]
        if kinds[0] == kinds[1] and have.per in ("", need.per):
            if have.foreign and options.rate is None:
                raise QuestionError(
                    f"The file is in {unit} and the study in {currency}. What is the exchange rate, in {currency} "
                    f"for one {_money_in(unit)}?",
                    "rate",
                )
            factor = float(f"{have.size / need.size:.15g}") * rate
            if factor != 1:
                notes.append(f"The values were converted from {unit} to {shown}: multiplied by {factor:,.6g}.")
            return values * factor
    if fold(unit) == fold(shown):
        return values * rate
    raise QuestionError(
        f"The file's column is in {unit}, which cannot be turned into {shown}. Is it the right column, and is that "
        "its unit?",
        "unit",
    )
