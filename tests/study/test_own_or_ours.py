"""Rows, columns and sheets that could be either input or the planner's own."""

import pytest
from pytest import approx

from solver import StudyError, read_study
from solver.study.scenarios import changed, scenarios_of
from solver.tables import limits
from solver.warning_kinds import Kind
from tests.facts import blanks
from tests.study.test_refusals import problems
from tests.study.test_untidy import essence
from tests.support import book_of, hourly, monthly, row, small_town, write


def edited(folder, edits):
    """The small town after rows are typed in from `Sheet!Cell` rightwards. A new sheet is made as needed."""
    book = book_of(small_town())
    for place, values in edits.items():
        name, cell = place.split("!")
        page = book[name] if name in book else book.create_sheet(name)
        for offset, value in enumerate(values):
            page[cell].offset(0, offset).value = value
    book.save(folder / "study.xlsx")
    return folder / "study.xlsx"


@pytest.mark.parametrize("edits", [
    {"Buildings!A4": ["Flats", "district heat", "Total", None, None, 1.3]},
    {"Buildings!A4": ["Flats total", None, None, 250000]},
    {"Demand charges!A3": ["Average", None, None, 300], "Demand charges!A6": ["Excl. VAT"]},
    {"Plants!A5": ["Total", "-", "-", None, 78]},
    {"Fuels!A4": ["Fossil"], "Fuels!B5": ["810,5"]},
    {"Heat load!A14": ["Jan-Dec", 297], "Heat load!A15": [2024, 297]},
    {"Plants!H1": ["Size (old)", "Investment year", "Line", "Revision"], "Plants!H2": [5, 1990, "North", "B"]},
    {"Electric load!E1": ["Day (MW)"], "Electric load!E2": [31]},
    {"Fuels!C1": ["Unit"], "Fuels!C2": ["kr/MWh"]},
    {"Plants!E1": ["Size in MW", "Minimum load (%):"], "Tariff!B1": ["Day SEK/kWh"]},
    {"Plants!F3": ["–", "none"], "Demand charges!D2": ["310:-"], "Buildings!D2": ["250 000,000"]},
    {"Settings!A6": ["Time limit", 10, "min"]},
    {"Profits!A1": ["Year", "Sum"], "Scenario 1!A1": ["Idea"], "Hourly data!A1": ["Time", "Heat", "Price"]},
])  # fmt: skip
def test_the_same_study(tmp_path, edits):
    assert essence(read_study(edited(tmp_path, edits))) == approx(essence(read_study(edited(tmp_path, {}))))


@pytest.mark.parametrize(("edits", "words"), [
    ({"Plants!A5": ["Alt 2", None, None, None, 50]}, "Plants!B5: Type is blank"),
    ({"Demand charges!D3": ["3,5"]}, "Demand charges!A3: Name is blank"),
    ({"Heat load!A14": [13, 5]}, "Heat load!A14: Month"),
    ({"Plants!A5": ["Name", "Type", "Fuel", "Efficiency", "Size (kW)"]}, "Plants!E5: .* differs from the header"),
    ({"Plants!H1": ["Size (kW)"], "Plants!H2": [5]}, "Plants!H1: .* twice"),
    ({"Fuels!C1": ["Unit"], "Fuels!C3": ["SEK/GJ"]}, "Fuels!C3: The unit here"),
    ({"Plants!C1": ["Fuel type"]}, 'Plants!C1: .* "Fuel"'),
    ({"Plants!D1": ["Boiler efficiency"]}, 'Plants!D1: .* "Efficiency"'),
    ({"Plants!E1": ["Capacity (MW)"]}, 'Plants!E1: .* "Size"'),
    ({"Plants!H1": ["Status"], "Plants!H4": ["forbid"]}, 'Plants!H1: .* "Decision"'),
    ({"Heat load!A2": [None, "MWh", None]}, "Heat load!B1: This header says"),
    ({"Plants!D2": ["-"]}, "Plants!D2: "),
    ({"Settings!A6": ["Balance", "month"]}, 'Settings!A6: .* "Heat balance"'),
    ({"Settings!B2": ["1.0"], "Plants!E2": ["1,234"]}, "Plants!E2: .* could mean"),
    ({"Export!A1": ["Month", "Day", "Night"]}, 'Export!A1: .* "Export price"'),
    ({"Hours!D1": [f"P{n}" for n in range(limits.COLUMNS)]}, "limit is"),
])  # fmt: skip
def test_a_refusal(tmp_path, edits, words):
    with pytest.raises(StudyError, match=words):
        read_study(edited(tmp_path, edits))


@pytest.mark.parametrize(("at", "label"), [(2, "Unit"), (2, "-"), (2, "Month"), (1, None)])
def test_a_row_of_units_is_never_passed_over(tmp_path, at, label):
    book = book_of(small_town())
    page = book["Heat load"]
    page["B1"] = "Heat"
    page.insert_rows(at)
    page.cell(at, 1, label), page.cell(at, 2, "in MWh")
    book.save(tmp_path / "study.xlsx")
    assert read_study(tmp_path / "study.xlsx").timeline.heat_mw[0] == approx(31.5 / 744)


def test_our_table_under_quite_another_name_gets_a_warning(tmp_path):
    town = small_town()
    town["Measures"] = town.pop("Retrofits")
    (warning,) = read_study(write(tmp_path / "study.xlsx", town)).warnings
    assert (warning.kind, str(warning.place)) == (Kind.MISNAMED_SHEET, "Measures!A1")
    assert blanks(warning) == {"sheet": "Retrofits"}


def test_the_last_hour_is_not_taken_for_a_total(tmp_path):
    sheets = hourly({"Heat": [1, 1, 1, 1], "Price": [3, 3, 3, 3]})
    assert "Hourly!A5: Time" in problems(tmp_path, ("Hourly!A5", None), sheets=sheets)
    assert "Hourly!A6" not in problems(tmp_path, ("Hourly!B6", 4), ("Hourly!C6", 3), sheets=sheets)


def test_a_large_sheet_far_above_its_limit_is_refused_unread(tmp_path, monkeypatch):
    monkeypatch.setattr("solver.workbook.xlsx.grids._QUICKLY_READ_CELLS", 100)
    monkeypatch.setattr(limits, "HOURS", 24)
    assert "above the limit of 24 rows" in problems(tmp_path, sheets=hourly({"Heat": [1] * 300}))


def test_changes_to_numbers_typed_as_text(tmp_path):
    path = edited(tmp_path, {"Tariff!B2": ["1,235", "0,45"]})
    changes = ["Tariff/*/*=*2", "Plants/Wood/Size (kW)=1.234", "Plants/Peaker/Size=0.00001 GW"]
    study = read_study(path, changes)
    assert [study.timeline.price[0], study.plants[0].size, study.plants[1].size] == approx([2470, 0.001234, 0.01])


def test_a_period_without_hours_needs_no_price_to_scale(tmp_path):
    town = small_town()
    town["Hours"] = monthly(Day=[0, 300], Night=444)
    town["Electric load"] = monthly(Day=[None, 9], Night=7)
    town["Tariff"] = monthly(Day=[None, 1], Night=0.5)
    study = read_study(write(tmp_path / "study.xlsx", town), ["Tariff/*/Day=*1.5"])
    assert study.timeline.price[:3] == approx([500, 1500, 500])


@pytest.mark.parametrize("change", ["Hourly/*/Price=*2", "Period rules/*/Period=High", "Export price/Jan/Day=0.1"])
def test_a_change_to_a_sheet_that_is_not_read_is_refused(tmp_path, change):
    town = small_town() | {"Period rules": [row(Period="Low", Months="all")], "Export price": [row(When="Jan", Day=1)]}
    with pytest.raises(StudyError):
        read_study(write(tmp_path / "study.xlsx", town), [change])


def test_scenarios_with_notes_below_and_a_number_in_doubt(tmp_path):
    town = small_town()
    town["Scenarios"] = [
        row(Scenario="Scenario", Sheet="Fuels", Row="Gas", Column="Price", Value="1,234"),
        row(Scenario="Drafted in May"),
        row(Scenario="Not yet agreed"),
    ]
    study = read_study(write(tmp_path / "study.xlsx", town))
    (changes,) = scenarios_of(study.draft).values()
    with pytest.raises(StudyError, match=r"Scenarios!E2: .* could mean"):
        changed(study, changes)
