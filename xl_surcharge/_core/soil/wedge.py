"""A load of finite width by the active wedge, carried down through the layers (GEO4 2.9.1)."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..algebra import Value
from ..errors import OutOfRange
from . import coefficients, earth
from .coefficients import cos, sin, tan
from .profile import SAME_DEPTH, Profile

# Planes closer than this, in degrees, enclose no wedge.
_SAME_ANGLE = 1e-3


class Band(NamedTuple):
    """A vertical load per length of wall, spread evenly from `near` to `far`. A line has them equal."""

    load: float
    near: float
    far: float


class Trapezoid(NamedTuple):
    """A stretch of horizontal pressure on the wall."""

    top: float
    bottom: float
    at_top: float
    at_bottom: float

    def pressure(self, h: Value, near: Value) -> Value:
        """`near` is h moved to the side of a step that is meant."""
        inside = (near >= self.top) & (near < self.bottom)
        return np.where(inside, np.interp(h, (self.top, self.bottom), (self.at_top, self.at_bottom)), 0.0)


def slip_angles(profile: Profile) -> Value:
    """Each layer's ϑa. Broken ground takes level ground's: a slope's plane may never reach the plateau."""
    design = profile.design
    settings = profile.settings
    # A pore pressure profile may end above the last layer's bottom.
    last = settings.pore_points[-1].PoreDepth if settings.pore_points else np.inf
    above, below = (profile.at(np.minimum(h, last)).stress for h in (profile.tops, profile.bottoms))
    beta = 0.0 if profile.ground.plateau else profile.ground.beta
    return coefficients.slip_angle(
        design.phi, design.delta, settings.Alpha, beta, design.c, below - above, above
    )


def _slope_gains(profile: Profile) -> Value:
    """For each layer, how much more a surface load presses on broken ground than on level ground."""
    face = profile.back
    alpha = profile.settings.Alpha
    if not profile.ground.plateau:
        return np.ones(face.K.shape)
    surface = earth.surface_coefficient(profile.settings, profile.ground, 0.0, face, 0.0, alpha)
    return surface / (face.K_level * cos(face.tilt))


def _ground_level(profile: Profile, x: float, steepest: float) -> float:
    """The ground's height above the top of the wall. A drop counts as level, which is the safe side."""
    settings = profile.settings
    height = x * tan(min(settings.Beta, steepest))
    return float(np.clip(height, 0.0, settings.SlopeHeight) if settings.SlopeHeight else height)


def trapezoids(profile: Profile, slips: Value, band: Band, depth: float) -> Iterator[Trapezoid]:
    """The pressure from a band that is applied `depth` below the top of the wall.

    It lies between a plane at φ from the near edge and a plane at ϑa from the far edge. What falls below
    a layer passes to the next as the same share of the load, where those planes cross the boundary.
    """
    alpha = profile.settings.Alpha
    last = len(profile.tops) - 1
    load = band.load
    # 0 gives a rectangle of pressure, and 1 a triangle that is greatest at the top.
    skew = band.near / band.far
    first = int(profile.layer_at(depth + SAME_DEPTH))
    gains = _slope_gains(profile)
    # On ground steeper than φ, the far edge's plane could pass over the wall and leave the load nowhere.
    edges = [
        (x, _ground_level(profile, x, steepest) if depth == 0 else 0.0)
        for x, steepest in ((band.near, 90.0), (band.far, profile.design.phi[first]))
    ]
    for index in range(first, last + 1):
        phi = profile.design.phi[index]
        delta = profile.design.delta[index]
        slip = slips[index]
        if slip - phi < _SAME_ANGLE or slip - alpha > 90 - _SAME_ANGLE:
            raise OutOfRange(
                f"the active wedge in {profile.soil.where(index)} has no slip plane that meets both the wall "
                f"and the ground, with phi {phi:g}, Alpha {alpha:g} and Beta {profile.settings.Beta:g}."
            )
        planes = (phi, slip)
        # The depth at which a plane meets the wall, for each unit of its distance from the wall's top.
        reaches = [cos(alpha) / cos(plane - alpha) for plane in planes]
        top, bottom = (
            depth + max(x * sin(plane) - y * cos(plane), 0.0) * reach
            for (x, y), plane, reach in zip(edges, planes, reaches, strict=True)
        )
        # A change of soil can bring the planes past each other.
        top, bottom = sorted((top, bottom))
        bottom = max(bottom, top + 10 * SAME_DEPTH)
        force = gains[index] * load * coefficients.active_load(slip, phi, delta, alpha) * cos(alpha + delta)
        mean = force / (bottom - top)
        floor = profile.bottoms[index]
        if bottom <= floor or index == last:
            yield Trapezoid(top, bottom, mean * (1 + skew), mean * (1 - skew))
            return
        if top < floor:
            passed = (floor - top) / (bottom - top)
            at_floor = 1 + skew * (1 - 2 * passed)
            yield Trapezoid(top, floor, mean * (1 + skew), mean * at_floor)
            load *= (1 - passed) * (1 - skew * passed)
            skew *= (1 - passed) / (1 - skew * passed)
        edges = [
            ((end - floor) / (reach * sin(plane)) if end > floor else 0.0, 0.0)
            for end, plane, reach in zip((top, bottom), planes, reaches, strict=True)
        ]
        depth = floor
