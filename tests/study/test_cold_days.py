"""Heat loads and temperatures by period, split tariff periods, and the Network temperature."""

from datetime import datetime, timedelta
from functools import partial

import numpy as np
import pytest
from pytest import approx

from solver import StudyError, read_study, solve
from solver.study.timeline.cold_days import split_hours, split_months
from solver.warning_kinds import Kind
from solver.workbook.inputs.contents import Contents
from solver.workbook.inputs.template import study_workbook
from tests import district_studies as districts
from tests.support import YEAR, course, flat, hourly, monthly, row, study_of

BASE = row("Base", Type="boiler", Fuel="Wood", Size=5)
PEAK = row("Peak", Type="boiler", Fuel="Gas", Size=50)
PUMP = row("Pump", Type="heat pump", Fuel="electricity", Size=9, Source_temperature="Outdoor temperature")
TANK = row("Tank", Serves="heat", Size=100)


def town(settings=(), **sheets):
    """8 MW at -9 °C by day, and 2 MW at the month's 1 °C by night."""
    load = monthly(Outdoor_temperature=1, Day=8 * 0.365, Night=2 * 0.365, Day_temperature=-9)
    rows = {"Fuels": [districts.GAS, districts.WOOD], "Plants": [BASE, PEAK], "Heat load": load}
    return flat(settings={"Format version": 3, "Heat peak": 9, **dict(settings)}) | rows | row(**sheets)


@pytest.fixture
def read(tmp_path):
    return partial(study_of, tmp_path)


def test_cold_periods_need_the_peak_boiler(read):
    study = read(town())
    assert {each.kind for each in study.warnings} == {Kind.HOURS_OF_MONTH} and not study.lacks_cold_days
    assert solve(study).life_cycle_cost == approx(YEAR / 2 * (7 * 20 + 3 * 50))  # the mean of 5 MW is all wood


def test_a_store_bridges_each_cold_spell_once(read):
    plan = solve(read(town(Storage=[TANK]), "Hours/*/Workdays=2"))
    assert plan.energy(plan.output["Peak"]) == approx(3 * YEAR / 2 - 12 * 2 * 100)


@pytest.mark.parametrize(("changes", "heat", "outdoor"), [
    (["Heat load/*/Heat=*1.5"], [12, 3], [-9, 1]),
    (["Heat load/Jan/Heat=7.3"], [16, 4], [-9, 1]),
    (["Heat load/Jan/Heat=7300 MWh", "Heat load/Jan/Night=0.365"], [16, 1], [-9, 1]),
    (["Heat load/Jan/Night=0.73", "Heat load/*/*=*2", "Heat load/Feb/Heat=0"], [16, 4], [-9, 1]),
    (["Heat load/Jan/Heat=0", "Heat load/Jan/Heat=0.73"], [1, 1], [-9, 1]),
    (["Heat load/*/Outdoor temperature=-2"], [8, 2], [-12, -2]),
    (["Heat load/*/Outdoor temperature=*3", "Heat load/Jan/Night temperature=0"], [8, 2], [-7, 0]),
    (["Heat load/Jan/Day temperature=", "Heat load/Jan/Outdoor temperature=4"], [8, 2], [4, 4]),
])  # fmt: skip
def test_changes_reach_the_periods(read, changes, heat, outdoor):
    timeline = read(town(), *changes).timeline
    assert (timeline.heat_mw[:2], timeline.outdoor[:2]) == (approx(heat), approx(outdoor))


def test_the_outlook_moves_them_and_districts_keep_the_workbooks_degree_hours(read):
    sheets = town(
        {"Stages": "2030, 2031", "Project life": 2},
        Districts=[districts.district()],
        Heating=[districts.boilers()],
        Outlook=[
            course("Less", "Heat load/*/Heat", {2031: "*0.5"}),
            course("Warmer", "Heat load/*/Outdoor temperature", {2031: 6}),
        ],
    )
    first, second = (plan := solve(read(sheets, "Heat load/*/Heat=*3"))).study.stages
    assert first.degree_hours == second.degree_hours == approx(25 * YEAR)  # 20 by the months' own temperatures
    assert (second.timeline.heat_mw[:2], second.timeline.outdoor[:2]) == (approx([12, 3]), approx([-4, 6]))
    assert plan.stages[1].figures("heating heat")["Centre: Boilers"] == approx(YEAR * 20 / 25)


def test_a_retrofit_saves_by_each_periods_temperature(read):
    attic = row(Building="Flats", Heated_by="district heat", Part="Attic", Area=1e5, U_value=1)
    wool = row("Wool", Building="Flats", Part="Attic", Cost=0, New_U_value=0.5)
    assert solve(read(town(Buildings=[attic], Retrofits=[wool]))).heat_needed[:2] == approx([8 - 1.5, 2 - 1])


@pytest.mark.parametrize(("sheets", "change", "said"), [
    ({}, "Settings/Heat balance=month", "Heat balance is month"),
    ({"Storage": [TANK]}, "Hours/Mar/Workdays=", "Hours!D4: Workdays is blank"),
    ({}, "Heat load/Feb/Night=", "Heat load!D3: Night is blank"),
    ({}, "Heat load/Feb/Heat=-1", "must be a number of GWh"),
    ({"Heat load": monthly(Heat=9, Day=3, Night=3)}, "Fuels/Gas/Price=1", "Heat load!B2: .* add up to 6"),
    ({"Heat load": monthly(Heat=9)}, "Heat load/*/Day=*2", "no load by period"),
    ({"Heat load": monthly(Day=3, Night=3, Day_temprature=1)}, "Fuels/Gas/Price=1", 'mean "Day temperature"'),
    ({"Plants": [PUMP | row(Supply_temperature="Network temperature")]}, "Fuels/Gas/Price=1", "needs a Winter supply"),
])  # fmt: skip
def test_refusals(read, sheets, change, said):
    with pytest.raises(StudyError, match=said):
        read(town() | sheets, change)


def test_a_heat_that_is_the_periods_sum_may_stand_beside_them(read):
    sheets = town(Heat_load=monthly(Heat=3.65, Day=2.92, Night=0.73))
    assert read(sheets, "Heat load/*/Day=*2").timeline.heat_mw[:2] == approx([16, 2])


def test_in_format_2_such_columns_are_the_planners_own_but_a_change_may_name_them(read):
    sheets = town({"Format version": 2}, Heat_load=monthly(Heat=[3.65, 1], Day=9, Day_temperature=-9))
    study = read(sheets)
    assert study.timeline.heat_mw[:2] == approx([5, 5]) and study.lacks_cold_days
    assert [each.kind for each in study.warnings if each.place.sheet == "Heat load"] == [Kind.NEWER_FORMAT] * 2
    assert read(sheets, "Heat load/Jan/Day=2.92", "Heat load/Jan/Night=0").timeline.heat_mw[:2] == approx([8, 0])


@pytest.mark.parametrize(("settings", "supply"), [
    ({}, [90, 90, 90]),
    ({"Summer supply": 55}, [90, 75, 58]),
    ({"Summer supply": 61, "Heating limit": 15}, [90, 75, 61]),
])  # fmt: skip
def test_the_network_temperature(read, settings, supply):
    settings = {"Format version": 3, "Winter supply": 90, **settings}
    pump = PUMP | row(Supply_temperature="network temperature")
    by_period = monthly(Day=1, Night=1, Outdoor_temperature=[1, 18], Day_temperature=[-20, 18])
    by_hour = {"Outdoor temperature": [-20, 1, 18], "Price": [1, 1, 1]}
    for sheets in (town(settings, Heat_load=by_period), hourly(by_hour, settings=settings)):
        study = read(sheets | {"Plants": [pump]})
        assert study.series(study.plants[0].supply_temperature)[:3] == approx(supply)
        assert study.efficiency(study.plants[0])[0] == approx(0.5 * 363.15 / 110)


def split_town():
    """High has 2 MW in a cold quarter and 1 MW else. Low has 0.5 MW, but 3 MW in its 10 cold hours."""
    names = ("High: cold", "High: mild", "Low: cold", "Low: mild")

    def table(*values, **more):
        return monthly(**dict(zip(names, values, strict=True)), **more)

    return town(
        Hours=table(100, 300, 10, 320),
        Electric_load=table(0.2, 0.3, 0.03, 0.16, Max_load=5),
        Tariff=table(0.2, 0.1, 0.05, 0.04),
        Heat_load=table(1, 1, 0.1, 1),
        Demand_charges=[row("Peak", Periods="high", Charge=1)],
    )


def test_a_split_period_keeps_its_name_and_its_max_load(read):
    study = read(split_town(), "Tariff/*/High=*2", "Tariff/Jan/Low=0.01", "Electric load/Jan/High=1")
    assert study.timeline.price[:4] == approx([400, 200, 10, 10])
    assert study.timeline.electricity_mw[:4] == approx([4, 2, 3, 0.5])
    assert study.billed_slices["Peak"][:3].tolist() == [0, 1, 4] and study.timeline.peaked[1] == 4
    assert read(split_town(), "Tariff/Jan/High: cold=1").timeline.price[:2] == approx([1000, 100])
    assert read(split_town(), "Heat load/Jan/*=4").timeline.heat_mw[:2] == approx([20, 20 / 3])


def test_months_are_split_around_their_means_into_a_study_that_reads(tmp_path):
    split = split_months({"": [730] * 12}, [2] * 12, 5)
    assert split.outdoor[0] == approx([2 - 5 * 1.3998, 2 - 5 * 0.2660, 2 + 5 * 0.9659], abs=1e-3)
    tables = {"Hours": split.hours_rows(), "Heat load": split.heat_rows(split.hours * (20 - split.outdoor) / 1000)}
    contents = Contents({"Discount rate": 0, "Project life": 1}, tables, split.periods)
    (tmp_path / "s.xlsx").write_bytes(study_workbook(contents))
    timeline = read_study(tmp_path / "s.xlsx").timeline
    assert timeline.period[:3] == ("Cold", "Usual", "Mild") and timeline.heat_mw == approx(20 - timeline.outdoor)
    assert timeline.outdoor @ timeline.hours == approx(2 * YEAR)


def test_hours_are_ranked_by_the_weather_where_there_is_no_load():
    times = [datetime(2021, 1, 1) + timedelta(hours=hour) for hour in range(8760)]
    outdoor = np.array([-10.0 * (time.day in (3, 4, 11, 12, 13, 20)) for time in times])
    split = split_hours(times, ["All"] * 8760, None, outdoor)
    assert (split.hours[3].tolist(), split.outdoor[3].tolist()) == ([144, 288, 288], [-10, 0, 0])
    assert split.workdays[3] == 3
