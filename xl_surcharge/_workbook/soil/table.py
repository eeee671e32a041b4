"""The working of the table of pressures. Earth and water are read off between the diagram's corners."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..._core.soil import cautions
from ..._formulas.expression import Expr, call, count_where
from .. import names
from ..side import Columns, Side
from .cells import in_row, numbered, whole
from .computed import Source
from .corners import Corners
from .depths import Depths, add_depths
from .loads import Loads

# The loads' own steps are left out of a table in which they would leave fewer evenly spaced rows.
_LEAST_EVEN_ROWS = 8


class SoilTable(NamedTuple):
    """Formulas for any one row. `pressures` has a cell for each part. `soil_K` is `understated_K`'s range."""

    depths: Depths
    layer: Expr
    stress: Expr
    vertical: Expr
    pressures: tuple[Expr, Expr, Expr, Expr]
    soil_K: Expr


def add_table(
    side: Side, rows: int, corners: Corners, loads: Loads, source: Source, bottom: Expr
) -> SoilTable:
    load_steps, spacing = _fit(side, rows, corners, loads, bottom)
    table = side.table("Each row of the table", rows)
    at_corners = corners.all(corners.depths.depth)
    plain, steps = [at_corners], [*corners.steps, load_steps]
    if source.table:
        plain.append(source.table.all("depth"))
        steps.append(source.table.all("step"))
    depths = add_depths(table, plain, steps, bottom, spacing)
    at_corner, between = _reading_off(depths, corners.depths.table, corners.depths.depth, "corner")

    table.add("h", call("IF", depths.is_step == 1, depths.near, depths.depth))
    design = loads.design_at(table)
    computed = call("NA")
    if source.table:
        _, between_values = _reading_off(depths, source.table, source.table.here("h"), "computed value")
        computed = call("IF", source.is_stale, computed, between_values(source.table.here("pressure")))
    geo4 = call("IF", source.is_live, at_corner(corners.surcharge), computed)
    earth = table.add("earth", between(corners.earth))
    water = table.add("water", between(corners.water))
    surcharge = table.add("surcharge", call("IF", source.is_geo4, geo4, design))
    total = table.add("total", earth + water + surcharge)
    load, by_own_K = (loads.at(column, depths.near) for column in ("Q", "by its own K"))
    soil_K = table.add(
        "soil's K, if more", cautions.understated_K(load, by_own_K, at_corner(corners.surface_K))
    )
    return SoilTable(
        depths,
        at_corner(corners.layer),
        between(corners.stress),
        between(corners.vertical),
        (earth, water, surcharge, total),
        whole(table, soil_K),
    )


def _fit(side: Side, rows: int, corners: Corners, loads: Loads, bottom: Expr) -> tuple[Expr, Expr]:
    """The range of the loads' steps that the table shows, and its spacing: the job's, or a multiple."""
    steps = numbered(side, "The loads' steps, each once", loads.step_count)
    number = steps.here("number")
    depth = steps.add("depth", call("INDEX", loads.steps, number))
    is_new = call("MATCH", depth, steps.all("depth"), 0) == number
    steps.add("rows", call("IF", call("AND", is_new, depth > 0, depth < bottom), 2, 0))
    free = side.add(
        "Rows that no corner takes", rows - count_where(corners.all(corners.depths.depth) < bottom) - 1
    )
    wanted = side.add("Evenly spaced rows", -call("INT", 1e-9 - bottom / names.STEP))
    of_steps = call("SUM", steps.all("rows"))
    fit = side.add("The loads' steps fit", free - of_steps >= np.minimum(wanted, _LEAST_EVEN_ROWS))
    steps.add("if they fit", call("IF", fit, depth, 0))
    left = np.maximum(free - call("IF", fit, of_steps, 0), 1)
    return steps.all("if they fit"), side.add("Spacing", names.STEP * (call("INT", (wanted - 1) / left) + 1))


def _reading_off(
    depths: Depths, known: Columns, known_depth: Expr, noun: str
) -> tuple[Callable[[Expr], Expr], Callable[[Expr], Expr]]:
    """For a cell of `known`: its value in the row above each of the depths, and its value at that depth."""
    add = depths.table.add
    all_known = whole(known, known_depth)
    # Where the last rows repeat the bottom, the stretch that leads to it is the last.
    above_bottom = count_where(all_known < call("MAX", all_known))
    before = add(f"{noun} before", call("MIN", count_where(all_known <= depths.near), above_bottom))
    upper, lower = (in_row(known, known_depth, before + offset) for offset in (0, 1))
    share = add(f"share of the way to the next {noun}", (depths.depth - upper) / (lower - upper))
    return (
        lambda cell: in_row(known, cell, before),
        lambda cell: (1 - share) * in_row(known, cell, before) + share * in_row(known, cell, before + 1),
    )
