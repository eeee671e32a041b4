"""A wall with its loads, and the pressure that they put on it."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property, reduce
from typing import Any

import numpy as np

from . import caltrans
from .algebra import Value, at_most
from .errors import OutOfRange
from .loads import Load, Place, contribution
from .quantity import Quantity, Rule
from .rules import RULES, Rules
from .units import US, Dimension, Units

_LENGTH = Dimension.LENGTH
HEIGHT = Quantity("Hwall", "Depth of the excavation", _LENGTH, above_low=True)
WALL = Quantity("wall", "Share of the rigid wall's elastic pressure", low=0.5, high=1.0, default=1.0)
HS = Quantity("Hs", "Depth to which the minimum applies", _LENGTH, default=caltrans.MINIMUM_DEPTH)
SECTION = Quantity("y", "Position along the wall of the section checked", _LENGTH, low=-math.inf, default=0.0)
BOTTOM = Quantity(
    "bottom", "Depth at which the diagram ends", _LENGTH, above_low=True, default=0.0, default_help="Hwall"
)
LIMIT = Quantity("limit", "Greatest pressure allowed", Dimension.PRESSURE, above_low=True)
STEP = Quantity("step", "Distance between the depths of the table", _LENGTH, low=1e-6)

HS_RULE = Rule(
    lambda Hs, units: at_most(units.constant(caltrans.MINIMUM_DEPTH), Hs),
    "Hs must be at least 10 ft (3.048 m): Caltrans 5-1.01 lets it be deeper, never shallower.",
)
ABOVE_BASE = Rule(
    lambda load, height: load.Depth < height,
    "Depth must be less than the wall height, since Caltrans' equations scale with the height below the load",
)
OFF_THE_FACE = Rule(
    lambda load: load.L1 > 0,
    "L1 must be above 0, since on the wall face an elastic line or point load gives an unbounded pressure",
)


def depth_below(level: Value, h: Value) -> Value:
    """How far h is below a load's level, rounded so that 0.1 + 0.2 is level with a load at 0.3."""
    z = h - level
    return np.where(np.abs(z) < 1e-12 * np.abs(level), 0.0, z)


def greatest(pressures: Iterable[Value]) -> Value:
    """The greatest of several diagrams at each depth."""
    return reduce(np.maximum, pressures)


def _joined(loads: list[Load]) -> list[Load]:
    """The loads, marked so that two given pressures that meet do not both count at that depth."""
    ends = [load.To for load in loads if "To" in load.kind.may_have]
    if not ends:
        return loads
    all_ends = np.stack(np.broadcast_arrays(*ends), axis=-1)

    def follows_on(load: Load) -> Value:
        gaps = np.abs(all_ends - np.expand_dims(load.Depth, -1))
        return np.any(at_most(gaps, 0.0) & (all_ends > 0), axis=-1)

    return [
        load._replace(follows_on=follows_on(load)) if "To" in load.kind.may_have else load for load in loads
    ]


@dataclass(frozen=True)
class Site:
    """A wall, its loads and an agency's rules, from which the pressure at any depth follows.

    Its `loads` always have the kinds that its `rules` give them, and the numbers that its height does.
    """

    loads: tuple[Load, ...]
    height: Value
    units: Units = US
    wall: Value = 1.0
    rules: Rules = RULES["caltrans"]
    Hs: Value = None
    section: Value = 0.0
    # For an envelope, each scenario's name and rules. `total` and `design` are then the greatest of theirs.
    enveloped: tuple[tuple[str, Rules], ...] = ()

    def __post_init__(self) -> None:
        loads = [load.under(self.rules) for load in self.loads]
        if self.height is not None:
            loads = _joined([load.at_height(self.height) for load in loads])
        object.__setattr__(self, "loads", tuple(loads))

    def _replace(self, **changes: Any) -> "Site":
        return replace(self, **changes)

    @cached_property
    def each_scenario(self) -> tuple["Site", ...]:
        """The sites that an envelope is taken over. Any other site gives itself alone."""
        return tuple(
            self._replace(
                loads=tuple(load for load in self.loads if load.is_in(name)), rules=rules, enveloped=()
            )
            for name, rules in self.enveloped
        ) or (self,)

    @property
    def floor_depth(self) -> Value:
        return self.units.constant(caltrans.MINIMUM_DEPTH) if self.Hs is None else self.Hs

    def pressure_below(self, load: Load, z: Value) -> Value:
        """A load's contribution at z >= 0 below its own level."""
        load = load.under(self.rules)
        self.require_above_base(load)
        at = Place(z, self.height - load.Depth, load.Y - self.section, self.units)
        with np.errstate(all="ignore"):
            pressure = load.kind.pressure(load, at)
        if not np.isfinite(pressure).all():
            raise OutOfRange(
                f"{load.where}: the pressure is unbounded. The load touches the wall face, or a size is "
                "extreme."
            )
        return contribution(pressure, load.Factor, self.wall if load.kind.is_elastic else 1.0)

    def pressure(self, load: Load, h: Value) -> Value:
        z = depth_below(load.Depth, h)
        return np.where(z < 0, 0.0, self.pressure_below(load, np.abs(z)))

    def sums(self, h: Value) -> tuple[Value, Value]:
        """What the rules act on: the sum of the surcharges, and the part of it that is traffic."""
        shape = np.broadcast_shapes(*map(np.shape, (h, self.height, self.wall, self.section)))
        parts = {True: np.zeros(shape), False: np.zeros(shape)}
        for load in self.loads:
            if load.kind.is_surcharge:
                parts[load.traffic] = parts[load.traffic] + self.pressure(load, h)
        return parts[True] + parts[False], parts[True]

    def earth(self, h: Value) -> Value:
        """The sum of the loads that are no surcharge."""
        return sum(self.pressure(load, h) for load in self.loads if not load.kind.is_surcharge)

    def total(self, h: Value) -> Value:
        return greatest(each.sums(h)[0] + each.earth(h) for each in self.each_scenario)

    def floor(self, h: Value) -> Value:
        return self.rules.floor_at(h, self.floor_depth, self.units)

    def has_floor_under(self, load: Load) -> bool:
        """Whether the load is part of the sum that the rules' floor is a minimum for."""
        return load.kind.is_surcharge and self.rules.puts_floor_under(load.traffic)

    def design(self, h: Value) -> Value:
        return greatest(
            each.rules.design(*each.sums(h), each.floor(h)) + each.earth(h) for each in self.each_scenario
        )

    def require_above_base(self, load: Load) -> None:
        if load.kind.needs_height and not np.all(ABOVE_BASE.holds(load, self.height)):
            raise OutOfRange(f"{load.where}: {ABOVE_BASE.message}.")

    def require_bounded(self) -> None:
        """Refuse a load whose force on the wall has no finite value."""
        for load in self.loads:
            if load.kind.is_singular and not OFF_THE_FACE.holds(load):
                raise OutOfRange(f"{load.where}: {OFF_THE_FACE.message}.")
