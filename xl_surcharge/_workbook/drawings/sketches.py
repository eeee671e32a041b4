"""Sketches that define the working's symbols. They are not to scale."""

import math
from typing import NamedTuple

import numpy as np

from ..._core.algebra import Value
from .. import charts
from ..page import Page
from .canvas import (
    GROUND,
    HEAVY_LOAD,
    LOAD,
    SECTION,
    THIN,
    WALL,
    WHEEL,
    Canvas,
    Ink,
    Pen,
    Point,
    arrow,
    box,
    dimension,
)

_RAY = Pen()
_GUIDE = Pen(charts.GRAY, dash="sysDash")
_TITLE = Ink(charts.BLUE, is_bold=True)
# They are laid out for a band of this many points, and stretched to its height.
_HEIGHT = 90


class Sketches(NamedTuple):
    """Whether each is shown."""

    strip: Value
    point: Value
    area: Value


class _Sketch(NamedTuple):
    """One sketch's part of the band. Its x counts from `left`."""

    canvas: Canvas
    left: Value
    is_shown: Value

    def _placed(self, point: Point) -> Point:
        return self.left + round(point[0], 2), round(point[1] * self.canvas.height / _HEIGHT, 2)

    def line(self, pen: Pen, *points: Point) -> None:
        self.canvas.line(pen, [*map(self._placed, points)], self.is_shown)

    def label(self, text: str, x: float, y: float) -> None:
        self.canvas.label(text, self._placed((x, y)), when=self.is_shown)

    def title(self, text: str) -> None:
        self.canvas.label(text, self._placed((0, 85)), "r", _TITLE, self.is_shown)

    def across(self, text: str, left: float, right: float, y: float) -> None:
        self.line(THIN, *dimension((left, y), (right, y), (1, 0)))
        self.label(text, (left + right) / 2, y - 4.5)

    def down(self, text: str, x: float, top: float, bottom: float) -> None:
        self.line(THIN, *dimension((x, top), (x, bottom), (0, 1)))
        self.label(text, x - 2.5 - 2.25 * len(text), (top + bottom) / 2)

    def angle(self, text: str, corner: Point, radius: float, first: float, last: float) -> None:
        """Between two directions, in radians clockwise from straight up."""

        def toward(turn: float, distance: float) -> Point:
            return corner[0] + distance * math.sin(turn), corner[1] - distance * math.cos(turn)

        self.line(_RAY, *(toward(turn, radius) for turn in np.linspace(first, last, 5)))
        self.label(text, *toward(0.75 * first + 0.25 * last, radius + 5.5))


def draw_sketches(page: Page, row: int, size: tuple[float, float], shown: Sketches) -> None:
    """Those that are shown stand side by side from the left."""
    canvas = Canvas(page, "Sketches", size)
    left: Value = 0.0
    for is_shown, draw, width in zip(shown, (_strip, _point, _area), (130, 215, 140), strict=True):
        if is_shown is not False:
            is_shown = canvas.cell("one is shown", is_shown)
            draw(_Sketch(canvas, left, is_shown))
            left = canvas.cell("where the next starts", left + np.where(is_shown, width, 0))
    canvas.finish(row)


def _strip(sketch: _Sketch) -> None:
    wall, ground, near, far = 20, 31, 44, 108
    at = wall, 74
    sketch.title("Strip, in section")
    sketch.line(GROUND, (wall, ground), (far + 6, ground))
    sketch.line(LOAD, (near, ground - 8), (far, ground - 8))
    for x in range(near, far + 1, 16):
        sketch.line(LOAD, *arrow((x, ground), (0, -1), 8))
    sketch.across("L1", wall, near, 20)
    sketch.across("L2", wall, far, 9.5)
    sketch.down("z", wall - 8, ground, at[1])
    sketch.line(_RAY, (near, ground), at, (far, ground))
    first, last = (math.atan2(x - wall, at[1] - ground) for x in (near, far))
    middle = (first + last) / 2
    sketch.line(_GUIDE, at, (wall + (at[1] - ground) * math.tan(middle), ground))
    sketch.angle("α", at, 21, 0, middle)
    sketch.angle("β", at, 38, last, first)
    sketch.line(WALL, (wall, ground), (wall, 78))


def _point(sketch: _Sketch) -> None:
    wall, ground, load = 32, 24, 76
    sketch.title("Line or point, in section and in plan")
    sketch.line(GROUND, (wall, ground), (load + 14, ground))
    sketch.line(HEAVY_LOAD, *arrow((load, ground - 1.5), (0, -1), 17))
    sketch.across("L1", wall, load - 1, 14)
    sketch.down("z", wall - 7, ground, 58)
    sketch.down("H", wall - 20, ground, 76)
    sketch.line(_RAY, (load, ground), (wall, 58))
    sketch.label("R", 59, 46)
    sketch.line(WALL, (wall, ground), (wall, 76))

    face, section, at = 68, 122, (170, 24)
    sketch.line(SECTION, (section, face), (section, 12))
    sketch.label("Section", section, 6)
    sketch.line(_RAY, at, (section, face))
    sketch.line(_GUIDE, at, (at[0], face))
    sketch.across("y", section, at[0] - 4, at[1])
    sketch.down("L1", at[0] + 20, at[1], face - 2)
    sketch.angle("θ", at, 18, math.pi + math.atan2(at[0] - section, face - at[1]), math.pi)
    sketch.line(WHEEL, at)
    sketch.line(WALL, (section - 12, face), (at[0] + 26, face))


def _area(sketch: _Sketch) -> None:
    face, section, left, right, near, far = 76, 38, 72, 126, 56, 30
    sketch.title("Area, in plan")
    sketch.line(SECTION, (section, face), (section, 12))
    sketch.label("Section", section - 17, 14)
    for x in (left, right):
        sketch.line(_GUIDE, (x, face), (x, near))
    for y in (near, far):
        sketch.line(_GUIDE, (section, y), (left, y))
    sketch.line(HEAVY_LOAD, *box(left, far, right, near))
    sketch.across("b1", section, left, 24)
    sketch.across("b2", section, right, 13)
    sketch.down("L1", section - 6, near, face - 2)
    sketch.down("L2", section - 23, far, face - 2)
    sketch.line(WALL, (10, face), (right + 8, face))
