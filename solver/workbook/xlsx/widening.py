"""Columns and rows of a template, copied into the empty part of a planner's sheet. Nothing that is there moves."""

from collections.abc import Iterator, Mapping
from copy import deepcopy

from lxml import etree

from solver.errors import Place, column_letters, refusal
from solver.text.cells import shown
from solver.workbook.xlsx.edit import Editor
from solver.workbook.xlsx.folding import column_span
from solver.workbook.xlsx.formulas import numbered
from solver.workbook.xlsx.grids import Sheets
from solver.workbook.xlsx.package import MAIN, Element, Package
from solver.workbook.xlsx.references import LAST_COLUMN, LAST_ROW, Area, area_of

# The order that Excel insists on, as far as the last part that we add.
_SHEET_PARTS = (
    "sheetPr", "dimension", "sheetViews", "sheetFormatPr", "cols", "sheetData", "sheetCalcPr", "sheetProtection",
    "protectedRanges", "scenarios", "autoFilter", "sortState", "dataConsolidate", "customSheetViews", "mergeCells",
    "phoneticPr", "conditionalFormatting", "dataValidations",
)  # fmt: skip
_STYLE_PARTS = ("numFmts", "fonts", "fills", "borders", "cellStyleXfs", "cellXfs", "cellStyles", "dxfs")
UNUSED = "D9D9D9"  # the grey of a cell that does not apply to its row
ROW_POINTS = 15  # the height of a row of inputs
_FOLDING = ("hidden", "outlineLevel", "collapsed")


def _new(tag: str, **attributes: str) -> Element:
    return etree.Element(f"{{{MAIN}}}{tag}", attributes)


def _add(parent: Element, child: Element, order: tuple[str, ...]) -> Element:
    earlier = order[: order.index(etree.QName(child).localname) + 1]
    before = [each for each in parent.iterchildren("*") if etree.QName(each).localname in earlier]
    before[-1].addnext(child) if before else parent.insert(0, child)
    return child


def _part(parent: Element, tag: str, order: tuple[str, ...] = _SHEET_PARTS, **attributes: str) -> Element:
    found = parent.find(f"{{*}}{tag}")
    return _add(parent, _new(tag, **attributes), order) if found is None else found


class Widening:
    """Copies from a template's sheet into the planner's sheet. In the code, "theirs" is the template's."""

    def __init__(self, editor: Editor, title: str, template: Package, name: str) -> None:
        self.editor, self.title = editor, title
        self._part = editor.package.sheets()[title]
        self._root = editor.package.edit(self._part)
        self._data = next(self._root.iterfind("{*}sheetData"))
        self._rows = numbered(self._data)
        self._theirs = template.parsed(template.sheets()[name])
        self._their_rows = numbered(next(self._theirs.iterfind("{*}sheetData")))
        self._their_styles = template.parsed(template.related("styles") or "")
        for stale in self._root.findall("{*}dimension"):
            self._root.remove(stale)
        self._adopted: dict[str, str] = {}
        self.texts = {
            row: {at: shown(cell) for at, cell in cells.items()} for row, cells in Sheets(template).grid(name).items()
        }
        # A protected sheet cannot be unfolded, and the planner's own groups keep their buttons where they are.
        grouped = self._root.xpath("*[local-name()='cols' or local-name()='sheetData']/*[@outlineLevel > 0]")
        like_ours = self._root.find("{*}sheetPr/{*}outlinePr[@summaryBelow='0'][@summaryRight='0']") is not None
        self._may_fold = (like_ours or not grouped) and self._root.find("{*}sheetProtection") is None

    def _tables(self) -> Iterator[Element]:
        package = self.editor.package
        return (package.edit(each.part) for each in package.relations(self._part) if each.kind == "table")

    def _taken(self) -> Iterator[Area]:
        for number, row in self._rows.items():
            if filled := [at for at, cell in numbered(row).items() if len(cell)]:
                yield Area(number, filled[0], number, max(filled))
        for each in (*self._root.iter("{*}mergeCell"), *self._root.iterfind(".//{*}f[@ref]"), *self._tables()):
            if (area := area_of(each.get("ref", "A1"))).right < LAST_COLUMN:
                yield area
        for related in self.editor.package.relations(self._part):
            if related.kind == "drawing" and related.part in self.editor.package:
                for corner in self.editor.package.parsed(related.part).iterfind("*/{*}to"):
                    yield Area(1, 1, int(corner.findtext("{*}row") or 0) + 1, int(corner.findtext("{*}col") or 0) + 1)

    def corner(self) -> tuple[int, int]:
        """The last row and the last column that hold anything."""
        taken = list(self._taken())
        bottom, right = max(area.bottom for area in taken), max(area.right for area in taken)
        if bottom > LAST_ROW - 200 or right > LAST_COLUMN - 200:
            place = Place(self.title, bottom, right)
            raise refusal("The sheet is used to its very edge, so nothing can be added. Clear what is stray.", place)
        return bottom, right

    def height(self, row: int) -> float:
        """A row's height, or 0 if none is set."""
        return float(self._rows[row].get("ht", 0)) if row in self._rows else 0.0

    def is_formatted(self, row: int, at: int) -> bool:
        """Whether the sheet has this cell already, even if it is empty."""
        return row in self._rows and at in numbered(self._rows[row])

    def _row(self, number: int) -> Element:
        if number not in self._rows:
            above = max((each for each in self._rows if each < number), default=0)
            self._rows[number] = _new("row", r=str(number))
            self._rows[above].addnext(self._rows[number]) if above else self._data.insert(0, self._rows[number])
        return self._rows[number]

    def copy_cells(self, source: int, target: int, columns: Mapping[int, int]) -> None:
        """Copy cells from the template's row `source` to row `target`. `columns` maps its columns to the sheet's."""
        row, given = self._row(target), numbered(self._their_rows[source])
        cells = numbered(row)
        for theirs in columns.keys() & given.keys():
            at, style = columns[theirs], given[theirs].get("s", "0")
            if style not in self._adopted:
                self._adopted[style] = str(self.editor.styles.adopt(self._their_styles, int(style)))
            cells[at] = deepcopy(given[theirs])
            cells[at].attrib.update({"r": f"{column_letters(at)}{target}", "s": self._adopted[style]})
        row.attrib.pop("spans", None)
        row[:] = [cells[at] for at in sorted(cells)]

    def make_as_tall(self, source: int, target: int) -> None:
        """Make the target row at least as tall as the template's source row."""
        height = max(float(self._their_rows[source].get("ht", 0)), self.height(target))
        self._row(target).attrib.update({"ht": f"{height:g}", "customHeight": "1"})

    def _folding(self, theirs: Element, level: str) -> dict[str, str]:
        if not self._may_fold:
            return {"hidden": "1"} if theirs.get("hidden") == "1" and not theirs.get("outlineLevel") else {}
        outline = _part(_part(self._root, "sheetPr"), "outlinePr", ("tabColor", "outlinePr"))
        outline.attrib.update({"summaryBelow": "0", "summaryRight": "0"})
        sizes = _part(self._root, "sheetFormatPr", defaultRowHeight="15")
        sizes.set(level, str(max(int(sizes.get(level, 0)), 1)))
        return {name: value for name in _FOLDING if (value := theirs.get(name))}

    def shape_row(self, source: int, target: int) -> None:
        """Give the target row the height and folding of the template's source row."""
        self.make_as_tall(source, target)
        self._row(target).attrib.pop("hidden", None)
        self._row(target).attrib.update(self._folding(self._their_rows[source], "outlineLevelRow"))

    def shape_columns(self, columns: Mapping[int, int]) -> None:
        """Give new columns, which stand side by side, the template's widths and folding. Others keep theirs."""
        group, first, last = _part(self._root, "cols"), min(columns.values()), max(columns.values())
        kept = []
        for old in group.iterchildren("*"):
            span = column_span(old)
            for low, high in ((span[0], min(span[-1], first - 1)), (max(span[0], last + 1), span[-1])):
                if low <= high:
                    kept.append(deepcopy(old))
                    kept[-1].attrib.update({"min": str(low), "max": str(high)})
        for theirs in self._theirs.iterfind("{*}cols/{*}col"):
            for at in (str(columns[each]) for each in column_span(theirs) if each in columns):
                folding = self._folding(theirs, "outlineLevelCol")
                kept.append(_new("col", min=at, max=at, width=theirs.get("width", "15"), customWidth="1", **folding))
        group[:] = sorted(kept, key=lambda each: column_span(each)[0])

    def copy_drop_down(self, row: int, at: int, cells: Area) -> None:
        """Give these cells the drop-down of the template's cell, unless the planner has a rule of their own there."""
        own = [area_of(each) for rule in self._root.iter("{*}dataValidation") for each in rule.get("sqref", "").split()]
        if any(a.left <= cells.left <= a.right and a.top <= cells.bottom and cells.top <= a.bottom for a in own):
            return
        for rule in self._theirs.iter("{*}dataValidation"):
            if area_of(rule.get("sqref", ""))[:2] == (row, at):
                rules = _part(self._root, "dataValidations")
                rules.append(deepcopy(rule))
                rules[-1].set("sqref", str(cells))
                rules.set("count", str(len(rules)))

    def grey_out(self, cells: Area, formula: str) -> None:
        """Make these cells grey while the formula is true."""
        package = self.editor.package
        looks = _part(package.edit(package.related("styles") or ""), "dxfs", _STYLE_PARTS)
        looks.append(
            etree.fromstring(
                f'<dxf xmlns="{MAIN}"><fill><patternFill patternType="solid"><bgColor rgb="FF{UNUSED}"/>'
                "</patternFill></fill></dxf>"
            )
        )
        looks.set("count", str(len(looks)))
        last = max((int(each.get("priority", 0)) for each in self._root.iter("{*}cfRule")), default=0)
        rule = _new("cfRule", type="expression", dxfId=str(len(looks) - 1), priority=str(last + 1))
        etree.SubElement(rule, f"{{{MAIN}}}formula").text = formula
        _add(self._root, _new("conditionalFormatting", sqref=str(cells)), _SHEET_PARTS).append(rule)

    def widen_filters(self, header_row: int, headers: Mapping[int, str]) -> None:
        """Extend an Excel table or a filter that ends beside the new columns, or sorting would break up the rows."""
        for owner in (self._root, *(each for each in self._tables() if each.get("tableType") != "queryTable")):
            for each in (owner, *owner.iterfind("{*}autoFilter")):
                area = area_of(each.get("ref", "A1"))
                if each.get("ref") and (area.top, area.right + 1) == (header_row, min(headers)):
                    each.set("ref", str(area._replace(right=max(headers))))
                    for columns in each.iterfind("{*}tableColumns"):
                        last = max(int(column.get("id", 0)) for column in columns)
                        columns.extend(
                            _new("tableColumn", id=str(n), name=name)
                            for n, name in enumerate(headers.values(), last + 1)
                        )
                        columns.set("count", str(len(columns)))
