"""Which columns of an export can be imported, and which of them the planner's words name."""

import re
from collections.abc import Callable

from solver.series.export import Export
from solver.series.options import QuestionError
from solver.series.registers import are_registers
from solver.series.stamps import text_of
from solver.series.time_columns import cell_at, has_figure
from solver.text.names import fold, suggestion
from solver.text.units import split_header

_NO_MEASUREMENT = re.compile(
    r"(?<![a-z])(id|nr|no|stn|qn|ean|gsrn|lat|lon)(?![a-z0-9])|(station|meter|site)s?$|nummer|number|code|flag|status"
    r"|quality|kvalit|qualit|latitud|longitud|^(year|month|day|week|hour|minute)$"
)


def _matches(export: Export, wanted: str) -> tuple[int, list[int]]:
    """The columns whose headers best match the text, after a rank that is lower the better they match."""
    text, columns = fold(wanted), export.value_columns()
    if "#" in text and (numbered := [c for c in columns if fold(export.title(c)) == text]):
        return 0, numbered
    names = {
        c: [fold(text_of(cell_at(row, c)).lstrip("# ")) for row in export.headers] + [fold(export.label(c))]
        for c in columns
    }
    tests: list[Callable[[list[str]], bool]] = [
        lambda own: text in own or export.by_day,
        lambda own: any(text in (split_header(name)[0], re.split(r" ?[\[(]", name)[0]) for name in own),
        lambda own: text in own[0],
        lambda own: text in own[-1],
        lambda own: set(text.split()) <= set(own[-1].split()),  # words from several header rows
    ]
    return next(
        ((rank, found) for rank, test in enumerate(tests) if (found := [c for c in columns if test(names[c])])),
        (len(tests), []),
    )


def column_labels(exports: list[Export]) -> list[str]:
    """The headers of the columns with numbers, to choose from. Codes and constant columns come last."""
    doubts: dict[str, tuple[bool, bool]] = {}
    for export in exports:
        for column in export.value_columns():
            label, cells = export.title(column), set(export.cells(column))
            if any(map(has_figure, cells)):
                name = fold(split_header(label)[0])
                doubts.setdefault(label, (bool(_NO_MEASUREMENT.search(name)), len(cells) == 1))
    return sorted(doubts, key=doubts.__getitem__)


def _described(export: Export, column: int) -> str:
    """A column's title for a question. One that shares its header is described by its values too."""
    if (title := export.title(column)) == export.label(column):
        return title
    figures = [text_of(cell) for cell in export.cells(column) if has_figure(cell)]
    return f'"{title}", with {len(figures):,} values from {figures[0]}' if figures else f'"{title}", which is empty'


def pick_columns(exports: list[Export], wanted: str) -> list[tuple[Export, list[int]]]:
    """Each sheet that has the column which the text names, with that column. A year may be spread over several sheets.

    A sheet comes with several columns only if they are one meter's registers, to be added up.
    """
    ranked = [(*_matches(export, wanted), export) for export in exports]
    best = min(rank for rank, _, _ in ranked)
    picked = [(export, columns) for rank, columns, export in ranked if rank == best and columns]
    if not picked:
        raise QuestionError(
            f'No column of numbers has "{wanted}" in its header. {suggestion(wanted, column_labels(exports))}', "column"
        )
    found = [(export, column) for export, columns in picked for column in columns]
    titles = {export.title(column) for export, column in found}
    if len(titles) > 1 and not are_registers(titles):
        named = "; ".join(_described(export, column) for export, column in found[:8])
        raise QuestionError(f'"{wanted}" fits several columns: {named}. Which one is meant?', "column")
    return picked
