"""Typical years and other years, laid on a study's calendar. Each invented value tells its own date and hour."""

import json
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
from pytest import approx

from solver import read_study
from solver.cli.run import run_command
from solver.series.export import read_exports
from solver.series.hours import hourly_series
from solver.series.options import Options, QuestionError
from solver.series.value_columns import column_labels
from tests.series.downloads import HOUR, hours_of, read, saved, table
from tests.support import hourly, slow, write

BERLIN = ZoneInfo("Europe/Berlin")
YEARS = dict(enumerate([2011, 2016, 2008, 2013, 2018, 2010, 2015, 2007, 2012, 2017, 2009, 2014], 1))
TYPICAL = hours_of(2001)


def code(time):
    return round(time.month + time.day / 100 + time.hour / 10_000, 4)


def epw(place="Town,-,SWE,Invented,0", ahead="1.0", times=TYPICAL, years=YEARS):
    return [
        f"LOCATION,{place},55.6,13.0,{ahead},10", "DESIGN CONDITIONS,0", "TYPICAL/EXTREME PERIODS,0",
        "GROUND TEMPERATURES,0", "HOLIDAYS/DAYLIGHT SAVINGS,No,0,0,0", 'COMMENTS 1,"Invented; not measured"',
        "COMMENTS 2", "DATA PERIODS,1,1,Data,Sunday, 1/ 1,12/31",
        *(f"{years[t.month]},{t.month},{t.day},{t.hour + 1},60,?9?9,{code(t)},99.9,80,101000,0,0,0,7" for t in times),
    ]  # fmt: skip


def reference_year(codes, row):
    return [
        "Art des TRY       : erfunden", "Format: (i7,1x,i7,1x,i2)", "HH Stunde (MEZ)   {1..24}",
        "t  Lufttemperatur in 2m Hoehe ueber Grund   [GradC]", "", codes, "*** ",
        *(row.format(f"{t.month:2} {t.day:2} {t.hour + 1:2}", code(t)) for t in TYPICAL),
    ]  # fmt: skip


FILES = {
    "EPW": (epw, "dry bulb", 1),
    "EPW west of Greenwich": (lambda: epw(ahead="-7.0"), "dry bulb", -7),
    "EPW from PVGIS": (lambda: epw("unknown,-,unknown,ECMWF/ERA,unknown"), "dry bulb", 0),
    "EPW that names a leap year but lacks its day": (lambda: epw(years=dict.fromkeys(YEARS, 2020)), "dry bulb", 1),
    "PVGIS": (lambda: [
        "Latitude (decimal degrees): 55.600", "month,year", *(f"{month},{year}" for month, year in YEARS.items()),
        "time(UTC),T2m,G(h)", *(f"{YEARS[t.month]}{t:%m%d:%H%M},{code(t)},0.0" for t in TYPICAL),
        "", "T2m: 2-m air temperature (degree Celsius)", "PVGIS (c) European Union, 2001-2025",
    ], "T2m", 0),
    "PVGIS as JSON": (lambda: [json.dumps({"outputs": {"tmy_hourly": [
        {"time(UTC)": f"{YEARS[t.month]}{t:%m%d:%H%M}", "T2m": code(t)} for t in TYPICAL
    ]}})], "T2m", 0),
    "TRY 2015": (lambda: reference_year("   RW   HW MM DD HH  t  p  B  D", "4000500 2700500 {} {} 990 3 4"), "t", 1),
    "TRY 2010": (lambda: reference_year("RG  IS  MM  DD  HH  N  t  p", " 4  1  {}  7  {}  990.1"), "Lufttemperatur", 1),
    "TMY3": (lambda: [
        '1,"TOWN",AZ,-7.0,32.1,-110.9,777', "Date (MM/DD/YYYY),Time (HH:MM),Dry-bulb (C)",
        *(f"{t:%m/%d}/{YEARS[t.month]},{t.hour + 1:02}:00,{code(t)}" for t in TYPICAL),
    ], "dry-bulb", -7),
    "no year at all": (lambda: [
        "Time zone,2", "Month,Day,Hour,Air (°C)", *(f"{t.month},{t.day},{t.hour},{code(t)}" for t in TYPICAL),
    ], "air", 2),
}  # fmt: skip


@pytest.mark.parametrize("kind", [each if each in ("EPW", "TRY 2015") else slow(each) for each in FILES])
def test_a_typical_year_keeps_its_dates_and_its_sun(tmp_path, kind):
    lines, column, ahead = FILES[kind]
    series = read(tmp_path, lines(), column, BERLIN, onto=2023)
    there = [datetime.fromtimestamp(moment, UTC) + ahead * HOUR for moment in series.utc.tolist()]
    assert series.values.tolist() == [code(time) for time in there]
    assert (len(there), series.times[0], series.filled) == (8760, datetime(2023, 1, 1), [])
    assert series.unit in ("°C", "C") and "typical year were laid on 2023 by date" in " ".join(series.notes)


def test_a_typical_year_needs_a_year_and_a_leap_year_repeats_a_day(tmp_path):
    exports = read_exports(saved(tmp_path, epw()))
    with pytest.raises(QuestionError) as caught:
        hourly_series(exports, Options("dry bulb"))
    assert caught.value.option == "onto" and "Dew point temperature (°C)" not in column_labels(exports)
    series = hourly_series(exports, Options("dry bulb", onto=2024))
    assert series.filled == list(range(59 * 24, 60 * 24)) and "28 February is repeated" in " ".join(series.notes)
    assert series.values[[58 * 24, 59 * 24, 60 * 24, -1]].tolist() == [2.28, 2.28, 3.01, 12.3123]


def test_an_epw_file_of_a_real_year_is_that_year(tmp_path):
    series = read(tmp_path, epw(times=hours_of(2020), years=dict.fromkeys(YEARS, 2020)), "global horizontal")
    assert (series.times[0], len(series.values), series.unit, series.values[0]) == (
        datetime(2020, 1, 1),
        8784,
        "W/m²",
        7,
    )


def test_a_reference_years_sunshine_is_direct_plus_diffuse(tmp_path):
    assert read(tmp_path, FILES["TRY 2015"][0](), "Global", onto=2023).values[0] == 7


def test_weather_of_a_leap_year_loses_its_leap_day(tmp_path):
    lines = table(map(code, hours_of(2020)), "Time (UTC);Wanted (°C)", start=datetime(2020, 1, 1))
    series = read(tmp_path, lines, onto=2023)
    assert series.values.tolist() == [code(time) for time in hours_of(2023)]
    assert "29 February was left out" in " ".join(series.notes) and "cold days" in series.notes[-1]


def local_year(year, header="Time (CET/CEST);Wanted (EUR/MWh)"):
    times = [(time - HOUR).replace(tzinfo=UTC).astimezone(BERLIN) for time in hours_of(year)]
    return [header, *(f"{time:%F %R};{code(time)}" for time in times)]


@pytest.mark.parametrize(("year", "onto"), [(2019, 2024), (2020, 2023), (2022, 2025), (2024, 2028)])
def test_prices_keep_their_weekdays_and_hours_of_the_clock(tmp_path, year, onto):
    series = read(tmp_path, local_year(year), onto=onto)
    assert len(series.values) == len(hours_of(onto)) and series.filled == []
    other_hours = 0
    for time, value in zip(series.times, series.values.tolist(), strict=True):
        digits = f"{value:07.4f}"
        source = datetime(year, int(digits[:2]), int(digits[3:5]), int(digits[5:]))
        away = abs(source.timetuple().tm_yday - time.timetuple().tm_yday)
        assert source.weekday() == time.weekday() and away <= (4 if 4 < time.timetuple().tm_yday < 362 else 7)
        other_hours += source.hour != time.hour
    assert other_hours <= 1  # the hour that the source's spring skips
    assert f"{year} were laid on {onto} by weekday" in " ".join(series.notes)


def test_what_is_kept_can_be_chosen_and_the_same_year_stays_as_it_is(tmp_path):
    exports = read_exports(saved(tmp_path, local_year(2019)))
    assert hourly_series(exports, Options("wanted", onto=2023, keep="dates")).values[24 * 14 + 7] == 1.1507
    same = hourly_series(exports, Options("wanted", onto=2019))
    assert same.values.tolist() == hourly_series(exports, Options("wanted")).values.tolist()
    assert "laid" not in " ".join(same.notes)


@pytest.mark.parametrize("unit", ["°C", "MW"])
def test_a_week_does_not_make_a_year(tmp_path, unit):
    with pytest.raises(QuestionError, match="only from 2023-01-02 to 2023-01-08"):
        read(tmp_path, table([1, 2] * 84, f"Time (UTC);Wanted ({unit})"), onto=2024)


def test_a_year_that_the_file_lacks_points_to_laying(tmp_path):
    exports = read_exports(saved(tmp_path, local_year(2019)))
    with pytest.raises(QuestionError, match="holds 2019, not 2024") as caught:
        hourly_series(exports, Options("wanted", 2024))
    assert (caught.value.option, caught.value.answers) == ("onto", ("2024",))
    assert len(hourly_series(exports, Options("wanted", 2024, onto=2024)).values) == 8784


def test_another_year_is_refused_with_both_years_and_then_laid_on_the_studys_hours(tmp_path, capsys):
    monday = datetime(2024, 1, 15)
    study = write(tmp_path / "study.xlsx", hourly({"Heat": [1] * 48}, monday, {"Time zone": "Berlin"}))
    command = [
        "import",
        str(saved(tmp_path, local_year(2019))),
        "--column",
        "wanted",
        "--into",
        str(study),
        "--as",
        "Price",
    ]
    assert run_command([*command, "--year", "2024"]) != 0
    said = "".join(capsys.readouterr())
    assert "holds 2024, but the file holds 2019" in said and "--onto 2024" in said
    assert run_command([*command, "--onto", "2025"]) != 0
    capsys.readouterr()
    assert run_command([*command, "--onto", "2024", "--values", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["values"]["2024-01-15T06:00Z"] == 1.1407
    assert read_study(study).timeline.price == approx([code(monday - timedelta(1) + n * HOUR) for n in range(48)])
