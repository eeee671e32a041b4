"""How cells look. Everything stays legible in gray."""

from typing import Any, NamedTuple

from openpyxl.styles import Alignment, Border, Font, PatternFill, Side

from .._core.units import Dimension, Units

FONT = "Arial"
INK = "000000"
MUTED = "595959"
ALERT = "C00000"
ACCENT = "1F4E79"
RULE = "A6A6A6"
INPUT_FILL = "FFF9DB"
HEADER_FILL = "E7EBF0"
UNUSED_FILL = "E4E4E4"
ALERT_FILL = "FBD9D5"

_THIN = Side("thin", color=RULE)
BORDERS = {
    "": Border(),
    "box": Border(_THIN, _THIN, _THIN, _THIN),
    "rule": Border(bottom=Side("thin", color="D9D9D9")),
    "under": Border(bottom=Side("thin", color=ACCENT)),
}


class Style(NamedTuple):
    size: float = 10
    bold: bool = False
    color: str = INK
    fill: str | None = None
    border: str = ""
    align: str | None = None
    vertical: str = "center"
    indent: int = 0
    wrap: bool = False
    shrink: bool = False
    format: str = "General"

    def showing(self, format: str) -> "Style":
        return self._replace(format=format)

    def dress(self, cell: Any) -> None:
        cell.font = Font(name=FONT, size=self.size, bold=self.bold, color=self.color)
        cell.border = BORDERS[self.border]
        cell.number_format = self.format
        cell.alignment = Alignment(
            self.align, self.vertical, wrap_text=self.wrap, shrink_to_fit=self.shrink, indent=self.indent
        )
        if self.fill:
            cell.fill = PatternFill("solid", fgColor=self.fill)


PLAIN = Style()
TITLE = Style(size=15, bold=True, color=ACCENT)
HEADING = Style(size=10, bold=True, color=ACCENT, border="under", vertical="bottom")
NOTE = Style(size=9, color=MUTED)
PARAGRAPH = Style(size=9, wrap=True, vertical="top")
PROBLEM = Style(size=9, bold=True, color=ALERT, wrap=True)
HEADER = Style(size=9, bold=True, fill=HEADER_FILL, border="box", align="center", wrap=True)
INPUT = Style(size=9, fill=INPUT_FILL, border="box", align="center")
# Not formatted as text, in which a formula would not be calculated.
INPUT_TEXT = INPUT._replace(align="left", indent=1)
# Shrinking keeps a large number from showing as ####.
NUMBER = Style(align="right", shrink=True)
CENTERED = Style(align="center", shrink=True)
RESULT = NUMBER._replace(bold=True)
SMALL = Style(size=9)
TABLE_NUMBER = NUMBER._replace(size=9)
TABLE_TEXT = SMALL._replace(align="left", indent=1)
ROW_NUMBER = CENTERED._replace(size=9, border="box", color=MUTED)
SIDE_TITLE = Style(size=9, bold=True)
SIDE_HEADER = HEADER._replace(wrap=False, shrink=True)

_DECIMALS = {
    Dimension.NONE: (3, 3),
    Dimension.ANGLE: (1, 1),
    Dimension.LENGTH: (2, 2),
    Dimension.FORCE: (0, 1),
    Dimension.LINE_LOAD: (0, 2),
    Dimension.MOMENT: (0, 2),
    Dimension.PRESSURE: (1, 2),
    Dimension.UNIT_WEIGHT: (1, 2),
}


def decimals(dimension: Dimension, units: Units) -> int:
    return _DECIMALS[dimension][units.word == "si"]


def number_format(dimension: Dimension, units: Units) -> str:
    # The last part keeps the digits off the cell's border.
    return f"#,##0.{'0' * decimals(dimension, units)}".rstrip(".") + "_)"
