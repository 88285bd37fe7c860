"""Fitting a plant's or a store's figures to a study: its network's temperatures, and the sizes that are sold."""

import math

from solver.catalogue.entries import Entry, entry_named
from solver.catalogue.notes import Sourced
from solver.catalogue.terms import Choice, Terms
from solver.study.declaration import CHP_TYPES, NETWORK_TEMPERATURE
from solver.study.provenance.keys import PLACEHOLDER
from solver.study.temperatures import Temperatures

_KELVIN = 273.15
_OF_IDEAL = 0.5  # how near a large heat pump comes to the Lorenz cycle, by the source's notes on geothermal plant
_CONDENSES_AT = 40  # °C: the return at which the source rates its boilers
_HOT_FROM, _HOT_AT = 70, 80  # °C: heat pumps for the second need parts for a higher pressure
_UNITS_AT_MOST = 10


def _water(supply: float, back: float) -> float:
    """The mean temperature at which heat is taken up, in kelvin."""
    return (supply - back) / math.log((supply + _KELVIN) / (back + _KELVIN))


def _cop_for(network: Temperatures, cop: float, rating: tuple[float, ...]) -> float:
    """Each degree that the water is warmer than in the source's rating takes more electricity."""
    water, rated = _water(network.mean_supply, network.back), _water(*rating[1:])
    return 1 / max(1 / cop + (water - rated) / (_OF_IDEAL * water), 0.1)


def _heat_pump(entry: Entry, terms: Terms, choice: Choice, cells: dict[str, Sourced]) -> list[str]:
    share, network, (source, supply, back) = cells.pop("Carnot share", None), terms.network, entry.rating
    air = source < 0
    if network and "Investment" in cells:
        hot = min(max((network.winter - _HOT_FROM) / (_HOT_AT - _HOT_FROM), 0), 1)
        cells["Investment"] = cells["Investment"].times(1 + entry.hot_extra * hot)
    rated = f"The source rates it for a network at {supply:g} °C out and {back:g} °C back."
    moved = f"{rated} We have moved that to {network}." if network else rated
    if "Efficiency" in choice.own:
        return []
    if not (share and terms.version > 1 and terms.outdoor and (air or network)):
        if network:
            cop = float(cells["Efficiency"].value)
            cells["Efficiency"] = cells["Efficiency"].times(_cop_for(network, cop, entry.rating) / cop)
        return [moved, "Efficiency is the year's mean."]
    yearly = float(cells.pop("Efficiency").value)
    if not air:  # the source is taken as steady, at the temperature that gives the year's mean COP
        source = round(supply - float(share.value) / 100 * (supply + _KELVIN) / yearly, 1)
    if network:
        cop = float(share.value) / 100 * (supply + _KELVIN) / (supply - source)
        ideal = (network.mean_supply + _KELVIN) / (network.mean_supply - source)
        share = share.times(100 * _cop_for(network, cop, entry.rating) / ideal / float(share.value))
    cells["Source temperature"] = Sourced("Outdoor temperature" if air else source)
    cells["Supply temperature"] = Sourced(NETWORK_TEMPERATURE if network else supply)
    cells["Carnot share"] = share
    return [moved]


def _burner(entry: Entry, terms: Terms, choice: Choice, cells: dict[str, Sourced]) -> list[str]:
    """Flue gas gives up less of its water's heat to a warmer return, and none at its dew point."""
    if "Efficiency" in choice.own:
        return []
    if not terms.network:
        return [f"It needs flue-gas condensation and a return of {_CONDENSES_AT} °C."]
    lost = entry.condensing * min(max((terms.network.back - _CONDENSES_AT) / (entry.dew_point - _CONDENSES_AT), 0), 1)
    whole = cells["Efficiency"]
    value = float(whole.value) - lost
    span = whole.span and (min(whole.span[0], value), whole.span[1] - lost)
    cells["Efficiency"] = Sourced(value, whole.source, span)
    if ratio := cells.get("Heat per electricity"):
        heat = float(whole.value) * float(ratio.value) / (1 + float(ratio.value))
        cells["Heat per electricity"] = ratio.times(1 - lost / heat)
    return [f"We have taken {lost:.2f} off its Efficiency, as less condenses at a return of {terms.network.back:g} °C."]


def _renewable(entry: Entry, terms: Terms) -> int:
    """Percent of a plant's heat: what comes from biomass, the sun, or a heat pump's source."""
    if entry.cells["Type"] == "heat pump":
        return round(100 - 100 / entry.figures["Efficiency"].at(terms.start_year))
    if entry.fuel:
        co2 = entry_named(entry.fuel).figures.get("CO2")
        return 100 if co2 and co2.at(terms.start_year) == 0 else 0
    return 100 if entry.cells["Type"] == "heat source" else 0


def _sizes(entry: Entry, choice: Choice, cells: dict[str, Sourced], *, least: bool, fixed: bool) -> list[str]:
    """`least` and `fixed` say whether the workbook's format has a Min new size and a Fixed investment for it."""
    unit, limit = "MW" if entry.sheet == "Plants" else "MWh", choice.own.get("Max new size")
    if "Max new size" in choice.own and limit is None:
        return []
    if entry.local:
        cells["Max new size"] = Sourced(max(entry.unit_mw, 1), PLACEHOLDER)
    most = Sourced(entry.unit_mw * _UNITS_AT_MOST)
    if entry.fixed_share and fixed and "Investment" not in choice.own:
        cells["Fixed investment"] = cells["Investment"].times(entry.fixed_share * entry.unit_mw * 1000)
        cells["Investment"] = cells["Investment"].times(1 - entry.fixed_share)
        cells.setdefault("Max new size", most)
        return ["Fixed investment is the part of the source's cost that does not grow with the size."]
    if not entry.smallest_mw:
        return [f"If the plan builds far under {entry.unit_mw:,g} {unit}, expect a higher Investment."]
    if isinstance(limit, int | float) and limit < entry.smallest_mw:
        return [f"Max new size is under {entry.smallest_mw:g} {unit}, so expect a higher cost for its size."]
    if not least:
        return [f"If the plan builds under {entry.smallest_mw:g} {unit}, expect a higher cost for its size."]
    cells["Min new size"] = Sourced(entry.smallest_mw)
    cells.setdefault("Max new size", most)
    return ["Min new size keeps the plan to sizes for which these costs hold."]


def fit_plant(entry: Entry, terms: Terms, choice: Choice, cells: dict[str, Sourced]) -> list[str]:
    """Fit a plant's cells to the study, in place. Returns sentences for the row's Note."""
    remarks = []
    if entry.rating:
        remarks += _heat_pump(entry, terms, choice, cells)
    elif entry.condensing:
        remarks += _burner(entry, terms, choice, cells)
    if entry.cells["Type"] in CHP_TYPES:
        remarks.append("Sizes and costs are per kW and MWh of electricity.")
    if terms.version > 1 and "Renewable" not in choice.own and (share := _renewable(entry, terms)):
        cells["Renewable"] = Sourced(share)
        remarks.append("Check Renewable against your country's rules.")
    return remarks + _sizes(entry, choice, cells, least=terms.version > 1, fixed=True)


def fit_store(entry: Entry, terms: Terms, choice: Choice, cells: dict[str, Sourced]) -> list[str]:
    """As `fit_plant`, for a store."""
    if terms.hourly:
        cells.pop("Cycle", None)
    remarks = _sizes(entry, choice, cells, least=terms.version > 2, fixed=terms.version > 2)
    if terms.version < 2:
        remarks.append("Upkeep is left out, since this workbook's format has none for stores.")
    return remarks
