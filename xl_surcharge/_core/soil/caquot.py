"""Caquot and Kérisel's passive coefficient for a vertical wall and level ground.

The figures are a secondary transcription of their tables.
"""

from collections.abc import Sequence
from functools import reduce
from itertools import pairwise
from operator import add

import numpy as np

from ..algebra import Value, step

# φ: Kp at δ = φ, and the reduction ψ at each δ/φ of RATIOS.
RATIOS = (0.0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 1.0)
TABLE = {
    10: (1.64, (0.864, 0.881, 0.898, 0.912, 0.929, 0.946, 0.962, 0.978, 1.0)),
    15: (2.19, (0.775, 0.803, 0.830, 0.854, 0.881, 0.907, 0.934, 0.961, 1.0)),
    20: (3.01, (0.678, 0.716, 0.752, 0.787, 0.824, 0.862, 0.901, 0.939, 1.0)),
    25: (4.29, (0.574, 0.620, 0.666, 0.711, 0.759, 0.808, 0.860, 0.912, 1.0)),
    30: (6.42, (0.467, 0.520, 0.574, 0.627, 0.686, 0.746, 0.811, 0.878, 1.0)),
    35: (10.19, (0.362, 0.417, 0.475, 0.536, 0.603, 0.674, 0.752, 0.836, 1.0)),
    40: (17.55, (0.262, 0.316, 0.375, 0.439, 0.512, 0.592, 0.682, 0.783, 1.0)),
    45: (33.5, (0.174, 0.221, 0.276, 0.339, 0.414, 0.500, 0.600, 0.718, 1.0)),
}
FRICTION_ANGLES = tuple(TABLE)
_ROW_SPACING = 5
# The meaning of a step whose equation is not for a reader.
LOOKED_UP = "from the table"


def _polyline(x: Value, xs: Sequence[float], ys: Sequence[float], scale: Value = 1) -> Value:
    """scale·np.interp(x/scale) as a sum over the corners. Nested IFs for eight rows would overfill a cell."""
    slopes = [0.0, *((y1 - y0) / (x1 - x0) for (x0, y0), (x1, y1) in pairwise(zip(xs, ys, strict=True))), 0.0]
    bends = (round((after - before) / 2, 13) for before, after in pairwise(slopes))
    corners = (bend * np.abs(x - corner * scale) for bend, corner in zip(bends, xs, strict=True))
    return reduce(add, corners, round((ys[0] + ys[-1]) / 2, 13) * scale)


def caquot(phi: Value, delta: Value) -> Value:
    """Kp·ψ for φ from 10° to 45° and δ up to φ, with ψ interpolated linearly and Kp in its logarithm."""
    rows = (
        np.maximum(1 - np.abs(phi - angle) / _ROW_SPACING, 0.0)
        * step(f"Row {angle} of ψ", _polyline(delta, RATIOS, reductions, phi))
        for angle, (_, reductions) in TABLE.items()
    )
    # A sheet works this out for every layer, also for one with no friction.
    reduction = step(f"ψ, {LOOKED_UP}", reduce(add, rows) / np.maximum(phi, 1))
    logarithms = [float(np.log(rough)) for rough, _ in TABLE.values()]
    return step(f"Kφ, {LOOKED_UP}", np.exp(_polyline(phi, FRICTION_ANGLES, logarithms))) * reduction
