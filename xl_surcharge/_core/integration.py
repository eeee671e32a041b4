"""Force and its depth from a pressure diagram that may have steps, kinks and narrow peaks."""

from collections.abc import Callable, Iterable
from functools import cache
from typing import NamedTuple

import numpy as np

from .algebra import Value

_TOLERANCE = 1e-10
_MAX_HALVINGS = 30
_MAX_PANELS = 20_000


class Resultant(NamedTuple):
    """Force per length of wall, and its depth below the top. No force has depth 0."""

    force: float
    depth: float


@cache
def gauss_points(count: int) -> tuple[Value, Value]:
    """Gauss-Legendre nodes and weights for the interval from 0 to 1."""
    nodes, weights = np.polynomial.legendre.leggauss(count)
    return (nodes + 1) / 2, weights / 2


def graded(scale: Value, span: Value, t: Value) -> Value:
    """Maps t from 0 to 1 onto 0 to `span`, in steps that start near `scale` and grow geometrically."""
    return scale * ((1 + span / scale) ** t - 1)


def graded_weight(scale: Value, span: Value, z: Value) -> Value:
    """dz/dt of `graded`, at the z that it gave."""
    return (z + scale) * np.log(1 + span / scale)


@cache
def lobatto_points() -> tuple[Value, Value]:
    """Seven nodes that include the panel's ends, so that a kink near an end cannot hide."""
    legendre = np.polynomial.legendre.Legendre.basis(6)
    nodes = np.concatenate([[-1.0], legendre.deriv().roots().real, [1.0]])
    weights = 1 / (42 * legendre(nodes) ** 2)
    # Just inside the ends, which may be steps.
    return np.clip((nodes + 1) / 2, 1e-9, 1 - 1e-9), weights


def integrate(pressure: Callable[[Value], Value], breaks: Iterable[float]) -> Resultant:
    """Integrate from the least break to the greatest, halving panels until they settle.

    Every step in the diagram must be a break, and breaks must crowd toward any narrow peak.
    """
    nodes, weights = lobatto_points()

    def panels(top: Value, width: Value) -> Value:
        h = top[:, None] + width[:, None] * nodes
        forces = pressure(h) * width[:, None] * weights
        return np.stack([forces.sum(axis=1), (forces * h).sum(axis=1)])

    edges = np.unique(np.fromiter(breaks, float))
    top = edges[:-1]
    width = np.diff(edges)
    estimate = panels(top, width)
    allowed = _TOLERANCE * np.abs(estimate[0]).sum()
    total = np.zeros(2)
    for _ in range(_MAX_HALVINGS):
        top = np.concatenate([top, top + width / 2])
        width = np.tile(width / 2, 2)
        halves = panels(top, width)
        unsettled = np.tile(np.abs(halves[0].reshape(2, -1).sum(axis=0) - estimate[0]) > allowed, 2)
        total += halves[:, ~unsettled].sum(axis=1)
        top = top[unsettled]
        width = width[unsettled]
        estimate = halves[:, unsettled]
        # Only rounding noise keeps this many panels unsettled.
        if not 0 < top.size < _MAX_PANELS:
            break
    force, moment = total + estimate.sum(axis=1)
    return Resultant(float(force), float(moment / force) if force else 0.0)
