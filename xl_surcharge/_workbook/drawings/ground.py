"""The section's ground: its hatched surface, and with soil its slope, layers and water."""

from typing import NamedTuple

import numpy as np

from ..._core.algebra import Value
from ..._core.soil.model import NO_WATER
from ..._core.units import Dimension
from ..._formulas.expression import Expr, call, join
from .. import charts, names
from .canvas import GROUND, Canvas, Ink, Pen
from .loads import ROW_NUMBER
from .scale import BREAK, WALL_AT, Scale

_HATCH = Pen(charts.GREEN)
_BOUNDARY = Pen(charts.GRAY, 0.75, "sysDot")
_WATER = Pen(charts.BLUE, 0.5, "lgDash")
_WATER_MARK = Pen(charts.BLUE, 0.5)
_HATCH_SPACING = 9
_MOST_LAYERS = 12
_NAME_LETTERS = 20
_LENGTH = Dimension.LENGTH


class Surface(NamedTuple):
    """The ground at one side of the wall: its depth there, its rise per unit of run, and where that ends.

    `height` is the whole rise or drop of the slope, and 0 if it has no end.
    """

    depth: Value
    slope: Value = 0.0
    height: Value = 0.0

    @property
    def drawn_height(self) -> Value:
        return np.where(self.slope == 0, 0.0, np.where(self.height > 0, self.height, names.HEIGHT / 3))


class DrawnSoil(NamedTuple):
    """`names` and `bottoms` are columns of `layer_count` rows. A water level is a depth, or NO_WATER."""

    behind: Surface
    in_front: Surface
    water_behind: Expr
    water_in_front: Expr
    layer_count: int
    names: Expr
    bottoms: Expr


def draw_surfaces(canvas: Canvas, scale: Scale, behind: Surface, in_front: Surface) -> None:
    for surface, end in ((behind, canvas.width), (in_front, 0)):
        is_behind = end > WALL_AT
        turn = 1 if is_behind else -1
        height = canvas.cell("a slope's height", surface.drawn_height)
        crest: Value = end
        if isinstance(surface.slope, Expr):
            run = height / np.abs(surface.slope)
            x = np.minimum(scale.x(run), end) if is_behind else np.maximum(WALL_AT - run * scale.near, end)
            crest = canvas.cell("where it ends", np.where(surface.slope == 0, end, x))
            # A slope with no end is not shown to level off.
            end = canvas.cell("where the ground ends", np.where(surface.height > 0, end, crest))

        def level(
            x: Value, surface: Surface = surface, height: Value = height, is_behind: bool = is_behind
        ) -> Value:
            rise = surface.slope * (scale.back(x) if is_behind else (WALL_AT - x) / scale.near)
            return scale.y(surface.depth - np.maximum(np.minimum(rise, height), -height))

        bend = np.minimum(crest, WALL_AT + BREAK) if is_behind else crest
        hatches = canvas.table(
            "hatching", int((canvas.width - WALL_AT if is_behind else WALL_AT - 5) / _HATCH_SPACING)
        )
        x = hatches.add("x", WALL_AT + turn * _HATCH_SPACING * ROW_NUMBER)
        y = hatches.add("y", level(x))
        canvas.line(_HATCH, [(x, y), (x - 4, y + 4)], turn * (end - x) >= 0, hatches)
        canvas.line(GROUND, [(x, level(x)) for x in (WALL_AT, bend, crest, end)])
        if is_behind:
            y = canvas.cell("the break", level(WALL_AT + BREAK))
            zigzag = [(0, -9), (0, -4), (-3, -2), (3, 2), (0, 4), (0, 9)]
            for x in (WALL_AT + BREAK - 2, WALL_AT + BREAK + 2):
                canvas.line(Pen(), [(x + dx, y + dy) for dx, dy in zigzag], scale.is_broken)


def draw_soil(canvas: Canvas, scale: Scale, soil: DrawnSoil, foot: Value) -> None:
    """`foot` is the y down to which the soil is drawn."""
    _draw_water(canvas, scale, soil, foot)
    _name_slopes(canvas, scale, soil)
    _draw_layers(canvas, scale, soil, foot)


def _draw_water(canvas: Canvas, scale: Scale, soil: DrawnSoil, foot: Value) -> None:
    """A level that is below the drawing is named at its foot."""
    for depth, end, x in ((soil.water_behind, canvas.width, WALL_AT + 130), (soil.water_in_front, 0, 18)):
        y = canvas.cell("a water level", np.minimum(scale.y(depth), foot + 10))
        is_drawn = scale.y(depth) <= foot + 10
        canvas.line(_WATER, [(WALL_AT, y), (end, y)], is_drawn)
        canvas.line(_WATER_MARK, [(x, y), (x - 3, y - 5), (x + 3, y - 5), (x, y)], is_drawn)
        text = join("Water at ", canvas.page.book.as_given(depth, _LENGTH))
        canvas.fit_label(
            text, (x + 2, y - 6), (0, 11), "r", Ink(charts.BLUE), depth < NO_WATER, is_needed=True
        )


def _name_slopes(canvas: Canvas, scale: Scale, soil: DrawnSoil) -> None:
    for surface, x, side in ((soil.behind, WALL_AT + 25, "r"), (soil.in_front, 2, "r")):
        height = canvas.page.book.as_given(surface.height, _LENGTH)
        end = join(", ", height, call("IF", surface.slope > 0, " up", " down"))
        angle = np.round(np.degrees(np.arctan(surface.slope)), 2)
        text = join("Slope ", angle, "°", call("IF", surface.height > 0, end, ""))
        # Under a slope that rises, and over one that drops.
        y = scale.y(surface.depth) + np.where(surface.slope > 0, 8, -6)
        canvas.fit_label(text, (x, y), (0, 10), side, when=surface.slope != 0, is_needed=True)


def _draw_layers(canvas: Canvas, scale: Scale, soil: DrawnSoil, foot: Value) -> None:
    table = canvas.table("layers", min(soil.layer_count, _MOST_LAYERS))
    name = table.add("name", call("TRIM", call("LEFT", call("INDEX", soil.names, ROW_NUMBER), _NAME_LETTERS)))
    bottom = table.add("bottom", call("INDEX", soil.bottoms, ROW_NUMBER))
    top = table.add("top", np.where(ROW_NUMBER > 1, call("INDEX", soil.bottoms, ROW_NUMBER - 1), 0))
    is_drawn = table.add("is drawn", (bottom > top) & (scale.y(top) < foot - 1))
    y = table.add("y", np.minimum(scale.y(bottom), foot))
    _, slope, height = soil.behind
    comes_out = (slope < 0) & ((height == 0) | (bottom < height))
    end = np.where(comes_out, np.minimum(scale.x(-bottom / slope), canvas.width), canvas.width)
    canvas.line(_BOUNDARY, [(WALL_AT, y), (end, y)], is_drawn & (scale.y(bottom) <= foot), table)
    depths = join(call("ROUND", top, 3), " to ", canvas.page.book.as_given(bottom, _LENGTH))
    text = join(call("IF", name == "", join("Layer ", ROW_NUMBER), name), ", ", depths)
    middle = np.maximum((scale.y(top) + y) / 2, scale.top + 9)
    canvas.fit_label(
        table.add("text", text), (end - 1, middle), (0, 5), "l", Ink(charts.GREEN), is_drawn, table
    )
