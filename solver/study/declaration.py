"""The one declaration of the workbook. The reader, the checks, the templates and the reference page follow it."""

import copyreg
from dataclasses import dataclass, replace
from typing import Any

from solver.tables import limits
from solver.tables.columns import REQUIRED, Column, Profile, Sheet, cell, choice, columns_of, number, text, year
from solver.text.names import squash

# One line a column, however long.
# ruff: noqa: E501, RUF009
# fmt: off

BASE = "Base"  # the study itself, among its scenarios and futures
EVERY = "*"  # in a change, all rows or periods; in Heating, all districts
ELECTRICITY = "electricity"
DISTRICT_HEAT = "district heat"
NETWORK_TEMPERATURE = "Network temperature"  # the profile that Winter and Summer supply make
CHP_TYPES = ("CHP", "extraction CHP")
ALL_MONTHS = frozenset(range(1, 13))
_POWER_PRICE = (0.5, 3000.0)

_NAME = text("Name", REQUIRED, "A name of your choice, used once in this sheet.", fixed=True)
_LIFE = number("Life", "years", None, "Years until the investment must be made again.", low=0.5, high=500, derived="the project life", fixed=True)
_DECISION = choice("Decision", ("optimise", "forbid", "force"), "optimise", "optimise: the model decides. forbid: nothing new. force: take it, or build Max new size.", fixed=True)
_MONTH = Column("Month", "month", "Each month once, in any order.", REQUIRED)
_MONTHS = Column("Months", "months", "Such as Nov-Mar, or Nov-Feb, Apr.", ALL_MONTHS, derived="all")
_OUTDOOR = number("Outdoor temperature", "°C", None, "Mean outdoor temperature. Needed with Buildings or Districts.", low=-80, high=60)
_FIRST_YEAR = year("First year", "Nothing new in a stage that starts before this year.", derived="the first", since=2, group="Years and grants")
_LAST_YEAR = year("Last year", "The existing Size serves the stages that start in or before this year.", since=2, group="Years and grants")
_GRANT = number("Grant", "%", 0, "The share of the first purchase that others pay. Renewals get none.", high=100, usual=(1.01, 100), since=2, group="Years and grants")
_PACE = number("Pace", "%/year", None, "The most of the area that can be done in a year. Needs a Max share.", high=100, derived="any", usual=(0.2, 100), since=2, fixed=True, group="Years and grants")
_SOURCE = number("Source temperature", "°C", None, "In place of Efficiency: what a heat pump takes its heat from. Outdoor temperature may be named.", low=-80, high=200, profile=True, since=2, group="Heat pumps")
_SUPPLY = number("Supply temperature", "°C", None, "In place of Efficiency: what a heat pump delivers.", low=0, high=250, profile=True, since=2, group="Heat pumps")
_CARNOT = number("Carnot share", "%", 50, "How near a heat pump comes to the ideal COP between those two temperatures.", low=1, high=100, usual=(20, 80), since=2, group="Heat pumps")
_LAST_PURCHASE = year("Last purchase", "Nothing is bought after this year, first or again.", since=3, group="Years and grants")
_KEY = text("Key", "", "The catalogue entry that the row came from. It changes no result.", since=3, fixed=True, hidden=True)


def _yes_no(name: str, about: str, since: int = 2, **more: Any) -> Column:
    return choice(name, ("no", "yes"), "no", about, since=since, **more)


class Equipment:
    """A row with a size that exists, and that can be added to. Its dataclass declares those of these that it offers."""

    name: str
    size: float = 0.0
    investment: float | None = None  # per thousandth of the size's unit: per kW, or per kWh
    fixed_investment: float = 0.0
    min_new_size: float = 0.0
    max_new_size: float | None = None
    upkeep: float = 0.0
    life: float | None = None
    decision: str = "optimise"
    first_year: float | None = None
    last_year: float | None = None
    last_purchase: float | None = None
    may_close: str = "no"
    grant: float = 0.0


@dataclass(frozen=True, kw_only=True)
class Settings:
    """The sheet Settings: what holds for the whole study."""
    format_version: float = cell(number("Format version", "", 1, "The layout of this workbook. Leave it as it is.", low=1, fixed=True))
    name: str = cell(text("Study name", "", "Shown on the results and the report."))
    currency: str = cell(text("Currency", "", "Such as SEK or EUR. ¤ in a header stands for it. All money is in real terms, without inflation.", derived="the one in the headers", fixed=True))
    discount_rate: float = cell(number("Discount rate", "%", REQUIRED, "Real rate: type 5 for 5%. May be 0.", high=100, usual=(0.2, 20), fixed=True))
    project_life: float = cell(number("Project life", "years", REQUIRED, "The years over which costs are added up.", low=1, high=200, fixed=True))
    resolution: str = cell(choice("Time resolution", ("segments", "hourly"), "segments", "segments: figures by month and tariff period. hourly: the sheet Hourly instead.", fixed=True))
    stages: tuple[int, ...] = cell(Column("Stages", "years", "The years in which the plan may build, such as 2026, 2030, 2035. The project starts in the first.", (), derived="one stage", since=2, fixed=True))
    heat_balance: str = cell(choice("Heat balance", ("period", "month"), "period", "period: heat must match the load in each tariff period. month: only over each month, which amounts to a free month-long store. Segments only.", group="Heat network"))
    heat_dumping: str = cell(choice("Heat dumping", ("no", "yes"), "no", "yes lets plants make more heat than the load, and cool the rest away.", group="Heat network"))
    indoor: float = cell(number("Indoor temperature", "°C", 21, "Buildings need heat when it is colder than this outdoors.", low=0, high=40, group="Weather"))
    design_outdoor: float = cell(number("Design outdoor temperature", "°C", -14, "The cold spell that plant is sized for.", low=-80, high=40, group="Weather"))
    hot_water: float = cell(number("Hot water", "GWh/year", 0, "Used only in months whose heat load is left blank.", group="Weather"))
    heat_peak: float | None = cell(number("Heat peak", "MW", None, "Heat load at the design temperature, which the plants must be able to cover."))
    heating_limit: float | None = cell(number("Heating limit", "°C", None, "Buildings need no heat at and above this outdoor temperature.", low=-20, high=40, usual=(8, 22), since=2))
    import_limit: float | None = cell(number("Import limit", "MW", None, "The most electricity that can be bought at once.", group="Grid limits"))
    export_limit: float = cell(number("Export limit", "MW", 0, "The most electricity that can be sold at once.", group="Grid limits"))
    grid_fee: float | Profile = cell(number("Grid fee", "¤/MWh", 0, "Fees and taxes per MWh of electricity bought, on top of the price.", signed=True, profile=True, usual=(0.1, 1000)))
    grid_co2: float | Profile = cell(number("Grid CO2", "kg/MWh", 0, "Per MWh of electricity bought. Exports earn no credit.", high=1e4, profile=True, usual=(1.5, 1500)))
    co2_price: float = cell(number("CO2 price", "¤/t", 0, "Paid on every tonne, from fuel and from bought electricity.", high=1e8, usual=(0.3, 3000)))
    co2_cap: float | None = cell(number("CO2 cap", "t/year", None, "The most CO2 that the plan may emit in a year.", signed=True, group="Targets"))
    solver: str = cell(choice("Solver", ("auto", "CBC", "HiGHS"), "auto", "auto is CBC for segments, and HiGHS for hourly studies and those with over 20 pipes.", group="Solving"))
    gap: float | None = cell(number("Gap", "%", None, "Stop when the plan is proven to be this close to the cheapest possible.", high=100, derived="0.001 for segments, 0.5 for hourly", group="Solving"))
    time_limit: float = cell(number("Time limit", "s", 600, "Stop after this long, with the best plan so far.", low=0.001, high=1e7, group="Solving"))
    time_zone: str = cell(text("Time zone", "", "The clock of the Hourly sheet, such as Europe/Stockholm or UTC+1. Imported series are moved onto it.", group="Hourly studies"))
    holidays: str = cell(text("Holidays", "", "For Period rules: a country code such as SE or DE-BY, dates such as 24 Dec, or both, with commas between.", group="Hourly studies"))
    investment_limit: float | None = cell(number("Investment limit", "¤", None, "The most that can be invested at one stage's start, after grants and Avoided cost.", high=1e14, since=2, group="Targets"))
    renewable_target: float = cell(number("Renewable target", "%", 0, "The least renewable share of the network's heat, by the plants' column Renewable.", high=100, usual=(1.01, 100), since=2, group="Targets"))
    spare_plant: str = cell(_yes_no("Spare plant", "yes: the Heat peak must be met with any one unit out.", group="Heat network"))
    hourly_sheet: str = cell(text("Hourly sheet", "", "The sheet that holds the hours, such as Hourly 2022. For the Outlook and scenarios to change.", derived="Hourly", since=2, group="Hourly studies"))
    compare_with: str = cell(text("Compare with", "", "The scenario that stands for doing nothing.", derived="today's system, replaced like for like as it wears out", since=2, fixed=True, group="Comparing plans"))
    commit_until: float | None = cell(year("Commit until", "One plan for many futures: stages that start after this year may choose differently in each.", derived="the end", since=2, group="Comparing plans"))
    caution: float = cell(number("Caution", "%", 0, "One plan for many futures: the weight of the dearest future, against the expected cost.", high=100, usual=(1.01, 100), since=2, fixed=True, group="Comparing plans"))
    household_grid_fee: float | Profile | None = cell(number("Household grid fee", "¤/MWh", None, "The districts buy their own electricity, at the price plus this in place of Grid fee.", signed=True, profile=True, derived="they draw on the town's electricity", usual=(0.1, 1000), since=3))
    co2_price_on_electricity: str = cell(choice("CO2 price on electricity", ("yes", "no"), "yes", "no: the prices of electricity hold the CO2 price already. Grid CO2 still counts as emitted.", since=3))
    export_co2: float | Profile = cell(number("Export CO2", "kg/MWh", 0, "What exported electricity saves elsewhere. It is shown beside the town's CO2, and changes no choice.", high=1e4, profile=True, usual=(1.5, 1500), since=3, group="Grid limits"))
    residual_value: str = cell(choice("Residual value", ("straight line", "annuity"), "straight line", "How the unused life of an investment is credited at the end. annuity judges a late investment as an early one.", since=3, fixed=True))
    winter_supply: float | None = cell(number("Winter supply", "°C", None, "The network's temperature at the design temperature. It makes the profile Network temperature, for a heat pump's Supply temperature.", high=250, usual=(25, 160), since=3, group="Heat network"))
    summer_supply: float | None = cell(number("Summer supply", "°C", None, "The network's temperature at and above the Heating limit.", high=250, derived="Winter supply", usual=(25, 160), since=3, group="Heat network"))
    heat_tariff: float | None = cell(number("Heat tariff", "¤/MWh", None, "The utility's price of district heat, without VAT. It changes no plan.", derived="what covers the utility's cost", usual=(5, 600), since=3, group="Who pays"))
    capacity_tariff: float = cell(number("Capacity tariff", "¤/kW/year", 0, "The utility's yearly charge per kW of design load, without VAT. It changes no plan.", high=1e8, usual=(1, 500), since=3, group="Who pays"))
    connection_charge: float = cell(number("Connection charge", "¤/kW", 0, "What a new customer pays the utility once, per kW of design load, without VAT. It changes no plan.", high=1e9, usual=(5, 2000), since=3, group="Who pays"))
    vat: float = cell(number("VAT", "%", 0, "Added to a household's bill. Give all other prices without it. It changes no plan.", high=100, usual=(1.01, 40), since=3, group="Who pays"))
    home_heat_use: float = cell(number("Home heat use", "MWh/year", 15, "The heat that a typical home uses, hot water included. 15 is an assumption of ours. It changes no plan.", low=0.1, high=1e5, usual=(1, 500), since=3, group="Who pays"))
    co2_weight: float = 0.0  # no cell: a price on every tonne, which an analysis adds to find cleaner plans


@dataclass(frozen=True, kw_only=True)
class DemandCharge:
    """A row of Demand charges: a price on the highest purchase of electricity."""
    name: str = cell(_NAME)
    months: frozenset[int] = cell(_MONTHS)
    periods: str = cell(text("Periods", "", "The tariff periods that count, with commas between.", derived="all"))
    charge: float = cell(number("Charge", "¤/kW", REQUIRED, "Per kW of the highest purchase, each time it is billed.", high=1e8, usual=(0.1, 1000)))
    billed: str = cell(choice("Billed", ("yearly", "monthly"), "yearly", "yearly: once, on the highest of all its months. monthly: each month on its own."))


@dataclass(frozen=True, kw_only=True)
class Fuel:
    """A row of Fuels."""
    name: str = cell(_NAME)
    price: float | Profile = cell(number("Price", "¤/MWh", REQUIRED, "Per MWh of fuel (lower heating value). Negative for a gate fee.", signed=True, profile=True, usual=(0.2, 2000)))
    co2: float = cell(number("CO2", "kg/MWh", 0, "Per MWh of fuel.", signed=True, high=1e4, usual=(1.5, 1500)))
    min_use: float | None = cell(number("Min use", "GWh/year", None, "The least that must be burnt in a year, as under a contract.", since=2, group="Yearly limits"))
    max_use: float | None = cell(number("Max use", "GWh/year", None, "The most that can be had in a year.", since=2, group="Yearly limits"))
    key: str = cell(_KEY)


@dataclass(frozen=True, kw_only=True)
class Plant(Equipment):
    """A row of Plants: what exists of it today, and what may be built."""
    name: str = cell(_NAME)
    type: str = cell(choice("Type", ("boiler", "heat pump", "heat source", "CHP", "extraction CHP", "generator"), REQUIRED, "Main output: heat for boiler, heat pump and heat source; electricity for the rest.", fixed=True))
    fuel: str = cell(text("Fuel", "", "A name from Fuels, or electricity. No fuel costs nothing.", fixed=True))
    size: float = cell(number("Size", "MW", 0, "Main output that you have today. It is paid for, and lasts unless it has a Last year.", usual=(0, 20_000), fixed=True))
    efficiency: float | Profile = cell(number("Efficiency", "", 1, "Heat plus electricity out, per fuel in; or a heat pump's COP.", low=0.01, high=15, profile=True))
    running_cost: float | Profile = cell(number("Running cost", "¤/MWh", 0, "Per MWh of main output, fuel not included.", signed=True, profile=True, usual=(0.01, 500)))
    availability: float | Profile = cell(number("Availability", "", 1, "The share of the size that can be used, 0 to 1. A heat pump may reach a little more.", high=2, profile=True, group="Part load"))
    minimum_load: float = cell(number("Minimum load", "%", 0, "The plant is off, or runs at this share of its size or more.", high=100, usual=(1, 100), group="Part load"))
    heat_per_electricity: float | None = cell(number("Heat per electricity", "", None, "CHP only: MWh of heat with each MWh of electricity; the most, if it is an extraction CHP.", high=100, types=CHP_TYPES, group="CHP"))
    start_cost: float = cell(number("Start cost", "¤", 0, "Per start. Hourly studies only, and needs a Minimum load.", group="Starts and ramps"))
    investment: float | None = cell(number("Investment", "¤/kW", None, "Per kW of new main output. Without it, the plant cannot grow.", high=1e9, usual=(8, 40_000)))
    upkeep: float = cell(number("Upkeep", "¤/kW/year", 0, "Per kW of main output, old and new.", high=1e8, usual=(0.1, 1500), group="Costs and limits"))
    heat_tax: float = cell(number("Heat tax", "¤/MWh", 0, "Per MWh of heat made.", signed=True, usual=(0.1, 500), group="Costs and limits"))
    fixed_investment: float = cell(number("Fixed investment", "¤", 0, "Paid at each purchase of any size.", high=1e13, group="Costs and limits"))
    max_new_size: float | None = cell(number("Max new size", "MW", None, "Of main output. Needed to grow with a Minimum load or Fixed investment, or if forced.", fixed=True, group="Costs and limits"))
    min_new_size: float = cell(number("Min new size", "MW", 0, "A purchase is of nothing, or of at least this. Needs Max new size.", since=2, fixed=True, group="Costs and limits"))
    life: float | None = cell(_LIFE)
    decision: str = cell(replace(_DECISION, group="Costs and limits"))
    first_year: float | None = cell(_FIRST_YEAR)
    last_year: float | None = cell(_LAST_YEAR)
    may_close: str = cell(_yes_no("May close", "yes: the plan may close the existing Size, whole and for good, to save its Upkeep.", fixed=True, group="Years and grants"))
    grant: float = cell(_GRANT)
    power_loss: float | None = cell(number("Power loss", "", None, "Extraction CHP: MWh of electricity lost for each MWh of heat taken, about 0.15.", high=1, since=2, types=("extraction CHP",), group="CHP"))
    bypass: str = cell(_yes_no("Bypass", "yes: any of a CHP's electricity may be made as heat instead.", types=CHP_TYPES, group="CHP"))
    part_load_efficiency: float | None = cell(number("Efficiency at minimum load", "", None, "Fuel use lies on a straight line from here to full load.", low=0.01, high=15, derived="Efficiency", since=2, group="Part load"))
    minimum_run: float = cell(number("Minimum run", "h", 0, "The least time on after a start. Hourly studies only, and needs a Minimum load.", high=744, since=2, group="Starts and ramps"))
    minimum_stop: float = cell(number("Minimum stop", "h", 0, "The least time off after a stop. Hourly studies only, and needs a Minimum load.", high=744, since=2, group="Starts and ramps"))
    ramp: float | None = cell(number("Ramp", "%/h", None, "The most that the output can change in an hour, as a share of the size. Hourly studies only.", high=1e4, usual=(1.01, 1e4), since=2, group="Starts and ramps"))
    source_temperature: float | Profile | None = cell(replace(_SOURCE, types=("heat pump",)))
    supply_temperature: float | Profile | None = cell(replace(_SUPPLY, types=("heat pump",)))
    carnot_share: float = cell(replace(_CARNOT, types=("heat pump",)))
    bonus: float = cell(number("Bonus", "¤/MWh", 0, "A subsidy on the main output.", usual=(0.1, 1000), since=2, group="Green heat"))
    bonus_hours: float | None = cell(number("Bonus hours", "h/year", None, "The Bonus is paid on at most so many full-load hours a year.", high=8784, derived="all", since=2, group="Green heat"))
    bonus_years: float | None = cell(number("Bonus years", "years", None, "The Bonus is paid for so many years after building; on existing Size, from the start.", high=200, derived="all", since=2, group="Green heat"))
    renewable: float = cell(number("Renewable", "%", 0, "The share of its heat that counts towards the Renewable target.", high=100, usual=(1.01, 100), since=2, group="Green heat"))
    units: float = cell(number("Units", "", 1, "How many equal units the size is in. It counts only for Spare plant.", low=1, high=1000, since=2, group="Part load"))
    last_purchase: float | None = cell(_LAST_PURCHASE)
    must_run: str = cell(_yes_no("Must run", "yes: it makes all that its size and Availability allow, as collectors or waste heat that cannot be turned off.", since=3, group="Part load"))
    key: str = cell(_KEY)

    @property
    def makes_electricity(self) -> bool:
        """Whether its main output is electricity, and not heat."""
        return self.type in (*CHP_TYPES, "generator")

    @property
    def heat_per_output(self) -> float:
        """The most heat that each MW of size can make."""
        if self.type not in CHP_TYPES:
            return float(self.type != "generator")
        ratio = self.heat_per_electricity or 0.0
        return (ratio + (self.bypass == "yes")) / (1 + ratio * (self.power_loss or 0.0))


@dataclass(frozen=True, kw_only=True)
class BuildingPart:
    """A row of Buildings: one part, such as the attic, through which a building loses heat."""
    building: str = cell(text("Building", REQUIRED, "A building, a whole stock of like buildings, or a district. One row for each part."))
    heated_by: str = cell(choice("Heated by", (DISTRICT_HEAT, ELECTRICITY), "", "The same for all parts of a building, so once is enough. Blank for a district."))
    part: str = cell(text("Part", REQUIRED, "Such as Attic, Wall, Windows or Ventilation."))
    area: float | None = cell(number("Area", "m²", None, "The whole area of this part.", high=1e10))
    u_value: float | None = cell(number("U-value", "W/m²K", None, "Today's heat loss per m² and degree.", low=0.001, high=20))
    loss: float | None = cell(number("Loss", "MW/K", None, "Instead of Area and U-value, for ventilation and the like."))
    key: str = cell(_KEY)

    @property
    def loss_mw_per_k(self) -> float:
        """Its Loss, or else Area times U-value."""
        return self.loss if self.loss is not None else (self.area or 0.0) * (self.u_value or 0.0) / 1e6


@dataclass(frozen=True, kw_only=True)
class Retrofit:
    """A row of Retrofits: insulation or a replacement for one building part."""
    name: str = cell(_NAME)
    building: str = cell(text("Building", REQUIRED, "A building from Buildings.", fixed=True))
    part: str = cell(text("Part", REQUIRED, "One of its parts that has an Area and a U-value.", fixed=True))
    setup_cost: float = cell(number("Setup cost", "¤/m²", 0, "Scaffolding and the like, per m² of the part.", high=1e8, group="Costs and limits"))
    cost: float = cell(number("Cost", "¤/m²", REQUIRED, "Per m² of the part, whatever the thickness.", high=1e8, usual=(0.6, 10_000)))
    avoided_cost: float = cell(number("Avoided cost", "¤/m²", 0, "What would be spent anyway, such as on new ordinary windows.", high=1e8, group="Costs and limits"))
    new_u_value: float | None = cell(number("New U-value", "W/m²K", None, "For a replacement. Leave it blank for insulation.", low=0.001, high=20, fixed=True))
    cost_per_metre: float | None = cell(number("Cost per metre", "¤/m³", None, "Insulation: per m² of the part and metre of thickness.", high=1e9, usual=(1, 20_000)))
    step: float | None = cell(number("Step", "m", None, "Insulation: thicknesses are tried in steps of this.", low=1e-4, high=3, fixed=True))
    max_thickness: float | None = cell(number("Max thickness", "m", None, "Insulation: the thickest to try.", low=1e-4, high=3, fixed=True))
    conductivity: float | None = cell(number("Conductivity", "W/mK", None, "Insulation: of the new material, about 0.04 for mineral wool.", low=1e-3, high=3, fixed=True))
    max_share: float | None = cell(number("Max share", "%", None, "Lets any share of the area be done, up to this.", high=100, derived="all or nothing", usual=(1.01, 100), fixed=True, group="Costs and limits"))
    life: float | None = cell(_LIFE)
    decision: str = cell(replace(_DECISION, group="Costs and limits"))
    first_year: float | None = cell(_FIRST_YEAR)
    pace: float | None = cell(_PACE)
    grant: float = cell(_GRANT)
    key: str = cell(_KEY)


@dataclass(frozen=True, kw_only=True)
class Store(Equipment):
    """A row of Storage."""
    name: str = cell(_NAME)
    serves: str = cell(choice("Serves", ("heat", ELECTRICITY, "electric heating"), REQUIRED, "heat: a tank. electricity: a battery. electric heating: night stores in electrically heated buildings.", fixed=True))
    size: float = cell(number("Size", "MWh", 0, "What you have today. It is paid for, and lasts unless it has a Last year.", fixed=True))
    investment: float | None = cell(number("Investment", "¤/kWh", None, "Per kWh of new size. Without it, the store cannot grow.", high=1e9, usual=(0.05, 5000)))
    max_new_size: float | None = cell(number("Max new size", "MWh", None, "The most that can be built. Needed if forced.", fixed=True, group="Costs and limits"))
    efficiency: float = cell(number("Efficiency", "", 1, "Energy out per energy in, 0 to 1.", low=0.01, high=1))
    loss: float = cell(number("Loss", "%/h", 0, "Share of the content lost each hour. Hourly studies and seasonal stores only.", high=100, group="Seasonal stores"))
    hours_to_fill: float = cell(number("Hours to fill", "h", 1, "Size ÷ this is the most MW in or out.", low=0.01, high=1e5))
    running_cost: float = cell(number("Running cost", "¤/MWh", 0, "Per MWh discharged.", usual=(0.01, 500), group="Costs and limits"))
    life: float | None = cell(_LIFE)
    decision: str = cell(replace(_DECISION, group="Costs and limits"))
    cycle: str = cell(choice("Cycle", ("daily", "seasonal"), "daily", "seasonal: it carries energy from month to month, as a pit does. In hourly studies every store can.", since=2, group="Seasonal stores"))
    upkeep: float = cell(number("Upkeep", "¤/kWh/year", 0, "Per kWh of size, old and new.", high=1e8, since=2, group="Costs and limits"))
    first_year: float | None = cell(_FIRST_YEAR)
    last_year: float | None = cell(_LAST_YEAR)
    grant: float = cell(_GRANT)
    last_purchase: float | None = cell(_LAST_PURCHASE)
    fixed_investment: float = cell(number("Fixed investment", "¤", 0, "Paid at each purchase of any size. Needs Max new size.", high=1e13, since=3, group="Costs and limits"))
    min_new_size: float = cell(number("Min new size", "MWh", 0, "A purchase is of nothing, or of at least this. Needs Max new size.", since=3, fixed=True, group="Costs and limits"))
    key: str = cell(_KEY)


@dataclass(frozen=True, kw_only=True)
class District:
    """A row of Districts: an area whose heating is still to be chosen."""
    name: str = cell(_NAME)
    heat_use: float = cell(number("Heat use", "GWh/year", REQUIRED, "Heat that its buildings use in a year, hot water included. It is not part of Heat load or Electric load.", usual=(0.001, 5000)))
    hot_water: float = cell(number("Hot water", "%", 15, "The share of the Heat use that does not follow the weather.", high=100, usual=(1.01, 100)))
    first_year: float | None = cell(year("First year", "A new area has no load in a stage that starts before this year.", derived="the first"))
    fed_by: str = cell(text("Fed by", "", "The pipe that brings it district heat: a name from Pipes.", since=3, fixed=True, group="Pipes and buildings"))
    buildings: float | None = cell(number("Buildings", "", None, "How many buildings it has, for the results.", high=1e7, since=3, group="Pipes and buildings"))


@dataclass(frozen=True, kw_only=True)
class Heating:
    """A row of Heating: one way to heat one district."""
    name: str = cell(replace(_NAME, about="A way to heat the district, such as Gas boilers, Network or Heat pumps."))
    district: str = cell(text("District", REQUIRED, "A name from Districts, or * for all. A district's own row of the same Name then overrides single cells.", fixed=True))
    fuel: str = cell(text("Fuel", REQUIRED, "district heat, electricity, or a name from Fuels.", fixed=True))
    efficiency: float | Profile = cell(number("Efficiency", "", 1, "Heat out per fuel in, or a COP. For district heat, what the pipes do not lose.", low=0.01, high=15, profile=True))
    today: float = cell(number("Today", "%", 0, "The share of the district that is heated this way today.", high=100, fixed=True))
    last_year: float | None = cell(year("Last year", "Today's share wears out evenly, and is gone after this year."))
    running_cost: float = cell(number("Running cost", "¤/MWh", 0, "Per MWh of heat, fuel not included.", signed=True, usual=(0.01, 500), group="Costs and limits"))
    investment: float | None = cell(number("Investment", "¤/kW", None, "Per kW of the district's load at the design temperature. Without it, no more can be built.", high=1e9, usual=(8, 40_000)))
    fixed_investment: float = cell(number("Fixed investment", "¤", 0, "Paid once, before any is built: the mains.", high=1e13))
    upkeep: float = cell(number("Upkeep", "¤/kW/year", 0, "Per kW of design load in use.", high=1e8, usual=(0.1, 1500), group="Costs and limits"))
    life: float | None = cell(_LIFE)
    max_share: float = cell(number("Max share", "%", 100, "The most of the district that can be heated this way.", high=100, usual=(1.01, 100), fixed=True, group="Costs and limits"))
    decision: str = cell(replace(_DECISION, about="optimise: the model decides. forbid: nothing new. force: hold the share at Max share.", group="Costs and limits"))
    pace: float | None = cell(replace(_PACE, about="The most of the district that can change to it in a year."))
    first_year: float | None = cell(_FIRST_YEAR)
    grant: float = cell(_GRANT)
    source_temperature: float | Profile | None = cell(_SOURCE)
    supply_temperature: float | Profile | None = cell(_SUPPLY)
    carnot_share: float = cell(_CARNOT)
    last_purchase: float | None = cell(replace(_LAST_PURCHASE, about="Nothing but mains is bought after this year, first or again."))
    key: str = cell(_KEY)

    @property
    def option(self) -> str:
        """The way of heating alone. In changes and results, a row for every district is `District: option`."""
        return self.name.removeprefix(f"{self.district}: ")


@dataclass(frozen=True, kw_only=True)
class Pipe:
    """A row of Pipes: a trunk, or all the mains of a district."""
    name: str = cell(replace(_NAME, about="A trunk, or all the mains of a district."))
    fed_by: str = cell(text("Fed by", "", "The pipe that brings it its heat.", derived="the plant", fixed=True))
    length: float = cell(number("Length", "m", REQUIRED, "Of trench, which holds both supply and return.", high=1e8, fixed=True))
    size: float = cell(number("Size", "MW", 0, "What it can carry today. It is paid for, and lasts unless it has a Last year.", usual=(0, 20_000), fixed=True))
    cost: float | None = cell(number("Cost", "¤/m", None, "Per metre of new pipe, whatever its size. Without it, no more can be laid.", high=1e9, usual=(20, 20_000)))
    size_cost: float = cell(number("Size cost", "¤/m/MW", 0, "Per metre and MW of new pipe, on top of the Cost.", high=1e9))
    loss: float = cell(number("Loss", "W/m", 0, "Heat that each metre of new pipe loses, all year. It does not follow the network's temperature.", high=1e4, usual=(1, 300)))
    life: float | None = cell(_LIFE)
    decision: str = cell(replace(_DECISION, about="optimise: the model decides. forbid: nothing new. force: keep a new pipe in service.", group="Costs and limits"))
    first_year: float | None = cell(_FIRST_YEAR)
    last_year: float | None = cell(_LAST_YEAR)
    grant: float = cell(_GRANT)
    key: str = cell(_KEY)


@dataclass(frozen=True, kw_only=True)
class PeriodRule:
    """A row of Period rules: the hours that belong to a tariff period."""
    period: str = cell(text("Period", REQUIRED, "Each hour gets the period of the first row that fits it."))
    months: frozenset[int] = cell(_MONTHS)
    weekdays: frozenset[int] = cell(Column("Weekdays", "weekdays", "Such as Mon-Fri.", frozenset(range(1, 8)), derived="all"))
    hours: frozenset[int] = cell(Column("Hours", "hours", "By the clock, such as 06:00-22:00.", frozenset(range(24)), derived="all"))
    holidays: str = cell(choice("Holidays", ("included", "excluded", "only"), "included", "Whether the row fits the days named by the setting Holidays."))


SETTINGS = Sheet("Settings", "What holds for the whole study: money, years, prices on top, and limits.", columns_of(Settings), layout="settings")
HOURS = Sheet("Hours", "How each month divides into tariff periods. Rename, add or remove period columns, here and in Electric load and Tariff.", (
    _MONTH,
    number("Workdays", "", None, "How many times a store can be filled and emptied in the month. With heat loads by period: its cold spells.", high=744, derived="the month's hours ÷ 24"),
), "Table 8", "segments", number("period", "h", REQUIRED, "Hours of this period in the month. May be 0.", high=8784))
ELECTRIC_LOAD = Sheet("Electric load", "The town's use of electricity, without what the plants in this study use.", (
    _MONTH,
    number("Max load", "MW", None, "The month's highest load, for demand charges and the import limit."),
    number("Temperature at max load", "°C", None, "Decides how much a retrofit lowers that peak.", low=-80, high=60, derived="the design temperature"),
), "Table 1", "segments", number("period", "GWh", REQUIRED, "Electricity used in this period of the month."))
TARIFF = Sheet("Tariff", "The price of bought electricity.", (_MONTH,),
    "Table 2", "segments", number("period", "¤/kWh", REQUIRED, "Per kWh bought in this period.", signed=True, usual=(_POWER_PRICE[0] / 1000, _POWER_PRICE[1] / 1000)))
EXPORT_PRICE = Sheet("Export price", "The price of sold electricity. It counts only if the Export limit is above 0.", (_MONTH,),
    "", "segments", number("period", "¤/kWh", 0, "Per kWh sold in this period.", signed=True, usual=(_POWER_PRICE[0] / 1000, _POWER_PRICE[1] / 1000)))
PERIOD_LOAD = number("period", "GWh", None, "In place of Heat: that of this period of the month, such as its cold days.", since=3)
PERIOD_TEMPERATURE = replace(_OUTDOOR, name="period temperature", about="Mean outdoor temperature in this period.", derived="the month's", since=3)
HEAT_LOAD = Sheet("Heat load", "The heat that the district-heating plants must deliver.", (
    _MONTH,
    number("Heat", "GWh", None, "Heat sent out in the month, network losses included.", derived="worked out from Buildings and Hot water"),
    _OUTDOOR,
), "Table 4", "segments", by_period=(PERIOD_LOAD, PERIOD_TEMPERATURE))
PROFILES = Sheet("Profiles", "Values that change by month, such as a COP or a gas price. Name a column, then type that name in Fuels or Plants.", (_MONTH,), "", "segments", profiles=True)
HOURLY = Sheet("Hourly", "One row for each real hour, in order. Replaces the monthly sheets when Time resolution is hourly. Further columns are profiles.", (
    Column("Time", "time", "The start of the hour.", REQUIRED),
    text("Period", "", "Tariff period, for demand charges that name one.", derived="from Period rules"),
    number("Heat", "MW", 0, "Mean district-heating load."),
    number("Electricity", "MW", 0, "Mean electric load, without the plants' own use."),
    _OUTDOOR,
    number("Price", "¤/MWh", 0, "Per MWh of electricity bought.", signed=True, usual=_POWER_PRICE),
    number("Export price", "¤/MWh", 0, "Per MWh of electricity sold.", signed=True, usual=_POWER_PRICE),
), "", "hourly", profiles=True, spans=("hour",))
PERIOD_RULES = Sheet("Period rules", "Tariff periods by rule, for the Period column of Hourly. End with a row that has only a Period, for all other hours.", columns_of(PeriodRule), "", "hourly", layout="rules")
DEMAND_CHARGES = Sheet("Demand charges", "Charges on the highest purchase of electricity.", columns_of(DemandCharge), "eq. 9", record=DemandCharge, spans=("year", "month"), lone_names="kept among rows")
FUELS = Sheet("Fuels", "What the plants burn. Electricity needs no row.", columns_of(Fuel), "Table 5", record=Fuel, lone_names="kept")
PLANTS = Sheet("Plants", "One row for each plant. Give a Size for what you have, and an Investment for what you could build.", columns_of(Plant), "Table 5", record=Plant)
BUILDINGS = Sheet("Buildings", "Where the buildings lose heat: attics, walls, windows and ventilation.", tuple(replace(each, fixed=True) for each in columns_of(BuildingPart)), "Table 3", record=BuildingPart, second_key="Part", most_rows=limits.DISTRICT_ROWS)
RETROFITS = Sheet("Retrofits", "Insulation and replacements to consider. Fill in New U-value, or the four insulation columns.", columns_of(Retrofit), "Table 6", record=Retrofit, most_rows=limits.DISTRICT_ROWS)
STORAGE = Sheet("Storage", "Tanks, pits and batteries. Give a Size for what you have, and an Investment for what you could build.", columns_of(Store), "eqs. 32-35", record=Store)
DISTRICTS = Sheet("Districts", "Areas whose heating is still to be chosen. A table from a GIS may be pasted with all its columns.", columns_of(District), record=District, since=2, pasted=True, lone_names="kept among rows", most_rows=limits.DISTRICTS)
HEATING = Sheet("Heating", "How each district is heated today, and how it could be. A cell may name a column of Districts, to take each district's own figure.", columns_of(Heating), record=Heating, since=2, most_rows=limits.DISTRICT_ROWS)
PIPES = Sheet("Pipes", "The pipes that bring district heat to the districts, as a tree that starts at the plant.", columns_of(Pipe), record=Pipe, since=3, most_rows=limits.DISTRICT_ROWS)
_TARGET = (
    Column("Sheet", "raw", "The sheet to change.", REQUIRED),
    Column("Row", "raw", "A Name, a month, Building: Part, a setting, or * for all rows.", REQUIRED),
    Column("Column", "raw", "The column to change. Blank for a setting."),
)
OUTLOOK = Sheet("Outlook", "How prices, costs, loads and limits move over the years. Add a column for any year; a row holds numbers, factors such as *1.2, or text.", (
    Column("Name", "raw", "A name of your choice."), *_TARGET, _KEY,
), layout="changes", since=2, years=True, most_rows=limits.SCENARIO_ROWS)
SCENARIOS = Sheet("Scenarios", "Variants to solve beside the study. One change a row; rows with the same Scenario belong together.", (
    Column("Scenario", "raw", "A name of your choice.", derived="the one above"),
    *_TARGET,
    Column("Value", "raw", "The new value in the unit of that column, or *1.2 to scale it.", derived="clear the cell"),
), layout="changes", most_rows=limits.SCENARIO_ROWS)
FUTURES = Sheet("Futures", "The scenarios that one plan must serve, and how likely each is.", (
    text("Scenario", REQUIRED, "A name from Scenarios, or Base for the study itself."),
    number("Probability", "%", REQUIRED, "They add up to 100.", high=100),
), since=2, lone_names="kept")
# fmt: on

SHEETS = (
    SETTINGS, HOURS, ELECTRIC_LOAD, TARIFF, EXPORT_PRICE, DEMAND_CHARGES, HEAT_LOAD, FUELS, PLANTS,
    BUILDINGS, RETROFITS, STORAGE, DISTRICTS, HEATING, PIPES, PROFILES, HOURLY, PERIOD_RULES, OUTLOOK, SCENARIOS,
    FUTURES,
)  # fmt: skip
VARIANTS = (SCENARIOS, FUTURES)  # the study itself is solved without them


def sheet_named(name: str) -> Sheet | None:
    """The declared sheet of this name, however it is spaced or capitalised, or None."""
    return next((sheet for sheet in SHEETS if squash(sheet.name) == squash(name)), None)


# Sheets are compared by identity, so a pickled one must come back as the declared one.
copyreg.pickle(Sheet, lambda sheet: (sheet_named, (sheet.name,)))  # type: ignore[arg-type, return-value]
