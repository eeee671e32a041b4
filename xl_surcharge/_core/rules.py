"""How each agency turns the loads' pressures into a design pressure.

Every rule has the same shape: a floor under one part of the sum, with the rest added on top.
"""

from typing import NamedTuple

import numpy as np

from . import caltrans, ladbs
from .algebra import Value
from .units import Constant, Units


class Rules(NamedTuple):
    """One agency's rule. Its `floor` is the least design pressure, or a rectangle in place of traffic."""

    word: str
    description: str
    floor: Constant | None = None
    floor_ends_at_Hs: bool = False
    floor_is_under_traffic_alone: bool = False
    floor_replaces_traffic: bool = False
    # What a blank Method means, for the types that have a choice.
    blank_method: str = "caltrans"

    def floor_at(self, h: Value, Hs: Value, units: Units) -> Value:
        pressure = units.constant(self.floor) if self.floor else 0.0
        return caltrans.minimum(pressure, Hs, h) if self.floor_ends_at_Hs else pressure

    def replaces(self, is_traffic: bool) -> bool:
        """Whether such a load is left out of the design pressure."""
        return self.floor_replaces_traffic and is_traffic

    def puts_floor_under(self, is_traffic: bool) -> bool:
        """Whether such a surcharge is part of the sum that the floor is a minimum for."""
        if self.floor is None or self.floor_replaces_traffic:
            return False
        return is_traffic or not self.floor_is_under_traffic_alone

    def design(self, total: Value, traffic: Value, floor: Value) -> Value:
        """The design pressure, from the sum of the surcharges and the part of it that is traffic."""
        if self.floor is None:
            return total
        if self.floor_replaces_traffic:
            return total - traffic + floor
        if self.floor_is_under_traffic_alone:
            return total - traffic + np.maximum(traffic, floor)
        return np.maximum(total, floor)

    def shortfall(self, total: Value, traffic: Value, floor: Value) -> Value:
        """Above 0 where the floor governs as a minimum."""
        if self.floor is None or self.floor_replaces_traffic:
            return 0.0
        return floor - (traffic if self.floor_is_under_traffic_alone else total)


_LADBS = "LADBS Method C, {}: the traffic loads' sum, but not less than the floor, plus the other loads."
RULES = {
    rules.word: rules
    for rules in (
        Rules(
            "caltrans",
            "Caltrans 5-1.01: the sum of the loads, but not less than the minimum down to depth Hs.",
            caltrans.MINIMUM,
            floor_ends_at_Hs=True,
        ),
        Rules(
            "caltrans-alternate",
            "Caltrans 5-1.05: a rectangle replaces the traffic loads, and the other loads add to it.",
            caltrans.ALTERNATE,
            floor_replaces_traffic=True,
        ),
        Rules(
            "ladbs-cantilever",
            _LADBS.format("cantilever"),
            ladbs.CANTILEVER,
            floor_is_under_traffic_alone=True,
            blank_method="elastic",
        ),
        Rules(
            "ladbs-braced",
            _LADBS.format("braced"),
            ladbs.BRACED,
            floor_is_under_traffic_alone=True,
            blank_method="elastic",
        ),
        Rules("none", "No agency rules: the plain sum of the loads, with no minimum."),
    )
}
