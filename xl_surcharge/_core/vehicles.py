"""The HS-20 truck and Cooper E80 track, both running parallel to the wall."""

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

_E80 = "Cooper E80, from secondary sources"
RAIL_AXLE = Constant("RailAxle", "E80 axle load", 80_000, Dimension.FORCE, _E80)
RAIL_AXLE_SPACING = Constant("RailAxleSpacing", "E80 axle spacing", 5, Dimension.LENGTH, _E80)
TIE = Constant("UsualTie", "Tie length, unless given", 8.5, Dimension.LENGTH, _E80)


class Wheel(NamedTuple):
    name: str
    Q: Value
    x: Value
    y: Value


def wheel_lines(x: Value, y: Value, units: Units) -> dict[str, list[Wheel]]:
    """The wheels of an HS-20 whose near wheel line is at x and middle axle at y."""
    heavy = units.constant(HEAVY_WHEEL)
    spacing = units.constant(AXLE_SPACING)
    axles = (
        ("rear", heavy, y - spacing),
        ("middle", heavy, y),
        ("front", units.constant(FRONT_WHEEL), y + spacing),
    )
    return {
        side: [Wheel(f"{side} {axle}", Q, back, along) for axle, Q, along in axles]
        for side, back in (("near", x), ("far", step("x", x + units.constant(WHEEL_GAUGE))))
    }


def wheels(x: Value, y: Value, units: Units) -> list[Wheel]:
    return [wheel for line in wheel_lines(x, y, units).values() for wheel in line]


def facing_loads(x: Value, y: Value, units: Units) -> list[tuple[Value, Value]]:
    """Each wheel line as one load opposite the section, as in Eq. 5-1-18 and 5-1-19: its Q and x."""
    loads = []
    for line in wheel_lines(x, y, units).values():
        facing = reduce(add, (wheel.Q * caltrans.offset_factor(wheel.x, wheel.y) for wheel in line))
        loads.append((step("ΣQ", facing), line[0].x))
    return loads


def truck(x: Value, Hwall: Value, h: Value, y: Value, units: Units) -> Value:
    """Caltrans point loads."""
    lines = facing_loads(x, y, units)
    return reduce(add, (step("σ", caltrans.point_opposite(Q, back, Hwall, h)) for Q, back in lines))


def elastic_truck(x: Value, h: Value, y: Value, units: Units) -> Value:
    """Elastic point loads with ν = 0.5, at which no wheel gives tension."""
    pressures = (elastic.point(wheel.Q, wheel.x, h, wheel.y, 0.5) for wheel in wheels(x, y, units))
    return reduce(add, (step("σ", pressure) for pressure in pressures))


def rail_strip(x: Value, tie: Value, units: Units) -> tuple[Value, Value, Value]:
    """The axle loads spread over the ties, as the Q, L1 and L2 of a strip centered on the track at x."""
    Q = step("q", units.constant(RAIL_AXLE) / (units.constant(RAIL_AXLE_SPACING) * tie))
    return Q, step("a", x - tie / 2), step("b", x + tie / 2)


def rail(x: Value, h: Value, tie: Value, units: Units) -> Value:
    return elastic.strip(*rail_strip(x, tie, units), h)
