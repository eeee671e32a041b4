"""What ground of any shape adds to active pressure on a vertical wall, by trial wedge.

x is the distance from the wall's face, y the rise above its top, and h the depth below it. Cohesion is
left out. A sheet runs most of these on whole ranges, where it cannot branch: hence the masks and the ABS.
"""

from typing import NamedTuple

import numpy as np

from ..algebra import Value, step
from .coefficients import active_load, cos, tan
from .model import GroundPoint, Settings
from .side import factored

# Enough to reach FARTHEST, with every point of the ground among them.
TRIALS = 300
NEAREST = 1e-9
FARTHEST = 1e6
_MOST_SLICES = 20
_TINY = 1e-12
_SAME_DEPTH = 1e-6


class Trial(NamedTuple):
    """Where a trial plane leaves the ground. With x alone, the ground is level with the top of the wall.

    `area` is `Stretch.area_to` the ground there, and `cover` the integral of σz along the ground from the
    wall. The plane stays under the ground if it starts at the depth `clear_from`, or deeper.
    """

    x: Value
    y: Value = 0.0
    area: Value = 0.0
    cover: Value = 0.0
    clear_from: Value = 0.0


class Stretch(NamedTuple):
    """From the depth `top` on, σz under level ground is straight. `area` is its integral down to `top`.

    Above the wall, depths and σz are negative.
    """

    gamma: Value
    top: Value = 0.0
    stress: Value = 0.0
    area: Value = 0.0

    def stress_at(self, h: Value) -> Value:
        return self.stress + self.gamma * (h - self.top)

    def area_to(self, h: Value) -> Value:
        return self.area + (self.stress + self.gamma * (h - self.top) / 2) * (h - self.top)


def slope(before: GroundPoint, point: GroundPoint) -> Value:
    return (point.Rise - before.Rise) / np.maximum(point.Distance - before.Distance, _TINY)


def rise_along(start: Value, end: Value, slope: Value, x: Value) -> Value:
    """What a straight piece of ground has risen by the distance x. The pieces' sum is y."""
    return slope * (np.abs(x - start) - np.abs(x - end) + end - start) / 2


def next_trial(x: Value, next_point: Value) -> Value:
    """The x of the next trial plane. Steps of 3 % miss the greatest thrust by about 0.01 %."""
    return np.minimum(x * (1.03 + x / 20_000) + 0.015, next_point)


def clearing_depth(point: GroundPoint, x: Value, y: Value) -> Value:
    """Where the line from (x, y) through a nearer point meets the wall. For any other point it is 0."""
    run = np.abs(x - point.Distance) + _TINY
    return (point.Distance < x - 1e-6) * (y * point.Distance - point.Rise * x) / run


def slip_angle(trial: Trial, h: Value) -> Value:
    return step("ϑ, the plane's angle", np.rad2deg(np.arctan((trial.y + h) / trial.x)))


def weight(trial: Trial, h: Value, area: Value) -> Value:
    """The weight of the soil over a trial plane, in level layers. `area` is `Stretch.area_to` h."""
    return trial.x * (area - trial.area) / (np.abs(trial.y + h) + _TINY) - trial.cover


def thrust(W: Value, slip: Value, phi: Value, delta: Value) -> Value:
    return step("P, horizontal thrust", W * active_load(slip, phi, delta, 0.0) * cos(delta))


def trial_thrust(trial: Trial, h: Value, area: Value, phi: Value, delta: Value) -> Value:
    """The thrust on the wall from one trial wedge. It is 0 if the plane is too flat to slide on."""
    slides = trial.y + h > trial.x * tan(phi)
    return slides * thrust(weight(trial, h, area), slip_angle(trial, h), phi, delta)


def grazing_share(nearer: Trial, trial: Trial, h: Value) -> Value:
    """How far toward the nearer trial a plane may turn before it grazes the bottom of a dip."""
    return (h - trial.clear_from) / (np.abs(nearer.clear_from - trial.clear_from) + _TINY)


def candidates(nearer: Trial, trial: Trial, h: Value, *soil: Value) -> tuple[Value, Value]:
    """The thrusts on a trial's plane, and on a grazing one between it and the nearer trial.

    Each is 0 if there is no such plane under the ground. `soil` is the rest that `trial_thrust` takes.
    """
    is_clear = h + _SAME_DEPTH >= trial.clear_from
    grazes = is_clear & (h + _SAME_DEPTH < nearer.clear_from)
    own = trial_thrust(trial, h, *soil)
    share = grazing_share(nearer, trial, h)
    return is_clear * own, grazes * (share * trial_thrust(nearer, h, *soil) + (1 - share) * own)


def slice_height(bottom: Value) -> Value:
    """The diagram has a corner at each multiple of this: ..., 0.25, 0.5, 1, 2, ..."""
    return 2.0 ** (np.floor(np.log(bottom / _MOST_SLICES) / np.log(2) - 1e-9) + 1)


def most_relief(
    settings: Settings, level: Value, c: Value, weakest: tuple[Value, Value], own: tuple[Value, Value]
) -> Value:
    """How much of the pressure under level ground a fall may take off.

    None, unless the wedge has the layer's own φ and δ, and neither cohesion nor a minimum sets the pressure.
    """
    is_alike = (own[0] + own[1] <= weakest[0] + weakest[1]) & (c + settings.MinimumActive == 0)
    return np.where(is_alike, level, 0.0)


def added_pressure(
    settings: Settings, height: Value, real: tuple[Value, Value], level: tuple[Value, Value], relief: Value
) -> Value:
    """The factored mean over a height of wall, from the greatest thrusts at its top and at its bottom."""
    gained = (real[1] - level[1]) - (real[0] - level[0])
    mean = step("Δσ, from the shape", np.where(height > 0, gained / height, 0.0))
    mean = factored("Δσ", settings.LoadFactorEarth, mean)
    return step("Δσ, its limit", np.where(mean < -relief, np.maximum(mean, -relief), mean))


def with_added(across: Value, down: Value, added: Value, delta: Value) -> tuple[Value, Value]:
    """The horizontal and the vertical pressure, from those under level ground."""
    return (
        step("Earth, with the shape", np.where(added != 0, across + added, across)),
        step("Vertical, with the shape", np.where(added != 0, down + added * tan(delta), down)),
    )


def is_off_level(nearer: Trial, trial: Trial, near: Value, far: Value) -> Value:
    """Whether a load from `near` to `far` covers ground between the trials that is not level with the top."""
    return (np.abs(nearer.y) + np.abs(trial.y) > 0) & (trial.x >= near) & (nearer.x < far)
