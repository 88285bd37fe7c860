"""Adding, replacing and filling in sheets of a workbook, leaving everything else in it as it is."""

import math
import re
from collections.abc import Container, Iterable, Mapping, Sequence
from datetime import datetime, timedelta
from functools import cache
from html import escape

from lxml import etree

from solver.errors import Place, SaveError, column_letters
from solver.report.blocks import Cell
from solver.study.declaration import sheet_named
from solver.workbook.xlsx.formulas import areas_text, forget_dependents, numbered
from solver.workbook.xlsx.grids import Sheets
from solver.workbook.xlsx.package import MAIN, OFFICE, Element, Package
from solver.workbook.xlsx.references import WHOLE_SHEET, Area
from solver.workbook.xlsx.styles import DATE, Look, Styles

_SHEET_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.worksheet+xml"
_PLAIN_BOOK = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml"
_MACRO_BOOK = "application/vnd.ms-excel.sheet.macroEnabled.main+xml"
_BEFORE_CALC = ("sheets", "functionGroups", "externalReferences", "definedNames")
_PRINT_AREA = "_xlnm.Print_Area"
_LONGEST_TEXT, _PIECE = 32_000, 30_000


def xml_safe(text: str) -> str:
    """Text that a cell can hold: characters that XML forbids become spaces, and what is too long is cut."""
    return re.sub("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]", " ", text)[:_LONGEST_TEXT]


def in_pieces(text: str) -> list[str]:
    """A long text cut into pieces that each fit in a cell."""
    return [text[at : at + _PIECE] for at in range(0, len(text), _PIECE)]


def free_sheet_name(name: str, taken: Iterable[str]) -> str:
    """The name itself, or a numbered one such as `Report (2)` if it is taken in any letter case."""
    used = {each.casefold() for each in taken}
    numbered_names = (f"{name[:24]} ({number})" for number in range(2, len(used) + 2))
    return next(each for each in (name, *numbered_names) if each.casefold() not in used)


class Editor:
    """Adds, changes and removes sheets inside a workbook's own zip, and leaves the rest as it is."""

    def __init__(self, content: bytes) -> None:
        self.package = Package(content)
        self.book = self.package.edit(self.package.workbook)
        if etree.QName(self.book).namespace != MAIN:
            raise SaveError(
                "The study is a Strict Open XML workbook, which heatplan reads but cannot add to. Save it in "
                "Excel as an ordinary workbook (.xlsx)."
            )
        self.sheets = Sheets(self.package)  # as they were
        self.styles = Styles(self.package)
        self._entries = next(self.book.iterfind("{*}sheets"))
        self._written: dict[str, list[Area]] = {}

    def cell_xml(self, reference: str, value: Cell, style: int | str) -> str:
        """The XML of one cell. Text is written as an inline string, so `=1+1` is never a formula."""
        if isinstance(value, str):
            text = escape(re.sub(r"_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", xml_safe(value)), quote=False)
            return f'<c r="{reference}" s="{style}" t="inlineStr"><is><t xml:space="preserve">{text}</t></is></c>'
        number = (value - self.sheets.epoch) / timedelta(days=1) if isinstance(value, datetime) else value
        if number is None or not math.isfinite(number):
            return f'<c r="{reference}" s="{style}"/>'
        return f'<c r="{reference}" s="{style}"><v>{number:.15g}</v></c>'

    def _entry(self, name: str) -> Element | None:
        return next((each for each in self._entries if each.get("name") == name), None)

    def _insert_after(self, tags: tuple[str, ...], element: Element) -> None:
        [each for each in self.book.iterchildren("*") if etree.QName(each).localname in tags][-1].addnext(element)

    def _recalculate(self) -> None:
        """Make Excel calculate all formulas on opening, since they may refer to what has changed."""
        if chain := self.package.related("calcChain"):
            self.package.drop(chain)
        settings = self.book.find("{*}calcPr")
        if settings is None:
            settings = etree.Element(f"{{{MAIN}}}calcPr")
            self._insert_after(_BEFORE_CALC, settings)
        settings.set("fullCalcOnLoad", "1")

    def put_sheet(self, name: str, xml: str) -> str:
        """Add a sheet at the end, or in the place of the one with this name. Returns its part."""
        entry = self._entry(name)
        if entry is None:
            number = max(int(each.get("sheetId", 0)) for each in self._entries) + 1
            entry = etree.SubElement(
                self._entries, f"{{{MAIN}}}sheet", name=name, sheetId=str(number), nsmap={"r": OFFICE}
            )
        else:
            self.package.drop(self.package.sheets()[name])
            self._written[name] = [WHOLE_SHEET]
            self._recalculate()
        part = self.package.add(
            "xl/worksheets/sheet",
            _SHEET_TYPE,
            f'<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n{xml}'.encode(),
        )
        entry.set(f"{{{OFFICE}}}id", self.package.relate(self.package.workbook, "worksheet", part))
        return part

    def put_hidden_texts(self, name: str, rows: Iterable[Sequence[str]]) -> None:
        """Add or replace a hidden sheet that holds these rows of text."""
        xml = "".join(
            f'<row r="{number}" ht="15" customHeight="1">'
            + "".join(self.cell_xml(f"{column_letters(at)}{number}", text, 0) for at, text in enumerate(row, 1))
            + "</row>"
            for number, row in enumerate(rows, 1)
        )
        self.put_sheet(name, f'<worksheet xmlns="{MAIN}"><sheetData>{xml}</sheetData></worksheet>')
        self.set_hidden(name, hidden=True)

    def copy_sheet(self, other: Package, name: str) -> bool:
        """Copy a sheet from another workbook. Returns False, and does nothing, unless it is as plain as ours are.

        It must use no shared strings, and link to nothing but a drawing.
        """
        theirs, styles = other.sheets()[name], other.related("styles")
        xml = other.read(theirs).decode(errors="replace")
        if styles is None or ' t="s"' in xml or any(each.kind != "drawing" for each in other.relations(theirs)):
            return False
        root, styled = other.parsed(styles), re.compile(r'(<c r="\w+" s=")(\d+)')
        adopted = {old: self.styles.adopt(root, int(old)) for old in sorted({s for _, s in styled.findall(xml)})}
        xml = styled.sub(lambda cell: f"{cell[1]}{adopted[cell[2]]}", re.sub(r"^<\?xml.*?\?>\s*", "", xml))
        self.package.copy_drawings(other, theirs, self.put_sheet(name, xml))
        return True

    def set_notice(self, name: str, cell: tuple[int, int], text: str, look: Look, tab_colour: str) -> None:
        """Put a line of text on a sheet, or take it away, and colour the sheet's tab to match."""
        self.fill(name, {cell: text or None}, unchanged=[cell])
        root = self.package.edit(self.package.sheets()[name])
        numbered(numbered(next(root.iterfind("{*}sheetData")))[cell[0]])[cell[1]].set("s", str(self.styles[look]))
        for colour in root.iterfind("{*}sheetPr/{*}tabColor"):
            colour.attrib.clear()
            colour.set("rgb", f"FF{tab_colour}")

    def set_print_area(self, name: str, cells: Area | None) -> None:
        """Set the cells of a sheet that are printed, or clear that with None."""
        self._set_area(_PRINT_AREA, name, cells)

    def set_sortable_area(self, name: str, cells: Area | None) -> None:
        """Set the cells that a sheet's filter buttons act on, or clear that with None."""
        self._set_area("_xlnm._FilterDatabase", name, cells, hidden="1")

    def _set_area(self, kind: str, name: str, cells: Area | None, **more: str) -> None:
        position = str([each.get("name") for each in self.book.iterfind("{*}sheets/{*}sheet")].index(name))
        names = self.book.find("{*}definedNames")
        if names is None:
            names = etree.Element(f"{{{MAIN}}}definedNames")
            self._insert_after(_BEFORE_CALC, names)
        names[:] = [each for each in names if (each.get("name"), each.get("localSheetId")) != (kind, position)]
        if cells:
            fixed = re.sub(r"([A-Z]+|\d+)", r"$\1", str(cells))
            added = etree.SubElement(names, f"{{{MAIN}}}definedName", more, name=kind, localSheetId=position)
            added.text = f"'{name}'!{fixed}"
        if not len(names):
            self.book.remove(names)

    def remove_sheet(self, name: str) -> None:
        """Remove a sheet, with the names that are defined for it alone."""
        position = list(self.package.sheets()).index(name)
        self.package.drop(self.package.sheets()[name])
        del self._entries[position]
        mention = re.compile(rf"(?<![\w.'\]])(?:'{re.escape(name)}'|{re.escape(name)})!")
        for names in self.book.findall("{*}definedNames"):
            for each in list(names):
                owner = int(each.get("localSheetId", -1))
                if owner == position:
                    names.remove(each)
                elif owner > position:
                    each.set("localSheetId", str(owner - 1))
                each.text = mention.sub("#REF!", each.text or "")
            if not len(names):
                self.book.remove(names)
        for view in self.book.iter("{*}workbookView"):
            view.set("firstSheet", "0")
            if (active := int(view.get("activeTab", 0))) >= position:
                view.set("activeTab", str(max(active - 1, 0)))
        self._recalculate()

    def hidden_sheets(self) -> set[str]:
        """The names of the sheets that have no tab."""
        return {each.get("name", "") for each in self._entries if each.get("state", "visible") != "visible"}

    def set_hidden(self, name: str, *, hidden: bool) -> None:
        """Take a sheet's tab away, or give it back."""
        if (entry := self._entry(name)) is not None and hidden != (name in self.hidden_sheets()):
            entry.set("state", "hidden") if hidden else entry.attrib.pop("state")

    def order_sheets(self, names: Sequence[str]) -> None:
        """Put all the sheets in this order. Defined names and views, which count by position, follow their sheets."""
        entries = {each.get("name", ""): each for each in self._entries.iterfind("{*}sheet")}
        moved = {str(old): str(names.index(name)) for old, name in enumerate(entries)}
        self._entries[:] = [entries[name] for name in names]
        for each in self.book.iter("{*}definedName", "{*}workbookView"):
            for attribute in ("localSheetId", "activeTab", "firstSheet"):
                if (position := each.get(attribute)) in moved:
                    each.set(attribute, moved[position])

    def show_first(self, name: str) -> None:
        """Make the workbook open at this sheet, and unselect the others, which would be edited along with it."""
        for other, part in self.package.sheets().items():
            if other != name and part in self.package and b"tabSelected" in self.package.read(part, first=4000):
                content = self.package.read(part)
                self.package.replace(
                    part, re.sub(rb"(<[\w:]*sheetView\b[^>]*?) tabSelected=[\"'](?:1|true)[\"']", rb"\1", content)
                )
        self.set_hidden(name, hidden=False)  # a hidden sheet cannot be the one in view
        if self.book.find("{*}bookViews") is None:
            self._entries.addprevious(etree.fromstring(f'<bookViews xmlns="{MAIN}"><workbookView/></bookViews>'))
        for view in self.book.iter("{*}workbookView"):
            for attribute in ("activeTab", "firstSheet"):  # the second scrolls its tab into view
                view.set(attribute, str(list(self.package.sheets()).index(name)))

    def fill(
        self,
        name: str,
        cells: Mapping[tuple[int, int], Cell],
        unchanged: Container[tuple[int, int]] = (),
        as_formatted: Container[tuple[int, int]] = (),
    ) -> None:
        """Set cells, by row and column, keeping their formats. The sheet is added if it is not there.

        Formulas that read only `unchanged` cells keep their values. A format that would make a number a percentage or
        a date is taken off, unless the cell is among those meant `as_formatted`.
        """
        if self._entry(name) is None:
            self.put_sheet(
                name,
                f'<worksheet xmlns="{MAIN}"><cols><col min="1" max="30" width="22" customWidth="1"/></cols>'
                "<sheetData/></worksheet>",
            )
        root = self.package.edit(self.package.sheets()[name])
        data = next(root.iterfind("{*}sheetData"))
        rows = numbered(data)
        column_styles = {
            at: each.get("style", "0")
            for each in root.iterfind("{*}cols/{*}col")
            for at in range(int(each.get("min", 1)), min(int(each.get("max", 1)), 500) + 1)
        }
        general = cache(self.styles.as_general)
        by_row: dict[int, dict[int, Cell]] = {}
        for (number, at), value in cells.items():
            by_row.setdefault(number, {})[at] = value
        for number, values in by_row.items():
            row = rows.setdefault(number, etree.Element(f"{{{MAIN}}}row", r=str(number)))
            row.attrib.pop("spans", None)
            present = numbered(row)
            for at, value in values.items():
                old = present.get(at)
                if old is not None and old.find("{*}f") is not None:
                    raise SaveError(
                        f"{Place(name, number, at)} holds a formula, which heatplan will not overwrite. Clear it "
                        "first, or use another column."
                    )
                present_style = column_styles.get(at, "0") if old is None else old.get("s", "0")
                style = self.styles[DATE] if isinstance(value, datetime) else present_style
                misread = isinstance(value, int | float) and str(style) in self.sheets.special_styles
                if misread and (number, at) not in as_formatted:
                    style = general(int(style))
                if (number, at) not in unchanged:
                    self._written.setdefault(name, []).append(Area(number, at, number, at))
                present[at] = etree.fromstring(
                    f'<x xmlns="{MAIN}">{self.cell_xml(f"{column_letters(at)}{number}", value, style)}</x>'
                )[0]
            row[:] = [present[at] for at in sorted(present)]
        data[:] = [rows[number] for number in sorted(rows)]
        for stale in root.findall("{*}dimension"):
            root.remove(stale)
        self._recalculate()

    def forget_stale_values(self) -> list[str]:
        """Empty the formulas that depend on what has been written. Returns sentences on which, and what to do."""
        stale = forget_dependents(self.package, self._written) if self._written else {}
        if not stale:
            return []
        notes = [
            f'In the sheet "{name}", the formulas in {areas_text(areas)} depend on what was written, so their old '
            "values were taken out."
            for name, areas in stale.items()
        ]
        advice = "Open the workbook in Excel or LibreOffice and save it, so that they are calculated again."
        in_inputs = any(map(sheet_named, stale))
        return [*notes, f"{advice} Until then the study is not solved on them." if in_inputs else advice]

    def to_bytes(self, suffix: str, comment: bytes = b"") -> bytes:
        """The finished file, of the kind that its suffix says, or Excel would refuse it. An .xlsx loses any macros."""
        if suffix.lower() != ".xlsm" and (macros := self.package.related("vbaProject")):
            self.package.drop(macros)
        self.package.set_type(self.package.workbook, _MACRO_BOOK if suffix.lower() == ".xlsm" else _PLAIN_BOOK)
        return self.package.to_bytes(comment)
