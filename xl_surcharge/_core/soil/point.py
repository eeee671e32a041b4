"""The stresses and pressures at a depth, from what is known of its layer. A sheet runs these on its cells."""

from typing import NamedTuple

import numpy as np

from ..algebra import Value, step
from . import buoyancy, earth, side
from .coefficients import cos
from .earth import Face, Lines, Stresses, Terrain
from .model import Settings


class Ground(NamedTuple):
    """What holds at every depth. `share` of the pressure is at rest."""

    settings: Settings
    side: side.WallSide
    terrain: Terrain
    water_weight: Value
    share: Value


class Stratum(NamedTuple):
    """The layer at a depth. It carries `on_top`, or `dry_on_top` if there were no water.

    `face`, `alpha` and `lift` are a virtual back's where a heel makes one. `fluid` is `given.fluid`.
    """

    top: Value
    on_top: Value
    dry_on_top: Value
    gamma: Value
    gamma_sat: Value
    c: Value
    rest: Value
    rest_level: Value
    fluid: Value
    alpha: Value
    lift: Value
    face: Face
    cap: buoyancy.Cap


def stresses(ground: Ground, layer: Stratum, h: Value, behind: Value, front: Value) -> Stresses:
    """The vertical stresses at a depth, where the pore pressures are `behind` and `front`."""
    soil = side.weight_down_to(ground.side, layer.on_top, layer.gamma, layer.gamma_sat, layer.top, h)
    pore = side.pore_pressure(ground.settings, behind, front)
    unclipped = side.effective_stress(ground.side, soil, ground.water_weight, pore, h)
    return Stresses(
        unclipped,
        step("σz, at least 0", np.where(unclipped < 0, np.maximum(unclipped, 0.0), unclipped)),
        side.dry_weight_down_to(ground.side, layer.dry_on_top, layer.gamma, layer.top, h),
        layer.lift,
        buoyancy.loss(ground.side, layer.cap, h),
    )


def lines(ground: Ground, layer: Stratum, at: Stresses) -> Lines:
    rest = (layer.rest, layer.rest_level)
    return earth.lines(ground.settings, ground.terrain, layer.face, rest, layer.c, at)


def earth_pressure(
    ground: Ground, layer: Stratum, h: Value, near: Value, stress: Value, at: Lines
) -> tuple[Value, Value]:
    """Horizontal and vertical, both factored. `near` is h, on the side of a step that is meant."""
    settings = ground.settings
    surface = ground.side.surface
    across, down = earth.parts(settings, ground.terrain, ground.share, at, layer.face.tilt, stress)
    as_fluid = np.where(surface > 0, layer.fluid * (h - surface), layer.fluid * h)
    across = np.where(near >= surface, np.where(layer.fluid > 0, as_fluid, across), 0.0)
    across = step("Earth, as a fluid", across)
    down = step("Vertical", np.where(near >= surface, down, 0.0))
    factor = settings.LoadFactorEarth
    return side.factored("Earth", factor, across), side.factored("Vertical", factor, down)


def cohesive_share(ground: Ground, layer: Stratum, stress: Value, horizontal: Value) -> Value:
    """In soil with cohesion, the pressure as a share of σz, in the sense of MinimumActive. Elsewhere 1."""
    whole = ground.settings.LoadFactorEarth * stress * cos(layer.face.tilt)
    return np.where((layer.c > 0) & (stress > 1e-6), horizontal / whole, 1.0)


def surface_coefficient(ground: Ground, layer: Stratum) -> Value:
    return earth.surface_coefficient(
        ground.settings, ground.terrain, ground.share, layer.face, layer.rest, layer.alpha
    )
