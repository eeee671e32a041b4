"""Depths at which to search the diagram whatever the table's step, and the search for its peak."""

from typing import NamedTuple

import numpy as np

from ..._core.integration import graded
from ..._formulas.expression import Expr, call
from .. import names
from ..side import Columns, Side
from .at_depths import ByLoad, Loads, add_design
from .checked import Checked

# A part of the diagram between two steps is searched well with this many depths, and roughly with the least.
DEPTHS_TO_A_PART = 16
ENOUGH_DEPTHS = 12
_LEAST = 4
_HAIR = 1e-9
_PARTS_EACH_SIDE = 3


class Grid(NamedTuple):
    """`table` has the column h. `is_rough` holds when the diagram has too many steps for it."""

    table: Columns
    is_rough: Expr


def add_grid(side: Side, checked: Checked) -> Grid:
    """The diagram is cut at its steps. Each part gets depths that crowd toward its top, where loads stand."""
    rows, size = checked.rows, checked.layout.grid_rows
    levels = [names.HS + _HAIR, *(rows.at("Depth", index) for index in range(rows.count))]
    # A depth at which a pressure ends still has that pressure.
    levels += [call("IF", end > 0, end + _HAIR, 0) for end in checked.ends]
    reach = names.BOTTOM
    if checked.layout.has_base_working:
        reach = side.add("The deeper of the bottom and the base", np.maximum(names.BOTTOM, names.HEIGHT))
        levels.append(names.BOTTOM + _HAIR)
    steps = side.table("Depths at which the diagram steps or ends", len(levels))
    steps.add_values("depth", levels)
    depth = steps.here("depth")
    is_first = call("MATCH", depth, steps.all("depth"), 0) == Expr("{index}") + 1
    steps.add("once each", call("IF", (depth > 0) & (depth < reach) & is_first, depth, ""))
    wanted = side.add("Parts between the steps", 1 + call("COUNT", steps.all("once each")))
    parts = side.add("Parts searched", np.minimum(wanted, size // _LEAST))
    each = side.add("Depths to a part", np.floor(size / parts))
    finest = side.add("Finest detail", call("MIN", rows.all("finest"), names.BOTTOM))

    grid = side.table("The diagram, at depths that do not depend on the table's step", size)
    grid.add_values("row", range(1, size + 1))
    before = grid.here("row") - 1
    part = grid.add("part", np.minimum(np.floor(before / each), parts - 1))

    def step_at(number: Expr) -> Expr:
        return call("SMALL", steps.all("once each"), call("ROUND", number * wanted / parts, 0))

    top = call("IF", part == 0, 0, step_at(part))
    end = call("IF", part == parts - 1, reach, step_at(part + 1) - _HAIR)
    share = np.minimum((before - part * each) / (each - 1), 1)
    grid.add("h", top + graded(finest, end - top, share))
    return Grid(grid, each < ENOUGH_DEPTHS)


class Peak(NamedTuple):
    """The greatest design pressure, as a row of a table."""

    pressures: ByLoad
    row: Expr
    depth: Expr

    def of(self, column: str) -> Expr:
        """`column` is sum, short or design."""
        return call("INDEX", self.pressures.table.all(column), self.row)

    def of_load(self, index: int) -> Expr:
        return call("MAX", call("INDEX", self.pressures.all(index), self.row), 0)


def find_peak(side: Side, loads: Loads, grid: Columns) -> Peak:
    """Look between the neighbors of the grid's greatest pressure, and then at the summit of a parabola."""
    before, best, after = _around_greatest(side, grid, "h")
    after = call("MIN", after, names.BOTTOM)
    shares = [index / _PARTS_EACH_SIDE for index in range(1, _PARTS_EACH_SIDE + 1)]
    depths = [best + (before - best) * share for share in reversed(shares)]
    depths += [best, *(best + (after - best) * share for share in shares)]
    closer = side.table("Closing in on the peak", len(depths))
    closer.add_values("h", depths)
    add_design(closer, loads)

    depths = _around_greatest(side, closer, "h")
    summit = _summit(side, depths, _around_greatest(side, closer, "design"))
    last = side.table("The best depth so far, and the summit of a parabola through it", 2)
    last.add_values("h", [depths[1], summit])
    pressures = add_design(last, loads)
    row = side.add("Row of the peak", _row_of_greatest(last))
    return Peak(pressures, row, side.add("Depth of the peak", call("INDEX", last.all("h"), row)))


def _around_greatest(side: Side, table: Columns, column: str) -> list[Expr]:
    """A column's values in the row of the greatest design pressure, and in the rows beside it."""
    row = _row_of_greatest(table)
    rows = {"before": np.maximum(row - 1, 1), "at": row, "after": np.minimum(row + 1, table.count)}
    return [
        side.add(f"{column} {place} the greatest pressure", call("INDEX", table.all(column), at))
        for place, at in rows.items()
    ]


def _summit(side: Side, depths: list[Expr], pressures: list[Expr]) -> Expr:
    """The middle pressure is the greatest of the three, so the summit lies between the outer depths."""
    up = depths[1] - depths[0]
    down = depths[2] - depths[1]
    pull_up = side.add("Pull toward the depth before", up * (pressures[1] - pressures[2]))
    pull_down = side.add("Pull toward the depth after", down * (pressures[1] - pressures[0]))
    shift = (down * pull_down - up * pull_up) / (2 * (pull_up + pull_down))
    return depths[1] + call("IF", pull_up + pull_down > 0, shift, 0)  # type: ignore[no-any-return]


def _row_of_greatest(table: Columns) -> Expr:
    design = table.all("design")
    is_in_diagram = table.all("h") <= names.BOTTOM + _HAIR / 2
    return call("MATCH", call("SUMPRODUCT", call("MAX", is_in_diagram * design)), design, 0)
