"""The names of the rows that we write, and of their sources, marked so that a report can translate them."""

import re

from solver.study.provenance.keys import ASSUMED, PLACEHOLDER, RowKey
from solver.text.language import N_
from solver.text.messages import Message, in_english, message

SOURCES = {
    "dea": N_("the Danish Energy Agency's Technology Data (August 2023, CC BY 4.0)"),
    "pypsa": N_("PyPSA-Eur, after Agora Energiewende (CC BY 4.0)"),
    "tabula": N_("the TABULA building typology"),
    "ipcc": N_("the 2006 IPCC Guidelines, volume 2, table 2.2"),
    "en12831": N_("EN 12831's defaults"),
    "dea-pipes": N_("the Danish Energy Agency's Technology Data for energy transport"),
    "persson": N_("Persson and Werner's Swedish pipe costs"),
    "topotherm": N_("the German pipe costs of topotherm"),
    "ariadne": N_("the Ariadne project's scenario KN2045_Mix"),
    "uba": N_("the Umweltbundesamt for 2025, and an assumption of ours after that"),
    "wood": N_("German market prices of wood, moved as in the Ariadne project's scenario KN2045_Mix"),
    "offers": N_("the Verbraucherzentrale Rheinland-Pfalz's 160 heat pump offers, scaled by us to the buildings' size"),
    "kww": N_("the KWW Technikkatalog Wärmeplanung (2026), as others quote it"),
    "wpg": N_("the Wärmeplanungsgesetz, §§ 29 to 31"),
    ASSUMED: N_("an assumption of ours"),
    PLACEHOLDER: N_("a placeholder with no source"),
}

# By the key of a catalogue entry, or by a RowKey's `name`. A row's name is part of results and changes: keep them.
NAMES = {
    "air-heat-pump-1": N_("Air heat pump, 1 MW class"),
    "air-heat-pump-3": N_("Air heat pump, 3 MW class"),
    "air-heat-pump-10": N_("Air heat pump, 10 MW class"),
    "waste-heat-pump-1": N_("Waste-heat pump, 1 MW class"),
    "waste-heat-pump-3": N_("Waste-heat pump, 3 MW class"),
    "waste-heat-pump-10": N_("Waste-heat pump, 10 MW class"),
    "sea-heat-pump": N_("Seawater heat pump"),
    "sea-heat-pump-station": N_("Seawater heat pump at a power station"),
    "geothermal-1200": N_("Geothermal, 1200 m"),
    "geothermal-2000": N_("Geothermal, 2000 m"),
    "electric-boiler-small": N_("Electric boiler, low voltage"),
    "electric-boiler-large": N_("Electrode boiler, high voltage"),
    "gas-boiler": N_("Gas boiler"),
    "chip-boiler-village": N_("Wood-chip boiler, under 3 MW"),
    "chip-boiler-small": N_("Wood-chip boiler, small"),
    "chip-boiler-medium": N_("Wood-chip boiler, medium"),
    "chip-boiler-large": N_("Wood-chip boiler, large"),
    "pellet-boiler": N_("Pellet boiler"),
    "straw-boiler": N_("Straw boiler"),
    "waste-boiler": N_("Waste boiler"),
    "gas-engine": N_("Gas engine CHP"),
    "biogas-engine": N_("Biogas engine CHP"),
    "gas-turbine": N_("Gas turbine CHP"),
    "combined-cycle": N_("Combined-cycle CHP"),
    "combined-cycle-extraction": N_("Combined-cycle extraction CHP"),
    "chip-chp-small": N_("Wood-chip CHP, small"),
    "chip-chp-medium": N_("Wood-chip CHP, medium"),
    "straw-chp": N_("Straw CHP"),
    "waste-chp": N_("Waste CHP"),
    "solar-heat": N_("Solar collector field"),
    "solar-park": N_("Solar park"),
    "solar-roofs": N_("Solar panels on large roofs"),
    "tank": N_("Hot-water tank"),
    "pit": N_("Pit store"),
    "battery-2h": N_("Battery, 2 hours"),
    "battery-4h": N_("Battery, 4 hours"),
    "houses-district-heat": N_("District heat in houses"),
    "houses-air-heat-pump": N_("Air heat pumps in houses"),
    "houses-ground-heat-pump": N_("Ground heat pumps in houses"),
    "houses-gas-boiler": N_("Gas boilers in houses"),
    "houses-oil-boiler": N_("Oil boilers in houses"),
    "houses-pellet-boiler": N_("Pellet boilers in houses"),
    "flats-district-heat": N_("District heat in flats"),
    "flats-air-heat-pump": N_("Air heat pumps in flats"),
    "flats-ground-heat-pump": N_("Ground heat pumps in flats"),
    "flats-gas-boiler": N_("Gas boilers in flats"),
    "flats-oil-boiler": N_("Oil boilers in flats"),
    "flats-pellet-boiler": N_("Pellet boilers in flats"),
    "houses-electric": N_("Electric heating in houses"),
    "industrial-heat": N_("Industrial waste heat"),
    "wall-insulation": N_("Wall insulation"),
    "roof-insulation": N_("Roof insulation"),
    "floor-insulation": N_("Floor insulation"),
    "double-glazing": N_("Double glazing"),
    "triple-glazing": N_("Triple glazing"),
    "natural-gas": N_("Natural gas"),
    "retail-gas": N_("Gas for buildings"),
    "heating-oil": N_("Heating oil"),
    "hard-coal": N_("Hard coal"),
    "lignite": N_("Lignite"),
    "peat": N_("Peat"),
    "waste": N_("Waste"),
    "wood-chips": N_("Wood chips"),
    "wood-pellets": N_("Wood pellets"),
    "retail-pellets": N_("Pellets for buildings"),
    "straw": N_("Straw"),
    "biogas": N_("Biogas"),
    "de-houses": N_("German houses"),
    "de-flats": N_("German flats"),
    "dk-houses": N_("Danish houses"),
    "dk-flats": N_("Danish flats"),
    "se-houses": N_("Swedish houses"),
    "se-flats": N_("Swedish flats"),
    # Today's plant goes by its kind, whatever its size class.
    "air-heat-pump": N_("Air heat pump"),
    "waste-heat-pump": N_("Waste-heat pump"),
    "geothermal": N_("Geothermal"),
    "electric-boiler": N_("Electric boiler"),
    "electrode-boiler": N_("Electrode boiler"),
    "chip-boiler": N_("Wood-chip boiler"),
    "chip-chp": N_("Wood-chip CHP"),
    # A district's heating follows the district's name.
    "by-gas-boiler": N_("gas boilers"),
    "by-oil-boiler": N_("oil boilers"),
    "by-pellet-boiler": N_("pellet boilers"),
    "by-electric": N_("electric heating"),
    "by-air-heat-pump": N_("air heat pumps"),
    "by-ground-heat-pump": N_("ground heat pumps"),
    "by-district-heat": N_("district heat"),
    "houses": N_("Houses of {year}"),
    "flats": N_("Flats of {year}"),
    "mains": N_("mains"),
    "trunk": N_("Trunk"),
    # Rows of the Outlook are called after the column or the setting that they move.
    "Investment": N_("Investment"),
    "Upkeep": N_("Upkeep"),
    "Running cost": N_("Running cost"),
    "Price": N_("Price"),
    "Availability": N_("Availability"),
    "Renewable": N_("Renewable"),
    "Electricity price": N_("Electricity price"),
    "Export price": N_("Export price"),
    "Grid fee": N_("Grid fee"),
    "Household grid fee": N_("Household grid fee"),
    "CO2 price": N_("CO2 price"),
    "Grid CO2": N_("Grid CO2"),
    "Renewable target": N_("Renewable target"),
    # The parts of a building.
    "roof": N_("Roof"),
    "wall": N_("Wall"),
    "floor": N_("Floor"),
    "windows": N_("Windows"),
    "ventilation": N_("Ventilation"),
}
_SIZE_CLASSES = {
    "air-heat-pump": ("air-heat-pump-1", "air-heat-pump-3", "air-heat-pump-10"),
    "waste-heat-pump": ("waste-heat-pump-1", "waste-heat-pump-3", "waste-heat-pump-10"),
    "sea-heat-pump": ("sea-heat-pump-station",),
    "geothermal": ("geothermal-1200", "geothermal-2000"),
    "electric-boiler": ("electric-boiler-small",),
    "electrode-boiler": ("electric-boiler-large",),
    "chip-boiler": ("chip-boiler-village", "chip-boiler-small", "chip-boiler-medium", "chip-boiler-large"),
    "chip-chp": ("chip-chp-small", "chip-chp-medium"),
}
PLAIN_NAMES = {NAMES[key]: NAMES[kind] for kind, keys in _SIZE_CLASSES.items() for key in keys}  # with no size class
# Our names for a district's heating are in lower case, since they follow the district's name or stand in a sentence.
OPENERS = {
    NAMES["by-gas-boiler"]: N_("Gas boilers"),
    NAMES["by-oil-boiler"]: N_("Oil boilers"),
    NAMES["by-pellet-boiler"]: N_("Pellet boilers"),
    NAMES["by-electric"]: N_("Electric heating"),
    NAMES["by-air-heat-pump"]: N_("Air heat pumps"),
    NAMES["by-ground-heat-pump"]: N_("Ground heat pumps"),
    NAMES["by-district-heat"]: N_("District heat"),
}
_AGE_CLASS = re.compile(r"(.+?)-(?:to-(\d{4})|from-(\d{4})|(\d{4})-(\d{4}))")


def _plain_name(key: str, year: int) -> Message | None:
    if key in NAMES:
        return message(NAMES[key], year=year)
    if not (found := _AGE_CLASS.fullmatch(key)) or found[1] not in NAMES:
        return None
    buildings, until, since, first, last = message(NAMES[found[1]], year=year), *found.groups()[1:]
    if until:
        return message(N_("{buildings} to {year}"), buildings=buildings, year=until)
    if since:
        return message(N_("{buildings} from {year}"), buildings=buildings, year=since)
    return message(N_("{buildings} {first}-{last}"), buildings=buildings, first=first, last=last)


def default_name(key: RowKey) -> Message | None:
    """What we call the row, apart from any district or building before it. None for a key that is not known."""
    name = _plain_name(key.name or key.entry, key.year)
    if name and key.today:
        name = message(N_("{plant} (today)"), plant=name)
    if name and key.number:
        name = numbered(name, key.number)
    return name


def english_name(key: RowKey) -> str:
    """The default name as it stands in a workbook, after its place, whatever the language in use."""
    if (name := default_name(key)) is None:
        raise KeyError(key.name or key.entry)
    return in_english(placed(key.place, name) if key.place else name)


def numbered(name: Message, number: int) -> Message:
    """A name that is told from an earlier one by a number."""
    return message(N_("{name} {number}"), name=name, number=number)


def placed(place: str | Message, name: str | Message) -> Message:
    """A row's name after that of its district or building."""
    return message(N_("{place}: {name}"), place=place, name=name)


def source_name(source: str) -> Message | str:
    """A source's name, to fill a blank. One that is not one of ours stays in its own words."""
    return message(SOURCES[source]) if source in SOURCES else source


def from_source(source: str) -> Message:
    """The sentence that credits a source."""
    return message(N_("From {source}."), source=source_name(source))
