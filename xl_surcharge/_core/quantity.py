"""What an input number means and which values it may take, stated once for Python and for sheets."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from .algebra import Value
from .errors import OutOfRange
from .units import Constant, Dimension


class Quantity(NamedTuple):
    """A numeric input. It is required unless it has a default."""

    name: str
    help: str
    dimension: Dimension = Dimension.NONE
    low: float = 0.0
    high: float = math.inf
    above_low: bool = False
    below_high: bool = False
    whole: bool = False
    default: float | Constant | None = None
    # What to tell users instead, where the default only stands for "not given".
    default_help: str = ""

    def accepts(self, value: Value) -> Value:
        holds = True
        if self.low > -math.inf:
            holds = value > self.low if self.above_low else value >= self.low
        if self.high < math.inf:
            holds = holds & (value < self.high if self.below_high else value <= self.high)
        return holds & (value == np.floor(value)) if self.whole else holds

    @property
    def allowed(self) -> str:
        noun = "a whole number" if self.whole else "a number"
        bounds = []
        if self.low > -math.inf:
            bounds.append(f"above {self.low:g}" if self.above_low else f"of at least {self.low:g}")
        if self.high < math.inf:
            bounds.append(f"below {self.high:g}" if self.below_high else f"at most {self.high:g}")
        if len(bounds) == 2 and not (self.above_low or self.below_high):
            return f"{noun} from {self.low:g} to {self.high:g}"
        return f"{noun} {' and '.join(bounds)}".rstrip()


def argument_names(function: Callable[..., Value]) -> tuple[str, ...]:
    code = function.__code__
    return code.co_varnames[: code.co_argcount]


class Rule(NamedTuple):
    """A condition between inputs. The message may hold their values, as `{name:g}`."""

    holds: Callable[..., Value]
    message: str

    def enforce(self, arguments: dict[str, Value]) -> None:
        """Raise for the first place where the rule fails. `arguments` are in the order of `holds`."""
        holds = self.holds(*arguments.values())
        if holds is np.True_ or np.all(holds):
            return
        first = np.unravel_index(np.argmin(holds), np.shape(holds))
        shown = {name: np.broadcast_to(value, np.shape(holds))[first] for name, value in arguments.items()}
        raise OutOfRange(self.message.format(**shown))
