"""From the site to the section: one scale both ways, but for distant ground beyond a break."""

from typing import NamedTuple

import numpy as np

from ..._core.algebra import Value
from .canvas import Canvas

# In points: where the wall stands, and how far behind it a break is made.
WALL_AT = 180
BREAK = 150
_RIGHT_MARGIN = 14
_FOOT = 14
# Distant loads may shrink the section to the first depth. After that it is broken, and has the second.
_LEAST_DEPTH = 90
_BROKEN_DEPTH = 130


class Scale(NamedTuple):
    """`top` is the y of the wall's top.

    `near` and `far` are the points to a unit of length, before the break and beyond it.
    """

    top: Value
    near: Value
    far: Value

    @property
    def is_broken(self) -> Value:
        return self.far < self.near

    def x(self, back: Value) -> Value:
        return WALL_AT + np.minimum(back * self.near, BREAK + (back - BREAK / self.near) * self.far)

    def back(self, x: Value) -> Value:
        return np.maximum((x - WALL_AT) / self.near, BREAK / self.near + (x - WALL_AT - BREAK) / self.far)

    def y(self, depth: Value) -> Value:
        return self.top + depth * self.near


def fit_scale(canvas: Canvas, sky: Value, reach: Value, rise: Value, depth: Value) -> Scale:
    """For a site that runs so far behind, above and below the wall's top. It keeps `sky` points above."""
    across = canvas.width - WALL_AT - _RIGHT_MARGIN
    down = canvas.height - sky - _FOOT
    reach = canvas.cell("reach", np.maximum(reach, depth / 100))
    wanted = np.where(across / reach * depth >= _LEAST_DEPTH, across / reach, _BROKEN_DEPTH / depth)
    near = np.minimum(down / (rise + depth), wanted)
    near = canvas.cell("points to a unit of length", near)
    far = np.where(reach * near > across + 0.01, (across - BREAK) / (reach - BREAK / near), near)
    spare = down - (rise + depth) * near
    top = canvas.cell("the wall's top", sky + rise * near + spare / 2)
    return Scale(top, near, canvas.cell("the same beyond the break", far))
