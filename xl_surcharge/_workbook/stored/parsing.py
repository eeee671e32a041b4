"""Formula text as a Python function, which looks up only the operands of the branches that it takes."""

import re
from collections.abc import Callable, Mapping, Sequence
from functools import cache, lru_cache
from typing import Any

import numpy as np

from .columns import ColumnOperands, call_down
from .functions import FUNCTIONS, OF_EACH_CELL
from .values import ERROR, OPERATORS, is_numeric, number

Operands = Sequence[str]
Values = Mapping[str, Any] | ColumnOperands
Compiled = Callable[[Values, Operands], Any]

_SHEET = r"(?:'[^']+'!|\w++!)"
_TEXT = r'(?:"[^"]*")+'
_NUMBER = r"\d[\d.]*+(?:E[+-]?\d+)?"
_CELLS = rf"{_SHEET}?[\w$:{{}}]++(?!\()"
# Operands are taken out first, so that formulas that differ only in them compile once.
_OPERAND = re.compile(rf"""(?=[\w$"'{{])({_TEXT}|(?<!\w)(?:{_NUMBER}|{_CELLS}))""", re.ASCII)
_TOKEN = re.compile(r"\w+\(|<>|<=|>=|\S")
_PLACE = "§"


def pieces_of(text: str) -> list[str]:
    """Every second piece is an operand: a text, a number, a name or a reference."""
    return _OPERAND.split(text)


def parse(text: str) -> tuple[Compiled, list[str]]:
    """The formula's function, and the operands to call it with."""
    pieces = pieces_of(text)
    return _compile(_PLACE.join(pieces[::2])), pieces[1::2]


@lru_cache(maxsize=2048)
def _parse_template(template: str) -> tuple[Compiled, list[str], dict[str, list[int]]]:
    """Also the places of each operand that has a placeholder."""
    function, operands = parse(template)
    open_places: dict[str, list[int]] = {}
    for place, operand in enumerate(operands):
        if "{" in operand:
            open_places.setdefault(operand, []).append(place)
    return function, operands, open_places


def parse_filled(template: str, values: Mapping[str, Any]) -> tuple[Compiled, list[str]]:
    """As `parse`, for a template whose placeholders are references, numbers or parts of them."""
    function, operands, open_places = _parse_template(template)
    operands = operands.copy()
    for operand, places in open_places.items():
        text = operand.format_map(values)
        for place in places:
            operands[place] = text
    return function, operands


@cache
def _compile(shape: str) -> Compiled:
    parser = _FormulaCompiler(_TOKEN.findall(shape))
    compiled = parser.expression()
    assert not parser.tokens, shape
    return compiled


class _FormulaCompiler:
    def __init__(self, tokens: list[str]) -> None:
        self.tokens = tokens[::-1]
        self._operands = 0

    def expression(self, looser_than: int = 0) -> Compiled:
        left = self._operand()
        while self.tokens and self.tokens[-1] in OPERATORS and OPERATORS[self.tokens[-1]][1] > looser_than:
            function, binding = OPERATORS[self.tokens.pop()]
            left = _binary(function, left, self.expression(binding))
        return left

    def _operand(self) -> Compiled:
        token = self.tokens.pop()
        if token == _PLACE:
            place = self._operands
            self._operands += 1
            return lambda values, operands: values[operands[place]]
        if token == "-":
            negated = self._operand()
            return lambda values, operands: -number(negated(values, operands))
        arguments = []
        while self.tokens[-1] != ")":
            arguments.append(self.expression())
            if self.tokens[-1] == ",":
                self.tokens.pop()
        self.tokens.pop()
        return _call(token[:-1], arguments)


def _binary(function: Callable[[Any, Any], Any], left: Compiled, right: Compiled) -> Compiled:
    return lambda values, operands: function(left(values, operands), right(values, operands))


def _call(name: str, arguments: list[Compiled]) -> Compiled:
    if not name:
        return arguments[0]
    if name == "IF":
        return _if(*arguments)
    if name == "CHOOSE":
        return _choose(arguments)
    function = FUNCTIONS[name]
    takes_columns = name in OF_EACH_CELL
    if takes_columns and len(arguments) == 1:
        (only,) = arguments
        return lambda values, operands: function(only(values, operands))

    def called(values: Values, operands: Operands) -> Any:
        given = [argument(values, operands) for argument in arguments]
        return (
            function(*given)
            if takes_columns or type(values) is not ColumnOperands
            else call_down(name, given)
        )

    return called


def _if(test: Compiled, then: Compiled, otherwise: Compiled) -> Compiled:
    def branch(values: Values, operands: Operands) -> Any:
        holds = test(values, operands)
        if holds is True or holds is False:
            return (then if holds else otherwise)(values, operands)
        if type(holds) is np.ndarray:
            if type(values) is ColumnOperands and holds.ndim == 1:
                return values.branch(2 - np.sign(np.abs(number(holds))), (then, otherwise), operands)
            return _where(holds, then(values, operands), otherwise(values, operands))
        holds = number(holds)
        return ERROR if holds != holds else (then if holds else otherwise)(values, operands)

    return branch


def _where(holds: Any, then: Any, otherwise: Any) -> Any:
    if not (is_numeric(then) and is_numeric(otherwise)):
        then, otherwise = (_as_cells(value) for value in (then, otherwise))
    if holds.dtype.kind == "b":
        return np.where(holds, then, otherwise)
    holds = number(holds)
    return np.where(np.isnan(holds), ERROR, np.where(holds != 0, then, otherwise))


def _as_cells(value: Any) -> Any:
    """So that numpy does not turn numbers into text, or the reverse."""
    return np.array(0.0 if value is None else value, dtype=object)


def _choose(arguments: list[Compiled]) -> Compiled:
    def chosen(values: Values, operands: Operands) -> Any:
        place = number(arguments[0](values, operands))
        if type(values) is ColumnOperands and type(place) is np.ndarray:
            return values.branch(np.floor(place), arguments[1:], operands)
        return arguments[int(place)](values, operands) if 1 <= place < len(arguments) else ERROR

    return chosen
