"""The work of the soil functions that take tables."""

import math
from typing import Any

from .._core.algebra import Value
from .._core.errors import InputError, OutOfRange
from .._core.scenarios import site_to_design
from .._core.soil import cautions, checks
from .._core.soil.model import Settings, Soil
from .._core.soil.profile import Profile, pore_pressures
from .._core.soil.surcharge import Surcharge, of_envelope
from .._core.soil.trial_wedge import TrialWedge
from .._core.soil.water import water_of
from .._core.units import Units
from .._tables.loads import read_loads
from .._tables.soil import checked, read_layers, read_settings, refuse
from .._tables.soil_settings import read_values, settings_from


def _profile(layers: Any, settings: Settings) -> Profile:
    profile = checked(Soil(read_layers(layers, Units(settings.Units), settings), settings))
    checks.require_side(profile)
    if settings.AcceptWarnings == "no" and (found := checks.warnings(profile)):
        raise OutOfRange(
            f"{' '.join(found)} A cell cannot show a warning: to go on, set AcceptWarnings to yes."
        )
    return profile


def warnings(layers: Any, settings: Any) -> list[str]:
    """Those that AcceptWarnings lets pass, and those that never stop a cell."""
    profile = _profile(layers, read_settings(settings))
    return checks.warnings(profile, cautions.JOB_LAYER_WARNINGS, last_depth=math.inf)


def earth(layers: Any, h: Value, settings: Any, part: str) -> Value:
    profile = _profile(layers, read_settings(settings))
    if profile.settings.ground_points:
        return TrialWedge.of_any_wall(profile).pressures(h)[part == "vertical"]
    return getattr(profile.at(h), part)


def water(h: Value, settings: Any) -> Value:
    values = read_values(settings, None)
    if not values:
        raise InputError("settings must hold names and values, such as WaterBehind, but it is blank.")
    given = settings_from(values)
    refuse("Water", checks.water_faults(given))
    behind, front = pore_pressures(given, water_of(given), h)
    return given.LoadFactorWater * (behind - front)


def wedge(loads: Any, layers: Any, h: Value, settings: Any, scenario: str | None) -> Value:
    given = read_settings(settings)
    if given.Side == "front":
        raise InputError("The loads stand behind the wall, but Side is front.")
    if given.ground_points:
        raise InputError(
            "The ground's points do not go with GEO4's surcharge, so use DESIGN_SH for the loads."
        )
    profile = _profile(layers, given)
    site = site_to_design(scenario, read_loads(loads, Units(given.Units)), None)
    scenarios = ([load.at_height(None) for load in each.loads] for each in site.each_scenario)
    return of_envelope(given, [Surcharge(profile, acting).at(h) for acting in scenarios])
