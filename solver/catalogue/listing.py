"""Finding entries, and telling what one holds."""

from solver.catalogue.entries import Entry, entries
from solver.catalogue.notes import NewRow, figure_text, rounded
from solver.report.blocks import Cell, Heading, Table
from solver.study.declaration import sheet_named
from solver.text.formats import exact
from solver.text.names import squash
from solver.text.units import in_currency


def matching(words: str) -> list[Entry]:
    """The entry with this key, or else those whose key, name or sheet holds all the words.

    Those whose name ends in the words come first: industrial waste heat is waste heat, and a waste-heat pump is not.
    """
    found = [entry for entry in entries() if entry.key == words] or [
        entry
        for entry in entries()
        if all(squash(word) in squash(f"{entry.key} {entry.name} {entry.sheet}") for word in words.split())
    ]
    return sorted(found, key=lambda entry: not squash(entry.name).endswith(squash(words)))


def _headers(entry: Entry) -> dict[str, str]:
    sheet = sheet_named(entry.sheet)
    return {column.name: in_currency(column.header("¤"), "EUR") for column in sheet.columns} if sheet else {}


def figures_table(entry: Entry, year: int) -> Table:
    """An entry's figures as its source expects them in a year, in the source's euros."""
    if entry.parts:
        headings = [Heading("Part"), Heading("Area", "m² per m² of floor"), Heading("U-value", "W/m²K")]
        return Table(entry.name, headings, [[part, *figures] for part, figures in entry.parts.items()])
    headers = _headers(entry)
    rows: list[list[Cell]] = []
    for name, figure in entry.figures.items():
        span = " to ".join(exact(rounded(end)) for end in figure.range_at(year) or ())
        rows.append([headers.get(name, name), rounded(figure.at(year)), span or "none given"])
    rows += [[headers.get(name, name), value, "an invented placeholder"] for name, value in entry.placeholders.items()]
    title = f"{entry.name}, for {year} in {entry.price_year} prices" if entry.price_year else entry.name
    return Table(title, [Heading("Figure"), Heading("Value"), Heading("Range")], rows)


def description(entry: Entry) -> list[str]:
    """An entry's figures for all years as lines of text, in the source's euros."""
    headers = _headers(entry)
    lines = [f"{entry.name}, for the sheet {entry.sheet}."]
    if entry.price_year:
        lines[0] += f" In {entry.price_year} prices."
    for name, figure in entry.figures.items():
        told = []
        for year, value in figure.by_year.items():
            span = " to ".join(map(figure_text, figure.ranges.get(year, ())))
            text = f"{figure_text(value)} ({span})" if span else figure_text(value)
            told.append(f"{text} in {year}" if len(figure.by_year) > 1 else text)
        lines.append(f"  {headers.get(name, name)}: {'; '.join(told)}")
    lines += [f"  {headers.get(name, name)}: {value:g}, a placeholder" for name, value in entry.placeholders.items()]
    lines += [f"  {part}: {area:g} m² per m² of floor, U-value {u:g}" for part, (area, u) in entry.parts.items()]
    return [*lines, entry.remark] if entry.remark else lines


def row_text(row: NewRow, currency: str) -> str:
    """A new row's cells in one line, as they will stand in the study."""
    sheet = sheet_named(row.sheet)
    units = {column.name: in_currency(column.unit, currency) for column in sheet.columns} if sheet else {}
    cells = (
        f"{name} {value}" if isinstance(value, str) else f"{name} {exact(value)} {units.get(name, '')}".strip()
        for name, value in row.cells.items()
    )
    return f"{row.sheet}: {'; '.join(cells)}."
