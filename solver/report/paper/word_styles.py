"""The Word file's styles, so that a planner can change its look, or paste it into the town's template."""

from typing import Any

from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT, WD_TAB_LEADER
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Pt, RGBColor

from solver.report.paper import layout

TABLE, CHART = "Report table", "Figure"  # names of styles, which are the same in every language
_BLACK = "000000"
# Size, bold, colour, and the space before and after.
_PARAGRAPHS = {
    "Normal": (10, False, _BLACK, 0, 6),
    "Title": (20, True, layout.NAVY, 6, 4),
    "Subtitle": (10, False, layout.GREY, 0, 4),
    "Heading 1": (15, True, layout.NAVY, 18, 6),
    "Heading 2": (11.5, True, layout.NAVY, 12, 4),
    "TOC Heading": (15, True, layout.NAVY, 18, 6),
    "toc 1": (10, False, _BLACK, 3, 0),
    "toc 2": (9, False, layout.GREY, 0, 0),
    "Caption": (9, True, layout.NAVY, 3, 4),
    "Footer": (8, False, layout.GREY, 0, 0),
    "Decision": (11, False, _BLACK, 0, 5),
    "Caution": (10, False, layout.RUST, 0, 6),
    "Lead-in": (10, False, _BLACK, 10, 4),
    CHART: (10, False, _BLACK, 0, 0),
    "Table text": (layout.TABLE_SIZE, False, _BLACK, 2, 2),
    "Table number": (layout.TABLE_SIZE, False, _BLACK, 2, 2),
    "Table note": (7.5, False, layout.GREY, 3, 8),
}


def element(tag: str, inside: str = "", attributes: str = "") -> Any:
    """An element of Word's XML, from its tag, content and attributes."""
    return parse_xml(f"<w:{tag} {nsdecls('w')} {attributes}>{inside}</w:{tag}>")


def _number_headings(document: Any) -> None:
    """Lets Word number the headings, so that a chapter or a section that the planner adds is numbered too."""
    numbering = document.part.numbering_part.element
    free = 1 + max(int(each.get(qn("w:abstractNumId"))) for each in numbering.findall(qn("w:abstractNum")))
    levels = "".join(
        f'<w:lvl w:ilvl="{at}"><w:start w:val="1"/><w:numFmt w:val="decimal"/><w:pStyle w:val="Heading{at + 1}"/>'
        f'<w:suff w:val="space"/><w:lvlText w:val="{shown}"/></w:lvl>'
        for at, shown in enumerate(("%1", "%1.%2"))
    )
    numbering.insert(
        0, element("abstractNum", f'<w:multiLevelType w:val="multilevel"/>{levels}', f'w:abstractNumId="{free}"')
    )
    ours = numbering.add_num(free).numId
    for name, number, level in (("Heading 1", ours, 0), ("Heading 2", ours, 1), ("TOC Heading", 0, 0)):
        place = document.styles[name].element.get_or_add_pPr().get_or_add_numPr()
        place.get_or_add_numId().val = number
        if level:
            place.get_or_add_ilvl().val = level


def _table_style(document: Any) -> None:
    style = document.styles.add_style(TABLE, WD_STYLE_TYPE.TABLE).element
    lines = "".join(f'<w:{side} w:val="single" w:sz="2" w:color="{layout.RULE}"/>' for side in ("bottom", "insideH"))
    sides = "".join(f'<w:{side} w:w="{layout.PADDING * 20}" w:type="dxa"/>' for side in ("left", "right"))
    style.append(element("tblPr", f"<w:tblBorders>{lines}</w:tblBorders><w:tblCellMar>{sides}</w:tblCellMar>"))
    shade = f'<w:tcPr><w:shd w:val="clear" w:color="auto" w:fill="{layout.TINT}"/></w:tcPr>'
    style.append(element("tblStylePr", shade, 'w:type="firstRow"'))


def _panel(style: Any) -> None:
    """Sets the style's paragraphs on a tinted ground. Borders of the same colour give it a margin."""
    style.paragraph_format.left_indent = style.paragraph_format.right_indent = Pt(5)
    sides = ("top", "left", "bottom", "right")
    borders = "".join(f'<w:{side} w:val="single" w:sz="4" w:space="4" w:color="{layout.TINT}"/>' for side in sides)
    spacing = style.element.pPr.spacing  # Word wants these two before it
    spacing.addprevious(element("pBdr", borders))
    spacing.addprevious(element("shd", attributes=f'w:val="clear" w:color="auto" w:fill="{layout.TINT}"'))


def set_styles(document: Any) -> None:
    """Gives a new document our styles, numbered headings and the language in use."""
    styles = document.styles
    for name, (size, bold, colour, before, after) in _PARAGRAPHS.items():
        if name not in styles:
            styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH, builtin=name.startswith("toc")).base_style = styles[
                "Normal"
            ]
        style = styles[name]
        for inherited in style.element.xpath("w:rPr | w:pPr/w:pBdr | w:pPr/w:tabs | w:pPr/w:numPr"):
            inherited.getparent().remove(inherited)
        style.font.name, style.font.size, style.font.bold = "Calibri", Pt(size), bold
        style.font.color.rgb = RGBColor.from_string(colour)
        shape = style.paragraph_format
        shape.space_before, shape.space_after, shape.line_spacing = Pt(before), Pt(after), 1.05
    for name in ("Lead-in", CHART):
        styles[name].paragraph_format.keep_with_next = True
    styles["toc 2"].paragraph_format.left_indent = Pt(14)
    _panel(styles["Decision"])
    for name, leader in (
        ("toc 1", WD_TAB_LEADER.DOTS),
        ("toc 2", WD_TAB_LEADER.DOTS),
        ("Footer", WD_TAB_LEADER.SPACES),
    ):
        styles[name].paragraph_format.tab_stops.add_tab_stop(Pt(layout.WIDTH), WD_TAB_ALIGNMENT.RIGHT, leader)
    styles["Table number"].paragraph_format.alignment = WD_ALIGN_PARAGRAPH.RIGHT
    for language in styles.element.xpath("w:docDefaults//w:lang"):
        language.set(qn("w:val"), layout.language_tag())
    for mode in document.settings.element.xpath('.//w:compatSetting[@w:name="compatibilityMode"]'):
        mode.set(qn("w:val"), "15")  # or Word opens it in Compatibility Mode
    _number_headings(document)
    _table_style(document)
