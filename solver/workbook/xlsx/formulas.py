"""Which of a workbook's formulas depend on some cells, so that their stored values can be taken out.

heatplan calculates no formula. One with no stored value is refused by the reader, and is calculated by Excel or
LibreOffice on opening. Where a formula's text does not say what it reads, it is taken to read all that it could.
"""

import re
from bisect import bisect_left, insort
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

from openpyxl.utils.cell import column_index_from_string

from solver.errors import column_letters
from solver.tables import limits
from solver.text.formats import listed
from solver.text.names import fold
from solver.workbook.xlsx.package import Element, Package
from solver.workbook.xlsx.references import WHOLE_SHEET, Area, area_of, sheet_of, shifted, tokens

_HAS_FORMULA = re.compile(rb"[<:]f(?:ormula[12]?)?[ >]")
_MOST_NAMED = 6  # places in one sentence
_Read = tuple[str, Area]  # a sheet in lower case, and cells of it


@dataclass(frozen=True)
class Formula:
    """A cell's formula: its XML element, its text, and the cells that it fills."""

    element: Element
    text: str  # a shared formula's as it reads in this cell
    fills: Area  # more than its own cell if it is an array


def has_formulas(package: Package, part: str) -> bool:
    """Whether a part has any formula, found without parsing it."""
    content = package.read(part) if part in package else b""
    return (b"<f" in content or b":f" in content) and _HAS_FORMULA.search(content) is not None


def numbered(parent: Element) -> dict[int, Element]:
    """A sheet's rows by number, or a row's cells by column. Any that only implied its position now states it."""
    found: dict[int, Element] = {}
    position, in_row = 0, parent.get("r")
    for each in parent.iterchildren("{*}c" if in_row else "{*}row"):
        stated = each.get("r")
        if not stated:
            position += 1
        else:
            position = column_index_from_string(stated.rstrip("0123456789")) if in_row else int(stated)
        each.set("r", f"{column_letters(position)}{in_row}" if in_row else str(position))
        found[position] = each
    return found


def _cells(root: Element) -> Iterator[tuple[int, int, Element]]:
    for data in root.iterfind("{*}sheetData"):
        for number, row in numbered(data).items():
            yield from ((number, at, cell) for at, cell in numbered(row).items())


def formulas_in(root: Element) -> list[Formula]:
    """Every formula of a sheet. Each cell of a shared formula gets its own text."""
    found = [(row, at, each) for row, at, cell in _cells(root) for each in cell.iterchildren("{*}f")]
    shared = {each.get("si"): (row, at, each.text) for row, at, each in found if each.text and each.get("si")}
    formulas = []
    for row, at, each in found:
        text, fills = each.text or "", Area(row, at, row, at)
        if each.get("t") == "shared" and not text and (first := shared.get(each.get("si"))):
            text = shifted(first[2], row - first[0], at - first[1])
        elif each.get("t") in ("array", "dataTable") and each.get("ref"):
            fills = area_of(each.get("ref", ""))
            if each.get("t") == "dataTable":  # it tries the formulas and values along its edges
                text = str(fills._replace(top=max(fills.top - 1, 1), left=max(fills.left - 1, 1)))
        formulas.append(Formula(each, text, fills))
    return formulas


@dataclass(frozen=True)
class _Table:
    sheet: str
    area: Area
    columns: list[str]

    def part(self, brackets: str, rows: Area | None) -> _Read:
        """The cells that `[Price]`, `[[#This Row],[Price]]` or `[[Heat]:[Price]]` stands for."""
        words = [fold(re.sub("'(.)", r"\1", each)) for each in re.findall(r"\[@?((?:'.|[^\[\]'])*)\]", brackets)]
        places = [self.area.left + self.columns.index(word) for word in words if word in self.columns]
        area = self.area._replace(left=min(places), right=max(places)) if places else self.area
        if rows and ("[#this row]" in brackets.casefold() or brackets.startswith("[@")):
            area = area._replace(top=rows.top, bottom=rows.bottom)
        return self.sheet, area


class _Scope:
    """A workbook's sheets, defined names and tables."""

    def __init__(self, package: Package, unnamed: Iterable[str]) -> None:
        """`unnamed` are the sheets that a formula may be reading without naming them."""
        self.anywhere = {(name.casefold(), WHOLE_SHEET) for name in unnamed}
        parts = package.sheets()
        self.sheets = [name.casefold() for name in parts]
        owners = {str(position): name for position, name in enumerate(self.sheets)}
        self.names = {
            (owners.get(each.get("localSheetId", ""), ""), each.get("name", "").casefold()): each.text or ""
            for each in package.parsed(package.workbook).iterfind("{*}definedNames/{*}definedName")
        }
        self.tables: dict[str, _Table] = {}
        for sheet, part in parts.items():
            for root in (package.parsed(each.part) for each in package.relations(part) if each.kind == "table"):
                self.tables[root.get("displayName", "").casefold()] = _Table(
                    sheet.casefold(),
                    area_of(root.get("ref", "")),
                    [fold(each.get("name", "")) for each in root.iterfind("{*}tableColumns/{*}tableColumn")],
                )
        self._named: dict[tuple[str, str], set[_Read]] = {}

    def _spanned(self, named: str) -> list[str]:
        """The sheets that a reference names: `Jan:Dec` is all between the two, and another workbook's is none."""
        ends = [self.sheets.index(each) for each in named.split(":") if each in self.sheets]
        return self.sheets[min(ends) : max(ends) + 1] if ends else []

    def _name(self, sheet: str, name: str) -> set[_Read]:
        text = self.names.get((sheet, name), self.names.get(("", name)))
        if text is not None and (sheet, name) not in self._named:
            self._named[sheet, name] = self.anywhere  # for a name that uses itself
            self._named[sheet, name] = self.reads(text, sheet, None)
        return self._named.get((sheet, name), set())

    def _indirect(self, text: str, start: int, sheet: str) -> set[_Read]:
        """What INDIRECT may read, going by the text that its argument begins with."""
        given = re.match(r'\s*"([^"]*)"\s*(\))?', text[start:])
        if given and given[2]:
            return self.reads(given[1], sheet, WHOLE_SHEET)
        if given and "!" in given[1]:
            return {(each, WHOLE_SHEET) for each, _ in self.reads(f"{given[1].partition('!')[0]}!A1", sheet, None)}
        return self.anywhere | {(each, WHOLE_SHEET) for each in self.sheets if each in text.casefold()}

    def reads(self, text: str, sheet: str, place: Area | None) -> set[_Read]:
        """All the cells that a formula may read. `place` is where it stands, or None for a defined name."""
        found: set[_Read] = set()
        roams = False
        for token in tokens(text):
            named, name = sheet_of(token), (token["name"] or "").casefold()
            if token["cells"]:
                area = area_of(token["cells"], anywhere=place is None)
                found |= {(each, area) for each in (self._spanned(named) if named else [sheet])}
            elif token["call"] and name == "indirect":
                found |= self._indirect(text, token.end(), sheet)
            elif token["joint"] or (token["call"] and name == "offset"):
                roams = True
            elif token["own_columns"]:
                found |= {t.part(token["own_columns"], place) for t in self.tables.values() if t.sheet == sheet}
            elif name in self.tables:
                found.add(self.tables[name].part(token["columns"] or "", place))
            else:
                found |= self._name(named or sheet, name)
        return {(each, WHOLE_SHEET) for each, _ in found} if roams else found


class _Changed:
    """Cells whose values are no longer those that the formulas were calculated with."""

    def __init__(self) -> None:
        self.rows: dict[str, dict[int, list[int]]] = defaultdict(dict)  # by sheet and column, in order
        self.blocks: dict[str, list[Area]] = defaultdict(list)

    def add(self, sheet: str, area: Area) -> None:
        if (area.top, area.left) == (area.bottom, area.right):
            insort(self.rows[sheet].setdefault(area.left, []), area.top)
        else:
            self.blocks[sheet].append(area)

    def touches(self, sheet: str, area: Area) -> bool:
        top, left, bottom, right = area
        return any(
            left <= column <= right and (at := bisect_left(rows, top)) < len(rows) and rows[at] <= bottom
            for column, rows in self.rows[sheet].items()
        ) or any(
            b.top <= bottom and top <= b.bottom and b.left <= right and left <= b.right for b in self.blocks[sheet]
        )


def forget_dependents(package: Package, written: Mapping[str, Iterable[Area]]) -> dict[str, list[Area]]:
    """Take the stored value out of each formula that depends on what was written. Returns where they are, by sheet."""
    parts = {name: part for name, part in package.sheets().items() if written.get(name) != [WHOLE_SHEET]}
    roots = {
        name: package.parsed(part, limits.UNPACKED_BYTES) for name, part in parts.items() if has_formulas(package, part)
    }
    if not roots:
        return {}
    scope, changed = _Scope(package, parts), _Changed()
    for name, areas in written.items():
        for area in areas:
            changed.add(name.casefold(), area)
    waiting = [
        (name, formula.fills, scope.reads(formula.text, name.casefold(), formula.fills))
        for name, root in roots.items()
        for formula in formulas_in(root)
    ]
    stale: dict[str, list[Area]] = defaultdict(list)
    while True:
        rest = []
        for name, fills, reads in waiting:
            if any(changed.touches(*each) for each in reads):
                changed.add(name.casefold(), fills)
                stale[name].append(fills)
            else:
                rest.append((name, fills, reads))
        if len(rest) == len(waiting):
            break
        waiting = rest[::-1]  # a chain that runs upwards is then followed in one pass too
    for name, areas in stale.items():
        _clear(package.edit(parts[name]), areas)
    return {name: stale[name] for name in parts if name in stale}


def _clear(root: Element, areas: list[Area]) -> None:
    doomed = _Changed()
    for area in areas:
        doomed.add("", area)
    for row, at, cell in _cells(root):
        if doomed.touches("", Area(row, at, row, at)):
            cell[:] = cell.findall("{*}f")
            for attribute in ("t", "vm"):
                cell.attrib.pop(attribute, None)


def areas_text(areas: list[Area]) -> str:
    """Areas in words, such as `C2:C8761 and F4`. Cells of a column that follow each other are joined."""
    runs: list[Area] = []
    for area in sorted(areas, key=lambda each: (each.left, each.top)):
        if runs and (runs[-1].left, runs[-1].right, runs[-1].bottom + 1) == (area.left, area.right, area.top):
            runs[-1] = runs[-1]._replace(bottom=area.bottom)
        else:
            runs.append(area)
    words, rest = list(map(str, runs[:_MOST_NAMED])), len(runs) - _MOST_NAMED
    return listed([*words, f"{rest:,} more places"] if rest > 0 else words)
