"""How a result sheet of ours is told from a planner's sheet of the same name.

The mark is a visible line in cell A2, because only cells survive every spreadsheet program. It names its sheet, so a
result sheet that the planner renames or copies becomes theirs. Saved workbooks hold this wording: keep reading it.
"""

import re

from solver.study.cells import shown
from solver.workbook.grids import Sheets

_MARK = re.compile(r'heatplan replaces the sheet "(.*)" at each save\..*\[inputs (\w+)\]')


def mark(sheet: str, fingerprint: str) -> str:
    return f'heatplan replaces the sheet "{sheet}" at each save. Rename it to keep it. [inputs {fingerprint}]'


def marked_inputs(sheets: Sheets, name: str) -> str | None:
    """The fingerprint of the inputs that a result sheet was made from; None for any other sheet."""
    if sheets.parts[name] not in sheets.package:
        return None
    found = _MARK.fullmatch(shown(sheets.grid(name, rows=2, peek=True).get(2, {}).get(1)))
    return found[2] if found and found[1] == name else None


def is_result_sheet(sheets: Sheets, name: str) -> bool:
    return marked_inputs(sheets, name) is not None
