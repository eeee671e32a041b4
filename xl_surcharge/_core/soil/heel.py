"""The earth wedge that rides on a heel, and whose slip plane is a virtual back with δ = φ (GEO4 2.3)."""

from typing import NamedTuple

import numpy as np

from ..algebra import Value, step
from .coefficients import mohr_angle, tan
from .model import Settings


class VirtualBack(NamedTuple):
    """The virtual back in one layer: its batter, its lowest depth, and how much it narrows the wedge."""

    alpha: Value
    bottom: Value
    taper: Value
    narrowing: Value


def stretch(settings: Settings, phi: Value, beta: Value, top: Value, bottom: Value) -> VirtualBack:
    """The virtual back in one layer: Rankine's second slip plane, up from the heel's edge."""
    alpha = step("αv, virtual back", (90 - phi + beta - mohr_angle(beta, phi)) / 2)
    lowest = step("hv", np.maximum(np.minimum(bottom, settings.HeelDepth), top))
    taper = step("j, the wedge's taper", tan(alpha) - tan(settings.Alpha))
    return VirtualBack(alpha, lowest, taper, step("b, it narrows by", taper * (lowest - top)))


def width_at(part: VirtualBack, width_at_bottom: Value, h: Value) -> Value:
    return width_at_bottom - part.taper * (part.bottom - h)


def apex(part: VirtualBack, width_at_bottom: Value) -> Value:
    """The depth at which the virtual back meets the wall in this layer, or 0. The deepest counts."""
    closes = (width_at_bottom >= 0) & (width_at_bottom < part.narrowing)
    return step("ha, the wedge's apex", np.where(closes, part.bottom - width_at_bottom / part.taper, 0.0))


def _rise(offset: Value, alpha: Value, beta: Value) -> Value:
    """How far above the top of the wall the ground meets a back that is `offset` behind it."""
    return step("e, rise of the ground", np.maximum(offset * tan(beta) / (1 + tan(alpha) * tan(beta)), 0.0))


def lifts(
    settings: Settings, beta: Value, gamma: Value, alpha: Value, top_width: Value
) -> tuple[Value, Value]:
    """The stress that sloping ground adds on the virtual back, and on the back below the heel.

    Where the virtual back stands above the wall, the thrust on that part is spread over the rest.
    """
    rise = _rise(top_width, alpha, beta)
    spread = gamma * rise * (1 + rise / (2 * settings.HeelDepth))
    return (
        step("qh, on the virtual back", np.where(top_width > 0, spread, gamma * rise)),
        step("qh, below the heel", gamma * _rise(settings.HeelWidth, settings.Alpha, beta)),
    )
