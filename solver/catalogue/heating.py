"""Fitting a heating system's figures to a district's buildings: their size, their age and their country."""

import math
from dataclasses import replace

import numpy as np

from solver.catalogue import pipes
from solver.catalogue.countries import Curve
from solver.catalogue.entries import Entry, entries
from solver.catalogue.notes import Sourced, figure_text
from solver.catalogue.terms import Choice, MissingAnswerError, Terms
from solver.study.provenance.keys import ASSUMED, PLACEHOLDER

# Assumptions of ours.
USUAL_YEAR_BUILT = 1970
_HOUSE_KW, _BLOCK_KW = 12, 100  # a building up to the first is a house, and from the second a block of flats
_RADIATORS = {1900: 56, 1950: 53, 1975: 51, 1990: 47, 2005: 42, 2015: 37}  # °C: the year's mean supply, by year built
_BLOCK_WARMER = 4  # K: a block keeps its hot water circulating, and hotter
_PUMPS: dict[str, tuple[str | float, float]] = {  # source temperature, and Carnot share
    "air-heat-pump": ("Outdoor temperature", 45),
    "ground-heat-pump": (5, 48),
}
_NEW_RADIATORS_EUR_PER_KW, _RADIATORS_LAST = 1000, 40  # with their pipework, in 2020 prices
_MWH_PER_M = 1.5  # a year, for guessing the length of mains


def block_share(load_kw: float) -> float:
    """How far a building is from a house (0) towards a block of flats (1)."""
    return float(np.interp(math.log(load_kw), np.log([_HOUSE_KW, _BLOCK_KW]), [0, 1]))


def _priced(system: str) -> list[Entry]:
    return [entry for entry in entries() if entry.key in (f"houses-{system}", f"flats-{system}")]


def heating_entry(system: str, load_kw: float) -> Entry:
    """The entry for a key of SYSTEMS that is nearest to a building's size."""
    return _priced(system)[-1 if block_share(load_kw) > 0.5 else 0]


def _between(entry: Entry, column: str, load_kw: float, year: int) -> Sourced:
    """One building's cost. The source prices a house and a large block, and others lie on a curve through the two."""
    costs = {int(each.building_kw): each.figures[column].at(year) * each.building_kw for each in _priced(entry.system)}
    own, cost = entry.figures[column], Curve(entry.source, costs).cost_of(load_kw)
    return Sourced(own.at(year), entry.source, own.range_at(year), entry.price_year).times(cost / own.at(year))


def _investment(entry: Entry, terms: Terms, load_kw: float) -> Sourced:
    """Of one building, in the money of its source."""
    if not (curve := terms.country.heating.get(entry.system)):
        return _between(entry, "Investment", load_kw, terms.start_year)
    trend = entry.figures["Investment"]
    rated_kw = load_kw * terms.full_load_hours / (terms.country.rated_hours or terms.full_load_hours)
    return curve.cell(curve.cost_of(rated_kw) * trend.at(terms.start_year) / trend.at(curve.price_year))


def _plus(cost: Sourced, more: Sourced, terms: Terms) -> Sourced:
    """The sum, in the money and under the source of the first."""
    added = float(more.value) * terms.index(more.price_year) / terms.index(cost.price_year)
    span = cost.span and (cost.span[0] + added, cost.span[1] + added)
    return replace(cost, value=float(cost.value) + added, span=span)


def _radiators(share: float, life: float, terms: Terms) -> Sourced:
    """Per kW, for the part of their life that one heating system uses: it is paid again with each."""
    rate = terms.discount_rate / 100
    used = (1 - (1 + rate) ** -life) / (1 - (1 + rate) ** -_RADIATORS_LAST) if rate else life / _RADIATORS_LAST
    return Sourced(_NEW_RADIATORS_EUR_PER_KW * share / 100 * used, ASSUMED, price_year=2020)


def _heat_pump(entry: Entry, terms: Terms, choice: Choice, cells: dict[str, Sourced], load_kw: float) -> list[str]:
    if "Efficiency" in choice.own or not terms.outdoor:
        return ["Efficiency is the year's mean with radiators, so it is lower on the coldest days."]
    source, share = _PUMPS[entry.system]
    supply = np.interp(choice.built or USUAL_YEAR_BUILT, list(_RADIATORS), list(_RADIATORS.values()))
    del cells["Efficiency"]
    cells["Source temperature"] = Sourced(source)
    cells["Supply temperature"] = Sourced(round(supply + _BLOCK_WARMER * block_share(load_kw)), ASSUMED)
    cells["Carnot share"] = Sourced(share, ASSUMED)
    return ["Supply temperature is the year's mean, for the buildings' age and with hot water."]


def _connection(terms: Terms, choice: Choice, cells: dict[str, Sourced], load_kw: float) -> list[str]:
    """The service pipe's cost and loss, and what the network costs to run."""
    metres = pipes.SERVICE_M if choice.service_m is None else choice.service_m
    held = 0 if "district-heat" in terms.country.heating else pipes.SERVICE_M  # the Danish price holds a usual one
    if metres > held:
        cells["Investment"] = _plus(cells["Investment"], pipes.service_cost(load_kw, metres - held, terms), terms)
    running = pipes.pipe_figures()["running_cost"]
    cells["Running cost"] = running.cell(running.at(0))
    lost = pipes.service_loss_mwh(load_kw, metres, terms) / (load_kw * terms.full_load_hours / 1000)
    substations = [each.figures["Efficiency"].at(terms.start_year) for each in _priced("district-heat")]
    cells["Efficiency"] = Sourced(float(np.interp(block_share(load_kw), [0, 1], substations)) / (1 + lost), ASSUMED)
    return ["Efficiency is what the substation and the service pipe do not lose."]


def _mains(terms: Terms, choice: Choice, cells: dict[str, Sourced], load_kw: float) -> list[str]:
    """For a district that no row of Pipes feeds: its mains as this row's Fixed investment, and in its Efficiency."""
    metres = choice.mains_m or (choice.heat_use_gwh or 0) * 1000 / _MWH_PER_M
    if not metres:
        raise MissingAnswerError("mains_m", "How many metres of mains does the district need?")
    heat = choice.heat_use_gwh or metres * _MWH_PER_M / 1000
    cost = pipes.mains_cost(metres, heat, terms).times(metres)
    cells["Fixed investment"] = cost if choice.mains_m else replace(cost, source=PLACEHOLDER, span=None)
    lost = pipes.mains_loss(metres, heat, terms) * metres * 8760 / 1e9 / heat
    cells["Efficiency"] = cells["Efficiency"].times(1 / (1 + lost))
    length = f"{figure_text(metres)} metres" if choice.mains_m else f"a metre for each {_MWH_PER_M} MWh a year"
    return [
        f"Fixed investment is the mains, {length}. They lose {lost:.0%} more, and are renewed with this row's Life."
    ]


def fit_heating(entry: Entry, terms: Terms, choice: Choice, cells: dict[str, Sourced]) -> list[str]:
    """Fit a heating system's cells to its buildings, in place. Returns sentences for the row's Note."""
    load_kw, remarks = choice.building_kw or entry.building_kw, []
    cells["Investment"] = _investment(entry, terms, load_kw)
    cells["Upkeep"] = _between(entry, "Upkeep", load_kw, terms.start_year)
    if entry.system in _PUMPS:
        remarks += _heat_pump(entry, terms, choice, cells, load_kw)
    elif entry.system == "district-heat":
        remarks += _connection(terms, choice, cells, load_kw)
        if not choice.piped and "Fixed investment" not in choice.own:
            remarks += _mains(terms, choice, cells, load_kw)
    for column in ("Investment", "Upkeep"):
        cells[column] = cells[column].times(1 / load_kw)
    if choice.without_radiators:
        radiators = _radiators(choice.without_radiators, float(cells["Life"].value), terms)
        cells["Investment"] = _plus(cells["Investment"], radiators, terms)
        remarks.append("Investment includes new radiators for the electric-heated share, spread over their 40 years.")
    return [*remarks, f"Costs are one building's, spread over a design load of {load_kw:g} kW."]
