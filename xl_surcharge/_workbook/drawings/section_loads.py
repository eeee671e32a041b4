"""The loads as the section shows them, each with its number and its depth."""

import numpy as np

from ..._core.algebra import Value
from ..._core.units import Dimension
from ..._formulas.expression import Expr, call, join
from .. import charts, names
from ..side import Columns, above
from .canvas import (
    CENTERLINE,
    HEAVY_LOAD,
    LOAD,
    LOAD_NUMBER,
    THIN,
    WHEEL,
    Canvas,
    Pen,
    arrow,
    box,
    dimension,
    head_within,
)
from .fitting import LETTER
from .loads import ROW_NUMBER
from .scale import WALL_AT, Scale

_TIE = Pen(charts.GRAY, 3)
# In points. A load that overlaps a longer one is drawn a tier taller.
TALLEST = 21
_SPREAD_HEIGHT = 10
_LATERAL_WIDTH = 18
_TIER = 5
_TRUCK_HEIGHT = 15
_ARROW_SPACING = 11
_SPARE_ARROWS = 36


def draw_loads(canvas: Canvas, scale: Scale, loads: Columns) -> None:
    """Adds the columns "left" and "right", which are the x of a load's edges."""
    is_used, near, far, depth = map(loads.here, ("is used", "near", "far", "Depth"))
    is_lateral, is_truck, is_rail = (
        loads.here(label) == 1 for label in ("is_lateral", "is_truck", "is_rail")
    )
    left = loads.add("left", scale.x(near))
    right = loads.add(
        "right", call("IF", far == "", call("IF", is_lateral, WALL_AT, canvas.width - 2), scale.x(far))
    )
    level = loads.add("level", scale.y(depth))
    middle = loads.add("middle", scale.x(call("IF", far == "", near, (near + far) / 2)))
    is_single = loads.add("is one force", is_used & (near == far) & ~is_lateral)
    _draw_spread(canvas, scale, loads, loads.add("is spread", is_used & ~is_single & ~is_truck))

    canvas.line(HEAVY_LOAD, arrow((left, level - 1.5), (0, -1), TALLEST - 1.5), is_single, loads)
    pad = call("IF", is_single, 3, 0)
    is_off_ground = loads.add("has a depth", (depth != 0) & ~is_lateral)
    canvas.line(HEAVY_LOAD, [(left - pad, level), (right + pad, level)], is_off_ground, loads)
    canvas.line(_TIE, [(left, level + 2), (right, level + 2)], is_rail, loads)
    is_pushed = loads.add("is a horizontal force", is_lateral & (far != ""))
    canvas.line(HEAVY_LOAD, arrow((right, level - 4), (1, 0), 12), is_pushed, loads)
    canvas.line(CENTERLINE, [(middle, level + 10), (middle, level - TALLEST)], is_rail, loads)
    canvas.line(LOAD, box(left - 4, level - _TRUCK_HEIGHT, right + 4, level - 6), is_truck, loads)
    third = call("IF", loads.here("is_perpendicular") == 1, middle, left)
    canvas.line(WHEEL, [(x, level - 3.5) for x in (left, third, right)], is_truck, loads)

    thickness = loads.here("thickness")
    height = call("IF", is_single | is_rail, TALLEST, call("IF", is_truck, _TRUCK_HEIGHT, thickness))
    top = loads.add("top", level - call("IF", is_lateral, 0, height))
    outer = loads.add(
        "outer", call("IF", is_lateral, WALL_AT + thickness, right + call("IF", is_truck, 4, 1))
    )
    canvas.keep_clear((left - 1, top), (outer, loads.here("end's y") + 3), is_used, loads)


def _draw_spread(canvas: Canvas, scale: Scale, loads: Columns, is_spread: Expr) -> None:
    """A pressure's outline and arrows. It runs along the ground, or if it is lateral down the wall."""
    left, right, level, depth, ends_at = map(loads.here, ("left", "right", "level", "Depth", "ends_at"))
    sideways = loads.here("is_lateral")
    is_lateral = sideways == 1
    toe = np.maximum(names.HEIGHT, names.BOTTOM)
    last = loads.add(
        "last depth", call("MAX", depth, call("IF", ends_at == 0, toe, np.minimum(ends_at, toe)))
    )
    start_x = loads.add("start's x", left + 2 * sideways)
    end_x = loads.add("end's x", call("IF", is_lateral, start_x, right))
    end_y = loads.add("end's y", call("IF", is_lateral, scale.y(last), level))
    length = loads.add("length", call("IF", is_spread, end_x - start_x + end_y - level, 0))

    start = loads.add("start", call("IF", is_lateral, level, left))
    lane = loads.add("lane", call("IF", is_lateral, -1, level))
    # Of two that are as long, the later is the taller.
    order = loads.add("order", length - ROW_NUMBER / 1000)
    starts, lengths = loads.all("start"), loads.all("length")
    overlaps = (loads.all("lane") == lane) & (starts < start + length - 1) & (starts + lengths > start + 1)
    tier = np.minimum(call("SUMPRODUCT", overlaps & (loads.all("order") > order)), 2)
    thickness = loads.add("thickness", call("IF", is_lateral, _LATERAL_WIDTH, _SPREAD_HEIGHT) + _TIER * tier)
    first, second = loads.here("near_size"), loads.here("far_size")
    most = np.maximum(first, second)
    drawn_share = call("IF", is_lateral & (ends_at > last), (last - depth) / (ends_at - depth), 1)
    at_start, at_end = (
        loads.add(label, thickness * call("IF", most > 0, size / most, 1))
        for label, size in (("at its start", first), ("at its end", first + (second - first) * drawn_share))
    )
    outline = [
        (start_x, level),
        (start_x + sideways * at_start, level - (1 - sideways) * at_start),
        (end_x + sideways * at_end, end_y - (1 - sideways) * at_end),
        (end_x, end_y),
    ]
    canvas.line(LOAD, outline, is_spread, loads)

    # The loads share one stock of arrows: two for each, and the rest by length.
    spacing = canvas.cell("between arrows", np.maximum(call("SUM", lengths) / _SPARE_ARROWS, _ARROW_SPACING))
    count = loads.add("arrows", call("IF", is_spread, np.maximum(np.floor(length / spacing), 1) + 1, 0))
    loads.add_running("arrows before", 0, Expr("{last}") + above(count))
    arrows = canvas.table("arrows", _SPARE_ARROWS + 2 * loads.count)
    row = arrows.add("load", call("MATCH", ROW_NUMBER - 1, loads.all("arrows before"), 1))

    def its(label: str) -> Expr:
        return call("INDEX", loads.all(label), row)

    share = arrows.add("share", (ROW_NUMBER - 1 - its("arrows before")) / np.maximum(its("arrows") - 1, 1))
    x, y, size = (
        arrows.add(label, its(one) + share * (its(other) - its(one)))
        for label, one, other in (
            ("x", "start's x", "end's x"),
            ("y", "level", "end's y"),
            ("size", "at its start", "at its end"),
        )
    )
    across = arrows.add("is lateral", its("is_lateral"))
    is_drawn = arrows.add("is drawn", (call("SUM", loads.all("arrows")) >= ROW_NUMBER) & (size >= 4))
    canvas.line(LOAD, arrow((x, y), (across, across - 1), size), is_drawn, arrows)


def number_loads(canvas: Canvas, scale: Scale, loads: Columns) -> None:
    """A number stands over its load, or beside one that is in the ground."""
    is_used, left, right, level, depth = map(loads.here, ("is used", "left", "right", "level", "Depth"))
    is_lateral = loads.here("is_lateral") == 1
    is_beside = loads.add("number is beside", is_lateral | ((depth > 0) & (right < canvas.width - 20)))
    outer, end_y = loads.here("outer"), loads.here("end's y")
    # Toward the greater end of a pressure that varies.
    lean = 0.3 * (loads.here("at its end") - loads.here("at its start")) / loads.here("thickness")
    share = loads.add("number's share", 0.5 + lean)
    middle = call("IF", loads.here("is_rail") == 1, loads.here("middle"), left + share * (right - left))
    # Forces in one place, such as the wheels of one side, are numbered in a list.
    numbers, number = loads.all("number"), loads.here("number")
    is_twin = (loads.all("left") == left) & (loads.all("right") == right) & (loads.all("level") == level)
    is_listed = loads.here("is one force") & ~is_beside
    before, after = (
        loads.add(label, call("IF", is_listed, call("SUMPRODUCT", is_twin & test & (numbers > 0)), 0))
        for label, test in (("forces before it", numbers < number), ("forces after it", numbers > number))
    )
    pitch = canvas.cell("between listed numbers", LETTER * call("LEN", call("MAX", numbers)) + 5)
    listed = np.maximum(middle - pitch * (before + after) / 2, WALL_AT + 7) + pitch * before
    x = call("IF", is_beside, outer + 7, listed)
    y = call(
        "IF",
        is_lateral,
        level + share * (end_y - level),
        call("IF", is_beside, level - 4, loads.here("top") - 5.5),
    )
    step: tuple[Value, Value] = (
        call("IF", is_beside, 0, np.maximum((right - left) / 5, 4)),
        call("IF", is_beside, np.maximum((end_y - level) / 5, 5), 0),
    )
    canvas.fit_label(join(number, ""), (x, y), step, "ctr", LOAD_NUMBER, is_used, loads)

    is_off_ground = loads.here("has a depth")
    x = loads.add("depth's x", np.minimum(outer + 17, canvas.width - 40))
    head = loads.add("depth's arrowhead", call("IF", depth < 0, -1, 1) * head_within(level - scale.top))
    canvas.line(THIN, dimension((x, scale.top), (x, level), (0, 1), head), is_off_ground, loads)
    y = call(
        "IF",
        depth > 0,
        np.maximum((scale.top + level) / 2, scale.top + 9),
        np.minimum((scale.top + level) / 2, scale.top - 6),
    )
    text = canvas.page.book.as_given(call("ABS", depth), Dimension.LENGTH)
    canvas.fit_label(text, (x + 1, y), (0, 5), "r", when=is_off_ground, rows=loads)
