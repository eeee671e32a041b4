"""From a layer's properties to the earth pressure at a point (GEO4 2.1 to 2.7).

Pressures are effective, and per unit of depth. A vertical part is positive where it presses down.
"""

from typing import NamedTuple

import numpy as np

from ..algebra import Value, pick, step
from . import coefficients
from .coefficients import cos, sin, tan
from .model import Layer, Settings
from .side import WallSide


class Design(NamedTuple):
    """A layer's properties after the partial factors. One that is not given is 0."""

    phi: Value
    delta: Value
    c: Value
    gamma: Value
    gamma_sat: Value
    nu: Value


class Terrain(NamedTuple):
    """The slope that the coefficients take, the weight of a steeper one's excess, and γd, signed."""

    beta: Value
    excess: Value
    plateau: Value


class Face(NamedTuple):
    """σ = σz·K + 2c·Kc on a back, under the slope and under level ground, at `tilt` to the horizontal.

    `gain` and `K_wedge` are for a level water table: see `buoyancy`.
    """

    K: Value
    Kc: Value
    K_level: Value
    Kc_level: Value
    tilt: Value
    gain: Value
    K_wedge: Value


class Stresses(NamedTuple):
    """σz before and after its floor of 0, what it would be with no water, a heel's, and `buoyancy.loss`."""

    unclipped: Value
    effective: Value
    dry: Value
    lift: Value
    loss: Value


class Lines(NamedTuple):
    """The candidates for the pressure at a point. Each is linear in the vertical stress."""

    slope: Value
    wet_slope: Value
    level: Value
    floor: Value
    rest_slope: Value
    rest_level: Value


def rest_share(settings: Settings) -> Value:
    return np.where(settings.State == "rest", 1.0, settings.RestShare)


def design(layer: Layer, settings: Settings, water_weight: Value) -> Design:
    """A layer's factored properties. δ keeps its ratio to φ, and a partly mobilized φ reduces c as well."""
    Phi = step("Phi", np.maximum(layer.Phi, 0.0))
    by_tangent = np.rad2deg(np.arctan(tan(Phi) / settings.FactorTanPhi))
    by_angle = np.where(settings.FactorPhi > 1, Phi / settings.FactorPhi, Phi)
    reduced = step("φf, factored", np.where(settings.FactorTanPhi > 1, by_tangent, by_angle))
    share = step("Mobilized", np.where(settings.State == "rest", 1.0, settings.Mobilized))
    phi = step("φ, mobilized", np.where(share < 1, reduced * share, reduced))
    c = _divided("c", layer.C, settings.FactorC)
    mobilized = np.where(Phi > 0, c * tan(phi) / tan(reduced), c * share)
    from_porosity = (1 - layer.Porosity) * (layer.GammaSolid - water_weight) + water_weight
    given = np.where(layer.GammaSat > 0, layer.GammaSat, layer.Gamma)
    saturated = step("γsat, from porosity", np.where(layer.GammaSolid > 0, from_porosity, given))
    return Design(
        phi,
        step("δ, in its ratio to φ", np.where(phi < Phi, layer.Delta / Phi * phi, layer.Delta)),
        step("c, mobilized", np.where(share < 1, mobilized, c)),
        _divided("γ", layer.Gamma, settings.FactorGamma),
        _divided("γsat", saturated, settings.FactorGamma),
        _divided("ν", layer.Nu, settings.FactorNu),
    )


def _divided(symbol: str, value: Value, factor: Value) -> Value:
    return step(f"{symbol}, factored", np.where((factor != 1) & (value > 0), value / factor, value))


def terrain(settings: Settings, side: WallSide, least_phi: Value, gamma: Value, uplift: Value) -> Terrain:
    """A slope steeper than the weakest layer's φ is cut back to it, and the rest becomes a surcharge."""
    height = settings.SlopeHeight
    is_steep = settings.Beta > least_phi
    falls = settings.Beta < 0
    excess = height / tan(settings.Beta) * gamma * (tan(settings.Beta) - tan(least_phi))
    foot = step("hs, the slope's foot", np.where(falls, side.surface + height, side.surface))
    submerged = np.where(foot > side.table, np.minimum(foot - side.table, height), 0.0)
    submerged = step("dw, slope under water", submerged)
    weight = np.where(submerged > 0, gamma * height - uplift * submerged, gamma * height)
    weight = step("qd, the slope's weight", weight)
    return Terrain(
        step("β, cut back to φ", np.where(is_steep, np.minimum(settings.Beta, least_phi), settings.Beta)),
        step("q, the steep excess", np.where(is_steep, excess, 0.0)),
        step("qd, as a drop", np.where(falls, -weight, weight)),
    )


def state_coefficients(
    settings: Settings, phi: Value, delta: Value, alpha: Value, beta: Value
) -> tuple[Value, Value]:
    """K and Kc. They are 0 at rest, which has its own coefficient and no cohesion."""
    angles = (phi, delta, alpha, beta)
    active, active_cohesion = active_coefficients(*angles)
    passive = coefficients.passive(*angles, settings.PassiveMethod)
    cohesion = {
        "active": active_cohesion,
        "passive": coefficients.passive_cohesion(passive, *angles),
        "rest": 0.0,
    }
    K = step("K", pick(settings.State, {"active": active, "passive": passive, "rest": 0.0}))
    return K, step("Kc", pick(settings.State, cohesion))


def active_coefficients(phi: Value, delta: Value, alpha: Value, beta: Value) -> tuple[Value, Value]:
    angles = (phi, delta, alpha, beta)
    return coefficients.active(*angles), step("Kc, for cohesion", -coefficients.active_cohesion(*angles))


def tilt(settings: Settings, delta: Value, alpha: Value) -> Value:
    """The pressure's angle to the horizontal. Active soil drags the wall down; passive soil pushes it up."""
    return step("θ, the pressure's tilt", np.where(settings.State == "passive", alpha - delta, alpha + delta))


def _line(K: Value, stress: Value, c: Value, Kc: Value) -> Value:
    return np.where(c > 0, K * stress + 2 * c * Kc, K * stress)


def lines(
    settings: Settings, ground: Terrain, face: Face, rest: tuple[Value, Value], c: Value, at: Stresses
) -> Lines:
    """`rest` is K0 under the slope and under level ground."""
    stress = at.effective
    steep = step("σs, with the excess", np.where(ground.excess > 0, stress + ground.excess, stress))
    gains = (face.gain != 0) & (at.dry != stress)
    sloped = step("σs, with level water", np.where(gains, steep + face.gain * (at.dry - stress), steep))
    lifted = step("σs, over the heel", np.where(at.lift > 0, sloped + at.lift, sloped))
    slope = np.where(lifted == stress, _line(face.K, stress, c, face.Kc), _line(face.K, lifted, c, face.Kc))
    slope = step("σ, earth pressure", slope)
    has_cap = (at.loss > 0) | (face.K_wedge != face.K)
    wet_slope = np.where(has_cap, _line(face.K_wedge, lifted - at.loss, c, face.Kc), slope)
    has_minimum = (settings.State == "active") & (settings.MinimumActive > 0)
    return Lines(
        slope,
        step("σw, without the cap", wet_slope),
        step("σl, if level", _line(face.K_level, stress + ground.plateau, c, face.Kc_level)),
        step("σmin, the minimum", np.where(has_minimum, settings.MinimumActive * stress, 0.0)),
        step("σr, at rest", np.where(sloped == stress, rest[0] * stress, rest[0] * sloped)),
        step("σl, at rest if level", rest[1] * (stress + ground.plateau)),
    )


def _governing(symbol: str, ground: Terrain, slope: Value, level: Value) -> Value:
    """Of the sloped and the level pressure, the lesser under an embankment and the greater beside a cut."""
    broken = np.where(ground.plateau > 0, np.minimum(slope, level), np.maximum(slope, level))
    return step(f"{symbol}, broken ground", np.where(ground.plateau == 0, slope, broken))


def _horizontal(symbol: str, share: Value, limit: Value, tilt: Value, rest: Value) -> Value:
    """Of the state's value at its tilt, with `share` of that at rest."""
    across = step(f"{symbol}, its horizontal part", np.where(tilt != 0, limit * cos(tilt), limit))
    averaged = np.where(share == 1, rest, (1 - share) * across + share * rest)
    return step(f"{symbol}, partly at rest", np.where(share == 0, across, averaged))


def parts(
    settings: Settings, ground: Terrain, share: Value, at: Lines, tilt: Value, stress: Value
) -> tuple[Value, Value]:
    """The horizontal and the vertical pressure before their load factor. `share` of them is at rest."""
    slope = np.where(at.wet_slope != at.slope, np.minimum(at.slope, at.wet_slope), at.slope)
    limit = _governing("σ", ground, step("σ, the lesser", slope), at.level)
    # Also at the corner where the two are equal, so that a reader sees why it is one.
    is_low = limit < at.floor * (1 + 1e-9)
    limit = step("σ, at least σmin", np.where(is_low, np.maximum(limit, at.floor), limit))
    rest = _governing("σr", ground, at.rest_slope, at.rest_level)
    across = _horizontal("Earth", share, limit, tilt, rest)
    down = step("Vertical, its vertical part", np.where(share < 1, limit * sin(tilt), 0.0))
    averaged = (1 - share) * down + share * stress * tan(settings.Alpha)
    return across, step("Vertical, partly at rest", np.where(share > 0, averaged, down))


def gaps(ground: Terrain, share: Value, at: Lines, unclipped_stress: Value) -> dict[str, Value]:
    """The diagram can bend only where one of these passes through 0."""
    is_broken = ground.plateau != 0
    return {
        "stress": unclipped_stress,
        "slope": at.slope - at.floor,
        "level": np.where(is_broken, at.level - at.floor, 0.0),
        "terrain": np.where(is_broken, at.slope - at.level, 0.0),
        "wet slope": at.wet_slope - at.floor,
        "water table": at.wet_slope - at.slope,
        "wet terrain": np.where(is_broken, at.wet_slope - at.level, 0.0),
        "at rest": np.where(is_broken & (share > 0), at.rest_slope - at.rest_level, 0.0),
    }


def crossing(top: Value, bottom: Value, at_top: Value, at_bottom: Value) -> Value:
    """The depth at which a straight line passes through 0, or 0 if it does not."""
    # Two lines that coincide must not cross by rounding.
    return np.where(at_top * at_bottom < -1e-14, top + (bottom - top) * at_top / (at_top - at_bottom), 0.0)


def surface_coefficient(
    settings: Settings, ground: Terrain, share: Value, face: Face, rest: Value, alpha: Value
) -> Value:
    """The horizontal pressure from a unit surface load. Broken ground takes the safer of its two K."""
    # A trial wedge puts this factor on GEO4's f·K. It is used only where it is the safer.
    exact = step("f, for batter and slope", 1 / (1 + tan(alpha) * tan(ground.beta)))
    is_passive = settings.State == "passive"
    scaled = np.where(is_passive, face.K * np.minimum(exact, 1.0), face.K * np.maximum(exact, 1.0))
    sloped = step("Kq, for a uniform load", np.where(exact != 1, scaled, face.K))
    safer = np.where(is_passive, np.minimum(sloped, face.K_level), np.maximum(sloped, face.K_level))
    safer = step("Kq, broken ground", np.where(ground.plateau == 0, sloped, safer))
    return _horizontal("Kq", share, safer, face.tilt, rest)


def strip_resultant(top: Value, bottom: Value, at_top: Value, at_bottom: Value) -> tuple[Value, Value]:
    """The force of a straight stretch of diagram, and its moment about the top of the wall."""
    moment = at_top * (2 * top + bottom) + at_bottom * (top + 2 * bottom)
    return (bottom - top) * (at_top + at_bottom) / 2, (bottom - top) * moment / 6
