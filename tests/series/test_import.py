"""Invented files in the layouts that publishers use. Each hour's value tells which real hour it is."""

from datetime import UTC, datetime, timedelta
from functools import cache
from zoneinfo import ZoneInfo

import numpy as np
import openpyxl
import pytest
import xlwt
from pytest import approx

from solver import SaveError, StudyError, read_study
from solver.series.export import read_exports
from solver.series.hours import hourly_series
from solver.series.options import Options, QuestionError
from solver.series.study_import import save_import
from solver.workbook.inputs.amend import fill_periods
from tests.series.downloads import saved
from tests.support import hourly, row, slow, write
from tests.workbook.test_saving import assert_sound

BERLIN, HELSINKI = ZoneInfo("Europe/Berlin"), ZoneInfo("Europe/Helsinki")
HOUR = timedelta(hours=1)
NEW_YEAR = datetime(2023, 12, 31, 23, tzinfo=UTC)  # in Berlin


def value(moment):
    return (moment - NEW_YEAR) // HOUR % 977 + 0.25


@cache
def moments(zone=BERLIN, minutes=60, before=0, hours=8784):
    return [
        (NEW_YEAR + timedelta(minutes=m)).astimezone(zone) for m in range(-before * 60, (hours + before) * 60, minutes)
    ]


def comma(number):
    return str(number).replace(".", ",")


def numbered(minutes):
    for t in moments(minutes=minutes):
        midnight = t.replace(hour=0, minute=0, fold=0).astimezone(UTC)
        yield t, (t.astimezone(UTC) - midnight) // timedelta(minutes=minutes) + 1


def blank_spring_hour(lines, blank):
    at = next(n for n, line in enumerate(lines) if line.startswith("31-03-2024;03"))
    return [*lines[:at], blank, *lines[at:]]


YEAR = [value(t) for t in moments()]
LAYOUTS = {
    "date and hour range, with titles": lambda: [
        "Area prices in EUR/MWh;;;",
        "Updated 02-01-2025;;;",
        ";Hours;SYS;Wanted",
        *blank_spring_hour(
            [f"{t:%d-%m-%Y;%H}\xa0-\xa0{(t.hour + 1) % 24:02};1;{comma(value(t))}" for t in moments()],
            "31-03-2024;02\xa0-\xa003;;",
        ),
    ],
    "newest first, UTC beside local": lambda: [
        "HourDK;HourUTC;Area;Wanted",
        *(f"{t:%Y-%m-%d %H:%M};{t.astimezone(UTC):%Y-%m-%d %H:%M};DK1;{comma(value(t))}" for t in moments()[::-1]),
    ],
    "newest first, local only": lambda: ["Tid\tWanted", *(f"{t:%Y-%m-%d %H:%M}\t{value(t)}" for t in moments()[::-1])],
    "offsets": lambda: [
        "start,end,Wanted",
        *(f"{t.isoformat()},{(t + HOUR).isoformat()},{value(t)}" for t in moments(HELSINKI, before=30)),
    ],
    "AM and PM": lambda: [
        "Date;Time of day;Wanted[€/MWh]",
        *(f"{t:%b} {t.day}, {t:%Y;%I:%M %p};{value(t)}" for t in moments()),
    ],
    "month first": lambda: [
        "datetime_beginning_utc,Wanted",
        *(f"{t.month}/{t.day}/{t:%Y %I:%M:%S %p},{value(t)}" for t in moments(UTC)),
    ],
    "ranges that name the clock at a change": lambda: [
        '"MTU (CET/CEST)","Wanted (EUR/MWh)"',
        *(
            f'"{t:%d/%m/%Y %H:%M:%S}{f" ({t:%Z})" * ((t.month, t.day, t.hour) == (10, 27, 2))} - '
            f'{t + HOUR:%d/%m/%Y %H:%M:%S}","{value(t)}"'
            for t in moments()
        ),
    ],
    "parts, and a zone column": lambda: [
        "Vuosi,Kk,Pv,Klo,Aikavyöhyke,Wanted (degC)",
        *(f"{t.year},{t.month},{t.day},{t:%H:%M},UTC,{value(t)}" for t in moments(UTC)),
    ],
    "parts under a title block": lambda: [
        "-BEGIN HEADER-",
        "Dates: 01/01/2024 through 12/31/2024 in UTC",
        "-END HEADER-",
        "YEAR,MO,DY,HR,Wanted",
        *(f"{t.year},{t.month},{t.day},{t.hour},{value(t)}" for t in moments(UTC)),
    ],
    "normal time, with a footer": lambda: [
        "Navn;Tid(norsk normaltid);Wanted",
        *(f"Ås;{t + HOUR:%d.%m.%Y %H:%M};{comma(value(t))}" for t in moments(UTC)),
        "Data er gyldig per 02.01.2025;;",
    ],
    "a zone in the titles": lambda: [
        "latitude,timezone",
        "55.6,GMT",
        "",
        "time,Wanted (°C)",
        *(f"{t:%Y-%m-%dT%H:%M},{value(t)}" for t in moments(UTC)),
    ],
    "another local clock": lambda: [
        "Aika;Wanted",
        *(f"{t.day}.{t.month}.{t.year} {t.hour}:00;{comma(value(t))}" for t in moments(HELSINKI)),
    ],
    "hours 1 to 25": lambda: ["Date;Hour;Wanted", *(f"{t:%Y%m%d};{n};{value(t)}" for t, n in numbered(60))],
    "settlement periods": lambda: [
        "SETTLEMENT_DATE,SETTLEMENT_PERIOD,Wanted",
        *(f"{t:%d-%b-%Y},{n},{value(t)}" for t, n in numbered(30)),
    ],
    "hour ending": lambda: [
        "Date,Hour Ending,Wanted",
        *(f"{t:%m/%d/%Y},{t.hour + 1:02}:00,{value(t)}" for t in moments()),
    ],
    "stamped at the end": lambda: [
        "Zeit;Wanted",
        *(f"{(t + HOUR).astimezone(BERLIN):%d.%m.%Y %H:%M};{value(t)}" for t in moments(UTC)),
    ],
    "quarters of energy": lambda: [
        "Datum;Von;Bis;Wanted [MWh]",
        *(f"{t:%d.%m.%y;%H:%M};{t + HOUR / 4:%H:%M};{comma(value(t) / 4)}" for t in moments(minutes=15)),
    ],
    "hours, then quarters of a price": lambda: [
        "Start;Wanted (EUR/MWh)",
        *(f"{t:%Y-%m-%d %H:%M};{value(t)}" for t in moments(minutes=15) if t.month >= 10 or not t.minute),
    ],
    "units on their own row": lambda: [
        "Date (GMT+1),Other,Wanted",
        ",Power (MW),Price (EUR/MWh)",
        *(f"{t:%Y-%m-%dT%H:%M}{t.isoformat()[-6:]},1,{value(t)}" for t in moments()),
    ],
    "Unix time": lambda: ["timestamp|Wanted", *(f"{t.timestamp():.0f}|{value(t)}" for t in moments())],
    "spaces": lambda: [
        "# Times are UTC",
        "date time Wanted",
        *(f"{t:%Y/%m/%d  %H%M} {value(t):8}" for t in moments(UTC)),
    ],
    "a web page": lambda: [
        "<html><table><tr><td>Day<td>Hours<td>Wanted",
        *(f"<tr><td>{t:%d-%m-%Y<td>%H}&nbsp;-&nbsp;{t.hour + 1}<td>{comma(value(t))}" for t in moments()),
    ],
    "a running total": lambda: [
        "Time (UTC),Wanted (MWh)",
        *(
            f"{t:%Y-%m-%d %H:%M},{total}"
            for t, total in zip(moments(UTC, hours=8785), np.cumsum([0, *YEAR]), strict=True)
        ),
    ],
}


def export(folder, lines, encoding="utf-8", name="export.csv"):
    return read_exports(saved(folder, lines, encoding, name))


QUICK = ("date and hour range, with titles", "newest first, local only", "offsets", "parts under a title block")


@pytest.mark.parametrize("layout", [each if each in QUICK else slow(each) for each in LAYOUTS])  # each is a whole year
def test_every_layout_lands_on_the_same_real_hours(tmp_path, layout):
    encoding = ["utf-8-sig", "cp1252", "utf-16", "utf-8"][len(layout) % 4]
    series = hourly_series(export(tmp_path, LAYOUTS[layout](), encoding), Options("wanted", 2024), BERLIN)
    assert series.filled == []
    np.testing.assert_allclose(series.values, YEAR, rtol=1e-6, strict=True)


@pytest.mark.parametrize("kind", ["xlsx", "xls"])
def test_excel_files(tmp_path, kind):
    lines = [
        ["Meter 7"],
        ["Date", "Time", "Wanted (kW)"],
        *([t.date(), t.time(), value(t)] for t in moments(hours=2400)),
    ]
    book = openpyxl.Workbook() if kind == "xlsx" else xlwt.Workbook()
    page = book.active if kind == "xlsx" else book.add_sheet("Data")
    styles = [xlwt.easyxf(num_format_str=code) for code in ("yyyy-mm-dd", "hh:mm", "General")]
    for number, line in enumerate(lines):
        for at, cell in enumerate(line):
            page.cell(number + 1, at + 1, cell) if kind == "xlsx" else page.write(number, at, cell, styles[at])
    book.save(str(tmp_path / f"export.{kind}"))
    series = hourly_series(read_exports(tmp_path / f"export.{kind}"), Options("Wanted"))
    assert (series.unit, series.values.tolist()) == ("kW", YEAR[:2400])


def test_a_row_for_each_day(tmp_path):
    lines = ["Day;" + ";".join(f"Hour {n}" for n in range(1, 25))]
    lines += [f"2024-01-{day + 1:02};" + ";".join(map(str, YEAR[day * 24 : day * 24 + 24])) for day in range(9)]
    series = hourly_series(export(tmp_path, lines), Options("price"))
    assert series.values.tolist() == YEAR[:216] and series.times[0] == datetime(2024, 1, 1)


def plain(values, header="Time (UTC);Load (MW)", form="%Y-%m-%d %H:%M"):
    return [header, *(f"{datetime(2024, 1, 1) + at * HOUR:{form}};{each}" for at, each in enumerate(values))]


def test_short_gaps_are_filled_and_reported(tmp_path):
    series = hourly_series(export(tmp_path, plain([1, "", "n/e", 4, -999, 6, *[7] * 50])), Options("Load"))
    assert (series.values[:6].tolist(), series.filled) == ([1, 2, 3, 4, 5, 6], [1, 2, 4])
    assert "3 missing hours were filled in" in " ".join(series.notes)


@pytest.mark.parametrize(("lines", "option", "answer"), [
    (plain([1, *[""] * 7, *[9] * 99]), "max_gap", 7),
    (plain(range(100), form="%d/%m/%Y %H:%M"), "dates", "dmy"),
    (plain(["1.234"] * 30), "decimal", ","),
    (plain([1] * 18_000), "year", 2025),
    (plain(["1;2"] * 30, "Time;Load A;Load B"), "column", "load b"),
    (plain(["DK1;1"] * 30, "Time;Area;Load") + plain(["DK2;2"] * 30)[1:], "where", "DK2"),
])  # fmt: skip
def test_what_cannot_be_known_is_asked(tmp_path, lines, option, answer):
    exports = export(tmp_path, lines)
    with pytest.raises(QuestionError) as caught:
        hourly_series(exports, Options("Load"))
    assert caught.value.option == option
    assert len(hourly_series(exports, Options(**{"column": "Load", option: answer})).values) >= 30


def test_an_exact_header_comes_first(tmp_path):
    exports = export(tmp_path, plain(["1;2;3"] * 9, "Time;Load forecast;Load [MW];Residual load"))
    assert hourly_series(exports, Options("load")).values[0] == 2


@pytest.mark.parametrize(
    "content",
    [
        b"",
        b"just words\nand more",
        bytes(range(256)) * 20,
        b"PK\x03\x04",
        b"\xd0\xcf\x11\xe0" * 200,
        b"a;b\n2024-01-01;1\n2024-01-02;2\n2024-01-03;3\n",
    ],
)
def test_what_is_no_export_is_refused(tmp_path, content):
    (tmp_path / "export.csv").write_bytes(content)
    with pytest.raises(StudyError):
        hourly_series(read_exports(tmp_path / "export.csv"), Options("b"))


@pytest.mark.slow
def test_two_sources_fill_a_blank_study_in_its_units(tmp_path, example):
    path = example("blank")
    prices = export(
        tmp_path, ["Start (CET/CEST);Spot (ct/kWh)", *(f"{t:%Y-%m-%d %H:%M};{value(t)}" for t in moments())]
    )
    heat = export(
        tmp_path, ["Time UTC;Heat (kWh)", *(f"{t:%Y-%m-%d %H:%M};{value(t)}" for t in moments(UTC, before=9))]
    )
    save_import(prices, Options("Spot"), path, "Price")
    save_import(heat, Options("Heat"), path, "Heat")
    assert_sound(path)
    study = read_study(path, ["Settings/Discount rate=1", "Settings/Project life=9"])
    assert (study.hourly, study.settings.time_zone) == (True, "Europe/Berlin")
    assert study.timeline.price == approx(np.array(YEAR) * 10) and study.timeline.heat_mw == approx(
        np.array(YEAR) / 1000
    )


def test_importing_into_a_filled_study(tmp_path):
    sheets = hourly({"Heat (kW)": [1] * 30}, datetime(2024, 1, 1, 3), {"Time zone": "Oslo", "Currency": "NOK"})
    path = write(
        tmp_path / "study.xlsx", sheets | {"Period rules": [row(Period="Day", Hours="6-22"), row(Period="Night")]}
    )
    exports = export(tmp_path, plain([f"{n};{n}" for n in range(99)], "Time (UTC);Load (MW);Spot (EUR/MWh)"))
    for target, options, option in (
        ("Price", Options("Spot"), "rate"),
        ("Heat", Options("Spot", rate=1), "unit"),
        ("Heat", Options("Load", 2020), "onto"),
        ("Heat", Options("Load", rate=10), "rate"),  # left over from a price, it would make the load ten times larger
        ("Waste heat", Options("Load", rate=10), "rate"),
    ):
        with pytest.raises(QuestionError) as caught:
            save_import(exports, options, path, target)
        assert caught.value.option == option
    save_import(exports, Options("Load"), path, "Heat")
    save_import(exports, Options("Spot", rate=10), path, "Price")
    assert fill_periods(path)[2:4] == ["Night", "Day"]
    timeline = read_study(path).timeline
    assert (timeline.heat_mw[0], timeline.price[0]) == (2, 20)
    assert [cell.value for cell in openpyxl.load_workbook(path)["Hourly"][1]] == [
        "Time",
        "Heat (kW)",
        "Price (NOK/MWh)",
        "Period",
    ]


def test_a_formula_is_never_imported_over(tmp_path):
    path = write(tmp_path / "study.xlsx", hourly({"Heat": [1, "=B2"]}, datetime(2024, 1, 1)))
    before = path.read_bytes()
    with pytest.raises(SaveError, match="Hourly!B3 holds a formula"):
        save_import(export(tmp_path, plain(range(9))), Options("Load"), path, "Heat")
    assert path.read_bytes() == before
