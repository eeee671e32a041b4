"""The loads as the soil pages see them. Nothing else of the soil knows how the loads are worked out."""

from collections.abc import Callable
from typing import NamedTuple

from ..._formulas.expression import Expr, call
from ..loads.worked import Worked
from ..side import Columns, Side
from ..watch import Watched


class Loads(NamedTuple):
    """`table` has a row for each row of the load table, in which a load that does not act counts as 0.

    `steps` is the range of the `step_count` depths at which the design pressure may jump, and of zeros.
    `design_at` takes a table with the column h, and gives the design pressure in any one of its rows.
    `count_on_top` counts the loads at the level of the wall's top whose near and far edges pass a test.
    """

    table: Columns
    steps: Expr
    step_count: int
    design_at: Callable[[Columns], Expr]
    floor_at: Callable[[Expr], Expr]
    floor_depth: Expr
    inputs: list[Watched]
    is_envelope: Expr
    count_on_top: Callable[[Callable[[Expr, Expr], Expr]], Expr]

    def how_many(self, column: str) -> Expr:
        """The column is one of the counts of `cautions.JobFacts`, or surface_loads."""
        return call("SUM", self.table.all(column))

    def at(self, column: str, near: Expr) -> Expr:
        """The sum of Q, traffic or "by its own K" over the uniform loads that act at a depth, with Factor."""
        return call("SUMPRODUCT", (self.table.all("Depth") <= near) * self.table.all(column))


def list_loads(side: Side, worked: Worked) -> Loads:
    rows = worked.rows
    acts = rows.here("acts")
    is_uniform, is_lateral, is_surcharge = (
        acts * worked.loads.attribute(name) for name in ("is_surface", "is_lateral", "is_surcharge")
    )
    factored = is_uniform * rows.here("Factor") * rows.here("Q")
    is_passing = (rows.here("traffic") == 1) | (rows.here("Factor") > 1)
    columns = {
        "Depth": is_uniform * rows.here("Depth"),
        "Q": factored,
        "traffic": factored * rows.here("traffic"),
        "by its own K": factored * rows.here("K"),
        "loads": acts,
        "surface_loads": is_uniform,
        "finite_loads": acts - is_uniform,
        "wedge_loads": acts - is_uniform - is_lateral,
        "loads_not_above_wall": is_surcharge * (rows.here("Depth") >= 0),
        "factored_or_traffic_surface_loads": is_uniform * is_passing,
    }
    table = side.table("The loads, and the uniform ones with their Factor", rows.count)
    for label, value in columns.items():
        table.add_values(label, [rows.of_row(value, index) for index in range(rows.count)])

    depths = [
        worked.floor.depth,
        *(
            rows.at(label, row) * rows.at("acts", row)
            for label in ("Depth", "ends_at")
            for row in range(rows.count)
        ),
    ]
    steps = side.table("Depths at which the surcharge steps", len(depths)).add_values("depth", depths)

    def count_on_top(test: Callable[[Expr, Expr], Expr]) -> Expr:
        is_on_top = (acts - is_lateral == 1) & (rows.here("Depth") == 0)
        found = call("IF", call("IF", is_on_top, test(rows.here("near"), rows.here("far")), False), 1, 0)
        return call("SUM", table.add_values("counts", [rows.of_row(found, row) for row in range(rows.count)]))

    return Loads(
        table,
        steps,
        len(depths),
        worked.design_at,
        worked.floor.at,
        worked.floor.depth,
        worked.inputs,
        worked.is_envelope,
        count_on_top,
    )
