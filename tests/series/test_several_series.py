"""Files that hold more than the series wanted, or give its times in more than one way."""

import json
from datetime import datetime, timedelta

import numpy as np
import pytest

from solver.series.options import QuestionError
from tests.series.downloads import HOUR, START, read, table

TIMES = [START + at * HOUR for at in range(48)]
COUNT = list(range(48))


def asked(folder, lines, *more, **answers):
    with pytest.raises(QuestionError) as caught:
        read(folder, lines, *more, **answers)
    return caught.value.option, str(caught.value)


def starts(series):
    return [datetime(1970, 1, 1) + timedelta(seconds=moment) for moment in series.utc.tolist()]


@pytest.mark.parametrize("minutes", [5, 15, 30, 60])
def test_steps_that_fill_whole_days_only_as_ends_are_ends(tmp_path, minutes):
    step = timedelta(minutes=minutes)
    values = np.repeat(COUNT, 60 // minutes)
    series = read(tmp_path, table(values, "Time;Wanted (kW)", step=step, start=START + step), file_zone="UTC")
    assert starts(series) == TIMES and series.values == pytest.approx(COUNT)


def test_days_of_utc_shown_an_hour_later_are_starts(tmp_path):
    assert starts(read(tmp_path, table(COUNT, "Time (UTC+1);Wanted", start=START + HOUR))) == TIMES


@pytest.mark.parametrize("header", ["stn;time;tre200h0", "Station/Location;Date;tre200s0"])
def test_meteoswiss_is_in_utc_in_every_layout(tmp_path, header):
    lines = [header, *(f"ABC;{time:%Y%m%d%H%M};{at}" for at, time in enumerate(TIMES))]
    assert starts(read(tmp_path, lines, "tre200")) == TIMES


def two_clocks(header, hours):
    return [header, *(f"{time};{time + hours * HOUR};{at}" for at, time in enumerate(TIMES))]


@pytest.mark.parametrize("hours", [1, -2])
def test_two_columns_in_utc_that_disagree_are_asked_about(tmp_path, hours):
    lines = two_clocks("Logger UTC;Server UTC;Wanted", hours)
    option, words = asked(tmp_path, lines)
    assert option == "time_column" and '"Logger UTC"' in words and '"Server UTC"' in words
    assert starts(read(tmp_path, lines, time_column="logger")) == TIMES
    assert starts(read(tmp_path, lines, time_column="server"))[0] == START + hours * HOUR
    assert asked(tmp_path, lines, time_column="UTC")[0] == "time_column"


@pytest.mark.parametrize("header", ["UTC;Local", "From UTC;Until UTC", "Time UTC;Updated UTC"])
def test_other_clocks_and_ends_are_no_disagreement(tmp_path, header):
    series = read(tmp_path, two_clocks(f"{header};Wanted", 1))
    assert starts(series) == TIMES and not any("disagree" in note for note in series.notes)


def test_times_a_day_apart_are_noted(tmp_path):
    assert "disagree" in read(tmp_path, two_clocks("Issued;Valid;Wanted", 24)).notes[0]


@pytest.mark.parametrize("stamp", [str, lambda time: int((time - datetime(1970, 1, 1)).total_seconds())])
def test_the_date_may_stand_far_to_the_right(tmp_path, stamp):
    header = ";".join(["Wanted", *(f"Sensor {at}" for at in range(30)), "Time UTC"])
    series = read(tmp_path, [header, *(f"{at};{'5;' * 30}{stamp(time)}" for at, time in enumerate(TIMES))])
    assert starts(series) == TIMES and series.values.tolist() == COUNT


@pytest.mark.parametrize(
    ("header", "form"),
    [
        ("Day;Day_month;Month;Year;Hour;Hour_day", "%j;%d;%m;%Y;{count};%H"),
        ("Year;Month;Day of month;Day;Hour", "%Y;%m;%d;%j;%H"),
        ("Year;DOY;Hour", "%Y;%j;%H"),
        ("Year;Month;Day;Hour", "%Y;%m;%j;%H"),
    ],
)
def test_a_day_of_the_year_beside_or_for_the_day(tmp_path, header, form):
    times = [time + timedelta(days=40) for time in TIMES]
    lines = [f"{time.strftime(form.format(count=at + 1))};{at}" for at, time in enumerate(times)]
    series = read(tmp_path, [f"{header};Wanted", *lines], file_zone="UTC")
    assert starts(series) == times and series.values.tolist() == COUNT


def registers(idle):
    lines = ["Time UTC;Register;Wanted;Unit"]
    for at, time in enumerate(TIMES):
        counting, resting = ("Day", "Night") if 7 <= time.hour < 22 else ("Night", "Day")
        lines += [f"{time};Offtake {counting};{at};kWh", f"{time};Injection {counting};0.5;kWh"]
        lines += [] if idle is None else [f"{time};Offtake {resting};{idle};kWh"]
    return lines


@pytest.mark.parametrize("idle", [None, "", 0])
def test_day_and_night_registers_are_one_series(tmp_path, idle):
    option, words = asked(tmp_path, registers(idle))
    assert option == "where" and '"Register": Injection, Offtake.' in words
    assert read(tmp_path, registers(idle), where="offtake").values.tolist() == COUNT


def test_registers_in_columns_are_added_but_prices_are_not(tmp_path):
    both = [f"{at - 1};1" for at in COUNT]
    series = read(tmp_path, table(both, "Time UTC;Wanted HT (kWh);Wanted NT (kWh)"))
    assert series.values.tolist() == COUNT and series.label == "Wanted (kWh)"
    assert asked(tmp_path, table(both, "Time UTC;Wanted day (EUR/MWh);Wanted night (EUR/MWh)"))[0] == "column"
    assert asked(tmp_path, table(both, "Time UTC;Wanted in (kWh);Wanted out (kWh)"))[0] == "column"


def test_series_are_told_apart_by_the_column_that_does_so(tmp_path):
    lines = ["Station;Time UTC;Trend;Wanted;Unit"] + [
        f"{station:05};{time};{(at + station) % 3};{at + station * size};{unit}"
        for at, time in enumerate(TIMES)
        for station in range(1, 41)
        for unit, size in (("m³", 0), ("kWh", 1))
    ]
    assert '"Station": 00001, 00002' in (words := asked(tmp_path, lines)[1]) and "and 28 more" in words
    assert '"Unit": kWh, m³' in asked(tmp_path, lines, where="2")[1]
    assert '"Station"' in asked(tmp_path, lines, where="Oslo")[1]
    series = read(tmp_path, lines, where="2, kWh")
    assert series.values.tolist() == [at + 2 for at in COUNT] and series.unit == "kWh"


def test_columns_with_one_header_are_numbered(tmp_path):
    lines = table([f"7;{at}" for at in COUNT], "Time UTC;Wanted;Wanted")
    assert '"Wanted #1", with 48 values from 7; "Wanted #2"' in asked(tmp_path, lines)[1]
    assert read(tmp_path, lines, "wanted #2").values.tolist() == COUNT


STAMPS = [f"{time:%Y-%m-%dT%H:%M}Z" for time in TIMES]
RECORDS = [{"time": time, "wanted": at} for at, time in enumerate(STAMPS)]
NESTED = {
    "fields": ({"records": [{"id": "x", "fields": each} for each in RECORDS]}, {}),
    "shared names": ([{"t": time, "wanted": {"v": at}, "other": {"v": 1}} for at, time in enumerate(STAMPS)], {}),
    "named readings": (
        [
            {"time": time, "readings": [{"name": "other", "values": [1]}, {"name": "wanted", "values": [at]}]}
            for at, time in enumerate(STAMPS)
        ],
        {"column": "wanted values"},
    ),
    "groups": (
        [{"area": "A", "series": [each | {"wanted": 1} for each in RECORDS]}, {"area": "B", "series": RECORDS}],
        {"where": "B"},
    ),
    "pairs": ({"series": [[time, at] for at, time in enumerate(STAMPS)]}, {"column": "Column 2"}),
    "columns": (
        {
            "utc_offset_seconds": 7200,
            "timezone": "Europe/Helsinki",
            "hourly": {"time": [f"{time + 2 * HOUR:%Y-%m-%dT%H:%M}" for time in TIMES], "wanted": COUNT},
        },
        {},
    ),
}


@pytest.mark.parametrize("shape", NESTED)
def test_json_in_its_many_shapes(tmp_path, shape):
    content, answers = NESTED[shape]
    series = read(tmp_path, [json.dumps(content)], **answers)
    assert starts(series) == TIMES and series.values.tolist() == COUNT


@pytest.mark.parametrize("keep", ["dates", "weekdays"])
@pytest.mark.parametrize(("onto", "taken"), [(2022, [2023] * 3 + [2022] * 9), (2023, [2023] * 7 + [2022] * 5)])
def test_sixteen_months_make_a_year(tmp_path, onto, taken, keep):
    first = datetime(2022, 4, 1)
    years = [(first + at * HOUR).year for at in range((datetime(2023, 8, 1) - first) // HOUR)]
    lines = table(years, start=first)
    series = read(tmp_path, lines, onto=onto, keep=keep)
    assert series.values.tolist() == [taken[time.month - 1] for time in series.times] and len(series.values) == 8760
    if keep == "dates":
        assert asked(tmp_path, lines, year=onto)[0] == "onto"


@pytest.mark.parametrize("other", ["Temperature quality", "Wind"])
def test_rows_that_lack_the_column_do_not_get_another_ones_values(tmp_path, other):
    cells = [f"{time};{place}" for at, time in enumerate(TIMES) for place in (f"North;{at};7", "South;n/a;7")]
    lines = [f"Time (UTC);Station;Temperature;{other}", *cells]
    assert read(tmp_path, lines, "Temperature", where="North").values.tolist() == COUNT
    option, question = asked(tmp_path, lines, "Temperature", where="South")
    assert option == "column" and "has no values" in question
