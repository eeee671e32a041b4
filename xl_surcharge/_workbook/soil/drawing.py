"""The soil's cells that the section draws."""

import numpy as np

from ..._core.soil.coefficients import tan
from ..._core.soil.side import is_front
from ..._core.soil.water import ground_in_front
from .. import names
from ..drawings.ground import DrawnSoil, Surface
from .layers import Layers


def drawn_soil(layers: Layers) -> DrawnSoil:
    """The slope is that of the side whose pressure is worked out."""
    table, settings = layers.table, layers.ground.settings
    slope = tan(settings.Beta)
    return DrawnSoil(
        Surface(0.0, np.where(is_front(settings), 0, slope), settings.SlopeHeight),
        Surface(
            ground_in_front(settings, names.HEIGHT),
            np.where(is_front(settings), slope, 0),
            settings.SlopeHeight,
        ),
        settings.WaterBehind,
        settings.WaterFront,
        table.count,
        table.all("name"),
        table.all("bottom"),
    )
