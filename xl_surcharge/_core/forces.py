"""Each pressure equation integrated in closed form, from the load's own level down to depth z.

Each gives a force per length of a rigid wall, in the units of its arguments. Tension counts as negative.
The tests hold every form to numerical integration.
"""

from math import pi

import numpy as np

from . import caltrans, elastic, lateral
from .algebra import Value, angle, at_most, step
from .elastic import compressible


def uniform(Q: Value, K: Value, z: Value) -> Value:
    return K * Q * z


def given(Q1: Value, Q2: Value, height: Value, z: Value) -> Value:
    d = step("d", np.minimum(z, height))
    return (Q1 + lateral.between(Q1, Q2, height, d)) * d / 2


def horizontal(Q: Value, L2: Value, phi: Value, z: Value) -> Value:
    f = step("f", np.minimum(z / lateral.triangle_depth(L2, phi), 1))
    return Q * f * (2 - f)


def strip(Q: Value, L1: Value, L2: Value, z: Value) -> Value:
    """Jarquio's force from a strip load."""
    return 2 * Q * z / pi * (angle(L2, z) - angle(L1, z))


def strip_usace(Q: Value, L1: Value, L2: Value, z: Value) -> Value:
    """V less U is the integral of β, and F less G that of sin β·cos 2α."""

    def unless_zero(distance: Value, value: Value) -> Value:
        return np.where(distance > 0, value, 0.0)

    c = step("c", (L1 + L2) / 2)
    near = np.sqrt(L1**2 + z**2)
    far = np.sqrt(L2**2 + z**2)
    U = unless_zero(L1, z * np.arctan2(L1, z) + L1 * np.log(near / L1))
    V = unless_zero(L2, z * np.arctan2(L2, z) + L2 * np.log(far / L2))
    F = unless_zero(c, (L2 - L1) * np.log((near + far) / (L1 + L2)))
    k = step("k", unless_zero(c, np.sqrt((c + L2) / (c + L1))))
    A = np.arctan(k * near / far) - np.arctan(k * L1 / L2)
    G = unless_zero(c, 4 * c**2 * A / (k * (c + L1)))
    return 2 * Q / pi * (V - U - F + G)


def ramp(Q1: Value, Q2: Value, L1: Value, L2: Value, z: Value) -> Value:
    """A strip of the pressure that the ramp would have at the wall face, and the slope's share."""
    at_face, slope = elastic.ramp_line(Q1, Q2, L1, L2, z)
    logarithm = np.where(z > 0, np.log((L2**2 + z**2) / (L1**2 + z**2)), 0.0)
    return strip(at_face, L1, L2, z) + slope * z**2 * logarithm / pi


def caltrans_line(Q: Value, x: Value, Hwall: Value, z: Value) -> Value:
    """Eq. 5-1-3 and 5-1-4."""
    m = step("m", x / Hwall)
    n = z / Hwall
    return Q * np.where(
        at_most(m, caltrans.CLOSE_M), 0.625 * n**2 / (0.16 + n**2), 0.64 * n**2 / (m**2 + n**2)
    )


def caltrans_point(Q: Value, x: Value, Hwall: Value, z: Value) -> Value:
    """Eq. 5-1-5 and 5-1-6. Q includes the offset factor of Eq. 5-1-7."""
    m = x / Hwall
    is_close = at_most(m, caltrans.CLOSE_M)
    k = step("k", np.where(is_close, 1.75, 1.77) / 8)
    a = step("a", np.where(is_close, caltrans.CLOSE_M, m) * Hwall)
    return k * Q * (np.arctan(z / a) / a + z * (z**2 - a**2) / (a**2 + z**2) ** 2)


def elastic_line(Q: Value, x: Value, z: Value) -> Value:
    return 2 * Q / pi * z**2 / (x**2 + z**2)


def elastic_point(Q: Value, x: Value, z: Value, y: Value, nu: Value) -> Value:
    r = step("r", np.sqrt(x**2 + y**2))
    R = np.sqrt(r**2 + z**2)
    S = R + z
    more = compressible("C", nu, (1 - 2 * nu) * (1 / S - y**2 / (R * S**2) - x**2 / r**3))
    return Q / pi * (x**2 * (1 / r**3 - 1 / R**3) + more)


def area(Q: Value, L1: Value, L2: Value, length: Value, z: Value, y: Value, nu: Value) -> Value:
    first, second, third, fourth = (_corner(*sides, z, nu) for sides in elastic.corners(L1, L2, length, y))
    return Q / pi * (first - second - third + fourth)


def _corner(a: Value, b: Value, z: Value, nu: Value) -> Value:
    """π times that of a unit pressure on a rectangle that reaches `a` back and `b` along the wall."""
    r = step("r", np.sqrt(a**2 + b**2))
    R = np.sqrt(r**2 + z**2)
    N = b * np.log(np.sqrt(1 + (z / b) ** 2) * (r + a) / (R + a))
    D = (1 - 2 * nu) * (np.arctan(a * z / (b * R)) - np.arctan(a / b))
    return np.where(a * b == 0, 0.0, z * (np.arctan2(a * b, z * R) + D) + 2 * nu * N)
