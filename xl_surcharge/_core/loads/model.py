"""A row of the load table, and what every type of load must say about itself."""

import math
from abc import ABC, abstractmethod
from typing import Any, ClassVar, NamedTuple

import numpy as np

from .. import caltrans, vehicles
from ..algebra import Value
from ..errors import InputError, OutOfRange
from ..quantity import Quantity, Rule
from ..rules import Rules
from ..units import Constant, Dimension, Units

_LENGTH = Dimension.LENGTH
LOAD_NUMBERS = {
    quantity.name: quantity
    for quantity in (
        Quantity("Q", "Size of the load"),
        Quantity("Q2", "Pressure at the far end", Dimension.PRESSURE),
        Quantity("K", "Earth pressure coefficient"),
        Quantity("L1", "Distance from the wall face to the load or its near edge", _LENGTH),
        Quantity("L2", "Distance from the wall face to the far edge", _LENGTH),
        Quantity("Length", "Size along the wall", _LENGTH),
        Quantity("Y", "Position along the wall", _LENGTH, low=-math.inf, default=0.0),
        Quantity("Nu", "Poisson's ratio", high=0.5, default=0.5),
        Quantity("Tie", "Length of the ties", _LENGTH, above_low=True, default=vehicles.TIE),
        Quantity("Factor", "Multiplier, such as a load factor or impact", default=1.0),
        Quantity("Depth", "Depth at which the load is applied", _LENGTH, low=-math.inf, default=0.0),
        Quantity(
            "To",
            "Depth at which a pressure ends",
            _LENGTH,
            above_low=True,
            default=0.0,
            default_help="no end",
        ),
        Quantity("Phi", "Friction angle of the soil", Dimension.ANGLE, high=90, below_high=True),
    )
}
# Where a type may leave one of these blank, it is the same as the other.
SAME_IF_BLANK = {"Q2": "Q"}
# What the rules may mean by a blank Method.
METHODS = ("caltrans", "elastic")


class Load(NamedTuple):
    """A row of the load table. The numbers are named as its columns are."""

    kind: "LoadType"
    name: str = ""
    traffic: bool = False
    # How a message points to the row.
    where: str = "A load"
    # The rules then choose between the type's methods, and `kind` follows them.
    method_is_blank: bool = False
    Q: Value = 0.0
    Q2: Value = 0.0
    K: Value = 0.0
    L1: Value = 0.0
    L2: Value = 0.0
    Length: Value = 0.0
    Y: Value = 0.0
    Nu: Value = 0.5
    Tie: Value = 0.0
    Factor: Value = 1.0
    Depth: Value = 0.0
    # 0 stands for no end.
    To: Value = 0.0
    Phi: Value = 0.0
    # The arrangements that hold this load. With none, all of them do.
    scenarios: tuple[str, ...] = ()
    # Where the load comes from, in the engineer's words.
    source: str = ""
    # The columns that were typed as a multiple of the wall's height: 7H for Q is ("Q", 7.0).
    # A Site works their numbers out.
    multiples: tuple[tuple[str, float], ...] = ()
    # A given pressure that starts where another ends leaves that one depth to the other. A Site sets this.
    follows_on: Value = False

    @property
    def steps(self) -> tuple[Value, ...]:
        """The depths at which its pressure starts and, if it does, ends."""
        end = self.kind.end(self)
        return (self.Depth,) if end is None else (self.Depth, end)

    def is_in(self, scenario: str) -> bool:
        """Once `scenarios.loads_in` has spelled its scenarios' names alike."""
        return not self.scenarios or scenario in self.scenarios

    def under(self, rules: Rules) -> "Load":
        """The load with the kind that these rules give it."""
        if not self.method_is_blank:
            return self
        kind = self.kind.with_method(rules.blank_method)
        return self if kind is self.kind else self._replace(kind=kind)

    def at_height(self, height: Value) -> "Load":
        """The load with its multiples of H worked out and checked. With no wall, `height` is None."""
        if not self.multiples:
            return self
        if height is None:
            name, multiple = self.multiples[0]
            raise InputError(
                f"{self.where}: {name} is {multiple:g}H, but this function takes no wall height. Give the "
                "number itself."
            )
        numbers: dict[str, Any] = {name: np.multiply(multiple, height) for name, multiple in self.multiples}
        load = self._replace(**numbers)
        for rule in self.kind.rules:
            if not np.all(rule.holds(load)):
                raise OutOfRange(f"{self.where}: {rule.message}, at this height of wall.")
        return load


class Place(NamedTuple):
    """A point on the wall as a load sees it, measured from the level at which the load is applied."""

    z: Value
    height: Value
    y: Value
    units: Units


class Footprint(NamedTuple):
    """The ground that a load covers. `far` and `half_length` are None where it has no end."""

    near: Value
    far: Value | None
    half_length: Value | None = None


class LoadType(ABC):
    word: ClassVar[str]
    other_words: ClassVar[tuple[str, ...]] = ()
    method: ClassVar[str] = ""
    clause: ClassVar[str]
    # The worksheet function that gives the same pressure.
    function: ClassVar[str]
    # Printed above the equations, which are written out from `pressure`.
    symbols: ClassVar[str]
    needs: ClassVar[tuple[str, ...]]
    may_have: ClassVar[tuple[str, ...]] = ()
    Q_dimension: ClassVar[Dimension] = Dimension.PRESSURE
    # The rules act on the surcharges alone, and any other load is added to what they give.
    is_surcharge: ClassVar[bool] = True
    # Unless its row says otherwise.
    is_traffic: ClassVar[bool] = False
    # The greatest Q that is still ordinary traffic. None if such a load never is.
    ordinary_Q: ClassVar[Constant | None] = caltrans.TRAFFIC
    is_truck: ClassVar[bool] = False
    is_rail: ClassVar[bool] = False
    # How a truck runs to the wall.
    direction: ClassVar[str] = "parallel"
    # It covers all the ground behind the wall.
    is_surface: ClassVar[bool] = False
    # The columns that may be typed as a multiple of the wall's height.
    takes_multiples: ClassVar[tuple[str, ...]] = ()
    # Elastic solutions shrink on a yielding wall; empirical ones and K·Q never do.
    is_elastic: ClassVar[bool] = True
    # Caltrans' line and point equations scale with the wall's height below the load.
    needs_height: ClassVar[bool] = False
    # On the wall face, such a load would put an unbounded pressure at its own level.
    is_singular: ClassVar[bool] = False
    # It pushes on the wall and not on the ground, so it is drawn there, and GEO4 leaves it as it is.
    is_lateral: ClassVar[bool] = False
    rules: ClassVar[tuple[Rule, ...]] = ()

    @abstractmethod
    def pressure(self, load: Load, at: Place) -> Value:
        """The pressure on a rigid wall, before the load's factor."""

    @abstractmethod
    def force(self, load: Load, at: Place) -> Value:
        """The integral of that pressure, from the load's level down to the place."""

    def end(self, load: Load) -> Value | None:
        """The depth at which the pressure stops, or 0 if it goes on. None if that of the type always does."""
        return None

    def footprint(self, load: Load, units: Units) -> Footprint:
        return Footprint(load.L1, load.L2 if "L2" in self.needs else load.L1)

    def heaviest(self, load: Load, units: Units) -> Value:
        """The greatest pressure, load per length or wheel in it, before its factor."""
        return np.maximum(load.Q, load.Q2) if "Q2" in self.columns else load.Q

    def wheels(self, load: Load, units: Units) -> list[vehicles.Wheel]:
        """The point loads that this load consists of. Each follows the load's own method."""
        return []

    def with_method(self, method: str) -> "LoadType":
        """The same type by another method, or this one if the type has no such method."""
        return _BY_METHOD.get((self.word, method), self)

    @property
    def key(self) -> str:
        return self.word if self.method in ("", "caltrans") else f"{self.word} {self.method}"

    @property
    def columns(self) -> tuple[str, ...]:
        return (*self.needs, *self.may_have, "Factor", "Depth")

    @property
    def varies_along_wall(self) -> bool:
        return "Y" in self.may_have

    def __repr__(self) -> str:
        return self.key


_BY_METHOD: dict[tuple[str, str], LoadType] = {}


def listed(*kinds: LoadType) -> tuple[LoadType, ...]:
    """The types, each of which can from now on find its other methods."""
    _BY_METHOD.update({(kind.word, kind.method): kind for kind in kinds})
    return kinds


def contribution(pressure: Value, factor: Value, wall_share: Value) -> Value:
    """What a load adds to the sum. Its tension never relieves another load's pressure."""
    return factor * wall_share * np.maximum(pressure, 0.0)
