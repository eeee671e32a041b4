"""Pore pressure on both sides of the wall (GEO4 2.8), in psf or kPa, at depths in ft or m below its top."""

from typing import NamedTuple

import numpy as np

from ..algebra import Value, pick, step
from .model import Settings

_USUAL_WEIGHT = {"si": 9.81, "us": 62.4}


class Water(NamedTuple):
    """The water's unit weight, and the depths of its table `behind` the wall and in `front` of it.

    Seepage runs down from `behind` to `toe`, and up to `outlet`. Without it `gradient` is 0.
    """

    weight: Value
    behind: Value
    front: Value
    toe: Value
    outlet: Value
    gradient: Value


def water_weight(settings: Settings) -> Value:
    return np.where(settings.GammaWater > 0, settings.GammaWater, pick(settings.Units, _USUAL_WEIGHT))


def ground_in_front(settings: Settings, height: Value) -> Value:
    return np.where(settings.GroundFront > 0, settings.GroundFront, height)


def outlet(settings: Settings, height: Value) -> Value:
    """Where the rising flow leaves the soil."""
    return np.maximum(settings.WaterFront, ground_in_front(settings, height))


def gradient(settings: Settings, outlet: Value) -> Value:
    """The difference in head over the whole path in soil."""
    path = 2 * settings.SeepageToe - settings.WaterBehind - outlet
    slope = np.divide(settings.WaterFront - settings.WaterBehind, path)
    return step("i, seepage gradient", np.where(settings.SeepageToe > 0, slope, 0.0))


def water_of(settings: Settings, height: float = 0.0) -> Water:
    leaves = outlet(settings, height)
    with np.errstate(all="ignore"):
        slope = gradient(settings, leaves)
    return Water(
        water_weight(settings), settings.WaterBehind, settings.WaterFront, settings.SeepageToe, leaves, slope
    )


def pressure_behind(water: Water, h: Value) -> Value:
    head = h - water.behind
    flowing = head - water.gradient * (np.minimum(h, water.toe) - water.behind)
    wet = np.where(water.gradient > 0, water.weight * flowing, water.weight * head)
    return step("ub, water behind", np.where(h > water.behind, wet, 0.0))


def pressure_in_front(water: Water, h: Value) -> Value:
    head = h - water.front
    flowing = head + water.gradient * (np.minimum(h, water.toe) - water.outlet)
    wet = np.where((water.gradient > 0) & (h > water.outlet), water.weight * flowing, water.weight * head)
    return step("uf, water in front", np.where(h > water.front, wet, 0.0))


def water_corners(water: Water) -> list[Value]:
    """The depths at which the pressures above bend."""
    return [water.behind, water.front, water.toe, np.where(water.toe > 0, water.outlet, 0.0)]
