"""The greatest design pressure, found between the depths of the grid."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..._formulas.expression import Expr, call
from .. import names
from ..side import Columns, Side
from .grid import HAIR

_CLOSER_DEPTHS = 7
# A pressure must be greater by this share to count, so that a level stretch peaks at its top.
_ROUNDING = 1e-9


class PeakCells(NamedTuple):
    pressure: Expr
    depth: Expr


def find_peak(side: Side, grid: Columns, add_design: Callable[[Columns], object]) -> PeakCells:
    """Look evenly between the neighbors of the grid's greatest pressure, and then at a parabola's summit."""
    grid.add("design, rounded", grid.here("is above the bottom") * np.round(grid.here("design"), 8))
    row = _row_of_greatest(side, grid.all("design, rounded"))
    depths = grid.all("h")
    before = side.add("The depth before", call("INDEX", depths, np.maximum(row - 1, 1)))
    after = np.minimum(call("INDEX", depths, np.minimum(row + 1, grid.count)), names.BOTTOM - HAIR)
    spacing = side.add("Between the closer depths", (after - before) / (_CLOSER_DEPTHS - 1))
    closer = side.table("Closing in on the peak", _CLOSER_DEPTHS)
    closer.add_values("h", [before + spacing * index for index in range(closer.count)])
    add_design(closer)

    pressures = closer.all("design")
    middle = np.minimum(np.maximum(_row_of_greatest(side, pressures), 2), closer.count - 1)
    upper, at, lower = (call("INDEX", pressures, middle + step) for step in (-1, 0, 1))
    bend = side.add("How sharply the diagram turns there", 2 * at - upper - lower)
    shift = np.minimum(np.maximum((lower - upper) / (2 * bend), -1), 1)
    summit = side.table("The summit of a parabola", 1)
    summit.add_values("h", [before + spacing * (middle - 1 + call("IF", bend > at * _ROUNDING, shift, 0))])
    add_design(summit)

    on_grid = call("INDEX", grid.all("design"), row)
    is_greater = side.add("It is greater than the grid's", summit.at("design", 0) > on_grid * (1 + _ROUNDING))
    depth = call("IF", is_greater, summit.at("h", 0), call("INDEX", depths, row))
    return PeakCells(call("IF", is_greater, summit.at("design", 0), on_grid), call("ROUND", depth, 8))


def _row_of_greatest(side: Side, pressures: Expr) -> Expr:
    return side.add("Row of the greatest pressure", call("MATCH", call("MAX", pressures), pressures, 0))
