"""The pressure from one load."""

from functools import partial

import numpy as np

from .._core import caltrans, elastic, lateral, vehicles
from .._core.algebra import Value, at_most, pick_lazily
from .._core.loads import LOAD_NUMBERS, METHODS
from .._core.quantity import Quantity, Rule
from .._core.units import Dimension, Units
from .common import (
    COEFFICIENT,
    DEPTH,
    DISTANCE,
    EDGES_IN_ORDER,
    FAR_EDGE,
    HEIGHT,
    LENGTH,
    NEAR_EDGE,
    PRESSURE_Q,
)
from .declaration import declare
from .parameters import UNITS, WALL, Number, Word

_LINE_Q = Number(Quantity("Q", "Load per length along the wall", Dimension.LINE_LOAD))
_POINT_Q = Number(Quantity("Q", "Vertical force", Dimension.FORCE))
_OFFSET = Number(
    LOAD_NUMBERS["Y"]._replace(name="y", help="Distance along the wall from the section to the load")
)
_NU = Number(LOAD_NUMBERS["Nu"]._replace(name="nu"))
_STRIP = (PRESSURE_Q, NEAR_EDGE, FAR_EDGE, DEPTH, WALL)


@declare(
    *_STRIP,
    rules=[EDGES_IN_ORDER],
    source="Caltrans Eq. 5-1-2, AASHTO Eq. 3.11.6.2-1",
    example="640, 4, 14, 4",
)
def STRIP_SH(Q: Value, L1: Value, L2: Value, h: Value, wall: Value) -> Value:
    """Lateral pressure from a strip load parallel to the wall."""
    return elastic.strip(wall * Q, L1, L2, h)


@declare(*_STRIP, rules=[EDGES_IN_ORDER], source="USACE EM 1110-2-2502", example="640, 4, 14, 4")
def STRIP_USACE_SH(Q: Value, L1: Value, L2: Value, h: Value, wall: Value) -> Value:
    """Lateral pressure from a strip load, with the angle aimed at the strip's midpoint."""
    return elastic.strip_usace(wall * Q, L1, L2, h)


@declare(_LINE_Q, DISTANCE, HEIGHT, DEPTH, source="Caltrans Eq. 5-1-3, 5-1-4", example="400, 6, 10, 4")
def LINE_SH(Q: Value, x: Value, Hwall: Value, h: Value) -> Value:
    """Lateral pressure from a line load parallel to the wall."""
    return caltrans.line(Q, x, Hwall, h)


@declare(
    _POINT_Q,
    DISTANCE,
    HEIGHT,
    DEPTH,
    _OFFSET,
    source="Caltrans Eq. 5-1-5 to 5-1-7",
    example="16000, 6, 10, 4",
)
def POINT_SH(Q: Value, x: Value, Hwall: Value, h: Value, y: Value) -> Value:
    """Lateral pressure from a point load."""
    return caltrans.point(Q, x, Hwall, h, y)


@declare(PRESSURE_Q, COEFFICIENT, source="Caltrans Eq. 5-1-1", example="250, 0.33")
def UNIFORM_SH(Q: Value, K: Value) -> Value:
    """Lateral pressure from a uniform surcharge, the same at every depth."""
    return caltrans.uniform(Q, K)


@declare(
    Number(Quantity("Q1", "Vertical pressure at L1", Dimension.PRESSURE)),
    Number(Quantity("Q2", "Vertical pressure at L2", Dimension.PRESSURE)),
    *_STRIP[1:],
    rules=[EDGES_IN_ORDER],
    source="Elastic line load, integrated",
    example="0, 720, 4, 13, 6",
)
def RAMP_SH(Q1: Value, Q2: Value, L1: Value, L2: Value, h: Value, wall: Value) -> Value:
    """Lateral pressure from a strip whose load varies linearly, such as the side of a spoil pile."""
    return wall * elastic.ramp(Q1, Q2, L1, L2, h)


@declare(
    PRESSURE_Q,
    NEAR_EDGE,
    FAR_EDGE,
    Number(Quantity("length", "Size of the rectangle along the wall", LENGTH)),
    DEPTH,
    _OFFSET,
    _NU,
    WALL,
    rules=[EDGES_IN_ORDER],
    source="Elastic point load, integrated",
    example="2000, 5, 9, 20, 6",
)
def AREA_SH(
    Q: Value, L1: Value, L2: Value, length: Value, h: Value, y: Value, nu: Value, wall: Value
) -> Value:
    """Lateral pressure from a loaded rectangle centered at y, such as a crane mat or a footing."""
    return elastic.area(wall * Q, L1, L2, length, h, y, nu)


@declare(
    _LINE_Q,
    DISTANCE,
    DEPTH,
    WALL,
    rules=[
        Rule(lambda x, h: x + h > 0, "x and h cannot both be 0: right at the load the pressure is unbounded.")
    ],
    source="Boussinesq, doubled for a rigid wall",
    example="400, 6, 4",
)
def LINE_ELASTIC_SH(Q: Value, x: Value, h: Value, wall: Value) -> Value:
    """Lateral pressure from a line load by the elastic solution."""
    return elastic.line(wall * Q, x, h)


@declare(
    _POINT_Q,
    DISTANCE,
    DEPTH,
    _OFFSET,
    _NU,
    WALL,
    rules=[
        Rule(
            lambda x, h, y: x + h + abs(y) > 0,
            "x, h and y cannot all be 0: right at the load the pressure is unbounded.",
        )
    ],
    source="Boussinesq, doubled for a rigid wall",
    example="16000, 6, 4",
)
def POINT_ELASTIC_SH(Q: Value, x: Value, h: Value, y: Value, nu: Value, wall: Value) -> Value:
    """Lateral pressure from a point load by the elastic solution. Tension is negative."""
    return elastic.point(wall * Q, x, h, y, nu)


@declare(
    Number(Quantity("x", "Distance from the wall face to the near wheel line", LENGTH)),
    HEIGHT,
    DEPTH,
    Number(
        _OFFSET.quantity._replace(
            help="Distance along the wall to the middle axle; the front is at y + 14 ft"
        )
    ),
    UNITS,
    Word("method", "The point load equation for each wheel", METHODS, "caltrans"),
    WALL,
    Word(
        "direction",
        "How the truck runs to the wall. If perpendicular, x is to the rear axle and y to the centerline",
        vehicles.DIRECTIONS,
        "parallel",
    ),
    rules=[
        Rule(
            lambda x, h, method: (x + h > 0) | (method == "caltrans"),
            "With the elastic method x and h cannot both be 0: right at a wheel the pressure is unbounded.",
        )
    ],
    source="Caltrans 5-1.04, Table 5-2",
    example="6, 10, 4",
)
def TRUCK_SH(
    x: Value, Hwall: Value, h: Value, y: Value, units: Units, method: Value, wall: Value, direction: Value
) -> Value:
    """Lateral pressure from an HS-20 truck beside the wall. wall reduces only the elastic method."""

    def pressure(method: str, direction: str) -> Value:
        if method == "elastic":
            return wall * vehicles.elastic_truck(x, h, y, units, direction)
        return vehicles.truck(x, Hwall, h, y, units, direction)

    def running(direction: str) -> Value:
        return pick_lazily(method, METHODS, partial(pressure, direction=direction))

    return pick_lazily(direction, vehicles.DIRECTIONS, running)


@declare(
    Number(Quantity("x", "Distance from the wall face to the track center", LENGTH)),
    DEPTH,
    Number(LOAD_NUMBERS["Tie"]._replace(name="tie")),
    UNITS,
    WALL,
    Number(Quantity("impact", "Multiplier for impact, such as 1.3 for 30 %", low=1.0, default=1.0)),
    rules=[
        Rule(
            lambda x, tie: x >= tie / 2,
            "x, the track center, must be at least half the tie of {tie:g}, but it is {x:g}.",
        )
    ],
    source="Cooper E80 by Caltrans Eq. 5-1-2",
    example="15, 8",
)
def RAIL_SH(x: Value, h: Value, tie: Value, units: Units, wall: Value, impact: Value) -> Value:
    """Lateral pressure from Cooper E80 track parallel to the wall."""
    return impact * wall * vehicles.rail(x, h, tie, units)


@declare(
    Number(Quantity("Q1", "Lateral pressure at the top", Dimension.PRESSURE)),
    Number(Quantity("Q2", "Lateral pressure at the bottom", Dimension.PRESSURE)),
    Number(
        LOAD_NUMBERS["Depth"]._replace(name="top", help="Depth at which the pressure starts", default=None)
    ),
    Number(Quantity("bottom", "Depth at which it ends", LENGTH)),
    DEPTH,
    rules=[
        Rule(
            lambda top, bottom: bottom >= top,
            "bottom must not be above top, but top is {top:g} and bottom is {bottom:g}.",
        )
    ],
    source="The soils report",
    example="100, 100, 0, 10, 4",
)
def PRESSURE_SH(Q1: Value, Q2: Value, top: Value, bottom: Value, h: Value) -> Value:
    """A lateral pressure given directly: straight from top to bottom, with both ends, and 0 outside."""
    return np.where(at_most(top, h), lateral.given(Q1, Q2, bottom - top, h - top), 0.0)


@declare(
    Number(Quantity("Q", "Horizontal force per length, toward the wall", Dimension.LINE_LOAD)),
    Number(Quantity("L2", "Distance from the wall face to the footing's far edge", LENGTH, above_low=True)),
    Number(LOAD_NUMBERS["Phi"]._replace(name="phi")),
    DEPTH,
    source="AASHTO 3.11.6.3, as FHWA NHI-10-025 Example E5 applies it",
    example="5550, 8.66, 34, 6.04",
)
def HORIZONTAL_SH(Q: Value, L2: Value, phi: Value, h: Value) -> Value:
    """Lateral pressure from a horizontal force on a footing or barrier: a triangle, greatest at the top."""
    return lateral.horizontal(Q, L2, phi, h)
