# ruff: noqa: E501
import pytest

from solver import read_study
from solver.study.checks.review import all_problems
from solver.warning_kinds import Kind
from tests.facts import blanks, some_blanks
from tests.support import hourly, monthly, row, small_town, write


def sensible():
    town = small_town()
    town["Settings"] |= {"Format version": 2, "Heat peak": 70, "Stages": "2026, 2030, 2035", "Project life (years)": 15}
    town["Fuels"] += [{"Name": "Peat", "Price (SEK/MWh)": 200}]
    town["Plants"] += [row("Engine", Type="generator", Fuel="Gas", Efficiency=0.4, **{"Size (MW)": 2})]
    return town


@pytest.fixture
def found(tmp_path):
    def problems(*changes, town=None, **sheets):
        return all_problems(read_study(write(tmp_path / "study.xlsx", (town or sensible()) | sheets), changes))

    return problems


@pytest.fixture(scope="module")
def changed(tmp_path_factory):
    """Gives the problems of the sensible town, after changes that are parted by semicolons."""
    path = write(tmp_path_factory.mktemp("town") / "study.xlsx", sensible())
    return lambda changes: all_problems(read_study(path, changes.split("; ")))


def outlook(name, target, **years):
    cells = dict(zip(("Sheet", "Row", "Column"), target.split("/"), strict=False))
    return {"Name": name, "Column": None, **cells} | {int(year[1:]): value for year, value in years.items()}


# Changes, with the kind, the cell and the figures of their warning. Its words are in tests/wording/test_warnings.py.
SLIPS = {
    "Plants/Pump/Efficiency=": (Kind.NO_EFFICIENCY, "Plants!D4", {}),
    "Plants/Engine/Efficiency=": (Kind.NO_EFFICIENCY, "Plants!D5", {}),
    "Plants/Wood/Efficiency=0.1": (Kind.UNUSUAL_VALUE, "Plants!D2", {"value": 10}),
    "Plants/Engine/Efficiency=0.04": (Kind.UNUSUAL_VALUE, "Plants!D5", {}),
    "Heat load/*/Heat=*1000": (Kind.HEAT_LOAD_SIZE, "Heat load!B3", {"load": 42_411, "size": 70}),
    "Heat load/*/Heat=*0.001": (Kind.HEAT_LOAD_SIZE, "Heat load!B3", {"load": 0.0424, "size": 70}),
    "Heat load/*/Heat=*1000; Settings/Heat peak=": (Kind.HEAT_LOAD_SIZE, "Heat load!B3", {"load": 42_411, "size": 78}),
    "Heat load/*/Heat=*0.001; Settings/Heat peak=": (Kind.HEAT_LOAD_SIZE, "Heat load!B3", {"load": 0.0424, "size": 78}),
    "Plants/*/Size=*0.001; Plants/Pump/Decision=forbid": (Kind.HEAT_LOAD_SIZE, "Heat load!B3", {"load": 42.4, "size": 0.078}),
    "Settings/Heat peak=30": (Kind.LOW_HEAT_PEAK, "Settings!B6", {"load": 42.4, "month": "February"}),
    "Settings/Heat peak=; Plants/Peaker/Size=20": (Kind.NO_HEAT_PEAK, "Settings!B6", {}),
    "Export price/*/*=0.4": (Kind.NO_EXPORT_LIMIT, "Settings!A1", {}),
    "Settings/Export limit=5": (Kind.NO_EXPORT_PRICE, "Settings!A1", {}),
    "Plants/Wood/Investment=5000; Plants/Wood/Max new size=9": (Kind.SHARED_MINIMUM_LOAD, "Plants!F2", {}),
    "Storage/Tank/Hours to fill=200": (Kind.SLOW_STORE, "Storage!C2", {}),
    "Heat load/Jul/Outdoor temperature=16; Heat load/Jul/Heat=5": (Kind.SUMMER_SAVINGS, "Retrofits!A2", {"month": "July", "need": 6.5, "load": 6.72}),
    "Electric load/*/*=*1.05": (Kind.MAX_LOAD_LEFT, "Electric load!D2", {}),
    "Settings/Spare plant=yes": (Kind.NO_UNITS, "Plants!A4", {}),
    "Settings/Renewable target=50": (Kind.UNREACHABLE_LIMIT, "Settings!A1", {}),
    "Fuels/Peat/Min use=5": (Kind.UNREACHABLE_LIMIT, "Fuels!A4", {}),
    "Fuels/Peat/Max use=5": (Kind.IDLE_CELL, "Fuels!A4", {}),
    "Plants/Wood/Life=5": (Kind.IDLE_CELL, "Plants!A2", {}),
    "Plants/Wood/Ramp=20; Plants/Wood/Minimum run=4; Plants/Wood/Start cost=90": (Kind.IDLE_CELL, "Plants!A2", {}),
    "Settings/Hourly sheet=Hourly": (Kind.IDLE_CELL, "Settings!A1", {}),
    "Storage/Tank/Loss=0.1": (Kind.IDLE_CELL, "Storage!A2", {}),
    "Plants/Peaker/Efficiency at minimum load=0.8": (Kind.IDLE_CELL, "Plants!A3", {}),
    "Plants/Wood/Bonus hours=3000; Plants/Wood/Bonus years=9": (Kind.IDLE_CELL, "Plants!A2", {"others": [("Bonus years", "Wood")]}),
    "Plants/Wood/Units=2": (Kind.IDLE_CELL, "Plants!A2", {}),
    "Plants/Engine/Heat tax=20": (Kind.IDLE_CELL, "Plants!A5", {}),
    "Settings/Spare plant=yes; Settings/Heat peak=": (Kind.IDLE_CELL, "Settings!A1", {}),
    "Plants/Wood/Grant=30; Plants/Peaker/First year=2030; Plants/Peaker/Max new size=3": (Kind.IDLE_CELL, "Plants!A3", {}),
    "Plants/Peaker/May close=yes": (Kind.IDLE_CELL, "Plants!A3", {}),
    "Plants/Pump/Last year=2033": (Kind.IDLE_CELL, "Plants!A4", {}),
    "Storage/Tank/Investment=": (Kind.IDLE_ROW, "Storage!A2", {}),
    "Settings/Heat balance=month": (Kind.IDLE_ROW, "Storage!A2", {}),
    "Retrofits/Wool/Max share=50; Retrofits/Wool/Pace=2; Retrofits/Wool/Decision=force": (Kind.IDLE_CELL, "Retrofits!A2", {}),
    "Settings/CO2 price=900": (Kind.IDLE_CELL, "Settings!A1", {}),
    "Settings/Hot water=20": (Kind.IDLE_CELL, "Settings!A1", {}),
    "Settings/Caution=50": (Kind.IDLE_CELL, "Settings!A1", {}),
    "Electric load/*/Max load=; Electric load/*/Temperature at max load=-5": (Kind.IDLE_CELL, "Electric load!A2", {}),
    "Plants/Pump/First year=2031": (Kind.YEAR_BETWEEN_STAGES, "Plants!A4", {"years": [2031]}),
    "Plants/Pump/First year=2040": (Kind.YEAR_BETWEEN_STAGES, "Plants!A4", {"years": [2040]}),
    "Plants/Pump/First year=2041": (Kind.YEAR_OUTSIDE_PROJECT, "Plants!A4", {"end": 2040}),
    "Plants/Wood/Last year=2031": (Kind.YEAR_BETWEEN_STAGES, "Plants!A2", {"end": 2034, "years": [2032]}),
    "Plants/Wood/Last year=2036": (Kind.YEAR_BETWEEN_STAGES, "Plants!A2", {"end": 2040, "years": [2037]}),
    "Plants/Wood/Last year=2025": (Kind.YEAR_OUTSIDE_PROJECT, "Plants!A2", {}),
}  # fmt: skip


@pytest.mark.parametrize("changes", SLIPS)
def test_a_slip_gets_one_warning(changed, changes):
    (warning,) = (each for each in changed(changes) if each.kind is not Kind.LOSS_ABOVE_LOAD)
    kind, cell, figures = SLIPS[changes]
    assert (warning.kind, str(warning.place), some_blanks(warning, figures)) == (kind, cell, figures)


@pytest.mark.parametrize(
    "changes",
    [
        "Settings/Heat peak=",  # today's plants have room for a cold spell
        "Plants/Pump/Efficiency=1",
        "Electric load/*/*=*1.05; Electric load/*/Max load=*1.05",
        "Storage/Tank/Hours to fill=200; Storage/Tank/Cycle=seasonal; Storage/Tank/Loss=0.01",
        "Heat load/Jul/Outdoor temperature=16; Heat load/Jul/Heat=5; Settings/Heating limit=15",
        "Settings/Spare plant=yes; Plants/Pump/Units=1",
        "Plants/Pump/First year=2033; Plants/Wood/Last year=2032; Plants/Peaker/Last year=2040",
        "Plants/Pump/Decision=forbid; Plants/Pump/Life=20; Plants/Pump/First year=2031",
        "Plants/Wood/Investment=5000; Plants/Wood/Max new size=9; Plants/Wood/Last year=2029; Plants/Wood/First year=2030",
    ],
)
def test_a_sensible_study_gets_none(changed, changes):
    assert changed(changes) == ()


def test_a_cell_that_a_scenario_or_a_later_stage_uses_is_not_idle(found):
    scenario = row(Scenario="Rebuild", Sheet="Plants", Row="Peaker", Column="Investment", Value=900)
    assert found("Plants/Peaker/Life=20", Scenarios=[scenario]) == ()
    assert found("Plants/Peaker/Life=20", Outlook=[outlook("New", "Plants/Peaker/Investment", y2030=900)]) == ()


def test_rules_of_hours_need_a_minimum_load(found):
    plants = [row("Sun", Type="heat source", Size=9, Minimum_run=3, Ramp=20)]
    warning, _trial = found(town=hourly({"Heat": [5, 6]}, settings={"Format version": 2}, Plants=plants))
    assert (warning.kind, str(warning.place)) == (Kind.IDLE_CELL, "Plants!D2") and "others" not in blanks(warning)


GAS = "Fuels/Gas/Price"


@pytest.mark.parametrize(("rows", "kind", "cell", "figures"), [
    ([outlook("Gas", GAS, y2035=500, y2040=1000)], Kind.COARSE_STAGES, "F2", {"start": 2035, "end": 2040, "first": 500}),
    ([outlook("Gas", GAS, y2031="*2")], Kind.COARSE_STAGES, "E2", {"farthest": 2, "year": 2031, "years": [2031]}),
    ([outlook("Cap", "Settings/Import limit", y2037=50)], Kind.COARSE_STAGES, "E2", {"farthest": 50, "year": 2037}),
    ([outlook("Tax", "Settings/Grid fee", y2030="*2")], Kind.OUTLOOK_NOT_USED, "E2", {"names": ["Tax"]}),
    ([outlook("Gas", GAS, y2030=600), outlook("All", "Fuels/*/Price", y2035="*1.1")], Kind.OUTLOOK_OVERLAP, "D3",
     {"later": "All", "earlier": "Gas", "row": 2, "year": 2035}),
])  # fmt: skip
def test_the_outlook(found, rows, kind, cell, figures):
    (warning,) = found(Outlook=rows)
    assert (warning.kind, str(warning.place), some_blanks(warning, figures)) == (kind, f"Outlook!{cell}", figures)


@pytest.mark.parametrize("values", [{"y2026": "*1", "y2040": "*1.5"}, {"y2035": 900}])
def test_an_outlook_that_the_stages_can_follow_gets_none(found, values):
    assert found(Outlook=[outlook("Gas", GAS, **values)]) == ()


def with_districts():
    return {
        "Districts": [row("North", Heat_use=9, Oil=0), row("Flats", Heat_use=5, Oil=100)],
        "Heating": [
            row("Oil", District="*", Fuel="Gas", Today="Oil", Last_year=2040),  # idle in North alone
            row("Network", District="*", Fuel="district heat", Investment=3000),
            row("Network", District="North", Today=100),
            row("Heat pumps", District="*", Fuel="electricity", Investment=9000),
        ],
    }


def test_districts(found):
    fee, peak, building, pumps = found("Settings/Heat peak=", **with_districts())
    assert (fee.kind, peak.kind) == (Kind.NO_HOUSEHOLD_FEE, Kind.NO_HEAT_PEAK)
    assert (building.kind, str(building.place)) == (Kind.BUILDING_OR_DISTRICT, "Buildings!B2")
    assert (pumps.kind, blanks(pumps)["others"]) == (Kind.NO_EFFICIENCY, ["Flats: Heat pumps"])


def test_a_level_summer_load_is_all_hot_water(found):
    outdoor = [0, 0, 3, 8, 12, 15, 19, 17, 12, 8, 3, 0]
    heat = [30, 28, 26, 20, 14, 9, 9.3, 9.3, 14, 20, 26, 30]
    (warning,) = found(**{"Heat load": monthly(Heat=heat, Outdoor_temperature=outdoor)})
    assert (warning.kind, blanks(warning)["month"]) == (Kind.SUMMER_SAVINGS, "June")


def test_futures_and_scenarios_are_checked_too(found):
    scenarios = [row(Scenario="Growth", Sheet="Electric load", Row="*", Column="Day", Value="*1.1")]
    futures = [row(Scenario="Base", Probability=60), row(Scenario="Groth", Probability=40)]
    error, warning = found("Settings/Compare with=growth", Scenarios=scenarios, Futures=futures)
    assert str(error.place) == "Futures!A3" and 'Did you mean "Growth"?' in error.message
    assert (warning.kind, str(warning.place)) == (Kind.MAX_LOAD_LEFT, "Scenarios!D2") and '"Growth"' in warning.message


def test_irradiance_is_no_idle_profile(found):
    warnings = found(town=hourly({"Heat": [0, 0], "Price": [1, 1], "Irradiance": [0, 300], "Wind": [1, 2]}))
    assert [blanks(each)["name"] for each in warnings if each.kind is Kind.UNUSED_PROFILE] == ["Wind"]
