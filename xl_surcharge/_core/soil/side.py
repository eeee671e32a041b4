"""The side of the wall whose soil is taken, and the vertical stress in it."""

from typing import NamedTuple

import numpy as np

from ..algebra import Value, pick, step
from .model import Settings
from .water import ground_in_front


class WallSide(NamedTuple):
    """One side of the wall, by the depths of its ground and of its water table.

    Water is still where there is no seepage and no pore pressure profile.
    """

    surface: Value
    table: Value
    has_still_water: Value


def is_front(settings: Settings) -> Value:
    return settings.Side == "front"


def in_words(settings: Settings) -> tuple[Value, Value]:
    """The state and the side, for a heading."""
    states = {"active": "active soil", "rest": "soil at rest", "passive": "passive soil"}
    return pick(settings.State, states), np.where(
        is_front(settings), "in front of the wall", "behind the wall"
    )


def is_resistance(settings: Settings) -> Value:
    """Whether the soil holds the wall back, so that less pressure is the safe side."""
    return (settings.State == "passive") | is_front(settings)


def side_of(settings: Settings, height: Value, pore_count: Value) -> WallSide:
    return WallSide(
        np.where(is_front(settings), ground_in_front(settings, height), 0.0),
        np.where(is_front(settings), settings.WaterFront, settings.WaterBehind),
        (settings.SeepageToe == 0) & (pore_count == 0),
    )


def weight_down_to(
    side: WallSide, on_top: Value, gamma: Value, gamma_sat: Value, top: Value, h: Value
) -> Value:
    """The total weight of this side's soil above h, in a layer that carries `on_top`."""
    thickness = step("td", _thickness(side, top, h))
    wet = step("tw", np.minimum(np.maximum(h - side.table, 0.0), thickness))
    dry = step("t", thickness - wet)
    weight = np.where(wet > 0, on_top + gamma * dry + gamma_sat * wet, on_top + gamma * dry)
    return step("σv, weight of the soil", np.where(thickness > 0, weight, on_top))


def dry_weight_down_to(side: WallSide, on_top: Value, gamma: Value, top: Value, h: Value) -> Value:
    """The same if there were no water."""
    return step("σd, weight if dry", on_top + gamma * step("td", _thickness(side, top, h)))


def _thickness(side: WallSide, top: Value, h: Value) -> Value:
    return np.maximum(h - np.maximum(top, side.surface), 0.0)


def effective_stress(
    side: WallSide, soil: Value, water_weight: Value, pore_pressure: Value, h: Value
) -> Value:
    """From the weight of the soil. Rising flow can make it negative."""
    flooded = soil + water_weight * (np.minimum(h, side.surface) - side.table)
    total = step("σv, with free water", np.where(np.minimum(h, side.surface) > side.table, flooded, soil))
    return step("σz, effective stress", np.where(pore_pressure != 0, total - pore_pressure, total))


def pore_pressure(settings: Settings, behind: Value, front: Value) -> Value:
    return step("u", np.where(is_front(settings), front, behind))


def net_water(settings: Settings, behind: Value, front: Value) -> Value:
    """Factored, and positive where it pushes the wall the same way as this side's soil does."""
    net = step("Water, net water pressure", np.where(is_front(settings), front - behind, behind - front))
    return factored("Water", settings.LoadFactorWater, net)


def factored(symbol: str, factor: Value, pressure: Value) -> Value:
    return step(f"{symbol}, with its load factor", np.where(factor != 1, factor * pressure, pressure))
