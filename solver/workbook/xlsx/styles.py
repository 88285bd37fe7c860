"""Cell formats, added to a workbook's own without moving any of them."""

from copy import deepcopy
from dataclasses import dataclass
from html import escape

from lxml import etree

from solver.workbook.xlsx.package import MAIN, Element, Package

NAVY = "1F3A5F"
GREY = "5F6368"
RUST = "A63A00"
_ORDER = ("numFmts", "fonts", "fills", "borders", "cellStyleXfs", "cellXfs")
_RULE_ABOVE = '<border><left/><right/><top style="thin"/><bottom/><diagonal/></border>'
_BARE = (
    f'<styleSheet xmlns="{MAIN}"><fonts><font/></fonts><fills><fill><patternFill patternType="none"/></fill>'
    '<fill><patternFill patternType="gray125"/></fill></fills><borders><border/></borders><cellXfs><xf/>'
    "</cellXfs></styleSheet>"
)


@dataclass(frozen=True)
class Look:
    """How a cell is formatted."""

    number_format: str = ""
    bold: bool = False
    size: int = 11
    colour: str = "000000"
    fill: str = ""
    wrap: bool = False
    align: str = "general"
    indent: int = 0
    rule: bool = False  # a line above


DATE = Look("yyyy-mm-dd hh:mm", align="left")


def _essence(element: Element) -> object:
    return element.tag, frozenset(element.attrib.items()), tuple(map(_essence, element))


class Styles:
    """A workbook's table of cell formats, to which ours are added."""

    def __init__(self, package: Package) -> None:
        part = package.related("styles")
        if part is None:
            part = package.add(
                "xl/styles", "application/vnd.openxmlformats-officedocument.spreadsheetml.styles+xml", _BARE.encode()
            )
            package.relate(package.workbook, "styles", part)
        self._root = package.edit(part)
        self._known: dict[Look, int] = {}
        self._entries: dict[str, list[object]] = {}  # the essence of each, by group

    def _group(self, name: str) -> Element:
        group = self._root.find(f"{{{MAIN}}}{name}")
        if group is None:
            group = etree.Element(f"{{{MAIN}}}{name}")
            earlier = _ORDER[: _ORDER.index(name)]
            self._root.insert(sum(etree.QName(old).localname in earlier for old in self._root.iterchildren("*")), group)
        return group

    def _index(self, name: str, xml: str) -> int:
        """The position of an entry in a group. It is added only if it is new, so saving twice adds nothing."""
        group, new = self._group(name), etree.fromstring(f'<x xmlns="{MAIN}">{xml}</x>')[0]
        if name not in self._entries:
            self._entries[name] = list(map(_essence, group.iterchildren("*")))
        entries, wanted = self._entries[name], _essence(new)
        if wanted not in entries:
            entries.append(wanted)
            group.append(new)
            group.set("count", str(len(entries)))
        return entries.index(wanted)

    def _number_format(self, code: str) -> int:
        if not code:
            return 0
        formats = {
            each.get("formatCode"): int(each.get("numFmtId", 0)) for each in self._group("numFmts").iterchildren("*")
        }
        if code not in formats:
            formats[code] = max(163, *(int(each.get("numFmtId", 0)) for each in self._root.iter("{*}numFmt")), 0) + 1
            self._index("numFmts", f'<numFmt numFmtId="{formats[code]}" formatCode="{escape(code)}"/>')
        return formats[code]

    def adopt(self, other: Element, index: int) -> int:
        """Copy a cell format from another workbook's style sheet. Returns its index in this one."""

        def entry(group: str, at: int | str) -> Element:
            return deepcopy(other.findall(f"{{*}}{group}/*")[int(at)])

        style = entry("cellXfs", index)
        for group, key in (("fonts", "fontId"), ("fills", "fillId"), ("borders", "borderId")):
            style.set(key, str(self._index(group, etree.tostring(entry(group, style.get(key, 0)), encoding=str))))
        for each in other.iterfind("{*}numFmts/{*}numFmt"):
            if each.get("numFmtId") == style.get("numFmtId"):
                style.set("numFmtId", str(self._number_format(each.get("formatCode", ""))))
                break
        style.attrib.pop("xfId", None)
        return self._index("cellXfs", etree.tostring(style, encoding=str))

    def as_general(self, index: int) -> int:
        """The index of a cell format that is like this one, but has no number format."""
        style = deepcopy(self._group("cellXfs").findall("*")[index])
        style.attrib.update({"numFmtId": "0", "applyNumberFormat": "1"})
        return self._index("cellXfs", etree.tostring(style, encoding=str))

    def __getitem__(self, look: Look) -> int:
        if look not in self._known:
            bold, name = "<b/>" if look.bold else "", '<name val="Calibri"/><family val="2"/>'
            solid = f'<fill><patternFill patternType="solid"><fgColor rgb="FF{look.fill}"/></patternFill></fill>'
            font = self._index(
                "fonts", f'<font>{bold}<sz val="{look.size}"/><color rgb="FF{look.colour}"/>{name}</font>'
            )
            fill = self._index("fills", solid) if look.fill else 0
            border = self._index("borders", _RULE_ABOVE) if look.rule else 0
            self._known[look] = self._index(
                "cellXfs",
                f'<xf numFmtId="{self._number_format(look.number_format)}" fontId="{font}" fillId="{fill}" '
                f'borderId="{border}" applyNumberFormat="1" '
                'applyFont="1" applyFill="1" applyBorder="1" applyAlignment="1"><alignment '
                f'horizontal="{look.align}" vertical="top" wrapText="{int(look.wrap)}" indent="{look.indent}"/></xf>',
            )
        return self._known[look]
