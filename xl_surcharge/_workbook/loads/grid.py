"""The depths at which the diagram is integrated and searched, whatever the step of the printed table.

The diagram is cut into parts at its steps. Each part gets Gauss-Lobatto panels that crowd toward its top,
where loads stand. So a force or a moment is one sum of pressures times weights.
"""

import math
from typing import NamedTuple

import numpy as np

from ..._core.integration import graded, graded_weight
from ..._formulas.expression import Expr, call, count_where
from .. import names
from ..side import Columns, above
from .rows import LoadRows

# A part's first and last depths lie this far inside it, so that each side of a step has a row.
HAIR = 1e-9
# A panel's rows are its top and two inner nodes. Its end is the next panel's top.
_PANEL_ROWS = 3
_INNER_NODES = tuple(round((1 + sign / math.sqrt(5)) / 2, 14) for sign in (-1, 1))
# The top, Hs, the base and the bottom cut the diagram whatever the loads.
_FIXED_CUTS = 4
# A part with one panel takes four rows. With fewer than this to a part, the grid is too coarse.
_LEAST_ROWS_TO_A_PART = 5
# As a share of the diagram's depth. A finer one would take too many rows from the rest.
_FINEST_RISE = 0.001


class Grid(NamedTuple):
    """The table of depths over which the diagram is summed, sorted by its column h.

    It reaches the base even if the bottom is above it. Its weight gives the force down to the bottom, and its
    lever the moment about the base. `steps` are the depths at which a load starts or ends. `is_rough` holds
    if they are too many for each to be a cut.
    """

    table: Columns
    parts: Columns
    steps: Expr
    is_rough: Expr


def rows_for(steps: int, most: int) -> int:
    """The grid's rows for a diagram with so many steps. On 300 random jobs forces held within 0.05 %."""
    return min(max(56 + 5 * steps, 72), most)


def add_grid(loads: LoadRows, size: int) -> Grid:
    side = loads.side
    reach = side.add("The deeper of the bottom and the base", np.maximum(names.BOTTOM, names.HEIGHT))
    parts, is_rough = _cut(loads, reach, size // _LEAST_ROWS_TO_A_PART)
    _share_out_rows(loads, parts, reach, size)

    table = side.table("The diagram, at depths that do not depend on the table's step", size)
    table.add_values("number", range(1, size + 1))
    part = table.add("part", call("MATCH", table.here("number"), parts.all("first row"), 1))

    def of_part(label: str) -> Expr:
        return table.add(label, call("INDEX", parts.all(label), part))

    top, span, scale, panels = map(of_part, ("top", "span", "scale", "panels"))
    place = table.add("place", table.here("number") - call("INDEX", parts.all("first row"), part))
    last = _PANEL_ROWS * panels
    node = call("CHOOSE", call("MOD", place, _PANEL_ROWS) + 1, 0, *_INNER_NODES)
    z = table.add("z", graded(scale, span, np.minimum((np.floor(place / _PANEL_ROWS) + node) / panels, 1)))
    hair = np.minimum(HAIR, span / 4)
    h = table.add("h", top + np.minimum(np.maximum(z, hair), span - hair))
    twelfths = call(
        "IF", call("MOD", place, _PANEL_ROWS) > 0, 5, call("IF", (place == 0) | (place == last), 1, 2)
    )
    height = table.add(
        "height", call("IF", place > last, 0, twelfths / 12 / panels * graded_weight(scale, span, z))
    )
    counts = table.add("is above the bottom", call("IF", h < names.BOTTOM, 1, 0))
    table.add("weight", counts * height)
    table.add("weight × h", counts * height * h)
    table.add("weight above the base", call("IF", h < names.HEIGHT, height, 0))
    table.add("lever", height * np.maximum(names.HEIGHT - h, 0))
    return Grid(table, parts, loads.table.block("starts at", "stops at"), is_rough)


def _cut(loads: LoadRows, reach: Expr, most: int) -> tuple[Columns, Expr]:
    """A table of the parts' tops and spans. The rows that are not needed have a span of 0."""
    side = loads.side
    rows = loads.table
    rows.add("starts at", call("IF", rows.here("type number") == 0, 0, np.maximum(rows.here("Depth"), 0)))
    rows.add("stops at", rows.here("ends_at"))
    steps = rows.block("starts at", "stops at")
    count = min(_FIXED_CUTS - 1 + 2 * rows.count, most)
    room = count - (_FIXED_CUTS - 1)
    distinct = side.table("The depths at which loads start or stop, once each", room + 1)
    distinct.add_running("depth", _next_after(steps, 0, reach), _next_after(steps, Expr("{last}"), reach))
    is_rough = side.add("They are more than the grid has room for", distinct.at("depth", room) < reach)

    cuts = side.table("Where the diagram is cut", room + _FIXED_CUTS - 1)
    own = [
        call("IF", is_rough, reach * round((row / room) ** 1.5, 6), distinct.at("depth", row))
        for row in range(room)
    ]
    cuts.add_values("depth", [names.HS, names.HEIGHT, names.BOTTOM, *own])
    parts = side.table("The parts of the diagram", count)
    top = parts.add_running("top", 0, _next_after(cuts.all("depth"), Expr("{last}"), reach))
    parts.add("span", _next_after(cuts.all("depth"), top, reach) - top)
    return parts, is_rough


def _next_after(depths: Expr, depth: Expr | float, reach: Expr) -> Expr:
    """The least of the depths that is deeper than this one by more than rounding, or else the reach."""
    passed = count_where(depths <= depth + 4 * HAIR)
    return call("MIN", call("IFERROR", call("SMALL", depths, passed + 1), reach), reach)


def _share_out_rows(loads: LoadRows, parts: Columns, reach: Expr, size: int) -> None:
    """Each part gets one panel, and a share of the rest that grows with its span over its finest detail."""
    side = loads.side
    rows = loads.table
    top = parts.here("top")
    span = parts.here("span")
    near, finest = rows.here("near"), rows.here("finest")
    # A load that comes close to the wall face rises to its peak just under its own level.
    rise = np.minimum(finest, np.maximum(near, _FINEST_RISE * reach))
    finest = call("IF", (loads.attribute("is_elastic") == 1) & (near > 0), rise, finest)
    rows.add("its finest detail", call("IF", rows.here("type number") == 0, reach, finest))
    below = top - rows.all("Depth")
    # A pressure's detail grows with the distance below its load. A deeper load is left out.
    fineness = (below > -4 * HAIR) / (rows.all("its finest detail") + abs(below))
    scale = parts.add("scale", 1 / np.maximum(call("SUMPRODUCT", call("MAX", fineness)), 1 / reach))
    need = parts.add("need", np.log(1 + span / scale))
    so_far = parts.add_running("need so far", need, Expr("{last}") + need)
    used = side.add("Parts", call("COUNTIF", parts.all("span"), ">0"))
    spare = side.add("Panels beyond one to a part", np.floor((size - used) / _PANEL_ROWS) - used)
    given = parts.add(
        "spare panels so far", np.floor(spare * so_far / parts.at("need so far", parts.count - 1) + 1e-6)
    )
    panels = parts.add_running("panels", 1 + given, 1 + given - above(given))
    after = Expr("{last}") + _PANEL_ROWS * above(panels) + 1
    parts.add_running("first row", 1, call("IF", span > 0, after, size + 1))
