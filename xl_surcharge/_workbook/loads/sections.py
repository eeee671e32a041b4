"""The design force at other sections along the wall.

It is an estimate: the loads' force is in closed form, but what the rules add is summed over a few depths.
"""

from typing import NamedTuple

import numpy as np

from ..._core.algebra import Value
from ..._core.units import Units
from ..._formulas.expression import Expr, call
from .. import names
from ..side import Columns, Side
from .at_depths import Loads, add_by_load, copy_loads
from .checked import Checked

EVEN_SECTIONS = 13
DEPTHS = 9
# Shares of the wall's height. If the section checked is not even a summit, one of these shows it.
_BESIDE_SECTION = (-0.1, 0.1)


class Sections(NamedTuple):
    """`table` has the columns section and force, and starts with the even sections.

    `pressures` has the columns h and sum, for one section after another. `is_partial` holds when some
    sections that face a load are not tried.
    """

    table: Columns
    pressures: Columns
    is_partial: Expr


def try_sections(side: Side, checked: Checked, units: Units) -> Sections:
    sections, is_partial = _list_sections(side, checked)
    depths = _list_depths(side, checked)
    steady = copy_loads(
        side,
        checked,
        units,
        "The loads that are the same at every section",
        only=lambda kind: not kind.varies_along_wall,
    )
    varying = copy_loads(
        side, checked, units, "The loads that vary", only=lambda kind: kind.varies_along_wall
    )
    floor = checked.floor

    of_steady = add_by_load(depths, steady, "pressure")
    depths.add("sum", of_steady.pressing())
    depths.add("traffic", of_steady.pressing(steady.traffic))
    table = side.table("The pressures at each section", sections.count * DEPTHS)
    places = [(section, depth) for section in range(sections.count) for depth in range(DEPTHS)]
    table.add_values("section", [sections.at("section", section) for section, _ in places])
    table.add_values("h", [depths.at("h", depth) for _, depth in places])
    of_varying = add_by_load(table, varying, "pressure")
    for label in ("sum", "short"):
        table.reserve(label)
    for row, (_, depth) in enumerate(places):
        total = table.put("sum", row, table.of_row(depths.at("sum", depth) + of_varying.pressing(), row))
        traffic = table.of_row(depths.at("traffic", depth) + of_varying.pressing(varying.traffic), row)
        table.put("short", row, np.maximum(floor.pressure - call("IF", floor.on_traffic, traffic, total), 0))

    ends = side.table("Their force, down to the top and to the bottom", 2)
    ends.add_values("h", [0, names.BOTTOM])
    ends.add("counted", _counted_force(ends, steady))
    sections.add("h", names.BOTTOM)
    sections.add("to the bottom", _counted_force(sections, varying))
    tops = side.table("The force that falls above the wall, at each section", sections.count)
    tops.add_values("section", [sections.at("section", index) for index in range(sections.count)])
    tops.add_values("h", [0] * sections.count)
    tops.add("lost", _counted_force(tops, varying))
    sections.add_values("lost", [tops.at("lost", index) for index in range(sections.count)])
    on_wall = sections.here("to the bottom") - sections.here("lost")
    counted = sections.add("counted", on_wall + ends.at("counted", 1) - ends.at("counted", 0))
    added = []
    for start in range(0, table.count, DEPTHS):
        by_floor = call("SUMPRODUCT", table.part("short", start, DEPTHS), depths.all("under the floor"))
        # The closed forms count tension, which is put back here.
        block = of_varying.block(start, DEPTHS)
        tension = call("SUMPRODUCT", (block < 0) * block * depths.all("height"))
        added.append(call("IF", floor.replaces, floor.pressure * names.BOTTOM, by_floor) - tension)
    sections.add_values("added", added)
    estimate = sections.add("estimate", counted + sections.here("added"))
    # Most of the estimate's error is the same at the section checked, whose force is known.
    sections.add("force", estimate - sections.at("estimate", sections.count - 1) + names.RESULTANT)
    return Sections(sections, table, is_partial)


def _counted_force(table: Columns, loads: Loads) -> Expr:
    forces = add_by_load(table, loads, "force").in_row
    return call("SUMPRODUCT", forces * (1 - loads.floor.replaces * loads.traffic))


def _list_sections(side: Side, checked: Checked) -> tuple[Columns, Expr]:
    """Even sections, those that face a load, those beside the one checked, and last that one."""
    rows, layout = checked.rows, checked.layout
    varies = rows.here("varies") == 1
    Y = rows.here("Y")
    half = rows.here("half_length")
    for label, value in (("center", Y), ("first Y", Y - half), ("last Y", Y + half)):
        rows.add(label, call("IF", varies, value, ""))
    is_first = call("MATCH", Y, rows.all("center"), 0) == rows.here("number")
    rows.add("center, once each", call("IF", varies, call("IF", is_first, Y, ""), ""))
    centers = rows.all("center, once each")
    count = side.add("Sections that face a load", call("COUNT", centers))

    first = side.add("First Y", call("MIN", rows.all("first Y"), names.SECTION))
    last = side.add("Last Y", call("MAX", rows.all("last Y"), names.SECTION))
    spacing = _rounded_up(side, (last - first + names.HEIGHT) / (EVEN_SECTIONS - 2))
    middle = side.add("Middle", call("ROUND", (first + last) / 2 / spacing, 0) * spacing)
    ys = [middle + (index - EVEN_SECTIONS // 2) * spacing for index in range(EVEN_SECTIONS)]
    for rank in range(1, layout.sections + 1):
        ys.append(call("IF", count < rank, names.SECTION, call("SMALL", centers, rank)))
    ys.append(side.add("The worst section when the package was written", layout.searches[0].section))
    ys += [names.SECTION + share * names.HEIGHT for share in (*_BESIDE_SECTION, 0)]
    table = side.table("The sections that are tried", len(ys))
    table.add_values("section", ys)
    return table, count > layout.sections


def _rounded_up(side: Side, length: Value) -> Expr:
    """To two figures."""
    least = side.add("Spacing of the even sections, at least", length)
    power = side.add("Its second figure", 10 ** (np.floor(call("LOG10", least)) - 1))
    return side.add("Spacing", -np.floor(-least / power) * power)


def _list_depths(side: Side, checked: Checked) -> Columns:
    """They crowd toward the top, where the minimum most often governs."""
    depths = side.table("The depths at each section, and the heights that they stand for", DEPTHS)
    depths.add_values("h", [names.BOTTOM * (index / (DEPTHS - 1)) ** 2 for index in range(DEPTHS)])
    middles = [(depths.at("h", index) + depths.at("h", index + 1)) / 2 for index in range(DEPTHS - 1)]
    depths.add_values("from", [0, *middles])
    depths.add_values("to", [*middles, names.BOTTOM])
    upper = depths.here("from")
    lower = depths.here("to")
    depths.add("height", lower - upper)
    depths.add("under the floor", np.maximum(np.minimum(lower, checked.floor.depth) - upper, 0))
    return depths
