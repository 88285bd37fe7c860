"""Opening folded rows and columns, so that what is written there can be seen."""

from copy import deepcopy
from itertools import pairwise

from solver.workbook.xlsx.edit import Editor
from solver.workbook.xlsx.formulas import numbered
from solver.workbook.xlsx.package import Element
from solver.workbook.xlsx.references import LAST_ROW


def column_span(column: Element) -> range:
    """The numbers of the columns that a `col` element describes."""
    return range(int(column.get("min", 1)), int(column.get("max", 1)) + 1)


def unfold_columns(editor: Editor, title: str, columns: set[int]) -> None:
    """Take these columns out of their groups, if they are folded away. The rest of each group stays folded."""
    for old in editor.package.edit(editor.package.sheets()[title]).findall("{*}cols/{*}col"):
        span = column_span(old)
        wanted = sorted(columns.intersection(span))
        if wanted and old.get("hidden") in ("1", "true") and old.get("outlineLevel") == "1":
            for first, stop in pairwise(sorted({span.start, span.stop, *wanted, *(at + 1 for at in wanted)})):
                old.addprevious(piece := deepcopy(old))
                piece.attrib.update({"min": str(first), "max": str(stop - 1)})
                if first in wanted:
                    del piece.attrib["hidden"], piece.attrib["outlineLevel"]
                    piece.set("collapsed", "1")  # it now bears the + of the folded columns beside it
            next(old.iterancestors()).remove(old)


def open_groups(editor: Editor, title: str, rows: set[int], columns: set[int]) -> None:
    """Open the folded groups that hold any of these rows or columns."""
    root = editor.package.edit(editor.package.sheets()[title])
    by_column = {at: each for each in root.iterfind("{*}cols/{*}col") for at in column_span(each)}
    for lines, wanted in ((numbered(next(root.iterfind("{*}sheetData"))), rows), (by_column, columns)):
        grouped = {at for at, line in lines.items() if line.get("outlineLevel", "0") != "0"}
        for first in (at for at in grouped if at - 1 not in grouped):
            run = range(first, next(at for at in range(first, LAST_ROW + 2) if at not in grouped))
            if not wanted.isdisjoint(run):
                for at in run:
                    lines[at].attrib.pop("hidden", None)
                for beside in lines.keys() & {first - 1, run.stop}:
                    lines[beside].attrib.pop("collapsed", None)
