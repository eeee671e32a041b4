"""The HS-20 truck, along the wall or backed up to it, and Cooper E80 track along the wall.

Lengths are ft or m, and pressures psf or kPa, as `units` says. Neither load includes impact.
"""

from functools import reduce
from operator import add
from typing import NamedTuple

from . import caltrans, elastic
from .algebra import Value, step
from .units import Constant, Dimension, Units

_HS20 = "Caltrans 5-1.04"
HEAVY_WHEEL = Constant("HeavyWheel", "HS-20 middle and rear wheel", 16_000, Dimension.FORCE, _HS20)
FRONT_WHEEL = Constant("FrontWheel", "HS-20 front wheel", 4_000, Dimension.FORCE, _HS20)
AXLE_SPACING = Constant("AxleSpacing", "HS-20 axle spacing", 14, Dimension.LENGTH, _HS20)
WHEEL_GAUGE = Constant("WheelGauge", "HS-20 wheel line spacing", 6, Dimension.LENGTH, _HS20)

_E80 = "Cooper E80"
RAIL_AXLE = Constant("RailAxle", "E80 axle load", 80_000, Dimension.FORCE, _E80)
RAIL_AXLE_SPACING = Constant("RailAxleSpacing", "E80 axle spacing", 5, Dimension.LENGTH, _E80)
TIE = Constant("UsualTie", "Tie length, unless given", 8.5, Dimension.LENGTH, _E80)


class Wheel(NamedTuple):
    name: str
    Q: Value
    x: Value
    y: Value


def _along_wall(x: Value, y: Value, units: Units) -> list[list[Wheel]]:
    """The wheels of a truck parallel to the wall, with its near wheel line at x and middle axle at y."""
    heavy = units.constant(HEAVY_WHEEL)
    spacing = units.constant(AXLE_SPACING)
    axles = (
        ("rear", heavy, y - spacing),
        ("middle", heavy, y),
        ("front", units.constant(FRONT_WHEEL), y + spacing),
    )
    return [
        [Wheel(f"{side} {axle}", Q, back, along) for axle, Q, along in axles]
        for side, back in (("near", x), ("far", step("x", x + units.constant(WHEEL_GAUGE))))
    ]


def _backed_up(x: Value, y: Value, units: Units) -> list[list[Wheel]]:
    """The wheels of a truck square to the wall, with its rear axle at x and its centerline at y."""
    heavy = units.constant(HEAVY_WHEEL)
    spacing = units.constant(AXLE_SPACING)
    half = units.constant(WHEEL_GAUGE) / 2
    axles = (
        ("rear", heavy, x),
        ("middle", heavy, step("x", x + spacing)),
        ("front", units.constant(FRONT_WHEEL), step("x", x + 2 * spacing)),
    )
    return [
        [Wheel(f"{axle} left", Q, back, y - half), Wheel(f"{axle} right", Q, back, y + half)]
        for axle, Q, back in axles
    ]


# For each way that a truck may run to the wall: its wheels, in rows that stand at one distance from it.
_WHEEL_ROWS = {"parallel": _along_wall, "perpendicular": _backed_up}
DIRECTIONS = tuple(_WHEEL_ROWS)


def wheels(x: Value, y: Value, units: Units, direction: str) -> list[Wheel]:
    return [wheel for row in _WHEEL_ROWS[direction](x, y, units) for wheel in row]


def facing_loads(x: Value, y: Value, units: Units, direction: str) -> list[tuple[Value, Value]]:
    """Each row of wheels as one load opposite the section, as in Eq. 5-1-18 and 5-1-19: its Q and x."""
    loads = []
    for row in _WHEEL_ROWS[direction](x, y, units):
        facing = reduce(add, (wheel.Q * caltrans.offset_factor(wheel.x, wheel.y) for wheel in row))
        loads.append((step("ΣQ", facing), row[0].x))
    return loads


def truck(x: Value, Hwall: Value, h: Value, y: Value, units: Units, direction: str) -> Value:
    """The pressure from the six wheels, each a Caltrans point load."""
    rows = facing_loads(x, y, units, direction)
    return reduce(add, (step("σ", caltrans.point_opposite(Q, back, Hwall, h)) for Q, back in rows))


def elastic_truck(x: Value, h: Value, y: Value, units: Units, direction: str) -> Value:
    """The pressure from the six wheels as elastic point loads with ν = 0.5, which gives no tension."""
    pressures = (
        elastic.point(Q, back, h, along, 0.5) for _, Q, back, along in wheels(x, y, units, direction)
    )
    return reduce(add, (step("σ", pressure) for pressure in pressures))


def rail_strip(x: Value, tie: Value, units: Units) -> tuple[Value, Value, Value]:
    """The axle loads spread over the ties, as the Q, L1 and L2 of a strip centered on the track at x."""
    Q = step("q", units.constant(RAIL_AXLE) / (units.constant(RAIL_AXLE_SPACING) * tie))
    return Q, step("a", x - tie / 2), step("b", x + tie / 2)


def rail(x: Value, h: Value, tie: Value, units: Units) -> Value:
    return elastic.strip(*rail_strip(x, tie, units), h)
