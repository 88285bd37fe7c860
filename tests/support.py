"""Building study workbooks for tests. They are plain: one table a sheet, its header in row 1."""

import copy
import math
import random
from contextlib import closing
from dataclasses import replace
from datetime import datetime, timedelta

import openpyxl
import pytest

from solver import Control, read_study, solve
from solver.analysis.baseline import solve_and_compare
from solver.analysis.findings import Findings
from solver.text.calendar import DAYS_IN_MONTH, MONTHS
from tests.plain_files import is_plain, save_plain

YEAR = 12 * 730  # hours in `flat`


def slow(*values):
    """One case of a test, in the slow set."""
    return pytest.param(*values, marks=pytest.mark.slow)


def monthly(**columns):
    """Rows for twelve months. A list gives the first months, and its last value holds for the rest."""
    lists = {name.replace("_", " "): v if isinstance(v, list) else [v] for name, v in columns.items()}
    return [
        {"Month": month, **{name: values[min(at, len(values) - 1)] for name, values in lists.items()}}
        for at, month in enumerate(MONTHS)
    ]


def row(name=None, /, **cells):
    named = {"Name": name} if name else {}
    return named | {key.replace("U_value", "U-value").replace("_", " "): value for key, value in cells.items()}


def flat(heat=0.0, power=0.0, price=100.0, outdoor=1, settings=(), **sheets):
    """One year at 0%, of months with 365 h by day and 365 by night, so that costs can be added up by hand.

    `heat` and `power` are in MW, and `price` per MWh; a pair is day and night.
    """
    day, night = power if isinstance(power, tuple) else (power, power)
    dear, cheap = price if isinstance(price, tuple) else (price, price)
    return {
        "Settings": {"Currency": "EUR", "Discount rate": 0, "Project life": 1, **dict(settings)},
        "Hours": monthly(Day=365, Night=365, Workdays=20),
        "Electric load": monthly(Day=day * 0.365, Night=night * 0.365),
        "Tariff": monthly(Day=dear / 1000, Night=cheap / 1000),
        "Heat load": monthly(Heat=heat * 0.73, Outdoor_temperature=outdoor),
    } | {name.replace("_", " "): rows for name, rows in sheets.items()}


def hourly(columns, start=datetime(2021, 1, 4), settings=(), **sheets):
    count = len(next(iter(columns.values())))
    hours = [
        {"Time": start + timedelta(hours=at), **{name: values[at] for name, values in columns.items()}}
        for at in range(count)
    ]
    base = {"Currency": "EUR", "Discount rate": 0, "Project life": 1, "Time resolution": "hourly", "Gap": 0.0001}
    return {"Settings": base | dict(settings), "Hourly": hours} | {k.replace("_", " "): v for k, v in sheets.items()}


def _lines(name, rows):
    if name == "Settings":
        rows = [{"Setting": key, "Value": value} for key, value in rows.items()]
    headers = list(dict.fromkeys(key for each in rows for key in each))
    return [headers, *([each.get(key) for key in headers] for each in rows)]


def book_of(sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        page = book.create_sheet(name)
        for line in _lines(name, rows):
            page.append(line)
    return book


def write(path, sheets):
    tables = {name: _lines(name, rows) for name, rows in sheets.items()}
    if all(is_plain(value) for lines in tables.values() for line in lines for value in line):
        save_plain(path, tables)
    else:
        book_of(sheets).save(path)
    return path


def filled_cells(path, names=None):
    """The value of each filled cell, by its sheet's name and its address; of all sheets, or of those named."""
    with closing(openpyxl.load_workbook(path, read_only=True)) as book:
        pages = [page for page in book if names is None or page.title in names]
        for page in pages:
            page.reset_dimensions()  # whatever size the file states, read it all
        cells = ((page.title, cell) for page in pages for line in page.iter_rows() for cell in line)
        return {(title, cell.coordinate): cell.value for title, cell in cells if cell.value is not None}


def sheet_text(path, name):
    """All that one sheet of a saved workbook holds."""
    cells = filled_cells(path, [name])
    assert cells, name
    return " ".join(map(str, cells.values()))


def study_of(folder, sheets, *changes):
    return read_study(write(folder / "study.xlsx", sheets), changes)


def solved(folder, sheets, *changes, **options):
    return solve(study_of(folder, sheets, *changes), **options)


def findings_of(folder, sheets, *changes):
    """The plan, with doing nothing."""
    study = study_of(folder, sheets, *changes)
    return Findings(study, *solve_and_compare(study, Control()))


def with_first_stage(plan, **values):
    return replace(plan, stages=(replace(plan.stages[0], **values), *plan.stages[1:]))


def small_town():
    """A study that uses most columns, for tests of reading."""
    return copy.deepcopy(_SMALL_TOWN)


def quick_town():
    """The small town with two measures and no on/off choice, for tests of what is done with a plan."""
    town = small_town()
    del town["Retrofits"], town["Plants"][0]["Minimum load (%)"]
    return town


_HOURS = [days * 24 for days in DAYS_IN_MONTH]
_SMALL_TOWN = {
    "Settings": {"Format version": 1, "Currency": "SEK", "Discount rate (%)": 4, "Project life (years)": 25},
    "Hours": monthly(**{"Day (h)": 300, "Night (h)": [hours - 300 for hours in _HOURS]}),
    "Electric load": monthly(**{"Day (GWh)": [9.5, 9.25, 8.5], "Night (GWh)": 7.5, "Max load (MW)": 41.5}),
    "Tariff": monthly(**{"Day (SEK/kWh)": [0.95, 0.9, 0.65], "Night (SEK/kWh)": 0.45}),
    "Demand charges": [{"Name": "Peak", "Months": "Nov-Mar", "Periods": "Day", "Charge (SEK/kW)": 310}],
    "Heat load": monthly(**{"Heat (GWh)": [31.5, 28.5, 24.5, 14.5], "Outdoor temperature (°C)": [-2.5, -1.5, 3, 9]}),
    "Fuels": [{"Name": "Chips", "Price (SEK/MWh)": 290}, {"Name": "Gas", "Price (SEK/MWh)": 520.5}],
    "Plants": [
        row("Wood", Type="boiler", Fuel="Chips", Efficiency=0.9, **{"Size (MW)": 18, "Minimum load (%)": 30}),
        row("Peaker", Type="boiler", Fuel="Gas", Efficiency=0.95, **{"Size (MW)": 60}),
        row("Pump", Type="heat pump", Fuel="electricity", Efficiency=3.2, **{"Investment (SEK/kW)": 7500}),
    ],
    "Buildings": [
        row(Building="Flats", Heated_by="district heat", Part="Attic", **{"Area (m²)": 250000, "U-value": 0.8}),
        row(Building="Flats", Heated_by="district heat", Part="Rest", **{"Loss (MW/K)": 1.1}),
    ],
    "Retrofits": [
        row("Wool", Building="Flats", Part="Attic", Cost=120, Cost_per_metre=600, Conductivity=0.04)
        | {"Step (m)": 0.1, "Max thickness (m)": 0.3}
    ],
    "Storage": [row("Tank", Serves="heat", Hours_to_fill=6, **{"Investment (SEK/kWh)": 70})],
}


def _random_rows(chance, on_off):
    between, pick = chance.uniform, chance.choice
    floor = pick([0, 30, 50]) if on_off else 0
    return {
        "Fuels": [row("Gas", Price=between(25, 60), CO2=200), row("Wood", Price=between(-5, 40), CO2=10)],
        "Plants": [
            row("Backup", Type="boiler", Fuel="Gas", Efficiency=0.9, Size=90, Heat_tax=between(0, 20)),
            row("CHP", Type="CHP", Fuel="Gas", Efficiency=0.88, Size=between(5, 20), Minimum_load=floor)
            | row(Heat_per_electricity=between(1, 2), Start_cost=pick([0, 300]) * bool(floor)),
            row("Wood", Type="boiler", Fuel="Wood", Size=pick([0, 6]), Investment=between(400, 2500), Upkeep=10)
            | row(Max_new_size=20, Minimum_load=pick([0, 25]) * on_off, Life=pick([None, 18])),
            row("Pump", Type="heat pump", Fuel="electricity", Efficiency="COP", Investment=between(300, 1500))
            | row(Max_new_size=30, Fixed_investment=pick([0, 2e6]) * on_off),
        ],
        "Buildings": [
            row(Building="Flats", Heated_by="district heat", Part="Attic", Area=3e5, U_value=between(0.4, 1.2)),
            row(Building="Flats", Heated_by="district heat", Part="Windows", Area=1e5, U_value=2.8),
            row(Building="Houses", Heated_by="electricity", Part="Attic", Area=2e5, U_value=0.6),
        ],
        "Retrofits": [
            row("Wool", Building="Flats", Part="Attic", Cost=between(5, 60), Cost_per_metre=90, Step=0.1)
            | row(Max_thickness=0.3, Conductivity=0.04, Max_share=pick([None, 60])),
            row("Glass", Building="Flats", Part="Windows", Cost=between(50, 300), New_U_value=1, Life=30),
            row("Loft", Building="Houses", Part="Attic", Cost=between(20, 120), New_U_value=0.15),
        ],
        "Storage": [
            row("Tank", Serves="heat", Investment=between(2, 40), Efficiency=0.95, Loss=0.1, Hours_to_fill=6),
            row("Store", Serves=pick(["electricity", "electric heating"]), Investment=between(30, 300))
            | row(Max_new_size=40, Efficiency=0.9, Hours_to_fill=3, Life=15),
        ],
        "Demand charges": [row("Peak", Charge=between(2, 8), Billed=pick(["monthly", "yearly"]))],
    }


def random_study(seed, hours=0, on_off=True):
    """A feasible invented town: in segments, or with so many hours."""
    chance = random.Random(seed)
    between, pick = chance.uniform, chance.choice
    settings = {
        "Currency": "EUR",
        "Discount rate": pick([0, 3, 6]),
        "Project life": pick([20, 35]),
        "Heat dumping": pick(["yes", "no"]),
        "Export limit": pick([0, 8]),
        "Grid fee": 10,
        "Grid CO2": 150,
        "CO2 price": pick([0, 60]),
        "Heat peak": pick([None, 110]),
    }
    rows = _random_rows(chance, on_off)
    if hours:
        outdoor = [8 - 9 * math.cos(at / hours * 2 * math.pi) + between(-3, 3) for at in range(hours)]
        price = [60 + 35 * math.sin(at / 24 * 2 * math.pi) + between(-25, 25) for at in range(hours)]
        columns = {
            "Heat": [5 + 2 * max(17 - cold, 0) for cold in outdoor],
            "Electricity": [between(12, 22) for _ in outdoor],
            "Outdoor temperature": outdoor,
            "Price": price,
            "Export price": price,
            "COP": [3 + cold / 25 for cold in outdoor],
        }
        return hourly(columns, datetime(2021, 1, 30), settings | {"Gap": 0.5}) | rows
    outdoor = [8 - 9 * math.cos(month / 6 * math.pi) + between(-2, 2) for month in range(12)]
    day, night = ([between(low, high) for _ in outdoor] for low, high in ((0.06, 0.15), (0.02, 0.07)))
    return rows | {
        "Settings": settings | {"Heat balance": pick(["period", "month"])},
        "Hours": monthly(Day=320, Night=[total - 320 for total in _HOURS], Workdays=21),
        "Electric load": monthly(Day=[between(6, 8) for _ in outdoor], Night=5, Max_load=34),
        "Tariff": monthly(Day=day, Night=night),
        "Export price": monthly(Day=day, Night=night),
        "Heat load": monthly(Heat=[4 + 1.5 * max(17 - cold, 0) for cold in outdoor], Outdoor_temperature=outdoor),
        "Profiles": monthly(COP=[3 + cold / 25 for cold in outdoor]),
    }


def staged(stages, years, **settings):
    """The settings of a study in format 2. `stages` may be None."""
    return {"Format version": 2, "Stages": stages, "Project life": years} | row(**settings)


def course(name, target, values):
    """A row of the Outlook, for a cell named as in a change, with its values by year."""
    sheet, row_name, column = (*target.split("/"), None)[:3]
    return row(name, Sheet=sheet, Row=row_name, Column=column) | values
