"""The hidden sheets in which a study keeps its map, and the facts behind the names and Notes that we wrote.

They are made of text cells, since only cells survive every spreadsheet program. Saved workbooks hold this layout.
"""

from collections.abc import Iterable
from dataclasses import dataclass

from solver.errors import StudyError
from solver.text.cells import shown
from solver.workbook.xlsx.edit import Editor, in_pieces
from solver.workbook.xlsx.grids import Sheets


@dataclass(frozen=True)
class HiddenSheet:
    """A hidden sheet of ours: a line that says what it is for, and then a row for each text, after a label."""

    name: str
    about: str
    label: str

    def read(self, sheets: Sheets) -> tuple[str, ...]:
        """The sheet's texts. Empty if it is missing or damaged."""
        try:
            grid = sheets.grid(self.name) if self.name in sheets.parts else {}
        except StudyError:
            return ()
        return tuple(shown(row.get(2)) for row in grid.values() if row.get(1) == self.label)

    def is_taken(self, sheets: Sheets) -> bool:
        """Whether the planner has a sheet of their own under its name."""
        return any(
            name != self.name or sheets.first_rows(name, 1).get(1, {}).get(1) != self.about
            for name in sheets.parts
            if name.casefold() == self.name
        )

    def rows(self, texts: Iterable[str]) -> list[list[str]]:
        """Its cells, with each text in a row of its own."""
        return [[self.about], *([self.label, text] for text in texts)]

    def write(self, editor: Editor, texts: Iterable[str]) -> None:
        """Add the sheet, or replace it."""
        editor.put_hidden_texts(self.name, self.rows(texts))


MAP_SHEET = HiddenSheet(
    "heatplan map",
    "heatplan keeps the shapes of the districts and pipes here, for its maps. The sheet may be deleted.",
    "Shapes",
)
TEXTS_SHEET = HiddenSheet(
    "heatplan texts",
    "heatplan keeps the names and Notes that it wrote here, to translate them in a report. The sheet may be deleted.",
    "Text",
)


def write_map_sheet(editor: Editor, packed: str) -> None:
    """Keep these shapes, as `solver.study.shapes` packs them."""
    MAP_SHEET.write(editor, in_pieces(packed))


def with_map_sheet(workbook: bytes, packed: str) -> bytes:
    """A new study's workbook with these shapes, if there are any."""
    if not packed:
        return workbook
    write_map_sheet(editor := Editor(workbook), packed)
    return editor.to_bytes(".xlsx")
