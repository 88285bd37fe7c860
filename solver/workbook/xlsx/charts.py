"""Native Excel charts, built with openpyxl's chart classes and put into a package."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from html import escape
from typing import Any

import numpy as np
from lxml import etree
from openpyxl.chart import BarChart, LineChart, ScatterChart
from openpyxl.chart.data_source import AxDataSource, NumDataSource, NumRef, StrRef
from openpyxl.chart.legend import LegendEntry
from openpyxl.chart.marker import Marker
from openpyxl.chart.series import Series as ExcelSeries
from openpyxl.chart.series import SeriesLabel, XYSeries
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.chart.text import RichText
from openpyxl.chart.title import Title, title_maker
from openpyxl.drawing.colors import ColorChoice
from openpyxl.drawing.fill import PatternFillProperties
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.text import CharacterProperties, Paragraph, ParagraphProperties

from solver.errors import column_letters
from solver.report.blocks import Cell, Chart, Series
from solver.workbook.xlsx.edit import xml_safe
from solver.workbook.xlsx.package import DRAWING, DRAWING_TYPE, OFFICE, Package

WIDTH_PIXELS = 860
_EMU = 9525  # to a pixel


_STEP_HOURS = 100


def native(chart: Chart) -> Chart:
    """The chart as the nearest kind that Excel has: flows become bars, and steps get one width."""
    if chart.kind == "flows":
        return replace(chart, kind="bars", always_legend=True)
    if chart.kind != "areas":
        return chart
    ends = chart.series[0].x
    hours = np.arange(0, ends[-1], _STEP_HOURS)
    steps = np.searchsorted(ends, hours, side="right")
    series = [replace(each, values=[each.values[at] for at in steps], x=()) for each in chart.series]
    return replace(chart, series=series, categories=[f"{hour:.0f}" for hour in hours])


def height_pixels(chart: Chart) -> int:
    """How tall a chart must be for its bars and its legend."""
    plot = 150 + 26 * min(len(chart.categories), 40) if chart.kind == "bars" else 380
    return max(plot, 70 + 24 * min(len(chart.legend), 30))


@dataclass(frozen=True)
class Placed:
    """A chart, the row at which it stands, and the sheet and row at which its figures start."""

    chart: Chart
    row: int
    data_sheet: str
    data_row: int


def data_columns(chart: Chart) -> list[list[Cell]]:
    """The chart's figures, each column with its header first."""
    columns: list[list[Cell]] = [] if chart.kind == "xy" else [[chart.x_label or "Name", *chart.categories]]
    for series in chart.series:
        if chart.kind == "xy":
            columns.append([chart.x_label, *series.x])
        columns.append([series.name, *series.values])
    return columns


def _range(placed: Placed, column: int, count: int) -> str:
    letters = column_letters(column)
    return f"'{placed.data_sheet}'!${letters}${placed.data_row + 1}:${letters}${placed.data_row + count}"


def _numbers(placed: Placed, column: int, values: Sequence[float | None]) -> NumRef:
    return NumRef(f=_range(placed, column, len(values)))


def _point(index: int, cell: Cell) -> str:
    text = repr(float(cell)) if isinstance(cell, int | float) else escape(xml_safe(str(cell)), quote=False)
    return f'<pt idx="{index}"><v>{text}</v></pt>'


def _add_stored_values(root: Any, placed: Placed) -> None:
    """Add the figures that a chart shows until its cells are read.

    They are written as XML directly, since an openpyxl object for each would take most of a save's time.
    """
    stored = {_range(placed, at, len(cells) - 1): cells[1:] for at, cells in enumerate(data_columns(placed.chart), 1)}
    for kind in ("num", "str"):
        for reference in list(root.iter(f"{{*}}{kind}Ref")):
            cells = stored[reference.findtext("{*}f")]
            general = "<formatCode>General</formatCode>" if kind == "num" else ""
            points = "".join(_point(index, cell) for index, cell in enumerate(cells) if cell is not None)
            cache = f'<{kind}Cache>{general}<ptCount val="{len(cells)}"/>{points}</{kind}Cache>'
            reference.append(etree.fromstring(cache))


def _series(placed: Placed, index: int, series: Series) -> Any:
    chart, colour = placed.chart, series.colour.lstrip("#")
    label = SeriesLabel(v=xml_safe(series.name)[:255])
    made: Any
    if chart.kind == "xy":
        made = XYSeries(
            tx=label,
            xVal=AxDataSource(numRef=_numbers(placed, 2 * index + 1, series.x)),
            yVal=NumDataSource(numRef=_numbers(placed, 2 * index + 2, series.values)),
        )
    else:
        categories = AxDataSource(strRef=StrRef(f=_range(placed, 1, len(chart.categories))))
        made = ExcelSeries(
            tx=label, cat=categories, val=NumDataSource(numRef=_numbers(placed, index + 2, series.values))
        )
    made.idx = made.order = index
    if series.style == "bar":
        made.spPr, made.invertIfNegative = GraphicalProperties(solidFill=colour or None, noFill=not colour), False
        if series.hatched:
            shades: list[Any] = [colour, "FFFFFF"]
            stripes = PatternFillProperties("wdUpDiag", *(ColorChoice(srgbClr=each) for each in shades))
            made.spPr = GraphicalProperties(pattFill=stripes)
    else:
        made.spPr = GraphicalProperties(
            ln=LineProperties(noFill=True) if series.style == "dots" else LineProperties(solidFill=colour, w=22000)
        )
        made.marker = (
            Marker("none")
            if series.style == "line"
            else Marker("circle", 7, GraphicalProperties(solidFill=colour, ln=LineProperties(solidFill=colour)))
        )
        made.smooth = False
    return made


def _title(text: str, size: int, *, bold: bool) -> Title | None:
    if not text:
        return None
    title: Any = title_maker(xml_safe(text)[:255])
    title.overlay = False
    for paragraph in title.tx.rich.p:
        paragraph.r[0].rPr = CharacterProperties(sz=size * 100, b=bold)
    return title  # type: ignore[no-any-return]


def _bars(chart: Chart, series: list[Any]) -> Any:
    made: Any = BarChart(
        barDir="bar" if chart.kind == "bars" else "col",
        grouping="stacked" if chart.stacked else "clustered",
        varyColors=False,
        gapWidth=0 if chart.kind == "areas" else 50,
        overlap=100 if chart.stacked else 0,
    )
    made.ser = [each for ours, each in zip(chart.series, series, strict=True) if ours.style == "bar"]
    if lines := [each for ours, each in zip(chart.series, series, strict=True) if ours.style != "bar"]:
        made += LineChart(varyColors=False, ser=lines)
    made.x_axis.tickLblPos = "low"
    made.x_axis.axPos, made.y_axis.axPos = ("l", "b") if chart.kind == "bars" else ("b", "l")
    if chart.kind == "bars":
        made.x_axis.scaling.orientation, made.y_axis.crosses = "maxMin", "max"
    if chart.kind == "areas":  # as columns with no gap, since Excel's areas do not stack what is negative below zero
        made.x_axis.tickLblSkip = made.x_axis.tickMarkSkip = 1000 // _STEP_HOURS
    return made


def _format_numbers(axis: Any, values: Sequence[float]) -> None:
    axis.number_format = "#,##0" if values and max(values) >= 1000 and np.ptp(values) >= 20 else "General"
    axis.numFmt.sourceLinked = False


def _chart_xml(placed: Placed) -> bytes:
    chart = placed.chart
    series = [_series(placed, index, each) for index, each in enumerate(chart.series)]
    made: Any
    if chart.kind == "xy":
        made = ScatterChart(scatterStyle="lineMarker", varyColors=False, ser=series)
        made.x_axis.crosses = made.y_axis.crosses = "min"
        made.x_axis.axPos = "b"
        _format_numbers(made.x_axis, [] if chart.x_years else [x for s in chart.series for x in s.x])
    else:
        made = _bars(chart, series)
    made.title, made.roundedCorners = _title(chart.title, 12, bold=True), False
    for axis, label in ((made.x_axis, chart.x_label), (made.y_axis, chart.y_label)):
        axis.title, axis.delete = _title(label, 10, bold=False), False
        axis.txPr = RichText(p=[Paragraph(pPr=ParagraphProperties(defRPr=CharacterProperties(sz=900)))])
        if axis.majorGridlines:
            axis.majorGridlines.spPr = GraphicalProperties(ln=LineProperties(solidFill="E0E0E0"))
    _format_numbers(made.y_axis, [value for each in chart.series for value in each.values if value is not None])
    if chart.years:
        made.y_axis.scaling.min, made.y_axis.scaling.max = chart.years
        made.y_axis.number_format = "0"
        made.y_axis.majorUnit = 5 if chart.years[1] - chart.years[0] > 15 else 1
    if named := chart.legend:
        made.legend.overlay = False
        made.legend.legendEntry = [LegendEntry(idx=at, delete=True) for at in range(len(series)) if at not in named]
    else:
        made.legend = None
    root = made._write()
    _add_stored_values(root, placed)
    return bytes(etree.tostring(root, xml_declaration=True, encoding="UTF-8", standalone=True))


def add_charts(package: Package, sheet_part: str, charts: Sequence[Placed]) -> None:
    """Put these charts on a sheet, whose XML must refer to its drawing as rId1."""
    drawing = package.add("xl/drawings/drawing", DRAWING_TYPE, b"")
    anchors = []
    for number, placed in enumerate(charts, 1):
        part = package.add(
            "xl/charts/chart", "application/vnd.openxmlformats-officedocument.drawingml.chart+xml", _chart_xml(placed)
        )
        anchors.append(
            f"<oneCellAnchor><from><col>0</col><colOff>0</colOff><row>{placed.row - 1}</row><rowOff>0</rowOff></from>"
            f'<ext cx="{WIDTH_PIXELS * _EMU}" cy="{height_pixels(placed.chart) * _EMU}"/><graphicFrame macro="">'
            f'<nvGraphicFramePr><cNvPr id="{number + 1}" name="Chart {number}"/><cNvGraphicFramePr/></nvGraphicFramePr>'
            f'<xfrm><a:off x="0" y="0"/><a:ext cx="0" cy="0"/></xfrm><a:graphic><a:graphicData uri="{DRAWING}/chart">'
            f'<c:chart r:id="{package.relate(drawing, "chart", part)}"/></a:graphicData></a:graphic>'
            "</graphicFrame><clientData/></oneCellAnchor>"
        )
    spaces = (
        f'xmlns="{DRAWING}/spreadsheetDrawing" xmlns:a="{DRAWING}/main" xmlns:c="{DRAWING}/chart" xmlns:r="{OFFICE}"'
    )
    package.replace(
        drawing,
        f'<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n<wsDr {spaces}>{"".join(anchors)}</wsDr>'.encode(),
    )
    package.relate(sheet_part, "drawing", drawing)
