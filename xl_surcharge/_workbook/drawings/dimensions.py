"""The rows above the section: each load's name and size, and its dimension line from the wall face."""

import numpy as np

from ..._core.algebra import Value
from ..._core.units import Dimension
from ..._formulas.expression import Expr, call, join
from .. import charts
from ..side import Columns
from .canvas import THIN, Canvas, Ink, Pen, dimension, head_within
from .fitting import LETTER
from .loads import ROW_NUMBER
from .scale import WALL_AT

_WIDTH = Pen(charts.ORANGE)
# A name and size may have this many letters, of which a capital takes this many points.
_LETTERS = 36
_CAPITAL = 4.9
# The mean width of a figure's letters, with its spaces.
_NARROW = 3.5
_OVER_LINE = 4.75


def draw_dimensions(canvas: Canvas, loads: Columns, lowest: Value, spacing: Value) -> None:
    """For each row of the table, upward from the y `lowest`. The shortest is the first, so none cross."""
    is_used, left, right, near, far = map(loads.here, ("is used", "left", "right", "near", "far"))
    is_rail = loads.here("is_rail") == 1
    start = loads.add("dimensioned x", call("IF", is_rail, loads.here("middle"), left))
    end = loads.add("its other end", call("IF", is_rail, start, right))
    order = loads.add("its order", call("IF", is_used, end + ROW_NUMBER / 1000, 2 * canvas.width))
    y = loads.add(
        "its y", lowest - spacing * call("COUNTIF", loads.all("its order"), join("<", order - 0.0005))
    )
    for pen, label, first, last in ((THIN, "distance", WALL_AT, start), (_WIDTH, "width", start, end)):
        head = loads.add(f"{label}'s arrowhead", head_within(last - first))
        canvas.line(pen, dimension((first, y), (last, y), (1, 0), head), head > 0.01, loads)

    def given(length: Value) -> Expr:
        return canvas.page.book.as_given(length, Dimension.LENGTH)

    def fits(text: Expr, span: Value) -> Value:
        # "ft" is no wider than "m".
        return (call("LEN", text) - len(canvas.page.book.units.label(Dimension.LENGTH))) * LETTER + 5 <= span

    distance = loads.add("distance", given(near))
    width = loads.add("width", call("IF", far == "", "", given(far - near)))
    is_chain = call(
        "IF",
        (far == "") | is_rail,
        False,
        (far > near) & ((near == 0) | fits(distance, start - WALL_AT)) & fits(width, end - start),
    )
    is_chain = loads.add("has two figures", is_chain)
    depth, ends_at = loads.here("Depth"), loads.here("ends_at")
    depths = call(
        "IF",
        ends_at == 0,
        join(given(depth), " down"),
        join(call("ROUND", depth, 3), " to ", given(ends_at), " deep"),
    )
    endless = call(
        "IF",
        loads.here("is_lateral") == 1,
        join("on the wall, from ", depths),
        "all the ground behind the wall",
    )
    bounded = call("IF", far > near, join(call("ROUND", near, 3), " to ", given(far)), distance)
    bounded = call("IF", is_rail, join(given((near + far) / 2), " to centerline"), bounded)
    text = loads.add("figure", call("IF", is_chain, width, call("IF", far == "", endless, bounded)))
    # A figure that is too long for its line stands after it, and so does one of both edges, if there is room.
    is_range = (far > near) & (near > 0) & ~is_rail
    stays = call("IF", is_range, ~fits(text, canvas.width - end - 10), fits(text, end - WALL_AT))
    is_on_line = loads.add("is on its line", is_chain | stays)
    x = call(
        "IF",
        is_on_line,
        (call("IF", is_chain, start, WALL_AT) + end) / 2,
        end + 5 + call("LEN", text) * _NARROW / 2,
    )
    canvas.label(text, (x, y - call("IF", is_on_line, _OVER_LINE, 0.5)), when=is_used, rows=loads)
    canvas.label(distance, ((WALL_AT + start) / 2, y - _OVER_LINE), when=is_chain & (near > 0), rows=loads)
    _list_names(canvas, loads, y)


def _list_names(canvas: Canvas, loads: Columns, y: Expr) -> None:
    number, name, size = map(loads.here, ("number", "name", "size"))
    room = np.maximum(_LETTERS - call("LEN", join(number, size)) - 4, 2)
    short = call("IF", call("LEN", name) > room, join(call("TRIM", call("LEFT", name, room - 1)), "…"), name)
    gap = call("IF", (number < 10) & (call("MAX", loads.all("number")) >= 10), "    ", "  ")
    text = loads.add(
        "title", join(number, gap, short, call("IF", (name == "") | (size == ""), "", ", "), size)
    )
    loads.add("its letters", call("LEN", text))
    x = canvas.cell(
        "the names", np.maximum(WALL_AT - 8 - _CAPITAL * call("MAX", loads.all("its letters")), 0)
    )
    canvas.label(text, (x, y - 0.5), "r", Ink(charts.ORANGE), loads.here("is used"), loads)
