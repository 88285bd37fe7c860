from datetime import datetime, timedelta

import pytest
from pytest import approx

from solver import StudyError, read_study
from solver.study.changes import Change
from solver.study.scenarios import scenario_problems
from solver.workbook.inputs.amend import keep_scenario
from tests.support import hourly, monthly, row, small_town, write


@pytest.fixture
def change(tmp_path):
    town = small_town()
    town["Fuels"] += [{"Name": "Oil/gas=mix", "Price (SEK/MWh)": "Spot"}]
    town["Profiles"] = monthly(Spot=400)
    town["Tariff"] = monthly(**{"Day (öre/kWh)": 90, "Night (öre/kWh)": 40})
    path = write(tmp_path / "study.xlsx", town)
    return lambda *changes: read_study(path, changes)


def test_a_value_is_in_the_headers_unit_and_may_scale_or_clear(change):
    assert change("Tariff/feb/Day=120").timeline.price[:4] == approx([900, 400, 1200, 400])
    assert change("Tariff/*/Day=*1.5", "tariff/1/*=*2").timeline.price[:3] == approx([2700, 800, 1350])
    assert change("Plants/Wood/Minimum load=").plants[0].minimum_load == 0
    assert change("Plants/Wood/Size=1.234").plants[0].size == 1.234
    assert [plant.investment for plant in change("Plants/*/Investment=*2").plants] == [None, None, 15_000]


def test_what_is_not_in_the_workbook_yet(change):
    study = change("Settings/Export limit=3", "Plants/Wood/Availability=*0.5", "Export price/*/Day=0.1")
    assert (study.settings.export_limit, study.plants[0].availability) == (3, 0.5)
    assert study.timeline.export_price[:2] == approx([100, 0])


def test_names_with_slashes_and_equals_signs_and_profiles(change):
    study = change("Fuels/Oil/gas=mix/Price=*1.5", "Plants/Wood/Fuel=Oil/gas=mix", "Buildings/Flats: Rest/Loss=1")
    assert study.series(study.fuels[2].price) == approx([600] * 24)
    assert (study.plants[0].fuel, study.parts[1].loss) == ("Oil/gas=mix", 1)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Plant/Wood/Size=1", '"Plants"'),
        ("Plants/Wod/Size=1", '"Wood"'),
        ("Plants/Wood/Sise=1", '"Size"'),
        ("Settings/Discount=1", '"Discount rate"'),
        ("Plants/Wood/Size=-1", "Plants!E2"),
        ("Plants/Wood/Size=1,234", "could mean"),
        ("Plants/Wood/Life=*2", "nothing to scale"),
        ("Plants/Wood", "write it as"),
    ],
)
def test_a_bad_change_is_refused(change, text, words):
    with pytest.raises(StudyError, match=words):
        change(text)


def test_period_rules_with_holidays(tmp_path):
    rules = [
        row(Period="High", Months="Nov-Mar", Weekdays="mån-fre", Hours="06-22", Holidays="excluded"),
        row(Period="Low"),
    ]
    sheets = hourly({"Heat": [1] * 144}, datetime(2021, 1, 5), {"Holidays": "SE, 8 Jan"}, Period_rules=rules)
    periods = read_study(write(tmp_path / "study.xlsx", sheets)).timeline.period
    assert [periods[day * 24 : day * 24 + 24].count("High") for day in range(6)] == [16, 0, 16, 0, 0, 0]
    assert periods[5:7] == ("Low", "High") and periods[21:23] == ("High", "Low")


def test_text_in_scenarios_that_could_be_two_numbers_is_refused_and_we_never_write_it(tmp_path):
    typed = [row(Scenario="Typed", Sheet="Plants", Row="Peaker", Column="Size", Value="1.200")]
    path = write(tmp_path / "study.xlsx", small_town() | {"Scenarios": typed})
    keep_scenario(path, "Kept", [Change("Plants", "Peaker", "Size", "61.200")])
    (problem,) = scenario_problems(read_study(path))
    assert str(problem.place) == "Scenarios!E2" and "could mean" in problem.message


@pytest.mark.parametrize(
    "typed",
    [
        lambda time: f"{time:%d.%m.%Y %H:%M}",
        lambda time: f"{time:%d.%m.%Y %H:%M}".removesuffix(" 00:00"),
        lambda time: f"{time:%Y-%m-%dT%H:%MZ}",
        lambda time: time - timedelta(seconds=0.2),  # as a column that adds 1/24 drifts
    ],
)
def test_a_change_to_a_month_finds_its_hours_however_they_are_written(tmp_path, typed):
    sheets = hourly({"Heat": [5] * 48}, datetime(2021, 1, 31))
    sheets["Hourly"] = [hour | {"Time": typed(hour["Time"])} for hour in sheets["Hourly"]]
    study = read_study(write(tmp_path / "study.xlsx", sheets), ["Hourly/January/Heat=*2"])
    assert study.timeline.heat_mw.tolist() == [10] * 24 + [5] * 24
