"""Line charts that look the same in Excel and LibreOffice, and can be told apart in gray."""

from collections.abc import Sequence
from functools import cache
from typing import Any, NamedTuple

from openpyxl.chart import ScatterChart
from openpyxl.chart.axis import ChartLines
from openpyxl.chart.data_source import AxDataSource, NumDataSource, NumRef, StrRef
from openpyxl.chart.label import DataLabelList
from openpyxl.chart.layout import Layout, ManualLayout
from openpyxl.chart.legend import LegendEntry
from openpyxl.chart.marker import Marker
from openpyxl.chart.series import SeriesLabel, XYSeries
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.chart.text import RichText, Text
from openpyxl.chart.title import Title
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, OneCellAnchor, TwoCellAnchor
from openpyxl.drawing.text import CharacterProperties, Paragraph, ParagraphProperties, RegularTextRun
from openpyxl.drawing.text import Font as DrawingFont
from openpyxl.drawing.text import RichTextProperties as BodyProperties
from openpyxl.drawing.xdr import XDRPositiveSize2D

from .._formulas.expression import Expr
from . import styles
from .sheet import Sheet
from .side import Side

BLACK = "000000"
BLUE = "1F4E79"
ORANGE = "C55A11"
GREEN = "3A7D44"
GRAY = "7F7F7F"
PURPLE = "7030A0"
_EMU_PER_POINT = 12700


class Series(NamedTuple):
    """A line on a chart. x and y must be all numbers: one text cell makes Excel plot x as 1, 2, 3."""

    name: str | Expr
    x: Expr
    y: Expr
    color: str = BLUE
    width: float = 1.5
    dash: Any = "solid"
    marker: Any = None
    in_legend: bool = True


class Label(NamedTuple):
    """Live text at one point. `side` is t, b, l, r or ctr, for above, below, left, right of it or on it.

    One that `is_backed` has white behind it, so that no line strikes it through.
    """

    text: str | Expr
    x: Expr
    y: Expr
    side: str = "r"
    color: str = BLACK
    is_bold: bool = False
    is_backed: bool = False


def line_through(side: Side, name: str, points: Sequence[tuple[Any, Any] | None], **look: Any) -> Series:
    """A line whose points are listed in the working. None lifts the pen."""
    table = side.table(f"Plotted: {name}", len(points))
    x = table.add_values("x", [point and point[0] for point in points])
    y = table.add_values("y", [point and point[1] for point in points])
    return Series(name, x, y, **look)


def label_at(side: Side, text: str | Expr, point: tuple[Any, Any], position: str) -> Label:
    """A label whose text and point are listed in the working."""
    cell = side.add("A label in a chart", text)
    return Label(cell, side.add("Its x", point[0]), side.add("Its y", point[1]), position)


class Frame(NamedTuple):
    """The cells that a chart covers."""

    row: int
    column: int
    rows: int
    columns: int


def add_depth_chart(
    sheet: Sheet,
    frame: Frame,
    lines: Sequence[Series],
    axes: tuple[str, str],
    labels: Sequence[Label] = (),
    *,
    from_zero: bool = True,
) -> None:
    """Pressure across the top, and depth downward."""
    chart = _titled_chart(lines, labels, *axes)
    chart.y_axis.scaling.orientation = "maxMin"
    chart.y_axis.scaling.min = 0
    chart.x_axis.axPos = "t"
    chart.x_axis.scaling.min = 0 if from_zero else None
    _place(sheet, chart, frame)


def add_line_chart(sheet: Sheet, frame: Frame, lines: Sequence[Series], axes: tuple[str, str]) -> None:
    chart = _titled_chart(lines, (), *axes)
    chart.y_axis.scaling.min = 0
    chart.y_axis.crosses = "min"
    _place(sheet, chart, frame)


def add_drawing(
    sheet: Sheet, row: int, size: tuple[float, float], lines: Sequence[Series], labels: Sequence[Label]
) -> None:
    """Lines and labels whose x and y are in points from the top left corner.

    The axes are fixed and the data is scaled to them, since automatic axes would not keep one scale.
    """
    chart = _chart(lines, labels)
    chart.legend = None
    for axis, extent in zip((chart.x_axis, chart.y_axis), size, strict=True):
        axis.scaling.min = 0
        axis.scaling.max = extent
        axis.delete = True
        axis.majorGridlines = None
    chart.y_axis.scaling.orientation = "maxMin"
    inside = ManualLayout(layoutTarget="inner", xMode="edge", yMode="edge", x=0.01, y=0.01, w=0.98, h=0.98)
    chart.layout = Layout(manualLayout=inside)
    extents = XDRPositiveSize2D(*(round(extent * _EMU_PER_POINT) for extent in size))
    chart.anchor = OneCellAnchor(_from=AnchorMarker(col=0, row=row - 1, rowOff=_EMU_PER_POINT), ext=extents)
    sheet.worksheet.add_chart(chart)


def _chart(lines: Sequence[Series], labels: Sequence[Label]) -> Any:
    chart: Any = ScatterChart(scatterStyle="lineMarker", varyColors=False)
    chart.roundedCorners = False
    chart.visible_cells_only = False
    chart.display_blanks = "gap"
    chart.graphical_properties = GraphicalProperties(solidFill="FFFFFF", ln=LineProperties(noFill=True))
    chart.series = [*map(_series, lines), *map(_label, labels)]
    for axis, position in ((chart.x_axis, "b"), (chart.y_axis, "l")):
        axis.delete = False
        axis.axPos = position
        axis.txPr = _lettering()
        axis.majorGridlines = ChartLines(GraphicalProperties(ln=_stroke("E3E3E3", 0.5)))
        axis.spPr = GraphicalProperties(ln=_stroke(GRAY, 0.75))
        axis.number_format = "General"
        axis.majorTickMark = "out"
        axis.tickLblPos = "nextTo"
        axis.numFmt.sourceLinked = False
    return chart


def _titled_chart(lines: Sequence[Series], labels: Sequence[Label], x_title: str, y_title: str) -> Any:
    chart = _chart(lines, labels)
    listed = [index for index, line in enumerate(lines) if line.in_legend]
    chart.legend.legendEntry = [
        LegendEntry(index, delete=True) for index in range(len(chart.series)) if index not in listed
    ]
    chart.legend.position = "b"
    chart.legend.overlay = False
    chart.legend.txPr = _lettering()
    if not listed:
        chart.legend = None
    for axis, text, turn in ((chart.x_axis, x_title, 0), (chart.y_axis, y_title, -90)):
        words = Paragraph(pPr=ParagraphProperties(defRPr=_font()), r=[RegularTextRun(_font(), text)])
        body = BodyProperties(rot=turn * 60_000, vert="horz")
        axis.title = Title(tx=Text(rich=RichText(bodyPr=body, p=[words])), overlay=False)
    return chart


def _series(line: Series) -> XYSeries:
    name = (
        SeriesLabel(strRef=StrRef(line.name.text))
        if isinstance(line.name, Expr)
        else SeriesLabel(v=line.name)
    )
    marker = Marker("none")
    if line.marker:
        marker = Marker(
            line.marker, 6, GraphicalProperties(solidFill=line.color, ln=_stroke(line.color, 0.5))
        )
    return XYSeries(
        tx=name,
        xVal=AxDataSource(numRef=NumRef(line.x.text)),
        yVal=NumDataSource(numRef=NumRef(line.y.text)),
        spPr=GraphicalProperties(ln=_stroke(line.color, line.width, line.dash)),
        marker=marker,
        smooth=False,
    )


def _label(label: Label) -> XYSeries:
    series = _series(Series(label.text, label.x, label.y, width=0))
    series.dLbls = _series_name_at(label.side, label.color, label.is_bold, label.is_backed)
    return series


@cache
def _series_name_at(side: Any, color: str, is_bold: bool, is_backed: bool) -> DataLabelList:
    others = ("showVal", "showCatName", "showLegendKey", "showPercent", "showBubbleSize")
    hidden: dict[str, Any] = dict.fromkeys(others, False)
    paragraph = Paragraph(pPr=ParagraphProperties(defRPr=_font(8, color, is_bold)), r=[])
    body = BodyProperties(lIns=_EMU_PER_POINT, rIns=_EMU_PER_POINT, tIns=0, bIns=0)
    # openpyxl's own setter takes "none" for "not given".
    vars(body)["wrap"] = "none"
    unwrapped = RichText(bodyPr=body, p=[paragraph])
    backing = GraphicalProperties(solidFill="FFFFFF", ln=_stroke(color, 0)) if is_backed else None
    return DataLabelList(showSerName=True, dLblPos=side, spPr=backing, txPr=unwrapped, **hidden)


@cache
def _stroke(color: str, width: float, dash: Any = "solid") -> LineProperties:
    if not width:
        return LineProperties(noFill=True)
    return LineProperties(solidFill=color, w=round(width * _EMU_PER_POINT), prstDash=dash)


@cache
def _font(points: int = 9, color: str = BLACK, is_bold: bool = False) -> CharacterProperties:
    return CharacterProperties(
        sz=100 * points, b=is_bold, latin=DrawingFont(typeface=styles.FONT), solidFill=color
    )


@cache
def _lettering() -> RichText:
    return RichText(p=[Paragraph(pPr=ParagraphProperties(defRPr=_font()), r=[])])


def _place(sheet: Sheet, chart: Any, frame: Frame) -> None:
    first = AnchorMarker(col=frame.column - 1, row=frame.row - 1)
    last = AnchorMarker(col=frame.column - 1 + frame.columns, row=frame.row - 1 + frame.rows)
    chart.anchor = TwoCellAnchor(_from=first, to=last)
    sheet.worksheet.add_chart(chart)
