"""LADBS Methods A and B as a job's design method: one rectangle in place of the traffic loads."""

import math
from itertools import pairwise

from . import ladbs
from .errors import InputError
from .quantity import Quantity
from .rules import RULES
from .site import Site
from .units import Constant, Dimension

EFP = Quantity("efp", "Equivalent fluid pressure, for LADBS Method A", Dimension.UNIT_WEIGHT, above_low=True)
K = Quantity("k", "Earth pressure coefficient, for LADBS Method B", above_low=True)
GAMMA = Quantity(
    "gamma", "Unit weight of the soil, for LADBS Method B", Dimension.UNIT_WEIGHT, above_low=True
)

SUPPORTS = {f"ladbs-{support}": support for support in ladbs.SUPPORTS}


def fluid_pressure(efp: float | None, k: float | None, gamma: float | None) -> float | None:
    """What multiplies the equivalent height. None if neither method is asked for."""
    if k is None and gamma is None:
        return efp
    if efp is not None:
        raise InputError("Give efp for LADBS Method A, or k and gamma for Method B, but not both.")
    if k is None or gamma is None:
        raise InputError(
            f"LADBS Method B needs both k and gamma, but {'k' if k is None else 'gamma'} is missing."
        )
    return k * gamma


def traffic_distance(site: Site) -> float:
    """To the near edge of the nearest traffic load. With none, traffic may come up to the wall."""
    edges = (load.kind.footprint(load, site.units).near for load in site.loads if load.traffic)
    return float(min(edges, default=0.0))


def with_rectangle(site: Site, fluid: float, distance: float) -> Site:
    """The site under the rectangle for traffic at that distance. Its rules keep their word."""
    word = site.rules.word
    units = site.units
    if word not in SUPPORTS:
        raise InputError(
            f"LADBS Method A (efp) and Method B (k and gamma) need the rules {' or '.join(SUPPORTS)}, "
            f"but the rules are {word}."
        )
    pressure = float(ladbs.method_a(fluid, site.height, distance, SUPPORTS[word], units))
    in_psf = pressure / units.from_us(1.0, Dimension.PRESSURE)
    rules = RULES[word]._replace(
        description=f"LADBS Method A or B, {SUPPORTS[word]}: a rectangle replaces the traffic loads, and "
        "the other loads add to it.",
        floor=Constant("Rectangle", "Traffic pressure", in_psf, Dimension.PRESSURE, ladbs.BULLETIN),
        floor_is_under_traffic_alone=False,
        floor_replaces_traffic=True,
    )
    return site._replace(rules=rules)


def with_own_rectangles(site: Site, fluid: float) -> Site:
    """The site under the rectangle for its traffic. Each scenario of an envelope has its own."""
    pairs = zip(site.enveloped, site.each_scenario, strict=False)
    enveloped = tuple((name, with_own_rectangles(each, fluid).rules) for (name, _), each in pairs)
    return with_rectangle(site, fluid, traffic_distance(site))._replace(enveloped=enveloped)


def as_traffic_moves_back(site: Site, fluid: float) -> list[tuple[Site, float]]:
    """The site under each rectangle in turn, and how far the loads have moved when that one ends."""
    now = traffic_distance(site)
    moved = (load._replace(L1=load.L1 + site.height) for load in site.loads)
    if traffic_distance(site._replace(loads=tuple(moved))) == now:
        # Traffic that is not in the table, or that has no near edge, stays at the wall.
        return [(with_rectangle(site, fluid, now), math.inf)]
    # Traffic at exactly the wall's height still counts, so that step is just beyond it.
    steps = (site.units.from_us(ladbs.CLEAR_DISTANCE, Dimension.LENGTH), site.height * (1 + 1e-6))
    edges = [now, *sorted(step for step in steps if step > now), math.inf]
    return [(with_rectangle(site, fluid, start), end - now) for start, end in pairwise(edges)]
