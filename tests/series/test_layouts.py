"""Layouts that are easily misread. The files are invented, and each value tells which real hour it belongs to."""

from datetime import UTC, datetime, timedelta, timezone
from itertools import groupby
from zoneinfo import ZoneInfo

import numpy as np
import openpyxl
import pytest
from pytest import approx

from solver.series.export import read_exports
from solver.series.hours import hourly_series
from solver.series.options import Options

BERLIN = ZoneInfo("Europe/Berlin")
HOUR = timedelta(hours=1)
QUARTER = HOUR / 4
PLUS_TWO = timezone(2 * HOUR)
SPRING, AUTUMN = (3, 30), (10, 26)  # the days before the clock changes


def value(moment):
    return moment.timestamp() // 3600 * 37 % 977 + 0.25


def moments(day, zone=BERLIN, minutes=60):
    """Three whole days."""
    start = datetime(2024, *day, tzinfo=zone)
    span = range(int(start.timestamp()), int((start + timedelta(days=3)).timestamp()), minutes * 60)
    return [datetime.fromtimestamp(second, zone) for second in span]


def days(day, minutes=60):
    return [(date, list(times)) for date, times in groupby(moments(day, minutes=minutes), datetime.date)]


def after(moment, step=HOUR):
    return (moment.astimezone(UTC) + step).astimezone(moment.tzinfo)


def rows(day, form, zone=BERLIN, minutes=60, share=1):
    return [f"{t:{form}}".replace("@", str(value(t) * share)) for t in moments(day, zone, minutes)]


def read(folder, lines, column="wanted"):
    (folder / "export.csv").write_text("\n".join(lines), encoding="utf-8")
    return hourly_series(read_exports(folder / "export.csv"), Options(column))


LAYOUTS = {
    "a bar in a quoted name": lambda d: ['"Time","Area","Wanted"', *rows(d, '"%F %R","Zone|North","@"')],
    "a bar in a bare name": lambda d: ["Time,Area,Wanted", *rows(d, "%F %R,Zone|North,@")],
    "each line in quotes": lambda d: ['"Time,""Wanted"""', *rows(d, '"%F %R,""@"""')],
    "cells as formulas": lambda d: ["Time;Wanted", *rows(d, '="%F %R";="@"')],
    "time before date": lambda d: ["Time;Wanted", *rows(d, "%R %d.%m.%Y;@")],
    "a date beside a full time": lambda d: ["Day;Start;Wanted", *rows(d, "%F;%F %R;@")],
    "watt hours": lambda d: ["Time;Wanted Wh", *rows(d, "%F %R;@", minutes=15, share=0.25)],
    "mean energy": lambda d: ["Time;Wanted (average MWh)", *rows(d, "%F %R;@", minutes=15)],
    "the winter's offset in the header": lambda d: ["Time (GMT+1);Wanted", *rows(d, "%F %R;@")],
    "a title with the time of download": lambda d: ["Created 2025-01-05 UTC", "", "Time;Wanted", *rows(d, "%F %R;@")],
    "titles with dates": lambda d: [
        "Made;2025-01-05", "First;2024-01-01", "End;2024-12-31", "Time;Wanted", *rows(d, "%F %R;@"),
    ],
    "a local period in UTC": lambda d: [
        "Time (UTC);Wanted", *(f"{t.astimezone(UTC):%F %R};{value(t)}" for t in moments(d)),
    ],
    "one offset held": lambda d: [
        "utc_offset_seconds,timezone", "7200,Europe/Berlin", "", "time,Wanted", *rows(d, "%FT%R,@", PLUS_TWO),
    ],
    "solar time": lambda d: [
        "Hours in LST", "Longitude 27.5", "YEAR,MO,DY,HR,Wanted", *rows(d, "%Y,%m,%d,%H,@", PLUS_TWO),
    ],
    "UTC beside local time": lambda d: [
        "# local_time in Europe/Oslo",
        "time,local_time,Wanted",
        *(f"{t:%F %R},{t.astimezone(BERLIN):%F %R},{value(t)}" for t in moments(d, UTC)),
    ],
    "a solar atlas": lambda d: ["Database: PVGIS", "", "time,Wanted", *rows(d, "%Y%m%d:%H10,@", UTC)],
    "Swiss weather": lambda d: ["station_abbr;reference_timestamp;Wanted", *rows(d, "XYZ;%d.%m.%Y %R;@", UTC)],
    "Dutch weather": lambda d: [
        "# STN,YYYYMMDD,HH,Wanted", *(f"1,{t:%Y%m%d},{t.hour + 1},{value(t)}" for t in moments(d, UTC)),
    ],
    "values on every other row": lambda d: [
        "Time;Wanted;Other", *(f"{t:%F %R};{'' if t.minute % 30 else value(t)};1" for t in moments(d, minutes=15)),
    ],
    "the end before the start": lambda d: [
        "Date;To;From;Wanted", *(f"{t:%F};{after(t):%R};{t:%R};{value(t)}" for t in moments(d)),
    ],
    "midnight closes its date": lambda d: [
        "Date;Time;Wanted", *(f"{t:%F};{after(t, QUARTER):%R};{value(t)}" for t in moments(d, minutes=15)),
    ],
    "hours counted from 1": lambda d: [
        "Date;Hour;Wanted", *(f"{day};{n};{value(t)}" for day, times in days(d) for n, t in enumerate(times, 1)),
    ],
    "hours counted from 0": lambda d: [
        "Date;Hour;Wanted", *(f"{day};{n};{value(t)}" for day, times in days(d) for n, t in enumerate(times)),
    ],
    "the date on a day's first row": lambda d: [
        "Date;Position;Wanted",
        *(f"{'' if n else day};{n + 1};{value(t)}" for day, times in days(d, 15) for n, t in enumerate(times)),
    ],
    "the date above each day": lambda d: [
        line for day, times in days(d) for line in (f"{day};", "Time;Wanted", *(f"{t:%R};{value(t)}" for t in times))
    ],
    "25 columns for a day": lambda d: [
        "Date;" + ";".join(f"H{n}" for n in range(1, 26)),
        *(f"{day};" + ";".join(str(value(t)) for t in times) for day, times in days(d)),
    ],
    "a running total at each end": lambda d: [
        "End (UTC);Wanted (kWh)",
        *(
            f"{t + HOUR:%F %R};{total}"
            for t, total in zip(moments(d, UTC), np.cumsum([value(t) for t in moments(d, UTC)]), strict=True)
        ),
    ],
}  # fmt: skip


@pytest.mark.parametrize("day", [SPRING, AUTUMN])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_values_land_on_their_real_hours(tmp_path, layout, day):
    series = read(tmp_path, LAYOUTS[layout](day))
    assert series.filled == ([0] if "running total" in layout else [])
    assert len(series.values) in (71, 72, 73) and series.times[0] == datetime(2024, *day)
    assert series.values[1:] == approx(series.utc[1:] // 3600 * 37 % 977 + 0.25)


def test_whole_numbers_with_grouped_thousands(tmp_path):
    numbers = range(900, 900 + 72 * 7, 7)
    lines = [f"{t:%F %R};{n:,}".replace(",", ".") for t, n in zip(moments((1, 1)), numbers, strict=True)]
    assert read(tmp_path, ["Time;Wanted", *lines]).values.tolist() == list(numbers)


def test_a_column_is_picked_by_words_from_several_header_rows(tmp_path):
    lines = ["Time;Load;Load;Wind", ";metered;metered;made", ";North;South;South", *rows(SPRING, "%F %R;1;2;3")]
    assert read(tmp_path, lines, "load south").values[0] == 2


def test_a_legend_gives_each_column_its_own_unit(tmp_path):
    lines = ["# wanted in °C, output in kW", "time,wanted,output", *rows(SPRING, "%F %R,1,2")]
    assert [read(tmp_path, lines, column).unit for column in ("wanted", "output")] == ["°C", "kW"]


def test_excel_times_without_their_format(tmp_path):
    book = openpyxl.Workbook()
    for line in (["Date", "Time", "Wanted"], *([t.date(), t.hour / 24, value(t)] for t in moments(AUTUMN))):
        book.active.append(line)
    book.save(tmp_path / "export.xlsx")
    series = hourly_series(read_exports(tmp_path / "export.xlsx"), Options("wanted"))
    assert series.values.tolist() == [value(t) for t in moments(AUTUMN)]
