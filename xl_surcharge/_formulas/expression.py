"""A stand-in for a number that collects Excel formula text as the core's equations run on it."""

import math
from collections.abc import Callable, Sequence
from enum import IntEnum
from itertools import pairwise
from typing import Any, TypeAlias

import numpy as np

from .._core.algebra import Value


class Binding(IntEnum):
    """How tightly a piece of formula holds together, loosest first."""

    COMPARISON = 1
    JOIN = 2
    SUM = 3
    PRODUCT = 4
    POWER = 5
    ATOM = 6


ShowStep: TypeAlias = Callable[[str, "Expr"], "Expr"]


class Expr(np.lib.mixins.NDArrayOperatorsMixin):
    """Formula text, without its leading "=".

    `is_array` says that it may hold many values, so MAX, AND and OR, which would collapse them, are
    avoided. `show_step`, if any operand has one, is handed each intermediate value that the equation
    marks with `step`, and returns what stands for it from there on, such as a cell.
    """

    __slots__ = ("binding", "is_array", "show_step", "text")

    def __init__(
        self,
        text: str,
        binding: Binding = Binding.ATOM,
        *,
        is_array: bool = False,
        show_step: "ShowStep | None" = None,
    ) -> None:
        self.text = text
        self.binding = binding
        self.is_array = is_array
        self.show_step = show_step

    def __str__(self) -> str:
        return self.text

    def __repr__(self) -> str:
        return f"Expr({self.text!r})"

    def __bool__(self) -> bool:
        raise TypeError(f"{self.text} has no value yet: branch with np.where or pick, not with `if`")

    def __array__(self, *arguments: Any, **options: Any) -> Any:
        raise TypeError(f"{self.text} has no value yet, and this numpy function has no formula")

    def as_step(self, label: str) -> "Expr":
        return self.show_step(label, self) if self.show_step else self

    # The core's text functions write their formulas through these two.
    def call(self, name: str, *arguments: Value) -> "Expr":
        return call(name, *arguments)

    def join(self, *pieces: Value) -> "Expr":
        return join(*pieces)

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        write = _UFUNCS.get(ufunc) if method == "__call__" and not options else None
        return write(*inputs) if write else NotImplemented

    def __array_function__(self, function: Any, types: Any, arguments: Any, options: Any) -> Any:
        write = _FUNCTIONS.get(function)
        return write(*arguments, **options) if write else NotImplemented


NEW_LINE = Expr("CHAR(10)")


def literal(value: Value) -> Expr:
    """A number, word or truth value as it is written in a formula."""
    if isinstance(value, Expr):
        return value
    if isinstance(value, (np.ndarray, np.generic)):
        value = value.item()
    if isinstance(value, bool):
        return Expr("TRUE" if value else "FALSE")
    if isinstance(value, str):
        return Expr('"' + value.replace('"', '""') + '"')
    if not math.isfinite(value):
        return Expr("#NUM!")
    if value == math.pi:
        return Expr("PI()")
    text = repr(float(value) + 0.0).removesuffix(".0").upper()
    return Expr(text, Binding.SUM if value < 0 else Binding.ATOM)


def call(name: str, *arguments: Value) -> Expr:
    parts = [literal(argument) for argument in arguments]
    return _derive(f"{name}({','.join(part.text for part in parts)})", Binding.ATOM, parts)


def join(*pieces: Value) -> Expr:
    """Text joined with &."""
    parts = [literal(piece) for piece in pieces]
    return _derive("&".join(_wrap(part, Binding.JOIN) for part in parts), Binding.JOIN, parts)


def sentence(text: str, *values: Value) -> Expr:
    """The text with each {} replaced by a live value."""
    first, *rest = text.split("{}")
    pieces = [first]
    for value, after in zip(values, rest, strict=True):
        if isinstance(value, str):
            pieces[-1] += value + after
        else:
            pieces += [value, after]
    return join(*(piece for piece in pieces if not isinstance(piece, str) or piece))


def count_where(holds: Value) -> Expr:
    """In how many cells a comparison of ranges holds. COUNTIF would take its criterion as text."""
    return Expr(f"SUMPRODUCT(--({holds}))")


def fixed(value: Value, decimals: int) -> Expr:
    """As text in the reader's locale. It has no thousands mark, which elsewhere is the decimal mark."""
    return call("FIXED", value, decimals, True)


def _derive(text: str, binding: Binding, parts: Sequence[Expr]) -> Expr:
    derived = Expr(text, binding)
    for part in parts:
        derived.is_array |= part.is_array
        derived.show_step = derived.show_step or part.show_step
    return derived


def _wrap(part: Expr, least: int) -> str:
    return part.text if part.binding >= least else f"({part.text})"


def _is(value: Value, number: float) -> bool:
    return not isinstance(value, (Expr, str)) and bool(value == number)


def _is_array(*values: Value) -> bool:
    return any(isinstance(value, Expr) and value.is_array for value in values)


def _infix(left: Value, sign: str, right: Value, binding: Binding) -> Expr:
    a, b = literal(left), literal(right)
    # Excel reads a^b^c and a=b=c from the left, which few people expect.
    chains = binding not in (Binding.POWER, Binding.COMPARISON)
    return _derive(f"{_wrap(a, binding + (not chains))}{sign}{_wrap(b, binding + 1)}", binding, (a, b))


def _add(a: Value, b: Value) -> Value:
    return b if _is(a, 0) else a if _is(b, 0) else _infix(a, "+", b, Binding.SUM)


def _subtract(a: Value, b: Value) -> Value:
    return a if _is(b, 0) else _negate(b) if _is(a, 0) else _infix(a, "-", b, Binding.SUM)


def _multiply(a: Value, b: Value) -> Value:
    if _is(a, 0) or _is(b, 0):
        return np.float64(0)
    return b if _is(a, 1) else a if _is(b, 1) else _infix(a, "*", b, Binding.PRODUCT)


def _divide(a: Value, b: Value) -> Value:
    return a if _is(b, 1) else _infix(a, "/", b, Binding.PRODUCT)


def _negate(a: Expr) -> Expr:
    # Excel reads -A1^2 as (-A1)^2.
    return _derive(f"-{_wrap(a, Binding.ATOM)}", Binding.SUM, (a,))


def _compare(sign: str) -> Callable[[Value, Value], Expr]:
    return lambda a, b: _infix(a, sign, b, Binding.COMPARISON)


def _both(a: Value, b: Value) -> Value:
    for fixed, other in ((a, b), (b, a)):
        if not isinstance(fixed, Expr):
            return other if fixed else np.False_
    return _infix(a, "*", b, Binding.PRODUCT) if _is_array(a, b) else call("AND", a, b)


def _either(a: Value, b: Value) -> Value:
    for fixed, other in ((a, b), (b, a)):
        if not isinstance(fixed, Expr):
            return np.True_ if fixed else other
    return _infix(a, "+", b, Binding.SUM) > 0 if _is_array(a, b) else call("OR", a, b)


def _where(condition: Value, then: Value, otherwise: Value) -> Value:
    if not isinstance(condition, Expr):
        return then if condition else otherwise
    return call("IF", condition, then, otherwise)


def _maximum(a: Value, b: Value) -> Value:
    return _where(a > b, a, b) if _is_array(a, b) else call("MAX", a, b)


def _minimum(a: Value, b: Value) -> Value:
    return _where(a < b, a, b) if _is_array(a, b) else call("MIN", a, b)


def _arctan2(y: Value, x: Value) -> Value:
    """For x >= 0. Excel's ATAN2 takes x first, and fails at the origin, where numpy gives 0."""
    return _where(y == 0, np.float64(0), call("ATAN2", x, y))


def _interpolate(x: Expr, xs: Sequence[float], ys: Sequence[float]) -> Value:
    result: Value = ys[-1]
    for (x0, y0), (x1, y1) in reversed(list(pairwise(zip(xs, ys, strict=True)))):
        result = _where(x < x1, y0 + (y1 - y0) * (x - x0) / (x1 - x0), result)
    return _where(x < xs[0], ys[0], result)


def _named(name: str) -> Callable[..., Expr]:
    return lambda *arguments: call(name, *arguments)


_UFUNCS: dict[np.ufunc, Callable[..., Value]] = {
    np.add: _add,
    np.subtract: _subtract,
    np.multiply: _multiply,
    np.true_divide: _divide,
    np.power: lambda a, b: _infix(a, "^", b, Binding.POWER),
    np.negative: _negate,
    np.equal: _compare("="),
    np.not_equal: _compare("<>"),
    np.less: _compare("<"),
    np.less_equal: _compare("<="),
    np.greater: _compare(">"),
    np.greater_equal: _compare(">="),
    np.bitwise_and: _both,
    np.bitwise_or: _either,
    np.invert: _named("NOT"),
    np.maximum: _maximum,
    np.minimum: _minimum,
    np.absolute: _named("ABS"),
    np.floor: _named("INT"),
    np.sqrt: _named("SQRT"),
    np.exp: _named("EXP"),
    np.log: _named("LN"),
    np.log1p: lambda a: call("LN", 1 + a),
    np.sin: _named("SIN"),
    np.cos: _named("COS"),
    np.tan: _named("TAN"),
    np.arcsin: _named("ASIN"),
    np.arccos: _named("ACOS"),
    np.arctan: _named("ATAN"),
    np.arctan2: _arctan2,
    np.radians: _named("RADIANS"),
    np.degrees: _named("DEGREES"),
    np.deg2rad: _named("RADIANS"),
    np.rad2deg: _named("DEGREES"),
}
_FUNCTIONS: dict[Any, Callable[..., Value]] = {
    np.where: _where,
    np.round: lambda a, decimals=0: call("ROUND", a, decimals),
    np.interp: _interpolate,
}
