"""The planner's formulas, names and charts that point into result sheets."""

from collections.abc import Collection, Iterator, Mapping

from solver.tables import limits
from solver.workbook.xlsx.formulas import formulas_in, has_formulas
from solver.workbook.xlsx.package import Element, Package
from solver.workbook.xlsx.references import Area, area_of, redirected, sheet_of, tokens

_HOLDERS = ("{*}f", "{*}formula", "{*}formula1", "{*}formula2", "{*}definedName")


def _charts(package: Package, part: str) -> Iterator[str]:
    for drawing in (each.part for each in package.relations(part) if each.kind == "drawing"):
        yield from (each.part for each in package.relations(drawing) if each.kind in ("chart", "chartEx"))


def _texts(root: Element) -> dict[Element, str]:
    """Each formula that names a sheet. Print areas and filters belong to their own sheet, and do not count."""
    found = {each: each.text or "" for each in root.iter(*_HOLDERS) if not each.get("name", "").startswith("_xlnm.")}
    found |= {each.element: each.text for each in formulas_in(root) if each.element.get("t") == "shared"}
    return {element: text for element, text in found.items() if "!" in text}


class Pointers:
    """The places where the planner's formulas, names and charts point into result sheets."""

    def __init__(self, package: Package, targets: Collection[str]) -> None:
        """`targets` are the sheets pointed into. What stands on them is not looked at."""
        self.package = package
        self._parts: list[str] = []
        self._areas: dict[str, set[Area]] = {name.casefold(): set() for name in targets}
        others = [part for name, part in package.sheets().items() if name not in targets] if targets else []
        charts = [chart for part in others for chart in _charts(package, part) if chart in package]
        for part in (package.workbook, *(each for each in others if has_formulas(package, each)), *charts):
            texts = _texts(package.parsed(part, limits.UNPACKED_BYTES)).values()
            found = [each for text in texts for each in tokens(text) if each["cells"] and sheet_of(each) in self._areas]
            for token in found:
                self._areas[sheet_of(token)].add(area_of(token["cells"]))
            if found:
                self._parts.append(part)

    def areas(self, sheet: str) -> set[Area]:
        """The cells of one result sheet that are pointed to."""
        return self._areas.get(sheet.casefold(), set())

    def redirect(self, moves: Mapping[str, Mapping[Area, Area]]) -> None:
        """Rewrite the formulas, names and charts to follow their cells. `moves` has each area's new place, by sheet."""
        moved = {(name.casefold(), old): new for name in moves for old, new in moves[name].items() if new != old}
        for part in self._parts if moved else ():
            texts = _texts(self.package.edit(part))
            new = {each: redirected(text, lambda *old: moved.get(old, old[1])) for each, text in texts.items()}
            parted = {each.get("si") for each in texts if new[each] != texts[each]} - {None}
            for element in (each for each in texts if new[each] != texts[each] or each.get("si") in parted):
                element.text = new[element]
                if element.get("t") == "shared":  # its cells no longer follow one pattern
                    for attribute in ("t", "si", "ref"):
                        element.attrib.pop(attribute, None)
