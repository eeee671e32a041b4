"""The plain formulas of a submitted copy, each held to the equation that it was written from.

A formula is recognized by the guards around it. What they enclose must be, term for term, what one of
the functions gives for some arguments, and the guards must test those same arguments.
"""

import re
from collections.abc import Iterator
from functools import cache
from itertools import product
from typing import Any, NamedTuple

from ..._core.errors import InputError
from ..._core.limits import MAX_MAGNITUDE
from ..._core.units import US
from ..._formulas.expression import literal
from ..._functions import FUNCTIONS, WorksheetFunction
from ..._functions.call_warnings import Call
from ..._functions.parameters import Number, Word
from ..calls import parse_name
from ..spelling import Digits
from ..submit.plain import Argument, Form, traced
from ..xlsx.book import SavedBook
from ..xlsx.dependence import nodes_of
from ..xlsx.references import CellRange
from ..xlsx.sheet import Formula
from ..xlsx.syntax import Kind, Node, parse, unquote
from .first_equations import FIRST_FUNCTIONS

# A number, a word, or a tuple of an operator or function and its operands.
Term = Any

GUARD_ERROR = re.compile(r"#(?:NUM|VALUE)!\s*\)")

_TIGHTEST_FIRST = (("^",), ("*", "/"), ("+", "-"), ("&",), ("=", "<>", "<", ">", "<=", ">="))
_HOLE = "argument"
_CELLS = "cells"
_REFERENCES = (Kind.RANGE, Kind.TABLE, Kind.NAME)
_LIVE = Argument(Form.NUMBER)


class _Pattern(NamedTuple):
    function: WorksheetFunction
    arguments: tuple[Argument, ...]
    equation: Term
    tests: list[Term]


class Match(NamedTuple):
    """A plain formula that is as `submit` writes it. One that can only give an error has no pattern."""

    pattern: _Pattern | None
    equation: Term

    def as_call(self, book: SavedBook, guard: Node, here: CellRange) -> Call | None:
        """The call that the plain formula stands for. An argument that is worked out is blank."""
        if self.pattern is None or any(one.form is Form.UNKNOWN for one in self.pattern.arguments):
            return None
        terms: dict[int, Term] = {}
        _match(self.pattern.equation, self.equation, terms)
        references = {(node.prefix, node.text): node for node in guard.walk() if node.kind in _REFERENCES}
        known = {}
        for node in references.values():
            name = book.name(node, here.sheet) if node.kind is Kind.NAME else None
            area = book.area(parse_name(name) if name else node, here)
            if area and area.size == 1:
                known[_term(node)] = book.stored(area)
        given = []
        for index, argument in enumerate(self.pattern.arguments):
            term = terms.get(index, 0.0 if argument.form is Form.ZERO else None)
            number = float(term) if isinstance(term, float) else known.get(term)
            # No warning of one load depends on the depth.
            given.append(0.0 if self.pattern.function.names[index] == "h" else argument.word or number)
        return Call(self.pattern.function.name, given)


def guards_in(book: SavedBook, formula: Formula) -> list[Node]:
    """The outer guard of each plain formula in it."""
    try:
        guards = list(filter(_is_guard, nodes_of(book, formula)))
    except InputError:
        return []
    inner = {guard.children[1] for guard in guards if guard.children[2].text != "#NUM!"}
    return [guard for guard in guards if guard not in inner or guard.children[2].text != "#NUM!"]


def _is_guard(node: Node) -> bool:
    """Whether it is a test that `submit` puts around an equation, and that people do not write."""
    if node.kind is not Kind.CALL or node.function != "IF" or len(node.children) != 3:
        return False
    test, _, otherwise = node.children
    if otherwise.kind is Kind.CHAIN:
        return otherwise.signs[-1] == "&" and otherwise.children[-1].text == "#VALUE!"
    if otherwise.kind is not Kind.ERROR:
        return False
    if otherwise.text == "#VALUE!":
        return any(part.kind is Kind.CALL and part.function == "ISLOGICAL" for part in test.walk())
    return any(part.kind is Kind.NUMBER and float(part.text) == MAX_MAGNITUDE for part in test.walk())


class Equations:
    def __init__(self) -> None:
        # A workbook uses the same few over and over.
        self._recent: list[_Pattern] = []

    def match(self, guard: Node) -> Match | None:
        """None unless what the guard encloses is one of the equations."""
        _, test, equation, otherwise = _term(guard)
        tests = [test]
        if otherwise != "#NUM!" and _is(equation, "IF") and equation[3:] == ("#NUM!",):
            _, test, equation, _ = equation
            tests.append(test)
        if equation == "#NUM!":
            return Match(None, equation)
        while _is(equation, "+") and _is(equation[2], "*") and equation[2][1] == 0.0:
            # It only gives the result the size of a range.
            equation = equation[1]
        tested = [part for test in tests for part in _parts(test)]
        if found := next((pattern for pattern in self._recent if _fits(pattern, equation, tested)), None):
            return Match(found, equation)
        functions = (function for function in (*FUNCTIONS.values(), *FIRST_FUNCTIONS) if function.is_plain)
        patterns = (pattern for function in functions for pattern in _patterns(function))
        found = next((pattern for pattern in patterns if _fits(pattern, equation, tested)), None)
        if found:
            self._recent.append(found)
        return Match(found, equation) if found else None


def _fits(pattern: _Pattern, equation: Term, tested: list[Term]) -> bool:
    given: dict[int, Term] = {}
    if not _match(pattern.equation, equation, given):
        return False
    live = set()
    for index, term in given.items():
        parameter = pattern.function.parameters[index]
        form = pattern.arguments[index].form
        typed = -term[1] if _is(term, "-SIGNED") and isinstance(term[1], float) else term
        if isinstance(typed, float):
            if form is (Form.NONZERO if typed == 0.0 else Form.ZERO) or not _is_allowed(parameter, typed):
                return False
        elif form in (Form.ZERO, Form.NONZERO) or term not in tested:
            return False
        else:
            live.add(index)
    for test in pattern.tests:
        holes = {part[1] for part in _parts(test) if _is(part, _HOLE)}
        if holes & live and not any(_match(test, part, dict(given)) for part in tested):
            return False
    # A number typed in place of a cell leaves that cell in the guards alone.
    spare = sum(one.form not in (Form.DEFAULT, Form.WORD) for one in pattern.arguments) - len(given)
    return bool(spare) or _cells(tested) <= _cells(list(_parts(equation)))


def _is_allowed(parameter: Any, number: float) -> bool:
    try:
        parameter.read(float(number), US)
    except InputError:
        return False
    return True


def _cells(parts: list[Term]) -> set[Term]:
    return {part for part in parts if _is(part, _CELLS)}


def _match(pattern: Term, term: Term, given: dict[int, Term]) -> bool:
    if not isinstance(pattern, tuple):
        return bool(pattern == term)
    if pattern[0] == _HOLE:
        return bool(given.setdefault(pattern[1], term) == term)
    if not isinstance(term, tuple) or len(term) != len(pattern):
        return False
    return all(_match(ours, theirs, given) for ours, theirs in zip(pattern, term, strict=True))


@cache
def _patterns(function: WorksheetFunction) -> list[_Pattern]:
    """Each form of a function's plain formula, which typed or left-out arguments may shorten."""
    choices = [list(_forms(function, index)) for index in range(len(function.parameters))]
    patterns = []
    for arguments in product(*choices):
        equation, guards, _ = traced(function, arguments)
        tests = [part for test in guards.ranges for part in _factors(_pattern_term(test))]
        patterns.append(_Pattern(function, arguments, _pattern_term(equation), tests))
    return patterns


def _forms(function: WorksheetFunction, index: int) -> Iterator[Argument]:
    parameter = function.parameters[index]
    if isinstance(parameter, Word):
        yield from (Argument(Form.WORD, word=word) for word in parameter.choices)
        yield Argument(Form.UNKNOWN)
        return
    assert isinstance(parameter, Number)
    if not parameter.is_required:
        yield Argument(Form.DEFAULT)
    yield _LIVE
    if re.search(rf"[(,]\{{{index}\}}(=|<>)0[,)]", _in_general(function)):
        yield from (Argument(Form.NONZERO), Argument(Form.ZERO))


@cache
def _in_general(function: WorksheetFunction) -> str:
    arguments = (Argument(Form.UNKNOWN) if isinstance(one, Word) else _LIVE for one in function.parameters)
    equation, guards, _ = traced(function, tuple(arguments))
    return " ".join(literal(part).text for part in (equation, *guards.ranges))


def _pattern_term(value: Any) -> Term:
    return _term(parse(literal(value).text))


def _factors(test: Term) -> list[Term]:
    return [*_factors(test[1]), *_factors(test[2])] if _is(test, "*") else [test]


def _is(term: Term, operator: str) -> bool:
    return isinstance(term, tuple) and term[0] == operator


def _parts(term: Term) -> Iterator[Term]:
    yield term
    if isinstance(term, tuple) and term[0] not in (_HOLE, _CELLS):
        for operand in term[1:]:
            yield from _parts(operand)


def _term(node: Node) -> Term:
    """The formula without its brackets and spelling. A pattern's {0} is the place of an argument."""
    kind = node.kind
    operands = [_term(child) for child in node.children]
    if kind is Kind.NUMBER:
        return Digits(node.text)
    if kind in _REFERENCES:
        return _CELLS, unquote(node.prefix).lower(), node.text.upper().replace("$", "")
    if kind is Kind.GROUP:
        return operands[0]
    if kind is Kind.CHAIN:
        return _by_precedence(operands, list(node.signs))
    if kind is Kind.CALL:
        return _call(node.function, operands) if operands or node.function == "PI" else node.function
    if kind is Kind.ARRAY and len(operands) == 1 and isinstance(operands[0], float):
        return _HOLE, int(operands[0])
    return ("".join(node.signs) + kind.name, *operands) if operands else node.text.upper()


def _call(name: str, operands: list[Term]) -> Term:
    """A call as a term. AND, OR, MAX and MIN take the form that `submit` gives them on ranges."""
    if name in ("AND", "OR"):
        joined = _by_precedence(operands, ["*" if name == "AND" else "+"] * (len(operands) - 1))
        return joined if name == "AND" else _operation(">", joined, Digits(0))
    if name in ("MAX", "MIN") and len(operands) == 2:
        return "IF", _operation(">" if name == "MAX" else "<", *operands), *operands
    return name, *operands


def _operation(sign: str, left: Term, right: Term) -> Term:
    """An operation as a term. A comparison may be written either way round, so > becomes <."""
    return (sign.replace(">", "<"), right, left) if sign in (">", ">=") else (sign, left, right)


def _by_precedence(operands: list[Term], signs: list[str]) -> Term:
    for level in _TIGHTEST_FIRST:
        kept = operands[:1]
        waiting = []
        for sign, operand in zip(signs, operands[1:], strict=True):
            if sign in level:
                kept[-1] = _operation(sign, kept[-1], operand)
            else:
                kept.append(operand)
                waiting.append(sign)
        operands = kept
        signs = waiting
    return operands[0]
