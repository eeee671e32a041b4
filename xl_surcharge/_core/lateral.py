"""Loads that push on the wall directly. Any consistent units; z ≥ 0 is depth below the load's level."""

import numpy as np

from .algebra import Value, at_most, step


def between(Q1: Value, Q2: Value, height: Value, z: Value) -> Value:
    """The pressure on a straight line from Q1 at z = 0 to Q2 at z = `height`."""
    return Q1 + (Q2 - Q1) * step("f", np.where(height > 0, z / height, 0.0))


def given(Q1: Value, Q2: Value, height: Value, z: Value) -> Value:
    """That pressure down to its height, which counts, and 0 below."""
    return np.where(at_most(z, height), between(Q1, Q2, height, z), 0.0)


def triangle_depth(L2: Value, phi: Value) -> Value:
    """The depth at which the active wedge through a footing's far edge meets the wall. φ is in degrees."""
    return step("l", L2 * np.tan(np.radians(45 + phi / 2)))


def horizontal(Q: Value, L2: Value, phi: Value, z: Value) -> Value:
    """The pressure from a horizontal force Q per length on a footing: a triangle whose area is Q.

    It is AASHTO 3.11.6.3, as FHWA NHI-10-025 Example E5 applies it, for L2 > 0 and φ below 90°.
    """
    depth = triangle_depth(L2, phi)
    return np.where(z < depth, 2 * Q / depth * (1 - z / depth), 0.0)
