"""What is read off a pressure diagram: its table, its resultant and its peak."""

import math
from collections.abc import Callable
from decimal import ROUND_CEILING, Context
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from .algebra import Value
from .errors import OutOfRange
from .integration import Resultant, integrate
from .limits import MAX_DEPTHS
from .loads import Load
from .maximum import close_in, summits
from .site import Site
from .stacks import Stacked
from .units import Units


class Peak(NamedTuple):
    pressure: float
    depth: float


def step_count(step: Value, bottom: Value) -> Value:
    return np.maximum(-np.floor(-np.round(bottom / step, 9)), 1)


def table_depths(step: float, bottom: float) -> Value:
    """0, step, 2·step and so on, and the bottom itself."""
    count = int(step_count(step, bottom))
    if count >= MAX_DEPTHS:
        least = Context(prec=3, rounding=ROUND_CEILING).create_decimal(f"{bottom / (MAX_DEPTHS - 1):.12g}")
        raise OutOfRange(
            f"A step of {step:g} down to {bottom:g} gives {count + 1:,} depths, and the limit is "
            f"{MAX_DEPTHS:,}. Use a step of at least {float(least):g}."
        )
    return np.append(np.round(np.arange(count) * step, 10), bottom)


def finest_detail(load: Load, units: Units, span: Value) -> Value:
    """A length well under the depth range in which the load puts most of its force."""
    near, far, half_length = load.kind.footprint(load, units)
    if far is None:
        return span
    reach = far if half_length is None else np.minimum(far, near + half_length)
    if load.kind.is_singular:
        reach = near
    return np.minimum(np.maximum(reach / 10, span * 1e-9), span)


def breaks(site: Site, bottom: float, ratio: float = 2.0, even_parts: int = 16) -> Value:
    """Depths that include every step of the diagram and crowd toward each level that holds a load."""
    finest: dict[float, float] = {}
    for load in site.loads:
        detail = float(np.min(finest_detail(load, site.units, bottom)))
        if load.kind.is_elastic:
            # A load that comes close to the wall face peaks just under its own level.
            near = float(np.min(load.kind.footprint(load, site.units).near))
            detail = min(detail, max(near, 1e-6 * bottom))
        finest[load.Depth] = min(detail, finest.get(load.Depth, math.inf))
    found: list[Value] = [np.linspace(0.0, bottom, even_parts + 1), [site.floor_depth]]
    found += [np.ravel(depth) for load in site.loads for depth in load.steps]
    # Farther than this from a load, the even parts are as fine as the graded ones would be.
    graded_reach = bottom / even_parts / (ratio - 1)
    for level, detail in finest.items():
        count = max(math.ceil(math.log(graded_reach / detail, ratio)) + 1, 0)
        found.append(level + detail * ratio ** np.arange(count))
    depths = np.unique(np.concatenate(found))
    return depths[(depths >= 0) & (depths <= bottom)]


@lru_cache(maxsize=8)
def resultant(site: Site, bottom: float, pressure: Callable[[Value], Value] | None = None) -> Resultant:
    """The force and its depth, from 0 to `bottom`: of the design pressure, unless another is given."""
    site.require_bounded()
    return integrate(pressure or Stacked(site).design, breaks(site, bottom))


def base_moment(site: Site) -> float:
    """The moment about the base of the excavation, from the design pressure above it."""
    force, depth = resultant(site, site.height)
    return float(force * (site.height - depth))


@lru_cache(maxsize=8)
def peak(site: Site, bottom: float) -> Peak:
    """The greatest design pressure from 0 to `bottom`, and the shallowest depth that has it."""
    depths = breaks(site, bottom, ratio=1.15, even_parts=200)
    design = Stacked(site).design
    candidates = np.sort(summits(design(depths), within=0.9)[:20])
    places, pressures = close_in(design, depths, candidates, rounds=8)
    best = np.argmax(pressures >= pressures.max() * (1 - 1e-12))
    return Peak(float(pressures[best]), float(places[best]))
