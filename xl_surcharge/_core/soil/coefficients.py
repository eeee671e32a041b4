"""Earth pressure coefficients (GEO4 2.3 to 2.5 and 2.9.1). Angles are degrees, and each K is a ratio.

φ is the soil's friction angle and δ the wall's. α is positive where soil lies over the back of the wall, and
β where the ground rises away from it. Ka and Kp are of the resultant, P = ½γH²·K, with H measured vertically.
All need δ ≤ φ and |β| ≤ φ, and the rules at the end of this file give the other limits.
"""

import numpy as np

from ..algebra import Value, at_most, pick, step
from ..quantity import Rule
from .caquot import FRICTION_ANGLES, caquot


def sin(angle: Value) -> Value:
    return np.sin(np.deg2rad(angle))


def cos(angle: Value) -> Value:
    return np.cos(np.deg2rad(angle))


def tan(angle: Value) -> Value:
    return np.tan(np.deg2rad(angle))


def mohr_angle(angle: Value, phi: Value) -> Value:
    """asin(sin(angle)/sin φ), for an angle within ±φ. It is 0 where both are 0."""
    at_limit = np.where(phi > 0, np.where(angle < 0, -90.0, 90.0), 0.0)
    within = np.rad2deg(np.arcsin(sin(angle) / sin(phi)))
    return step("Δ, Mohr's angle", np.where(np.abs(angle) < phi, within, at_limit))


def active(phi: Value, delta: Value, alpha: Value, beta: Value) -> Value:
    """Coulomb's Ka. It holds for α + δ, φ − α and |α − β| below 90°."""
    ratio = sin(phi + delta) * sin(phi - beta) / (cos(alpha + delta) * cos(alpha - beta))
    root = step("r, Coulomb's root", np.sqrt(ratio))
    K = cos(phi - alpha) ** 2 / (cos(alpha) ** 2 * cos(alpha + delta) * (1 + root) ** 2)
    return step("K, active (GEO4 2.3)", K)


def seismic_angle(kh: Value, kv: Value) -> Value:
    """ψ, by which an earthquake tilts the soil's weight toward the wall."""
    return step("ψ", np.rad2deg(np.arctan(kh / (1 - kv))))


def seismic(phi: Value, delta: Value, alpha: Value, beta: Value, psi: Value) -> Value:
    """Mononobe and Okabe's KAE, which is Coulomb's Ka with the wall and the ground turned through ψ."""
    return active(phi, delta, alpha + psi, beta + psi) * cos(alpha + psi) ** 2 / (cos(psi) * cos(alpha) ** 2)


def active_cohesion(phi: Value, delta: Value, alpha: Value, beta: Value) -> Value:
    """Kac, in σa = σz·Ka − 2c·Kac."""
    return cos(phi) * cos(beta) * (1 + tan(alpha) * tan(beta)) / (1 + sin(phi + delta + alpha - beta))


def slip_angle(
    phi: Value, delta: Value, alpha: Value, beta: Value, c: Value, weight: Value, overburden: Value
) -> Value:
    """ϑa, from the horizontal, in a layer that weighs γh = `weight` and carries `overburden`."""
    load = weight * cos(beta - alpha) + 2 * overburden * cos(alpha) * cos(beta)
    # The floors give the limit for a soil with no weight, and for one with no strength.
    B = np.maximum(2 * c * cos(alpha) * cos(beta - alpha) * cos(phi) / np.maximum(load, 1e-30), 1e-30)
    M = np.sqrt((sin(phi - beta) * cos(beta - alpha) + B) * (sin(phi + delta) * cos(alpha + delta) + B))
    friction = sin(phi - beta) * cos(alpha + delta)
    turn = phi - beta - alpha - delta
    rise = cos(phi - alpha) * friction + B * cos(turn)
    return phi + np.degrees(np.arctan2(rise, sin(phi - alpha) * friction + B * sin(turn) + M))


def active_load(slip: Value, phi: Value, delta: Value, alpha: Value) -> Value:
    """Kaf: the thrust on the wall from a unit load on the wedge."""
    return sin(slip - phi) / cos(slip - phi - delta - alpha)


def rest(phi: Value, OCR: Value, nu: Value, beta: Value) -> Value:
    """Kr, by elasticity where ν is given and otherwise by Jaky. Falling ground counts as level."""
    jaky = np.where(OCR > 1, (1 - sin(phi)) * OCR ** sin(phi), 1 - sin(phi))
    level = step("K0, at rest (GEO4 2.5)", np.where(nu > 0, nu / (1 - nu), jaky))
    sloped = level * sin(phi) * cos(beta) / (sin(phi) - sin(beta) ** 2)
    return step("K0, under the slope", np.where(beta > 0, sloped, level))


def passive_slipline(phi: Value, delta: Value, alpha: Value, beta: Value) -> Value:
    """Kp from a stress field: a Rankine zone under the ground, a fan, and a zone at the wall."""
    ground = step("μg, zone at the ground", 90 + mohr_angle(beta, phi) - phi - beta)
    wall = step("μw, zone at the wall", 90 - mohr_angle(delta, phi) - phi - delta)
    fan = step("v, twice the fan (rad)", np.radians(ground + 2 * beta - wall - 2 * alpha))
    zones = step("N, the two zones", (1 + sin(phi) * sin(wall + phi)) / (1 - sin(phi) * sin(ground + phi)))
    normal = zones * np.exp(fan * tan(phi))
    return step(
        "K, passive by slip lines", normal * cos(beta) * cos(beta - alpha) / (cos(delta) * cos(alpha) ** 2)
    )


def has_passive_wedge(phi: Value, delta: Value, alpha: Value, beta: Value) -> Value:
    return phi + delta + beta - alpha < 90


def passive_coulomb(phi: Value, delta: Value, alpha: Value, beta: Value) -> Value:
    """Coulomb's Kp, rearranged so that it is not 0/0 at φ + α = 90°. It is 0 where there is no wedge."""
    has_wedge = has_passive_wedge(phi, delta, alpha, beta)
    ratio = sin(phi + delta) * sin(phi + beta) / (cos(alpha - delta) * cos(alpha - beta))
    root = step("r, Coulomb's root", np.where(has_wedge, np.sqrt(ratio), 0.0))
    closing = cos(alpha) * cos(phi + delta + beta - alpha)
    K = cos(alpha - delta) * ((1 + root) * cos(alpha - beta) / closing) ** 2
    return step("Kb, passive by Coulomb", np.where(has_wedge, K, 0.0))


def passive(phi: Value, delta: Value, alpha: Value, beta: Value, method: Value) -> Value:
    """Coulomb's Kp is an upper bound, which the stress field can pass where its fan has a negative angle."""
    bound = passive_coulomb(phi, delta, alpha, beta)
    field = passive_slipline(phi, delta, alpha, beta)
    bounded = np.minimum(field, np.where(has_passive_wedge(phi, delta, alpha, beta), bound, 1e99))
    methods = {"coulomb": bound, "caquot": caquot(phi, delta), "slipline": bounded}
    return step("K, passive (GEO4 2.4)", pick(method, methods))


def passive_cohesion(Kp: Value, phi: Value, delta: Value, alpha: Value, beta: Value) -> Value:
    """Kpc, in σp = σz·Kp + 2c·Kpc. GEO4's √Kp can pass a plane wedge's where the ground falls."""
    is_bounded = (beta < 0) & has_passive_wedge(phi, delta, alpha, beta)
    wedge = step(
        "Kc, by a plane wedge", np.where(is_bounded, active_cohesion(-phi, -delta, alpha, beta), 0.0)
    )
    return step("Kc, for cohesion", np.where(is_bounded, np.minimum(np.sqrt(Kp), wedge), np.sqrt(Kp)))


FRICTION_RULE = Rule(
    lambda phi, delta: delta <= phi, "delta must be at most phi, but delta is {delta:g} and phi is {phi:g}."
)
SLOPE_RULE = Rule(
    lambda phi, beta: np.abs(beta) <= phi,
    "beta cannot be steeper than phi, but beta is {beta:g} and phi is {phi:g}.",
)
_SOIL_AT_THE_BACK = Rule(
    lambda alpha, beta: np.abs(alpha - beta) < 90,
    "alpha and beta must differ by less than 90, but alpha is {alpha:g} and beta is {beta:g}.",
)
ACTIVE_RULES = (
    _SOIL_AT_THE_BACK,
    Rule(
        lambda delta, alpha: alpha + delta < 90,
        "alpha + delta must be below 90, but alpha is {alpha:g} and delta is {delta:g}.",
    ),
    Rule(
        lambda phi, alpha: phi - alpha < 90,
        "An overhanging back must be steeper than phi, but alpha is {alpha:g} and phi is {phi:g}.",
    ),
)
SEISMIC_RULES = (
    Rule(
        lambda phi, kh, beta, kv: beta + seismic_angle(kh, kv) <= phi,
        "The ground itself would slide: beta + atan(kh/(1 - kv)) must be at most phi, but beta is {beta:g}, "
        "kh is {kh:g}, kv is {kv:g} and phi is {phi:g}.",
    ),
    Rule(
        lambda kh, delta, alpha, kv: alpha + delta + seismic_angle(kh, kv) < 90,
        "alpha + delta + atan(kh/(1 - kv)) must be below 90, but alpha is {alpha:g}, delta is {delta:g}, kh "
        "is {kh:g} and kv is {kv:g}.",
    ),
)
_LEAST = FRICTION_ANGLES[0]
_MOST = FRICTION_ANGLES[-1]
PASSIVE_RULES = (
    _SOIL_AT_THE_BACK,
    Rule(
        lambda delta, alpha: delta - alpha < 90,
        "delta - alpha must be below 90, but delta is {delta:g} and alpha is {alpha:g}.",
    ),
    Rule(
        lambda phi, delta, alpha, beta, method: (
            (method != "coulomb") | has_passive_wedge(phi, delta, alpha, beta)
        ),
        "Method coulomb needs phi + delta + beta - alpha below 90, but they are {phi:g}, {delta:g}, "
        "{beta:g} and {alpha:g}.",
    ),
    Rule(
        lambda alpha, beta, method: (method != "caquot") | ((alpha == 0) & (beta == 0)),
        "Method caquot is for a vertical wall and level ground, but alpha is {alpha:g} and beta is {beta:g}.",
    ),
    Rule(
        lambda phi, method: (method != "caquot") | (at_most(_LEAST, phi) & at_most(phi, _MOST)),
        f"Method caquot has values for phi from {_LEAST} to {_MOST}, but phi is {{phi:g}}.",
    ),
)
REST_RULES = (
    Rule(
        lambda OCR, nu: (OCR == 1) | (nu == 0),
        "K at rest comes from OCR or from nu, not both, but OCR is {OCR:g} and nu is {nu:g}.",
    ),
)
COULOMB_CAUTION = Rule(
    lambda phi, delta, method: (method != "coulomb") | at_most(delta, phi / 3),
    "Coulomb's method overestimates passive pressure where delta is above phi/3, so use slipline or lower "
    "delta (it is {delta:g} and phi is {phi:g}).",
)
