"""How far back the loads must stay for the design pressure to keep within a limit."""

import math
from typing import NamedTuple

import numpy as np

from . import caltrans
from .algebra import Value, at_most
from .diagram import breaks
from .errors import OutOfRange
from .integration import graded
from .maximum import close_in, close_in_on_grid, grid_summits, summits
from .sections import SUMMIT_OVER_SAMPLE, sample_sections, varying_loads
from .site import Site
from .units import Dimension

_SAMPLES = 400
_SAMPLES_AT_ONCE = 40
_VALUES_AT_ONCE = 500_000
_FARTHEST = 1e12


class NoSetback(OutOfRange):
    """No distance brings the pressure within the limit."""


class _Sum(NamedTuple):
    """Some of the loads, whose plain sum must stay within `room`. `floor` takes the rest of the limit."""

    site: Site
    floor: float
    limit: float
    bottom: float
    at_every_section: bool
    up_to: float

    @property
    def room(self) -> float:
        return self.limit - self.floor


def min_setback(
    site: Site, limit: float, bottom: float, *, at_every_section: bool = False, up_to: float = math.inf
) -> float:
    """The least distance back at which, and beyond which, the design pressure stays within the limit.

    Distances beyond `up_to` are not judged.
    """
    for load in site.loads:
        site.require_above_base(load)
    rules = site.rules
    counted = tuple(load for load in site.loads if load.Depth <= bottom and not rules.replaces(load.traffic))
    on_top = tuple(load for load in counted if not site.has_floor_under(load))
    # The design pressure is the greater of two plain sums: the floor with the loads on top, and all loads.
    floor_end = min(bottom, site.floor_depth) if rules.floor_ends_at_Hs else bottom
    sums = [(on_top, float(site.floor(0.0)), floor_end)]
    if len(on_top) < len(counted) or floor_end < bottom:
        sums.append((counted, 0.0, bottom))
    return max(
        _setback(_Sum(site._replace(loads=loads), floor, limit, end, at_every_section, up_to))
        for loads, floor, end in sums
    )


def rounded_up(distance: float) -> float:
    """To two decimals. Rounding down would be on the unsafe side."""
    return math.ceil(round(distance * 100, 6)) / 100


def _setback(case: _Sum) -> float:
    """Pressure does not always fall as a load moves back, so the search comes in from far away."""
    farthest = case.up_to
    room = case.room
    if math.isinf(farthest):
        farthest = _safe_distance(case)
    elif _peaks(case, np.array([farthest]))[0] > room:
        return farthest
    if not farthest:
        return 0.0
    distances = _samples(case.site, farthest)
    peaks = np.zeros(len(distances))
    start = len(distances)
    while start > 0 and not (peaks > room).any():
        start, end = max(start - _SAMPLES_AT_ONCE, 0), start
        peaks[start:end] = _peaks(case, distances[start:end])
    too_close = list(distances[peaks > room][-1:])

    # A summit may rise past the limit between two samples that are within it.
    beyond = distances > too_close[0] if too_close else distances >= 0
    tops = summits(peaks, within=0.0)
    tops = tops[beyond[tops] & (peaks[tops] > 0.95 * room)][:20]
    if tops.size:
        places, heights = close_in(lambda moved: _peaks(case, moved), distances, tops, rounds=4)
        too_close += list(places[heights > room])
    if not too_close:
        return 0.0

    low = max(too_close)
    high = distances[distances > low][0]
    for _ in range(9):
        trial = np.linspace(low, high, 9)
        last_over = max(np.flatnonzero(_peaks(case, trial[:-1]) > room), default=0)
        low, high = trial[last_over], trial[last_over + 1]
    return float(high)


def _safe_distance(case: _Sum) -> float:
    """A distance within the limit, and so far back that pressure only falls from there on."""
    site = case.site
    endless = tuple(load for load in site.loads if load.kind.footprint(load, site.units).far is None)
    unmoved = site._replace(loads=endless)
    uniform = float(unmoved.total(breaks(unmoved, case.bottom)).max())
    share_taken = (uniform + case.floor) / case.limit
    if len(endless) == len(site.loads) and at_most(share_taken, 1):
        return 0.0
    aside = (
        abs(load.Y - site.section) + 3 * (load.kind.footprint(load, site.units).half_length or 0.0)
        for load in varying_loads(site, math.inf)
    )
    depth = max(site.height, case.bottom) - min([0.0, *(load.Depth for load in site.loads)])
    distance = 10 * (depth + max(aside, default=0.0))
    # The other loads never fade to nothing, so they need some room under the limit.
    has_room = not at_most(1, share_taken)
    while has_room and distance < _FARTHEST * depth:
        if _peaks(case, np.array([distance]))[0] <= case.room:
            return float(distance)
        distance *= 2
    unit = site.units.label(Dimension.PRESSURE)
    words = " with ".join(dict.fromkeys(load.kind.word for load in endless))
    lasting = {"the rules give": case.floor, f"{words} load gives": uniform}
    causes = " and ".join(f"{cause} {pressure:g} {unit}" for cause, pressure in lasting.items() if pressure)
    reason = f": {causes} at any distance" if causes else ""
    raise NoSetback(f"No setback keeps the pressure within {case.limit:g} {unit}{reason}.")


def _samples(site: Site, farthest: float) -> Value:
    found = [graded(site.height / 1000, farthest, np.linspace(0.0, 1.0, _SAMPLES))[:-1], [farthest]]
    # Caltrans' equations step up as m passes 0.4.
    for load in site.loads:
        if load.kind.needs_height:
            places = [wheel.x for wheel in load.kind.wheels(load, site.units)] or [load.L1]
            edge = (caltrans.CLOSE_M + 1e-10) * (site.height - load.Depth)
            found.append([edge - x for x in places if 0 < edge - x < farthest])
    return np.unique(np.concatenate(found))


def _moved(site: Site, distance: Value, section: Value) -> Site:
    loads = (load._replace(L1=load.L1 + distance, L2=load.L2 + distance) for load in site.loads)
    return site._replace(loads=tuple(loads), section=section)


def _peaks(case: _Sum, distances: Value) -> Value:
    """The greatest sum on the wall, for each distance moved. It is exact only where that could decide."""
    site = case.site
    # A load that is singular on the wall face is judged a hair's breadth from it.
    hair = 1e-9 * site.height if any(load.kind.is_singular for load in site.loads) else 0.0
    flat = np.maximum(distances.ravel(), hair)
    nearest = _moved(site, flat.min(), site.section)
    depths = breaks(nearest, case.bottom, ratio=1.25, even_parts=48)
    varying = varying_loads(nearest, math.inf) if case.at_every_section else []
    ys = sample_sections(nearest, varying, case.bottom) if varying else np.array([site.section])
    parts = np.array_split(
        flat, min(math.ceil(flat.size * ys.size * depths.size / _VALUES_AT_ONCE), flat.size)
    )
    return np.concatenate([_peaks_on_grid(case, part, ys, depths) for part in parts]).reshape(distances.shape)


def _peaks_on_grid(case: _Sum, distances: Value, ys: Value, depths: Value) -> Value:
    sums = _moved(case.site, distances[:, None, None], ys[:, None]).total(depths)
    sums = np.broadcast_to(sums, (distances.size, ys.size, depths.size))
    peaks = sums.max(axis=(1, 2))
    could_matter = (SUMMIT_OVER_SAMPLE * sums > case.room) & (peaks <= case.room)[:, None, None]
    moves, *at = np.nonzero(grid_summits(sums) & could_matter)
    if moves.size:
        moved = _moved(case.site, distances[moves, None, None], 0.0)
        heights = close_in_on_grid(lambda y, h: moved._replace(section=y).total(h), (ys, depths), at)
        np.maximum.at(peaks, moves, heights)
    return peaks
