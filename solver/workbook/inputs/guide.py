"""What a new workbook tells the planner: when a sheet is needed, and an invented example of each."""

from collections.abc import Iterable

from solver.tables.columns import Column, Sheet
from solver.text.language import sentences

# ruff: noqa: E501
# fmt: off
STEPS = (
    "Start with the sheets that have a dark tab, and fill in the yellow cells. The darker yellow ones are needed in every row that you use. The rest may stay blank.",
    "Save, open the file in heatplan, and press Solve. heatplan lists anything that it cannot read, with the cell.",
    "What few towns need is folded away: click the + in the margin by a heading that starts with More. Click a header for the rest of a hint that ends in …, and a Note to read all of it. You may change the unit in a header, as in Size (kW), and add sheets, columns and formulas of your own.",
)
PAPER = "The paper: S.-I. Gustafsson, Optimization of building retrofits in a combined heat and power network, Energy 17(2), 161-171, 1992."

MORE = "More: "
FIRST = ("Settings", "Hours", "Tariff", "Heat load", "Fuels", "Plants")
_NEEDED = {
    "Settings": "in every study",
    "Hours": "unless the study is hourly",
    "Electric load": "only if the town's own electricity is part of the question",
    "Tariff": "if electricity is bought, as for a heat pump",
    "Export price": "only if electricity is sold",
    "Demand charges": "only if the grid bills your highest load",
    "Heat load": "for a heat network, unless the study is hourly",
    "Fuels": "if anything is burnt",
    "Plants": "for a heat network",
    "Buildings": "only to weigh insulation and new windows",
    "Retrofits": "only to weigh insulation and new windows",
    "Storage": "only if you have a store, or want to weigh one",
    "Districts": "only to choose how an area should be heated",
    "Heating": "only with Districts",
    "Pipes": "only if districts share pipes, or their size matters",
    "Profiles": "only if a plant's or a fuel's figure changes by month",
    "Hourly": "only if Time resolution is hourly",
    "Period rules": "only in an hourly study whose demand charges name a period",
    "Outlook": "only if figures change over the years, with Stages in Settings",
    "Scenarios": "only to compare variants",
    "Futures": "only to find one plan for several scenarios",
}

# A period's example stands under "period", and a year's under "year".
_EXAMPLES: dict[str, dict[str, object]] = {
    "Settings": {"Study name": "Heat plan for Lindvik", "Discount rate": 4, "Project life": 30, "Heat peak": 92},
    "Hours": {"Month": "January", "period": 372, "Workdays": 22},
    "Electric load": {"Month": "January", "period": 10.5, "Max load": 43, "Temperature at max load": -13},
    "Tariff": {"Month": "January", "period": 0.12},
    "Export price": {"Month": "January", "period": 0.09},
    "Demand charges": {"Name": "Winter peak", "Months": "Nov-Mar", "Periods": "High", "Charge": 38, "Billed": "yearly"},
    "Heat load": {"Month": "January", "Heat": 44, "Outdoor temperature": -2.4},
    "Fuels": {"Name": "Wood chips", "Price": 34, "CO2": 8},
    "Plants": {"Name": "Wood boiler", "Type": "boiler", "Fuel": "Wood chips", "Size": 14, "Efficiency": 0.92, "Running cost": 3, "Investment": 900, "Life": 25},
    "Buildings": {"Building": "Flats", "Heated by": "district heat", "Part": "Attic", "Area": 420000, "U-value": 0.65},
    "Retrofits": {"Name": "Attic insulation", "Building": "Flats", "Part": "Attic", "Cost": 14, "Cost per metre": 70, "Step": 0.05, "Max thickness": 0.4, "Conductivity": 0.04, "Life": 40},
    "Storage": {"Name": "Tank", "Serves": "heat", "Size": 0, "Investment": 7, "Efficiency": 0.97, "Hours to fill": 6, "Life": 40},
    "Districts": {"Name": "Old town", "Heat use": 18, "Hot water": 15},
    "Heating": {"Name": "Gas boilers", "District": "Old town", "Fuel": "Gas", "Efficiency": 0.9, "Today": 100, "Investment": 350, "Life": 20},
    "Pipes": {"Name": "North trunk", "Length": 1800, "Cost": 900, "Size cost": 25, "Loss": 30, "Life": 40},
    "Profiles": {"Month": "January", "COP": 2.8},
    "Hourly": {"Time": "2025-01-01 00:00", "Heat": 61, "Electricity": 24, "Outdoor temperature": -3, "Price": 85, "Export price": 84},
    "Period rules": {"Period": "High", "Months": "Nov-Mar", "Weekdays": "Mon-Fri", "Hours": "06:00-22:00", "Holidays": "excluded"},
    "Outlook": {"Name": "Dearer wood", "Sheet": "Fuels", "Row": "Wood chips", "Column": "Price", "year": "40, or *1.2"},
    "Scenarios": {"Scenario": "Dear wood", "Sheet": "Fuels", "Row": "Wood chips", "Column": "Price", "Value": "*1.5"},
    "Futures": {"Scenario": "Dear wood", "Probability": 30},
}
# fmt: on


def needed(sheet: Sheet) -> str:
    """When a study needs this sheet, as words that follow "Needed"."""
    return _NEEDED.get(sheet.name, "only if it applies to your town")


def hidden(sheets: Iterable[Sheet]) -> str:
    """The sentences that name the hidden sheets, and say how to show them."""
    return (
        f"Hidden until you need them: {', '.join(sheet.name for sheet in sheets)}. To get one, right-click any tab and "
        "choose Unhide (Show Sheet in LibreOffice). The + at the left tells what each is for."
    )


def description(column: Column) -> str:
    """A column's hint: what it means, and what a blank stands for."""
    profile = "May name a profile." if column.profile else ""
    blank = "" if column.required or column.blank_means == "none" else f"Blank: {column.blank_means}."
    return sentences(column.about, profile, blank)


def example(sheet: Sheet, column: Column) -> str:
    """The example shown above a column, or "" if it has none. Money is in euros, and says so."""
    cells = _EXAMPLES.get(sheet.name, {})
    own = all(each.name != column.name for each in sheet.columns) and column.kind == "number"
    value = cells.get(column.name, cells.get("year" if sheet.years else "period") if own else None)
    if value is None:
        return ""
    return f"e.g. {value} (in EUR)" if "¤" in column.unit else f"e.g. {value}"


def more(group: str) -> str:
    """The heading that stays in view when a group is folded."""
    return MORE + (group if group.isupper() else group.lower())
