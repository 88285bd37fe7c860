"""How each kind of warning about the inputs reads. When each is given is tested in tests/study."""

import re

import openpyxl
import pytest

from solver import read_study
from solver.report.paper.choices import ReportChoices
from solver.study.checks.review import all_problems
from solver.tables import limits
from solver.warning_kinds import Kind
from solver.workbook.inputs.report_choices import save_choices
from solver.workbook.inputs.report_sheet import read_choices
from tests.district_studies import boilers, district, network
from tests.model.test_pipes import pipe, piped
from tests.study.test_heating_supply import losing_gas
from tests.study.test_limits_of_size import many_scenarios
from tests.study.test_misread import districts
from tests.study.test_plausibility import GAS, sensible, with_districts
from tests.support import book_of, course, hourly, monthly, row, write

TOWN, V2 = sensible(), {"Format version": 2}
SUN = row("Sun", Type="heat source", Size=9)
PERIODS = [row(Period="High", Hours="00-01"), row(Period="Low", Hours="all")]


def warning_of(folder, kind, sheets, edits):
    """Sheets without Settings replace those of TOWN. `edits` are cells to set, or changes parted by semicolons."""
    book = book_of(sheets if "Settings" in sheets else TOWN | sheets)
    changes = edits.split("; ") if isinstance(edits, str) else []
    for place, value in () if changes else edits.items():
        book[place.split("!")[0]][place.split("!")[1]] = value
    book.save(folder / "study.xlsx")
    (warning,) = (each for each in all_problems(read_study(folder / "study.xlsx", changes)) if each.kind is kind)
    return warning


# In the order of `Kind`. One kind may have several sentences.
WORDED = [
    (Kind.ROW_LEFT_OUT, {}, {"Plants!A6": "Spare"},
     'Plants!A6: "Spare" has nothing else in its row, so it is left out.'),
    (Kind.OWN_COLUMN, {}, {"Fuels!C1": "Lorries", "Fuels!C2": 4}, 'Fuels!C1: The column "Lorries" is not used.'),
    (Kind.NO_HEADER, {}, {"Fuels!C2": 4}, "Fuels!C1: This column has numbers but no header, so it is not used."),
    (Kind.MISNAMED_COLUMN, {}, {"Retrofits!I1": "Min share", "Retrofits!I2": 5},
     'Retrofits!I1: Retrofits has "Max share", but no column "Min share", so this one is not used.'),
    (Kind.MISNAMED_SHEET, {"Retrofits": [], "Measures": TOWN["Retrofits"]}, {},
     'Measures!A1: This sheet has the columns of Retrofits, but is not read unless it is named "Retrofits".'),
    (Kind.OWN_SETTING, {}, {"Settings!A8": "Author", "Settings!B8": "Kim"},
     'Settings!A8: There is no setting "Author".'),
    (Kind.OWN_SETTING, {}, {"Settings!A8": "Name", "Settings!B8": "Lindvik"},
     'Settings!A8: There is no setting "Name". Did you mean "Study name"?'),
    (Kind.NEWER_FORMAT, {}, {"Storage!E1": "Min new size", "Storage!E2": 50},
     'Storage!E1: The column "Min new size" is taken to be your own, and is not read, because the workbook has '
     "format version 2. If it is meant for heatplan, set Format version to 3 in Settings. Upgrading the workbook "
     "then adds the other new columns."),
    (Kind.NOT_A_PERIOD, {}, {"Tariff!D1": "Peak", "Tariff!D2": 1},
     'Tariff!D1: "Peak" is not a period in Hours, so it is not used.'),
    (Kind.UNUSED_PROFILE, {"Profiles": monthly(Wind=1)}, {},
     'Profiles!B1: Nothing uses the profile "Wind". To use it, type its name in Fuels or Plants.'),
    (Kind.SECOND_VALUE, {}, {"Settings!C4": 6},
     'Settings!C4: Discount rate takes one value, so "6" beside it is not read.'),
    (Kind.NAMESAKE_COLUMN, *districts(("Mains (EUR)", 3e6), ("Mains (length)", 3600)),
     'Districts!D1: Heating names "Mains", which is taken to be "Mains (EUR)" and not "Mains (length)". Rename one '
     "to be sure."),
    (Kind.MORE_IN_COLUMN, {"Plants": [row(f"P{n}", Type="boiler", Size=9) for n in range(30)]}, {},
     "Plants!A27: Fuel has more problems from here on, which are not listed."),
    (Kind.IDLE_CELL, {}, "Fuels/Peat/Max use=5",
     'Fuels!A4: Max use of "Peat" in Fuels is not used: nothing burns this fuel.'),
    (Kind.IDLE_CELL, {}, "Plants/Wood/Life=5",
     'Plants!A2: Life of "Wood" in Plants is not used: it is the life of what is built new, and the row has no '
     "Investment. What exists today lasts the whole project, unless it has a Last year."),
    (Kind.IDLE_CELL, {}, "Plants/Wood/Ramp=20; Plants/Wood/Minimum run=4; Plants/Wood/Start cost=90",
     'Plants!A2: Start cost of "Wood" in Plants is not used: it counts only where the Time resolution is hourly, and'
     ' this study is in segments. The same goes for Minimum run of "Wood" and Ramp of "Wood".'),
    (Kind.IDLE_CELL, {}, "Plants/Peaker/Efficiency at minimum load=0.8",
     'Plants!A3: Efficiency at minimum load of "Peaker" in Plants is not used: it counts only with a Minimum load.'),
    (Kind.IDLE_CELL, {}, "Plants/Wood/Bonus hours=3000; Plants/Wood/Bonus years=9",
     'Plants!A2: Bonus hours of "Wood" in Plants is not used: the row has no Bonus. The same goes for Bonus years of'
     ' "Wood".'),
    (Kind.IDLE_CELL, {}, "Plants/Wood/Units=2",
     'Plants!A2: Units of "Wood" in Plants is not used: it counts only where the setting Spare plant is yes. For '
     "units that run on their own, give each a row."),
    (Kind.IDLE_CELL, {}, "Settings/Spare plant=yes; Settings/Heat peak=",
     "Settings!A1: Spare plant in Settings is not used: it is a rule on the Heat peak, which is blank."),
    (Kind.IDLE_CELL, {}, "Plants/Wood/Grant=30; Plants/Peaker/First year=2030; Plants/Peaker/Max new size=3",
     'Plants!A3: Max new size of "Peaker" in Plants is not used: a row can grow only if it has an Investment (which '
     'may be 0). The same goes for First year of "Peaker" and Grant of "Wood".'),
    (Kind.IDLE_CELL, {}, "Plants/Peaker/May close=yes",
     'Plants!A3: May close of "Peaker" in Plants is not used: the plant has no Upkeep, so closing it saves nothing.'),
    (Kind.IDLE_CELL, {}, "Settings/CO2 price=900",
     "Settings!A1: CO2 price in Settings is not used: no fuel in use has a CO2 factor, and there is no Grid CO2."),
    (Kind.IDLE_CELL, {}, "Settings/Hot water=20",
     "Settings!A1: Hot water in Settings is not used: it is added only in months whose Heat is blank. The Heat that "
     "you give must include it."),
    (Kind.IDLE_CELL, {}, "Settings/Caution=50",
     "Settings!A1: Caution in Settings is not used: it is for one plan for many futures, and the sheet Futures is "
     "empty."),
    (Kind.IDLE_CELL, hourly({"Heat": [5, 6]}, settings=V2, Plants=[SUN | row(Minimum_run=3)]), {},
     'Plants!D2: Minimum run of "Sun" in Plants is not used: it counts only with a Minimum load.'),
    (Kind.IDLE_ROW, {}, "Storage/Tank/Investment=",
     'Storage!A2: "Tank" in Storage is not used: the row has no Size today, and no Investment to be built with.'),
    (Kind.IDLE_ROW, {}, "Settings/Heat balance=month",
     'Storage!A2: "Tank" in Storage is not used: with the Heat balance month, heat already moves freely within each '
     "month."),
    (Kind.UNUSUAL_VALUE, {}, "Plants/Wood/Efficiency=0.1",
     'Plants!D2: Efficiency of "Wood" is 10 %, which is unusually low.'),
    (Kind.UNUSUAL_VALUE, {}, {"Fuels!B2": 0.29},
     "Fuels!B2: Price is 0.29 SEK/MWh, which is unusually low. Is the unit right?"),
    (Kind.UNUSUAL_VALUE, {}, {f"Tariff!B{line}": 950 for line in range(2, 14)},
     "Tariff!B2: Day is 950 SEK/kWh, which is unusually high. So are 11 more values in this column. Is the unit "
     "right?"),
    (Kind.UNUSUAL_VALUE, {}, {"Settings!B4": 0.04},
     "Settings!B4: Discount rate is 0.04 %, which is unusually low. For 4%, type 4."),
    (Kind.UNUSUAL_VALUE, {"Outlook": [course("Slip", GAS, {2030: 4e6})]}, {},
     "Outlook!E2: Price is 4,000,000 SEK/MWh, which is unusually high. Is the unit right? (from the Outlook's "
     '"Slip", in 2030) That is with the Outlook\'s values for 2030.'),
    (Kind.TOTAL_OR_YEARLY, {}, {"Fuels!C1": "Max use (GWh)", "Fuels!C2": 900},
     'Fuels!C2: Max use of "Chips" in Fuels holds for each year, and not for the whole project, although its unit '
     "does not say so. Divide a total by its years, and write the unit as GWh/year."),
    (Kind.SWAPPED_TEMPERATURES, {},
     "Plants/Pump/Efficiency=; Plants/Pump/Source temperature=80; Plants/Pump/Supply temperature=8",
     'Plants!A4: Source temperature of "Pump" in Plants is not below the Supply temperature, so the heat pump gets '
     "the highest COP there is. The source is what it takes heat from: are the two swapped?"),
    (Kind.HEAT_PUMP_ON_FUEL,
     districts()[0] | {"Heating": [row("Pumps", District="*", Fuel="Gas", Efficiency=3, Today=100)]}, {},
     'Heating!D2: Efficiency of "North: Pumps" in Heating is 3, which makes this a heat pump that runs on "Gas". Is '
     "that meant?"),
    (Kind.ABOVE_SIZE, {}, "Plants/Wood/Availability=1.04",
     'Plants!A2: Availability of "Wood" in Plants reaches 1.04, so the plant can make more than its Size. Check that'
     " its data sheet says so."),
    (Kind.HEAT_LOAD_SIZE, {}, "Heat load/*/Heat=*1000",
     "Heat load!B3: Heat in Heat load comes to a heat load of up to 42,411 MW, while the Heat peak is 70 MW. Check "
     "the units of both."),
    (Kind.HEAT_LOAD_SIZE, {}, "Heat load/*/Heat=*1000; Settings/Heat peak=",
     "Heat load!B3: Heat in Heat load comes to a heat load of up to 42,411 MW, while today's plants can make 78 MW. "
     "Check the units of both."),
    (Kind.HEAT_LOAD_SIZE, {}, "Plants/*/Size=*0.001; Plants/Pump/Decision=forbid",
     "Heat load!B3: Heat in Heat load comes to a heat load of up to 42.4 MW, while the plants can make at most 0.078"
     " MW. Check the units of both."),
    (Kind.LOW_HEAT_PEAK, {}, "Settings/Heat peak=30",
     "Settings!B6: Heat peak in Settings is 30 MW, below the mean load of 42.4 MW in February. It is the load in the"
     " cold spell that plant is sized for."),
    (Kind.LOW_MAX_LOAD, {}, {"Electric load!D2": 5},
     "Electric load!D2: Max load is 5 MW, below the mean load of 31.7 MW in Day."),
    (Kind.SMALL_PIPE, piped(pipe(Size=0.5), heating=(boilers(Today=50), network(Today=50))), {},
     'Pipes!D2: Size of "Mains" in Pipes is 0.5 MW, but the buildings behind it that have district heat today need '
     "0.875 MW at the design temperature. If the pipe exists, give its Size. Otherwise the plan must lay it, or heat"
     " them in another way."),
    (Kind.MAINS_TWICE, piped(pipe(), heating=(boilers(), network(Fixed_investment=1e6))), {},
     'Heating!F3: Fixed investment of "Centre: Network" in Heating is paid on top of the pipes that feed the '
     "district. If both stand for its mains, clear one."),
    (Kind.LOSS_ABOVE_LOAD, {}, {"Buildings!F3": 11},
     "Buildings!A2: The buildings heated by district heat lose 1,402.2 GWh a year, more than the whole load of 215.0"
     " GWh. Savings are capped by the load. Check the areas and U-values."),
    (Kind.HOURS_OF_MONTH, {}, {"Hours!B2": 200},
     "Hours!B2: The hours of January add up to 644, but the month has 744."),
    (Kind.STAGES_AS_NUMBER, {}, {"Settings!B7": 2026.203},
     "Settings!B7: Excel has made one number of Stages. It is read as 2026, 2030."),
    (Kind.NO_EFFICIENCY, {}, "Plants/Pump/Efficiency=",
     'Plants!D4: Efficiency of "Pump" in Plants is blank, so this heat pump runs at a COP of 1, like an electric '
     "boiler. Type its COP, such as 3."),
    (Kind.NO_FUEL, {}, {"Plants!C3": None}, "Plants!C3: This boiler has no Fuel, so it runs for free."),
    (Kind.NO_HEAT_PEAK, {}, "Settings/Heat peak=; Plants/Peaker/Size=20",
     "Settings!B6: Heat peak in Settings is blank, so plant is sized on monthly means of at most 42.4 MW, with "
     "nothing for a cold spell. Type the heat load at the design temperature."),
    (Kind.NO_HEAT_PEAK, with_districts(), "Settings/Heat peak=",
     "Settings!B6: Heat peak in Settings is blank, so districts on the network need plant only for their monthly "
     "means, and district heat looks too cheap. Type the network's load at the design temperature without them: 0 if"
     " it has none."),
    (Kind.NO_PIPE, piped(pipe(), Districts=[district(Fed_by="Mains"), district("Edge")]), {},
     'Districts!D3: Fed by of "Edge" in Districts is blank, so the district can have district heat with no pipe to '
     "pay for."),
    (Kind.NO_UNITS, {}, "Settings/Spare plant=yes",
     'Plants!A4: Units of "Pump" in Plants is blank, so under Spare plant all of this row is out at once, however '
     "much is built. Type the number of units that it would have, or 1 if that is meant."),
    (Kind.NO_HEAT_IN_MONTH, {"Buildings": [], "Retrofits": []},
     {"Heat load!B2": None, "Settings!A8": "Hot water", "Settings!B8": 9},
     "Heat load!B2: Heat is blank, and Buildings has no district-heated building to work it out from."),
    (Kind.NO_LOAD, {"Heat load": monthly(Heat=0, Outdoor_temperature=9), "Electric load": []}, {},
     "Heat load: The study has neither a heat load nor an electric load."),
    (Kind.FREE_ELECTRICITY, {"Tariff": monthly(Day=0, Night=0)}, {},
     "Tariff: The price of electricity is 0 all year."),
    (Kind.NO_EXPORT_LIMIT, {}, "Export price/*/*=0.4",
     "Settings!A1: Export limit in Settings is 0 or blank, so no electricity is sold, and the sheet Export price is "
     "not used. Type the most MW to sell."),
    (Kind.NO_EXPORT_PRICE, {}, "Settings/Export limit=5",
     "Settings!A1: Export limit in Settings lets electricity be sold, but with no Export price it earns nothing."),
    (Kind.NO_HOUSEHOLD_FEE, with_districts(), {},
     "Settings!A1: Household grid fee in Settings is blank, so the districts' electric heating gets the town's own "
     "electricity with no fee, and looks too cheap. Type the fees and taxes that households pay for each MWh. "
     "Upgrade the workbook to get that setting."),
    (Kind.SHORT_YEAR, hourly({"Heat": [1, 2]}), {},
     "Hourly!A1: These 2 hours are scaled up to stand for a year, so the result is only a trial."),
    (Kind.PERIOD_AGAINST_RULES, hourly({"Heat": [1, 2], "Period": ["Low", "Low"]}, Period_rules=PERIODS), {},
     "Hourly!C2: Period differs from the Period rules in 1 hour, here. The column is used; fill it again to follow "
     "the rules."),
    (Kind.HOLIDAYS_LACKING, hourly({"Heat": [1, 2]}, settings={"Holidays": "GB"}, Period_rules=PERIODS),
     {"Period rules!C1": "Holidays", "Period rules!C2": "excluded"},
     "Settings!B7: GB has only the holidays that all its regions share, and so not Easter Monday. Name yours, such "
     "as GB-ENG."),
    (Kind.FEED_IN_TARIFF, {"Export price": monthly(Day=2, Night=0)}, "Settings/Export limit=5",
     "Export price!B2: The export price is above the purchase price with its grid fee in 12 of 24 periods, first "
     "here. It is taken as a feed-in tariff: the town sells what it makes itself, and buys what it uses."),
    (Kind.SUMMER_SAVINGS, {}, "Heat load/Jul/Outdoor temperature=16; Heat load/Jul/Heat=5",
     'Retrofits!A2: "Wool" in Retrofits is credited with savings in summer, when the load is mostly hot water: in '
     "July the buildings are taken to need 6.5 MW of its 6.72 MW for heating. Set a Heating limit in Settings, such "
     "as 15 °C."),
    (Kind.SHARED_MINIMUM_LOAD, {}, "Plants/Wood/Investment=5000; Plants/Wood/Max new size=9",
     'Plants!F2: Minimum load of "Wood" in Plants is a share of the old and the new size together, so building more '
     "raises the least that the plant can run at. If the new plant is a unit of its own, give it a row of its own."),
    (Kind.NEVER_RUNS, {}, "Plants/Wood/Availability=0.2",
     "Plants!A2: Availability is below the Minimum load, so this plant can never run."),
    (Kind.SLOW_STORE, {}, "Storage/Tank/Hours to fill=200",
     'Storage!C2: Hours to fill of "Tank" in Storage is 200, too slow to fill and empty in a day. In segments it '
     "carries nothing from one month to the next. For a pit or the like, set its Cycle to seasonal, or solve hour by"
     " hour."),
    (Kind.ODD_THICKNESS, {}, {"Retrofits!H2": 0.35},
     "Retrofits!H2: Max thickness is not a whole number of Steps. The thickest tried is 0.3 m."),
    (Kind.BUILDING_OR_DISTRICT, with_districts(), {},
     'Buildings!B2: Heated by of "Flats: Attic" in Buildings makes this building a part of the Heat load or the '
     "Electric load, so its retrofits save nothing in the district of the same name. If it is that district, leave "
     'Heated by blank. The same goes for "Flats: Rest".'),
    (Kind.MAX_LOAD_LEFT, {}, "Electric load/*/*=*1.05",
     "Electric load!D2: Max load in Electric load stays as it is when the electric load is changed, and so do the "
     "peaks that demand charges and the Import limit go by. To move them too, change the column Max load as well."),
    (Kind.SCENARIO_CALLED_BASE,
     {"Scenarios": [row(Scenario="base", Sheet="Fuels", Row="Gas", Column="Price", Value=900)],
      "Futures": [row(Scenario="Base", Probability=100)]}, {},
     'Futures!A2: In Futures, "Base" is the study itself, without the changes of your scenario "base". To use those, '
     "rename the scenario."),
    (Kind.YEAR_OUTSIDE_PROJECT, {}, "Plants/Pump/First year=2041",
     'Plants!A4: First year of "Pump" in Plants is 2041, after the project ends in 2040, so the row is never used.'),
    (Kind.YEAR_BETWEEN_STAGES, {}, "Plants/Pump/First year=2031",
     'Plants!A4: First year of "Pump" in Plants is 2031, but counts from 2035, when the next stage starts. Add 2031 '
     "to the Stages."),
    (Kind.YEAR_BETWEEN_STAGES, {}, "Plants/Pump/First year=2040",
     'Plants!A4: First year of "Pump" in Plants is 2040, after the last stage starts, so the row is never used. Add '
     "2040 to the Stages."),
    (Kind.YEAR_BETWEEN_STAGES, {}, "Plants/Wood/Last year=2031",
     'Plants!A2: Last year of "Wood" in Plants is 2031, but it serves until 2034, when the stage from 2030 ends. Add'
     " 2032 to the Stages."),
    (Kind.COARSE_STAGES, {"Outlook": [course("Gas", GAS, {2031: "*2"})]}, {},
     'Outlook!E2: "Gas" in the Outlook moves much within a stage: the stage from 2030 to 2034 takes *1 for all its '
     "years, although the row comes to *2 in 2031. Add 2031 to the Stages."),
    (Kind.COARSE_STAGES, {"Outlook": [course("Cap", "Settings/Import limit", {2037: 50})]}, {},
     'Outlook!E2: "Cap" in the Outlook moves much within a stage: the stage from 2035 to 2040 takes the workbook\'s '
     "own value for all its years, although the row comes to 50 in 2037. Add 2037 to the Stages."),
    (Kind.OUTLOOK_NOT_USED, {"Outlook": [course("Gas", GAS, {2030: None})]}, {},
     "Outlook!B2: This row has no value in any year, so it is not used."),
    (Kind.OUTLOOK_NOT_USED, {"Outlook": [course("Tax", "Settings/Grid fee", {2030: "*2"})]}, {},
     'Outlook!E2: The Outlook\'s factors in "Tax" are not used: the cells that they scale are 0 or blank. Fill those '
     "in, or give numbers here."),
    (Kind.OUTLOOK_OVERLAP,
     {"Outlook": [course("Gas", GAS, {2030: 600}), course("All", "Fuels/*/Price", {2035: "*1.1"})]}, {},
     'Outlook!C3: "All" in the Outlook names the same cell as "Gas" in row 2, and from 2035 it multiplies that row\'s'
     " value. Keep one row, unless that is meant."),
    (Kind.OUTLOOK_INDEX, {"Outlook": [course("Index", GAS, {2026: 1, 2030: 1.5})]}, {},
     'Outlook!E2: "Index" in the Outlook holds numbers, so in 2026 it puts 1 in the place of 520. If they are meant '
     "as an index, type them as factors, such as *1.5."),
    (Kind.HEAT_PEAK_LEFT, {"Outlook": [course("Growth", "Heat load/*/Heat", {2026: "*1", 2030: "*1.5"})]}, {},
     'Outlook!F2: With "Growth" in the Outlook, the highest heat load is 50% higher in 2030, but the Heat peak that '
     "plant is sized for stays at 70 MW. To move it too, add a row with Sheet Settings and Row Heat peak."),
    (Kind.UNREACHABLE_LIMIT, {}, "Settings/Renewable target=50",
     "Settings!A1: Renewable target in Settings counts only the heat of plants that have a share in the column "
     "Renewable of Plants, and none has."),
    (Kind.UNHEATED_DISTRICT, losing_gas(), "Heating/Pumps/Investment=",
     'Heating!E2: In 2031, 50% of "North" has no heating. "North: Boilers" wears out by its Last year, 2035. No row '
     'in Heating can take over: give one an Investment. This cell also leaves "South" without a plan.'),
    (Kind.UNHEATED_DISTRICT, losing_gas(), "Heating/Pumps/Pace=6",
     'Heating!H3: In 2036, 10% of "North" has no heating. The Pace of "North: Pumps", 6% a year, is too slow. A Pace'
     ' of 6.7 would do. This cell also leaves "South" without a plan.'),
    (Kind.UNHEATED_DISTRICT, losing_gas(), "Heating/Pumps/First year=2036",
     'Heating!J3: In 2031, 50% of "North" has no heating. "North: Pumps" cannot be built before its First year, '
     '2036. This cell also leaves "South" without a plan.'),
    (Kind.UNHEATED_DISTRICT, losing_gas(), "Heating/Pumps/Decision=forbid",
     'Heating!K3: In 2031, 50% of "North" has no heating. The Decision of "North: Pumps" forbids building it. This '
     'cell also leaves "South" without a plan.'),
    (Kind.UNHEATED_DISTRICT, losing_gas(), "Heating/*/Decision=force",
     'Heating!K3: In 2026, "North: Boilers" and "North: Pumps" are forced to Max shares that add up to 200% of '
     '"North". Lower one, or do not force it. This cell also leaves "South" without a plan.'),
    (Kind.UNHEATED_DISTRICT, losing_gas(), "Heating/Boilers/Decision=force",
     'Heating!K2: In 2031, "North: Boilers" is forced to its Max share of 100%, but has no Investment to be built '
     'with. This cell also leaves "South" without a plan.'),
]  # fmt: skip
APART = {  # these take more than a study, so each has a test of its own
    Kind.PARTLY_CHECKED: (
        "To save time, 8 scenarios were checked only cell by cell. Each is checked in full when solved."
    ),
    Kind.REPORT_SHEET: 'Include is "maybe", but must be yes or no. The chapter is kept.',
}


def test_every_kind_is_worded_here():
    assert {kind for kind, *_ in WORDED} | set(APART) == set(Kind)


@pytest.mark.parametrize(("kind", "sheets", "edits", "said"), WORDED, ids=[kind for kind, *_ in WORDED])
def test_the_wording_of_a_kind(tmp_path, kind, sheets, edits, said):
    warning = warning_of(tmp_path, kind, sheets, edits)
    assert re.sub(r" \(from the change [^)]*\)", "", str(warning)) == f"Warning: {said}" and "!" not in warning.text


def test_a_warning_names_the_change_that_it_comes_from(tmp_path):
    warning = warning_of(tmp_path, Kind.IDLE_CELL, {}, "Plants/Wood/Units=2")
    assert warning.text.endswith(". (from the change Plants/Wood/Units=2)")


def test_scenarios_that_are_only_partly_checked(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "ROWS_CHECKED", 1)
    assert [(each.kind, each.text) for each in all_problems(many_scenarios(tmp_path))] == [
        (Kind.PARTLY_CHECKED, APART[Kind.PARTLY_CHECKED])
    ]


def test_a_cell_of_the_report_sheet(tmp_path):
    save_choices(path := write(tmp_path / "study.xlsx", TOWN), ReportChoices())
    book = openpyxl.load_workbook(path)
    next(line for line in book["Report"].rows if line[0].value == "Who pays")[1].value = "maybe"
    book.save(path)
    (warning,) = read_choices(path.read_bytes())[1]
    assert (warning.kind, warning.text) == (Kind.REPORT_SHEET, APART[Kind.REPORT_SHEET])
