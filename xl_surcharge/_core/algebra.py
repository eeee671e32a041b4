"""What an equation needs beyond numpy, so that one definition gives both numbers and formulas.

An equation's arguments are numbers, arrays, or formula objects that speak numpy's dispatch
protocols. So an equation never branches on a value with `if`: it uses `np.where` or `pick`.
"""

from collections.abc import Callable, Iterable
from typing import Any, TypeAlias

import numpy as np

Value: TypeAlias = Any


def step(label: str, value: Value) -> Value:
    """Mark an intermediate value, which a sheet may show in a cell of its own."""
    show = getattr(value, "as_step", None)
    return value if show is None else show(label)


def pick(word: Value, options: dict[str, Value]) -> Value:
    """The option that an already checked word selects."""
    if isinstance(word, str):
        return options[word]
    *earlier, (_, chosen) = options.items()
    for key, option in reversed(earlier):
        chosen = np.where(word == key, option, chosen)
    return chosen


def pick_lazily(word: Value, choices: Iterable[str], option: Callable[[str], Value]) -> Value:
    """The same, where an option costs too much to work out unless it is needed."""
    return option(word) if isinstance(word, str) else pick(word, {each: option(each) for each in choices})


def angle(opposite: Value, adjacent: Value) -> Value:
    """atan(opposite/adjacent) for adjacent >= 0, and 0 where both are 0."""
    if isinstance(adjacent, np.ndarray):
        # On an array this takes half the time of arctan2.
        return np.arctan(opposite / np.maximum(adjacent, 1e-290))
    return np.arctan2(opposite, adjacent)


def at_most(value: Value, bound: Value) -> Value:
    """value <= bound as a person reads it: 2.24/5.6 is at most 0.4, despite floating point."""
    return np.round(value - bound, 12) <= 0
