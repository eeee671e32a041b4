"""Traffic surcharge by the Los Angeles Department of Building and Safety's bulletin P/BC 2017-141.

Hwall is the wall's height and x the distance to the traffic, in ft or m as `units` says.
"""

import numpy as np

from .algebra import Value, at_most, pick
from .units import Constant, Dimension, Units

BULLETIN = "LADBS P/BC 2017-141"
CANTILEVER = Constant(
    "LeastCantilever", "Least traffic pressure, cantilever", 60, Dimension.PRESSURE, BULLETIN
)
BRACED = Constant("LeastBraced", "Least traffic pressure, braced", 90, Dimension.PRESSURE, BULLETIN)
SUPPORTS = ("cantilever", "braced")

# Table 1, which is AASHTO Table 3.11.6.4-2, in feet.
_WALL_HEIGHTS = (5.0, 10.0, 20.0)
_HEIGHTS_AT_EDGE = (5.0, 3.5, 2.0)
CLEAR_DISTANCE = 1.0
_HEIGHT_WHEN_CLEAR = 2.0
TABLE_IN_WORDS = (
    f"Table 1: Heq = {_HEIGHT_WHEN_CLEAR:g} ft from {CLEAR_DISTANCE:g} ft away. Closer, it is "
    + ", ".join(f"{height:g}" for height in _HEIGHTS_AT_EDGE)
    + " ft for H = "
    + ", ".join(f"{height:g}" for height in _WALL_HEIGHTS)
    + " ft, and linear between."
)
# AASHTO Table 3.11.6.4-1, for the same wall heights.
_HEIGHTS_AT_ABUTMENT = (4.0, 3.0, 2.0)


def equivalent_height(Hwall: Value, x: Value, units: Units) -> Value:
    """The height of soil that stands for traffic, by Table 1. Past 5 or 20 ft of wall its end rows hold.

    The table has nothing between 0 and 1 ft of distance, so there the 0 ft column holds.
    """
    foot = units.from_us(1.0, Dimension.LENGTH)
    at_edge = np.interp(Hwall / foot, _WALL_HEIGHTS, _HEIGHTS_AT_EDGE)
    return foot * np.where(at_most(CLEAR_DISTANCE * foot, x), _HEIGHT_WHEN_CLEAR, at_edge)


def abutment_height(Hwall: Value, units: Units) -> Value:
    """The equivalent height for traffic square to the wall, at any distance."""
    foot = units.from_us(1.0, Dimension.LENGTH)
    return foot * np.interp(Hwall / foot, _WALL_HEIGHTS, _HEIGHTS_AT_ABUTMENT)


def least_pressure(support: Value, units: Units) -> Value:
    return pick(support, {"cantilever": units.constant(CANTILEVER), "braced": units.constant(BRACED)})


def rectangle(pressure: Value, least: Value, Hwall: Value, x: Value) -> Value:
    """The traffic's pressure at every depth: at least `least`, but 0 if x is more than the wall's height."""
    return np.where(at_most(x, Hwall), np.maximum(pressure, least), 0.0)


def method_a(efp: Value, Hwall: Value, x: Value, support: Value, units: Units) -> Value:
    """Method A: the equivalent fluid pressure, in pcf or kN/m³, times the equivalent height."""
    return rectangle(efp * equivalent_height(Hwall, x, units), least_pressure(support, units), Hwall, x)


def method_b(K: Value, gamma: Value, Hwall: Value, x: Value, support: Value, units: Units) -> Value:
    """Method B: the same, with K times the soil's unit weight as the fluid pressure."""
    return method_a(K * gamma, Hwall, x, support, units)
