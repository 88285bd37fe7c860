"""How what we wrote is told from a planner's own work. Saved workbooks hold these marks: keep reading them."""

from solver.text.cells import shown
from solver.workbook.xlsx.grids import Sheets

# The zip comment of a results file made as a copy of its study. Any program that saves the file again drops it.
UNTOUCHED_COPY = b"heatplan results"


def mark(sheet: str) -> str:
    """The line in cell A2 by which we know a result sheet of ours. Only cells survive every spreadsheet program.

    It names its sheet, so a result sheet that the planner renames or copies becomes theirs.
    """
    return f'heatplan replaces the sheet "{sheet}" at each save. Rename it to keep it.'


def is_result_sheet(sheets: Sheets, name: str) -> bool:
    """Whether we wrote this sheet and it still has the name that we gave it."""
    return shown(sheets.first_rows(name, 2).get(2, {}).get(1)) == mark(name)


def find_result_sheet(sheets: Sheets, name: str) -> str | None:
    """The title of our sheet of this name, which is numbered if the planner had taken the name."""
    return next((each for each in sheets.parts if each.startswith(name) and is_result_sheet(sheets, each)), None)
