"""A level water table under sloping ground.

K·σz takes the table as parallel to the slope. Under a level one, rising ground has more dry soil in its
wedge than that, and falling ground has less. The factors here are fitted to a trial wedge. A correction
that favors the wall is made only for still water, which is what they were fitted for.
"""

from typing import NamedTuple

import numpy as np

from ..algebra import Value, step
from . import coefficients
from .coefficients import cos, sin, tan
from .model import NO_WATER, Settings
from .side import WallSide

# Water draws the critical plane away from the dry slope's, and these make up for it.
_ACTIVE_GAIN = 1.15
_PASSIVE_GAIN = 0.8
_PASSIVE_START = 1.55
_PASSIVE_START_POWER = 0.6
_PASSIVE_END = 0.7
# Below _PASSIVE_END, so that the cap starts to fade above its end.
_PASSIVE_LATEST_START = 0.6


class Cap(NamedTuple):
    """The dry soil over the water table under falling ground, which a deep wedge reaches past.

    It weighs `weight` more than submerged soil. That counts in full down to depth `start`, and not at all
    below `end`. A `weight` of 0 means no correction.
    """

    weight: Value
    start: Value
    end: Value


def uplift(gamma: Value, gamma_sat: Value, water_weight: Value) -> Value:
    """Δγ: how much less a soil weighs below the water table than above it."""
    return step(
        "Δγ, lost under water", np.minimum(np.maximum(gamma - (gamma_sat - water_weight), 0.0), gamma)
    )


def reach(settings: Settings, phi: Value, delta: Value, alpha: Value, beta: Value) -> Value:
    """ρ: the depth of the dry slip plane at the wall, for each unit that the ground rises or falls over it.

    Soil at rest takes the active plane behind a smooth vertical wall.
    """
    is_at_rest = settings.State == "rest"
    is_passive = settings.State == "passive"
    phi = step("φs, for the slip plane", np.where(is_passive, -phi, phi))
    delta = step("δs, for the slip plane", np.where(is_at_rest, 0.0, np.where(is_passive, -delta, delta)))
    alpha = step("αs", np.where(is_at_rest, 0.0, alpha))
    ratio = sin(phi - beta) * cos(alpha + delta) / (sin(phi + delta) * cos(alpha - beta))
    root = step("s, the plane's root", np.sqrt(ratio))
    rise = np.rad2deg(np.arctan2(root * cos(phi - alpha), 1 + root * sin(phi - alpha)))
    slip = step("ϑ, dry slip plane", phi + rise)
    return step(
        "ρ, the plane's reach", sin(slip - beta) * cos(alpha) / (np.abs(sin(beta)) * cos(slip - alpha))
    )


def gain(settings: Settings, side: WallSide, beta: Value, rho: Value, K: Value, K_level: Value) -> Value:
    """m: the share of the buoyancy that does not act under rising ground."""
    active = np.minimum(_ACTIVE_GAIN / (1 + rho), 1.0)
    # From the method's own K, since a plane is too flat for a rough wall.
    passive = _PASSIVE_GAIN * (1 - np.divide(K_level, K))
    is_sure = side.has_still_water & (side.table >= side.surface)
    found = np.where(settings.State == "passive", np.where(is_sure, passive, 0.0), active)
    return step("m, buoyancy not acting", np.where(beta > 0, found, 0.0))


def cap(
    settings: Settings, side: WallSide, phi: Value, beta: Value, rho: Value, gamma: Value, lost: Value
) -> Cap:
    """`lost` is the layer's `uplift`."""
    is_passive = settings.State == "passive"
    is_sure = side.has_still_water & (settings.HeelWidth == 0)
    applies = (beta < 0) & (side.table > side.surface) & (side.table < NO_WATER) & (is_passive | is_sure)
    applies = step("Has a cap", applies)
    margin = np.where(applies, (1 - lost / gamma) * sin(phi + beta) / tan(-beta), 0.0)
    margin = step("y, the slope's margin", margin)
    latest = np.minimum(np.sqrt(_PASSIVE_LATEST_START * np.abs(rho)), 1.0)
    passive_start = np.maximum(np.minimum(_PASSIVE_START * margin**_PASSIVE_START_POWER, latest), 1e-6)
    start = step("n1, dry cap in full", np.where(is_passive, passive_start, 1.0))
    end = step("n2, dry cap gone", np.where(is_passive, _PASSIVE_END * rho / start, rho))
    thickness = side.table - side.surface
    return Cap(
        step("Δγ", np.where(applies, lost, 0.0)),
        step("hc1, cap starts to fade", np.where(applies, side.surface + start * thickness, 0.0)),
        step("hc2, cap has faded", np.where(applies, side.surface + end * thickness, 0.0)),
    )


def loss(side: WallSide, cap: Cap, h: Value) -> Value:
    """The part of σz that does not act under falling ground."""
    applies = (cap.weight > 0) & (h > cap.start)
    left = np.maximum((cap.end - h) / (cap.end - cap.start), 0.0)
    left = step("n, share of cap left", np.where(applies, left, 0.0))
    lost = cap.weight * (np.minimum(h, side.table) - side.surface - left * (cap.start - side.surface))
    return step("σc, lost from the cap", np.where(applies, lost, 0.0))


def cap_corners(cap: Cap, top: Value, bottom: Value) -> list[Value]:
    """The depths within a layer at which `loss` bends, or 0."""
    return [np.where((depth > top) & (depth < bottom), depth, 0.0) for depth in (cap.start, cap.end)]


def wedge_coefficient(settings: Settings, cap: Cap, K: Value, phi: Value, delta: Value, beta: Value) -> Value:
    """The K that goes with `loss`, which is a plane wedge's. Its Kp is trusted up to δ = φ/3."""
    angles = (phi, step("δw, for a plane wedge", np.minimum(delta, phi / 3)), settings.Alpha, beta)
    applies = (settings.State == "passive") & (cap.weight > 0)
    return step("Kw, for the cap", np.where(applies, np.maximum(K, coefficients.passive_coulomb(*angles)), K))
