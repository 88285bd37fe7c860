"""A new row, with the Key that records where its figures came from and the Note that tells the planner."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from solver.study.provenance.keys import ASSUMED, KEY, PLACEHOLDER, RowKey, Written, note_mark
from solver.study.provenance.names import SOURCES
from solver.study.provenance.old_notes import ADVICE, PLACEHOLDERS, TYPICAL


def rounded(value: float, digits: int = 4) -> float:
    """A value rounded to so many digits that matter."""
    return float(f"{value:.{digits}g}")


def figure_text(value: float) -> str:
    """A figure for a Note: four digits that matter, with no exponent."""
    return f"{rounded(value):,.10f}".rstrip("0").rstrip(".")


@dataclass(frozen=True)
class Sourced:
    """One cell of a row, and where it came from."""

    value: str | float
    source: str = ""  # as in a Key; nothing for a choice or the planner's own figure
    span: tuple[float, float] | None = None
    price_year: int = 0  # of money that is still in its source's euros

    def times(self, factor: float) -> "Sourced":
        """The cell with its value and its range scaled."""
        span = self.span and (self.span[0] * factor, self.span[1] * factor)
        return Sourced(float(self.value) * factor, self.source, span, self.price_year)


@dataclass(frozen=True)
class NewRow:
    """A row to be written to one of a study's sheets."""

    sheet: str
    cells: dict[str, str | float]  # by column, in the declared units and the study's currency
    note: str
    key: RowKey | None = None

    @property
    def keyed_cells(self) -> dict[str, str | float]:
        """Its cells with its Key, if it has one."""
        return self.cells | ({KEY: str(replace(self.key, note=note_mark(self.note)))} if self.key else {})

    @property
    def placeholders(self) -> list[str]:
        """The columns whose figures are invented."""
        return [name for name, each in self.key.figures.items() if each.source == PLACEHOLDER] if self.key else []


def _told(name: str, figure: Written) -> str:
    low, high = map(figure_text, figure.span or (0, 0))
    told = f"{name} {figure_text(figure.value)}"
    return told if low == high else f"{told} ({low} to {high})"


def _sentences(figures: Mapping[str, Written], citations: Mapping[str, str], *, keyed: bool) -> list[str]:
    """Without a Key, the Note is the only record, and must be in the form that `old_notes` reads."""
    said = []
    if guessed := ", ".join(name for name, each in figures.items() if each.source == PLACEHOLDER):
        if keyed:
            said.append(f"Invented, so type your own over it: {guessed}.")
        else:
            said.append(f"{PLACEHOLDERS}: {guessed}.{ADVICE}")
    sources = dict.fromkeys(each.source for each in figures.values() if each.source != PLACEHOLDER)
    for source in sorted(sources, key=lambda source: source == ASSUMED):
        told = "; ".join(_told(name, each) for name, each in figures.items() if each.source == source)
        cited = citations.get(source) or SOURCES.get(source, source)
        said.append(f"Assumptions of ours: {told}." if source == ASSUMED else f"{TYPICAL} {cited}: {told}.")
    return said


def new_row(
    sheet: str,
    cells: Mapping[str, Sourced],
    key: RowKey,
    remarks: Sequence[str] = (),
    *,
    citations: Mapping[str, str] | None = None,
    keyed: bool = True,
) -> NewRow:
    """A row of these cells, with our figures rounded, and credited in its Note and its Key.

    `citations` say where in a source they stand. A workbook before format 3 is not `keyed`.
    """
    figures = {
        name: Written(rounded(cell.value), cell.source, cell.span and (rounded(cell.span[0]), rounded(cell.span[1])))
        for name, cell in cells.items()
        if cell.source and not isinstance(cell.value, str)
    }
    values = {name: figures[name].value if name in figures else cell.value for name, cell in cells.items()}
    note = " ".join(filter(None, [*_sentences(figures, citations or {}, keyed=keyed), *remarks]))
    return NewRow(sheet, values, note, replace(key, figures=figures) if keyed else None)
