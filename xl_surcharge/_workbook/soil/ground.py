"""The ground's points, and the search over trial planes under them, as cells and as printed working."""

from typing import Any, NamedTuple

import numpy as np

from ..._core.algebra import Value
from ..._core.soil import ground
from ..._core.soil.ground import Stretch, Trial
from ..._core.soil.model import GroundPoint
from ..._core.soil.profile import SAME_DEPTH
from ..._core.units import Units
from ..._formulas.expression import Expr, call, count_where, sentence
from .. import names
from ..side import Columns, Side, above
from .cells import in_row, whole
from .depths import Depths
from .layers import Layers, if_sound
from .printing import PrintedLine, heading, notes, prose
from .steps import StepCells, cells_of
from .symbols import with_unit

_METHOD = "By trial wedge, which is not GEO4's: no cohesion, and the least φ and δ down to each depth."
_SYMBOLS = (
    "Below, P1 and P2 are the greatest thrusts at h1 and h2, which are halfway to the next corners "
    "of the diagram, and Pl1 and Pl2 those under level ground. A fall takes off at most σf."
)


class Shape(NamedTuple):
    """`points` has a row for each straight piece, which runs from its start to its Distance and Rise."""

    points: Columns
    is_given: Expr

    def or_zero(self, value: Any) -> Expr:
        """Blank ground then costs an edit next to nothing."""
        return call("IF", self.is_given, value, 0)

    def rise_at(self, x: Value) -> Expr:
        start, end, slope = map(self.points.all, ("start", "Distance", "slope"))
        return call("ROUND", call("SUMPRODUCT", ground.rise_along(start, end, slope, x)), 8)

    def dips_below(self, depth: Value) -> tuple[Expr, Expr]:
        """The distance at which the ground first falls below a depth, and that at which it last comes up."""
        start, before, after, slope = map(self.points.all, ("start", "rise there", "Rise", "slope"))
        x = start - (depth + before) / (slope + (slope == 0) * 1e-9)
        falls = (slope < 0) * (before >= -depth) * (after < -depth)
        rises = (slope > 0) * (before < -depth) * (after >= -depth)
        return ground.FARTHEST - _most(falls * (ground.FARTHEST - x)), _most(rises * x)


class Search(NamedTuple):
    """`plane` is the critical one from the depth `base`, and `slip` its angle."""

    trials: Columns
    base: Expr
    plane: Trial
    slip: Expr
    lines: list[PrintedLine]

    def is_off_level(self, near: Expr, far: Expr) -> Expr:
        """0 if not."""
        nearer, trials = _in_pairs(self.trials)
        far = call("IF", call("ISNUMBER", far), far, ground.FARTHEST)
        return call("SUMPRODUCT", ground.is_off_level(nearer, trials, near, far))


def add_shape(side: Side, points: Columns) -> Shape:
    point = GroundPoint(*map(points.here, GroundPoint._fields))
    before = GroundPoint(*map(points.add_running, ("start", "rise there"), (0, 0), map(above, point)))
    points.add("slope", call("IF", points.here("is filled") == 1, ground.slope(before, point), 0))
    return Shape(points, side.add("The ground has points", call("SUM", points.all("is filled")) > 0))


def add_search(
    side: Side,
    units: Units,
    shape: Shape,
    layers: Layers,
    work: StepCells,
    row: tuple[Depths, Expr, Expr, Expr],
) -> tuple[Value, Value, Search]:
    """What the ground adds in any one row of the diagram's corners, with that row's δ, and the search.

    `row` is the corners' depths, and the cells of the layer's number, σz and the pressure under level ground.
    """
    depths, layer, stress, level = row
    table, depth, design = depths.table, depths.depth, layers.design

    def add(label: str, value: Any) -> Expr:
        return table.add(label, shape.or_zero(value))

    following = np.minimum(table.here("number") + 1, table.count)
    height = add("height to the next corner", in_row(table, depth, following) - depth)
    gamma = add("γ on it", call("IF", height > 0, (in_row(table, stress, following) - stress) / height, 0))
    before = Stretch(above(gamma), above(depth), above(stress), Expr("{last}"))
    stretch = Stretch(gamma, depth, stress, table.add_running("∫σz", 0, shape.or_zero(before.area_to(depth))))
    trials = _add_trials(side, shape, layers.top_gamma, table, stretch)

    own = (design.phi, design.delta)
    so_far = (
        layers.table.add_running("least so far", each, call("MIN", Expr("{last}"), each)) for each in own
    )
    phi, delta, c, own_phi, own_delta = (
        add("of the layer", in_row(layers.table, each, layer)) for each in (*so_far, design.c, *own)
    )
    h2 = add("h2", depth + height / 2)
    area = add("∫σz at h2", stretch.area_to(h2))
    h1 = table.add_running("h1", 0, above(h2))
    # The search is slow, so a row takes over the thrusts of the one above if it can.
    is_alike = (phi == above(phi)) & (delta == above(delta))
    at_ends = (_greatest(trials, *end, phi, delta) for end in ((h1, above(area)), (h2, area)))
    thrusts = []
    for name, upper, lower in zip(("P", "Pl"), *at_ends, strict=True):
        lower = add(f"{name}2", call("IF", h2 > h1, lower, 0))
        upper = table.add_running(f"{name}1", 0, shape.or_zero(call("IF", is_alike, above(lower), upper)))
        thrusts.append((work.take(f"{name}1", upper), work.take(f"{name}2", lower)))
    real, if_level = thrusts

    settings = layers.ground.settings
    relief = add("σf", ground.most_relief(settings, level, c, (phi, delta), (own_phi, own_delta)))
    span = work.take("h2", h2) - work.take("h1", h1)
    added = ground.added_pressure(work.take_all(settings), span, real, if_level, work.take("σf", relief))

    at_base = count_where(whole(table, depth) < names.HEIGHT - 2 * SAME_DEPTH) + 1
    at_base = side.add("Corner at the base", shape.or_zero(np.minimum(at_base, table.count)))
    given = [
        side.add("Its value", shape.or_zero(in_row(table, each, at_base)))
        for each in (depth, stretch.area, phi, delta)
    ]
    return added, work.take("δ", own_delta), _add_critical_plane(side, units, shape, trials, given)


def _add_trials(side: Side, shape: Shape, top_gamma: Expr, corners: Columns, stretch: Stretch) -> Columns:
    """It has a column for each field of `Trial`. `stretch` holds cells of any one row of `corners`."""
    trials = side.table("Where each trial plane leaves the ground", ground.TRIALS)
    points = GroundPoint(*map(shape.points.all, GroundPoint._fields))
    last = Expr("{last}")

    def add(label: str, value: Any) -> Expr:
        return trials.add(label, shape.or_zero(value))

    ahead = call("SMALL", points.Distance, count_where(points.Distance <= last) + 1)
    stop = np.minimum(call("IFERROR", ahead, ground.FARTHEST), ground.FARTHEST)
    x = trials.add_running("x", ground.NEAREST, shape.or_zero(ground.next_trial(last, stop)))
    y = add("y", shape.rise_at(x))
    add("clear_from", np.maximum(_most(ground.clearing_depth(points, x, y)), 0))
    corner = add("corner above", call("IF", y < 0, call("MATCH", -y, whole(corners, stretch.top), 1), 0))
    in_soil, in_air = Stretch(*(in_row(corners, each, corner) for each in stretch)), Stretch(top_gamma)
    add("area", call("IF", y < 0, in_soil.area_to(-y), in_air.area_to(-y)))
    stress = add("σz", call("IF", y < 0, in_soil.stress_at(-y), in_air.stress_at(-y)))
    trials.add_running("cover", 0, shape.or_zero(last + (x - above(x)) * (stress + above(stress)) / 2))
    return trials


def _in_pairs(trials: Columns) -> tuple[Trial, Trial]:
    """The ranges without the last trial, and without the first."""
    nearer, own = (
        Trial(*(trials.part(name, at, trials.count - 1) for name in Trial._fields)) for at in (0, 1)
    )
    return nearer, own


def _most(values: Expr) -> Expr:
    """SUMPRODUCT has MAX work through the ranges with no array formula."""
    return Expr(f"SUMPRODUCT(MAX({values}))")


def _greatest(trials: Columns, h: Expr, *soil: Expr) -> tuple[Expr, Expr]:
    """The thrusts under the real ground, and under level ground."""
    nearer, own = _in_pairs(trials)
    clear, grazing = map(_most, ground.candidates(nearer, own, h, *soil))
    may_graze = h < call("MAX", nearer.clear_from)
    real = call("MAX", clear, call("IF", may_graze, grazing, 0))
    return real, _most(ground.trial_thrust(Trial(own.x), h, *soil))


def _add_critical_plane(side: Side, units: Units, shape: Shape, trials: Columns, given: list[Expr]) -> Search:
    h, area, phi, delta = given

    def add(label: str, value: Any) -> Expr:
        return side.add(f"Critical plane: {label}", shape.or_zero(value))

    each = Trial(*map(trials.here, Trial._fields))
    own, grazing = ground.candidates(Trial(*map(above, each)), each, *given)
    own = trials.add("P at the base", shape.or_zero(own))
    best = trials.add_running("or if it grazes", 0, shape.or_zero(np.maximum(own, grazing)))
    share = call("IF", best > own, ground.grazing_share(Trial(*map(above, each)), each, h), 0)
    share = trials.add_running("share of the nearer", 0, share)
    number = add("trial", call("MATCH", call("MAX", whole(trials, best)), whole(trials, best), 0))
    share = add("share of the nearer", in_row(trials, share, number))
    plane = Trial._make(
        add(name, share * in_row(trials, cell, number - 1) + (1 - share) * in_row(trials, cell, number))
        for name, cell in each._asdict().items()
    )
    W = add("W", ground.weight(plane, h, area))
    level = add("P if level", _greatest(trials, *given)[1])

    steps = StepCells(side, units, only_if=shape.is_given)
    slip = ground.slip_angle(steps.take_all(plane), steps.take("h", h))
    P = ground.thrust(steps.take("W", W), slip, steps.take("φ", phi), steps.take("δ", delta))
    is_shown = side.add("The search is printed", if_sound(shape.is_given))
    cells = {"h": h, "x": plane.x, "y": plane.y, "W": W, "P": level}
    figures = [with_unit(name, cell, units) for name, cell in cells.items()]
    texts = (
        sentence(
            "From h = {} it leaves the ground at the distance x = {} and the rise y = {}.", *figures[:3]
        ),
        sentence(
            "The soil over it weighs W = {}, with buoyancy taken off. Under level ground P is {}.",
            *figures[3:],
        ),
    )
    lines = [
        heading("The ground's shape", is_shown),
        *prose(_METHOD, is_shown),
        *notes("Critical plane", texts, is_shown),
        *steps.lines((P, is_shown)),
        *prose(_SYMBOLS, is_shown),
    ]
    return Search(trials, h, plane, cells_of(slip), lines)
