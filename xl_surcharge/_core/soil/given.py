"""A coefficient or a fluid pressure that the soils report gives in place of φ. Either is horizontal.

A report often lists φ and, rounded, the coefficient that φ gives. There φ holds, with all that it allows.
"""

import numpy as np

from ..algebra import Value, pick, step
from .coefficients import cos
from .model import Layer, Settings

# How far two figures of a report may differ by rounding: as a share, or as a coefficient of two decimals.
ROUNDED_SHARE = 0.015
ROUNDED_K = 0.0051


def of_state(layer: Layer, State: Value) -> Value:
    """The state's own column, or 0."""
    return step("Kh", pick(State, {"active": layer.Ka, "rest": layer.K0, "passive": layer.Kp}))


def stated(layer: Layer, own: Value) -> Value:
    """The coefficient for the state that is asked, or 0. `own` is `of_state`."""
    from_fluid = np.where(layer.Gamma > 0, layer.EFP / layer.Gamma, 0.0)
    return step("Kh, from the EFP", np.where(own > 0, own, np.where(layer.K > 0, layer.K, from_fluid)))


def fluid(layer: Layer) -> Value:
    """The pressure for each unit of depth in a layer that has no Gamma, and otherwise 0."""
    return step("EFP", np.where(layer.Gamma > 0, 0.0, layer.EFP))


def agree(first: Value, second: Value) -> Value:
    """Whether two coefficients differ only by rounding. One of 0 is not given."""
    return (first * second == 0) | (np.abs(first - second) <= np.maximum(ROUNDED_SHARE * first, ROUNDED_K))


def _is_rounded(layer: Layer, given: Value, K: Value) -> Value:
    """Whether the given coefficient is K to as many decimals as it has, or comes from K's EFP, rounded."""
    digit = np.where(np.round(given, 2) != given, 0.001, np.where(np.round(given, 1) != given, 0.01, 0.1))
    digit = step("Its last digit", np.where(given < 2, np.minimum(digit, 0.01), digit))
    # A whole number of pcf is about a hundredth of K.
    is_fluid = (layer.Gamma > 0) & (np.abs(given * layer.Gamma - layer.EFP) < 1e-9)
    return step("Is it rounded", np.abs(given - K) <= np.where(is_fluid, ROUNDED_K, 0.51 * digit))


def replaces(layer: Layer, given: Value, K: Value, tilt: Value = 0.0) -> Value:
    """Whether `given` takes the place of φ's K. A report may list that K, or its horizontal part."""
    restates = _is_rounded(layer, given, K) | _is_rounded(layer, given, K * cos(tilt))
    return step("Is it given", np.where(given > 0, np.where(layer.Phi < 0, True, ~restates), False))


def limit_coefficients(
    settings: Settings, is_given: Value, given: Value, tilt: Value, K: Value, Kc: Value
) -> tuple[Value, Value]:
    """K and Kc at the tilt. Horizontally, a given K has Rankine's 2c·√K for cohesion."""
    root = np.sqrt(given) / cos(tilt)
    tilted = np.where(tilt != 0, given / cos(tilt), given)
    cohesion = np.where(settings.State == "passive", root, -root)
    return (
        step("K, along the tilt", np.where(is_given, tilted, K)),
        step("Kc, for cohesion", np.where(is_given, cohesion, Kc)),
    )


def at_rest(layer: Layer, settings: Settings, for_state: Value) -> Value:
    """The given coefficient at rest, or 0. `for_state` is `stated`."""
    return step("K0", np.where(settings.State == "rest", for_state, layer.K0))
