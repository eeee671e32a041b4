"""The simplified diagram: a few straight lines for a wall program, nowhere below the design pressure.

Where the points stand depends only on the diagram's steps, peak and force, so that a sheet can find the same.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from . import diagram
from .algebra import Value
from .maximum import close_in
from .site import Site
from .stacks import Stacked

MOST_POINTS = 9
# So many of the greatest steps get two points, if they are over this share of the peak.
MOST_JUMPS = 2
LEAST_JUMP = 0.04
# So many steps in all get a point. The others are covered by raising the line that passes them.
MOST_STEPS = 4
# How far to each side of a depth its two pressures are taken.
BESIDE = 1e-9


class Simplified(NamedTuple):
    """The simplified diagram's points, its force, and its moment about the base. A step has two points."""

    depth: Value
    pressure: Value
    force: float
    base_moment: float


def typed_depth(depth: Value) -> Value:
    """A depth rounded to a tenth, or to a hundredth near the top. A half always goes up."""
    return np.where(depth < 1, np.round(depth + 1e-6, 2), np.round(depth + 1e-6, 1))


def peak_width(force: Value, peak: Value) -> Value:
    """About half the depth that the peak pressure would need to give the force, as a power of 2."""
    return 2 ** np.floor(np.log(np.maximum(force, 1e-9) / np.maximum(peak, 1e-9) * 0.71) / np.log(2.0))


def next_point(upper: Value, lower: Value, summit: Value, width: Value) -> tuple[Value, Value]:
    """How much the gap between two points needs another, and its depth.

    The diagram bends most near its peak, so gaps grow in proportion to their distance from it.
    """
    a = np.sqrt(np.abs(upper - summit) + width)
    b = np.sqrt(np.abs(lower - summit) + width)
    return np.round(np.abs(np.log(a / b)), 6), typed_depth((upper * b + lower * a) / (a + b))


def raised(pressure: Value, excess: Value, mean: Value) -> Value:
    """The end of a line that the design pressure passes by `excess`, with a margin for a sheet's sampling."""
    return pressure + np.where(excess > 1e-7 * mean, 1.05 * excess + 0.002 * mean, 0.0)


def typed_pressure(pressure: Value, mean: Value) -> Value:
    """Rounded up to the greatest of 0.1, 0.5, 1, 5, 10 and so on that is within 4 % of the mean pressure."""
    # The last digit keeps a round mean, such as 125, clear of the change from one unit to the next.
    most = 0.0401 * np.maximum(mean, 1e-6)
    power = 10 ** np.floor(np.log(most) / np.log(10.0))
    unit = power * np.where(most < 5 * power, 1, 5)
    return np.round(-np.floor(1e-6 - pressure / unit) * unit, 10)


def simplified(site: Site, bottom: float) -> Simplified:
    design = Stacked(site).design
    peak = diagram.peak(site, bottom)
    force = diagram.resultant(site, bottom).force
    steps = _steps(site, bottom)
    changes = design(steps + BESIDE) - design(steps - BESIDE)
    corners, jumps = _corners(steps, changes, peak, peak_width(force, peak.pressure), bottom)

    above, below = (design(np.clip(corners + side, BESIDE, bottom - BESIDE)) for side in (-BESIDE, BESIDE))
    # Loads that end and start at one depth both act there, and the higher side takes that.
    at = design(corners)
    ends = np.where(above >= below, np.maximum(above, at), above)[1:]
    starts = np.where(below >= above, np.maximum(below, at), below)[:-1]

    samples = diagram.breaks(site, bottom, ratio=1.15, even_parts=200)
    samples = np.unique(np.concatenate([samples, steps - BESIDE, steps + BESIDE]))
    lines = zip(corners[:-1], corners[1:], starts, ends, strict=True)
    excess = np.array([excess_over(design, samples, *line) for line in lines])
    mean = force / bottom
    starts, ends = (typed_pressure(raised(each, excess, mean), mean) for each in (starts, ends))

    points = [(0.0, starts[0])]
    for depth, upper, lower in zip(corners[1:-1], ends[:-1], starts[1:], strict=True):
        points += [(depth, upper), (depth, lower)] if depth in jumps else [(depth, max(upper, lower))]
    depths, pressures = np.array([*points, (bottom, ends[-1])]).T + 0.0
    is_level = np.diff(pressures) == 0
    is_needed = np.concatenate([[True], ~(is_level[:-1] & is_level[1:]), [True]])
    return _with_resultants(depths[is_needed], pressures[is_needed], float(site.height))


def _steps(site: Site, bottom: float) -> Value:
    """The depths at which a load or the minimum starts or ends."""
    depths = [depth for load in site.loads for depth in load.steps]
    found = np.unique(np.round([*depths, site.floor_depth * site.rules.floor_ends_at_Hs], 11))
    return found[(found > BESIDE) & (found < bottom - BESIDE)]


def _corners(
    steps: Value, changes: Value, peak: diagram.Peak, width: float, bottom: float
) -> tuple[Value, list[float]]:
    """The depths of the points, and those of them that get two."""
    shares = np.round(np.abs(changes) / (peak.pressure or 1.0), 4)
    ranked = np.argsort(-shares, kind="stable")[:MOST_STEPS]
    jumps = [steps[at] for at in ranked[:MOST_JUMPS] if shares[at] > LEAST_JUMP]
    corners = {0.0, bottom, *jumps}

    def add(depth: Value) -> None:
        is_apart = all(abs(depth - corner) > 0.005 for corner in corners)
        if is_apart and depth < bottom and len(corners) + len(jumps) < MOST_POINTS:
            corners.add(float(depth))

    summit = typed_depth(peak.depth)
    if all(abs(peak.depth - jump) > 0.01 for jump in jumps):
        # The pressure rises steeply from the last step above the peak.
        foot = max([0.0, *steps[steps < summit]])
        for depth in (summit, np.round(foot + 1e-6, 2), typed_depth((foot + summit) / 2)):
            add(depth)
    for at in ranked[len(jumps) :]:
        add(np.round(steps[at] + 1e-6, 2))
    for _ in range(MOST_POINTS - 2):
        depths = np.array(sorted(corners))
        needs, places = next_point(depths[:-1], depths[1:], summit, width)
        add(places[needs.argmax()])
    return np.array(sorted(corners)), jumps


def excess_over(
    design: Callable[[Value], Value], samples: Value, top: float, base: float, *ends: float
) -> float:
    """The most that a pressure stands above a straight line between two depths."""

    def over(h: Value) -> Value:
        return design(h) - np.interp(h, (top, base), ends)

    inside = samples[(samples > top + BESIDE) & (samples < base - BESIDE)]
    h = np.union1d(inside, np.linspace(top + BESIDE, base - BESIDE, 17))
    return float(close_in(over, h, over(h).argmax(keepdims=True), rounds=2)[1][0])


def _with_resultants(depths: Value, pressures: Value, height: float) -> Simplified:
    upper, lower = np.minimum(depths[:-1], height), np.minimum(depths[1:], height)
    lengths = np.diff(depths)
    first = pressures[:-1]
    last = first + np.diff(pressures) * (lower - upper) / np.where(lengths > 0, lengths, 1.0)
    arms = height - upper, height - lower
    moments = (lower - upper) / 6 * (first * (2 * arms[0] + arms[1]) + last * (arms[0] + 2 * arms[1]))
    return Simplified(depths, pressures, float(lengths @ (first + pressures[1:]) / 2), float(moments.sum()))
