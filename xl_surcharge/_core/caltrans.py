"""Caltrans Trenching and Shoring Manual (July 2025), chapter 5 and Appendix C.

Any consistent units. x is a load's distance back from the wall face, h the depth below it, and Hwall the
depth of the excavation. The equations hold for x ≥ 0, h ≥ 0 and Hwall > 0. The strip equation, 5-1-2, is the
elastic solution and stands in `elastic`.
"""

import numpy as np

from . import elastic
from .algebra import Value, at_most, step
from .units import Constant, Dimension

MINIMUM = Constant(
    "MinSurcharge", "Minimum construction surcharge", 72, Dimension.PRESSURE, "Caltrans 5-1.01"
)
MINIMUM_DEPTH = Constant("LeastHs", "Least depth of the minimum, Hs", 10, Dimension.LENGTH, "Caltrans 5-1.01")
ALTERNATE = Constant("AltTraffic", "Alternate traffic surcharge", 100, Dimension.PRESSURE, "Caltrans 5-1.05")
TRAFFIC = Constant("TrafficStrip", "Traffic as a strip load", 300, Dimension.PRESSURE, "Caltrans 5-1.04")

# Up to this m the line and point equations do not depend on m.
CLOSE_M = 0.4

APPENDIX_Q = 300.0
APPENDIX_DEPTH = 20.0
APPENDIX_DISTANCE = 80.0


def uniform(Q: Value, K: Value) -> Value:
    """Eq. 5-1-1: the pressure at any depth from a pressure Q on the whole surface."""
    return K * Q


def line(Q: Value, x: Value, Hwall: Value, h: Value) -> Value:
    """Eq. 5-1-3 and 5-1-4: the pressure from a line load Q, a force per length, parallel to the wall."""
    m = step("m", x / Hwall)
    n = step("n", h / Hwall)
    close = 0.2 * n / (0.16 + n**2) ** 2
    far = 1.28 * m**2 * n / (m**2 + n**2) ** 2
    return Q / Hwall * np.where(at_most(m, CLOSE_M), close, far)


def point_opposite(Q: Value, x: Value, Hwall: Value, h: Value) -> Value:
    """Eq. 5-1-5 and 5-1-6: the pressure from a force Q, on the section that faces it."""
    return point_by_ratios(Q, Hwall, step("m", x / Hwall), step("n", h / Hwall))


def point_by_ratios(Q: Value, Hwall: Value, m: Value, n: Value) -> Value:
    """The same pressure, from the manual's m = x/Hwall and n = h/Hwall."""
    close = 0.28 * n**2 / (0.16 + n**2) ** 3
    far = 1.77 * m**2 * n**2 / (m**2 + n**2) ** 3
    return Q / Hwall**2 * np.where(at_most(m, CLOSE_M), close, far)


def offset_factor(x: Value, y: Value) -> Value:
    """Eq. 5-1-7: the share that reaches a section `y` along the wall from the load."""
    theta = step("θ", np.degrees(np.arctan2(np.abs(y), x)))
    return step("f", np.cos(np.radians(1.1 * theta)) ** 2)


def point(Q: Value, x: Value, Hwall: Value, h: Value, y: Value) -> Value:
    """Eq. 5-1-5 to 5-1-7: the pressure from a force Q, on a section `y` along the wall from it."""
    return point_opposite(Q, x, Hwall, h) * offset_factor(x, y)


def minimum(pressure: Value, Hs: Value, h: Value) -> Value:
    """5-1.01: the floor under the sum of the surcharges, which ends at depth Hs."""
    return np.where(at_most(h, Hs), pressure, 0.0)


def appendix_entry(Q: Value, L: Value, h: Value, decimals: int = 2) -> Value:
    """One cell of Appendix C: a strip from the wall face to L, rounded as printed."""
    return np.round(elastic.strip(Q, 0.0, L, h), decimals)


def prorate(Q: Value, table_Q: Value, near_entry: Value, far_entry: Value) -> Value:
    """Appendix C's hand method: a strip's pressure from the entries for its two edges, scaled to its Q."""
    return Q / table_Q * (far_entry - near_entry)
