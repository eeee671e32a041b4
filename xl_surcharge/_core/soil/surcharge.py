"""A load table's pressure by GEO4's method for the soil's state (2.9).

The wedge takes every load as bands along the wall, so a new vertical load type needs a case in `_bands`.
A lateral load keeps its own equation.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from .. import vehicles
from ..algebra import Value
from ..errors import InputError, OutOfRange
from ..loads import Load, Place, contribution, types
from ..site import Site, depth_below
from ..units import Units
from . import checks
from .model import Settings
from .profile import Profile, probe
from .side import is_resistance
from .wedge import Band, Trapezoid, slip_angles, trapezoids

_RAMP_SEGMENTS = 10


class _Patch(NamedTuple):
    """A concentrated load: its force, its edges, its length, and its middle's distance along the wall."""

    force: float
    near: float
    far: float
    length: float
    y: float

    def as_band(self) -> Band:
        """Spread along the wall at 45°, or as much farther as it takes to reach the section."""
        spread = max(self.length + 2 * self.far, 2 * abs(self.y))
        load = self.force / spread if spread else self.force
        middle = (self.near + self.far) / 2
        return Band(load, middle, middle) if self.far - self.near < self.near else Band(load, 0.0, self.far)


def _bands(load: Load, units: Units, section: float) -> list[Band]:
    """The load as the wedge takes it, before its factor."""
    width = load.L2 - load.L1
    match load.kind:
        case types.Strip():
            return [Band(load.Q * width, load.L1, load.L2)]
        case types.Line():
            return [Band(load.Q, load.L1, load.L1)]
        case types.Ramp():
            edges = np.linspace(load.L1, load.L2, _RAMP_SEGMENTS + 1)
            middles = np.linspace(load.Q, load.Q2, 2 * _RAMP_SEGMENTS + 1)[1::2]
            return list(map(Band, middles * width / _RAMP_SEGMENTS, edges, edges[1:]))
        case types.Track():
            per_length = units.constant(vehicles.RAIL_AXLE) / units.constant(vehicles.RAIL_AXLE_SPACING)
            return [Band(per_length, load.L1 - load.Tie / 2, load.L1 + load.Tie / 2)]
        case types.Area():
            force = load.Q * width * load.Length
            return [_Patch(force, load.L1, load.L2, load.Length, load.Y - section).as_band()]
    if wheels := load.kind.wheels(load, units):
        return [_Patch(wheel.Q, wheel.x, wheel.x, 0.0, wheel.y - section).as_band() for wheel in wheels]
    raise InputError(f"{load.where}: GEO4's active wedge has no method for type {load.kind.word}.")


def _at_rest(load: Load, z: Value, units: Units, section: float) -> Value:
    """The elastic pressure on a rigid wall, also for the types that another Method gives elsewhere."""
    # A strip's elastic method has no name.
    kind = load.kind.with_method("").with_method("elastic")
    if not kind.is_elastic:
        raise InputError(f"{load.where}: GEO4 has no method at rest for type {kind.word}.")
    return kind.pressure(load, Place(z, np.inf, load.Y - section, units))


def surface_load(loads: Sequence[Load], near: Value) -> Value:
    """The factored sum of the uniform loads that act at a depth."""
    uniform = (load for load in loads if load.kind.is_surface)
    return sum(np.where(near >= load.Depth, load.Factor * load.Q, 0.0) for load in uniform)


def of_envelope(settings: Settings, pressures: Sequence[Value]) -> Value:
    """The scenarios' greatest at each depth, or their least where the pressure holds the wall back."""
    return (np.min if is_resistance(settings) else np.max)(pressures, axis=0)


class Surcharge:
    """The loads at the section y = `section`. A surface load takes the soil's K, not its own."""

    def __init__(self, profile: Profile, loads: Sequence[Load], section: float = 0.0) -> None:
        self._profile = profile
        self._section = section
        self._units = Units(profile.settings.Units)
        self._loads = loads
        state = profile.settings.State
        others = [load for load in loads if not load.kind.is_surface and state != "passive"]
        self._lateral = [load for load in others if load.kind.is_lateral]
        self._finite = [load for load in others if not load.kind.is_lateral]
        counts = {
            "surface_loads": sum(load.kind.is_surface for load in loads),
            "wedge_loads": len(self._finite),
        }
        if found := checks.failures(checks.GEO4_FAULTS, {**checks.all_facts(profile)[0], **counts}):
            raise InputError(" ".join(found))
        for load in self._finite:
            if load.L1 == 0 and "L2" not in load.kind.needs:
                raise OutOfRange(
                    f"{load.where}: L1 must be above 0, since on the wall face a line or point load gives an "
                    "unbounded pressure by GEO4's methods."
                )
        self._trapezoids = list(self._by_wedge()) if state == "active" and self._finite else []

    def _by_wedge(self) -> Iterator[Trapezoid]:
        profile = self._profile
        slips = slip_angles(profile)
        for load in self._finite:
            if profile.settings.HeelWidth:
                raise InputError(
                    f"{load.where}: GEO4 does not say how a {load.kind.word} load acts on the wedge over a "
                    "heel. Use the design pressure for it, or leave out HeelDepth and HeelWidth."
                )
            if load.Depth < 0:
                raise InputError(
                    f"{load.where}: GEO4's active wedge sets a load on the ground that Beta and SlopeHeight "
                    "give. Clear its negative Depth, or use the design pressure."
                )
            for band in _bands(load, self._units, self._section):
                try:
                    if band.load:
                        factored = band._replace(load=band.load * load.Factor)
                        yield from trapezoids(profile, slips, factored, load.Depth)
                except OutOfRange as error:
                    raise OutOfRange(f"{load.where}: {error}") from None

    @property
    def steps(self) -> list[float]:
        """The depths at which the wedge's pressure may jump."""
        return [end for trapezoid in self._trapezoids for end in trapezoid[:2]]

    def at(self, h: Value, is_above: Value = False) -> Value:
        near = probe(h, is_above)
        share = self._profile.share
        pressure = surface_load(self._loads, near) * self._profile.at(h, is_above).surface_coefficient
        for trapezoid in self._trapezoids:
            pressure = pressure + (1 - share) * trapezoid.pressure(h, near)
        for load in self._finite if share else ():
            with np.errstate(all="ignore"):
                rigid = _at_rest(load, np.abs(depth_below(load.Depth, h)), self._units, self._section)
            pressure = pressure + np.where(near >= load.Depth, contribution(rigid, load.Factor, share), 0.0)
        for load in self._lateral:
            pressure = pressure + Site((), np.inf, self._units).pressure(load, near)
        return pressure
