"""How the design force varies along the wall, and where it is greatest."""

import math
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from .algebra import Value
from .diagram import breaks, finest_detail
from .integration import gauss_points, graded, graded_weight
from .loads import Load
from .maximum import close_in, summits
from .site import Site
from .stacks import Stacked, in_parts, stacks_of

# Samples stand this share of the distance to the nearest load apart. Peaks are wider than that.
_SAMPLE_SPACING = 0.3
# So at a summit the loads press at most this many times as hard as at the nearest sample.
SUMMIT_OVER_SAMPLE = 1.15
# What the minimum adds counts a little less than in full. Where the minimum governs along the whole
# wall, the section found is then the one that the loads press hardest.
_MINIMUM_WEIGHT = 1 - 1e-4
# With many loads, rival sections are looked for opposite so many of those that press hardest alone.
_MOST_RIVALS = 8

Curve = Callable[[Value], Value]


def worst_section(site: Site, bottom: float) -> float:
    """The y at which the design force from 0 to `bottom` is greatest."""
    site.require_bounded()
    for load in site.loads:
        site.require_above_base(load)
    acting = varying_loads(site, bottom)
    loads = [load for load in acting if not site.rules.replaces(load.traffic)] or acting
    if not loads:
        return 0.0

    def force(nodes: int, scale: float = 1.0) -> Curve:
        scaled = [load._replace(Factor=load.Factor * scale) for load in loads]
        if site.enveloped:
            return _force_of_envelope(site, scaled, bottom, nodes)
        of_loads = _force_of_loads(site, scaled, bottom, nodes)
        of_minimum = _force_of_minimum(site, scaled, bottom, nodes)
        return lambda ys: of_loads(ys) + of_minimum(ys)

    ys = np.union1d(sample_sections(site, loads, bottom), [y for y, _ in _marks(site, loads)])
    if site.enveloped:
        sampled = force(24)(ys)
    else:
        sampled = _force_of_loads(site, loads, bottom, nodes=24)(ys)
        # The minimum is slow to add, so it is left off where not even all of it could make up the difference.
        in_reach = SUMMIT_OVER_SAMPLE * sampled + site.floor(0.0) * bottom >= sampled.max()
        sampled[in_reach] += _force_of_minimum(site, loads, bottom, nodes=24)(ys[in_reach])
    tops = summits(sampled, within=0.0)
    tops = _contenders(tops, force(24, SUMMIT_OVER_SAMPLE)(ys[tops]), sampled[tops])
    places, forces = close_in(force(48), ys, tops, rounds=1)
    tops = _contenders(tops, force(48, 1.01)(places), forces)
    # Where tension is cut off the diagram has a kink, which takes more nodes.
    places, forces = close_in(force(256 if _has_tension(loads) else 48), ys, tops, rounds=7)
    equally_bad = places[forces >= forces.max() * (1 - 1e-9)]
    return float(min(equally_bad, key=lambda y: (round(abs(y), 4), -y))) + 0.0


def rival_sections(site: Site, bottom: float) -> list[float]:
    """Of the sections opposite a load or a wheel, those with the greatest moment and the greatest peak."""
    loads = [load for load in varying_loads(site, bottom) if not site.rules.replaces(load.traffic)]
    if not loads:
        return []
    h, dh = _shared_depths(site, bottom, even_parts=24)
    levers = np.maximum(site.height - h, 0.0) * dh
    opposite = [
        (load, y)
        for load in loads
        for y in {load.Y, *(wheel.y for wheel in load.kind.wheels(load, site.units))}
    ]
    if len(opposite) > 2 * _MOST_RIVALS:
        alone = np.array([site._replace(loads=(), section=y).pressure(load, h) for load, y in opposite])
        hardest = np.argsort([alone @ levers, alone.max(axis=1)])[:, -_MOST_RIVALS:]
        opposite = [opposite[index] for index in hardest.ravel()]
    ys = sorted({float(y) for _, y in opposite}, key=abs)
    designs = np.array([Stacked(site._replace(section=y)).design(h) for y in ys])
    return list(dict.fromkeys(ys[measure.argmax()] for measure in (designs @ levers, designs.max(axis=1))))


def varying_loads(site: Site, bottom: float) -> list[Load]:
    return [load for load in site.loads if load.kind.varies_along_wall and load.Depth < bottom]


def sample_sections(site: Site, loads: Sequence[Load], bottom: float) -> Value:
    """Sections that crowd toward each wheel, center and edge, as closely as it stands to the wall."""
    centers, widths = np.array(sorted(set(_marks(site, loads)))).T
    widths = np.maximum(widths, 1e-6 * bottom + 1e-12 * np.abs(centers))
    # With ν below 0.5, the worst section can lie to the side of every load.
    margin = (
        4 * (bottom + max(max(load.L1, load.L2, -load.Depth) for load in loads))
        if _has_tension(loads)
        else 0.0
    )
    ys = [centers[0] - margin]
    last = centers[-1] + margin
    while ys[-1] < last:
        ys.append(min(ys[-1] + _SAMPLE_SPACING * np.hypot(widths, ys[-1] - centers).min(), last))
    return np.array(ys)


def _marks(site: Site, loads: Sequence[Load]) -> Iterator[tuple[float, float]]:
    """The y of each wheel, center and edge, and about how wide a peak there can be."""
    for load in loads:
        near, _, half_length = load.kind.footprint(load, site.units)
        assert half_length is not None
        for side in (-1, 0, 1):
            yield load.Y + side * half_length, max(near, 1e-3 * half_length)


def _has_tension(loads: Sequence[Load]) -> bool:
    return any(load.Nu < 0.5 for load in loads)


def _contenders(tops: Value, at_best: Value, found: Value) -> Value:
    """The summits that at best could be the highest."""
    return tops[np.maximum(at_best, found) >= found.max()]


def _force_of_loads(site: Site, loads: Sequence[Load], bottom: float, nodes: int) -> Curve:
    """The loads' force as a function of y."""
    t, weights = gauss_points(nodes)
    stacks = []
    for stack in stacks_of(loads):
        span = bottom - np.maximum(stack.Depth, 0.0)
        scale = finest_detail(stack, site.units, span)
        z = graded(scale, span, t)
        dz = (weights * graded_weight(scale, span, z)).transpose(0, 2, 1)
        stacks.append((stack, z + np.maximum(-stack.Depth, 0.0), dz))

    def force(ys: Value) -> Value:
        total = np.zeros(ys.size)
        for stack, z, dz in stacks:
            for part, there in _in_parts(site, ys, z.size):
                total[part] += (there.pressure_below(stack, z) @ dz).sum(axis=(0, 2))
        return total.reshape(ys.shape)

    return force


def _force_of_minimum(site: Site, loads: Sequence[Load], bottom: float, nodes: int) -> Curve:
    """What the rules' minimum adds to the force, as a function of y. `loads` are those that vary."""
    floored = [load for load in loads if site.has_floor_under(load)]
    if not floored:
        return np.zeros_like
    fixed = tuple(
        load for load in site.loads if site.has_floor_under(load) and not load.kind.varies_along_wall
    )
    end = min(bottom, site.floor_depth) if site.rules.floor_ends_at_Hs else bottom
    h, dh = _shared_depths(site._replace(loads=(*fixed, *floored)), end, nodes)
    room = site.floor(h) - site._replace(loads=fixed, section=0.0).total(h)
    stacks = stacks_of(floored)

    def force(ys: Value) -> Value:
        shortfall = np.tile(room, (ys.size, 1))
        for stack in stacks:
            for part, there in _in_parts(site, ys, stack.Y.size * h.size):
                is_short = (shortfall[part] > 0).any(axis=0)
                shortfall[part, is_short] -= there.pressure(stack, h[is_short]).sum(axis=0)
        return _MINIMUM_WEIGHT * (np.maximum(shortfall, 0.0) @ dh).reshape(ys.shape)

    return force


def _force_of_envelope(site: Site, loads: Sequence[Load], bottom: float, nodes: int) -> Curve:
    """The force of the scenarios' greatest pressure, as a function of y. `loads` are those that vary."""
    h, dh = _shared_depths(site, bottom, nodes)
    site = site._replace(loads=(*loads, *(load for load in site.loads if not load.kind.varies_along_wall)))

    def force(ys: Value) -> Value:
        total = np.zeros(ys.size)
        for part in in_parts(ys.size, h.size):
            there = site._replace(section=ys.ravel()[part, None])
            total[part] = (_MINIMUM_WEIGHT * there.design(h) + (1 - _MINIMUM_WEIGHT) * there.total(h)) @ dh
        return total.reshape(ys.shape)

    return force


def _shared_depths(site: Site, bottom: float, even_parts: int) -> tuple[Value, Value]:
    """Gauss points that suit all the loads at once, and their weights."""
    edges = breaks(site, bottom, even_parts=even_parts)
    # Loads at hundreds of levels would take minutes, for a share of the force that is small.
    stride = math.ceil(len(edges) / (4 * even_parts))
    edges = np.append(edges[:-1:stride], bottom)
    t, weights = gauss_points(3)
    widths = np.diff(edges)[:, None]
    return (edges[:-1, None] + widths * t).ravel(), (widths * weights).ravel()


def _in_parts(site: Site, ys: Value, values_per_section: int) -> Iterator[tuple[slice, Site]]:
    """The bare wall at some of the sections at a time."""
    for part in in_parts(ys.size, values_per_section):
        yield part, site._replace(loads=(), section=ys.ravel()[part, None])
