"""The soil's cells that the section draws."""

import numpy as np

from ..._core.soil.coefficients import tan
from ..._core.soil.side import is_front
from ..._core.soil.water import ground_in_front
from .. import names
from ..drawings.ground import DrawnShape, DrawnSoil, Surface
from ..side import Side
from .ground import Search, Shape
from .layers import Layers, if_sound


def drawn_soil(side: Side, layers: Layers, shape: Shape | None, search: Search | None) -> DrawnSoil:
    """The slope is that of the side whose pressure is worked out."""
    table, settings = layers.table, layers.ground.settings
    slope = tan(settings.Beta)
    drawn = None
    if shape and search:
        is_drawn = side.add("The ground's points are drawn", if_sound(shape.is_given))
        distances = shape.points.all("Distance")
        plane = (search.base, search.plane.x, search.slip)
        drawn = DrawnShape(
            is_drawn,
            shape.points.count,
            distances,
            shape.points.all("Rise"),
            shape.rise_at,
            shape.dips_below,
            *plane,
        )
    return DrawnSoil(
        Surface(0.0, np.where(is_front(settings), 0, slope), settings.SlopeHeight, drawn),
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
