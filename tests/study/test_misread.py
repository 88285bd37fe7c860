"""What could be misread in silence is refused or warned of, at its cell, and with a hint that is right."""

from datetime import datetime

import pytest
from pytest import approx

from solver import StudyError, read_study, solve
from solver.warning_kinds import Kind
from tests.facts import blanks
from tests.support import book_of, course, flat, hourly, monthly, row, staged

NETWORK = row("Network", District="*", Fuel="district heat", Investment=300, Fixed_investment="Mains")


def town(**sheets):
    plants = [row("Boiler", Type="boiler", Fuel="Gas", Size=30, Efficiency=0.9)]
    settings = staged("2026, 2030", 10, Heat_peak=12)
    return flat(10, settings=settings, Fuels=[row("Gas", Price=40)], Plants=plants) | sheets


def districts(*columns, network=NETWORK):
    """The town with one district, and the edits that give it these further headers and figures from C1 on."""
    heating = [row("Boilers", District="*", Fuel="Gas", Efficiency=0.9, Today=100), network]
    cells = {f"Districts!{'CD'[at]}{line}": each[line - 1] for at, each in enumerate(columns) for line in (1, 2)}
    return town(Districts=[row("North", Heat_use=9)], Heating=heating), cells


@pytest.fixture
def read(tmp_path):
    def study(sheets, cells=(), changes=()):
        book = book_of(sheets)
        for place, value in dict(cells).items():
            book[place.split("!")[0]][place.split("!")[1]] = value
        book.save(tmp_path / "study.xlsx")
        return read_study(tmp_path / "study.xlsx", changes)

    return study


@pytest.fixture
def error(read):
    def only(*given, **named):
        with pytest.raises(StudyError) as refused:
            read(*given, **named)
        (problem,) = (each for each in refused.value.problems if each.severity == "error")
        return str(problem)

    return only


def warned(study):
    """The kind and cell of each warning, but for those that every study of `flat` or of a few hours has."""
    usual = (Kind.HOURS_OF_MONTH, Kind.SHORT_YEAR)
    return [(each.kind, str(each.place)) for each in study.warnings if each.kind not in usual]


@pytest.mark.parametrize(("columns", "words"), [
    ([("Mains (length)", 3600), ("Mains (EUR)", 3e6)], 'both "Mains (length)" here and "Mains (EUR)" in Districts!D1'),
    ([("Mains (EUR)", 2e6), ("Mains (EUR)", 3e6)], "Rename the one"),
    ([("Mains (MEUR)", 2), ("Mains (EUR)", 3e6)], "Rename the one"),
    ([("Mains", 3600), ("Mains (EUR)", 3e6)], "Rename the one"),
    ([("Mains (length)", 3600)], '"length" is not a unit'),
    ([("Mains (EUR each)", 3600)], "is not known"),
])  # fmt: skip
def test_a_named_column_must_be_one_column_in_a_known_unit(error, columns, words):
    said = error(*districts(*columns))
    assert said.startswith("Districts!C1: Fixed investment names") and words in said


@pytest.mark.parametrize(("columns", "named", "warnings"), [
    ([("Mains (m)", 3600), ("Mains (MEUR)", 3)], "Mains", []),
    ([("Mains (length)", 3600), ("Mains (MEUR)", 3)], "Mains (MEUR)", []),
    ([("Mains (new)", 3e6), ("Mains (old)", 2e6)], "Mains (new)", []),
    ([("Mains (length)", None), ("Mains (kEUR)", 3000)], "Mains", []),
    ([("Heat use (MEUR)", 3)], "Heat use (MEUR)", []),
    ([("Mains (EUR)", 3e6), ("Mains (length)", 3600)], "Mains", [(Kind.NAMESAKE_COLUMN, "Districts!D1")]),
])  # fmt: skip
def test_a_named_column_that_is_plain_is_read_in_its_unit(read, columns, named, warnings):
    study = read(*districts(*columns, network=NETWORK | row(Fixed_investment=named)))
    assert study.heating[1].fixed_investment == approx(3e6) and warned(study) == warnings
    assert blanks(study.warnings[-1]).get("taken") == ("Mains (EUR)" if warnings else None)


def test_a_profile_is_one_column_in_a_unit_that_fits(read, error):
    fuels = [row("Gas", Price="Spot")]
    assert "not one that heatplan knows" in error(town(Fuels=fuels, Profiles=monthly(**{"Spot (index)": 1})))
    twins = monthly(**{"Spot (EUR/MWh)": 40, "Spot (old)": 30})
    assert error(town(Fuels=fuels, Profiles=twins)).startswith('Profiles!C1: The column "Spot" is here twice')
    hours = {"Heat (MW)": [1, 1], "Heat (ct/kWh)": [4, 5]}
    plants = [row("Bought", Type="heat source", Size=5, Running_cost="Heat (ct/kWh)")]
    study = read(hourly(hours, Plants=plants))
    assert study.series(study.plants[0].running_cost) == approx([40, 50])


@pytest.mark.parametrize("typed", ["2026, 2030, ..., 2034", "2026, 2028 … 2034", "2026..2034", "2026, 2030, . . ."])
def test_dots_among_the_stages(error, typed):
    assert error(town(), {"Settings!B6": typed}).startswith(f'Settings!B6: Stages is "{typed}", but the dots')


@pytest.mark.parametrize(("cells", "place"), [
    ({"B6": 2026, "C6": 2030, "D6": 2033}, "C6"),
    ({"C1": "Note", "C6": "2032, 2034"}, "C6"),
    ({"B6": 2026, "D6": 2030}, "D6"),
    ({"A7": None, "B7": 2033}, "B7"),
    ({"A8": "Holidays", "B8": "SE", "C8": "24 Dec"}, "C8"),
    ({"A8": "Holidays", "B8": "SE", "B9": datetime(2026, 12, 24)}, "B9"),
])  # fmt: skip
def test_a_setting_typed_across_cells(error, cells, place):
    said = error(town(), {f"Settings!{cell}": value for cell, value in cells.items()})
    assert said.startswith(f"Settings!{place}: ") and "in that one cell" in said


@pytest.mark.parametrize(("cells", "warnings"), [
    ({"C6": "As agreed in 2025"}, []),
    ({"C6": 2019, "C7": 2024}, []),  # the years of their sources
    ({"C1": "Last time", "C3": 4, "C4": 20, "C6": 2031, "C7": 11}, []),
    ({"C7": 14, "D7": 16}, [(Kind.SECOND_VALUE, "Settings!C7")]),
])  # fmt: skip
def test_what_else_stands_beside_a_setting(read, cells, warnings):
    study = read(town(), {f"Settings!{cell}": value for cell, value in cells.items()})
    assert study.settings.stages == (2026, 2030) and warned(study) == warnings


def test_months_or_hours_typed_across_cells(read, error):
    charges = town(**{"Demand charges": [row("Peak", Charge=30, Months="Nov-Dec")]})
    assert error(charges, {"Demand charges!D2": "Jan-Mar"}).startswith("Demand charges!D2: Months goes on here")
    assert read(charges, {"Demand charges!D2": "From the tariff"}).demand_charges[0].months == {11, 12}
    rules = [row(Period="High", Hours="06-10", Note="16-20"), row(Period="Low", Hours="all")]
    assert error(hourly({"Heat": [1, 1]}, Period_rules=rules)).startswith("Period rules!C2: Hours goes on here")


@pytest.mark.parametrize(("cells", "place"), [
    ({"Settings!A8": "CO2 cap (t)", "Settings!B8": 2e5}, "Settings!B8"),
    ({"Settings!A8": "CO2 cap", "Settings!B8": "200 kt"}, "Settings!B8"),
    ({"Fuels!D1": "Max use (GWh)", "Fuels!D2": 900}, "Fuels!D2"),
    ({"Settings!A8": "CO2 cap (kt/a)", "Settings!B8": 200}, None),
    ({"Settings!A8": "CO2 cap", "Settings!B8": 2e5}, None),
    ({"Fuels!D1": "Max use (GWh)"}, None),
])  # fmt: skip
def test_a_yearly_limit_headed_as_a_total(read, cells, place):
    study = read(town(Fuels=[row("Gas", Price=40, CO2=200)]), cells)
    assert warned(study) == ([(Kind.TOTAL_OR_YEARLY, place)] if place else [])


@pytest.mark.parametrize(("use", "mains", "place"), [
    (4200, 3e6, "Districts!B2"), (9000, 3e6, "Districts!B2"), (9, 3.6, "Districts!C2"), (9, 3600, "Districts!C2"),
    (0.009, 3e6, "Districts!C2"), (9, 3.6e9, "Districts!C2"), (9, 5e4, None), (400, 9e7, None),
])  # fmt: skip
def test_heat_use_and_mains_a_thousand_times_off(read, use, mains, place):
    sheets, cells = districts(("Mains (EUR)", mains))
    study = read(sheets, cells | {"Districts!B2": use})
    assert warned(study) == ([(Kind.UNUSUAL_VALUE, place)] if place else [])
    assert ('"Mains (EUR)"' in study.warnings[-1].message) == (place == "Districts!C2")


@pytest.mark.parametrize(("changes", "place"), [
    (["Settings/Investment limit=20", "Plants/Boiler/Investment=90"], "Settings!A1"),
    (["Plants/Boiler/Investment=90", "Plants/Boiler/Max new size=9", "Plants/*/Fixed investment=1.5"], "Plants!A2"),
    (["Plants/Boiler/Size=18000"], "Plants!D2"),
    (["Electric load/*/Max load=4000"], "Electric load!A2"),
    (["Storage/Tank/Size=400000"], "Storage!C2"),
    (["Settings/Import limit=9999", "Plants/Boiler/Investment=90", "Plants/Boiler/Max new size=9999"], None),
])  # fmt: skip
def test_other_slips_of_a_thousand(read, changes, place):
    sheets = town(Storage=[row("Tank", Serves="heat", Size=400)], **{"Electric load": monthly(Day=1, Night=1)})
    assert warned(read(sheets, changes=changes)) == ([(Kind.UNUSUAL_VALUE, place)] if place else [])


@pytest.mark.parametrize(
    ("source", "supply", "swapped"),
    [(80, 8, True), (70, "Outdoor temperature", True), ("Outdoor temperature", 70, False)],
)
def test_swapped_temperatures(read, source, supply, swapped):
    pump = row("Pump", Type="heat pump", Fuel="electricity", Size=20, Source_temperature=source)
    study = read(town(Plants=[pump | row(Supply_temperature=supply)]))
    assert warned(study) == ([(Kind.SWAPPED_TEMPERATURES, "Plants!E2")] if swapped else [])


def test_min_is_no_slip_for_max(read, error):
    sheets, cells = districts(("Mains", 3e6), network=NETWORK | {"Min share (%)": 5})
    assert warned(read(sheets, cells)) == [(Kind.MISNAMED_COLUMN, "Heating!H1")]
    old = flat(10, Plants=[row("Sun", Type="heat source", Size=20, Min_new_size=2)])
    assert warned(read(old)) == [(Kind.NEWER_FORMAT, "Plants!D1")]
    stores = town(Storage=[row("Tank", Serves="heat", Investment=5, Min_new_size=50)])
    (warning,) = (each for each in read(stores).warnings if each.kind is Kind.NEWER_FORMAT)
    assert (blanks(warning)["own"], blanks(warning)["since"]) == (2, 3)
    assert "Did you mean" not in error(old, changes=["Heating/*/Min share=5"])
    assert 'Did you mean "Max share"' in error(sheets, cells, ["Heating/*/Mxa share=5"])


@pytest.mark.parametrize(("value", "hint"), [(1.04, False), (3, False), (95, True)])
def test_only_a_likely_percentage_is_told_to_be_one(error, value, hint):
    assert ("type 0." in error(town(Storage=[row("Tank", Serves="heat", Size=9, Efficiency=value)]))) == hint


@pytest.mark.parametrize(("typed", "meant"), [("x0,7", "*0,7"), ("X 1.2", "*1.2"), ("1.2x", "*1.2"), ("-30%", "*0.7")])
@pytest.mark.parametrize("target", ["Fuels/Gas/Price", "Settings/Heat peak"])
def test_a_factor_typed_otherwise_gets_its_hint(read, error, target, typed, meant):
    assert f"type {meant}." in error(town(Outlook=[course("Path", target, {2030: typed})]))
    assert f"type {meant}." in error(town(), changes=[f"{target}={typed}"])
    assert read(town(Outlook=[course("Path", target, {2030: meant})])).later


def test_heat_pumps_may_have_a_tariff_of_their_own(read, error):
    """9 GWh at a COP of 3 is 3 GWh, at 200 EUR/MWh."""
    sheets = flat(
        settings=staged(None, 1),
        Fuels=[row("Pump tariff", Price=200), row("Gas", Price=40)],
        Districts=[row("North", Heat_use=9)],
        Heating=[row("Pumps", District="*", Fuel="Pump tariff", Efficiency=3, Today=100)],
    )
    study = read(sheets)
    assert warned(study) == [] and solve(study).life_cycle_cost == approx(3000 * 200)
    assert warned(read(sheets, {"Heating!D2": 9})) == [(Kind.HEAT_PUMP_ON_FUEL, "Heating!D2")]
    assert blanks(read(sheets, {"Heating!D2": 9}).warnings[-1])["fuel"] == "Pump tariff"
    on_gas = read(sheets | {"Plants": town()["Plants"]}, {"Heating!C2": "Gas"})
    assert warned(on_gas) == [(Kind.HEAT_PUMP_ON_FUEL, "Heating!D2")]
    assert "must be at most 1." in error(sheets, {"Heating!C2": "district heat"})


@pytest.mark.parametrize(("caution", "warns"), [(0.25, True), (25, False)])
def test_caution_typed_as_a_share(read, caution, warns):
    study = read(town(Futures=[row(Scenario="Base", Probability=100)]), changes=[f"Settings/Caution={caution}"])
    assert warned(study) == ([(Kind.UNUSUAL_VALUE, "Settings!A1")] if warns else [])
    assert blanks(study.warnings[0]).get("percent") == (25 if warns else None)


@pytest.mark.parametrize("method", ["direct", "fast"])
@pytest.mark.parametrize(("cells", "load", "bought"), [
    ({}, [10.4, 11, 10.4, 10.4], 0.6),
    (row(Minimum_load=50, Ramp=10), [0, 10.4, 10.4, 0], 0),  # it starts and stops at more than its Size
    (row(Ramp=100), [0, 10.4, 10.4, 0], 0.8),  # but climbs by no more than its Size
])  # fmt: skip
def test_an_availability_above_one(read, error, method, cells, load, bought):
    """A free plant of 10 MW gives 10.4. The rest is bought at 1 EUR/MWh, and four hours stand for the year."""
    plants = [row("Pump", Type="heat source", Size=10, Availability=1.04) | cells]
    plants.append(row("Bought", Type="heat source", Size=20, Running_cost=1))
    sheets = hourly({"Heat": load}, settings=staged(None, 1), Plants=plants)
    study = read(sheets)
    assert warned(study) == [(Kind.ABOVE_SIZE, "Plants!D2")] and blanks(study.warnings[0])["value"] == 1.04
    assert solve(study, method=method).life_cycle_cost == approx(bought * 8760 / 4, abs=1e-3)
    assert "type 0.95" in error(sheets, {"Plants!D2": 95})


@pytest.mark.parametrize(("header", "warnings"), [("Length", [(Kind.UNUSUAL_VALUE, "Pipes!C2")]), ("Length (km)", [])])
def test_pipes_in_kilometres(read, header, warnings):
    sheets, cells = districts(("Fed by", "Trunk"), network=NETWORK | row(Fixed_investment=None))
    sheets["Settings"]["Format version"] = 3
    assert warned(read(sheets | {"Pipes": [row("Trunk", Cost=900) | {header: 3.6}]}, cells)) == warnings
