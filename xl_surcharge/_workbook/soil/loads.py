"""The loads as the soil pages see them: the uniform ones, and the depths at which any makes a step."""

from typing import NamedTuple

from ..._core.loads import LOAD_TYPES
from ..._core.soil import cautions
from ..._core.soil.model import Settings
from ..._core.soil.side import is_front, is_resistance
from ..._core.soil.surcharge import is_surface
from ..._formulas.expression import Expr, call
from .. import names
from ..loads.checked import Checked
from ..side import Columns, Side
from .cells import count_where

_SURFACE = next(kind.key for kind in LOAD_TYPES if is_surface(kind))


class SurfaceLoads(NamedTuple):
    """`is_geo4` holds where the surcharge is GEO4's, and `is_acting` where the loads then count too."""

    table: Columns
    steps: Expr
    step_count: int
    uniform_count: Expr
    finite_count: Expr
    is_geo4: Expr
    is_acting: Expr
    checked: Checked

    def at(self, column: str, near: Expr) -> Expr:
        """The sum of Q, traffic or "by its own K" over the uniform loads that act at a depth, with Factor."""
        return call("SUMPRODUCT", (self.table.all("Depth") <= near) * self.table.all(column))


def list_loads(side: Side, checked: Checked, settings: Settings) -> SurfaceLoads:
    rows = checked.rows
    is_uniform = rows.here("type") == _SURFACE
    factored = call("IF", is_uniform, rows.here("Factor") * rows.here("Q"), 0)
    columns = {
        "Depth": rows.here("Depth"),
        "Q": factored,
        "traffic": factored * rows.here("traffic"),
        "by its own K": factored * rows.here("K"),
    }
    table = side.table("The uniform loads, with their Factor", rows.count)
    for label, value in columns.items():
        table.add_values(label, [rows.of_row(value, index) for index in range(rows.count)])

    depths = [
        call("IF", is_resistance(settings), 0, checked.floor.depth),
        *(rows.at("Depth", index) * rows.at("acts", index) for index in range(rows.count)),
        *(end * rows.at("acts", index) for index, end in enumerate(checked.ends)),
    ]
    steps = side.table("Depths at which the surcharge steps", len(depths)).add_values("depth", depths)
    count = side.add("Uniform loads", call("COUNTIF", rows.all("type"), _SURFACE))
    finite_count = side.add("Other loads", count_where(rows.all("type") != "") - count)
    is_geo4 = side.add("The surcharge is GEO4's", cautions.uses_geo4(settings))
    is_acting = side.add("GEO4's method takes the loads", is_geo4 & ~is_front(settings))
    return SurfaceLoads(table, steps, len(depths), count, finite_count, is_geo4, is_acting, checked)


def facts_of_job(side: Side, loads: SurfaceLoads, soil_K: Expr, surcharge_force: Expr) -> cautions.JobFacts:
    rows = loads.checked.rows
    kind = rows.all("type")
    is_passing = (rows.all("traffic") == 1) | (rows.all("Factor") > 1)
    return cautions.JobFacts(
        height=names.HEIGHT,
        last_depth=names.BOTTOM,
        wall=names.WALL_SHARE,
        loads=loads.uniform_count + loads.finite_count,
        finite_loads=loads.finite_count,
        loads_not_above_wall=side.add(
            "Loads not above the wall", call("SUMPRODUCT", (kind != "") * (rows.all("Depth") >= 0))
        ),
        factored_or_traffic_surface_loads=side.add(
            "Uniform loads that are factored or traffic", call("SUMPRODUCT", (kind == _SURFACE) * is_passing)
        ),
        soil_K=side.add("Soil's K, where a load's is less", soil_K),
        surcharge_force=side.add("The surcharge's force", surcharge_force),
        design_force=names.RESULTANT,
    )
