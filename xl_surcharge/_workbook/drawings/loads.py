"""What a drawing needs to know of the loads, and its own list of those that act."""

from typing import NamedTuple

from ..._formulas.expression import Expr, call
from ..side import Columns
from .canvas import Canvas

MOST_DRAWN = 24
ROW_NUMBER = Expr("{index}") + 1


class DrawnLoads(NamedTuple):
    """Columns of `count` rows, one for each row of the load table. `acts` and each `is_` are 1 or 0.

    `size` is text, such as "550 psf". `far` and `half_length` are "" where the load has no end, and
    `ends_at` is then 0. `near_size` and `far_size` are its intensity at its two ends, to any scale.
    """

    count: int  # type: ignore[assignment]
    number: Expr
    acts: Expr
    name: Expr
    size: Expr
    near: Expr
    far: Expr
    half_length: Expr
    Y: Expr
    Depth: Expr
    ends_at: Expr
    near_size: Expr
    far_size: Expr
    is_lateral: Expr
    is_truck: Expr
    is_rail: Expr
    is_perpendicular: Expr


def list_acting(canvas: Canvas, loads: DrawnLoads, columns: tuple[str, ...]) -> tuple[Columns, Expr]:
    """These columns of the first loads that act, and how many act in all.

    The table also has the column "is used". In a row that is not, all are 0.
    """
    counted = canvas.table("loads that act, down to each row", loads.count)
    acts = counted.add("acts", call("INDEX", loads.acts, ROW_NUMBER))
    counted.add_running("count", acts, Expr("{last}") + acts)
    total = counted.last("count")
    table = canvas.table("the loads that act", min(loads.count, MOST_DRAWN))
    is_used = table.add("is used", total >= ROW_NUMBER)
    row = table.add("row", call("IF", is_used, call("MATCH", ROW_NUMBER, counted.all("count"), 0), 0))
    for label in columns:
        table.add(label, call("IF", is_used, call("INDEX", getattr(loads, label), row), 0))
    return table, total
