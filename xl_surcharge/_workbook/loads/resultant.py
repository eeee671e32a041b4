"""The design force and its moment: the loads' own in closed form, and what the rules add to them.

The rules add a rectangle wherever their floor governs, less what the loads already give there. The ends
of those stretches are interpolated on the grid. An error in them changes the force only by its square.
"""

from typing import NamedTuple

import numpy as np

from ..._core.algebra import Value
from ..._formulas.expression import Expr, call
from .. import names
from ..side import Columns, Side, above
from .at_depths import ByLoad, Loads, add_by_load, add_design
from .plans import depth_in_load

# The rows of the table of forces. The two ends of each stretch follow.
TOP, BOTTOM, FIRST_END = range(3)


class Resultant(NamedTuple):
    """Moments are about the top of the wall. `stretches` has a row for each that there is room for."""

    loads: Loads
    pressures: ByLoad
    thrust: dict[str, ByLoad]
    ends: Expr
    stretches: Columns
    has_room: Expr

    def of_loads(self, what: str, share: Value = None, rows: tuple[int, int] = (TOP, BOTTOM)) -> Expr:
        """`what` is force or moment, between two rows of the table. Each load counts by its `share`."""
        each = self.thrust[what]
        upper, lower = (each.table.of_row(each.in_row, row) for row in rows)
        return call("SUMPRODUCT", (lower - upper) * (self.loads.share if share is None else share))

    def of_rules(self, what: str) -> Expr:
        return call("IF", self.has_room, call("SUM", self.stretches.all(f"added {what}")), call("NA"))

    def design(self, what: str) -> Value:
        return self.of_loads(what) + self.of_rules(what)

    def down_to(self, side: Side, bottom: Expr) -> "Resultant":
        """Of the same diagram, down to another depth that its grid reaches."""
        return integrate(side, self.loads, self.pressures, self.ends, self.stretches.count, bottom)


def like_grid(side: Side, title: str, grid: Columns) -> Columns:
    """Another table of the same depths."""
    table = side.table(title, grid.count)
    table.add_values("row", range(1, grid.count + 1))
    table.add_values("h", [grid.at("h", index) for index in range(grid.count)])
    return table


def add_resultant(side: Side, loads: Loads, grid: Columns, room: int) -> Resultant:
    """Adds the design pressure to the grid. `room` is for so many stretches."""
    pressures = add_design(grid, loads)
    find_where_loads_press(loads, pressures)
    ends = find_ends(grid, grid.here("short"), loads.floor.replaces, "end of a stretch")
    return integrate(side, loads, pressures, ends, room, names.BOTTOM)


def integrate(
    side: Side,
    loads: Loads,
    pressures: ByLoad,
    ends: Expr,
    room: int,
    bottom: Expr,
    wanted: tuple[str, ...] = ("force", "moment"),
) -> Resultant:
    count = side.add("Ends of stretches where the floor governs", call("COUNT", ends))
    # A stretch with no second end reaches the bottom, and one that is not needed lies there.
    depths = [
        call("IF", count < rank, bottom, np.minimum(call("SMALL", ends, rank), bottom))
        for rank in range(1, 2 * room + 1)
    ]
    table = side.table(f"From each load's level down to the top, to {bottom} and to each end", 2 + 2 * room)
    table.add_values("h", [0, bottom, *depths])
    thrust = {what: add_by_load(table, loads, what) for what in wanted}
    stretches = side.table("What the rules add in each stretch", room)
    resultant = Resultant(loads, pressures, thrust, ends, stretches, count <= 2 * room)

    firsts = range(FIRST_END, table.count, 2)
    stretches.add_values("from", [table.at("h", row) for row in firsts])
    stretches.add_values("to", [table.at("h", row + 1) for row in firsts])
    upper = stretches.here("from")
    lower = stretches.here("to")
    floor = loads.floor
    rectangles = {
        "force": floor.pressure * (lower - upper),
        "moment": floor.pressure * (lower**2 - upper**2) / 2,
    }
    for what in wanted:
        under = [resultant.of_loads(what, loads.under_floor, (row, row + 1)) for row in firsts]
        stretches.add_values(f"loads' {what}", under)
        stretches.add(f"added {what}", rectangles[what] - stretches.here(f"loads' {what}"))
    return resultant


def _crossing(h1: Value, value1: Value, h2: Value, value2: Value) -> Value:
    return h1 + (h2 - h1) * value1 / (value1 - value2)


def find_ends(grid: Columns, short: Expr, is_rectangle: Expr, label: str) -> Expr:
    """The depths at which the floor starts or ceases to govern. A rectangle governs throughout."""
    h = grid.here("h")
    is_as_above = is_rectangle | ((short > 0) == (above(short) > 0))
    first = call("IF", is_rectangle | (short > 0), 0, "")
    grid.add_running(label, first, call("IF", is_as_above, "", _crossing(above(h), above(short), h, short)))
    return grid.all(label)


def find_where_loads_press(loads: Loads, pressures: ByLoad) -> None:
    """Add the columns top and end: how far below a load its pressure starts and ends, if ν gives tension."""
    for name in ("first row", "last row", "first depth", "last depth", "top", "end"):
        loads.table.reserve(name)
    for index, kinds in enumerate(loads.kinds):
        if any("Nu" in kind.columns for kind in kinds):
            _find_where_load_presses(loads.table, index, pressures)


def _find_where_load_presses(table: Columns, index: int, pressures: ByLoad) -> None:
    grid = pressures.table
    column = pressures.all(index)
    level = table.at("Depth", index)
    may_pull = table.at("Nu", index) < 0.5

    def put(label: str, value: Value) -> Expr:
        return table.put(label, index, value)

    def greatest_pressing(numbers: Expr) -> Expr:
        return call("SUMPRODUCT", call("MAX", (column > 0) * numbers))

    def zero_after(row: Expr) -> Value:
        points = (call("INDEX", cells, at) for at in (row, row + 1) for cells in (grid.all("h"), column))
        return _crossing(*points)

    after = grid.count + 1
    first = put("first row", call("IF", may_pull, after - greatest_pressing(after - grid.all("row")), 1))
    last = put("last row", call("IF", may_pull, greatest_pressing(grid.all("row")), grid.count))
    top = put("first depth", call("IF", (first == 1) | (last == 0), 0, zero_after(first - 1)))
    end = call("IF", last == grid.count, grid.at("h", grid.count - 1), zero_after(last))
    end = put("last depth", call("IF", last == 0, 0, end))
    put("top", depth_in_load(top, level))
    put("end", depth_in_load(end, level))
