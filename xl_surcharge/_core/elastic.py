"""Elastic solutions for the horizontal pressure on a rigid wall: twice Boussinesq's stress in open ground.

Any consistent units. x, L1 and L2 are distances back from the wall face, y runs along it, and h is the depth
below the load. They hold for level ground, x ≥ 0, 0 ≤ L1 ≤ L2, h ≥ 0 and Poisson's ratio ν from 0 to 0.5.
"""

from math import pi

import numpy as np

from .algebra import Value, angle, step

WALL_WORDS = {"rigid": 1.0, "yielding": 0.5}

# A ramp narrower than this share of its distance acts as a strip: its slope would only amplify rounding.
_NARROW_RAMP = 1e-6


def _teng(Q: Value, beta: Value, alpha: Value) -> Value:
    return 2 * Q / pi * (beta - np.sin(beta) * np.cos(2 * alpha))


def strip(Q: Value, L1: Value, L2: Value, h: Value) -> Value:
    """A pressure Q from L1 to L2, endless along the wall: Caltrans Eq. 5-1-2, AASHTO Eq. 3.11.6.2-1.

    β is the angle that the strip subtends, and α runs from the vertical to its bisector. Both are radians.
    """
    near = angle(L1, h)
    beta = step("β", angle(L2, h) - near)
    return _teng(Q, beta, step("α", near + beta / 2))


def strip_usace(Q: Value, L1: Value, L2: Value, h: Value) -> Value:
    """The strip by USACE EM 1110-2-2502. α aims at its midpoint, so adjacent strips do not add."""
    middle = step("c", (L1 + L2) / 2)
    return _teng(Q, step("β", angle(L2, h) - angle(L1, h)), step("α", angle(middle, h)))


def line(Q: Value, x: Value, h: Value) -> Value:
    """A line load Q, a force per length, parallel to the wall. Singular at x = h = 0."""
    return 4 * Q / pi * x**2 * h / (x**2 + h**2) ** 2


def compressible(label: str, nu: Value, value: Value) -> Value:
    """A step that only ν below 0.5 needs, so that the usual working is printed without it."""
    return step(label, np.where(nu < 0.5, value, 0.0))


def point(Q: Value, x: Value, h: Value, y: Value, nu: Value) -> Value:
    """A point load Q, a force. Singular at x = y = h = 0; ν below 0.5 can give tension."""
    R = step("R", np.sqrt(x**2 + y**2 + h**2))
    S = R + h
    D = compressible("D", nu, ((R + S) * x**2 / S**2 + h) / R**3)
    C = compressible("C", nu, (1 - 2 * nu) / 3 * (1 / (R * S) - D))
    return 3 * Q / pi * (x**2 * h / R**5 + C)


def ramp_line(Q1: Value, Q2: Value, L1: Value, L2: Value, h: Value) -> tuple[Value, Value]:
    """The pressure that a ramp would have at the wall face, and its slope."""
    slope = step("s", np.where(_NARROW_RAMP * (L2 + h) < L2 - L1, (Q2 - Q1) / (L2 - L1), 0.0))
    return step("q", (Q1 + Q2) / 2 - slope * (L1 + L2) / 2), slope


def ramp(Q1: Value, Q2: Value, L1: Value, L2: Value, h: Value) -> Value:
    """A strip whose pressure varies linearly from Q1 at L1 to Q2 at L2: the line load, integrated."""
    at_face, slope = ramp_line(Q1, Q2, L1, L2, h)
    near = step("u", L1**2 + h**2)
    far = step("v", L2**2 + h**2)
    spread = step("w", (L2 - L1) * (L2 + L1))
    moment = 2 * h / pi * (np.log1p(spread / near) - h**2 * spread / (near * far))
    first_moment = step("J", np.where(near > 0, moment, 0.0))
    return strip(at_face, L1, L2, h) + slope * first_moment


def _corner(back: Value, along: Value, h: Value, nu: Value) -> Value:
    """A unit pressure on a rectangle that has one corner at the section."""
    R = step("R", np.sqrt(back**2 + along**2 + h**2))
    subtended = step("A", np.arctan2(back * along, h * R))
    lessened = step("E", np.where(back == 0, 0.0, back * along * h / ((back**2 + h**2) * R)))
    D = compressible("D", nu, np.arctan2(along * R, back * h))
    C = compressible("C", nu, (1 - 2 * nu) * (np.arctan2(along, back) - D))
    return step("I", (subtended - lessened + C) / pi)


def corners(L1: Value, L2: Value, length: Value, y: Value) -> list[tuple[Value, Value]]:
    """The sides of the four rectangles that make up an area. The first and the last count as positive."""
    b1 = step("b1", y - length / 2)
    b2 = step("b2", y + length / 2)
    return [(L2, b2), (L2, b1), (L1, b2), (L1, b1)]


def area(Q: Value, L1: Value, L2: Value, length: Value, h: Value, y: Value, nu: Value) -> Value:
    """A pressure Q on a rectangle centered at y, from four rectangles with a corner at the section."""
    first, second, third, fourth = (_corner(*sides, h, nu) for sides in corners(L1, L2, length, y))
    return Q * (first - second - third + fourth)
