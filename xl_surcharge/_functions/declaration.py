"""A worksheet function's one declaration, from which its checks, help, VBA and plain formula come."""

import inspect
import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from .._core.algebra import Value
from .._core.errors import InputError, OutOfRange
from .._core.limits import MAX_GRID_CELLS
from .._core.quantity import Rule, argument_names
from .._core.units import US, Dimension
from .parameters import UNITS, Number, Parameter, TableArgument

# Intermediate arrays of this size stay in the processor's cache.
_BLOCK = 8192


class WorksheetFunction:
    """Call it as a cell would. None stands for an argument that is left out or blank.

    `equation` takes the checked arguments in order. Each of `rules` takes those that it names.
    With `is_plain`, both also run on formula objects, and so give the equivalent Excel formula.
    """

    def __init__(
        self,
        equation: Callable[..., Value],
        parameters: Sequence[Parameter],
        *,
        source: str,
        gives: Dimension,
        rules: Sequence[Rule],
        example: str,
    ) -> None:
        self.equation = equation
        self.parameters = tuple(parameters)
        self.source = source
        self.gives = gives
        self.name = equation.__name__
        self.summary = inspect.cleandoc(equation.__doc__ or "")
        self.example = example
        self.names = tuple(parameter.name for parameter in parameters)
        self.rules = tuple((rule, argument_names(rule.holds)) for rule in rules)
        self.is_plain = not any(isinstance(parameter, TableArgument) for parameter in parameters)
        self._units_at = self.names.index("units") if UNITS in parameters else None
        self._numbers = [index for index, parameter in enumerate(parameters) if isinstance(parameter, Number)]
        assert self.names == argument_names(equation), self.name

    @property
    def signature(self) -> str:
        shown = (p.name if p.is_required else f"[{p.name}]" for p in self.parameters)
        return f"{self.name}({', '.join(shown)})"

    def __call__(self, *given: Any, **named: Any) -> Any:
        if named or len(given) != len(self.names):
            given = self._fill(given, named)
        units = US if self._units_at is None else UNITS.read(given[self._units_at], US)
        values = [parameter.read(cell, units) for parameter, cell in zip(self.parameters, given, strict=True)]
        ranges = [index for index in self._numbers if values[index].ndim]
        shape = self._shape(values, ranges) if ranges else ()
        with np.errstate(all="ignore"):
            for rule, names in self.rules:
                rule.enforce({name: values[self.names.index(name)] for name in names})
            result = self._evaluate(values, ranges, shape) if ranges else self.equation(*values)
        if isinstance(result, float) or np.ndim(result) == 0:
            if math.isfinite(result):
                return float(result) + 0.0
        elif np.isfinite(result).all():
            return result
        raise OutOfRange(f"{self.name} has no finite result: an argument is too large or too close to 0.")

    def _fill(self, given: tuple[Any, ...], named: dict[str, Any]) -> tuple[Any, ...]:
        rest = self.names[len(given) :]
        if len(given) > len(self.names) or (named and not named.keys() <= set(rest)):
            raise TypeError(f"the arguments do not match {self.signature}")
        return (*given, *map(named.get, rest))

    def _shape(self, values: list[Value], ranges: list[int]) -> tuple[int, ...]:
        try:
            shape = np.broadcast_shapes(*(values[index].shape for index in ranges))
        except ValueError:
            sizes = (f"{self.names[i]} is {' by '.join(map(str, values[i].shape))}" for i in ranges)
            raise InputError(
                f"The ranges do not fit together: {', '.join(sizes)}. Give them the same size, or set a "
                "column against a row."
            ) from None
        if math.prod(shape) > MAX_GRID_CELLS:
            names = " and ".join(self.names[index] for index in ranges)
            raise InputError(
                f"{names} give {math.prod(shape):,} results, and the limit is {MAX_GRID_CELLS:,}."
            )
        return shape

    def _evaluate(self, values: list[Value], ranges: list[int], shape: tuple[int, ...]) -> Value:
        result = np.empty(shape)
        rows = max(_BLOCK * shape[0] // result.size, 1) if self.is_plain else shape[0]
        long = [index for index in ranges if values[index].ndim == len(shape) and len(values[index]) > 1]
        for start in range(0, shape[0], rows):
            block = list(values)
            for index in long:
                block[index] = values[index][start : start + rows]
            result[start : start + rows] = self.equation(*block)
        return result


FUNCTIONS: dict[str, WorksheetFunction] = {}


def declare(
    *parameters: Parameter,
    source: str,
    example: str,
    gives: Dimension = Dimension.PRESSURE,
    rules: Sequence[Rule] = (),
) -> Callable[[Callable[..., Value]], WorksheetFunction]:
    """Make the decorated equation a worksheet function. Its docstring is the function's help.

    `example` is the arguments of a typical call, as they are typed in a cell.
    """

    def register(equation: Callable[..., Value]) -> WorksheetFunction:
        function = WorksheetFunction(
            equation, parameters, source=source, gives=gives, rules=rules, example=example
        )
        FUNCTIONS[function.name] = function
        return function

    return register
