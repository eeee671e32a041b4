"""The section's pressure diagram, which stands in front of the wall, and the resultant."""

from typing import NamedTuple

import numpy as np

from ..._core.algebra import Value
from ..._core.units import Dimension
from ..._formulas.expression import Expr, call, join
from .. import charts, names
from ..side import Columns, above
from .canvas import Canvas, Ink, Pen, Point, arrow
from .loads import ROW_NUMBER
from .scale import WALL_AT, Scale

_DESIGN = Pen(charts.BLUE, 0.75, "sysDash")
_SIMPLIFIED = Pen(charts.BLUE, 1.5)
_ORDINATE = Pen(charts.BLUE, 0.25)
_RESULTANT = Pen(width=1.5)
# In points.
_WIDTH = 74
_ARROW = 55


class Curve(NamedTuple):
    """Two columns of `count` numbers, in order of depth."""

    depths: Expr
    pressures: Expr
    count: int  # type: ignore[assignment]


def draw_resultant(canvas: Canvas, scale: Scale) -> None:
    book = canvas.page.book
    acts = canvas.cell("there is a force", names.RESULTANT > 0)
    y = canvas.cell("the resultant", scale.y(call("IF", acts, names.RESULTANT_DEPTH, 0)))
    canvas.line(_RESULTANT, arrow((WALL_AT + 4, y), (1, 0), _ARROW, 5), acts)
    canvas.keep_clear((WALL_AT, y - 2), (WALL_AT + _ARROW + 3, y + 2), acts)
    force = book.in_words(names.RESULTANT, Dimension.LINE_LOAD)
    text = join(force, " at ", book.in_words(names.RESULTANT_DEPTH, Dimension.LENGTH))
    canvas.fit_label(text, (WALL_AT + _ARROW + 4, y), (0, 7), "r", Ink(is_bold=True), acts, is_needed=True)


def draw_pressures(canvas: Canvas, scale: Scale, design: Curve, simplified: Curve) -> None:
    peak = canvas.cell("the greatest pressure", call("MAX", simplified.pressures))
    per_pressure = canvas.cell("points to a unit of pressure", call("IF", peak > 0, _WIDTH / peak, 0))

    last = canvas.cell(
        "the design pressure's last row", call("MATCH", names.BOTTOM * (1 + 1e-9), design.depths, 1)
    )
    row = np.minimum(ROW_NUMBER, last)
    exact = canvas.table("the design pressure", design.count)
    exact.add("x", WALL_AT - per_pressure * call("INDEX", design.pressures, row))
    exact.add("y", scale.y(call("INDEX", design.depths, row)))
    canvas.curve(_DESIGN, exact.all("x"), exact.all("y"))

    table = canvas.table("the simplified diagram", simplified.count)
    pressure = table.add("pressure", call("INDEX", simplified.pressures, ROW_NUMBER))
    x = table.add("x", WALL_AT - per_pressure * pressure)
    y = table.add("y", scale.y(call("INDEX", simplified.depths, ROW_NUMBER)))
    canvas.line(_ORDINATE, [(x, y), (WALL_AT, y)], rows=table)
    corners = [(table.at("x", index), table.at("y", index)) for index in range(table.count)]
    canvas.line(_SIMPLIFIED, [(WALL_AT, corners[0][1]), *corners, (WALL_AT, corners[-1][1])])

    at = _place_figures(table, scale.y(names.HEIGHT))
    peak_row = canvas.cell("the peak's row", call("MATCH", peak, simplified.pressures, 0))
    is_new = call("IF", ROW_NUMBER > 1, (x != above(x)) | (y != above(y)), True)
    is_figured = table.add("has a figure", is_new & (pressure > 0) & (peak_row != ROW_NUMBER))
    ink = Ink(charts.BLUE, is_bold=True)
    at_peak = WALL_AT - _WIDTH - 1, call("INDEX", table.all("figure's y"), peak_row)
    text = canvas.page.book.as_given(peak, Dimension.PRESSURE)
    canvas.fit_label(text, at_peak, (0, 3), "l", ink, peak > 0, is_needed=True)
    canvas.fit_label(join(call("ROUND", pressure, 3), ""), at, (0, 2), "l", ink, is_figured, table)


def _place_figures(corners: Columns, base: Value) -> Point:
    """A figure stands off its corner, away from a line that runs outward, and off the ground at `base`."""
    x, y = corners.here("x"), corners.here("y")
    following = np.minimum(ROW_NUMBER + 1, corners.count)
    next_x, next_y = (call("INDEX", corners.all(label), following) for label in ("x", "y"))
    run = corners.add("inward run", call("IF", ROW_NUMBER > 1, np.maximum(x - above(x), 0), 0))
    fall = corners.add("fall", call("IF", ROW_NUMBER > 1, y - above(y), 0))
    # At the foot it stands on the ground line, if the diagram leaves it room.
    is_on_foot = corners.add("is on the foot", (y == corners.at("y", corners.count - 1)) & (fall > run / 2))
    up = call("IF", is_on_foot | (ROW_NUMBER == 1), 1, np.maximum(x - next_x, 0) / (next_y - y + 0.1))
    shift = 5.5 * (np.minimum(run / (fall + 0.1), call("IF", is_on_foot, 0, 1)) - np.minimum(up, 1))
    under = corners.add("under the base", y + shift - base)
    clear = call("IF", under < 2, np.minimum(under, -5.5), np.maximum(under, 9))
    return x - 1 - call("IF", is_on_foot, 9 * run / fall, 0), corners.add("figure's y", base + clear)
