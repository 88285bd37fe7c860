"""What a download says about its units and its clock."""

import json
from datetime import UTC, datetime
from zoneinfo import ZoneInfo

import pytest
from pytest import approx

from solver import StudyError
from solver.series.export import read_exports
from solver.series.options import Options, QuestionError
from solver.series.study_import import likely_target, prepare
from solver.series.value_columns import column_labels
from solver.workbook.inputs.read import open_draft
from tests.series.downloads import HOUR, START, read, saved, table
from tests.support import hourly, write


@pytest.fixture(scope="module")
def draft(tmp_path_factory):
    sheets = hourly({"Heat": [1] * 4}, START, {"Time zone": "UTC", "Currency": "SEK"})
    return open_draft(write(tmp_path_factory.mktemp("study") / "study.xlsx", sheets))[0]


@pytest.mark.parametrize(("header", "value", "target", "wanted"), [
    ("Wanted (Wh/m²)", 10, "Sun", 60),
    ("Wanted WH/m2", 10, "Sun", 60),
    ("Wanted [kWh/m^2]", 0.01, "Sun", 60),
    ("Wanted (J/cm²)", 3.6, "Sun", 60),
    ("Wanted in kJ/m2", 36, "Sun", 60),
    ("Wanted (MJ m-2)", 0.036, "Sun", 60),
    ("Wanted (J m**-2)", 36_000, "Sun", 60),
    ("Wanted (W/m²)", 60, "Sun", 60),
    ("Wanted (kWh/kWp)", 0.1, "Sun", 0.6),
    ("Wanted gCO2/kWh", 50, "Carbon", 50),
    ("Wanted (kWh/10 min)", 500, "Heat", 3),
    ("Wanted (GJ)", 3.6, "Heat", 6),
    ("Wanted (Gcal)", 1, "Heat", 6.978),
    ("Wanted", "500 kWh", "Heat", 3),
    ("Wanted (°F)", 14, "Outdoor temperature", -10),
    ("Wanted (F)", 14, "Outdoor temperature", -10),
    ("Wanted ºF", 14, "Outdoor temperature", -10),
    ("Wanted, degrees Fahrenheit", 14, "Outdoor temperature", -10),
    ("Wanted temp_f", 14, "Outdoor temperature", -10),
    ("Wanted", "14 °F", "Outdoor temperature", -10),
    ("Wanted [K]", 263.15, "Outdoor temperature", -10),
    ("Wanted in Kelvin", 263.15, "Source", -10),
    ("Wanted (öre/kWh)", 50, "Price", 500),
    ("Wanted øre pr. kWh", 50, "Price", 500),
    ("Wanted (kr/kWh inkl. moms)", 0.5, "Price", 500),
    ("Wanted SEK_per_kWh", 0.5, "Price", 500),
])  # fmt: skip
def test_ten_minute_steps_in_the_studys_units(tmp_path, draft, header, value, target, wanted):
    exports = read_exports(saved(tmp_path, table([value] * 24, f"Time (UTC);{header}", step=HOUR / 6)))
    assert prepare(exports, Options("wanted"), draft, target).values == approx([wanted] * 4)


@pytest.mark.parametrize(("unit", "asked", "wanted"), [
    ("(NOK/kWh)", "one NOK", 4000), ("NOK pr. kWh", "one NOK", 4000), ("[ct/kWh]", "not one ct", 40),
    ("snt/kWh", "not one snt", 40), ("PLN/MWh", "one PLN", 4),
])  # fmt: skip
def test_another_currency_needs_a_rate(tmp_path, draft, unit, asked, wanted):
    exports = read_exports(saved(tmp_path, table([2] * 4, f"Time (UTC);Wanted {unit}")))
    with pytest.raises(QuestionError, match=asked):
        prepare(exports, Options("wanted"), draft, "Price")
    assert prepare(exports, Options("wanted", rate=2), draft, "Price").values[0] == approx(wanted)


def test_what_is_no_outdoor_temperature_is_asked_about(tmp_path, draft):
    exports = read_exports(saved(tmp_path, table([68] * 4)))
    with pytest.raises(QuestionError, match="°F"):
        prepare(exports, Options("wanted"), draft, "Outdoor temperature")
    assert prepare(exports, Options("wanted", unit="F"), draft, "Outdoor temperature").values[0] == approx(20)


def test_a_rate_leaves_a_temperature_alone(tmp_path, draft):
    """A script may give every import the same flags."""
    exports = read_exports(saved(tmp_path, table([5] * 4, "Time (UTC);Wanted (°C)")))
    assert prepare(exports, Options("wanted", rate=11), draft, "Outdoor temperature").values[0] == 5


def test_energy_for_several_hours_is_not_taken_for_one(tmp_path):
    with pytest.raises(StudyError, match="every 3 hours"):
        read(tmp_path, table([3, 6] * 9, "Time;Wanted (MWh)", step=3 * HOUR), max_gap=3)


def test_a_column_of_units_need_not_start_in_the_first_row(tmp_path):
    assert read(tmp_path, table(["0;", "900;kWh", "800;kWh"], "Time;Wanted;Unit")).unit == "kWh"


def test_rows_in_different_units_are_not_mixed(tmp_path):
    with pytest.raises(QuestionError, match="MWh, kWh"):
        read(tmp_path, table(["900;kWh", "1;MWh", "800;kWh"], "Time;Wanted;Unit"))


@pytest.mark.parametrize(("titles", "ahead"), [
    (["Site;Latitude;Longitude;Time Zone;Local Time Zone", "1;40.5;-108.5;0;-7"], 0),
    (["Site;Latitude;Longitude;Time Zone", "1;40.5;-108.5;-7"], -7),
    (["Time zone;-7"], -7), (["Timezone: −7.0"], -7), (["# tz = +03:00"], 3), (["Site;X;UTC offset (h);3"], 3),
    (["Zeitzone;UTC−7", ""], -7), (["Zeitzone: MEZ"], 1),
    (["timezone;Europe/Zurich", "utc_offset;1"], 1), (["Tidszon;Europe/Helsinki"], 2), (["Tidssone: Helsinki"], 2),
    (["Aikavyöhyke;UTC+2"], 2), (["Time zone: Etc/GMT-3"], 3), (["Time zone;(UTC+02:00) Helsinki, Kyiv"], 2),
    (["Ajat ovat Suomen aikaa"], 2), (["Alla tider i svensk normaltid"], 1), (["Mitteleuropäische Zeit"], 1),
    (["Times are in Pacific Standard Time"], -8), (["All times EST"], -5), (["Greenwich Mean Time"], 0),
])  # fmt: skip
@pytest.mark.parametrize("gap", [[], [""]])
def test_a_zone_in_the_titles(tmp_path, titles, ahead, gap):
    series = read(tmp_path, [*titles, *gap, *table(range(30), "Time;Wanted")], zone=ZoneInfo("Asia/Tokyo"))
    assert series.utc[0] == (START - ahead * HOUR).replace(tzinfo=UTC).timestamp()


def test_a_zone_in_the_footer_or_a_column(tmp_path):
    footed = [*table(range(30), "Time;Wanted"), "All times are UTC+3"]
    beside = table([f"{n};+03:00" for n in range(30)], "Time;Wanted;Time zone")
    for lines in (footed, beside):
        assert read(tmp_path, lines, zone=UTC).times[0] == START - 3 * HOUR


def test_a_stated_zone_that_is_not_known_is_asked_about(tmp_path):
    lines = ["Time zone: Mars time", "", *table(range(30), "Time;Wanted")]
    with pytest.raises(QuestionError, match="Mars time"):
        read(tmp_path, lines)
    assert read(tmp_path, lines, file_zone="UTC").values[3] == 3


def test_readings_at_five_to_the_hour_with_extra_ones_between(tmp_path):
    lines = table(range(72), start=START.replace(minute=55))
    lines.insert(4, "2023-01-02 03:12;5")
    series = read(tmp_path, lines)
    assert (series.values.tolist(), series.filled) == ([0, 1, 2, 4, *range(4, 72)], [])
    assert series.times[0] == START and "55 minutes past" in " ".join(series.notes)


def test_an_hour_that_ends_at_five_to(tmp_path):
    series = read(tmp_path, table([3, 1, 2] * 9, "End (UTC);Wanted (kWh)", start=START.replace(minute=55)))
    assert (series.times[0], series.values[0]) == (START, 3)


def test_the_german_weather_services_sunshine(tmp_path):
    rows = [f"7;{START + n * HOUR:%Y%m%d%H}:56;1;36.0;{START + (n + 2) * HOUR:%Y%m%d%H}:00;eor" for n in range(30)]
    series = read(tmp_path, ["STATIONS_ID;MESS_DATUM;QN_592;FG_LBERG;MESS_DATUM_WOZ;eor", *rows], "FG_LBERG")
    assert (series.unit, series.utc[0]) == ("J/cm²", START.replace(tzinfo=UTC).timestamp())


def test_tenths_of_a_degree_with_a_quality_code(tmp_path):
    cells = ["-0012,1", "+9999,9", "+0032,5", *["+0040,1"] * 30]
    rows = [f'1,{START + n * HOUR:%FT%H}:55:00,FM-15,"{cell}"' for n, cell in enumerate(cells)]
    series = read(tmp_path, ["STATION,DATE,REPORT_TYPE,TMP", *rows], "TMP")
    assert (series.values[:3], series.unit, series.zone) == (approx([-1.2, 1, 3.2]), "°C", UTC)


def test_parts_of_a_date_with_decimals_and_a_row_that_sums_them(tmp_path):
    rows = [f"2023.0,1.0,{2 + n // 24}.0,{n % 24}.0,{n}" for n in range(48)]
    series = read(tmp_path, ["Year,Month,Day,Hour,Wanted", *rows, "Total,48,120,552,1128"])
    assert series.values.tolist() == list(range(48))


def test_records_in_json(tmp_path):
    records = [{"NOK_per_kWh": n / 4, "time_start": f"{START + n * HOUR:%FT%T}+01:00"} for n in range(24)]
    series = read(tmp_path, [json.dumps({"total": 24, "records": records})], "NOK", UTC)
    assert (series.values[2], series.times[0], series.unit) == (0.5, datetime(2023, 1, 1, 23), "NOK per kWh")


def test_a_stations_number_is_offered_last_and_as_nothing(tmp_path):
    rows = [f"4177;{START + n * HOUR:%Y%m%d%H};{3 + n // 20};{n}.5;80.{n}" for n in range(30)]
    exports = read_exports(saved(tmp_path, ["STATIONS_ID;MESS_DATUM;QN_9;TT_TU;RF_TU", *rows]))
    labels = column_labels(exports)
    assert labels == ["TT_TU", "RF_TU", "QN_9", "STATIONS_ID"]
    assert [likely_target(exports, label) for label in labels] == ["Outdoor temperature", "", "", ""]
