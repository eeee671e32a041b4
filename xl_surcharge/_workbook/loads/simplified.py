"""The simplified diagram as cells, by the steps of the core's `simplified`."""

from typing import NamedTuple

import numpy as np

from ..._core import simplified
from ..._core.algebra import Value
from ..._core.simplified import BESIDE, MOST_POINTS
from ..._formulas.expression import Expr, call, count_where
from .. import names
from ..side import Columns, Side, above
from .worked import Worked

_SAME_DEPTH = 1e-8


class SimplifiedCells(NamedTuple):
    """The simplified diagram's depth and pressure. Rows of `points` past the `used` repeat the last."""

    points: Columns
    used: Expr
    force: Expr
    base_moment: Expr


def simplify(worked: Worked) -> SimplifiedCells:
    side = worked.side
    depths, jumps = _corner_depths(worked)
    corners = side.table("The simplified diagram's corners", MOST_POINTS)
    corners.add_values("number", range(1, MOST_POINTS + 1))
    depth = corners.add("depth", call("SMALL", depths, corners.here("number")))
    is_jump = call("OR", *(depth == jump for jump in jumps))
    corners.add("is a jump", is_jump & (depth < names.BOTTOM))
    _add_lines(worked, corners)
    return _as_points(side, corners)


def _corner_depths(worked: Worked) -> tuple[Expr, list[Expr]]:
    """A range of the depths, in no order, and the jumps among them. One that is not taken is the bottom."""
    side = worked.side
    parts = worked.parts
    peak = worked.peak
    ranked = _rank_steps(worked)
    jumps = [
        side.add("A jump", call("IF", share > simplified.LEAST_JUMP, depth, names.BOTTOM))
        for depth, share in ranked[: simplified.MOST_JUMPS]
    ]
    summit = side.add("The peak's depth, rounded", simplified.typed_depth(peak.depth))
    is_clear = call("AND", *((abs(peak.depth - jump) > 0.01) | (jump == names.BOTTOM) for jump in jumps))
    above_summit = parts.all("is a step") * (parts.all("top") < summit) * parts.all("top")
    foot = side.add("The last step above it", call("SUMPRODUCT", call("MAX", above_summit)))
    offers = [summit, np.round(foot + 1e-6, 2), simplified.typed_depth((foot + summit) / 2)]
    offers = [call("IF", is_clear, offer, names.BOTTOM) for offer in offers]
    offers += [np.round(depth + 1e-6, 2) for depth, _ in ranked]

    rounds = MOST_POINTS - 2
    fixed = [0, names.BOTTOM, *jumps]
    table = side.table("The depths that are offered for a corner", len(fixed) + len(offers) + rounds)
    table.reserve("offered")
    table.add_values("taken", fixed)
    jump_count = side.add("Jumps", sum(call("IF", jump < names.BOTTOM, 1, 0) for jump in jumps))
    width = side.add("The peak's width", simplified.peak_width(names.RESULTANT, peak.pressure))
    gaps = side.table("The gaps between the corners so far", MOST_POINTS - 1)
    gaps.add_values("number", range(1, MOST_POINTS))
    for row in range(len(fixed), table.count):
        taken = table.part("taken", 0, row)
        offer = offers.pop(0) if offers else _neediest(gaps, row, taken, summit, width)
        offer = table.put("offered", row, offer)
        is_apart = count_where(abs(taken - offer) <= 0.005) == 0
        points = count_where(taken < names.BOTTOM) + 1 + jump_count
        is_taken = call("AND", is_apart, offer < names.BOTTOM, points < MOST_POINTS)
        table.put("taken", row, call("IF", is_taken, offer, names.BOTTOM))
    return table.all("taken"), jumps


def _rank_steps(worked: Worked) -> list[tuple[Expr, Expr]]:
    """The depth of each of the greatest steps, or the bottom, and its size as a share of the peak."""
    side = worked.side
    parts = worked.parts
    top = parts.here("top")
    of_loads = call("SUMPRODUCT", (abs(worked.steps - top) < _SAME_DEPTH) * worked.rows.all("acts")) > 0
    is_step = call(
        "AND", top > 0, top < names.BOTTOM, of_loads | (abs(top - worked.floor.depth) < _SAME_DEPTH)
    )
    is_step = parts.add("is a step", call("IF", is_step, 1, 0))
    design = worked.grid.all("design")
    change = call("INDEX", design, parts.here("first row")) - call(
        "INDEX", design, parts.here("first row") - 1
    )
    share = np.round(abs(change) / np.maximum(worked.peak.pressure, 1e-300), 4)
    share = parts.add("share of the peak", call("IF", is_step == 1, share, -1))
    # The shallower wins a tie.
    parts.add("rank", top / names.BOTTOM * 1e-6 - share)
    ranks = parts.all("rank")
    found = []
    for rank in range(1, simplified.MOST_STEPS + 1):
        row = side.add(f"Row of step {rank}", call("MATCH", call("SMALL", ranks, rank), ranks, 0))
        size = call("INDEX", parts.all("share of the peak"), row)
        found.append(
            (
                side.add(
                    "Its depth", call("IF", size < 0, names.BOTTOM, call("INDEX", parts.all("top"), row))
                ),
                size,
            )
        )
    return found


def _neediest(gaps: Columns, row: int, taken: Expr, summit: Expr, width: Expr) -> Expr:
    upper = gaps.add(f"upper {row}", call("SMALL", taken, gaps.here("number")))
    lower = gaps.add(f"lower {row}", call("SMALL", taken, gaps.here("number") + 1))
    need, depth = simplified.next_point(upper, lower, summit, width)
    gaps.add(f"need {row}", need)
    gaps.add(f"depth {row}", depth)
    needs = gaps.all(f"need {row}")
    return call("INDEX", gaps.all(f"depth {row}"), call("MATCH", call("MAX", needs), needs, 0))


def _add_lines(worked: Worked, corners: Columns) -> None:
    """Adds the pressures at the start and the end of the line that runs down from each corner."""
    side = worked.side
    depth = corners.here("depth")
    beside = side.table("The design pressure above, at and below each corner", 3 * MOST_POINTS)
    places = (
        corners.at("depth", row) + shift for shift in (-BESIDE, 0, BESIDE) for row in range(MOST_POINTS)
    )
    beside.add_values("depth", list(places))
    h = beside.here("depth")
    beside.add("h", call("IF", h < 0, BESIDE, call("IF", h > names.BOTTOM, names.BOTTOM - BESIDE, h)))
    worked.add_design(beside)
    over, at, under = (
        corners.add(
            label,
            call("INDEX", beside.part("design", place * MOST_POINTS, MOST_POINTS), corners.here("number")),
        )
        for place, label in enumerate(("above", "at", "below"))
    )
    corners.add("arriving", call("IF", over >= under, np.maximum(over, at), over))
    start = corners.add("leaving", call("IF", under >= over, np.maximum(under, at), under))
    lower = corners.add("next depth", _of_next(corners, "depth"))
    end = corners.add("arriving there", _of_next(corners, "arriving"))
    slope = corners.add("slope", call("IF", lower > depth, (end - start) / (lower - depth), 0))

    def excess_at(h: Value, pressure: Value) -> Value:
        return (h > depth + 2 * BESIDE) * (h < lower - 2 * BESIDE) * (pressure - start - slope * (h - depth))

    on_grid = call("SUMPRODUCT", call("MAX", excess_at(worked.grid.all("h"), worked.grid.all("design"))))
    excess = corners.add("excess", call("MAX", on_grid, excess_at(worked.peak.depth, worked.peak.pressure)))
    mean = side.add("The mean pressure", names.RESULTANT / names.BOTTOM)
    for label, pressure in (("start", start), ("end", end)):
        corners.add(label, simplified.typed_pressure(simplified.raised(pressure, excess, mean), mean))


def _of_next(table: Columns, label: str) -> Expr:
    return call("INDEX", table.all(label), np.minimum(table.here("number") + 1, table.count))


def _as_points(side: Side, corners: Columns) -> SimplifiedCells:
    """The diagram's points, from its corners. A jump gives two, and a corner in a level stretch none."""
    depth, start, is_jump = map(corners.here, ("depth", "start", "is a jump"))
    is_last = depth >= names.BOTTOM
    ended = corners.add_running("end of the line above", start, above(corners.here("end")))
    first = corners.add("first pressure", call("IF", is_jump | is_last, ended, np.maximum(ended, start)))
    last = corners.add("last pressure", call("IF", is_jump, start, first))
    is_level = call(
        "AND", ~is_last, above(last) == first, first == last, last == _of_next(corners, "first pressure")
    )
    count = call(
        "IF", above(depth) >= names.BOTTOM, 0, call("IF", is_level, 0, 1) + call("IF", is_jump, 1, 0)
    )
    corners.add_running("points so far", 1, Expr("{last}") + count)
    so_far = corners.all("points so far")
    used = corners.at("points so far", corners.count - 1)

    points = side.table("The simplified diagram", MOST_POINTS)
    points.add_values("number", range(1, MOST_POINTS + 1))
    number = np.minimum(points.here("number"), used)
    corner = points.add("corner", 1 + count_where(so_far < number))

    def of_corner(label: str) -> Expr:
        return call("INDEX", corners.all(label), corner)

    h = points.add("depth", of_corner("depth"))
    is_second = of_corner("points so far") == number
    p = points.add("pressure", call("IF", is_second, of_corner("last pressure"), of_corner("first pressure")))
    points.add_running("force", 0, (h - above(h)) * (p + above(p)) / 2)

    upper, lower = (np.minimum(each, names.HEIGHT) for each in (above(h), h))
    cut = above(p) + (p - above(p)) * (lower - upper) / (h - above(h))
    arms = names.HEIGHT - upper, names.HEIGHT - lower
    moment = (lower - upper) / 6 * (above(p) * (2 * arms[0] + arms[1]) + cut * (arms[0] + 2 * arms[1]))
    points.add_running("moment", 0, call("IF", h > above(h), moment, 0))
    return SimplifiedCells(points, used, call("SUM", points.all("force")), call("SUM", points.all("moment")))
