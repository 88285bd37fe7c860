import random
import zipfile
from datetime import datetime, time

import pytest

from solver import NoPlanError, StudyError, read_study, solve
from solver.analysis.findings import Findings
from solver.report.pages.summary import summary_section
from solver.tables import limits
from solver.warning_kinds import Kind
from tests.facts import blanks
from tests.support import book_of, hourly, row, small_town, write


def edited(folder, *edits, sheets=None):
    """The small town, read after `Sheet!Cell`s are set."""
    book = book_of(sheets or small_town())
    for place, value in edits:
        sheet, cell = place.split("!")
        book[sheet][cell] = value
    book.save(folder / "study.xlsx")
    return read_study(folder / "study.xlsx")


def problems(folder, *edits, sheets=None):
    """All that is said of it."""
    try:
        return "\n".join(map(str, edited(folder, *edits, sheets=sheets).warnings))
    except StudyError as error:
        return str(error)


def warned(folder, *edits, sheets=None):
    return [(each.kind, str(each.place)) for each in edited(folder, *edits, sheets=sheets).warnings]


@pytest.mark.parametrize(("place", "value", "words"), [
    ("Plants!C2", "Chps", 'Did you mean "Chips"'),
    ("Plants!A3", "wood ", "used twice: see Plants!A2"),
    ("Plants!B2", "boiller", 'Did you mean "boiler"'),
    ("Plants!B2", None, "must be filled in"),
    ("Plants!D2", 85, "type 0.85"),
    ("Plants!D2", 3, "only a heat pump's"),
    ("Plants!D4", "CPO", "neither a number nor a column"),
    ("Plants!E2", "#REF!", "error #REF!"),
    ("Plants!E2", "=1+1", "no stored value"),
    ("Plants!E2", datetime(2024, 5, 1), "date"),
    ("Plants!E2", "1,234", "could mean 1.234 or 1234"),
    ("Plants!E2", True, "must be a number"),
    ("Plants!E1", "Size (MWh)", "wrong kind"),
    ("Plants!E1", "Size (horses)", "not one that heatplan knows"),
    ("Plants!F1", "Min load (%)", 'Did you mean "Minimum load"'),
    ("Plants!G1", "Investment cost (SEK/kW)", 'Did you mean "Investment"'),
    ("Fuels!B1", "Price (EUR/MWh)", "another currency"),
    ("Fuels!B2", None, "must be filled in"),
    ("Tariff!B1", "Dya (SEK/kWh)", 'period "Day"'),
    ("Tariff!B1", "Day (ct/kWh)", "another currency"),
    ("Tariff!C5", None, "must be filled in"),
    ("Hours!A6", "April", "April is here twice"),
    ("Hours!A6", "Mya", "must be a month"),
    ("Heat load!C3", None, "Buildings or Districts needs it"),
    ("Heat load!C1", "Outdoor temperature (K)", "wrong kind"),
    ("Demand charges!B2", "Nov-Mra", "Nov-Mar"),
    ("Demand charges!C2", "Dag", 'Did you mean "Day"'),
    ("Retrofits!C2", "Atic", 'Did you mean "Attic"'),
    ("Retrofits!C2", "Rest", "only a Loss"),
    ("Retrofits!G2", 0.001, "limit is 100"),
    ("Buildings!B3", "electricity", "one kind of heating"),
    ("Settings!A4", "Discont rate (%)", 'Did you mean "Discount rate"'),
    ("Settings!B2", 4, "newer heatplan"),
])  # fmt: skip
def test_an_error_names_its_cell_and_its_cure(tmp_path, place, value, words):
    lines = problems(tmp_path, (place, value)).splitlines()
    assert any(line.startswith(f"{place}: ") and words in line for line in lines), lines


@pytest.mark.parametrize(("place", "value", "kind"), [
    ("Hours!B2", 200, Kind.HOURS_OF_MONTH), ("Tariff!B2", 950, Kind.UNUSUAL_VALUE),
    ("Fuels!B2", 0.29, Kind.UNUSUAL_VALUE), ("Electric load!D2", 5, Kind.LOW_MAX_LOAD),
    ("Settings!B4", 0.04, Kind.UNUSUAL_VALUE),
])  # fmt: skip
def test_the_unlikely_gets_a_warning(tmp_path, place, value, kind):
    assert warned(tmp_path, (place, value))[0] == (kind, place)


def test_the_clean_study_has_nothing_said_of_it(tmp_path):
    assert problems(tmp_path) == ""


def test_rules_between_cells(tmp_path):
    town = small_town()
    town["Retrofits"].append(row("Worse", Building="Flats", Part="Attic", Cost=1, New_U_value=0.9))
    town["Plants"][2] |= row(Fixed_investment=5)
    said = problems(tmp_path, sheets=town)
    assert "worse than today's 0.8" in said and "Max new size must be" in said
    assert (Kind.LOSS_ABOVE_LOAD, "Buildings!A2") in warned(tmp_path, ("Buildings!F3", 11))


def test_every_problem_is_listed_at_once(tmp_path):
    said = problems(tmp_path, ("Plants!E2", -1), ("Tariff!B3", "n/a"), ("Settings!B5", None), ("Storage!B2", "cold"))
    assert [line.split(":")[0] for line in said.splitlines()] == ["Settings!B5", "Tariff!B3", "Plants!E2", "Storage!B2"]


@pytest.mark.parametrize("name", ["Retrofts", "Retrofit", "Retrofits 2025"])
def test_a_misnamed_sheet_is_not_passed_over(tmp_path, name):
    town = small_town()
    town[name] = town.pop("Retrofits")
    assert 'Did you mean "Retrofits"' in problems(tmp_path, sheets=town)


@pytest.mark.parametrize("name", ["Tariff", "Heat load", "Hours", "Settings"])
def test_a_needed_sheet_is_missed(tmp_path, name):
    town = small_town()
    del town[name]
    assert problems(tmp_path, sheets=town).startswith(f"{name}: ")


def test_hourly_faults(tmp_path):
    sheets = hourly({"Heat": [1, 2, 3, 4], "Prise": [1] * 4, "Wind": [1] * 4})
    said = problems(tmp_path, ("Hourly!B3", None), ("Hourly!A5", datetime(2021, 1, 4, 4)), sheets=sheets)
    for words in (
        "Hourly!B3: Heat is blank",
        "Hourly!A5: Time goes",
        'Hourly!C1: There is no column "Prise"',
        "Warning: Hourly!D1",
    ):
        assert words in said


@pytest.mark.parametrize("hours", [(0, 1, 3, 4), (1, 2, 2, 3)])
def test_the_clock_may_skip_or_repeat_an_hour(tmp_path, hours):
    day = datetime(2021, 3, 28) if hours[0] == 0 else datetime(2021, 10, 31)
    edits = [(f"Hourly!A{at}", day.replace(hour=hour)) for at, hour in enumerate(hours, 2)]
    assert [blanks(each) for each in edited(tmp_path, *edits, sheets=hourly({"Heat": [1] * 4})).warnings] == [
        {"count": 4}
    ]


@pytest.mark.parametrize(
    ("sheet", "count"), [("Plants", limits.NAMED_ROWS + 1), ("Hourly", 8785), ("Hourly", limits.SHEET_ROWS + 1)]
)
def test_too_many_rows(tmp_path, sheet, count):
    plants = [row(f"P{n}", Type="generator") for n in range(count if sheet == "Plants" else 1)]
    said = problems(tmp_path, sheets=hourly({"Heat": [1] * (count if sheet == "Hourly" else 2)}, Plants=plants))
    assert said.startswith(sheet) and "limit" in said


def rezipped(folder, edit):
    with (
        zipfile.ZipFile(write(folder / "plain.xlsx", small_town())) as old,
        zipfile.ZipFile(folder / "f.xlsx", "w") as new,
    ):
        for name in old.namelist():
            new.writestr(name, edit(name, old.read(name)))
    return (folder / "f.xlsx").read_bytes()


def zip_of(folder, *names):
    with zipfile.ZipFile(folder / "f.zip", "w") as archive:
        for name in names:
            archive.writestr(name, "x")
    return (folder / "f.zip").read_bytes()


def test_other_kinds_of_file_are_named(tmp_path):
    ole, whole = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", rezipped(tmp_path, lambda _, content: content)
    doctype = b'<!DOCTYPE x [<!ENTITY a "aaaa">]>'
    for content, words in (
        (ole + b"Workbook", ".xls"),
        (ole + "EncryptedPackage".encode("utf-16-le"), "password"),
        (zip_of(tmp_path, "mimetype", "content.xml"), ".ods"),
        (zip_of(tmp_path, "photo.jpg"), "not an Excel workbook"),
        (whole[: len(whole) // 2], "cut short"),
        (b"Month;Heat\n", "not an Excel workbook"),
        (b"", "empty"),
        (rezipped(tmp_path, lambda name, content: content[:300] if "sheet2" in name else content), "damaged"),
        (rezipped(tmp_path, lambda name, content: doctype * ("sheet2" in name) + content), "document type"),
        (rezipped(tmp_path, lambda name, content: doctype * ("styles" in name) + content), "document type"),
    ):
        (tmp_path / "study.xlsx").write_bytes(content)
        with pytest.raises(StudyError, match=words):
            read_study(tmp_path / "study.xlsx")


@pytest.mark.parametrize("limit", ["FILE_BYTES", "UNPACKED_BYTES"])
def test_too_large_a_file(tmp_path, monkeypatch, limit):
    monkeypatch.setattr(limits, limit, 5000)
    assert "above the limit" in problems(tmp_path)


ODD = [
    None,
    "",
    "x",
    -1,
    0,
    1e-9,
    1e9,
    1e300,
    "1,234",
    "=A1",
    "#DIV/0!",
    True,
    datetime(2020, 2, 2),
    time(6),
    "Total",
    "*",
    "50%",
    "Name",
    "Jan",
    "all",
    "5 MW",
    "electricity",
    "force",
]


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.slow
def test_any_mutated_cell_gives_a_plan_or_a_located_problem(tmp_path, seed):
    chance, book = random.Random(seed), book_of(small_town())
    for _ in range(40):
        page = chance.choice(book.worksheets)
        cell = page.cell(chance.randint(1, min(page.max_row, 4)), chance.randint(1, page.max_column))
        old, cell.value = cell.value, chance.choice(ODD)
        book.save(tmp_path / "study.xlsx")
        try:
            assert solve(read_study(tmp_path / "study.xlsx")).status == "optimal"
        except StudyError as error:
            assert any(problem.place.row for problem in error.problems), (page.title, cell.coordinate, cell.value)
        except NoPlanError as error:
            assert len(error.reasons) > 1 and "edge" not in str(error)
        cell.value, cell.number_format = old, "General"


def test_a_column_in_the_wrong_unit_is_warned_of_once_and_in_the_summary(tmp_path):
    study = edited(tmp_path, *((f"Tariff!B{line}", 950) for line in range(2, 14)))
    assert [(each.kind, blanks(each)["count"]) for each in study.warnings] == [(Kind.UNUSUAL_VALUE, 11)]
    assert "Tariff!B2" in summary_section(Findings(study, solve(study))).blocks[0].text


def test_a_period_whose_hours_were_forgotten(tmp_path):
    said = problems(tmp_path, *((f"Hours!C{line}", None) for line in range(2, 14)))
    assert said.startswith("Hours!C2: Night is blank")
