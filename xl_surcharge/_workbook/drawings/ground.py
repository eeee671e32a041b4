"""The section's ground: its hatched surface, and with soil its slope or its points, its layers and water."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..._core.algebra import Value
from ..._core.soil.ground import FARTHEST
from ..._core.soil.model import NO_WATER
from ..._core.units import Dimension
from ..._formulas.expression import Expr, call, join
from .. import charts, names
from .canvas import GROUND, Canvas, Ink, Pen
from .fitting import OUTSIDE, TEXT_HEIGHT
from .loads import ROW_NUMBER
from .scale import BREAK, WALL_AT, Scale

_HATCH = Pen(charts.GREEN)
_BOUNDARY = Pen(charts.GRAY, 0.75, "sysDot")
_PLANE = Pen(charts.BLACK, 0.75, "dashDot")
_WATER = Pen(charts.BLUE, 0.5, "lgDash")
_WATER_MARK = Pen(charts.BLUE, 0.5)
_ZIGZAG = ((0, -9), (0, -4), (-3, -2), (3, 2), (0, 4), (0, 9))
_HATCH_SPACING = 9
_MOST_LAYERS = 12
_NAME_LETTERS = 20
_NAME_WIDTH = 95
_LENGTH = Dimension.LENGTH


class DrawnShape(NamedTuple):
    """Ground by its points, in columns of `point_count` rows. An unused row's distance is NO_WATER.

    The critical plane runs from the depth `base` to the distance `reach`, at the angle `slip`.
    """

    is_drawn: Expr
    point_count: int
    distances: Expr
    rises: Expr
    rise_at: Callable[[Value], Expr]
    dips_below: Callable[[Value], tuple[Expr, Expr]]
    base: Expr
    reach: Expr
    slip: Expr

    def extent(self, canvas: Canvas, reach: Value, depth: Value) -> tuple[Value, Value]:
        """How far the section runs behind the wall and above it. Distant ground must not shrink the wall."""
        last = call("SUMPRODUCT", call("MAX", (self.distances < NO_WATER) * self.distances))
        own = np.minimum(np.maximum(last, self.reach), 4 * depth)
        reach = canvas.cell("reach, with the ground", np.maximum(reach, np.where(self.is_drawn, own, 0)))
        highest = call("SUMPRODUCT", call("MAX", (self.distances <= reach) * self.rises))
        return reach, call("IF", self.is_drawn, call("MAX", highest, self.rise_at(reach)), 0)


class Surface(NamedTuple):
    """The ground at one side of the wall: its depth there, its rise per unit of run, and where that ends.

    `height` is the whole rise or drop of the slope, and 0 if it has no end.
    """

    depth: Value
    slope: Value = 0.0
    height: Value = 0.0
    shape: DrawnShape | None = None

    @property
    def drawn_height(self) -> Value:
        return np.where(self.slope == 0, 0.0, np.where(self.height > 0, self.height, names.HEIGHT / 2))

    def y(self, scale: Scale, run: Value) -> Value:
        """Of the ground, at this distance from the wall."""
        most = self.drawn_height
        rise = np.maximum(np.minimum(self.slope * run, most), -most)
        if self.shape:
            rise = call("IF", self.shape.is_drawn, self.shape.rise_at(run), rise)
        return scale.y(self.depth - rise)


class DrawnSoil(NamedTuple):
    """`names` and `bottoms` are columns of `layer_count` rows. A water level is a depth, or NO_WATER."""

    behind: Surface
    in_front: Surface
    water_behind: Expr
    water_in_front: Expr
    layer_count: int
    names: Expr
    bottoms: Expr


def draw_ground(canvas: Canvas, scale: Scale, behind: Surface, in_front: Surface) -> None:
    _draw_surface(canvas, scale, in_front, 0)
    _draw_surface(canvas, scale, behind, canvas.width)
    y = canvas.cell("the break", behind.y(scale, BREAK / scale.near))
    for x in (WALL_AT + BREAK - 2, WALL_AT + BREAK + 2):
        canvas.line(Pen(), [(x + dx, y + dy) for dx, dy in _ZIGZAG], scale.is_broken)


def _draw_surface(canvas: Canvas, scale: Scale, surface: Surface, edge: float) -> None:
    """From the wall to the x `edge`."""
    outward = 1 if edge > WALL_AT else -1
    bends: list[Value] = []
    end: Value = edge
    if isinstance(surface.slope, Expr):
        x = np.maximum(
            np.minimum(scale.x(outward * surface.drawn_height / np.abs(surface.slope)), canvas.width), 0
        )
        crest = canvas.cell("where a slope ends", np.where(surface.slope == 0, edge, x))
        bends = [np.minimum(crest, WALL_AT + BREAK), crest]
        # A slope with no end is not shown to level off.
        end = canvas.cell("where the ground ends", np.where(surface.height > 0, edge, crest))
    hatches = canvas.table("hatching", int((abs(edge - WALL_AT) - 4) / _HATCH_SPACING))
    x = hatches.add("x", WALL_AT + outward * _HATCH_SPACING * ROW_NUMBER)
    y = hatches.add("y", surface.y(scale, outward * scale.back(x)))
    canvas.line(_HATCH, [(x, y), (x - 4, y + 4)], outward * (end - x) >= 0, hatches)
    corners = [(x, surface.y(scale, outward * scale.back(x))) for x in (WALL_AT, *bends, end)]
    canvas.line(GROUND, corners, ~surface.shape.is_drawn if surface.shape else True)


def _draw_shape(canvas: Canvas, scale: Scale, shape: DrawnShape) -> None:
    """A line also bends at the break, where the scale changes."""
    at_break, edge = BREAK / scale.near, canvas.cell("the distance at the edge", scale.back(canvas.width))
    table = canvas.table("the ground's points", shape.point_count + 3)
    own = (np.minimum(call("INDEX", shape.distances, row + 1), edge) for row in range(shape.point_count))
    runs = table.add_values("unsorted", [0, at_break, edge, *own])
    run = table.add("distance", call("IF", shape.is_drawn, call("SMALL", runs, ROW_NUMBER), 0))
    for label, value in (("x", scale.x(run)), ("y", scale.y(-shape.rise_at(run)))):
        table.add(label, call("IF", shape.is_drawn, value, OUTSIDE))
    canvas.curve(GROUND, table.all("x"), table.all("y"))

    end = canvas.cell("the plane's end", np.minimum(shape.reach, edge))
    rise = canvas.cell("its rise per unit of run", np.tan(np.radians(shape.slip)))
    *plane, (x, y) = (
        (scale.x(run), scale.y(shape.base - run * rise))
        for run in (0, np.minimum(at_break, end), end, 0.45 * end)
    )
    canvas.line(_PLANE, plane, shape.is_drawn)
    text = join("Critical plane, ", np.round(shape.slip, 1), "°")
    canvas.fit_label(text, (x + 4, y + 4), (-3, 8), "r", when=shape.is_drawn, is_needed=True)


def draw_soil(canvas: Canvas, scale: Scale, soil: DrawnSoil, foot: Value) -> None:
    """`foot` is the y down to which the soil is drawn."""
    _draw_water(canvas, scale, soil, foot)
    _name_slopes(canvas, scale, soil)
    if soil.behind.shape:
        _draw_shape(canvas, scale, soil.behind.shape)
    _draw_layers(canvas, scale, soil, foot)


def _draw_water(canvas: Canvas, scale: Scale, soil: DrawnSoil, foot: Value) -> None:
    """A level that is below the drawing is named at its foot."""
    for depth, end, x in ((soil.water_behind, canvas.width, WALL_AT + 150), (soil.water_in_front, 0, 13)):
        y = canvas.cell("a water level", np.minimum(scale.y(depth), foot + 10))
        is_drawn = scale.y(depth) <= foot + 10
        canvas.line(_WATER, [(WALL_AT, y), (end, y)], is_drawn)
        canvas.line(_WATER_MARK, [(x, y), (x - 3, y - 5), (x + 3, y - 5), (x, y)], is_drawn)
        canvas.keep_clear((x - 3, y - 5), (x + 2, y), is_drawn)
        text = join("Water, ", canvas.page.book.as_given(depth, _LENGTH))
        canvas.fit_label(
            text, (x + 2, y - 5.5), (0, -10), "r", Ink(charts.BLUE), depth < NO_WATER, is_needed=True
        )


def _name_slopes(canvas: Canvas, scale: Scale, soil: DrawnSoil) -> None:
    # Each stands where its slope runs away from it.
    behind = soil.behind.y(scale, 70 / scale.near) + np.where(soil.behind.slope > 0, 10, -6)
    in_front = np.minimum(*(soil.in_front.y(scale, -scale.back(x)) for x in (8, 100))) - 6
    for surface, at in ((soil.behind, (WALL_AT + 70, behind)), (soil.in_front, (8, in_front))):
        height = canvas.page.book.as_given(surface.height, _LENGTH)
        end = join(", ", height, call("IF", surface.slope > 0, " up", " down"))
        angle = np.round(np.degrees(np.arctan(surface.slope)), 2)
        text = join("Slope ", angle, "°", call("IF", surface.height > 0, end, ""))
        canvas.fit_label(text, at, (0, 10), "r", when=surface.slope != 0, is_needed=True)


def _draw_layers(canvas: Canvas, scale: Scale, soil: DrawnSoil, foot: Value) -> None:
    table = canvas.table("layers", min(soil.layer_count, _MOST_LAYERS))
    name = table.add("name", call("TRIM", call("LEFT", call("INDEX", soil.names, ROW_NUMBER), _NAME_LETTERS)))
    bottom = table.add("bottom", call("INDEX", soil.bottoms, ROW_NUMBER))
    top = table.add("top", call("IF", ROW_NUMBER > 1, call("INDEX", soil.bottoms, ROW_NUMBER - 1), 0))
    is_drawn = table.add("is drawn", (bottom > top) & (scale.y(top) < foot - 1))
    y = table.add("y", np.minimum(scale.y(bottom), foot))
    _, slope, height, shape = soil.behind
    comes_out = (slope < 0) & ((height == 0) | (bottom < height))
    end = np.where(comes_out, np.minimum(scale.x(-bottom / slope), canvas.width), canvas.width)
    has_line = is_drawn & (scale.y(bottom) <= foot)
    if shape:
        # The line stops at a ditch, and goes on beyond the last one.
        near, far = (table.add("bank", call("IF", shape.is_drawn, x, 0)) for x in shape.dips_below(bottom))
        end = np.where(shape.is_drawn, np.minimum(scale.x(near), canvas.width), end)
        goes_on = (far > 0) & (scale.x(far) < canvas.width) & (shape.rise_at(FARTHEST) >= -bottom)
        canvas.line(_BOUNDARY, [(scale.x(far), y), (canvas.width, y)], has_line & goes_on, table)
    canvas.line(_BOUNDARY, [(WALL_AT, y), (end, y)], has_line, table)
    depths = join(call("ROUND", top, 3), " to ", canvas.page.book.as_given(bottom, _LENGTH))
    text = join(call("IF", name == "", join("Layer ", ROW_NUMBER), name), ", ", depths)
    # The names of thin layers are moved apart, and stay within the soil.
    table.add("is counted", call("IF", is_drawn, 1, 0))
    spacing = TEXT_HEIGHT + 0.5
    middle = np.minimum(
        (scale.y(top) + y) / 2, foot - spacing * (call("SUM", table.all("is counted")) - ROW_NUMBER)
    )
    middle = table.add("middle", middle)
    level = table.add_running(
        "name's y", np.maximum(middle, scale.top + 9), np.maximum(middle, Expr("{last}") + spacing)
    )
    is_thick = y - scale.y(top) > 3 * spacing
    step = np.where(is_thick, 0, -_NAME_WIDTH), np.where(is_thick, np.maximum((y - scale.y(top)) / 6, 7), 0)
    at = canvas.width - 1, level
    canvas.fit_label(
        table.add("text", text), at, step, "l", Ink(charts.GREEN), is_drawn, table, is_needed=True
    )
