"""Coulomb's wedge by plain statics and search. It shares nothing with the package."""

from itertools import pairwise

import numpy as np
from scipy.optimize import minimize_scalar


def _unit(degrees):
    return np.array([np.cos(np.radians(degrees)), np.sin(np.radians(degrees))])


def thrust(slip, phi, delta, alpha, beta, *, H=1.0, gamma=1.0, c=0.0, q=0.0, load=0.0, sense=1):
    """The force on the wall from the wedge above a plane at `slip`. `sense` is -1 for passive."""
    foot = np.array([H * np.tan(np.radians(alpha)), -H])
    length, along_ground = np.linalg.solve(np.column_stack([-_unit(slip), _unit(beta)]), foot)
    end = along_ground * _unit(beta)
    weight = gamma * abs(foot[0] * end[1] - foot[1] * end[0]) / 2 + q * end[0] + load
    known = np.array([0.0, -weight]) + sense * c * length * _unit(slip)
    directions = np.column_stack([_unit(alpha + sense * delta), _unit(90 + slip - sense * phi)])
    return np.linalg.solve(directions, -known)[0]


def best(function, low, high):
    """The place and value of the greatest."""
    found = minimize_scalar(
        lambda x: -function(x), bounds=(low + 1e-7, high - 1e-7), method="bounded", options={"xatol": 1e-10}
    )
    return found.x, -found.fun


def active(phi, delta, alpha, beta, **more):
    return best(lambda slip: thrust(slip, phi, delta, alpha, beta, **more), phi, 90 + alpha)


def passive(phi, delta, alpha, beta):
    def resistance(slip):
        return -thrust(slip, phi, delta, alpha, beta, sense=-1)

    return -best(resistance, beta, 90 + alpha - phi - delta)[1]


def _area_below(corners, level):
    """Of the part of a clockwise polygon that is below y = level."""
    area = 0.0
    for (x0, y0), (x1, y1) in pairwise([*corners, corners[0]]):
        low, high = np.minimum(y0, y1) - level, np.maximum(y0, y1) - level
        crossed = -(low**2) / (2 * np.maximum(high - low, 1e-12))
        area = area + (x1 - x0) * np.where(high <= 0, (low + high) / 2, np.where(low < 0, crossed, 0.0))
    return area


def on_ground(phi, delta, alpha, beta, *, H, gamma, rise=np.inf, table=1e3, submerged=0.0, sense=1):
    """The horizontal force under a slope that levels off after `rise`, with level water at depth `table`.

    Soil below the water weighs `submerged`. Each trial plane runs from the foot to a point of the ground.
    """
    slope, foot = np.tan(np.radians(beta)), (H * np.tan(np.radians(alpha)), -H)
    x = H * np.geomspace(1e-2, 1e4, 6000)
    bend = np.minimum(x, rise / abs(slope))
    corners = [(0.0, 0.0), (bend, bend * slope), (x, bend * slope), foot]
    whole, wet = _area_below(corners, max(np.max(bend * slope), 0.0)), _area_below(corners, -table)
    slip = np.degrees(np.arctan2(bend * slope + H, x - foot[0]))
    lean, tilt = np.radians(slip - sense * phi), np.radians(alpha + sense * delta)
    forces = (gamma * (whole - wet) + submerged * wet) * np.sin(lean) / np.cos(lean - tilt) * np.cos(tilt)
    # Beside a drop deeper than the wall, a plane to the level ground would pass through the air.
    is_wedge = (np.cos(lean - tilt) > 0) & ((bend == x) | (bend * slope > -H))
    return sense * np.max(sense * forces[is_wedge])


def random_angles(seed, count):
    """φ, δ, α and β."""
    rng = np.random.default_rng(seed)
    for _ in range(count):
        phi = rng.uniform(10, 38)
        yield phi, phi * rng.uniform(0, 0.67), rng.uniform(-8, 20), phi * rng.uniform(-0.9, 0.5)


def under_points(points, H, phi, delta, bands):
    """The greatest horizontal force under any ground, and its plane's angle. `points` are (distance, rise).

    `bands` are each level band's top depth and unit weight. The first also fills what is above the wall.
    A ray from the foot ends where it first meets the ground, and its wedge is weighed column by column.
    """
    xs, ys = np.array([(0.0, 0.0), *points, (1e7, points[-1][1])]).T
    corners = np.degrees(np.arctan2(ys + H, xs))
    slips = np.concatenate(
        [np.linspace(phi, 90, 1500)[1:-1], corners[(corners > phi) & (corners < 90)] - 1e-7]
    )
    rise = np.tan(np.radians(slips))[:, None]
    cover = ys + H - rise * xs
    beyond = np.argmax(cover < 0, axis=1)
    before, after = (cover[np.arange(len(slips)), each] for each in (beyond - 1, beyond))
    end = xs[beyond - 1] + (xs[beyond] - xs[beyond - 1]) * before / (before - after)
    x = end[:, None] * (np.arange(400) + 0.5) / 400
    top, foot = -np.interp(x, xs, ys), H - rise * x
    edges = [-np.inf, *(depth for depth, _ in bands[1:]), np.inf]
    columns = sum(
        gamma * (np.clip(foot, *span) - np.clip(top, *span))
        for (_, gamma), span in zip(bands, pairwise(edges), strict=True)
    )
    lean = np.radians(slips - phi)
    forces = columns.mean(axis=1) * end / (1 / np.tan(lean) + np.tan(np.radians(delta)))
    return forces.max(), slips[forces.argmax()]


def shaken(slip, phi, delta, alpha, beta, kh, kv):
    """The force on a wall of unit height from wedges of unit weight, which inertia also throws at it."""
    slip, phi, delta, alpha, beta = map(np.radians, (slip, phi, delta, alpha, beta))
    weight = np.cos(alpha - beta) * np.cos(slip - alpha) / (2 * np.cos(alpha) ** 2 * np.sin(slip - beta))
    along = (1 - kv) * np.sin(slip - phi) + kh * np.cos(slip - phi)
    return weight * along / np.cos(slip - phi - delta - alpha)
