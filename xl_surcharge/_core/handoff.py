"""The hand-off: surcharge, earth and water as rounded straight pieces, to type into a wall program.

No piece is below the pressure that it stands for. Where the soil resists, less is safer, so none is above it.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from . import diagram
from .algebra import Value
from .job import Job
from .simplified import excess_over, simplified
from .soil.side import is_resistance
from .units import Units

HEADINGS = ("Top depth", "Top pressure", "Bottom depth", "Bottom pressure")
ROUNDED_DOWN = "The soil resists, so its pieces are rounded down."

_DECIMALS = {"us": 0, "si": 1}
# Slopes and pressures that differ by less are the same.
_NOISE = 1e-5


class Piece(NamedTuple):
    top: Value
    at_top: Value
    bottom: Value
    at_bottom: Value


def runs_on(slope: Value, slope_above: Value, at_top: Value, end_above: Value) -> Value:
    """Whether a stretch continues the straight line of the one above it."""
    return np.abs(slope - slope_above) + np.abs(at_top - end_above) < _NOISE


def safely_rounded(pressure: Value, sign: Value, units: Units) -> Value:
    """To 1 psf or 0.1 kPa: up where `sign` is 1, and down where it is −1."""
    scale = 10 ** _DECIMALS[units.word]
    # As a difference, so that a sheet never shows −0.
    return (sign - sign * np.floor(1.000001 - sign * pressure * scale)) / scale


def joint(upper: Piece, lower: Piece, sign: Value) -> Value:
    """The depth at which two pieces meet. It moves to a hundredth if there is a way that errs safely."""
    depth = lower.top
    changes = (upper.at_bottom - upper.at_top, lower.at_top - upper.at_bottom, lower.at_bottom - lower.at_top)
    first, second, third = (sign * change for change in changes)
    shallower, deeper = np.floor(depth * 100 + 1e-6) / 100, -np.floor(1e-6 - depth * 100) / 100
    rises = np.minimum(np.minimum(first, second), third) >= 0
    falls = np.maximum(np.maximum(first, second), third) <= 0
    has_room = np.minimum(depth - upper.top, lower.bottom - depth) > 0.02
    return np.where(has_room & (rises | falls), np.where(rises, shallower, deeper), depth)


def pieces_of(job: Job) -> dict[str, list[Piece]]:
    """Each part's straight pieces. The surcharge is the simplified diagram, unless the soil takes GEO4's."""
    site = job.acting.site
    found = simplified(site, job.last_depth)
    parts = {"surcharge": _merged(_stretches(found.depth, found.pressure))}
    if job.soil is None:
        return parts
    soil = job.acting.soil_diagram
    sign = -1 if is_resistance(job.soil.settings) else 1
    if soil.geo4:
        pieces = _merged(_stretches(soil.depth, soil.surcharge))
        if sign > 0:
            samples = diagram.breaks(site, job.last_depth, ratio=1.15, even_parts=200)
            pieces = [_covering(piece, soil.geo4, samples) for piece in pieces]
        parts["surcharge"] = _rounded(pieces, sign, site.units)
    for part in ("earth", "water"):
        parts[part] = _rounded(_merged(_stretches(soil.depth, getattr(soil, part))), sign, site.units)
    return parts


def _stretches(depths: Value, pressures: Value) -> list[Piece]:
    between = map(Piece, depths, pressures, depths[1:], pressures[1:])
    return [piece for piece in between if piece.bottom > piece.top]


def _merged(stretches: list[Piece]) -> list[Piece]:
    slopes = [(each.at_bottom - each.at_top) / (each.bottom - each.top) for each in stretches]
    pieces = stretches[:1]
    for each, slope, slope_above in zip(stretches[1:], slopes[1:], slopes, strict=False):
        if runs_on(slope, slope_above, each.at_top, pieces[-1].at_bottom):
            pieces[-1] = pieces[-1]._replace(bottom=each.bottom, at_bottom=each.at_bottom)
        else:
            pieces.append(each)
    return pieces


def _covering(piece: Piece, pressure: Callable[[Value, Value], Value], samples: Value) -> Piece:
    """Raised over a pressure that curves between its ends, as that of a load at rest does."""
    top, at_top, bottom, at_bottom = piece
    over = excess_over(lambda h: pressure(h, h > (top + bottom) / 2), samples, top, bottom, at_top, at_bottom)
    lift = 1.01 * over if over > _NOISE else 0.0
    return Piece(top, at_top + lift, bottom, at_bottom + lift)


def _rounded(pieces: list[Piece], sign: int, units: Units) -> list[Piece]:
    tops, at_tops, bottoms, at_bottoms = np.transpose(pieces)
    at_tops, at_bottoms = (safely_rounded(each, sign, units) for each in (at_tops, at_bottoms))
    whole = np.array([tops, at_tops, bottoms, at_bottoms])
    joints = joint(Piece(*whole[:, :-1]), Piece(*whole[:, 1:]), sign)
    return list(map(Piece, [tops[0], *joints], at_tops, [*joints, bottoms[-1]], at_bottoms))
