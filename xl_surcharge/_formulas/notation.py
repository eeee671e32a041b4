"""The core's equations as a person writes them, traced together with their formulas.

So the equation that a page prints cannot differ from the one that its cells compute.
"""

import math
import re
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from .._core.algebra import Value
from .expression import Binding, Expr, call, join, literal

_SUPERSCRIPTS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_TIMES = " × "
_DECIMAL = re.compile(r"(\d+\.\d+(?:e[+-]\d+)?)")


class Symbol(NamedTuple):
    key: str


class Choice(NamedTuple):
    condition: "Written"
    then: "Words"
    otherwise: "Words"


Words: TypeAlias = tuple[str | Symbol | Choice, ...]
_ZERO: Words = ("0",)


class Written(np.lib.mixins.NDArrayOperatorsMixin):
    """A stand-in for a number, as `Expr` is. `show_step` is handed each value that is marked as a step."""

    def __init__(
        self,
        formula: Expr,
        words: Words,
        binding: Binding = Binding.ATOM,
        show_step: "Callable[[str, Written], Written] | None" = None,
    ) -> None:
        self.formula = formula
        self.words = words
        self.binding = binding
        self.show_step = show_step

    def as_step(self, label: str) -> "Written":
        return self.show_step(label, self) if self.show_step else self

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any) -> Any:
        return _apply(ufunc, inputs)

    def __array_function__(self, function: Any, types: Any, arguments: Any, options: Any) -> Any:
        return _apply(function, arguments)


def _apply(function: Any, inputs: tuple[Any, ...]) -> Any:
    if function is np.where and not isinstance(inputs[0], Written):
        return inputs[1] if inputs[0] else inputs[2]
    formula = function(*(each.formula if isinstance(each, Written) else each for each in inputs))
    if not isinstance(formula, Expr):
        return formula
    operands = [_written(each) for each in inputs]
    # The formula drops a factor of 1 or a term of 0, and so must the words.
    unchanged = [each for each in operands if each.formula is formula]
    if unchanged:
        return unchanged[0]
    show_step = next((each.show_step for each in operands if each.show_step), None)
    return Written(formula, *_NOTATION[function](*operands), show_step)


def _written(value: Value) -> Written:
    if isinstance(value, Written):
        return value
    if isinstance(value, str):
        return Written(literal(value), (value,))
    if isinstance(value, tuple):
        return _written(", ".join(f"{each:g}" for each in value))
    text = "π" if value == math.pi else f"{value:.6g}".replace("-", "−")
    return Written(literal(value), (text,), Binding.SUM if value < 0 else Binding.ATOM)


def _within(operand: Written, least: int) -> Words:
    return operand.words if operand.binding >= least else ("(", *operand.words, ")")


def _infix(sign: str, binding: Binding) -> Callable[[Written, Written], tuple[Words, Binding]]:
    return lambda a, b: ((*_within(a, binding), sign, *_within(b, binding + 1)), binding)


def _around(before: str, after: str) -> Callable[[Written], tuple[Words, Binding]]:
    return lambda a: ((before, *a.words, after), Binding.ATOM)


def _power(base: Written, exponent: Written) -> tuple[Words, Binding]:
    if not exponent.formula.text.isdigit():
        return (*_within(base, Binding.ATOM), "^", *_within(exponent, Binding.ATOM)), Binding.POWER
    return (*_within(base, Binding.ATOM), exponent.formula.text.translate(_SUPERSCRIPTS)), Binding.POWER


def _where(condition: Written, then: Written, otherwise: Written) -> tuple[Words, Binding]:
    return (Choice(condition, then.words, otherwise.words),), min(then.binding, otherwise.binding)


_quotient = _infix("/", Binding.PRODUCT)
_NOTATION: dict[Any, Callable[..., tuple[Words, Binding]]] = {
    np.add: _infix(" + ", Binding.SUM),
    np.subtract: _infix(" − ", Binding.SUM),
    np.multiply: _infix(_TIMES, Binding.PRODUCT),
    np.true_divide: _quotient,
    np.power: _power,
    np.negative: lambda a: (("−", *_within(a, Binding.PRODUCT)), Binding.SUM),
    np.equal: _infix(" = ", Binding.COMPARISON),
    np.not_equal: _infix(" ≠ ", Binding.COMPARISON),
    np.bitwise_and: _infix(" and ", Binding.COMPARISON),
    np.bitwise_or: _infix(" or ", Binding.COMPARISON),
    np.invert: _around("not (", ")"),
    np.less: _infix(" < ", Binding.COMPARISON),
    np.less_equal: _infix(" ≤ ", Binding.COMPARISON),
    np.greater: _infix(" > ", Binding.COMPARISON),
    np.greater_equal: _infix(" ≥ ", Binding.COMPARISON),
    np.maximum: lambda a, b: (("max(", *a.words, ", ", *b.words, ")"), Binding.ATOM),
    np.minimum: lambda a, b: (("min(", *a.words, ", ", *b.words, ")"), Binding.ATOM),
    np.absolute: _around("|", "|"),
    np.sqrt: _around("√(", ")"),
    np.exp: _around("exp(", ")"),
    np.log: _around("ln(", ")"),
    np.log1p: _around("ln(1 + ", ")"),
    np.sin: _around("sin(", ")"),
    np.cos: _around("cos(", ")"),
    np.tan: _around("tan(", ")"),
    np.arcsin: _around("asin(", ")"),
    np.arccos: _around("acos(", ")"),
    np.arctan: _around("atan(", ")"),
    np.arctan2: lambda a, b: (("atan(", *_quotient(a, b)[0], ")"), Binding.ATOM),
    np.radians: lambda a: ((*_within(a, Binding.PRODUCT), _TIMES, "π/180"), Binding.PRODUCT),
    np.degrees: lambda a: ((*_within(a, Binding.PRODUCT), _TIMES, "180/π"), Binding.PRODUCT),
    # For equations that are worked on a calculator in degrees.
    np.deg2rad: lambda a: (a.words, a.binding),
    np.rad2deg: lambda a: (a.words, a.binding),
    # The equations round only to see past floating point.
    np.round: lambda a, _: (a.words, a.binding),
    np.where: _where,
    np.interp: lambda x, xs, ys: (
        ("(", *ys.words, " at ", *x.words, " = ", *xs.words, ", interpolated)"),
        Binding.ATOM,
    ),
}


def with_numbers(words: Words, numbers: Mapping[str, str | Expr], times: str = _TIMES) -> Expr:
    """A formula for the text, with each symbol's number put in and each choice made."""
    pieces: list[str | Expr] = []
    for word in words:
        piece: str | Expr
        if isinstance(word, Choice):
            branches = (with_numbers(branch, numbers, times) for branch in (word.then, word.otherwise))
            piece = call("IF", word.condition.formula, *branches)
        else:
            piece = numbers[word.key] if isinstance(word, Symbol) else word.replace(_TIMES, times)
        if isinstance(piece, str) and pieces and isinstance(pieces[-1], str):
            pieces[-1] += piece
        else:
            pieces.append(piece)
    return join(*(in_locale(piece) if isinstance(piece, str) else piece for piece in pieces))


def in_locale(equation: str) -> Expr:
    """A formula for the text, whose constants take the reader's decimal mark as its live numbers do."""
    pieces = enumerate(_DECIMAL.split(equation))
    return join(*(float(piece) if at % 2 else piece for at, piece in pieces if piece or not equation))


def is_bare(words: Words) -> bool:
    """Whether each case is a single number or symbol, so that there is nothing to work out."""
    word = words[0]
    return len(words) == 1 and (
        not isinstance(word, Choice) or (is_bare(word.then) and is_bare(word.otherwise))
    )


def with_symbols(words: Words, symbols: Mapping[str, str]) -> list[str]:
    """The text of each case, followed by when it holds. A case that gives 0 is told with the other."""
    at = next((index for index, word in enumerate(words) if isinstance(word, Choice)), None)
    if at is None:
        text = "".join(symbols[word.key] if isinstance(word, Symbol) else str(word) for word in words)
        return [text.replace(_TIMES, "·")]
    choice = words[at]
    assert isinstance(choice, Choice)
    (condition,) = with_symbols(choice.condition.words, symbols)
    condition = re.sub(r"^(.*) − (\S+) ≤ 0$", r"\1 ≤ \2", condition)
    then, otherwise = ((*words[:at], *branch, *words[at + 1 :]) for branch in (choice.then, choice.otherwise))
    if then == _ZERO:
        return [f"{case}, or 0 if {condition}" for case in with_symbols(otherwise, symbols)]
    if otherwise == _ZERO:
        return [f"{case}, or 0 unless {condition}" for case in with_symbols(then, symbols)]
    return [
        *(f"{case}, if {condition}" for case in with_symbols(then, symbols)),
        *(f"{case}, otherwise" for case in with_symbols(otherwise, symbols)),
    ]
