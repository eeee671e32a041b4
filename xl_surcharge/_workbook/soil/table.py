"""The working of the table of pressures. Earth and water are read off between the diagram's corners."""

from typing import NamedTuple

from ..._core.soil import cautions
from ..._formulas.expression import Expr, call
from .. import names
from ..loads.at_depths import Loads, add_design
from ..side import Side
from .cells import count_where, whole
from .computed import Computed
from .corners import Corners
from .depths import Depths, add_depths
from .loads import SurfaceLoads


class Table(NamedTuple):
    """Formulas for any one row. `pressures` has a cell for each part. `soil_K` is `understated_K`'s range."""

    depths: Depths
    layer: Expr
    stress: Expr
    vertical: Expr
    pressures: tuple[Expr, Expr, Expr, Expr]
    soil_K: Expr


def add_table(
    side: Side,
    rows: int,
    corners: Corners,
    copied: Loads,
    loads: SurfaceLoads,
    computed: Computed,
    bottom: Expr,
) -> Table:
    table = side.table("Each row of the table", rows)
    at_corners = corners.all(corners.depths.depth)
    steps = [corners.steps, loads.steps, *([computed.table.all("step")] if computed.table else [])]
    depths = add_depths(table, [at_corners, names.DEPTHS], steps, bottom)
    before = table.add(
        "corner before", call("MIN", count_where(at_corners <= depths.near), corners.depths.table.count - 1)
    )

    def at_corner(cell: Expr, offset: int = 0) -> Expr:
        return call("INDEX", corners.all(cell), before + offset)

    upper, lower = (at_corner(corners.depths.depth, offset) for offset in (0, 1))
    share = table.add("share of the way to the next", (depths.depth - upper) / (lower - upper))

    def between(cell: Expr) -> Expr:
        return (1 - share) * at_corner(cell) + share * at_corner(cell, 1)  # type: ignore[no-any-return]

    table.add("h", call("IF", depths.is_step == 1, depths.near, depths.depth))
    add_design(table, copied)
    geo4 = call("IF", computed.is_needed, computed.pressure(depths.depth), at_corner(corners.surcharge))
    earth = table.add("earth", between(corners.earth))
    water = table.add("water", between(corners.water))
    surcharge = table.add("surcharge", call("IF", loads.is_geo4, geo4, table.here("design")))
    total = table.add("total", earth + water + surcharge)
    load, by_own_K = (loads.at(column, depths.near) for column in ("Q", "by its own K"))
    soil_K = table.add(
        "soil's K, if more", cautions.understated_K(load, by_own_K, at_corner(corners.surface_K))
    )
    # A fluid pressure with no Gamma has no σz.
    has_stress = side.add("There is a stress", call("MAX", corners.all(corners.stress)) > 0)
    pressures = (earth, water, surcharge, total)
    return Table(
        depths,
        at_corner(corners.layer),
        call("IF", has_stress, between(corners.stress), "-"),
        between(corners.vertical),
        pressures,
        whole(table, soil_K),
    )
