"""A column of depths that the sheet puts in order for itself."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..._core.soil.profile import SAME_DEPTH, probe
from ..._formulas.expression import Expr, call, count_where
from ..side import Columns, above

_APART = 2 * SAME_DEPTH


class Depths(NamedTuple):
    """Cells of any one row. `near` is just to the side of the depth that the row stands for."""

    table: Columns
    depth: Expr
    near: Expr
    is_step: Expr
    is_spare: Expr

    def lacks_room(self, bottom: Expr) -> Expr:
        return self.table.of_row(self.depth, self.table.count - 1) < bottom  # type: ignore[no-any-return]


def add_depths(
    table: Columns, plain: Sequence[Expr], steps: Sequence[Expr], bottom: Expr, spacing: Expr | None = None
) -> Depths:
    """Every depth of the ranges `plain` and `steps`, each step twice, and then `bottom` in every spare row.

    With a `spacing`, each multiple of that is there too. The columns hold only numbers, which a chart
    needs, and spare rows add nothing to a force.
    """
    labels = ("next depth", "next step", "depth", "is above", "is a step")
    columns = []
    for label in labels:
        table.leave_gap()
        columns.append(table.reserve(label))
    next_plain, next_step, depth, is_above, is_step = map(table.here, labels)
    last = above(depth)

    def next_of(ranges: Sequence[Expr], *others: Expr) -> Expr:
        later = (call("SMALL", each, count_where(each <= last + _APART) + 1) for each in ranges)
        return call("MIN", *(call("IFERROR", each, bottom) for each in later), *others)

    even = [] if spacing is None else [(call("INT", (last + _APART) / spacing) + 1) * spacing]
    repeats = (above(is_step) == 1) & (above(is_above) == 1)
    following = np.minimum(next_plain, next_step)
    formulas = (
        (0, next_of(plain, *even)),
        (0, next_of(steps)),
        (0, call("IF", repeats, last, call("IF", following < bottom - _APART, following, bottom))),
        (0, call("IF", repeats, 0, 1)),
        (0, call("IF", repeats | ((depth < bottom) & (next_step <= depth + _APART)), 1, 0)),
    )
    for label, column, (first, later) in zip(labels, columns, formulas, strict=True):
        table.put(label, 0, first)
        table.sheet.put_down(table.top + 1, column, table.count - 1, later)
    near = table.add("just beside it", probe(depth, is_above == 1))
    is_spare = table.add_running("is spare", 0, call("IFERROR", call("IF", last < bottom, 0, 1), 1)) == 1
    return Depths(table, depth, near, is_step, is_spare)
