"""The plain Excel formula for one call, made from the function's declaration.

It reads IF(right types, IF(within range, equation, #NUM!), #VALUE!). The tests collapse arrays on
purpose, since one bad cell in a range makes the whole call an error.
"""

import math
from collections.abc import Iterable, Sequence
from enum import Enum, IntEnum, auto
from functools import lru_cache, reduce
from itertools import accumulate, combinations
from operator import or_
from typing import Any, NamedTuple

import numpy as np

from ..._core.algebra import Value
from ..._core.limits import MAX_MAGNITUDE
from ..._core.quantity import Rule
from ..._core.units import US, Units
from ..._formulas.expression import Binding, Expr, call, join, literal
from ..._functions import WorksheetFunction
from ..._functions.parameters import UNITS, Number, Word
from ..._lambdas.definition import NUM_ERROR, VALUE_ERROR

_Rules = tuple[tuple[Rule, tuple[str, ...]], ...]


class ArgumentSize(IntEnum):
    ONE = 1
    # Such as INDEX(...), which is one cell unless an index is 0. The formula tests that it is.
    LIKELY_ONE = 2
    MANY = 3


class Form(Enum):
    """What is known of an argument before the sheet is calculated."""

    DEFAULT = auto()
    # These three have been checked already.
    WORD = auto()
    ZERO = auto()
    NONZERO = auto()
    # A number or an error.
    NUMBER = auto()
    UNKNOWN = auto()
    # It may also be a number stored as text, which takes a longer test.
    MAY_BE_TEXT = auto()


class Argument(NamedTuple):
    form: Form
    shape: ArgumentSize = ArgumentSize.ONE
    binding: Binding = Binding.ATOM
    is_reference: bool = False
    word: str = ""


class PlainFormula(NamedTuple):
    """A call's formula, with {0}, {1}... for its arguments. The caller tests the `settled_rules`."""

    text: str
    binding: Binding
    depth: int
    settled_rules: _Rules


class _Typed(Expr):
    """A typed number. It stays in view in the formula, but need not be tested against 0 there."""

    __slots__ = ("is_zero",)
    is_zero: bool

    def __eq__(self, other: object) -> Any:
        is_test = isinstance(other, int | float) and other == 0
        return np.bool_(self.is_zero) if is_test else super().__eq__(other)


class _Chosen(Expr):
    """A word from a cell, where a blank stands for the default."""

    __slots__ = ("default", "trimmed")
    default: str
    trimmed: Expr

    def __eq__(self, other: object) -> Any:
        return self.trimmed == other if self._is_other_word(other) else super().__eq__(other)

    def __ne__(self, other: object) -> Any:
        return self.trimmed != other if self._is_other_word(other) else super().__ne__(other)

    def _is_other_word(self, other: object) -> bool:
        return isinstance(other, str) and other != self.default


@lru_cache(4096)
def template(function: WorksheetFunction, arguments: tuple[Argument, ...]) -> PlainFormula:
    equation, guards, settled = traced(function, arguments)
    formula = guards.around(equation)
    depth = max(accumulate((letter == "(") - (letter == ")") for letter in formula.text))
    return PlainFormula(formula.text, formula.binding, depth, settled)


def traced(function: WorksheetFunction, arguments: tuple[Argument, ...]) -> tuple[Value, "Guards", _Rules]:
    """The equation, its tests, and the rules that are on typed values alone."""
    guards = Guards()
    given = dict(zip(function.names, enumerate(arguments), strict=True))
    units: Any = guards.word(UNITS, *given["units"]) if UNITS in function.parameters else US
    values: dict[str, Value] = {}
    for parameter in function.parameters:
        if isinstance(parameter, Number):
            values[parameter.name] = guards.number(parameter, *given[parameter.name], units)
        elif isinstance(parameter, Word):
            values[parameter.name] = (
                units if parameter is UNITS else guards.word(parameter, *given[parameter.name])
            )
    settled = []
    with np.errstate(all="ignore"):
        for rule, names in function.rules:
            if all(_is_settled(values[name]) for name in names):
                settled.append((rule, names))
            else:
                guards.ranges.append(rule.holds(*(values[name] for name in names)))
        return function.equation(*values.values()), guards, tuple(settled)


def _is_settled(value: Value) -> bool:
    value = value.word if isinstance(value, Units) else value
    return isinstance(value, _Typed) or not isinstance(value, Expr)


class Guards:
    """Turns each argument into the value for the equation, and collects the tests that it must pass."""

    def __init__(self) -> None:
        self.types: list[Value] = []
        self.ranges: list[Value] = []
        self.unbounded: list[Value] = []
        self.single_values: list[Expr] = []
        # Each argument that may be an array: its rows and columns, and its value.
        self.sizes: list[tuple[Expr, Expr]] = []
        self.arrays: list[Expr] = []

    def word(self, parameter: Word, index: int, argument: Argument) -> Value:
        if argument.form in (Form.DEFAULT, Form.WORD):
            return parameter.value(argument.word or parameter.default)
        given = self._given(index, argument, is_single=True)
        trimmed = call("TRIM", given)
        allowed = [*parameter.choices, *([] if parameter.is_required else [""])]
        self.types.append(call("OR", *(trimmed == word for word in allowed)))
        if parameter.default is None:
            return parameter.value(trimmed)
        chosen = _Chosen(call("IF", trimmed == "", parameter.default, trimmed).text)
        chosen.default = parameter.default
        chosen.trimmed = trimmed
        return parameter.value(chosen)

    def number(self, parameter: Number, index: int, argument: Argument, units: Units) -> Value:
        if argument.form is Form.DEFAULT:
            default = parameter.default(units)
            return default if isinstance(default, Expr) else np.float64(default)
        if argument.form in (Form.ZERO, Form.NONZERO):
            typed = _Typed(f"{{{index}}}", argument.binding)
            typed.is_zero = argument.form is Form.ZERO
            return typed
        value = given = self._given(index, argument, is_single=parameter.single)
        if argument.form is not Form.NUMBER:
            value = self._converted(parameter, given, units, argument.form is Form.MAY_BE_TEXT)
        elif given.is_array:
            self.types.append(call("ISNUMBER", given))
        quantity = parameter.quantity
        accepted = quantity.accepts(value)
        if not parameter.default_may_be_typed and argument.form is not Form.NUMBER:
            accepted = (call("TRIM", given) == "") | accepted
        self.ranges.append(accepted)
        if quantity.low == -math.inf:
            self.unbounded.append(np.abs(value))
        elif quantity.high == math.inf:
            self.unbounded.append(value)
        if given.is_array:
            self.arrays.append(value)
        return value

    def around(self, result: Value) -> Expr:
        for array in self.arrays:
            # The branch that is taken may not use this argument, but the result must have its size.
            result = result + Expr("0") * array
        if self.unbounded:
            greatest = (
                call("MAX", *self.unbounded) if self.unbounded[1:] or self.arrays else self.unbounded[0]
            )
            self.ranges.append(greatest <= Expr(f"{MAX_MAGNITUDE:G}"))
        fits = [
            call("OR", a == b, a == 1, b == 1)
            for one, other in combinations(self.sizes, 2)
            for a, b in zip(one, other, strict=True)
        ]
        result = _only_if(self.ranges, result, NUM_ERROR)
        # Joining passes on an argument's own error, such as #N/A, as the function does.
        return literal(_only_if([*self.types, *fits], result, join(*self.single_values, VALUE_ERROR)))

    def _given(self, index: int, argument: Argument, *, is_single: bool) -> Expr:
        is_array = argument.shape is ArgumentSize.MANY and not is_single
        given = Expr(f"{{{index}}}", argument.binding, is_array=is_array)
        rows, columns = call("ROWS", given), call("COLUMNS", given)
        if argument.shape is ArgumentSize.ONE:
            if argument.form is not Form.NUMBER:
                self.single_values.append(given)
        elif not is_array:
            self.types.append(rows * columns == 1 if argument.is_reference else call("COUNTA", given) <= 1)
        elif argument.is_reference:
            self.sizes.append((rows, columns))
        else:
            # LibreOffice measures a single value only once it is an array.
            turned = call("TRANSPOSE", given)
            self.sizes.append((call("COLUMNS", turned), call("ROWS", turned)))
        return given

    def _converted(self, parameter: Number, given: Expr, units: Units, may_be_text: bool) -> Value:
        # In LibreOffice TRUE is also a number.
        is_number = call("ISNUMBER", given) > call("ISLOGICAL", given)
        trimmed = call("TRIM", given)
        number = given
        words = parameter.words_with_blank(units)
        if may_be_text:
            # Excel would also take "1/2" or "50%". Only a plain decimal is the start of its own digits.
            number = given + Expr("0")
            is_decimal = call("FIND", trimmed, call("FIXED", number, 15, True)) == 1
            is_number = call("IF", call("ISTEXT", given), call("IFERROR", is_decimal, False), is_number)
        tests = [is_number, *(trimmed == word for word in words)]
        if given.is_array:
            self.types.append(call("IFERROR", reduce(or_, tests), False) if words else is_number)
        else:
            self.types.append(call("OR", *tests) if words else is_number)
        if not words:
            return number
        if may_be_text:
            return _by_word(trimmed, words.items(), number)
        *_, last = words.values()
        others = [(word, value) for word, value in words.items() if str(literal(value)) != str(literal(last))]
        if not others and not given.is_array and str(literal(last)) == "0":
            return call("N", given)
        return call("IF", call("ISNUMBER", given), given, _by_word(trimmed, others, last))


def _by_word(trimmed: Expr, words: Iterable[tuple[str, Value]], otherwise: Value) -> Value:
    for word, value in words:
        otherwise = np.where(trimmed == word, value, otherwise)
    return otherwise


def _only_if(tests: Sequence[Value], result: Value, error: Expr) -> Value:
    if any(not isinstance(test, Expr) and not test for test in tests):
        return error
    open_tests = [test for test in tests if isinstance(test, Expr)]
    if not open_tests:
        return result
    needs_and = len(open_tests) > 1 or open_tests[0].is_array
    return call("IF", call("AND", *open_tests) if needs_and else open_tests[0], result, error)
