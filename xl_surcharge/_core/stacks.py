"""Loads of one type evaluated together, which with hundreds of loads takes far fewer calls to numpy."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from .algebra import Value
from .errors import OutOfRange
from .loads import LOAD_NUMBERS, Load, LoadType
from .site import Site, greatest

_VALUES_AT_ONCE = 30_000


def stacks_of(loads: Sequence[Load]) -> list[Load]:
    """For each type, one load whose numbers are arrays. Their first of three axes runs over the loads."""
    by_type: dict[LoadType, list[Load]] = defaultdict(list)
    for load in loads:
        by_type[load.kind].append(load)
    stacks = []
    for kind, alike in by_type.items():
        columns: dict[str, Value] = {
            name: np.array([getattr(load, name) for load in alike])[:, None, None]
            for name in (*LOAD_NUMBERS, "follows_on")
        }
        stacks.append(Load(kind, **columns))
    return stacks


def in_parts(count: int, values_for_each: int) -> Iterator[slice]:
    """As many of `count` at a time as stay in the processor's cache."""
    at_once = max(_VALUES_AT_ONCE // values_for_each, 32)
    return (slice(start, start + at_once) for start in range(0, count, at_once))


class Stacked:
    """The diagrams of a site whose own numbers are no arrays."""

    def __init__(self, site: Site) -> None:
        self._scenarios = [_StackedScenario(each) for each in site.each_scenario]

    def total(self, h: Value) -> Value:
        return greatest(each.total(h) for each in self._scenarios)

    def design(self, h: Value) -> Value:
        return greatest(each.design(h) for each in self._scenarios)


class _StackedScenario:
    def __init__(self, site: Site) -> None:
        self._site = site
        self._traffic = stacks_of([load for load in site.loads if load.traffic])
        self._others = stacks_of([load for load in site.loads if load.kind.is_surcharge and not load.traffic])
        self._earth = stacks_of([load for load in site.loads if not load.kind.is_surcharge])

    def total(self, h: Value) -> Value:
        return self._sum([*self._traffic, *self._others, *self._earth], h)

    def design(self, h: Value) -> Value:
        traffic = self._sum(self._traffic, h)
        surcharges = traffic + self._sum(self._others, h)
        return self._site.rules.design(surcharges, traffic, self._site.floor(h)) + self._sum(self._earth, h)

    def _sum(self, stacks: list[Load], h: Value) -> Value:
        depths = h.ravel()
        total = np.zeros(h.size)
        try:
            for stack in stacks:
                for part in in_parts(h.size, stack.Q.size):
                    total[part] += self._site.pressure(stack, depths[part]).sum(axis=(0, 1))
        except OutOfRange:
            # One by one, the error names the load.
            self._site.total(h)
            raise
        return total.reshape(h.shape)
