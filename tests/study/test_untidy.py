"""Workbooks as people type them give the same study as a clean one."""

import random
import zipfile
from dataclasses import astuple
from datetime import datetime

import numpy as np
import pytest
from pytest import approx

from solver import read_study
from solver.text.calendar import month_of, month_set
from solver.text.numbers import plain_number
from solver.text.units import conversion
from solver.workbook.inputs.contents import Contents
from solver.workbook.inputs.template import study_workbook
from tests.support import book_of, random_study, small_town, write

MONTHLY = ("Hours", "Electric load", "Tariff", "Heat load")


def essence(study):
    """Every input, in an order that the workbook's own does not affect."""
    timeline, flat = study.timeline, []
    for record in (
        study.settings,
        *study.fuels,
        *study.plants,
        *study.parts,
        *study.retrofits,
        *study.stores,
        *study.demand_charges,
    ):
        flat += [value if isinstance(value, float) else str(value).lower() for value in astuple(record)]
    order = np.lexsort((timeline.hours, timeline.month))
    arrays = (timeline.hours, timeline.heat_mw, timeline.electricity_mw, timeline.outdoor, timeline.price)
    return [
        *flat,
        *np.concatenate([each[order] for each in (*arrays, *timeline.profiles.values())]),
        *(p.load_mw for p in timeline.max_loads),
    ]


def cells(book, kind):
    return [
        cell for page in book for line in page.iter_rows(min_row=2) for cell in line if isinstance(cell.value, kind)
    ]


def titles(book):
    for page in book:
        page.insert_rows(1, 3)
        page.insert_cols(1, 2)
        page["A1"], page["C2"], page["A4"], page["A6"] = "Energy office", "Name", "Draft 3", "checked"
        page.insert_rows(6)


def totals_and_footnotes(book):
    for name, label in zip(MONTHLY, ("Summa", "Yhteensä", "Average", "Hela året"), strict=True):
        book[name].append([label, "=SUM(B2:B13)", 1234.5])
        book[name].append(["Source: the utility"])
    book["Plants"].append(["Total", None, None, None, 78])
    book["Buildings"].append(["Gesamt", None, None, 250000])
    book["Demand charges"].append(["Total", None, None, 310])
    book["Fuels"].append(["Prices are from the 2024 budget"])


def any_order(book):
    for page in book:
        lines = [list(line)[::-1] for line in page.values]
        lines[1:] = lines[:0:-1] if page.title in MONTHLY else lines[1:]
        page.delete_rows(1, page.max_row)
        for line in lines:
            page.append(line)


def case_and_spaces(book):
    for page in book:
        page.title = f"{page.title.upper()} "
        for cell in (cell for line in page.iter_rows() for cell in line if isinstance(cell.value, str)):
            cell.value = f" {cell.value.upper().replace(' ', chr(160) + ' ')} "


def own_sheets_and_columns(book):
    book.create_sheet("Summary").append(["Name", "Type"])
    book.copy_worksheet(book["Plants"]).title = "Plants (2)"
    for name in ("Plants", "Hours", "Tariff", "Fuels"):
        page, at = book[name], book[name].max_column + 1
        for offset, (header, value) in enumerate((("Checked by", "AB"), ("Old figure", 7), ("Note", "#N/A"))):
            for line in range(1, page.max_row + 1):
                page.cell(line, at + offset, header if line == 1 else value)
    for line, values in enumerate((("Name", "Price"), ("Coal", 9)), 1):
        for at, value in enumerate(values, 8):
            book["Fuels"].cell(line, at, value)


def months_in_other_forms(book):
    forms = (
        [
            "tammikuu",
            "helmi",
            "maaliskuu",
            "huhtikuu",
            "touko",
            "kesäkuu",
            "heinäkuu",
            "elo",
            "syys",
            "loka",
            "marras",
            "joulu",
        ],
        ["Jän", "Feb.", "März", "Apr", "Mai", "Juni", "Juli", "Aug", "Sept.", "Okt", "Nov", "Dez"],
        list(range(1, 13)),
        [datetime(2024, month, 1) for month in range(1, 13)],
    )
    for name, months in zip(MONTHLY, forms, strict=True):
        for line, month in enumerate(months, 2):
            book[name].cell(line, 1, month)


def numbers_as_text(book):
    for cell in cells(book, int | float):
        cell.value = f"{cell.value:,}".replace(",", "\u202f").replace(".", ",").replace("-", "−")


def german_numbers(book):
    for cell in cells(book, int | float):
        cell.value = f"{cell.value:,}".translate({44: ".", 46: ","})


def percent_cells(book):
    for sheet, place, value in (("Settings", "B4", 0.04), ("Plants", "F2", 0.3), ("Plants", "D2", 0.9)):
        book[sheet][place] = value
        book[sheet][place].number_format = "0.0%"
    book["Plants"]["D3"] = "95 %"


def other_units(book):
    for sheet, column, header, factor in (
        ("Tariff", "B", "Day [öre/kWh]", 100),
        ("Tariff", "C", "Night (kr/MWh)", 1000),
        ("Heat load", "B", "Heat (TJ)", 3.6),
        ("Plants", "E", "Size, kW", 1000),
        ("Plants", "G", "Investment (MSEK/MW)", 0.001),
        ("Plants", "D", "Efficiency (%)", 100),
        ("Retrofits", "G", "Step (mm)", 1000),
        ("Buildings", "D", "Area (1000 m2)", 0.001),
        ("Buildings", "E", "U value (W/(m²·K))", 1),
        ("Fuels", "B", "Price (SEK/GJ)", 1 / 3.6),
        ("Demand charges", "D", "Charge (kr/kW/år)", 1),
    ):
        for cell in book[sheet][column]:
            cell.value = header if cell.row == 1 else cell.value and cell.value * factor


def merged_names(book):
    book["Buildings"].merge_cells("A2:A3")
    book["Buildings"]["B3"] = None


def units_on_their_own_row(book):
    page = book["Heat load"]
    page.insert_rows(2)
    page["B1"], page["B2"], page["C1"], page["C2"] = "Heat", "MWh", "Outdoor temperature", "°C"
    for cell in page["B"][2:]:
        cell.value *= 1000


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    return essence(read_study(write(tmp_path_factory.mktemp("clean") / "study.xlsx", small_town())))


@pytest.mark.parametrize(
    "untidy",
    [
        titles,
        totals_and_footnotes,
        any_order,
        case_and_spaces,
        own_sheets_and_columns,
        months_in_other_forms,
        numbers_as_text,
        german_numbers,
        percent_cells,
        other_units,
        merged_names,
        units_on_their_own_row,
    ],
)
def test_the_same_study(tmp_path, clean, untidy):
    book = book_of(small_town())
    untidy(book)
    book.save(tmp_path / "study.xlsm")
    assert essence(read_study(tmp_path / "study.xlsm")) == approx(clean)


@pytest.mark.slow
def test_formatting_down_to_row_one_million(tmp_path, clean):
    source, path = write(tmp_path / "plain.xlsx", small_town()), tmp_path / "study.xlsx"
    empty = "".join(f'<row r="{n}" s="0"><c r="A{n}" s="0"/></row>' for n in range(30, 1_048_577)).encode()
    with zipfile.ZipFile(source) as old, zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as new:
        for name in old.namelist():
            new.writestr(
                name, old.read(name).replace(b"</sheetData>", empty * name.endswith("sheet2.xml") + b"</sheetData>")
            )
    assert essence(read_study(path)) == approx(clean)


@pytest.mark.parametrize("seed", range(8))
def test_a_random_study_survives_our_own_template(tmp_path, seed):
    sheets = random_study(seed, hours=random.Random(seed).choice([0, 30]))
    sheets["Settings"]["Format version"] = 3
    tables = {name: rows for name, rows in sheets.items() if name != "Settings"}
    (tmp_path / "ours.xlsx").write_bytes(study_workbook(Contents(sheets["Settings"], tables, ("Day", "Night"))))
    study = read_study(tmp_path / "ours.xlsx")
    assert essence(study) == approx(essence(read_study(write(tmp_path / "plain.xlsx", sheets))))
    assert study.plants[2].investment == approx(sheets["Plants"][2]["Investment"])


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1 234,5", 1234.5),
        ("1.234,5", 1234.5),
        ("1,234.5", 1234.5),
        ("0,235", 0.235),
        ("−0.5", -0.5),
        ("1'234'567", 1234567),
        ("1,234,567", 1234567),
        ("1234,567", 1234.567),
        ("1,5E-3", 0.0015),
        (",5", 0.5),
    ],
)
def test_numbers(text, value):
    assert plain_number(text) == value


@pytest.mark.parametrize("text", ["1,234", "1.234", "1,2,3", "12 34", "nan", "inf", "1_000", "5-6", ""])
def test_what_is_not_surely_a_number(text):
    with pytest.raises(ValueError, match=r"could mean|must be a number"):
        plain_number(text)


@pytest.mark.parametrize(
    ("found", "wanted", "factor"),
    [
        ("ct/kWh", "¤/MWh", 10),
        ("€/MWh", "¤/kWh", 1e-3),
        ("MEUR", "¤", 1e6),
        ("Mio. €", "¤", 1e6),
        ("kEUR/MW", "¤/kW", 1),
        ("g/kWh", "kg/MWh", 1),
        ("t CO2/MWh", "kg/MWh", 1000),
        ("kt/a", "t/year", 1000),
        ("MW_th", "MW", 1),
        ("kW/°C", "MW/K", 1e-3),
        ("EUR/kW/month", "¤/kW/year", 12),
        ("cm", "m", 0.01),
        ("min", "s", 60),
        ("EUR per MWh", "¤/MWh", 1),
        ("W/m·K", "W/mK", 1),
    ],
)
def test_units(found, wanted, factor):
    assert conversion(found, wanted, "EUR") == approx(factor)


def test_months():
    words = ("mar", "marts", "maí", "des", "Mrz", "2024-03", "mars 2024", "01.03.2024", "marraskuu", "ju", "13")
    assert [month_of(word) for word in words] == [3, 3, 5, 12, 3, 3, 3, 3, 11, None, None]
    assert month_set("nov–feb och apr") == {11, 12, 1, 2, 4}
