"""The loads in plan, with one scale both ways. The wall runs along the foot, and Y to the right."""

from typing import NamedTuple

import numpy as np

from ..._core.algebra import Value
from ..._core.units import Dimension
from ..._formulas.expression import Expr, call, join, sentence
from .. import charts, names
from ..page import Page
from ..side import Columns
from .canvas import (
    CENTERLINE,
    LOAD,
    LOAD_NUMBER,
    SECTION,
    THIN,
    WALL,
    WHEEL,
    Canvas,
    Ink,
    Pen,
    arrow,
    box,
    head_within,
)
from .loads import MOST_DRAWN, ROW_NUMBER, DrawnLoads, list_acting

_COLUMNS = (
    "number",
    "near",
    "far",
    "half_length",
    "Y",
    "is_lateral",
    "is_truck",
    "is_rail",
    "is_perpendicular",
)
_EDGE = Pen(charts.ORANGE, 0.5)
_FOOTPRINT = Pen(charts.ORANGE, 1.25)
# In points. The side margins hold the numbers of the endless loads.
_TOP = 16
_FOOT = 20
_MARGIN = 70
_LEAST_TICK_SPACING = 45
_NUMBER_SPACING = 13


class _PlanScale(NamedTuple):
    """`origin` is the x at which Y is 0, and `wall` the wall's y."""

    per_length: Value
    origin: Value
    wall: float

    def x(self, along: Value) -> Value:
        return self.origin + along * self.per_length

    def y(self, back: Value) -> Value:
        return np.maximum(self.wall - back * self.per_length, _TOP)


def draw_plan(page: Page, row: int, size: tuple[float, float], loads: DrawnLoads) -> Expr:
    """Returns its caption, which takes one line."""
    canvas = Canvas(page, "Plan", size)
    acting, total = list_acting(canvas, loads, _COLUMNS)
    is_used, near, far, half, along = map(acting.here, ("is used", "near", "far", "half_length", "Y"))
    is_finite = acting.add("is finite", is_used & (half != ""))
    # A pressure that is given on the wall has no place in plan.
    acting.add("is endless", is_used & (half == "") & ((far != "") | (acting.here("is_lateral") == 0)))
    acting.add("first Y", call("IF", is_finite, along - half, names.SECTION))
    acting.add("last Y", call("IF", is_finite, along + half, names.SECTION))
    acting.add("must show", call("IF", is_finite | (acting.here("is_rail") == 1), far, 1.1 * near))
    scale = _fit_scale(canvas, acting)
    acting.add("front", scale.y(near))
    acting.add("rear", call("IF", far == "", _TOP, scale.y(far)))

    x = canvas.cell("the section", scale.x(names.SECTION))
    canvas.label(
        join("Section, Y = ", page.book.as_given(call("ROUND", names.SECTION, 2), Dimension.LENGTH)),
        (x, 6),
        ink=Ink(charts.BLUE, is_bold=True),
    )
    canvas.keep_clear((0, 0), (canvas.width, 10))
    canvas.keep_clear((0, scale.wall), (canvas.width, canvas.height))
    canvas.line(SECTION, [(x, scale.wall), (x, _TOP - 4)])
    _draw_finite(canvas, scale, acting)
    _draw_endless(canvas, scale, acting)
    _draw_wall(canvas, scale)
    canvas.finish(row)
    return join(
        "To scale, by load number. An arrow spans a load that has no end along the wall.",
        call("IF", total > MOST_DRAWN, sentence(f" The first {MOST_DRAWN} of {{}} are drawn.", total), ""),
    )


def _fit_scale(canvas: Canvas, loads: Columns) -> _PlanScale:
    first = canvas.cell("the least Y", call("MIN", loads.all("first Y"), names.SECTION))
    last = canvas.cell("the greatest Y", call("MAX", loads.all("last Y"), names.SECTION))
    # Past every near edge, but not to the end of a very wide load.
    needed = canvas.cell("what must show", call("MAX", loads.all("must show"), names.HEIGHT / 4))
    reach = call("MAX", needed, call("MIN", call("MAX", loads.all("far")), 2.5 * needed))
    wall = canvas.height - _FOOT
    lengths_to_a_point = np.maximum(reach / (wall - _TOP - 4), (last - first) / (canvas.width - 2 * _MARGIN))
    per_length = canvas.cell("points to a unit of length", 1 / lengths_to_a_point)
    return _PlanScale(
        per_length, canvas.cell("Y = 0", canvas.width / 2 - (first + last) / 2 * per_length), wall
    )


def _draw_finite(canvas: Canvas, scale: _PlanScale, loads: Columns) -> None:
    is_finite, front, rear = map(loads.here, ("is finite", "front", "rear"))
    left, right = (
        loads.add(label, scale.x(loads.here(end)))
        for label, end in (("left", "first Y"), ("right", "last Y"))
    )
    has_wheels = loads.add(
        "has wheels", is_finite & ((loads.here("is_truck") == 1) | ((left == right) & (front == rear)))
    )
    outline = box(left, rear, right, front)
    canvas.line(_FOOTPRINT, outline, is_finite & ~has_wheels, loads)
    canvas.line(_EDGE, outline, has_wheels, loads)
    x, y = (left + right) / 2, (front + rear) / 2
    is_backed_up = loads.here("is_perpendicular") == 1
    middle_axle = [
        (call("IF", is_backed_up, side, x), call("IF", is_backed_up, y, line))
        for side, line in ((left, front), (right, rear))
    ]
    canvas.line(WHEEL, [*outline[:4], *middle_axle], has_wheels, loads)
    canvas.keep_clear((left - 3, rear - 3), (right + 3, front + 3), has_wheels, loads)
    # The number stands in a corner of an area that has room for it, and else beside the load.
    is_inside = loads.add("holds its number", ~has_wheels & (right - left > 18) & (front - rear > 11))
    at = (
        right + call("IF", is_inside, -8, 10),
        np.minimum(call("IF", is_inside, rear + 6, y), scale.wall - 6.5),
    )
    step = call("IF", is_inside, -(right - left) / 3, 0), call("IF", is_inside, 0, -5)
    canvas.fit_label(join(loads.here("number"), ""), at, step, "ctr", LOAD_NUMBER, is_finite, loads)


def _draw_endless(canvas: Canvas, scale: _PlanScale, loads: Columns) -> None:
    """Its edges run off both sides. Its number stands on an arrow that spans them."""
    is_endless, front, rear = map(loads.here, ("is endless", "front", "rear"))
    has_rear = loads.add("has a rear edge", is_endless & (rear > _TOP))
    y = loads.add("middle", (front + rear) / 2)
    for pen, level, when in (
        (_EDGE, front, is_endless),
        (_EDGE, rear, has_rear),
        (CENTERLINE, y, loads.here("is_rail") == 1),
    ):
        canvas.line(pen, [(0, level), (canvas.width, level)], when, loads)
    count = call("IF", is_endless, 1, 0)
    place = loads.add_running("endless so far", count, Expr("{last}") + count)
    inset = _NUMBER_SPACING * np.floor((place + 1) / 2) - 3
    x = loads.add("number's x", call("IF", call("MOD", place, 2) == 1, inset, canvas.width - inset))
    head = loads.add("arrowhead", head_within(front - rear))
    span = [*arrow((x, front), (0, -1), 0, head), *arrow((x, rear), (0, 1), 0, call("IF", has_rear, head, 0))]
    canvas.line(LOAD, span, is_endless, loads)
    is_narrow = (front - rear < 18) & (front > rear)
    at = x, np.minimum(call("IF", is_narrow, rear - 5, y), scale.wall - 6.5)
    canvas.fit_label(join(loads.here("number"), ""), at, (0, -5), "ctr", LOAD_NUMBER, is_endless, loads)


def _draw_wall(canvas: Canvas, scale: _PlanScale) -> None:
    """With round values of Y along it."""
    canvas.line(WALL, [(0, scale.wall + 1.5), (canvas.width, scale.wall + 1.5)])
    least = canvas.cell("the least step of Y", _LEAST_TICK_SPACING / scale.per_length)
    power = canvas.cell("its power of ten", 10 ** np.floor(call("LOG10", least)))
    step = canvas.cell(
        "the step", power * call("IF", least <= 2 * power, 2, call("IF", least <= 5 * power, 5, 10))
    )
    ticks = canvas.table("values of Y", int(canvas.width / _LEAST_TICK_SPACING))
    along = ticks.add(
        "Y", step * (np.floor((_MARGIN / 2 - scale.origin) / scale.per_length / step) + ROW_NUMBER)
    )
    x = ticks.add("x", scale.x(along))
    is_shown = x < canvas.width - _MARGIN / 2
    canvas.line(THIN, [(x, scale.wall), (x, scale.wall + 7)], is_shown, ticks)
    figure = canvas.page.book.as_given(along, Dimension.LENGTH)
    canvas.label(
        ticks.add("text", join(call("IF", ROW_NUMBER == 1, "Y = ", ""), figure)),
        (x, scale.wall + 12),
        when=is_shown,
        rows=ticks,
    )
